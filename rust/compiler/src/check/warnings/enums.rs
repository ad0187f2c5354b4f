//! Members of enums: those that a GDScript's enum lacks, and those given where another enum belongs.

use super::Linter;
use crate::diagnostic::{MemberMistake, ValueMistake};
use crate::engine::{self, ApiType, VariantType};
use crate::foreign::{ForeignClass, ForeignKind};
use crate::hir::{DefinitionKind, EnumMember, Expr, ExprKind, Global};
use crate::module::ItemKind;
use crate::types::{ClassRef, EnumRef, Type};

impl Linter<'_, '_> {
    /// Lisp's enums and the engine's are checked as their names are resolved.
    pub(super) fn foreign_enum_member(&self, access: &Expr, holder: &Expr, name: &str) {
        let (ExprKind::Field(_, enumeration), Some(found)) = (&holder.kind, &holder.member) else { return };
        let Some(ClassRef::Foreign(owner)) = &found.owner else { return };
        let members = |class: &ForeignClass| match &class.member(enumeration)?.kind {
            ForeignKind::Enum(members) => Some(members.clone()),
            _ => None,
        };
        if let Some(members) = self.world.foreign_class(owner, members).flatten()
            && !members.iter().any(|member| member == name)
            && !VariantType::Dictionary.info().members.contains(name)
        {
            let (span, written) = self.written(access.span, holder.span, name);
            let (owner, near) = (enumeration.to_string(), self.suggest(name, members));
            self.warn(span, MemberMistake::NoMember { owner, noun: "member", name: written, near });
        }
    }

    /// The member of a Lisp enum that an expression names.
    pub(super) fn enum_member(&self, value: &Expr) -> Option<(&[EnumMember], &EnumMember)> {
        let ExprKind::Field(holder, name) = &value.kind else { return None };
        let ExprKind::Item(item) = holder.kind else { return None };
        let DefinitionKind::Enum(members) = &self.world[item].definition()?.kind else { return None };
        Some((members, members.iter().find(|member| member.name == *name)?))
    }

    pub(super) fn engine_enum(&self, value: &Expr, wanted: ApiType) {
        let ApiType::Enum(name) = wanted else { return };
        let found = match name.split_once('.') {
            Some((class, name)) => engine::class(class).and_then(|class| class.enumeration(name)),
            None => engine::global_enum(name),
        };
        // A bit field takes the members of other enums too, as a `Key` takes those of `KeyModifierMask`.
        if found.is_some_and(|found| !found.is_bitfield) {
            self.declared_enum(value, &Type::Enum(EnumRef::engine(name)));
        }
    }

    pub(super) fn declared_enum(&self, value: &Expr, wanted: &Type) {
        let Type::Enum(enumeration) = wanted else { return };
        let declared = |ty: Type| if let Type::Enum(found) = ty { Some(found) } else { None };
        let found = match &value.kind {
            ExprKind::Block(parts) => return parts.last().into_iter().for_each(|it| self.declared_enum(it, wanted)),
            ExprKind::Cond(clauses, otherwise) => {
                let branches = clauses.iter().map(|(_, body)| body).chain([&**otherwise]);
                return branches.for_each(|branch| self.declared_enum(branch, wanted));
            }
            ExprKind::Local(id) => {
                self.definition.locals.get(id.0 as usize).and_then(|it| declared(it.declared.clone()?))
            }
            ExprKind::Global(Global::Constant(name, _)) => EnumRef::of_constant(name),
            ExprKind::Field(holder, _) => match holder.kind {
                ExprKind::Item(item) if matches!(self.world[item].kind, ItemKind::Enum(_)) => Some(EnumRef::Lisp(item)),
                _ => self.world.foreign_enum_of(value).or_else(|| declared(value.member.as_ref()?.ty())),
            },
            _ => None,
        };
        if let Some(found) = found.filter(|found| !found.is(enumeration)) {
            let (wanted, found) = (self.world.type_name(wanted), self.world.type_name(&Type::Enum(found)));
            self.warn(value.span, ValueMistake::OtherEnum { wanted, found });
        }
    }
}
