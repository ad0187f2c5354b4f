//! Godot's `uid://` names, as far as text files tell them.

use std::path::{Path, PathBuf};

use crate::settings::unquote;
use crate::{Project, files};

/// The file in which Godot keeps a script's UID.
pub fn sidecar(script: &Path) -> PathBuf {
    script.with_added_extension("uid")
}

/// The `uid://…` of a script or a text scene.
pub fn of(project: &Project, path: &str) -> Option<String> {
    let disk = project.disk_path(path)?;
    let is_scene = path.ends_with(".tscn");
    let start = files::read_start(&if is_scene { disk } else { sidecar(&disk) }, 512).ok()?;
    let start = String::from_utf8_lossy(&start);
    let line = start.lines().next()?.trim();
    if is_scene { attribute(line, "uid") } else { line.starts_with("uid://").then(|| line.to_owned()) }
}

/// The value of `name="…"` in a heading of a scene file, such as `[ext_resource path="res://a.gd" id="1"]`.
pub(crate) fn attribute(heading: &str, name: &str) -> Option<String> {
    unquote(heading.split_once(&format!(" {name}="))?.1)
}
