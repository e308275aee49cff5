//! A cursor on one value of a document.

use std::fmt;
use std::sync::Arc;

use super::key::{self, Key};
use super::{Document, Json, Node, Number, Span, Tag, ValueId, pointer};

/// Objects with more members than this are searched through an index.
pub(super) const SCAN_LIMIT: usize = 128;

/// The six JSON types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean,
    /// A number, whole or not.
    Number,
    /// A string.
    String,
    /// An array.
    Array,
    /// An object.
    Object,
}

impl Kind {
    /// The type with its article, as a sentence needs it: "an array".
    pub fn described(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean => "a boolean",
            Self::Number => "a number",
            Self::String => "a string",
            Self::Array => "an array",
            Self::Object => "an object",
        }
    }
}

/// A value in a [`Document`]. It is two words wide and cheap to copy.
///
/// `==` is JSON Schema's equality: numbers by value, objects in any order. `Display` writes compact
/// JSON.
#[derive(Clone, Copy)]
pub struct Value<'d> {
    document: &'d Document,
    node: &'d Node,
}

/// A property of an object.
#[derive(Clone, Copy, Debug)]
pub struct Member<'d> {
    document: &'d Document,
    nodes: &'d [Node; 2],
}

impl<'d> Member<'d> {
    /// The property's name.
    #[inline]
    pub fn name(self) -> &'d str {
        self.key().text()
    }

    /// The name as a string value, which has a span and can be validated.
    #[inline]
    pub fn key(self) -> Value<'d> {
        Value::new(self.document, &self.nodes[0])
    }

    /// The property's value.
    #[inline]
    pub fn value(self) -> Value<'d> {
        Value::new(self.document, &self.nodes[1])
    }

    #[inline]
    pub(crate) fn hash(self) -> u32 {
        self.nodes[0].data
    }
}

impl<'d> Value<'d> {
    #[inline]
    pub(super) fn new(document: &'d Document, node: &'d Node) -> Self {
        Self { document, node }
    }

    /// The document that holds the value.
    #[inline]
    pub fn document(self) -> &'d Document {
        self.document
    }

    /// The value's identity within its document.
    #[inline]
    pub fn id(self) -> ValueId {
        let offset =
            std::ptr::from_ref(self.node).addr() - self.document.tree.nodes.as_ptr().addr();
        ValueId((offset / size_of::<Node>()) as u32)
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        self.node.tag()
    }

    /// Starts to fetch the nodes and the text that a verdict reads first. Otherwise it would wait
    /// for memory twice, one after the other.
    #[inline(always)]
    pub(crate) fn prefetch(self) {
        #[cfg(target_arch = "x86_64")]
        for line in 0..4 {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            let nodes = std::ptr::from_ref(self.node).wrapping_byte_sub(line * 64);
            let text = self.document.json.as_ptr().wrapping_add(line * 64);
            // SAFETY: a prefetch reads nothing, so any address will do.
            unsafe {
                _mm_prefetch::<_MM_HINT_T0>(nodes.cast());
                _mm_prefetch::<_MM_HINT_T0>(text.cast());
            }
        }
    }

    /// The JSON type.
    #[inline]
    pub fn kind(self) -> Kind {
        match self.tag() {
            Tag::Null => Kind::Null,
            Tag::False | Tag::True => Kind::Boolean,
            Tag::SmallInteger | Tag::Number | Tag::DecodedNumber => Kind::Number,
            Tag::String | Tag::DecodedString => Kind::String,
            Tag::Array => Kind::Array,
            Tag::Object => Kind::Object,
        }
    }

    /// Whether this is an object.
    #[inline]
    pub fn is_object(self) -> bool {
        self.tag() == Tag::Object
    }

    /// Whether this is an array.
    #[inline]
    pub fn is_array(self) -> bool {
        self.tag() == Tag::Array
    }

    /// Whether this is an object or a boolean, as a schema is.
    pub fn can_be_schema(self) -> bool {
        matches!(self.tag(), Tag::Object | Tag::False | Tag::True)
    }

    /// The boolean, if this is one.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        matches!(self.tag(), Tag::False | Tag::True).then(|| self.tag() == Tag::True)
    }

    /// The number, if this is one.
    #[inline]
    pub fn as_number(self) -> Option<Number<'d>> {
        match self.tag() {
            Tag::SmallInteger => Some(Number::from(i64::from(self.node.data as i32))),
            Tag::Number => Some(Number::spelled(&self.document.json[self.span().range()])),
            Tag::DecodedNumber => Some(Number::spelled(
                self.document.tree.decoded.get(self.node.count()),
            )),
            _ => None,
        }
    }

    /// The string, if this is one.
    #[inline]
    pub fn as_str(self) -> Option<&'d str> {
        matches!(self.tag(), Tag::String | Tag::DecodedString).then(|| self.text())
    }

    #[inline(always)]
    fn text(self) -> &'d str {
        if self.tag() == Tag::String {
            // SAFETY: only the JSON parser makes `Tag::String`, spanning two quotes of the source
            // that `json` keeps.
            unsafe {
                self.document
                    .json
                    .get_unchecked(self.node.start as usize + 1..self.node.end as usize - 1)
            }
        } else {
            self.decoded_text()
        }
    }

    /// For a JSON string with no escapes, the bytes after its opening quote.
    #[inline(always)]
    pub(super) fn plain_block(self) -> Option<&'d [u8; key::HEAD]> {
        let start = self
            .document
            .json
            .as_ptr()
            .wrapping_add(self.node.start as usize + 1);
        if self.tag() == Tag::String {
            // SAFETY: such a string lies within the JSON source, which is followed by a longer
            // block of padding.
            Some(unsafe { &*start.cast() })
        } else {
            None
        }
    }

    #[inline(never)]
    fn decoded_text(self) -> &'d str {
        self.document.tree.decoded.get(self.node.count())
    }

    /// The number of items or properties, and 0 for any other type.
    #[inline]
    pub fn len(self) -> usize {
        if matches!(self.tag(), Tag::Array | Tag::Object) {
            self.node.count()
        } else {
            0
        }
    }

    /// Whether there are no items or properties.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn child_nodes(self, tag: Tag) -> &'d [Node] {
        if self.tag() == tag {
            // SAFETY: a container is made only once its children are among the document's nodes,
            // where they stay.
            unsafe {
                self.document
                    .tree
                    .nodes
                    .get_unchecked(self.node.child_range())
            }
        } else {
            &[]
        }
    }

    /// The items of an array. Any other type has none.
    #[inline]
    pub fn items(
        self,
    ) -> impl DoubleEndedIterator<Item = Value<'d>> + ExactSizeIterator + Clone + use<'d> {
        self.items_from(0)
    }

    #[inline]
    pub(crate) fn items_from(
        self,
        first: usize,
    ) -> impl DoubleEndedIterator<Item = Value<'d>> + ExactSizeIterator + Clone + use<'d> {
        self.child_nodes(Tag::Array)
            .get(first..)
            .unwrap_or_default()
            .iter()
            .map(move |node| Value::new(self.document, node))
    }

    /// The properties of an object, in source order. Any other type has none.
    #[inline]
    pub fn members(
        self,
    ) -> impl DoubleEndedIterator<Item = Member<'d>> + ExactSizeIterator + Clone + use<'d> {
        self.child_nodes(Tag::Object)
            .as_chunks()
            .0
            .iter()
            .map(move |nodes| Member {
                document: self.document,
                nodes,
            })
    }

    /// The items of an array, or the property values of an object.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Value<'d>> + Clone + use<'d> {
        self.items().chain(self.members().map(Member::value))
    }

    /// The item at an index.
    pub fn item(self, index: usize) -> Option<Value<'d>> {
        self.child_nodes(Tag::Array)
            .get(index)
            .map(|node| Value::new(self.document, node))
    }

    /// The value of a property.
    #[inline]
    pub fn get(self, name: &str) -> Option<Value<'d>> {
        self.member(name).map(Member::value)
    }

    /// The property with this name.
    pub fn member(self, name: &str) -> Option<Member<'d>> {
        self.find(key::hash(name.as_bytes()), name, |found| {
            found.text() == name
        })
    }

    /// The value of the property that is named as one of another object is.
    #[inline]
    pub(crate) fn get_like(self, other: Member<'_>) -> Option<Value<'d>> {
        let name = other.name();
        self.find(other.hash(), name, |found| found.text() == name)
            .map(Member::value)
    }

    #[inline(always)]
    pub(crate) fn get_key(self, key: &Key) -> Option<Value<'d>> {
        self.find(
            key.hash,
            key.name(),
            #[inline(always)]
            |found| key.is(found),
        )
        .map(Member::value)
    }

    #[inline(always)]
    fn find(self, hash: u32, name: &str, is_it: impl Fn(Value<'d>) -> bool) -> Option<Member<'d>> {
        let mut members = self.members();
        if members.len() > SCAN_LIMIT {
            return self.find_in_large_object(hash, name);
        }
        loop {
            let member = members.find(|member| member.hash() == hash)?;
            if is_it(member.key()) {
                return Some(member);
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn find_in_large_object(self, hash: u32, name: &str) -> Option<Member<'d>> {
        let pairs = self.child_nodes(Tag::Object).as_chunks().0;
        let member = |&index: &u32| Member {
            document: self.document,
            nodes: &pairs[index as usize],
        };
        let sorted = self.document.sorted_members(self.node);
        let first = sorted.partition_point(|index| member(index).hash() < hash);
        sorted[first..]
            .iter()
            .map(member)
            .take_while(|found| found.hash() == hash)
            .find(|found| found.name() == name)
    }

    /// The property or item that one segment of a JSON Pointer names.
    pub fn step(self, segment: &str) -> Option<Value<'d>> {
        if self.is_array() {
            self.item(pointer::index(segment)?)
        } else {
            self.get(segment)
        }
    }

    /// The value that a JSON Pointer names, starting here.
    pub fn at(self, pointer: &str) -> Option<Value<'d>> {
        pointer::segments(pointer)?.try_fold(self, |value, segment| value.step(&segment))
    }

    /// The child whose text, with its name, holds the offset, among children that are in the order
    /// of the text.
    pub(super) fn ordered_child_at(self, offset: usize) -> Option<Value<'d>> {
        let holds = |child: &Value<'_>| child.span_with_name().touches(offset);

        let nodes = &self.document.tree.nodes[self.node.child_range()];
        let index = nodes.partition_point(|node| (node.end as usize) < offset)
            | usize::from(self.is_object());
        nodes
            .get(index)
            .map(|node| Value::new(self.document, node))
            .filter(holds)
    }

    /// The array or object that holds this value.
    pub fn parent(self) -> Option<Value<'d>> {
        self.document
            .parent_of(self.id())
            .map(|id| self.document.value(id))
    }

    /// This value, and then each that holds it, up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Value<'d>> + Clone + use<'d> {
        std::iter::successors(Some(self), |value| value.parent())
    }

    /// The place of a direct child, or of its name, among this value's items or properties.
    #[inline]
    pub(crate) fn index_of(self, child: ValueId) -> usize {
        child.index().wrapping_sub(self.node.data as usize) >> usize::from(self.is_object())
    }

    /// The property whose value or name this is.
    pub fn as_member(self) -> Option<Member<'d>> {
        let parent = self.parent()?;
        parent.member_at(parent.index_of(self.id()))
    }

    pub(crate) fn member_at(self, index: usize) -> Option<Member<'d>> {
        let nodes = self.child_nodes(Tag::Object).as_chunks().0.get(index)?;
        Some(Member {
            document: self.document,
            nodes,
        })
    }

    /// Whether this is a property's name, as `propertyNames` evaluates it, rather than a value.
    pub fn is_name(self) -> bool {
        // Only a name holds a hash. That saves most strings the table of parents.
        if let Some(text) = self.as_str()
            && self.node.data != key::hash_inline(text.as_bytes())
        {
            return false;
        }
        self.as_member()
            .is_some_and(|member| member.key().id() == self.id())
    }

    /// The JSON Pointer from the root. A property's name has the pointer of its value.
    pub fn pointer(self) -> String {
        self.pointer_from(self.document.root())
    }

    /// The JSON Pointer from an ancestor, or from the root if it is not one.
    pub fn pointer_from(self, ancestor: Value<'_>) -> String {
        let mut path = smallvec::SmallVec::<[(Value<'d>, ValueId); 16]>::new();
        let mut current = self;
        while !std::ptr::eq(current.node, ancestor.node)
            && let Some(parent) = current.parent()
        {
            path.push((parent, current.id()));
            current = parent;
        }
        let mut text = String::new();
        for (parent, child) in path.into_iter().rev() {
            let index = parent.index_of(child);
            match parent.child_nodes(Tag::Object).get(index * 2) {
                Some(name) => pointer::push(&mut text, Value::new(self.document, name).text()),
                None => pointer::push_index(&mut text, index),
            }
        }
        text
    }

    /// Where the value is written.
    #[inline]
    pub fn span(self) -> Span {
        self.node.span()
    }

    /// Where the value is written, starting at its name if it is a property.
    pub fn span_with_name(self) -> Span {
        let span = self.span();
        self.as_member().map_or(span, |member| {
            Span::new(member.key().span().start.min(span.start), span.end)
        })
    }

    /// A short span to point at: a scalar itself, or else a container's name or its first
    /// character.
    pub fn focus_span(self) -> Span {
        let span = self.span();
        if self.is_empty() && span.start < span.end {
            return span;
        }
        if let Some(member) = self.as_member() {
            return member.key().span();
        }
        let opening = (self.document.syntax().definition().opening)(self);
        let next = self.document.text().ceil_char_boundary(span.start + 1);
        opening.unwrap_or(Span::new(span.start, next))
    }

    /// The YAML tag that the value was written with, such as `!Ref`, if JSON has no type for it.
    pub fn dropped_tag(self) -> Option<&'d str> {
        self.document.dropped_tags()?.of(self.node)
    }

    /// The number as it is written in JSON.
    pub(crate) fn number_text(self) -> &'d str {
        match self.tag() {
            Tag::DecodedNumber => self.document.tree.decoded.get(self.node.count()),
            _ => &self.document.text()[self.span().range()],
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Json::from(*self), formatter)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl<'d> From<&'d Document> for Value<'d> {
    #[inline]
    fn from(document: &'d Document) -> Self {
        document.root()
    }
}

/// A value that keeps its document alive.
#[derive(Clone, Debug)]
pub(crate) struct SharedValue {
    pub(crate) document: Arc<Document>,
    pub(crate) id: ValueId,
}

impl SharedValue {
    #[inline]
    pub(crate) fn get(&self) -> Value<'_> {
        self.document.value(self.id)
    }
}
