//! The function in hand: its statements so far, its variables, and their names.

use ahash::{AHashMap, AHashSet};
use gdlisp_gdscript::{self as gd, Origin, Stmt, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, CodeForm, Effect};
use crate::hir::{Expr, LocalId};
use crate::naming::{is_class_name, unique};
use crate::types::{ClassRef, Type};
use crate::{engine, names};

#[derive(Default)]
pub(super) struct Frame {
    /// The class whose members are in scope, and the same if it is not the script itself.
    pub class: Option<ClassRef>,
    pub inner_class: Option<ClassRef>,
    /// The name of the function or method, which its lambdas share.
    pub function_name: SmolStr,
    pub variables: AHashMap<LocalId, Variable>,
    /// The name that a temporary should take, since it is about to become this variable.
    pub preferred: AHashMap<LocalId, SmolStr>,
    pub block: Vec<Stmt>,
    /// Whether the block has jumped away, so that nothing more is added to it.
    pub is_dead: bool,
    /// In the value of a constant, where there can be no statements.
    pub is_constant: bool,
    /// The parts of that value which are constants of their own.
    pub named_parts: AHashMap<*const Expr, Code>,
    /// In a static method, where a bare call goes to the class in hand and never to a subclass.
    pub is_static: bool,
    /// In a type, where a script can only go by a constant.
    pub is_type: bool,
    pub function: FunctionState,
    names: Names,
}

/// What a lambda does not share with the function around it.
#[derive(Default)]
pub(super) struct FunctionState {
    pub result: Returning,
    /// Whether that is the type of the method which it overrides, and its text where it is opaque.
    pub inherits_result: bool,
    pub written_result: Option<SmolStr>,
    pub loop_depth: usize,
    pub restart: Option<Restart>,
    /// The value that resumes a dropped `(yield)`, so that the function can let go of its variables.
    pub dropped: Option<SmolStr>,
}

#[derive(Default, Clone, PartialEq)]
pub(super) enum Returning {
    /// `-> void`, or the like.
    Nothing,
    /// No annotation, so falling off the end gives null.
    #[default]
    Untyped,
    Typed(Type),
}

/// How a function that calls itself in tail position starts again.
#[derive(Clone)]
pub(super) struct Restart {
    pub params: Vec<(SmolStr, Type)>,
    pub rest: Option<SmolStr>,
    /// What a call passes for each argument that it leaves out.
    pub absent: Vec<Code>,
    /// The position from which the body fills in the defaults.
    pub filled_from: usize,
    /// The variable that carries a restart out of inner loops.
    pub flag: Option<SmolStr>,
    pub is_flag_raised: bool,
}

#[derive(Clone)]
pub(super) struct Variable {
    /// What GDScript calls it, or its box.
    pub name: gd::Expr,
    /// What is known of its values.
    pub ty: Type,
    /// The type that GDScript has for it.
    pub annotated: Type,
    pub is_boxed: bool,
    pub is_mutable: bool,
}

/// GDScript allows no shadowing, and warns of a name that a block declares after an inner block has used it.
#[derive(Default)]
struct Names {
    visible: AHashSet<SmolStr>,
    current: Scope,
    outer: Vec<Scope>,
    /// The last number given to each name, so that a thousand temporaries do not each count from 2.
    numbers: AHashMap<SmolStr, u32>,
}

#[derive(Default)]
struct Scope {
    declared: Vec<SmolStr>,
    used_inside: AHashSet<SmolStr>,
}

/// Statements that are not in a block yet.
#[derive(Default)]
pub(super) struct Piece {
    pub stmts: Vec<Stmt>,
    pub is_dead: bool,
}

impl Variable {
    pub fn plain(name: &str, ty: Type) -> Variable {
        Variable::alias(Code::name(name, ty))
    }

    /// A variable that is only another name for `code`.
    pub fn alias(code: Code) -> Variable {
        Variable { name: code.expr, annotated: code.ty.clone(), ty: code.ty, is_boxed: false, is_mutable: false }
    }

    pub fn code(&self) -> Code {
        if self.is_boxed {
            Code {
                form: CodeForm::Other,
                ..Code::atom(self.name.clone().index(gd::Expr::int(0)), self.ty.clone()).at_least(Effect::Reads)
            }
        } else {
            self.holder()
        }
    }

    /// What a closure takes along: the box, if there is one.
    pub fn holder(&self) -> Code {
        let effect = if self.is_mutable && !self.is_boxed { Effect::Local } else { Effect::Pure };
        Code::atom(self.name.clone(), if self.is_boxed { Type::ARRAY } else { self.ty.clone() }).at_least(effect)
    }
}

impl Frame {
    /// For code in a class; the script's own, unless `is_inner`.
    pub fn in_class(class: Option<ClassRef>, is_inner: bool) -> Frame {
        Frame { inner_class: class.clone().filter(|_| is_inner), class, ..Frame::default() }
    }

    /// What these locals are here, for a closure to take along.
    pub fn variables_of(&self, locals: &[LocalId]) -> Vec<(LocalId, Variable)> {
        let of = |local: &LocalId| self.variables.get(local).cloned().unwrap_or_else(|| Variable::alias(Code::nil()));
        locals.iter().map(|local| (*local, of(local))).collect()
    }

    /// How many blocks are open.
    pub fn depth(&self) -> usize {
        self.names.outer.len()
    }

    /// Whether a variable has the name. Only a parameter that kept its own may hide a member.
    pub fn hides(&self, name: &str) -> bool {
        self.names.visible.contains(name)
    }

    pub fn claim(&mut self, name: &SmolStr) {
        self.names.visible.insert(name.clone());
        self.names.current.declared.push(name.clone());
    }
}

impl Lowerer<'_> {
    pub(super) fn emit(&mut self, kind: StmtKind) {
        self.push(kind.at(self.origin));
    }

    /// A statement that evaluates `code`, on the line where that may fail.
    pub(super) fn emit_for(&mut self, code: &Code, kind: StmtKind) {
        self.push(kind.at(self.origin_for(code)));
    }

    pub(super) fn origin_for(&self, code: &Code) -> Origin {
        code.fails_at.unwrap_or(self.origin)
    }

    pub(super) fn emit_if(&mut self, test: &Code, body: Vec<Stmt>) {
        self.push(Stmt::when(test.expr.clone(), body, self.origin_for(test)));
    }

    pub(super) fn push(&mut self, stmt: Stmt) {
        if !self.frame.is_dead {
            self.frame.block.push(stmt);
        }
    }

    pub(super) fn jump(&mut self, kind: StmtKind) {
        self.emit(kind);
        self.frame.is_dead = true;
    }

    pub(super) fn splice(&mut self, piece: Piece) {
        piece.stmts.into_iter().for_each(|stmt| self.push(stmt));
        self.frame.is_dead |= piece.is_dead;
    }

    /// Collects the statements of `inner`, which may yet end up in the current block.
    pub(super) fn detached<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> (Piece, T) {
        let block = std::mem::take(&mut self.frame.block);
        let was_dead = std::mem::take(&mut self.frame.is_dead);
        let result = inner(self);
        let stmts = std::mem::replace(&mut self.frame.block, block);
        (Piece { stmts, is_dead: std::mem::replace(&mut self.frame.is_dead, was_dead) }, result)
    }

    /// Collects the statements of `inner` as a block of their own, whose names are free again after it.
    pub(super) fn nested(&mut self, inner: impl FnOnce(&mut Self)) -> Piece {
        let names = &mut self.frame.names;
        names.outer.push(std::mem::take(&mut names.current));
        let (mut piece, ()) = self.detached(inner);
        // Most blocks have one statement, and room for four.
        piece.stmts.shrink_to_fit();
        let names = &mut self.frame.names;
        let mut closed = std::mem::replace(&mut names.current, names.outer.pop().unwrap_or_default());
        closed.declared.iter().for_each(|name| _ = names.visible.remove(name));
        if closed.used_inside.len() > names.current.used_inside.len() {
            std::mem::swap(&mut closed.used_inside, &mut names.current.used_inside);
        }
        names.current.used_inside.extend(closed.declared.into_iter().chain(closed.used_inside));
        piece
    }

    /// A GDScript name for a new variable, as close to the Lisp one as is free.
    pub(super) fn fresh(&mut self, lisp_name: &str) -> SmolStr {
        const SEARCHED: u32 = 8;
        let base = names::translate(lisp_name);
        let last = self.frame.names.numbers.get(&base).copied().unwrap_or(0);
        let name = if last < SEARCHED {
            let is_reserved = self.is_reserved(&base);
            unique(&base, is_reserved, |name| self.is_taken(name))
        } else {
            (last + 1..)
                .map(|number| format!("{base}_{number}"))
                .find(|name| !self.is_taken(name))
                .unwrap_or_default()
                .into()
        };
        if let Some(number) = name.strip_prefix(base.as_str()).and_then(|rest| rest.strip_prefix('_')?.parse().ok()) {
            self.frame.names.numbers.insert(base, number);
        }
        self.frame.claim(&name);
        self.note_identifier(&name);
        name
    }

    fn is_taken(&mut self, name: &str) -> bool {
        self.frame.names.visible.contains(name)
            || self.frame.names.current.used_inside.contains(name)
            || self.is_reserved(name)
    }

    /// Whether a variable of this name would hide something.
    pub(super) fn is_reserved(&mut self, name: &str) -> bool {
        let world = self.world;
        let is_global = match self.reserved.get(name) {
            Some(&known) => known,
            None => {
                let found =
                    engine::function(name).is_some() || engine::is_global_name(name) || is_class_name(world, name);
                *self.reserved.entry(name.into()).or_insert(found || self.names.taken.contains(name))
            }
        };
        let class = self.frame.class.as_ref().unwrap_or(&ClassRef::Engine("RefCounted"));
        is_global
            || self.helper_names.contains(name)
            || world.declared_class_member(class, name).is_some()
            || self.inherited_scripts(class).any(|(_, names)| names.taken.contains(name))
    }

    /// The annotation for a variable whose type was inferred.
    ///
    /// A typed variable refuses an object that has been freed, which an untyped one takes. So a type that can be
    /// freed is written only where the object is `fresh` from a call.
    pub(super) fn annotation_for(&self, ty: &Type, is_fresh: bool) -> Type {
        match ty {
            _ if !self.world.options.optimize => Type::Unknown,
            Type::Object(class)
                if !is_fresh && !self.world.native_base(class).is_some_and(|base| base.is_refcounted) =>
            {
                Type::Unknown
            }
            Type::Enum(_) | Type::Variant(_) | Type::Array(_) | Type::Dictionary(_) | Type::Object(_)
                if *ty != Type::NIL =>
            {
                ty.clone()
            }
            _ => Type::Unknown,
        }
    }

    /// `name: Type = value`.
    pub(super) fn binding(&mut self, name: &str, annotated: &Type, value: &Code) -> gd::Variable {
        let ty = self.type_code(annotated);
        let value = match value.expr.kind() {
            gd::ExprKind::Cast(literal, cast) if *cast == ty && value.form == CodeForm::Collection => literal,
            _ => &value.expr,
        };
        gd::Variable::new(name, ty, Some(value.clone()))
    }

    pub(super) fn declaration(&mut self, name: &str, annotated: &Type, value: &Code) -> Stmt {
        StmtKind::Var(self.binding(name, annotated, value)).at(self.origin_for(value))
    }

    /// Declares a variable that later statements assign.
    pub(super) fn emit_unset(&mut self, name: &str, annotated: &Type) {
        let variable = gd::Variable::new(name, self.type_code(annotated), None);
        self.emit(StmtKind::Var(variable));
    }

    /// Evaluates `code` into a new variable: the statement, and the variable.
    pub(super) fn stored(&mut self, code: &Code, hint: &str) -> (Stmt, Code) {
        let name = self.fresh(hint);
        let ty = or_unknown(&code.ty.stored());
        let annotated = self.annotation_for(&ty, false);
        (self.declaration(&name, &annotated, code), Code::name(&name, ty))
    }

    /// Makes `code` safe to use more than once, and later.
    pub(super) fn reusable(&mut self, code: Code, hint: &str) -> Code {
        if code.form == CodeForm::Atom && code.effect == Effect::Pure {
            return code;
        }
        let (stmt, variable) = self.stored(&code, hint);
        self.push(stmt);
        variable
    }

    /// A variable that the branches of a conditional will assign, and its annotation.
    pub(super) fn result_variable(&mut self, ty: &Type) -> (Code, Type) {
        let name = self.fresh("result");
        let ty = or_unknown(&ty.stored());
        let annotated = self.annotation_for(&ty, false);
        self.emit_unset(&name, &annotated);
        (Code::name(&name, ty), annotated)
    }
}

/// `var name: bool = false`.
pub(super) fn lowered_flag(name: &str) -> StmtKind {
    StmtKind::Var(gd::Variable::new(name, gd::Type::named("bool"), Some(gd::Expr::bool(false))))
}

pub(super) fn assign(name: &str, value: gd::Expr) -> StmtKind {
    StmtKind::Assign(gd::Expr::name(name), None, value)
}

/// What inference found, where a value that never arrives is any value.
pub(super) fn or_unknown(ty: &Type) -> Type {
    if *ty == Type::Never { Type::Unknown } else { ty.clone() }
}
