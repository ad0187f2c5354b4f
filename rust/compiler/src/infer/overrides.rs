//! The parameters of a method that the engine calls, such as `_process`, have the types that the engine passes.

use std::rc::Rc;

use ahash::AHashSet;

use crate::hir::{DefinitionKind, ExprKind, MemberKind};
use crate::members::MemberInfo;
use crate::source::FileId;
use crate::types::Type;
use crate::world::World;

pub(super) fn type_engine_overrides(world: &mut World, file: FileId) {
    let classes: Vec<_> = world.items(file).filter(|&item| world[item].shape.is_some()).collect();
    // A method that the module calls itself may get other values, which a type would convert or refuse.
    let mut called = AHashSet::new();
    for definition in world[file].items.iter().filter(|_| !classes.is_empty()).filter_map(|item| item.definition()) {
        definition.walk(|expr| match &expr.kind {
            ExprKind::Method(_, name, _) | ExprKind::Field(_, name) if name.starts_with('_') => {
                _ = called.insert(name.clone())
            }
            _ => {}
        });
    }
    for item in classes {
        let Some(mut shared) = world[item].typed.take() else { continue };
        let definition = Rc::make_mut(&mut shared);
        if let DefinitionKind::Class(class) = &mut definition.kind {
            let class = Rc::make_mut(class);
            for member in class.members.iter_mut().filter(|member| !called.contains(&member.name)) {
                let native = world.native_base(&class.parent).and_then(|base| base.method(&member.name));
                let (MemberKind::Method(function), Some(native)) = (&mut member.kind, native.filter(|m| m.is_virtual))
                else {
                    continue;
                };
                let function = Rc::make_mut(function);
                let mut assigned = AHashSet::new();
                function.body.walk(&mut |expr| {
                    if let ExprKind::Set(place, _) = &expr.kind
                        && let ExprKind::Local(local) = place.kind
                    {
                        assigned.insert(local);
                    }
                });
                let known = world.shape_mut(&class.id).and_then(|shape| shape.members.get_mut(&member.name));
                let Some((MemberInfo::Method(signature), _)) = known else { continue };
                let types = Rc::make_mut(signature).params.iter_mut();
                for ((param, passed), ty) in function.params.iter_mut().zip(native.params).zip(types) {
                    let passed = Type::from_api(passed.ty);
                    let is_free = param.declared.is_none() && !assigned.contains(&param.local);
                    if let Some(local) = definition.locals.get_mut(param.local.0 as usize)
                        && is_free
                        && matches!(passed, Type::FLOAT | Type::Object(_))
                    {
                        (param.declared, local.declared, *ty) = (Some(passed.clone()), Some(passed.clone()), passed);
                    }
                }
            }
        }
        world[item].typed = Some(shared);
    }
}
