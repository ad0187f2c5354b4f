//! The files that the client has open, and the projects that they belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use gdlisp_compiler::Severity;
use gdlisp_compiler::source::SourceFile;
use gdlisp_ide::{Ide, Place, Report};
use gdlisp_project::Project;
use gdlisp_syntax::{LineEnd, normalize_line_ends};
use lsp_server::Notification;
use serde_json::{Value, json};

use super::workspace::Workspace;
use super::{convert, uri};

#[derive(Default)]
pub struct Documents {
    open: BTreeMap<String, Document>,
    workspaces: BTreeMap<PathBuf, Workspace>,
    /// The URIs whose text has been sent since the last diagnostics.
    edited: BTreeSet<String>,
    is_stale: bool,
}

#[derive(Clone)]
pub struct Document {
    /// The `res://` path, and the text as the compiler sees it.
    pub file: Rc<SourceFile>,
    pub line_end: LineEnd,
    root: PathBuf,
    version: Option<i64>,
}

/// Diagnostics by URI.
pub type Diagnostics = BTreeMap<String, Vec<Value>>;

impl Documents {
    pub fn notify(&mut self, Notification { method, params }: &Notification) {
        let uri = convert::text_at(params, "/textDocument/uri").unwrap_or_default();
        let version = params.pointer("/textDocument/version").and_then(Value::as_i64);
        match method.as_str() {
            "textDocument/didOpen" => {
                self.set_text(uri, convert::text_at(params, "/textDocument/text").unwrap_or_default(), version);
                self.refresh_names(uri);
            }
            "textDocument/didChange" => {
                let changes = params.get("contentChanges").and_then(Value::as_array);
                if let Some(text) = changes.and_then(|changes| convert::text_at(changes.last()?, "/text")) {
                    self.set_text(uri, text, version);
                }
            }
            "textDocument/didSave" => self.refresh_names(uri),
            "textDocument/didClose" => self.close(uri),
            "workspace/didChangeWatchedFiles" => {
                self.workspaces.values_mut().for_each(|workspace| workspace.refresh_names(None));
            }
            _ => return,
        }
        self.is_stale = true;
    }

    pub fn follow_disk(&mut self) {
        for workspace in self.workspaces.values_mut() {
            self.is_stale |= workspace.follow_disk();
        }
    }

    /// Unless nothing has happened since the last call: all diagnostics, and the URIs that were edited.
    pub fn diagnostics(&mut self) -> Option<(Diagnostics, BTreeSet<String>)> {
        if !self.is_stale {
            return None;
        }
        self.follow_disk();
        self.is_stale = false;
        let mut all: Diagnostics = self.open.keys().map(|uri| (uri.clone(), Vec::new())).collect();
        for (own_uri, document) in self.open.clone() {
            let top = || Place { file: document.file.clone(), range: 0..0 };
            let reports = self.ask(&document, |ide, path| ide.diagnostics(path)).unwrap_or_else(|message| {
                vec![Report { severity: Severity::Error, message, hint: String::new(), place: top(), notes: vec![] }]
            });
            for mut report in reports {
                let uri = self.uri(&document, report.place.path()).unwrap_or_else(|| {
                    report.place = top();
                    own_uri.clone()
                });
                let diagnostic = convert::diagnostic(&report, |place| self.location(&document, place));
                let list = all.entry(uri).or_default();
                if !list.contains(&diagnostic) {
                    list.push(diagnostic);
                }
            }
        }
        Some((all, std::mem::take(&mut self.edited)))
    }

    pub fn get(&self, uri: &str) -> Option<&Document> {
        self.open.get(uri)
    }

    pub fn version(&self, uri: &str) -> Option<i64> {
        self.open.get(uri)?.version
    }

    /// The question gets the document's path. A panic comes back as its message.
    pub fn ask<T>(&mut self, document: &Document, question: impl FnOnce(&mut Ide, &str) -> T) -> Result<T, String> {
        let workspace = self.workspaces.get_mut(&document.root).ok_or("the document has been closed")?;
        workspace.ask(&document.file.path, |ide| question(ide, &document.file.path))
    }

    /// Every Lisp file in the document's project, saved or not.
    pub fn neighbours(&self, document: &Document) -> Vec<String> {
        let saved = self.workspaces.get(&document.root).map(Workspace::lisp_files).unwrap_or_default();
        let open = self.open.values().filter(|other| other.root == document.root).map(|other| other.file.path.clone());
        open.chain(saved).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The URI of a file in the document's project, in the client's own spelling if it is open.
    pub fn uri(&self, document: &Document, path: &str) -> Option<String> {
        let project = self.workspaces.get(&document.root)?.project();
        let path = project.spelling(path);
        let open = self.open.iter().find(|(_, other)| other.root == document.root && other.file.path == path);
        let on_disk = || project.disk_path(&path).filter(|disk| disk.exists()).map(|disk| uri::from_path(&disk));
        open.map(|(uri, _)| uri.clone()).or_else(on_disk)
    }

    pub fn location(&self, document: &Document, place: &Place) -> Option<Value> {
        Some(json!({"uri": self.uri(document, place.path())?, "range": convert::range(&place.file, &place.range)}))
    }

    fn set_text(&mut self, uri: &str, text: &str, version: Option<i64>) {
        let known = self.open.get(uri).map(|document| (document.root.clone(), document.file.path.clone()));
        let Some((root, path)) = known.or_else(|| self.locate(uri)) else { return };
        let line_end = LineEnd::of(text);
        let text = normalize_line_ends(text.trim_start_matches('\u{feff}')).into_owned();
        if let Some(workspace) = self.workspaces.get_mut(&root) {
            workspace.set_buffer(&path, Some(&text));
        }
        let file = Rc::new(SourceFile::new(path, text));
        self.open.insert(uri.to_owned(), Document { file, line_end, root, version });
        self.edited.insert(uri.to_owned());
    }

    /// The root and the path of a document. One that is no file is taken to lie in the working folder.
    fn locate(&mut self, uri: &str) -> Option<(PathBuf, String)> {
        let stand_in = || format!("{}.lisp", uri.replace(|c: char| !c.is_alphanumeric(), "_")).into();
        let (project, path) = Project::find(&uri::to_path(uri).unwrap_or_else(stand_in)).ok()?;
        let root = project.root().to_owned();
        self.workspaces.entry(root.clone()).or_insert_with(|| Workspace::new(project));
        Some((root, path))
    }

    fn refresh_names(&mut self, uri: &str) {
        let Some(document) = self.open.get(uri) else { return };
        if let Some(workspace) = self.workspaces.get_mut(&document.root) {
            workspace.refresh_names(Some(&document.file.path));
        }
    }

    fn close(&mut self, uri: &str) {
        let Some(Document { file, root, .. }) = self.open.remove(uri) else { return };
        if self.open.values().all(|other| other.root != root) {
            self.workspaces.remove(&root);
        } else if let Some(workspace) = self.workspaces.get_mut(&root) {
            workspace.set_buffer(&file.path, None);
        }
    }
}
