//! The methods of `Callable` and of the `Function` class.

use std::rc::Rc;

use crate::eval::args::Args;
use crate::eval::failure::Outcome;
use crate::eval::machine::Machine;
use crate::value::{Callable, Code, Value};

impl Machine<'_> {
    pub(super) fn callable_method(&mut self, callable: &Rc<Callable>, args: &mut Args) -> Outcome<Option<Value>> {
        let function = Value::Callable(callable.clone());
        let wrap = |code, arguments: &[Value]| {
            Value::Callable(Callable::new(code, [std::slice::from_ref(&function), arguments].concat()))
        };
        Ok(Some(match (args.name, &callable.code) {
            ("call", _) => self.call_value(&function, args.rest())?,
            ("callv", Code::Wrapped(_)) => self.apply(&function, std::slice::from_ref(args.any()?))?,
            ("callv", _) => self.items(args.array()?).and_then(|items| self.call_value(&function, &items))?,
            ("apply", Code::Wrapped(_)) => self.apply(&function, args.rest())?,
            ("bind", _) => wrap(Code::Bound, args.rest()),
            ("bindv", _) => wrap(Code::Bound, &self.items(args.array()?)?),
            ("unbind", _) => wrap(Code::Unbound(args.count()?), &[]),
            ("is_valid", _) => function.is_true().into(),
            ("is_null", _) => (!function.is_true()).into(),
            ("get_method", Code::Method(name)) => Value::StringName(self.text(name)?),
            ("get_object", Code::Method(_)) => callable.subject().clone(),
            ("get_argument_count", _) => match self.arity(&function)? {
                Some((least, most)) => most.unwrap_or(least).into(),
                None => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// A property of the `Function` class.
    pub(in crate::eval) fn function_field(&mut self, callable: &Rc<Callable>, name: &str) -> Outcome<Option<Value>> {
        let Code::Wrapped(own_name) = &callable.code else { return Ok(None) };
        Ok(match name {
            "name" => Some(Value::Str(own_name.clone())),
            "callable" => Some(callable.subject().clone()),
            "arity" => self.arity(callable.subject())?.map(|(least, most)| most.unwrap_or(least).into()),
            _ => None,
        })
    }
}
