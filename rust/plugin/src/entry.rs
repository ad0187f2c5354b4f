//! Where Godot enters the library.

#![allow(unsafe_code, reason = "gdext asks for an unsafe impl at the entry point, and drops attributes on it")]

use gdlisp_project::CLASS_PREFIX_SETTING;
use godot::classes::ProjectSettings;
use godot::init::InitStage;
use godot::prelude::*;

use crate::{editor, repl};

struct Extension;

#[gdextension]
unsafe impl ExtensionLibrary for Extension {
    fn on_stage_init(stage: InitStage) {
        if stage == InitStage::Scene {
            gdlisp_runtime::register(&class_prefix());
        }
        editor::on_stage_init(stage);
        repl::on_stage_init(stage);
    }

    fn on_stage_deinit(stage: InitStage) {
        repl::on_stage_deinit(stage);
        editor::on_stage_deinit(stage);
        if stage == InitStage::Scene {
            gdlisp_runtime::unregister();
        }
    }
}

fn class_prefix() -> String {
    let setting = ProjectSettings::singleton().get_setting(CLASS_PREFIX_SETTING);
    setting.try_to::<String>().unwrap_or_default()
}
