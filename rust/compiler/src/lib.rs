//! Compiles Lisp to GDScript. It does no I/O: text arrives through [`Sources`], and leaves a [`Session`] as a string.

pub mod builtins;
pub mod diagnostic;
pub mod engine;
pub mod eval;
pub mod foreign;
pub mod generated;
pub mod hir;
pub mod names;
pub mod read;
pub mod render;
mod session;
pub mod source;
pub mod types;
pub mod value;

pub use diagnostic::{Diagnostic, Severity};
pub use session::{MAIN_FUNCTION, Options, Output, Script, Session};
pub use source::{ProjectName, Sources};
