//! Scrolling, and scroll bars that show where the errors are.

use egui::{Id, Rect, Response, Sense, Ui, pos2, vec2};
use schemascope_engine::Severity;

use super::{Editor, Geometry};
use crate::text::Buffer;
use crate::ui::theme::{LINE_HEIGHT, Palette, SCROLL_BAR_WIDTH, UNIT};

const SHORTEST_THUMB: f32 = 24.0;

/// In points. A line of some megabytes is wider than `f32` can count.
#[derive(Default)]
pub(super) struct Scroll {
    pub(super) x: f64,
    pub(super) y: f64,
    /// The width of the widest line in view.
    pub(super) widest: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Visible,
    /// If it is out of view, it comes to the middle.
    Centred,
}

impl Editor {
    fn scroll_limits(&self, buffer: &Buffer, geometry: &Geometry) -> [f64; 2] {
        let height = (self.row_count(buffer) + 1) as f64 * f64::from(LINE_HEIGHT);
        let width = if self.wrapping.is_on() {
            0.0
        } else {
            self.scroll.widest
        };
        [
            width + f64::from(UNIT * 4.0 - geometry.text.width()),
            height - f64::from(geometry.text.height()),
        ]
        .map(|it| it.max(0.0))
    }

    pub(super) fn update_scroll(
        &mut self,
        ui: &Ui,
        response: &Response,
        buffer: &Buffer,
        geometry: &Geometry,
    ) {
        let [most_x, most_y] = self.scroll_limits(buffer, geometry);
        if response.contains_pointer() {
            let wheel = ui.input(|input| input.smooth_scroll_delta());
            self.scroll.x =
                (self.scroll.x - f64::from(wheel.x)).clamp(0.0, most_x.max(self.scroll.x));
            self.scroll.y -= f64::from(wheel.y);
        }
        if let Some(wanted) = self.wanted_in_view.take() {
            self.bring_caret_into_view(ui, buffer, geometry, wanted);
        }
        self.scroll.y = self.scroll.y.clamp(0.0, most_y);
    }

    fn bring_caret_into_view(
        &mut self,
        ui: &Ui,
        buffer: &Buffer,
        geometry: &Geometry,
        wanted: Wanted,
    ) {
        let caret = buffer.selection().head;
        let row = self.row_of(buffer, caret);
        let (line, height, width) = (
            f64::from(LINE_HEIGHT),
            f64::from(geometry.text.height()),
            f64::from(geometry.text.width()),
        );
        let top = row as f64 * line;
        let fitting = self
            .scroll
            .y
            .min(top)
            .max(top + (line * 1.5).min(height) - height);
        self.scroll.y = if wanted == Wanted::Centred && fitting != self.scroll.y {
            (top - height / 2.0 + line).round()
        } else {
            fitting
        };
        if self.wrapping.is_on() {
            return;
        }
        // On a long line the first step is by estimate, and the next ones by what was then laid
        // out.
        for _ in 0..4 {
            let laid = self.lay_out(ui, buffer, geometry, row);
            let x = if (laid.laid_out.start..=laid.laid_out.end).contains(&caret) {
                f64::from(laid.x_of(buffer, caret) - geometry.text.left()) + self.scroll.x
            } else {
                buffer.column_of(caret) as f64 * geometry.character_width
            };
            let margin = if wanted == Wanted::Centred {
                width / 4.0
            } else {
                f64::from(UNIT * 3.0).min(width / 4.0)
            };
            let fitting = if x < width - margin && wanted == Wanted::Centred {
                0.0
            } else {
                self.scroll
                    .x
                    .min(x - margin)
                    .max(x + margin - width)
                    .max(0.0)
            };
            if (std::mem::replace(&mut self.scroll.x, fitting) - fitting).abs() < 1.0 {
                break;
            }
        }
    }

    pub(super) fn show_scroll_bars(
        &mut self,
        ui: &Ui,
        id: Id,
        buffer: &Buffer,
        geometry: &Geometry,
        palette: &Palette,
    ) {
        let (area, limits) = (geometry.area, self.scroll_limits(buffer, geometry));
        let tracks = [
            Rect::from_min_max(
                pos2(geometry.text.left(), area.bottom() - SCROLL_BAR_WIDTH),
                pos2(geometry.text.right(), area.bottom()),
            ),
            Rect::from_min_max(pos2(area.right() - SCROLL_BAR_WIDTH, area.top()), area.max),
        ];
        for (axis, position) in [&mut self.scroll.x, &mut self.scroll.y]
            .into_iter()
            .enumerate()
        {
            let (track, most) = (tracks[axis], limits[axis].max(*position));
            if most <= 0.0 {
                continue;
            }
            if axis == 0 {
                ui.painter()
                    .rect_filled(track.with_min_x(area.left()), 0.0, palette.surface);
            }
            let length = track.size()[axis];
            let thumb_length = (length * length / (length + most as f32))
                .max(SHORTEST_THUMB)
                .min(length - 1.0);
            let travel = f64::from(length - thumb_length);
            let thumb_at = |position: f64| {
                let mut thumb = track;
                thumb.min[axis] += (position / most * travel) as f32;
                thumb.max[axis] = thumb.min[axis] + thumb_length;
                thumb
            };
            let response =
                ui.interact(track, id.with(("scroll", axis)), Sense::CLICK | Sense::DRAG);
            match response.interact_pointer_pos() {
                Some(pointer)
                    if ui.input(|input| input.pointer.primary_pressed())
                        && !thumb_at(*position).contains(pointer) =>
                {
                    *position = f64::from(pointer[axis] - track.min[axis] - thumb_length / 2.0)
                        / travel
                        * most;
                }
                _ => *position += f64::from(response.drag_delta()[axis]) / travel * most,
            }
            *position = position.clamp(0.0, most);
            let strength = if response.hovered() || response.dragged() {
                0.8
            } else {
                0.35
            };
            ui.painter().rect_filled(
                thumb_at(*position).shrink(3.0),
                3.0,
                palette.faint.gamma_multiply(strength),
            );
        }
        let rows = self.row_count(buffer).max(geometry.rows()) as f32;
        for mark in self.shown.some_marks() {
            let y = area.top()
                + (self.row_of(buffer, mark.range.start) as f32 + 0.5) / rows * area.height();
            let colour = if mark.severity == Severity::Error {
                palette.bad
            } else {
                palette.warning
            };
            ui.painter().rect_filled(
                Rect::from_center_size(
                    pos2(tracks[1].center().x, y),
                    vec2(SCROLL_BAR_WIDTH - 4.0, 3.0),
                ),
                1.0,
                colour,
            );
        }
    }
}
