//! How a text is laid out, so that what is added looks like the rest.

use std::ops::Range;

use schemascope_engine::document::Syntax;
use schemascope_engine::{Document, Value};

const BLANK: [char; 2] = [' ', '\t'];

/// How a value may be written at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// By indentation, in YAML.
    Block,
    /// In brackets, on as many lines as it needs.
    Brackets,
    OneLine,
}

pub(super) struct Layout<'d> {
    pub(super) text: &'d str,
    pub(super) syntax: Syntax,
    pub(super) line_end: &'static str,
    /// One level of indentation.
    pub(super) unit: &'d str,
    has_lines: bool,
}

impl<'d> Layout<'d> {
    pub(super) fn of(document: &'d Document) -> Self {
        let text = document.text();
        let is_crlf = text
            .split('\n')
            .next()
            .is_some_and(|line| line.ends_with('\r'));
        let lines = text
            .lines()
            .filter(|line| !line.trim_start().starts_with(['#', '*', '/']));
        let mut margins = lines
            .filter(|line| !line.trim().is_empty())
            .map(|line| &line[..line.len() - line.trim_start_matches(BLANK).len()]);
        Self {
            text,
            syntax: document.syntax(),
            line_end: if is_crlf { "\r\n" } else { "\n" },
            unit: margins.find(|margin| !margin.is_empty()).unwrap_or("  "),
            has_lines: text.trim_end().contains('\n'),
        }
    }

    pub(super) fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |end| end + 1)
    }

    /// Before the line break.
    pub(super) fn end_of_line(&self, offset: usize) -> usize {
        self.text[offset..]
            .find(['\r', '\n'])
            .map_or(self.text.len(), |length| offset + length)
    }

    pub(super) fn starts_line(&self, offset: usize) -> bool {
        self.text[self.line_start(offset)..offset].trim().is_empty()
    }

    pub(super) fn indentation_at(&self, offset: usize) -> &'d str {
        let line = &self.text[self.line_start(offset)..];
        &line[..line.len() - line.trim_start_matches(BLANK).len()]
    }

    /// As many spaces as there are characters before the offset on its line.
    pub(super) fn column_at(&self, offset: usize) -> String {
        " ".repeat(self.text[self.line_start(offset)..offset].chars().count())
    }

    /// Whether it is a list or an object that is laid out by indentation.
    pub(super) fn is_block(&self, value: Value<'_>) -> bool {
        let is_container = value.is_array() || value.is_object();
        is_container
            && self.syntax == Syntax::Yaml
            && !self.text[self.start_of(value)..].starts_with(['[', '{', '*'])
    }

    /// The name of the anchor that a value stands for in YAML.
    pub(super) fn alias(&self, value: Value<'_>) -> Option<&'d str> {
        let name = self.text[value.span().range()].strip_prefix('*')?;
        (self.syntax == Syntax::Yaml).then_some(name.trim_end())
    }

    /// The name of a value's own anchor, which may be just before its span.
    pub(super) fn anchor(&self, value: Value<'_>) -> Option<&'d str> {
        let before = &self.text[..self.start_of(value)];
        if self.syntax != Syntax::Yaml || !before.ends_with(char::is_whitespace) {
            return None;
        }
        before.split_whitespace().next_back()?.strip_prefix('&')
    }

    /// The start of the first of the comment lines just above an offset, which have its margin.
    pub(super) fn start_of_comments_above(&self, offset: usize) -> usize {
        let (mut start, margin) = (self.line_start(offset), self.indentation_at(offset));
        while start > 0 {
            let above = self.line_start(start - 1);
            let rest = self.text[above..].strip_prefix(margin).unwrap_or_default();
            if !rest.starts_with('#') && !rest.starts_with("//") {
                break;
            }
            start = above;
        }
        start
    }

    /// After any YAML anchor.
    fn start_of(&self, value: Value<'_>) -> usize {
        let written = &self.text[value.span().range()];
        match written.split_once(char::is_whitespace) {
            Some((anchor, rest)) if anchor.starts_with('&') => {
                value.span().end - rest.trim_start().len()
            }
            _ => value.span().start,
        }
    }

    pub(super) fn end_of(&self, value: Value<'_>) -> usize {
        self.text[..value.span().end]
            .trim_end()
            .len()
            .max(value.span().start)
    }

    /// A value's own text. A block takes in the comment on its last line, and those between its
    /// name and its first.
    pub(super) fn extent(&self, value: Value<'_>) -> Range<usize> {
        let (mut start, end) = (self.start_of(value), self.end_of(value));
        if !self.is_block(value) {
            return start..end;
        }
        let below_name = value
            .as_member()
            .map_or(start, |it| self.end_of_line(it.key().span().end));
        while self.line_start(start) > below_name {
            let above = self.line_start(self.line_start(start) - 1);
            let margin = self.indentation_at(start);
            if above <= below_name || !self.text[above..].starts_with(&format!("{margin}#")) {
                break;
            }
            start = above + margin.len();
        }
        start..self.end_of_line(end)
    }

    /// What the later lines of a value start with.
    pub(super) fn margin_of(&self, value: Value<'_>) -> String {
        if self.is_block(value) {
            self.column_at(self.start_of(value))
        } else {
            self.indentation_at(value.span().start).to_owned()
        }
    }

    /// The style for what takes a value's place.
    pub(super) fn style_at(&self, value: Value<'_>) -> Style {
        match self.syntax {
            Syntax::Json if self.has_lines => Style::Brackets,
            _ if self.is_block(value) => Style::Block,
            _ => Style::OneLine,
        }
    }

    /// A string as the one that it replaces is written in YAML: bare, or in single quotes.
    pub(super) fn in_same_quotes(&self, old: Value<'_>, new: &str) -> Option<String> {
        let (content, written) = (old.as_str()?, &self.text[old.span().range()]);
        if written == format!("'{content}'") && !new.contains(['\'', '\n']) {
            return Some(format!("'{new}'"));
        }
        let reads_back = |bare: Document| bare.root().as_str() == Some(new);
        let can_be_bare = !new.contains([',', '[', ']', '{', '}'])
            && Document::parse_yaml(new).is_ok_and(reads_back);
        (written == content && can_be_bare).then(|| new.to_owned())
    }

    /// Whole lines with the line end before them in place of their last.
    pub(super) fn with_line_end_before(&self, lines: Range<usize>) -> Range<usize> {
        match [lines.start, lines.end].map(|at| self.text[..at].strip_suffix(self.line_end)) {
            [Some(before), Some(through)] => before.len()..through.len(),
            _ => lines,
        }
    }

    pub(super) fn after_blanks(&self, offset: usize) -> usize {
        self.text.len() - self.text[offset..].trim_start().len()
    }

    pub(super) fn comma_after(&self, offset: usize) -> Option<usize> {
        let next = self.after_blanks(offset);
        self.text[next..].starts_with(',').then_some(next)
    }

    /// Whether nothing but a comment follows on the line.
    pub(super) fn ends_line(&self, offset: usize) -> bool {
        let rest = self.text[offset..self.end_of_line(offset)].trim_start();
        rest.is_empty() || rest.starts_with('#') || rest.starts_with("//")
    }
}
