//! The REPL: on a pipe, in a terminal, and as a panel of the editor.

#[cfg(target_os = "linux")]
#[path = "../editor/driver.rs"]
#[allow(dead_code, reason = "the editor's own tests use the rest")]
mod driver;
#[cfg(target_os = "linux")]
mod panel;
mod piped;
#[cfg(target_os = "linux")]
mod terminal;
