//! The open project, and the one place from which its scripts are brought up to date.

#![allow(dead_code)]

use std::path::Path;
use std::sync::OnceLock;

use gdlisp_project::{Builder, Project};
use godot::classes::{EditorInterface, ProjectSettings};
use godot::prelude::*;

/// The project on disk, for any thread. `None` in an exported game.
pub fn project() -> Option<Project> {
    static PROJECT: OnceLock<Option<Project>> = OnceLock::new();
    let open = || {
        let root = ProjectSettings::singleton().globalize_path("res://").to_string();
        Project::open(Path::new(&root)).ok().filter(Project::has_project_file)
    };
    PROJECT.get_or_init(open).clone()
}

/// A source was written to disk: recompiles it and what depends on it, reports errors, and tells the editor and a
/// running game. The scripts are on disk when it returns. For the main thread.
pub fn saved(_path: &str) {
    let Some(project) = project() else { return };
    Builder::new(project).update();
    if let Some(mut file_system) = EditorInterface::singleton().get_resource_filesystem() {
        file_system.scan_sources();
    }
}
