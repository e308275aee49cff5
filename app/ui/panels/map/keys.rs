//! The map by keyboard.

use egui::{EventFilter, Key, Ui, Vec2};

use super::{MapPanel, View, canvas_id};
use crate::analysis::map::{Fold, Map, MapPart};
use crate::ui::theme::UNIT;

const ZOOM_STEP: f32 = 1.25;
const PAN_STEP: f32 = UNIT * 10.0;
const TOP: MapPart = MapPart { card: 0, row: None };

impl MapPanel {
    pub(super) fn handle_keys(&mut self, ui: &Ui, map: &Map, view: &mut View<'_>) {
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(canvas_id(), arrows));
        for event in ui.input(|input| input.events.clone()) {
            let egui::Event::Key {
                key,
                pressed: true,
                modifiers,
                ..
            } = event
            else {
                continue;
            };
            let spot = self
                .selected
                .as_ref()
                .and_then(|key| map.spot_of(key))
                .unwrap_or(TOP);
            let fold = spot.row.and_then(|row| map.cards[spot.card].rows[row].fold);
            let centre = self.camera.area.center();
            match key {
                Key::ArrowLeft if modifiers.shift => self.camera.pan(Vec2::RIGHT * PAN_STEP),
                Key::ArrowRight if modifiers.shift => self.camera.pan(Vec2::LEFT * PAN_STEP),
                Key::ArrowUp if modifiers.shift => self.camera.pan(Vec2::DOWN * PAN_STEP),
                Key::ArrowDown if modifiers.shift => self.camera.pan(Vec2::UP * PAN_STEP),
                Key::ArrowUp => self.select(map, above(map, spot)),
                Key::ArrowDown => self.select(map, below(map, spot)),
                Key::ArrowRight if fold == Some(Fold::Closed) => self.toggle(map, spot),
                Key::ArrowRight => self.select(map, onward(map, spot)),
                Key::ArrowLeft if fold == Some(Fold::Open) => self.toggle(map, spot),
                Key::ArrowLeft => self.select(map, backward(map, spot)),
                Key::Space => self.toggle(map, spot),
                Key::Enter => self.choose(map, spot, view),
                Key::Plus | Key::Equals => self.camera.zoom_by(ZOOM_STEP, centre),
                Key::Minus => self.camera.zoom_by(1.0 / ZOOM_STEP, centre),
                Key::F => self.camera.fit(map),
                Key::Home => self.reset(),
                Key::Slash => self.focuses_search = true,
                _ => continue,
            }
            ui.request_repaint();
        }
    }
}

/// The cards of a card's column, from the top.
fn column(map: &Map, card: usize) -> Vec<usize> {
    let left = |index: usize| map.cards[index].position[0];
    let mut cards: Vec<usize> = (0..map.cards.len())
        .filter(|&it| (left(it) - left(card)).abs() < 1.0)
        .collect();
    cards.sort_by(|&one, &other| {
        map.cards[one].position[1].total_cmp(&map.cards[other].position[1])
    });
    cards
}

fn above(map: &Map, spot: MapPart) -> MapPart {
    if let Some(row) = spot.row {
        return MapPart {
            row: row.checked_sub(1),
            ..spot
        };
    }
    let higher = column(map, spot.card)
        .into_iter()
        .take_while(|&it| it != spot.card)
        .last();
    higher.map_or(spot, |card| MapPart {
        card,
        row: map.cards[card].rows.len().checked_sub(1),
    })
}

fn below(map: &Map, spot: MapPart) -> MapPart {
    let next = spot.row.map_or(0, |row| row + 1);
    if next < map.cards[spot.card].rows.len() {
        return MapPart {
            row: Some(next),
            ..spot
        };
    }
    let lower = column(map, spot.card)
        .into_iter()
        .skip_while(|&it| it != spot.card)
        .nth(1);
    lower.map_or(spot, |card| MapPart { card, row: None })
}

fn onward(map: &Map, spot: MapPart) -> MapPart {
    let mut edges = map.edges.iter().filter(|edge| edge.card == spot.card);
    let edge = edges.find(|edge| spot.row.is_none_or(|row| edge.row == row));
    edge.map_or(spot, |edge| MapPart {
        card: edge.to,
        row: None,
    })
}

fn backward(map: &Map, spot: MapPart) -> MapPart {
    let edge = map
        .edges
        .iter()
        .find(|edge| edge.to == spot.card && !edge.is_back);
    edge.map_or(TOP, |edge| MapPart {
        card: edge.card,
        row: Some(edge.row),
    })
}
