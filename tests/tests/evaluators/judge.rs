//! Runs programs in the interpreter and, compiled in both ways, in Godot, and compares what they print.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use gdlisp_compiler::{Diagnostic, Options, Session, Sources};
use gdlisp_tests::{Project, poll};

const PATH: &str = "res://main.lisp";
/// A program that prints nothing for this long has hung.
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    Agreed,
    /// The compiler or the interpreter refused the program, so there is nothing to compare.
    Refused(String),
    /// `kind` leaves out names and values, so it stays the same while a program shrinks.
    Fault {
        kind: String,
        details: String,
    },
}

/// Compiles one program after another, so that the built-in macros are read only once.
pub struct Judge {
    source: Rc<Source>,
    /// Without optimisation, and with it.
    sessions: [Session; 2],
}

/// What Godot made of a script: its output, and the first error or warning.
pub type Outcome = (String, String);

#[derive(Default)]
struct Source(RefCell<String>);

impl Sources for Source {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        self.exists(path).then(|| self.0.borrow().clone().into_bytes()).ok_or_else(|| "no such file".to_owned())
    }

    fn exists(&self, path: &str) -> bool {
        path == PATH
    }
}

impl Judge {
    pub fn new() -> Judge {
        let source = Rc::new(Source::default());
        let options = |optimize| Options { optimize, program: Some(PATH.to_owned()), ..Options::default() };
        Judge { sessions: [false, true].map(|optimize| Session::new(source.clone(), options(optimize))), source }
    }

    /// The program's output, or the first error.
    pub fn interpret(&mut self, program: &str) -> Result<String, String> {
        self.source.0.replace(program.to_owned());
        self.sessions.iter_mut().for_each(|session| session.invalidate(PATH));
        self.sessions[0].interpret(PATH).map_err(|errors| first_error(&errors, program))
    }

    pub fn verdicts(&mut self, programs: &[String]) -> Vec<Verdict> {
        let prepared: Vec<_> = programs.iter().map(|program| self.prepare(program)).collect();
        let scripts: Vec<&str> =
            prepared.iter().flatten().flat_map(|(_, scripts)| scripts).map(String::as_str).collect();
        let mut outcomes = run_in_godot(&scripts).into_iter();
        let verdict = |prepared: &Result<(String, Vec<String>), Verdict>| {
            let (expected, scripts) = prepared.as_ref().map_err(Verdict::clone)?;
            let outcomes: Vec<_> = outcomes.by_ref().take(scripts.len()).collect();
            let mut runs = ["unoptimised", "optimised"].into_iter().zip(scripts).zip(outcomes);
            runs.try_for_each(|((mode, script), outcome)| compare(expected, outcome, mode, script))
        };
        prepared.iter().map(verdict).map(|result| result.err().unwrap_or(Verdict::Agreed)).collect()
    }

    /// The expected output, and the scripts: only one if optimisation changes nothing.
    fn prepare(&mut self, program: &str) -> Result<(String, Vec<String>), Verdict> {
        let work = AssertUnwindSafe(|| {
            let expected = self.interpret(program).map_err(Verdict::Refused)?;
            let compile = |session: &mut Session| {
                session.invalidate(PATH);
                let output = session.compile(PATH);
                let details = first_error(&output.diagnostics, program);
                output.script.map(|script| script.text).ok_or(Verdict::Fault { kind: outline(&details), details })
            };
            let mut scripts = self.sessions.iter_mut().map(compile).collect::<Result<Vec<_>, _>>()?;
            scripts.dedup();
            Ok((expected, scripts))
        });
        catch_unwind(work).unwrap_or_else(|_| {
            *self = Judge::new();
            Err(Verdict::Fault { kind: "the compiler panicked".into(), details: String::new() })
        })
    }
}

/// Runs the scripts in one process, or in more if it crashes, hangs or leaks.
pub fn run_in_godot(scripts: &[&str]) -> Vec<Outcome> {
    if scripts.is_empty() {
        return Vec::new();
    }
    let project = Project::registered();
    let path = |index: usize| format!("res://main{index}.gd");
    for (index, script) in scripts.iter().enumerate() {
        project.write(&format!("main{index}.gd"), script.replace("main.gd\"", &format!("main{index}.gd\"")));
    }
    project.write("programs.txt", (0..scripts.len()).map(path).collect::<Vec<_>>().join("\n"));
    project.write("runner.gd", include_str!("runner.gd"));
    let mut godot = project.headless().args(["--script", "res://runner.gd"]).spawn();
    let mut finished = 0;
    while !poll(PATIENCE, || !godot.is_running()) {
        let before = std::mem::replace(&mut finished, godot.stdout().matches('\u{2}').count());
        if finished == before {
            break;
        }
    }
    let run = godot.kill();

    let frames =
        run.output().split_inclusive("\u{2}\n").filter_map(|frame| frame.strip_suffix("\u{2}\n")?.rsplit_once('\u{1}'));
    let mut outcomes: Vec<Outcome> = frames.map(|(output, problem)| (output.to_owned(), problem.to_owned())).collect();
    if outcomes.len() < scripts.len() {
        outcomes.push((String::new(), format!("Godot crashed or hung: {:?}", run.problems().last())));
        outcomes.extend(run_in_godot(&scripts[outcomes.len()..]));
    } else if let Some(problem) =
        run.problems().first().filter(|_| outcomes.iter().all(|(_, problem)| problem.is_empty()))
    {
        // A leak shows only at exit. Halving finds the first script that causes one.
        let (early, late) = scripts.split_at(scripts.len() / 2);
        if early.is_empty() {
            outcomes[0].1 = problem.clone();
        } else {
            outcomes[..early.len()].clone_from_slice(&run_in_godot(early));
            if outcomes.iter().all(|(_, problem)| problem.is_empty()) {
                outcomes[early.len()..].clone_from_slice(&run_in_godot(late));
            }
        }
    }
    outcomes
}

fn compare(expected: &str, (output, problem): Outcome, mode: &str, script: &str) -> Result<(), Verdict> {
    let (kind, difference) = if !problem.is_empty() {
        let line = problem.rsplit_once("(line ").and_then(|(_, line)| line.trim_end_matches(')').parse().ok());
        let code = line.and_then(|line: usize| script.lines().nth(line.saturating_sub(1))).unwrap_or_default();
        (outline(&problem), format!("{problem}: {}", code.trim()))
    } else if output != expected {
        let (line, (ours, theirs)) = (1..).zip(lines(expected).zip(lines(&output))).find(|(_, (a, b))| a != b).unwrap();
        (
            format!("wrong output when {mode}"),
            format!("line {line} is {ours:?} in the interpreter and {theirs:?} in Godot"),
        )
    } else {
        return Ok(());
    };
    Err(Verdict::Fault { kind, details: format!("{mode}: {difference}\n{script}") })
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').chain(["(the end)"])
}

fn first_error(diagnostics: &[Diagnostic], program: &str) -> String {
    let Some(Diagnostic { message, span, .. }) = diagnostics.iter().find(|it| it.is_error()) else {
        return String::new();
    };
    format!("{message}\nat {}", program.get(span.start as usize..span.end as usize).unwrap_or_default())
}

/// A message without what it quotes.
pub fn outline(message: &str) -> String {
    let unquoted =
        message.lines().next().unwrap_or_default().split(['"', '\'', '`']).step_by(2).collect::<Vec<_>>().join("_");
    unquoted.replace(|character: char| character.is_ascii_digit(), "")
}
