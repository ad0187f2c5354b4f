//! The declarations that running some code may come to, in any module.
//!
//! The answer errs on the side of more: a member's name stands for that member of every class in sight.

use ahash::{AHashMap, AHashSet};
use smol_str::SmolStr;

use super::World;
use crate::hir::{Callee, Class, DefinitionKind, Expr, ExprKind, Global, ItemId, Literal, MemberKind};
use crate::source::FileId;
use crate::types::{ClassRef, Type};

/// A search that goes on from one piece of code to the next, and looks at nothing twice.
pub(crate) struct Uses<'w> {
    world: &'w World,
    /// The methods and accessors that nothing has named yet.
    members: AHashMap<SmolStr, Vec<&'w Expr>>,
    seen: AHashSet<ItemId>,
}

impl<'w> Uses<'w> {
    /// For code in `file`, or in a module that it needs.
    pub fn new(world: &'w World, file: FileId) -> Uses<'w> {
        let mut members: AHashMap<SmolStr, Vec<&Expr>> = AHashMap::default();
        let items = world.with_needed(file).into_iter().flat_map(|file| world.items(file));
        for member in items.filter_map(|item| class_of(world, item)).flat_map(|class| &class.members) {
            members.entry(member.name.clone()).or_default().extend(member.kind.functions().map(|it| &it.body));
        }
        Uses { world, members, seen: AHashSet::new() }
    }

    /// The items that `code` may use, less those that an earlier call gave.
    pub fn more_from(&mut self, code: &'w Expr) -> Vec<ItemId> {
        let (mut waiting, mut found) = (vec![code], Vec::new());
        while let Some(body) = waiting.pop() {
            body.walk(&mut |expr| {
                waiting.extend(member_name(expr).and_then(|name| self.members.remove(name)).into_iter().flatten());
                for item in named_items(self.world, expr) {
                    if self.seen.insert(item) {
                        found.push(item);
                        waiting.extend(bodies(self.world, item));
                    }
                }
            });
        }
        found
    }
}

/// A string may be the name of a method to call.
fn member_name(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Method(_, name, _) | ExprKind::Field(_, name) => Some(name),
        ExprKind::Call(Callee::Super(_, name), _) => Some(name),
        ExprKind::Literal(Literal::Str(name)) => Some(name),
        _ => None,
    }
}

fn named_items(world: &World, expr: &Expr) -> Vec<ItemId> {
    let line = |class| {
        let lisp = |ancestor| if let ClassRef::Lisp(item) = ancestor { Some(item) } else { None };
        world.ancestors(class).filter_map(lisp).collect()
    };
    match &expr.kind {
        ExprKind::Item(item) | ExprKind::Call(Callee::Item(item), _) | ExprKind::FunctionValue(Callee::Item(item)) => {
            vec![*item]
        }
        ExprKind::Global(Global::Type(Type::Object(class))) => line(class),
        ExprKind::New(class, _) => line(&class.parent),
        // A script has its module's declarations as members.
        ExprKind::Method(holder, name, _) | ExprKind::Field(holder, name) => {
            let script = match &holder.kind {
                ExprKind::Global(Global::Type(Type::Object(ClassRef::Lisp(class)))) => Some(class.file),
                ExprKind::Global(Global::Resource(path)) => world.file_at(path),
                _ => None,
            };
            Vec::from_iter(script.and_then(|file| world.script_member(file, name)))
        }
        _ => Vec::new(),
    }
}

/// What may run because the item is named. A variable's value may hold functions. An instance of a class gets its
/// fields, and the engine calls its methods that start with `_`.
fn bodies(world: &World, item: ItemId) -> Vec<&Expr> {
    let mut bodies = Vec::new();
    match world[item].definition().map(|definition| &definition.kind) {
        Some(DefinitionKind::Class(class)) => class.members.iter().for_each(|member| match &member.kind {
            MemberKind::Field(field) => bodies.extend(&field.init),
            MemberKind::Method(method) if member.name.starts_with('_') => bodies.push(&method.body),
            _ => {}
        }),
        other => other.into_iter().for_each(|kind| kind.each_body(|body| bodies.push(body))),
    }
    bodies
}

fn class_of(world: &World, item: ItemId) -> Option<&Class> {
    match &world[item].definition()?.kind {
        DefinitionKind::Class(class) => Some(class),
        _ => None,
    }
}
