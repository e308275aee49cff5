//! Writes values as JSON text.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::Json;
use crate::stack::deep;

/// Strings in messages are cut short after this many characters.
const LONGEST_QUOTED: usize = 60;

impl Json {
    pub(crate) fn write_compact(&self, out: &mut String) -> fmt::Result {
        self.write(out, None)
    }

    fn write(&self, out: &mut impl Write, indent: Option<usize>) -> fmt::Result {
        match self {
            Self::Null => out.write_str("null"),
            Self::Bool(value) => write!(out, "{value}"),
            Self::Number(text) => out.write_str(text),
            Self::String(text) => write_string(out, text),
            Self::Array(items) => write_children(
                out,
                indent,
                ['[', ']'],
                items.iter().map(|item| (None, item)),
            ),
            Self::Object(members) => write_children(
                out,
                indent,
                ['{', '}'],
                members.iter().map(|(name, value)| (Some(name), value)),
            ),
        }
    }
}

fn write_children<'a>(
    out: &mut impl Write,
    indent: Option<usize>,
    [open, close]: [char; 2],
    children: impl ExactSizeIterator<Item = (Option<&'a String>, &'a Json)>,
) -> fmt::Result {
    let indent = if children.len() > 0 { indent } else { None };
    let inner = indent.map(|width| width + 2);
    let break_line = |out: &mut dyn Write, indent: Option<usize>| {
        indent.map_or(Ok(()), |width| write!(out, "\n{:width$}", ""))
    };
    out.write_char(open)?;
    for (index, (name, child)) in children.enumerate() {
        out.write_str(if index == 0 { "" } else { "," })?;
        break_line(out, inner)?;
        if let Some(name) = name {
            write_string(out, name)?;
            out.write_str(if indent.is_some() { ": " } else { ":" })?;
        }
        deep(|| child.write(out, inner))?;
    }
    break_line(out, indent)?;
    out.write_char(close)
}

fn write_string(out: &mut impl Write, text: &str) -> fmt::Result {
    out.write_char('"')?;
    out.write_str(&escaped(text))?;
    out.write_char('"')
}

/// The inside of a JSON string. Every control character is escaped, so the result is safe on a
/// terminal.
#[inline]
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    if is_plain(text) {
        text.into()
    } else {
        escape_each(text).into()
    }
}

const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Sets the high bit of the first byte that is a quote, a backslash or not printable ASCII, and of
/// no earlier byte.
#[inline(always)]
fn oddities(word: u64) -> u64 {
    // Flipping one bit swaps the quote with the space, which puts it next to the control
    // characters.
    let control_or_quote = (word ^ each(2)).wrapping_sub(each(0x21));
    let backslash = (word ^ each(b'\\')).wrapping_sub(each(1));
    (control_or_quote | backslash | word.wrapping_add(each(1)) | word) & each(0x80)
}

/// Whether it has no [`oddities`].
#[inline(always)]
pub(super) fn is_plain(text: &str) -> bool {
    let bytes = text.as_bytes();
    let found = if let Some(last) = bytes.last_chunk() {
        let mut found = oddities(u64::from_le_bytes(*last));
        for word in bytes.as_chunks().0 {
            found |= oddities(u64::from_le_bytes(*word));
        }
        found
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let halves = [first, last].map(|half| u64::from(u32::from_le_bytes(*half)));
        oddities(halves[0] << 32 | halves[1])
    } else {
        let add = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        oddities(bytes.iter().fold(each(b' '), add))
    };
    found == 0
}

fn escape_each(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 16);
    push_escaped(&mut out, text);
    out
}

/// Appends what [`escaped`] gives.
pub(super) fn push_escaped(out: &mut String, text: &str) {
    let bytes = text.as_bytes();
    let (mut written, mut at) = (0, 0);
    while at < bytes.len() {
        if let Some(word) = bytes[at..].first_chunk() {
            let odd = oddities(u64::from_le_bytes(*word));
            at += odd.trailing_zeros() as usize / 8;
            if odd == 0 {
                continue;
            }
        }
        let (escape, length) = match bytes[at..] {
            [b'"', ..] => ("\\\"".into(), 1),
            [b'\\', ..] => ("\\\\".into(), 1),
            [b'\n', ..] => ("\\n".into(), 1),
            [b'\r', ..] => ("\\r".into(), 1),
            [b'\t', ..] => ("\\t".into(), 1),
            [code @ (..0x20 | 0x7F), ..] => (Cow::from(format!("\\u{code:04x}")), 1),
            [0xC2, code @ 0x80..0xA0, ..] => (format!("\\u{code:04x}").into(), 2),
            _ => {
                at += 1;
                continue;
            }
        };
        out.push_str(&text[written..at]);
        out.push_str(&escape);
        at += length;
        written = at;
    }
    out.push_str(&text[written..]);
}

/// The text as a JSON string.
pub(crate) fn string_literal(text: &str) -> String {
    let mut literal = String::with_capacity(text.len() + 2);
    push_quoted(&mut literal, text);
    literal
}

/// Appends the text as a JSON string.
#[inline]
pub(crate) fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    out.push_str(&escaped(text));
    out.push('"');
}

pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
    if text.len() <= LONGEST_QUOTED {
        return text.into();
    }
    text.char_indices()
        .nth(LONGEST_QUOTED)
        .map_or(text.into(), |(at, _)| format!("{}…", &text[..at]).into())
}

/// A string in JSON's quotes, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    string_literal(&shortened(text))
}

impl fmt::Display for Json {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indent = formatter.alternate().then_some(0);
        self.write(formatter, indent)
    }
}

#[cfg(test)]
mod tests {
    use super::{escaped, is_plain};

    #[test]
    fn an_odd_character_is_found_at_any_place_of_any_length() {
        for length in 0..20 {
            for at in 0..=length {
                for character in '\0'..='\u{100}' {
                    let mut text = "!".repeat(length);
                    text.insert(at, character);
                    let expected = matches!(character, ' '..='~') && !"\"\\".contains(character);
                    assert_eq!(is_plain(&text), expected, "{text:?}");
                    let written = format!("\"{}\"", escaped(&text));
                    assert!(!written.contains(char::is_control), "{text:?}");
                    assert_eq!(serde_json::from_str::<String>(&written).unwrap(), text);
                }
            }
        }
    }
}
