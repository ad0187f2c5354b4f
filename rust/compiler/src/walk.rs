//! Making and traversing the resolved tree.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use crate::builtins::Builtin;
use crate::hir::{
    Callee, Class, Definition, DefinitionKind, Expr, ExprKind, Function, Literal, Local, LocalId, MemberKind, Param,
};
use crate::source::Span;
use crate::types::{ClassRef, Type};

/// The operands of an expression, in the order in which they are evaluated. It stays out of functions and classes.
macro_rules! each_operand {
    ($kind:expr, $visit:ident) => {
        match $kind {
            ExprKind::Error
            | ExprKind::Literal(_)
            | ExprKind::Local(_)
            | ExprKind::Item(_)
            | ExprKind::Global(_)
            | ExprKind::FunctionValue(_)
            | ExprKind::Lambda(_)
            | ExprKind::LetFunctions(_)
            | ExprKind::Break
            | ExprKind::Continue
            | ExprKind::Yield(_) => {}
            ExprKind::Block(operands)
            | ExprKind::And(operands)
            | ExprKind::Or(operands)
            | ExprKind::Call(_, operands)
            | ExprKind::TailCall(operands)
            | ExprKind::New(_, operands) => {
                for operand in operands {
                    $visit(operand);
                }
            }
            ExprKind::Let(_, operand)
            | ExprKind::Return(operand)
            | ExprKind::Field(operand, _)
            | ExprKind::The(_, operand)
            | ExprKind::Is(operand, _)
            | ExprKind::Await(operand)
            | ExprKind::Start(operand) => $visit(operand),
            ExprKind::Set(first, second)
            | ExprKind::While(first, second)
            | ExprKind::For(_, _, first, second)
            | ExprKind::Index(first, second)
            | ExprKind::AwaitSignal(first, second) => {
                $visit(first);
                $visit(second);
            }
            ExprKind::Cond(clauses, otherwise) => {
                for (test, body) in clauses {
                    $visit(test);
                    $visit(body);
                }
                $visit(otherwise);
            }
            ExprKind::Method(receiver, _, operands) => {
                $visit(receiver);
                for operand in operands {
                    $visit(operand);
                }
            }
            ExprKind::Assert(test, message) => {
                $visit(test);
                if let Some(message) = message {
                    $visit(message);
                }
            }
        }
    };
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span, ty: Type::Unknown }
    }

    pub fn literal(literal: Literal, span: Span) -> Expr {
        Expr::new(ExprKind::Literal(literal), span)
    }

    pub fn nil(span: Span) -> Expr {
        Expr::literal(Literal::Nil, span)
    }

    pub fn int(value: i64, span: Span) -> Expr {
        Expr::literal(Literal::Int(value), span)
    }

    pub fn bool(value: bool, span: Span) -> Expr {
        Expr::literal(Literal::Bool(value), span)
    }

    pub fn string(text: &str, span: Span) -> Expr {
        Expr::literal(Literal::Str(text.into()), span)
    }

    pub fn local(local: LocalId, span: Span) -> Expr {
        Expr::new(ExprKind::Local(local), span)
    }

    pub fn builtin(builtin: Builtin, args: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Call(Callee::Builtin(builtin), args), span)
    }

    pub fn bind(local: LocalId, value: Expr) -> Expr {
        let span = value.span;
        Expr::new(ExprKind::Let(local, Box::new(value)), span)
    }

    pub fn set(place: Expr, value: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Set(Box::new(place), Box::new(value)), span)
    }

    pub fn when(test: Expr, body: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Cond(vec![(test, body)], Box::new(Expr::nil(span))), span)
    }

    /// The expressions in order. One alone needs no block.
    pub fn block(mut body: Vec<Expr>, span: Span) -> Expr {
        match body.as_slice() {
            [] => Expr::nil(span),
            [only] if !matches!(only.kind, ExprKind::Let(..) | ExprKind::LetFunctions(_)) => body.swap_remove(0),
            _ => Expr::new(ExprKind::Block(body), span),
        }
    }

    #[must_use]
    pub fn field(self, name: &str) -> Expr {
        let span = self.span;
        Expr::new(ExprKind::Field(Box::new(self), name.into()), span)
    }

    #[must_use]
    pub fn method(self, name: &str, args: Vec<Expr>) -> Expr {
        let span = self.span;
        Expr::new(ExprKind::Method(Box::new(self), name.into(), args), span)
    }

    #[must_use]
    pub fn index(self, key: Expr) -> Expr {
        let span = self.span;
        Expr::new(ExprKind::Index(Box::new(self), Box::new(key)), span)
    }

    #[must_use]
    pub fn is(self, ty: Type) -> Expr {
        let span = self.span;
        Expr::new(ExprKind::Is(Box::new(self), ty), span)
    }

    /// Checked against the type, if there is one.
    #[must_use]
    pub fn checked(self, ty: Option<&Type>) -> Expr {
        let span = self.span;
        match ty {
            Some(ty) => Expr::new(ExprKind::The(ty.clone(), Box::new(self)), span),
            None => self,
        }
    }

    /// Moves the expression out, and leaves `()`.
    #[must_use]
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::nil(self.span))
    }

    pub fn as_literal(&self) -> Option<&Literal> {
        match &self.kind {
            ExprKind::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn is_nil(&self) -> bool {
        matches!(self.kind, ExprKind::Literal(Literal::Nil))
    }

    /// What a place is part of, going out from each field or element that `goes_on` accepts.
    pub fn place_root(&self, goes_on: impl Fn(&Expr) -> bool) -> &Expr {
        let mut root = self;
        while let ExprKind::Field(holder, _) | ExprKind::Index(holder, _) = &root.kind
            && goes_on(root)
        {
            root = holder;
        }
        root
    }

    pub fn each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        each_operand!(&self.kind, visit);
    }

    pub fn each_operand_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        each_operand!(&mut self.kind, visit);
    }

    /// The code that the expression holds without running it: the bodies of its functions and its class.
    pub fn each_body<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        match &self.kind {
            ExprKind::Lambda(function) => visit(&function.body),
            ExprKind::LetFunctions(functions) => functions.iter().for_each(|(_, function)| visit(&function.body)),
            ExprKind::New(class, _) => class.each_body(visit),
            _ => {}
        }
    }

    pub fn each_body_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        match &mut self.kind {
            ExprKind::Lambda(function) => visit(&mut Rc::make_mut(function).body),
            ExprKind::LetFunctions(functions) => {
                functions.iter_mut().for_each(|(_, function)| visit(&mut Rc::make_mut(function).body));
            }
            ExprKind::New(class, _) => Rc::make_mut(class).each_body_mut(visit),
            _ => {}
        }
    }

    /// Visits the expression and everything in it, nested functions too, parents first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.each_operand(|operand| operand.walk(visit));
        self.each_body(|body| body.walk(visit));
    }

    /// Whether the expression, or an operand at any depth, passes the test. Nested functions do not count.
    pub fn runs(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.each_operand(|operand| found = found || operand.runs(test));
        found
    }

    /// Whether evaluating it may suspend the function that it is in.
    pub fn awaits(&self) -> bool {
        self.runs(&|expr| matches!(expr.kind, ExprKind::Await(_) | ExprKind::AwaitSignal(..) | ExprKind::Yield(_)))
    }
}

impl Literal {
    /// Whether a test takes it as true.
    pub fn is_true(&self) -> bool {
        match self {
            Literal::Nil => false,
            Literal::Bool(value) => *value,
            Literal::Int(value) => *value != 0,
            Literal::Float(value) => *value != 0.0,
            Literal::Str(text) => !text.is_empty(),
            Literal::Symbol(_) => true,
        }
    }
}

impl Local {
    /// The class that it is declared to be an instance of, as `self` is.
    pub fn declared_class(&self) -> Option<&ClassRef> {
        match &self.declared {
            Some(Type::Object(class)) => Some(class),
            _ => None,
        }
    }
}

impl Function {
    /// Every parameter, the rest parameter last.
    pub fn all_params(&self) -> impl Iterator<Item = &Param> {
        self.params.iter().chain(self.rest.as_ref().map(|(param, _)| param))
    }
}

impl MemberKind {
    pub fn functions(&self) -> impl Iterator<Item = &Rc<Function>> {
        let (first, second) = match self {
            MemberKind::Method(function) => (Some(function), None),
            MemberKind::Property { get, set } => (get.as_ref(), set.as_ref()),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub fn functions_mut(&mut self) -> impl Iterator<Item = &mut Function> {
        let (first, second) = match self {
            MemberKind::Method(function) => (Some(function), None),
            MemberKind::Property { get, set } => (get.as_mut(), set.as_mut()),
            _ => (None, None),
        };
        first.into_iter().chain(second).map(Rc::make_mut)
    }
}

impl Class {
    /// The initial values and the bodies of the members.
    pub fn each_body<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        for member in &self.members {
            match &member.kind {
                MemberKind::Field { init: Some(value), .. } | MemberKind::Constant(value) => visit(value),
                kind => kind.functions().for_each(|function| visit(&function.body)),
            }
        }
    }

    pub fn each_body_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        for member in &mut self.members {
            match &mut member.kind {
                MemberKind::Field { init: Some(value), .. } | MemberKind::Constant(value) => visit(value),
                kind => kind.functions_mut().for_each(|function| visit(&mut function.body)),
            }
        }
    }
}

impl DefinitionKind {
    pub fn each_body<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        match self {
            DefinitionKind::Function(function) => visit(&function.body),
            DefinitionKind::Constant(value) | DefinitionKind::Variable(value) => visit(value),
            DefinitionKind::Class(class) => class.each_body(visit),
            DefinitionKind::Enum(_) => {}
        }
    }

    pub fn each_body_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        match self {
            DefinitionKind::Function(function) => visit(&mut Rc::make_mut(function).body),
            DefinitionKind::Constant(value) | DefinitionKind::Variable(value) => visit(value),
            DefinitionKind::Class(class) => Rc::make_mut(class).each_body_mut(visit),
            DefinitionKind::Enum(_) => {}
        }
    }
}

impl Definition {
    /// Visits every expression in the definition, parents first.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        self.kind.each_body(|body| body.walk(&mut visit));
    }

    pub fn function(&self) -> Option<&Rc<Function>> {
        match &self.kind {
            DefinitionKind::Function(function) => Some(function),
            _ => None,
        }
    }
}

/// Something for each local of a definition.
#[derive(Debug, Clone)]
pub struct PerLocal<T>(pub Vec<T>);

impl<T> Default for PerLocal<T> {
    fn default() -> Self {
        PerLocal(Vec::new())
    }
}

impl<T: Clone + Default> PerLocal<T> {
    pub fn new(count: usize) -> Self {
        PerLocal(vec![T::default(); count])
    }
}

impl PerLocal<Local> {
    pub fn add(&mut self, local: Local) -> LocalId {
        self.0.push(local);
        LocalId(self.0.len() as u32 - 1)
    }
}

#[expect(clippy::indexing_slicing, reason = "a table has an entry for each local of its definition")]
impl<T> Index<LocalId> for PerLocal<T> {
    type Output = T;

    fn index(&self, local: LocalId) -> &T {
        &self.0[local.0 as usize]
    }
}

#[expect(clippy::indexing_slicing, reason = "a table has an entry for each local of its definition")]
impl<T> IndexMut<LocalId> for PerLocal<T> {
    fn index_mut(&mut self, local: LocalId) -> &mut T {
        &mut self.0[local.0 as usize]
    }
}
