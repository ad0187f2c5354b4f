//! A function that a script gave us, and what to say when it cannot be called.

use godot::builtin::VariantType;
use godot::sys;

use crate::abi::{self, Refusal, Value, name};
use crate::classes::Function;
use crate::error::{Error, Outcome, counted, describe, error, expected, type_name};

/// Always a `Callable`.
pub struct Callee(pub Value);

impl Callee {
    /// Takes a `Callable` or a `Function`.
    #[inline]
    pub fn new(value: &Value) -> Outcome<Callee> {
        if value.kind() == VariantType::CALLABLE {
            return Ok(Callee(value.clone()));
        }
        let function = abi::downcast::<Function>(value);
        function
            .map(|function| function.callee())
            .ok_or_else(|| expected("a function (a Callable or a Function)", value))
    }

    #[inline(always)]
    pub fn call(&self, args: &[&Value]) -> Outcome {
        self.0.call(name!("call"), args).map_err(|refusal| self.explain(refusal, args))
    }

    pub fn call_with(&self, args: &[Value]) -> Outcome {
        self.call(&args.iter().collect::<Vec<_>>())
    }

    #[inline(always)]
    pub fn accepts(&self, value: &Value) -> Outcome<bool> {
        // Looked at in place: moving the result that the engine has only just written stalls the processor.
        let mut answer = Value::NIL;
        self.0.call_into(name!("call"), &[value], &mut answer).map_err(|refusal| self.explain(refusal, &[value]))?;
        Ok(answer.is_true())
    }

    #[cold]
    fn explain(&self, Refusal(status): Refusal, args: &[&Value]) -> Error {
        let function = self.0.variant();
        let takes = |bound: &str| {
            let wanted = counted(status.expected.max(0) as usize, "argument");
            error!("the function `{function}` takes {bound} {wanted}, but was given {}", args.len())
        };
        match status.error {
            sys::GDEXTENSION_CALL_ERROR_TOO_FEW_ARGUMENTS => takes("at least"),
            sys::GDEXTENSION_CALL_ERROR_TOO_MANY_ARGUMENTS => takes("at most"),
            sys::GDEXTENSION_CALL_ERROR_INVALID_ARGUMENT => {
                let given = args.get(status.argument as usize).map_or("its bound value".into(), |arg| describe(arg));
                let (position, wanted) = (status.argument + 1, type_name(VariantType { ord: status.expected }));
                error!("the function `{function}` cannot take {given} as argument {position}, of type {wanted}")
            }
            sys::GDEXTENSION_CALL_ERROR_INSTANCE_IS_NULL => {
                error!("the function cannot be called: it is empty, or its object has been freed")
            }
            _ => error!("the function `{function}` cannot be called: there is no such method"),
        }
    }
}
