//! The GDExtension: entry point, importer and editor integration.

#![allow(unsafe_code, reason = "gdext asks for an unsafe impl at the entry point, and drops attributes on it")]

use godot::classes::ProjectSettings;
use godot::init::InitStage;
use godot::prelude::*;

struct Extension;

#[gdextension]
unsafe impl ExtensionLibrary for Extension {
    fn on_stage_init(stage: InitStage) {
        if stage == InitStage::Scene {
            gdlisp_runtime::register(&class_prefix());
        }
    }

    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            gdlisp_runtime::unregister();
        }
    }
}

fn class_prefix() -> String {
    let setting = ProjectSettings::singleton().get_setting("gdlisp/class_prefix");
    setting.try_to::<String>().unwrap_or_default()
}
