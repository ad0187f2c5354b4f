//! The engine's side of `gdlisp run`: it reports to the command on standard error, and stops at the first error.
//!
//! A logger written in GDScript cannot do this, since a stack overflow leaves it no room to be called.

use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{env, fs};

use godot::classes::{Engine, ILogger, Json, Os, ScriptBacktrace};
use godot::init::InitStage;
use godot::prelude::*;
use parking_lot::Mutex;

/// The command's temporary folder. Each line that is meant for the command starts with it.
const FOLDER_VARIABLE: &str = "GDLISP_RUN_FOLDER";
/// Set if the command's two output streams are one file, where the order between them shows.
const ONE_STREAM_VARIABLE: &str = "GDLISP_RUN_ONE_STREAM";
/// The runner takes the logger from this metadata of `Engine`, once the engine's own start-up is over.
const LOGGER_META: &str = "gdlisp_run_logger";
/// The metadata of `Engine` that Birdie's `debug` sets.
const DEBUG_META: &str = "gdlisp_birdie_debug";

const WARNING: i32 = 1;

static WATCHDOG: Mutex<Option<(Sender<()>, JoinHandle<()>)>> = Mutex::new(None);

pub fn on_stage_init(stage: InitStage) {
    let (InitStage::Scene, Ok(folder)) = (stage, env::var(FOLDER_VARIABLE)) else { return };
    // gdext panics if it first meets a class as the element type of an array, as it would this one in `log_error`.
    ScriptBacktrace::class_id();
    let has_one_stream = env::var_os(ONE_STREAM_VARIABLE).is_some();
    let logger = Gd::from_object(GDLispRunLogger { folder: folder.clone(), has_one_stream, stops: true });
    Engine::singleton().set_meta(LOGGER_META, &logger.to_variant());
    *WATCHDOG.lock() = Some(watch_command(folder.into()));
}

pub fn on_stage_deinit(stage: InitStage) {
    if stage == InitStage::Scene
        && let Some((stop, thread)) = WATCHDOG.lock().take()
    {
        // The thread's code is about to be unloaded.
        drop(stop);
        let _ = thread.join();
        Engine::singleton().remove_meta(LOGGER_META);
    }
}

#[derive(GodotClass)]
#[class(base = Logger, no_init, internal)]
struct GDLispRunLogger {
    folder: String,
    has_one_stream: bool,
    /// Whether an error ends the process.
    #[var]
    stops: bool,
}

#[godot_api]
impl ILogger for GDLispRunLogger {
    fn log_error(
        &mut self,
        function: GString,
        file: GString,
        line: i32,
        code: GString,
        rationale: GString,
        _editor_notify: bool,
        error_type: i32,
        backtraces: Array<Gd<ScriptBacktrace>>,
    ) {
        let mut frames = VarArray::new();
        for backtrace in backtraces.iter_shared() {
            frames.extend((0..backtrace.get_frame_count()).map(|index| {
                let (file, line) = (backtrace.get_frame_file(index), backtrace.get_frame_line(index));
                frame(&backtrace.get_frame_function(index), &file, line)
            }));
        }
        let kind = if error_type == WARNING { "warning" } else { "error" };
        let message = if rationale.is_empty() { code } else { rationale };
        let engine = Engine::singleton();
        let is_debugging = engine.has_meta(DEBUG_META) && engine.get_meta(DEBUG_META).booleanize();
        let origin = frame(&function, &file, line);
        self.report(&[kind.to_variant(), message.to_variant(), origin, frames.to_variant(), is_debugging.to_variant()]);
        if self.stops && error_type != WARNING {
            end_process();
        }
    }

    fn log_message(&mut self, message: GString, is_error: bool) {
        // The runner's own records are on standard error already.
        if !is_error || message.begins_with(&self.folder) {
            return;
        }
        if self.has_one_stream {
            let mut stdout = std::io::stdout().lock();
            let _ = stdout.write_all(message.to_string().as_bytes()).and_then(|()| stdout.flush());
        } else {
            self.report(&["message".to_variant(), message.to_variant()]);
        }
    }
}

impl GDLispRunLogger {
    fn report(&self, record: &[Variant]) {
        let line = format!("{} {}\n", self.folder, Json::stringify(&VarArray::from(record).to_variant()));
        let _ = std::io::stderr().write_all(line.as_bytes());
    }
}

fn frame(function: &GString, file: &GString, line: i32) -> Variant {
    VarArray::from(&[function.to_variant(), file.to_variant(), line.to_variant()]).to_variant()
}

/// An orderly exit would let the program's other threads, and its finalisers, go on printing.
fn end_process() {
    Os::singleton().kill(std::process::id() as i32);
}

/// A command that is killed outright cannot end the engine or clean up, so then the engine does both.
fn watch_command(folder: PathBuf) -> (Sender<()>, JoinHandle<()>) {
    let (stop, stopped) = channel();
    let thread = thread::spawn(move || {
        // The command holds a lock on this file for as long as it lives.
        let Ok(lock) = fs::File::open(folder.join("gdlisp-run.lock")) else { return };
        while stopped.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
            if lock.try_lock_shared().is_ok() {
                let _ = fs::remove_dir_all(&folder);
                end_process();
            }
        }
    });
    (stop, thread)
}
