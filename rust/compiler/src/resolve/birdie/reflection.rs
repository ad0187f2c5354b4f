//! `doc` and `env`, which the compiler answers from what it knows at the call.

use std::rc::Rc;

use super::super::lookup::Meaning;
use super::names::Name;
use super::{Resolver, birdie_library, call, made_up, top_level};
use crate::hir::Expr;
use crate::module::Namespace;
use crate::source::{FileId, Span};
use crate::value::{Form, Symbol, Value};

impl Resolver<'_> {
    pub(super) fn birdie_doc(&mut self, name: &Form, span: Span) -> Expr {
        if let (true, Ok([_, quoted])) = (name.starts_with("quote"), name.elements().as_deref()) {
            let symbol = match &quoted.value {
                Value::Symbol(symbol) => symbol.clone(),
                Value::Int(step) => Symbol::new(format!("{step:+}")),
                _ => return Expr::nil(span),
            };
            return self.docstring_of(&symbol, span).map_or(Expr::nil(span), |doc| Expr::string(&doc, span));
        }
        let mut names = self.program_names();
        names.extend(birdie_library(self.world).map(|(name, _)| Symbol::new(name)));
        let mut seen = ahash::AHashSet::new();
        let mut table = Vec::new();
        for symbol in names.iter().filter(|&symbol| seen.insert(symbol)) {
            if let Some(doc) = self.docstring_of(symbol, span) {
                table.extend([symbol.name.as_str().into(), doc].map(|text| Form::new(Value::Str(text), span)));
            }
        }
        let args = vec![self.expr(name), self.expr(&call("dict", &table, span))];
        self.library_call("find-doc", args, span)
    }

    pub(super) fn birdie_env(&mut self, span: Span) -> Expr {
        let mut seen = ahash::AHashSet::new();
        let mut pairs = Vec::new();
        for symbol in self.program_names().into_iter().filter(|symbol| seen.insert(symbol.clone())) {
            let has_value = match self.birdie_name(&symbol, span) {
                Some(Name::Local(Meaning::Variable(local))) => local.0 >= self.barrier,
                Some(Name::Local(meaning)) => matches!(meaning, Meaning::Alias(_)),
                Some(Name::Item(item)) => !self.world[item].kind.is_macro() && !self.is_read_too_early(item, span),
                _ => false,
            };
            let name = Form { value: Value::Symbol(symbol), span: made_up(span) };
            pairs.extend(
                has_value.then(|| call("cons", &[call("quote", std::slice::from_ref(&name), span), name], span)),
            );
        }
        self.expr(&call("list", &pairs, span))
    }

    /// The names that the program has bound here, innermost first.
    fn program_names(&self) -> Vec<Symbol> {
        let locals = self.trail.iter().rev().filter(|(of, _)| *of == Namespace::Value).map(|(_, symbol)| symbol);
        let items = self.world[self.file].items.iter().filter(|item| !top_level::holds_statements(item));
        let all = locals.chain(items.map(|item| &item.symbol));
        let written = all.filter(|symbol| symbol.unique == 0 && symbol.home != Some(FileId::PRELUDE));
        written.map(|symbol| Symbol::new(symbol.name.clone())).collect()
    }

    fn docstring_of(&mut self, symbol: &Symbol, span: Span) -> Option<Rc<str>> {
        match self.birdie_name(symbol, span)? {
            Name::Local(_) => {
                let mut docs = self.scopes.iter().flat_map(|scope| &scope.docs);
                docs.rfind(|(name, _)| name == symbol)?.1.clone()
            }
            Name::Item(item) | Name::Library(item) => match self.version(symbol, span) {
                Some(version) => version.doc.clone(),
                None => self.world[item].doc.clone(),
            },
        }
    }
}
