//! The REPL's engine. Requests go to its standard input, and replies come back among its records.

use std::collections::HashMap;
use std::fs;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{ExitStatus, Stdio};
use std::time::{Duration, Instant};

use gdlisp_compiler::Severity;
use gdlisp_project::{Builder, Project};
use gdlisp_repl::EVALUATOR;
use serde_json::Value;
use signal_hook::consts::SIGINT;

use crate::engine::{Engine, Event, Failure, Launch, Mirror, Needs};
use crate::{Result, terminal};

pub struct Link {
    editor: PathBuf,
    builder: Builder,
    needs: Needs,
    /// The text of each generated script in the mirror.
    written: HashMap<String, String>,
    engine: Engine,
    mirror: Mirror,
    /// The last error that belonged to no form. One in `_process` comes with every frame.
    last_error: String,
}

/// Why there is no reply.
pub enum Trouble {
    /// The program asked for that, with this exit code.
    Quit(u8),
    Signal(i32),
    /// With the engine's last words.
    Crashed(ExitStatus, String),
    /// Ctrl+C had no effect.
    Stuck,
    /// Starting again would not help.
    Unusable(String),
}

/// How long a form has to stop after Ctrl+C, and the engine to end after the last form.
const GRACE: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(20);

impl Link {
    pub fn start(editor: PathBuf, project: &Project) -> Result<Link> {
        let mut builder = Builder::new(project.clone());
        let needs = survey(&mut builder);
        let mirror = Mirror::new(project, &needs)?;
        let engine = launch(&editor, &mirror)?;
        let written = scripts(&needs).map(|(path, text)| (path.clone(), text.clone())).collect();
        Ok(Link { editor, builder, needs, written, engine, mirror, last_error: String::new() })
    }

    pub fn restart(&mut self) -> Result<()> {
        let _ = self.engine.child.kill();
        let project = self.builder.project().clone();
        project.refresh();
        std::mem::replace(self, Link::start(self.editor.clone(), &project)?).close();
        Ok(())
    }

    /// Compiles the project's files again, and has the engine reload those that have changed.
    pub fn refresh(&mut self) -> Result<()> {
        let project = self.builder.project().clone();
        project.refresh();
        self.builder = Builder::new(project);
        let old = std::mem::replace(&mut self.needs, survey(&mut self.builder));
        for (path, module) in &old.modules {
            if !self.needs.modules.contains_key(path) {
                self.needs.add_source(&mut self.builder, &module.source);
            }
        }
        Ok(self.write_scripts()?)
    }

    /// `code` is the GDScript in the request.
    pub fn evaluate(&mut self, request: &str, code: &str) -> std::result::Result<String, Trouble> {
        if code.contains("res://") || code.contains("uid://") {
            self.needs.add_mentions(&self.builder.project().clone(), "res://", code);
            self.needs.add_project(&mut self.builder);
            self.write_scripts().map_err(|error| Trouble::Unusable(format!("cannot write a script: {error}")))?;
        }
        self.send("evaluate", request);
        let (mut interrupted, mut first_error) = (None::<Instant>, None);
        let reply = loop {
            match self.engine.poll_event(POLL) {
                Some(Event::Record(record)) if is_kind(&record, "reply") => {
                    break record.get(1).and_then(Value::as_str).unwrap_or_default().to_owned();
                }
                Some(Event::Interrupted(SIGINT)) => {
                    interrupted.get_or_insert_with(Instant::now);
                    self.send("interrupt", "");
                }
                Some(Event::Error(error)) if first_error.is_none() => {
                    // The evaluator hears errors itself, but a full stack leaves it no room to.
                    if error.message.starts_with("Stack overflow") {
                        self.send("fail", &error.message);
                    }
                    first_error = Some(error);
                }
                Some(Event::Error(_)) => {}
                Some(event) => self.handle(event)?,
                // The form may not have begun when the first came.
                None if interrupted.is_some() => self.send("interrupt", ""),
                None => {}
            }
            if interrupted.is_some_and(|since| since.elapsed() > GRACE) {
                return Err(Trouble::Stuck);
            }
        };
        let mut fields: serde_json::Map<String, Value> = serde_json::from_str(&reply).unwrap_or_default();
        match first_error.filter(|_| !fields.contains_key("error")) {
            Some(error) if error.message.starts_with("Stack overflow") => {
                fields.insert("error".to_owned(), error.message.into());
                return Ok(Value::from(fields).to_string());
            }
            Some(error) => self.tell_error(&error),
            None => {}
        }
        Ok(reply)
    }

    /// Passes on what the engine has had to say between forms.
    pub fn attend(&mut self) -> std::result::Result<(), Trouble> {
        let start = Instant::now();
        while let Some(event) = self.engine.poll_event(Duration::ZERO) {
            self.handle(event)?;
            if start.elapsed() > POLL {
                break;
            }
        }
        Ok(())
    }

    /// The end of its input lets the engine end in order, so that files are flushed. It gives its exit code.
    pub fn close(mut self) -> Option<u8> {
        self.engine.child.stdin = None;
        let start = Instant::now();
        while start.elapsed() < GRACE && !matches!(self.engine.poll_event(POLL), Some(Event::Ended(_))) {}
        let status = self.engine.child.try_wait().ok().flatten();
        drop(self.engine);
        self.mirror.close();
        Some(status?.code()? as u8)
    }

    fn handle(&mut self, event: Event) -> std::result::Result<(), Trouble> {
        match event {
            Event::Message(text) => tell(&text),
            Event::Warning(warning) if warning.is_pushed() => {
                tell(&warning.render(Severity::Warning, self.builder.project(), &self.needs));
            }
            Event::Error(error) => self.tell_error(&error),
            // The runner cannot end while it waits for input.
            Event::Record(record) if is_kind(&record, "quitting") => self.engine.child.stdin = None,
            Event::Warning(_) | Event::Record(_) => {}
            Event::Interrupted(signal) => return Err(Trouble::Signal(signal)),
            Event::Ended(status) if !self.engine.has_started() => {
                let log = self.engine.log();
                return Err(Trouble::Unusable(format!("Godot could not start ({status})\n{}", log.trim_end())));
            }
            Event::Ended(status) => {
                // Windows tells of a crash by a code of its own, which is out of this range.
                let code = status.code().and_then(|code| u8::try_from(code).ok());
                return Err(code.map_or(Trouble::Crashed(status, self.engine.log()), Trouble::Quit));
            }
        }
        Ok(())
    }

    fn tell_error(&mut self, error: &Failure) {
        let causes: String = self.needs.causes(error).iter().map(|report| report.text()).collect();
        let text =
            if causes.is_empty() { error.render(Severity::Error, self.builder.project(), &self.needs) } else { causes };
        if text != self.last_error {
            tell(&text);
            self.last_error = text;
        }
    }

    fn write_scripts(&mut self) -> std::io::Result<()> {
        let mut changed = Vec::new();
        for (path, text) in scripts(&self.needs) {
            if self.written.get(path) != Some(text) {
                self.mirror.write(path, text.as_bytes())?;
                changed.extend(self.written.insert(path.clone(), text.clone()).map(|_| path.clone()));
            }
        }
        changed.iter().for_each(|path| self.send("reload", path));
        Ok(())
    }

    /// If the engine has gone, an event says so.
    fn send(&mut self, verb: &str, text: &str) {
        if let Some(input) = &mut self.engine.child.stdin {
            let _ = input.write_all(format!("{verb} {}\n{text}", text.len()).as_bytes());
        }
    }
}

/// Writes to standard error, also while the prompt has the terminal in raw mode.
pub fn tell(text: &str) {
    terminal::eprint(&if std::io::stderr().is_terminal() { text.replace('\n', "\r\n") } else { text.to_owned() });
}

/// Godot learns the global classes as it starts, so a project is compiled whole. A mere folder may be a home folder.
fn survey(builder: &mut Builder) -> Needs {
    let mut needs = Needs::default();
    if builder.project().has_project_file() {
        needs.add_project(builder);
        needs.add_everything(builder);
    }
    needs
}

fn launch(editor: &Path, mirror: &Mirror) -> Result<Engine> {
    fs::write(mirror.scratch().join("evaluator.gd"), EVALUATOR)?;
    let runner = include_str!("runner.gd");
    let launch = Launch { runner, arguments: &[], stdin: Stdio::piped(), is_verbose: false, is_detached: true };
    Engine::start(editor, mirror, launch)
}

fn scripts(needs: &Needs) -> impl Iterator<Item = (&String, &String)> {
    needs.modules.iter().filter_map(|(path, module)| Some((path, &module.script.as_ref().ok()?.text)))
}

fn is_kind(record: &[Value], kind: &str) -> bool {
    record.first().and_then(Value::as_str) == Some(kind)
}
