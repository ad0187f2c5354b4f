//! A Godot variant that Rust can look into.
//!
//! Through the C interface, even copying an integer or asking for its type is an indirect call, which would be most
//! of the cost of copying a list. So `Value` mirrors the engine's layout, a 32-bit type and a 16-byte union, as
//! Godot's own C# bindings do. [`layout_is_known`] checks each assumption before anything relies on it.

use std::mem::{MaybeUninit, transmute};
use std::ptr::{from_mut, from_ref, null};
use std::sync::LazyLock;

use godot::builtin::VariantOperator;
use godot::obj::EngineEnum;
use godot::prelude::*;
use godot::sys;

use super::api;

#[repr(C)]
pub struct Value {
    tag: u16,
    /// The upper half of the type. Being always zero, it leaves room for an enum's tag, so a cell is no larger.
    zero: Zero,
    padding: MaybeUninit<u32>,
    data: [MaybeUninit<u64>; 2],
}

pub type ObjectId = u64;

/// A `StringName` that is never freed. Equal names are one pointer.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Name(usize);

/// Why the engine would not make a call.
#[derive(Clone, Copy)]
pub struct Refusal(pub sys::GDExtensionCallError);

/// The [`Name`] for a literal, made once.
macro_rules! name {
    ($text:literal) => {{
        static NAME: std::sync::LazyLock<$crate::abi::Name> =
            std::sync::LazyLock::new(|| $crate::abi::Name::new($text));
        *NAME
    }};
}
pub(crate) use name;

pub fn layout_is_known() -> bool {
    let object = RefCounted::new_gd();
    let id = object.instance_id().to_i64() as ObjectId;
    let array = Value::of(varray![7]);
    Value::of(-7).int() == Some(-7)
        && Value::of(0.5).float() == Some(0.5)
        && Value::from(true).variant() == &true.to_variant()
        && Value::of(object.clone()).object_id() == Some(id)
        && Value::of(object.callable("get_class")).callable_target() == Some(id)
        && Value::of(StringName::from("car")).identity() == Some(name!("car").0)
        && array.identity() == array.clone().identity()
        && array.identity() != Value::of(varray![7]).identity()
}

impl Value {
    pub const NIL: Value = Value::scalar(VariantType::NIL, 0);

    pub fn of(value: impl ToGodot) -> Value {
        // SAFETY: same layout, and ownership moves.
        unsafe { transmute::<Variant, Value>(value.to_variant()) }
    }

    /// A new untyped array.
    pub fn array(items: impl IntoIterator<Item = Value, IntoIter: ExactSizeIterator>) -> Value {
        let items = items.into_iter();
        let mut array = Value::of(VarArray::new());
        let (mut count, mut status) = (items.len() as i64, 0_i64);
        // SAFETY: nobody else has the array. Its elements lie side by side, and after a `resize` that succeeded there
        // are `count` of them, all null and so safe to overwrite.
        unsafe {
            if let (Some(resize), 1..) = (BINDINGS.resize, count) {
                let inner = array.data.as_mut_ptr().cast();
                resize(inner, [from_mut(&mut count).cast_const().cast()].as_ptr(), from_mut(&mut status).cast(), 1);
                let first = (api().array_operator_index)(inner, 0).cast::<Value>();
                let room = if status == 0 && !first.is_null() { count as usize } else { 0 };
                items.take(room).enumerate().for_each(|(index, item)| first.add(index).write(item));
            }
        }
        array
    }

    /// The object with this id, if it lives.
    pub fn from_id(id: ObjectId) -> Option<Value> {
        // SAFETY: the engine gives a live object or null.
        let value = unsafe { Value::from_object((api().object_get_instance_from_id)(id)) };
        value.object_id().map(|_| value)
    }

    /// Calls the constructor of a built-in type.
    pub fn construct(kind: VariantType, args: &[&Value]) -> Option<Value> {
        let (mut result, mut status) = (Value::NIL, Refusal::NONE.0);
        // SAFETY: all pointers are to live values, and overwriting null leaks nothing.
        unsafe {
            (api().variant_construct)(
                kind.ord as _,
                result.out(),
                args.as_ptr().cast(),
                args.len() as i32,
                &mut status,
            );
        }
        (status.error == sys::GDEXTENSION_CALL_OK).then_some(result)
    }

    #[inline]
    pub fn kind(&self) -> VariantType {
        VariantType { ord: self.tag.into() }
    }

    /// Null, which a variable of an object type holds as an object without an id.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.kind() == VariantType::NIL || self.word(VariantType::OBJECT, 0) == Some(0)
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        match self.kind() {
            // SAFETY: the union starts with a C++ bool.
            VariantType::BOOL => unsafe { self.data.as_ptr().cast::<u8>().read() != 0 },
            _ => self.variant().booleanize(),
        }
    }

    #[inline]
    pub fn int(&self) -> Option<i64> {
        self.word(VariantType::INT, 0).map(u64::cast_signed)
    }

    #[inline]
    pub fn float(&self) -> Option<f64> {
        self.word(VariantType::FLOAT, 0).map(f64::from_bits)
    }

    /// The id of an object, freed or not.
    #[inline]
    pub fn object_id(&self) -> Option<ObjectId> {
        self.word(VariantType::OBJECT, 0).filter(|id| *id != 0)
    }

    /// The object whose method a `Callable` names. A lambda or a bound callable has none.
    #[inline]
    pub fn callable_target(&self) -> Option<ObjectId> {
        self.word(VariantType::CALLABLE, 0).filter(|method| *method != 0).and(self.word(VariantType::CALLABLE, 1))
    }

    /// What all copies of one `StringName`, array or dictionary have in common.
    #[inline]
    pub fn identity(&self) -> Option<usize> {
        let is_shared = matches!(self.kind(), VariantType::STRING_NAME | VariantType::ARRAY | VariantType::DICTIONARY);
        // SAFETY: each of these types is one pointer.
        is_shared.then(|| unsafe { self.data.as_ptr().cast::<usize>().read() })
    }

    #[inline]
    pub fn variant(&self) -> &Variant {
        // SAFETY: same layout.
        unsafe { &*from_ref(self).cast() }
    }

    /// The reference count of a `RefCounted`; 0 for any other value.
    #[inline]
    pub fn reference_count(&self) -> i64 {
        let mut count = 0_i64;
        // The top bit of an id marks a `RefCounted`.
        if let (Some(1), Some(object)) = (self.object_id().map(|id| id >> 63), self.word(VariantType::OBJECT, 1)) {
            // SAFETY: this value keeps the object alive, and the method takes nothing and returns an integer.
            unsafe {
                let method = BINDINGS.reference_count as sys::GDExtensionMethodBindPtr;
                (api().object_method_bind_ptrcall)(method, object as _, null(), from_mut(&mut count).cast());
            }
        }
        count
    }

    /// Shows `read` the elements of an `Array`, in place. It must not run a script, which could resize the array.
    #[inline]
    pub fn with_elements<R>(&self, read: impl FnOnce(&[Value]) -> R) -> Option<R> {
        let size = BINDINGS.size.filter(|_| self.kind() == VariantType::ARRAY)?;
        let inner = self.data.as_ptr().cast();
        let mut count = 0_i64;
        // SAFETY: `inner` is an array, whose `count` elements lie side by side, as the distance to the last one shows.
        // Some versions of Godot lend the elements of a read-only array one at a time, and fail that test.
        unsafe {
            size(<*const _>::cast_mut(inner), null(), from_mut(&mut count).cast(), 0);
            if count == 0 {
                return Some(read(&[]));
            }
            let at = |index| (api().array_operator_index_const)(inner, index).cast::<Value>();
            if at(0).wrapping_add(count as usize - 1) == at(count - 1) {
                return Some(read(std::slice::from_raw_parts(at(0), count as usize)));
            }
        }
        Some(read(&(0..count).filter_map(|index| self.element(index)).collect::<Vec<_>>()))
    }

    /// `self[index]`, for an array of any kind or a vector.
    #[inline]
    pub fn element(&self, index: i64) -> Option<Value> {
        let (mut result, mut is_valid, mut is_outside) = (Value::NIL, 0, 0);
        // SAFETY: all pointers are to live values, and overwriting null leaks nothing.
        unsafe { (api().variant_get_indexed)(self.raw(), index, result.out(), &mut is_valid, &mut is_outside) };
        (is_valid != 0 && is_outside == 0).then_some(result)
    }

    /// GDScript's `self[key]`.
    pub fn get(&self, key: &Value) -> Option<Value> {
        let (mut result, mut is_valid) = (Value::NIL, 0);
        // SAFETY: as in `element`.
        unsafe { (api().variant_get)(self.raw(), key.raw(), result.out(), &mut is_valid) };
        (is_valid != 0).then_some(result)
    }

    /// GDScript's `self[key] = value`, and whether it was allowed.
    pub fn set(&mut self, key: &Value, value: &Value) -> bool {
        let mut is_valid = 0;
        // SAFETY: all pointers are to live values.
        unsafe { (api().variant_set)(from_mut(self).cast(), key.raw(), value.raw(), &mut is_valid) };
        is_valid != 0
    }

    pub fn evaluate(&self, operator: VariantOperator, other: &Value) -> Option<Value> {
        let (mut result, mut is_valid) = (Value::NIL, 0);
        // SAFETY: as in `element`.
        unsafe { (api().variant_evaluate)(operator.ord() as _, self.raw(), other.raw(), result.out(), &mut is_valid) };
        (is_valid != 0).then_some(result)
    }

    pub fn can_convert(&self, kind: VariantType) -> bool {
        // SAFETY: takes two numbers.
        unsafe { (api().variant_can_convert)(self.tag.into(), kind.ord as _) != 0 }
    }

    /// Calls a method that leaves the variant itself unchanged.
    #[inline(always)]
    pub fn call(&self, method: Name, args: &[&Value]) -> Result<Value, Refusal> {
        let mut result = Value::NIL;
        self.call_into(method, args, &mut result).map(|()| result)
    }

    /// What `result` held is not freed.
    #[inline(always)]
    pub fn call_into(&self, method: Name, args: &[&Value], result: &mut Value) -> Result<(), Refusal> {
        // A release build of Godot does not check for these freed objects.
        let target = self.callable_target().filter(|_| method == name!("call")).or(self.object_id());
        // SAFETY: takes any number.
        if target.is_some_and(|id| unsafe { (api().object_get_instance_from_id)(id) }.is_null()) {
            return Err(Refusal::new(sys::GDEXTENSION_CALL_ERROR_INSTANCE_IS_NULL, 0));
        }
        let mut status = Refusal::NONE.0;
        let (this, count) = (self.raw().cast_mut(), args.len() as i64);
        // SAFETY: as in `element`.
        unsafe { (api().variant_call)(this, method.raw(), args.as_ptr().cast(), count, result.out(), &mut status) };
        if status.error == sys::GDEXTENSION_CALL_OK { Ok(()) } else { Err(Refusal(status)) }
    }

    /// # Safety
    /// `object` is alive or null.
    pub(super) unsafe fn from_object(mut object: sys::GDExtensionObjectPtr) -> Value {
        let mut result = Value::NIL;
        // SAFETY: this constructor reads an object pointer, and takes a reference to the object.
        unsafe {
            if let Some(wrap) = (api().get_variant_from_type_constructor)(sys::GDEXTENSION_VARIANT_TYPE_OBJECT) {
                wrap(result.out(), from_mut(&mut object).cast());
            }
        }
        result
    }

    #[inline]
    pub(super) fn raw(&self) -> sys::GDExtensionConstVariantPtr {
        from_ref(self).cast()
    }

    #[inline]
    pub(super) fn out(&mut self) -> sys::GDExtensionUninitializedVariantPtr {
        from_mut(self).cast()
    }

    #[inline]
    const fn scalar(kind: VariantType, bits: u64) -> Value {
        let data = [MaybeUninit::new(bits), MaybeUninit::new(0)];
        Value { tag: kind.ord as u16, zero: Zero::Zero, padding: MaybeUninit::new(0), data }
    }

    /// Only for kinds that fill that word of the union.
    #[inline]
    fn word(&self, kind: VariantType, index: usize) -> Option<u64> {
        // SAFETY: see above; the function is private, and each use is checked by `layout_is_known`.
        self.data.get(index).filter(|_| self.kind() == kind).map(|word| unsafe { word.assume_init() })
    }

    /// Whether the union is the whole value: null, bool, int, float, and the small vectors and their kin.
    #[inline]
    fn is_plain(&self) -> bool {
        const PLAIN: u32 = 0b1001_0000_1111_0111_1110_1111;
        PLAIN.checked_shr(self.tag.into()).is_some_and(|bits| bits & 1 == 1)
    }
}

impl Clone for Value {
    #[inline]
    fn clone(&self) -> Value {
        if self.is_plain() {
            // SAFETY: a plain value owns nothing.
            return unsafe { from_ref(self).read() };
        }
        let mut copy = Value::NIL;
        // SAFETY: overwriting null leaks nothing.
        unsafe { (api().variant_new_copy)(copy.out(), self.raw()) };
        copy
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        if !self.is_plain() {
            // SAFETY: the variant is ours, and is not used again.
            unsafe { (api().variant_destroy)(from_mut(self).cast()) }
        }
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(value: bool) -> Value {
        Value::scalar(VariantType::BOOL, value.into())
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(value: i64) -> Value {
        Value::scalar(VariantType::INT, value.cast_unsigned())
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(value: f64) -> Value {
        Value::scalar(VariantType::FLOAT, value.to_bits())
    }
}

impl Name {
    /// `text` is ASCII.
    pub fn new(text: &str) -> Name {
        let text = std::ffi::CString::new(text).unwrap_or_default().into_raw();
        let mut name = Name(0);
        // SAFETY: a `StringName` is one pointer, and the text is leaked, as a static name's must be.
        unsafe { (api().string_name_new_with_latin1_chars)(from_mut(&mut name).cast(), text, 1) };
        name
    }

    #[inline]
    pub(super) fn raw(&self) -> sys::GDExtensionConstStringNamePtr {
        from_ref(self).cast()
    }
}

impl Refusal {
    pub(super) const NONE: Refusal = Refusal::new(sys::GDEXTENSION_CALL_OK, 0);

    pub(super) const fn new(error: sys::GDExtensionCallErrorType, expected: usize) -> Refusal {
        Refusal(sys::GDExtensionCallError { error, argument: 0, expected: expected as i32 })
    }
}

#[repr(u16)]
enum Zero {
    Zero = 0,
}

/// Engine methods on the hot paths. The numbers are the hashes of their signatures, which Godot keeps valid.
struct Bindings {
    size: sys::GDExtensionPtrBuiltInMethod,
    resize: sys::GDExtensionPtrBuiltInMethod,
    reference_count: usize,
}

// SAFETY: look-ups by name.
static BINDINGS: LazyLock<Bindings> = LazyLock::new(|| unsafe {
    let of_array = |name: Name, hash| {
        (api().variant_get_ptr_builtin_method)(sys::GDEXTENSION_VARIANT_TYPE_ARRAY, name.raw(), hash)
    };
    let (class, method) = (name!("RefCounted"), name!("get_reference_count"));
    Bindings {
        size: of_array(name!("size"), 3173160232),
        resize: of_array(name!("resize"), 848867239),
        reference_count: (api().classdb_get_method_bind)(class.raw(), method.raw(), 3905245786) as usize,
    }
});
