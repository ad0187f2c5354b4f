//! The files in `.godot/` that an import would write, and without which a game knows no global class and no UID.

use std::collections::BTreeMap;

use gdlisp_project::{Project, ScriptHeader, files, uid};

use super::quote;

/// `global_script_class_cache.cfg`.
pub fn class_cache(classes: &BTreeMap<String, (String, ScriptHeader)>) -> String {
    let entry = |(name, (path, header)): (&String, &(String, ScriptHeader))| {
        // The engine finds a parent that is given by its path in the script itself.
        let base = header.extends.as_deref().filter(|base| !base.contains('.')).unwrap_or("RefCounted");
        let (name, base, path, is_tool) = (quote(name), quote(base), quote(path), header.is_tool);
        format!(
            "{{\"class\": &{name}, \"base\": &{base}, \"path\": {path}, \"language\": &\"GDScript\", \"icon\": \"\", \
             \"is_abstract\": false, \"is_tool\": {is_tool}}}"
        )
    };
    format!("list=[{}]\n", classes.iter().map(entry).collect::<Vec<_>>().join(",\n"))
}

/// The UIDs that the project's text files tell, and their files.
pub fn uids(project: &Project) -> BTreeMap<String, String> {
    let entry = |path: &String| {
        let (stem, extension) = path.rsplit_once('.')?;
        if extension == "uid" {
            return Some((uid::of(project, stem)?, stem.to_owned()));
        }
        let owner = match extension {
            "import" => stem,
            "tscn" | "tres" => path,
            _ => return None,
        };
        let start = files::read_start(&project.disk_path(path)?, 512).ok()?;
        let start = String::from_utf8_lossy(&start);
        // Below a scene's first line stand the UIDs of other files.
        let heading = if owner == path { start.lines().next()? } else { &start };
        Some((format!("uid://{}", heading.split_once("uid=\"uid://")?.1.split_once('"')?.0), owner.to_owned()))
    };
    project.searched_files().iter().filter_map(entry).collect()
}

/// `uid_cache.bin`: the entries of the editor's own, which knows binary resources too, then ours, which win.
pub fn uid_cache(imported: &[u8], uids: &BTreeMap<String, String>) -> Vec<u8> {
    let (count, entries) = imported.split_first_chunk().unwrap_or((&[0; 4], &[]));
    let mut cache = u32::from_le_bytes(*count).saturating_add(uids.len() as u32).to_le_bytes().to_vec();
    cache.extend(entries);
    for (uid, path) in uids {
        cache.extend(uid_number(uid).to_le_bytes());
        cache.extend((path.len() as u32).to_le_bytes());
        cache.extend(path.as_bytes());
    }
    cache
}

/// Base 34: the letters `a` to `y`, then the digits `0` to `8`.
fn uid_number(uid: &str) -> u64 {
    let digit = |c: u8| if c.is_ascii_digit() { c - b'0' + 25 } else { c.wrapping_sub(b'a') };
    let digits = uid.trim_start_matches("uid://").bytes().map(digit);
    digits.fold(0_u64, |number, digit| number.wrapping_mul(34).wrapping_add(digit.into())) & (u64::MAX >> 1)
}
