//! What the Lisp must say for a method's parameters to stay as they are. The compiler would rename one that GDScript
//! warns about, and give an untyped one the type that it inherits.

use gdlisp_engine_api::{self as engine, ApiType};
use gdlisp_gdscript::visit::{Visitor, walk_expr, walk_stmt};
use gdlisp_gdscript::{Annotation, Expr, ExprKind, Function, Stmt, StmtKind, Typing};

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

    /// Whether a parameter has no type, and would get one from a method that it overrides. Pasted code may as well.
    pub(super) fn would_gain_types(&self, method: &Function) -> bool {
        let is_typed = |inherited: &Found, index: usize| match inherited {
            Found::Engine(class) => {
                let callback = class.method(&method.name).filter(|method| method.is_virtual);
                callback.and_then(|it| it.params.get(index)).is_some_and(|param| param.ty != ApiType::Variant)
            }
            Found::Script(_, Decl::Function { typed_params, .. }) => typed_params.get(index) == Some(&true),
            Found::Script(..) => false,
        };
        let untyped = || method.params.iter().enumerate().filter(|(_, param)| param.typing == Typing::Untyped);
        let mut inherited =
            self.classes.lineage(self.class).skip(1).filter_map(|it| self.classes.member(&it, &method.name));
        let may_override = self.shape == Shape::Script && method.name != "_init";
        may_override && inherited.any(|inherited| untyped().any(|(index, _)| is_typed(&inherited, index)))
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
