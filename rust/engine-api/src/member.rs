//! What classes and built-in types are made of.

use std::fmt;

use ahash::AHashSet;

use super::VariantType;
use super::table::{Line, has_flag};

/// A type in a signature.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ApiType {
    Void,
    Variant,
    /// Never [`VariantType::Object`].
    Builtin(VariantType),
    Object(&'static str),
    /// An enum or a bit field: `Node.ProcessMode`, `Error`, `Variant.Type`.
    Enum(&'static str),
    TypedArray(&'static ApiType),
    TypedDictionary(&'static ApiType, &'static ApiType),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Method {
    pub name: &'static str,
    pub params: &'static [Param],
    pub returns: ApiType,
    pub is_static: bool,
    pub is_virtual: bool,
    pub is_vararg: bool,
    /// A method that leaves its receiver unchanged, or a global function that GDScript folds.
    pub is_const: bool,
    /// A virtual method that the engine has no fallback for.
    pub must_override: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Param {
    pub name: &'static str,
    pub ty: ApiType,
    /// As the engine prints it, which is not always GDScript.
    pub default: Option<&'static str>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Property {
    pub name: &'static str,
    /// What its getter returns.
    pub ty: ApiType,
    pub is_read_only: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Signal {
    pub name: &'static str,
    pub params: &'static [Param],
}

#[derive(Debug, PartialEq, Eq)]
pub struct Constant {
    pub name: &'static str,
    /// For a member of an enum, that enum.
    pub ty: ApiType,
    /// As the engine prints it: `1`, `Vector2(inf, inf)`.
    pub value: &'static str,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Enum {
    /// Without its class.
    pub name: &'static str,
    pub members: &'static [(&'static str, i64)],
    pub is_bitfield: bool,
}

/// What one class or type declares itself, each kind sorted by name.
#[derive(Debug, Default)]
pub struct Members {
    pub methods: Vec<Method>,
    pub properties: Vec<Property>,
    pub signals: Vec<Signal>,
    /// The members of its enums too.
    pub constants: Vec<Constant>,
    pub enums: Vec<Enum>,
    /// Most look-ups are for names that are not here.
    all_names: AHashSet<&'static str>,
}

impl ApiType {
    /// What `typeof` gives for its values; `None` for `Void` and `Variant`.
    pub fn variant_type(self) -> Option<VariantType> {
        match self {
            Self::Void | Self::Variant => None,
            Self::Builtin(ty) => Some(ty),
            Self::Object(_) => Some(VariantType::Object),
            Self::Enum(_) => Some(VariantType::Int),
            Self::TypedArray(_) => Some(VariantType::Array),
            Self::TypedDictionary(..) => Some(VariantType::Dictionary),
        }
    }

    pub(crate) fn parse(text: &'static str) -> Self {
        let inner = |text| &*Box::leak(Box::new(Self::parse(text)));
        if let Some(name) = text.strip_prefix("enum:") {
            return Self::Enum(name);
        }
        if let Some((_, arguments)) = text.strip_suffix(']').and_then(|text| text.split_once('[')) {
            return match arguments.split_once(',') {
                Some((key, value)) => Self::TypedDictionary(inner(key), inner(value)),
                None => Self::TypedArray(inner(arguments)),
            };
        }
        match (text, VariantType::from_name(text)) {
            ("void", _) => Self::Void,
            ("Variant", _) => Self::Variant,
            (_, None | Some(VariantType::Object)) => Self::Object(text),
            (_, Some(ty)) => Self::Builtin(ty),
        }
    }
}

/// As GDScript writes it.
impl fmt::Display for ApiType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => out.write_str("void"),
            Self::Variant => out.write_str("Variant"),
            Self::Builtin(ty) => out.write_str(ty.name()),
            Self::Object(name) | Self::Enum(name) => out.write_str(name),
            Self::TypedArray(element) => write!(out, "Array[{element}]"),
            Self::TypedDictionary(key, value) => write!(out, "Dictionary[{key}, {value}]"),
        }
    }
}

impl Method {
    /// How many arguments a call must give.
    pub fn required(&self) -> usize {
        Param::required(self.params)
    }

    pub(crate) fn parse(line: &Line) -> Self {
        let [_, name, flags, returns] = line.head;
        Self {
            name,
            params: Param::parse_all(line),
            returns: ApiType::parse(returns),
            is_static: has_flag(flags, "static"),
            is_virtual: has_flag(flags, "virtual"),
            is_vararg: has_flag(flags, "vararg"),
            is_const: has_flag(flags, "const"),
            must_override: has_flag(flags, "required"),
        }
    }
}

impl Param {
    pub(crate) fn required(params: &[Self]) -> usize {
        params.iter().take_while(|param| param.default.is_none()).count()
    }

    pub(crate) fn parse_all(line: &Line) -> &'static [Self] {
        let param = |[name, ty, default]: [&'static str; 3]| Self {
            name,
            ty: ApiType::parse(ty),
            default: (!default.is_empty()).then_some(default),
        };
        Box::leak(line.items().map(param).collect())
    }
}

impl Enum {
    pub fn member(&self, name: &str) -> Option<i64> {
        self.members.iter().find(|member| member.0 == name).map(|member| member.1)
    }

    pub(crate) fn parse(line: &Line) -> Self {
        let [_, name, flags, _] = line.head;
        let members = line.items().filter_map(|[name, value]| Some((name, value.parse().ok()?)));
        Self { name, members: Box::leak(members.collect()), is_bitfield: has_flag(flags, "bitfield") }
    }
}

impl Members {
    pub fn method(&self, name: &str) -> Option<&Method> {
        self.find(&self.methods, name, |method| method.name)
    }

    pub fn property(&self, name: &str) -> Option<&Property> {
        self.find(&self.properties, name, |property| property.name)
    }

    pub fn signal(&self, name: &str) -> Option<&Signal> {
        self.find(&self.signals, name, |signal| signal.name)
    }

    pub fn constant(&self, name: &str) -> Option<&Constant> {
        self.find(&self.constants, name, |constant| constant.name)
    }

    pub fn enumeration(&self, name: &str) -> Option<&Enum> {
        self.find(&self.enums, name, |enumeration| enumeration.name)
    }

    #[inline]
    pub fn contains(&self, name: &str) -> bool {
        self.all_names.contains(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        (self.methods.iter().map(|method| method.name))
            .chain(self.properties.iter().map(|property| property.name))
            .chain(self.signals.iter().map(|signal| signal.name))
            .chain(self.constants.iter().map(|constant| constant.name))
            .chain(self.enums.iter().map(|enumeration| enumeration.name))
    }

    pub(crate) fn parse(owner: &str, record: &'static str) -> Self {
        let mut members = Self::default();
        for line in record.lines().map(Line::new) {
            match line.head {
                ["method", ..] => members.methods.push(Method::parse(&line)),
                ["property", name, ty, access] => {
                    let is_read_only = access == "read_only";
                    members.properties.push(Property { name, ty: ApiType::parse(ty), is_read_only });
                }
                ["signal", name, ..] => members.signals.push(Signal { name, params: Param::parse_all(&line) }),
                ["constant", name, ty, value] => {
                    members.constants.push(Constant { name, ty: ApiType::parse(ty), value });
                }
                ["enum", name, ..] => {
                    let ty = ApiType::Enum(format!("{owner}.{name}").leak());
                    members.constants.extend(line.items().map(|[name, value]| Constant { name, ty, value }));
                    members.enums.push(Enum::parse(&line));
                }
                _ => {}
            }
        }
        members.methods.sort_by_key(|method| method.name);
        members.properties.sort_by_key(|property| property.name);
        members.signals.sort_by_key(|signal| signal.name);
        members.constants.sort_by_key(|constant| constant.name);
        members.enums.sort_by_key(|enumeration| enumeration.name);
        Self { all_names: members.names().collect(), ..members }
    }

    fn find<'a, T>(&self, sorted: &'a [T], name: &str, name_of: fn(&T) -> &'static str) -> Option<&'a T> {
        let sorted = self.contains(name).then_some(sorted)?;
        sorted.get(sorted.binary_search_by(|item| name_of(item).cmp(name)).ok()?)
    }
}
