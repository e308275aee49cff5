//! Assembles the nodes of a document, for the JSON and the YAML parser alike.

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Document, MAX_DEPTH, Node, Notice, NoticeKind, Span, Tag, YamlSource};

/// Strings and numbers whose content differs from their source text.
#[derive(Clone, Debug, Default)]
pub(super) struct DecodedText {
    pub(super) text: String,
    ends: Vec<u32>,
}

impl DecodedText {
    #[inline]
    pub(super) fn get(&self, entry: usize) -> &str {
        let start = entry.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start as usize..self.ends[entry] as usize]
    }

    /// Makes an entry of what was appended to `text` since the last one.
    pub(super) fn finish_entry(&mut self) -> usize {
        self.ends.push(self.text.len() as u32);
        self.ends.len() - 1
    }

    pub(super) fn add(&mut self, text: &str) -> usize {
        self.text.push_str(text);
        self.finish_entry()
    }
}

/// Only this many duplicate keys are reported for one document.
const MAX_NOTICES: usize = 100;
const NO_CONTAINER: usize = u32::MAX as usize;

thread_local! {
    /// Saves an allocation for each small document.
    static SPARE_PENDING: Cell<Vec<Node>> = const { Cell::new(Vec::new()) };
}

pub(super) struct Builder<'t> {
    source: &'t str,
    pub(super) nodes: Vec<Node>,
    /// Open containers, each followed by its children so far. An open container's `data` locates the one around it.
    pub(super) pending: Vec<Node>,
    innermost: usize,
    pub(super) depth: usize,
    pub(super) decoded: DecodedText,
    notices: Vec<Notice>,
}

/// A document without its source text.
pub(super) struct Tree {
    nodes: Vec<Node>,
    decoded: DecodedText,
    notices: Vec<Notice>,
}

impl Tree {
    #[inline]
    pub(super) fn into_document(self, json: String, yaml: Option<Arc<YamlSource>>) -> Document {
        let Self { nodes, decoded, notices } = self;
        Document { json, yaml, nodes, decoded, notices, indexes: OnceLock::new() }
    }
}

impl<'t> Builder<'t> {
    #[inline]
    pub(super) fn new(source: &'t str, capacity: usize) -> Self {
        Self {
            source,
            nodes: Vec::with_capacity(capacity),
            pending: SPARE_PENDING.take(),
            innermost: NO_CONTAINER,
            depth: 0,
            decoded: DecodedText::default(),
            notices: Vec::new(),
        }
    }

    /// The tag of the innermost open container.
    #[inline]
    pub(super) fn container(&self) -> Option<Tag> {
        self.pending.get(self.innermost).map(Node::tag)
    }

    /// Where the children of the innermost open container start in `pending`.
    #[inline]
    pub(super) fn first_child(&self) -> usize {
        self.innermost + 1
    }

    /// Returns whether the nesting limit allows it.
    #[inline]
    pub(super) fn open(&mut self, tag: Tag, start: usize) -> bool {
        self.pending.push(Node::new(tag, 0, self.innermost as u32, Span::new(start, start)));
        self.innermost = self.pending.len() - 1;
        self.depth += 1;
        self.depth <= MAX_DEPTH
    }

    #[inline]
    pub(super) fn close(&mut self, end: usize) {
        let first = self.first_child();
        let opened = self.pending[self.innermost];
        let is_object = opened.tag() == Tag::Object;
        if is_object && may_repeat_a_key(&self.pending[first..]) {
            self.drop_repeated_keys();
        }
        let length = self.pending.len() - first;
        if self.nodes.capacity() - self.nodes.len() <= length {
            self.grow(length, end);
        }
        let span = Span::new(opened.start as usize, end);
        let closed = Node::new(opened.tag(), length >> usize::from(is_object), self.nodes.len() as u32, span);
        self.nodes.extend_from_slice(&self.pending[first..]);
        self.pending.truncate(first);
        self.pending[self.innermost] = closed;
        self.innermost = opened.data as usize;
        self.depth -= 1;
    }

    /// Projects the final size from the text read so far, because doubling wastes up to half of a large tree.
    #[cold]
    fn grow(&mut self, needed: usize, progress: usize) {
        let known = self.nodes.len() + self.pending.len();
        let projected = (known as f64 * 1.05 * self.source.len() as f64 / progress.max(1) as f64) as usize;
        let capacity = projected.clamp(known + known / 8 + 8, known * 4 + 64);
        self.nodes.reserve_exact((capacity - self.nodes.len()).max(needed + 1));
    }

    pub(super) fn name<'a>(&'a self, key: &Node) -> &'a str {
        match key.tag() {
            Tag::String => &self.source[key.start as usize + 1..key.end as usize - 1],
            _ => self.decoded.get(key.count()),
        }
    }

    /// Keeps the last property of each name.
    #[cold]
    fn drop_repeated_keys(&mut self) {
        let first = self.first_child();
        let members = self.pending[first..].as_chunks::<2>().0;
        let last: HashMap<&str, usize> =
            members.iter().enumerate().map(|(index, [key, _])| (self.name(key), index)).collect();
        if last.len() == members.len() {
            return;
        }
        let mut kept = Vec::new();
        let mut repeats = Vec::new();
        for (index, member) in members.iter().enumerate() {
            let name = self.name(&member[0]);
            if last[name] == index {
                kept.extend(member);
            } else if repeats.len() < MAX_NOTICES {
                repeats.push((NoticeKind::DuplicateKey(name.to_owned()), members[last[name]][0].span()));
            }
        }
        self.pending.truncate(first);
        self.pending.append(&mut kept);
        for (kind, span) in repeats {
            self.notice(kind, span);
        }
    }

    /// Records the first notice of each kind.
    #[cold]
    pub(super) fn notice(&mut self, kind: NoticeKind, span: Span) {
        let repeats = |earlier: &Notice| {
            earlier.kind == kind && (earlier.span == span || !matches!(kind, NoticeKind::DuplicateKey(_)))
        };
        if self.notices.len() < MAX_NOTICES && !self.notices.iter().any(repeats) {
            self.notices.push(Notice { kind, span });
        }
    }

    /// Call with exactly one finished value pending.
    #[inline]
    pub(super) fn finish(mut self) -> Tree {
        self.nodes.extend(self.pending.pop());
        if self.pending.capacity() <= 4096 {
            SPARE_PENDING.set(self.pending);
        }
        if self.notices.len() > 1 {
            self.notices.sort_by_key(|notice| notice.span);
        }
        Tree { nodes: self.nodes, decoded: self.decoded, notices: self.notices }
    }
}

/// Whether two names have the same hash.
#[inline]
fn may_repeat_a_key(children: &[Node]) -> bool {
    let members = children.as_chunks::<2>().0;
    if members.len() > 48 {
        return has_equal_hashes(members);
    }
    let mut seen = 0_u64;
    for (index, [key, _]) in members.iter().enumerate() {
        let bit = 1 << (key.data & 63);
        if seen & bit != 0 && members[..index].iter().any(|[earlier, _]| earlier.data == key.data) {
            return true;
        }
        seen |= bit;
    }
    false
}

fn has_equal_hashes(members: &[[Node; 2]]) -> bool {
    let mut seen = foldhash::HashSet::with_capacity_and_hasher(members.len(), Default::default());
    !members.iter().all(|[key, _]| seen.insert(key.data))
}
