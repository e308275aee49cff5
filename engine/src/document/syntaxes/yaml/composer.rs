//! YAML events to nodes, with aliases expanded and merge keys applied.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use granit_parser::{Event, ScalarKind};

use super::scalar::{self, Scalar};
use crate::document::builder::{Builder, Tree};
use crate::document::pending::Pending;
use crate::document::{
    Document, DroppedTags, MAX_DEPTH, Node, NoticeKind, SharedText, Span, SyntaxError, Tag, key,
};
use crate::stack::deep;

/// Aliases and merge keys may add this many values to a stream, plus one for each byte of its text.
pub(super) const ALIAS_ALLOWANCE: usize = 1_000_000;

/// What stands before a list or a mapping.
#[derive(Default)]
struct Properties {
    /// The parser gives 0 for none.
    anchor: usize,
    dropped_tag: Option<String>,
}

impl Properties {
    fn new(anchor: usize, tag: Option<&granit_parser::Tag>) -> Self {
        Self {
            anchor,
            dropped_tag: dropped(tag),
        }
    }
}

pub(super) struct Composer<'t> {
    text: &'t str,
    tree: Tree,
    pending: Pending<Vec<Node>>,
    anchors: HashMap<usize, Node>,
    /// Those of each open container.
    open_properties: Vec<Properties>,
    /// Where each merge key starts.
    merge_keys: HashSet<u32>,
    has_tagged_scalar: bool,
    pub(super) dropped_tags: DroppedTags,
    last_end: usize,
}

impl<'t> Composer<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            tree: Tree::default(),
            pending: Pending::new(Vec::new()),
            anchors: HashMap::default(),
            open_properties: Vec::new(),
            merge_keys: HashSet::default(),
            has_tagged_scalar: false,
            dropped_tags: DroppedTags::default(),
            last_end: 0,
        }
    }

    pub(super) fn finish(mut self, source: &Arc<SharedText>) -> Document {
        Builder {
            source: "",
            tree: &mut self.tree,
        }
        .finish(self.pending.finish());
        Document::new(String::new(), Some(source.clone()), self.tree)
    }

    pub(super) fn is_blank(&self) -> bool {
        let is_omitted = |root: &Node| root.tag() == Tag::Null && root.start == root.end;
        !self.has_tagged_scalar && self.pending.children().last().is_none_or(is_omitted)
    }

    fn error<T>(&self, span: Span, message: impl Into<String>) -> Result<T, SyntaxError> {
        Err(SyntaxError::new(self.text, span, message))
    }

    fn wants_key(&self) -> bool {
        self.pending.container().tag() == Tag::Object
            && self.pending.children().len().is_multiple_of(2)
    }

    pub(super) fn accept(
        &mut self,
        event: Event<'_>,
        span: Span,
        allowance: &mut usize,
    ) -> Result<(), SyntaxError> {
        match event {
            Event::DocumentStart {
                version: Some(version),
                ..
            } if version.minor < 2 => {
                self.note_version(format!("{}.{}", version.major, version.minor), span);
                Ok(())
            }
            Event::Scalar {
                value,
                style,
                anchor_id,
                tag,
                ..
            } => {
                let mut span = self.scalar_span(&value, style.kind(), span);
                if anchor_id != 0 || tag.is_some() {
                    span = self.with_properties(span);
                }
                let meaning = match tag.as_deref().map(granit_parser::Tag::core_suffix) {
                    Some(Some(core)) => match scalar::resolve_as(core, &value) {
                        Some(meaning) => meaning,
                        None => {
                            return self.error(
                                span,
                                format!("this value is not what its tag !!{core} says"),
                            );
                        }
                    },
                    None if style.kind() == ScalarKind::Plain => scalar::resolve(&value),
                    _ => Scalar::String,
                };
                self.has_tagged_scalar |= tag.is_some();
                if self.wants_key() {
                    let is_merge = match &tag {
                        Some(tag) => tag.original() == "!!merge",
                        None => style.kind() == ScalarKind::Plain && &*value == "<<",
                    };
                    if is_merge {
                        self.merge_keys.insert(span.start as u32);
                    }
                    return self.key(&value, meaning, span, anchor_id);
                }
                let node = self.scalar(&value, meaning, span)?;
                if let Some(tag) = dropped(tag.as_deref()) {
                    self.dropped_tags.insert(&node, tag);
                }
                self.add(node, anchor_id)
            }
            Event::Alias { anchor_id, .. } => self.alias(anchor_id, span, allowance),
            Event::SequenceStart { anchor_id, tag, .. } => {
                self.open(Tag::Array, Properties::new(anchor_id, tag.as_deref()), span)
            }
            Event::MappingStart { anchor_id, tag, .. } => self.open(
                Tag::Object,
                Properties::new(anchor_id, tag.as_deref()),
                span,
            ),
            Event::SequenceEnd { .. } => {
                self.close(Tag::Array, span);
                Ok(())
            }
            Event::MappingEnd { .. } => {
                self.merge(allowance)?;
                self.close(Tag::Object, span);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// `marker` is the `---` after the directive.
    fn note_version(&mut self, version: String, marker: Span) {
        let span = match self.text[..marker.start].rfind("%YAML") {
            Some(start) => Span::new(start, start + "%YAML".len()),
            None => marker,
        };
        let mut builder = Builder {
            source: "",
            tree: &mut self.tree,
        };
        builder.notice(NoticeKind::EarlierYaml(version), span);
    }

    fn alias(
        &mut self,
        anchor: usize,
        span: Span,
        allowance: &mut usize,
    ) -> Result<(), SyntaxError> {
        let Some(&anchored) = self.anchors.get(&anchor) else {
            return self.error(
                span,
                "this alias is inside the value it names, which JSON cannot hold",
            );
        };
        let copy = self.copy(anchored, self.pending.depth(), span, allowance)?;
        let node = Node::new(copy.tag(), copy.count(), copy.data, span);
        if let Some(tag) = self.dropped_tags.of(&anchored) {
            self.dropped_tags.insert(&node, tag.to_owned());
        }
        self.add(node, 0)
    }

    fn close(&mut self, tag: Tag, span: Span) {
        if span.start < span.end && self.text[span.start..].starts_with([']', '}']) {
            self.last_end = span.start + 1;
        }
        let mut builder = Builder {
            source: "",
            tree: &mut self.tree,
        };
        self.pending.close(tag, self.last_end, &mut builder);
        let Properties {
            anchor,
            dropped_tag,
        } = self.open_properties.pop().unwrap_or_default();
        let Some(&node) = self.pending.children().last() else {
            return;
        };
        if anchor != 0 {
            self.anchors.insert(anchor, node);
        }
        if let Some(tag) = dropped_tag {
            self.dropped_tags.insert(&node, tag);
        }
    }

    /// The parser lets a span run on over white space and comments, and puts an omitted value at
    /// the next token.
    fn scalar_span(&self, content: &str, style: ScalarKind, span: Span) -> Span {
        let written = &self.text[span.start..span.end.max(span.start)];
        if style == ScalarKind::Plain && (content.is_empty() || content == "~" && written != "~") {
            return Span::new(self.last_end, self.last_end);
        }
        let is_quoted = matches!(style, ScalarKind::SingleQuoted | ScalarKind::DoubleQuoted);
        let length = is_quoted
            .then(|| quoted_length(written.as_bytes()))
            .flatten();
        Span::new(
            span.start,
            span.start + length.unwrap_or(written.trim_end().len()),
        )
    }

    /// A span from the anchor and the tag that stand before it.
    fn with_properties(&self, mut span: Span) -> Span {
        for _ in ["anchor", "tag"] {
            let before = self
                .text
                .get(self.last_end..span.start)
                .unwrap_or_default()
                .trim_end();
            let word = before
                .rsplit([' ', '\t', '\n', '\r', '[', '{', ','])
                .next()
                .unwrap_or_default();
            if word.starts_with(['&', '!']) {
                span.start = self.last_end + before.len() - word.len();
            }
        }
        span
    }

    /// A name is the text as written, so that `200` and `1.10` name what they seem to. Its anchor
    /// stands for the value that the text would be.
    fn key(
        &mut self,
        text: &str,
        meaning: Scalar,
        span: Span,
        anchor: usize,
    ) -> Result<(), SyntaxError> {
        if anchor != 0 {
            let value = self.scalar(text, meaning, span)?;
            self.anchors.insert(anchor, value);
        }
        let written = if span.start == span.end { "" } else { text };
        let name = self.scalar(written, Scalar::String, span)?;
        self.add(name, 0)
    }

    fn scalar(&mut self, text: &str, meaning: Scalar, span: Span) -> Result<Node, SyntaxError> {
        let decoded = &mut self.tree.decoded;
        let (tag, entry) = match meaning {
            Scalar::String => (Tag::DecodedString, decoded.add(text)),
            Scalar::Null => (Tag::Null, 0),
            Scalar::Boolean(false) => (Tag::False, 0),
            Scalar::Boolean(true) => (Tag::True, 0),
            Scalar::Number(spelling) => (Tag::DecodedNumber, self.tree.decoded.add(&spelling)),
            Scalar::NotFinite => {
                return self.error(
                    span,
                    format!("{text} is not a number that JSON can hold; quote it to make a string"),
                );
            }
        };
        Ok(Node::new(tag, entry, 0, span))
    }

    fn add(&mut self, mut node: Node, anchor: usize) -> Result<(), SyntaxError> {
        if anchor != 0 {
            self.anchors.insert(anchor, node);
        }
        if self.wants_key() {
            if !matches!(node.tag(), Tag::DecodedString | Tag::DecodedNumber) {
                return self.error(
                    node.span(),
                    "a key must be a string or a number for JSON to hold it",
                );
            }
            let hash = key::hash(self.tree.decoded.get(node.count()).as_bytes());
            node = Node::new(Tag::DecodedString, node.count(), hash, node.span());
        }
        self.last_end = self.last_end.max(node.end as usize);
        self.pending.push(node);
        Ok(())
    }

    fn open(&mut self, tag: Tag, properties: Properties, span: Span) -> Result<(), SyntaxError> {
        if self.wants_key() {
            return self.error(
                span,
                "this key is a list or a mapping, which JSON cannot hold; quote any {{ template }}",
            );
        }
        let has_properties = properties.anchor != 0 || properties.dropped_tag.is_some();
        let span = if has_properties {
            self.with_properties(span)
        } else {
            span
        };
        if !self.pending.open(tag, span.start) {
            return Err(SyntaxError::too_deep(self.text, span));
        }
        self.last_end = self.last_end.max(span.start);
        self.open_properties.push(properties);
        Ok(())
    }

    fn spend(
        &self,
        allowance: &mut usize,
        values: usize,
        at: Span,
        by: &str,
    ) -> Result<(), SyntaxError> {
        let Some(left) = allowance.checked_sub(values) else {
            return self.error(
                at,
                format!("{by} expand past the limit of {ALIAS_ALLOWANCE} values"),
            );
        };
        *allowance = left;
        Ok(())
    }

    /// Copies a value's descendants, so that each has one parent and one pointer.
    fn copy(
        &mut self,
        node: Node,
        depth: usize,
        alias: Span,
        allowance: &mut usize,
    ) -> Result<Node, SyntaxError> {
        let children = node.child_range();
        if matches!(node.tag(), Tag::Array | Tag::Object) && depth >= MAX_DEPTH {
            return Err(SyntaxError::too_deep(self.text, alias));
        }
        if children.is_empty() {
            return Ok(node);
        }
        self.spend(allowance, children.len(), alias, "aliases")?;
        let first = self.tree.nodes.len();
        self.tree.nodes.extend_from_within(children);
        for index in first..self.tree.nodes.len() {
            let child = self.tree.nodes[index];
            self.tree.nodes[index] = deep(|| self.copy(child, depth + 1, alias, allowance))?;
        }
        Ok(Node::new(
            node.tag(),
            node.count(),
            first as u32,
            node.span(),
        ))
    }

    /// Replaces each `<<` of the open mapping by the properties it brings and the mapping lacks.
    fn merge(&mut self, allowance: &mut usize) -> Result<(), SyntaxError> {
        let nodes = &self.tree.nodes;
        let name = |key: &Node| self.tree.decoded.get(key.count());
        let members = self.pending.children().as_chunks::<2>().0;
        let is_merge = |key: &Node| self.merge_keys.contains(&key.start);
        if !members.iter().any(|[key, _]| is_merge(key)) {
            return Ok(());
        }
        let own = members.iter().filter(|[key, _]| !is_merge(key));
        let mut names: HashSet<&str> = own.map(|[key, _]| name(key)).collect();
        let mut merged = Vec::new();
        for [key, value] in members {
            if !is_merge(key) {
                merged.extend([key, value]);
                continue;
            }
            let sources = match value.tag() {
                Tag::Array => &nodes[value.child_range()],
                _ => std::slice::from_ref(value),
            };
            for source in sources {
                if source.tag() != Tag::Object {
                    return self.error(
                        source.span(),
                        "the merge key << needs a mapping or a list of mappings",
                    );
                }
                // What an alias brings was counted when it was copied.
                if !self.text[source.span().range()].starts_with('*') {
                    self.spend(
                        allowance,
                        source.child_range().len(),
                        key.span(),
                        "merge keys",
                    )?;
                }
                let offered = nodes[source.child_range()].as_chunks::<2>().0;
                merged.extend(
                    offered
                        .iter()
                        .filter(|[key, _]| names.insert(name(key)))
                        .flatten(),
                );
            }
        }
        self.pending.replace_children(&merged);
        Ok(())
    }
}

/// A tag as it is written, unless it is one that JSON has a type for.
fn dropped(tag: Option<&granit_parser::Tag>) -> Option<String> {
    let written = tag.filter(|tag| tag.is_custom())?.original();
    (written != "!").then_some(written)
}

/// The length of the quoted scalar that the text starts with.
fn quoted_length(written: &[u8]) -> Option<usize> {
    let (quote, mut at) = (*written.first()?, 1);
    loop {
        at += match (*written.get(at)?, quote) {
            (b'\\', b'"') => 2,
            (b'\'', b'\'') if written.get(at + 1) == Some(&b'\'') => 2,
            (byte, _) if byte == quote => return Some(at + 1),
            _ => 1,
        };
    }
}
