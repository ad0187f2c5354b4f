//! The types that a method takes from the one that it overrides.
//!
//! From Godot 4.7 on an untyped override has its parent's result type anyway. Spelled out, it means the same in every
//! version.

use std::rc::Rc;

use ahash::AHashSet;
use smol_str::{SmolStr, format_smolstr};

use crate::engine::{self, ApiType, Version};
use crate::hir::{Function, ItemId, MemberKind};
use crate::members::{MemberInfo, Signature, WrittenTypes};
use crate::types::{ClassRef, EnumRef, Type};
use crate::world::World;

struct Method {
    class: ClassRef,
    parent: ClassRef,
    name: SmolStr,
    function: Rc<Function>,
    /// The engine calls it, but so does its module, perhaps with values that the engine's types would convert.
    is_called: bool,
    is_untyped: bool,
}

/// Completes the signatures in the shapes of these items' classes. `called` gives the engine's callbacks that an
/// item's module calls.
pub(super) fn inherit_signatures<'c>(
    world: &mut World,
    items: &[ItemId],
    called: impl Fn(ItemId) -> Option<&'c AHashSet<SmolStr>>,
) {
    let mut classes = Vec::new();
    for &item in items {
        world.each_class(item, |class| {
            let methods = class.members.iter().filter_map(|member| match &member.kind {
                MemberKind::Method(function) if !matches!(&*member.name, "_init" | "_static_init") => Some(Method {
                    class: class.id.clone(),
                    parent: class.parent.clone(),
                    name: member.name.clone(),
                    function: function.clone(),
                    is_called: called(item).is_some_and(|called| called.contains(&member.name)),
                    is_untyped: member.is_untyped,
                }),
                _ => None,
            });
            classes.push((world.ancestors(&class.id).count(), methods.collect::<Vec<_>>()));
        });
    }
    // A parent's signature must be complete before its child's.
    classes.sort_by_key(|(ancestors, _)| *ancestors);
    for method in classes.into_iter().flat_map(|(_, methods)| methods) {
        let Some(signature) = inherited(world, &method) else { continue };
        if let Some((info, _)) = world.shape_mut(&method.class).and_then(|shape| shape.members.get_mut(&method.name)) {
            *info = MemberInfo::Method(Rc::new(signature));
        }
    }
}

/// `None` if the method overrides nothing.
fn inherited(world: &World, method: &Method) -> Option<Signature> {
    let found = world.declared_class_member(&method.parent, &method.name)?;
    let parent = found.signature()?;
    let parent = parent.native.map_or_else(|| (**parent).clone(), of_engine);
    let mut own = Signature::of(&method.function);
    let native = world.native_base(&method.parent).and_then(|base| base.method(&method.name));
    match native.filter(|native| !native.is_virtual) {
        // It only has the name of a method of the engine's, which never calls it. But GDScript takes it for an override.
        Some(native) if Version::selected() >= Version::V4_7 => take_result(&mut own, &of_engine(native)),
        Some(_) => return None,
        None => {
            let may_add_types = !(method.is_untyped || (method.is_called && native.is_some()));
            take_params(world, &mut own, &parent, &method.function, may_add_types);
            let is_declared = own.returns.as_ref().is_some_and(|ty| *ty != Type::Unknown);
            if !is_declared || parent.returns.is_none() {
                take_result(&mut own, &parent);
            }
        }
    }
    Some(own)
}

fn take_params(world: &World, own: &mut Signature, parent: &Signature, function: &Function, may_add_types: bool) {
    let slots = own.params.iter_mut().zip(&mut own.written.params).zip(&function.params);
    for (index, (((ty, written), param), wanted)) in slots.zip(&parent.params).enumerate() {
        let unsaid = parent.written.param(index);
        let is_nil_allowed = !function.may_be_left_nil(index) || matches!(wanted, Type::Object(_));
        let may_add = may_add_types && is_nil_allowed && param.declared.is_none();
        if wanted.variant_type().is_some() {
            if may_add {
                (*ty, own.inherits_params) = (wanted.clone(), true);
            }
        } else if param.declared.is_none() {
            *written = unsaid.filter(|text| may_add || **text == WrittenTypes::VARIANT).cloned();
        } else if *wanted == Type::Opaque || unsaid.is_some() {
            // GDScript lets no override narrow a type, so the body checks one that may be narrower.
            let is_same = unsaid.is_some_and(|text| text.rsplit('.').next() == Some(&world.type_name(ty)));
            *written = (!is_same).then_some(WrittenTypes::VARIANT);
        }
    }
}

fn take_result(own: &mut Signature, parent: &Signature) {
    let has_type =
        parent.written.result.is_some() || parent.returns.as_ref().is_none_or(|ty| ty.variant_type().is_some());
    if has_type {
        own.returns = parent.returns.clone();
        own.inherits_result = parent.returns.is_some();
    }
    // Over a method with no type, GDScript may refuse `Variant` as wider than what it has inferred.
    own.written.result = parent.written.result.clone().filter(|_| parent.returns.is_some());
}

/// The engine's method with its enums, and with all its types written.
fn of_engine(method: &'static engine::Method) -> Signature {
    let ty = |ty: ApiType| match ty {
        ApiType::Enum(name) => Type::Enum(EnumRef::engine(name)),
        other => Type::from_api(other),
    };
    let unsaid = |api: ApiType| spelling(api).filter(|_| ty(api).variant_type().is_none());
    Signature {
        params: method.params.iter().map(|param| ty(param.ty)).collect(),
        returns: (method.returns != ApiType::Void).then(|| ty(method.returns)),
        written: WrittenTypes {
            params: method.params.iter().map(|param| unsaid(param.ty)).collect(),
            result: unsaid(method.returns),
        },
        ..Signature::of_engine(method)
    }
}

/// `None` for a pointer, or a class that scripts cannot name.
fn spelling(ty: ApiType) -> Option<SmolStr> {
    Some(match ty {
        ApiType::Void => return None,
        ApiType::Variant => WrittenTypes::VARIANT,
        ApiType::Builtin(ty) => ty.name().into(),
        ApiType::Object(name) => engine::class(name)?.name.into(),
        ApiType::Enum(name) => name.into(),
        ApiType::TypedArray(element) => format_smolstr!("Array[{}]", spelling(*element)?),
        ApiType::TypedDictionary(key, value) => {
            format_smolstr!("Dictionary[{}, {}]", spelling(*key)?, spelling(*value)?)
        }
    })
}
