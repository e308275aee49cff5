//! Folded blocks, and the rows that the remaining lines take.

use std::ops::Range;

use super::Editor;
use crate::text::{Buffer, Selection, Shift, Version};

#[derive(Default)]
pub(super) struct Folds {
    /// From the end of each fold's first line to the end of its last, in order. One may hold
    /// another.
    hidden: Vec<Range<usize>>,
    /// The hidden lines of the outermost folds.
    lines: Vec<Range<usize>>,
    /// For each of those, how many lines it and the earlier ones hide.
    totals: Vec<usize>,
    /// For each, the row that follows it.
    rows_after: Vec<usize>,
    /// Changes when they do.
    pub(super) generation: Version,
}

impl Folds {
    /// An edit to hidden text opens its fold.
    pub(super) fn shift(&mut self, shift: Shift) {
        self.hidden
            .retain(|hidden| !shift.touches(&(hidden.start + 1..hidden.end)));
        for hidden in &mut self.hidden {
            *hidden = shift.range(hidden.clone());
        }
    }

    pub(super) fn settle(&mut self, buffer: &Buffer) {
        self.hidden.sort_by_key(|hidden| hidden.start);
        self.lines.clear();
        self.totals.clear();
        self.rows_after.clear();
        self.generation = Version::fresh();
        for hidden in &self.hidden {
            let lines = buffer.line_of(hidden.start) + 1..buffer.line_of(hidden.end) + 1;
            if !lines.is_empty() && self.lines.last().is_none_or(|last| last.end < lines.start) {
                let earlier = self.hidden_by(self.lines.len());
                self.totals.push(earlier + lines.len());
                self.rows_after.push(lines.start - earlier);
                self.lines.push(lines);
            }
        }
    }

    pub(super) fn is_folded(&self, line: usize) -> bool {
        self.lines
            .binary_search_by_key(&(line + 1), |lines| lines.start)
            .is_ok()
    }

    pub(super) fn hides(&self, line: usize) -> bool {
        let next = self.lines.partition_point(|lines| lines.end <= line);
        self.lines
            .get(next)
            .is_some_and(|lines| lines.contains(&line))
    }

    pub(super) fn open_around(&mut self, buffer: &Buffer, offset: usize) {
        self.open_where(buffer, |hidden| {
            hidden.start < offset && offset <= hidden.end
        });
    }

    fn open_where(&mut self, buffer: &Buffer, test: impl Fn(&Range<usize>) -> bool) {
        if self.hidden.extract_if(.., |hidden| test(hidden)).count() > 0 {
            self.settle(buffer);
        }
    }

    /// How many lines the first so many folds hide.
    fn hidden_by(&self, count: usize) -> usize {
        self.totals[..count].last().copied().unwrap_or(0)
    }

    pub(super) fn row_count(&self, buffer: &Buffer) -> usize {
        buffer.line_count() - self.hidden_by(self.lines.len())
    }

    pub(super) fn line_at(&self, row: usize) -> usize {
        row + self.hidden_by(self.rows_after.partition_point(|&after| after <= row))
    }

    /// A hidden line has the row of its fold.
    pub(super) fn row_of(&self, line: usize) -> usize {
        let above = self.lines.partition_point(|lines| lines.end <= line);
        match self.lines.get(above) {
            Some(lines) if lines.contains(&line) => self.rows_after[above] - 1,
            _ => line - self.hidden_by(above),
        }
    }
}

impl Editor {
    pub(super) fn toggle_fold(&mut self, buffer: &mut Buffer, line: usize) {
        let hidden = buffer.line_range(line).end..buffer.line_range(buffer.block_end(line)).end;
        if self.folds.is_folded(line) {
            return self
                .folds
                .open_where(buffer, |other| buffer.line_of(other.start) == line);
        }
        if (hidden.start..=hidden.end).contains(&buffer.selection().head) {
            buffer.select(Selection::caret(hidden.start));
        }
        self.folds.hidden.push(hidden);
        self.folds.settle(buffer);
    }

    /// Folds the block that starts at the caret's line, or else the one around it.
    pub(crate) fn fold(&mut self, buffer: &mut Buffer) {
        self.catch_up(buffer);
        let own = buffer.line_of(buffer.selection().head);
        let depth = buffer.depth(own).unwrap_or(usize::MAX);
        let is_header = |&line: &usize| {
            if line == own {
                buffer.can_fold(line) && !self.folds.is_folded(line)
            } else {
                buffer.depth(line).is_some_and(|other| other < depth)
            }
        };
        if let Some(line) = (0..=own).rev().find(is_header) {
            self.toggle_fold(buffer, line);
            self.follow_caret();
        }
    }

    pub(crate) fn unfold(&mut self, buffer: &Buffer) {
        self.catch_up(buffer);
        self.folds.open_where(buffer, |hidden| {
            buffer.line_of(hidden.start) == buffer.line_of(buffer.selection().head)
        });
    }

    /// Shows so many levels of the text, and folds every block below them. Each opens by one level.
    pub(crate) fn fold_to_level(&mut self, buffer: &mut Buffer, levels: usize) {
        self.catch_up(buffer);
        self.folds.hidden.clear();
        // The brackets around a whole JSON text are no level of their own.
        let levels =
            levels + usize::from(matches!(buffer.byte(0), Some(b'{' | b'[')) && buffer.can_fold(0));
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut last = 0;
        let filled = (0..buffer.line_count()).filter_map(|line| Some((line, buffer.depth(line)?)));
        for (line, depth) in filled.chain([(buffer.line_count(), 0)]) {
            while let Some((header, _)) = open.pop_if(|&mut (_, own)| own >= depth) {
                if header < last && open.len() + 1 >= levels {
                    self.folds
                        .hidden
                        .push(buffer.line_range(header).end..buffer.line_range(last).end);
                }
            }
            open.push((line, depth));
            last = line;
        }
        self.folds.settle(buffer);
        let head = buffer.selection().head;
        if let Some(outermost) = self
            .folds
            .hidden
            .iter()
            .find(|it| it.start < head && head <= it.end)
        {
            buffer.select(Selection::caret(outermost.start));
        }
        self.follow_caret();
    }

    pub(crate) fn unfold_all(&mut self) {
        self.folds = Folds::default();
    }
}
