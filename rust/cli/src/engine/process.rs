//! The engine's process.
//!
//! Its standard output is ours. Its standard error comes here, where the records that the plugin's logger and the
//! runner write, one line of JSON each, are told apart from the engine's own words.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{BufRead, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{fs, thread};

use gdlisp_host::godot::{self, Unusable};
use serde_json::Value;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Failure, Mirror};
use crate::{Result, terminal};

/// The search for a usable Godot. It takes a process, so it goes on while the program compiles.
pub struct Search(thread::JoinHandle<std::result::Result<PathBuf, Unusable>>);

pub struct Launch<'a> {
    /// A script that starts with `extends "base.gd"`.
    pub runner: &'a str,
    pub arguments: &'a [OsString],
    pub stdin: Stdio,
    /// Whether the engine's own words go on to standard error. They include the program's.
    pub is_verbose: bool,
    /// Whether it is kept from the terminal's Ctrl+C, which would kill it.
    pub is_detached: bool,
}

/// A running Godot. Dropping it kills it.
pub struct Engine {
    pub child: Child,
    is_verbose: bool,
    lines: Receiver<Line>,
    log: VecDeque<String>,
    has_started: bool,
}

pub enum Event {
    /// What the program wrote to standard error.
    Message(String),
    Warning(Failure),
    Error(Failure),
    /// What the runner gave to its `report`.
    Record(Vec<Value>),
    /// The command has had a signal, such as Ctrl+C.
    Interrupted(i32),
    Ended(ExitStatus),
}

enum Line {
    Record(Vec<Value>),
    Other(String),
}

/// How many of the engine's last lines are kept, to explain a crash.
const LOG_LINES: usize = 60;
const PATIENCE: Duration = Duration::from_millis(20);

/// The signal that has come and has not been told of yet, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(|| {
    let pending = Arc::default();
    // Under `nohup` there is no terminal, and a handler would undo its work.
    #[cfg(unix)]
    let hang_up = std::io::stderr().is_terminal().then_some(signal_hook::consts::SIGHUP);
    #[cfg(not(unix))]
    let hang_up = None;
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up) {
        // Without the handler, the engine's watchdog cleans up instead.
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&pending), signal as usize);
    }
    pending
});

pub(super) fn catch_signals() {
    LazyLock::force(&SIGNAL);
}

impl Search {
    pub fn start() -> Search {
        Search(thread::spawn(|| godot::find().and_then(|editor| godot::check(&editor).map(|_| editor))))
    }

    /// The editor's executable.
    pub fn finish(self) -> Result<PathBuf> {
        Ok(self.0.join().unwrap_or(Err(Unusable::Missing))?)
    }
}

impl Engine {
    pub fn start(editor: &Path, mirror: &Mirror, launch: Launch) -> Result<Engine> {
        let scratch = mirror.scratch();
        fs::write(scratch.join("base.gd"), include_str!("base.gd"))?;
        fs::write(scratch.join("runner.gd"), launch.runner)?;
        let mut command = Command::new(editor);
        command.args(["--headless", "--no-header", "--path"]).arg(mirror.root());
        command.arg("--script").arg(scratch.join("runner.gd")).arg("--").args(launch.arguments);
        command.env("GDLISP_RUN", "1").env("GDLISP_RUN_FOLDER", scratch).env_remove("GDLISP_RUN_ONE_STREAM");
        if has_one_stream() && !launch.is_verbose {
            command.env("GDLISP_RUN_ONE_STREAM", "1");
        }
        godot::move_user_folder(&mut command, scratch);
        if launch.is_detached {
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
            // CREATE_NEW_PROCESS_GROUP
            #[cfg(windows)]
            std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
        }
        let started = command.stdin(launch.stdin).stderr(Stdio::piped()).spawn();
        let mut child = started.map_err(|error| format!("cannot start `{}`: {error}", editor.display()))?;
        let stderr = child.stderr.take().ok_or("the engine has no standard error")?;
        let lines = read_lines(stderr, format!("{} ", scratch.display()));
        Ok(Engine { child, is_verbose: launch.is_verbose, lines, log: VecDeque::new(), has_started: false })
    }

    /// Waits for the next thing to happen. After [`Event::Ended`], nothing else does.
    pub fn next_event(&mut self) -> Event {
        loop {
            if let Some(event) = self.poll_event(PATIENCE) {
                return event;
            }
        }
    }

    /// As [`Engine::next_event`], but `None` once the engine has been silent for `patience`.
    pub fn poll_event(&mut self, patience: Duration) -> Option<Event> {
        let mut status = None;
        loop {
            let signal = SIGNAL.swap(0, Ordering::Relaxed);
            if signal != 0 {
                return Some(Event::Interrupted(signal as i32));
            }
            match self.lines.recv_timeout(if status.is_some() { 25 * PATIENCE } else { patience }) {
                Ok(Line::Record(record)) => match self.interpret(record) {
                    Some(event) => return Some(event),
                    None => continue,
                },
                Ok(Line::Other(text)) => self.note(text),
                // A process that the program started may keep the pipe open for ever.
                Err(RecvTimeoutError::Timeout) => match status {
                    Some(status) => return Some(Event::Ended(status)),
                    None => status = Some(self.child.try_wait().ok().flatten()?),
                },
                Err(RecvTimeoutError::Disconnected) => {
                    let status = self.child.wait().unwrap_or_default();
                    // Ctrl+C reaches both processes at once.
                    if SIGNAL.load(Ordering::Relaxed) == 0 {
                        return Some(Event::Ended(status));
                    }
                }
            }
        }
    }

    /// Whether the engine got as far as the runner, with the library loaded.
    pub fn has_started(&self) -> bool {
        self.has_started
    }

    /// The last of what the engine itself wrote to standard error.
    pub fn log(&self) -> String {
        self.log.iter().map(String::as_str).collect()
    }

    fn interpret(&mut self, record: Vec<Value>) -> Option<Event> {
        match record.first()?.as_str()? {
            "started" => {
                self.has_started = true;
                None
            }
            "message" => {
                let text = record.get(1)?.as_str()?;
                // The same words came just before, straight from the engine.
                self.log.truncate(self.log.len().saturating_sub(text.lines().count()));
                Some(Event::Message(text.to_owned()))
            }
            "warning" => Failure::parse(&record).map(Event::Warning),
            "error" => Failure::parse(&record).map(Event::Error),
            _ => Some(Event::Record(record)),
        }
    }

    fn note(&mut self, text: String) {
        if self.is_verbose {
            return terminal::eprint(&text);
        }
        if self.log.len() == LOG_LINES {
            self.log.pop_front();
        }
        self.log.push_back(text);
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn read_lines(stream: impl Read + Send + 'static, marker: String) -> Receiver<Line> {
    let (sender, lines) = sync_channel(256);
    thread::spawn(move || {
        for line in BufReader::new(stream).split(b'\n').map_while(|line| line.ok()) {
            let line = String::from_utf8_lossy(&line);
            // Another thread's line may be half written when a record starts.
            let record = line.split_once(&marker).and_then(|(_, json)| parse_record(json));
            if sender.send(record.map_or_else(|| Line::Other(format!("{line}\n")), Line::Record)).is_err() {
                break;
            }
        }
    });
    lines
}

/// Godot's JSON leaves most control characters as they are, and writes a vertical tab as `\v`.
fn parse_record(json: &str) -> Option<Vec<Value>> {
    let mut strict = String::with_capacity(json.len());
    let mut is_escaped = false;
    for c in json.trim_end().chars() {
        match c {
            'v' if is_escaped => strict.push_str("u000b"),
            '\0'..='\x1f' => strict.push_str(&format!("\\u{:04x}", c as u32)),
            _ => strict.push(c),
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    serde_json::from_str(&strict).ok()
}

/// Whether standard output and standard error are one file or terminal.
#[cfg(unix)]
fn has_one_stream() -> bool {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    let identity = |stream: BorrowedFd| {
        let file = fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
        Some((file.dev(), file.ino()))
    };
    identity(std::io::stdout().as_fd()).is_some_and(|stdout| Some(stdout) == identity(std::io::stderr().as_fd()))
}

#[cfg(not(unix))]
fn has_one_stream() -> bool {
    std::io::stdout().is_terminal() && std::io::stderr().is_terminal()
}
