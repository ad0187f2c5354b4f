//! Run-time errors at Lisp lines, and saved changes in a running game.

pub mod backtrace;
pub mod places;
pub mod session;
