//! A `Callable` that runs Rust code, on any thread.

use std::ffi::c_void;
use std::ptr::from_mut;
use std::sync::atomic::{AtomicI64, Ordering};

use godot::builtin::{Callable, GString};
use godot::sys;

use super::{ObjectId, Refusal, Value, answer, api, borrow_args, guarded};
use crate::spec::Args;

pub struct Closure {
    /// Closures with the same key are equal. A new one has a key of its own.
    pub key: i64,
    name: String,
    owner: ObjectId,
    arity: Option<usize>,
    run: Box<Run>,
}

type Run = dyn Fn(Args) -> Result<Value, Refusal> + Send + Sync;

impl Closure {
    pub fn new(name: String, run: impl Fn(Args) -> Result<Value, Refusal> + Send + Sync + 'static) -> Closure {
        static KEYS: AtomicI64 = AtomicI64::new(1);
        Closure { key: KEYS.fetch_add(1, Ordering::Relaxed), name, owner: 0, arity: None, run: Box::new(run) }
    }

    /// Signals disconnect it when this object goes.
    pub fn owned_by(self, owner: ObjectId) -> Closure {
        Closure { owner, ..self }
    }

    pub fn taking(self, arguments: usize) -> Closure {
        Closure { arity: Some(arguments), ..self }
    }

    pub fn into_value(self) -> Value {
        Value::of(self.into_callable())
    }

    pub fn into_callable(self) -> Callable {
        let mut info = sys::GDExtensionCallableCustomInfo2 {
            token: super::class::library().cast(),
            object_id: self.owner,
            call_func: Some(call),
            is_valid_func: Some(is_valid),
            free_func: Some(free),
            hash_func: Some(hash),
            equal_func: Some(equal),
            less_than_func: None,
            to_string_func: Some(to_string),
            get_argument_count_func: Some(argument_count),
            callable_userdata: Box::into_raw(Box::new(self)).cast(),
        };
        let mut callable = Callable::invalid();
        // SAFETY: overwriting an empty callable leaks nothing. The engine owns the box until it calls `free`.
        unsafe { (api().callable_custom_create2)(from_mut(&mut callable).cast(), &mut info) };
        callable
    }
}

/// # Safety
/// `data` is the box from `into_callable`, as it is in each callback below.
unsafe fn closure<'a>(data: *mut c_void) -> &'a Closure {
    // SAFETY: by the contract.
    unsafe { &*data.cast() }
}

unsafe extern "C" fn call(
    data: *mut c_void,
    args: *const sys::GDExtensionConstVariantPtr,
    count: sys::GDExtensionInt,
    result: sys::GDExtensionVariantPtr,
    status: *mut sys::GDExtensionCallError,
) {
    // SAFETY: see `closure`; the rest is the engine's side of the interface.
    unsafe { answer(guarded(|| (closure(data).run)(borrow_args(args, count))), result, status) }
}

unsafe extern "C" fn is_valid(data: *mut c_void) -> sys::GDExtensionBool {
    // SAFETY: see `closure`.
    let lives = guarded(|| unsafe {
        let owner = closure(data).owner;
        owner == 0 || !(api().object_get_instance_from_id)(owner).is_null()
    });
    lives.unwrap_or(false).into()
}

unsafe extern "C" fn free(data: *mut c_void) {
    // SAFETY: see `closure`. This is the last callback.
    guarded(|| drop(unsafe { Box::from_raw(data.cast::<Closure>()) }));
}

unsafe extern "C" fn hash(data: *mut c_void) -> u32 {
    // SAFETY: see `closure`.
    unsafe { closure(data).key as u32 }
}

unsafe extern "C" fn equal(left: *mut c_void, right: *mut c_void) -> sys::GDExtensionBool {
    // SAFETY: see `closure`. The engine compares only callables that share this function.
    unsafe { (closure(left).key == closure(right).key).into() }
}

unsafe extern "C" fn to_string(data: *mut c_void, is_valid: *mut sys::GDExtensionBool, out: sys::GDExtensionStringPtr) {
    // SAFETY: see `closure`; `out` is an initialised string.
    unsafe { is_valid.write(guarded(|| *out.cast::<GString>() = GString::from(&closure(data).name)).is_some().into()) }
}

unsafe extern "C" fn argument_count(data: *mut c_void, is_valid: *mut sys::GDExtensionBool) -> sys::GDExtensionInt {
    // SAFETY: see `closure`.
    unsafe {
        let arity = closure(data).arity;
        is_valid.write(arity.is_some().into());
        arity.unwrap_or(0) as i64
    }
}
