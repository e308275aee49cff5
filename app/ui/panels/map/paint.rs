//! Draws the cards and edges that are in view.

use egui::accesskit::Role;
use egui::epaint::CubicBezierShape;
use egui::{
    Color32, FontId, Painter, Rect, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};

use super::camera::Camera;
use super::canvas_id;
use crate::analysis::map::{Card, Edge, Fold, Label, Map, MapPart, Row, Status};
use crate::ui::theme::{self, Palette, RADIUS, UNIT};
use crate::ui::widgets::{self, Icon, Strip};

/// Below this zoom a card shows only its title.
const LEGIBLE: f32 = 0.5;
const SMALLEST_TITLE: f32 = 9.0;

pub(super) enum Click {
    Choose(MapPart),
    Fold(MapPart),
}

struct Canvas<'a> {
    ui: &'a Ui,
    painter: Painter,
    camera: &'a Camera,
    palette: &'static Palette,
    selected: Option<MapPart>,
    click: Option<Click>,
    pointer: Option<egui::Pos2>,
    is_read_aloud: bool,
}

pub(super) fn map(ui: &Ui, map: &Map, camera: &Camera, selected: Option<MapPart>) -> Option<Click> {
    let mut canvas = Canvas {
        ui,
        painter: ui.painter_at(camera.area),
        camera,
        palette: Palette::of(ui),
        selected,
        click: None,
        pointer: ui.pointer_latest_pos(),
        is_read_aloud: ui.accesskit_node_builder(canvas_id(), |_| ()).is_some(),
    };
    for edge in &map.edges {
        canvas.edge(edge);
    }
    for edge in map.labelled_edges() {
        if camera.zoom < LEGIBLE {
            break;
        }
        let (corner, room) = edge.label_room();
        if camera
            .area
            .expand(room * camera.zoom)
            .contains(camera.point(corner))
        {
            let label = widgets::one_line(
                &canvas.painter,
                &edge.label,
                canvas.scaled(theme::small()),
                canvas.palette.quiet,
                room * camera.zoom,
            );
            let rect = Rect::from_min_size(camera.point(corner) - label.size(), label.size());
            canvas
                .painter
                .rect_filled(rect, 2.0, canvas.palette.surface.gamma_multiply(0.8));
            canvas.painter.galley(rect.min, label, canvas.palette.quiet);
        }
    }
    for index in 0..map.cards.len() {
        canvas.card(map, index);
    }
    canvas.click
}

fn icon_of(status: Status) -> (Icon, &'static str) {
    match status {
        Status::Passed => (Icon::Passed, "passed"),
        Status::Failed => (Icon::Failed, "failed"),
        Status::NotReached => (Icon::Empty, "not reached"),
        Status::Covered => (Icon::Full, "covered"),
        Status::PartlyCovered => (Icon::Half, "partly covered"),
    }
}

fn described(name: &str, words: &str, status: Option<Status>) -> String {
    let parts = [name, words, status.map_or("", |it| icon_of(it).1)];
    parts
        .into_iter()
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join(" · ")
}

impl Canvas<'_> {
    /// In steps, since every size takes room among the glyphs.
    fn scaled(&self, font: FontId) -> FontId {
        FontId {
            size: (font.size * self.camera.zoom * 2.0).round() / 2.0,
            ..font
        }
    }

    fn edge(&self, edge: &Edge) {
        let is_selected = self.selected.is_some_and(|spot| match spot.row {
            Some(row) => (spot.card, row) == (edge.card, edge.row),
            None => spot.card == edge.to,
        });
        let stroke = match (edge.is_failing, is_selected) {
            (true, _) => Stroke::new(1.3, self.palette.bad),
            (_, true) => Stroke::new(1.5, self.palette.accent),
            _ => Stroke::new(1.0, self.palette.faint),
        };
        for curve in &edge.curves {
            let points = curve.map(|point| self.camera.point(point));
            if Rect::from_points(&points)
                .expand(1.0)
                .intersects(self.camera.area)
            {
                self.painter.add(CubicBezierShape::from_points_stroke(
                    points,
                    false,
                    Color32::TRANSPARENT,
                    stroke,
                ));
            }
        }
        self.painter.add(Shape::line(
            edge.arrow().map(|point| self.camera.point(point)).into(),
            stroke,
        ));
    }

    fn card(&mut self, map: &Map, index: usize) {
        let (card, palette) = (&map.cards[index], self.palette);
        let whole = self.camera.rect(card.position, card.height());
        if !whole.intersects(self.camera.area) {
            return;
        }
        let radius = f32::from(RADIUS) * self.camera.zoom;
        self.painter.rect_filled(whole, radius, palette.raised);
        let heading = MapPart {
            card: index,
            row: None,
        };
        let label = || described(&card.title, &card.origin, card.status);
        if self.camera.zoom < LEGIBLE {
            self.target(whole, heading, label);
            self.title_alone(card, whole);
        } else {
            let rect = self.camera.rect_of(map, heading);
            self.target(rect, heading, label);
            self.painter
                .hline(rect.x_range(), rect.bottom(), palette.line());
            let inner = rect.shrink2(vec2(UNIT * 1.25 * self.camera.zoom, 0.0));
            self.two_texts(
                inner,
                (&card.title, theme::strong(13.5), palette.text),
                &card.origin,
            );
            for (place, row) in card.rows.iter().enumerate() {
                let spot = MapPart {
                    card: index,
                    row: Some(place),
                };
                let rect = self.camera.rect_of(map, spot);
                if rect.intersects(self.camera.area) {
                    self.row(row, rect, spot);
                }
            }
        }
        let outline = match card.status {
            Some(Status::Failed) => palette.bad,
            _ if self.selected.is_some_and(|spot| spot.card == index) => palette.accent,
            _ => palette.faint.gamma_multiply(0.55),
        };
        self.painter
            .rect_stroke(whole, radius, Stroke::new(1.0, outline), StrokeKind::Inside);
    }

    fn title_alone(&self, card: &Card, whole: Rect) {
        let font = theme::strong((26.0 * self.camera.zoom).round().max(SMALLEST_TITLE));
        if whole.height() <= font.size {
            return;
        }
        let mut strip = Strip::new(&self.painter, whole.shrink(2.0));
        if let Some((icon, _)) = card.status.map(icon_of)
            && whole.width() > UNIT * 6.0
        {
            strip.icon(icon, icon.colour(self.palette));
        }
        strip.text(&card.title, font, self.palette.text);
    }

    fn row(&mut self, row: &Row, rect: Rect, spot: MapPart) {
        let (zoom, palette) = (self.camera.zoom, self.palette);
        let name = row.label.shown();
        self.target(rect, spot, || described(&name, &row.words, row.status));
        let mut free = rect.shrink2(vec2(UNIT * 1.25 * zoom, 0.0));
        if let Some((icon, _)) = row.status.map(icon_of) {
            self.icon(
                icon,
                free.left_center() + vec2(5.0 * zoom, 0.0),
                icon.colour(palette),
            );
        }
        free.min.x += 18.0 * zoom;
        if let Some(fold) = row.fold {
            let (icon, verb) = if fold == Fold::Open {
                (Icon::Unfolded, "Fold")
            } else {
                (Icon::Folded, "Unfold")
            };
            // The row that stands for the rest of a card does nothing else.
            let width = if row.words.is_empty() {
                rect.width()
            } else {
                26.0 * zoom
            };
            let handle = rect
                .with_min_x(rect.right() - width)
                .intersect(self.camera.area);
            let mut colour = palette.quiet;
            if self.can_be_reached(handle) {
                let response =
                    self.ui
                        .interact(handle, canvas_id().with((&row.key, "fold")), Sense::CLICK);
                response.widget_info(|| {
                    WidgetInfo::labeled(Role::Button, true, format!("{verb} {}", row.label.name()))
                });
                if response.hovered() {
                    colour = palette.accent;
                }
                if response.clicked() {
                    self.click = Some(Click::Fold(spot));
                }
            }
            self.icon(icon, free.right_center() - vec2(3.0 * zoom, 0.0), colour);
            free.max.x -= 14.0 * zoom;
        }
        let font = if matches!(row.label, Label::Phrase(_)) {
            theme::small()
        } else {
            FontId::monospace(12.5)
        };
        let is_quiet =
            row.status == Some(Status::NotReached) || matches!(row.label, Label::Phrase(_));
        self.two_texts(
            free,
            (
                &name,
                font,
                if is_quiet {
                    palette.quiet
                } else {
                    palette.text
                },
            ),
            &row.words,
        );
    }

    fn icon(&self, icon: Icon, centre: egui::Pos2, colour: Color32) {
        icon.paint_scaled(&self.painter, centre, colour, self.camera.zoom);
    }

    /// The second is at the right, and is cut first.
    fn two_texts(&self, free: Rect, (text, font, colour): (&str, FontId, Color32), second: &str) {
        let share = if second.is_empty() { 1.0 } else { 0.7 };
        let first = widgets::one_line(
            &self.painter,
            text,
            self.scaled(font),
            colour,
            free.width() * share,
        );
        let room = free.width() - first.size().x - UNIT * self.camera.zoom;
        self.painter.galley(
            free.left_center() - vec2(0.0, first.size().y / 2.0),
            first,
            colour,
        );
        if !second.is_empty() {
            let second = widgets::one_line(
                &self.painter,
                second,
                self.scaled(theme::small()),
                self.palette.quiet,
                room,
            );
            let corner = free.right_center() - vec2(second.size().x, second.size().y / 2.0);
            self.painter.galley(corner, second, self.palette.quiet);
        }
    }

    /// Makes a heading or a row something to click, and paints its background.
    fn target(&mut self, rect: Rect, spot: MapPart, label: impl Fn() -> String) {
        let is_selected = self.selected == Some(spot);
        let id = canvas_id().with((spot.card, spot.row));
        let mut fill = is_selected.then_some(self.palette.selected);
        if self.can_be_reached(rect) {
            let response = self
                .ui
                .interact(rect.intersect(self.camera.area), id, Sense::CLICK);
            response
                .widget_info(|| WidgetInfo::selected(Role::TreeItem, true, is_selected, label()));
            if response.hovered() && !is_selected {
                fill = Some(self.palette.hovered);
            }
            if response.clicked() {
                self.click = Some(Click::Choose(spot));
            }
            response.on_hover_ui(|ui| _ = ui.label(label()));
        }
        if let Some(fill) = fill {
            let radius = f32::from(RADIUS) * self.camera.zoom / 2.0;
            self.painter.rect_filled(rect.shrink(1.0), radius, fill);
        }
    }

    /// Widgets cost more than their paint, so only what the pointer is near is one, unless a screen
    /// reader is listening.
    fn can_be_reached(&self, rect: Rect) -> bool {
        self.is_read_aloud
            || self
                .pointer
                .is_some_and(|it| rect.expand(UNIT * 12.0).contains(it))
    }
}
