//! Small buffers that a thread keeps from one document for the next. For a line of JSON Lines,
//! allocating them costs a tenth as much as parsing it.

use std::cell::Cell;

use super::Node;
use super::builder::{DecodedText, Tree};

/// A larger buffer is freed, which also bounds what a long-lived document can hold to no purpose.
const MAX_BYTES: usize = 8 << 10;
const MAX_NODES: usize = MAX_BYTES / size_of::<Node>();

/// Only a document that is dropped leaves its text and its nodes.
struct Spare {
    text: Cell<String>,
    nodes: Cell<Vec<Node>>,
    pending: Cell<Vec<Node>>,
    decoded: Cell<DecodedText>,
}

thread_local! {
    static SPARE: Spare =
        const { Spare { text: Cell::new(String::new()), nodes: Cell::new(Vec::new()),
            pending: Cell::new(Vec::new()), decoded: Cell::new(DecodedText::EMPTY) } };
}

/// An empty string with at least this capacity.
#[inline(always)]
pub(super) fn text(capacity: usize) -> String {
    let mut text = SPARE
        .try_with(|spare| spare.text.take())
        .unwrap_or_default();
    text.clear();
    if text.capacity() >= capacity {
        text
    } else {
        String::with_capacity(capacity)
    }
}

/// An empty list with at least this capacity.
#[inline(always)]
pub(super) fn nodes(capacity: usize) -> Vec<Node> {
    let mut nodes = SPARE
        .try_with(|spare| spare.nodes.take())
        .unwrap_or_default();
    nodes.clear();
    if nodes.capacity() >= capacity {
        nodes
    } else {
        Vec::with_capacity(capacity)
    }
}

#[inline(always)]
pub(super) fn pending() -> Vec<Node> {
    SPARE
        .try_with(|spare| spare.pending.take())
        .unwrap_or_default()
}

/// It still holds its last document's entries.
pub(super) fn decoded() -> DecodedText {
    SPARE
        .try_with(|spare| spare.decoded.take())
        .unwrap_or_default()
}

#[inline(always)]
pub(super) fn keep_document(text: &mut String, tree: &mut Tree) {
    if text.capacity() <= MAX_BYTES && tree.nodes.capacity() <= MAX_NODES {
        let _ = SPARE.try_with(|spare| {
            *text = spare.text.replace(std::mem::take(text));
            tree.nodes = spare.nodes.replace(std::mem::take(&mut tree.nodes));
            if (1..=MAX_BYTES).contains(&tree.decoded.text.capacity()) {
                spare.decoded.set(std::mem::take(&mut tree.decoded));
            }
        });
    }
}

#[inline(always)]
pub(super) fn keep_pending(pending: Vec<Node>) {
    if pending.capacity() <= MAX_NODES {
        let _ = SPARE.try_with(|spare| spare.pending.set(pending));
    }
}
