//! The classes of other GDExtensions, which the compiler's tables of the engine cannot know.

use gdlisp_project::ExtensionClass;
use godot::classes::ClassDb;
use godot::classes::class_db::ApiType;
use godot::prelude::*;

use crate::class_prefix;

/// Sorted by name.
pub fn classes() -> Vec<ExtensionClass> {
    let db = ClassDb::singleton();
    let is_extension =
        |name: &StringName| [ApiType::EXTENSION, ApiType::EDITOR_EXTENSION].contains(&db.class_get_api_type(name));
    let is_ours = |name: &str| name.starts_with("GDLisp") || class_prefix::native_classes().any(|ours| ours == name);
    let describe = |class: StringName| {
        let mut ancestors = std::iter::successors(Some(class.clone()), |name| Some(db.get_parent_class(name)));
        let base = ancestors.find(|name| name.is_empty() || !is_extension(name)).filter(|name| !name.is_empty());
        ExtensionClass { name: class.to_string(), base: base.map(|name| name.to_string()) }
    };
    let names = db.get_class_list();
    let extensions = names.as_slice().iter().map(StringName::from).filter(is_extension);
    let mut classes: Vec<ExtensionClass> = extensions.map(describe).filter(|class| !is_ours(&class.name)).collect();
    classes.sort_by(|a, b| a.name.cmp(&b.name));
    classes
}
