//! JSON in the editor.

use schemascope_engine::document::Syntax;

use super::{Carried, Definition, Language};
use crate::text::caret::{MARKER, Marked, swapped};
use crate::text::repair::{Token, repair, tokens};

pub(super) const DEFINITION: Definition = Definition {
    language: Language::Json,
    syntax: Some(Syntax::Json),
    grammar: include_str!("../../../assets/syntaxes/json.sublime-syntax"),
    comment: "//",
    completes_after_separator: false,
    has_blocks: false,
    carried_over,
    mark_caret,
};

pub(super) fn carried_over(before: &str, _: &str) -> Option<Carried> {
    let opener = memchr::memmem::rfind(before.as_bytes(), b"/*")?;
    let lines = &before[before[..opener].rfind('\n').map_or(0, |end| end + 1)..];
    let (token, range) = tokens(lines).find(|(_, range)| range.end == lines.len())?;
    let is_open = token == Token::Comment && lines[range].starts_with("/*");
    is_open.then_some(Carried::OpenedBy("/* "))
}

fn mark_caret(text: &str, offset: usize) -> Option<Marked> {
    let touching = tokens(text)
        .take_while(|(_, range)| range.start <= offset)
        .filter(|(_, range)| range.end >= offset);
    let token = match touching
        .filter(|(token, _)| !matches!(token, Token::Punctuation(_)))
        .last()
    {
        Some((Token::Comment, _)) => return None,
        // A string with no closing quote has swallowed the rest of its line.
        Some((Token::String, range)) if range.len() < 2 || !text[range.clone()].ends_with('"') => {
            range.start..offset.max(range.start + 1)
        }
        Some((_, range)) => range,
        None => offset..offset,
    };
    let repaired = repair(&swapped(text, &token, &format!(" \"{MARKER}\" ")));
    Some(Marked {
        document: repaired.to_document().ok()?,
        token,
        is_lone: false,
    })
}
