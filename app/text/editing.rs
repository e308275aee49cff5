//! What keys do to the text: pairs, indentation and deletion.

use std::ops::Range;

use super::{Buffer, Grouping, Motion, Selection, starts_inside_string};

const PAIRS: [(u8, u8); 3] = [(b'{', b'}'), (b'[', b']'), (b'"', b'"')];

impl Buffer {
    /// Replaces the selection, and leaves the caret `back` bytes before the end of the new text.
    fn put(&mut self, range: Range<usize>, text: String, back: usize, grouping: Grouping) {
        let caret = Selection::caret(range.start + text.len() - back);
        self.edit(vec![(range, text)], Some(caret), grouping);
    }

    /// Inserts text as it is, apart from its line ends.
    pub(crate) fn insert(&mut self, text: &str, grouping: Grouping) {
        self.put(
            self.selection().range(),
            self.with_own_line_ends(text),
            0,
            grouping,
        );
    }

    /// Inserts what was typed, closing brackets and quotes, and stepping over the closers it added.
    pub(crate) fn type_text(&mut self, text: &str) {
        let range = self.selection().range();
        let &[typed] = text.as_bytes() else {
            return self.insert(text, Grouping::Typing);
        };
        let (next, is_in_string) = (
            self.byte(range.end),
            starts_inside_string(self, range.start),
        );
        let is_escaped = range.start > 0 && self.byte(range.start - 1) == Some(b'\\');
        let closer = PAIRS
            .iter()
            .find(|&&(open, _)| open == typed)
            .map(|&(_, close)| char::from(close));
        let indentation = self.indentation(self.line_of(range.start));
        match (typed, closer) {
            (b'"' | b'}' | b']', _)
                if range.is_empty()
                    && next == Some(typed)
                    && is_in_string == (typed == b'"')
                    && !is_escaped =>
            {
                self.select(Selection::caret(range.end + 1));
            }
            (_, Some(closer))
                if !is_in_string
                    && range.is_empty()
                    && next.is_none_or(|next| b" \t\r\n,:]}".contains(&next)) =>
            {
                self.put(range, format!("{text}{closer}"), 1, Grouping::Typing);
            }
            (_, Some(closer))
                if !is_in_string
                    && !range.is_empty()
                    && !self.slice(range.clone()).contains(['"', '{', '[']) =>
            {
                let edits = vec![
                    (range.start..range.start, text.to_owned()),
                    (range.end..range.end, closer.into()),
                ];
                self.edit(
                    edits,
                    Some(Selection::of(range.start + 1..range.end + 1)),
                    Grouping::Alone,
                );
            }
            (b'}' | b']', _) if indentation.end == range.start => {
                let outdented = range.start - self.indent_unit().len().min(indentation.len());
                self.put(outdented..range.end, text.to_owned(), 0, Grouping::Typing);
            }
            _ => self.insert(text, Grouping::Typing),
        }
    }

    /// The indentation of the first indented line, or two spaces.
    pub(crate) fn indent_unit(&self) -> String {
        let first = (0..self.line_count().min(50))
            .map(|line| self.indentation(line))
            .find(|it| (1..=8).contains(&it.len()));
        first.map_or_else(|| "  ".to_owned(), |range| self.slice(range).into_owned())
    }

    /// Breaks the line, indenting the new one as its place asks.
    pub(crate) fn break_line(&mut self) {
        let range = self.selection().range();
        let indentation = self.indentation(self.line_of(range.start));
        let mut margin = self
            .slice(indentation.start..indentation.end.min(range.start))
            .into_owned();
        let before = self
            .slice(
                range
                    .start
                    .saturating_sub(200)
                    .max(indentation.end.min(range.start))..range.start,
            )
            .into_owned();
        let has_blocks = self.language().definition().has_blocks;
        if has_blocks
            && before.starts_with("- ")
            && (before.contains(": ") || before.trim_end().ends_with(':'))
        {
            margin += "  ";
        }
        let last = before.trim_end().bytes().next_back();
        let opens = matches!(last, Some(b'{' | b'['))
            || has_blocks && matches!(last, Some(b':' | b'|' | b'>'));
        let (ending, deeper) = (
            self.line_ending(),
            if opens {
                self.indent_unit()
            } else {
                String::new()
            },
        );
        let is_between_pair = opens
            && PAIRS
                .iter()
                .any(|&(open, close)| last == Some(open) && self.byte(range.end) == Some(close));
        let closing_line = if is_between_pair {
            format!("{ending}{margin}")
        } else {
            String::new()
        };
        self.put(
            range,
            format!("{ending}{margin}{deeper}{closing_line}"),
            closing_line.len(),
            Grouping::Typing,
        );
    }

    /// Deletes the selection, or else up to where the motion leads. An empty pair and a level of
    /// indentation go whole.
    pub(crate) fn delete(&mut self, motion: Motion) {
        let selection = self.selection();
        if !selection.is_empty() {
            return self.put(selection.range(), String::new(), 0, Grouping::Alone);
        }
        let (at, indentation) = (
            selection.head,
            self.indentation(self.line_of(selection.head)),
        );
        let is_in_pair = at > 0
            && PAIRS.iter().any(|&(open, close)| {
                self.byte(at - 1) == Some(open) && self.byte(at) == Some(close)
            });
        let range = match motion {
            Motion::Left if is_in_pair && !starts_inside_string(self, at - 1) => at - 1..at + 1,
            Motion::Left if at > indentation.start && at <= indentation.end => {
                at - ((at - indentation.start - 1) % self.indent_unit().len() + 1)..at
            }
            _ => Selection {
                anchor: at,
                head: self.moved(at, motion),
            }
            .range(),
        };
        self.put(range, String::new(), 0, Grouping::Deleting);
    }

    fn selected_lines(&self) -> Range<usize> {
        let range = self.selection().range();
        self.line_of(range.start)..self.line_of(range.end.saturating_sub(1).max(range.start)) + 1
    }

    /// Indents the selected lines, or with no selection inserts one level.
    pub(crate) fn indent(&mut self) {
        if self.selection().is_empty() {
            self.insert(&self.indent_unit(), Grouping::Typing)
        } else {
            self.indent_lines()
        }
    }

    pub(crate) fn indent_lines(&mut self) {
        let unit = self.indent_unit();
        let starts = self
            .selected_lines()
            .map(|line| self.line_range(line))
            .filter(|line| !line.is_empty());
        self.edit(
            starts
                .map(|line| (line.start..line.start, unit.clone()))
                .collect(),
            None,
            Grouping::Alone,
        );
    }

    pub(crate) fn outdent(&mut self) {
        let width = self.indent_unit().len();
        let margins = self.selected_lines().map(|line| self.indentation(line));
        self.edit(
            margins
                .map(|margin| {
                    (
                        margin.start..margin.end.min(margin.start + width),
                        String::new(),
                    )
                })
                .collect(),
            None,
            Grouping::Alone,
        );
    }

    /// The selection, or with none the caret's whole line, as the clipboard takes it.
    pub(crate) fn clipboard_range(&self) -> Range<usize> {
        Some(self.selection().range())
            .filter(|range| !range.is_empty())
            .unwrap_or_else(|| self.whole_line(self.line_of(self.selection().head)))
    }
}
