//! A source's text on disk. Saving keeps the file's encoding and line ends.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use gdlisp_project::files;
use gdlisp_syntax::{DecodeError, TextFormat, decode};
use godot::classes::ProjectSettings;
use godot::prelude::*;

use super::wiring;

const RESCUE_FOLDER: &str = "user://gdlisp/rescued";

/// The text, or as much of it as can be decoded.
pub fn read(path: &str) -> Option<String> {
    let bytes = files::read(&on_disk(path)).ok()?;
    Some(decode(&bytes).map_or_else(|error| showable(error.text), |decoded| showable(decoded.text)))
}

/// Why the file cannot be decoded, if `text` is what is shown for it.
pub fn decode_error(path: &str, text: &str) -> Option<DecodeError> {
    let error = decode(&files::read(&on_disk(path)).ok()?).err()?;
    (showable(error.text.clone()) == text).then_some(error)
}

/// The error is a phrase.
pub fn write(path: &str, text: &str) -> Result<(), String> {
    // Through a link, not over it.
    let disk = fs::canonicalize(on_disk(path)).unwrap_or_else(|_| on_disk(path));
    let format = match files::read(&disk) {
        Err(error) if error.kind() == ErrorKind::NotFound => TextFormat::default(),
        Err(error) => return Err(files::reason(&error)),
        Ok(_) if read(path).as_deref() == Some(text) => return Ok(()),
        Ok(_) if disk.metadata().is_ok_and(|file| file.permissions().readonly()) => {
            return Err("it is read-only".into());
        }
        Ok(old) => match decode(&old) {
            Ok(decoded) if !decoded.text.contains('\0') => decoded.format,
            _ => {
                let copy = keep(path, &old).map_err(|error| files::reason(&error))?;
                wiring::report_warning(&format!("{path} is now saved as UTF-8. Its old bytes are kept in {copy}."));
                TextFormat::default()
            }
        },
    };
    files::write_atomically(&disk, &format.encode(text)).map_err(|error| files::reason(&error))
}

/// Keeps text that is about to be lost, outside the project. Gives the copy's path.
pub fn rescue(path: &str, text: &str) -> Result<String, String> {
    keep(path, text.as_bytes()).map_err(|error| files::reason(&error))
}

fn keep(path: &str, bytes: &[u8]) -> io::Result<String> {
    let folder = on_disk(RESCUE_FOLDER);
    fs::create_dir_all(&folder)?;
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    let copy = (1..u32::MAX).map(|n| folder.join(format!("{n}-{name}"))).find(|copy| !copy.exists());
    let copy = copy.ok_or(ErrorKind::AlreadyExists)?;
    fs::write(&copy, bytes)?;
    Ok(copy.display().to_string())
}

/// The engine's strings end at a NUL.
fn showable(text: String) -> String {
    if text.contains('\0') { text.replace('\0', "\u{fffd}") } else { text }
}

fn on_disk(path: &str) -> PathBuf {
    ProjectSettings::singleton().globalize_path(path).to_string().into()
}
