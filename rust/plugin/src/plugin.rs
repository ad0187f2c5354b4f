//! The editor plugin, which Godot adds by itself when it loads the library.

use godot::classes::{EditorPlugin, IEditorPlugin};
use godot::prelude::*;

use crate::{editor, repl};

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
struct GDLispPlugin {
    base: Base<EditorPlugin>,
}

#[godot_api]
impl IEditorPlugin for GDLispPlugin {
    fn enter_tree(&mut self) {
        let mut plugin = self.to_gd().upcast();
        // The engine may call back into the plugin.
        let _reentrant = self.base_mut();
        editor::enter_tree(&mut plugin);
        repl::enter_tree(&mut plugin);
    }

    fn exit_tree(&mut self) {
        let mut plugin = self.to_gd().upcast();
        let _reentrant = self.base_mut();
        repl::exit_tree(&mut plugin);
        editor::exit_tree(&mut plugin);
    }
}
