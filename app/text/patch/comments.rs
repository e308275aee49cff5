//! Finds the comments that an edit has lost, and puts them back.

use std::collections::HashMap;

use schemascope_engine::document::{Span, Strictness, Syntax};
use schemascope_engine::{Document, Value};

use super::layout::Layout;
use super::{reads_as, with_edits};

/// The strings and names, in which nothing starts a comment.
fn strings(document: &Document) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut pending = vec![document.root()];
    while let Some(value) = pending.pop() {
        if value.as_str().is_some() {
            let mut span = value.span();
            // The first line of a block scalar is its heading.
            let written = &document.text()[span.range()];
            if written.starts_with(['|', '>']) {
                span.start += written.find('\n').unwrap_or(written.len());
            }
            spans.push(span);
        }
        spans.extend(value.members().map(|member| member.key().span()));
        pending.extend(value.children());
    }
    spans.sort_by_key(|span| span.start);
    spans
}

pub(crate) struct Comment<'d> {
    pub(crate) text: &'d str,
    pub(crate) offset: usize,
}

fn comments(document: &Document) -> Vec<Comment<'_>> {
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
            (Syntax::Json, [b'/', b'/', ..]) | (Syntax::Yaml | Syntax::Toml, [b'#', ..]) => line,
            _ => continue,
        };
        next = offset + comment.len();
        comments.push(Comment {
            text: comment.trim_end(),
            offset,
        });
    }
    comments
}

pub(crate) fn has_comments(document: &Document) -> bool {
    !comments(document).is_empty()
}

/// Those that the new texts do not have, or not as often.
pub(crate) fn lost_comments<'d>(old: &'d Document, new: &[&str]) -> Vec<Comment<'d>> {
    let mut lost = comments(old);
    if lost.is_empty() {
        return lost;
    }
    let parse = |text: &&str| old.syntax().parse(*text, Strictness::Lenient).ok();
    let documents: Vec<Document> = new.iter().filter_map(parse).collect();
    let mut kept = HashMap::<&str, usize>::new();
    for comment in documents.iter().flat_map(comments) {
        *kept.entry(comment.text).or_default() += 1;
    }
    lost.retain(|comment| match kept.get_mut(comment.text) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    });
    lost
}

/// The document's text, with each comment on a line of its own above its value. `None` if that
/// would change what it holds.
pub(crate) fn with_comments_above(
    document: &Document,
    comments: &[(Value<'_>, &str)],
) -> Option<String> {
    let layout = Layout::of(document);
    let mut edits = Vec::new();
    for (value, comment) in comments {
        let start = value.span_with_name().start;
        let (at, margin) = (layout.line_start(start), layout.indentation_at(start));
        edits.push((at..at, format!("{margin}{comment}{}", layout.line_end)));
    }
    let text = with_edits(layout.text, edits);
    reads_as(document, &text, &document.root().into()).then_some(text)
}
