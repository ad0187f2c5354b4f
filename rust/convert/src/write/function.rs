//! Methods and lambdas.

use gdlisp_gdscript::visit::{Visitor, walk_expr};
use gdlisp_gdscript::{self as gd, Expr, ExprKind, Function, Span, Stmt, StmtKind, Typing};
use smol_str::SmolStr;

use super::stmt::{Tail, is_inert, let_form};
use super::{Local, Writer};
use crate::model::{Decl, Found, Ty};
use crate::node::{Node, list};

/// A lambda that is no wider stays on one line.
const SHORT_LAMBDA: usize = 70;

/// The method, accessor or initial value that is being written.
#[derive(Default)]
pub(super) struct Frame {
    /// What `super()` calls.
    pub method: SmolStr,
    pub is_static: bool,
    pub is_constant: bool,
    /// How many variables of `with_stored` are in scope.
    pub stored: usize,
}

impl Writer<'_> {
    /// `head` is `(defn name`.
    pub(super) fn method(&mut self, head: Node, function: &Function, doc: Option<Node>, span: Span) -> Node {
        self.function = Frame { method: function.name.clone(), is_static: function.is_static, ..Frame::default() };
        let inherited = self.classes.member(&self.classes.parent(self.class), &function.name);
        let is_engine_void = match &inherited {
            _ if matches!(function.name.as_str(), "_init" | "_static_init") => true,
            Some(Found::Engine(class)) => {
                class.method(&function.name).is_some_and(|it| it.is_virtual && Ty::from_api(it.returns) == Ty::Void)
            }
            _ => false,
        };
        self.scoped(|this| {
            let words = [function.is_static.then_some("static"), this.would_gain_types(function).then_some("untyped")];
            let mut head = head.with([this.params(function, span)]).with(words.into_iter().flatten().map(Node::from));
            let result = function.result.as_ref().filter(|_| !is_engine_void);
            let returns = result.map(|ty| list!["returns", this.written_type(ty)]);
            let Some(mut stmts) = function.body.as_deref() else {
                return head.with(["abstract".into()]).with_lines(doc.into_iter().chain(returns));
            };
            let mut body = Vec::new();
            if function.name == "_init" && !this.parent_call(&mut stmts, &mut body) && this.needs_own_parent_call(stmts)
            {
                head = head.with(["without-super".into()]);
            }
            body.extend(this.block(stmts, if is_engine_void { Tail::Void } else { tail(function) }));
            // A string is documentation only if a form follows it.
            if doc.is_some() && returns.is_none() && !body.iter().any(Node::is_form) {
                body.push("nil".into());
            }
            head.with_lines(doc.into_iter().chain(returns).chain(body))
        })
    }

    /// GDScript's lambda copies the variables that it uses when it is made, and again at each call. Lisp's shares them.
    pub(super) fn lambda(&mut self, function: &Function, span: Span) -> Node {
        let mut used = Names(Vec::new());
        used.function(function);
        let (mut at_making, mut at_call) = (Vec::new(), Vec::new());
        for name in used.0.into_iter().filter(|name| function.all_params().all(|param| param.name != *name)) {
            let Some(local) = self.local(name) else { continue };
            let is_set = |within: Span| self.is_assigned(name, local, within);
            let later = Span { start: span.end, end: local.scope.end };
            let earlier =
                self.usage.loop_around(span.start, local.scope.start).map(|start| Span { start, end: span.start });
            let before = self.usage.assignments(name, Span { start: local.scope.start, end: span.start });
            let is_its_value = before.iter().any(|assignment| assignment.value.span.end >= span.end);
            if is_set(later) || earlier.is_some_and(is_set) || is_its_value {
                at_making.push(list![local.lisp.clone(), local.lisp.clone()]);
            }
            if is_set(span) {
                let typed = self
                    .may_convert(name, &local.ty, span)
                    .then(|| list![local.lisp.clone(), self.type_node(&local.ty)]);
                at_call.push(list![typed.unwrap_or_else(|| local.lisp.clone().into()), local.lisp.clone()]);
            }
        }
        let lambda = self.scoped(|this| {
            let head = list!["lambda", this.params(function, span)];
            let head = head.with(function.result.as_ref().map(|ty| list!["returns", this.written_type(ty)]));
            let body = this.block(function.body.as_deref().unwrap_or_default(), tail(function));
            let body = if at_call.is_empty() { body } else { vec![let_form(at_call, body)] };
            head.with_body(body, SHORT_LAMBDA)
        });
        let_form(at_making, vec![lambda])
    }

    fn is_assigned(&self, name: &str, local: &Local, within: Span) -> bool {
        let mut assignments = self.usage.assignments(name, within).iter();
        assignments.any(|assignment| !local.ty.is_shared() || assignment.target.unwrapped().is_name(name))
    }

    fn params(&mut self, function: &Function, span: Span) -> Node {
        let mut nodes = Vec::new();
        let mut is_optional = false;
        for param in &function.params {
            self.comments_before(param.span.start, &mut nodes);
            if param.default.is_some() && !std::mem::replace(&mut is_optional, true) {
                nodes.push("&opt".into());
            }
            nodes.push(self.param(param, span));
        }
        if let Some(rest) = &function.rest {
            nodes.extend(["&arr".into(), self.declare_param(&rest.name, Ty::ARRAY, span)]);
        }
        Node::list(nodes)
    }

    pub(super) fn param(&mut self, param: &gd::Param, scope: Span) -> Node {
        let ty = self.in_scope(|scope| scope.declared(&param.typing, param.default.as_ref()));
        // A second element that is a type would be taken for the parameter's.
        let is_like_type = |default: &Expr| matches!(self.type_of(default), Ty::Meta(_));
        let written = match &param.typing {
            Typing::Written(ty) => Some(self.written_type(ty)),
            _ if ty != Ty::Unknown || param.default.as_ref().is_some_and(is_like_type) => Some(self.type_node(&ty)),
            _ => None,
        };
        let default = param.default.as_ref().map(|default| self.expr(default)).filter(|node| !node.is_atom("nil"));
        let name = self.declare_param(&param.name, ty, scope);
        if written.is_none() && default.is_none() { name } else { list![name].with(written).with(default) }
    }

    /// Writes `super(…)`, if a constructor starts with it and has no other.
    fn parent_call(&mut self, stmts: &mut &[Stmt], out: &mut Vec<Node>) -> bool {
        let start = stmts.iter().take_while(|stmt| is_inert(stmt)).count();
        let Some([first @ Stmt { kind: StmtKind::Expr(call), .. }, rest @ ..]) = stmts.get(start..) else {
            return false;
        };
        let Some(args) = parent_args(call).filter(|_| !calls_parent(rest)) else { return false };
        self.trivia(first, out);
        out.push(Node::call("super", self.exprs(&args.iter().collect::<Vec<_>>())));
        *stmts = rest;
        true
    }

    /// Lisp calls the parent's constructor unless it is told not to, and GDScript only if it is told to.
    fn needs_own_parent_call(&self, stmts: &[Stmt]) -> bool {
        let inherited = self.classes.member(&self.classes.parent(self.class), "_init");
        let is_known = self.classes.lineage(self.class).any(|ty| matches!(ty, Ty::Engine(_)));
        !is_known || calls_parent(stmts) || matches!(inherited, Some(Found::Script(_, Decl::Function { .. })))
    }
}

fn tail(function: &Function) -> Tail {
    if function.result.as_ref().is_some_and(|ty| ty.name == "void") { Tail::Void } else { Tail::Value }
}

fn parent_args(expr: &Expr) -> Option<&[Expr]> {
    let ExprKind::Call(callee, args) = expr.kind() else { return None };
    let is_named =
        matches!(callee.kind(), ExprKind::Member(holder, name) if holder.is_name("super") && name == "_init");
    (is_named || callee.is_name("super")).then_some(args)
}

fn calls_parent(stmts: &[Stmt]) -> bool {
    stmts.iter().any(|stmt| stmt.any(|expr| parent_args(expr).is_some()))
}

/// The bare names in a function, once each.
struct Names<'e>(Vec<&'e str>);

impl<'e> Visitor<'e> for Names<'e> {
    fn expr(&mut self, expr: &'e Expr) {
        if let Some(name) = expr.as_name().filter(|name| !self.0.contains(&name.as_str())) {
            self.0.push(name);
        }
        walk_expr(self, expr);
    }
}
