//! Strings and brackets near a place, found without reading the whole text.

use std::ops::Range;

use super::Buffer;

/// A line is read from its start if the place is this near it.
const EXACT_WITHIN: usize = 2048;

/// A place at or before the offset that is outside any string. Far along a line it is inferred from
/// the punctuation around the nearest quotes, which misleads only inside a string that itself holds
/// such JSON.
fn outside_string_before(buffer: &Buffer, offset: usize) -> usize {
    let line_start = buffer.line_range(buffer.line_of(offset)).start;
    if offset - line_start.min(offset) <= EXACT_WITHIN {
        return line_start.min(offset);
    }
    let from = buffer.clamp(offset - EXACT_WITHIN);
    let text = buffer.slice(from..offset);
    let bytes = text.as_bytes();
    let opens = |&at: &usize| {
        let previous = bytes[..at].iter().rev().find(|&&byte| byte != b' ');
        previous.is_some_and(|byte| b"{[,:".contains(byte))
            && bytes
                .get(at + 1)
                .is_some_and(|next| !b",:]} ".contains(next))
    };
    from + memchr::memrchr_iter(b'"', bytes).find(opens).unwrap_or(0)
}

/// Calls `visit` with each bracket of a range that is outside strings and line comments, until it
/// returns false. Returns whether the range ends inside a string.
fn scan(buffer: &Buffer, range: Range<usize>, mut visit: impl FnMut(usize, u8) -> bool) -> bool {
    let start = outside_string_before(buffer, range.start);
    let comment = buffer.language().definition().comment.as_bytes();
    let (mut is_in_string, mut is_in_comment, mut previous) = (false, false, b' ');
    for (at, byte) in (start..range.end).zip(buffer.rope().bytes_at(start)) {
        match byte {
            b'\n' | b'\r' => (is_in_string, is_in_comment) = (false, false),
            _ if is_in_comment => {}
            b'"' if !(is_in_string && previous == b'\\') => is_in_string = !is_in_string,
            _ if is_in_string => {}
            _ if comment == [previous, byte] => is_in_comment = true,
            _ if comment == [byte] && previous.is_ascii_whitespace() => is_in_comment = true,
            b'{' | b'}' | b'[' | b']' if at >= range.start && !visit(at, byte) => break,
            _ => {}
        }
        // An escaped backslash escapes nothing itself.
        previous = if previous == b'\\' && byte == b'\\' {
            0
        } else {
            byte
        };
    }
    is_in_string
}

pub(crate) fn starts_inside_string(buffer: &Buffer, offset: usize) -> bool {
    scan(buffer, offset..offset, |_, _| true)
}

/// The bracket beside the caret and its partner, if that is within `reach` bytes.
pub(crate) fn matching_bracket(buffer: &Buffer, caret: usize, reach: usize) -> Option<[usize; 2]> {
    let is_bracket = |&at: &usize| {
        buffer.byte(at).is_some_and(|byte| b"{}[]".contains(&byte))
            && !starts_inside_string(buffer, at)
    };
    let own = [Some(caret), caret.checked_sub(1)]
        .into_iter()
        .flatten()
        .find(is_bracket)?;
    let is_opener = |byte: u8| byte == b'{' || byte == b'[';
    let opens = buffer.byte(own).is_some_and(is_opener);
    // Looking back means reading forward from some way before, so the nearest stretch is tried
    // first.
    let distances = std::iter::successors(Some(256.min(reach)), |&distance| {
        (distance < reach).then_some((distance * 8).min(reach))
    });
    let ranges: Vec<Range<usize>> = if opens {
        std::iter::once(own..buffer.len().min(own + reach)).collect()
    } else {
        distances
            .map(|distance| buffer.clamp(own.saturating_sub(distance))..own + 1)
            .collect()
    };
    ranges.into_iter().find_map(|range| {
        let mut open = Vec::new();
        let mut pair = None;
        scan(buffer, range, |at, byte| {
            if is_opener(byte) {
                open.push(at);
                return true;
            }
            pair = open
                .pop()
                .map(|opener| [opener, at])
                .filter(|pair| pair.contains(&own));
            pair.is_none()
        });
        pair
    })
}
