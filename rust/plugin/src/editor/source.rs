//! The resource that a `.lisp` file loads as.

#![allow(unsafe_code, reason = "gdext marks the two methods that give script instances unsafe; ours give null")]

use std::ffi::c_void;

use gdlisp_compiler::source::script_path;
use godot::builtin::AnyDictionary;
use godot::classes::{Engine, IScriptExtension, ResourceLoader, Script, ScriptExtension, ScriptLanguage};
use godot::global::Error;
use godot::meta::conv::RawPtr;
use godot::prelude::*;
use parking_lot::Mutex;

use super::{attach, language, saving, source_file};

/// The name of [`GDLispScript`] in the engine. Every `.import` file records it.
pub const SOURCE_CLASS: &str = "GDLispScript";

/// A Lisp source. It is a `Script` so that the Script workspace edits it, but it never runs: `compiled_script` does.
///
/// It stores nothing but its path, so an imported copy is never stale and an export holds no source.
#[derive(GodotClass)]
#[class(tool, init, base = ScriptExtension)]
pub struct GDLispScript {
    base: Base<ScriptExtension>,
    /// The script that this source compiles to, or null if it has never compiled.
    #[var(get = get_compiled_script, no_set)]
    compiled_script: PhantomVar<Option<Gd<Script>>>,
    /// The text, while it differs from the file's.
    unsaved: Mutex<Option<String>>,
}

#[godot_api]
impl GDLispScript {
    #[func]
    pub fn get_compiled_script(&self) -> Option<Gd<Script>> {
        let (path, mut loader) = (self.path(), ResourceLoader::singleton());
        let script = script_path(&path);
        if script == path || !loader.exists(&script) {
            return None;
        }
        loader.load(&script)?.try_cast().ok()
    }
}

impl GDLispScript {
    /// A source that has no file yet.
    pub fn with_text(text: String) -> Gd<GDLispScript> {
        let source = GDLispScript::new_gd();
        *source.bind().unsaved.lock() = Some(text);
        source
    }

    pub fn load(path: &str) -> Option<Gd<GDLispScript>> {
        let mut loader = ResourceLoader::singleton();
        loader.exists(path).then(|| loader.load(path)?.try_cast().ok())?
    }

    pub fn path(&self) -> String {
        saving::real_path(&self.base().get_path())
    }

    pub fn text(&self) -> String {
        let unsaved = self.unsaved.lock().clone();
        unsaved.unwrap_or_else(|| source_file::read(&self.path()).unwrap_or_default())
    }

    /// From now on the text is the file's.
    pub fn forget_text(&self) {
        self.unsaved.lock().take();
    }

    fn refuse_instance(&self, object: &Gd<Object>) -> RawPtr<*mut c_void> {
        attach::source_was_set(object, &self.path(), self.get_compiled_script());
        // SAFETY: the engine takes null as "no instance", and leaves the object without a script.
        unsafe { RawPtr::null() }
    }
}

#[godot_api]
impl IScriptExtension for GDLispScript {
    fn get_source_code(&self) -> GString {
        saving::source_was_read(self.base().instance_id());
        GString::from(&self.text())
    }

    fn set_source_code(&mut self, code: GString) {
        let text = code.to_string();
        *self.unsaved.lock() = (source_file::read(&self.path()).as_ref() != Some(&text)).then_some(text);
    }

    fn reload(&mut self, _keep_state: bool) -> Error {
        saving::source_was_reloaded(self.base().instance_id());
        Error::OK
    }

    fn get_documentation(&self) -> Array<AnyDictionary> {
        saving::documentation_was_read(self.to_gd());
        Array::new()
    }

    fn can_instantiate(&self) -> bool {
        true
    }

    /// The engine asks this before it takes an object's old script away, so it is the one place to refuse a new one.
    fn is_abstract(&self) -> bool {
        Engine::singleton().is_editor_hint() && !attach::can_attach(&self.path())
    }

    unsafe fn instance_create_rawptr(&self, for_object: Gd<Object>) -> RawPtr<*mut c_void> {
        self.refuse_instance(&for_object)
    }

    unsafe fn placeholder_instance_create_rawptr(&self, for_object: Gd<Object>) -> RawPtr<*mut c_void> {
        self.refuse_instance(&for_object)
    }

    fn get_language(&self) -> Option<Gd<ScriptLanguage>> {
        language::instance()
    }

    fn get_base_script(&self) -> Option<Gd<Script>> {
        self.get_compiled_script()?.get_base_script()
    }

    fn get_instance_base_type(&self) -> StringName {
        self.get_compiled_script().map(|script| script.get_instance_base_type()).unwrap_or_default()
    }

    fn is_tool(&self) -> bool {
        self.get_compiled_script().is_some_and(|script| script.is_tool())
    }

    fn inherits_script(&self, script: Gd<Script>) -> bool {
        std::iter::successors(self.get_compiled_script(), |child| child.get_base_script()).any(|base| base == script)
    }

    fn has_source_code(&self) -> bool {
        !self.text().is_empty()
    }

    fn editor_can_reload_from_file(&mut self) -> bool {
        true
    }

    fn is_valid(&self) -> bool {
        true
    }

    // The engine requires the rest. A source has no members and no instances.

    fn get_global_name(&self) -> StringName {
        StringName::default()
    }
    fn instance_has(&self, _object: Gd<Object>) -> bool {
        false
    }
    fn get_doc_class_name(&self) -> StringName {
        StringName::default()
    }
    fn has_method(&self, _method: StringName) -> bool {
        false
    }
    fn has_static_method(&self, _method: StringName) -> bool {
        false
    }
    fn get_method_info(&self, _method: StringName) -> AnyDictionary {
        language::nothing()
    }
    fn has_script_signal(&self, _signal: StringName) -> bool {
        false
    }
    fn get_script_signal_list(&self) -> Array<AnyDictionary> {
        Array::new()
    }
    fn has_property_default_value(&self, _property: StringName) -> bool {
        false
    }
    fn get_property_default_value(&self, _property: StringName) -> Variant {
        Variant::nil()
    }
    fn update_exports(&mut self) {}
    fn get_script_method_list(&self) -> Array<AnyDictionary> {
        Array::new()
    }
    fn get_script_property_list(&self) -> Array<AnyDictionary> {
        Array::new()
    }
    fn get_member_line(&self, _member: StringName) -> i32 {
        -1
    }
    fn get_constants(&self) -> AnyDictionary {
        language::nothing()
    }
    fn get_members(&self) -> Array<StringName> {
        Array::new()
    }
    fn is_placeholder_fallback_enabled(&self) -> bool {
        false
    }
    fn get_rpc_config(&self) -> Variant {
        Variant::nil()
    }
}
