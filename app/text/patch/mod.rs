//! Changes a text so that it holds another value, and leaves the layout and the comments of all
//! that stays.

mod comments;
mod layout;
mod lists;
mod objects;
mod piece;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::ops::Range;

use schemascope_engine::document::{Span, Strictness};
use schemascope_engine::{Document, Json, Value};

pub(crate) use self::comments::{has_comments, lost_comments, with_comments_above};
use self::layout::Layout;
use self::piece::Piece;

/// A value whose text, with its comments, is to be used at another place.
#[derive(Clone, Copy)]
pub(crate) struct Moved<'a> {
    /// It may be in another document, and need not be quite what is wanted.
    pub(crate) from: Value<'a>,
    /// A value inside the new one. With none it only leaves, and takes its comments along.
    pub(crate) to: Option<&'a Json>,
}

impl Moved<'_> {
    fn leaves(&self, value: Value<'_>) -> bool {
        std::ptr::eq(self.from.document(), value.document()) && self.from.id() == value.id()
    }

    fn arrives_at(&self, value: &Json) -> bool {
        self.to.is_some_and(|to| std::ptr::eq(to, value))
    }
}

/// What is done about YAML aliases. The first that reads back is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aliases {
    Kept,
    /// Unless its anchor is seen to become the same value.
    WrittenOut,
}

const ALIASES: [Aliases; 2] = [Aliases::Kept, Aliases::WrittenOut];

/// `None` if no such change reads back as the new value, as happens around YAML's merge keys.
pub(crate) fn patched(old: &Document, new: &Json) -> Option<String> {
    patched_with_moves(old, new, &[])
}

pub(crate) fn patched_with_moves(
    old: &Document,
    new: &Json,
    moves: &[Moved<'_>],
) -> Option<String> {
    for aliases in ALIASES {
        let mut patch = Patch::of(old, moves, aliases);
        patch.value(old.root(), new);
        let text = with_edits(old.text(), patch.edits);
        if reads_as(old, &text, new) {
            return Some(text);
        }
    }
    None
}

/// A part of a document as a text of its own, changed to hold the new value.
pub(crate) fn cut_out(old: Value<'_>, new: &Json) -> Option<String> {
    let layout = Layout::of(old.document());
    for aliases in ALIASES {
        let piece = Patch::of(old.document(), &[], aliases).text_of(old, new);
        let text = piece.at_margin("", &layout) + layout.line_end;
        if reads_as(old.document(), &text, new) {
            return Some(text);
        }
    }
    None
}

/// Whether `text`, in the syntax of `like`, holds just `value`.
pub(crate) fn reads_as(like: &Document, text: &str, value: &Json) -> bool {
    match (
        like.syntax().parse(text, Strictness::Lenient),
        value.to_document(),
    ) {
        (Ok(read), Ok(wanted)) => read.root() == wanted.root(),
        _ => false,
    }
}

/// An edit that overlaps an earlier one is left out.
pub(crate) fn with_edits(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut result, mut copied) = (String::new(), 0);
    for (range, new) in edits {
        if range.start >= copied {
            result += &text[copied..range.start];
            result += &new;
            copied = range.end;
        }
    }
    result + &text[copied..]
}

struct Patch<'a> {
    layout: Layout<'a>,
    moves: &'a [Moved<'a>],
    edits: Vec<(Range<usize>, String)>,
    /// What has become of each property of YAML, which a merge key may bring in again. `None` if it
    /// is gone.
    outcomes: HashMap<Span, Option<&'a Json>>,
    aliases: Aliases,
    /// What the value with each YAML anchor has become.
    anchors: HashMap<&'a str, &'a Json>,
}

impl<'a> Patch<'a> {
    fn of(document: &'a Document, moves: &'a [Moved<'a>], aliases: Aliases) -> Self {
        Self {
            layout: Layout::of(document),
            moves,
            edits: Vec::new(),
            outcomes: HashMap::new(),
            aliases,
            anchors: HashMap::new(),
        }
    }

    fn insert(&mut self, at: usize, text: String) {
        self.edits.push((at..at, text));
    }

    fn value(&mut self, old: Value<'a>, new: &'a Json) {
        let takes_part =
            |it: &Moved<'_>| it.arrives_at(new) || (it.leaves(old) && Json::from(old) != *new);
        if self.moves.iter().any(takes_part) {
            self.replace(old, new);
        } else {
            self.change(old, new);
        }
    }

    fn change(&mut self, old: Value<'a>, new: &'a Json) {
        if let Some(name) = self.layout.alias(old) {
            if self.aliases == Aliases::WrittenOut && self.anchors.get(name) != Some(&new) {
                self.replace(old, new);
            }
            return;
        }
        if let Some(name) = self.layout.anchor(old) {
            self.anchors.insert(name, new);
        }
        match new {
            Json::Object(members) if old.is_object() && !old.is_empty() && !members.is_empty() => {
                self.object(old, members)
            }
            Json::Array(items) if items.len() == 1 && items[0] == Json::from(old) => self.wrap(old),
            Json::Array(items) if old.is_array() && !old.is_empty() && !items.is_empty() => {
                self.list(old, items, new)
            }
            _ if Json::from(old) == *new => {}
            Json::String(text) if let Some(spelled) = self.layout.in_same_quotes(old, text) => {
                self.edits.push((old.span().range(), spelled));
            }
            _ => self.replace(old, new),
        }
    }

    fn replace(&mut self, old: Value<'a>, new: &'a Json) {
        let range = self.layout.extent(old);
        let piece = self.piece(new, self.layout.style_at(old));
        let margin = self.layout.margin_of(old);
        self.edits
            .push((range, piece.at_margin(&margin, &self.layout)));
    }

    /// The text of a value, changed to hold another.
    fn text_of(mut self, old: Value<'a>, new: &'a Json) -> Piece {
        self.change(old, new);
        let extent = self.layout.extent(old);
        let inside = |(range, text): (Range<usize>, String)| {
            let clamped = |at: usize| at.clamp(extent.start, extent.end) - extent.start;
            (clamped(range.start)..clamped(range.end), text)
        };
        let text = with_edits(
            &self.layout.text[extent.clone()],
            self.edits.into_iter().map(inside).collect(),
        );
        Piece::written(
            &text,
            &self.layout.margin_of(old),
            self.layout.is_block(old),
        )
    }
}
