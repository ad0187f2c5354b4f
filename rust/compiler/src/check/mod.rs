//! Finds the mistakes in typed code, as it was written. It changes nothing, and one error hides no other.

mod abstracts;
mod annotations;
mod calls;
mod constant_values;
mod constants;
mod exports;
mod inheritance;
mod inline;
mod main_class;
mod mismatch;
mod properties;
mod reach;
mod tool;
mod warnings;

pub(crate) use constant_values::unworkable_constant;
pub(crate) use warnings::warnings;

use crate::diagnostic::{Diagnostic, Kind};
use crate::hir::{Class, Definition, DefinitionKind, ItemId};
use crate::infer::Program;
use crate::naming::Names;
use crate::reports::Reports;
use crate::source::{FileId, Span};
use crate::world::World;

pub(crate) fn check(program: Program, names: &Names, file: FileId) -> Reports {
    let mut reports = Reports::default();
    let tangles = constants::tangles(program.world, file);
    let mut trials = tangles.is_empty().then(constants::Trials::default);
    reports.extend(tangles);
    reports.extend(tool::empty_variables(program, file));
    for item in program.world.items(file) {
        let Some(definition) = &program.types[item].definition else { continue };
        let mut checker = Checker::new(program, names, item, definition);
        checker.declaration();
        checker.inline_function();
        checker.constants(trials.as_mut());
        checker.each_reachable(|checker, expr, around| {
            checker.declared_types(expr, around);
            checker.access(expr);
            checker.abstract_use(expr);
        });
        reports.extend(checker.found);
    }
    reports
}

/// Checks one item.
struct Checker<'a> {
    world: &'a World,
    program: Program<'a>,
    names: &'a Names,
    item: ItemId,
    definition: &'a Definition,
    found: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    fn new(program: Program<'a>, names: &'a Names, item: ItemId, definition: &'a Definition) -> Checker<'a> {
        Checker { world: program.world, program, names, item, definition, found: Vec::new() }
    }

    fn declaration(&mut self) {
        self.definition.each_class(&self.world[self.item].contents, |class| self.class(class));
        if let DefinitionKind::Variable(value) = &self.definition.kind
            && self.world[self.item].kind.is_typed_variable()
        {
            self.inferred_type(value, &self.world[self.item].symbol.name);
        }
        if let DefinitionKind::Class(class) = &self.definition.kind {
            self.found.extend(main_class::check_main_class(self.world, self.item, class));
        }
    }

    fn class(&mut self, class: &Class) {
        for member in &class.members {
            let inherited = inheritance::check_member(self.world, class, member);
            self.found.extend(inherited.or_else(|| self.clash_with_parent_script(class, member)));
            self.export(class, member);
            self.property(class, member);
        }
        self.annotations(class);
        self.abstract_methods(class);
    }

    fn error(&mut self, span: Span, kind: impl Into<Kind>) {
        // What a dialect's library adds to the module stands nowhere in it.
        let span = if span.file == self.item.file { span } else { self.world[self.item].name_span };
        self.found.push(Diagnostic::new(span, kind));
    }
}
