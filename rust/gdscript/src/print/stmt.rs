//! Printing statements and declarations.

use super::wrap::Within;
use super::{Printer, breaks_comment, quote};
use crate::tree::*;

impl Printer {
    pub(super) fn stmt(&mut self, stmt: &Stmt) {
        self.origin = stmt.origin;
        self.unended(stmt);
        self.end_line();
    }

    pub(super) fn function(&mut self, function: &Function) {
        self.write(if function.is_static { "static func" } else { "func" });
        if !function.name.is_empty() {
            self.words(&[" ", &function.name]);
        }
        let result = function.result.as_ref().map_or(0, |result| " -> ".len() + result.to_string().len());
        self.params(&function.params, function.rest.as_deref(), result + 1);
        if let Some(result) = &function.result {
            self.write(" -> ");
            self.ty(result);
        }
        match function.body.as_deref() {
            None => {}
            Some([]) if function.is_inline => self.write(": pass"),
            Some([only]) if function.is_inline && is_simple(only) => {
                self.write(": ");
                self.unended(only);
            }
            Some(body) => self.block(body),
        }
    }

    fn unended(&mut self, stmt: &Stmt) {
        for annotation in &stmt.annotations {
            self.annotation(annotation);
            self.write(" ");
        }
        match &stmt.kind {
            StmtKind::Blank => self.blank_line(),
            StmtKind::Comment(text) => self.words(&["#", &text.replace(|c| c != '\t' && breaks_comment(c), " ")]),
            StmtKind::Annotation(annotation) => self.annotation(annotation),
            StmtKind::ClassName(name) => self.words(&["class_name ", name]),
            StmtKind::Extends(parent) => self.extends(parent),
            StmtKind::Class(class) => self.class(class),
            StmtKind::Function(function) => self.function(function),
            StmtKind::Signal(name, params) => {
                self.words(&["signal ", name]);
                if !params.is_empty() {
                    self.params(params, None, 0);
                }
            }
            StmtKind::Enum(declared) => self.enumeration(declared),
            StmtKind::Var(variable) => self.variable(variable),
            StmtKind::Const(constant) => {
                self.write("const ");
                self.binding(&constant.name, &constant.typing, constant.value.is_some());
                constant.value.iter().for_each(|value| self.value(value));
            }
            StmtKind::Expr(expr) => self.value(expr),
            StmtKind::Assign(target, op, value) => {
                self.expr(target);
                self.words(&[" ", op.map_or("", BinaryOp::text), "= "]);
                self.value(value);
            }
            StmtKind::If(branches) => self.branches(branches),
            StmtKind::While(test, body) => {
                self.header("while ", test);
                self.block(body);
            }
            StmtKind::For { name, ty, items, body } => {
                self.words(&["for ", name]);
                if let Some(ty) = ty {
                    self.write(": ");
                    self.ty(ty);
                }
                self.header(" in ", items);
                self.block(body);
            }
            StmtKind::Match(subject, arms) => self.arms(subject, arms),
            StmtKind::Return(None) => self.write("return"),
            StmtKind::Return(Some(value)) => {
                self.write("return ");
                self.value(value);
            }
            StmtKind::Break => self.write("break"),
            StmtKind::Continue => self.write("continue"),
            StmtKind::Pass => self.write("pass"),
            StmtKind::Breakpoint => self.write("breakpoint"),
        }
    }

    fn header(&mut self, keyword: &str, expr: &Expr) {
        self.write(keyword);
        self.fitted_operand(expr, Precedence::Cast, 1);
    }

    /// What ends a statement.
    fn value(&mut self, expr: &Expr) {
        self.fitted(expr, Within::Statement, 0);
    }

    fn block(&mut self, body: &[Stmt]) {
        self.write(":");
        // The statements of a lambda's block are fitted, although the lambda is not.
        let is_flat = std::mem::take(&mut self.is_flat);
        self.indented(|this| {
            body.iter().for_each(|stmt| this.stmt(stmt));
            if body.iter().all(Stmt::is_trivia) {
                this.write("pass");
            }
        });
        self.is_flat = is_flat;
    }

    fn annotation(&mut self, annotation: &Annotation) {
        self.words(&["@", &annotation.name]);
        if !annotation.args.is_empty() {
            self.fitted_list(&annotation.args, 0, Printer::expr);
        }
    }

    fn extends(&mut self, parent: &Extends) {
        let path = parent.path.as_deref().map(quote);
        let parts: Vec<&str> = path.as_deref().into_iter().chain(parent.names.iter().map(|name| &**name)).collect();
        self.words(&["extends ", &parts.join(".")]);
    }

    fn class(&mut self, class: &Class) {
        self.words(&["class ", &class.name]);
        if let Some(parent) = &class.extends {
            self.write(" ");
            self.extends(parent);
        }
        self.block(&class.body);
    }

    fn params(&mut self, params: &[Param], rest: Option<&Param>, after: usize) {
        let all: Vec<_> = params.iter().map(|param| ("", param)).chain(rest.map(|rest| ("...", rest))).collect();
        self.fitted_list(&all, after, |this, (dots, param)| {
            this.write(dots);
            this.binding(&param.name, &param.typing, param.default.is_some());
            param.default.iter().for_each(|default| this.expr(default));
        });
    }

    /// All that comes before the value.
    fn binding(&mut self, name: &str, typing: &Typing, has_value: bool) {
        self.write(name);
        if let Typing::Written(ty) = typing {
            self.write(": ");
            self.ty(ty);
        }
        if has_value {
            self.write(if *typing == Typing::Inferred { " := " } else { " = " });
        }
    }

    fn enumeration(&mut self, declared: &Enum) {
        self.write("enum ");
        declared.name.iter().for_each(|name| self.words(&[name, " "]));
        let member = |this: &mut Printer, member: &Enumerator| {
            for line in &member.doc {
                this.stmt(&Stmt { origin: this.origin, ..line.clone() });
            }
            this.binding(&member.name, &Typing::Untyped, member.value.is_some());
            member.value.iter().for_each(|value| this.expr(value));
        };
        let on_one_line = |this: &mut Printer| {
            this.write("{ ");
            this.separated(&declared.members, member);
            this.write(" }");
        };
        if declared.members.iter().any(|member| !member.doc.is_empty()) || !self.fits(0, on_one_line) {
            self.enclosed("{", "}", |this| this.lines_of(&declared.members, ",", member));
        }
    }

    fn variable(&mut self, variable: &Variable) {
        self.write(if variable.is_static { "static var " } else { "var " });
        self.binding(&variable.name, &variable.typing, variable.value.is_some());
        if variable.accessors.is_empty() {
            return variable.value.iter().for_each(|value| self.value(value));
        }
        variable.value.iter().for_each(|value| self.operand(value, Precedence::Cast));
        self.write(":");
        self.indented(|this| variable.accessors.iter().for_each(|accessor| this.accessor(accessor)));
    }

    fn accessor(&mut self, accessor: &Accessor) {
        self.origin = accessor.origin;
        if self.is_line_open {
            self.write(", ");
        }
        match &accessor.kind {
            AccessorKind::Get(body) => {
                self.write("get");
                self.block(body);
            }
            AccessorKind::Set(param, body) => {
                self.words(&["set(", param, ")"]);
                self.block(body);
            }
            AccessorKind::GetMethod(name) => self.words(&["get = ", name]),
            AccessorKind::SetMethod(name) => self.words(&["set = ", name]),
        }
    }

    fn branches(&mut self, branches: &[Branch]) {
        for (index, branch) in branches.iter().enumerate() {
            self.origin = branch.origin;
            match &branch.test {
                Some(test) => self.header(if index == 0 { "if " } else { "elif " }, test),
                None => self.write("else"),
            }
            self.block(&branch.body);
        }
    }

    fn arms(&mut self, subject: &Expr, arms: &[Arm]) {
        self.header("match ", subject);
        self.write(":");
        self.indented(|this| {
            for arm in arms {
                this.origin = arm.origin;
                this.separated(&arm.patterns, Printer::pattern);
                arm.guard.iter().for_each(|guard| this.header(" when ", guard));
                this.block(&arm.body);
            }
            if arms.is_empty() {
                this.write("pass");
            }
        });
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Wildcard => self.write("_"),
            Pattern::Rest => self.write(".."),
            Pattern::Bind(name) => self.words(&["var ", name]),
            Pattern::Value(value) => self.expr(value),
            Pattern::Array(parts) => {
                self.write("[");
                self.separated(parts, Printer::pattern);
                self.write("]");
            }
            Pattern::Dictionary(entries) => {
                self.write("{");
                self.separated(entries, |this, (key, value)| {
                    this.pattern(key);
                    if let Some(value) = value {
                        this.write(": ");
                        this.pattern(value);
                    }
                });
                self.write("}");
            }
        }
    }
}

/// Whether it can share a line with a colon.
fn is_simple(stmt: &Stmt) -> bool {
    use StmtKind::*;
    matches!(stmt.kind, Expr(_) | Assign(..) | Return(_) | Var(_) | Const(_) | Pass | Breakpoint)
}
