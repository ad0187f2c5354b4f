//! Type inference, and the check of declared types.
//!
//! A variable's type is the join of all that is ever assigned to it, and a function's that of all that it returns.
//! Both start at "no value yet" and widen until nothing changes. Fields and the results of methods are known only
//! where they are declared, since other scripts may assign and override them.

mod arrays;
mod expr;
mod mismatch;
mod overrides;
pub mod rules;

use std::collections::VecDeque;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use crate::check::constants_in_order;
use crate::diagnostic::Diagnostic;
use crate::hir::{Class, DefinitionKind, ExprKind, ItemId, LocalKind, Member, MemberKind};
use crate::members::MemberInfo;
use crate::module::ItemKind;
use crate::source::FileId;
use crate::types::Type;
use crate::walk::PerLocal;
use crate::world::World;
use expr::Inference;
pub use expr::global_type;

pub(crate) fn infer(world: &mut World, group: &[FileId]) {
    group.iter().for_each(|&file| overrides::type_engine_overrides(world, file));
    let items = group.iter().flat_map(|&file| world.items(file));
    let mut queue: VecDeque<ItemId> = items.filter(|&item| world[item].typed.is_some()).collect();
    for &item in &queue {
        world[item].ty = initial_type(world, item);
    }
    let mut queued: AHashSet<ItemId> = queue.iter().copied().collect();
    let mut users: AHashMap<ItemId, AHashSet<ItemId>> = AHashMap::default();
    let mut errors: AHashMap<ItemId, Vec<Diagnostic>> = AHashMap::default();
    while let Some(item) = queue.pop_front() {
        queued.remove(&item);
        let Some(outcome) = infer_item(world, item) else { continue };
        for used in outcome.used {
            users.entry(used).or_default().insert(item);
        }
        errors.insert(item, outcome.errors);
        if outcome.has_changed {
            queue.extend(users.get(&item).into_iter().flatten().filter(|&&user| queued.insert(user)));
        }
    }
    for (item, errors) in errors {
        errors.into_iter().for_each(|error| world.report(item.file, error));
    }
}

fn initial_type(world: &World, item: ItemId) -> Type {
    match world[item].definition().map(|definition| &definition.kind) {
        Some(DefinitionKind::Variable(value)) => match &value.kind {
            ExprKind::The(ty, _) if *ty != Type::NIL => ty.stored(),
            _ => Type::Unknown,
        },
        Some(DefinitionKind::Function(function)) => {
            let is_program = world.options.program.as_ref() == Some(&world[item.file].source.path);
            let may_change = world.options.is_redefinable && is_program;
            function.returns.as_ref().map_or(if may_change { Type::Unknown } else { Type::Never }, Type::stored)
        }
        Some(DefinitionKind::Constant(_)) => Type::Never,
        _ => Type::Opaque,
    }
}

struct Outcome {
    /// The items whose inferred types it went by.
    used: AHashSet<ItemId>,
    errors: Vec<Diagnostic>,
    has_changed: bool,
}

fn infer_item(world: &mut World, item: ItemId) -> Option<Outcome> {
    let mut shared = world[item].typed.take()?;
    let definition = Rc::make_mut(&mut shared);
    let mut has_changed = match &mut definition.kind {
        DefinitionKind::Class(class) => infer_constants(world, item, Rc::make_mut(class)),
        _ => false,
    };
    let arrays = arrays::contained_arrays(definition);
    let mut locals = PerLocal(std::mem::take(&mut definition.locals));
    for local in &mut locals.0 {
        let declared = local.declared.as_ref().filter(|_| local.kind != LocalKind::Function);
        local.ty = declared.map_or(Type::Never, Type::stored);
    }
    let mut inference = Inference::new(world, locals, &arrays, item);
    let mut result = Type::Never;
    while inference.begin_pass() {
        match &mut definition.kind {
            DefinitionKind::Function(function) => result = inference.function(Rc::make_mut(function)),
            DefinitionKind::Constant(value) | DefinitionKind::Variable(value) => result = inference.infer(value),
            DefinitionKind::Class(class) => inference.class(Rc::make_mut(class)),
            DefinitionKind::Enum(_) => {}
        }
    }
    let (locals, used, errors) = inference.finish();
    definition.locals = locals.0;
    match (&definition.kind, &world[item].kind) {
        (_, ItemKind::Constant(_)) => has_changed = widen_constant(&mut world[item].ty, &result),
        (DefinitionKind::Function(function), _) if function.returns.is_none() => {
            let joined = rules::join(world, &world[item].ty, &result);
            has_changed = std::mem::replace(&mut world[item].ty, joined.clone()) != joined;
        }
        _ => {}
    }
    world[item].typed = Some(shared);
    Some(Outcome { used, errors, has_changed })
}

/// Types a class's constants, each after those that it needs. Whether any type changed.
fn infer_constants(world: &mut World, item: ItemId, class: &mut Class) -> bool {
    let mut has_changed = false;
    for at in constants_in_order(class).unwrap_or_default() {
        let Some(Member { name, kind: MemberKind::Constant(value), .. }) = class.members.get_mut(at) else { continue };
        let found = Inference::new(world, PerLocal::default(), &[], item).infer(value);
        if let Some((MemberInfo::Constant(ty), _)) =
            world.shape_mut(&class.id).and_then(|shape| shape.members.get_mut(name))
        {
            has_changed |= widen_constant(ty, &found);
        }
    }
    has_changed
}

/// GDScript knows the exact type of every constant, so one that we do not know is opaque.
fn widen_constant(known: &mut Type, found: &Type) -> bool {
    let widened = match found {
        Type::Never => return false,
        _ if (*known == Type::Never || known == found) && found.variant_type().is_some() => found.clone(),
        _ => Type::Opaque,
    };
    std::mem::replace(known, widened.clone()) != widened
}
