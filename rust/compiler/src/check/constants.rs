//! Constants that need themselves, or whose value is an error.

use ahash::AHashSet;

use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::hir::{Callee, Class, DefinitionKind, Expr, ExprKind, Global, ItemId, Member, MemberKind};
use crate::resolve::MacroHost;
use crate::source::FileId;
use crate::types::Type;
use crate::world::World;

/// Godot works constants out while it parses, and refuses the whole script if one fails. So they are tried here first.
pub(super) fn try_values(world: &mut World, file: FileId) {
    for item in world.items(file) {
        let Some(definition) = world[item].definition().cloned() else { continue };
        let values = match &definition.kind {
            DefinitionKind::Constant(value) => vec![value],
            DefinitionKind::Class(class) => class_constants(class).map(|(_, value)| value).collect(),
            _ => continue,
        };
        for value in values.into_iter().filter(|value| value.runs(&may_fail) && !value.runs(&needs_engine)) {
            let interpreter = world[file].interpreter.clone();
            let fault = interpreter.fault_in(&mut MacroHost { world, file, order: u32::MAX }, value);
            // A fault in a constant that this one needs is that one's to report.
            if let Some(fault) = fault.filter(|fault| fault.span.file == file && value.span.contains(fault.span.start))
            {
                world.report(file, Diagnostic { hint: "so the constant has no value".to_owned(), ..fault });
            }
        }
    }
}

fn may_fail(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Call(callee, _) => !matches!(callee, Callee::Builtin(Builtin::Array)),
        kind => matches!(kind, ExprKind::Field(..) | ExprKind::Index(..) | ExprKind::The(..)),
    }
}

/// The interpreter does not know all the members of a script or a resource.
fn needs_engine(expr: &Expr) -> bool {
    let (ExprKind::Field(holder, _) | ExprKind::Index(holder, _)) = &expr.kind else { return false };
    matches!(holder.kind, ExprKind::Global(Global::Type(Type::Object(_)) | Global::Resource(_)))
}

fn class_constants(class: &Class) -> impl Iterator<Item = (&Member, &Expr)> {
    class.members.iter().filter_map(|member| match &member.kind {
        MemberKind::Constant(value) => Some((member, value)),
        _ => None,
    })
}

fn circle_error(name: &str, span: crate::source::Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("the constant `{name}` is defined by itself"),
        "give one of the constants a value of its own",
    )
}

pub(super) fn constant_circle(
    world: &World,
    item: ItemId,
    path: &mut Vec<ItemId>,
    finished: &mut AHashSet<ItemId>,
) -> Option<Diagnostic> {
    if path.contains(&item) {
        let first = &world[*path.first()?];
        return Some(circle_error(&world[item].symbol.name, first.name_span));
    }
    let definition = world[item].definition().filter(|_| finished.insert(item))?;
    path.push(item);
    let mut error = None;
    definition.walk(|expr| {
        if let (ExprKind::Item(needed), None) = (&expr.kind, &error) {
            error = constant_circle(world, *needed, path, finished);
        }
    });
    path.pop();
    error
}

pub(super) fn class_constant_circle(class: &Class) -> Option<Diagnostic> {
    let mut waiting: Vec<_> = class_constants(class).collect();
    loop {
        let names: AHashSet<_> = waiting.iter().map(|(member, _)| &member.name).collect();
        let is_own =
            |holder: &ExprKind| matches!(holder, ExprKind::Global(Global::Type(Type::Object(id))) if *id == class.id);
        let count = waiting.len();
        waiting.retain(|(_, value)| {
            value.runs(&|expr| matches!(&expr.kind, ExprKind::Field(holder, name) if is_own(&holder.kind) && names.contains(name)))
        });
        if waiting.len() == count {
            return waiting.first().map(|(member, _)| circle_error(&member.symbol.name, member.name_span));
        }
    }
}
