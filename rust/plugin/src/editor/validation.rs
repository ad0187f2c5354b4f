//! Errors, warnings and the list of functions.

use godot::prelude::*;

pub fn check(path: &str, text: &str) -> VarDictionary {
    vdict! { "valid" => super::source_file::decode_error(path, text).is_none() }
}
pub fn list_functions(_path: &str, _text: &str) -> VarDictionary {
    vdict! { "valid" => true }
}
