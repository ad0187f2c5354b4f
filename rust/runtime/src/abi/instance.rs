//! The life of an object: making it, finding its Rust half, and the engine's callbacks about it.
//!
//! The engine's instance pointer is an `Arc<Instance<T>>` that the table of living objects owns.

use std::any::Any;
use std::ffi::c_void;
use std::sync::Arc;

use godot::builtin::GString;
use godot::sys;
use parking_lot::Mutex;

use super::{Name, ObjectId, Value, api, guarded, name, report};
use crate::interned::{Map, new_map};
use crate::spec::{Native, Property};

/// An object that is still a plain `RefCounted`, so that no callback of ours can run for it.
pub struct Newborn(sys::GDExtensionObjectPtr);

pub struct Instance<T> {
    id: ObjectId,
    data: T,
}

pub fn instantiate<T: Native>(make: impl FnOnce(&Newborn) -> T) -> Value {
    let object = Newborn::new();
    let value = object.hold();
    object.adopt(make(&object));
    value
}

/// Makes an object to which `make` keeps the only reference, so that none is dropped here.
pub fn instantiate_unheld<T: Native>(make: impl FnOnce(&Newborn) -> T) {
    let object = Newborn::new();
    object.adopt(make(&object));
}

/// The Rust half of `value`, if it is a `T`.
pub fn downcast<T: Native>(value: &Value) -> Option<Arc<Instance<T>>> {
    let id = value.object_id()?;
    let instance: Arc<dyn Any + Send + Sync> = LIVING.lock().get(&id)?.clone();
    instance.downcast().ok()
}

pub fn living<T: Native>() -> Vec<Arc<Instance<T>>> {
    let all: Vec<Arc<dyn Any + Send + Sync>> = LIVING.lock().values().map(|instance| instance.clone() as _).collect();
    all.into_iter().filter_map(|instance| instance.downcast().ok()).collect()
}

pub fn empty_instances() {
    let living: Vec<_> = LIVING.lock().values().cloned().collect();
    living.iter().for_each(|instance| instance.empty());
}

impl Newborn {
    pub fn id(&self) -> ObjectId {
        // SAFETY: the object lives.
        unsafe { (api().object_get_instance_id)(self.0) }
    }

    /// A reference to the object. It must be kept at least until the object is made.
    pub fn hold(&self) -> Value {
        // SAFETY: the object lives.
        unsafe { Value::from_object(self.0) }
    }

    fn new() -> Newborn {
        // SAFETY: takes a name. `RefCounted` ignores the notification that this leaves to us.
        Newborn(unsafe { (api().classdb_construct_object2)(name!("RefCounted").raw()) })
    }

    fn adopt<T: Native>(&self, data: T) {
        let Some(names) = T::class().names.get() else { return };
        let instance = Arc::new(Instance { id: self.id(), data });
        let pointer = Arc::as_ptr(&instance).cast_mut().cast();
        LIVING.lock().insert(instance.id, instance);
        // SAFETY: the table keeps the instance until the engine calls `free`.
        unsafe { (api().object_set_instance)(self.0, names.class.raw(), pointer) }
    }
}

impl<T> std::ops::Deref for Instance<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.data
    }
}

pub(super) fn any_alive() -> bool {
    !LIVING.lock().is_empty()
}

pub(super) fn callbacks<T: Native>() -> sys::GDExtensionClassCreationInfo4 {
    let is_abstract = T::class().is_abstract;
    sys::GDExtensionClassCreationInfo4 {
        is_abstract: is_abstract.into(),
        is_exposed: 1,
        create_instance_func: if is_abstract { None } else { Some(create::<T>) },
        free_instance_func: Some(free::<T>),
        unreference_func: if T::WATCHES_REFERENCES { Some(unreference::<T>) } else { None },
        to_string_func: Some(to_string::<T>),
        // The engine asks these before it searches its tables for a property's accessors.
        get_func: Some(get::<T>),
        set_func: Some(set::<T>),
        // SAFETY: the other fields are flags, nullable pointers and optional callbacks.
        ..unsafe { std::mem::zeroed() }
    }
}

/// The instance, kept alive even if a script that the caller runs frees the object.
///
/// # Safety
/// `pointer` is the instance pointer of a living `T`.
#[inline]
pub(super) unsafe fn share<T>(pointer: sys::GDExtensionClassInstancePtr) -> Arc<Instance<T>> {
    // SAFETY: it came from `Arc::as_ptr`, and the table still holds that `Arc`.
    unsafe {
        Arc::increment_strong_count(pointer.cast::<Instance<T>>());
        Arc::from_raw(pointer.cast())
    }
}

#[inline]
pub(super) fn read<T: Native>(this: &T, property: &Property<T>) -> Value {
    (property.get)(this, property.name).unwrap_or_else(|error| {
        report(&format!("{}.{}", T::class().name(), property.name), &error);
        property.holds.fallback()
    })
}

#[inline]
pub(super) fn write<T: Native>(this: &T, property: &Property<T>, value: &Value) {
    if let Some(Err(error)) = property.set.map(|set| set(this, property.name, value)) {
        report(&format!("{}.{}", T::class().name(), property.name), &error);
    }
}

trait Living: Any + Send + Sync {
    fn empty(&self);
}

impl<T: Native> Living for Instance<T> {
    fn empty(&self) {
        self.data.empty();
    }
}

static LIVING: Mutex<Map<ObjectId, Arc<dyn Living>>> = Mutex::new(new_map());

unsafe extern "C" fn create<T: Native>(_: *mut c_void, _: sys::GDExtensionBool) -> sys::GDExtensionObjectPtr {
    let made = guarded(|| {
        let object = Newborn::new();
        object.adopt(T::create(&object));
        object.0
    });
    made.unwrap_or(std::ptr::null_mut())
}

unsafe extern "C" fn free<T: Native>(_: *mut c_void, pointer: sys::GDExtensionClassInstancePtr) {
    guarded(|| {
        // SAFETY: the instance lives until it leaves the table.
        let id = unsafe { (*pointer.cast::<Instance<T>>()).id };
        let instance = LIVING.lock().remove(&id);
        // Only now that the table is unlocked, since this may free other objects.
        drop(instance);
    });
}

unsafe extern "C" fn unreference<T: Native>(pointer: sys::GDExtensionClassInstancePtr) {
    // SAFETY: the instance lives, and the method does not free it.
    guarded(|| unsafe { &*pointer.cast::<Instance<T>>() }.on_last_references());
}

unsafe extern "C" fn to_string<T: Native>(
    pointer: sys::GDExtensionClassInstancePtr,
    is_valid: *mut sys::GDExtensionBool,
    out: sys::GDExtensionStringPtr,
) {
    // SAFETY: the instance lives, and `out` is an initialised string.
    unsafe {
        let text = guarded(|| share::<T>(pointer).text()).flatten();
        is_valid.write(text.is_some().into());
        if let Some(text) = text {
            *out.cast::<GString>() = GString::from(&text);
        }
    }
}

unsafe extern "C" fn get<T: Native>(
    pointer: sys::GDExtensionClassInstancePtr,
    name: sys::GDExtensionConstStringNamePtr,
    result: sys::GDExtensionVariantPtr,
) -> sys::GDExtensionBool {
    // SAFETY: a `StringName` is one pointer, and `result` is a variant. Getters run no script, so the instance stays.
    unsafe {
        let Some(property) = T::class().property(name.cast::<Name>().read()) else { return 0 };
        guarded(|| *result.cast::<Value>() = read(&(*pointer.cast::<Instance<T>>()).data, property)).is_some().into()
    }
}

unsafe extern "C" fn set<T: Native>(
    pointer: sys::GDExtensionClassInstancePtr,
    name: sys::GDExtensionConstStringNamePtr,
    value: sys::GDExtensionConstVariantPtr,
) -> sys::GDExtensionBool {
    // SAFETY: a `StringName` is one pointer, `value` is a variant, and the instance lives.
    unsafe {
        let property = T::class().property(name.cast::<Name>().read());
        let Some(property) = property.filter(|property| property.set.is_some()) else { return 0 };
        guarded(|| write(&share::<T>(pointer).data, property, &*value.cast::<Value>())).is_some().into()
    }
}
