//! The names of a method's parameters, which other scripts and the editor's help can see.
//!
//! A parameter that is unused gains a leading `_`, and one that hides something a trailing `_`, to spare the script a
//! warning. If the method says to ignore that warning, or there would be none, the name stays as it is.

use smol_str::SmolStr;

use super::Lowerer;
use crate::engine;
use crate::hir::{Accessor, Callee, Class, ExprKind, Function, Literal, LocalId, Member};
use crate::members::MemberInfo;
use crate::names;
use crate::types::ClassRef;

/// What a method allows its parameters.
#[derive(Default)]
pub(super) struct Allowance {
    /// GDScript's warnings that it ignores.
    ignored: Vec<String>,
    /// The fields that it is the getter or the setter of. It can reach their storage only by the bare name.
    stored: Vec<SmolStr>,
}

impl Allowance {
    pub fn of(class: &Class, method: &Member) -> Allowance {
        let args = method.annotations.iter().filter(|it| it.name == "warning_ignore").flat_map(|it| &it.args);
        let text = |literal: &Literal| if let Literal::Str(text) = literal { Some(text.to_lowercase()) } else { None };
        let ignored: Vec<String> = args.filter_map(|arg| text(arg.as_literal()?)).collect();
        let is_method = |it: &Option<Accessor>| matches!(it, Some(Accessor::Method(name, _)) if *name == method.name);
        let is_stored =
            |it: &&Member| it.as_field().is_some_and(|field| is_method(&field.get) || is_method(&field.set));
        let fields = class.members.iter().filter(|_| !ignored.is_empty()).filter(is_stored);
        Allowance { stored: fields.map(|field| field.name.clone()).collect(), ignored }
    }

    fn ignores(&self, warning: &str) -> bool {
        self.ignored.iter().any(|ignored| ignored == warning)
    }
}

impl Lowerer<'_> {
    /// Claims a parameter's own name, if it is free or the method allows it.
    pub(super) fn kept_name(&mut self, function: &Function, param: LocalId, allowance: &Allowance) -> Option<SmolStr> {
        let name = names::translate(&self.locals[param].name);
        let is_unused = !self.captures.usage[param].is_read && !name.starts_with('_');
        if self.frame.hides(&name) || (is_unused && !allowance.ignores("unused_parameter")) {
            return None;
        }
        if self.is_reserved(&name) {
            let is_allowed = self.warning_for_hiding(&name).is_none_or(|warning| allowance.ignores(warning));
            if !is_allowed || allowance.stored.contains(&name) || !self.can_do_without(function, &name) {
                return None;
            }
        }
        self.frame.claim(&name);
        self.note_identifier(&name);
        Some(name)
    }

    /// `None` for a name of a class around the one in hand.
    fn warning_for_hiding(&self, name: &str) -> Option<&'static str> {
        let class = self.frame.class.as_ref().unwrap_or(&ClassRef::Engine("RefCounted"));
        let owner = self.world.declared_class_member(class, name).and_then(|found| found.owner);
        let is_script = |class: &ClassRef| self.world[self.file].main_class.map(ClassRef::Lisp).as_ref() == Some(class);
        let is_in_module = self.names.items.iter().any(|item| item == name);
        if engine::function(name).is_some() {
            Some("shadowed_global_identifier")
        } else if owner.as_ref() == Some(class) || (is_in_module && is_script(class)) {
            Some("shadowed_variable")
        } else if owner.is_some()
            || (is_in_module && self.world.ancestors(class).any(|ancestor| is_script(&ancestor)))
            || self.inherited_scripts(class).any(|(_, names)| names.taken.contains(name))
        {
            Some("shadowed_variable_base_class")
        } else {
            None
        }
    }

    /// Whether the code has another way to say all that the name may mean. Members have `self.` or their class.
    fn can_do_without(&self, function: &Function, name: &SmolStr) -> bool {
        let mut is_function_value = false;
        function.body.walk(&mut |expr| {
            is_function_value |= matches!(expr.kind, ExprKind::FunctionValue(Callee::Engine(it)) if it == name);
        });
        !(is_function_value
            || self.may_override_accessor(name)
            || name.starts_with(char::is_uppercase)
            || engine::is_global_name(name)
            || self.helper_names.contains(name)
            || self.names.scripts.values().any(|script| script == name))
    }

    /// Whether the name is an inherited property, and the method in hand may stand in for its getter or its setter.
    fn may_override_accessor(&self, name: &str) -> bool {
        let Some(parent) = self.frame.class.as_ref().and_then(|class| self.world.parent(class)) else { return false };
        let inherited = |name: &str| self.world.declared_class_member(&parent, name).map(|found| found.info);
        matches!(inherited(name), Some(MemberInfo::Field { has_accessors: true, .. }))
            && inherited(&self.frame.function_name).is_some()
    }
}
