//! The result of inference, and the view of the program that it gives to later passes.

use std::ops::Index;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use smol_str::SmolStr;

use crate::hir::{Bodies, Definition, ItemId};
use crate::members::{Found, MemberInfo, Signature};
use crate::per_file::PerFile;
use crate::source::FileId;
use crate::suspend::Coroutines;
use crate::types::{ClassRef, ForeignRef, Type};
use crate::world::World;

#[derive(Default)]
pub struct Types {
    modules: PerFile<Vec<Rc<TypedItem>>>,
    /// What stands for an item that has no body to type, such as a macro.
    untyped: Rc<TypedItem>,
}

#[derive(Default, Clone)]
pub struct TypedItem {
    /// With a type on each expression and local, and a member on each access.
    pub definition: Option<Rc<Definition>>,
    /// What a function returns; the type of a constant or variable.
    pub ty: Type,
    /// The types of a class's constants, and of its `typed` fields.
    pub(super) members: AHashMap<SmolStr, Type>,
    /// The items whose inferred types it goes by.
    pub(super) uses: AHashSet<ItemId>,
}

/// The modules with their types: as they were written, or as they were optimised.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub world: &'a World,
    pub types: &'a Types,
    pub coroutines: &'a Coroutines,
}

impl Program<'_> {
    /// A member of a value of this type, by its name in GDScript. For an access in the code, `Expr::member` has it.
    pub fn member(&self, ty: &Type, name: &str) -> Option<Found> {
        self.world.declared_member(ty, name).map(|found| self.complete(found, name))
    }

    pub fn class_member(&self, class: &ClassRef, name: &str) -> Option<Found> {
        self.world.declared_class_member(class, name).map(|found| self.complete(found, name))
    }

    /// The constructor that a class has or inherits. Without one it takes no arguments.
    pub fn constructor(&self, class: &ClassRef) -> Option<Rc<Signature>> {
        self.class_member(class, "_init")?.constructor().cloned()
    }

    /// The class of the script at a `.gd` or `.lisp` path. `None` if it has an error, or is no class.
    /// The error is the path of a module that has to be typed first.
    pub fn script_class(&self, path: &str) -> Result<Option<ClassRef>, String> {
        let source = path.strip_suffix(".gd").map_or_else(|| path.to_owned(), |stem| format!("{stem}.lisp"));
        if !self.world.sources.exists(&source) {
            let class = ForeignRef { path: Some(path.into()), name: None, inner: Vec::new() };
            let name = self.world.foreign_class(&class, |class| class.name.clone());
            return Ok(name.map(|name| ClassRef::Foreign(Rc::new(ForeignRef { name, ..class }))));
        }
        let file = self.world.file_at(&source).filter(|&file| self.types.has(file)).ok_or(source)?;
        Ok(self.world[file].main_class.filter(|_| self.world[file].reports.errors == 0).map(ClassRef::Lisp))
    }

    fn complete(&self, mut found: Found, name: &str) -> Found {
        let suspends = self.coroutines.method_suspends(&found, name);
        match (&mut found.info, &found.owner) {
            (MemberInfo::Method(signature), _) if suspends => Rc::make_mut(signature).suspends = true,
            (
                MemberInfo::Constant(ty @ Type::Never) | MemberInfo::Field { ty: ty @ Type::Never, .. },
                Some(ClassRef::Lisp(class)),
            ) => {
                *ty = self.types[*class].members.get(name).cloned().unwrap_or(Type::Never);
            }
            _ => {}
        }
        found
    }
}

impl Types {
    pub(crate) fn has(&self, file: FileId) -> bool {
        self.modules.has(file)
    }

    pub(crate) fn forget(&mut self, file: FileId) {
        self.modules.remove(file);
    }

    /// Starts a module with nothing known of it.
    pub(crate) fn begin(&mut self, world: &World, file: FileId) {
        self.modules.insert(file, vec![self.untyped.clone(); world[file].items.len()]);
    }

    /// Starts a module with what another table knows of it.
    pub(crate) fn begin_as(&mut self, other: &Types, file: FileId) {
        self.modules.insert(file, other.modules.get(file).cloned().unwrap_or_default());
    }

    /// The items of the group whose types may differ from those here, given that the `changed` ones have other bodies
    /// and that the items outside the group have the types of `other`.
    pub(crate) fn affected(&self, other: &Types, group: &Bodies, changed: AHashSet<ItemId>) -> AHashSet<ItemId> {
        let mut users: AHashMap<ItemId, Vec<ItemId>> = AHashMap::new();
        for &(item, _) in group {
            self[item].uses.iter().for_each(|&used| users.entry(used).or_default().push(item));
        }
        let differs = |&used: &ItemId| (&self[used].ty, &self[used].members) != (&other[used].ty, &other[used].members);
        let mut waiting: Vec<ItemId> = users.keys().copied().filter(differs).chain(changed.iter().copied()).collect();
        let mut affected = changed;
        while let Some(item) = waiting.pop() {
            waiting.extend(users.remove(&item).into_iter().flatten().filter(|&user| affected.insert(user)));
        }
        affected
    }

    /// The items, and all whose types they go by, however indirectly.
    pub(crate) fn with_used(&self, mut items: AHashSet<ItemId>) -> AHashSet<ItemId> {
        let mut waiting: Vec<ItemId> = items.iter().copied().collect();
        while let Some(item) = waiting.pop() {
            waiting.extend(self[item].uses.iter().filter(|&&used| items.insert(used)));
        }
        items
    }

    pub(super) fn get_mut(&mut self, item: ItemId) -> Option<&mut TypedItem> {
        self.slot(item).map(Rc::make_mut)
    }

    pub(super) fn slot(&mut self, item: ItemId) -> Option<&mut Rc<TypedItem>> {
        self.modules.get_mut(item.file)?.get_mut(item.index as usize)
    }
}

impl Index<ItemId> for Types {
    type Output = TypedItem;

    fn index(&self, item: ItemId) -> &TypedItem {
        self.modules.get(item.file).and_then(|items| items.get(item.index as usize)).unwrap_or(&self.untyped)
    }
}
