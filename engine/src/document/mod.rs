//! JSON, YAML and TOML text as a flat, immutable tree with byte spans and exact numbers.
//!
//! Schemas and instances share this one representation.
//!
//! ```
//! use schemascope_engine::document::Document;
//!
//! let document = Document::parse_json(r#"{"price": 19.990}"#)?;
//! let price = document.root().get("price").unwrap();
//! assert_eq!(price.to_string(), "19.990");
//! assert_eq!(document.position(price.span().start).column, 11);
//! # Ok::<(), schemascope_engine::document::SyntaxError>(())
//! ```

mod builder;
mod cursor;
mod diagnose;
mod encoding;
mod equality;
mod escapes;
mod fault;
mod file;
mod from_serde;
mod json;
mod json_parser;
mod json_writer;
mod key;
mod node;
mod number;
mod pending;
pub(crate) mod pointer;
mod position;
mod serialize;
mod shared_text;
mod spare;
mod syntaxes;
mod value;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use self::builder::Tree;
use self::shared_text::{DroppedTags, SharedText};
#[cfg(feature = "http")]
pub(crate) use encoding::GZIP_SIGNATURE;
pub use encoding::{DecodeError, Encoding};
pub(crate) use equality::{first_duplicate, structural_hash};
pub use fault::{Notice, NoticeKind, SyntaxError};
pub use file::read_file;
pub use json::Json;
pub(crate) use json_writer::{escaped, push_quoted, quoted, shortened, string_literal};
pub(crate) use key::{Key, KeyTable};
pub use node::ValueId;
pub(crate) use node::{Node, Tag};
pub use number::Number;
pub(crate) use number::OwnedNumber;
pub(crate) use position::LineIndex;
pub use position::{Position, Span};
pub use syntaxes::{Parsed, Strictness, Syntax};
pub(crate) use value::SharedValue;
pub use value::{Kind, Member, Value};

/// The deepest nesting of arrays and objects that a document may have.
pub const MAX_DEPTH: usize = 1024;

/// The size in bytes of the largest document.
pub const MAX_SIZE: usize = 512 << 20;

/// One parsed value, with the text it came from.
#[derive(Clone, Debug)]
pub struct Document {
    /// JSON source, which unescaped strings and numbers borrow from, and then padding. Empty for
    /// other syntaxes.
    json: String,
    /// The source in any other syntax.
    shared: Option<Arc<SharedText>>,
    tree: Tree,
    indexes: OnceLock<Box<Indexes>>,
}

/// Look-up tables that a verdict never needs, each built on first use.
#[derive(Clone, Debug, Default)]
struct Indexes {
    lines: OnceLock<LineIndex>,
    parents: OnceLock<Vec<u32>>,
    /// For each large object, by its first child, its member numbers sorted by key hash.
    sorted_members: OnceLock<HashMap<u32, Vec<u32>>>,
}

impl Document {
    /// An owned JSON text with this much capacity to spare is parsed where it lies.
    pub(crate) const SPARE_ROOM: usize = cursor::PADDING.len();

    /// Parses JSON. Comments, trailing commas and duplicate keys are read, and listed in
    /// [`Self::notices`].
    pub fn parse_json<'t>(text: impl Into<Cow<'t, str>>) -> Result<Self, SyntaxError> {
        json_parser::parse(text.into())
    }

    /// Parses YAML 1.2 text that holds exactly one document.
    pub fn parse_yaml<'t>(text: impl Into<Cow<'t, str>>) -> Result<Self, SyntaxError> {
        Syntax::Yaml.parse(text, Strictness::Lenient)
    }

    #[inline(always)]
    fn new(json: String, shared: Option<Arc<SharedText>>, tree: Tree) -> Self {
        Self {
            json,
            shared,
            tree,
            indexes: OnceLock::new(),
        }
    }

    /// The top-level value.
    #[inline]
    pub fn root(&self) -> Value<'_> {
        Value::new(self, &self.tree.nodes[self.tree.nodes.len() - 1])
    }

    /// The value with this identity.
    ///
    /// # Panics
    /// May panic if `id` came from another document.
    #[inline]
    pub fn value(&self, id: ValueId) -> Value<'_> {
        Value::new(self, &self.tree.nodes[id.index()])
    }

    /// The text that spans refer to.
    pub fn text(&self) -> &str {
        self.shared.as_ref().map_or_else(
            || &self.json[..self.json.len() - cursor::PADDING.len()],
            |source| &source.text,
        )
    }

    /// The syntax of the text. One line of JSON Lines is JSON, as is JSON with comments.
    pub fn syntax(&self) -> Syntax {
        self.shared
            .as_ref()
            .map_or(Syntax::Json, |source| source.syntax)
    }

    /// Whether the text is YAML.
    pub fn is_yaml(&self) -> bool {
        self.syntax() == Syntax::Yaml
    }

    fn dropped_tags(&self) -> Option<&DroppedTags> {
        self.shared.as_ref()?.dropped_tags.get()
    }

    pub(crate) fn has_dropped_tags(&self) -> bool {
        self.dropped_tags().is_some_and(|tags| !tags.is_empty())
    }

    /// What was read although strict JSON does not allow it.
    pub fn notices(&self) -> &[Notice] {
        &self.tree.notices
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        self.lines().position(self.text(), offset)
    }

    /// Where the lines of [`Self::text`] start.
    pub(crate) fn lines(&self) -> &LineIndex {
        let cell = self
            .shared
            .as_ref()
            .map_or_else(|| &self.indexes().lines, |source| &source.lines);
        cell.get_or_init(|| LineIndex::new(self.text()))
    }

    /// The innermost value whose text holds the offset. A property's name counts as part of its
    /// value.
    pub fn value_at(&self, offset: usize) -> Value<'_> {
        (self.syntax().definition().value_at)(self, offset)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.tree.nodes.len()
    }

    /// A copy in which the given objects are empty, and every other value keeps its identity.
    pub(crate) fn with_emptied(&self, objects: &[ValueId]) -> Self {
        let mut copy = self.clone();
        for id in objects {
            let node = &mut copy.tree.nodes[id.index()];
            *node = Node::new(Tag::Object, 0, 0, node.span());
        }
        copy
    }

    fn indexes(&self) -> &Indexes {
        self.indexes.get_or_init(Box::default)
    }

    fn parent_of(&self, id: ValueId) -> Option<ValueId> {
        let parents = self.indexes().parents.get_or_init(|| {
            let mut parents = vec![u32::MAX; self.tree.nodes.len()];
            for (index, node) in self.tree.nodes.iter().enumerate() {
                parents[node.child_range()].fill(index as u32);
            }
            parents
        });
        Some(parents[id.index()])
            .filter(|&parent| parent != u32::MAX)
            .map(ValueId)
    }

    fn sorted_members(&self, object: &Node) -> &[u32] {
        let tables = self.indexes().sorted_members.get_or_init(|| {
            let large = self
                .tree
                .nodes
                .iter()
                .filter(|node| node.tag() == Tag::Object && node.count() > value::SCAN_LIMIT);
            large
                .map(|node| {
                    let children = &self.tree.nodes[node.child_range()];
                    let mut members: Vec<u32> = (0..node.count() as u32).collect();
                    members.sort_unstable_by_key(|&member| children[member as usize * 2].data);
                    (node.data, members)
                })
                .collect()
        });
        tables.get(&object.data).map_or(&[], Vec::as_slice)
    }
}

impl Drop for Document {
    #[inline]
    fn drop(&mut self) {
        spare::keep_document(&mut self.json, &mut self.tree);
    }
}

impl std::str::FromStr for Document {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Self::parse_json(text)
    }
}
