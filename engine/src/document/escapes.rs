//! Decodes the JSON strings that have escapes.

use super::builder::Builder;
use super::cursor::{Padded, Scanner};
use super::diagnose::{Failure, Wanted};
use super::{NoticeKind, Span};

/// Each byte's value as a digit, or -1.
static HEXADECIMAL: [i8; 256] = {
    let (mut values, mut byte) = ([-1; 256], 0);
    while byte < 128 {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as i8;
        }
        byte += 1;
    }
    values
};

/// Appends to the decoded text the string whose quote is at `start`, and whose plain text ends at
/// `stop`. Returns the offset after it.
#[inline(always)]
pub(super) fn decode(
    scanner: impl Scanner,
    source: Padded<'_>,
    start: usize,
    mut stop: usize,
    builder: &mut Builder<'_>,
) -> Result<u32, Failure> {
    let text = source.text();
    builder
        .tree
        .decoded
        .make_room((text.len() - start).min(1024));
    let mut at = start + 1;
    loop {
        builder.tree.decoded.text.push_str(&text[at..stop]);
        match text.as_bytes().get(stop) {
            Some(b'"') => break,
            Some(b'\\') => {}
            None | Some(b'\n' | b'\r') => return Err(Failure::new(Wanted::StringEnd, start)),
            Some(_) => return Err(Failure::new(Wanted::NoControl, stop)),
        }
        let (code, length) =
            escape(&text.as_bytes()[stop..]).ok_or(Failure::new(Wanted::Escape, stop))?;
        at = stop + length;
        let character = char::from_u32(code).unwrap_or_else(|| {
            builder.notice(NoticeKind::LoneSurrogate, Span::new(stop, at));
            char::REPLACEMENT_CHARACTER
        });
        builder.tree.decoded.text.push(character);
        let mut cursor = source.cursor(at);
        scanner.skip_plain_text(&mut cursor);
        stop = cursor.at();
    }
    Ok(stop as u32 + 1)
}

/// The code point of the escape that the bytes start with, and its length.
#[inline(always)]
fn escape(bytes: &[u8]) -> Option<(u32, usize)> {
    let code = match *bytes.get(1)? {
        same @ (b'"' | b'\\' | b'/') => same,
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        _ => return unicode_escape(bytes),
    };
    Some((code.into(), 2))
}

#[inline(always)]
fn unicode_escape(bytes: &[u8]) -> Option<(u32, usize)> {
    let unit_at = |at: usize| {
        let digits = bytes.get(at..)?.first_chunk::<6>()?.strip_prefix(b"\\u")?;
        let code = digits.iter().fold(0, |sum, &digit| {
            sum << 4 | i32::from(HEXADECIMAL[usize::from(digit)])
        });
        u32::try_from(code).ok()
    };
    let unit = unit_at(0)?;
    let low = (0xD800..0xDC00)
        .contains(&unit)
        .then(|| unit_at(6))
        .flatten()
        .filter(|low| (0xDC00..0xE000).contains(low));
    Some(low.map_or((unit, 6), |low| {
        (0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00), 12)
    }))
}
