//! The members of every kind of class and type, behind one look-up.
//!
//! These are members as they are declared. `infer::Program` adds what later passes learn of them.

use std::rc::Rc;

use super::World;
use super::foreign::foreign_member;
use crate::engine::{self, ApiType};
use crate::hir::{Class, Field, ItemId, Member, MemberKind};
use crate::members::{Found, MemberInfo, Shape, Signature};
use crate::types::{ClassRef, RuntimeClass, Type};

impl World {
    /// A member of a value of this type, by its name in GDScript.
    pub fn declared_member(&self, ty: &Type, name: &str) -> Option<Found> {
        match ty {
            Type::Object(class) => self.declared_class_member(class, name),
            _ => Some(Found { info: api_member(&ty.variant_type()?.info().members, name)?, owner: None }),
        }
    }

    pub fn declared_class_member(&self, class: &ClassRef, name: &str) -> Option<Found> {
        let (mut info, owner) = self.nearest_member(class, name)?;
        if let MemberInfo::Method(signature) = &mut info
            && self.shape(&owner).is_some()
            && self.drops_value(&owner, name)
        {
            Rc::make_mut(signature).returns = None;
        }
        Some(Found { info, owner: Some(owner) })
    }

    /// Whether a method of this name returns nothing, whatever its body gives: the engine's own does not either.
    pub fn drops_value(&self, class: &ClassRef, name: &str) -> bool {
        name == "_init"
            || self.native_base(class).and_then(|base| base.method(name)).is_some_and(|m| m.returns == ApiType::Void)
    }

    /// A member, and the ancestor that declares it.
    fn nearest_member(&self, class: &ClassRef, name: &str) -> Option<(MemberInfo, ClassRef)> {
        for owner in self.ancestors(class) {
            let info = match &owner {
                // The engine's classes lead to their parents without a look-up.
                ClassRef::Engine(class) => {
                    let mut line = engine::class(class)?.ancestors();
                    return line.find_map(|it| Some((api_member(it.own_members(), name)?, ClassRef::Engine(it.name))));
                }
                ClassRef::Runtime(class) => runtime_member(*class, name),
                ClassRef::Lisp(_) | ClassRef::Anonymous(..) => {
                    self.shape(&owner).and_then(|shape| Some(shape.members.get(name)?.0.clone()))
                }
                ClassRef::Foreign(class) => {
                    self.foreign_class(class, |it| it.member(name).map(foreign_member)).flatten()
                }
            };
            if let Some(info) = info {
                return Some((info, owner));
            }
        }
        None
    }

    pub fn shape(&self, class: &ClassRef) -> Option<&Rc<Shape>> {
        match class {
            ClassRef::Lisp(item) => self[*item].shape.as_ref(),
            ClassRef::Anonymous(file, number) => self[*file].anonymous.get(*number as usize),
            _ => None,
        }
    }

    pub(crate) fn shape_mut(&mut self, class: &ClassRef) -> Option<&mut Shape> {
        let shape = match class {
            ClassRef::Lisp(item) => self[*item].shape.as_mut(),
            ClassRef::Anonymous(file, number) => self[*file].anonymous.get_mut(*number as usize),
            _ => None,
        };
        shape.map(Rc::make_mut)
    }

    /// Whether GDScript may know members of the class that we do not.
    pub fn has_hidden_members(&self, class: &ClassRef) -> bool {
        self.ancestors(class).any(|ancestor| match ancestor {
            ClassRef::Foreign(class) => class.path.is_none(),
            ClassRef::Runtime(_) => true,
            // Its script holds the module's own names too.
            ClassRef::Lisp(item) => self[item.file].main_class == Some(item) && self[item.file].items.len() > 1,
            _ => false,
        })
    }

    /// Visits the class that an item is, and the anonymous ones in it.
    pub(crate) fn each_class(&self, item: ItemId, visit: impl FnMut(&Class)) {
        if let Some(definition) = self[item].definition() {
            definition.each_class(&self[item].contents, visit);
        }
    }

    /// A bare `defvar` of a property that the engine's class has already, such as a node's `name`, is that property.
    pub(crate) fn reuses_property(&self, class: &Class, member: &Member) -> bool {
        matches!(
            member.kind,
            MemberKind::Field(Field { init: None, declared: None, get: None, set: None, is_static: false, .. })
        ) && member.annotations.is_empty()
            && self.native_base(&class.parent).is_some_and(|base| base.property(&member.name).is_some())
    }
}

fn api_member(members: &'static engine::Members, name: &str) -> Option<MemberInfo> {
    let members = members.contains(name).then_some(members)?;
    let field = |property: &engine::Property| MemberInfo::Field {
        ty: Type::from_api(property.ty),
        is_writable: !property.is_read_only,
        is_static: false,
        has_accessors: false,
    };
    (members.property(name).map(field))
        .or_else(|| members.method(name).map(|method| MemberInfo::Method(Rc::new(Signature::of_engine(method)))))
        .or_else(|| members.signal(name).map(|_| MemberInfo::Signal))
        .or_else(|| members.constant(name).map(|constant| MemberInfo::Constant(Type::from_api(constant.ty))))
}

fn runtime_member(class: RuntimeClass, name: &str) -> Option<MemberInfo> {
    let is_known = match class {
        RuntimeClass::Cons => is_cons_field(name),
        RuntimeClass::Cell => name == "contents",
        _ => false,
    };
    is_known.then_some(MemberInfo::Field {
        ty: Type::Unknown,
        is_writable: true,
        is_static: false,
        has_accessors: false,
    })
}

/// `car`, `cdr`, and the getters that go up to three deep.
pub(crate) fn is_cons_field(name: &str) -> bool {
    let path = name.strip_prefix('c').and_then(|rest| rest.strip_suffix('r'));
    path.is_some_and(|path| (1..=3).contains(&path.len()) && path.bytes().all(|step| matches!(step, b'a' | b'd')))
}
