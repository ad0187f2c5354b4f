//! What the Lisp must say for a method's parameters to stay as they are. The compiler would rename one that GDScript
//! warns about, and give an untyped one the type that it inherits.

use gdlisp_engine_api as engine;
use gdlisp_gdscript::visit::{Visitor, walk_expr, walk_stmt};
use gdlisp_gdscript::{Annotation, Expr, ExprKind, Function, Span, Stmt, StmtKind, Typing};

use super::{Shape, Writer};
use crate::model::{Decl, Found, Ty};

impl Writer<'_> {
    /// The annotation that lets the parameters keep their names, if the method's own do not. Pasted code needs none.
    pub(super) fn keeping_names(&self, function: &Function, own: &[&Annotation]) -> Option<Annotation> {
        let mut reads = Reads(Vec::new());
        reads.function(function);
        let is_unused = |name: &str| function.body.is_some() && !name.starts_with('_') && !reads.0.contains(&name);
        let mut warnings: Vec<&str> = Vec::new();
        for param in function.all_params().filter(|_| self.shape == Shape::Script) {
            warnings.extend(is_unused(&param.name).then_some("unused_parameter"));
            warnings.extend(self.warning_for_hiding(&param.name));
        }
        warnings.sort_unstable();
        warnings.dedup();
        let is_new = |warning: &Expr| !own.iter().any(|it| it.name == "warning_ignore" && it.args.contains(warning));
        let args: Vec<Expr> = warnings.into_iter().map(Expr::string).filter(is_new).collect();
        (!args.is_empty()).then(|| Annotation::new("warning_ignore", args))
    }

    /// Whether a parameter has no type, and would behave differently with that of the method which it overrides. The
    /// engine passes its callbacks nothing else, so there it shows only if the body sets the parameter.
    pub(super) fn must_stay_untyped(&self, method: &Function, index: usize, span: Span) -> bool {
        let Some(param) = method.params.get(index).filter(|param| param.typing == Typing::Untyped) else {
            return false;
        };
        let is_set = || self.usage.assignments(&param.name, span).iter().any(|it| it.target.is_name(&param.name));
        let is_typed_in = |ancestor: Ty| match self.classes.member(&ancestor, &method.name) {
            Some(Found::Engine(_)) => is_set(),
            Some(Found::Script(_, Decl::Function { typed_params, .. })) => {
                typed_params.get(index) == Some(&true) && !self.is_engine_method(&method.name)
            }
            _ => false,
        };
        method.name != "_init" && self.classes.lineage(self.class).skip(1).any(is_typed_in)
    }

    fn is_engine_method(&self, name: &str) -> bool {
        let base = self.classes.lineage(self.class).last().and_then(|base| base.engine_class());
        base.is_some_and(|base| base.method(name).is_some())
    }

    fn warning_for_hiding(&self, name: &str) -> Option<&'static str> {
        if engine::function(name).is_some() {
            return Some("shadowed_global_identifier");
        }
        Some(match self.classes.member(&Ty::Script(self.class), name)? {
            Found::Script(owner, _) if owner == self.class => "shadowed_variable",
            _ => "shadowed_variable_base_class",
        })
    }
}

/// The names whose values a function uses for more than setting them again.
struct Reads<'e>(Vec<&'e str>);

impl<'e> Visitor<'e> for Reads<'e> {
    fn stmt(&mut self, stmt: &'e Stmt) {
        let StmtKind::Assign(target, op, value) = &stmt.kind else { return walk_stmt(self, stmt) };
        match (target.as_name(), value.kind()) {
            (Some(name), ExprKind::Binary(left, _, right)) if op.is_none() && left.is_name(name) => self.expr(right),
            (Some(_), _) => self.expr(value),
            _ => walk_stmt(self, stmt),
        }
    }

    fn expr(&mut self, expr: &'e Expr) {
        match expr.kind() {
            ExprKind::Name(name) => self.0.push(name),
            // A call by a bare name is never of a variable.
            ExprKind::Call(callee, args) if callee.as_name().is_some() => args.iter().for_each(|arg| self.expr(arg)),
            _ => walk_expr(self, expr),
        }
    }
}
