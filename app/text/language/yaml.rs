//! YAML in the editor.

use schemascope_engine::Document;
use schemascope_engine::document::{Strictness, Syntax};

use super::{Carried, Definition, Language};
use crate::text::caret::{MARKER, Marked, closers, swapped};

pub(super) const DEFINITION: Definition = Definition {
    language: Language::Yaml,
    syntax: Some(Syntax::Yaml),
    grammar: include_str!("../../../assets/syntaxes/yaml.sublime-syntax"),
    comment: "#",
    completes_after_separator: true,
    has_blocks: true,
    carried_over,
    mark_caret,
};

/// Whether a line that this one is indented under ends in `|` or `>`.
fn carried_over(before: &str, line: &str) -> Option<Carried> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let mut depth = indentation(line);
    for earlier in before.lines().rev() {
        if earlier.trim().is_empty() || indentation(earlier) >= depth {
            continue;
        }
        let header = earlier
            .trim_end()
            .trim_end_matches(['+', '-'])
            .strip_suffix(['|', '>']);
        if header.is_some_and(|rest| rest.is_empty() || rest.ends_with(' ')) {
            return Some(Carried::String);
        }
        depth = indentation(earlier);
    }
    None
}

fn mark_caret(text: &str, offset: usize) -> Option<Marked> {
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[offset..]
        .find(['\r', '\n'])
        .map_or(text.len(), |length| offset + length);
    let (before, after) = (&text[line_start..offset], &text[offset..line_end]);
    if before.trim_start().starts_with('#') || before.contains(" #") {
        return None;
    }
    let is_boundary = |it: char| it.is_whitespace() || "[]{},".contains(it);
    let word = &after[..after.find(is_boundary).unwrap_or(after.len())];
    let token = line_start + before.trim_end_matches(|it| !is_boundary(it)).len()
        ..offset + word.trim_end_matches(':').len();
    let lead = text[line_start..token.start].trim_matches([' ', '-']);
    let is_lone = lead.is_empty() && text[token.end..line_end].trim().is_empty();
    let as_name = format!("{MARKER}: ~");
    let closers = closers(&text[line_start..token.start]);
    let replacement = if is_lone { &as_name } else { MARKER };
    // If something further down is broken too, what comes before the caret still places it.
    let attempts = [
        swapped(text, &token, replacement),
        format!("{}{replacement}{closers}", &text[..token.start]),
        format!("{}{as_name}", &text[..token.start]),
    ];
    let has_marker = |document: &Document| document.root().span().end >= token.start;
    let parse = |text: String| {
        Syntax::Yaml
            .parse_all(text, Strictness::Lenient)
            .into_iter()
            .filter_map(|it| it.document.ok())
            .find(has_marker)
    };
    Some(Marked {
        document: attempts.into_iter().find_map(parse)?,
        token,
        is_lone,
    })
}
