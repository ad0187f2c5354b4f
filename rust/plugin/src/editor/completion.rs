//! Completion, and the hint with a call's signature.

use godot::classes::CodeEdit;
use godot::prelude::*;

use super::tabs::Tab;

pub fn install(_tab: &Tab) {}
pub fn would_insert(_code: &Gd<CodeEdit>) -> bool {
    false
}
