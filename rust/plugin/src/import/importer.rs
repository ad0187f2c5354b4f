//! The import plugin. The scripts of a batch are built together before it runs, so the order of imports is no matter.

use gdlisp_compiler::source::script_path;
use gdlisp_project::script_file;
use godot::builtin::AnyDictionary;
use godot::classes::{IEditorImportPlugin, ResourceSaver};
use godot::global::Error;
use godot::prelude::*;

use crate::{editor, workspace};

/// Every `.import` file holds it.
pub const IMPORTER_NAME: &str = "gdlisp";

const SAVE_EXTENSION: &str = "res";

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorImportPlugin)]
pub struct GDLispImporter {}

#[godot_api]
impl IEditorImportPlugin for GDLispImporter {
    fn get_importer_name(&self) -> GString {
        IMPORTER_NAME.into()
    }

    fn get_visible_name(&self) -> GString {
        "GDLisp".into()
    }

    fn get_recognized_extensions(&self) -> PackedStringArray {
        PackedStringArray::from([GString::from("lisp")])
    }

    fn get_resource_type(&self) -> GString {
        editor::blank_source().get_class()
    }

    fn get_save_extension(&self) -> GString {
        SAVE_EXTENSION.into()
    }

    fn get_preset_count(&self) -> i32 {
        0
    }

    fn get_preset_name(&self, _preset: i32) -> GString {
        GString::new()
    }

    fn get_import_options(&self, _path: GString, _preset: i32) -> Array<AnyDictionary> {
        Array::new()
    }

    fn get_priority(&self) -> f32 {
        1.0
    }

    fn get_import_order(&self) -> i32 {
        0
    }

    fn can_import_threaded(&self) -> bool {
        false
    }

    /// It succeeds for a file with errors too: Godot neither opens nor retries a file whose import failed.
    fn import(
        &mut self,
        source: GString,
        save_path: GString,
        _options: VarDictionary,
        _variants: Array<GString>,
        mut generated: Array<GString>,
    ) -> Error {
        let script = script_path(&source.to_string());
        if workspace::project().is_some_and(|project| script_file::source_of(&project, &script).is_some()) {
            generated.push(&script);
        }
        let resource = editor::blank_source();
        ResourceSaver::singleton().save_ex(&resource).path(&format!("{save_path}.{SAVE_EXTENSION}")).done()
    }
}
