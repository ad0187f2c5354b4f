//! Loading a source that has not been imported yet, and saving any source.

use std::cell::RefCell;

use gdlisp_compiler::source::is_lisp_path;
use godot::classes::{ClassDb, FileAccess, IResourceFormatLoader, IResourceFormatSaver, ResourceLoader, ResourceSaver};
use godot::global::Error;
use godot::prelude::*;

use super::source::{GDLispScript, SOURCE_CLASS};
use super::{language, saving};

thread_local! {
    static FORMATS: RefCell<Option<(Gd<GDLispLoader>, Gd<GDLispSaver>)>> = const { RefCell::new(None) };
}

pub fn register() {
    let (loader, saver) = (GDLispLoader::new_gd(), GDLispSaver::new_gd());
    ResourceLoader::singleton().add_resource_format_loader(&loader);
    ResourceSaver::singleton().add_resource_format_saver(&saver);
    FORMATS.set(Some((loader, saver)));
}

pub fn unregister() {
    if let Some((loader, saver)) = FORMATS.take() {
        ResourceLoader::singleton().remove_resource_format_loader(&loader);
        ResourceSaver::singleton().remove_resource_format_saver(&saver);
    }
}

/// It comes after the engine's loader of imported files, so it sees only those that have no `.import`.
#[derive(GodotClass)]
#[class(tool, init, internal, base = ResourceFormatLoader)]
struct GDLispLoader;

#[godot_api]
impl IResourceFormatLoader for GDLispLoader {
    fn get_recognized_extensions(&self) -> PackedStringArray {
        language::extensions()
    }

    fn handles_type(&self, type_: StringName) -> bool {
        ClassDb::singleton().is_parent_class(SOURCE_CLASS, &type_)
    }

    fn get_resource_type(&self, path: GString) -> GString {
        if is_lisp_path(&path.to_string()) { SOURCE_CLASS.into() } else { GString::new() }
    }

    /// The UID belongs in the `.import` file. Without this method the engine would write a `.uid` file too.
    fn get_resource_uid(&self, _path: GString) -> i64 {
        -1
    }

    fn load(&self, path: GString, _original_path: GString, _use_sub_threads: bool, _cache_mode: i32) -> Variant {
        if FileAccess::file_exists(&path) {
            GDLispScript::new_gd().to_variant()
        } else {
            Error::ERR_FILE_NOT_FOUND.to_variant()
        }
    }
}

#[derive(GodotClass)]
#[class(tool, init, internal, base = ResourceFormatSaver)]
struct GDLispSaver;

#[godot_api]
impl IResourceFormatSaver for GDLispSaver {
    #[func(gd_self)]
    fn save(_this: Gd<Self>, resource: Option<Gd<Resource>>, path: GString, _flags: u32) -> Error {
        as_source(resource).map_or(Error::ERR_INVALID_PARAMETER, |source| saving::save(&source, &path.to_string()))
    }

    fn recognize(&self, resource: Option<Gd<Resource>>) -> bool {
        as_source(resource).is_some()
    }

    fn get_recognized_extensions(&self, resource: Option<Gd<Resource>>) -> PackedStringArray {
        as_source(resource).map(|_| language::extensions()).unwrap_or_default()
    }
}

fn as_source(resource: Option<Gd<Resource>>) -> Option<Gd<GDLispScript>> {
    resource?.try_cast().ok()
}
