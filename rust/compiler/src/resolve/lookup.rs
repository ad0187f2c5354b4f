//! What a name means here.
//!
//! The order is: locals, the enums and classes of the classes around, the module, its imports, the built-ins. A name
//! from the template of another module's macro means what it means in that module, unless the same module's templates
//! bound it; where that module does not know it, it is looked up here like any other.

use std::rc::Rc;

use super::declare::{self, Blocked};
use super::{Arity, Resolver, Special};
use crate::builtins::Builtin;
use crate::engine;
use crate::hir::{Expr, Function, ItemId, LocalId};
use crate::module::Namespace;
use crate::source::{FileId, Span};
use crate::types::Type;
use crate::value::{Symbol, Value};

#[derive(Clone)]
pub(super) struct Binding {
    home: Option<FileId>,
    meaning: Meaning,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(LocalId),
    Function(LocalId, Arity),
    /// `None` if its definition has an error.
    Macro(Option<Rc<Function>>, Arity, Span),
    SymbolMacro(Option<Value>, Span),
    /// Stands for an expression without effects, such as the place in an `update`.
    Alias(Expr),
    /// In a pattern's guard, the part of the value that a name is about to be bound to.
    Part(Expr),
    /// `self`, in a static method.
    NoReceiver,
}

pub(super) enum FunctionName {
    Local(Meaning),
    Item(ItemId),
    Special(Special),
    Builtin(Builtin),
    Engine(&'static engine::Method),
    Construct(Type),
}

pub(super) enum ValueName {
    Local(Meaning),
    Item(ItemId),
    Global(super::globals::GlobalValue),
}

impl Resolver<'_> {
    pub(super) fn bind(&mut self, namespace: Namespace, symbol: &Symbol, meaning: Meaning) {
        let key = (namespace, symbol.clone());
        let bindings = self.scope.entry(key.clone()).or_insert_with(|| Vec::with_capacity(1));
        bindings.push(Binding { home: symbol.home, meaning });
        self.trail.push(key);
    }

    /// Runs `inner`, and then forgets the names that it bound.
    pub(super) fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.trail.len();
        let result = inner(self);
        for key in self.trail.drain(mark..) {
            if let Some(bindings) = self.scope.get_mut(&key) {
                bindings.pop();
            }
        }
        result
    }

    pub(super) fn function_name(&mut self, symbol: &Symbol, span: Span) -> Option<FunctionName> {
        const NAMESPACE: Namespace = Namespace::Function;
        if let Some(home) = self.foreign_home(symbol) {
            if let Some(meaning) = self.local(NAMESPACE, symbol, true) {
                return Some(FunctionName::Local(meaning));
            }
            let found = self.template_item(home, NAMESPACE, symbol, span).map(FunctionName::Item);
            if let Some(found) = found.or_else(|| self.global_function(symbol)) {
                return Some(found);
            }
        }
        if let Some(meaning) = self.local(NAMESPACE, symbol, false) {
            return Some(FunctionName::Local(meaning));
        }
        let item = self.module_item(self.file, NAMESPACE, symbol, span).ok().flatten();
        item.map(FunctionName::Item).or_else(|| self.global_function(symbol))
    }

    pub(super) fn value_name(&mut self, symbol: &Symbol, span: Span) -> Option<ValueName> {
        const NAMESPACE: Namespace = Namespace::Value;
        let home = self.foreign_home(symbol);
        if let Some(home) = home {
            if let Some(meaning) = self.local(NAMESPACE, symbol, true) {
                return Some(ValueName::Local(meaning));
            }
            if let Some(item) = self.template_item(home, NAMESPACE, symbol, span) {
                return Some(ValueName::Item(item));
            }
            if home == FileId::PRELUDE
                && let Some(global) = self.global_value(symbol, span)
            {
                return Some(ValueName::Global(global));
            }
        }
        if let Some(meaning) = self.local(NAMESPACE, symbol, false) {
            return Some(ValueName::Local(meaning));
        }
        if home.is_some()
            && let Some(global) = self.global_value(symbol, span)
        {
            return Some(ValueName::Global(global));
        }
        let item = self.nested_in_scope(symbol);
        let item = item.or_else(|| self.module_item(self.file, NAMESPACE, symbol, span).ok().flatten());
        item.map(ValueName::Item).or_else(|| self.global_value(symbol, span).map(ValueName::Global))
    }

    /// The macro that a symbol names as a value, without the side effects of a full look-up.
    pub(super) fn may_be_symbol_macro(&mut self, symbol: &Symbol, span: Span) -> bool {
        let mut files = self.foreign_home(symbol).into_iter().chain([self.file]);
        self.local(Namespace::Value, symbol, false).is_some()
            || files.any(|file| matches!(self.module_item(file, Namespace::Value, symbol, span), Ok(Some(_))))
    }

    pub(super) fn foreign_home(&self, symbol: &Symbol) -> Option<FileId> {
        symbol.home.filter(|&home| home != self.file)
    }

    pub(super) fn local(&self, namespace: Namespace, symbol: &Symbol, same_home: bool) -> Option<Meaning> {
        if self.trail.is_empty() {
            return None;
        }
        let mut bindings = self.scope.get(&(namespace, symbol.clone()))?.iter().rev();
        // Each method binds `self` anew, whichever template wrote its class.
        let same_home = same_home && symbol.name != "self";
        Some(bindings.find(|binding| !same_home || binding.home == symbol.home)?.meaning.clone())
    }

    /// What a template of `home` declared here, else what `home` itself means by the name.
    pub(super) fn template_item(
        &mut self,
        home: FileId,
        namespace: Namespace,
        symbol: &Symbol,
        span: Span,
    ) -> Option<ItemId> {
        let file = self.file;
        let own = self.progress().scope.get(&(namespace, symbol.clone())).map(|&index| ItemId { file, index });
        let own = own.filter(|&item| self.world[item].symbol.home == symbol.home);
        own.or_else(|| self.module_item(home, namespace, symbol, span).ok().flatten())
    }

    /// An item that `file` declares or imports.
    pub(super) fn module_item(
        &mut self,
        file: FileId,
        namespace: Namespace,
        symbol: &Symbol,
        span: Span,
    ) -> Result<Option<ItemId>, Blocked> {
        let key = (namespace, symbol.clone());
        let own = if file == self.file {
            self.progress().scope.get(&key).map(|&index| ItemId { file, index })
        } else {
            declare::find(self.world, file, &key).ok().flatten()
        };
        if own.is_some() { Ok(own) } else { self.imported(file, namespace, symbol, span) }
    }

    fn global_function(&mut self, symbol: &Symbol) -> Option<FunctionName> {
        if symbol.unique != 0 {
            return None;
        }
        if let Some(special) = Special::named(&symbol.name) {
            return Some(FunctionName::Special(special));
        }
        if let Some(builtin) = Builtin::named(&symbol.name) {
            return Some(FunctionName::Builtin(builtin));
        }
        let prelude = declare::find(self.world, FileId::PRELUDE, &(Namespace::Function, symbol.clone())).ok().flatten();
        let prelude = prelude.filter(|&item| !self.world[item].is_private);
        prelude.map(FunctionName::Item).or_else(|| super::globals::engine_function(&symbol.name))
    }
}
