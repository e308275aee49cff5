//! The 16-byte cell that documents are made of.

use std::ops::Range;

use super::Span;

/// Names one value, or one property name, within its document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(pub(crate) u32);

impl ValueId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a node holds, and where its content is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Tag {
    Null,
    False,
    True,
    /// An integer of at most eight digits, held in `data`.
    SmallInteger,
    /// Any other number, read from the source when it is needed.
    Number,
    /// A number whose JSON spelling is entry `count` of the decoded text.
    DecodedNumber,
    /// A string with no escapes, read from the source. A property name has its hash in `data`.
    String,
    /// A string that is entry `count` of the decoded text. A property name has its hash in `data`.
    DecodedString,
    /// `count` items, the first at `data`.
    Array,
    /// `count` members, the first name at `data`.
    Object,
}

impl Tag {
    #[inline]
    pub(crate) const fn bit(self) -> u16 {
        1 << self as u16
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// The tag in the low four bits and the count above. 28 bits hold any count that `MAX_SIZE`
    /// allows.
    head: u32,
    pub(crate) data: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Node {
    pub(super) const NULL: Self = Self {
        head: Tag::Null as u32,
        data: 0,
        start: 0,
        end: 0,
    };

    #[inline]
    pub(crate) fn new(tag: Tag, count: usize, data: u32, span: Span) -> Self {
        Self {
            head: tag as u32 | (count as u32) << 4,
            data,
            start: span.start as u32,
            end: span.end as u32,
        }
    }

    #[inline]
    pub(crate) fn tag(&self) -> Tag {
        // SAFETY: `new` alone sets `head`, and puts a `Tag` in the low four bits.
        unsafe { std::mem::transmute::<u8, Tag>((self.head & 15) as u8) }
    }

    #[inline]
    pub(crate) fn count(&self) -> usize {
        (self.head >> 4) as usize
    }

    #[inline]
    pub(crate) fn span(&self) -> Span {
        Span {
            start: self.start as usize,
            end: self.end as usize,
        }
    }

    #[inline]
    pub(crate) fn child_range(&self) -> Range<usize> {
        let first = self.data as usize;
        match self.tag() {
            Tag::Array => first..first + self.count(),
            Tag::Object => first..first + self.count() * 2,
            _ => 0..0,
        }
    }
}
