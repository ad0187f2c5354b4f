//! Static types.

use std::borrow::Cow;
use std::rc::Rc;

use smol_str::SmolStr;

use crate::engine::{self, ApiType, VariantType};
use crate::hir::{ItemId, Literal};
use crate::source::FileId;

/// What is known of a value before the program runs. Every object type also admits `()`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Type {
    /// No value arrives: the expression jumps away, or inference has not reached it yet.
    Never,
    /// Any value, and GDScript knows no more than we do.
    #[default]
    Unknown,
    /// Any value, but GDScript may know a type that we cannot see, and would judge the code by it.
    Opaque,
    /// A type that is not an object. Never [`VariantType::Object`].
    Variant(VariantType),
    /// An integer that GDScript knows by an enum's name. Only what is declared has this type: to expressions, and to
    /// every check, it is an `Int`.
    Enum(EnumRef),
    /// A typed array.
    Array(Rc<Type>),
    /// A typed dictionary.
    Dictionary(Rc<(Type, Type)>),
    /// An instance of a class.
    Object(ClassRef),
    /// A type of Lisp's that GDScript cannot write.
    Abstract(AbstractType),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum ClassRef {
    Engine(&'static str),
    Runtime(RuntimeClass),
    /// A `defclass`.
    Lisp(ItemId),
    /// A `new` form: its module, and its number there.
    Anonymous(FileId, u32),
    /// A class written in GDScript, or that of another extension.
    Foreign(Rc<ForeignRef>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum EnumRef {
    /// As GDScript writes it: `Key`, `Node.ProcessMode`.
    Engine(Rc<SmolStr>),
    Lisp(ItemId),
    /// The class that declares it, and its name.
    Foreign(Rc<(ForeignRef, SmolStr)>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ForeignRef {
    /// The script, unless the class belongs to an extension.
    pub path: Option<SmolStr>,
    /// Its project-wide name.
    pub name: Option<SmolStr>,
    /// The way from the script to an inner class of it.
    pub inner: Vec<SmolStr>,
}

/// The native classes that programs can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum RuntimeClass {
    Cons,
    Symbol,
    Cell,
    /// `GDLisp`.
    Library,
    /// `GDScriptFunctionState`: what the caller of a suspended function gets.
    State,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum AbstractType {
    Any,
    AnyRef,
    AnyVal,
    Number,
    BaseArray,
    /// A `Callable`, or an instance of the native `Function` class.
    Function,
    Nothing,
}

impl Type {
    pub const NIL: Type = Type::Variant(VariantType::Nil);
    pub const BOOL: Type = Type::Variant(VariantType::Bool);
    pub const INT: Type = Type::Variant(VariantType::Int);
    pub const FLOAT: Type = Type::Variant(VariantType::Float);
    pub const STRING: Type = Type::Variant(VariantType::String);
    pub const ARRAY: Type = Type::Variant(VariantType::Array);
    pub const DICTIONARY: Type = Type::Variant(VariantType::Dictionary);
    pub const CALLABLE: Type = Type::Variant(VariantType::Callable);
    pub const SIGNAL: Type = Type::Variant(VariantType::Signal);
    pub const CONS: Type = Type::Object(ClassRef::Runtime(RuntimeClass::Cons));
    pub const SYMBOL: Type = Type::Object(ClassRef::Runtime(RuntimeClass::Symbol));

    pub fn from_api(ty: ApiType) -> Type {
        match ty {
            ApiType::Void => Type::NIL,
            ApiType::Variant => Type::Unknown,
            ApiType::Builtin(ty) => Type::Variant(ty),
            ApiType::Enum(_) => Type::INT,
            ApiType::Object(name) => {
                engine::class(name).map_or(Type::Opaque, |c| Type::Object(ClassRef::Engine(c.name)))
            }
            // To GDScript an array of an enum is not an array of integers.
            ApiType::TypedArray(ApiType::Enum(_)) | ApiType::TypedDictionary(..) => Type::Opaque,
            ApiType::TypedArray(element) => match Type::from_api(*element) {
                element @ (Type::Variant(_) | Type::Object(_)) => Type::Array(Rc::new(element)),
                _ => Type::ARRAY,
            },
        }
    }

    pub fn of_literal(literal: &Literal) -> Type {
        match literal {
            Literal::Nil => Type::NIL,
            Literal::Bool(_) => Type::BOOL,
            Literal::Int(_) => Type::INT,
            Literal::Float(_) => Type::FLOAT,
            Literal::Str(_) => Type::STRING,
            Literal::Symbol(_) => Type::SYMBOL,
        }
    }

    /// What GDScript's `typeof` gives for its values, if that is known.
    pub fn variant_type(&self) -> Option<VariantType> {
        match self {
            Type::Variant(ty) => Some(*ty),
            Type::Enum(_) => Some(VariantType::Int),
            Type::Array(_) => Some(VariantType::Array),
            Type::Dictionary(_) => Some(VariantType::Dictionary),
            Type::Object(_) => Some(VariantType::Object),
            Type::Never | Type::Unknown | Type::Opaque | Type::Abstract(_) => None,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(*self, Type::INT | Type::FLOAT | Type::Enum(_))
    }

    /// The type of an expression that reads a place of this type.
    #[must_use]
    pub fn as_value(self) -> Type {
        if matches!(self, Type::Enum(_)) { Type::INT } else { self }
    }

    /// The type as the running game knows it, where every enum is an `Int`, in collections too.
    pub fn without_enums(&self) -> Cow<'_, Type> {
        let is_enum = |ty: &Type| matches!(ty, Type::Enum(_));
        Cow::Owned(match self {
            Type::Enum(_) => Type::INT,
            Type::Array(element) if is_enum(element) => Type::Array(Rc::new(Type::INT)),
            Type::Dictionary(entry) if is_enum(&entry.0) || is_enum(&entry.1) => {
                Type::Dictionary(Rc::new((entry.0.clone().as_value(), entry.1.clone().as_value())))
            }
            _ => return Cow::Borrowed(self),
        })
    }

    /// The type of a variable that holds such a value: one that GDScript can write, else unknown.
    #[must_use]
    pub fn stored(&self) -> Type {
        match self {
            Type::Opaque | Type::Abstract(_) => Type::Unknown,
            other => other.clone(),
        }
    }

    /// Whether a copy of such a value may be a value of its own, so that setting part of it changes only the copy.
    pub fn may_be_copied(&self) -> bool {
        !matches!(self.variant_type(), Some(ty) if ty >= VariantType::Object)
    }
}

impl ClassRef {
    /// The module that defines it, if it is written in Lisp.
    pub fn file(&self) -> Option<FileId> {
        match self {
            ClassRef::Lisp(ItemId { file, .. }) | ClassRef::Anonymous(file, _) => Some(*file),
            _ => None,
        }
    }
}

impl EnumRef {
    pub fn engine(name: &str) -> EnumRef {
        EnumRef::Engine(Rc::new(name.into()))
    }

    /// A script's enum is one enum, whether the script was reached by its path or by its name.
    pub fn is(&self, other: &EnumRef) -> bool {
        match (self, other) {
            (EnumRef::Foreign(a), EnumRef::Foreign(b)) => {
                (&a.0.path, &a.0.inner, &a.1) == (&b.0.path, &b.0.inner, &b.1)
            }
            _ => self == other,
        }
    }

    /// The enum of an engine's constant such as `KEY_A` or `Node.PROCESS_MODE_ALWAYS`.
    pub fn of_constant(constant: &str) -> Option<EnumRef> {
        let Some((owner, name)) = constant.rsplit_once('.') else {
            return engine::enum_of_constant(constant).map(|found| EnumRef::engine(found.name));
        };
        let in_members = |owner: &str, members: &engine::Members| {
            let found = members.enums.iter().find(|found| found.member(name).is_some())?;
            Some(EnumRef::engine(&format!("{owner}.{}", found.name)))
        };
        match engine::class(owner) {
            Some(class) => class.ancestors().find_map(|class| in_members(class.name, class.own_members())),
            None => in_members(owner, &VariantType::from_name(owner)?.info().members),
        }
    }
}

impl AbstractType {
    pub const ALL: [AbstractType; 7] =
        [Self::Any, Self::AnyRef, Self::AnyVal, Self::Number, Self::BaseArray, Self::Function, Self::Nothing];

    pub fn name(self) -> &'static str {
        match self {
            Self::Any => "Any",
            Self::AnyRef => "AnyRef",
            Self::AnyVal => "AnyVal",
            Self::Number => "Number",
            Self::BaseArray => "BaseArray",
            Self::Function => "Function",
            Self::Nothing => "Nothing",
        }
    }
}

impl RuntimeClass {
    pub const ALL: [RuntimeClass; 5] = [Self::Cons, Self::Symbol, Self::Cell, Self::Library, Self::State];

    /// The name in Lisp.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cons => "Cons",
            Self::Symbol => "Symbol",
            Self::Cell => "Cell",
            Self::Library => "GDLisp",
            Self::State => "GDScriptFunctionState",
        }
    }
}
