//! Each file in `inputs/` holds programs between lines of `===`. `INSTA_UPDATE=always` renews their snapshots.

use crate::outcome;

fn programs(inputs: &str) -> impl Iterator<Item = &str> {
    inputs.split("\n===\n").map(str::trim)
}

/// The messages for programs that must each draw one of this kind.
fn messages(inputs: &str, kind: &str) -> String {
    let message = |program| {
        let message = outcome(program);
        assert!(message.starts_with(kind), "no {kind} for:\n{program}\n\n{message}");
        message
    };
    programs(inputs).map(message).collect::<Vec<_>>().join("\n\n===\n\n")
}

#[test]
fn expression_errors() {
    insta::assert_snapshot!(messages(include_str!("inputs/expressions.txt"), "error"));
}

#[test]
fn declaration_errors() {
    insta::assert_snapshot!(messages(include_str!("inputs/declarations.txt"), "error"));
}

#[test]
fn class_errors() {
    insta::assert_snapshot!(messages(include_str!("inputs/classes.txt"), "error"));
}

#[test]
fn macro_errors() {
    insta::assert_snapshot!(messages(include_str!("inputs/macros.txt"), "error"));
}

#[test]
fn warnings() {
    insta::assert_snapshot!(messages(include_str!("inputs/warnings.txt"), "warning"));
}

#[test]
fn generated_code() {
    let shown = programs(include_str!("inputs/output.txt")).map(|program| format!("{program}\n\n{}", outcome(program)));
    insta::assert_snapshot!(shown.collect::<Vec<_>>().join("\n\n===\n\n"));
}
