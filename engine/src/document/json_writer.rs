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
    // With no early exit this is vectorised, and few strings need more.
    let is_plain = |byte: u8| (0x20..0x7F).contains(&byte) & (byte != b'"') & (byte != b'\\');
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        text.into()
    } else {
        escape_each(text).into()
    }
}

fn escape_each(text: &str) -> String {
    let (mut out, mut written) = (String::with_capacity(text.len() + 16), 0);
    for (at, character) in text
        .char_indices()
        .filter(|&(_, it)| it == '"' || it == '\\' || it.is_control())
    {
        out += &text[written..at];
        written = at + character.len_utf8();
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out += "\\n",
            '\r' => out += "\\r",
            '\t' => out += "\\t",
            _ => out += &format!("\\u{:04x}", character as u32),
        }
    }
    out + &text[written..]
}

/// The text as a JSON string.
pub(crate) fn string_literal(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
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
