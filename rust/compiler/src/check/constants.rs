//! Constants that need themselves, or whose value is an error.

use std::hash::Hash;

use ahash::{AHashMap, AHashSet};

use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::eval::Trial;
use crate::hir::{Callee, Class, DefinitionKind, Expr, ExprKind, Global, ItemId, Member, MemberKind};
use crate::limits;
use crate::module::ItemKind;
use crate::resolve::MacroHost;
use crate::source::{FileId, Span};
use crate::types::{ClassRef, Type};
use crate::world::World;

/// The positions of a class's constants among its members, each after those that it needs.
pub(crate) fn constants_in_order(class: &Class) -> Result<Vec<usize>, Diagnostic> {
    let positions: AHashMap<_, _> = class.members.iter().enumerate().map(|(at, member)| (&member.name, at)).collect();
    let needs = |at: usize| {
        let mut needed = Vec::new();
        constant_at(class, at).into_iter().for_each(|value| {
            value.walk(&mut |expr| {
                if let ExprKind::Field(holder, name) = &expr.kind
                    && matches!(&holder.kind, ExprKind::Global(Global::Type(Type::Object(id))) if *id == class.id)
                {
                    needed.extend(positions.get(name).filter(|&&at| constant_at(class, at).is_some()));
                }
            });
        });
        needed
    };
    let mut order = Order::default();
    for (at, member) in class.members.iter().enumerate().filter(|&(at, _)| constant_at(class, at).is_some()) {
        order.visit(at, &needs).map_err(|knot| {
            let culprit = |at| class.members.get(at).map_or("", |member: &Member| &member.symbol.name);
            knot.at(member.name_span, culprit)
        })?;
    }
    Ok(order.finished)
}

/// The errors among the constants and enums of these modules that need each other, each with its file.
pub(super) fn knots(world: &World, items: &[ItemId]) -> Vec<(FileId, Diagnostic)> {
    let needs = |item: ItemId| {
        let mut needed = Vec::new();
        world[item].definition().into_iter().for_each(|definition| {
            definition.walk(|expr| {
                if let ExprKind::Item(item) = expr.kind {
                    needed.push(item);
                }
            });
        });
        needed
    };
    let mut order = Order::default();
    let constants = items.iter().filter(|&&item| matches!(world[item].kind, ItemKind::Constant(_)));
    let knot = |&item: &ItemId| {
        let knot = order.visit(item, &needs).err()?;
        Some((item.file, knot.at(world[item].name_span, |culprit| &world[culprit].symbol.name)))
    };
    constants.filter_map(knot).collect()
}

/// Godot works constants out while it parses. It refuses the whole script if one fails, and does not return if one is
/// huge. So they are tried here first.
pub(super) fn try_values(world: &mut World, file: FileId) {
    for item in world.items(file) {
        let Some(definition) = world[item].definition().cloned() else { continue };
        let values = match &definition.kind {
            DefinitionKind::Constant(value) => vec![value],
            DefinitionKind::Class(class) => (0..class.members.len()).filter_map(|at| constant_at(class, at)).collect(),
            _ => continue,
        };
        for value in values.into_iter().filter(|value| value.runs(&may_fail) && !value.runs(&needs_engine)) {
            let interpreter = world[file].interpreter.clone();
            match interpreter.try_out(&mut MacroHost { world, file, order: u32::MAX }, value) {
                // A fault in a constant that this one needs is that one's to report.
                Trial::Fails(fault) if fault.span.file == file && value.span.contains(fault.span.start) => {
                    world.report(file, Diagnostic { hint: "so the constant has no value".to_owned(), ..fault });
                }
                Trial::IsTooBig => {
                    let hint = "make the value when the game runs, with `defvar` or `deflazy`";
                    return world.report(file, Diagnostic::error(value.span, "this constant is too large", hint));
                }
                _ => {}
            }
        }
    }
}

fn may_fail(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Call(callee, _) => !matches!(callee, Callee::Builtin(Builtin::Array | Builtin::Dict)),
        kind => matches!(kind, ExprKind::Field(..) | ExprKind::Index(..) | ExprKind::The(..)),
    }
}

/// The interpreter does not know all the members of a resource, or of a class that is not Lisp's.
fn needs_engine(expr: &Expr) -> bool {
    let (ExprKind::Field(holder, _) | ExprKind::Index(holder, _)) = &expr.kind else { return false };
    match &holder.kind {
        ExprKind::Global(Global::Type(Type::Object(class))) => !matches!(class, ClassRef::Lisp(_)),
        other => matches!(other, ExprKind::Global(Global::Resource(_))),
    }
}

fn constant_at(class: &Class, at: usize) -> Option<&Expr> {
    match &class.members.get(at)?.kind {
        MemberKind::Constant(value) => Some(value),
        _ => None,
    }
}

/// A depth-first search, as Godot makes one to resolve constants.
struct Order<K> {
    path: Vec<K>,
    seen: AHashSet<K>,
    finished: Vec<K>,
}

enum Knot<K> {
    Circle(K),
    TooDeep,
}

impl<K> Default for Order<K> {
    fn default() -> Self {
        Order { path: Vec::new(), seen: AHashSet::new(), finished: Vec::new() }
    }
}

impl<K: Copy + Eq + Hash> Order<K> {
    fn visit(&mut self, key: K, needs: &impl Fn(K) -> Vec<K>) -> Result<(), Knot<K>> {
        if !self.seen.insert(key) {
            return if self.path.contains(&key) { Err(Knot::Circle(key)) } else { Ok(()) };
        }
        if self.path.len() >= limits::CHAIN {
            return Err(Knot::TooDeep);
        }
        self.path.push(key);
        let result = needs(key).into_iter().try_for_each(|needed| self.visit(needed, needs));
        self.finished.extend(self.path.pop());
        result
    }
}

impl<K> Knot<K> {
    fn at<'a>(self, span: Span, name: impl Fn(K) -> &'a str) -> Diagnostic {
        match self {
            Knot::Circle(key) => {
                let message = format!("the constant `{}` is defined by itself", name(key));
                Diagnostic::error(span, message, "give one of the constants a value of its own")
            }
            Knot::TooDeep => {
                let message = format!("this needs a chain of more than {} later constants", limits::CHAIN);
                Diagnostic::error(span, message, "define each constant before those that use it")
            }
        }
    }
}
