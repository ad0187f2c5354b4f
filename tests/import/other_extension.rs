//! Somebody else's GDExtension, as small as one can be: it registers the class `Gadget`, which extends `Node`.
//!
//! The test compiles it with `rustc` alone. Godot's C interface is declared only as far as it is used.

use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;
use std::ptr::null_mut;
use std::sync::OnceLock;

type Pointer = *mut c_void;
type Lookup = unsafe extern "C" fn(*const c_char) -> Pointer;

const SCENE_LEVEL: u32 = 2;

static LOOKUP: OnceLock<Lookup> = OnceLock::new();

#[repr(C)]
pub struct Initialization {
    minimum_level: u32,
    library: Pointer,
    initialize: unsafe extern "C" fn(Pointer, u32),
    deinitialize: unsafe extern "C" fn(Pointer, u32),
}

/// `GDExtensionClassCreationInfo4`.
#[repr(C)]
struct ClassInfo {
    is_virtual_abstract_exposed_runtime: [u8; 4],
    icon_and_optional_callbacks: [usize; 12],
    create: unsafe extern "C" fn(Pointer, u8) -> Pointer,
    free: extern "C" fn(Pointer, Pointer),
    more_optional_callbacks: [usize; 5],
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn gadget_init(lookup: Lookup, library: Pointer, initialization: *mut Initialization) -> u8 {
    LOOKUP.get_or_init(|| lookup);
    unsafe { initialization.write(Initialization { minimum_level: SCENE_LEVEL, library, initialize, deinitialize }) };
    1
}

unsafe extern "C" fn initialize(library: Pointer, level: u32) {
    let info = ClassInfo {
        is_virtual_abstract_exposed_runtime: [0, 0, 1, 0],
        icon_and_optional_callbacks: [0; 12],
        create,
        free,
        more_optional_callbacks: [0; 5],
    };
    if level == SCENE_LEVEL {
        let register: extern "C" fn(Pointer, &Pointer, &Pointer, &ClassInfo) =
            unsafe { transmute(function(c"classdb_register_extension_class4")) };
        register(library, &name(c"Gadget"), &name(c"Node"), &info);
    }
}

unsafe extern "C" fn deinitialize(library: Pointer, level: u32) {
    if level == SCENE_LEVEL {
        let unregister: extern "C" fn(Pointer, &Pointer) =
            unsafe { transmute(function(c"classdb_unregister_extension_class")) };
        unregister(library, &name(c"Gadget"));
    }
}

unsafe extern "C" fn create(_class: Pointer, _notify: u8) -> Pointer {
    let construct: extern "C" fn(&Pointer) -> Pointer = unsafe { transmute(function(c"classdb_construct_object")) };
    let adopt: extern "C" fn(Pointer, &Pointer, Pointer) = unsafe { transmute(function(c"object_set_instance")) };
    let object = construct(&name(c"Node"));
    adopt(object, &name(c"Gadget"), object);
    object
}

extern "C" fn free(_class: Pointer, _instance: Pointer) {}

/// A `StringName` that lasts for ever.
fn name(text: &'static CStr) -> Pointer {
    let make: extern "C" fn(&mut Pointer, *const c_char, u8) =
        unsafe { transmute(function(c"string_name_new_with_latin1_chars")) };
    let mut name = null_mut();
    make(&mut name, text.as_ptr(), 1);
    name
}

fn function(name: &CStr) -> Pointer {
    LOOKUP.get().map_or(null_mut(), |lookup| unsafe { lookup(name.as_ptr()) })
}
