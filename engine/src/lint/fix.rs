//! Changes to a text, and how several are applied together.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::document::Value;

/// Edits that mend one [`Lint`](super::Lint), or one fault of an instance. They are applied all
/// together or not at all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, such as `Rename to "minimum"`.
    pub label: String,
    /// The edits in the order of the text. They do not overlap.
    pub edits: Vec<Edit>,
    pub(crate) new_name: Option<NewName>,
}

/// A name that a fix gives an object, which no other fix may give it too.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NewName {
    object_start: usize,
    name: String,
}

impl NewName {
    pub(crate) fn in_object(object: Option<Value<'_>>, name: &str) -> Option<Self> {
        Some(Self {
            object_start: object?.span().start,
            name: name.to_owned(),
        })
    }
}

impl Fix {
    /// Whether the two touch the same text, or give an object the same name.
    pub fn clashes_with(&self, other: &Self) -> bool {
        let touch = |left: &Edit, right: &Edit| {
            left.range.start <= right.range.end && right.range.start <= left.range.end
        };
        self.new_name.is_some() && self.new_name == other.new_name
            || self
                .edits
                .iter()
                .any(|own| other.edits.iter().any(|it| touch(own, it)))
    }

    /// The same fix for a text in which its own starts at this offset, as a line of JSON Lines
    /// does.
    #[must_use]
    pub fn shifted(mut self, offset: usize) -> Self {
        for edit in &mut self.edits {
            edit.range = edit.range.start + offset..edit.range.end + offset;
        }
        if let Some(new_name) = &mut self.new_name {
            new_name.object_start += offset;
        }
        self
    }
}

/// One replacement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The bytes to replace, in the [`text`](crate::Document::text) of the document that the lint's
    /// place names.
    pub range: Range<usize>,
    /// What to put there.
    pub text: String,
}

/// The text with the fixes applied. One that clashes with an earlier one, or does not fit the text,
/// is skipped.
pub fn apply_fixes<'a>(text: &str, fixes: impl IntoIterator<Item = &'a Fix>) -> String {
    let mut accepted = BTreeMap::<usize, &Edit>::new();
    let mut new_names = BTreeSet::new();
    for fix in fixes {
        let is_free = |Edit { range, .. }: &Edit| {
            let before = accepted.range(..range.end.max(range.start + 1)).next_back();
            text.get(range.clone()).is_some()
                && before.is_none_or(|(&start, other)| {
                    start < range.start && other.range.end <= range.start
                })
        };
        if fix.edits.iter().all(is_free) && fix.new_name.iter().all(|name| new_names.insert(name)) {
            accepted.extend(fix.edits.iter().map(|edit| (edit.range.start, edit)));
        }
    }
    let (mut fixed, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in accepted.values() {
        fixed.push_str(text.get(copied..edit.range.start).unwrap_or_default());
        fixed.push_str(&edit.text);
        copied = edit.range.end;
    }
    fixed + &text[copied..]
}
