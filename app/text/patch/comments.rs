//! Finds the comments that an edit has lost, and puts them back.

use schemascope_engine::Document;
use schemascope_engine::document::{Span, Syntax};

use super::layout::Layout;

/// The strings and names, in which nothing starts a comment.
fn strings(document: &Document) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut pending = vec![document.root()];
    while let Some(value) = pending.pop() {
        if value.as_str().is_some() {
            spans.push(value.span());
        }
        spans.extend(value.members().map(|member| member.key().span()));
        pending.extend(value.children());
    }
    spans.sort_by_key(|span| span.start);
    spans
}

fn comments(document: &Document) -> Vec<&str> {
    let text = document.text();
    let mut strings = strings(document).into_iter().peekable();
    let mut comments = Vec::new();
    let mut next = 0;
    for (offset, _) in text.match_indices(['#', '/']) {
        while strings.next_if(|span| span.end <= offset).is_some() {}
        if offset < next || strings.peek().is_some_and(|span| span.start <= offset) {
            continue;
        }
        let rest = &text[offset..];
        let line = rest.lines().next().unwrap_or(rest);
        let comment = match (document.syntax(), rest.as_bytes()) {
            (Syntax::Json, [b'/', b'*', ..]) => rest.split_inclusive("*/").next().unwrap_or(rest),
            (Syntax::Json, [b'/', b'/', ..]) | (Syntax::Yaml, [b'#', ..]) => line,
            _ => continue,
        };
        next = offset + comment.len();
        comments.push(comment.trim_end());
    }
    comments
}

/// Those that none of the new texts has.
pub(crate) fn lost_comments<'d>(old: &'d Document, new: &[&str]) -> Vec<&'d str> {
    let mut lost = comments(old);
    lost.retain(|comment| !new.iter().any(|text| text.contains(comment)));
    lost
}

/// The document's text, with the comments on lines of their own above a value.
pub(crate) fn with_comments_above(document: &Document, pointer: &str, comments: &[&str]) -> String {
    let layout = Layout::of(document);
    let value = document.root().at(pointer).unwrap_or(document.root());
    let start = value.span_with_name().start;
    let margin = layout.indentation_at(start);
    let (before, after) = layout.text.split_at(layout.line_start(start));
    let mut text = before.to_owned();
    for comment in comments {
        text += &format!("{margin}{comment}{}", layout.line_end);
    }
    text + after
}
