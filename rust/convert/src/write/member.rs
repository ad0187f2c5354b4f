//! Fields, properties, constants, enums and signals.

use gdlisp_compiler::diagnostic::ProjectProblem;
use gdlisp_engine_api::VariantType;
use gdlisp_gdscript::{self as gd, AccessorKind, Annotation, ExprKind, Span, Stmt, StmtKind, Typing, Variable};

use super::class::Preface;
use super::stmt::Tail;
use super::{Writer, names};
use crate::model::Ty;
use crate::node::{Node, list};

/// An enum that is no wider stays on one line.
const SHORT_ENUM: usize = 70;

impl Writer<'_> {
    /// `indent` is the column at which it will stand.
    pub(super) fn member(&mut self, stmt: &Stmt, preface: Preface<'_>, indent: usize, out: &mut Vec<Node>) {
        let Preface { doc, annotations, .. } = preface;
        let has = |name: &str| annotations.iter().any(|annotation| annotation.name == name);
        let start = stmt.span.start;
        let doc = self.documentation(start, doc, out).map(|doc| Node::Doc(doc, indent + 2));
        // A module's declarations take no annotations, and the compiler silences GDScript's warnings about them.
        let is_said = |annotation: &&&Annotation| {
            let is_silencer =
                annotation.name == "warning_ignore" && !matches!(stmt.kind, StmtKind::Var(_) | StmtKind::Function(_));
            !is_silencer && !matches!(annotation.name.as_str(), "export" | "onready" | "abstract")
        };
        for annotation in annotations.iter().filter(is_said) {
            out.push(self.annotation(annotation));
        }
        let node = match &stmt.kind {
            StmtKind::Var(variable) => {
                // Lisp gives an exported field its value's type, and GDScript gives that to the inspector alone.
                let is_untyped = variable.typing == Typing::Untyped && annotations.iter().any(|it| is_export(it));
                let words = [
                    is_untyped.then(|| "untyped".into()),
                    has("export").then(|| list!["export"]),
                    has("onready").then(|| "onready".into()),
                ];
                // GDScript takes `:=` with a `Variant` only where it is told to.
                let is_any = variable.typing == Typing::Inferred
                    && has("warning_ignore")
                    && variable.value.as_ref().is_some_and(|value| self.type_of(value) == Ty::Unknown);
                return self.field_declaration(
                    variable,
                    is_any,
                    words.into_iter().flatten().collect(),
                    doc,
                    stmt.span,
                    out,
                );
            }
            StmtKind::Const(constant) => self.constant_declaration(constant, start).with_lines(doc),
            StmtKind::Signal(name, params) => {
                let head = list!["defsignal", self.member_name(name, start)];
                let params: Vec<Node> = self.scoped(|this| params.iter().map(|it| this.param(it, stmt.span)).collect());
                head.with((!params.is_empty() || doc.is_some()).then(|| Node::list(params))).with_lines(doc)
            }
            StmtKind::Enum(declared) => self.enumeration(declared, doc, start),
            StmtKind::Function(function) => {
                out.extend(self.keeping_names(function, &annotations).map(|it| self.annotation(&it)));
                let head = list!["defn", self.member_name(&function.name, start)];
                self.method(head, function, doc, stmt.span)
            }
            StmtKind::Class(class) => {
                let head = list!["defclass", self.member_name(&class.name, start)];
                self.inner_class(class, head, has("abstract"), doc)
            }
            _ => return,
        };
        out.push(node);
    }

    fn member_name(&mut self, name: &str, offset: u32) -> Node {
        if self.options.is_prefixed_class(name) {
            let (name, prefix) = (name.to_owned(), self.options.class_prefix.to_string());
            self.error(offset, ProjectProblem::NativeClassClash { noun: "member", name, prefix });
        }
        names::member(name).map_or_else(
            || {
                self.error(offset, ProjectProblem::UnsayableName { name: name.to_owned() });
                name.into()
            },
            Node::from,
        )
    }

    fn field_declaration(
        &mut self,
        variable: &Variable,
        is_any: bool,
        words: Vec<Node>,
        doc: Option<Node>,
        span: Span,
        out: &mut Vec<Node>,
    ) {
        self.function.is_static = variable.is_static;
        let name = self.member_name(&variable.name, span.start);
        let ty = self.in_scope(|scope| scope.declared(&variable.typing, variable.value.as_ref()));
        let written = match (&variable.typing, &variable.value) {
            _ if is_any => Some("Any".into()),
            (Typing::Written(ty), _) => Some(self.written_type(ty)),
            (Typing::Inferred, Some(value)) if ty != Ty::Unknown && !shows_its_type(value) => Some(self.type_node(&ty)),
            _ => None,
        };
        let typed = (variable.typing == Typing::Inferred && written.is_none()).then(|| "typed".into());
        let mut form = list!["defvar", written.map_or_else(|| name.clone(), |ty| list![name.clone(), ty])];
        let value = variable.value.as_ref().map(|value| self.expr(value));
        let is_static = || variable.is_static.then(|| Node::from("static"));
        let mut words: Vec<Node> = typed.into_iter().chain(is_static()).chain(words).collect();
        for accessor in &variable.accessors {
            match &accessor.kind {
                AccessorKind::GetMethod(method) => words.push(list!["getter", self.member_name(method, span.start)]),
                AccessorKind::SetMethod(method) => words.push(list!["setter", self.member_name(method, span.start)]),
                _ => {}
            }
        }
        // A string right after the name would be the value.
        let value = value.or_else(|| (doc.is_some() && words.is_empty()).then(|| super::literal::zero(&ty)));
        form = if value.as_ref().is_some_and(Node::is_tall) { form.with_lines(value) } else { form.with(value) };
        out.push(form.with(words).with_lines(doc));
        for accessor in &variable.accessors {
            self.comments_before(accessor.span.start, out);
            out.push(Node::Mark(accessor.span.start));
            out.extend(self.scoped(|this| match &accessor.kind {
                AccessorKind::Get(body) => {
                    let head = list!["defn", list!["get", name.clone()], list![]].with(is_static());
                    Some(head.with_lines(this.block(body, Tail::Value)))
                }
                AccessorKind::Set(param, body) => {
                    let params = list![this.declare_param(param, ty.clone(), accessor.span)];
                    let head = list!["defn", list!["set", name.clone()], params].with(is_static());
                    Some(head.with_lines(this.block(body, Tail::Void)))
                }
                _ => None,
            }));
        }
    }

    fn constant_declaration(&mut self, constant: &Variable, offset: u32) -> Node {
        let head = list!["defconst", self.member_name(&constant.name, offset)];
        let Some(value) = &constant.value else { return head };
        self.function.is_constant = true;
        let (mut node, found) = (self.expr(value), self.type_of(value));
        if let Some(written) = constant.typing.written() {
            let ty = self.in_scope(|scope| scope.written(written));
            node = match ty {
                _ if ty == found || ty.variant_type().is_none_or(|ty| ty == VariantType::Object) => node,
                Ty::Builtin(ty) if found.variant_type() != Some(ty) => list![ty.lisp_name(), node],
                Ty::Array(element) if self.has_other_than(value, &element) => {
                    list!["as", node, self.written_type(written)]
                }
                _ => list!["the", self.written_type(written), node],
            };
        }
        if node.is_tall() { head.with_lines([node]) } else { head.with([node]) }
    }

    /// Whether an array literal has an element that must be converted, which `the` does not do.
    fn has_other_than(&self, array: &gd::Expr, element: &Ty) -> bool {
        let is_other = |item: &gd::Expr| self.type_of(item).variant_type() != element.variant_type();
        matches!(array.unwrapped().kind(), ExprKind::Array(items) if items.iter().any(is_other))
    }

    fn enumeration(&mut self, declared: &gd::Enum, doc: Option<Node>, offset: u32) -> Node {
        let name = declared.name.as_ref().map_or(list![], |name| self.member_name(name, offset));
        let mut lines: Vec<Node> = doc.into_iter().collect();
        // The next member's value is the last one that was written, plus a count.
        let (mut base, mut count) = (None, 0_i64);
        self.scoped(|this| {
            for member in &declared.members {
                let above = this.doc_before(member.span.start, &mut lines);
                let lisp = this.member_name(&member.name, member.span.start);
                let mut value = member.value.as_ref().map(|value| this.expr(value));
                let doc = this.documentation(member.span.end, above, &mut lines);
                let doc = doc.map(|doc| Node::Doc(doc, this.indent() + 2));
                if let Some(written) = &member.value {
                    (base, count) = as_int(written).map_or((value.clone(), 0), |number| (None, number));
                } else if doc.is_some() {
                    // Documentation follows a value.
                    let count = Node::from(count.to_string());
                    value = Some(base.clone().map_or(count.clone(), |base| list!["+", base, count]));
                }
                count = count.wrapping_add(1);
                // Later values see it by its bare name.
                if let (Some(name), Node::Atom(own)) = (&declared.name, &lisp) {
                    let holder = names::member(name).unwrap_or_default();
                    this.bind(&member.name, format!("{holder}:{own}").into(), Ty::INT, member.span);
                }
                lines.push(if value.is_some() { list![lisp].with(value).with(doc) } else { lisp });
            }
        });
        let head = list!["defenum", name];
        let is_plain = lines.iter().all(|line| line.is_form() && !matches!(line, Node::Doc(..)) && !line.is_tall());
        if is_plain && lines.iter().map(Node::width).sum::<usize>() < SHORT_ENUM {
            head.with(lines)
        } else {
            head.with_lines(lines)
        }
    }
}

fn is_export(annotation: &Annotation) -> bool {
    annotation.name.starts_with("export")
}

fn as_int(expr: &gd::Expr) -> Option<i64> {
    let ExprKind::Number(text) = expr.kind() else { return None };
    if let gd::Number::Int(number) = gd::Number::read(text)? { Some(number) } else { None }
}

/// Whether a reader sees the type in the value, so that `typed` says enough.
fn shows_its_type(value: &gd::Expr) -> bool {
    match value.unwrapped().kind() {
        ExprKind::Bool(_)
        | ExprKind::Number(_)
        | ExprKind::String(..)
        | ExprKind::Array(_)
        | ExprKind::Dictionary(_) => true,
        ExprKind::Cast(..) => true,
        ExprKind::Call(callee, _) => match callee.kind() {
            ExprKind::Member(class, name) if name == "new" => {
                class.as_name().is_some_and(|class| gdlisp_engine_api::class(class).is_some())
            }
            _ => callee.as_name().is_some_and(|name| VariantType::from_name(name).is_some()),
        },
        ExprKind::Member(holder, _) => holder.as_name().is_some_and(|name| VariantType::from_name(name).is_some()),
        _ => false,
    }
}
