//! The dialog that maps a URI prefix to a folder.

use egui::{Button, Id, Key, RichText, TextEdit, Ui};
use schemascope_engine::uri;

use super::Workbench;
use crate::ui::commands::{Action, PathRequest};
use crate::ui::theme::{Palette, UNIT};

const LABEL_WIDTH: f32 = 76.0;
const FIELD_WIDTH: f32 = 380.0;

pub(super) struct MapDialog {
    pub(super) prefix: String,
    pub(super) folder: String,
    wants_focus: bool,
}

enum Choice {
    Map,
    Remove,
    Browse,
    Cancel,
}

fn field(ui: &mut Ui, label: &str, text: &mut String, hint: &str) -> egui::Response {
    let label = ui.label(label);
    ui.add_space(LABEL_WIDTH - label.rect.width());
    let edit = TextEdit::singleline(text)
        .hint_text(hint)
        .desired_width(FIELD_WIDTH)
        .margin(UNIT / 2.0);
    ui.add(edit).labelled_by(label.id)
}

impl MapDialog {
    fn show(&mut self, ui: &mut Ui, is_mapped: bool) -> Option<Choice> {
        let mut choice = None;
        ui.spacing_mut().item_spacing.y = UNIT * 1.5;
        ui.label(RichText::new("Read the schemas under a URI from a folder").strong());
        let prefix = ui
            .horizontal(|ui| field(ui, "URI prefix", &mut self.prefix, "https://example.com/"))
            .inner;
        let folder = ui
            .horizontal(|ui| {
                let folder = field(
                    ui,
                    "Folder",
                    &mut self.folder,
                    "a path from the workspace file",
                );
                if ui.button("Choose…").clicked() {
                    choice = Some(Choice::Browse);
                }
                folder
            })
            .inner;
        if std::mem::take(&mut self.wants_focus) {
            let first = if self.prefix.is_empty() {
                &prefix
            } else {
                &folder
            };
            first.request_focus();
        }
        let is_entered = ui.input(|input| input.key_pressed(Key::Enter));
        if is_entered && (prefix.lost_focus() || folder.lost_focus()) {
            self.wants_focus = true;
            choice = Some(Choice::Map);
        }
        let has_scheme = uri::scheme(self.prefix.trim()).is_some();
        if !has_scheme && !self.prefix.is_empty() {
            ui.colored_label(
                Palette::of(ui).bad,
                "A prefix starts with a scheme, such as https:",
            );
        }
        let is_complete = has_scheme && !self.folder.trim().is_empty();
        ui.horizontal(|ui| {
            if ui
                .add_enabled(is_complete, Button::new("Use this folder"))
                .clicked()
            {
                choice = Some(Choice::Map);
            }
            if is_mapped && ui.button("Remove the map").clicked() {
                choice = Some(Choice::Remove);
            }
            if ui.button("Cancel").clicked() {
                choice = Some(Choice::Cancel);
            }
        });
        choice.filter(|it| is_complete || !matches!(it, Choice::Map))
    }
}

impl Workbench {
    /// Starts from the first schema that is missing, or else from a map that exists.
    pub(super) fn open_map_dialog(&mut self) {
        let maps = &self.workspace.config().maps;
        let missing = self.tasks.report.missing.first();
        let prefix = match missing.and_then(|id| id.uri().rsplit_once('/')) {
            Some((folder, _)) => format!("{folder}/"),
            None => maps.keys().next().cloned().unwrap_or_default(),
        };
        let folder = maps.get(&prefix).cloned().unwrap_or_default();
        self.map_dialog = Some(MapDialog {
            prefix,
            folder,
            wants_focus: true,
        });
    }

    pub(super) fn show_map_dialog(&mut self, context: &egui::Context) {
        let Some(mut dialog) = self.map_dialog.take_if(|_| self.picker.is_none()) else {
            return;
        };
        let is_mapped = self
            .workspace
            .config()
            .maps
            .contains_key(dialog.prefix.trim());
        let frame = egui::Frame::popup(&context.global_style()).inner_margin(UNIT * 2.0);
        let modal = egui::Modal::new(Id::unique("Map dialog"))
            .frame(frame)
            .show(context, |ui| dialog.show(ui, is_mapped));
        let prefix = dialog.prefix.trim().to_owned();
        match modal.inner {
            Some(Choice::Map) => self
                .actions
                .push(Action::Map(prefix, Some(dialog.folder.trim().to_owned()))),
            Some(Choice::Remove) => self.actions.push(Action::Map(prefix, None)),
            Some(Choice::Cancel) => {}
            None if modal.should_close() => {}
            None => return self.map_dialog = Some(dialog),
            Some(Choice::Browse) => {
                self.map_dialog = Some(dialog);
                return self.ask_for_path(PathRequest::MappedFolder);
            }
        }
        self.wants_focus = Some(self.side);
        context.request_repaint();
    }

    /// The folder is kept relative where it can be, since the workspace file is shared.
    pub(super) fn fill_in_mapped_folder(&mut self, chosen: &std::path::Path) {
        let Some(dialog) = &mut self.map_dialog else {
            return;
        };
        dialog.folder = self.workspace.as_the_config_names(chosen);
        dialog.wants_focus = true;
    }
}
