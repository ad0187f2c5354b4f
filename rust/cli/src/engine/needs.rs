//! Finding and compiling the Lisp that a program may load.
//!
//! Compiling the whole project would make every run pay for every file. So this follows what scripts and scenes
//! mention, paths and global classes, and takes in everything only for a script that computes a path.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use gdlisp_compiler::source::{is_lisp_path, resolve_path, script_path};
use gdlisp_compiler::{ProjectName, Script, Sources};
use gdlisp_project::{Builder, Project, ScriptHeader, files};

use super::{Failure, caches};
use crate::report::Report;

#[derive(Default)]
pub struct Needs {
    /// By the path of the generated script.
    pub modules: BTreeMap<String, Module>,
    /// The global classes among the scripts: by name, the script's path and its header.
    pub classes: BTreeMap<String, (String, ScriptHeader)>,
    /// The project's UIDs and their paths, once any has been mentioned.
    pub uids: Option<BTreeMap<String, String>>,
    /// The `.gdextension` files of other extensions.
    pub extensions: Vec<String>,
    visited: HashSet<String>,
    pending: Vec<String>,
    index: Option<Index>,
    computes_paths: bool,
    has_everything: bool,
}

pub struct Module {
    pub source: String,
    /// The script, or the errors. Those matter only if the program does load it.
    pub script: Result<Script, Report>,
    /// False if only a computed path could lead to it.
    is_mentioned: bool,
}

struct Index {
    /// From a generated script to its source, whose extension may be in any case.
    sources: HashMap<String, String>,
    /// From a global class to its file.
    classes: HashMap<String, String>,
}

/// The functions that take the path of a resource.
const LOADERS: [&str; 4] = ["load(", "load_threaded_request(", "change_scene_to_file(", "get_global_class_list("];

impl Needs {
    /// Compiles one file, and notes what it mentions for [`Needs::add_project`].
    pub fn add_source(&mut self, builder: &mut Builder, source: &str) {
        self.visited.insert(source.to_owned());
        let compiled = builder.compile(source);
        let script = compiled.script.ok_or_else(|| {
            let mut report = Report::default();
            report.add(builder, compiled.problems.iter().filter(|problem| problem.is_error()));
            report
        });
        if let Ok(script) = &script {
            self.pending.extend(compiled.dependencies);
            self.add_script(builder.project(), &script_path(source), &script.text);
        }
        let module = Module { source: source.to_owned(), script, is_mentioned: !self.has_everything };
        self.modules.insert(script_path(source), module);
    }

    /// Adds what the project's settings name, such as autoloads, and all that has been mentioned so far leads to.
    pub fn add_project(&mut self, builder: &mut Builder) {
        let project = builder.project().clone();
        if project.has_project_file() {
            for autoload in project.settings().autoloads {
                self.add_path(&project, "res://", &autoload.path);
            }
            // The engine itself loads some, such as the icon and the audio layout.
            self.uids(&project);
            let is_other = |path: &&String| path.ends_with(".gdextension") && !path.ends_with("/gdlisp.gdextension");
            self.extensions = project.searched_files().iter().filter(is_other).cloned().collect();
        }
        self.follow(builder);
        if self.computes_paths {
            self.add_everything(builder);
        }
    }

    /// Adds every Lisp file and global class of the project.
    pub fn add_everything(&mut self, builder: &mut Builder) {
        self.has_everything = true;
        let index = self.index(builder.project());
        let everything: BTreeSet<String> = index.sources.values().chain(index.classes.values()).cloned().collect();
        self.pending.extend(everything);
        self.follow(builder);
    }

    /// The errors of a source that did not compile.
    pub fn broken(&self, source: &str) -> Option<&Report> {
        self.modules.get(&script_path(source))?.script.as_ref().err()
    }

    /// The compile errors behind a failure, if it came of loading a script whose source has some.
    pub fn causes(&self, failure: &Failure) -> Vec<&Report> {
        let reports = |fits: &dyn Fn(&str, &Module) -> bool| -> Vec<&Report> {
            let modules = self.modules.iter().filter(|(path, module)| failure.is_loading() && fits(path, module));
            modules.filter_map(|(_, module)| module.script.as_ref().err()).collect()
        };
        let named = reports(&|path, _| failure.mentions(path));
        if named.is_empty() { reports(&|_, module| module.is_mentioned) } else { named }
    }

    fn follow(&mut self, builder: &mut Builder) {
        let project = builder.project().clone();
        while let Some(path) = self.pending.pop() {
            let path = project.spelling(&path);
            let path = self.source_of(&project, &path).unwrap_or(path);
            if !self.visited.insert(path.clone()) || !project.disk_path(&path).is_some_and(|disk| disk.is_file()) {
                continue;
            }
            let text = || project.disk_path(&path).and_then(|disk| files::read_text(&disk).ok()).unwrap_or_default();
            match path.rsplit('.').next().unwrap_or_default() {
                _ if is_lisp_path(&path) => self.add_source(builder, &path),
                "gd" => self.add_script(&project, &path, &text()),
                "tscn" | "tres" => self.add_mentions(&project, &path, &text()),
                // What a binary resource or a C# script loads cannot be read off its text.
                "scn" | "res" | "cs" => self.computes_paths = true,
                _ => {}
            }
        }
    }

    fn source_of(&mut self, project: &Project, script: &str) -> Option<String> {
        let usual = format!("{}.lisp", script.strip_suffix(".gd")?);
        if project.exists(&usual) { Some(usual) } else { self.index(project).sources.get(script).cloned() }
    }

    fn add_script(&mut self, project: &Project, path: &str, text: &str) {
        let header = ScriptHeader::parse(text);
        if let Some(name) = header.class_name.clone() {
            self.classes.entry(name).or_insert((path.to_owned(), header));
        }
        self.add_mentions(project, path, text);
    }

    /// It reads comments too, and both sides of each quote: compiling a file too many does no harm.
    pub fn add_mentions(&mut self, project: &Project, from: &str, text: &str) {
        let classes = &self.index(project).classes;
        if !classes.is_empty() {
            let mentioned: Vec<_> = text.split(is_no_letter).filter_map(|word| classes.get(word)).cloned().collect();
            self.pending.extend(mentioned);
        }
        // A path may hold the other kind of quote. In a built-in script, quotes are escaped.
        for piece in text.split('"').chain(text.split('\'')).filter(|piece| !piece.contains('\n')) {
            self.add_path(project, from, piece.trim_end_matches('\\'));
        }
        self.computes_paths |= computes_a_path(text);
    }

    fn add_path(&mut self, project: &Project, from: &str, written: &str) {
        let has_extension = |extension| written.rsplit_once('.').is_some_and(|(_, found)| found == extension);
        if written.starts_with("uid://") {
            let path = self.uids(project).get(written).cloned();
            self.pending.extend(path);
        } else if ["gd", "tscn", "tres", "scn", "res", "cs"].into_iter().any(has_extension) {
            // `preload` starts from the script's folder, and `load` from the root.
            self.pending.extend([from, "res://"].into_iter().filter_map(|start| resolve_path(start, written)));
        }
    }

    fn uids(&mut self, project: &Project) -> &BTreeMap<String, String> {
        self.uids.get_or_insert_with(|| caches::uids(project))
    }

    fn index(&mut self, project: &Project) -> &Index {
        self.index.get_or_insert_with(|| {
            let files = project.searched_files();
            let sources = files.iter().filter(|path| is_lisp_path(path)).map(|path| (script_path(path), path.clone()));
            let classes = project.project_names().into_iter().filter_map(|name| match project.project_name(&name)? {
                ProjectName::Class { path } => Some((name, path)),
                _ => None,
            });
            Index { sources: sources.collect(), classes: classes.collect() }
        })
    }
}

fn is_no_letter(c: char) -> bool {
    !c.is_alphanumeric() && c != '_'
}

/// Whether a script loads anything but a literal path.
fn computes_a_path(script: &str) -> bool {
    let is_literal = |arguments: &str| {
        let after = arguments.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        after.is_some_and(|(path, after)| !path.contains('\\') && after.starts_with([')', ',']))
    };
    LOADERS.iter().flat_map(|loader| script.match_indices(loader)).any(|(at, loader)| {
        let (before, call) = script.split_at(at);
        before.chars().next_back().is_none_or(is_no_letter) && !is_literal(call.split_at(loader.len()).1)
    })
}
