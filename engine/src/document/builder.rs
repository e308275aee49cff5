//! Assembles the nodes of a document, for every parser alike.

use foldhash::HashMap;

use super::{Node, Notice, NoticeKind, Span, Tag, spare};

/// Strings and numbers whose content differs from their source text.
#[derive(Clone, Debug, Default)]
pub(super) struct DecodedText {
    pub(super) text: String,
    ends: Vec<u32>,
}

impl DecodedText {
    pub(super) const EMPTY: Self = Self {
        text: String::new(),
        ends: Vec::new(),
    };

    /// Before the first entry, takes the thread's spare buffers or allocates this much.
    #[inline]
    pub(super) fn make_room(&mut self, bytes: usize) {
        if self.text.capacity() == 0 && self.ends.is_empty() {
            *self = spare::decoded();
            self.text.clear();
            self.ends.clear();
            self.text.reserve(bytes);
        }
    }

    #[inline]
    pub(super) fn get(&self, entry: usize) -> &str {
        let start = entry
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous]);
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
/// Among up to this many names, repeats are sought with a bit set on the stack instead of a table.
const NAMES_COMPARED: usize = 128;

/// A document without its source text.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// The children of a container are adjacent, an object's as key, value, key, value. The root is
    /// last.
    pub(super) nodes: Vec<Node>,
    pub(super) decoded: DecodedText,
    pub(super) notices: Vec<Notice>,
}

pub(super) struct Builder<'t> {
    /// The JSON text, or nothing for another syntax.
    pub(super) source: &'t str,
    pub(super) tree: &'t mut Tree,
}

impl Builder<'_> {
    /// Adds the items of an array that ends at this offset. Returns where they start, and their
    /// number.
    #[inline(always)]
    pub(super) fn add_items(&mut self, items: &[Node], end: usize) -> (u32, u32) {
        let (first, place) = self.make_room(items.len(), end);
        // SAFETY: there is room for every item, and each is written.
        unsafe {
            // Most arrays are too short to repay a call to `memcpy`.
            if let 1..=3 = items.len() {
                for at in [0, items.len() / 2, items.len() - 1] {
                    place.add(at).write(items[at]);
                }
            } else {
                place.copy_from_nonoverlapping(items.as_ptr(), items.len());
            }
            self.tree.nodes.set_len(first + items.len());
        }
        (first as u32, items.len() as u32)
    }

    /// Like [`Self::add_items`], for the names and values of an object.
    #[inline(always)]
    pub(super) fn add_members(&mut self, children: &[Node], end: usize) -> (u32, u32) {
        let (first, place) = self.make_room(children.len(), end);
        let members = children.as_chunks::<2>().0;
        // One bit of each name's hash shows for most objects that no name is repeated.
        let mut seen = 0;
        for (index, member) in members.iter().enumerate() {
            if is_set_again(&mut seen, member[0].data) {
                return self.add_distinct(members);
            }
            // SAFETY: there is room for every member.
            unsafe { place.cast::<[Node; 2]>().add(index).write(*member) };
        }
        // SAFETY: every member has been written.
        unsafe { self.tree.nodes.set_len(first + members.len() * 2) };
        (first as u32, members.len() as u32)
    }

    /// Returns where the next node goes, as an index and as a pointer.
    #[inline(always)]
    fn make_room(&mut self, needed: usize, progress: usize) -> (usize, *mut Node) {
        if self.tree.nodes.capacity() - self.tree.nodes.len() <= needed {
            self.grow(needed + 1, progress);
        }
        (
            self.tree.nodes.len(),
            self.tree.nodes.spare_capacity_mut().as_mut_ptr().cast(),
        )
    }

    /// Projects the final size from the text read so far, because doubling wastes up to half of a
    /// large tree.
    #[cold]
    fn grow(&mut self, needed: usize, progress: usize) {
        let nodes = &mut self.tree.nodes;
        let known = nodes.len() + needed;
        let projected =
            (known as f64 * 1.05 * self.source.len() as f64 / progress.max(1) as f64) as usize;
        nodes.reserve_exact(projected.clamp(known + known / 8 + 8, known * 4 + 64) - nodes.len());
    }

    pub(super) fn name<'a>(&'a self, key: &Node) -> &'a str {
        match key.tag() {
            Tag::String => &self.source[key.start as usize + 1..key.end as usize - 1],
            _ => self.tree.decoded.get(key.count()),
        }
    }

    /// Adds the last property of each name.
    #[cold]
    #[inline(never)]
    fn add_distinct(&mut self, members: &[[Node; 2]]) -> (u32, u32) {
        let first = self.tree.nodes.len();
        if has_equal_hashes(members) {
            self.add_last_of_each_name(members);
        } else {
            self.tree.nodes.extend_from_slice(members.as_flattened());
        }
        (first as u32, (self.tree.nodes.len() - first) as u32 / 2)
    }

    #[cold]
    fn add_last_of_each_name(&mut self, members: &[[Node; 2]]) {
        let last: HashMap<&str, usize> = members
            .iter()
            .enumerate()
            .map(|(index, [key, _])| (self.name(key), index))
            .collect();
        let winners: Vec<usize> = members
            .iter()
            .map(|[key, _]| last[self.name(key)])
            .collect();
        for (index, winner) in winners.into_iter().enumerate() {
            let member = members[winner];
            if winner == index {
                self.tree.nodes.extend(member);
            } else if self.tree.notices.len() < MAX_NOTICES {
                self.notice(
                    NoticeKind::DuplicateKey(self.name(&member[0]).to_owned()),
                    member[0].span(),
                );
            }
        }
    }

    /// Records the first notice of each kind.
    #[cold]
    pub(super) fn notice(&mut self, kind: NoticeKind, span: Span) {
        let repeats = |earlier: &Notice| {
            earlier.kind == kind
                && (earlier.span == span || !matches!(kind, NoticeKind::DuplicateKey(_)))
        };
        if self.tree.notices.len() < MAX_NOTICES && !self.tree.notices.iter().any(repeats) {
            self.tree.notices.push(Notice { kind, span });
        }
    }

    #[inline(always)]
    pub(super) fn finish(&mut self, root: Node) {
        self.tree.nodes.push(root);
        if self.tree.notices.len() > 1 {
            self.tree.notices.sort_by_key(|notice| notice.span);
        }
    }
}

#[inline(always)]
fn is_set_again(bits: &mut u64, bit: u32) -> bool {
    std::mem::replace(bits, *bits | 1 << (bit % 64)) >> (bit % 64) & 1 != 0
}

#[inline(always)]
fn has_equal_hashes(members: &[[Node; 2]]) -> bool {
    if members.len() <= NAMES_COMPARED {
        let mut seen = [0; 16];
        return members.iter().enumerate().any(|(index, [name, _])| {
            is_set_again(&mut seen[name.data as usize >> 28], name.data)
                && members[..index]
                    .iter()
                    .any(|[earlier, _]| earlier.data == name.data)
        });
    }
    let mut seen = foldhash::HashSet::with_capacity_and_hasher(members.len(), Default::default());
    !members.iter().all(|[key, _]| seen.insert(key.data))
}
