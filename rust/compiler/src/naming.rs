//! The GDScript names of a module's declarations.
//!
//! A script has one namespace, which it shares with all that it inherits, so a name may need a suffix. The names
//! depend only on the module and its main class's ancestors, so that importers can know them.

use std::collections::BTreeMap;

use ahash::AHashSet;
use smol_str::{SmolStr, format_smolstr};

use crate::hir::{DefinitionKind, ExprKind, Global, ItemId};
use crate::module::{Item, ItemKind};
use crate::per_file::PerFile;
use crate::source::{FileId, file_stem, script_path};
use crate::types::{ClassRef, RuntimeClass, Type};
use crate::world::World;
use crate::{engine, names};

#[derive(Default)]
pub(crate) struct Names(PerFile<ScriptNames>);

pub(crate) struct ScriptNames {
    /// By the index of the item.
    pub items: Vec<SmolStr>,
    /// The constant that holds each script that this one refers to, itself included.
    pub scripts: BTreeMap<SmolStr, SmolStr>,
    /// The other scripts that the module preloads, and has no constant of its own for.
    pub preloaded: AHashSet<String>,
    /// Every name at the top of the script, and of the Lisp scripts that it extends.
    pub taken: AHashSet<SmolStr>,
    /// How many Lisp scripts it extends. It keeps the names of helpers apart from theirs.
    pub depth: usize,
}

impl Names {
    /// Names a module's declarations, after those of the script that it extends.
    pub fn add(&mut self, world: &World, file: FileId) {
        if self.0.has(file) {
            return;
        }
        let main = world[file].main_class.map(ClassRef::Lisp);
        let parent = main.iter().flat_map(|main| world.ancestors(main)).skip(1).find_map(|ancestor| match ancestor {
            ClassRef::Lisp(item) if world[item.file].main_class == Some(item) => Some(item.file),
            _ => None,
        });
        parent.into_iter().for_each(|parent| self.add(world, parent));
        let names = script_names(world, file, parent.and_then(|parent| self.of(parent)));
        self.0.insert(file, names);
    }

    pub fn of(&self, file: FileId) -> Option<&ScriptNames> {
        self.0.get(file)
    }

    /// The other Lisp scripts whose names code in a class of `file` can see, since it extends a class of theirs.
    pub fn inherited(
        &self,
        world: &World,
        file: FileId,
        class: &ClassRef,
    ) -> impl Iterator<Item = (ItemId, &ScriptNames)> {
        world.ancestors(class).filter_map(move |ancestor| match ancestor {
            ClassRef::Lisp(item) if item.file != file => Some((item, self.of(item.file)?)),
            _ => None,
        })
    }

    pub fn forget(&mut self, file: FileId) {
        self.0.remove(file);
    }
}

/// The first of `base`, `base_` or `base_2`, `base_3`… that is free.
pub(crate) fn unique(base: &str, is_reserved: bool, mut is_taken: impl FnMut(&str) -> bool) -> SmolStr {
    let first = if is_reserved { format_smolstr!("{base}_") } else { base.into() };
    let numbered = (2..).map(|number| format_smolstr!("{base}_{number}"));
    std::iter::once(first).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

pub(crate) fn runtime_class_name(world: &World, class: RuntimeClass) -> String {
    match class {
        RuntimeClass::Library => "GDLisp".to_owned(),
        RuntimeClass::State => "GDLispState".to_owned(),
        _ => format!("{}{}", world.options.class_prefix, class.name()),
    }
}

/// Whether a class of the engine's, the runtime's or the project's has the name.
pub(crate) fn is_class_name(world: &World, name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && (world.options.is_prefixed_class(name)
            || name.starts_with("GDLisp")
            || (engine::is_global_name(name) && engine::constant(name).is_none())
            || world.sources.project_name(name).is_some())
}

/// The script that a constant holds, if that is all it is.
pub(crate) fn held_script(world: &World, item: &Item) -> Option<SmolStr> {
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

fn script_names(world: &World, file: FileId, inherited: Option<&ScriptNames>) -> ScriptNames {
    let main = world[file].main_class.map(ClassRef::Lisp);
    let base = main.clone().unwrap_or(ClassRef::Engine("RefCounted"));
    let mut taken = inherited.map(|names| names.taken.clone()).unwrap_or_default();
    let module = &world[file];
    // The script is an object too, whose own methods would answer a call from outside.
    let is_reserved = |name: &str| {
        is_class_name(world, name)
            || name == "script"
            || world.declared_class_member(&base, name).is_some()
            || engine::class("GDScript").is_some_and(|class| class.has_member(name))
    };
    let shapes = || module.items.iter().filter_map(|item| item.shape.as_ref()).chain(&module.anonymous);
    let members: AHashSet<&str> = shapes().flat_map(|shape| shape.members.keys()).map(SmolStr::as_str).collect();
    let is_elsewhere = |parent: &&ClassRef| !matches!(parent, ClassRef::Lisp(item) if item.file == file);
    let parents: AHashSet<&ClassRef> =
        shapes().filter_map(|shape| shape.parent.as_ref()).filter(is_elsewhere).collect();
    let is_member = |name: &str| {
        members.contains(name) || parents.iter().any(|parent| world.declared_class_member(parent, name).is_some())
    };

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
            _ if item.outer.is_some() => names::member(&item.symbol.name),
            ItemKind::Main => crate::options::MAIN_FUNCTION.into(),
            _ => {
                // GDScript cannot tell a class from a member of the same name.
                let is_reserved = |name: &str| is_reserved(name) || (item.shape.is_some() && is_member(name));
                unique(name, is_reserved(name), |name| taken.contains(name) || is_reserved(name))
            }
        };
        taken.extend((!is_main && item.outer.is_none()).then(|| slot.clone()));
    }
    taken.extend(main.iter().filter_map(|main| world.shape(main)).flat_map(|shape| shape.members.keys().cloned()));
    let mut scripts = BTreeMap::new();
    for (item, name) in module.items.iter().zip(&items) {
        if let Some(path) = held_script(world, item) {
            scripts.entry(path).or_insert(name.clone());
        }
    }

    let own_path = SmolStr::from(script_path(&module.source.path));
    let preloaded = module.needs.preloads.iter().map(|path| script_path(path));
    let preloaded = preloaded.filter(|path| *path != own_path && !scripts.contains_key(path.as_str())).collect();
    for path in std::iter::once(&own_path).chain(&module.needs.scripts) {
        if !scripts.contains_key(path) {
            let name = pascal_case(file_stem(path));
            let name = if is_reserved(&name) || taken.contains(&name) { format!("{name}Script").into() } else { name };
            let name = unique(&name, false, |name| taken.contains(name) || is_reserved(name) || is_member(name));
            taken.insert(name.clone());
            scripts.insert(path.clone(), name);
        }
    }
    ScriptNames { items, scripts, preloaded, taken, depth: inherited.map_or(0, |names| names.depth + 1) }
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
