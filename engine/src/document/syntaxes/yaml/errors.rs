//! Turns the place where the YAML parser stopped into the line and the cause that a person would
//! name.

use granit_parser::{ErrorKind, ScanError};

use super::offset;
use crate::document::{Span, SyntaxError};

/// One line of the text.
#[derive(Clone, Copy)]
struct Line<'t> {
    start: usize,
    text: &'t str,
}

impl<'t> Line<'t> {
    fn at(text: &'t str, offset: usize) -> Self {
        let start = text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let length = text[start..]
            .find(['\n', '\r'])
            .unwrap_or(text.len() - start);
        Self {
            start,
            text: &text[start..start + length],
        }
    }

    /// The nearest line above that is neither blank nor a comment.
    fn before(self, text: &'t str) -> Option<Self> {
        let mut line = self;
        loop {
            line = Self::at(text, line.start.checked_sub(1)?);
            if !line.content().is_empty() && !line.content().starts_with('#') {
                return Some(line);
            }
        }
    }

    fn content(self) -> &'t str {
        self.text.trim()
    }

    fn indentation(self) -> usize {
        self.text.len() - self.text.trim_start().len()
    }

    fn span(self) -> Span {
        let start = self.start + self.indentation();
        Span::new(start, start + self.content().len())
    }

    fn has_key(self) -> bool {
        self.content().contains(": ") || self.content().ends_with(':')
    }
}

/// `last_read` is the span of the last value that the parser gave.
pub(super) fn explain(text: &str, error: &ScanError, last_read: Span) -> SyntaxError {
    let at = offset(text, error.marker());
    let here = Span::new(at, text.ceil_char_boundary(at + 1));
    if *error.kind() == ErrorKind::RecursionLimitExceeded {
        return SyntaxError::too_deep(text, here);
    }
    let (span, message) = foreign_text(Line::at(text, at))
        .or_else(|| runaway_quote(text, error.kind(), last_read))
        .or_else(|| unclosed_bracket(text, error.kind(), Line::at(text, at)))
        .or_else(|| misshapen_block(text, error.kind(), here))
        .unwrap_or_else(|| (here, in_plain_words(error, &text[at..])));
    SyntaxError::new(text, span, message)
}

fn foreign_text(line: Line<'_>) -> Option<(Span, String)> {
    let message = if line.content().starts_with("```") {
        "this is a Markdown fence; keep only the YAML inside it"
    } else if ["<<<<<<<", "=======", ">>>>>>>"]
        .iter()
        .any(|it| line.text.starts_with(it))
    {
        "this is a merge conflict marker"
    } else if line.text.contains(":\u{A0}") || line.text.starts_with('\u{A0}') {
        "this line has a no-break space (U+00A0) where YAML needs a plain space"
    } else if line.content().starts_with("{{") || line.content().starts_with("{%") {
        "this is a template; render it before it is judged"
    } else {
        return None;
    };
    Some((line.span(), message.to_owned()))
}

/// A string that lacks its closing quote runs on to the next quote, and the parser stops there.
fn runaway_quote(text: &str, kind: &ErrorKind, last_read: Span) -> Option<(Span, String)> {
    use ErrorKind::{InvalidTrailingDoubleQuotedScalar, InvalidTrailingSingleQuotedScalar};
    let quote = match kind {
        InvalidTrailingDoubleQuotedScalar => '"',
        InvalidTrailingSingleQuotedScalar => '\'',
        _ => return None,
    };
    let start = last_read.end + text[last_read.end..].find(quote)?;
    let line = Line::at(text, start);
    let rest = &line.text[start + 1 - line.start..];
    let message = if rest.contains(quote) {
        "text follows this string's closing quote; put the whole value in quotes, and \
         escape those inside it"
    } else {
        "this string has no closing quote"
    };
    Some((Span::new(start, line.span().end), message.to_owned()))
}

/// A bracket that is left open takes in the next key or item, and the parser stops there.
fn unclosed_bracket(text: &str, kind: &ErrorKind, stopped: Line<'_>) -> Option<(Span, String)> {
    use ErrorKind::*;
    let is_inside_brackets = matches!(
        kind,
        InvalidColonPlacement
            | BlockEntryInFlowCollection
            | ExpectedFlowSequenceSeparator
            | ExpectedFlowMappingSeparator
    );
    if !is_inside_brackets || !stopped.has_key() && !stopped.content().starts_with("- ") {
        return None;
    }
    let mut closed = 0;
    for (at, byte) in text[..stopped.start].bytes().enumerate().rev() {
        match byte {
            b']' | b'}' => closed += 1,
            b'[' | b'{' if closed > 0 => closed -= 1,
            b'[' | b'{' if Line::at(text, at).indentation() < stopped.indentation() => break,
            b'[' | b'{' => {
                let message = format!("this {} is never closed", char::from(byte));
                return Some((Span::new(at, at + 1), message));
            }
            _ => {}
        }
    }
    None
}

/// The faults of keys and indentation, which the parser often meets a line late.
fn misshapen_block(text: &str, kind: &ErrorKind, here: Span) -> Option<(Span, String)> {
    let line = Line::at(text, here.start);
    let lacks_colon = |line: Line<'_>| {
        let message = match line.content() {
            content if content.starts_with('-') && !content.starts_with("- ") => {
                "a list item needs a space after its dash"
            }
            content if content.contains(':') => "a key needs a space after its colon",
            _ => {
                "this line needs a colon after its key, or more indentation if it \
                 continues the value above"
            }
        };
        Some((line.span(), message.to_owned()))
    };
    let said = |message: &str| Some((line.span(), message.to_owned()));
    match kind {
        ErrorKind::SimpleKeyExpected | ErrorKind::InvalidSimpleKey => {
            let is_late =
                line.has_key() || here.start <= line.span().start && line.content().is_empty();
            lacks_colon(if is_late { line.before(text)? } else { line })
        }
        ErrorKind::MappingValueNotAllowed => {
            if Line::at(&text[..here.start], here.start)
                .text
                .contains(": ")
            {
                let message = "a value that holds \": \" must be in quotes";
                return Some((here, message.to_owned()));
            }
            match line.before(text)? {
                above if !above.has_key() && !above.content().starts_with("---") => {
                    lacks_colon(above)
                }
                _ => said(
                    "this key is indented further than the one above, which already has a value",
                ),
            }
        }
        ErrorKind::ExpectedBlockMappingKey | ErrorKind::ExpectedBlockSequenceEntry
            if here.start > line.span().start + "- ".len() && !line.has_key() =>
        {
            None
        }
        ErrorKind::ExpectedBlockMappingKey if line.content().starts_with("- ") => {
            said("this list item stands among keys; check its indentation")
        }
        ErrorKind::ExpectedBlockSequenceEntry if !line.content().starts_with('-') => said(
            "this line stands among list items; start it with \"- \", or check its indentation",
        ),
        ErrorKind::ExpectedBlockMappingKey
        | ErrorKind::ExpectedBlockSequenceEntry
        | ErrorKind::InvalidIndentation
        | ErrorKind::InvalidBlockScalarIndent => {
            said("this line's indentation matches none of the lines above it")
        }
        _ => None,
    }
}

fn in_plain_words(error: &ScanError, rest: &str) -> String {
    use ErrorKind::*;
    let fixed = match error.kind() {
        UnknownAnchor => {
            let alias = rest
                .split([' ', ',', ']', '}', '\n', '\r'])
                .next()
                .unwrap_or(rest);
            return format!(
                "no anchor of that name comes before {alias} in this document; if it is \
                 text, put it in quotes"
            );
        }
        UnexpectedCharacter { character, .. } if character.is_control() => {
            return format!(
                "YAML does not allow the control character U+{:04X}",
                *character as u32
            );
        }
        UnexpectedCharacter { character, .. } => {
            return format!("a value that starts with {character} must be in quotes");
        }
        UnclosedFlowCollection { open, .. } => return format!("this {open} is never closed"),
        MismatchedFlowCollectionEnd { open, close, .. } => {
            return format!("this {open} is closed by a {close}");
        }
        TabNotAllowed
        | TabInBlockIndentation
        | TabInIndentation
        | TabInPlainScalar
        | TabAtBlockScalarStart => "YAML is indented with spaces, and this is a tab",
        UnclosedQuotedScalar | DocumentIndicatorInQuotedScalar => {
            "this string has no closing quote"
        }
        UnknownQuotedScalarEscape | InvalidQuotedScalarHexEscape => {
            "this string has an escape that YAML lacks; write a backslash as \\\\, or use \
             single quotes"
        }
        MissingLowSurrogate
        | UnpairedLowSurrogate
        | InvalidLowSurrogate
        | InvalidLowSurrogateHexEscape => "this string escapes half of a surrogate pair",
        ExpectedFlowSequenceSeparator | UnexpectedEofFlowSequence => {
            "a comma or a closing ] is missing before this"
        }
        ExpectedFlowMappingSeparator | UnexpectedEofFlowMapping => {
            "a comma or a closing } is missing before this"
        }
        InvalidColonPlacement => {
            "inside brackets, a comma is missing before this key, or the value needs quotes"
        }
        MisplacedFlowCollectionEnd => "this bracket closes nothing",
        BlockEntryInFlowCollection => "a list item with a dash cannot stand inside brackets",
        BlockSequenceEntryNotAllowed => "a list must start on the line below its key",
        MissingAnchorOrAliasName => "a value that starts with * or & must be in quotes",
        InvalidBlockScalarHeader => {
            "text after | or > must start on the next line; otherwise put the value in quotes"
        }
        UnexpectedEofBlockMapping
        | UnexpectedEofBlockSequence
        | UnexpectedEofImplicitFlowMapping => {
            "this is neither a key nor a list item of the lines above; check its \
             indentation and its quotes"
        }
        BomInsideDocument => "the invisible character U+FEFF stands here; delete it",
        MissingDirectiveName => "a value that starts with % must be in quotes",
        ExpectedNodeContent => "a value is missing here",
        ExpectedBlockMappingKey | ExpectedBlockSequenceEntry => {
            "text follows the end of a value; put the whole value in quotes"
        }
        ExpectedDocumentStart => {
            "the document ended above this line; check the indentation, or start a new one with ---"
        }
        CommentInterceptedScalar => "a comment cannot stand inside a value of several lines",
        CommentNotSeparated => "a comment needs a space before its #",
        _ => return error.info(),
    };
    fixed.to_owned()
}
