//! Which class extends which.

use super::{ForeignParent, World};
use crate::engine;
use crate::types::ClassRef;

/// More ancestors than any class has. A longer chain is a circle, which the resolver reports and cuts.
const ANCESTORS: usize = 1_000;

impl World {
    /// The class, its parent, and so on up to `Object`.
    pub fn ancestors(&self, class: &ClassRef) -> impl Iterator<Item = ClassRef> {
        // Unlike `successors`, this looks for a parent only when it is asked for.
        let (mut current, mut count) = (class.clone(), 0);
        std::iter::from_fn(move || {
            if count > 0 {
                current = self.parent(&current)?;
            }
            count += 1;
            (count <= ANCESTORS).then(|| current.clone())
        })
    }

    pub fn parent(&self, class: &ClassRef) -> Option<ClassRef> {
        const DEFAULT: ClassRef = ClassRef::Engine("RefCounted");
        Some(match class {
            ClassRef::Engine(name) => ClassRef::Engine(engine::class(name)?.parent()?.name),
            ClassRef::Runtime(_) => DEFAULT,
            ClassRef::Lisp(_) | ClassRef::Anonymous(..) => {
                self.shape(class).and_then(|s| s.parent.clone()).unwrap_or(DEFAULT)
            }
            ClassRef::Foreign(class) => match self.foreign_parent(class) {
                ForeignParent::Class(parent) => parent,
                ForeignParent::Module(path) => {
                    self.file_at(&path).and_then(|file| self[file].main_class).map_or(DEFAULT, ClassRef::Lisp)
                }
            },
        })
    }

    /// The nearest ancestor that is the engine's.
    pub fn native_base(&self, class: &ClassRef) -> Option<&'static engine::Class> {
        self.ancestors(class).find_map(|ancestor| match ancestor {
            ClassRef::Engine(name) => engine::class(name),
            _ => None,
        })
    }

    pub fn is_subclass(&self, class: &ClassRef, of: &ClassRef) -> bool {
        self.ancestors(class).any(|ancestor| same_class(&ancestor, of))
    }

    /// Whether the class or an ancestor has a parent whose members we cannot see: another extension's, or one with an
    /// error.
    pub fn has_unknown_ancestor(&self, class: &ClassRef) -> bool {
        self.ancestors(class).any(|ancestor| match &ancestor {
            ClassRef::Foreign(class) => class.path.is_none(),
            _ => self.shape(&ancestor).is_some_and(|shape| shape.parent.is_none()),
        })
    }
}

/// A script is one class, whether it was reached by its path or by its name.
fn same_class(a: &ClassRef, b: &ClassRef) -> bool {
    match (a, b) {
        (ClassRef::Foreign(a), ClassRef::Foreign(b)) if a.path.is_some() => a.path == b.path && a.inner == b.inner,
        _ => a == b,
    }
}
