//! The two editors, with their tabs and whatever must be decided about the file in front.

use egui::{Id, Ui};
use schemascope_engine::document::Encoding;

use super::Workbench;
use crate::analysis::assist::Topic;
use crate::project::FileId;
use crate::project::Kind;
use crate::ui::commands::{Action, Command};
use crate::ui::editor::{Access, Event};
use crate::ui::panels::CaretFilter;
use crate::ui::theme::{Palette, UNIT};
use crate::ui::widgets::{self, Tab};
use crate::workspace::{DiskProblem, Home, Open, Side};

const CODE_PAGES: [(&str, &str); 8] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1254", "Turkish"),
    ("Shift_JIS", "Japanese"),
    ("GBK", "Simplified Chinese"),
    ("Big5", "Traditional Chinese"),
    ("EUC-KR", "Korean"),
];

fn editor_id(side: Side) -> Id {
    Id::unique(("editor", side))
}

pub(super) fn has_focus(context: &egui::Context) -> bool {
    context.memory(|memory| {
        [Side::Schema, Side::Instance]
            .into_iter()
            .any(|side| memory.has_focus(editor_id(side)))
    })
}

impl Workbench {
    /// The file in the editor that last had the keyboard, or else in the other.
    pub(super) fn in_front(&self) -> Option<&FileId> {
        [self.side, Side::Instance, Side::Schema]
            .into_iter()
            .find_map(|side| self.workspace.tabs(side).active.as_ref())
    }

    /// Files of one name are told apart by their folders.
    fn tab_labels(&self, files: &[FileId]) -> Vec<String> {
        let names: Vec<String> = files.iter().map(FileId::name).collect();
        let mut labels = names.clone();
        for (label, file) in labels.iter_mut().zip(files) {
            if names.iter().filter(|name| *name == label).count() > 1 {
                let folder = self.workspace.shown_folder(file);
                if !folder.is_empty() {
                    *label += &format!(" · {folder}");
                }
            }
        }
        labels
    }

    pub(super) fn show_editor(&mut self, ui: &mut Ui, side: Side) {
        let tabs = self.workspace.tabs(side);
        let labels = self.tab_labels(&tabs.files);
        let tab = |(id, label): (&FileId, String)| Tab {
            label,
            is_active: tabs.active.as_ref() == Some(id),
            is_modified: self
                .workspace
                .open(id)
                .is_some_and(|it| it.buffer.is_modified()),
        };
        let (chosen, closed) = widgets::tab_bar(
            ui,
            &format!("{side:?} tabs"),
            &tabs.files.iter().zip(labels).map(tab).collect::<Vec<_>>(),
        );
        self.actions.extend(
            closed
                .map(|index| Action::CloseFile(tabs.files[index].clone()))
                .or(chosen.map(|index| Action::ShowFile(tabs.files[index].clone()))),
        );
        let Some(id) = tabs.active.clone() else {
            return self.invite(ui, side);
        };
        if !self.room.is_presenting() && self.workspace.kind_of(&id) != Some(Kind::Script) {
            self.show_breadcrumbs(ui, &id);
        }
        let wraps = self.workspace.settings.layout.word_wrap || self.room.is_presenting();
        let decorations =
            self.decorations
                .of(&id, &self.workspace, &self.tasks.report, &self.panels);
        let Some((home, open)) = self
            .workspace
            .files
            .get_mut(&id)
            .and_then(|file| Some((file.home, file.open.as_mut()?)))
        else {
            return;
        };
        show_disk_problem(ui, &id, home, open, &mut self.actions);
        let is_read_only = open.is_read_only(home);
        let editor = self.editors.entry(id.clone()).or_default();
        editor.wraps = wraps;
        if self
            .wants_focus
            .take_if(|wanted| *wanted == side && self.picker.is_none())
            .is_some()
        {
            editor.focus();
        }
        let (label, access) = (
            format!("{side:?} editor"),
            if is_read_only {
                Access::ReadOnly
            } else {
                Access::Editable
            },
        );
        for event in editor.show(
            ui,
            editor_id(side),
            &label,
            &mut open.buffer,
            access,
            Some(&decorations),
        ) {
            match event {
                Event::Focused => self.side = side,
                Event::CaretMoved if self.workspace.instance.as_ref() == Some(&id) => {
                    self.filter_by_caret(ui, &id)
                }
                Event::CaretMoved => self.caret = None,
                Event::WantsCompletion => self.ask_about(&id, None, Topic::Completion),
                Event::Hovered(offset) if self.tasks.can_ask() => {
                    self.ask_about(&id, Some(offset), Topic::Hover)
                }
                Event::Hovered(_) => {
                    if let Some(editor) = self.editors.get_mut(&id) {
                        editor.ask_again();
                    }
                }
                Event::Followed => self.ask_about(&id, None, Topic::Definition),
            }
        }
        if let Some(response) = ui.ctx().read_response(editor_id(side)) {
            response.context_menu(|ui| self.show_editor_menu(ui, side));
        }
    }

    fn filter_by_caret(&mut self, ui: &Ui, id: &FileId) {
        let (report, revision) = (&self.tasks.report, self.workspace.revision());
        self.caret = None;
        if self.tasks.has_verdict_for(revision)
            && report.verdict.current().is_some()
            && let (Some(parsed), Some(open)) = (report.in_front.get(id), self.workspace.open(id))
            && let Some((outer, value)) = parsed.loaded.value_at(open.buffer.selection().head)
            && value.parent().is_some()
        {
            let range = outer.in_file(value.span_with_name()).range();
            self.caret = Some(CaretFilter {
                revision,
                range,
                pointer: value.pointer(),
            });
        }
        ui.request_repaint();
    }

    fn invite(&mut self, ui: &mut Ui, side: Side) {
        if self.workspace.is_opening() {
            return;
        }
        let mut offers = vec![("Open a file…", Command::Open)];
        let message = match side {
            Side::Schema => {
                if self.workspace.instance.is_some() {
                    offers.push(("Start a schema from these instances", Command::Infer));
                }
                offers.push(("Start an empty schema", Command::New(Kind::Schema)));
                "A schema or an OpenAPI document goes here. Drop one on the window."
            }
            Side::Instance => {
                if self.tasks.report.schema.is_some() {
                    offers.push((
                        "Start an instance from the schema",
                        Command::ExampleInstance,
                    ));
                }
                offers.push(("Start an empty instance", Command::New(Kind::Instance)));
                "A JSON or YAML file to judge goes here. Drop one on the window."
            }
        };
        widgets::placeholder(ui, message);
        ui.vertical_centered(|ui| {
            for (label, command) in offers {
                ui.add_space(UNIT);
                if ui.button(label).clicked() {
                    self.actions.push(command.into());
                }
            }
        });
    }
}

fn show_disk_problem(ui: &mut Ui, id: &FileId, home: Home, open: &Open, actions: &mut Vec<Action>) {
    let (palette, id) = (Palette::of(ui), id.clone());
    let reload = ("Load from disk", Action::Reload(id.clone(), open.encoding));
    let difference = ("Show the difference", Action::ShowDifference);
    let (colour, message, choices) = match &open.disk_problem {
        None if home == Home::Remote => (
            palette.accent,
            format!("Read-only, from `{}`", id.uri()),
            Vec::new(),
        ),
        None => return,
        Some(DiskProblem::Changed) => (
            palette.warning,
            "This file changed on disk, and you have unsaved edits.".to_owned(),
            vec![
                reload,
                ("Keep mine", Action::KeepBuffer(id.clone())),
                difference,
            ],
        ),
        Some(DiskProblem::ChangedBeforeSave) => (
            palette.warning,
            "Not saved: the file changed on disk since it was read.".to_owned(),
            vec![
                reload,
                ("Overwrite", Action::Overwrite(id.clone())),
                difference,
            ],
        ),
        Some(DiskProblem::Deleted) => (
            palette.warning,
            "This file was deleted. Its text is still here.".to_owned(),
            vec![("Save it again", Action::SaveFile(id.clone()))],
        ),
        Some(DiskProblem::Undecodable(why)) => (palette.bad, why.clone(), Vec::new()),
        Some(DiskProblem::Unencodable(character)) => (
            palette.bad,
            format!("Not saved: {} has no {character}.", open.encoding),
            vec![("Save as UTF-8", Action::SaveAsUtf8(id.clone()))],
        ),
        Some(DiskProblem::SaveFailed(why)) => (
            palette.bad,
            format!("Not saved: {why}. The file and your edits are as they were."),
            vec![("Save elsewhere…", Action::NameFile(id.clone()))],
        ),
    };
    widgets::banner(ui, colour, &message, |ui| {
        actions.extend(
            choices
                .into_iter()
                .filter(|(label, _)| ui.button(*label).clicked())
                .map(|(_, action)| action),
        );
        if matches!(open.disk_problem, Some(DiskProblem::Undecodable(_))) {
            widgets::dropdown(ui, "Reopen in", "Reopen in", "", |ui| {
                let chosen = CODE_PAGES
                    .iter()
                    .filter(|(name, region)| ui.button(format!("{region} ({name})")).clicked());
                actions.extend(chosen.filter_map(|(name, _)| {
                    Some(Action::Reload(id.clone(), Encoding::named(name)?))
                }));
            });
        }
    });
}
