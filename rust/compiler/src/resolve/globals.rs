//! The names that are in scope everywhere: types, the engine's API with its Godot 3 names, and the project's own.

use std::rc::Rc;

use smol_str::SmolStr;

use super::lookup::FunctionName;
use super::{Resolver, Special};
use crate::builtins::Builtin;
use crate::engine::{self, VariantType, godot3};
use crate::hir::{Expr, ExprKind, Global};
use crate::module::Target;
use crate::names;
use crate::source::{FileId, ProjectName, Span};
use crate::types::{AbstractType, ClassRef, EnumRef, ForeignRef, RuntimeClass, Type};
use crate::value::Symbol;
use crate::world::World;

/// Every function, macro and special form that needs no import, as Lisp spells it. Godot 3's names are left out.
pub fn global_function_names(world: &World) -> Vec<String> {
    let specials = Special::ALL.iter().map(|special| special.info().name);
    let builtins = Builtin::ALL.iter().map(|builtin| builtin.info().name);
    let prelude =
        world[FileId::PRELUDE].items.iter().filter(|item| !item.is_private).map(|item| item.symbol.name.as_str());
    let types = VariantType::ALL.iter().filter(|&&ty| is_constructible(ty)).map(|ty| ty.lisp_name());
    let own = specials.chain(builtins).chain(prelude).chain(types).filter(|name| !name.starts_with("sys/"));
    let engine = engine::functions().filter(|function| Builtin::named(function.name).is_none());
    own.map(str::to_owned).chain(engine.map(|function| names::lisp_spelling(function.name))).collect()
}

/// Every value that needs no import. Godot 3's names are left out.
pub fn global_value_names(world: &World) -> Vec<String> {
    let own = ["nil", "GODOT-VERSION", "PI", "TAU", "INF", "NAN"].into_iter();
    let types = VariantType::ALL.iter().filter(|&&ty| ty != VariantType::Object).map(|ty| ty.lisp_name());
    let types = types.chain(AbstractType::ALL.map(AbstractType::name)).chain(RuntimeClass::ALL.map(RuntimeClass::name));
    let engine = engine::class_names().chain(engine::constant_names()).chain(engine::short_enum_names());
    let mut names: Vec<String> =
        own.chain(types).chain(engine).chain(engine::singleton_names()).map(str::to_owned).collect();
    names.extend(world.sources.project_names());
    names.sort();
    names.dedup();
    names
}

/// A type, singleton or constant of the engine's or the language's, by its name in Godot 4 or 3.
pub fn engine_value(name: &str) -> Option<Global> {
    current(name).or_else(|| godot3_value(name))
}

pub(super) enum GlobalValue {
    Expr(ExprKind),
    Enum(EngineEnum),
}

/// An enum of the engine's. It is not a value in GDScript, so its members are looked up when compiling.
#[derive(Clone)]
pub(super) enum EngineEnum {
    Short(&'static engine::ShortEnum),
    /// With what precedes a member's name in GDScript.
    Named(&'static engine::Enum, SmolStr),
}

impl EngineEnum {
    pub fn member(&self, name: &str) -> Option<Global> {
        match self {
            EngineEnum::Short(short) => short.member(name).map(|(code, value)| Global::Constant(code.into(), value)),
            EngineEnum::Named(named, prefix) => {
                let name = names::member(name);
                named.member(&name).map(|value| Global::Constant(format!("{prefix}{name}").into(), value))
            }
        }
    }

    pub fn members(&self) -> Vec<(&'static str, i64)> {
        match self {
            EngineEnum::Short(short) => short.members().map(|member| (member.lisp_name, member.value)).collect(),
            EngineEnum::Named(named, _) => named.members.to_vec(),
        }
    }

    /// A short enum that gathers the members of several is just an `Int`.
    pub fn as_type(&self) -> Type {
        let found = match self {
            EngineEnum::Named(named, prefix) => Some(EnumRef::engine(&format!("{prefix}{}", named.name))),
            EngineEnum::Short(short) => {
                let mut enums = short.members().map(|member| EnumRef::of_constant(member.gdscript));
                enums.next().flatten().filter(|first| enums.all(|other| other.as_ref() == Some(first)))
            }
        };
        found.map_or(Type::INT, Type::Enum)
    }

    /// The enum as a dictionary, which is what one of the program's own is.
    pub fn as_dictionary(&self, span: Span) -> Expr {
        let entry = |(name, value): (&str, i64)| [Expr::string(&name.replace('-', "_"), span), Expr::int(value, span)];
        Expr::builtin(Builtin::Dict, self.members().into_iter().flat_map(entry).collect(), span)
    }
}

pub(super) fn engine_function(name: &str) -> Option<FunctionName> {
    let ty = variant_type(name).or_else(|| variant_type(godot3::class(name)?));
    if let Some(ty) = ty.filter(|&ty| is_constructible(ty)) {
        return Some(FunctionName::Construct(Type::Variant(ty)));
    }
    let name = names::translate(name);
    let function = engine::function(&name).or_else(|| engine::function(godot3::function(&name)?));
    function.or_else(|| engine::function(name.strip_prefix('_')?)).map(FunctionName::Engine)
}

fn is_constructible(ty: VariantType) -> bool {
    !matches!(ty, VariantType::Nil | VariantType::Object)
}

fn variant_type(name: &str) -> Option<VariantType> {
    let lower_case = || VariantType::from_name(name).filter(|&ty| ty != VariantType::Nil);
    VariantType::from_lisp_name(name).or_else(lower_case).filter(|&ty| ty != VariantType::Object)
}

/// A name of Godot 4's, or one of the language's.
fn current(name: &str) -> Option<Global> {
    let runtime = || RuntimeClass::ALL.into_iter().find(|class| class.name() == name);
    let abstract_type = || AbstractType::ALL.into_iter().find(|ty| ty.name() == name);
    let ty = variant_type(name)
        .map(Type::Variant)
        .or_else(|| runtime().map(|class| Type::Object(ClassRef::Runtime(class))))
        .or_else(|| abstract_type().map(Type::Abstract))
        .or_else(|| (name == "Variant").then_some(Type::Abstract(AbstractType::Any)));
    ty.map(Global::Type)
        .or_else(|| engine::singleton(name).map(|(name, _)| Global::Singleton(name)))
        .or_else(|| engine::class(name).map(|class| Global::Type(Type::Object(ClassRef::Engine(class.name)))))
        .or_else(|| engine::float_constant(name).map(|(name, value)| Global::Float(name, value)))
        .or_else(|| engine::constant(name).map(|(name, value)| Global::Constant(name.into(), value)))
}

impl Resolver<'_> {
    pub(super) fn global_value(&mut self, symbol: &Symbol, span: Span) -> Option<GlobalValue> {
        if symbol.unique != 0 {
            return None;
        }
        match symbol.name.as_str() {
            "nil" => return Some(GlobalValue::Expr(Expr::nil(span).kind)),
            "GODOT-VERSION" => {
                return Some(GlobalValue::Expr(Expr::builtin(Builtin::GodotVersion, Vec::new(), span).kind));
            }
            _ => {}
        }
        let name = symbol.name.replace('-', "_");
        let global = match current(&name) {
            Some(global) => global,
            None => match self.world.sources.project_name(&name) {
                Some(found) => match self.project_value(&name, found, span) {
                    Some(global) => global,
                    None => return Some(GlobalValue::Expr(ExprKind::Error)),
                },
                None => {
                    let named = || engine::global_enum(&name).map(|named| EngineEnum::Named(named, SmolStr::default()));
                    if let Some(found) = engine::short_enum(&name).map(EngineEnum::Short).or_else(named) {
                        return Some(GlobalValue::Enum(found));
                    }
                    godot3_value(&name)?
                }
            },
        };
        self.refer(span, Target::Global(global.clone()));
        Some(GlobalValue::Expr(ExprKind::Global(global)))
    }

    fn project_value(&mut self, name: &str, found: ProjectName, span: Span) -> Option<Global> {
        match found {
            ProjectName::Class { path } => self.resource(&path, Some(name.into()), span),
            ProjectName::Autoload { path } => {
                let class = match self.resource(&path, None, span)? {
                    Global::Type(Type::Object(class)) => Some(class),
                    _ => None,
                };
                Some(Global::Autoload(name.into(), class))
            }
            ProjectName::ExtensionClass { .. } => {
                let class = ForeignRef { path: None, name: Some(name.into()), inner: Vec::new() };
                Some(Global::Type(Type::Object(ClassRef::Foreign(Rc::new(class)))))
            }
        }
    }
}

fn godot3_value(name: &str) -> Option<Global> {
    let renamed = godot3::class(name).or_else(|| godot3::constant(name))?;
    current(renamed).or_else(|| {
        let (class, constant) = renamed.split_once('.')?;
        Some(Global::Constant(renamed.into(), engine::class(class)?.constant(constant)?))
    })
}
