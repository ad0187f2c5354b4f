//! The gdlisp command.

fn main() {}
