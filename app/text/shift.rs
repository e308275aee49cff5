//! Carrying places in a text through its changes.

use std::ops::Range;

/// How one change moved the text after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub(super) at: usize,
    pub(super) removed: usize,
    pub(super) inserted: usize,
}

impl Shift {
    /// The range that holds both this change and an earlier changed range, as the text is
    /// afterwards.
    pub(crate) fn with_own(self, earlier: Option<Range<usize>>) -> Range<usize> {
        let own = self.at..self.at + self.inserted;
        match earlier.map(|range| self.range(range)) {
            Some(earlier) => earlier.start.min(own.start)..earlier.end.max(own.end),
            None => own,
        }
    }

    /// Text that is inserted exactly at the offset ends up after it.
    pub(crate) fn offset(self, offset: usize) -> usize {
        match offset {
            _ if offset <= self.at => offset,
            _ if offset >= self.at + self.removed => offset - self.removed + self.inserted,
            _ => self.at + self.inserted,
        }
    }

    /// Text that is inserted at either edge ends up outside the range.
    pub(crate) fn range(self, range: Range<usize>) -> Range<usize> {
        let start = if range.start == self.at && self.removed == 0 {
            range.start + self.inserted
        } else {
            self.offset(range.start)
        };
        start..self.offset(range.end).max(start)
    }

    pub(crate) fn moves_text(self) -> bool {
        self.removed + self.inserted > 0
    }

    pub(super) fn undone(self) -> Self {
        Self {
            at: self.at,
            removed: self.inserted,
            inserted: self.removed,
        }
    }

    pub(crate) fn touches(self, range: &Range<usize>) -> bool {
        self.at < range.end && range.start < self.at + self.removed.max(1)
    }
}
