//! After discovering an extension, Godot reloads its help on a thread, and crashes if that thread's last message comes
//! after the editor is gone (godotengine/godot#111048). Waiting for the thread prevents that.

use godot::classes::{EditorInterface, GDScript};
use godot::prelude::*;

pub fn on_start() {
    if !outlasts_the_scan() {
        wait_for_help();
    }
}

pub fn after_scan() {
    if outlasts_the_scan() {
        wait_for_help();
    }
}

/// Then the wait can be put off, and the thread, which takes about 0.8 s, runs beside the import.
fn outlasts_the_scan() -> bool {
    std::env::args_os().any(|argument| argument == "--import")
}

/// Asking for any class's help waits for the thread.
fn wait_for_help() {
    let mut script = GDScript::new_gd();
    script.set_source_code("extends RefCounted\n");
    script.reload();
    if let Some(mut script_editor) = EditorInterface::singleton().get_script_editor() {
        script_editor.clear_docs_from_script(&script);
    }
}
