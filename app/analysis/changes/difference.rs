//! Two texts compared line by line.

use std::ops::Range;

use similar::{ChangeTag, DiffTag, TextDiff};

const CONTEXT_LINES: usize = 2;
const CONTEXT_BYTES: usize = 24;
/// Past this the difference is still right, but may be longer than it need be.
const PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);

pub(crate) enum DiffLine {
    Same(String),
    Removed(String),
    Added(String),
    Gap,
    /// The lines that follow are in this file.
    File(String),
}

pub(crate) struct Difference {
    pub(crate) lines: Vec<DiffLine>,
    /// What turns the old text into the new, in order.
    pub(crate) replacements: Vec<(Range<usize>, String)>,
}

pub(crate) fn between(old: &str, new: &str) -> Difference {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(CONTEXT_LINES) {
        if !lines.is_empty() {
            lines.push(DiffLine::Gap);
        }
        for operation in &group {
            let changes: Vec<_> = diff.iter_changes(operation).collect();
            let first = |tag| {
                changes
                    .iter()
                    .find(|it| it.tag() == tag)
                    .map(|it| it.value())
            };
            let hidden = match (first(ChangeTag::Delete), first(ChangeTag::Insert)) {
                (Some(old), Some(new)) if changes.len() == 2 => start_of_interest(old, new),
                _ => 0,
            };
            for change in &changes {
                let mut text = change.value()[hidden..].trim_end().to_owned();
                if hidden > 0 {
                    text.insert(0, '…');
                }
                lines.push(match change.tag() {
                    ChangeTag::Equal => DiffLine::Same(text),
                    ChangeTag::Delete => DiffLine::Removed(text),
                    ChangeTag::Insert => DiffLine::Added(text),
                });
            }
        }
    }

    let mut replacements = Vec::new();
    let mut offset = 0;
    for operation in diff.ops() {
        let (mut removed, mut added) = (String::new(), String::new());
        for change in diff.iter_changes(operation) {
            let side = if change.tag() == ChangeTag::Insert {
                &mut added
            } else {
                &mut removed
            };
            side.push_str(change.value());
        }
        if operation.tag() != DiffTag::Equal {
            replacements.push(narrowed(offset, &removed, &added));
        }
        offset += removed.len();
    }
    Difference {
        lines,
        replacements,
    }
}

/// Where to start showing a changed line, so that the change is in view even in a minified file.
fn start_of_interest(old: &str, new: &str) -> usize {
    let first_change = narrowed(0, old, new).0.start;
    if first_change <= CONTEXT_BYTES * 3 {
        return 0;
    }
    old.floor_char_boundary(first_change - CONTEXT_BYTES)
}

/// Leaves out what both start and end with, so that a caret there keeps its place.
fn narrowed(offset: usize, old: &str, new: &str) -> (Range<usize>, String) {
    let same = |pair: &(char, char)| pair.0 == pair.1;
    let start: usize = old
        .chars()
        .zip(new.chars())
        .take_while(same)
        .map(|it| it.0.len_utf8())
        .sum();
    let (old, new) = (&old[start..], &new[start..]);
    let end: usize = old
        .chars()
        .rev()
        .zip(new.chars().rev())
        .take_while(same)
        .map(|it| it.0.len_utf8())
        .sum();
    (
        offset + start..offset + start + old.len() - end,
        new[..new.len() - end].to_owned(),
    )
}
