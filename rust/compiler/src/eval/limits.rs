//! What a macro may use up. Each limit is far above real use, and is reached within a second.

/// The steps of one call of a macro. A step is one expression, or as much work inside a built-in function.
pub const STEPS: u64 = 40_000_000;

/// The steps of all the calls in one module, so that many endless macros take little longer than one.
pub const MODULE_STEPS: u64 = 60_000_000;

/// The first steps of each call do not count towards [`MODULE_STEPS`]: a long module is not a runaway one, and `if`
/// must go on working after another macro has run away.
pub const FREE_STEPS: u64 = 2_000;

/// Function calls in progress. A call of the function itself in tail position does not count.
pub const CALL_DEPTH: u32 = 10_000;

/// Expressions in progress, over all the calls in progress. It bounds the interpreter's own stack.
pub const NESTING: u32 = 100_000;

/// The bytes of the values that a module's macros hold at one time, with the code that they have returned.
/// A cell of a list takes 128, and an element of an array 24.
pub const MEMORY: usize = 192 << 20;

/// The bytes of one string.
pub const STRING: usize = 16 << 20;

/// The bytes that a module's macros may print.
pub const OUTPUT: usize = 4 << 20;

/// How deep Godot itself goes into arrays and dictionaries, to print, compare or copy them.
pub const CONTAINER_DEPTH: usize = 100;
