//! Bytes to text and back. Every file and download is decoded here.

use std::fmt;

use super::Position;

pub(crate) const GZIP_SIGNATURE: &[u8] = b"\x1F\x8B";

/// How a text is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    scheme: Scheme,
    byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Scheme {
    #[default]
    Utf8,
    Utf16(Endian),
    Utf32(Endian),
    Legacy(&'static encoding_rs::Encoding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Endian {
    Little,
    Big,
}

impl Endian {
    fn read(self, unit: &[u8]) -> u32 {
        let append = |sum: u32, &byte: &u8| sum << 8 | u32::from(byte);
        match self {
            Self::Little => unit.iter().rev().fold(0, append),
            Self::Big => unit.iter().fold(0, append),
        }
    }

    fn write(self, unit: u32, width: usize, bytes: &mut Vec<u8>) {
        match self {
            Self::Little => bytes.extend(&unit.to_le_bytes()[..width]),
            Self::Big => bytes.extend(&unit.to_be_bytes()[4 - width..]),
        }
    }
}

/// Bytes that are not text in the encoding they were read in.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{position}: {message}")]
#[non_exhaustive]
pub struct DecodeError {
    /// The cause, and the way out.
    pub message: String,
    /// Where the readable text stops.
    pub position: Position,
}

impl Encoding {
    /// UTF-8 with no byte-order mark.
    pub const UTF_8: Self = Self {
        scheme: Scheme::Utf8,
        byte_order_mark: false,
    };

    /// The Unicode encoding that the first four bytes show, by a byte-order mark or by their zeros.
    pub fn detect(bytes: &[u8]) -> Self {
        let (scheme, byte_order_mark) = match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Scheme::Utf8, true),
            [0xFF, 0xFE, 0, 0, ..] => (Scheme::Utf32(Endian::Little), true),
            [0, 0, 0xFE, 0xFF, ..] => (Scheme::Utf32(Endian::Big), true),
            [0xFF, 0xFE, ..] => (Scheme::Utf16(Endian::Little), true),
            [0xFE, 0xFF, ..] => (Scheme::Utf16(Endian::Big), true),
            [1..=255, 0, 0, 0, ..] => (Scheme::Utf32(Endian::Little), false),
            [0, 0, 0, 1..=255, ..] => (Scheme::Utf32(Endian::Big), false),
            [1..=255, 0, ..] => (Scheme::Utf16(Endian::Little), false),
            [0, 1..=255, ..] => (Scheme::Utf16(Endian::Big), false),
            _ => (Scheme::Utf8, false),
        };
        Self {
            scheme,
            byte_order_mark,
        }
    }

    /// The encoding with this name: one that `Display` writes, or a label such as `windows-1252` or
    /// `shift_jis`.
    pub fn named(name: &str) -> Option<Self> {
        let (label, byte_order_mark) = name
            .strip_suffix(" with BOM")
            .map_or((name, false), |label| (label, true));
        let scheme = match label.to_ascii_uppercase().as_str() {
            "UTF-32LE" => Scheme::Utf32(Endian::Little),
            "UTF-32BE" => Scheme::Utf32(Endian::Big),
            _ => match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())? {
                found if found == encoding_rs::UTF_8 => Scheme::Utf8,
                found if found == encoding_rs::UTF_16LE => Scheme::Utf16(Endian::Little),
                found if found == encoding_rs::UTF_16BE => Scheme::Utf16(Endian::Big),
                found => Scheme::Legacy(found),
            },
        };
        Some(Self {
            scheme,
            byte_order_mark,
        })
    }

    /// Whether it is a code page, which a file's bytes cannot show.
    pub fn is_legacy(self) -> bool {
        matches!(self.scheme, Scheme::Legacy(_))
    }

    /// The bytes of a line feed, whose length is the width of a code unit.
    pub fn line_feed(self) -> Vec<u8> {
        Self {
            byte_order_mark: false,
            ..self
        }
        .encode("\n")
        .unwrap_or_default()
    }

    /// The text, without a byte-order mark. Nothing is replaced or guessed.
    pub fn decode(self, bytes: Vec<u8>) -> Result<String, DecodeError> {
        let mut text = match self.scheme {
            Scheme::Utf8 => String::from_utf8(bytes).map_err(|error| {
                let (readable, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
                let message = if error.as_bytes().starts_with(GZIP_SIGNATURE) {
                    "it is compressed with gzip; decompress it first".to_owned()
                } else {
                    format!(
                        "the byte 0x{:02X} is not UTF-8; the file seems to be in a legacy code \
                         page such as Windows-1252, so save it as UTF-8",
                        rest[0]
                    )
                };
                stopped_after(&String::from_utf8_lossy(readable), message)
            })?,
            Scheme::Utf16(endian) => {
                // A lone last byte reads as half a surrogate pair, and so as damage.
                let units = bytes.chunks(2).map(|unit| {
                    if unit.len() == 2 {
                        endian.read(unit) as u16
                    } else {
                        0xD800
                    }
                });
                self.collect(char::decode_utf16(units).map(Result::ok))?
            }
            Scheme::Utf32(endian) => {
                self.collect(bytes.chunks(4).map(|unit| match unit.len() {
                    4 => char::from_u32(endian.read(unit)),
                    _ => None,
                }))?
            }
            Scheme::Legacy(encoding) => match encoding.decode_without_bom_handling(&bytes) {
                (text, false) => text.into_owned(),
                (text, true) => self.collect(
                    text.chars()
                        .map(|it| (it != char::REPLACEMENT_CHARACTER).then_some(it)),
                )?,
            },
        };
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        Ok(text)
    }

    fn collect(
        self,
        characters: impl Iterator<Item = Option<char>>,
    ) -> Result<String, DecodeError> {
        let mut text = String::new();
        for character in characters {
            text.push(character.ok_or_else(|| {
                stopped_after(&text, format!("the text is not valid {self} here"))
            })?);
        }
        Ok(text)
    }

    /// The bytes to store, or the first character that the encoding cannot hold.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let mark = if self.byte_order_mark { "\u{FEFF}" } else { "" };
        let mut bytes = Vec::with_capacity(text.len() + 4);
        match self.scheme {
            Scheme::Utf8 => bytes.extend(mark.bytes().chain(text.bytes())),
            Scheme::Utf16(endian) => {
                for unit in mark.encode_utf16().chain(text.encode_utf16()) {
                    endian.write(unit.into(), 2, &mut bytes);
                }
            }
            Scheme::Utf32(endian) => {
                for unit in mark.chars().chain(text.chars()) {
                    endian.write(unit.into(), 4, &mut bytes);
                }
            }
            Scheme::Legacy(encoding) => match encoding.encode(text) {
                (encoded, _, false) => bytes.extend(&*encoded),
                (_, _, true) => {
                    let is_missing =
                        |character: &char| encoding.encode(character.encode_utf8(&mut [0; 4])).2;
                    return Err(text
                        .chars()
                        .find(is_missing)
                        .unwrap_or(char::REPLACEMENT_CHARACTER));
                }
            },
        }
        Ok(bytes)
    }
}

fn stopped_after(readable: &str, message: String) -> DecodeError {
    let readable = readable.trim_start_matches('\u{FEFF}');
    DecodeError {
        message,
        position: Position::of(readable, readable.len()),
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.scheme {
            Scheme::Utf8 => "UTF-8",
            Scheme::Utf16(Endian::Little) => "UTF-16LE",
            Scheme::Utf16(Endian::Big) => "UTF-16BE",
            Scheme::Utf32(Endian::Little) => "UTF-32LE",
            Scheme::Utf32(Endian::Big) => "UTF-32BE",
            Scheme::Legacy(encoding) => encoding.name(),
        })?;
        formatter.write_str(if self.byte_order_mark {
            " with BOM"
        } else {
            ""
        })
    }
}
