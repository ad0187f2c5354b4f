//! Comments. They are taken in the order of the text, by whichever form is written next, so none can be lost.

use gdlisp_gdscript::{Comment, Expr, ExprKind, StringKind};

use super::Writer;
use crate::node::Node;

impl Writer<'_> {
    pub(super) fn comments_before(&mut self, offset: u32, out: &mut Vec<Node>) {
        while let Some(comment) = self.take_comment(|_, comment| comment.span.start < offset) {
            out.push(self.comment(comment));
        }
    }

    /// Those up to the end of the line that has this byte.
    pub(super) fn comments_through(&mut self, offset: u32, out: &mut Vec<Node>) {
        self.comments_before(offset, out);
        let is_on_line = |this: &Self, comment: &Comment| {
            this.between(offset, comment.span.start).bytes().all(|byte| b" \t;".contains(&byte))
        };
        out.extend(self.take_comment(is_on_line).map(|comment| self.comment(comment)));
    }

    /// The comments on the lines after a declaration that are indented under it.
    pub(super) fn comments_under(&mut self, start: u32, mut end: u32, out: &mut Vec<Node>) {
        self.comments_through(end, out);
        let column = self.column(start);
        while let Some(comment) = self.take_comment(|this, comment| {
            let is_code = |line: &str| !line.trim_start().is_empty() && !line.trim_start().starts_with('#');
            this.column(comment.span.start) > column && !this.between(end, comment.span.start).lines().any(is_code)
        }) {
            end = comment.span.end;
            out.push(self.comment(comment));
        }
    }

    /// The text of the `##` comment that ends the line of this byte, and else the documentation `above` it. Godot shows
    /// only the first of the two, so the other becomes a comment.
    pub(super) fn documentation(&mut self, offset: u32, above: Option<String>, out: &mut Vec<Node>) -> Option<String> {
        let trailing = self.take_comment(|this, comment| {
            this.source(comment).starts_with("##") && !this.between(offset, comment.span.start).contains('\n')
        });
        let Some(trailing) = trailing else { return above };
        out.extend(above.as_deref().map(as_comment).unwrap_or_default());
        Some(doc_line(self.source(&trailing)).to_owned())
    }

    /// Takes the comments before `offset`, and gives the text of the `##` lines that end right above it.
    pub(super) fn doc_before(&mut self, offset: u32, out: &mut Vec<Node>) -> Option<String> {
        let count = self.comments.iter().take_while(|comment| comment.span.start < offset).count();
        let mut start = offset;
        let is_doc = |comment: &&Comment| {
            let is_next = self.between(comment.span.end, start).matches('\n').count() == 1;
            let is_doc = is_next && comment.is_alone && self.source(comment).starts_with("##");
            start = if is_doc { comment.span.start } else { start };
            is_doc
        };
        let docs: Vec<_> = self.comments.iter().take(count).rev().take_while(is_doc).collect();
        let lines: Vec<&str> = docs.iter().rev().map(|comment| doc_line(self.source(comment))).collect();
        let doc = (!lines.is_empty()).then(|| lines.join("\n"));
        self.comments_before(start, out);
        self.comments_before(offset, &mut Vec::new());
        doc
    }

    pub(super) fn between(&self, start: u32, end: u32) -> &str {
        self.text.get(start as usize..end as usize).unwrap_or_default()
    }

    fn take_comment(&mut self, is_wanted: impl FnOnce(&Self, &Comment) -> bool) -> Option<Comment> {
        self.comments.first().filter(|comment| is_wanted(self, comment))?;
        self.comments.split_off_first().copied()
    }

    fn comment(&self, comment: Comment) -> Node {
        let text = self.source(&comment).trim_start_matches('#');
        // A line of hashes is a rule.
        let text =
            if text.is_empty() { ";".repeat(self.source(&comment).len().saturating_sub(2)) } else { spaced(text) };
        Node::Comment {
            text: format!("{}{text}", if comment.is_alone { ";;" } else { ";" }),
            is_trailing: !comment.is_alone,
        }
    }

    fn source(&self, comment: &Comment) -> &str {
        self.between(comment.span.start, comment.span.end)
    }

    fn column(&self, offset: u32) -> usize {
        self.between(0, offset).bytes().rev().take_while(|&byte| byte != b'\n').count()
    }
}

/// A string that stands as a statement is GDScript's block comment.
pub(super) fn string_as_comment(expr: &Expr) -> Option<Vec<Node>> {
    let ExprKind::String(StringKind::String, text) = expr.kind() else { return None };
    Some(as_comment(text))
}

fn as_comment(text: &str) -> Vec<Node> {
    let line = |line: &str| Node::Comment { text: format!(";;{}", spaced(line.trim())), is_trailing: false };
    text.trim().lines().map(line).collect()
}

pub(super) fn doc_line(comment: &str) -> &str {
    let text = comment.trim_start_matches('#');
    text.strip_prefix(' ').unwrap_or(text).trim_end()
}

fn spaced(text: &str) -> String {
    let text =
        text.trim_end().replace(|c: char| c != '\t' && (c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')), " ");
    if text.is_empty() || text.starts_with([' ', '\t']) { text } else { format!(" {text}") }
}
