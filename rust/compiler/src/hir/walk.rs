//! Traversing the tree.

use std::rc::Rc;

use super::{Accessor, Class, Contents, Definition, DefinitionKind, Expr, ExprKind, Function, Member, MemberKind};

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
            | ExprKind::Breakpoint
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
            | ExprKind::Default(_, operand)
            | ExprKind::Return(operand)
            | ExprKind::Field(operand, _)
            | ExprKind::The(_, operand, _)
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

impl MemberKind {
    /// A constant's value, or a variable's initial one.
    pub fn value(&self) -> Option<&Expr> {
        match self {
            MemberKind::Field(field) => field.init.as_ref(),
            MemberKind::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn value_mut(&mut self) -> Option<&mut Expr> {
        match self {
            MemberKind::Field(field) => field.init.as_mut(),
            MemberKind::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// A method, or a property's getter and setter.
    pub fn functions(&self) -> impl Iterator<Item = &Rc<Function>> {
        let functions = match self {
            MemberKind::Method(function) => [Some(function), None],
            MemberKind::Field(field) => [&field.get, &field.set].map(|accessor| accessor.as_ref()?.function()),
            _ => [None, None],
        };
        functions.into_iter().flatten()
    }

    pub fn functions_mut(&mut self) -> impl Iterator<Item = &mut Function> {
        let functions = match self {
            MemberKind::Method(function) => [Some(Rc::make_mut(function)), None],
            MemberKind::Field(field) => [&mut field.get, &mut field.set].map(|it| it.as_mut()?.function_mut()),
            _ => [None, None],
        };
        functions.into_iter().flatten()
    }
}

impl Accessor {
    pub fn function(&self) -> Option<&Rc<Function>> {
        match self {
            Accessor::Function(function) => Some(function),
            Accessor::Method(..) => None,
        }
    }

    pub fn function_mut(&mut self) -> Option<&mut Function> {
        match self {
            Accessor::Function(function) => Some(Rc::make_mut(function)),
            Accessor::Method(..) => None,
        }
    }
}

impl Class {
    /// The initial values and the bodies of the members.
    pub fn each_body<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        for Member { kind, .. } in &self.members {
            kind.value().into_iter().chain(kind.functions().map(|function| &function.body)).for_each(&mut visit);
        }
    }

    pub fn each_body_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        for Member { kind, .. } in &mut self.members {
            kind.value_mut().into_iter().for_each(&mut visit);
            kind.functions_mut().for_each(|function| visit(&mut function.body));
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

    /// Visits the class that it is, and the anonymous ones in it.
    pub(crate) fn each_class<'a>(&'a self, contents: &Contents, mut visit: impl FnMut(&'a Class)) {
        if let DefinitionKind::Class(class) = &self.kind {
            visit(class);
        }
        if !contents.has_anonymous_class {
            return;
        }
        self.walk(|expr| {
            if let ExprKind::New(class, _) = &expr.kind {
                visit(class);
            }
        });
    }

    pub fn function(&self) -> Option<&Rc<Function>> {
        match &self.kind {
            DefinitionKind::Function(function) => Some(function),
            _ => None,
        }
    }
}
