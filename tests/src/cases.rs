//! Small programs with the results that they must have.
//!
//! ```text
//! === name of the case
//! the program, saved as main.lisp
//! --- file other.lisp         more files beside it (optional, repeatable)
//! --- output                  exit 0, exactly this on standard output, nothing on standard error
//! --- compile-error TEXT      exit 1, and TEXT on standard error
//! --- runtime-error TEXT      exit 2, and TEXT on standard error
//! ```
//!
//! Lines below an error's heading must be on standard error too. Each case runs with optimisation on and off, and
//! fails on a GDScript warning. It fails on a leak too, unless its name ends in `(leaks)`.
//!
//! `GDLISP_CASES=text` picks the cases with that text in their name. With `GDLISP_ALONE=1`, none shares a process.

use std::collections::BTreeMap;
use std::env;

use gdlisp_compiler::source::script_path;

use crate::{Project, Run, batch, parallel_map};

#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    /// Text by path.
    pub files: BTreeMap<String, String>,
    /// The one of `files` to compile and run.
    pub program: String,
    pub expectation: Expectation,
}

#[derive(Debug, Clone)]
pub enum Expectation {
    Output(String),
    /// Each line is somewhere on standard error.
    CompileError(String),
    RuntimeError(String),
    Compiles,
    /// `gdlisp build` writes these lines, in this order, perhaps among others.
    Generates(String),
}

/// Reads the text of a `.cases` file. Each case's name starts with `label` and its line.
pub fn parse(label: &str, text: &str) -> Vec<Case> {
    // For each case: its name, and each section's heading and body.
    let mut blocks: Vec<(String, Vec<(&str, String)>)> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if let Some(name) = line.strip_prefix("=== ") {
            blocks.push((format!("{label}:{}: {name}", index + 1), vec![("file main.lisp", String::new())]));
        } else if let Some((_, sections)) = blocks.last_mut() {
            match line.strip_prefix("--- ") {
                Some(heading) => sections.push((heading, String::new())),
                None => sections.last_mut().unwrap().1.extend([line, "\n"]),
            }
        }
    }
    let case = |(name, sections): (String, Vec<(&str, String)>)| {
        let (mut files, mut expectations) = (BTreeMap::new(), Vec::new());
        for (heading, body) in sections {
            match heading.split_once(' ').unwrap_or((heading, "")) {
                ("file", path) => _ = files.insert(path.to_owned(), body),
                ("output", "") => expectations.push(Expectation::Output(body)),
                ("compile-error", text) => expectations.push(Expectation::CompileError(format!("{text}\n{body}"))),
                ("runtime-error", text) => expectations.push(Expectation::RuntimeError(format!("{text}\n{body}"))),
                _ => panic!("{name}: unknown section `--- {heading}`"),
            }
        }
        assert!(expectations.len() == 1, "{name}: a case needs exactly one expectation");
        Case { name, files, program: "main.lisp".to_owned(), expectation: expectations.remove(0) }
    };
    blocks.into_iter().map(case).collect()
}

/// Runs the cases that `GDLISP_CASES` picks, and fails with a list of those that do not hold.
#[track_caller]
pub fn assert_all(cases: &[Case]) {
    let filter = env::var("GDLISP_CASES").unwrap_or_default();
    let cases: Vec<Case> = cases.iter().filter(|case| case.name.contains(&filter)).cloned().collect();
    assert!(!cases.is_empty(), "there is no case with {filter:?} in its name");
    let faults = faults(&cases);
    assert!(faults.is_empty(), "\n{}\n\n{} of {} cases failed", faults.join("\n\n"), faults.len(), cases.len());
    println!("{} cases passed", cases.len());
}

/// An account of each case that does not hold.
///
/// A case that passes in a [`batch`] has passed. Every other one gets a `gdlisp run` of its own, which decides.
pub fn faults(cases: &[Case]) -> Vec<String> {
    let trials: Vec<Trial> = parallel_map(&cases.iter().collect::<Vec<_>>(), |case| trials(case)).concat();
    let (shared, mut alone): (Vec<Trial>, Vec<Trial>) = trials.into_iter().partition(|trial| trial.script.is_some());
    alone.extend(parallel_map(&shared.chunks(BATCH_SIZE).collect::<Vec<_>>(), |chunk| doubtful(chunk)).concat());
    alone.sort_by_key(|trial| (std::ptr::from_ref(trial.case), !trial.optimize));
    let by_case: Vec<&[Trial]> = alone.chunk_by(|a, b| std::ptr::eq(a.case, b.case)).collect();
    parallel_map(&by_case, |trials| trials.iter().find_map(Trial::fault)).into_iter().flatten().collect()
}

const BATCH_SIZE: usize = 64;
const MAY_LEAK: &str = "(leaks)";

#[derive(Clone)]
struct Trial<'a> {
    case: &'a Case,
    optimize: bool,
    /// The generated script, if it may share a process.
    script: Option<String>,
}

fn trials(case: &Case) -> Vec<Trial<'_>> {
    let trial = |optimize, script| Trial { case, optimize, script };
    let may_share = match case.expectation {
        Expectation::Output(_) => !case.name.ends_with(MAY_LEAK) && env::var_os("GDLISP_ALONE").is_none(),
        Expectation::RuntimeError(_) => false,
        _ => return vec![trial(true, None)],
    };
    // Other files, the script's own path and the end of the process are not the same in a batch.
    let stands_alone =
        |script: &String| !["res://", "load(", "class_name", "quit("].iter().any(|it| script.contains(it));
    let compile = |optimize| {
        let source = &case.files[&case.program];
        let output = gdlisp_project::catch_panic("", || batch::compile(source, optimize)).ok()?;
        let script = output.script.filter(|_| output.dependencies.is_empty() && !case.files.contains_key(SETTINGS))?;
        Some(script.text).filter(stands_alone)
    };
    let [optimized, plain] = [true, false].map(compile);
    let differs = optimized.is_none() || optimized != plain;
    let modes = [(true, optimized), (false, plain)].into_iter().take(1 + usize::from(differs));
    modes.map(|(optimize, script)| trial(optimize, script.filter(|_| may_share))).collect()
}

/// Runs trials in one process, and gives those that did not plainly pass.
fn doubtful<'a>(trials: &[Trial<'a>]) -> Vec<Trial<'a>> {
    let batch =
        batch::run(&trials.iter().filter_map(|trial| trial.script.as_deref()).map(batch::single).collect::<Vec<_>>());
    let (passed, failed): (Vec<_>, Vec<_>) = trials.iter().zip(&batch.outcomes).partition(|(trial, outcome)| {
        let Expectation::Output(expected) = &trial.case.expectation else { return false };
        outcome.has_finished && outcome.stderr.is_empty() && is_same_output(&outcome.stdout, expected)
    });
    let [passed, mut failed] =
        [passed, failed].map(|pairs| pairs.into_iter().map(|(trial, _)| trial.clone()).collect::<Vec<_>>());
    // A leak shows only at the end, so its case is found by halving.
    match passed.len() {
        _ if batch.other_errors.is_empty() => {}
        0..=2 => failed.extend(passed),
        count => failed.extend(passed.chunks(count.div_ceil(2)).flat_map(doubtful)),
    }
    failed
}

const SETTINGS: &str = "project.godot";

impl Trial<'_> {
    fn fault(&self) -> Option<String> {
        let Case { name, files, program, expectation } = self.case;
        let project = Project::without_addon();
        for (path, text) in files {
            project.write(path, text);
        }
        let mut arguments = match expectation {
            Expectation::Compiles => vec!["check", "--program", program],
            Expectation::Generates(_) => vec!["build", program],
            Expectation::Output(_) if !name.ends_with(MAY_LEAK) => vec!["run", "--verbose", program],
            _ => vec!["run", program],
        };
        arguments.extend((!self.optimize).then_some("--no-optimize"));
        let mut running = project.deny_warnings().gdlisp(&arguments).spawn();
        running.close_input();
        crate::poll(batch::HANG, || !running.is_running());
        let run = running.kill();

        let (holds, expected) = match expectation {
            Expectation::Output(text) => {
                let holds = run.code == Some(0) && run.stderr.is_empty() && is_same_output(&run.stdout, text);
                (holds, format!("this output:\n{text}"))
            }
            Expectation::CompileError(text) => (fails_with(&run, 1, text), format!("a compile error with: {text}")),
            Expectation::RuntimeError(text) => (fails_with(&run, 2, text), format!("a run-time error with: {text}")),
            Expectation::Compiles => (run.code == Some(0), "it to compile".to_owned()),
            Expectation::Generates(text) => {
                let script = std::fs::read_to_string(project.path(&script_path(program))).unwrap_or_default();
                let mut written = script.lines().map(str::trim);
                let holds = run.code == Some(0) && lines(text).all(|line| written.any(|other| other == line));
                (holds, format!("these lines:\n{text}in this script:\n{script}"))
            }
        };
        (!holds).then(|| format!("=== {name}\nexpected {}\n{run}", expected.trim_end()))
    }
}

fn is_same_output(printed: &str, expected: &str) -> bool {
    printed.trim_end_matches('\n') == expected.trim_end_matches('\n')
}

/// No case passes because the compiler panicked, or because Godot refused the script that it wrote.
fn fails_with(run: &Run, code: i32, text: &str) -> bool {
    let is_our_fault = |mark: &&str| run.stderr.contains(mark) && !text.contains(mark);
    let is_our_fault =
        ["internal compiler error", "Parse Error", "Compile Error", "Godot ended"].iter().any(is_our_fault);
    run.code == Some(code) && !is_our_fault && lines(text).all(|line| run.stderr.contains(line))
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}
