//! Draws the visible lines, with their gutter, selection, marks and caret.

use std::ops::Range;

use egui::{Align2, Color32, Painter, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};
use schemascope_engine::Severity;

use super::{Editor, Geometry, Line};
use crate::text::{Buffer, matching_bracket};
use crate::ui::theme::{self, LINE_HEIGHT, Palette, UNIT};
use crate::ui::widgets::{self, Icon};

/// How far a bracket's partner is looked for.
const REACH_WHILE_TYPING: usize = 4 << 10;
const REACH_AT_REST: usize = 1 << 20;
const MARKS_PER_LINE: usize = 40;
/// A message that would be cut shorter says nothing, and is left to the hover.
const SHORTEST_MESSAGE: f32 = UNIT * 32.0;

impl Editor {
    /// Returns where the caret is, if it is in view.
    pub(super) fn paint(
        &mut self,
        ui: &Ui,
        buffer: &Buffer,
        geometry: &Geometry,
        lines: &[Line],
        has_focus: bool,
        was_edited: bool,
    ) -> Option<Rect> {
        let (palette, selection) = (Palette::of(ui), buffer.selection());
        let whole = ui.painter_at(geometry.area);
        let painter = ui.painter_at(
            geometry
                .area
                .with_min_x(geometry.text.left() - 2.0)
                .with_max_x(geometry.text.right()),
        );
        let place = (buffer.version(), selection.head);
        if has_focus && self.brackets.is_none_or(|(known, _)| known != place) {
            self.brackets = Some((
                place,
                matching_bracket(
                    buffer,
                    selection.head,
                    if was_edited {
                        REACH_WHILE_TYPING
                    } else {
                        REACH_AT_REST
                    },
                ),
            ));
        }
        let brackets = self
            .brackets
            .filter(|&(known, _)| known == place && has_focus)
            .and_then(|(_, pair)| pair);
        let shows_fold_marks =
            ui.rect_contains_pointer(geometry.area.with_max_x(geometry.text.left()));
        let mut caret = None;
        for line in lines {
            let band =
                Rect::from_x_y_ranges(geometry.area.x_range(), line.top..=line.top + LINE_HEIGHT);
            let holds = |offset: usize| {
                line.whole.contains(&offset) || line.is_last && offset == line.whole.end
            };
            if self
                .highlight
                .as_ref()
                .is_some_and(|range| holds(range.start))
            {
                whole.rect_filled(band, 0.0, palette.selected);
            } else if has_focus && selection.is_empty() && holds(selection.head) {
                whole.rect_filled(band, 0.0, palette.raised);
            }
            let fill = |range: &Range<usize>, colour| {
                let line_end = if range.end > line.whole.end && line.is_last {
                    geometry.character_width as f32
                } else {
                    0.0
                };
                if !range.is_empty()
                    && let Some(rect) = line.rect_of(buffer, range)
                {
                    painter.rect_filled(rect.with_max_x(rect.right() + line_end), 2.0, colour);
                }
            };
            if let Some(range) = &self.highlight {
                fill(range, theme::tint(palette.accent));
            }
            for range in self.find.matches_in(buffer, &line.laid_out) {
                fill(range, palette.faint.gamma_multiply(0.4));
            }
            fill(
                &selection.range(),
                if has_focus {
                    palette.text_selection()
                } else {
                    palette.text_selection().gamma_multiply(0.7)
                },
            );
            for at in brackets
                .into_iter()
                .flatten()
                .filter(|at| line.laid_out.contains(at))
            {
                line.rect_of(buffer, &(at..at + 1)).map(|rect| {
                    painter.rect_stroke(
                        rect,
                        2.0,
                        Stroke::new(1.0, palette.faint),
                        StrokeKind::Inside,
                    )
                });
            }
            painter.galley(line.origin, line.galley.clone(), palette.text);
            if line.is_first {
                self.offer_legend(ui, buffer, line, geometry);
                self.paint_gutter(&whole, buffer, line, geometry, palette, shows_fold_marks);
            }
            self.paint_marks(&painter, buffer, line, geometry, palette);
            if holds(selection.head) {
                caret = line
                    .rect_of(buffer, &(selection.head..selection.head))
                    .map(|rect| rect.expand2(vec2(1.0, -1.0)));
            }
        }
        if has_focus && let Some(caret) = caret {
            self.paint_composition(&painter, caret, palette);
            painter.rect_filled(caret, 0.0, palette.accent);
        }
        caret
    }

    fn offer_legend(&self, ui: &Ui, buffer: &Buffer, line: &Line, geometry: &Geometry) {
        let left = geometry.text.left() - UNIT * 3.25;
        let bar =
            Rect::from_x_y_ranges(left..=left + UNIT * 1.25, line.top..=line.top + LINE_HEIGHT);
        if ui.rect_contains_pointer(bar)
            && self.shown.coverage(buffer, line.laid_out.clone()).is_some()
        {
            ui.interact(bar, egui::Id::unique("gutter"), egui::Sense::hover())
                .on_hover_ui(widgets::gutter::legend);
        }
    }

    fn paint_gutter(
        &self,
        painter: &Painter,
        buffer: &Buffer,
        line: &Line,
        geometry: &Geometry,
        palette: &Palette,
        shows_fold_marks: bool,
    ) {
        let at = |units: f32| {
            pos2(
                geometry.text.left() - UNIT * units,
                line.top + LINE_HEIGHT / 2.0,
            )
        };
        let is_current = buffer.line_of(buffer.selection().head) == line.number;
        painter.text(
            at(3.5),
            Align2::RIGHT_CENTER,
            line.number + 1,
            theme::code(),
            if is_current {
                palette.quiet
            } else {
                palette.faint
            },
        );
        if let Some(reached) = self.shown.coverage(buffer, line.laid_out.clone()) {
            widgets::gutter::paint_bar(painter, at(2.6), reached, palette);
        }
        if self.folds.is_folded(line.number) {
            Icon::Folded.paint(painter, at(1.2), palette.accent);
        } else if shows_fold_marks && buffer.can_fold(line.number) {
            Icon::Unfolded.paint(painter, at(1.2), palette.quiet);
        } else if self.shown.has_missed_mutant(buffer, line.laid_out.clone()) {
            Icon::Missed.paint_scaled(painter, at(1.2), palette.warning, 0.85);
        }
    }

    fn paint_marks(
        &self,
        painter: &Painter,
        buffer: &Buffer,
        line: &Line,
        geometry: &Geometry,
        palette: &Palette,
    ) {
        let colour = |severity| {
            if severity == Severity::Error {
                palette.bad
            } else {
                palette.warning
            }
        };
        let marks: Vec<_> = self
            .shown
            .marks(buffer, line.laid_out.clone())
            .take(MARKS_PER_LINE)
            .collect();
        for (range, mark) in &marks {
            if let Some(rect) = line.rect_of(buffer, range) {
                squiggle(painter, rect, colour(mark.severity));
            }
        }
        let mut end = pos2(
            line.origin.x + line.galley.size().x + UNIT,
            line.top + LINE_HEIGHT / 2.0,
        );
        if line.is_last && self.folds.is_folded(line.number) {
            let badge = Rect::from_center_size(
                end + vec2(UNIT * 1.5, 0.0),
                vec2(UNIT * 3.0, LINE_HEIGHT - 6.0),
            );
            painter.rect_filled(badge, 4.0, palette.hovered);
            painter.text(
                badge.center() - vec2(0.0, 3.0),
                Align2::CENTER_CENTER,
                "…",
                theme::body(),
                palette.quiet,
            );
            end.x = badge.right();
        }
        let room = geometry.text.right() - end.x - UNIT;
        if room > UNIT * 5.0
            && let Some((_, worst)) = marks.iter().rev().max_by_key(|(_, mark)| mark.severity)
        {
            let more = if marks.len() > 1 {
                format!("  +{}", marks.len() - 1)
            } else {
                String::new()
            };
            let galley = widgets::one_line(
                painter,
                worst.brief.clone() + &more,
                theme::small(),
                palette.for_text(colour(worst.severity)),
                room,
            );
            if !galley.elided || room >= SHORTEST_MESSAGE {
                painter.galley(
                    end + vec2(UNIT, -galley.size().y / 2.0),
                    galley,
                    palette.text,
                );
            }
        }
    }

    /// The text being composed lies over the line until the input method commits it.
    fn paint_composition(&self, painter: &Painter, caret: Rect, palette: &Palette) {
        if !self.composition.is_empty() {
            let galley =
                painter.layout_no_wrap(self.composition.clone(), theme::code(), palette.text);
            let rect = caret.with_max_x(caret.right() + galley.size().x);
            painter.rect_filled(rect, 0.0, palette.selected);
            painter.hline(
                rect.x_range(),
                rect.bottom(),
                Stroke::new(1.0, palette.accent),
            );
            painter.galley(caret.right_top(), galley, palette.text);
        }
    }
}

fn squiggle(painter: &Painter, under: Rect, colour: Color32) {
    const STEP: f32 = 2.5;
    let steps = (under.width().max(UNIT) / STEP).round() as usize;
    let points = (0..=steps).map(|step| {
        pos2(
            under.left() + step as f32 * STEP,
            under.bottom() - if step % 2 == 0 { 0.5 } else { 2.5 },
        )
    });
    painter.add(Shape::line(points.collect(), Stroke::new(1.1, colour)));
}
