//! The one analysis of the project that every tab asks.

pub fn close(_path: &str) {}
pub fn reset() {}
pub fn files_changed() {}
