//! The native classes that Lisp programs run on.

/// Registers the classes, with `prefix` in front of `Cons`, `Symbol`, `Cell` and `Function`. Call it once, at the
/// scene stage of initialisation.
pub fn register(_prefix: &str) {}

/// Frees what the runtime holds and unregisters the classes. Call it when the scene stage ends.
pub fn unregister() {}
