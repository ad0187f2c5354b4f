//! A fixed series of damaged programs: the fuzz targets' checks hold for each, and Godot loads those that compile.
//!
//! `GDLISP_ROUNDS` multiplies their number.

use std::collections::BTreeMap;
use std::{env, panic};

use gdlisp_fuzz::checks;
use gdlisp_fuzz::mutate::Mutator;
use gdlisp_tests::batch;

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

fn inputs(count: u64) -> impl Iterator<Item = Vec<u8>> {
    let rounds = env::var("GDLISP_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(input)
}

fn holds(check: fn(&[u8]), count: u64) {
    let failures = inputs(count).filter(|bytes| panic::catch_unwind(|| check(bytes)).is_err());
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
    holds(checks::data, 500);
}

#[test]
fn converter() {
    let rounds: u64 = env::var("GDLISP_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in 0..400 * rounds {
        let mut mutator = Mutator::new(seed);
        let script = (0..2 + seed % 3).fold(String::new(), |text, _| gdlisp_fuzz::scripts::mutate(&mut mutator, &text));
        let check = || [checks::gdscript, checks::converter].map(|check| check(script.as_bytes()));
        assert!(panic::catch_unwind(check).is_ok(), "it panics on this:\n\n{script}");
    }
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

#[test]
fn a_script_loads_although_it_would_make_an_heir_of_an_abstract_engine_class() {
    let project = gdlisp_tests::Project::registered();
    let source = "(defclass Box (Shape3D)) (defn make () [(Box:new) (new Shape3D (defn f () 1))]) (print 1)";
    project.write("main.lisp", source);
    project.gdlisp(&["run", "main.lisp"]).run().assert_prints("1");
}

#[test]
fn godot_loads_whatever_compiles() {
    let sources = inputs(2000).filter_map(|bytes| String::from_utf8(bytes).ok());
    let mut programs = BTreeMap::new();
    // `literally` is unchecked, and the other two would run or register something when the script is loaded.
    for source in sources.filter(|source| !["literally", "#lang", " global"].iter().any(|word| source.contains(word))) {
        let script = batch::compile(&source, !source.len().is_multiple_of(4)).script;
        programs.extend(script.map(|script| (batch::single(&script.text), source)));
    }
    assert!(programs.len() > 200, "only {} programs compiled", programs.len());
    let (programs, sources): (Vec<_>, Vec<_>) = programs.into_iter().unzip();
    let refusals = programs.chunks(1000).flat_map(batch::refusals).zip(sources);
    let refused: Vec<_> = refusals.filter_map(|(why, source)| Some(format!("=== {}\n{source}", why?))).collect();
    assert!(refused.is_empty(), "Godot refused {} of {}:\n{}", refused.len(), programs.len(), refused.join("\n"));
}
