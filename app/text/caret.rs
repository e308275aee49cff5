//! Where in a document's structure the caret is, although the text does not parse.
//!
//! The token at the caret is swapped for a marker, the text is read leniently, and the marker is
//! looked for.

use std::ops::Range;

use schemascope_engine::document::{Strictness, Syntax, ValueId};
use schemascope_engine::{Document, Value};

use super::Language;
use super::repair::{Token, repair, tokens};

const MARKER: &str = "caret-3f9c1e";

/// What is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Name,
    Value,
    /// A lone word on a YAML line can become either. It is read as a name.
    Either,
}

pub(crate) struct Caret {
    /// The text as far as it can be read, with a placeholder at the caret.
    pub(crate) document: Document,
    /// The placeholder, or for a name the value that it has.
    placeholder: ValueId,
    pub(crate) slot: Slot,
    /// The token that a completion replaces, with its quotes.
    pub(crate) token: Range<usize>,
}

impl Caret {
    pub(crate) fn find(text: &str, offset: usize, language: Language) -> Option<Self> {
        let (document, token, is_lone) = match language {
            Language::Json => in_json(text, offset)?,
            Language::Yaml => in_yaml(text, offset)?,
        };
        let mut pending = vec![document.root()];
        let (placeholder, slot) = std::iter::from_fn(|| {
            pending
                .pop()
                .inspect(|value| pending.extend(value.children()))
        })
        .find_map(|value| {
            let as_name = if is_lone && value.len() == 1 {
                Slot::Either
            } else {
                Slot::Name
            };
            let named = value.get(MARKER).map(|value| (value.id(), as_name));
            named.or_else(|| (value.as_str() == Some(MARKER)).then_some((value.id(), Slot::Value)))
        })?;
        Some(Self {
            document,
            placeholder,
            slot,
            token,
        })
    }

    /// The object whose property is being named.
    pub(crate) fn object(&self) -> Option<Value<'_>> {
        if self.slot == Slot::Value {
            return None;
        }
        self.document.value(self.placeholder).parent()
    }

    /// The place of the value that is being written.
    pub(crate) fn value(&self) -> Option<Value<'_>> {
        match self.slot {
            Slot::Name => None,
            Slot::Value => Some(self.document.value(self.placeholder)),
            Slot::Either => self.object(),
        }
    }
}

fn swapped(text: &str, token: &Range<usize>, replacement: &str) -> String {
    [&text[..token.start], replacement, &text[token.end..]].concat()
}

fn in_json(text: &str, offset: usize) -> Option<(Document, Range<usize>, bool)> {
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
    Some((
        repair(&swapped(text, &token, &format!(" \"{MARKER}\" ")))
            .to_document()
            .ok()?,
        token,
        false,
    ))
}

fn in_yaml(text: &str, offset: usize) -> Option<(Document, Range<usize>, bool)> {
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
    let closers: String = text[line_start..token.start]
        .chars()
        .fold(Vec::new(), |mut open, character| {
            match character {
                '[' | '{' => open.push(if character == '[' { ']' } else { '}' }),
                ']' | '}' => {
                    open.pop();
                }
                _ => {}
            }
            open
        })
        .into_iter()
        .rev()
        .collect();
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
    Some((attempts.into_iter().find_map(parse)?, token, is_lone))
}
