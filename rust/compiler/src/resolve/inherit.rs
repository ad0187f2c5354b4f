//! What a class takes from its ancestors. This comes last, when all of them are resolved.

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use smol_str::SmolStr;

use crate::diagnostic::{Diagnostic, InheritanceError};
use crate::hir::{Class, Definition, DefinitionKind, ExprKind, Function, ItemId, Local, MemberKind};
use crate::limits;
use crate::module::ItemState;
use crate::source::FileId;
use crate::types::{ClassRef, Type};
use crate::world::World;

pub(super) fn link_classes(world: &mut World, group: &[FileId]) {
    let items: Vec<ItemId> = group.iter().flat_map(|&file| world.items(file)).collect();
    items.iter().for_each(|&item| end_ancestry(world, item));
    items.iter().for_each(|&item| drop_reused_properties(world, item));
    let has_classes = |&&file: &&FileId| {
        !world[file].anonymous.is_empty() || world[file].items.iter().any(|item| item.shape.is_some())
    };
    let called: AHashMap<_, _> =
        group.iter().filter(has_classes).map(|&file| (file, called_overrides(world, file))).collect();
    called.iter().for_each(|(&file, called)| type_engine_overrides(world, file, called));
    super::overrides::inherit_signatures(world, &items, |item| called.get(&item.file));
}

/// A class whose line does not end in time loses its parent, so that later passes can follow every line.
fn end_ancestry(world: &mut World, item: ItemId) {
    let (class, name) = (ClassRef::Lisp(item), &world[item].symbol.name);
    if world[item].shape.is_none() {
        return;
    }
    let mut seen = AHashSet::new();
    let line: Vec<ClassRef> =
        world.ancestors(&class).skip(1).take_while(|ancestor| seen.insert(ancestor.clone())).collect();
    let error = if line.contains(&class) {
        InheritanceError::OwnAncestor { name: name.to_string() }
    } else if line.len() > limits::CHAIN {
        InheritanceError::TooManyAncestors { name: name.to_string(), limit: limits::CHAIN }
    } else {
        return;
    };
    world.report(item.file, Diagnostic::new(world[item].name_span, error));
    world.shape_mut(&class).map(|shape| shape.parent.take());
}

fn drop_reused_properties(world: &mut World, item: ItemId) {
    let mut reused = Vec::new();
    world.each_class(item, |class| {
        let members = class.members.iter().filter(|member| world.reuses_property(class, member));
        reused.extend(members.map(|member| (class.id.clone(), member.name.clone())));
    });
    for (class, name) in reused {
        world.shape_mut(&class).map(|shape| shape.members.remove(&name));
    }
}

/// In a method that the engine calls, such as `_process`, a float or an object is as good as declared.
fn type_engine_overrides(world: &mut World, file: FileId, called: &AHashSet<SmolStr>) {
    let classes: Vec<_> = world.items(file).filter(|&item| world[item].shape.is_some()).collect();
    for item in classes {
        let ItemState::Resolved { mut definition, is_broken } =
            std::mem::replace(&mut world[item].state, ItemState::Resolving)
        else {
            continue;
        };
        if let Definition { kind: DefinitionKind::Class(class), locals } = Rc::make_mut(&mut definition) {
            type_methods(world, Rc::make_mut(class), locals, called);
        }
        world[item].state = ItemState::Resolved { definition, is_broken };
    }
}

/// A method that the module calls itself may get other values, which a type would convert or refuse.
fn called_overrides(world: &World, file: FileId) -> AHashSet<SmolStr> {
    world[file].items.iter().flat_map(|item| &item.contents.private_members).cloned().collect()
}

fn type_methods(world: &World, class: &mut Class, locals: &mut [Local], called: &AHashSet<SmolStr>) {
    let Some(base) = world.native_base(&class.parent) else { return };
    for member in class.members.iter_mut().filter(|member| !member.is_untyped && !called.contains(&member.name)) {
        let native = base.method(&member.name).filter(|method| method.is_virtual);
        let (MemberKind::Method(function), Some(native)) = (&mut member.kind, native) else { continue };
        let passed = native.params.iter().map(|param| Type::from_api(param.ty));
        type_params(Rc::make_mut(function), passed, locals);
    }
}

fn type_params(function: &mut Function, passed: impl Iterator<Item = Type>, locals: &mut [Local]) {
    let mut assigned = AHashSet::new();
    function.body.walk(&mut |expr| {
        if let ExprKind::Set(place, _) = &expr.kind
            && let ExprKind::Local(local) = place.kind
        {
            assigned.insert(local);
        }
    });
    for (param, passed) in function.params.iter_mut().zip(passed) {
        let is_free = param.declared.is_none() && !assigned.contains(&param.local);
        if let Some(local) = locals.get_mut(param.local.0 as usize)
            && is_free
            && matches!(passed, Type::FLOAT | Type::Object(_))
        {
            (param.declared, local.declared) = (Some(passed.clone()), Some(passed));
        }
    }
}
