//! Compiling a project's sources, and knowing which of them a change concerns.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use ahash::{AHashMap, RandomState};
use gdlisp_compiler::source::{is_lisp_path, script_path};
use gdlisp_compiler::{Options, Output, ProjectName, Script, Session, Sources};
use parking_lot::Mutex;

use crate::{Problem, Project, catch_panic, script_file};

/// Compiles the files of one project, in one session. A panic in the compiler comes back as a [`Problem`].
pub struct Builder {
    sources: Rc<Watched>,
    options: Options,
    session: Session,
    /// The project's revision when the session began.
    revision: u64,
    /// For each source that was compiled and has not been invalidated since, the other files that it needs.
    dependencies: BTreeMap<String, Vec<String>>,
    has_expanded_classes: bool,
}

/// A file compiled in memory.
#[derive(Debug, Clone, Default)]
pub struct Compiled {
    /// `None` after an error, and from [`Builder::check`].
    pub script: Option<Script>,
    /// Its own, and the errors of the modules that it needs, which are repeated for each file that needs them.
    pub problems: Vec<Problem>,
    pub dependencies: Vec<String>,
    pub global_class: Option<String>,
}

/// A file compiled to disk.
#[derive(Debug, Clone)]
pub struct Built {
    pub source: String,
    pub outcome: Outcome,
    pub problems: Vec<Problem>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Written,
    Unchanged,
    /// From [`Builder::verify`] only: a build would write the script.
    Stale,
    /// The script on disk, if there is one, is the last good one.
    Failed,
}

impl Builder {
    /// A builder that compiles as the importer does.
    pub fn new(project: Project) -> Builder {
        let options = project.options();
        Builder::with_options(project, options)
    }

    pub fn with_options(project: Project, options: Options) -> Builder {
        let revision = project.revision();
        let sources = Rc::new(Watched { project, seen: Mutex::default(), missed_a_name: Mutex::default() });
        let session = Session::new(sources.clone(), options.clone());
        Builder { sources, options, session, revision, dependencies: BTreeMap::new(), has_expanded_classes: false }
    }

    pub fn project(&self) -> &Project {
        &self.sources.project
    }

    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    /// Errors and warnings only.
    pub fn check(&mut self, path: &str) -> Compiled {
        self.run(path, Session::check)
    }

    /// Writes nothing.
    pub fn compile(&mut self, path: &str) -> Compiled {
        self.run(path, Session::compile)
    }

    /// Writes `x.gd` beside `x.lisp`, unless it is up to date, is not ours, or the source has an error.
    pub fn build(&mut self, path: &str) -> Built {
        self.store(path, false)
    }

    /// Tells what [`Builder::build`] would do.
    pub fn verify(&mut self, path: &str) -> Built {
        self.store(path, true)
    }

    /// Builds what is new or out of date in the whole project: everything at first, and afterwards the files that
    /// have changed and those that depend on them. It looks at the disk itself, so it needs no list of changes.
    pub fn update(&mut self) -> Vec<Built> {
        self.refresh();
        let sources = self.project().lisp_files("res://");
        let mut built = BTreeMap::<&String, Built>::new();
        for _ in 0..MAX_ROUNDS {
            for path in &sources {
                if !self.dependencies.contains_key(path) {
                    let mut result = self.build(path);
                    if let Some(earlier) = built.remove(path).filter(|earlier| earlier.outcome == Outcome::Written) {
                        result = if result.outcome == Outcome::Unchanged { earlier } else { result };
                    }
                    built.insert(path, result);
                }
            }
        }
        built.into_values().collect()
    }

    /// Forgets whatever has changed on disk since it was read: sources, scripts, settings and the project's names.
    pub fn refresh(&mut self) {
        let changed = self.sources.changed();
        self.has_expanded_classes &= changed.is_empty();
        self.project().refresh();
        self.follow_revision();
        for path in changed {
            self.invalidate(&path);
        }
    }

    /// Makes the next [`Builder::update`] build a file, and every file that depends on it.
    pub fn invalidate(&mut self, path: &str) {
        self.dependencies.retain(|source, needs| source != path && !needs.iter().any(|need| need == path));
        if catch_panic(path, || self.session.invalidate(path)).is_err() {
            self.restart();
        }
    }

    /// Tells whether the session was stale.
    fn follow_revision(&mut self) -> bool {
        let revision = self.project().revision();
        let is_stale = std::mem::replace(&mut self.revision, revision) != revision;
        if is_stale {
            self.options.class_prefix = self.project().settings().class_prefix;
            self.restart();
        }
        is_stale
    }

    fn restart(&mut self) {
        self.dependencies.clear();
        self.new_session();
    }

    fn new_session(&mut self) {
        self.session = Session::new(self.sources.clone(), self.options.clone());
    }

    fn store(&mut self, path: &str, is_dry: bool) -> Built {
        let Compiled { script, mut problems, .. } = self.compile(path);
        let store = |script: Script| script_file::store(self.project(), path, &script.text, is_dry, &mut problems);
        let outcome = script.map_or(Outcome::Failed, store);
        // From now on, a script that is edited, deleted or taken out of the way counts as a change.
        let script = script_path(path);
        self.sources.watch(&script);
        self.dependencies.entry(path.to_owned()).or_default().push(script);
        Built { source: path.to_owned(), outcome, problems }
    }

    fn run(&mut self, path: &str, pass: fn(&mut Session, &str) -> Output) -> Compiled {
        let mut compiled = self.run_once(path, pass);
        let may_lack_a_class = compiled.problems.iter().any(Problem::is_error) && *self.sources.missed_a_name.lock();
        if may_lack_a_class && !self.has_expanded_classes {
            self.expand_classes();
        }
        if self.follow_revision() {
            compiled = self.run_once(path, pass);
        }
        self.dependencies.insert(path.to_owned(), compiled.dependencies.clone());
        compiled
    }

    fn run_once(&mut self, path: &str, pass: fn(&mut Session, &str) -> Output) -> Compiled {
        let session = &mut self.session;
        let result = catch_panic(path, || {
            let Output { script, diagnostics, dependencies, global_class } = pass(session, path);
            let problems = diagnostics.into_iter().map(|found| Problem::from_diagnostic(session, path, found));
            Compiled { script, problems: problems.collect(), dependencies, global_class }
        });
        let compiled = result.unwrap_or_else(|problem| {
            self.new_session();
            let dependencies = self.sources.seen.lock().keys().cloned().collect();
            Compiled { problems: vec![problem], dependencies, ..Compiled::default() }
        });
        // A broken file keeps its class, so that one error does not spread to all that name it.
        let is_settled = compiled.global_class.is_some() || compiled.problems.iter().all(|found| !found.is_error());
        if is_settled {
            self.project().set_expanded_class(path, compiled.global_class.as_deref());
        }
        compiled
    }

    /// Finds the global classes that macros make, which no scan of the text can see, by checking every source.
    fn expand_classes(&mut self) {
        self.has_expanded_classes = true;
        let project = self.project().clone();
        let sources: Vec<String> = project.searched_files().into_iter().filter(|path| is_lisp_path(path)).collect();
        let may_make_one = |path: &String| project.read(path).is_ok_and(|bytes| crate::names::has_global_macro(&bytes));
        if !sources.iter().any(may_make_one) {
            return;
        }
        let mut revision = self.revision;
        // One such class may extend another.
        for _ in 0..sources.len() {
            for path in &sources {
                self.run_once(path, Session::check);
            }
            if project.revision() == revision {
                break;
            }
            revision = project.revision();
            self.new_session();
        }
    }
}

/// A macro may turn out to define or drop a global class, which concerns the files that were built before it.
const MAX_ROUNDS: usize = 3;

/// The project, with a record of what the compiler was told about each file.
struct Watched {
    project: Project,
    seen: Mutex<AHashMap<String, Seen>>,
    missed_a_name: Mutex<bool>,
}

#[derive(PartialEq)]
enum Seen {
    Exists(bool),
    /// A hash of the bytes. Times of change are too coarse: two saves may fall within one tick.
    Content(Option<u64>),
}

impl Seen {
    fn content(bytes: &Result<Vec<u8>, String>) -> Seen {
        Seen::Content(bytes.as_ref().ok().map(|bytes| RandomState::with_seeds(1, 2, 3, 4).hash_one(bytes)))
    }
}

impl Watched {
    fn watch(&self, path: &str) {
        self.seen.lock().insert(path.to_owned(), Seen::content(&self.project.read(path)));
    }

    /// The files that are no longer as they were seen. Each is reported once.
    fn changed(&self) -> BTreeSet<String> {
        let now = |path: &str, seen: &Seen| match seen {
            Seen::Exists(_) => Seen::Exists(self.project.exists(path)),
            Seen::Content(_) => Seen::content(&self.project.read(path)),
        };
        self.seen.lock().extract_if(|path, seen| now(path, seen) != *seen).map(|(path, _)| path).collect()
    }
}

impl Sources for Watched {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        let bytes = self.project.read(path);
        let mut seen = self.seen.lock();
        // The oldest sighting counts: something that was compiled may rest on it.
        if matches!(seen.get(path), None | Some(Seen::Exists(true))) {
            seen.insert(path.to_owned(), Seen::content(&bytes));
        }
        bytes
    }

    fn exists(&self, path: &str) -> bool {
        let exists = self.project.exists(path);
        self.seen.lock().entry(path.to_owned()).or_insert(Seen::Exists(exists));
        exists
    }

    fn project_name(&self, name: &str) -> Option<ProjectName> {
        let meaning = self.project.project_name(name);
        *self.missed_a_name.lock() |= meaning.is_none();
        meaning
    }

    fn project_names(&self) -> Vec<String> {
        self.project.project_names()
    }
}
