//! Where text comes from, and how a place in it is named.

use crate::survey::Survey;
use std::cell::Cell;

/// The compiler's only view of the world. Every path is a normalised `res://` path.
///
/// The importer, the command, an unsaved buffer and a test differ only in how they implement this.
pub trait Sources {
    /// The bytes of a file, or why they cannot be had, as a phrase such as "no such file".
    fn read(&self, path: &str) -> Result<Vec<u8>, String>;

    fn exists(&self, path: &str) -> bool;

    /// The path as the disk spells it, which may differ in letter case and in whether its accents are composed.
    fn spelling(&self, path: &str) -> String {
        path.to_owned()
    }

    /// What a project-wide name stands for, if anything.
    fn project_name(&self, _name: &str) -> Option<ProjectName> {
        None
    }

    /// Every name that [`Sources::project_name`] knows, for suggestions and completion.
    fn project_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// The rest of the project, for the warnings. Without it, those that need it keep quiet.
    fn survey(&self) -> Option<&dyn Survey> {
        None
    }
}

/// A name that the project, rather than the engine, puts in scope everywhere.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ProjectName {
    /// A `class_name` or a `global` class. The path is the `.lisp` file where there is one.
    Class { path: String },
    /// An autoload. The path is a script (the `.lisp` file where there is one) or a scene.
    Autoload { path: String },
    /// A class of another GDExtension, with its nearest engine ancestor where that is known.
    ExtensionClass { base: Option<String> },
}

/// A source file within one [`Session`](crate::Session). A file is a module, so this names both.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

impl FileId {
    /// The built-in macros.
    pub const PRELUDE: FileId = FileId(0);
}

/// A range of bytes in a file's decoded text, whose line ends are all `\n`.
///
/// Code that a macro made up has the span of the macro's call, with `expansion` set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
    /// One more than an index into the module's expansions; 0 for text that a person wrote.
    pub expansion: u32,
}

impl Span {
    pub fn new(file: FileId, start: u32, end: u32) -> Span {
        Span { file, start, end, expansion: 0 }
    }

    pub fn contains(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }
}

/// A place as people name it: lines and columns count from 1, and a column is a character.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Location {
    pub path: String,
    pub line: u32,
    pub column: u32,
}

/// A file's decoded text, indexed by line.
#[derive(Debug)]
pub struct SourceFile {
    pub path: String,
    pub text: String,
    line_starts: Vec<u32>,
    /// The line that was found last, which is most often the next one that is asked for.
    last_line: Cell<u32>,
}

impl SourceFile {
    pub fn new(path: String, text: String) -> SourceFile {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        SourceFile { path, text, line_starts, last_line: Cell::new(1) }
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: u32) -> u32 {
        let last = self.last_line.get();
        if !(self.line_start(last)..self.line_start(last + 1)).contains(&offset) {
            self.last_line.set(self.line_starts.partition_point(|&start| start <= offset) as u32);
        }
        self.last_line.get()
    }

    /// The offset at which a line, counted from 1, starts.
    pub fn line_start(&self, line: u32) -> u32 {
        self.line_starts.get(line.saturating_sub(1) as usize).copied().unwrap_or(self.text.len() as u32)
    }

    pub fn locate(&self, offset: u32) -> Location {
        let line = self.line(offset);
        let before = self.text.get(self.line_start(line) as usize..offset as usize).unwrap_or_default();
        Location { path: self.path.clone(), line, column: before.chars().count() as u32 + 1 }
    }
}

/// Whether a path names a Lisp source, in any case.
pub fn is_lisp_path(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("lisp"))
}

/// The script that a Lisp source compiles to. Any other path comes back as it is.
pub fn script_path(path: &str) -> String {
    match path.rsplit_once('.') {
        Some((stem, _)) if is_lisp_path(path) => format!("{stem}.gd"),
        _ => path.to_owned(),
    }
}

/// A file's name without its folder and extension.
pub fn file_stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Resolves a path written in the file `from`. `None` if it leads out of the project.
pub fn resolve_path(from: &str, written: &str) -> Option<String> {
    let written = written.replace('\\', "/");
    let mut parts: Vec<&str> = Vec::new();
    let relative = match written.strip_prefix("res://") {
        Some(rest) => rest,
        None if written.starts_with('/') => return None,
        None => {
            parts.extend(from.strip_prefix("res://")?.split('/'));
            parts.pop();
            &written
        }
    };
    for part in relative.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ if part.contains([':', '\0']) => return None,
            _ => parts.push(part),
        }
    }
    Some(format!("res://{}", parts.join("/")))
}
