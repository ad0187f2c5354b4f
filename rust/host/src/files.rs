//! Folders of files.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Every file below `folder`, as sorted relative paths with `/` between their parts. Links are listed, not followed.
pub fn list(folder: &Path) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    let mut pending = vec![String::new()];
    while let Some(prefix) = pending.pop() {
        for entry in fs::read_dir(folder.join(&prefix))? {
            let entry = entry?;
            let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.file_type()?.is_dir() { pending.push(path + "/") } else { files.push(path) }
        }
    }
    files.sort();
    Ok(files)
}

/// Writes a file and the folders above it, unless it has these contents already.
///
/// An old file is replaced whole: a process that has it mapped, as Godot has a library, would crash if it were
/// overwritten in place.
pub fn update(path: &Path, contents: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut partial = path.as_os_str().to_owned();
    partial.push(format!(".{}.tmp", std::process::id()));
    fs::write(&partial, contents).and_then(|()| fs::rename(&partial, path)).inspect_err(|_| {
        let _ = fs::remove_file(&partial);
    })
}

/// [`update`] for each file below `source`.
pub fn update_folder(source: &Path, target: &Path) -> io::Result<()> {
    list(source)?.iter().try_for_each(|name| update(&target.join(name), &fs::read(source.join(name))?))
}

/// The first program on `PATH` with this name.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let with_suffix = format!("{name}{}", env::consts::EXE_SUFFIX);
    let path = env::var_os("PATH")?;
    env::split_paths(&path).flat_map(|folder| [folder.join(&with_suffix), folder.join(name)]).find(|p| is_program(p))
}

#[cfg(unix)]
fn is_program(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_program(path: &Path) -> bool {
    path.is_file() && path.extension().is_some()
}
