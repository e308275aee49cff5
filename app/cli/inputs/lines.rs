//! The lines of JSON Lines, found in its bytes so that a byte that cannot be decoded costs one
//! line.

use schemascope_engine::document::Encoding;

/// A line feed and a carriage return, in one encoding.
pub(super) struct LineEnds {
    feed: Vec<u8>,
    carriage_return: Vec<u8>,
}

impl LineEnds {
    pub(super) fn new(encoding: Encoding) -> Self {
        let feed = encoding.line_feed();
        let as_return = |&byte: &u8| if byte == b'\n' { b'\r' } else { byte };
        Self {
            carriage_return: feed.iter().map(as_return).collect(),
            feed,
        }
    }

    /// Each line may still hold carriage returns.
    pub(super) fn split_at_feeds<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        split(bytes, &self.feed)
    }

    /// The parts of a line between its bare carriage returns.
    pub(super) fn split_at_returns<'a>(&'a self, line: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        split(
            line.strip_suffix(&*self.carriage_return).unwrap_or(line),
            &self.carriage_return,
        )
    }

    pub(super) fn has_feed(&self, bytes: &[u8]) -> bool {
        offsets(bytes, &self.feed).next().is_some()
    }

    /// The offset after the last line that is known to be whole.
    pub(super) fn end_of_last_line(&self, bytes: &[u8]) -> Option<usize> {
        let width = self.feed.len();
        // A line feed may be yet to come after the very last unit.
        let settled = &bytes[..bytes.len().saturating_sub(width)];
        let last = offsets(bytes, &self.feed).next_back();
        Some(last.or_else(|| offsets(settled, &self.carriage_return).next_back())? + width)
    }

    pub(super) fn count(&self, bytes: &[u8]) -> usize {
        let is_bare = |&at: &usize| !bytes[at + self.feed.len()..].starts_with(&self.feed);
        offsets(bytes, &self.feed).count()
            + offsets(bytes, &self.carriage_return)
                .filter(is_bare)
                .count()
    }
}

/// Where a code unit is.
fn offsets<'a>(bytes: &'a [u8], unit: &'a [u8]) -> impl DoubleEndedIterator<Item = usize> + 'a {
    let lead = unit.iter().position(|&byte| byte != 0).unwrap_or(0);
    let starts = memchr::memchr_iter(unit[lead], bytes).filter_map(move |at| at.checked_sub(lead));
    starts
        .filter(move |&at| unit.len() == 1 || at % unit.len() == 0 && bytes[at..].starts_with(unit))
}

fn split<'a>(bytes: &'a [u8], unit: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let mut start = 0;
    offsets(bytes, unit).chain([bytes.len()]).map(move |end| {
        let part = &bytes[start.min(end)..end];
        start = end + unit.len();
        part
    })
}
