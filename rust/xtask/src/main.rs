//! Build, test, benchmark and packaging tasks.

fn main() {}
