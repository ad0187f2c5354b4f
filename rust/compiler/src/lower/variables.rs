//! The variables of a module and of a class, with their getters and setters.

use gdlisp_gdscript::{self as gd, AccessorKind, Stmt, StmtKind};

use super::Lowerer;
use super::class::ClassPlan;
use super::code::{Code, last_name};
use super::frame::Returning;
use super::function::Declaration;
use super::naming::singleton_class;
use super::statement::Destination;
use crate::hir::{Accessor, Expr, ExprKind, Field, Member};
use crate::types::{ClassRef, Type};

/// Where a variable lives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    Instance,
    Static,
}

impl Lowerer<'_> {
    pub(super) fn field_declaration(
        &mut self,
        plan: &ClassPlan<'_>,
        member: &Member,
        field: &Field,
        helpers: &mut Vec<Vec<Stmt>>,
    ) -> Stmt {
        let (name, ty) = (&member.name, member.variable_type());
        let init = field.init.as_ref().filter(|_| plan.late_value(field).is_none());
        let purpose = format!("init-{name}-{}", self.world.ancestors(&plan.class.id).count());
        let storage = if field.is_static { Storage::Static } else { Storage::Instance };
        let mut stmt = self.variable(name, &ty, init, storage, &purpose, helpers);
        let gets_node =
            |expr: &gd::Expr| matches!(expr.kind(), gd::ExprKind::GetNode(_)) || last_name(expr) == Some("get_node");
        if field.onready {
            stmt.annotations.push(gd::Annotation::new("onready", []));
            self.ignored.extend(member.export().map(|_| "onready_with_export"));
        } else if stmt.any(gets_node) {
            self.ignore("get_node_default_without_onready");
        }
        if let StmtKind::Var(variable) = &mut stmt.kind {
            if field.is_untyped {
                variable.typing = gd::Typing::Untyped;
            } else if let Some(class) = singleton_class(&ty)
                && !(field.init.is_some() || field.is_static || field.has_accessors())
            {
                variable.typing = gd::Type::named(class).into();
            }
            let (getter, origin) = (field.get.as_ref().map(|get| self.getter(get, &ty)), self.origin);
            let setter = field.set.as_ref().map(|set| self.setter(set, &ty));
            let setter = setter.or_else(|| field.is_computed.then(|| self.refusal(member)));
            variable.accessors = getter.into_iter().chain(setter).map(|accessor| accessor.at(origin)).collect();
        }
        stmt
    }

    fn getter(&mut self, getter: &Accessor, ty: &Type) -> AccessorKind {
        match getter {
            Accessor::Method(name, _) => AccessorKind::GetMethod(name.clone()),
            Accessor::Function(function) => {
                let result = if *ty == Type::Unknown { Returning::Untyped } else { Returning::Typed(ty.clone()) };
                AccessorKind::Get(
                    self.function(function, Declaration { result, ..Declaration::default() }).body.unwrap_or_default(),
                )
            }
        }
    }

    fn setter(&mut self, setter: &Accessor, ty: &Type) -> AccessorKind {
        match setter {
            Accessor::Method(name, _) => AccessorKind::SetMethod(name.clone()),
            Accessor::Function(function) => {
                let declaration =
                    Declaration { result: Returning::Nothing, received: Some(ty.clone()), ..Declaration::default() };
                let lowered = self.at(function.span, |this| this.function(function, declaration));
                let param = lowered.params.first().map(|param| param.name.clone()).unwrap_or_default();
                AccessorKind::Set(param, lowered.body.unwrap_or_default())
            }
        }
    }

    /// The setter of a property that has only a getter.
    fn refusal(&mut self, member: &Member) -> AccessorKind {
        let message = gd::Expr::string(format!("the property `{}` has no setter", member.symbol.name));
        let refusal = StmtKind::Expr(gd::Expr::name("push_error").call([message]));
        AccessorKind::Set(self.fresh("_value"), vec![refusal.at(self.origin)])
    }

    /// Whether an initial value has its variable's name in it, other than as a member of something else.
    fn may_mention(&self, name: &str, init: &Expr, code: &Code) -> bool {
        let (mut mentions, mut elsewhere) = (0, 0);
        code.expr.any(|part| {
            mentions += usize::from(last_name(part) == Some(name));
            false
        });
        init.walk(&mut |expr| {
            if let ExprKind::Item(item) = expr.kind {
                elsewhere += usize::from(item.file != self.file && self.item_name(item) == name);
            }
            let (ExprKind::Field(holder, own) | ExprKind::Method(holder, own, _)) = &expr.kind else { return };
            let is_other = match expr.member.as_deref() {
                Some(found) => found.owner.as_ref().and_then(ClassRef::file) != Some(self.file),
                None => matches!(holder.ty, Type::Unknown | Type::Object(ClassRef::Engine(_))),
            };
            elsewhere += usize::from(own == name && is_other);
        });
        mentions > elsewhere
    }

    /// A field or a static variable. An initial value that needs statements gets a function, in `helpers`.
    pub(super) fn variable(
        &mut self,
        name: &str,
        ty: &Type,
        init: Option<&Expr>,
        storage: Storage,
        purpose: &str,
        helpers: &mut Vec<Vec<Stmt>>,
    ) -> Stmt {
        let (written, is_static) = (self.type_code(ty), storage == Storage::Static);
        let Some(init) = init else {
            self.ignored.extend(matches!(ty, Type::Enum(_)).then_some("enum_variable_without_default"));
            return StmtKind::Var(gd::Variable { is_static, ..gd::Variable::new(name, written, None) }).at(self.origin);
        };
        let init = match &init.kind {
            ExprKind::The(declared, inner, _) if declared == ty => inner,
            _ => init,
        };
        if *ty == Type::Opaque {
            // A resource or a constant, whose type GDScript finds itself.
            let inferred = gd::Variable::new(name, gd::Typing::Inferred, Some(self.value(init).expr));
            return StmtKind::Var(gd::Variable { is_static, ..inferred }).at(self.origin);
        }
        self.frame.function.result = Returning::Typed(ty.clone());
        let (mut piece, mut code) = self.detached(|this| {
            let code = this.value_for(init, ty);
            this.coerce(code, ty)
        });
        // GDScript also refuses an initial value that mentions its own variable.
        if !piece.stmts.is_empty() || self.may_mention(name, init, &code) {
            piece.stmts.append(&mut self.detached(|this| this.finish(code.clone(), &Destination::Return)).0.stmts);
            let helper = self.helper_name(purpose);
            let function = gd::Function::new(helper.clone(), Vec::new(), Some(written), piece.stmts);
            helpers.push(vec![StmtKind::Function(gd::Function { is_static, ..function }).at(self.origin)]);
            code = Code::atom(gd::Expr::name(helper).call([]), ty.clone());
        }
        StmtKind::Var(gd::Variable { is_static, ..self.binding(name, ty, &code) }).at(self.origin_for(&code))
    }
}
