//! Byte spans, and their lines and columns.

use std::fmt;
use std::ops::Range;

/// A range of bytes in a document's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The span as a range for slicing.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether a caret at the offset is inside the span or at either edge.
    pub fn touches(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    /// The span moved `offset` bytes on.
    pub fn shifted(self, offset: usize) -> Self {
        Self::new(self.start + offset, self.end + offset)
    }
}

/// A place in a text as people count it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
}

impl Position {
    /// The position of one offset. [`Document::position`](super::Document::position) is faster for
    /// many.
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        LineIndex::new(before).position(before, offset)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// Turns offsets into positions in a time that does not grow with the length of the line.
#[derive(Clone, Debug)]
pub(crate) struct LineIndex {
    starts: Vec<u32>,
    /// The number of characters before each block.
    characters: Vec<u32>,
}

const BLOCK: usize = 1024;

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl LineIndex {
    /// Indexes a text whose lines end in LF, CRLF or CR.
    pub(crate) fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0)
            .chain(ends.map(|at| at as u32 + 1))
            .collect();
        let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
            *total += count_characters(block) as u32;
            Some(*total)
        });
        Self {
            starts,
            characters: std::iter::once(0).chain(totals).collect(),
        }
    }

    /// The position of an offset in the text that was indexed.
    pub(crate) fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let line = self
            .starts
            .partition_point(|&start| start as usize <= offset);
        let before = |at: usize| {
            self.characters[at / BLOCK] as usize
                + count_characters(&text.as_bytes()[at - at % BLOCK..at])
        };
        Position {
            line,
            column: before(offset) - before(self.starts[line - 1] as usize) + 1,
        }
    }

    /// The span of a line, counted from 1, without its line end.
    pub(crate) fn line_span(&self, text: &str, line: usize) -> Span {
        let start_of = |index: usize| {
            self.starts
                .get(index)
                .map_or(text.len(), |&start| start as usize)
        };
        let start = start_of(line.saturating_sub(1));
        Span::new(
            start,
            start
                + text[start..start_of(line).max(start)]
                    .trim_end_matches(['\n', '\r'])
                    .len(),
        )
    }
}
