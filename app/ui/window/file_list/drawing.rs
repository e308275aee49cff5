//! One line of the list.

use egui::accesskit::Role;
use egui::{Id, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use schemascope_engine::uri;

use super::lines::Group;
use crate::analysis::Verdict;
use crate::analysis::refactor::Refactoring;
use crate::project::{FileId, Kind, Reason, Target};
use crate::ui::commands::{Action, Command};
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets::{self, Icon, Strip};
use crate::ui::window::Workbench;
use crate::workspace::{Home, Side};

impl Workbench {
    fn line_target(
        &self,
        ui: &Ui,
        rect: Rect,
        id: &FileId,
        label: impl Fn() -> String,
        actions: &mut Vec<Action>,
    ) -> egui::Response {
        let response = ui.interact(rect, Id::unique(("file", id)), Sense::CLICK);
        let is_in_front = [Side::Schema, Side::Instance]
            .iter()
            .any(|&side| self.workspace.tabs(side).active.as_ref() == Some(id));
        response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, is_in_front, label()));
        widgets::row_background(ui, rect, is_in_front, response.hovered());

        if response.clicked() {
            actions.push(Action::ShowFile(id.clone()));
        }
        response.on_hover_ui(|ui| {
            _ = ui.label(id.path().map_or_else(
                || id.uri().to_owned(),
                |path| self.workspace.shown_path(&path),
            ))
        })
    }

    pub(super) fn show_file(
        &self,
        ui: &Ui,
        rect: Rect,
        id: &FileId,
        kind: Kind,
        actions: &mut Vec<Action>,
    ) {
        let (palette, verdict, group) = (Palette::of(ui), self.verdict_on(id), self.group_of(id));
        let label = || match (kind, verdict, group) {
            (Kind::Schema, ..) if self.workspace.is_entry(id) => format!("{}, entry", id.name()),
            (Kind::Schema, ..) => format!("{}, schema", id.name()),
            (Kind::Script, ..) => format!("{}, script", id.name()),
            (_, None, _) => format!("{}, not judged", id.name()),
            (_, Some(verdict), Group::TriedAgainst(_)) => {
                format!("{}, tried: {}", id.name(), verdict.word())
            }
            (_, Some(verdict), Group::JudgedBy(schema)) => {
                format!("{}, {} by {}", id.name(), verdict.word(), schema.name())
            }
            (_, Some(verdict), _) => format!("{}, {}", id.name(), verdict.word()),
        };
        let response = self.line_target(ui, rect, id, label, actions);
        let mut strip = Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0)));
        if self
            .workspace
            .open(id)
            .is_some_and(|it| it.buffer.is_modified())
        {
            ui.painter().circle_filled(
                strip.free.right_center() - vec2(3.0, 0.0),
                3.0,
                palette.quiet,
            );
            strip.free.max.x -= UNIT * 1.5;
        }
        if self.workspace.files[id].home == Home::Elsewhere && self.workspace.folder.is_some() {
            strip.trail("elsewhere", palette.quiet, 0.5);
        }
        match (verdict, group) {
            _ if Side::of(kind) == Side::Schema => {
                if self.tasks.report.is_at_fault(id) {
                    strip.icon(Icon::Warning, palette.warning);
                }
            }
            (None, _) => strip.icon(Icon::Note, palette.faint),
            // A guess earns no colour.
            (Some(verdict), Group::TriedAgainst(_)) => strip.icon(verdict.icon(), palette.faint),
            (Some(verdict), _) => strip.icon(verdict.icon(), verdict.icon().colour(palette)),
        }
        strip.text(&id.name(), theme::body(), palette.text);
        strip.aside(&self.aside_for(id), palette.quiet);
        if kind != Kind::Script {
            response.context_menu(|ui| show_menu(ui, id, kind, actions));
        }
    }

    fn verdict_on(&self, id: &FileId) -> Option<Verdict> {
        let report = &self.tasks.report;
        let is_current = self.workspace.instance.as_ref() == Some(id)
            && report
                .subject
                .pairing
                .as_ref()
                .is_some_and(|it| it.reason != Reason::TestTarget);
        if is_current {
            report.overall()
        } else {
            report.verdicts.get(id).copied()
        }
    }

    fn aside_for(&self, id: &FileId) -> String {
        let folder = match self.workspace.files[id].home {
            Home::Folder => self.workspace.shown_folder(id),
            _ => String::new(),
        };
        if self.workspace.is_entry(id) {
            return if folder.is_empty() {
                "entry".to_owned()
            } else {
                format!("entry · {folder}")
            };
        }
        if let Some(pairings) = self.tasks.report.pairings().get(id)
            && let Some(own) = &pairings.in_window
            && own.reason == Reason::Chosen
            && pairings
                .in_project
                .as_ref()
                .is_none_or(|other| other.schema != own.schema)
            && self.workspace.files[id].home == Home::Folder
        {
            return "here only".to_owned();
        }
        folder
    }

    pub(super) fn show_outside(
        &self,
        ui: &Ui,
        rect: Rect,
        id: &FileId,
        note: &str,
        actions: &mut Vec<Action>,
    ) {
        self.line_target(ui, rect, id, || format!("{}, {note}", id.name()), actions);
        let (mut strip, palette) = (
            Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0))),
            Palette::of(ui),
        );
        strip.trail(note, palette.quiet, 0.55);
        strip.text(&id.name(), theme::body(), palette.quiet);
        strip.aside(&uri::host(id.uri()).unwrap_or_default(), palette.faint);
    }
}

fn show_menu(ui: &mut Ui, id: &FileId, kind: Kind, actions: &mut Vec<Action>) {
    if kind == Kind::Schema && ui.button("Try the instance against this").clicked() {
        actions.push(Action::SetEntry(Target::whole(id.clone())));
    }
    if kind == Kind::Instance && ui.button("Pair with a schema…").clicked() {
        actions.push(Action::ChooseSchemaFor(id.clone()));
    }
    for (other, label) in [
        (Kind::Schema, "Treat as a schema"),
        (Kind::Instance, "Treat as an instance"),
        (Kind::Tests, "Treat as a test file"),
    ] {
        if other != kind && ui.button(label).clicked() {
            actions.push(Action::SetKind(id.clone(), other));
        }
    }
    if ui.button("Rename or move…").clicked() {
        actions.push(Action::NameRefactoring(Refactoring::of_file(id)));
    }
    if ui.button("Exclude from the project").clicked() {
        actions.push(Action::Exclude(id.clone()));
    }
}

pub(super) fn show_group(ui: &Ui, rect: Rect, group: &Group<'_>) {
    let (text, hint) = match group {
        Group::JudgedBy(schema) => (
            format!("by {}", schema.name()),
            format!("Judged by {}", schema.name()),
        ),
        Group::TriedAgainst(schema) => (
            format!("only tried: {}", schema.name()),
            format!(
                "Nothing pairs these, so CI does not judge them. Here they are tried against {}.",
                schema.name()
            ),
        ),
        Group::Unpaired | Group::Unknown => (
            "no schema".to_owned(),
            "Nothing judges these. Right-click one to pair it with a schema.".to_owned(),
        ),
    };
    let response = ui.interact(
        rect,
        Id::unique(("group", rect.top() as i32)),
        Sense::hover(),
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
    response.on_hover_text(hint);
    let mut strip = Strip::new(
        ui.painter(),
        rect.shrink2(vec2(UNIT, 0.0)).translate(vec2(0.0, 2.0)),
    );
    strip.text(&text, theme::small(), Palette::of(ui).quiet);
}

pub(super) fn show_heading(
    ui: &mut Ui,
    rect: Rect,
    text: &str,
    kind: Option<Kind>,
    actions: &mut Vec<Action>,
) {
    let rect = rect.translate(vec2(0.0, 2.0));
    Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0))).text(
        text,
        theme::strong(11.0),
        Palette::of(ui).quiet,
    );
    let Some(kind) = kind else { return };
    let mut corner = ui.new_child(
        UiBuilder::new()
            .id_salt(text)
            .max_rect(rect)
            .layout(egui::Layout::right_to_left(egui::Align::Center)),
    );
    let label = if kind == Kind::Schema {
        "Add a schema"
    } else {
        "Add an instance"
    };
    if widgets::icon_button(&mut corner, Icon::Add, label).clicked() {
        actions.push(Command::New(kind).into());
    }
}
