//! The schema as cards and edges.

mod camera;
mod keys;
mod paint;

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Id, Key as Pressed, RichText, Sense, Ui, WidgetInfo};

use self::camera::Camera;
use super::View;
use crate::analysis::map::{Colouring, Fold, Key, Map, MapPart, Request, Sought};
use crate::ui::commands::{Action, Command, Export};
use crate::ui::tasks::Job;
use crate::ui::theme::UNIT;
use crate::ui::widgets;
use crate::workspace::Side;

#[derive(Default)]
pub(super) struct MapPanel {
    request: Request,
    search: String,
    focuses_search: bool,
    camera: Camera,
    selected: Option<Key>,
    /// What the last map found, which is selected only when it changes.
    found: Option<Key>,
    /// The schema editor's caret when the map last looked.
    caret: Sought,
    /// The last map that was shown.
    shown: Option<Arc<Map>>,
    /// Whether the next map is to be looked at afresh.
    opens_next: bool,
}

fn canvas_id() -> Id {
    Id::unique("Map")
}

impl MapPanel {
    pub(super) fn job(&self) -> Job {
        Job::Map(self.request.clone())
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        self.follow_caret(view);
        self.show_toolbar(ui, view);
        let Some(map) = view.value_of(ui, &view.report.map) else {
            return;
        };
        let area = ui.available_rect_before_wrap();
        let canvas = ui.interact(area, canvas_id(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Tree, true, "Map of the schema"));
        if std::mem::take(&mut view.takes_focus) || canvas.is_pointer_button_down_on() {
            canvas.request_focus();
        }
        self.camera.area = area;
        self.take(map);
        self.camera.follow_pointer(ui, &canvas);
        if canvas.has_focus() {
            self.handle_keys(ui, map, view);
        }
        let selected = self.selected.as_ref().and_then(|key| map.spot_of(key));
        match paint::map(ui, map, &self.camera, selected) {
            Some(paint::Click::Fold(spot)) => self.toggle(map, spot),
            Some(paint::Click::Choose(spot)) => self.choose(map, spot, view),
            None => return,
        }
        canvas.request_focus();
    }

    fn show_toolbar(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let map = view.report.map.value.as_ref();
        widgets::toolbar(
            ui,
            self,
            |ui, this| {
                if ui.button("Save as SVG…").clicked() {
                    view.run(Command::Export(Export::Map));
                }
                if ui
                    .button("Reset")
                    .on_hover_text("Fold the map as it first was (Home)")
                    .clicked()
                {
                    this.reset();
                }
                if let (true, Some(map)) = (
                    ui.button("Fit")
                        .on_hover_text("Show all of it (F)")
                        .clicked(),
                    map,
                ) {
                    this.camera.fit(map);
                }
                this.show_search(ui, map.map_or(0, |it| it.matches));
            },
            |ui, this| {
                let choices = [
                    (Colouring::Value, "This value"),
                    (Colouring::Coverage, "Coverage"),
                ];
                widgets::segments(ui, &mut this.request.colouring, &choices);
                if let Some(map) = map {
                    let caption = format!(
                        "{} · {} of {} cards",
                        map.caption,
                        map.cards.len(),
                        map.card_count
                    );
                    widgets::remark(ui, &caption);
                }
            },
        );
    }

    fn show_search(&mut self, ui: &mut Ui, matches: usize) {
        let (id, takes_focus) = (
            canvas_id().with("search"),
            std::mem::take(&mut self.focuses_search),
        );
        let field = widgets::text_field(
            ui,
            id,
            &mut self.search,
            "Find in the map",
            UNIT * 20.0,
            takes_focus,
        );
        if field.changed() {
            let is_empty = self.search.trim().is_empty();
            self.request.sought = if is_empty {
                Sought::Nothing
            } else {
                Sought::Name(self.search.clone(), 0)
            };
        }
        if field.lost_focus() {
            if ui.input(|input| input.key_pressed(Pressed::Enter)) {
                let next = match &self.request.sought {
                    Sought::Name(_, number) => number + 1,
                    _ => 0,
                };
                self.request.sought = Sought::Name(self.search.clone(), next);
                field.request_focus();
            } else if ui.input(|input| input.key_pressed(Pressed::Escape)) {
                ui.memory_mut(|memory| memory.request_focus(canvas_id()));
            }
        }
        if let Sought::Name(_, number) = self.request.sought {
            let count = if matches == 0 {
                "No match".to_owned()
            } else {
                format!("{} of {matches}", number % matches + 1)
            };
            ui.label(RichText::new(count).weak());
        }
    }

    /// A caret that the map itself has put somewhere is at what is selected already.
    fn follow_caret(&mut self, view: &View<'_>) {
        let Some(file) = view.workspace.tabs(Side::Schema).active.clone() else {
            return;
        };
        let offset = view
            .workspace
            .open(&file)
            .map_or(0, |open| open.buffer.selection().head);
        let caret = Sought::Caret(file, offset);
        if caret != self.caret && view.is_schema_editor_focused {
            self.request.sought = caret.clone();
        }
        self.caret = caret;
    }

    /// Keeps what is selected where it is on the screen, whatever the new layout has done.
    fn take(&mut self, map: &Arc<Map>) {
        let old = self.shown.replace(map.clone());
        match old {
            Some(old) if Arc::ptr_eq(&old, map) => return,
            Some(old) if old.cards[0].key == map.cards[0].key && !self.opens_next => {
                let anchors = self.selected.iter().chain([&old.cards[0].key]);
                let mut both = anchors.filter_map(|key| old.spot_of(key).zip(map.spot_of(key)));
                if let Some((before, after)) = both.next() {
                    self.camera.follow(
                        old.cards[before.card].position,
                        map.cards[after.card].position,
                    );
                }
            }
            _ => self.camera.open(map),
        }
        self.opens_next = false;
        let found = map.found.map(|spot| map.key_of(spot).clone());
        if let Some(spot) = map.found
            && found != self.found
        {
            self.selected.clone_from(&found);
            self.camera.come_close();
            self.camera.show(map, spot);
        }
        self.found = found;
    }

    /// What was opened for a search or the caret stays open once the user works there.
    fn settle(&mut self, map: &Map) {
        if self.request.sought != Sought::Nothing {
            self.request.sought = Sought::Nothing;
            let folds = Arc::make_mut(&mut self.request.folds);
            folds.extend(map.route.iter().map(|key| (key.clone(), Fold::Open)));
            // A row of a long card stays on show while there is a choice about it.
            if let Some(MapPart {
                card,
                row: Some(row),
            }) = map.found
            {
                let has_edges = map
                    .edges
                    .iter()
                    .any(|edge| (edge.card, edge.row) == (card, row));
                let fold = if has_edges { Fold::Open } else { Fold::Closed };
                folds.insert(map.cards[card].rows[row].key.clone(), fold);
            }
        }
    }

    fn select(&mut self, map: &Map, spot: MapPart) {
        self.settle(map);
        self.selected = Some(map.key_of(spot).clone());
        self.camera.show(map, spot);
    }

    fn toggle(&mut self, map: &Map, spot: MapPart) {
        self.select(map, spot);
        let Some(row) = spot.row.map(|row| &map.cards[spot.card].rows[row]) else {
            return;
        };
        let other = match row.fold {
            Some(Fold::Open) => Fold::Closed,
            Some(Fold::Closed) => Fold::Open,
            None => return,
        };
        Arc::make_mut(&mut self.request.folds).insert(row.key.clone(), other);
    }

    fn choose(&mut self, map: &Map, spot: MapPart, view: &mut View<'_>) {
        self.select(map, spot);
        let card = &map.cards[spot.card];
        let source = spot.row.map_or(&card.source, |row| &card.rows[row].source);
        view.actions.push(Action::Reveal(vec![source.clone()]));
    }

    fn reset(&mut self) {
        let (colouring, caret) = (self.request.colouring, self.caret.clone());
        let is_changed = !self.request.folds.is_empty() || self.request.sought != Sought::Nothing;
        let shown = self.shown.take();
        *self = Self {
            caret,
            ..Self::default()
        };
        self.request.colouring = colouring;
        self.opens_next = is_changed;
        self.shown = if is_changed { shown } else { None };
    }
}
