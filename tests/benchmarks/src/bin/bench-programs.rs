//! Programs in Lisp, with only their parameters annotated, beside the same programs in fully typed GDScript.

use gdlisp_tests::bench::{Measurements, Table};
use gdlisp_tests::{Process, Profile, Project, repository};

/// A row's title, its program, and the least speed that we aim for.
const ROWS: [(&str, &str, f64); 10] = [
    ("Recursion", "recursion", 0.95),
    ("Integer loop", "integers", 0.95),
    ("Vector physics", "physics", 0.95),
    ("Grid search", "grid", 0.95),
    ("Grid search, with its two arrays typed", "grid_annotated", 0.95),
    ("Strings and dictionaries", "words", 0.95),
    ("Closures", "closures", 0.95),
    ("Map, filter, fold", "pipeline", 1.3),
    ("`_process` on 5,000 nodes", "mover", 0.95),
    ("`_process`, with its two fields typed", "mover_annotated", 0.95),
];

/// Programs that run a second time, with a type given to these two values.
const ANNOTATED: [(&str, [(&str, &str); 2]); 2] = [
    (
        "grid",
        [
            ("(Array Vector2i)", "[Vector2i:ZERO]"),
            ("(Array Vector2i)", "[Vector2i:LEFT Vector2i:RIGHT Vector2i:UP Vector2i:DOWN]"),
        ],
    ),
    ("mover", [("Vector2", "V{120 45}"), ("Float", "0.0")]),
];

/// Each process lays out its memory differently, which moves a figure by a few percent.
const PROCESSES: usize = 3;

fn main() {
    let project = Project::new();
    project.copy_in(repository("tests/benchmarks/programs"), "");
    for (program, values) in ANNOTATED {
        let annotate = |source: String, (kind, value)| source.replacen(value, &format!("(the {kind} {value})"), 1);
        let source = values.into_iter().fold(project.read(&format!("lisp/{program}.lisp")), annotate);
        project.write(&format!("lisp/{program}_annotated.lisp"), source);
        project.write(&format!("gdscript/{program}_annotated.gd"), project.read(&format!("gdscript/{program}.gd")));
    }
    project.set("application/run/main_scene", "\"res://bench.tscn\"");
    project.import().assert_clean();
    report("editor build", || project.headless());
    let export = project.export(Profile::Release);
    report("release export", || export.game());
}

fn report(build: &str, godot: impl Fn() -> Process) {
    let mut measured = Measurements::default();
    for _ in 0..PROCESSES {
        measured.add(godot().args(["--fixed-fps", "60"]).run().assert_clean().output());
    }
    let mut table = Table::new(&format!("Programs, {build}"), "Lisp, µs", "Typed GDScript, µs");
    for (title, program, target) in ROWS {
        let [lisp, gdscript] = ["lisp", "gdscript"].map(|language| measured.best(&format!("{language} {program}")));
        table.row(title, lisp, gdscript, Some(target));
    }
    println!("{table}");
}
