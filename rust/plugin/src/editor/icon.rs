//! The icon of a source. It goes straight into the editor's theme, so it needs no import and is there from the start.

use godot::classes::{Control, EditorInterface, Image, ImageTexture, Texture2D};
use godot::prelude::*;

use super::source::SOURCE_CLASS;
use super::wiring;

const ICONS: &str = "EditorIcons";
const ON_DARK: &str = "#c38ef1";
const ON_LIGHT: &str = "#8636c9";

pub fn install(base: &Gd<Control>) {
    add_to_theme();
    // A new theme is made whenever its settings change. The docks hear of it after their ancestor.
    wiring::connect(base, "theme_changed", |_| add_to_theme());
}

pub fn texture() -> Option<Gd<Texture2D>> {
    let theme = EditorInterface::singleton().get_editor_theme()?;
    theme.has_icon(SOURCE_CLASS, ICONS).then(|| theme.get_icon(SOURCE_CLASS, ICONS))?
}

fn add_to_theme() {
    let editor = EditorInterface::singleton();
    let Some(mut theme) = editor.get_editor_theme() else { return };
    let is_light = theme.get_color("base_color", "Editor").luminance() > 0.5;
    let svg = include_str!("icon.svg").replace(ON_DARK, if is_light { ON_LIGHT } else { ON_DARK });
    let mut image = Image::new_gd();
    image.load_svg_from_string_ex(&svg).scale(editor.get_editor_scale()).done();
    if let Some(icon) = ImageTexture::create_from_image(&image) {
        // Announcing the change would restyle every control of the editor.
        theme.set_block_signals(true);
        theme.set_icon(SOURCE_CLASS, ICONS, &icon);
        theme.set_block_signals(false);
    }
}
