//! The addon that goes with this command.

use std::fs;
use std::path::{Path, PathBuf};

use gdlisp_host::{addon, files};

use crate::Result;

/// Paths and contents. It is empty in a debug build, which uses the addon in its checkout.
static EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/addon.rs"));

/// Writes the addon's files into `folder`. Those that are there already, with the same bytes, are not touched.
pub fn install(folder: &Path) -> Result<()> {
    let written = match EMBEDDED {
        [] => files::update_folder(&checkout()?, folder),
        _ => EMBEDDED.iter().try_for_each(|(name, contents)| files::update(&folder.join(name), contents)),
    };
    Ok(written.map_err(|error| format!("cannot write the addon to `{}`: {error}", folder.display()))?)
}

/// A `.gdextension` file for Godot to load. The addon is unpacked into `scratch` if it is nowhere else on disk.
pub fn manifest(scratch: &Path) -> Result<PathBuf> {
    let folder = if EMBEDDED.is_empty() { checkout()? } else { install(scratch).map(|()| scratch.to_owned())? };
    Ok(folder.join(addon::MANIFEST))
}

fn checkout() -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap_or(Path::new(".")).join(addon::FOLDER);
    let library = fs::read_to_string(folder.join(addon::MANIFEST)).ok().and_then(|text| addon::library_path(&text));
    if library.is_some_and(|library| folder.join(library).is_file()) {
        return Ok(folder);
    }
    Err("this `gdlisp` was built without the addon's library\nBuild both with `cargo xtask build`.".into())
}
