//! The order of a module's variables. GDScript gives them their values from the top down, and a module's declarations
//! may stand in any order.

use ahash::AHashSet;

use crate::hir::{Callee, DefinitionKind, Expr, ExprKind, ItemId};
use crate::module::ItemKind;
use crate::source::FileId;
use crate::world::World;

/// The module's items as they are written, but each variable before the first whose initial value needs it.
pub(super) fn declaration_order(world: &World, file: FileId) -> Vec<ItemId> {
    let is_variable = |item: ItemId| matches!(world[item].kind, ItemKind::Variable(_));
    let (mut order, mut seen) = (Vec::new(), AHashSet::new());
    for item in world.items(file) {
        if !is_variable(item) {
            order.push(item);
            continue;
        }
        // An item comes up a second time, as done, when all that it needs has its place.
        let mut waiting = vec![(item, false)];
        while let Some((item, is_done)) = waiting.pop() {
            if is_done {
                order.extend(is_variable(item).then_some(item));
            } else if item.file == file && seen.insert(item) {
                waiting.push((item, true));
                waiting.extend(needs(world, item).into_iter().rev().map(|needed| (needed, false)));
            }
        }
    }
    order
}

/// The items that computing a variable, or calling a function, may use.
fn needs(world: &World, item: ItemId) -> Vec<ItemId> {
    fn gather(expr: &Expr, needed: &mut Vec<ItemId>) {
        if let ExprKind::Item(item) | ExprKind::Call(Callee::Item(item), _) = expr.kind {
            needed.push(item);
        }
        expr.each_operand(|operand| gather(operand, needed));
        if matches!(expr.kind, ExprKind::LetFunctions(_)) {
            expr.each_body(|body| gather(body, needed));
        }
    }
    let mut needed = Vec::new();
    // As it was written, so that the order does not depend on what is inlined.
    match world[item].definition().map(|definition| &definition.kind) {
        Some(DefinitionKind::Variable(value)) => gather(value, &mut needed),
        Some(DefinitionKind::Function(function)) => gather(&function.body, &mut needed),
        _ => {}
    }
    needed
}
