//! The macro interpreter.
