//! What a definition holds, noted as it is resolved. It saves later passes a walk, each of which would have to fetch
//! the whole tree from memory again.

use smol_str::SmolStr;

use super::nesting::deepest_blocks;
use super::{Definition, ExprKind};

#[derive(Default)]
pub(crate) struct Contents {
    /// Whether it awaits or yields anywhere, in a nested function too.
    pub waits: bool,
    pub has_anonymous_class: bool,
    /// Its GDScript is sure to nest no deeper.
    pub block_depth: usize,
    /// The members that it reads or calls whose names start with `_`, as those of the engine's callbacks do.
    pub private_members: Vec<SmolStr>,
}

impl Contents {
    pub fn of(definition: &Definition) -> Contents {
        let mut contents = Contents { block_depth: deepest_blocks(definition), ..Contents::default() };
        definition.walk(|expr| match &expr.kind {
            ExprKind::Await(_) | ExprKind::AwaitSignal(..) | ExprKind::Yield(_) => contents.waits = true,
            ExprKind::New(..) => contents.has_anonymous_class = true,
            ExprKind::Method(_, name, _) | ExprKind::Field(_, name) if name.starts_with('_') => {
                contents.private_members.push(name.clone());
            }
            _ => {}
        });
        contents
    }
}
