//! `gdlisp run`: a program in headless Godot.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{ExitCode, ExitStatus, Stdio};

use gdlisp_compiler::source::script_path;
use gdlisp_compiler::{MAIN_FUNCTION, Severity};

use crate::engine::{Engine, Event, Launch, Mirror, Needs, Search, quote};
use crate::report::Report;
use crate::{Result, targets, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// A .lisp file, which may hold top-level expressions
    file: PathBuf,
    /// Compile without inlining and constant folding
    #[arg(long)]
    no_optimize: bool,
    /// Show the engine's own standard error too, with its warnings and leaks
    #[arg(long)]
    verbose: bool,
    /// What (OS:get-cmdline-user-args) gives the program
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

const RUN_TIME_ERROR: u8 = 2;

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let (project, program) = targets::single(&arguments.file)?;
    let search = Search::start();
    let mut builder = targets::program_builder(&project, &program, !arguments.no_optimize);
    let mut needs = Needs::default();
    needs.add_source(&mut builder, &program);
    if let Some(report) = needs.broken(&program) {
        return Ok(fail([report]));
    }
    needs.add_project(&mut builder);

    let editor = search.finish()?;
    let mirror = Mirror::new(&project, &needs)?;
    let (script, main) = (quote(&script_path(&program)), quote(MAIN_FUNCTION));
    let runner = format!("{}\n\nfunc _initialize() -> void:\n\tawait _run({script}, {main})\n", include_str!("run.gd"));
    let launch = Launch {
        runner: &runner,
        arguments: &arguments.arguments,
        stdin: Stdio::inherit(),
        is_verbose: arguments.verbose,
        is_detached: false,
    };
    let mut engine = Engine::start(&editor, &mirror, launch)?;

    let mut failure = None;
    let end = loop {
        match engine.next_event() {
            Event::Message(text) if !arguments.verbose => terminal::eprint(&text),
            Event::Warning(warning) if warning.is_pushed() && !arguments.verbose => {
                terminal::eprint(&warning.render(Severity::Warning, &project, &needs));
            }
            Event::Error(error) => _ = failure.get_or_insert(error),
            Event::Ended(status) => break Ok(status),
            Event::Interrupted(signal) => break Err(signal),
            _ => {}
        }
    };
    let (has_started, log) = (engine.has_started(), engine.log());
    drop(engine);
    mirror.close();

    let status = match end {
        Ok(status) => status,
        Err(signal) => return Ok(die_of(signal)),
    };
    if let Some(error) = failure {
        let causes = needs.causes(&error);
        if !causes.is_empty() {
            return Ok(fail(causes));
        }
        terminal::eprint(&error.render(Severity::Error, &project, &needs));
        return Ok(ExitCode::from(RUN_TIME_ERROR));
    }
    if !has_started {
        return Err(format!("Godot could not start the program ({status})\n{}", log.trim_end()).into());
    }
    Ok(exit_code(status, &log))
}

fn fail<'a>(reports: impl IntoIterator<Item = &'a Report>) -> ExitCode {
    reports.into_iter().for_each(Report::print);
    ExitCode::FAILURE
}

fn exit_code(status: ExitStatus, log: &str) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal @ (signal_hook::consts::SIGPIPE | signal_hook::consts::SIGINT)) =
        std::os::unix::process::ExitStatusExt::signal(&status)
    {
        return die_of(signal);
    }
    // Windows tells of a crash by a negative code of its own.
    match status.code().filter(|&code| code > i32::from(i16::MIN)) {
        Some(code) => ExitCode::from(code as u8),
        None => {
            terminal::error(format!("Godot ended abnormally ({status})\n{log}").trim_end());
            ExitCode::from(RUN_TIME_ERROR)
        }
    }
}

/// A shell ends its loop only if the command died of the signal, rather than exited.
pub fn die_of(signal: i32) -> ExitCode {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    ExitCode::from(128_u8.wrapping_add(signal as u8))
}
