//! The script language, through which the Script workspace and the "Create Script" dialog ask their questions.

#![allow(unsafe_code, reason = "gdext marks three debugger methods unsafe; ours touch no pointer")]

use std::ffi::c_void;

use godot::builtin::AnyDictionary;
use godot::classes::native::ScriptLanguageExtensionProfilingInfo as ProfilingInfo;
use godot::classes::{Engine, IScriptLanguageExtension, Script, ScriptLanguage};
use godot::global::Error;
use godot::meta::conv::RawPtr;
use godot::prelude::*;
use parking_lot::Mutex;

use super::source::{GDLispScript, SOURCE_CLASS};
use super::{lookup, saving, templates, typing, validation};

pub const NAME: &str = "GDLisp";
const EXTENSION: &str = "lisp";

static LANGUAGE: Mutex<Option<InstanceId>> = Mutex::new(None);

/// A game gets the object, which every script must have, but does not register it: that would cost a call each frame.
pub fn register() {
    let language = GDLispLanguage::new_alloc();
    *LANGUAGE.lock() = Some(language.instance_id());
    if Engine::singleton().is_editor_hint() {
        Engine::singleton().register_script_language(&language);
    }
}

pub fn unregister() {
    if let Some(language) = instance() {
        LANGUAGE.lock().take();
        Engine::singleton().unregister_script_language(&language);
        language.free();
    }
}

pub fn instance() -> Option<Gd<ScriptLanguage>> {
    Gd::try_from_instance_id((*LANGUAGE.lock())?).ok()
}

pub fn extensions() -> PackedStringArray {
    strings(&[EXTENSION])
}

pub fn nothing() -> AnyDictionary {
    VarDictionary::new().upcast_any_dictionary()
}

/// The first is the one that "Toggle Comment" writes.
pub const COMMENT_DELIMITERS: [&str; 3] = [";;", ";", "#| |#"];
pub const STRING_DELIMITERS: [&str; 1] = ["\" \""];

pub fn strings<C: FromIterator<GString>>(strings: &[&str]) -> C {
    strings.iter().map(|&string| GString::from(string)).collect()
}

#[derive(GodotClass)]
#[class(tool, init, internal, base = ScriptLanguageExtension)]
struct GDLispLanguage;

#[godot_api]
impl IScriptLanguageExtension for GDLispLanguage {
    fn get_name(&self) -> GString {
        NAME.into()
    }

    fn get_type(&self) -> GString {
        SOURCE_CLASS.into()
    }

    fn get_extension(&self) -> GString {
        EXTENSION.into()
    }

    fn get_recognized_extensions(&self) -> PackedStringArray {
        extensions()
    }

    fn get_comment_delimiters(&self) -> PackedStringArray {
        strings(&COMMENT_DELIMITERS)
    }

    fn get_string_delimiters(&self) -> PackedStringArray {
        strings(&STRING_DELIMITERS)
    }

    fn is_using_templates(&mut self) -> bool {
        true
    }

    fn can_inherit_from_file(&self) -> bool {
        true
    }

    fn get_built_in_templates(&self, object: StringName) -> Array<AnyDictionary> {
        templates::built_in(&object.to_string())
    }

    fn make_template(&self, template: GString, class_name: GString, base_class_name: GString) -> Option<Gd<Script>> {
        let text = templates::fill(&template.to_string(), &class_name.to_string(), &base_class_name.to_string());
        Some(GDLispScript::with_text(text).upcast())
    }

    /// The dialog asks this of a parent script, to find the templates for its type.
    fn get_global_class_name(&self, path: GString) -> AnyDictionary {
        let source = GDLispScript::load(&path.to_string()).map(Gd::upcast::<Script>);
        let base = source.map(|source| source.get_instance_base_type()).unwrap_or_default();
        vdict! { "name" => "", "base_type" => &base }.upcast_any_dictionary()
    }

    fn validate_path(&self, path: GString) -> GString {
        GString::from(&templates::objection_to_path(&path.to_string()).unwrap_or_default())
    }

    fn validate(&self, text: GString, path: GString, functions: bool, errors: bool, _: bool, _: bool) -> AnyDictionary {
        let (text, path) = (text.to_string(), saving::real_path(&path));
        let answer = match (errors, functions) {
            (true, _) => validation::check(&path, &text),
            (false, true) => validation::list_functions(&path, &text),
            // The editor asks whether to send the file to a running game, which has no use for it.
            (false, false) => vdict! { "valid" => false },
        };
        answer.upcast_any_dictionary()
    }

    fn lookup_code(&self, code: GString, _symbol: GString, path: GString, _owner: Option<Gd<Object>>) -> AnyDictionary {
        lookup::definition(&path.to_string(), &code.to_string()).upcast_any_dictionary()
    }

    fn auto_indent_code(&self, code: GString, from_line: i32, to_line: i32) -> GString {
        GString::from(&typing::reindent(&code.to_string(), from_line, to_line))
    }

    fn reload_tool_script(&mut self, script: Option<Gd<Script>>, _soft_reload: bool) {
        if let Some(script) = script {
            saving::source_was_reloaded(script.instance_id());
        }
    }

    /// Each tab completes for itself: see [`completion`](super::completion).
    fn complete_code(&self, _code: GString, _path: GString, _owner: Option<Gd<Object>>) -> AnyDictionary {
        nothing()
    }

    /// The engine asks this whenever an error is printed, so also in the middle of the methods above. Borrowing the
    /// language then would panic, and where the error is the report of a panic, abort the editor. gdext registers the
    /// first of two methods of one name; the trait wants the second.
    #[func(gd_self)]
    fn debug_get_current_stack_info(_this: Gd<Self>) -> Array<AnyDictionary> {
        Array::new()
    }

    // The engine requires the rest. The compiled script is GDScript, so that language runs, debugs and profiles it.

    fn init_ext(&mut self) {}
    fn finish(&mut self) {}
    fn frame(&mut self) {}
    fn thread_enter(&mut self) {}
    fn thread_exit(&mut self) {}
    fn get_reserved_words(&self) -> PackedStringArray {
        PackedStringArray::new()
    }
    fn is_control_flow_keyword(&self, _keyword: GString) -> bool {
        false
    }
    fn create_script(&self) -> Option<Gd<Object>> {
        None
    }
    fn has_named_classes(&self) -> bool {
        false
    }
    fn supports_builtin_mode(&self) -> bool {
        false
    }
    fn supports_documentation(&self) -> bool {
        false
    }
    fn find_function(&self, _function: GString, _code: GString) -> i32 {
        -1
    }
    fn make_function(&self, _class: GString, _function: GString, _arguments: PackedStringArray) -> GString {
        GString::new()
    }
    fn can_make_function(&self) -> bool {
        false
    }
    fn open_in_external_editor(&mut self, _script: Option<Gd<Script>>, _line: i32, _column: i32) -> Error {
        Error::ERR_UNAVAILABLE
    }
    fn overrides_external_editor(&mut self) -> bool {
        false
    }
    fn add_global_constant(&mut self, _name: StringName, _value: Variant) {}
    fn add_named_global_constant(&mut self, _name: StringName, _value: Variant) {}
    fn remove_named_global_constant(&mut self, _name: StringName) {}
    fn debug_get_error(&self) -> GString {
        GString::new()
    }
    fn debug_get_stack_level_count(&self) -> i32 {
        0
    }
    fn debug_get_stack_level_line(&self, _level: i32) -> i32 {
        0
    }
    fn debug_get_stack_level_function(&self, _level: i32) -> GString {
        GString::new()
    }
    fn debug_get_stack_level_source(&self, _level: i32) -> GString {
        GString::new()
    }
    fn debug_get_stack_level_locals(&mut self, _level: i32, _items: i32, _depth: i32) -> AnyDictionary {
        nothing()
    }
    fn debug_get_stack_level_members(&mut self, _level: i32, _items: i32, _depth: i32) -> AnyDictionary {
        nothing()
    }
    unsafe fn debug_get_stack_level_instance_rawptr(&mut self, _level: i32) -> RawPtr<*mut c_void> {
        // SAFETY: the engine takes null as "no instance".
        unsafe { RawPtr::null() }
    }
    fn debug_get_globals(&mut self, _items: i32, _depth: i32) -> AnyDictionary {
        nothing()
    }
    fn debug_parse_stack_level_expression(&mut self, _level: i32, _code: GString, _items: i32, _depth: i32) -> GString {
        GString::new()
    }
    fn debug_get_current_stack_info(&mut self) -> Array<AnyDictionary> {
        Array::new()
    }
    fn reload_all_scripts(&mut self) {}
    fn reload_scripts(&mut self, _scripts: VarArray, _soft_reload: bool) {}
    fn get_public_functions(&self) -> Array<AnyDictionary> {
        Array::new()
    }
    fn get_public_constants(&self) -> AnyDictionary {
        nothing()
    }
    fn get_public_annotations(&self) -> Array<AnyDictionary> {
        Array::new()
    }
    fn profiling_start(&mut self) {}
    fn profiling_stop(&mut self) {}
    fn profiling_set_save_native_calls(&mut self, _enable: bool) {}
    unsafe fn profiling_get_accumulated_data_rawptr(&mut self, _info: RawPtr<*mut ProfilingInfo>, _max: i32) -> i32 {
        0
    }
    unsafe fn profiling_get_frame_data_rawptr(&mut self, _info: RawPtr<*mut ProfilingInfo>, _max: i32) -> i32 {
        0
    }
    fn handles_global_class_type(&self, _type: GString) -> bool {
        false
    }
}
