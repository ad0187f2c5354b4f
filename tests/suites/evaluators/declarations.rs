//! Makes classes at random, with annotations, properties and inheritance, and with little regard for the rules.

use gdlisp_tests::batch;

use super::generate::Random;
use super::tree::Tree;

const PARENTS: &[&str] = &["", "Node", "Node2D", "Resource", "Control", "Object"];
/// Few, so that members often meet inherited ones.
const VARIABLES: &[&str] = &["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "name", "Mood"];
const METHODS: &[&str] = &["m", "n", "o", "_ready", "_process", "_init", "_to-string", "_get", "_static-init", "a"];

/// Each type, with a value that suits it.
#[rustfmt::skip]
const TYPES: &[(&str, &str)] = &[
    ("Int", "1"), ("Int", "Mood:CALM"), ("Int", "(randi)"), ("Float", "2"), ("Float", "0.5"), ("String", "\"a\""),
    ("Bool", "#t"), ("Color", "Color:RED"), ("Vector2", "V{1 2}"), ("NodePath", "\"A\""), ("StringName", "\"a\""),
    ("Mood", "Mood:WILD"), ("Mood", "7"), ("Mood", "LOW"), ("Mood", "Key:A"), ("Key", "Key:A"), ("Key", "Mood:CALM"),
    ("Node:ProcessMode", "Node:PROCESS_MODE_ALWAYS"), ("(Array Mood)", "[Mood:CALM 1]"), ("(Array Int)", "[Mood:CALM]"),
    ("(Array Node)", "[]"), ("(Array String)", "[\"a\"]"), ("Array", "[1]"), ("PackedStringArray", "[]"),
    ("Dictionary", "{}"), ("(Dictionary Mood Node)", "{}"), ("(Dictionary String RefCounted)", "{}"), ("Node", "()"),
    ("Texture2D", "()"), ("RefCounted", "(RefCounted:new)"), ("Callable", "(lambda () 1)"), ("Any", "1"),
    ("Number", "1"), ("Cons", "'(1)"), ("Int", "(let ((x (randi))) (print x) x)"), ("C0", "()"),
];

#[rustfmt::skip]
const OF_VARIABLES: &[&str] = &[
    "export", "export", "export", "onready", "export-storage", "export-range 0 10", "export-range 0 1 0.1 \"or_greater\"",
    "export-range 0 1 0.1 \"\"", "export-enum \"A\" \"B:3\"", "export-enum COMMA", "export-flags \"A\" \"B:4\"",
    "export-flags \"A:0\"", "export-flags \":1\"", "export-flags \"A:x\"", "export-flags-2d-render", "export-file \"*.png\"",
    "export-dir", "export-multiline", "export-placeholder \"a, b\"", "export-exp-easing", "export-color-no-alpha",
    "export-node-path \"Button\"", "export-node-path \"Texture\"", "export-node-path \"Nope\"", "export-tool-button \"Go\"",
    "export-custom PropertyHint:NONE \"\"", "export-range COMMA 1", "warning-ignore \"unused_variable\"",
];

#[rustfmt::skip]
const OF_METHODS: &[&str] = &[
    "rpc", "rpc \"any_peer\" \"call_local\"", "rpc \"any_peer\" \"authority\"", "rpc \"reliable\" \"unreliable\"",
    "rpc \"any_peer\" \"call_local\" \"reliable\" 1", "rpc COMMA", "warning-ignore \"unused_parameter\"",
    "warning-ignore \"unused_parameter\" \"shadowed_variable\"", "warning-ignore \"shadowed_variable_base_class\"",
    "warning-ignore \"unused_parameter\" \"shadowed_variable_base_class\" \"shadowed_global_identifier\"",
];

#[rustfmt::skip]
const OF_CLASSES: &[&str] = &[
    "tool", "abstract", "static-unload", "icon \"res://icon.svg\"", "icon \"\"", "icon COMMA", "export-group \"G\"",
    "export-category \"K\"", "export-subgroup \"S\" \"a\"", "warning-ignore-start \"unused_signal\"",
    "warning-ignore-restore \"unused_signal\"",
];

/// Most such programs have an error, so the lines that the compiler refuses are left out until it accepts the rest.
pub fn program(seed: u64) -> Tree {
    let mut generator = Generator { random: Random(seed), classes: Vec::new() };
    let main = generator.random.below(4);
    let mut lines = vec!["(defenum Mood (CALM 1) WILD) (defenum () LOW HIGH) (defconst COMMA \"a,b\")".to_owned()];
    lines.extend((0..3).flat_map(|index| generator.class(format!("C{index}"), index == main, true)));
    let is_member = |line: &String| line.starts_with("  ");
    loop {
        let text = lines.join("\n");
        let errors = batch::compile(&text, false).diagnostics.into_iter().filter(|found| found.is_error());
        let refused: Vec<_> = errors.map(|error| text[..error.span.start as usize].matches('\n').count()).collect();
        let kept = lines.iter().enumerate().filter(|(at, line)| !(is_member(line) && refused.contains(at)));
        let kept: Vec<String> = kept.map(|(_, line)| line.clone()).collect();
        if std::mem::replace(&mut lines, kept).len() == lines.len() {
            break;
        }
    }
    let part = |line: &String| {
        let text = Tree::Text(format!("{line}\n"));
        if is_member(line) { Tree::Optional(vec![text]) } else { text }
    };
    Tree::Group(lines.iter().map(part).collect())
}

struct Generator {
    random: Random,
    classes: Vec<String>,
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.random.pick(choices).unwrap()
    }

    /// The text, one time in so many.
    fn maybe<'t>(&mut self, times: usize, text: &'t str) -> &'t str {
        if self.random.below(times) == 0 { text } else { "" }
    }

    /// The lines of a class. Those of its members are indented.
    fn class(&mut self, name: String, is_main: bool, is_outer: bool) -> Vec<String> {
        let earlier = self.random.pick(&self.classes).filter(|_| self.random.below(3) > 0);
        let parent = earlier.unwrap_or_else(|| self.pick(PARENTS).to_owned());
        let main = if is_main { format!(" main{}", self.maybe(3, " tool")) } else { String::new() };
        let mut lines = vec![format!("(defclass {name} ({parent}){main}{}", self.maybe(4, " abstract"))];
        for _ in 0..2 + self.random.below(6) {
            lines.extend(self.member(is_outer));
        }
        self.classes.extend(is_outer.then_some(name));
        lines.push(")".to_owned());
        lines
    }

    fn member(&mut self, may_nest: bool) -> Vec<String> {
        let lines = match self.random.below(12) {
            0..=4 => self.variable(),
            5..=7 => self.method(),
            8 => vec![format!("(annotation {})", self.pick(OF_CLASSES)), self.variable().concat()],
            9 => vec![format!("(defsignal {} ((x {})) \"Doc.\")", self.pick(VARIABLES), self.pick(TYPES).0)],
            10 if may_nest => {
                let name = self.pick(&["Inner", "Inner", "Other", "Other", "C0"]).to_owned();
                return self.class(name, false, false);
            }
            _ => {
                let constants = ["(defenum Kind \"Doc.\" (A 1 \"Doc.\") B)", "(defenum () A LOW)", "(defconst Kind 1)"];
                vec![self.pick(&constants).to_owned()]
            }
        };
        lines.into_iter().map(|line| format!("  {line}")).collect()
    }

    fn annotations(&mut self, choices: &[&str]) -> Vec<String> {
        let count = self.pick(&[0, 0, 0, 0, 1, 1, 1, 2]);
        (0..count).map(|_| format!("(annotation {})", self.pick(choices))).collect()
    }

    fn variable(&mut self) -> Vec<String> {
        let (name, (ty, value), modifier) = (self.pick(VARIABLES), self.pick(TYPES), self.maybe(5, " static"));
        let mut lines = self.annotations(OF_VARIABLES);
        let export = if lines.is_empty() { self.maybe(4, " (export)") } else { "" };
        let declaration = match self.random.below(5) {
            0 => format!("{name} {value}"),
            1 => format!("{name} {value} typed"),
            2 => format!("({name} {ty})"),
            _ => format!("({name} {ty}) {value}"),
        };
        let has_storage = self.random.below(6) > 0;
        lines.extend(has_storage.then(|| format!("(defvar {declaration}{modifier}{export})")));
        if !has_storage || self.random.below(4) == 0 {
            let param = if self.random.below(2) == 0 { "v".to_owned() } else { format!("(v {})", self.other_type(ty)) };
            let change =
                self.pick(&["", "", "(print (v:size)) ", "(set v (elt [] 0)) ", "(print (lambda () (set v v))) "]);
            lines.push(format!("(defn (set {name}) ({param}){modifier} {change}(set @{name} v))"));
        }
        if self.random.below(5) == 0 {
            let returns = format!("(returns {}) ", self.other_type(ty));
            lines.push(format!("(defn (get {name}) (){modifier} {}@{name})", self.maybe(2, &returns)));
        }
        lines
    }

    fn other_type(&mut self, usual: &'static str) -> &'static str {
        if self.random.below(4) == 0 { self.pick(TYPES).0 } else { usual }
    }

    fn method(&mut self) -> Vec<String> {
        let mut lines = self.annotations(OF_METHODS);
        let (name, (first, _), (second, default)) = (self.pick(METHODS), self.pick(TYPES), self.pick(TYPES));
        let params = match self.random.below(9) {
            0 | 1 => String::new(),
            8 => format!("{} &opt {}", self.pick(VARIABLES), self.pick(&["m", "_m", "str", "position", "LOW"])),
            2 => "x".to_owned(),
            3 => format!("(x {first})"),
            4 => format!("&opt (x {second} {default})"),
            5 => format!("(x {first}) &opt (y {default}) (z {second})"),
            6 => format!("&opt (x {default}) (y [x self]) &rest others"),
            _ => "&arr others".to_owned(),
        };
        let (result, value) = self.pick(TYPES);
        let returns = self.pick(&[String::new(), "(returns Void)".to_owned(), format!("(returns {result})")]);
        let body = match self.random.below(7) {
            0 => format!("abstract {returns}"),
            3 => format!("untyped {returns} (print @{} (str 1)) {value}", self.pick(VARIABLES)),
            1 => format!("static {returns} {value}"),
            2 => format!("{returns} (print (super:{name})) {value}"),
            _ => format!("{returns} (print (@{name} {})) {value}", self.maybe(2, default)),
        };
        lines.push(format!("(defn {name} ({params}) {body})"));
        lines
    }
}
