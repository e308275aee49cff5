//! Property names, hashed once, and tables that are searched by that hash.

use super::{Member, Value};

/// In a table of up to this many, comparing each costs less than hashing.
const COMPARED_IN_TURN: usize = 4;
/// Up to this many bytes are hashed and compared as two words, whatever their number.
pub(super) const HEAD: usize = 16;

/// The first [`HEAD`] bytes of a text, with zeros after its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Head(u64, u64);

impl Head {
    #[inline(always)]
    fn whole(block: &[u8; HEAD]) -> Self {
        let words = block.as_chunks().0;
        Self(u64::from_le_bytes(words[0]), u64::from_le_bytes(words[1]))
    }

    /// Of the text of this length that the block starts with.
    #[inline(always)]
    pub(super) fn within(block: &[u8; HEAD], length: usize) -> Self {
        static MASKS: [Head; HEAD + 1] = {
            let (mut masks, mut length) = ([Head(u64::MAX, u64::MAX); HEAD + 1], 0);
            while length < HEAD {
                let mask = (1_u128 << (8 * length)) - 1;
                masks[length] = Head(mask as u64, (mask >> 64) as u64);
                length += 1;
            }
            masks
        };
        let (words, masks) = (Self::whole(block), MASKS[length.min(HEAD)]);
        Self(words.0 & masks.0, words.1 & masks.1)
    }

    /// Two loads that overlap cover any length, with no loop.
    #[inline(always)]
    fn of(bytes: &[u8]) -> Self {
        let length = bytes.len();
        if let Some(block) = bytes.first_chunk() {
            Self::whole(block)
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let rest = u64::from_le_bytes(*last) >> 8 >> (8 * (HEAD - 1 - length));
            Self(u64::from_le_bytes(*first), rest)
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let rest = u64::from(u32::from_le_bytes(*last)) << (8 * (length - 4));
            Self(u64::from(u32::from_le_bytes(*first)) | rest, 0)
        } else {
            let add = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
            Self(bytes.iter().rfold(0, add), 0)
        }
    }

    /// The hash of a text that is all in its head.
    #[inline(always)]
    pub(super) fn hash(self, length: usize) -> u32 {
        fold(self.0, self.1 ^ length as u64) as u32
    }
}

#[inline(always)]
fn fold(left: u64, right: u64) -> u64 {
    let product =
        u128::from(left ^ 0x9e37_79b9_7f4a_7c15) * u128::from(right ^ 0xd6e8_feb8_6659_fd93);
    product as u64 ^ (product >> 64) as u64
}

/// The same as [`hash`], with no call for a short name.
#[inline(always)]
pub(super) fn hash_inline(bytes: &[u8]) -> u32 {
    if bytes.len() <= HEAD {
        Head::of(bytes).hash(bytes.len())
    } else {
        hash(bytes)
    }
}

#[inline(never)]
pub(super) fn hash(bytes: &[u8]) -> u32 {
    let Some(last) = bytes.last_chunk() else {
        return Head::of(bytes).hash(bytes.len());
    };
    let earlier = bytes[..bytes.len() - 1]
        .as_chunks()
        .0
        .iter()
        .map(Head::whole);
    earlier
        .fold(Head::whole(last), |so_far, next| {
            Head(fold(so_far.0, next.0) ^ next.1, so_far.1)
        })
        .hash(bytes.len())
}

/// A property name, or another string that is often compared, with its hash.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub(crate) hash: u32,
    /// Whether a string that starts as `head` does can be no other.
    is_all_in_head: bool,
    /// The start of the name and its closing quote, and which bytes that fills.
    head: Head,
    mask: Head,
    name: Box<str>,
}

impl Key {
    pub(crate) fn new(name: &str) -> Self {
        let (bytes, length) = (name.as_bytes(), name.len());
        let Head(low, high) = Head::of(bytes);
        let quote = if length < HEAD {
            u128::from(b'"') << (8 * length)
        } else {
            0
        };
        Self {
            hash: hash_inline(bytes),
            is_all_in_head: length < HEAD && !bytes.contains(&b'"'),
            head: Head(low | quote as u64, high | (quote >> 64) as u64),
            mask: Head::within(&[0xFF; HEAD], length + 1),
            name: name.into(),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Whether the value is this string.
    #[inline(always)]
    pub(crate) fn is(&self, value: Value<'_>) -> bool {
        let Some(written) = value.plain_block().map(Head::whole) else {
            return self.is_in_full(value);
        };
        (written.0 ^ self.head.0) & self.mask.0 | (written.1 ^ self.head.1) & self.mask.1 == 0
            && (self.is_all_in_head || self.is_in_full(value))
    }

    #[cold]
    #[inline(never)]
    fn is_in_full(&self, value: Value<'_>) -> bool {
        value.as_str() == Some(&self.name)
    }
}

/// A map from names, in insertion order, that takes the hash a document already holds.
#[derive(Clone, Debug)]
pub(crate) struct KeyTable<T> {
    /// Open addressing, at most half full. An empty slot has no entry.
    slots: Box<[Slot]>,
    entries: Vec<(Key, T)>,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    entry: u32,
}

const EMPTY: Slot = Slot {
    hash: 0,
    entry: u32::MAX,
};

impl<T> KeyTable<T> {
    /// The first entry of each name wins a look-up.
    pub(crate) fn new(entries: Vec<(Key, T)>) -> Self {
        let mut slots = vec![EMPTY; (entries.len() * 3).next_power_of_two()].into_boxed_slice();
        let mask = slots.len() - 1;
        for (entry, (key, _)) in entries.iter().enumerate() {
            let mut at = key.hash as usize & mask;
            while slots[at].entry != EMPTY.entry {
                at = (at + 1) & mask;
            }
            slots[at] = Slot {
                hash: key.hash,
                entry: entry as u32,
            };
        }
        Self { slots, entries }
    }

    /// The entry number and the value of the key with this hash that passes the test.
    #[inline(always)]
    fn find(&self, hash: u32, is_it: impl Fn(&Key) -> bool) -> Option<(usize, &T)> {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize;
        loop {
            // SAFETY: there is at least one slot, and the mask is one less than their number.
            let slot = unsafe { *self.slots.get_unchecked(at & mask) };
            let (key, value) = self.entries.get(slot.entry as usize)?;
            if slot.hash == hash && is_it(key) {
                return Some((slot.entry as usize, value));
            }
            at += 1;
        }
    }

    pub(crate) fn find_name(&self, name: &str) -> Option<(usize, &T)> {
        self.find(hash(name.as_bytes()), |key| key.name() == name)
    }

    #[inline(always)]
    pub(crate) fn find_member(&self, member: Member<'_>) -> Option<(usize, &T)> {
        self.find(
            member.hash(),
            #[inline(always)]
            |key| key.is(member.key()),
        )
    }

    pub(crate) fn get(&self, name: &str) -> Option<&T> {
        self.find_name(name).map(|(_, value)| value)
    }

    #[inline(always)]
    pub(crate) fn get_member(&self, member: Member<'_>) -> Option<&T> {
        self.find_member(member).map(|(_, value)| value)
    }

    /// Finds nothing for a value that is not a string.
    #[inline(always)]
    pub(crate) fn get_string(&self, value: Value<'_>) -> Option<&T> {
        if self.entries.len() <= COMPARED_IN_TURN {
            return self
                .entries
                .iter()
                .find(
                    #[inline(always)]
                    |(key, _)| key.is(value),
                )
                .map(|(_, found)| found);
        }
        let text = value.as_str()?;
        let hash = match value.plain_block() {
            Some(block) if text.len() <= HEAD => Head::within(block, text.len()).hash(text.len()),
            _ => hash(text.as_bytes()),
        };
        self.find(
            hash,
            #[inline(always)]
            |key| key.is(value),
        )
        .map(|(_, found)| found)
    }

    pub(crate) fn entries(&self) -> &[(Key, T)] {
        &self.entries
    }
}

impl<'a, T> FromIterator<(&'a str, T)> for KeyTable<T> {
    fn from_iter<I: IntoIterator<Item = (&'a str, T)>>(entries: I) -> Self {
        Self::new(
            entries
                .into_iter()
                .map(|(name, value)| (Key::new(name), value))
                .collect(),
        )
    }
}
