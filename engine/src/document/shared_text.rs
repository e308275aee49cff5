//! The source of the documents that keep none of their content in it, as JSON's do.

use std::sync::OnceLock;

use foldhash::HashMap;

use super::{LineIndex, Node, Syntax};

/// One text, shared by every document in it.
#[derive(Debug)]
pub(super) struct SharedText {
    pub(super) syntax: Syntax,
    pub(super) text: String,
    pub(super) lines: OnceLock<LineIndex>,
    pub(super) dropped_tags: OnceLock<DroppedTags>,
}

impl SharedText {
    pub(super) fn new(syntax: Syntax, mut text: String) -> Self {
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        Self {
            syntax,
            text,
            lines: OnceLock::new(),
            dropped_tags: OnceLock::new(),
        }
    }
}

/// The tags that JSON has no type for, such as `!Ref`. They are kept by where their values are
/// written, which the copies that an alias makes have in common.
#[derive(Debug, Default)]
pub(super) struct DroppedTags(HashMap<(u16, u32, u32), String>);

impl DroppedTags {
    fn key(node: &Node) -> (u16, u32, u32) {
        (node.tag().bit(), node.start, node.end)
    }

    pub(super) fn insert(&mut self, node: &Node, tag: String) {
        self.0.insert(Self::key(node), tag);
    }

    pub(super) fn append(&mut self, other: &mut Self) {
        self.0.extend(other.0.drain());
    }

    pub(super) fn of(&self, node: &Node) -> Option<&str> {
        self.0.get(&Self::key(node)).map(String::as_str)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
