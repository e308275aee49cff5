//! Where lines and characters are on the screen.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{Galley, Pos2, Rect, TextFormat, Ui, pos2, vec2};

use super::Editor;
use crate::text::Buffer;
use crate::ui::theme::{self, DIMMED, LINE_HEIGHT, Palette, SCROLL_BAR_WIDTH, UNIT};

/// Of a longer line only the visible stretch is laid out, placed as if all before it had the usual
/// width.
const LAID_OUT_WHOLE: usize = 600;
/// The stretch starts at a multiple of this many characters, so that it stays the same while one
/// types in it.
const STRETCH_STEP: usize = 32;

pub(super) struct Geometry {
    pub(super) area: Rect,
    /// Where the text is, to the right of the gutter.
    pub(super) text: Rect,
    pub(super) character_width: f64,
}

impl Geometry {
    pub(super) fn new(ui: &Ui, area: Rect, buffer: &Buffer) -> Self {
        let sample =
            ui.painter()
                .layout_no_wrap("0".repeat(100), theme::code(), egui::Color32::WHITE);
        let character_width = sample.size().x / 100.0;
        let gutter =
            (buffer.line_count().ilog10() + 1).max(2) as f32 * character_width + UNIT * 5.0;
        let text = Rect::from_min_max(
            area.min + vec2(gutter, UNIT / 2.0),
            area.max - vec2(SCROLL_BAR_WIDTH, 0.0),
        );
        Self {
            area,
            text,
            character_width: character_width.into(),
        }
    }

    pub(super) fn columns(&self) -> usize {
        (f64::from(self.text.width() - UNIT) / self.character_width) as usize
    }

    pub(super) fn rows(&self) -> usize {
        (self.text.height() / LINE_HEIGHT).max(1.0) as usize
    }
}

/// A row, or the visible stretch of a long one, ready to draw.
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) whole: Range<usize>,
    /// Whether it is the first row of its line, and the last.
    pub(super) is_first: bool,
    pub(super) is_last: bool,
    pub(super) laid_out: Range<usize>,
    pub(super) galley: Arc<Galley>,
    /// Where the galley goes.
    pub(super) origin: Pos2,
    pub(super) top: f32,
    /// Of the whole line.
    pub(super) width: f64,
}

impl Line {
    /// An offset outside the laid-out stretch is at its nearer end.
    pub(super) fn x_of(&self, buffer: &Buffer, offset: usize) -> f32 {
        let characters = buffer
            .slice(self.laid_out.start..offset.clamp(self.laid_out.start, self.laid_out.end))
            .chars()
            .count();
        self.origin.x + self.galley.pos_from_cursor(CCursor::new(characters)).left()
    }

    pub(super) fn offset_at(&self, buffer: &Buffer, x: f32) -> usize {
        let cursor = self
            .galley
            .cursor_from_pos(vec2(x - self.origin.x, self.galley.size().y / 2.0));
        let length: usize = buffer
            .slice(self.laid_out.clone())
            .chars()
            .take(cursor.index.0)
            .map(char::len_utf8)
            .sum();
        // The end of a row that goes on is the start of the next.
        let last = self.whole.end - usize::from(!self.is_last);
        buffer.grapheme_start(buffer.clamp((self.laid_out.start + length).min(last)))
    }

    /// The part of a range that is on this line.
    pub(super) fn rect_of(&self, buffer: &Buffer, range: &Range<usize>) -> Option<Rect> {
        let is_here = range.start <= self.laid_out.end && range.end >= self.laid_out.start;
        is_here.then(|| {
            Rect::from_x_y_ranges(
                self.x_of(buffer, range.start)..=self.x_of(buffer, range.end),
                self.top..=self.top + LINE_HEIGHT,
            )
        })
    }
}

impl Editor {
    pub(super) fn row_at(&self, buffer: &Buffer, geometry: &Geometry, y: f32) -> usize {
        let row = (f64::from(y - geometry.text.top()) + self.scroll.y) / f64::from(LINE_HEIGHT);
        (row.max(0.0) as usize).min(self.row_count(buffer) - 1)
    }

    pub(super) fn lay_out(
        &mut self,
        ui: &Ui,
        buffer: &Buffer,
        geometry: &Geometry,
        row: usize,
    ) -> Line {
        let piece = self.piece_in(buffer, row);
        let (number, whole) = (piece.line, piece.range);
        let mut skipped = 0;
        let mut laid_out = whole.clone();
        if whole.len() > LAID_OUT_WHOLE && !self.wrapping.is_on() {
            skipped = ((self.scroll.x / geometry.character_width) as usize / STRETCH_STEP
                * STRETCH_STEP)
                .min(buffer.column_of(whole.end));
            let shown = (f64::from(geometry.text.width()) / geometry.character_width) as usize
                + STRETCH_STEP * 2;
            laid_out = buffer.offset_at(number, skipped)..buffer.offset_at(number, skipped + shown);
        }
        let galley = ui
            .painter()
            .layout_job(self.coloured(ui, buffer, number, &laid_out));
        let top = geometry.text.top()
            + (row as f64 * f64::from(LINE_HEIGHT) - self.scroll.y).round() as f32;
        let left = (skipped + piece.margin) as f64 * geometry.character_width;
        let rest = if laid_out.end < whole.end {
            buffer.column_of(whole.end) - buffer.column_of(laid_out.end)
        } else {
            0
        };
        let width = left + f64::from(galley.size().x) + rest as f64 * geometry.character_width;
        let origin = pos2(
            geometry.text.left() + (left - self.scroll.x).round() as f32,
            top + ((LINE_HEIGHT - galley.size().y) / 2.0).round(),
        );
        Line {
            number,
            whole,
            is_first: piece.is_first,
            is_last: piece.is_last,
            laid_out,
            galley,
            origin,
            top,
            width,
        }
    }

    fn coloured(
        &mut self,
        ui: &Ui,
        buffer: &Buffer,
        line: usize,
        range: &Range<usize>,
    ) -> LayoutJob {
        // A row in the middle of a comment or a string looks like neither by itself.
        let whole = buffer.line_range(line);
        let read = if whole.len() <= LAID_OUT_WHOLE {
            &whole
        } else {
            range
        };
        let text = buffer.slice(read.clone());
        let (skipped, last) = (range.start - read.start, range.end - read.start);
        let dimmed: Vec<Range<usize>> = self.shown.dimmed(buffer, range.clone()).collect();
        let mut job = LayoutJob {
            break_on_newline: false,
            ..LayoutJob::default()
        };
        let mut start = skipped;
        for &(end, class) in self.colours.runs(buffer, line, read, &text).iter() {
            let end = end.min(last);
            let Some(run) = text.get(start..end).filter(|run| !run.is_empty()) else {
                continue;
            };
            let is_dimmed = dimmed.iter().any(|dimmed| {
                dimmed.contains(&(read.start + start + run.len() - run.trim_start().len()))
            });
            let colour =
                class
                    .colour(Palette::of(ui))
                    .gamma_multiply(if is_dimmed { DIMMED } else { 1.0 });
            append_without_ligatures(&mut job, run, &TextFormat::simple(theme::code(), colour));
            start = end;
        }
        if job.sections.is_empty() {
            job.append(
                "",
                0.0,
                TextFormat::simple(theme::code(), egui::Color32::WHITE),
            );
        }
        job
    }
}

/// The font would join `!=` or `.*` into one sign, which hides what a pattern says. Text is shaped
/// a section at a time, so a section ends between any two marks. Control characters, which have no
/// shape, get their pictures.
fn append_without_ligatures(job: &mut LayoutJob, text: &str, format: &TextFormat) {
    let shown = |it: char| {
        if it < ' ' && it != '\t' {
            char::from_u32(0x2400 + it as u32).unwrap_or(it)
        } else {
            it
        }
    };
    let mut previous = None;
    for character in text.chars().map(shown) {
        let at = egui::epaint::text::ByteIndex(job.text.len());
        if previous.replace(character).is_none_or(|previous| {
            previous.is_ascii_punctuation() && character.is_ascii_punctuation()
        }) {
            job.sections.push(egui::text::LayoutSection {
                leading_space: 0.0,
                byte_range: at..at,
                format: format.clone(),
            });
        }
        job.text.push(character);
        if let Some(section) = job.sections.last_mut() {
            section.byte_range.end.0 = at.0 + character.len_utf8();
        }
    }
}
