//! The GDScript names of a module's declarations, and how code refers to them.
//!
//! A script has one namespace, which it shares with all that it inherits, so a name may need a suffix. The names
//! depend only on the module and its main class's ancestors, so that importers can know them.

use std::collections::BTreeMap;
use std::rc::Rc;

use ahash::AHashSet;
use smol_str::SmolStr;

use super::Lowerer;
use crate::diagnostic::Diagnostic;
use crate::hir::{Class, DefinitionKind, ExprKind, Global, ItemId, Member};
use crate::module::{Item, ItemKind};
use crate::source::{FileId, file_stem, script_path};
use crate::types::{ClassRef, RuntimeClass, Type};
use crate::world::World;
use crate::{engine, names};

pub(crate) struct ScriptNames {
    /// By the index of the item.
    pub(super) items: Vec<SmolStr>,
    /// The constant that holds each script that this one refers to, itself included.
    pub(super) scripts: BTreeMap<SmolStr, SmolStr>,
    /// Every name at the top of the script, and of the Lisp scripts that it extends.
    pub(super) taken: AHashSet<SmolStr>,
    /// How many Lisp scripts it extends. It keeps the names of helpers apart from theirs.
    pub(super) depth: usize,
}

/// The first of `base`, `base_` or `base_2`, `base_3`… that is free.
pub(super) fn unique(base: &str, is_reserved: bool, mut is_taken: impl FnMut(&str) -> bool) -> SmolStr {
    let first = if is_reserved { format!("{base}_") } else { base.to_owned() };
    let numbered = (2..).map(|number| format!("{base}_{number}"));
    std::iter::once(first).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default().into()
}

pub(super) fn runtime_class_name(world: &World, class: RuntimeClass) -> String {
    match class {
        RuntimeClass::Library => "GDLisp".to_owned(),
        RuntimeClass::State => "GDLispState".to_owned(),
        _ => format!("{}{}", world.options.class_prefix, class.name()),
    }
}

/// Whether a class of the engine's, the runtime's or the project's has the name.
pub(super) fn is_class_name(world: &World, name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && (world.options.is_prefixed_class(name)
            || name.starts_with("GDLisp")
            || (engine::is_global_name(name) && engine::constant(name).is_none())
            || world.sources.project_name(name).is_some())
}

/// The script that a constant holds, if that is all it is.
pub(super) fn held_script(world: &World, item: &Item) -> Option<SmolStr> {
    let DefinitionKind::Constant(value) = &item.definition()?.kind else { return None };
    match &value.kind {
        ExprKind::Global(Global::Type(Type::Object(ClassRef::Foreign(class)))) if class.inner.is_empty() => {
            class.path.clone()
        }
        ExprKind::Global(Global::Type(Type::Object(ClassRef::Lisp(class))))
            if world[class.file].main_class == Some(*class) =>
        {
            Some(script_path(&world[class.file].source.path).into())
        }
        _ => None,
    }
}

pub(super) fn script_names(world: &mut World, file: FileId) -> Rc<ScriptNames> {
    if let Some(names) = &world[file].names {
        return names.clone();
    }
    let main = world[file].main_class.map(ClassRef::Lisp);
    let base = main.clone().unwrap_or(ClassRef::Engine("RefCounted"));
    let parent = world.ancestors(&base).skip(1).find_map(|ancestor| match ancestor {
        ClassRef::Lisp(item) if world[item.file].main_class == Some(item) => Some(item.file),
        _ => None,
    });
    let inherited = parent.map(|parent| script_names(world, parent));
    let mut taken = inherited.as_ref().map(|names| names.taken.clone()).unwrap_or_default();
    let module = &world[file];
    // The script is an object too, whose own methods would answer a call from outside.
    let is_reserved = |name: &str| {
        is_class_name(world, name)
            || name == "script"
            || world.class_member(&base, name).is_some()
            || engine::class("GDScript").is_some_and(|class| class.has_member(name))
    };
    let shapes = || module.items.iter().filter_map(|item| item.shape.as_ref()).chain(&module.anonymous);
    let members: AHashSet<&str> = shapes().flat_map(|shape| shape.members.keys()).map(SmolStr::as_str).collect();
    let is_elsewhere = |parent: &&ClassRef| !matches!(parent, ClassRef::Lisp(item) if item.file == file);
    let parents: AHashSet<&ClassRef> =
        shapes().filter_map(|shape| shape.parent.as_ref()).filter(is_elsewhere).collect();
    let is_member =
        |name: &str| members.contains(name) || parents.iter().any(|parent| world.class_member(parent, name).is_some());

    let wanted: Vec<SmolStr> = module.items.iter().map(|item| names::translate(item.symbol.stem())).collect();
    let mut order: Vec<(usize, (&Item, &SmolStr))> = module.items.iter().zip(&wanted).enumerate().collect();
    order.sort_by_key(|(_, (item, name))| {
        (
            item.symbol.unique != 0,
            item.is_private,
            item.symbol.name != **name,
            !matches!(item.kind, ItemKind::Function(_)),
        )
    });
    let mut items = vec![SmolStr::default(); wanted.len()];
    for (index, (item, name)) in order {
        let is_main = module.main_class.is_some_and(|main| main.index as usize == index);
        let Some(slot) = items.get_mut(index).filter(|_| !item.kind.is_macro()) else { continue };
        *slot = match item.kind {
            _ if is_main => name.clone(),
            ItemKind::Main => crate::session::MAIN_FUNCTION.into(),
            _ => {
                // GDScript cannot tell a class from a member of the same name.
                let is_reserved = |name: &str| is_reserved(name) || (item.shape.is_some() && is_member(name));
                unique(name, is_reserved(name), |name| taken.contains(name) || is_reserved(name))
            }
        };
        taken.extend((!is_main).then(|| slot.clone()));
    }
    taken.extend(main.iter().filter_map(|main| world.shape(main)).flat_map(|shape| shape.members.keys().cloned()));
    let mut scripts = BTreeMap::new();
    for (item, name) in module.items.iter().zip(&items) {
        if let Some(path) = held_script(world, item) {
            scripts.entry(path).or_insert(name.clone());
        }
    }

    let own_path = SmolStr::from(script_path(&module.source.path));
    for path in std::iter::once(&own_path).chain(module.scripts.keys()) {
        if !scripts.contains_key(path) {
            let name = pascal_case(file_stem(path));
            let name = if is_reserved(&name) || taken.contains(&name) { format!("{name}Script").into() } else { name };
            let name = unique(&name, false, |name| taken.contains(name) || is_reserved(name) || is_member(name));
            taken.insert(name.clone());
            scripts.insert(path.clone(), name);
        }
    }
    let names = Rc::new(ScriptNames { items, scripts, taken, depth: inherited.map_or(0, |names| names.depth + 1) });
    world[file].names = Some(names.clone());
    names
}

fn pascal_case(stem: &str) -> SmolStr {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().map(|first| first.to_uppercase().chain(letters).collect::<String>())
    };
    let name: String = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter_map(capitalised).collect();
    let name = if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("Module{name}") };
    if names::is_reserved(&name) || engine::constant(&name).is_some() {
        format!("{name}Script").into()
    } else {
        name.into()
    }
}

impl<'w> Lowerer<'w> {
    /// The other Lisp scripts whose names code in this class can see, since it extends a class of theirs.
    pub(super) fn inherited_scripts(&self, class: &ClassRef) -> impl Iterator<Item = (ItemId, &'w ScriptNames)> {
        let (world, file) = (self.world, self.file);
        world.ancestors(class).filter_map(move |ancestor| match ancestor {
            ClassRef::Lisp(item) if item.file != file => Some((item, world[item.file].names.as_deref()?)),
            _ => None,
        })
    }

    /// A `main` class is its script, so to GDScript its module's declarations are members that a subclass inherits.
    pub(super) fn check_inherited_name(&mut self, class: &Class, member: &Member) {
        let world = self.world;
        let mut scripts =
            self.inherited_scripts(&class.id).filter(|(item, _)| world[item.file].main_class == Some(*item));
        let clash = scripts.find_map(|(parent, names)| {
            let mut items = world.items(parent.file).zip(&names.items);
            let item = items.find(|&(item, name)| *name == member.name && item != parent).map(|(item, _)| item);
            (item.is_some() || names.scripts.values().any(|name| *name == member.name)).then_some((parent, item))
        });
        drop(scripts);
        let Some((parent, item)) = clash else { return };
        let (noun, path) = (item.map_or("constant", |item| world[item].kind.noun()), &world[parent.file].source.path);
        let message = format!("`{}` clashes with a {noun} of {path}", member.symbol.name);
        let hint =
            format!("`{}` is that whole script, so a subclass inherits it; rename one", world[parent].symbol.name);
        let mut error = Diagnostic::error(member.name_span, message, hint);
        if let Some(item) = item {
            error = error.with_note(world[item].name_span, "it is defined here");
        }
        self.errors.push(error);
    }

    /// The constant that holds a script, if this one has such.
    pub(super) fn script_constant(&mut self, path: &str) -> Option<SmolStr> {
        let name = self.names.scripts.get(path)?.clone();
        self.used_scripts.insert(path.into());
        Some(name)
    }

    fn module_code(&mut self, file: FileId) -> String {
        let path = script_path(&self.world[file].source.path);
        self.script_constant(&path).map_or_else(|| format!("preload({})", names::string_literal(&path)), String::from)
    }

    /// A name from the top of this script, as the code in hand must write it.
    pub(super) fn own_name(&mut self, name: &str, is_static_member: bool) -> String {
        // An inner class sees its script's constants and classes, but not its functions and variables.
        let is_hidden = self.frame.inner_class.as_ref().is_some_and(|class| {
            let is_elsewhere = |ancestor: ClassRef| match ancestor {
                ClassRef::Lisp(item) => item.file != self.file,
                other => matches!(other, ClassRef::Foreign(_)),
            };
            is_static_member
                || self.world.class_member(class, name).is_some()
                || self.world.ancestors(class).any(is_elsewhere)
        });
        // A bare call goes to the engine's function of that name first.
        if is_hidden || (is_static_member && engine::function(name).is_some()) {
            format!("{}.{name}", self.module_code(self.file))
        } else {
            name.to_owned()
        }
    }

    pub(super) fn item_name(&self, item: ItemId) -> SmolStr {
        let names = self.world[item.file].names.as_ref();
        names.and_then(|names| names.items.get(item.index as usize)).cloned().unwrap_or_default()
    }

    pub(super) fn item_code(&mut self, item: ItemId) -> String {
        let name = self.item_name(item);
        if self.world[item.file].main_class == Some(item) {
            self.module_code(item.file)
        } else if item.file == self.file {
            let is_static =
                matches!(self.world[item].kind, ItemKind::Function(_) | ItemKind::Getter(_) | ItemKind::Variable(_));
            self.own_name(&name, is_static)
        } else {
            format!("{}.{name}", self.module_code(item.file))
        }
    }

    /// A class as a value, and as a type unless it starts with `preload`.
    pub(super) fn class_code(&mut self, class: &ClassRef) -> String {
        match class {
            ClassRef::Engine(name) => (*name).to_owned(),
            ClassRef::Runtime(class) => runtime_class_name(self.world, *class),
            ClassRef::Lisp(item) => self.item_code(*item),
            ClassRef::Anonymous(..) => {
                self.world.parent(class).map_or("Object".to_owned(), |parent| self.class_code(&parent))
            }
            ClassRef::Foreign(class) => {
                let path = class.path.as_deref().unwrap_or_default();
                let script = class.name.clone().or_else(|| self.script_constant(path));
                let script = script.map_or_else(|| format!("preload({})", names::string_literal(path)), String::from);
                class.inner.iter().fold(script, |outer, inner| format!("{outer}.{inner}"))
            }
        }
    }

    /// A type as GDScript writes it, or the nearest wider one that it can.
    pub(super) fn type_code(&mut self, ty: &Type) -> String {
        match ty {
            Type::Variant(ty) if *ty != engine::VariantType::Nil => ty.name().to_owned(),
            Type::Array(element) => match self.exact_type_code(element) {
                Some(element) => format!("Array[{element}]"),
                None => "Array".to_owned(),
            },
            Type::Dictionary(entry) => match self.exact_type_code(&entry.0).zip(self.exact_type_code(&entry.1)) {
                Some((key, value)) => format!("Dictionary[{key}, {value}]"),
                None => "Dictionary".to_owned(),
            },
            // An assignment that checks for such a class fails in the engine, which finds the singleton in its place.
            Type::Object(ClassRef::Engine(name)) if engine::singleton(name).is_some() => "Object".to_owned(),
            Type::Object(class) => match self.class_code(class) {
                code if code.starts_with("preload(") => "Variant".to_owned(),
                code => code,
            },
            _ => "Variant".to_owned(),
        }
    }

    fn exact_type_code(&mut self, ty: &Type) -> Option<String> {
        Some(self.type_code(ty)).filter(|code| code != "Variant" || *ty == Type::Unknown)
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
