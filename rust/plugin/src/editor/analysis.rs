//! The one analysis of the project, with its unsaved tabs, that every question goes to.

use std::cell::RefCell;
use std::rc::Rc;

use gdlisp_ide::Ide;
use gdlisp_project::{Overlay, Problem, catch_panic};

use super::tabs;
use crate::workspace;

struct Analysis {
    buffers: Rc<Overlay>,
    ide: Ide,
    revision: u64,
}

thread_local! {
    static ANALYSIS: RefCell<Option<Analysis>> = const { RefCell::new(None) };
}

/// Asks about a file as if `text` were saved in it. `None` outside the project, and after a panic.
pub fn ask<T>(path: &str, text: &str, question: impl FnOnce(&mut Ide) -> Option<T>) -> Option<T> {
    try_ask(path, text, question)?.ok()?
}

/// As [`ask`], with a panic as a problem to show.
pub fn try_ask<T>(path: &str, text: &str, question: impl FnOnce(&mut Ide) -> T) -> Option<Result<T, Problem>> {
    let project = workspace::project().filter(|project| project.disk_path(path).is_some())?;
    // It is taken out for the question, so a panic leaves nothing half-changed behind.
    let kept = ANALYSIS.take().filter(|analysis| analysis.revision == workspace::revision());
    Some(catch_panic(path, || {
        let mut analysis = kept.unwrap_or_else(|| {
            let (revision, options) = (workspace::revision(), project.options());
            let buffers = Rc::new(Overlay::new(project));
            for tab in tabs::all().iter().filter(|tab| tab.is_unsaved()) {
                buffers.set(&tab.path(), &tab.text());
            }
            Analysis { ide: Ide::new(buffers.clone(), options), buffers, revision }
        });
        if analysis.buffers.set(path, text) {
            analysis.ide.invalidate(path);
        }
        let answer = question(&mut analysis.ide);
        ANALYSIS.set(Some(analysis));
        answer
    }))
}

/// Forgets the tabs' texts, and all that was learnt.
pub fn reset() {
    ANALYSIS.take();
}
