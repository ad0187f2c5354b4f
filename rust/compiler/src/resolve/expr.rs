//! Expressions: atoms, names and calls.

use super::globals::GlobalValue;
use super::lookup::{FunctionName, Meaning, ValueName};
use super::{Arity, Resolver, Special};
use crate::builtins::Builtin;
use crate::diagnostic::{
    BracketError, CallError, DeclarationError, Diagnostic, FormError, MacroError, NameError, Slip, Usage,
};
use crate::engine;
use crate::hir::{Callee, Expr, ExprKind, Fit, Global, ItemId, Literal, LocalId};
use crate::module::{ItemKind, Namespace, Target};
use crate::names;
use crate::source::{Span, script_path};
use crate::types::{ClassRef, Type};
use crate::value::{Form, Symbol, Value};

/// The numbers of arguments that a type's constructors take, in rising order.
pub(super) fn constructor_counts(ty: &Type) -> Vec<usize> {
    let Type::Variant(ty) = ty else { return Vec::new() };
    let mut counts: Vec<usize> = ty.info().constructors.iter().map(|params| params.len()).collect();
    counts.sort_unstable();
    counts.dedup();
    counts
}

impl Resolver<'_> {
    pub(super) fn expr(&mut self, form: &Form) -> Expr {
        let span = form.span;
        let resolved = self.nested(span, |resolver| {
            resolver.birdie_expr(form).unwrap_or_else(|| match &form.value {
                Value::Symbol(symbol) => resolver.variable(symbol, form),
                Value::Cons(_) => resolver.compound(form),
                _ => resolver.datum(form, Self::expr),
            })
        });
        resolved.unwrap_or(Expr::new(ExprKind::Error, span))
    }

    /// An atom other than a symbol. A macro may also leave an array or the like, whose parts `part` resolves.
    pub(super) fn datum(&mut self, form: &Form, part: fn(&mut Self, &Form) -> Expr) -> Expr {
        let span = form.span;
        let literal = match &form.value {
            Value::Nil => Literal::Nil,
            Value::Bool(value) => Literal::Bool(*value),
            Value::Int(value) => Literal::Int(*value),
            Value::Float(value) => Literal::Float(*value),
            Value::Str(text) => Literal::Str(text.clone()),
            other => {
                let callee = other.as_constructor().and_then(|(name, parts)| {
                    let construct =
                        || Some(Callee::Construct(Type::Variant(engine::VariantType::from_lisp_name(name)?)));
                    Some((Builtin::named(name).map(Callee::Builtin).or_else(construct)?, parts))
                });
                let Some((callee, parts)) = callee else {
                    return self.error(span, MacroError::ValueInCode { ty: other.type_name().to_string() });
                };
                let args = parts.into_iter().map(|value| part(self, &Form::new(value, span))).collect();
                return Expr::new(ExprKind::Call(callee, args), span);
            }
        };
        Expr::literal(literal, span)
    }

    pub(super) fn exprs(&mut self, forms: &[Form]) -> Vec<Expr> {
        forms.iter().map(|form| self.expr(form)).collect()
    }

    /// Forms in order.
    pub(super) fn body(&mut self, forms: &[Form], span: Span) -> Expr {
        let forms = &*self.without_silences(forms);
        let body = self.exprs(forms);
        let jump =
            body.iter().position(|e| matches!(e.kind, ExprKind::Return(_) | ExprKind::Break | ExprKind::Continue));
        if let Some([jump, next]) = jump.and_then(|at| forms.get(at..at + 2))
            && jump.span.expansion == 0
            && next.span.expansion == 0
        {
            self.world.report(self.file, Diagnostic::new(next.span, Slip::Unreachable { jump: jump.excerpt() }));
        }
        Expr::block(body, span)
    }

    fn expansion(&mut self, expanded: Option<Form>, span: Span) -> Expr {
        expanded.map_or(Expr::new(ExprKind::Error, span), |form| self.expr(&form))
    }

    pub(super) fn variable(&mut self, symbol: &Symbol, form: &Form) -> Expr {
        let span = form.span;
        let Some(name) = self.value_name(symbol, span) else {
            return match form.word() {
                Some("self") => self.error(span, NameError::SelfOutsideClass),
                Some("super") => self.error(span, NameError::SuperAsValue),
                _ => self.unknown(Namespace::Value, symbol, span),
            };
        };
        if let Some(expanded) = self.expand_symbol(&name, symbol, form) {
            return self.expansion(expanded, span);
        }
        match name {
            ValueName::Local(Meaning::Variable(local)) => self.read_local(local, span),
            ValueName::Local(Meaning::Alias(expr) | Meaning::Part(expr)) => Expr { span, ..expr },
            ValueName::Local(_) => self.error(span, NameError::SelfInStatic),
            ValueName::Item(item) => self.item_value(item, span),
            ValueName::Global(GlobalValue::Expr(kind)) => Expr::new(kind, span),
            ValueName::Global(GlobalValue::Enum(found)) => found.as_dictionary(span),
        }
    }

    pub(super) fn read_local(&mut self, local: LocalId, span: Span) -> Expr {
        self.is_read[local] = true;
        self.mention_local(local, span)
    }

    pub(super) fn mention_local(&mut self, local: LocalId, span: Span) -> Expr {
        if local.0 < self.barrier {
            return self.error(span, MacroError::NeedsLocal { name: self.locals[local].name.to_string() });
        }
        self.refer(span, Target::Local(ItemId { file: self.file, index: self.item }, local));
        Expr::local(local, span)
    }

    pub(super) fn use_item(&mut self, item: ItemId, span: Span) {
        self.note_module(item.file);
        self.refer(span, Target::Item(item));
    }

    pub(super) fn item_value(&mut self, item: ItemId, span: Span) -> Expr {
        self.use_item(item, span);
        let kind = match &self.world[item].kind {
            ItemKind::Class(_) => ExprKind::Global(Global::Type(Type::Object(ClassRef::Lisp(item)))),
            ItemKind::Getter(_) => ExprKind::Call(Callee::Item(item), Vec::new()),
            ItemKind::Constant(_) => self.type_constant(item).unwrap_or(ExprKind::Item(item)),
            _ => ExprKind::Item(item),
        };
        Expr::new(kind, span)
    }

    pub(super) fn compound(&mut self, form: &Form) -> Expr {
        let span = form.span;
        let failed = Expr::new(ExprKind::Error, span);
        let Some(head) = form.head() else { return failed };
        let name = head.symbol().and_then(|symbol| self.function_name(symbol, head.span));
        if let Some(error) = self.infix_operand(name.as_ref(), form) {
            return error;
        }
        if let Some(expanded) = name.as_ref().and_then(|name| self.expand_call(name, &head, form)) {
            return match expanded {
                Some(expansion) => self.expr(&expansion),
                None => self.unchecked_call(form),
            };
        }
        if let Some(FunctionName::Special(special)) = name {
            return match self.special_args(special, form) {
                Some(args) => match self.special(special, &args, span) {
                    // Only a `the` that is written as the initial value types a variable, not one that a form
                    // such as `(if #t (the …))` comes down to.
                    inner @ Expr { kind: ExprKind::The(..), .. } if special != Special::The => {
                        Expr::new(ExprKind::Block(vec![inner]), span)
                    }
                    other => other,
                },
                None => self.unchecked_call(form),
            };
        }
        let Some(mut args) = self.list(form, "a form") else { return failed };
        args.remove(0);
        match (name, head.symbol()) {
            (Some(name), _) => self.call(name, &head, &args, span),
            (None, Some(_)) if head.word() == Some("super") => self.error(span, FormError::StraySuperCall),
            (None, Some(symbol)) if symbol.name.starts_with('.') => self.dotted_call(symbol, head.span, &args, span),
            (None, Some(symbol)) => {
                let infix = self.infix(args.first());
                let error = infix.unwrap_or_else(|| self.unknown(Namespace::Function, symbol, head.span));
                self.unchecked(error, &args)
            }
            (None, None) => self.computed_call(&head, &args, span),
        }
    }

    /// The arguments of a call that has an error. The head may have been meant as a macro, so they raise none of
    /// their own, but the editor still learns what it can of them.
    fn unchecked(&mut self, error: Expr, args: &[Form]) -> Expr {
        let span = error.span;
        let (kept, errors) = (self.module().reports.diagnostics.len(), self.module().reports.errors);
        let mut body = self.exprs(args);
        if self.progress().fuel > 0 {
            self.module().reports.diagnostics.truncate(kept);
            self.module().reports.errors = errors;
        }
        body.push(error);
        Expr::block(body, span)
    }

    fn unchecked_call(&mut self, form: &Form) -> Expr {
        let parts = form.elements().unwrap_or_default();
        self.unchecked(Expr::new(ExprKind::Error, form.span), parts.get(1..).unwrap_or_default())
    }

    fn computed_call(&mut self, head: &Form, args: &[Form], span: Span) -> Expr {
        if let Some((object, name)) = head.slot() {
            return self.method_call(&object, &name, args, span);
        }
        if head.starts_with("literally") {
            let name = self.special_args(Special::Literally, head).and_then(|args| self.verbatim(args.first()?));
            let args = self.exprs(args);
            return Expr::new(
                name.map_or(ExprKind::Error, |name| ExprKind::Call(Callee::Verbatim(name.into()), args)),
                span,
            );
        }
        if head.starts_with("lambda") || head.starts_with("function") {
            let args = std::iter::once(head).chain(args).map(|form| self.expr(form)).collect();
            return Expr::builtin(Builtin::Funcall, args, span);
        }
        if let Some(error) = self.infix(args.first()) {
            return error;
        }
        let found = head.excerpt();
        let error =
            if head.head().is_some() { CallError::ComputedHead { found } } else { CallError::AtomHead { found } };
        self.error(head.span, error)
    }

    fn verbatim(&mut self, form: &Form) -> Option<smol_str::SmolStr> {
        match form.symbol() {
            Some(symbol) if symbol.name == "sys/syntax-error" => Some(symbol.name.clone()),
            Some(symbol) => Some(symbol.name.split('.').map(verbatim_part).collect::<Vec<_>>().join(".").into()),
            None => self.fail(form.span, NameError::VerbatimName { found: form.excerpt() }),
        }
    }

    pub(super) fn call(&mut self, name: FunctionName, head: &Form, args: &[Form], span: Span) -> Expr {
        let written = head.excerpt_of_symbol();
        let (callee, arity) = match name {
            FunctionName::Local(Meaning::Function(local, arity)) => {
                self.read_local(local, head.span);
                (Callee::Local(local), arity)
            }
            FunctionName::Item(item) => {
                self.use_item(item, head.span);
                let ItemKind::Function(routine) = &self.world[item].kind else {
                    return Expr::new(ExprKind::Error, span);
                };
                (Callee::Item(item), routine.lambda_list.arity())
            }
            FunctionName::Builtin(builtin) => {
                self.refer(head.span, Target::Builtin(builtin));
                let (min, max) = builtin.info().arity();
                (Callee::Builtin(builtin), Arity { min, max })
            }
            FunctionName::Engine(function) => {
                self.refer(head.span, Target::EngineFunction(function.name));
                let arity = match function.name {
                    "range" => Arity { min: 1, max: Some(3) },
                    _ if function.is_vararg => Arity { min: 0, max: None },
                    _ => Arity { min: function.required(), max: Some(function.params.len()) },
                };
                (Callee::Engine(function.name), arity)
            }
            FunctionName::Construct(ty) => {
                self.refer(head.span, Target::Global(Global::Type(ty.clone())));
                let counts = constructor_counts(&ty);
                if !counts.contains(&args.len()) {
                    return self
                        .error(span, CallError::ConstructorCount { name: written.into(), given: args.len(), counts });
                }
                (Callee::Construct(ty), Arity { min: 0, max: None })
            }
            FunctionName::Local(_) | FunctionName::Special(_) => return Expr::new(ExprKind::Error, span),
        };
        if !arity.admits(args.len()) {
            let usage = self.usage(&callee, written);
            let error = self.error(span, CallError::Count { name: written.into(), arity, given: args.len(), usage });
            return Expr::block(self.exprs(args).into_iter().chain([error]).collect(), span);
        }
        if let Callee::Builtin(builtin) = callee {
            return self.builtin_call(builtin, args, span);
        }
        let mut args = self.exprs(args);
        if let (Callee::Engine("load"), [path]) = (&callee, args.as_mut_slice()) {
            self.redirect_load(path);
        }
        Expr::new(ExprKind::Call(callee, args), span)
    }

    fn usage(&self, callee: &Callee, name: &str) -> Usage {
        match callee {
            Callee::Item(item) => match &self.world[*item].kind {
                ItemKind::Function(routine) => Usage::Written(routine.lambda_list.usage(name)),
                _ => Usage::Definition,
            },
            Callee::Builtin(builtin) => Usage::Written(format!("({name} {})", builtin.info().params)),
            Callee::Engine("range") => Usage::Range,
            Callee::Engine(function) => {
                let params = engine::function(function).map_or(&[][..], |function| function.params);
                let params: String =
                    params.iter().map(|param| format!(" {}", names::lisp_spelling(param.name))).collect();
                Usage::Written(format!("({name}{params})"))
            }
            _ => Usage::Definition,
        }
    }

    /// A few built-ins are nodes of the tree.
    fn builtin_call(&mut self, builtin: Builtin, forms: &[Form], span: Span) -> Expr {
        if let (Builtin::Instance, [value, ty]) = (builtin, forms)
            && (ty.starts_with("Array") || ty.starts_with("Dictionary"))
        {
            let value = self.expr(value);
            return Expr { span, ..value.is(self.type_form(ty).unwrap_or_default()) };
        }
        let mut args = self.exprs(forms);
        let expr = match (builtin, args.as_mut_slice()) {
            (Builtin::Elt | Builtin::DictElt, [container, key]) => container.take().index(key.take()),
            (Builtin::SetElt | Builtin::SetDictElt, [value, container, key]) => {
                let mut body = Vec::new();
                let value = self.temporary("value", value.take(), &mut body);
                let place = self.assignable(Expr { span, ..container.take().index(key.take()) });
                body.push(Expr::set(place, value, span));
                Expr::block(body, span)
            }
            (Builtin::Instance, [value, ty]) => match super::type_form::named_type(ty) {
                Some(ty) => value.take().is(ty),
                None => Expr::builtin(builtin, args, span),
            },
            (Builtin::Dict, entries) if entries.len() % 2 == 1 => self.error(span, BracketError::OddDictionaryCall),
            _ => Expr::builtin(builtin, args, span),
        };
        Expr { span, ..expr }
    }

    fn special(&mut self, special: Special, args: &[Form], span: Span) -> Expr {
        let boxed = |resolver: &mut Self, form| Box::new(resolver.expr(form));
        let kind = match (special, args) {
            (Special::Progn, _) => return self.body(args, span),
            (Special::Cond, _) => return self.cond(args, span),
            (Special::Match, [value, clauses @ ..]) => return self.match_form(value, clauses, span),
            (Special::Let, [bindings, body @ ..]) => return self.let_form(bindings, body, false, span),
            (Special::LetStar, [bindings, body @ ..]) => return self.let_form(bindings, body, true, span),
            (Special::Flet, [clauses, body @ ..]) => return self.local_functions(clauses, body, false, span),
            (Special::Labels, [clauses, body @ ..]) => return self.local_functions(clauses, body, true, span),
            (Special::Macrolet, [clauses, body @ ..]) => return self.macrolet(clauses, body, span),
            (Special::SymbolMacrolet, [clauses, body @ ..]) => return self.symbol_macrolet(clauses, body, span),
            (Special::Lambda, [params, body @ ..]) => return self.lambda(params, body, span),
            (Special::Function, [name]) => return self.function_value(name, span),
            (Special::Set, [place, value]) => return self.set(place, value, span),
            (Special::Update, [place, change]) => return self.update(place, change, span),
            (Special::While, [test, body @ ..]) => return self.while_form(test, body, span),
            (Special::For | Special::ListFor, [name, items, body @ ..]) => {
                return self.for_form(special, name, items, body, span);
            }
            (Special::Break | Special::Continue | Special::Return, _) => return self.jump(special, args.first(), span),
            (Special::Await | Special::Yield, _) => return self.suspension(special, args, span),
            (Special::Quote, [datum]) => return Expr { span, ..self.quote(datum) },
            (Special::Quasiquote, [template]) => return self.quasiquote(template, span),
            (Special::AccessSlot, [object, name]) => return self.slot(object, name, span),
            (Special::New, [parent, members @ ..]) => return self.anonymous_class(parent, members, span),
            (Special::Preload, [path]) => match self.expand_fully(path) {
                Some(path) if path.starts_with("sys/this-filename") => {
                    let own = Value::Str(self.world[self.file].source.path.as_str().into());
                    return self.preload(&Form::new(own, path.span), span);
                }
                Some(path) => return self.preload(&path, span),
                None => ExprKind::Error,
            },
            (Special::And, []) => return Expr::bool(true, span),
            (Special::Or, []) => return Expr::bool(false, span),
            (Special::And | Special::Or, [only]) => return self.expr(only),
            (Special::And, _) => ExprKind::And(self.exprs(args)),
            (Special::Or, _) => ExprKind::Or(self.exprs(args)),
            (Special::Assert, [test, message @ ..]) => {
                ExprKind::Assert(boxed(self, test), message.first().map(|message| boxed(self, message)))
            }
            (Special::Breakpoint, _) => ExprKind::Breakpoint,
            (Special::As, [value, ty]) => return self.cast(value, ty, span),
            (Special::Literally, [name]) => {
                self.verbatim(name).map_or(ExprKind::Error, |name| ExprKind::Global(Global::Verbatim(name)))
            }
            (Special::The, [ty, value]) => {
                let ty = self.type_form(ty);
                let value = self.expr(value);
                let Some(ty) = ty else { return Expr { span, ..value } };
                ExprKind::The(ty, Box::new(value), Fit::Claim)
            }
            (Special::ThisFilename, _) => return Expr::string(&script_path(&self.world[self.file].source.path), span),
            _ => return self.misplaced(special, span),
        };
        Expr::new(kind, span)
    }

    fn misplaced(&mut self, special: Special, span: Span) -> Expr {
        let name = special.info().name;
        let error = match special {
            Special::Unquote | Special::UnquoteSpliced => return self.error(span, FormError::StrayUnquote),
            Special::Returns => return self.error(span, FormError::StrayReturns),
            Special::Defn => DeclarationError::LocalFunction,
            Special::Defvar | Special::Defconst => DeclarationError::LocalVariable { name },
            Special::Annotation | Special::Defsignal => DeclarationError::MemberInBody { name },
            Special::Defgetter => DeclarationError::LocalLazy,
            _ => DeclarationError::Local { name },
        };
        self.error(span, error)
    }
}

/// A reserved word is left as it is: the program asks for GDScript's own meaning.
fn verbatim_part(part: &str) -> smol_str::SmolStr {
    let is_keyword_value = matches!(part, "self" | "true" | "false" | "null") || engine::is_global_name(part);
    let is_callable = engine::function(part).is_some() || engine::VariantType::from_name(part).is_some();
    if is_keyword_value || is_callable || engine::float_constant(part).is_some() {
        part.into()
    } else {
        names::member(part)
    }
}

impl Form {
    fn excerpt_of_symbol(&self) -> &str {
        self.symbol().map_or("", |symbol| &symbol.name)
    }
}
