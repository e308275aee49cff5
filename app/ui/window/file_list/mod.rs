//! The workspace's files: schemas, instances under the schemas that judge them, and tests.

mod drawing;
mod lines;

use egui::{Id, Key, Stroke, StrokeKind, Ui, UiBuilder, vec2};

use self::lines::Line;
use super::Workbench;
use crate::project::FileId;
use crate::ui::commands::Action;
use crate::ui::theme::{self, Palette, RADIUS, ROW_HEIGHT, TAB_HEIGHT, UNIT};
use crate::ui::widgets::{self, rows};
use crate::workspace::Side;

/// A longer list gets a filter.
const SHORT_LIST: usize = 20;

#[derive(Default)]
pub(super) struct FileList {
    pub(super) takes_focus: bool,
    filter: String,
    /// The file that the arrow keys have reached.
    cursor: Option<FileId>,
    /// The files that were in front in the last frame.
    fronts: [Option<FileId>; 2],
}

impl Workbench {
    /// A lesson's note names it already.
    fn name_workspace(&self, ui: &mut Ui) {
        let name = match (&self.workspace.lesson, &self.workspace.folder) {
            (Some(open), _) if !open.is_example() => return,
            (Some(example), _) => example.lesson().plain_title(),
            (None, Some(folder)) => FileId::of(folder).name(),
            (None, None) => "No folder is open".to_owned(),
        };
        let label =
            egui::Label::new(egui::RichText::new(name).font(theme::strong(13.5))).truncate();
        let response = widgets::bar(ui, TAB_HEIGHT, |ui| ui.add(label));
        if let Some(folder) = &self.workspace.folder {
            response.on_hover_text(folder.display().to_string());
        }
    }

    /// Returns whether the keyboard should go on to the list.
    fn show_file_filter(&mut self, ui: &mut Ui) -> bool {
        let takes_focus = std::mem::take(&mut self.file_list.takes_focus);
        if self.workspace.files.len() <= SHORT_LIST {
            self.file_list.filter.clear();
            return takes_focus;
        }
        let room = ui
            .allocate_space(vec2(ui.available_width(), ROW_HEIGHT + UNIT / 2.0))
            .1
            .shrink2(vec2(UNIT, 0.0));
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(room));
        let (id, filter) = (Id::unique("file filter"), &mut self.file_list.filter);
        let field = widgets::text_field(ui, id, filter, "Filter files", room.width(), takes_focus);
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        self.file_list.cursor.take_if(|_| field.changed());
        field.has_focus() && pressed(Key::ArrowDown)
    }

    /// The file that the keys have reached, and whether they moved it in this frame.
    fn steer_cursor(&self, ui: &Ui, list: Id, lines: &[Line<'_>]) -> (Option<FileId>, bool) {
        let files = || lines.iter().filter_map(Line::file);
        let mut start = self.file_list.cursor.as_ref();
        if start.is_none() && self.file_list.filter.is_empty() {
            start = self.in_front();
        }
        let place = files().position(|id| Some(id) == start);
        let moved = rows::steer(ui, list, place, files().count());
        (
            files().nth(moved.or(place).unwrap_or(0)).cloned(),
            moved.is_some(),
        )
    }

    pub(super) fn show_file_list(&mut self, ui: &mut Ui) {
        self.name_workspace(ui);
        let (list, takes_focus) = (Id::unique("File list"), self.show_file_filter(ui));
        let has_focus = rows::focusable(ui, list, "File list", takes_focus);
        let fronts =
            [Side::Instance, Side::Schema].map(|side| self.workspace.tabs(side).active.clone());
        let before = std::mem::replace(&mut self.file_list.fronts, fronts.clone());
        let (lines, mut actions) = (self.lines(), Vec::new());
        let (cursor, has_moved) = if has_focus {
            self.steer_cursor(ui, list, &lines)
        } else {
            (None, false)
        };
        if ui.input(|input| input.key_pressed(Key::Enter)) {
            actions.extend(cursor.clone().map(Action::ShowFile));
        }

        // In a long list, the cursor and the two files in front are kept in view as they change.
        let changed = fronts
            .iter()
            .zip(&before)
            .find(|(now, before)| now != before)
            .and_then(|(now, _)| now.as_ref());
        let wanted = if cursor.is_some() && (has_moved || takes_focus) {
            cursor.as_ref()
        } else if ui.rect_contains_pointer(ui.max_rect()) {
            None
        } else {
            changed
        };
        let wanted =
            wanted.and_then(|wanted| lines.iter().position(|line| line.file() == Some(wanted)));
        rows::scrolled(ui, list, lines.len(), wanted, |ui, place, rect| {
            let rect = rect.shrink2(vec2(UNIT, 1.0));
            match &lines[place] {
                Line::Heading(text, kind) => {
                    drawing::show_heading(ui, rect, text, *kind, &mut actions)
                }
                Line::Group(group) => drawing::show_group(ui, rect, group),
                Line::File(id, kind) => self.show_file(ui, rect, id, *kind, &mut actions),
                Line::Outside(id, note) => self.show_outside(ui, rect, id, note, &mut actions),
            }
            if cursor.is_some() && lines[place].file() == cursor.as_ref() {
                ui.painter().rect_stroke(
                    rect,
                    RADIUS,
                    Stroke::new(1.0, Palette::of(ui).accent),
                    StrokeKind::Inside,
                );
            }
        });
        self.file_list.cursor = cursor;
        self.actions.append(&mut actions);
    }
}
