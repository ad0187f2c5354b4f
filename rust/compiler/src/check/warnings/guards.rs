//! The names that a file tests for. Whoever asks whether something is there knows that it may not be.

use std::cell::LazyCell;

use ahash::AHashSet;
use smol_str::SmolStr;

use super::strings::literal_text;
use crate::builtins::Builtin;
use crate::hir::{Callee, Definition, DefinitionKind, Expr, ExprKind, Global};
use crate::infer::Program;
use crate::names;
use crate::source::FileId;

/// Parts of the names of the methods that test for a file, make one, or take its path as mere text.
const FILE_WORDS: [&str; 9] = ["exists", "save", "open", "copy", "rename", "remove", "take_over", "_with", "replace"];

#[derive(Default)]
pub(super) struct Guards {
    pub members: AHashSet<SmolStr>,
    pub nodes: AHashSet<SmolStr>,
    pub actions: AHashSet<SmolStr>,
    pub files: AHashSet<SmolStr>,
}

impl Guards {
    pub fn of(program: Program, file: FileId) -> Guards {
        let definitions = || program.world.items(file).filter_map(|item| program.types[item].definition.as_ref());
        let stored = LazyCell::new(|| definitions().flat_map(|it| stored_strings(it)).collect::<Vec<_>>());
        let mut guards = Guards::default();
        definitions().for_each(|definition| definition.walk(|expr| guards.note(expr, &|| &stored)));
        let in_gdscript: Vec<_> = guards.members.iter().map(|name| names::member(name)).collect();
        guards.members.extend(in_gdscript);
        guards
    }

    fn note<'s>(&mut self, expr: &Expr, stored: &dyn Fn() -> &'s Vec<&'s str>) {
        let (names, args, is_test) = match &expr.kind {
            ExprKind::Call(Callee::Builtin(Builtin::Member), args) => (&mut self.members, args, false),
            ExprKind::Method(_, method, args) => {
                let Some(names) = self.guarded_by(method, args) else { return };
                (names, args, method.starts_with("has_") || method.ends_with("exists") || method == "get_node_or_null")
            }
            _ => return,
        };
        names.extend(args.iter().filter_map(literal_text).map(SmolStr::new));
        let is_named = |arg: &Expr| matches!(arg.kind, ExprKind::Local(_) | ExprKind::Item(_) | ExprKind::Field(..));
        if is_test && args.iter().any(is_named) && args.iter().all(|arg| literal_text(arg).is_none()) {
            names.extend(stored().iter().map(SmolStr::new));
        }
    }

    /// The kind of name that a method asks about.
    fn guarded_by(&mut self, method: &str, args: &[Expr]) -> Option<&mut AHashSet<SmolStr>> {
        match method {
            "has_method" | "has_signal" | "has_user_signal" | "get" | "has" => Some(&mut self.members),
            "has_node" | "get_node_or_null" | "has_node_and_resource" | "find_child" => Some(&mut self.nodes),
            "has_action" | "add_action" => Some(&mut self.actions),
            "open" if args.get(1).is_some_and(is_read_mode) => None,
            _ => FILE_WORDS.iter().any(|word| method.contains(word)).then_some(&mut self.files),
        }
    }
}

/// The strings that variables and constants start with, any of which a test that takes a variable may be about.
fn stored_strings(definition: &Definition) -> Vec<&str> {
    let mut values: Vec<&Expr> = match &definition.kind {
        DefinitionKind::Constant(value) | DefinitionKind::Variable(value) => vec![value],
        DefinitionKind::Class(class) => class.members.iter().filter_map(|member| member.kind.value()).collect(),
        _ => Vec::new(),
    };
    definition.walk(|expr| {
        if let ExprKind::Let(_, value) = &expr.kind {
            values.push(value);
        }
    });
    let unchecked =
        values.into_iter().map(|value| if let ExprKind::The(_, inner, _) = &value.kind { inner } else { value });
    unchecked.filter_map(literal_text).collect()
}

fn is_read_mode(mode: &Expr) -> bool {
    matches!(&mode.kind, ExprKind::Global(Global::Constant(name, _)) if name == "FileAccess.READ")
}
