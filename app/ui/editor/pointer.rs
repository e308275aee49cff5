//! The mouse: placing the caret, selecting by character, word and line, folding, and hover help.

use std::ops::Range;

use egui::{CursorIcon, Pos2, Response, RichText, Ui};
use schemascope_engine::Severity;

use super::{Editor, Event, Geometry, Line};
use crate::text::{Buffer, Selection};
use crate::ui::theme::{self, LINE_HEIGHT, Palette, UNIT};
use crate::ui::widgets;

/// The longest pause and distance between the clicks of a double or a triple click.
const SAME_CLICK: (f64, f32) = (0.4, 5.0);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Character,
    Word,
    Line,
}

/// The last press, and what it selected.
pub(super) struct Drag {
    unit: Unit,
    origin: Range<usize>,
    time: f64,
    position: Pos2,
    is_selecting: bool,
}

fn unit_at(buffer: &Buffer, offset: usize, unit: Unit) -> Range<usize> {
    match unit {
        Unit::Character => offset..offset,
        Unit::Word => buffer.word_at(offset),
        Unit::Line => buffer.whole_line(buffer.line_of(offset)),
    }
}

impl Editor {
    pub(super) fn handle_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        buffer: &mut Buffer,
        geometry: &Geometry,
        events: &mut Vec<Event>,
    ) {
        if response
            .hover_pos()
            .is_some_and(|pointer| pointer.x >= geometry.text.left())
        {
            ui.set_cursor_icon(CursorIcon::Text);
        }
        let Some(position) = response.interact_pointer_pos() else {
            return;
        };
        let (is_pressed, modifiers, time) =
            ui.input(|input| (input.pointer.primary_pressed(), input.modifiers, input.time));
        let line = self.lay_out(
            ui,
            buffer,
            geometry,
            self.row_at(buffer, geometry, position.y),
        );
        let offset = line.offset_at(buffer, position.x);
        if response.secondary_clicked() && !buffer.selection().range().contains(&offset) {
            buffer.select(Selection::caret(offset));
        }
        if is_pressed {
            let into_gutter = geometry.text.left() - position.x;
            let is_on_fold =
                (0.0..UNIT * 2.5).contains(&into_gutter) && buffer.can_fold(line.number);
            let earlier = self.drag.take().filter(|last| {
                time - last.time < SAME_CLICK.0 && last.position.distance(position) < SAME_CLICK.1
            });
            let unit = match earlier.map(|earlier| earlier.unit) {
                _ if into_gutter > UNIT * 2.5 => Unit::Line,
                Some(Unit::Character) => Unit::Word,
                Some(Unit::Word) => Unit::Line,
                _ => Unit::Character,
            };
            let origin = if modifiers.shift {
                Selection::caret(buffer.selection().anchor).range()
            } else {
                unit_at(buffer, offset, unit)
            };
            self.drag = Some(Drag {
                unit,
                origin,
                time,
                position,
                is_selecting: !is_on_fold,
            });
            self.completions = None;
            self.preferred_x = None;
            self.releases_tab = false;
            if is_on_fold {
                self.toggle_fold(buffer, line.number);
            }
            if modifiers.command && !is_on_fold {
                events.push(Event::Followed);
            }
        }
        let is_held = is_pressed || ui.input(|input| input.pointer.primary_down());
        let Some(Drag { unit, origin, .. }) = self
            .drag
            .as_ref()
            .filter(|drag| drag.is_selecting && is_held)
        else {
            return;
        };
        let reached = unit_at(buffer, offset, *unit);
        let backwards = Selection {
            anchor: origin.end,
            head: reached.start,
        };
        buffer.select(if reached.start < origin.start {
            backwards
        } else {
            Selection::of(origin.start..reached.end.max(origin.end))
        });
        if !is_pressed && !geometry.text.contains(position) {
            self.follow_caret();
            ui.request_repaint();
        }
    }

    pub(super) fn show_hover(
        &mut self,
        ui: &Ui,
        response: &Response,
        buffer: &Buffer,
        geometry: &Geometry,
        lines: &[Line],
        events: &mut Vec<Event>,
    ) {
        let is_typing = ui.input(|input| {
            input
                .events
                .iter()
                .any(|event| matches!(event, egui::Event::Key { .. } | egui::Event::Text(_)))
        });
        let has_moved = ui.input(|input| {
            input
                .events
                .iter()
                .any(|it| matches!(it, egui::Event::PointerMoved(_)))
        });
        self.is_pointer_resting = (has_moved || self.is_pointer_resting)
            && !is_typing
            && !response.is_pointer_button_down_on()
            && !response.context_menu_opened();
        if !self.is_pointer_resting {
            return;
        }
        let Some(pointer) = response.hover_pos() else {
            return;
        };
        let Some(line) = lines
            .iter()
            .find(|line| (line.top..line.top + LINE_HEIGHT).contains(&pointer.y))
        else {
            return;
        };
        if pointer.x < geometry.text.left()
            && let Some(reached) = self.shown.coverage(buffer, line.laid_out.clone())
        {
            response
                .clone()
                .on_hover_text_at_pointer(format!("Coverage: {}", reached.described()));
        }
        if !geometry.text.contains(pointer) || pointer.x >= line.origin.x + line.galley.size().x {
            return;
        }
        let offset = line.offset_at(buffer, pointer.x - geometry.character_width as f32 / 2.0);
        if offset < buffer.indentation(line.number).end {
            return;
        }
        let subject = (
            buffer.version(),
            buffer
                .word_at(offset)
                .start
                .max(offset.saturating_sub(64))
                .min(offset),
        );
        if self.asked_about.replace(subject) != Some(subject) {
            events.push(Event::Hovered(subject.1));
        }
        let marks: Vec<_> = self
            .shown
            .marks(buffer, line.laid_out.start..offset)
            .filter(|(range, _)| offset <= range.end)
            .take(6)
            .collect();
        let help = self
            .hover
            .as_ref()
            .filter(|hover| (hover.version, hover.offset) == subject)
            .map_or(&[][..], |hover| &hover.sections);
        if marks.is_empty() && help.is_empty() {
            return;
        }
        response.clone().on_hover_ui_at_pointer(|ui| {
            let palette = Palette::of(ui);
            ui.set_max_width(theme::POPUP_WIDTH);
            for (_, mark) in &marks {
                widgets::prose(
                    ui,
                    &mark.message,
                    if mark.severity == Severity::Error {
                        palette.bad
                    } else {
                        palette.warning
                    },
                );
            }
            for (heading, text) in help {
                if !heading.is_empty() {
                    ui.label(RichText::new(heading).font(theme::strong(13.0)));
                }
                if !text.is_empty() {
                    widgets::prose(ui, text, palette.text);
                }
            }
        });
    }
}
