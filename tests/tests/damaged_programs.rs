//! The fuzz targets' checks, on a fixed series of damaged programs.

#[path = "../../fuzz/src/checks.rs"]
mod checks;
#[path = "../../fuzz/src/mutate.rs"]
mod mutate;

use std::{env, panic};

use mutate::Mutator;

fn input(seed: u64) -> Vec<u8> {
    let mut mutator = Mutator::new(seed);
    let start = if seed.is_multiple_of(8) { mutator.soup() } else { mutator.sample().to_owned() };
    let mut bytes = (0..=seed % 3).fold(start, |text, _| mutator.mutate(&text)).into_bytes();
    // Unfinished, as a file is while someone types it.
    if seed.is_multiple_of(7) {
        bytes.truncate(mutator.below(bytes.len()));
    }
    bytes
}

/// `GDLISP_ROUNDS` multiplies the count.
fn holds(check: fn(&[u8]), count: u64) {
    let rounds = env::var("GDLISP_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let failures = (0..count * rounds).map(input).filter(|bytes| panic::catch_unwind(|| check(bytes)).is_err());
    let failures: Vec<String> = failures.take(10).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).collect();
    assert!(failures.is_empty(), "it panics on each of these:\n\n{}", failures.join("\n\n--------\n\n"));
}

#[test]
fn decoder() {
    holds(checks::decoder, 300);
}

#[test]
fn reader() {
    holds(checks::reader, 500);
}

#[test]
fn formatter() {
    holds(checks::formatter, 500);
}

#[test]
fn compiler() {
    holds(checks::compiler, 500);
}

#[test]
fn completion() {
    holds(checks::completion, 100);
}
