//! Cuts the module's script into the two that the engine runs.

use std::collections::HashSet;

use gdlisp_compiler::source::script_path;
use gdlisp_compiler::{MAIN_FUNCTION, Script, names};

use crate::module::{Module, Origin};

/// The evaluator writes it beside the scripts that extend it.
pub(crate) const DEFINITIONS: &str = "definitions.gd";

/// A project may have turned these warnings into errors, and a running game sends them to the editor.
const HEAD: [&str; 2] = [
    "@tool",
    "@warning_ignore_start(\"unreachable_code\", \"unused_private_class_variable\", \"unsafe_property_access\")",
];
/// The evaluator raises this flag to stop a form. A failed assertion leaves a function, whatever it returns.
const FLAG: &str = "const __gdlisp_stop = preload(\"stop.gd\")";
const CHECK: &str = "assert(not __gdlisp_stop.is_raised, \"stopped by the REPL\")";

/// A declaration at the top of a script: its lines, each with its line in the module.
pub(crate) struct Declaration {
    name: String,
    lines: Vec<(String, u32)>,
}

#[derive(Default)]
pub(crate) struct Text {
    pub code: String,
    /// For each line of the code.
    pub origins: Vec<Option<Origin>>,
}

/// What the script of definitions declares.
#[derive(Default, Clone)]
pub(crate) struct Layout {
    names: HashSet<String>,
    /// Names and types. Earlier scripts reach a variable by its position, so none is ever moved or removed.
    variables: Vec<(String, String)>,
}

pub(crate) fn declarations(script: &Script, module: &Module) -> Vec<Declaration> {
    let own = format!("preload({})", names::string_literal(&script_path(&module.file.path)));
    let mut all: Vec<Declaration> = Vec::new();
    let mut is_annotated = false;
    for (number, text) in (1..).zip(script.text.lines()) {
        if text.is_empty() || text.starts_with('#') || text.starts_with("extends ") {
            continue;
        }
        let text = text.replace(&own, &format!("preload(\"{DEFINITIONS}\")"));
        let is_top = !text.starts_with(['\t', ' ', ')', ']', '}']);
        if is_top && !is_annotated {
            all.push(Declaration { name: String::new(), lines: Vec::new() });
        }
        let Some(last) = all.last_mut() else { continue };
        if is_top {
            is_annotated = text.starts_with('@') && !text.starts_with("@warning_ignore_start");
            last.name = declared_name(&text).to_owned();
        }
        last.lines.push((text, script.line_map.lisp_line(number).unwrap_or(0)));
    }
    all
}

impl Layout {
    /// The script of definitions. Its variables have no initial values, since a reload would compute them again.
    pub fn define(&mut self, declarations: &[Declaration], module: &Module) -> Text {
        let mut text = Text::starting("extends RefCounted");
        text.push(FLAG, None);
        self.names.clear();
        for declaration in declarations.iter().filter(|declaration| !declaration.is_program()) {
            self.names.extend(Some(declaration.name.clone()).filter(|name| !name.is_empty()));
            let Some((ty, _)) = declaration.variable() else {
                text.extend(&declaration.lines, module);
                continue;
            };
            match self.variables.iter_mut().find(|(name, _)| *name == declaration.name) {
                Some((_, known)) => ty.clone_into(known),
                None => self.variables.push((declaration.name.clone(), ty.to_owned())),
            }
        }
        let variables: HashSet<&str> =
            declarations.iter().filter(|it| it.variable().is_some()).map(|it| it.name.as_str()).collect();
        for (index, (name, ty)) in self.variables.iter_mut().enumerate() {
            if !variables.contains(name.as_str()) {
                (*name, *ty) = (format!("__gdlisp_gone_{index}"), "Variant".to_owned());
            }
            text.push(&format!("static var {name}: {ty}"), None);
        }
        text
    }

    /// The script for what the fresh entries do: `__gdlisp_start` sets their variables, and the main function runs
    /// their expressions.
    pub fn program(&self, declarations: &[Declaration], module: &Module) -> Text {
        let mut text = Text::starting(&format!("extends \"{DEFINITIONS}\""));
        for declaration in declarations.iter().filter(|declaration| !self.names.contains(&declaration.name)) {
            if declaration.name == MAIN_FUNCTION {
                text.extend(&declaration.fresh_statements(module), module);
            } else {
                text.extend(&declaration.lines, module);
            }
        }
        text.push("static func __gdlisp_start() -> void:", None);
        for declaration in declarations.iter().filter(|declaration| declaration.is_fresh(module)) {
            let Some((ty, value)) = declaration.variable() else { continue };
            let Some(value) = value.or((ty == "Variant").then_some("null")) else { continue };
            let mut lines: Vec<_> = declaration.lines.iter().map(|(text, line)| (format!("\t{text}"), *line)).collect();
            if let Some((first, _)) = lines.first_mut() {
                *first = format!("\t{} = {value}", declaration.name);
            }
            text.extend(&lines, module);
        }
        text.push("\tpass", None);
        text
    }
}

impl Declaration {
    pub fn is_fresh(&self, module: &Module) -> bool {
        self.lines.first().is_some_and(|&(_, line)| module.is_fresh_line(line))
    }

    /// What to show of it for the fresh entries: all of it, its fresh statements, or nothing.
    pub fn shown(&self, module: &Module) -> Option<String> {
        let lines: Vec<String> = if self.name == MAIN_FUNCTION {
            let body = self.fresh_statements(module).into_iter().skip(1).filter(|&(_, line)| line > 0);
            body.map(|(text, _)| text.replacen('\t', "", 1)).collect()
        } else {
            let is_shown = self.is_fresh(module) && !self.name.is_empty();
            self.lines.iter().filter(|_| is_shown).map(|(text, _)| text.clone()).collect()
        };
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// Whether it is the main function, or a helper of it.
    fn is_program(&self) -> bool {
        self.name.trim_start_matches('_').starts_with(MAIN_FUNCTION.trim_start_matches('_'))
    }

    /// The type and the initial value, if it is a variable.
    fn variable(&self) -> Option<(&str, Option<&str>)> {
        let rest = self.lines.first()?.0.strip_prefix("static var ")?.strip_prefix(&self.name)?;
        let (ty, value) = rest.split_once("= ").map_or((rest, None), |(ty, value)| (ty, Some(value)));
        Some((Some(ty.trim_matches([' ', ':'])).filter(|ty| !ty.is_empty()).unwrap_or("Variant"), value))
    }

    /// The main function without the expressions of older entries. A macro may give one beside a definition.
    fn fresh_statements(&self, module: &Module) -> Vec<(String, u32)> {
        let mut lines = self.lines.iter().cloned();
        let mut kept: Vec<_> = lines.next().into_iter().collect();
        let is_void = kept.iter().any(|(header, _)| header.ends_with("-> void:"));
        let mut is_fresh = false;
        kept.extend(lines.filter(|(text, line)| {
            if !text.starts_with("\t\t") {
                is_fresh = module.is_fresh_line(*line);
            }
            is_fresh
        }));
        kept.push((if is_void { "\treturn" } else { "\treturn null" }.to_owned(), 0));
        kept
    }
}

impl Text {
    fn starting(extends: &str) -> Text {
        let mut text = Text::default();
        HEAD.into_iter().chain([extends]).for_each(|line| text.push(line, None));
        text
    }

    fn push(&mut self, line: &str, origin: Option<Origin>) {
        self.code.push_str(line);
        self.code.push('\n');
        self.origins.push(origin);
    }

    /// Each loop and each function starts with a look at the flag.
    fn extend(&mut self, lines: &[(String, u32)], module: &Module) {
        for (index, (text, line)) in lines.iter().enumerate() {
            self.push(text, module.origin(*line));
            let code = text.trim_start_matches('\t');
            let repeats = ["while ", "for ", "static func ", "func "].iter().any(|word| code.starts_with(word));
            let indent = text.len() - code.len() + 1;
            let has_body = lines.get(index + 1).is_some_and(|(next, _)| next.starts_with(&"\t".repeat(indent)));
            if repeats && code.ends_with(':') && has_body {
                self.push(&format!("{}{CHECK}", "\t".repeat(indent)), module.origin(*line));
            }
        }
    }
}

fn declared_name(line: &str) -> &str {
    let keywords = ["static func ", "static var ", "const ", "class ", "enum "];
    let rest = keywords.iter().find_map(|keyword| line.strip_prefix(keyword)).unwrap_or_default();
    rest.split([' ', ':', '(']).next().unwrap_or_default()
}
