//! YAML 1.2 events to nodes, with aliases expanded and merge keys applied.

use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashSet};
use saphyr_parser::{Event, Parser, ScalarStyle};

use super::builder::{Builder, Tree};
use super::pending::Pending;
use super::yaml_scalar::{self, Scalar};
use super::{Document, MAX_DEPTH, MAX_SIZE, Node, Span, SyntaxError, Tag, YamlSource, key};
use crate::stack::deep;

/// Aliases may add this many values to a stream, plus one for each byte of its text.
const ALIAS_ALLOWANCE: usize = 1_000_000;

/// Every document of the stream. A fault in a value spoils its document; a fault in the syntax ends
/// the list.
pub(super) fn parse(mut text: String) -> Vec<Result<Document, SyntaxError>> {
    if text.len() > MAX_SIZE {
        return vec![Err(SyntaxError::too_large())];
    }
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    let source = Arc::new(YamlSource {
        text,
        lines: OnceLock::new(),
    });
    let text = source.text.as_str();
    let mut offsets = Offsets {
        text,
        is_ascii: text.is_ascii(),
        character: 0,
        byte: 0,
    };
    let mut documents = Vec::new();
    let mut allowance = ALIAS_ALLOWANCE + text.len();
    let mut current = Ok(Composer::new(text));
    for event in Parser::new_from_str(text) {
        let (event, span) = match event {
            Ok((event, span)) => (
                event,
                Span::new(
                    offsets.byte(span.start.index()),
                    offsets.byte(span.end.index()),
                ),
            ),
            Err(error) => {
                let at = offsets.byte(error.marker().index());
                let span = Span::new(at, text.ceil_char_boundary(at + 1));
                documents.push(Err(current
                    .err()
                    .unwrap_or_else(|| SyntaxError::new(text, span, error.info()))));
                break;
            }
        };
        if event == Event::DocumentEnd {
            match std::mem::replace(&mut current, Ok(Composer::new(text))) {
                // A stray `---`, as at the end of generated manifests, separates nothing.
                Ok(composer) if composer.is_blank() => {}
                finished => documents.push(finished.map(|it| it.finish(&source))),
            }
        } else if let Ok(composer) = &mut current
            && let Err(error) = composer.accept(event, span, &mut allowance)
        {
            let is_too_deep = composer.pending.depth() > MAX_DEPTH;
            current = Err(error);
            if is_too_deep {
                documents.extend(current.err().map(Err));
                break;
            }
        }
    }
    if documents.is_empty() && text.trim().is_empty() {
        documents.push(Err(SyntaxError::empty(text)));
    } else if documents.is_empty() {
        // A file of only comments or markers is how YAML tools write null.
        documents.push(Ok(Composer::new(text).finish(&source)));
    }
    documents
}

/// Converts the parser's character counts, which come nearly in order, to byte offsets.
struct Offsets<'t> {
    text: &'t str,
    is_ascii: bool,
    character: usize,
    byte: usize,
}

impl Offsets<'_> {
    fn byte(&mut self, character: usize) -> usize {
        if self.is_ascii {
            return character.min(self.text.len());
        }
        while self.character < character && self.byte < self.text.len() {
            self.byte = self.text.ceil_char_boundary(self.byte + 1);
            self.character += 1;
        }
        while self.character > character {
            self.byte = self.text.floor_char_boundary(self.byte - 1);
            self.character -= 1;
        }
        self.byte
    }
}

struct Composer<'t> {
    text: &'t str,
    tree: Tree,
    pending: Pending<Vec<Node>>,
    anchors: HashMap<usize, Node>,
    /// The anchor of each open container.
    open_anchors: Vec<usize>,
    last_end: usize,
}

impl<'t> Composer<'t> {
    fn new(text: &'t str) -> Self {
        Self {
            text,
            tree: Tree::default(),
            pending: Pending::new(Vec::new()),
            anchors: HashMap::default(),
            open_anchors: Vec::new(),
            last_end: 0,
        }
    }

    fn finish(mut self, source: &Arc<YamlSource>) -> Document {
        Builder {
            source: "",
            tree: &mut self.tree,
        }
        .finish(self.pending.finish());
        Document::new(String::new(), Some(source.clone()), self.tree)
    }

    fn is_blank(&self) -> bool {
        self.pending
            .children()
            .last()
            .is_none_or(|root| root.tag() == Tag::Null && root.start == root.end)
    }

    fn error<T>(&self, span: Span, message: impl Into<String>) -> Result<T, SyntaxError> {
        Err(SyntaxError::new(self.text, span, message))
    }

    fn wants_key(&self) -> bool {
        self.pending.container().tag() == Tag::Object
            && self.pending.children().len().is_multiple_of(2)
    }

    fn accept(
        &mut self,
        event: Event<'_>,
        span: Span,
        allowance: &mut usize,
    ) -> Result<(), SyntaxError> {
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let span = self.scalar_span(&text, style, span);
                let scalar = match tag {
                    Some(tag) if tag.is_yaml_core_schema() => {
                        match yaml_scalar::resolve_as(&tag.suffix, &text) {
                            Some(scalar) => scalar,
                            None => {
                                return self.error(
                                    span,
                                    format!("this value is not what its tag !!{} says", tag.suffix),
                                );
                            }
                        }
                    }
                    None if style == ScalarStyle::Plain => yaml_scalar::resolve(&text),
                    _ => Scalar::String,
                };
                let node = self.scalar(&text, scalar, span)?;
                self.add(node, anchor)
            }
            Event::Alias(anchor) => {
                let Some(&anchored) = self.anchors.get(&anchor) else {
                    return self.error(
                        span,
                        "this alias is inside the value it names, which JSON cannot hold",
                    );
                };
                let copy = self.copy(anchored, self.pending.depth(), span, allowance)?;
                self.add(Node::new(copy.tag(), copy.count(), copy.data, span), 0)
            }
            Event::SequenceStart(anchor, _) => self.open(Tag::Array, anchor, span),
            Event::MappingStart(anchor, _) => self.open(Tag::Object, anchor, span),
            Event::SequenceEnd | Event::MappingEnd => {
                if event == Event::MappingEnd {
                    self.merge()?;
                }
                if span.start < span.end && self.text[span.start..].starts_with([']', '}']) {
                    self.last_end = span.start + 1;
                }
                let tag = if event == Event::MappingEnd {
                    Tag::Object
                } else {
                    Tag::Array
                };
                self.pending.close(
                    tag,
                    self.last_end,
                    &mut Builder {
                        source: "",
                        tree: &mut self.tree,
                    },
                );
                let anchor = self.open_anchors.pop().unwrap_or(0);
                if anchor != 0
                    && let Some(&node) = self.pending.children().last()
                {
                    self.anchors.insert(anchor, node);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// The parser lets a span run on over white space and comments, and puts an omitted value at
    /// the next token.
    fn scalar_span(&self, content: &str, style: ScalarStyle, span: Span) -> Span {
        let written = &self.text[span.start..span.end.max(span.start)];
        if style == ScalarStyle::Plain && (content.is_empty() || content == "~" && written != "~") {
            return Span::new(self.last_end, self.last_end);
        }
        let is_quoted = matches!(style, ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted);
        let length = is_quoted
            .then(|| quoted_length(written.as_bytes()))
            .flatten();
        Span::new(
            span.start,
            span.start + length.unwrap_or(written.trim_end().len()),
        )
    }

    fn scalar(&mut self, text: &str, meaning: Scalar, span: Span) -> Result<Node, SyntaxError> {
        let decoded = &mut self.tree.decoded;
        let (tag, entry) = match meaning {
            Scalar::String => (Tag::DecodedString, decoded.add(text)),
            // A name is the text as written, so that `200` and `1.10` name what they seem to.
            _ if self.wants_key() => (Tag::DecodedString, self.tree.decoded.add(text)),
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

    fn open(&mut self, tag: Tag, anchor: usize, span: Span) -> Result<(), SyntaxError> {
        if self.wants_key() {
            return self.error(
                span,
                "this key is a list or a mapping, which JSON cannot hold; quote any {{ template }}",
            );
        }
        if !self.pending.open(tag, span.start) {
            return Err(SyntaxError::too_deep(self.text, span));
        }
        self.last_end = self.last_end.max(span.start);
        self.open_anchors.push(anchor);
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
        let Some(left) = allowance.checked_sub(children.len()) else {
            return self.error(
                alias,
                format!("aliases expand past the limit of {ALIAS_ALLOWANCE} values"),
            );
        };
        *allowance = left;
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
    fn merge(&mut self) -> Result<(), SyntaxError> {
        let (nodes, name) = (&self.tree.nodes, |key: &Node| {
            self.tree.decoded.get(key.count())
        });
        let members = self.pending.children().as_chunks::<2>().0;
        let is_merge = |key: &Node| self.text.get(key.span().range()) == Some("<<");
        if !members.iter().any(|[key, _]| is_merge(key)) {
            return Ok(());
        }
        let mut names: HashSet<&str> = members.iter().map(|[key, _]| name(key)).collect();
        let mut merged = Vec::new();
        for [key, value] in members {
            if !is_merge(key) {
                merged.extend([key, value]);
                continue;
            }
            let is_list = value.tag() == Tag::Array;
            for source in if is_list {
                &nodes[value.child_range()]
            } else {
                std::slice::from_ref(value)
            } {
                if source.tag() != Tag::Object {
                    return self.error(
                        source.span(),
                        "the merge key << needs a mapping or a list of mappings",
                    );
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
