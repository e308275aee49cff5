//! Which part of the map is in view, and how large.

use egui::{Pos2, Rect, Response, Ui, Vec2, vec2};

use crate::analysis::map::{CARD_WIDTH, HEADER_HEIGHT, Map, MapPart, Point, ROW_HEIGHT};
use crate::ui::theme::UNIT;

const ZOOMS: std::ops::RangeInclusive<f32> = 0.05..=2.5;
/// A map that is larger opens in part, rather than smaller than this.
const SMALLEST_AT_FIRST: f32 = 0.8;

pub(super) struct Camera {
    /// On the screen.
    pub(super) area: Rect,
    /// Where the map's corner is, from the area's.
    offset: Vec2,
    pub(super) zoom: f32,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            area: Rect::ZERO,
            offset: Vec2::ZERO,
            zoom: 1.0,
        }
    }
}

impl Camera {
    pub(super) fn point(&self, point: Point) -> Pos2 {
        self.area.min + self.offset + Vec2::from(point) * self.zoom
    }

    pub(super) fn rect(&self, corner: Point, height: f32) -> Rect {
        Rect::from_min_size(self.point(corner), vec2(CARD_WIDTH, height) * self.zoom)
    }

    pub(super) fn rect_of(&self, map: &Map, spot: MapPart) -> Rect {
        let card = &map.cards[spot.card];
        match spot.row {
            Some(row) => self.rect([card.position[0], card.row_top(row)], ROW_HEIGHT),
            None => self.rect(card.position, HEADER_HEIGHT),
        }
    }

    pub(super) fn pan(&mut self, by: Vec2) {
        self.offset += by;
    }

    /// What is at the centre stays there.
    pub(super) fn zoom_by(&mut self, factor: f32, centre: Pos2) {
        let zoom = (self.zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end());
        let centre = centre - self.area.min;
        self.offset = centre - (centre - self.offset) * (zoom / self.zoom);
        self.zoom = zoom;
    }

    pub(super) fn follow_pointer(&mut self, ui: &Ui, canvas: &Response) {
        self.pan(canvas.drag_delta());
        if canvas.contains_pointer()
            && let Some(pointer) = ui.pointer_hover_pos()
        {
            let (wheel, pinch) =
                ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
            self.pan(wheel);
            self.zoom_by(pinch, pointer);
        }
    }

    pub(super) fn fit(&mut self, map: &Map) {
        let size = Vec2::from(map.size);
        self.zoom = (self.area.size() / size)
            .min_elem()
            .clamp(*ZOOMS.start(), 1.0);
        self.offset = (self.area.size() - size * self.zoom) / 2.0;
    }

    /// All of it if that can be read, and otherwise its top.
    pub(super) fn open(&mut self, map: &Map) {
        self.fit(map);
        self.offset.x = 0.0;
        if self.zoom < SMALLEST_AT_FIRST {
            let top = &map.cards[0];
            self.zoom = SMALLEST_AT_FIRST;
            let spare = (self.area.height() - top.height() * self.zoom) / 2.0;
            self.offset.y = (spare.max(UNIT * 2.0) - top.position[1] * self.zoom).min(0.0);
        }
    }

    /// Makes rows large enough to read.
    pub(super) fn come_close(&mut self) {
        if self.zoom < SMALLEST_AT_FIRST {
            self.zoom_by(SMALLEST_AT_FIRST / self.zoom, self.area.center());
        }
    }

    /// Moves with a point of the map, so that it stays where it is on the screen.
    pub(super) fn follow(&mut self, before: Point, after: Point) {
        self.pan(self.point(before) - self.point(after));
    }

    /// Moves no more than it takes, or to the middle what is far out of view.
    pub(super) fn show(&mut self, map: &Map, spot: MapPart) {
        let wanted = self.rect_of(map, spot).expand(UNIT * 2.0);
        for axis in 0..2 {
            let too_far = (self.area.max[axis] - wanted.max[axis]).min(0.0);
            let least = too_far.max(self.area.min[axis] - wanted.min[axis]);
            let is_far = least.abs() > ROW_HEIGHT * 4.0;
            self.offset[axis] += if is_far {
                self.area.center()[axis] - wanted.center()[axis]
            } else {
                least
            };
        }
    }
}
