//! Fields and elements.

use gdlisp_gdscript as gd;

use super::Lowerer;
use super::code::{Code, CodeForm, Effect};
use super::frame::or_unknown;
use super::naming::singleton_class;
use crate::engine::{self, VariantType};
use crate::hir::{DefinitionKind, Expr, ExprKind, Global, ItemId};
use crate::infer::rules;
use crate::members::{Found, MemberInfo};
use crate::module::ItemKind;
use crate::names;
use crate::types::{ClassRef, EnumRef, Type};

impl Lowerer<'_> {
    pub(super) fn field(&mut self, access: &Expr, holder: &Expr, name: &str) -> Code {
        if let Some(code) = self.static_field(access, holder, name) {
            return code;
        }
        let mut codes = [self.value(holder)];
        if let Some(found) = self.world.foreign_enum_of(access).filter(|_| codes[0].is_constant) {
            return Code::of(codes[0].member(name), Type::Enum(found), &codes);
        }
        self.reveal(holder, &mut codes[0], name);
        let is_key = holder.ty.variant_type().is_none_or(|ty| ty == VariantType::Dictionary)
            && self.program.member(&Type::DICTIONARY, name).is_none();
        if let Some(ty) = (codes[0].is_constant && is_key).then(|| self.folded_type(access)).flatten() {
            return Code::of(codes[0].member(name), ty, &codes);
        }
        self.field_of(access, &codes[0], name).unwrap_or_else(|| {
            let is_absent = matches!(codes[0].ty, Type::Variant(ty) if ty != VariantType::Dictionary && !ty.info().members.contains(name));
            if is_absent {
                self.hide_type(&mut codes, 0);
            } else {
                self.hide_doubtful(&mut codes, 0);
            }
            self.dynamic_field(&codes[0], name)
        })
    }

    /// A member of an enum or a type.
    pub(super) fn static_field(&mut self, access: &Expr, holder: &Expr, name: &str) -> Option<Code> {
        match &holder.kind {
            ExprKind::Item(item) => {
                let DefinitionKind::Enum(members) = &self.world[*item].definition()?.kind else { return None };
                let int = members.iter().find(|member| member.name == name).map(|member| member.value);
                Some(Code {
                    int,
                    ..Code::constant(self.item_code(*item).member(name), Type::Enum(EnumRef::Lisp(*item)))
                })
            }
            ExprKind::Global(Global::Type(ty)) => {
                let Some(found) = access.member.as_deref() else {
                    let is_value = |&item: &ItemId| {
                        matches!(
                            self.world[item].kind,
                            ItemKind::Constant(_) | ItemKind::Variable(_) | ItemKind::Enum(_)
                        )
                    };
                    return self.module_member(holder, name).filter(is_value).map(|item| self.item(item));
                };
                let expr = match ty {
                    Type::Object(class) if self.frame.class.as_ref() == Some(class) && !self.frame.hides(name) => {
                        gd::Expr::name(name)
                    }
                    Type::Object(class) => self.class_code(class).member(name),
                    _ => gd::Expr::name(ty.variant_type()?.name()).member(name),
                };
                let code = Code::atom(expr, or_unknown(&found.ty()));
                match &found.info {
                    MemberInfo::Constant(_) => Some(Code { is_constant: true, is_enum: code.ty == Type::INT, ..code }),
                    MemberInfo::Field { is_static: true, has_accessors: true, .. } if found.is_lisp() => {
                        Some(Code { form: CodeForm::Other, ..code.at_least(Effect::Writes) })
                    }
                    MemberInfo::Field { is_static: true, .. } => {
                        Some(Code { form: CodeForm::Other, ..code.at_least(Effect::Reads) })
                    }
                    MemberInfo::Method(method) if method.is_static && method.native.is_none() => Some(code),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// `None` if GDScript's parser might refuse it.
    pub(super) fn field_of(&mut self, access: &Expr, holder: &Code, name: &str) -> Option<Code> {
        if holder.is_opaque() {
            return None;
        }
        let found = self.member_for(access, &holder.ty);
        let found = match &holder.ty {
            Type::Unknown => None,
            Type::Dictionary(_) | &Type::DICTIONARY => {
                let is_plain = holder.ty == Type::DICTIONARY && found.is_none() && !holder.is_constant;
                return is_plain.then(|| self.dynamic_field(holder, name));
            }
            Type::Object(class) => match found {
                None if holder.is_singleton() => return None,
                None if self.world.native_base(class).is_some_and(|base| base.enumeration(name).is_some()) => {
                    return None;
                }
                None if self.world.has_hidden_members(class)
                    && (!holder.is_self() || self.names.taken.contains(name)) =>
                {
                    return None;
                }
                found => found,
            },
            _ => match found.as_ref()?.info {
                MemberInfo::Constant(_) => return None,
                // To GDScript a method of a constant is a constant.
                MemberInfo::Method(_) if holder.is_constant => return None,
                _ => found,
            },
        };
        Some(match found {
            Some(found) => self.known_field(holder, name, &found),
            None => self.dynamic_field(holder, name),
        })
    }

    fn known_field(&mut self, holder: &Code, name: &str, found: &Found) -> Code {
        let is_virtual = found.signature().and_then(|method| method.native).is_some_and(|method| method.is_virtual);
        let is_hidden = names::is_reserved(name) || engine::float_constant(name).is_some() || self.frame.hides(name);
        let is_bare = holder.is_self() && !is_virtual && !is_hidden && !holds_singleton_class(found);
        let expr = if is_bare { gd::Expr::name(name) } else { holder.member(name) };
        let ty = or_unknown(&found.ty());
        let is_enum = matches!(ty, Type::Enum(_)) || (ty == Type::INT && !found.is_lisp() && found.owner.is_some());
        let code = Code { is_enum, ..Code::of(expr, ty, std::slice::from_ref(holder)) };
        let form = if is_bare { CodeForm::Atom } else { CodeForm::Other };
        match found.info {
            MemberInfo::Constant(_) => Code { form, is_constant: true, is_enum: code.ty == Type::INT, ..code },
            MemberInfo::Field { .. } if found.owner.is_none() => code,
            MemberInfo::Field { has_accessors: true, .. } if found.is_lisp() => {
                Code { is_constant: false, ..code.at_least(Effect::Writes) }
            }
            MemberInfo::Field { .. } if is_bare => {
                let is_native = matches!(found.owner, Some(ClassRef::Engine(_)));
                Code {
                    form: if is_native { CodeForm::Other } else { CodeForm::Member },
                    ..code.at_least(Effect::Reads)
                }
            }
            _ if is_bare => Code { form, ..code },
            _ => Code { is_constant: code.is_constant && self.frame.is_constant, ..code.fallible(self.origin) },
        }
    }

    pub(super) fn dynamic_field(&self, holder: &Code, name: &str) -> Code {
        let effect = if self.properties.contains(name) { Effect::Writes } else { Effect::Reads };
        Code::of(holder.member(name), Type::Unknown, std::slice::from_ref(holder))
            .at_least(effect)
            .fallible(self.origin)
    }

    pub(super) fn index(&mut self, access: &Expr, container: &Expr, key: &Expr) -> Code {
        let mut codes = self.operands([container, key]);
        if let [container, key] = codes.as_slice()
            && container.is_constant
            && key.is_constant
            && container.ty.variant_type().is_some_and(|ty| ty >= VariantType::Dictionary)
            && rules::index(&container.ty, &key.ty).is_some()
            && let Some(ty) = self.folded_type(access)
        {
            return Code::of(container.expr.clone().index(key.expr.clone()), ty, &codes);
        }
        if codes.get(1).is_some_and(Code::is_opaque) && container.ty != Type::DICTIONARY {
            self.hide_doubtful(&mut codes, 1);
        }
        if let [container, key] = codes.as_slice()
            && !can_index(container, key)
        {
            self.hide_doubtful(&mut codes, 0);
        }
        let [container, key] = codes.as_slice() else { return Code::nil() };
        self.index_of(container, key)
    }

    pub(super) fn index_of(&self, container: &Code, key: &Code) -> Code {
        let expr = container.expr.clone().index(key.expr.clone());
        let ty = rules::index(&container.ty, &key.ty).unwrap_or_default();
        let effect =
            if container.ty.variant_type() == Some(VariantType::Object) { Effect::Writes } else { Effect::Reads };
        Code::of(expr, ty, &[container.clone(), key.clone()]).at_least(effect).fallible(self.origin)
    }
}

/// The engine's check of an assignment to a bare name fails for such a class. That of `self.name` works.
fn holds_singleton_class(found: &Found) -> bool {
    let is_field = matches!(found.info, MemberInfo::Field { has_accessors: false, is_static: false, .. });
    is_field && found.is_lisp() && singleton_class(&found.ty()).is_some()
}

/// Whether GDScript's parser is sure to accept `container[key]`.
pub(super) fn can_index(container: &Code, key: &Code) -> bool {
    let is_folded = container.is_constant && key.is_constant;
    !container.is_opaque() && !is_folded && rules::index(&container.ty, &key.ty).is_some()
}
