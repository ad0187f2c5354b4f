//! How code refers to declarations, classes and types.

use gdlisp_gdscript as gd;
use smol_str::SmolStr;

use super::Lowerer;
use super::code::preload;
use crate::hir::ItemId;
use crate::module::ItemKind;
use crate::naming::{ScriptNames, runtime_class_name};
use crate::source::{FileId, ProjectName, script_path};
use crate::types::{ClassRef, Type};
use crate::{engine, names};

impl<'w> Lowerer<'w> {
    /// The other Lisp scripts whose names code in this class can see.
    pub(super) fn inherited_scripts(&self, class: &ClassRef) -> impl Iterator<Item = (ItemId, &'w ScriptNames)> {
        self.all_names.inherited(self.world, self.file, class)
    }

    /// A script that has no global name. Where the source preloads it as a value, the script does so too, rather than
    /// gain a constant.
    fn script_code(&mut self, path: &str) -> gd::Expr {
        let is_in_place = !self.frame.is_type && self.names.preloaded.contains(path);
        let Some(name) = self.names.scripts.get(path).filter(|_| !is_in_place) else { return preload(path) };
        self.used_scripts.insert(path.into());
        gd::Expr::name(name.clone())
    }

    /// Runs `inner`, whose code will stand as a type.
    pub(super) fn in_type<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.is_type, true);
        let result = inner(self);
        self.frame.is_type = outer;
        result
    }

    /// The name that the whole project has for a module's script, unless the class in hand hides it.
    pub(super) fn global_name(&self, file: FileId) -> Option<SmolStr> {
        let main = self.world[file].main_class?;
        let name = self.item_name(main);
        let is_global = matches!(&self.world[main].kind, ItemKind::Class(head) if head.is_global)
            && matches!(self.world.sources.project_name(&name), Some(ProjectName::Class { .. }));
        (is_global && !self.is_member_in_hand(&name)).then_some(name)
    }

    fn module_code(&mut self, file: FileId) -> gd::Expr {
        if let Some(name) = self.global_name(file) {
            return gd::Expr::name(name);
        }
        self.script_code(&script_path(&self.world[file].source.path))
    }

    /// A name from the top of this script, as the code in hand must write it.
    pub(super) fn own_name(&mut self, name: &str, is_static_member: bool) -> gd::Expr {
        // An inner class sees its script's constants and classes, but not its functions and variables.
        let is_hidden = self.frame.inner_class.as_ref().is_some_and(|class| {
            let is_elsewhere = |ancestor: ClassRef| match ancestor {
                ClassRef::Lisp(item) if item.file == self.file => false,
                // It sees the names around its ancestors before those around itself.
                ClassRef::Lisp(item) => {
                    self.outer_classes(&ancestor).next().is_some()
                        || self.all_names.of(item.file).is_none_or(|names| names.taken.contains(name))
                }
                ClassRef::Foreign(class) => class.path.is_none() || !class.inner.is_empty(),
                _ => false,
            };
            let hides = |class: &ClassRef| {
                self.program.class_member(class, name).is_some() || self.world.ancestors(class).any(is_elsewhere)
            };
            is_static_member || hides(class) || self.outer_classes(class).any(|outer| hides(&outer))
        });
        // A bare call goes to the engine's function of that name first.
        if is_hidden || self.frame.hides(name) || (is_static_member && engine::function(name).is_some()) {
            self.module_code(self.file).member(name)
        } else {
            gd::Expr::name(name)
        }
    }

    /// The inner classes that a class stands in, from the inside out.
    fn outer_classes(&self, class: &ClassRef) -> impl Iterator<Item = ClassRef> {
        let item = if let ClassRef::Lisp(item) = class { Some(*item) } else { None };
        let outers = item.into_iter().flat_map(|item| self.world.with_outers(item).skip(1));
        outers.filter(|&outer| self.world[outer.file].main_class != Some(outer)).map(ClassRef::Lisp)
    }

    pub(super) fn item_name(&self, item: ItemId) -> SmolStr {
        let names = self.all_names.of(item.file);
        names.and_then(|names| names.items.get(item.index as usize)).cloned().unwrap_or_default()
    }

    pub(super) fn item_code(&mut self, item: ItemId) -> gd::Expr {
        let name = self.item_name(item);
        if self.world[item.file].main_class == Some(item) {
            self.module_code(item.file)
        } else if let Some(outer) =
            self.world[item].outer.filter(|&outer| self.world[item.file].main_class != Some(outer))
        {
            let is_inside = self.frame.class == Some(ClassRef::Lisp(outer)) && !self.frame.hides(&name);
            if is_inside { gd::Expr::name(name) } else { self.item_code(outer).member(name) }
        } else if item.file == self.file {
            let is_static =
                matches!(self.world[item].kind, ItemKind::Function(_) | ItemKind::Getter(_) | ItemKind::Variable(_));
            self.own_name(&name, is_static)
        } else if self.inherits_constant(item, &name) && self.global_name(item.file).is_none() {
            gd::Expr::name(name)
        } else {
            self.autoload_holding(item).map_or_else(|| self.module_code(item.file), gd::Expr::name).member(name)
        }
    }

    /// GDScript finds constants, enums and classes through an autoload while it parses.
    fn autoload_holding(&self, item: ItemId) -> Option<SmolStr> {
        let name = self.world[self.file].needs.autoloads.get(&item.file)?;
        (self.world[item].kind.is_fixed() && !self.is_member_in_hand(name)).then(|| name.clone())
    }

    /// Whether the class in hand has a constant, an enum or a class of another script by its bare name.
    fn inherits_constant(&self, item: ItemId, name: &str) -> bool {
        let script = self.world[item.file].main_class.map(ClassRef::Lisp);
        let is_heir = self.frame.class.iter().zip(&script).any(|(class, script)| self.world.is_subclass(class, script));
        is_heir && self.world[item].kind.is_fixed() && !self.is_member_in_hand(name) && !self.frame.hides(name)
    }

    fn is_member_in_hand(&self, name: &str) -> bool {
        self.frame.class.as_ref().is_some_and(|class| self.program.class_member(class, name).is_some())
    }

    /// A class or an enum. As a type, a bare name is one of the engine's enums before it is the script's.
    pub(super) fn item_as_type(&mut self, item: ItemId) -> Option<gd::Type> {
        let code = self.item_code(item);
        match (code.as_name().filter(|name| engine::global_enum(name).is_some()), self.world[item].outer) {
            (Some(name), Some(outer)) => self.item_code(outer).member(name.clone()).as_type(),
            _ => code.as_type(),
        }
    }

    /// A class as a value.
    pub(super) fn class_code(&mut self, class: &ClassRef) -> gd::Expr {
        match class {
            ClassRef::Engine(name) => gd::Expr::name(*name),
            ClassRef::Runtime(class) => gd::Expr::name(runtime_class_name(self.world, *class)),
            ClassRef::Lisp(item) => self.item_code(*item),
            ClassRef::Anonymous(..) => self.class_code(&self.world.parent(class).unwrap_or(ClassRef::Engine("Object"))),
            ClassRef::Foreign(class) => {
                let path = class.path.as_deref().unwrap_or_default();
                let script = class.name.clone().map_or_else(|| self.script_code(path), gd::Expr::name);
                class.inner.iter().cloned().fold(script, gd::Expr::member)
            }
        }
    }

    /// A type as GDScript writes it, or the nearest wider one that it can.
    pub(super) fn type_code(&mut self, ty: &Type) -> gd::Type {
        self.in_type(|this| this.exact_type_code(ty)).unwrap_or_else(|| gd::Type::named("Variant"))
    }

    fn exact_type_code(&mut self, ty: &Type) -> Option<gd::Type> {
        Some(match ty {
            Type::Unknown => gd::Type::named("Variant"),
            Type::Variant(ty) if *ty != engine::VariantType::Nil => gd::Type::named(ty.name()),
            Type::Enum(found) => self.enum_code(found).unwrap_or(gd::Type::named("int")),
            Type::Array(element) => self.exact_type_code(element).map_or(gd::Type::named("Array"), gd::Type::array),
            Type::Dictionary(entry) => match self.exact_type_code(&entry.0).zip(self.exact_type_code(&entry.1)) {
                Some((key, value)) => gd::Type::dictionary(key, value),
                None => gd::Type::named("Dictionary"),
            },
            _ if singleton_class(ty).is_some() => gd::Type::named("Object"),
            Type::Object(ClassRef::Lisp(item)) => self.item_as_type(*item)?,
            Type::Object(class) => self.class_code(class).as_type()?,
            _ => return None,
        })
    }

    /// A name for a function or class that the program did not declare at the top.
    pub(super) fn helper_name(&mut self, purpose: &str) -> SmolStr {
        let depth = if self.names.depth == 0 { String::new() } else { format!("_{}", self.names.depth) };
        let base = format!(
            "_{}__{}{depth}",
            self.owner.trim_start_matches('_'),
            names::translate(purpose).trim_start_matches('_')
        );
        let count = self.helper_counts.entry(base.clone()).or_default();
        let next = || {
            *count += 1;
            SmolStr::from(if *count == 1 { base.clone() } else { format!("{base}_{count}") })
        };
        let is_free = |name: &SmolStr| !self.names.taken.contains(name) && !self.helper_names.contains(name);
        let name = std::iter::repeat_with(next).find(is_free).unwrap_or_default();
        self.helper_names.insert(name.clone());
        self.note_identifier(&name);
        name
    }
}

/// An assignment to a variable that checks for such a class fails in the engine, which finds the singleton in its place.
pub(super) fn singleton_class(ty: &Type) -> Option<&'static str> {
    let Type::Object(ClassRef::Engine(name)) = ty else { return None };
    engine::singleton(name).map(|_| *name)
}
