//! How much the compiler takes before it refuses. The macro interpreter's own limits are in `eval::limits`.

/// Forms within forms, where each macro expansion counts as one more level.
pub const DEPTH: usize = 10_000;

/// How many forms a module's macros may add to it, beyond one for each byte of its text.
pub const EXPANDED_FORMS: usize = 500_000;

/// Blocks within blocks in the generated script. Godot parses and compiles them by recursion, on any thread.
pub const BLOCK_DEPTH: usize = 250;

/// A class's ancestors, and constants that each need a later one. Godot resolves both by recursion.
pub const CHAIN: usize = 250;
/// Errors reported for one module. More would only bury the first.
pub const ERRORS: usize = 100;

/// Runs a pass on a stack that is large enough for [`DEPTH`], whatever thread asks. Its pages cost nothing until used.
pub(crate) fn with_stack<T>(pass: impl FnOnce() -> T) -> T {
    const SIZE: usize = 192 << 20;
    stacker::maybe_grow(SIZE / 2, SIZE, pass)
}
