//! `gdlisp expand`: a file after its macros.

use std::path::Path;
use std::process::ExitCode;

use gdlisp_project::{Problem, catch_panic};

use crate::report::Report;
use crate::{Result, targets, terminal};

pub fn run(file: &Path) -> Result<ExitCode> {
    let (project, source) = targets::single(file)?;
    let mut builder = targets::program_builder(&project, &source, true);
    let session = builder.session();
    let problems = match catch_panic(&source, || session.expand(&source, None)) {
        Ok(Ok(text)) => {
            terminal::print(format!("{}\n", text.trim_end()));
            return Ok(ExitCode::SUCCESS);
        }
        Ok(Err(found)) => found.into_iter().map(|found| Problem::from_diagnostic(session, &source, found)).collect(),
        Err(problem) => vec![problem],
    };
    let mut report = Report::default();
    report.add(&mut builder, &problems);
    report.print();
    Ok(ExitCode::FAILURE)
}
