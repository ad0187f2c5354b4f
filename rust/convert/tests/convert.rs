//! The Lisp that each construct becomes. `tests/suites/convert.rs` runs the same cases in Godot.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

use std::collections::BTreeMap;
use std::rc::Rc;

use gdlisp_compiler::diagnostic::ProjectProblem;
use gdlisp_compiler::{Options, Sources};
use gdlisp_convert::Converter;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

struct Files(BTreeMap<String, String>);

impl Sources for Files {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        self.0.get(path.trim_start_matches("res://")).map(|text| text.clone().into()).ok_or("no such file".to_owned())
    }

    fn exists(&self, path: &str) -> bool {
        self.read(path).is_ok()
    }
}

fn converter(files: &BTreeMap<String, String>) -> Converter {
    let owner = |uid: &str| (uid == "uid://other").then(|| "res://other.gd".to_owned());
    Converter::new(Rc::new(Files(files.clone())), Options::default(), Box::new(owner))
}

fn fragment(text: &str) -> String {
    converter(&BTreeMap::new()).fragment("res://main.gd", text, false).unwrap().lisp
}

fn refusal(text: &str) -> (u32, ProjectProblem) {
    let error = converter(&BTreeMap::new()).script("res://main.gd", text).unwrap_err().remove(0);
    (error.offset, error.kind)
}

#[test]
fn snapshots() {
    gdlisp_cases::assert_snapshots(CASES, |case| {
        converter(&case.files).script("res://main.gd", case.source()).unwrap().lisp
    });
}

#[test]
fn line_ends_and_indentation_make_no_difference() {
    for case in gdlisp_cases::in_folder(CASES.as_ref()).into_values().flatten() {
        let convert = |text: &str| converter(&case.files).script("res://main.gd", text).unwrap().lisp;
        let (text, lisp) = (case.source(), convert(case.source()));
        assert_eq!(convert(&format!("\u{feff}{}", text.replace('\n', "\r\n"))), lisp, "{case}");
        assert_eq!(convert(&text.replace('\n', "\r").replace('\t', "  ")), lisp, "{case}");
        assert_eq!(gdlisp_syntax::format(&lisp).unwrap(), lisp, "{case}");
    }
}

#[test]
fn a_fragment_is_statements_or_members() {
    assert_eq!(
        fragment("\tvelocity.y += gravity_now * delta\n\tmove_and_slide()"),
        "(update @velocity:y (+ (* gravity-now delta)))\n(@move-and-slide)\n"
    );
    assert_eq!(fragment("func heal() -> void:\n\thp = 1"), "(defn heal ()\n  (returns Void)\n  (set @hp 1))\n");
    assert_eq!(fragment("extends Node"), "(defclass Main (Node) main)\n");
    assert_eq!(fragment("preload('uid://other')"), "(preload \"res://other.gd\")\n");
}

#[test]
fn of_two_documentation_comments_the_one_that_godot_hides_stays_a_comment() {
    let lisp = fragment("enum E {\n\t## Old.\n\tA, ## New.\n}\n## Was.\nsignal s ## Is.");
    assert_eq!(lisp, "(defenum E\n  ;; Old.\n  (A 0 \"New.\"))\n;; Was.\n(defsignal s ()\n  \"Is.\")\n");
}

#[test]
fn a_float_keeps_the_value_that_godot_reads() {
    assert_eq!(fragment("[0.1, 1e3, 0.0000000000000000123]"), "[0.1 1000.0 1e-17]\n");
}

#[test]
fn what_cannot_be_said_is_an_error_at_its_place() {
    assert_eq!(refusal("var a\nvar when"), (6, ProjectProblem::UnsayableName { name: "when".to_owned() }));
    assert!(matches!(refusal("var a\nclass Cell:\n\tpass"), (6, ProjectProblem::NativeClassClash { .. })));
    let lets: String = (0..400).map(|n| format!("\tvar v{n} = 1\n\tprint(v0)\n")).collect();
    let uses: Vec<String> = (0..400).map(|n| format!("v{n}")).collect();
    assert_eq!(refusal(&format!("func f():\n{lets}\tprint({})", uses.join(", "))).1, ProjectProblem::ScriptTooDeep);
}

#[test]
fn a_place_in_the_lisp_leads_back_to_its_statement() {
    let text = "var a\nfunc f():\n\tif a:\n\t\tprint(1)\n\t\tprint(oops)\n";
    let converted = converter(&BTreeMap::new()).script("res://main.gd", text).unwrap();
    assert_eq!(
        converted.script_offset(converted.lisp.find("oops").unwrap()) as usize,
        text.find("print(oops").unwrap()
    );
}
