//! Declarations and types. One that fails keeps what was read of it, for the sake of an outline.

use super::Level;
use super::cursor::{Parser, Result};
use super::stmt::has_block;
use super::token::Kind;
use crate::tree::*;

impl Parser<'_, '_> {
    pub(super) fn member(&mut self) -> Result<StmtKind> {
        let is_static = self.eat("static");
        if is_static && self.is_at("var") {
            return self.variable(Level::Class, true);
        } else if is_static && !self.is_at("func") {
            return self.expected("`func` or `var`");
        }
        let keyword = self.token().text;
        self.advance();
        match keyword {
            "class_name" => self.name().map(StmtKind::ClassName),
            "extends" => self.extends().map(StmtKind::Extends),
            "class" => {
                let class = Class { name: self.name()?, extends: None, body: Vec::new() };
                self.complete(class, Parser::class, StmtKind::Class)
            }
            "func" => {
                let function = Function { name: self.name()?, is_static, ..Function::default() };
                self.complete(function, Parser::method, StmtKind::Function)
            }
            "signal" => {
                let name = self.name()?;
                self.complete(Vec::new(), Parser::signal, |params| StmtKind::Signal(name, params))
            }
            _ => {
                let declared = Enum { name: self.eat_name(), members: Vec::new() };
                self.complete(declared, Parser::enumerators, StmtKind::Enum)
            }
        }
    }

    pub(super) fn variable(&mut self, level: Level, is_static: bool) -> Result<StmtKind> {
        let is_constant = self.token().text == "const";
        self.advance();
        let variable = Variable { is_static, ..Variable::new(self.name()?, None, None) };
        let may_be_property = level != Level::Body && !is_constant;
        let read = |this: &mut Self, variable: &mut Variable| {
            let next = this.ahead(1);
            if !(may_be_property && (next.indent.is_some() || matches!(next.text, "get" | "set"))) {
                variable.typing = this.typing()?;
            }
            if is_constant || this.is_at("=") {
                this.expect("=")?;
                variable.value = Some(this.expr()?);
            }
            if may_be_property && this.eat(":") { this.accessors(&mut variable.accessors) } else { Ok(()) }
        };
        self.complete(variable, read, if is_constant { StmtKind::Const } else { StmtKind::Var })
    }

    pub(super) fn signature(&mut self, function: &mut Function) -> Result<()> {
        self.each("(", ")", |this| {
            if function.rest.is_some() {
                return this.fail("no parameter can follow the one that takes the rest");
            }
            let is_rest = this.eat("...");
            let result = this.param(&mut function.params);
            if is_rest && result.is_ok() {
                function.rest = function.params.pop().map(Box::new);
            }
            result
        })?;
        if self.eat("->") {
            function.result = Some(if self.eat("void") { Type::void() } else { self.ty()? });
        }
        Ok(())
    }

    pub(super) fn body(&mut self, function: &mut Function) -> Result<()> {
        function.body = Some(Vec::new());
        // An outline skips the body of any `func` that starts a line, which may be a lambda.
        if self.ahead(1).kind == Kind::Skipped {
            self.at += 2;
            return Ok(());
        }
        let is_on_this_line = self.ahead(1).indent.is_none();
        let body = self.suite(Level::Body)?;
        function.is_inline = is_on_this_line && body.len() == 1 && !body.iter().any(|only| has_block(&only.kind));
        function.body = Some(body);
        Ok(())
    }

    pub(super) fn ty(&mut self) -> Result<Type> {
        let mut name = self.eat_name().map_or_else(|| self.expected("a type"), Ok)?;
        if self.is_at("[") {
            let args = self.within(self.context, |this| this.list("[", "]", Parser::ty))?;
            return Ok(Type { name, args });
        }
        while self.eat(".") {
            name = smol_str::format_smolstr!("{name}.{}", self.name()?);
        }
        Ok(Type::named(name))
    }

    /// Reads the rest of a declaration whose name is known.
    fn complete<T>(
        &mut self,
        mut declared: T,
        read: impl FnOnce(&mut Self, &mut T) -> Result<()>,
        kind: impl FnOnce(T) -> StmtKind,
    ) -> Result<StmtKind> {
        match read(self, &mut declared) {
            Ok(()) => Ok(kind(declared)),
            Err(failed) => {
                self.salvaged = Some(kind(declared));
                Err(failed)
            }
        }
    }

    fn extends(&mut self) -> Result<Extends> {
        let mut parent = Extends { path: None, names: Vec::new() };
        if self.peek().kind == Kind::String {
            parent.path = Some(self.string()?.1);
        } else {
            parent.names.push(self.name()?);
        }
        while self.eat(".") {
            parent.names.push(self.name()?);
        }
        Ok(parent)
    }

    fn class(&mut self, class: &mut Class) -> Result<()> {
        if self.eat("extends") {
            class.extends = Some(self.extends()?);
        }
        class.body = self.suite(Level::Class)?;
        Ok(())
    }

    fn method(&mut self, function: &mut Function) -> Result<()> {
        self.signature(function)?;
        if !self.is_at(":") {
            return Ok(());
        }
        self.body(function)
    }

    fn signal(&mut self, params: &mut Vec<Param>) -> Result<()> {
        if self.is_at("(") { self.each("(", ")", |this| this.param(params)) } else { Ok(()) }
    }

    fn param(&mut self, params: &mut Vec<Param>) -> Result<()> {
        let start = self.token().start;
        let mut param = Param::new(self.name()?);
        let result = self.typing().and_then(|typing| {
            param.typing = typing;
            param.default = if self.eat("=") { Some(self.expr()?) } else { None };
            Ok(())
        });
        params.push(Param { span: self.span_from(start), ..param });
        result
    }

    fn typing(&mut self) -> Result<Typing> {
        if !self.eat(":") {
            Ok(Typing::Untyped)
        } else if self.is_at("=") {
            Ok(Typing::Inferred)
        } else {
            self.ty().map(Typing::Written)
        }
    }

    fn enumerators(&mut self, declared: &mut Enum) -> Result<()> {
        // The brace may stand on the next line.
        self.enter_line();
        self.each("{", "}", |this| {
            let (start, name) = (this.token().start, this.name()?);
            let value = if this.eat("=") { Some(this.expr()?) } else { None };
            declared.members.push(Enumerator { name, value, doc: Vec::new(), span: this.span_from(start) });
            Ok(())
        })
    }

    fn accessors(&mut self, accessors: &mut Vec<Accessor>) -> Result<()> {
        let mut read = |this: &mut Self| {
            accessors.push(this.accessor()?);
            if this.eat(",") && !this.is_at_line_end() {
                accessors.push(this.accessor()?);
            }
            Ok(())
        };
        if !self.is_at_line_end() {
            return read(self);
        }
        self.indented(|this| {
            this.lines(|this| read(this).and_then(|()| this.end_statement()));
            Ok(())
        })
    }

    fn accessor(&mut self) -> Result<Accessor> {
        let (start, origin) = (self.token().start, self.origin());
        let is_getter = self.eat("get");
        if !is_getter && !self.eat("set") {
            return self.expected("`get` or `set`");
        }
        let kind = match (is_getter, self.eat("=")) {
            (true, true) => AccessorKind::GetMethod(self.name()?),
            (false, true) => AccessorKind::SetMethod(self.name()?),
            (true, false) => {
                if self.eat("(") {
                    self.expect(")")?;
                }
                AccessorKind::Get(self.suite(Level::Body)?)
            }
            (false, false) => AccessorKind::Set(self.bracketed("(", ")", Parser::name)?, self.suite(Level::Body)?),
        };
        Ok(Accessor { kind, origin, span: self.span_from(start) })
    }
}
