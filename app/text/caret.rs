//! Where in a document's structure the caret is, although the text does not parse.
//!
//! The token at the caret is swapped for a marker, the text is read leniently, and the marker is
//! looked for.

use std::ops::Range;

use schemascope_engine::document::ValueId;
use schemascope_engine::{Document, Value};

use super::Language;

pub(super) const MARKER: &str = "caret-3f9c1e";

/// What is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Name,
    Value,
    /// A lone word on a YAML line can become either. It is read as a name.
    Either,
}

/// A text as far as it can be read, with the marker in place of a token.
pub(super) struct Marked {
    pub(super) document: Document,
    pub(super) token: Range<usize>,
    /// Whether the token could become a name or a value.
    pub(super) is_lone: bool,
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
        let Marked {
            document,
            token,
            is_lone,
        } = (language.definition().mark_caret)(text, offset)?;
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

pub(super) fn swapped(text: &str, token: &Range<usize>, replacement: &str) -> String {
    [&text[..token.start], replacement, &text[token.end..]].concat()
}

/// The brackets that close those which a text leaves open.
pub(super) fn closers(text: &str) -> String {
    let mut open = Vec::new();
    for character in text.chars() {
        match character {
            '[' => open.push(']'),
            '{' => open.push('}'),
            ']' | '}' => {
                open.pop();
            }
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}
