//! Enums. To GDScript each is a type of its own, which takes an integer with a warning and another enum not at all.

use std::rc::Rc;

use gdlisp_gdscript::{self as gd, Stmt, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, Effect};
use crate::hir::{EnumMember, Enumerator, Expr, ExprKind, Global};
use crate::members::{Found, MemberInfo};
use crate::types::{ClassRef, EnumRef, Type};

impl Lowerer<'_> {
    pub(super) fn enum_declaration(&mut self, name: SmolStr, members: &[EnumMember]) -> Stmt {
        let mut next = 0;
        let members = members.iter().map(|member| {
            let is_counted = std::mem::replace(&mut next, member.value.wrapping_add(1)) == member.value;
            self.note_identifier(&member.name);
            let value = (!is_counted).then(|| gd::Expr::int(member.value));
            gd::Enumerator::new(member.name.clone(), value).documented(member.doc.as_deref())
        });
        StmtKind::Enum(gd::Enum { name: Some(name), members: members.collect() }).at(self.origin)
    }

    /// Adds a constant to the enum without a name that `block` ends in, or starts one.
    pub(super) fn enumerator(
        &mut self,
        block: &mut Vec<Stmt>,
        member: gd::Enumerator,
        place: Enumerator,
        value: &Expr,
    ) {
        let member = gd::Enumerator { value: (!place.is_counted).then(|| self.constant(value).expr), ..member };
        let is_open = |stmt: &&mut Stmt| !place.is_first && matches!(stmt.kind, StmtKind::Enum(_));
        match block.iter_mut().rfind(is_open) {
            Some(Stmt { kind: StmtKind::Enum(open), .. }) => open.members.push(member),
            _ => block.push(StmtKind::Enum(gd::Enum { name: None, members: vec![member] }).at(self.origin)),
        }
    }

    /// An enum as a type. `None` if the script has no name for it.
    pub(super) fn enum_code(&mut self, found: &EnumRef) -> Option<gd::Type> {
        match found {
            EnumRef::Engine(name) => Some(gd::Type::named(name.as_str())),
            EnumRef::Lisp(item) => self.item_as_type(*item),
            EnumRef::Foreign(found) => {
                let owner = ClassRef::Foreign(Rc::new(found.0.clone()));
                if self.frame.class.as_ref().is_some_and(|class| self.world.is_subclass(class, &owner)) {
                    return Some(gd::Type::named(found.1.clone()));
                }
                self.class_code(&owner).member(found.1.clone()).as_type()
            }
        }
    }

    /// The enum of an expression that names one of the engine's constants.
    pub(super) fn enum_of_constant(expr: &Expr) -> Option<EnumRef> {
        let (owner, name) = match (&expr.kind, expr.member.as_deref()) {
            (ExprKind::Global(Global::Constant(name, _)), _) => return EnumRef::of_constant(name),
            (ExprKind::Field(holder, name), Some(Found { info: MemberInfo::Constant(_), owner })) => match owner {
                Some(ClassRef::Engine(class)) => (*class, name),
                Some(_) => return None,
                None => (holder.as_type()?.variant_type()?.name(), name),
            },
            _ => return None,
        };
        EnumRef::of_constant(&format!("{owner}.{name}"))
    }

    /// Makes an operand one that GDScript lets into a place of an enum's type. `None` is an enum that we do not know.
    pub(super) fn fit_enum(&mut self, code: &mut Code, wanted: Option<&EnumRef>) {
        if code.ty.variant_type().is_none()
            || code.enumeration.as_ref().zip(wanted).is_some_and(|(own, wanted)| own.is(wanted))
        {
            return;
        }
        if code.is_enum || matches!(code.ty, Type::FLOAT | Type::BOOL) {
            let as_integer = Code::call("int", std::slice::from_ref(code), Type::INT, Effect::Pure);
            *code = Code { is_constant: code.is_constant, ..as_integer };
        }
        self.ignored.extend(["int_as_enum_without_cast", "int_as_enum_without_match"]);
    }
}
