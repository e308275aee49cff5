//! Property names, hashed once, and tables that are searched by that hash.

#[inline]
fn word(bytes: &[u8], at: usize) -> u64 {
    bytes[at..].first_chunk().map_or(0, |chunk| u64::from_le_bytes(*chunk))
}

#[inline]
fn half_word(bytes: &[u8], at: usize) -> u64 {
    bytes[at..].first_chunk().map_or(0, |chunk| u32::from_le_bytes(*chunk).into())
}

/// Two overlapping words that cover every byte of a text of at most 16 bytes.
#[inline]
fn ends(bytes: &[u8]) -> (u64, u64) {
    match bytes.len() {
        length @ 8.. => (word(bytes, 0), word(bytes, length - 8)),
        length @ 4.. => (half_word(bytes, 0), half_word(bytes, length - 4)),
        0 => (0, 0),
        length => (u64::from(bytes[0]) << 8 | u64::from(bytes[length / 2]), u64::from(bytes[length - 1])),
    }
}

#[inline]
fn fold(left: u64, right: u64) -> u64 {
    let product = u128::from(left ^ 0x9e37_79b9_7f4a_7c15) * u128::from(right ^ 0xd6e8_feb8_6659_fd93);
    product as u64 ^ (product >> 64) as u64
}

#[inline]
pub(crate) fn hash(bytes: &[u8]) -> u32 {
    let (mut first, last) = ends(bytes);
    let mut at = 8;
    while at + 8 < bytes.len() {
        first = fold(first, word(bytes, at));
        at += 8;
    }
    (fold(first, last) as u32).wrapping_add(bytes.len() as u32)
}

/// Compares short texts without the call that `==` makes.
#[inline]
pub(crate) fn same_text(left: &str, right: &str) -> bool {
    let (left, right) = (left.as_bytes(), right.as_bytes());
    left.len() == right.len() && if left.len() <= 16 { ends(left) == ends(right) } else { left == right }
}

/// A property name with its hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) hash: u32,
    pub(crate) name: Box<str>,
}

impl Key {
    pub(crate) fn new(name: &str) -> Self {
        Self { hash: hash(name.as_bytes()), name: name.into() }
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

const EMPTY: Slot = Slot { hash: 0, entry: u32::MAX };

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
            slots[at] = Slot { hash: key.hash, entry: entry as u32 };
        }
        Self { slots, entries }
    }

    /// The entry number of a name, whose text is fetched only once a hash matches.
    #[inline(always)]
    pub(crate) fn find<'a>(&self, hash: u32, name: impl Fn() -> &'a str) -> Option<(usize, &T)> {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize;
        loop {
            let slot = self.slots[at & mask];
            let (key, value) = self.entries.get(slot.entry as usize)?;
            if slot.hash == hash && same_text(&key.name, name()) {
                return Some((slot.entry as usize, value));
            }
            at += 1;
        }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&T> {
        self.find(hash(name.as_bytes()), || name).map(|(_, value)| value)
    }

    #[inline(always)]
    pub(crate) fn get_member(&self, member: super::Member<'_>) -> Option<&T> {
        self.find(member.hash(), || member.name()).map(|(_, value)| value)
    }

    pub(crate) fn entries(&self) -> &[(Key, T)] {
        &self.entries
    }
}

impl<'a, T> FromIterator<(&'a str, T)> for KeyTable<T> {
    fn from_iter<I: IntoIterator<Item = (&'a str, T)>>(entries: I) -> Self {
        Self::new(entries.into_iter().map(|(name, value)| (Key::new(name), value)).collect())
    }
}
