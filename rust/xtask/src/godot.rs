//! The Godot in use.

use std::path::PathBuf;

use gdlisp_host::godot;

use crate::shell::Result;

pub fn editor() -> Result<PathBuf> {
    let editor = godot::find()?;
    godot::check(&editor)?;
    Ok(editor)
}
