//! A parsed file: its values, and the parts of it that could not be read.

use std::sync::Arc;

use rayon::prelude::*;
use schemascope_engine::document::{Parsed, Span, Strictness, Syntax};
use schemascope_engine::{Cause, Diagnostic, Document, Json, Place, Value};

use super::FileId;
use crate::files;
use crate::text::Language;

/// JSON Lines is parsed in pieces of about this many bytes, on every core.
const PIECE_SIZE: usize = 128 << 10;

/// One value of a file.

#[derive(Clone)]
pub(crate) struct FileValue {
    pub(crate) document: Arc<Document>,
    placement: Placement,
    /// The lines of the file before the document's own text.
    lines_before: usize,
}

#[derive(Clone, Copy)]
enum Placement {
    /// The document's text starts at this offset of the file.
    From(usize),
    /// The document is a copy, in other words, of what is written here.
    CopyOf(Span),
}

impl FileValue {
    pub(crate) fn whole(document: Arc<Document>) -> Self {
        Self {
            document,
            placement: Placement::From(0),
            lines_before: 0,
        }
    }

    /// A value inside a file's document, as a document of its own.
    pub(crate) fn cut_out(value: Value<'_>) -> Option<Self> {
        let (outer, span) = (value.document(), value.span());
        let line_start = outer.text()[..span.start]
            .rfind('\n')
            .map_or(0, |end| end + 1);
        // The later lines of a YAML block only line up with a first that keeps its column.
        let syntax = outer.syntax();
        let start = if Language::of(syntax).definition().has_blocks {
            line_start
        } else {
            span.start
        };
        let text = " ".repeat(span.start - start) + &outer.text()[span.range()];
        let (document, placement) = match syntax.parse(text, Strictness::Lenient) {
            Ok(document) if document.root() == value => (document, Placement::From(start)),
            // It depends on an anchor outside it.
            _ => (
                Json::from(value).to_document().ok()?,
                Placement::CopyOf(value.focus_span()),
            ),
        };
        let lines_before = outer.position(span.start).line - 1;
        Some(Self {
            document: Arc::new(document),
            placement,
            lines_before,
        })
    }

    pub(crate) fn root(&self) -> Value<'_> {
        self.document.root()
    }

    /// Where a span of the document is in the file.
    pub(crate) fn in_file(&self, span: Span) -> Span {
        match self.placement {
            Placement::From(offset) => span.shifted(offset),
            Placement::CopyOf(whole) => whole,
        }
    }

    /// The same, unless the document is a copy, whose text cannot be edited.
    pub(crate) fn written_at(&self, span: Span) -> Option<Span> {
        matches!(self.placement, Placement::From(_)).then(|| self.in_file(span))
    }

    /// The line of the file that a span of the document starts on.
    pub(crate) fn line_of(&self, span: Span) -> usize {
        self.lines_before + self.document.position(span.start).line
    }

    /// A span of the document as a place in the file.
    pub(crate) fn place(&self, file: &FileId, span: Span) -> Place {
        let mut place = Place::new(file.uri(), &self.document, span);
        place.span = self.in_file(span);
        place.position.line += self.lines_before;
        place
    }

    /// The warnings for what was read although strict JSON does not allow it.
    pub(crate) fn notices(&self, file: &FileId) -> impl Iterator<Item = Diagnostic> {
        self.document.notices().iter().map(move |notice| {
            Diagnostic::warning(Cause::Syntax, notice.to_string()).at(self.place(file, notice.span))
        })
    }
}

/// A line of JSON Lines, a YAML document, or the whole of any other file.
pub(crate) struct Part {
    start: usize,
    pub(crate) content: Result<FileValue, Diagnostic>,
}

pub(crate) struct Loaded {
    pub(crate) syntax: Syntax,
    /// Never empty.
    pub(crate) parts: Vec<Part>,
}

impl Loaded {
    pub(super) fn unreadable(syntax: Syntax, fault: Diagnostic) -> Self {
        Self {
            syntax,
            parts: vec![Part {
                start: 0,
                content: Err(fault),
            }],
        }
    }

    pub(super) fn parse(file: &FileId, text: &str, syntax: Syntax, strictness: Strictness) -> Self {
        if syntax == Syntax::JsonLines && text.len() > PIECE_SIZE && !text.trim().is_empty() {
            let parts = parse_lines(file, text, strictness);
            return Self { syntax, parts };
        }
        let mut parts: Vec<Part> = Vec::new();
        for parsed in syntax.parse_all(text, strictness) {
            let start = match parts.last() {
                Some(before) if syntax == Syntax::Yaml => end_of_document(text, before),
                _ => parsed.offset,
            };
            parts.push(Part {
                start,
                content: content_of(file, text, syntax, parsed),
            });
        }
        Self { syntax, parts }
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &FileValue> {
        self.parts
            .iter()
            .filter_map(|part| part.content.as_ref().ok())
    }

    pub(crate) fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.parts
            .iter()
            .filter_map(|part| part.content.as_ref().err())
    }

    /// The first fault, if not one value could be read.
    pub(crate) fn total_failure(&self) -> Option<&Diagnostic> {
        match self.values().next() {
            Some(_) => None,
            None => self.faults().next(),
        }
    }

    /// The file's document, if it holds just one.
    pub(crate) fn only(&self, file: &FileId) -> Result<Arc<Document>, Diagnostic> {
        let first = self.parts[0].content.clone()?;
        let Some(second) = self.parts.get(1) else {
            return Ok(first.document);
        };
        let second = second.content.clone()?;
        let message = "a second document starts here, and only one is expected";
        let place = second.place(file, second.root().focus_span());
        Err(Diagnostic::error(Cause::Syntax, message).at(place))
    }

    /// The index of the part that an offset is in, or follows.
    pub(crate) fn part_at(&self, offset: usize) -> usize {
        self.parts
            .partition_point(|part| part.start <= offset)
            .saturating_sub(1)
    }

    /// The innermost value at an offset, with the value of the file that it is in.
    pub(crate) fn value_at(&self, offset: usize) -> Option<(&FileValue, Value<'_>)> {
        let outer = self.parts[self.part_at(offset)].content.as_ref().ok()?;
        let start = outer.in_file(Span::default()).start;
        Some((outer, outer.document.value_at(offset.saturating_sub(start))))
    }
}

/// Whole lines of a text.
struct Piece<'t> {
    text: &'t str,
    offset: usize,
    lines_before: usize,
}

/// Leaves out those that are blank.
fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut offset, mut lines_before) = (Vec::new(), 0, 0);
    while offset < text.len() {
        let least = text.ceil_char_boundary(offset + PIECE_SIZE);
        let end = text[least..]
            .find('\n')
            .map_or(text.len(), |at| least + at + 1);
        let piece = &text[offset..end];
        if !piece.trim().is_empty() {
            pieces.push(Piece {
                text: piece,
                offset,
                lines_before,
            });
        }
        let bare_returns = piece
            .split('\r')
            .skip(1)
            .filter(|after| !after.starts_with('\n'));
        lines_before += piece.bytes().filter(|&byte| byte == b'\n').count() + bare_returns.count();
        offset = end;
    }
    pieces
}

fn parse_lines(file: &FileId, text: &str, strictness: Strictness) -> Vec<Part> {
    let parse_piece = |piece: Piece<'_>| {
        let mut parts = Vec::new();
        for mut parsed in Syntax::JsonLines.parse_all(piece.text, strictness) {
            parsed.offset += piece.offset;
            parsed.lines_before += piece.lines_before;
            parts.push(Part {
                start: parsed.offset,
                content: content_of(file, text, Syntax::JsonLines, parsed),
            });
        }
        parts
    };
    pieces(text)
        .into_par_iter()
        .flat_map_iter(parse_piece)
        .collect()
}

/// The offset of the `---` or `...` after a YAML document.
fn end_of_document(text: &str, part: &Part) -> usize {
    let inside = match &part.content {
        Ok(value) => value.root().span().start,
        Err(fault) => fault.place.as_ref().map_or(0, |place| place.span.start),
    };
    let mut offset = inside.max(part.start);
    for (number, line) in text[offset..].split_inclusive('\n').enumerate() {
        if number > 0 && (line.starts_with("---") || line.starts_with("...")) {
            break;
        }
        offset += line.len();
    }
    offset
}

fn content_of(
    file: &FileId,
    text: &str,
    syntax: Syntax,
    parsed: Parsed,
) -> Result<FileValue, Diagnostic> {
    let (offset, lines_before) = (parsed.offset, parsed.lines_before);
    match parsed.document {
        Ok(document) => Ok(FileValue {
            document: Arc::new(document),
            placement: Placement::From(offset),
            lines_before,
        }),
        Err(error) => {
            // Indexing only the broken line keeps many of them cheap.
            let own_text = match syntax {
                Syntax::JsonLines => text[offset..]
                    .get(..end_of_line(&text[offset..], error.span))
                    .unwrap_or_default(),
                _ => text,
            };
            let mut fault = files::syntax_error(file.uri(), own_text, &error);
            if let Some(place) = &mut fault.place {
                place.span = place.span.shifted(offset);
                place.position.line += lines_before;
            }
            Err(fault)
        }
    }
}

fn end_of_line(text: &str, inside: Span) -> usize {
    let rest = text.get(inside.end..).unwrap_or_default();
    inside.end + rest.find(['\n', '\r']).unwrap_or(rest.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_parsed_in_pieces_keep_their_places() {
        let round = "{\"é\": 1}\r\n\n[2]\r3\n{broken\n";
        let text = round.repeat(12_000) + &"\n".repeat(3 * PIECE_SIZE) + "4";
        let file = FileId::new("file:///log.jsonl");
        let loaded = Loaded::parse(&file, &text, Syntax::JsonLines, Strictness::Lenient);
        let whole = Syntax::JsonLines.parse_all(&*text, Strictness::Lenient);
        assert_eq!((loaded.parts.len(), whole.len()), (48_001, 48_001));
        for (part, parsed) in loaded.parts.iter().zip(whole) {
            let line = match &part.content {
                Ok(value) => value.line_of(value.root().span()),
                Err(fault) => fault.place.as_ref().unwrap().position.line,
            };
            assert_eq!((part.start, line), (parsed.offset, parsed.lines_before + 1));
            assert_eq!(part.content.is_ok(), parsed.document.is_ok());
        }
    }
}
