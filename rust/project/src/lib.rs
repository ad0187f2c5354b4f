//! A Godot project on disk: its sources and their generated scripts.
//!
//! The command and the plugin both build through this crate, so they write the same bytes. It never talks to Godot,
//! and it works in a fresh clone, with no `.godot/`.

#![allow(clippy::result_large_err, reason = "a `Problem` is returned once for a file, never on a hot path")]

mod builder;
pub mod files;
mod header;
mod names;
mod overlay;
mod paths;
mod problem;
mod project;
pub mod script_file;
mod settings;
pub mod uid;

pub use builder::{Builder, Built, Compiled, Outcome};
pub use header::ScriptHeader;
pub use names::ExtensionClass;
pub use overlay::Overlay;
pub use problem::{Problem, catch_panic};
pub use project::{PROJECT_FILE, Project};
pub use settings::{Autoload, CLASS_PREFIX_SETTING, Settings};
