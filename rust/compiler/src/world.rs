//! Every module that a session has read, and the order in which the passes run over them.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use ahash::AHashMap;
use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::foreign::{self, ForeignClass};
use crate::hir::{Definition, DefinitionKind, Expr, ItemId};
use crate::module::{Item, Module, Stage};
use crate::session::Options;
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::{check, infer, limits, lower, optimize, read, resolve, suspend};

const PRELUDE: &str = include_str!("prelude.lisp");

pub struct World {
    pub(crate) sources: Rc<dyn Sources>,
    pub(crate) options: Options,
    /// How deep the resolver is, over all the definitions that wait on each other.
    pub(crate) depth: usize,
    pub(crate) keeps_expansions: bool,
    /// Whether a Birdie file, and so that dialect's library, has been read.
    pub(crate) has_birdie: bool,
    modules: Vec<Module>,
    by_path: AHashMap<String, FileId>,
    /// The places of forgotten modules.
    free: Vec<FileId>,
    scripts: RefCell<AHashMap<SmolStr, Option<Rc<ForeignClass>>>>,
}

impl World {
    pub(crate) fn new(sources: Rc<dyn Sources>, options: Options) -> World {
        let mut world = World {
            sources,
            options,
            depth: 0,
            keeps_expansions: false,
            has_birdie: false,
            modules: Vec::new(),
            by_path: AHashMap::default(),
            free: Vec::new(),
            scripts: RefCell::default(),
        };
        world.add("<built-in>", PRELUDE.to_owned());
        resolve::declare_all(&mut world, FileId::PRELUDE);
        world
    }

    /// The module at a path, if it has been read.
    pub fn file_at(&self, path: &str) -> Option<FileId> {
        self.by_path.get(path).copied()
    }

    pub fn module(&self, file: FileId) -> Option<&Module> {
        self.modules.get(file.0 as usize)
    }

    pub fn items(&self, file: FileId) -> impl Iterator<Item = ItemId> + use<> {
        (0..self[file].items.len() as u32).map(move |index| ItemId { file, index })
    }

    pub fn sources(&self) -> &dyn Sources {
        &*self.sources
    }

    /// What a script written in GDScript declares.
    pub fn foreign_script(&self, path: &str) -> Option<Rc<ForeignClass>> {
        let scan = || Some(Rc::new(foreign::scan(&String::from_utf8_lossy(&self.sources.read(path).ok()?))));
        self.scripts.borrow_mut().entry(path.into()).or_insert_with(scan).clone()
    }

    /// Reads a module, unless it is here already. The error says why the file cannot be read.
    pub(crate) fn load(&mut self, path: &str) -> Result<FileId, String> {
        if let Some(file) = self.file_at(path) {
            return Ok(file);
        }
        let bytes = self.sources.read(path)?;
        Ok(match gdlisp_syntax::decode(&bytes) {
            Ok(decoded) => self.add(path, decoded.text),
            Err(error) => self.add_broken(path, error.text, error.offset as u32, error.message, error.hint),
        })
    }

    /// A module that is only there to carry the reason why it cannot be read.
    pub(crate) fn add_broken(&mut self, path: &str, text: String, at: u32, message: String, hint: String) -> FileId {
        let file = self.insert(Module::new(SourceFile::new(path.to_owned(), text)));
        self.report(file, Diagnostic::error(Span::new(file, at, at), message, hint));
        file
    }

    fn add(&mut self, path: &str, text: String) -> FileId {
        let file = self.insert(Module::new(SourceFile::new(path.to_owned(), text)));
        let read = read::read(&self[file].source.text, file);
        for error in read.errors {
            self.report(file, error);
        }
        self[file].syntax_errors = self[file].diagnostics.len();
        self[file].pending = read.forms.into_iter().rev().map(|form| (form, 0)).collect();
        if let Some((lang, span)) = read.lang {
            resolve::select_language(self, file, lang, span);
        }
        file
    }

    fn insert(&mut self, module: Module) -> FileId {
        let file = self.free.pop().unwrap_or(FileId(self.modules.len() as u32));
        self.by_path.insert(module.source.path.clone(), file);
        match self.modules.get_mut(file.0 as usize) {
            Some(slot) => *slot = module,
            None => self.modules.push(module),
        }
        file
    }

    /// Forgets a file and every module that depends on it.
    pub(crate) fn forget(&mut self, path: &str) {
        self.scripts.get_mut().remove(path);
        let mut stale: Vec<FileId> = self.file_at(path).into_iter().collect();
        stale.extend(self.by_path.values().filter(|&&file| self[file].files.contains(path)));
        while let Some(file) = stale.pop() {
            let old = std::mem::replace(&mut self[file], Module::new(SourceFile::new(String::new(), String::new())));
            if self.by_path.remove(&old.source.path).is_some() {
                self.free.push(file);
                stale.extend(self.by_path.values().filter(|&&user| self[user].needs.contains(&file)));
            }
        }
    }

    pub(crate) fn report(&mut self, file: FileId, diagnostic: Diagnostic) {
        let module = &mut self[file];
        module.errors += usize::from(diagnostic.is_error());
        // An error without a message only passes on one that was reported where it arose.
        let is_new = !diagnostic.message.is_empty()
            && (!diagnostic.is_error() || module.errors <= limits::ERRORS || module.diagnostics.is_empty());
        if is_new {
            module.diagnostics.push(diagnostic);
        }
    }

    /// The module and all that it needs, however indirectly, in an order that depends on nothing but their paths.
    pub fn closure(&self, file: FileId) -> Vec<FileId> {
        let mut seen = BTreeSet::from([file]);
        let mut files = vec![file];
        let mut next = 0;
        while let Some(&current) = files.get(next) {
            files.extend(self[current].needs.iter().filter(|&&needed| seen.insert(needed)));
            next += 1;
        }
        files.sort_by(|&a, &b| (a != file, &self[a].source.path).cmp(&(b != file, &self[b].source.path)));
        files
    }

    /// Expands and resolves the module and all that it needs.
    pub(crate) fn resolve(&mut self, file: FileId) {
        let mut waiting = vec![file];
        let mut seen = BTreeSet::from([file]);
        while let Some(current) = waiting.pop() {
            if self[current].stage < Stage::Resolved {
                resolve::resolve_module(self, current);
                self[current].stage = Stage::Resolved;
            }
            waiting.extend(self[current].needs.iter().filter(|&&needed| seen.insert(needed)));
        }
    }

    /// Checks, optimises and types the module and all that it needs.
    ///
    /// Modules may use each other, so the new ones are analysed together. Each analysis finds a least fixed point,
    /// which is the same whichever modules were analysed before.
    pub(crate) fn analyse(&mut self, file: FileId) {
        self.resolve(file);
        let group: Vec<FileId> = self.closure(file).into_iter().filter(|&f| self[f].stage < Stage::Analysed).collect();
        check::check(self, &group);
        for &member in &group {
            for id in self.items(member) {
                // What was made of a module that passed a limit may be huge, and is of no use.
                let is_whole = self[member].fuel > 0;
                let optimizes = self.options.optimize;
                let is_deferred = self[member].birdie.is_deferred(id);
                let item = &mut self[id];
                item.typed = item.definition().filter(|_| is_whole && !item.kind.is_macro()).cloned();
                if is_deferred {
                    let kind = DefinitionKind::Variable(Expr::nil(item.span));
                    item.typed = Some(Rc::new(Definition { locals: Vec::new(), kind }));
                }
                if let Some(definition) = item.typed.as_mut().filter(|_| optimizes) {
                    optimize::optimize(Rc::make_mut(definition));
                }
            }
        }
        suspend::analyse(self, &group);
        infer::infer(self, &group);
        for &member in &group {
            self[member].stage = Stage::Analysed;
        }
    }

    /// Makes the scripts of an analysed module and of all that it needs, which may find more errors.
    pub(crate) fn lower(&mut self, file: FileId) {
        let files = self.closure(file);
        if files.iter().all(|&member| self[member].errors == 0) {
            for member in files {
                if self[member].stage < Stage::Lowered {
                    lower::lower(self, member);
                    self[member].stage = Stage::Lowered;
                }
            }
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        // Trees are freed by recursion.
        let modules = std::mem::take(&mut self.modules);
        limits::with_stack(|| drop(modules));
    }
}

#[expect(clippy::indexing_slicing, reason = "only this world makes ids")]
impl Index<FileId> for World {
    type Output = Module;

    fn index(&self, file: FileId) -> &Module {
        &self.modules[file.0 as usize]
    }
}

#[expect(clippy::indexing_slicing, reason = "only this world makes ids")]
impl IndexMut<FileId> for World {
    fn index_mut(&mut self, file: FileId) -> &mut Module {
        &mut self.modules[file.0 as usize]
    }
}

#[expect(clippy::indexing_slicing, reason = "only this world makes ids")]
impl Index<ItemId> for World {
    type Output = Item;

    fn index(&self, item: ItemId) -> &Item {
        &self[item.file].items[item.index as usize]
    }
}

#[expect(clippy::indexing_slicing, reason = "only this world makes ids")]
impl IndexMut<ItemId> for World {
    fn index_mut(&mut self, item: ItemId) -> &mut Item {
        &mut self[item.file].items[item.index as usize]
    }
}
