//! From GDScript's tree to Lisp's forms.

mod call;
mod class;
mod comments;
mod control;
mod expr;
mod function;
mod literal;
mod member;
mod names;
mod order;
mod parameters;
mod pattern;
mod stmt;
mod usage;

use ahash::AHashMap;
pub(crate) use class::is_only_a_member;
use gdlisp_compiler::Options;
use gdlisp_compiler::diagnostic::ProjectProblem;
use gdlisp_gdscript::{Comment, Expr, Parsed, Span};
use smol_str::SmolStr;

use crate::model::{ClassId, Classes, Scope, Ty};
use crate::node::Node;
use crate::{Converter, Error};

/// What the text is, and so what is made of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Script,
    /// A script whose project may be unknown.
    LooseScript,
    Members,
    Statements,
}

pub(crate) struct Writer<'a> {
    classes: &'a Classes,
    options: &'a Options,
    text: &'a str,
    shape: Shape,
    /// Those that have not been written yet.
    comments: &'a [Comment],
    usage: usage::Usage<'a>,
    script: ClassId,
    /// What the Lisp calls the script's own class.
    script_name: SmolStr,
    /// The class, and the function in it, that are being written.
    class: ClassId,
    function: function::Frame,
    /// By their names in GDScript, innermost last.
    locals: AHashMap<SmolStr, Vec<Local>>,
    declared: Vec<SmolStr>,
    /// How many `let`s and blocks are open.
    depth: usize,
    errors: Vec<Error>,
}

#[derive(Clone)]
struct Local {
    lisp: SmolStr,
    ty: Ty,
    /// From its declaration to the end of its block.
    scope: Span,
}

impl<'a> Writer<'a> {
    pub fn run(
        Converter { classes, options }: &'a Converter,
        path: &str,
        text: &'a str,
        parsed: &'a Parsed,
        shape: Shape,
    ) -> Result<Vec<Node>, Vec<Error>> {
        let script = classes.define(path, if shape == Shape::Statements { &[] } else { &parsed.stmts });
        let mut writer = Writer {
            classes,
            options,
            text,
            shape,
            comments: &parsed.comments,
            usage: usage::Usage::of(&parsed.stmts),
            script,
            script_name: SmolStr::default(),
            class: script,
            function: function::Frame::default(),
            locals: AHashMap::new(),
            declared: Vec::new(),
            depth: 0,
            errors: Vec::new(),
        };
        writer.script_name = writer.name_for_script(path);
        let mut forms = match shape {
            Shape::Statements => writer.block(&parsed.stmts, stmt::Tail::No),
            _ => writer.module(&parsed.stmts),
        };
        writer.comments_before(u32::MAX, &mut forms);
        if writer.errors.is_empty() { Ok(forms) } else { Err(writer.errors) }
    }

    fn in_scope<T>(&self, ask: impl FnOnce(Scope<'_>) -> T) -> T {
        let local = |name: &str| self.local(name).map(|local| local.ty.clone());
        ask(Scope { classes: self.classes, class: self.class, local: &local })
    }

    fn type_of(&self, expr: &Expr) -> Ty {
        self.in_scope(|scope| scope.expr(expr))
    }

    fn local(&self, name: &str) -> Option<&Local> {
        self.locals.get(name)?.last()
    }

    fn declare(&mut self, name: &SmolStr, ty: Ty, is_written: bool, scope: Span) -> Node {
        self.bind(name, self.local_name(name, is_written || ty != Ty::Unknown), ty, scope)
    }

    /// No type follows the name in a way that could make it the head of a pattern, so fewer names need another.
    fn declare_param(&mut self, name: &SmolStr, ty: Ty, scope: Span) -> Node {
        self.bind(name, self.local_name(name, false), ty, scope)
    }

    fn bind(&mut self, name: &SmolStr, lisp: SmolStr, ty: Ty, scope: Span) -> Node {
        self.locals.entry(name.clone()).or_default().push(Local { lisp: lisp.clone(), ty, scope });
        self.declared.push(name.clone());
        lisp.into()
    }

    /// Runs `inner`, and then forgets the locals that it declared.
    fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.declared.len();
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        for name in self.declared.drain(count..) {
            self.locals.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    fn error(&mut self, offset: u32, kind: ProjectProblem) {
        self.errors.push(Error { offset, kind });
    }

    fn syntax_error(&mut self, offset: u32, message: &str) {
        self.error(offset, ProjectProblem::ScriptSyntax { message: message.to_owned() });
    }
}
