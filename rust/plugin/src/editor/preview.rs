//! "Show Generated GDScript" and "Expand Macro at Cursor".

use godot::classes::EditorPlugin;
use godot::prelude::*;

use super::tabs::Tab;

pub fn register(_plugin: &mut Gd<EditorPlugin>) {}
pub fn unregister(_plugin: &mut Gd<EditorPlugin>) {}
pub fn install(_tab: &Tab) {}
