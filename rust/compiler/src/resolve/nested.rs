//! The enums and classes within a class.
//!
//! They are items of the module, which the class names. Code anywhere may ask for one before its class is resolved, or
//! while it is, so a class's members are expanded, and those items declared, in a step of their own.

use std::rc::Rc;

use super::{Resolver, Special, declare};
use crate::diagnostic::DeclarationError;
use crate::foreign::{ForeignClass, ForeignKind};
use crate::hir::{Expr, ExprKind, Global, ItemId};
use crate::module::{ItemKind, Namespace};
use crate::source::{FileId, Span, is_lisp_path, resolve_path};
use crate::types::{ClassRef, ForeignRef, Type};
use crate::value::{Form, Symbol};
use crate::world::ForeignParent;
use crate::{limits, names};

/// A member as it was written, with its macros expanded.
#[derive(Clone)]
pub(super) struct MemberForm {
    pub special: Special,
    pub args: Vec<Form>,
    pub span: Span,
    /// The item that an enum or a class is.
    pub item: Option<ItemId>,
}

impl Resolver<'_> {
    /// The members of a declared class. While they are being expanded there are none.
    pub(super) fn members_of(&mut self, class: ItemId) -> Rc<[MemberForm]> {
        if let Some(members) = self.world.progress_mut(class.file).members.get(&class) {
            return members.clone();
        }
        self.world.progress_mut(class.file).members.insert(class, Rc::new([]));
        let ItemKind::Class(head) = self.world[class].kind.clone() else { return Rc::new([]) };
        let (mut resolver, mut members) = (Resolver::for_item(self.world, class), Vec::new());
        resolver.member_forms(&head.members, &mut members);
        members.iter_mut().for_each(|member| member.item = resolver.declare_nested(class, member));
        let members: Rc<[MemberForm]> = members.into();
        self.world.progress_mut(class.file).members.insert(class, members.clone());
        members
    }

    pub(super) fn member_forms(&mut self, forms: &[Form], members: &mut Vec<MemberForm>) {
        for (index, form) in forms.iter().enumerate() {
            if let Some(args) = self.silence(form, super::silence::next_form(forms.iter().skip(index))) {
                members.extend((!args.is_empty()).then_some(MemberForm {
                    special: Special::Annotation,
                    args,
                    span: form.span,
                    item: None,
                }));
                continue;
            }
            self.nested(form.span, |resolver| {
                let special = form.head().and_then(|head| Special::named(head.word()?));
                let core = special.filter(|special| special.is_declaration() || *special == Special::Progn);
                if core.is_none()
                    && let Some(expansion) = resolver.expand_once(form)
                {
                    let expansion = expansion.filter(|expansion| !expansion.is_nil());
                    return resolver.member_forms(expansion.as_slice(), members);
                }
                let Some(special) = core.or(special.filter(|&special| special == Special::Annotation)) else {
                    resolver.not_declared_in(form, DeclarationError::ExpressionInClass);
                    return;
                };
                match resolver.special_args(special, form) {
                    Some(args) if special == Special::Progn => resolver.member_forms(&args, members),
                    Some(args) => members.push(MemberForm { special, args, span: form.span, item: None }),
                    None => {}
                }
            });
        }
    }

    fn declare_nested(&mut self, class: ItemId, form: &MemberForm) -> Option<ItemId> {
        let (name, (kind, modifiers, doc)) = match (form.special, form.args.as_slice()) {
            (Special::Defenum, [name, rest @ ..]) if !name.is_nil() => (name, self.enum_head(rest)),
            (Special::Defclass, [name, parent, rest @ ..]) => (name, self.class_head(parent, rest)),
            _ => return None,
        };
        if let Some((word, span)) =
            ["main", "global", "tool"].into_iter().find_map(|it| Some((it, modifiers.find(it)?)))
        {
            self.error(span, DeclarationError::NestedModifier { word });
        }
        let symbol = self.new_name(name, kind.noun())?;
        let key = (class, names::member(&symbol.name));
        // A class that a macro needs early is expanded again when the module's declarations are complete.
        if let Some(&item) = self.progress().nested.get(&key) {
            return Some(item);
        }
        let item = self.add_item(symbol, name.span, kind, doc, form.span);
        (self.world[item].outer, self.world[item].is_private) = (Some(class), true);
        self.progress().nested.insert(key, item);
        Some(item)
    }

    /// The enum or class of this name in the class in hand, or in one around it. A class's parent does not see the
    /// class's own.
    pub(super) fn nested_in_scope(&self, name: &Symbol) -> Option<ItemId> {
        let nested = &self.world.progress(self.file)?.nested;
        if nested.is_empty() {
            return None;
        }
        let outer = self.world[self.file].items.get(self.item as usize)?.outer;
        let own = self.context.class.as_ref().map(|_| ItemId { file: self.file, index: self.item });
        let mut classes = own.into_iter().chain(std::iter::successors(outer, |&class| self.world[class].outer));
        let member = names::member(&name.name);
        classes.find_map(|class| nested.get(&(class, member.clone())).copied())
    }

    /// What `holder:name` is, where that is a declaration which is known when compiling: an enum or a class within a
    /// class, or one of the constants, enums and classes that a script has from its module.
    pub(super) fn declared_member(&mut self, class: &ClassRef, name: &Symbol, span: Span) -> Option<Expr> {
        let member = names::member(&name.name);
        // Looking through the ancestors for every field would cost time, and names of types have capitals.
        let owners = if member.starts_with(char::is_uppercase) { self.lineage(class) } else { vec![class.clone()] };
        owners.into_iter().find_map(|owner| match owner {
            ClassRef::Lisp(owner) => {
                self.members_of(owner);
                let nested = self.world.progress(owner.file)?.nested.get(&(owner, member.clone())).copied();
                let is_main = self.world[owner.file].main_class == Some(owner);
                match nested.or_else(|| self.script_declaration(owner.file, name).filter(|_| is_main)) {
                    Some(item) => Some(self.item_value(item, span)),
                    None => self.preloaded_by(owner, &member, span),
                }
            }
            ClassRef::Foreign(owner) => self.foreign_class_in(&owner, &member, span),
            _ => None,
        })
    }

    /// The script that a class's constant preloads, where a type may be meant.
    fn preloaded_by(&mut self, class: ItemId, name: &str, span: Span) -> Option<Expr> {
        let members = self.is_static.then(|| self.members_of(class))?;
        let written = members.iter().find_map(|member| {
            let (Special::Defconst, [own, value, ..]) = (member.special, member.args.as_slice()) else { return None };
            let is_wanted = names::member(&own.symbol()?.name) == name && value.starts_with("preload");
            value.elements().ok().filter(|_| is_wanted)?.get(1)?.string().cloned()
        })?;
        let is_script =
            |path: &String| (path.ends_with(".gd") || is_lisp_path(path)) && self.world.sources.exists(path);
        let path = resolve_path(&self.world[class.file].source.path, &written).filter(is_script)?;
        Some(Expr::new(ExprKind::Global(self.resource(&path, None, span)?), span))
    }

    /// As [`Resolver::declared_member`], for a preloaded module that has no `main` class.
    pub(super) fn module_member(&mut self, path: &str, name: &Symbol, span: Span) -> Option<Expr> {
        let file = self.world.file_at(path).filter(|_| is_lisp_path(path))?;
        let item = self.script_declaration(file, name)?;
        Some(self.item_value(item, span))
    }

    fn script_declaration(&mut self, file: FileId, name: &Symbol) -> Option<ItemId> {
        let item = declare::find(self.world, file, &(Namespace::Value, Symbol::new(name.name.clone()))).ok()??;
        Some(item).filter(|&item| self.world[item].kind.is_fixed() && self.world[file].main_class != Some(item))
    }

    /// An inner class of a script, or a script that one of its constants preloads.
    fn foreign_class_in(&mut self, owner: &ForeignRef, name: &smol_str::SmolStr, span: Span) -> Option<Expr> {
        let look = |class: &ForeignClass| {
            let member = class.member(name)?;
            let preloaded = member
                .value
                .preload
                .clone()
                .filter(|path| member.kind == ForeignKind::Constant && path.ends_with(".gd"));
            Some((matches!(member.kind, ForeignKind::Class(_)), preloaded))
        };
        let own_path = owner.path.as_ref()?;
        let global = match self.world.foreign_class(owner, look)?? {
            (true, _) => {
                self.note_script(own_path);
                let inner =
                    ForeignRef { inner: [&owner.inner[..], std::slice::from_ref(name)].concat(), ..owner.clone() };
                Global::Type(Type::Object(ClassRef::Foreign(inner.into())))
            }
            (_, written) => {
                let path = resolve_path(own_path, &written?).filter(|path| self.world.sources.exists(path))?;
                self.resource(&path, None, span)?
            }
        };
        Some(Expr::new(ExprKind::Global(global), span))
    }

    /// The class and its ancestors that are scripts, whether or not they are resolved yet.
    pub(super) fn lineage(&mut self, class: &ClassRef) -> Vec<ClassRef> {
        let mut line = vec![class.clone()];
        while let Some(parent) = line.last().cloned().and_then(|last| self.parent_of(&last)) {
            if line.len() > limits::CHAIN || line.contains(&parent) {
                break;
            }
            line.push(parent);
        }
        line
    }

    fn parent_of(&mut self, class: &ClassRef) -> Option<ClassRef> {
        match class {
            ClassRef::Lisp(item) => {
                if let Some(parent) = self.world.progress_mut(item.file).parents.get(item) {
                    return parent.clone();
                }
                self.world.progress_mut(item.file).parents.insert(*item, None);
                let ItemKind::Class(head) = self.world[*item].kind.clone() else { return None };
                let parent = Resolver::for_item(self.world, *item).written_parent(&head);
                self.world.progress_mut(item.file).parents.insert(*item, parent.clone());
                parent
            }
            ClassRef::Anonymous(..) => {
                self.context.class.as_ref().filter(|it| it.id == *class).map(|it| it.parent.clone())
            }
            ClassRef::Foreign(class) => match self.world.foreign_parent(class) {
                ForeignParent::Class(parent) => Some(parent),
                ForeignParent::Module(path) => {
                    let file = self.world.file_at(&path)?;
                    declare::declare_all(self.world, file);
                    self.world[file].main_class.map(ClassRef::Lisp)
                }
            },
            ClassRef::Engine(_) | ClassRef::Runtime(_) => None,
        }
    }
}
