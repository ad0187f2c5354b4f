//! A thing that a name can stand for, described once for every kind of question.

use std::ops::Range;

use gdlisp_compiler::engine::{self, ApiType};
use gdlisp_compiler::hir::ItemId;
use gdlisp_compiler::names::lisp_spelling;
use gdlisp_compiler::source::FileId;
use gdlisp_compiler::types::Type;

use crate::{Definition, HelpKind, HelpTopic, NameKind};

#[derive(Debug, Clone)]
pub struct Entity {
    /// In Lisp's spelling, without an import's prefix.
    pub name: String,
    pub kind: NameKind,
    pub signature: Signature,
    pub doc: String,
    pub definition: Option<Definition>,
    /// For a member, the furthest ancestor's member of that name.
    pub overrides: Option<Definition>,
    /// Whose members follow the name and a colon, or for a function a call of it.
    pub holder: Holder,
    /// Only its own file can name it.
    pub is_local: bool,
}

/// Something that has members.
#[derive(Debug, Clone, Default)]
pub enum Holder {
    #[default]
    Unknown,
    Instance(Type),
    /// A type as a value.
    Static(Type),
    /// The script of a module without a `main` class.
    Module(FileId),
    Enum(ItemId),
    ShortEnum(&'static engine::ShortEnum),
    /// With the class whose help has it.
    EngineEnum(&'static engine::Enum, &'static str),
    /// An enum written in GDScript.
    Listed(Vec<Entity>),
}

#[derive(Debug, Clone, Default)]
pub struct Signature {
    pub label: String,
    pub params: Vec<Range<usize>>,
    /// The last parameter takes all further arguments.
    pub repeats: bool,
    pub is_call: bool,
}

impl Entity {
    pub fn new(name: impl Into<String>, kind: NameKind, signature: Signature) -> Entity {
        let (name, doc, holder) = (name.into(), String::new(), Holder::Unknown);
        Entity { name, kind, signature, doc, definition: None, overrides: None, holder, is_local: false }
    }

    pub fn keyword(name: &str) -> Entity {
        Entity::new(name, NameKind::Keyword, Signature::plain(name))
    }

    pub fn with_doc(self, doc: &str) -> Entity {
        Entity { doc: doc.to_owned(), ..self }
    }

    pub fn holding(self, holder: Holder) -> Entity {
        Entity { holder, ..self }
    }

    pub fn with_help(self, class: &str, member: &str, kind: HelpKind) -> Entity {
        let topic = HelpTopic { class: class.to_owned(), member: member.to_owned(), kind };
        Entity { definition: Some(Definition::Help(topic)), ..self }
    }

    /// What makes it this thing and no other. A method is the same thing as those that it overrides.
    pub fn identity(&self) -> (Option<&Definition>, &str) {
        let definition = self.overrides.as_ref().or(self.definition.as_ref());
        (definition, if matches!(definition, Some(Definition::Source(_))) { "" } else { &self.name })
    }
}

impl Holder {
    pub fn instance(ty: Type) -> Holder {
        match ty {
            Type::Never | Type::Unknown | Type::Opaque | Type::Variant(engine::VariantType::Nil) => Holder::Unknown,
            ty => Holder::Instance(ty),
        }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Holder::Unknown)
    }

    pub fn or_else(self, other: impl FnOnce() -> Holder) -> Holder {
        if self.is_known() { self } else { other() }
    }
}

impl Signature {
    pub fn plain(label: impl Into<String>) -> Signature {
        Signature { label: label.into(), ..Signature::default() }
    }

    /// `name : Type`.
    pub fn typed(name: &str, ty: Option<String>) -> Signature {
        Signature::plain(ty.map_or(name.to_owned(), |ty| format!("{name} : {ty}")))
    }

    /// `(name word…) -> Result`, where the words are those of a lambda list.
    pub fn call(name: &str, words: impl IntoIterator<Item = impl AsRef<str>>, result: Option<String>) -> Signature {
        let mut signature = Signature { is_call: true, ..Signature::plain(format!("({name}")) };
        for word in words {
            let (word, start) = (word.as_ref(), signature.label.len() + 1);
            signature.label.extend([" ", word]);
            signature.repeats |= matches!(word, "&rest" | "&arr") || word.ends_with('…');
            if !word.starts_with('&') {
                signature.params.push(start..signature.label.len());
            }
        }
        signature.label.push(')');
        signature.label.extend(result.map(|result| format!(" -> {result}")));
        signature
    }

    /// The parameter that takes an argument.
    pub fn param_of(&self, argument: usize) -> Option<usize> {
        let last = self.params.len().checked_sub(1)?;
        (argument <= last || self.repeats).then_some(argument.min(last))
    }
}

/// A parameter as a lambda list writes it.
pub fn param_word(name: &str, ty: Option<String>) -> String {
    ty.map_or(name.to_owned(), |ty| format!("({name} {ty})"))
}

/// The words of a lambda list whose first `required` parameters must be given.
pub fn lambda_words(params: impl Iterator<Item = String>, required: usize, rest: Option<[String; 2]>) -> Vec<String> {
    let mut words: Vec<String> = params.collect();
    if required < words.len() {
        words.insert(required, "&opt".into());
    }
    words.into_iter().chain(rest.into_iter().flatten()).collect()
}

pub fn engine_words(params: &[engine::Param], is_vararg: bool) -> Vec<String> {
    let required = params.iter().take_while(|param| param.default.is_none()).count();
    let words = params.iter().map(|param| param_word(&lisp_spelling(param.name), api_type_name(param.ty)));
    lambda_words(words, required, is_vararg.then(|| ["&rest".into(), "args".into()]))
}

/// `None` where there is nothing to say.
pub fn api_type_name(ty: ApiType) -> Option<String> {
    let inner = |ty: &ApiType| api_type_name(*ty).unwrap_or("Any".into());
    Some(match ty {
        ApiType::Void | ApiType::Variant => return None,
        ApiType::Builtin(ty) => ty.lisp_name().into(),
        ApiType::Object(name) | ApiType::Enum(name) => name.replace('.', ":"),
        ApiType::TypedArray(element) => format!("(Array {})", inner(element)),
        ApiType::TypedDictionary(key, value) => format!("(Dictionary {} {})", inner(key), inner(value)),
    })
}
