//! Keeping Godot's picture of the files true when scripts are written, moved or deleted behind its back.

use std::cell::Cell;

use gdlisp_compiler::Sources;
use gdlisp_project::{Project, ScriptHeader, script_file, uid};
use godot::classes::resource_loader::CacheMode;
use godot::classes::{
    EditorFileSystem, EditorInterface, Engine, FileAccess, ProjectSettings, ResourceLoader, ResourceUid,
};
use godot::prelude::*;

thread_local! {
    static IS_IMPORTING: Cell<bool> = const { Cell::new(false) };
}

/// `None` until the editor exists.
pub fn file_system() -> Option<Gd<EditorFileSystem>> {
    Engine::singleton().get_main_loop()?;
    EditorInterface::singleton().get_resource_filesystem()
}

pub fn is_scanning() -> bool {
    file_system().is_none_or(|file_system| file_system.is_scanning())
}

/// An import runs frames for its progress dialog, in which no other import may start.
pub fn is_busy() -> bool {
    IS_IMPORTING.get() || is_scanning()
}

pub fn set_importing(is_importing: bool) {
    IS_IMPORTING.set(is_importing);
}

pub fn open_scenes() -> Vec<String> {
    let scenes = file_system().map(|_| EditorInterface::singleton().get_open_scenes()).unwrap_or_default();
    scenes.as_slice().iter().map(GString::to_string).collect()
}

/// Lists or unlists files, registers their classes, and reloads the scripts that are in use.
pub fn refresh(paths: &[String]) {
    let Some(mut file_system) = file_system() else { return };
    let mut loader = ResourceLoader::singleton();
    for path in paths {
        let is_in_use = path.ends_with(".gd") && loader.has_cached(path);
        file_system.update_file(path);
        if is_in_use && FileAccess::file_exists(path) {
            // For a script this reloads the cached one in place, keeping its instances and updating the inspector.
            loader.load_ex(path).cache_mode(CacheMode::IGNORE).done();
        }
    }
}

/// An autoload may be named by its UID, and is created before a scan could learn that.
pub fn register_uids(project: &Project, scripts: &[String]) {
    let mut uids = ResourceUid::singleton();
    for (script, text) in scripts.iter().filter_map(|script| Some((script, uid::of(project, script)?))) {
        let id = uids.text_to_id(&text);
        if uids.has_id(id) {
            uids.set_id(id, script);
        } else if id != i64::from(ResourceUid::INVALID_ID) {
            uids.add_id(id, script);
        }
    }
}

/// Gives loaded scripts and autoloads their new paths.
pub fn follow_moves(project: &Project, moved: &[(String, String)]) {
    for (from, to) in moved {
        if let Some(mut script) = ResourceLoader::singleton().get_cached_ref(from) {
            script.take_over_path(to);
        }
    }
    if !moved.is_empty() {
        redirect_autoloads(project, |path| moved.iter().find(|(from, _)| from == path).map(|(_, to)| to.clone()));
    }
}

/// The editor stores a new autoload by its UID. In a clone without generated scripts, Godot would look that up, and
/// report an error, before it has loaded the addon.
pub fn name_autoloads_by_path(project: &Project) {
    let uids = ResourceUid::singleton();
    redirect_autoloads(project, |path| {
        let script =
            Some(uids.text_to_id(path)).filter(|&id| uids.has_id(id)).map(|id| uids.get_id_path(id).to_string());
        script.filter(|script| script_file::source_of(project, script).is_some())
    });
}

/// Imports the sources that never were. A scan would miss one that the editor has saved itself.
pub fn import_new(sources: &[String]) {
    let is_new = |path: &&String| FileAccess::file_exists(*path) && !FileAccess::file_exists(&format!("{path}.import"));
    let new: PackedStringArray = sources.iter().filter(is_new).map(GString::from).collect();
    if let Some(mut file_system) = file_system().filter(|_| !new.is_empty()) {
        file_system.reimport_files(&new);
    }
}

/// When Godot discovers the addon, it has already collected the global classes, and goes on to load the autoloads
/// and the editor plugins. Those may name a class that has only now been generated.
pub fn register_classes_early(project: &Project, scripts: &[String]) {
    let Some(mut file_system) = file_system() else { return };
    let is_first_scan = file_system.get_filesystem().is_some_and(|root| root.get_subdir_count() == 0);
    let loads_scripts_next =
        !project.settings().autoloads.is_empty() || ProjectSettings::singleton().has_setting("editor_plugins/enabled");
    if !(is_first_scan && loads_scripts_next) {
        return;
    }
    let has_class = |script: &&String| {
        project.read(script).is_ok_and(|text| ScriptHeader::parse(&String::from_utf8_lossy(&text)).class_name.is_some())
    };
    let classes: Vec<&String> = scripts.iter().filter(has_class).collect();
    for &script in &classes {
        file_system.update_file(script);
    }
    if !classes.is_empty() {
        // During a scan `update_file` only queues a class. An import, even of nothing, works that queue off.
        file_system.reimport_files(&PackedStringArray::new());
    }
}

fn redirect_autoloads(project: &Project, new_path: impl Fn(&str) -> Option<String>) {
    let mut settings = ProjectSettings::singleton();
    for setting in project.settings().autoloads.iter().map(|autoload| format!("autoload/{}", autoload.name)) {
        let value = settings.get_setting(&setting).to_string();
        let (star, path) = value.split_at(usize::from(value.starts_with('*')));
        if let Some(path) = new_path(path) {
            settings.set_setting(&setting, &format!("{star}{path}").to_variant());
            settings.save();
        }
    }
}
