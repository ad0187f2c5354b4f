//! Which of GDScript's warnings about unused names the finished script would raise.
//!
//! A variable that Lisp never reads gets a leading `_`. But lowering also leaves out code that is dead or has no
//! effect, which may have been the only reader, and only the finished tree shows that.

use ahash::{AHashMap, AHashSet};
use gdlisp_gdscript::visit::{Visitor, walk_expr, walk_function, walk_stmt};
use gdlisp_gdscript::{AccessorKind, Class, Expr, Function, Stmt, StmtKind, Type};
use smol_str::SmolStr;

const VARIABLE: &str = "unused_variable";
const PARAMETER: &str = "unused_parameter";

/// Takes a script's declarations in any order, so that each can be searched as soon as it is made.
#[derive(Default)]
pub(super) struct UnusedNames {
    mentioned: AHashSet<SmolStr>,
    /// The members that raise a warning unless the script mentions them.
    watched: Vec<(SmolStr, &'static str)>,
    raised: Vec<&'static str>,
}

impl UnusedNames {
    pub fn search(&mut self, members: &[Stmt]) {
        let mut scan = Scan::default();
        scan.block(members);
        self.raised.extend(scan.raised);
        self.mentioned.extend(scan.mentioned.into_iter().map(SmolStr::new));
        self.watched.extend(members.iter().filter_map(watched).map(|(name, warning)| (name.clone(), warning)));
    }

    pub fn warnings(self) -> impl Iterator<Item = &'static str> {
        let unused = self.watched.into_iter().filter(move |(name, _)| !self.mentioned.contains(name));
        self.raised.into_iter().chain(unused.map(|(_, warning)| warning))
    }
}

/// A member that its class is expected to use, and the warning if it does not.
fn watched(member: &Stmt) -> Option<(&SmolStr, &'static str)> {
    match &member.kind {
        StmtKind::Signal(name, _) => Some((name, "unused_signal")),
        StmtKind::Var(field) if field.name.starts_with('_') => Some((&field.name, "unused_private_class_variable")),
        _ => None,
    }
}

/// The names that stand in expressions, or first in a type or a parent.
pub(super) fn mentioned_names<'a>(blocks: impl IntoIterator<Item = &'a Vec<Stmt>>) -> AHashSet<&'a str> {
    let mut mentions = Mentions(AHashSet::new());
    blocks.into_iter().for_each(|block| mentions.block(block));
    mentions.0
}

struct Mentions<'a>(AHashSet<&'a str>);

impl<'a> Visitor<'a> for Mentions<'a> {
    fn stmt(&mut self, stmt: &'a Stmt) {
        if let StmtKind::Extends(parent) | StmtKind::Class(Class { extends: Some(parent), .. }) = &stmt.kind {
            self.0.extend(parent.names.first().map(|name| name.as_str()));
        }
        walk_stmt(self, stmt);
    }

    fn expr(&mut self, expr: &'a Expr) {
        self.0.extend(expr.as_name().map(|name| name.as_str()));
        walk_expr(self, expr);
    }

    fn ty(&mut self, ty: &'a Type) {
        // An inherited type is one text, brackets and all.
        self.0.extend(ty.name.split(['.', '[', ']', ',', ' ']));
        ty.args.iter().for_each(|arg| self.ty(arg));
    }
}

/// GDScript lets no local hide another, so a name is enough to tell which is meant.
#[derive(Default)]
struct Scan<'a> {
    /// The locals in scope that nothing has read yet, each with its warning.
    unread: AHashMap<&'a str, &'static str>,
    in_scope: Vec<&'a str>,
    /// The names that the class in hand reads.
    mentioned: AHashSet<&'a str>,
    is_in_function: bool,
    /// An annotation has said so of the next method.
    ignores_parameters: bool,
    raised: Vec<&'static str>,
}

impl<'a> Visitor<'a> for Scan<'a> {
    fn block(&mut self, block: &'a [Stmt]) {
        self.scope(self.is_in_function, |this| block.iter().for_each(|stmt| this.stmt(stmt)));
    }

    fn stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            // To GDScript, `x += 1` is no use of `x`.
            StmtKind::Assign(target, _, value) if target.as_name().is_some() => self.expr(value),
            StmtKind::Var(variable) => {
                variable.value.iter().for_each(|value| self.expr(value));
                variable.accessors.iter().for_each(|accessor| self.accessor(&accessor.kind));
                if self.is_in_function {
                    self.declare(&variable.name, VARIABLE);
                }
            }
            StmtKind::Class(class) => self.class(&class.body),
            StmtKind::Annotation(it) if it.name == "warning_ignore" => {
                self.ignores_parameters |= it.args.contains(&Expr::string(PARAMETER));
            }
            _ => walk_stmt(self, stmt),
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        match expr.as_name() {
            Some(name) if self.unread.remove(name.as_str()).is_some() => {}
            Some(name) => _ = self.mentioned.insert(name),
            None => walk_expr(self, expr),
        }
    }

    fn function(&mut self, function: &'a Function) {
        self.scope(true, |this| {
            let is_ignored = std::mem::take(&mut this.ignores_parameters);
            let params = function.all_params().filter(|_| function.body.is_some() && !is_ignored);
            params.for_each(|param| this.declare(&param.name, PARAMETER));
            walk_function(this, function);
        });
    }
}

impl<'a> Scan<'a> {
    fn class(&mut self, members: &'a [Stmt]) {
        self.ignores_parameters = false;
        let outer = std::mem::take(&mut self.mentioned);
        self.block(members);
        let mentioned = std::mem::replace(&mut self.mentioned, outer);
        let unused = members.iter().filter_map(watched).filter(|(name, _)| !mentioned.contains(name.as_str()));
        self.raised.extend(unused.map(|(_, warning)| warning));
    }

    fn accessor(&mut self, accessor: &'a AccessorKind) {
        self.scope(true, |this| match accessor {
            AccessorKind::Get(body) => this.block(body),
            AccessorKind::Set(param, body) => {
                this.declare(param, PARAMETER);
                this.block(body);
            }
            AccessorKind::GetMethod(_) | AccessorKind::SetMethod(_) => {}
        });
    }

    fn declare(&mut self, name: &'a str, warning: &'static str) {
        if !name.starts_with('_') {
            self.unread.insert(name, warning);
            self.in_scope.push(name);
        }
    }

    fn scope(&mut self, is_in_function: bool, inner: impl FnOnce(&mut Self)) {
        let (kept, outer) = (self.in_scope.len(), std::mem::replace(&mut self.is_in_function, is_in_function));
        inner(self);
        self.is_in_function = outer;
        self.raised.extend(self.in_scope.drain(kept..).filter_map(|name| self.unread.remove(name)));
    }
}
