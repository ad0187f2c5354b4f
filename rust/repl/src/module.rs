//! The module that holds the definitions: a row of top-level forms, each starting a line.

use std::ops::Range;
use std::rc::Rc;

use gdlisp_compiler::source::SourceFile;

use crate::input::Excerpt;

#[derive(Clone)]
pub(crate) struct Entry {
    pub excerpt: Excerpt,
    /// Whether it is part of the input in hand.
    pub is_fresh: bool,
}

/// Entries, and the text that they make.
pub(crate) struct Module {
    pub entries: Vec<Entry>,
    pub file: SourceFile,
    ranges: Vec<Range<usize>>,
}

/// A line that a person wrote.
#[derive(Clone)]
pub(crate) struct Origin {
    pub source: Rc<SourceFile>,
    pub line: u32,
}

impl Module {
    pub fn new(path: &str, head: &str, entries: Vec<Entry>) -> Module {
        let mut text = head.to_owned();
        let mut ranges = Vec::with_capacity(entries.len());
        for entry in &entries {
            let start = text.len();
            text.push_str(entry.excerpt.text());
            ranges.push(start..text.len());
            text.push('\n');
        }
        Module { entries, file: SourceFile::new(path.to_owned(), text), ranges }
    }

    /// The index of the entry around an offset of the text.
    pub fn index_at(&self, offset: u32) -> Option<usize> {
        self.ranges.partition_point(|range| range.start <= offset as usize).checked_sub(1)
    }

    pub fn is_fresh_at(&self, offset: u32) -> bool {
        self.index_at(offset).and_then(|index| self.entries.get(index)).is_some_and(|entry| entry.is_fresh)
    }

    pub fn is_fresh_line(&self, line: u32) -> bool {
        line > 0 && self.is_fresh_at(self.file.line_start(line))
    }

    /// Where the text at an offset was written.
    pub fn written_at(&self, offset: u32) -> Option<(&Rc<SourceFile>, u32)> {
        let index = self.index_at(offset)?;
        let (Entry { excerpt, .. }, range) = (self.entries.get(index)?, self.ranges.get(index)?);
        Some((&excerpt.source, (excerpt.range.start + offset as usize - range.start) as u32))
    }

    pub fn origin(&self, line: u32) -> Option<Origin> {
        let (source, offset) = self.written_at(self.file.line_start(line)).filter(|_| line > 0)?;
        Some(Origin { source: source.clone(), line: source.line(offset) })
    }
}
