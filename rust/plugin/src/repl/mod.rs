//! The REPL panel, and its other end in a running game.

use godot::classes::EditorPlugin;
use godot::init::InitStage;
use godot::prelude::*;

pub fn on_stage_init(_stage: InitStage) {}

pub fn on_stage_deinit(_stage: InitStage) {}

pub fn enter_tree(_plugin: &mut Gd<EditorPlugin>) {}

pub fn exit_tree(_plugin: &mut Gd<EditorPlugin>) {}
