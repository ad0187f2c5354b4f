//! The Godot in use: the user's own, or one that we install in the user's cache folder.

mod debian;
mod official;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use gdlisp_host::godot::{self, Origin, Unusable};

use crate::shell::{self, Result};

/// A usable editor.
pub fn editor() -> Result<PathBuf> {
    match godot::find().and_then(|editor| godot::check(&editor).map(|_| editor)) {
        Ok(editor) => Ok(editor),
        Err(why) if std::env::var_os("GODOT").is_some_and(|named| !named.is_empty()) => Err(why.into()),
        Err(_) => install(),
    }
}

/// A usable editor that can export. It is our own copy if the user's has no export templates.
pub fn editor_with_templates() -> Result<PathBuf> {
    let found = editor()?;
    if has_templates(&found) {
        return Ok(found);
    }
    let ours = godot::installed().map_or_else(install, Ok)?;
    if ours != found {
        shell::announce(&format!("{} has no export templates; using {}", found.display(), ours.display()));
    }
    if !has_templates(&ours) {
        shell::announce("Downloading Godot's export templates");
        official::install_templates(&Origin::Official.folder())?;
    }
    Ok(ours)
}

fn has_templates(editor: &Path) -> bool {
    ["debug", "release"].iter().all(|profile| godot::template(editor, profile).is_some())
}

fn install() -> Result<PathBuf> {
    fs::create_dir_all(godot::cache_folder())?;
    // Two checkouts may find Godot missing at the same moment.
    let lock = File::create(godot::cache_folder().join("gdlisp-godot.lock"))?;
    lock.lock()?;
    if let Some(editor) = godot::installed().filter(|editor| godot::check(editor).is_ok()) {
        return Ok(editor);
    }
    let mut faults = String::new();
    for origin in [Origin::Official, Origin::Debian] {
        match install_from(origin) {
            Ok(()) => return Ok(origin.editor()),
            Err(error) => {
                let _ = fs::remove_dir_all(origin.folder());
                eprintln!("{}", error.to_string().trim_end());
                faults += &format!("\n  {origin:?}: {}", error.to_string().trim_end());
            }
        }
    }
    Err(format!("{}\nIt could not be installed either:{faults}", Unusable::Missing).into())
}

fn install_from(origin: Origin) -> Result {
    let folder = origin.folder();
    let (source, install): (_, fn(&Path) -> Result) = match origin {
        Origin::Official => ("the official download", official::install_editor),
        Origin::Debian => ("Debian's packages", debian::install),
    };
    shell::announce(&format!("Installing Godot from {source} in {}", folder.display()));
    shell::empty_folder(&folder)?;
    fs::create_dir(folder.join("bin"))?;
    install(&folder)?;
    godot::check(&origin.editor())?;
    Ok(fs::write(origin.ready_marker(), "")?)
}
