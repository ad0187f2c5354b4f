//! Between the engine's lines and characters, and the compiler's byte offsets.

/// Marks the caret in text that the engine passes, and the current parameter in a hint that it shows.
pub const MARK: char = '\u{ffff}';

/// The offset of a line and a column, both from 0. One that lies beyond an end gives that end.
pub fn offset(text: &str, line: i32, column: i32) -> usize {
    let mut lines = text.split_inclusive('\n');
    let start: usize = lines.by_ref().take(line.max(0) as usize).map(str::len).sum();
    let line = lines.next().unwrap_or_default().trim_end_matches('\n');
    start + line.char_indices().nth(column.max(0) as usize).map_or(line.len(), |(at, _)| at)
}

/// The line and the column of an offset, both from 0.
pub fn position(text: &str, offset: usize) -> (i32, i32) {
    let before = text.get(..offset).unwrap_or(text);
    let line = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() as i32, line.chars().count() as i32)
}

/// The text without its [`MARK`], and where that stood.
pub fn unmark(text: &str) -> Option<(String, usize)> {
    let (before, after) = text.split_once(MARK)?;
    Some((format!("{before}{after}"), before.len()))
}
