//! A `serde_json::Value` as a document, with nothing parsed. The nodes are made as the compact text
//! that they point into is laid out.

use std::fmt::Write;

use serde_json::Value as Serde;

use super::builder::Tree;
use super::cursor::Padded;
use super::json_writer::{is_plain, push_escaped};
use super::{Document, MAX_DEPTH, MAX_SIZE, Node, Span, SyntaxError, Tag, key, spare};
use crate::stack::deep;

/// The integers that a node holds itself.
const SMALL: std::ops::RangeInclusive<i64> = -99_999_999..=99_999_999;
/// The stack is looked at once in this many levels.
const LEVELS_UNCHECKED: usize = 16;

impl TryFrom<&Serde> for Document {
    type Error = SyntaxError;

    /// Fails only when the value is past [`MAX_DEPTH`] or [`MAX_SIZE`].
    #[inline]
    fn try_from(value: &Serde) -> Result<Self, SyntaxError> {
        let tree = Tree {
            nodes: spare::nodes(32),
            ..Tree::default()
        };
        let mut document = Document::new(spare::text(512), None, tree);
        let mut converter = Converter {
            text: &mut document.json,
            tree: &mut document.tree,
            too_deep: None,
        };
        let root = converter.value(value, 0);
        if let Some(span) = converter.too_deep {
            return Err(SyntaxError::too_deep(&document.json, span));
        }
        if document.json.len() > MAX_SIZE {
            return Err(SyntaxError::too_large());
        }
        document.tree.nodes.push(root);
        Padded::new(&mut document.json);
        Ok(document)
    }
}

struct Converter<'d> {
    text: &'d mut String,
    tree: &'d mut Tree,
    too_deep: Option<Span>,
}

impl Converter<'_> {
    #[inline(always)]
    fn value(&mut self, value: &Serde, depth: usize) -> Node {
        match value {
            Serde::String(text) => self.string(text, 0),
            Serde::Null => self.literal(Tag::Null, "null"),
            Serde::Bool(true) => self.literal(Tag::True, "true"),
            Serde::Bool(false) => self.literal(Tag::False, "false"),
            Serde::Number(number) => self.number(number),
            _ if depth % LEVELS_UNCHECKED == LEVELS_UNCHECKED - 1 || depth == MAX_DEPTH => {
                self.deep_container(value, depth)
            }
            _ => self.container(value, depth),
        }
    }

    #[cold]
    fn deep_container(&mut self, value: &Serde, depth: usize) -> Node {
        if depth < MAX_DEPTH {
            return deep(|| self.container(value, depth));
        }
        let end = self.text.len();
        self.too_deep.get_or_insert(Span::new(end, end));
        Node::NULL
    }

    /// The number of children is known, so their places are set aside before they are made.
    #[inline(never)]
    fn container(&mut self, value: &Serde, depth: usize) -> Node {
        let (start, first) = (self.text.len(), self.tree.nodes.len());
        let (tag, count, closing) = match value {
            Serde::Array(items) => {
                self.tree.nodes.resize(first + items.len(), Node::NULL);
                for (index, item) in items.iter().enumerate() {
                    self.text.push(if index == 0 { '[' } else { ',' });
                    self.tree.nodes[first + index] = self.value(item, depth + 1);
                }
                (Tag::Array, items.len(), ']')
            }
            Serde::Object(members) => {
                let end = first + members.len() * 2;
                self.tree.nodes.resize(end, Node::NULL);
                for (index, (name, value)) in members.iter().enumerate() {
                    let place = first + index * 2;
                    self.text.push(if index == 0 { '{' } else { ',' });
                    self.tree.nodes[place] = self.string(name, key::hash_inline(name.as_bytes()));
                    self.text.push(':');
                    self.tree.nodes[place + 1] = self.value(value, depth + 1);
                }
                (Tag::Object, members.len(), '}')
            }
            _ => return Node::NULL,
        };
        if count == 0 {
            self.text.push(if tag == Tag::Array { '[' } else { '{' });
        }
        self.text.push(closing);
        Node::new(tag, count, first as u32, self.span_from(start))
    }

    #[inline(always)]
    fn string(&mut self, text: &str, hash: u32) -> Node {
        if !is_plain(text) {
            return self.unusual_string(text, hash);
        }
        let start = self.text.len();
        self.text.push('"');
        self.text.push_str(text);
        self.text.push('"');
        Node::new(Tag::String, 0, hash, self.span_from(start))
    }

    #[cold]
    fn unusual_string(&mut self, text: &str, hash: u32) -> Node {
        let start = self.text.len();
        self.text.push('"');
        push_escaped(self.text, text);
        self.text.push('"');
        if self.text.len() - start == text.len() + 2 {
            return Node::new(Tag::String, 0, hash, self.span_from(start));
        }
        self.tree.decoded.make_room(text.len());
        let entry = self.tree.decoded.add(text);
        Node::new(Tag::DecodedString, entry, hash, self.span_from(start))
    }

    #[inline(always)]
    fn literal(&mut self, tag: Tag, spelling: &str) -> Node {
        let start = self.text.len();
        self.text.push_str(spelling);
        Node::new(tag, 0, 0, self.span_from(start))
    }

    #[inline(never)]
    fn number(&mut self, number: &serde_json::Number) -> Node {
        let start = self.text.len();
        match number.as_i64() {
            Some(integer) if SMALL.contains(&integer) => {
                self.text.push_str(itoa::Buffer::new().format(integer));
                Node::new(Tag::SmallInteger, 0, integer as u32, self.span_from(start))
            }
            _ => {
                _ = write!(self.text, "{number}");
                Node::new(Tag::Number, 0, 0, self.span_from(start))
            }
        }
    }

    #[inline(always)]
    fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.text.len())
    }
}
