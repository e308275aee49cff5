//! TOML in the editor.

use std::ops::Range;

use schemascope_engine::document::{Strictness, Syntax};

use super::{Carried, Definition, Language};
use crate::text::caret::{MARKER, Marked, closers, swapped};

pub(super) const DEFINITION: Definition = Definition {
    language: Language::Toml,
    syntax: Some(Syntax::Toml),
    grammar: include_str!("../../../assets/syntaxes/toml.sublime-syntax"),
    comment: "#",
    completes_after_separator: true,
    has_blocks: false,
    carried_over,
    mark_caret,
};

fn is_bare(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || character == '-'
}

/// The text before may itself start inside a string, so an opener is told by what precedes it.
fn carried_over(before: &str, _: &str) -> Option<Carried> {
    let quotes = ["\"\"\"", "'''"].into_iter();
    let (at, quote) = quotes
        .filter_map(|quote| Some((before.rfind(quote)?, quote)))
        .max()?;
    let lead = before[..at].rsplit('\n').next().unwrap_or_default();
    let opens = lead.trim_end().ends_with(['=', '[', ',']) && !lead.contains(quote);
    (opens && !lead.trim_start().starts_with('#')).then_some(Carried::OpenedBy(quote))
}

/// The string or the word at an offset of a line. `None` in a comment.
fn token_in(line: &str, offset: usize) -> Option<Range<usize>> {
    let mut at = 0;
    while let Some(first) = line[at..].chars().next()
        && at <= offset
    {
        let rest = &line[at + first.len_utf8()..];
        let end = match first {
            '#' if at < offset => return None,
            '"' | '\'' => rest
                .find(first)
                .map_or(offset.max(at + 1), |length| at + length + 2),
            _ if is_bare(first) => at + 1 + rest.find(|it| !is_bare(it)).unwrap_or(rest.len()),
            _ => {
                at += first.len_utf8();
                continue;
            }
        };
        if offset <= end {
            return Some(at..end);
        }
        at = end;
    }
    Some(offset..offset)
}

fn mark_caret(text: &str, offset: usize) -> Option<Marked> {
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let line_end = text[offset..]
        .find(['\r', '\n'])
        .map_or(text.len(), |length| offset + length);
    let own = token_in(&text[line_start..line_end], offset - line_start)?;
    let token = line_start + own.start..line_start + own.end;
    // In quotes it is both a key and a value, and only one of these readings parses.
    let marker = format!("\"{MARKER}\"");
    let as_name = format!("{marker} = 0");
    let before = &text[..token.start];
    let line_closers = closers(&text[line_start..token.start]);
    // If something further down is broken too, what comes before the caret still places it.
    let attempts = [
        swapped(text, &token, &marker),
        swapped(text, &token, &as_name),
        swapped(text, &token, &format!("{marker},")),
        format!("{before}{marker}{line_closers}"),
        format!("{before}{as_name}{line_closers}"),
        format!("{before}{marker}{}", closers(before)),
    ];
    let parse = |text: String| Syntax::Toml.parse(text, Strictness::Lenient).ok();
    let document = attempts.into_iter().find_map(parse)?;
    Some(Marked {
        document,
        token,
        is_lone: false,
    })
}
