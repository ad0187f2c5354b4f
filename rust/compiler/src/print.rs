//! The last pass: from a lowered script to its text and line map.

use gdlisp_gdscript::Origin;

use crate::generated::{self, LineMap, Script};
use crate::limits;
use crate::lower::Lowered;

/// The error is the line of the source at which blocks first nest too deeply for Godot.
pub(crate) fn print(lowered: Lowered, source_path: &str) -> Result<Script, u32> {
    let printed = gdlisp_gdscript::print(lowered.tree);
    if let Some(origin) = printed.depths.get(limits::BLOCK_DEPTH) {
        return Err(if origin.file == 0 { origin.line } else { 1 });
    }
    let origins = std::iter::once(Origin::line(1)).chain(printed.origins).collect();
    let line_map = LineMap { origins, files: lowered.files };
    let text = generated::frame(source_path.rsplit('/').next().unwrap_or_default(), &printed.text, &line_map);
    Ok(Script { text, line_map, variables: lowered.variables })
}
