//! `use`, `preload`, and the paths that they take.

use smol_str::SmolStr;

use super::Resolver;
use super::declare::{self, Blocked, Modifiers};
use crate::diagnostic::{Diagnostic, ImportError, NameError, Remark, Slip};
use crate::hir::{Expr, ExprKind, Global, ItemId};
use crate::module::{Import, ImportStyle, ImportedName, ItemKind, Namespace, Target};
use crate::resolve::Resolution;
use crate::source::{FileId, Span, file_stem, is_lisp_path, resolve_path, script_path};
use crate::types::{ClassRef, ForeignRef, Type};
use crate::value::{Form, Symbol, Value};
use crate::world::ForeignParent;

pub(super) fn warn_of_unused(world: &mut Resolution, file: FileId) {
    // A macro's template may be the only user of an import, and only its callers would show that.
    if world[file].reports.errors > 0 || world[file].items.iter().any(|item| item.kind.is_macro()) {
        return;
    }
    let unused = world[file].imports.iter().filter(|import| !import.is_used && import.span.expansion == 0);
    for span in unused.map(|import| import.span).collect::<Vec<_>>() {
        world.report(file, Diagnostic::new(span, Slip::UnusedImport));
    }
}

impl Resolver<'_> {
    pub(super) fn declare_import(&mut self, path_form: &Form, rest: &[Form], span: Span) {
        let Some(path) = self.path(path_form) else { return };
        let alias = match rest {
            [word, alias] if word.word() == Some("as") => Some(alias),
            _ => None,
        };
        if !is_lisp_path(&path) {
            return self.declare_resource(path_form, &path, alias, rest, span);
        }
        let style = match (alias, rest) {
            (Some(alias), _) => self.new_name(alias, "import").map(|name| prefixed(&name.name)),
            (_, []) => Some(prefixed(default_name(path_form, &path))),
            (_, [word]) if word.word() == Some("open") => Some(ImportStyle::Prefixed(SmolStr::default())),
            (_, [names]) if names.elements().is_ok() => {
                let names = names.elements().unwrap_or_default();
                Some(ImportStyle::Listed(names.iter().filter_map(|name| self.imported_name(name)).collect()))
            }
            (_, [first, ..]) => self.fail(first.span, ImportError::UnknownStyle { found: first.excerpt() }),
        };
        if let (Some(style), Some(file)) = (style, self.need_module(&path, path_form.span)) {
            if file == self.file {
                self.error(path_form.span, ImportError::OwnModule);
            } else {
                self.module().imports.push(Import { file, span, style, is_used: false });
            }
        }
    }

    /// A script, scene or texture is a private constant that preloads it.
    fn declare_resource(&mut self, path_form: &Form, path: &str, alias: Option<&Form>, rest: &[Form], span: Span) {
        let stem = Form { value: Value::Symbol(Symbol::new(default_name(path_form, path))), span: path_form.span };
        if let (None, Some(first)) = (alias, rest.first()) {
            self.error(first.span, ImportError::NamesOfResource { stem: default_name(path_form, path).into() });
            return;
        }
        let name = alias.unwrap_or(&stem);
        let preload = Form {
            value: Value::Symbol(Symbol::builtin("preload")),
            span: Span { expansion: 0, end: span.start, ..span },
        };
        let value = Form::list(&[preload, path_form.clone()], span);
        self.declare(name, ItemKind::Constant(value), &Modifiers::private(span), None, span);
    }

    fn imported_name(&mut self, form: &Form) -> Option<ImportedName> {
        let parts = if form.symbol().is_some() { vec![form.clone()] } else { form.elements().unwrap_or_default() };
        let parsed = parts.split_first().and_then(|(name, rest)| {
            let (namespace, rest) = match rest {
                [word, rest @ ..] if word.word() == Some("value") => (Some(Namespace::Value), rest),
                [word, rest @ ..] if word.word() == Some("function") => (Some(Namespace::Function), rest),
                _ => (None, rest),
            };
            match rest {
                [] => Some((name, name.symbol()?, namespace, name)),
                [word, alias] if word.word() == Some("as") => Some((name, name.symbol()?, namespace, alias)),
                _ => None,
            }
        });
        let Some((name, symbol, namespace, alias)) = parsed else {
            return self.fail(form.span, ImportError::NotAName { found: form.excerpt() });
        };
        Some(ImportedName { name: symbol.clone(), span: name.span, alias: self.new_name(alias, "import")?, namespace })
    }

    /// What a name means through the imports of `file`.
    pub(super) fn imported(
        &mut self,
        file: FileId,
        namespace: Namespace,
        symbol: &Symbol,
        span: Span,
    ) -> Result<Option<ItemId>, Blocked> {
        let mut found: Option<ItemId> = None;
        let mut is_blocked = false;
        for index in 0..self.world[file].imports.len() {
            let Some((source, name)) = self.world[file].imports.get(index).and_then(|i| i.original(namespace, symbol))
            else {
                continue;
            };
            match declare::find(self.world, source, &(namespace, name)) {
                Ok(Some(item)) if !self.world[item].is_private || self.is_listed(file, index) => {
                    if let Some(import) = self.world[file].imports.get_mut(index) {
                        import.is_used = true;
                    }
                    if let Some(first) = found.replace(item).filter(|&first| first != item) {
                        let [first, second] = [first, item].map(|item| self.world[item.file].source.path.clone());
                        self.error(span, ImportError::FromTwoModules { name: symbol.name.to_string(), first, second });
                    }
                }
                Ok(_) => {}
                Err(Blocked) => is_blocked = true,
            }
        }
        if found.is_none() && is_blocked { Err(Blocked) } else { Ok(found) }
    }

    /// A private name in a list is reported there, rather than at each use.
    fn is_listed(&self, file: FileId, index: usize) -> bool {
        self.world[file].imports.get(index).is_some_and(|import| matches!(import.style, ImportStyle::Listed(_)))
    }

    /// Checks the listed names, once every declaration is known.
    pub(super) fn check_imports(&mut self) {
        let mut listed = Vec::new();
        for import in &self.world[self.file].imports {
            if let ImportStyle::Listed(names) = &import.style {
                listed.extend(names.iter().map(|name| (import.file, name.clone())));
            }
        }
        let mut taken = ahash::AHashMap::new();
        for (source, name) in listed {
            let Some(item) = self.check_imported_name(source, &name) else { continue };
            self.refer(name.span, Target::Item(item));
            let key = (self.world[item].kind.namespace(), name.alias.clone());
            if self.progress().scope.contains_key(&key) || taken.insert(key, item).is_some_and(|other| other != item) {
                self.error(
                    name.span,
                    NameError::ImportedTwice {
                        name: name.alias.name.to_string(),
                        original: name.name.name.to_string(),
                    },
                );
            }
        }
    }

    fn check_imported_name(&mut self, source: FileId, imported: &ImportedName) -> Option<ItemId> {
        declare::declare_all(self.world, source);
        let namespaces = [Namespace::Function, Namespace::Value];
        let wanted =
            namespaces.into_iter().filter(|&namespace| imported.namespace.is_none_or(|only| only == namespace));
        let module = &self.world[source];
        let declared = |namespace| self.world.declared(source, &(namespace, imported.name.clone()));
        let items: Vec<ItemId> = wanted.filter_map(declared).collect();
        let public: Vec<ItemId> = items.iter().copied().filter(|&item| !self.world[item].is_private).collect();
        let (name, path) = (&imported.name.name, &module.source.path);
        let error = match (public.as_slice(), items.first()) {
            ([item], _) => return Some(*item),
            ([], Some(&private)) => self.private_error(private, imported.span),
            ([], None) => {
                let names = module.items.iter().filter(|item| !item.is_private).map(|item| item.symbol.name.as_str());
                let near = crate::names::suggest(name, names);
                let noun = imported.namespace.map_or("name", Namespace::noun);
                Diagnostic::new(
                    imported.span,
                    ImportError::NoSuchName { path: path.clone(), noun, name: name.to_string(), near },
                )
            }
            _ => Diagnostic::new(
                imported.span,
                ImportError::InTwoNamespaces { name: name.to_string(), path: path.clone() },
            ),
        };
        self.report(error);
        None
    }

    pub(super) fn private_error(&self, item: ItemId, span: Span) -> Diagnostic {
        Diagnostic::new(
            span,
            ImportError::Private {
                name: self.world[item].symbol.name.to_string(),
                path: self.world[item.file].source.path.clone(),
            },
        )
        .with_note(self.world[item].name_span, Remark::DefinedHere)
    }

    /// The `res://` path that a string literal names.
    pub(super) fn path(&mut self, form: &Form) -> Option<String> {
        let Some(written) = form.string() else {
            return self.fail(form.span, ImportError::NotAPath { found: form.excerpt() });
        };
        let Some(path) = resolve_path(&self.world[self.file].source.path, written) else {
            return self.fail(form.span, ImportError::OutsideProject { path: form.excerpt() });
        };
        let (written, path) = (path.clone(), self.world.sources.spelling(&path));
        if differs_in_case(&written, &path) {
            self.module().needs.files.insert(written);
            self.world.report(self.file, Diagnostic::new(form.span, ImportError::LetterCase { path: path.clone() }));
        }
        self.refer(form.span, Target::File(path.as_str().into()));
        Some(path)
    }

    /// Reads a module that this one refers to.
    pub(super) fn need_module(&mut self, path: &str, span: Span) -> Option<FileId> {
        match self.world.load(path) {
            Ok(file) => {
                self.note_module(file);
                Some(file)
            }
            Err(reason) => {
                self.module().needs.files.insert(path.to_owned());
                self.fail(span, ImportError::UnreadableModule { path: path.into(), reason })
            }
        }
    }

    pub(super) fn note_module(&mut self, file: FileId) {
        if file != self.file && file != FileId::PRELUDE && self.module().needs.modules.insert(file) {
            let path = script_path(&self.world[file].source.path);
            self.note_script(&path);
        }
    }

    pub(super) fn note_script(&mut self, path: &str) {
        self.module().needs.scripts.insert(path.into());
    }

    pub(super) fn preload(&mut self, form: &Form, span: Span) -> Expr {
        let computed = form.string().is_none().then(|| self.expr(form));
        if computed.as_ref().is_some_and(|path| matches!(path.kind, ExprKind::Error)) {
            return Expr::new(ExprKind::Error, span);
        }
        let text = computed.and_then(|path| self.constant_text(&path));
        let form = &text.map_or_else(|| form.clone(), |text| Form { value: Value::Str(text.into()), span: form.span });
        let resource = match form.string().filter(|path| path.starts_with("uid://")) {
            Some(uid) => Some(Global::Resource(SmolStr::new(uid))),
            None => self.path(form).and_then(|path| {
                self.module().needs.preloads.insert(path.clone());
                self.resource(&path, None, form.span)
            }),
        };
        Expr::new(resource.map_or(ExprKind::Error, ExprKind::Global), span)
    }

    /// The file as a value. A script is its class, which may have a project-wide `name`.
    pub(super) fn resource(&mut self, path: &str, name: Option<SmolStr>, span: Span) -> Option<Global> {
        let source = path.strip_suffix(".gd").map(|stem| format!("{stem}.lisp"));
        self.module().needs.files.extend(source.clone());
        let source = source.filter(|source| self.world.sources.exists(source));
        if let Some(source) = source.as_deref().or(is_lisp_path(path).then_some(path)) {
            let file = self.need_module(source, span)?;
            declare::declare_all(self.world, file);
            return Some(match self.world[file].main_class {
                Some(class) => Global::Type(Type::Object(ClassRef::Lisp(class))),
                None => Global::Resource(source.into()),
            });
        }
        self.module().needs.files.insert(path.to_owned());
        if !self.world.sources.exists(path) {
            return self.fail(span, ImportError::MissingResource { path: path.into() });
        }
        if !path.ends_with(".gd") {
            return Some(Global::Resource(path.into()));
        }
        self.note_script(path);
        let class = ForeignRef { path: Some(path.into()), name, inner: Vec::new() };
        self.need_ancestors(&class, span);
        Some(Global::Type(Type::Object(ClassRef::Foreign(class.into()))))
    }

    /// What a script inherits depends on the scripts that it extends, and on any Lisp module behind them.
    fn need_ancestors(&mut self, class: &ForeignRef, span: Span) {
        match self.world.foreign_parent(class) {
            ForeignParent::Module(path) => _ = self.need_module(&path, span),
            ForeignParent::Class(ClassRef::Foreign(parent)) => {
                if parent.path.as_ref().is_some_and(|path| self.module().needs.files.insert(path.to_string())) {
                    self.need_ancestors(&parent, span);
                }
            }
            ForeignParent::Class(_) => {}
        }
    }

    /// In `load`, a literal `.lisp` path stands for the compiled script.
    pub(super) fn redirect_load(&mut self, argument: &mut Expr) {
        let Some(crate::hir::Literal::Str(written)) = argument.as_literal() else { return };
        let path = resolve_path(&self.world[self.file].source.path, written).filter(|path| is_lisp_path(path));
        if let Some(path) = path.map(|path| self.world.sources.spelling(&path)) {
            *argument = Expr::string(&script_path(&path), argument.span);
            self.module().needs.files.insert(path);
        }
    }
}

/// What a `use` calls a file that it gives no name: the file's stem, in the letter case that the `use` has.
fn default_name<'a>(path_form: &'a Form, path: &'a str) -> &'a str {
    let stem = file_stem(path);
    path_form.string().map(|path| file_stem(path)).filter(|written| differs_in_case(written, stem)).unwrap_or(stem)
}

fn differs_in_case(written: &str, actual: &str) -> bool {
    written != actual && written.to_lowercase() == actual.to_lowercase()
}

fn prefixed(name: &str) -> ImportStyle {
    ImportStyle::Prefixed(format!("{name}/").into())
}

impl Import {
    /// The name in the imported module that `symbol` may stand for.
    pub fn original(&self, namespace: Namespace, symbol: &Symbol) -> Option<(FileId, Symbol)> {
        let name = match &self.style {
            ImportStyle::Prefixed(_) if symbol.unique != 0 => return None,
            ImportStyle::Prefixed(prefix) if prefix.is_empty() => symbol.clone(),
            ImportStyle::Prefixed(prefix) => Symbol::new(symbol.name.strip_prefix(prefix.as_str())?),
            ImportStyle::Listed(names) => {
                let fits =
                    |name: &&ImportedName| name.alias == *symbol && name.namespace.is_none_or(|n| n == namespace);
                names.iter().find(fits)?.name.clone()
            }
        };
        Some((self.file, name))
    }
}
