//! Where long lines break, and which row each piece of the text is on.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::Editor;
use super::folds::Folds;
use crate::text::Buffer;

/// Finding every break of a larger text would be felt when the editor's width changes.
const LARGEST_WRAPPED: usize = 8 << 20;
const FEWEST_COLUMNS: usize = 20;
const TAB_COLUMNS: usize = 4;

/// Where a line goes on in another row.
#[derive(Clone, Copy)]
struct Break {
    offset: usize,
    line: usize,
}

#[derive(Default)]
pub(super) struct Wrapping {
    /// `None` if lines are not wrapped.
    columns: Option<usize>,
    breaks: Vec<Break>,
    /// Those that no fold hides, each with its row.
    shown: Vec<(Break, usize)>,
    /// The bytes and the lines of the text that the breaks are in.
    size: [usize; 2],
}

/// The text of one row.
pub(super) struct Piece {
    pub(super) line: usize,
    pub(super) range: Range<usize>,
    /// The columns before it. They are 0 for a line's first row.
    pub(super) margin: usize,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
}

impl Wrapping {
    pub(super) fn is_on(&self) -> bool {
        self.columns.is_some()
    }

    pub(super) fn set_columns(&mut self, buffer: &Buffer, columns: Option<usize>) {
        let columns = match columns {
            Some(columns) if buffer.len() <= LARGEST_WRAPPED => Some(columns.max(FEWEST_COLUMNS)),
            _ => None,
        };
        if columns != self.columns {
            *self = Self {
                columns,
                ..Self::default()
            };
            self.follow_edit(buffer, 0..buffer.len());
        }
    }

    /// `changed` is all of the present text that may differ from the last.
    pub(super) fn follow_edit(&mut self, buffer: &Buffer, changed: Range<usize>) {
        let columns = match self.columns {
            Some(columns) if buffer.len() <= LARGEST_WRAPPED => columns,
            _ => return *self = Self::default(),
        };
        let lines = buffer.line_of(changed.start)..=buffer.line_of(changed.end);
        let [old_length, old_lines] =
            std::mem::replace(&mut self.size, [buffer.len(), buffer.line_count()]);
        let mut later = self
            .breaks
            .split_off(self.breaks.partition_point(|it| it.line < *lines.start()));
        later.retain(|it| it.line + buffer.line_count() > lines.end() + old_lines);
        for line in lines {
            self.break_line(buffer, line, columns);
        }
        self.breaks.extend(later.into_iter().map(|it| Break {
            offset: it.offset + buffer.len() - old_length,
            line: it.line + buffer.line_count() - old_lines,
        }));
    }

    /// After a space or a comma if there is one in the row.
    fn break_line(&mut self, buffer: &Buffer, line: usize, columns: usize) {
        let range = buffer.line_range(line);
        if range.len() * TAB_COLUMNS <= columns {
            return;
        }
        let margin = margin_of(buffer, line, columns);
        let content = buffer.indentation(line).end;
        let (mut used, mut good_place) = (0, None);
        for (index, character) in buffer.slice(range.clone()).char_indices() {
            let (offset, width) = (range.start + index, columns_of(character));
            if used + width > columns && character != ' ' {
                let (offset, used_before) = good_place.take().unwrap_or((offset, used));
                self.breaks.push(Break { offset, line });
                used = margin + used - used_before;
            }
            used += width;
            if matches!(character, ' ' | ',') && offset >= content {
                good_place = Some((offset + 1, used));
            }
        }
    }

    pub(super) fn count_rows(&mut self, folds: &Folds) {
        self.shown.clear();
        for place in self.breaks.iter().filter(|it| !folds.hides(it.line)) {
            self.shown
                .push((*place, folds.row_of(place.line) + self.shown.len() + 1));
        }
    }
}

fn columns_of(character: char) -> usize {
    if character == '\t' {
        return TAB_COLUMNS;
    }
    character.width().unwrap_or(1)
}

/// Later rows start a little further in than the first.
fn margin_of(buffer: &Buffer, line: usize, columns: usize) -> usize {
    let indentation: usize = buffer
        .slice(buffer.indentation(line))
        .chars()
        .map(columns_of)
        .sum();
    (indentation + 2).min(columns / 2)
}

impl Editor {
    pub(super) fn row_count(&self, buffer: &Buffer) -> usize {
        self.folds.row_count(buffer) + self.wrapping.shown.len()
    }

    pub(super) fn row_of(&self, buffer: &Buffer, offset: usize) -> usize {
        let breaks_before = self
            .wrapping
            .shown
            .partition_point(|(it, _)| it.offset <= offset);
        self.folds.row_of(buffer.line_of(offset)) + breaks_before
    }

    pub(super) fn piece_in(&self, buffer: &Buffer, row: usize) -> Piece {
        let shown = &self.wrapping.shown;
        let breaks_before = shown.partition_point(|&(_, own)| own <= row);
        let line = self
            .folds
            .line_at(row - breaks_before)
            .min(buffer.line_count() - 1);
        let on_line = |index: usize| {
            shown
                .get(index)
                .filter(|(it, _)| it.line == line)
                .map(|(it, _)| it.offset)
        };
        let (start, end) = (
            breaks_before.checked_sub(1).and_then(on_line),
            on_line(breaks_before),
        );
        let whole = buffer.line_range(line);
        let columns = start.and(self.wrapping.columns);
        Piece {
            line,
            range: start.unwrap_or(whole.start)..end.unwrap_or(whole.end),
            margin: columns.map_or(0, |columns| margin_of(buffer, line, columns)),
            is_first: start.is_none(),
            is_last: end.is_none(),
        }
    }

    /// Brings the rows in line with the width, the text and the folds.
    pub(super) fn settle_rows(&mut self, buffer: &Buffer, columns: usize) {
        let state = (
            buffer.version(),
            self.folds.generation,
            self.wraps.then_some(columns),
        );
        if self.rows_are_for != Some(state) {
            self.rows_are_for = Some(state);
            self.wrapping.set_columns(buffer, state.2);
            self.wrapping.count_rows(&self.folds);
        }
        if self.wrapping.is_on() {
            self.scroll.x = 0.0;
        }
    }
}
