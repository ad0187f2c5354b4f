//! Names that the editor knows and the compiler does not: nodes of the edited scene, files and input actions.

use ahash::AHashSet;
use gdlisp_compiler::source::{is_lisp_path, script_path};
use gdlisp_ide::{Completion, Completions, NameKind};
use gdlisp_syntax::atom::string_literal;
use gdlisp_syntax::{Class, highlight};
use godot::classes::EditorInterface;
use godot::prelude::*;

use super::tabs::Tab;
use super::{spelling, wiring};
use crate::workspace;

/// Completes a node path, or a string that names a file or an action. `None` anywhere else.
pub fn completions(tab: &Tab, text: &str, at: usize) -> Option<Completions> {
    let before = text.get(..at)?;
    let line = before.rsplit('\n').next()?;
    if !line.contains(['$', '"']) {
        return None;
    }
    let (token, class) = highlight(before).pop().filter(|(token, _)| token.end == at)?;
    let typed = before.get(token.clone())?;
    if typed.starts_with('$') && class != Class::Comment {
        return Some(Completions { range: token, items: nodes(tab)? });
    }
    let contents = typed.strip_prefix('"').filter(|contents| !contents.contains(['"', '\n']))?;
    let head = line.rsplit('(').next()?.split_whitespace().next()?.replace('_', "-");
    let names = if matches!(head.as_str(), "use" | "load" | "preload") || contents.starts_with("res:") {
        files()
    } else if ["is-action", "get-action", ":get-axis", ":get-vector", ":action-"].iter().any(|part| head.contains(part))
    {
        actions()
    } else {
        return None;
    };
    let item = |name: &String| {
        let literal = string_literal(name);
        completion(literal.get(1..literal.len() - 1).unwrap_or_default().to_owned(), String::new())
    };
    Some(Completions { range: token.start + 1..at, items: names.iter().map(item).collect() })
}

/// The nodes of the edited scene that have this source's script.
pub fn owners(tab: &Tab) -> Vec<Gd<Node>> {
    let script = tab.source.bind().get_compiled_script();
    scene_nodes().into_iter().filter(|node| script.is_some() && node.get_script() == script).collect()
}

/// The node that paths in this source start from.
pub fn home(tab: &Tab) -> Option<Gd<Node>> {
    owners(tab).into_iter().next().or_else(|| EditorInterface::singleton().get_edited_scene_root())
}

/// How code in `home` names `node`.
pub fn reference(home: &Gd<Node>, node: &Gd<Node>) -> String {
    let is_unique =
        node.is_unique_name_in_owner() && [Some(home.clone()), home.get_owner()].contains(&node.get_owner());
    spelling::node_path(&if is_unique { format!("%{}", node.get_name()) } else { home.get_path_to(node).to_string() })
}

fn scene_nodes() -> Vec<Gd<Node>> {
    let Some(root) = EditorInterface::singleton().get_edited_scene_root() else { return Vec::new() };
    let owned = wiring::descendants::<Node>(&root).into_iter().filter(|node| node.get_owner().is_some());
    std::iter::once(root).chain(owned).collect()
}

fn nodes(tab: &Tab) -> Option<Vec<Completion>> {
    let home = home(tab)?;
    let reachable =
        scene_nodes().into_iter().filter(|node| home.is_ancestor_of(node) || node.is_unique_name_in_owner());
    Some(reachable.map(|node| completion(reference(&home, &node), node.get_class().to_string())).collect())
}

fn files() -> Vec<String> {
    let files = workspace::project().map(|project| project.files("res://")).unwrap_or_default();
    let generated: AHashSet<String> =
        files.iter().filter(|path| is_lisp_path(path)).map(|path| script_path(path)).collect();
    let is_offered = |path: &String| !path.ends_with(".import") && !path.ends_with(".uid") && !generated.contains(path);
    files.into_iter().filter(is_offered).collect()
}

/// The project's own come before the engine's `ui_…`.
fn actions() -> Vec<String> {
    let mut actions: Vec<String> = wiring::project_settings_under("input/").into_iter().map(|(name, _)| name).collect();
    actions.retain(|action| !action.contains('.'));
    actions.sort_by_key(|action| action.starts_with("ui_"));
    actions
}

fn completion(label: String, detail: String) -> Completion {
    Completion { label, kind: NameKind::Constant, detail, doc: String::new() }
}
