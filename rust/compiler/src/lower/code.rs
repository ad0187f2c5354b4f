//! GDScript in the making: expressions as text with what is known of them, and statements as a tree.

use crate::types::Type;

/// An expression.
#[derive(Debug, Clone)]
pub(super) struct Code {
    pub text: String,
    pub precedence: Precedence,
    /// At least as narrow as the type that GDScript gives it.
    pub ty: Type,
    pub effect: Effect,
    pub form: CodeForm,
    /// Whether GDScript evaluates it while parsing, where a failure would reject the whole script.
    pub is_constant: bool,
    /// The value of a constant integer, where it is known.
    pub int: Option<i64>,
    /// Whether GDScript gives it the type of an enum.
    pub is_enum: bool,
    /// The Lisp line of the first part that may fail.
    pub line: Option<u32>,
    pub depth: u16,
}

/// Whether an expression may be evaluated later than where it stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It gives the same at any time.
    Fixed,
    /// It reads a variable that a statement may set, but no call.
    Local,
    /// It reads what a call may change, or it may fail.
    Reads,
    Writes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CodeForm {
    /// A literal or a name: cheap to repeat.
    Atom,
    /// A bare member of `self`. GDScript reads it only when the operation that uses it runs.
    Member,
    /// It may stand as a statement.
    Call,
    /// An array or dictionary literal.
    Collection,
    /// A binary operation whose left operand is this many bytes.
    Binary(usize),
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Lambda,
    Cast,
    Ternary,
    Or,
    And,
    Not,
    In,
    Comparison,
    /// The bitwise operators, which get brackets within each other.
    Bits,
    Sum,
    Product,
    Sign,
    Is,
    Await,
    Postfix,
}

/// One line, and the block under it if it ends in a colon.
#[derive(Debug, Clone)]
pub(super) struct Stmt {
    pub text: String,
    pub line: u32,
    pub block: Option<Vec<Stmt>>,
    /// It only makes a lambda, so nothing needs to be evaluated before it.
    pub is_inert: bool,
}

impl Code {
    pub fn name(text: impl Into<String>, ty: Type) -> Code {
        Code {
            text: text.into(),
            precedence: Precedence::Postfix,
            ty,
            effect: Effect::Fixed,
            form: CodeForm::Atom,
            is_constant: false,
            int: None,
            is_enum: false,
            line: None,
            depth: 0,
        }
    }

    pub fn constant(text: impl Into<String>, ty: Type) -> Code {
        let code = Code { is_constant: true, ..Code::name(text, ty) };
        Code { precedence: if code.text.starts_with('-') { Precedence::Sign } else { code.precedence }, ..code }
    }

    pub fn nil() -> Code {
        Code::constant("null", Type::NIL)
    }

    pub fn bool(value: bool) -> Code {
        Code::constant(value.to_string(), Type::BOOL)
    }

    pub fn int(value: i64) -> Code {
        Code { int: Some(value), ..Code::constant(value.to_string(), Type::INT) }
    }

    /// An operation on `parts`, which has their effects and is constant if they all are.
    pub fn of(text: String, precedence: Precedence, ty: Type, parts: &[Code]) -> Code {
        Code {
            precedence,
            effect: parts.iter().map(|part| part.effect).max().unwrap_or(Effect::Fixed),
            form: CodeForm::Other,
            is_constant: parts.iter().all(|part| part.is_constant),
            line: parts.iter().find_map(|part| part.line),
            depth: parts.iter().map(|part| part.depth + 1).max().unwrap_or(0),
            ..Code::name(text, ty)
        }
    }

    pub fn call(callee: &str, args: &[Code], ty: Type, effect: Effect) -> Code {
        let code = Code::of(format!("{callee}({})", list(args)), Precedence::Postfix, ty, args);
        Code { form: CodeForm::Call, is_constant: false, ..code.at_least(effect) }
    }

    pub fn method(receiver: &Code, name: &str, args: &[Code], ty: Type, effect: Effect) -> Code {
        let code = Code::call(&format!("{}.{name}", receiver.operand(Precedence::Postfix)), args, ty, effect);
        let depth = code.depth.max(receiver.depth + 1);
        Code { line: receiver.line.or(code.line), depth, ..code.at_least(receiver.effect) }
    }

    pub fn array(elements: &[Code]) -> Code {
        let code = Code::of(format!("[{}]", list(elements)), Precedence::Postfix, Type::ARRAY, elements);
        Code { form: CodeForm::Collection, ..code }
    }

    #[must_use]
    pub fn at_least(self, effect: Effect) -> Code {
        Code { effect: self.effect.max(effect), ..self }
    }

    /// Marks it as something that may fail on this Lisp line.
    #[must_use]
    pub fn fallible(self, line: u32) -> Code {
        Code { line: self.line.or(Some(line)), ..self.at_least(Effect::Reads) }
    }

    /// The text, in brackets unless it binds at least as tightly as `precedence`.
    pub fn operand(&self, precedence: Precedence) -> std::borrow::Cow<'_, str> {
        let is_number = precedence == Precedence::Postfix && self.text.starts_with(|c: char| c.is_ascii_digit());
        if self.precedence < precedence || is_number {
            format!("({})", self.text).into()
        } else {
            self.text.as_str().into()
        }
    }

    pub fn negated(&self) -> Code {
        match self.truth() {
            Some(truth) => Code::bool(!truth),
            None => {
                let text = format!("not {}", self.operand(Precedence::Sum));
                Code::of(text, Precedence::Not, Type::BOOL, std::slice::from_ref(self)).at_least(self.truth_effect())
            }
        }
    }

    /// Whether an array is true depends on what it holds at the time.
    pub fn truth_effect(&self) -> Effect {
        if matches!(self.ty, Type::BOOL | Type::INT | Type::FLOAT | Type::STRING) {
            Effect::Fixed
        } else {
            Effect::Reads
        }
    }

    pub fn truth(&self) -> Option<bool> {
        match self.text.as_str() {
            "true" => Some(true),
            "false" | "null" => Some(false),
            _ => None,
        }
    }

    /// Whether GDScript may know its type or value better than we do.
    pub fn is_opaque(&self) -> bool {
        self.ty == Type::Opaque || (self.is_constant && self.ty.variant_type().is_none())
    }

    /// GDScript takes a singleton for its class, so it is no instance to GDScript, and has only the methods listed.
    pub fn is_singleton(&self) -> bool {
        self.form == CodeForm::Atom && crate::engine::singleton(&self.text).is_some()
    }

    pub fn is_self(&self) -> bool {
        self.text == "self"
    }

    /// Whether the identifier may occur in it.
    pub fn mentions(&self, name: &str) -> bool {
        self.text.split(|c: char| !(c.is_alphanumeric() || c == '_')).any(|word| word == name)
            || (!name.is_ascii() && self.text.contains(name))
    }
}

pub(super) fn list(parts: &[Code]) -> String {
    let mut text = String::with_capacity(parts.iter().map(|part| part.text.len() + 2).sum());
    for (index, part) in parts.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { ", " });
        text.push_str(&part.text);
    }
    text
}

impl Stmt {
    pub fn new(text: impl Into<String>, line: u32) -> Stmt {
        Stmt { text: text.into(), line, block: None, is_inert: false }
    }

    pub fn header(text: impl Into<String>, line: u32, block: Vec<Stmt>) -> Stmt {
        Stmt { text: text.into(), line, block: Some(block), is_inert: false }
    }
}

/// The script's text, and the Lisp line of each of its lines.
#[derive(Default)]
pub(super) struct Printer {
    pub text: String,
    pub lines: Vec<u32>,
    /// The Lisp line at which blocks first nest too deeply for Godot.
    pub too_deep: Option<u32>,
}

impl Printer {
    pub fn print(&mut self, block: &[Stmt], depth: usize) {
        for stmt in block {
            if depth > crate::limits::BLOCK_DEPTH {
                self.too_deep.get_or_insert(stmt.line);
                return;
            }
            if stmt.text.starts_with("const ") {
                self.wrapped(&stmt.text, stmt.line, depth);
            } else {
                self.line(&stmt.text, stmt.line, depth);
            }
            match &stmt.block {
                Some(block) if block.is_empty() => self.line("pass", stmt.line, depth + 1),
                Some(block) => self.print(block, depth + 1),
                None => {}
            }
        }
    }

    /// Prints a collection that is too wide with one element on each line.
    fn wrapped(&mut self, text: &str, line: u32, depth: usize) {
        const WIDTH: usize = 100;
        const DEPTH: usize = 8;
        let parts = (text.len() + 4 * depth > WIDTH && depth < DEPTH).then(|| split_last_collection(text)).flatten();
        let Some((head, elements, tail)) = parts else { return self.line(text, line, depth) };
        self.line(head, line, depth);
        for element in elements {
            self.wrapped(&format!("{element},"), line, depth + 1);
        }
        self.line(tail, line, depth);
    }

    fn line(&mut self, text: &str, line: u32, depth: usize) {
        self.text.extend(std::iter::repeat_n('\t', if text.is_empty() { 0 } else { depth }));
        self.text.push_str(text);
        self.text.push('\n');
        self.lines.push(line);
    }
}

/// For a line that ends in an array or dictionary literal: the text up to its first element, the elements, and the rest.
fn split_last_collection(text: &str) -> Option<(&str, Vec<&str>, &str)> {
    let close = text.trim_end_matches(',').strip_suffix([']', '}'])?.len();
    let (mut cuts, mut depth, mut in_string, mut is_escaped) = (Vec::new(), 0_usize, false, false);
    for (at, byte) in text.bytes().enumerate().take(close) {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'(' | b'[' | b'{' => {
                if depth == 0 {
                    cuts = vec![at];
                }
                depth += 1;
            }
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            b',' if depth == 1 => cuts.push(at),
            _ => {}
        }
    }
    let head = text.get(..=*cuts.first()?)?;
    cuts.push(close);
    let elements = cuts.iter().zip(cuts.iter().skip(1)).map(|(&start, &end)| Some(text.get(start + 1..end)?.trim()));
    // A bracket right after an operand indexes it.
    let is_literal = head.len() == 1 || head.get(..head.len() - 1)?.ends_with(' ');
    Some((head, elements.collect::<Option<_>>()?, text.get(close..)?)).filter(|_| is_literal && head.len() < close)
}
