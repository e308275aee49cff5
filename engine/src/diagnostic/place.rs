//! Where a diagnostic points.

use std::fmt;
use std::ops::Range;

use crate::document::{Document, LineIndex, Position, Span};
use crate::uri;

/// A span in a named document, with enough of its line to show.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The URI that the text was read from.
    pub uri: String,
    /// The bytes.
    pub span: Span,
    /// Where the span starts.
    pub position: Position,
    /// The line, or the part around the span if the line is long.
    pub excerpt: String,
    /// The span's bytes within the excerpt.
    pub marked: Range<usize>,
}

impl Place {
    /// A place in a document.
    pub fn new(uri: &str, document: &Document, span: Span) -> Self {
        Self::indexed(uri, document.text(), document.lines(), span)
    }

    /// A place in a text that did not parse.
    pub fn in_text(uri: &str, text: &str, span: Span) -> Self {
        Self::indexed(uri, text, &LineIndex::new(text), span)
    }

    /// A place of which only the line and column are known.
    pub fn at(uri: &str, position: Position) -> Self {
        Self {
            uri: uri.to_owned(),
            span: Span::default(),
            position,
            excerpt: String::new(),
            marked: 0..0,
        }
    }

    fn indexed(uri: &str, text: &str, lines: &LineIndex, span: Span) -> Self {
        const BEFORE: usize = 70;
        const AFTER: usize = 70;
        const LONGEST_LOGIN: usize = 2000;
        let position = lines.position(text, span.start);
        let line = lines.line_span(text, position.line);
        let start = text.floor_char_boundary(span.start.clamp(line.start, line.end));
        let from = text.ceil_char_boundary(start.saturating_sub(BEFORE).max(line.start));
        let to = text.floor_char_boundary((start + AFTER).min(line.end));
        let [lead, tail] =
            [from > line.start, to < line.end].map(|is_cut| if is_cut { "…" } else { "" });
        let end = text.floor_char_boundary(span.end.clamp(start, to));
        // A password is hidden even if the cut falls inside its URI.
        let wide_from = text.ceil_char_boundary(from.saturating_sub(LONGEST_LOGIN).max(line.start));
        let wide_to = text.floor_char_boundary((to + LONGEST_LOGIN).min(line.end));
        let wide = uri::hide_passwords(&text[wide_from..wide_to]);
        let marked = start - from + lead.len()..end - from + lead.len();
        Self {
            uri: uri.to_owned(),
            span,
            position,
            excerpt: format!("{lead}{}{tail}", &wide[from - wide_from..to - wide_from]),
            marked,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", uri::readable(&self.uri), self.position)
    }
}
