//! The order of the passes, and their results. No other module knows that order.

use std::collections::BTreeSet;
use std::rc::Rc;

use ahash::AHashSet;

use crate::diagnostic::{BracketError, Diagnostic};
use crate::generated::Script;
use crate::hir::{Bodies, Definition, DefinitionKind, Expr, ItemId};
use crate::infer::{self, Program, Types};
use crate::lower::{self, Lowered};
use crate::naming::Names;
use crate::options::Options;
use crate::per_file::PerFile;
use crate::reports::Reports;
use crate::resolve::Resolution;
use crate::source::{FileId, Sources, Span};
use crate::suspend::{self, Coroutines};
use crate::world::World;
use crate::{check, limits, native, optimize, print};

/// Runs each pass on a module and all that it needs, once, and remembers the results until a file changes.
pub(crate) struct Driver {
    pub resolution: Resolution,
    /// Of the code as it was written, which errors and the editor speak of.
    written: Analysis,
    names: Names,
    findings: PerFile<Reports>,
    native: PerFile<native::Programs>,
    /// Of the optimised code, which becomes the script.
    optimized: Analysis,
    scripts: PerFile<Result<Script, Vec<Diagnostic>>>,
}

#[derive(Default)]
struct Analysis {
    coroutines: Coroutines,
    types: Types,
}

impl Driver {
    pub fn new(sources: Rc<dyn Sources>, options: Options) -> Driver {
        let (written, names, findings, native, optimized, scripts) = Default::default();
        Driver { resolution: Resolution::new(sources, options), written, names, findings, native, optimized, scripts }
    }

    pub fn world(&self) -> &World {
        &self.resolution
    }

    /// The code as it was written.
    pub fn program(&self) -> Program<'_> {
        self.written.program(self.world())
    }

    /// Forgets a file and every module that depends on it.
    pub fn forget(&mut self, path: &str) {
        for file in self.resolution.forget(path) {
            self.written.forget(file);
            self.names.forget(file);
            self.findings.remove(file);
            self.native.remove(file);
            self.optimized.forget(file);
            self.scripts.remove(file);
        }
    }

    /// Resolves and types, errors or not.
    pub fn infer(&mut self, file: FileId) {
        self.resolution.resolve(file);
        let world = &*self.resolution;
        let group = self.written.missing(world, file);
        group.iter().for_each(|&member| self.written.types.begin(world, member));
        let bodies = self.bodies(&group);
        self.written.add(world, bodies);
    }

    pub fn check(&mut self, file: FileId) {
        self.infer(file);
        let mut group = self.world().with_needed(file);
        group.retain(|&member| !self.findings.has(member));
        group.iter().for_each(|&member| self.names.add(&self.resolution, member));
        for &member in &group {
            self.findings.insert(member, check::check(self.program(), &self.names, member));
            let (programs, errors) = native::translate(self.program(), member);
            self.native.insert(member, programs);
            self.findings.or_default(member).extend(errors);
        }
        // How deeply blocks nest shows only in the script, so one that may pass Godot's limit is made now.
        group.retain(|&member| self.may_nest_too_deeply(member) && self.is_sound(member));
        for member in group {
            let errors = self.generate(member).err().unwrap_or_default();
            self.findings.or_default(member).extend(errors);
        }
    }

    /// The warnings about a checked module that is sound. They may go by the classes of modules that it does not need,
    /// such as the script of a child node, so those are read and typed here.
    pub fn warnings(&mut self, file: FileId) -> Vec<Diagnostic> {
        let mut tried = BTreeSet::new();
        loop {
            let mut warnings = check::warnings(self.program(), &self.names, file);
            warnings.wanted.retain(|path| tried.insert(path.clone()));
            if warnings.wanted.is_empty() {
                return warnings.found;
            }
            for path in &warnings.wanted {
                if let Ok(wanted) = self.resolution.load(path) {
                    self.infer(wanted);
                }
            }
        }
    }

    /// What the checks found in a module.
    pub fn findings(&self, file: FileId) -> Option<&Reports> {
        self.findings.get(file)
    }

    /// Whether a checked module, and all that it needs, is free of errors.
    pub fn is_sound(&self, file: FileId) -> bool {
        self.world().with_needed(file).into_iter().all(|member| self.errors(member) == 0)
    }

    pub fn errors(&self, file: FileId) -> usize {
        self.world()[file].reports.errors + self.findings(file).map_or(0, |found| found.errors)
    }

    /// The script of a module that is sound.
    pub fn generate(&mut self, file: FileId) -> Result<Script, Vec<Diagnostic>> {
        if let Some(script) = self.scripts.get(file) {
            return script.clone();
        }
        let script = self.lower(file).and_then(|lowered| {
            print::print(lowered, &self.world()[file].source.path).map_err(|line| vec![self.too_deep(file, line)])
        });
        self.scripts.insert(file, script.clone());
        script
    }

    /// The tree of a module that is sound. It is large, and so is not kept.
    pub fn lower(&mut self, file: FileId) -> Result<Lowered, Vec<Diagnostic>> {
        let optimizes = self.world().options.optimize;
        if optimizes {
            self.optimize(file);
        }
        let program = if optimizes { &self.optimized } else { &self.written }.program(self.world());
        let mut lowered = lower::lower(program, &self.names, file)
            .map_err(|spans| spans.into_iter().map(check::unworkable_constant).collect::<Vec<_>>())?;
        if let Some((programs, names)) = self.native.get(file).zip(self.names.of(file)) {
            native::add_programs(&mut lowered.tree, programs, names);
        }
        Ok(lowered)
    }

    /// Inlining brings types to light, so what the optimiser changes is typed again, and so is what depends on that.
    fn optimize(&mut self, file: FileId) {
        let world = &*self.resolution;
        let group = self.optimized.missing(world, file);
        group.iter().for_each(|&member| self.optimized.types.begin_as(&self.written.types, member));
        let mut bodies = self.bodies(&group);
        let written = self.written.program(world);
        let mut changed = AHashSet::new();
        for (item, definition) in &mut bodies {
            if let Some(improved) = optimize::optimize(written, *item, definition) {
                *definition = Rc::new(improved);
                changed.insert(*item);
            }
        }
        if !self.written.coroutines.are_absent(&world.with_needed(file)) {
            return self.optimized.add(world, bodies);
        }
        // Most changes leave a function's type as it was, and so the functions that only call it can wait and see.
        let affected = self.written.types.affected(&self.optimized.types, &bodies, changed.clone());
        changed.extend(affected.iter().filter(|&&item| world[item].shape.is_some()));
        let needed = self.written.types.with_used(changed);
        let (first, mut rest): (Bodies, _) =
            bodies.into_iter().filter(|(item, _)| affected.contains(item)).partition(|(item, _)| needed.contains(item));
        self.optimized.add(world, first);
        let affected = self.written.types.affected(&self.optimized.types, &rest, AHashSet::new());
        rest.retain(|(item, _)| affected.contains(item));
        self.optimized.add(world, rest);
    }

    /// The resolved definitions that are there when the program runs.
    fn bodies(&self, group: &[FileId]) -> Bodies {
        let world = self.world();
        let whole = group.iter().filter(|&&file| self.resolution.is_whole(file));
        let body = |id: ItemId| match &world[id] {
            item if item.kind.is_macro() => None,
            item if item.is_deferred => {
                let kind = DefinitionKind::Variable(Expr::nil(item.span));
                Some((id, Rc::new(Definition { locals: Vec::new(), kind })))
            }
            item => Some((id, item.definition()?.clone())),
        };
        whole.flat_map(|&file| world.items(file)).filter_map(body).collect()
    }

    /// False if the module's script is sure to stay within Godot's limit.
    fn may_nest_too_deeply(&self, file: FileId) -> bool {
        let world = self.world();
        let depth = |item: ItemId| world.with_outers(item).count() + world[item].contents.block_depth;
        world.items(file).any(|item| !world[item].kind.is_macro() && depth(item) > limits::BLOCK_DEPTH)
    }

    fn too_deep(&self, file: FileId, line: u32) -> Diagnostic {
        let (start, limit) = (self.world()[file].source.line_start(line), limits::BLOCK_DEPTH);
        Diagnostic::new(Span::new(file, start, start), BracketError::DeepBlocks { limit })
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        // Trees are freed by recursion.
        let analyses = (std::mem::take(&mut self.written), std::mem::take(&mut self.optimized));
        limits::with_stack(|| drop(analyses));
    }
}

impl Analysis {
    fn program<'a>(&'a self, world: &'a World) -> Program<'a> {
        Program { world, types: &self.types, coroutines: &self.coroutines }
    }

    /// The modules, among this one and all that it needs, that are not here yet.
    fn missing(&self, world: &World, file: FileId) -> Vec<FileId> {
        world.with_needed(file).into_iter().filter(|&member| !self.types.has(member)).collect()
    }

    fn add(&mut self, world: &World, bodies: Bodies) {
        let bodies = suspend::mark_calls(world, &mut self.coroutines, bodies);
        infer::infer(world, &self.coroutines, &mut self.types, bodies);
    }

    fn forget(&mut self, file: FileId) {
        self.coroutines.forget(file);
        self.types.forget(file);
    }
}
