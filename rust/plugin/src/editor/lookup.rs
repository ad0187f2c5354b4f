//! Ctrl+click, and tooltips.

use godot::prelude::*;

use super::tabs::Tab;

pub fn install(_tab: &Tab) {}
pub fn definition(_path: &str, text: &str) -> VarDictionary {
    let _ = super::text::unmark(text).map(|(text, at)| super::text::position(&text, at));
    vdict! { "result" => 2, "type" => 0 }
}
