//! `GDLispType`: a type that is not a class, as a value.

use godot::builtin::VariantType;
use parking_lot::Mutex;

use super::Function;
use crate::abi::{self, Newborn, Value};
use crate::error::{Outcome, error, type_name};
use crate::interned::{Interned, Map, new_map};
use crate::spec::{Class, Native};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    Exactly(VariantType),
    Any,
    AnyRef,
    AnyVal,
    Number,
    BaseArray,
    Nothing,
}

static TYPES: Interned = Interned::new();
static OBJECTS: Mutex<Map<Type, Value>> = Mutex::new(new_map());

static CLASS: Class<Type> = Class::new(
    "GDLispType",
    "A type that is not a class, such as `Int` or `Number`, as a value.",
    "[method GDLisp.type] and [method GDLisp.typeof] give these, and [method GDLisp.is_instance] and \
     [method GDLisp.convert] take them. There is one object for each type, so they compare with `==`. Each prints as its \
     name.",
    &[],
    &[],
);

impl Type {
    pub const FUNCTION: Type = Type::Exactly(VariantType::CALLABLE);

    /// The one object for the type of this name.
    pub fn named(name: &Value) -> Outcome {
        TYPES.get_or_make(name, |name| {
            if name == "Callable" {
                return Type::FUNCTION.object();
            }
            let exact = (0..VariantType::MAX.ord).map(|ord| Type::Exactly(VariantType { ord }));
            let others = [Type::Any, Type::AnyRef, Type::AnyVal, Type::Number, Type::BaseArray, Type::Nothing];
            let found = exact.chain(others).find(|known| known.name() == name);
            found.ok_or_else(|| error!("no type is named `{name}`; a class is a type as it is"))?.object()
        })
    }

    pub fn object(self) -> Outcome {
        if let Some(object) = OBJECTS.lock().get(&self) {
            return Ok(object.clone());
        }
        let object = abi::instantiate(|_| self);
        Ok(OBJECTS.lock().entry(self).or_insert(object).clone())
    }

    /// The narrowest of these types for a value. A freed object is null, as it is to `==`.
    pub fn of(value: &Value) -> Type {
        match value.kind() {
            VariantType::OBJECT if abi::downcast::<Function>(value).is_some() => Type::FUNCTION,
            VariantType::OBJECT if !value.is_true() => Type::Exactly(VariantType::NIL),
            kind => Type::Exactly(kind),
        }
    }

    pub fn includes(self, value: &Value) -> bool {
        let is_object = || value.kind() == VariantType::OBJECT && value.is_true();
        match self {
            Type::Exactly(VariantType::OBJECT) | Type::AnyRef => is_object(),
            Type::Exactly(_) => Type::of(value) == self,
            Type::Any => true,
            Type::AnyVal => !is_object(),
            Type::Number => value.number().is_some(),
            Type::BaseArray => value.is_array(),
            Type::Nothing => false,
        }
    }

    pub(super) fn clear_tables() {
        TYPES.clear();
        OBJECTS.lock().clear();
    }

    pub fn name(self) -> String {
        let name = match self {
            Type::Exactly(VariantType::NIL) => "Null",
            Type::Exactly(VariantType::BOOL) => "Bool",
            Type::Exactly(VariantType::INT) => "Int",
            Type::Exactly(VariantType::FLOAT) => "Float",
            Type::Exactly(VariantType::CALLABLE) => "Function",
            Type::Exactly(kind) => return type_name(kind),
            Type::Any => "Any",
            Type::AnyRef => "AnyRef",
            Type::AnyVal => "AnyVal",
            Type::Number => "Number",
            Type::BaseArray => "BaseArray",
            Type::Nothing => "Nothing",
        };
        name.into()
    }
}

impl Native for Type {
    fn class() -> &'static Class<Type> {
        &CLASS
    }

    fn create(_: &Newborn) -> Type {
        Type::Nothing
    }

    fn text(&self) -> Option<String> {
        Some(self.name())
    }
}
