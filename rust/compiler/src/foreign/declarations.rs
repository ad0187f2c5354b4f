//! Finds the declarations among GDScript's tokens.

use smol_str::SmolStr;

use super::coroutine::awaits;
use super::tokens::Token;
use super::{Extends, ForeignClass, ForeignKind, ForeignMember, ForeignParam};

/// Classes nested deeper are left empty, so that no file can overflow the stack.
const MAX_NESTING: usize = 64;

pub(super) fn script(tokens: &[Token<'_>]) -> ForeignClass {
    let mut class = ForeignClass::default();
    Cursor(tokens).class_body(&mut class, 0);
    class
}

/// The tokens that are yet to be read.
#[derive(Clone, Copy)]
struct Cursor<'t, 'a>(&'t [Token<'a>]);

/// What has been said of the declaration to come.
#[derive(Default)]
struct Modifiers {
    is_abstract: bool,
    is_static: bool,
}

impl<'t, 'a> Cursor<'t, 'a> {
    fn class_body(mut self, class: &mut ForeignClass, nesting: usize) {
        let mut modifiers = Modifiers::default();
        while let Some(first) = self.0.first() {
            // A line, with the deeper lines under it.
            let indent = first.indent.unwrap_or(usize::MAX);
            let mut entry =
                self.take_at_least(1, |token| token.depth == 0 && token.indent.is_some_and(|next| next <= indent));
            while !entry.0.is_empty() {
                entry.declaration(class, &mut modifiers, nesting);
            }
        }
    }

    /// Reads a modifier or a declaration, or else skips a token.
    fn declaration(&mut self, class: &mut ForeignClass, modifiers: &mut Modifiers, nesting: usize) {
        let Some(keyword) = self.next() else { return };
        match keyword.text {
            "@" => {
                let name = self.name().map(|name| name.text);
                modifiers.is_abstract |= name == Some("abstract");
                class.is_tool |= name == Some("tool");
                self.brackets("(");
            }
            "static" => modifiers.is_static = true,
            "class_name" | "extends" => {
                class.is_abstract |= std::mem::take(modifiers).is_abstract;
                if keyword.text == "extends" {
                    class.extends = self.extends();
                } else {
                    class.name = self.name().map(|name| name.text.into());
                }
            }
            "func" | "class" | "var" | "const" | "signal" | "enum" => {
                self.member(keyword.text, class, &std::mem::take(modifiers), nesting);
            }
            _ => {}
        }
    }

    fn member(&mut self, keyword: &str, class: &mut ForeignClass, modifiers: &Modifiers, nesting: usize) {
        let &Modifiers { is_abstract, is_static } = modifiers;
        let name = self.name();
        let mut add = |name: &Token<'_>, kind| {
            class.members.push(ForeignMember { name: name.text.into(), line: name.line, is_abstract, kind });
        };
        let kind = match keyword {
            "func" => self.function(is_static),
            "class" => ForeignKind::Class(self.inner_class(name, is_abstract, nesting + 1)),
            "var" => ForeignKind::Variable { is_static, ty: self.variable_type() },
            "const" => ForeignKind::Constant,
            "signal" => ForeignKind::Signal,
            _ => {
                let members: Vec<_> = self.brackets("{").items().filter_map(|mut item| item.name()).collect();
                if name.is_none() {
                    members.iter().for_each(|member| add(member, ForeignKind::Constant));
                }
                ForeignKind::Enum(members.iter().map(|member| member.text.into()).collect())
            }
        };
        if let Some(name) = name {
            add(name, kind);
        }
        // After a `:`, a `;` is part of a body: that of a lambda or of a property's accessor.
        self.take_until(|token| token.depth == 0 && matches!(token.text, ";" | "func" | ":"));
        if !self.eat(";") {
            self.0 = &[];
        }
    }

    fn function(&mut self, is_static: bool) -> ForeignKind {
        let mut params = Vec::new();
        let mut is_vararg = false;
        for mut item in self.brackets("(").items() {
            is_vararg |= item.is_at(".");
            if let Some(name) = item.name() {
                let ty = item.variable_type();
                params.push(ForeignParam { name: name.text.into(), ty, optional: item.is_at("=") });
            }
        }
        let returns = if self.eat("-") && self.eat(">") { self.ty() } else { None };
        let is_coroutine = awaits(self.body().0);
        ForeignKind::Function { params, is_vararg, returns, is_static, is_coroutine }
    }

    fn inner_class(&mut self, name: Option<&Token<'_>>, is_abstract: bool, nesting: usize) -> ForeignClass {
        let extends = if self.eat("extends") { self.extends() } else { None };
        let name = name.map(|name| name.text.into());
        let mut class = ForeignClass { name, extends, is_abstract, ..ForeignClass::default() };
        let body = self.body();
        if nesting <= MAX_NESTING {
            body.class_body(&mut class, nesting);
        }
        class
    }

    fn extends(&mut self) -> Option<Extends> {
        let path = self.0.first()?.string();
        let mut names = Vec::new();
        if path.is_some() {
            self.next();
        } else {
            names.push(self.name()?.text.into());
        }
        while self.eat(".") {
            names.extend(self.name().map(|name| name.text.into()));
        }
        Some(Extends { path, names })
    }

    /// Reads `: Type`, or the `:` of `:=`. The `:` that opens a property's accessors is left.
    fn variable_type(&mut self) -> Option<SmolStr> {
        let mut ahead = *self;
        let opens_accessors = |ahead: Self| ahead.is_at("get") || ahead.is_at("set");
        if !ahead.eat(":") || opens_accessors(ahead) {
            return None;
        }
        *self = ahead;
        self.ty()
    }

    fn ty(&mut self) -> Option<SmolStr> {
        let mut text = self.name()?.text.to_owned();
        while self.eat(".") {
            text.extend([".", self.name()?.text]);
        }
        let arguments = self.brackets("[").0;
        if !arguments.is_empty() {
            text.push('[');
            text.extend(arguments.iter().map(|token| if token.text == "," { ", " } else { token.text }));
            text.push(']');
        }
        Some(text.into())
    }

    /// All that follows a `:`, if one comes next.
    fn body(&mut self) -> Self {
        Self(if self.eat(":") { std::mem::take(&mut self.0) } else { &[] })
    }

    /// The contents of a pair of brackets, if `open` comes next.
    fn brackets(&mut self, open: &str) -> Self {
        let Some(open) = self.next_if(|token| token.text == open) else { return Self(&[]) };
        let contents = self.take_until(|token| token.depth <= open.depth);
        self.next();
        contents
    }

    /// The parts between commas.
    fn items(self) -> impl Iterator<Item = Self> {
        let depth = self.0.first().map(|first| first.depth);
        self.0.split(move |token| Some(token.depth) == depth && token.text == ",").map(Self)
    }

    /// A name, unless it starts a new statement.
    fn name(&mut self) -> Option<&'t Token<'a>> {
        self.next_if(|token| token.is_name() && (token.depth > 0 || token.indent.is_none()))
    }

    fn is_at(self, text: &str) -> bool {
        self.0.first().is_some_and(|token| token.text == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.text == text).is_some()
    }

    fn next(&mut self) -> Option<&'t Token<'a>> {
        self.0.split_off_first()
    }

    fn next_if(&mut self, is_wanted: impl Fn(&Token<'a>) -> bool) -> Option<&'t Token<'a>> {
        self.0.first().filter(|token| is_wanted(token)).and_then(|_| self.next())
    }

    fn take_until(&mut self, is_end: impl Fn(&Token<'a>) -> bool) -> Self {
        self.take_at_least(0, is_end)
    }

    fn take_at_least(&mut self, count: usize, is_end: impl Fn(&Token<'a>) -> bool) -> Self {
        let length = self.0.iter().skip(count).position(is_end).map_or(self.0.len(), |more| count + more);
        Self(self.0.split_off(..length).unwrap_or_default())
    }
}
