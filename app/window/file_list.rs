//! The workspace's files, each with its standing.

use egui::accesskit::Role;
use egui::{Id, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use schemascope_engine::{Origin, uri};

use super::Workbench;
use crate::analysis::{Verdict, origin_in_words};
use crate::commands::{Action, Command};
use crate::files::Kind;
use crate::theme::{self, Palette, UNIT};
use crate::widgets::{self, Icon, Strip};
use crate::workspace::{Download, Entry, FileId, Home, Side};

const LINE: f32 = 28.0;

enum Line<'a> {
    Heading(String, Option<Kind>),
    File(&'a FileId, Kind),
    /// A document that is referred to, and is not one of the workspace's own.
    Outside(FileId, &'static str),
}

impl Workbench {
    fn lines(&self) -> Vec<Line<'_>> {
        let (workspace, report) = (&self.workspace, &self.analysis.report);
        let tests = report
            .survey
            .current()
            .filter(|it| it.tests > 0)
            .map(|it| format!(" · {} OF {} PASS", it.tests_passed, it.tests));
        let mut lines = Vec::new();
        for (kind, heading) in [
            (Kind::Schema, "SCHEMAS".to_owned()),
            (Kind::Instance, "INSTANCES".to_owned()),
            (Kind::Tests, format!("TESTS{}", tests.unwrap_or_default())),
        ] {
            let mut files =
                workspace.files.iter().filter(|(_, file)| file.kind == kind && file.home != Home::Remote).peekable();
            lines.extend(
                (kind != Kind::Tests || files.peek().is_some())
                    .then(|| Line::Heading(heading, Some(kind).filter(|&kind| kind != Kind::Tests))),
            );
            lines.extend(files.map(|(id, _)| Line::File(id, kind)));
        }
        let is_listed = |id: &FileId| workspace.files.get(id).is_some_and(|file| file.home != Home::Remote);
        let used = report.sources().filter(|(id, _)| !is_listed(id)).map(|(id, source)| match source.origin() {
            Origin::Cached | Origin::Fetched => (id, "cached"),
            Origin::Mapped => (id, "mapped"),
            Origin::BuiltIn => (id, origin_in_words(Origin::BuiltIn)),
            _ => (id, "on disk"),
        });
        let missing = report.missing.iter().map(|id| match workspace.remote.states.get(id) {
            Some(Download::Forbidden(_)) => (id.clone(), "not allowed"),
            Some(Download::Failed(_)) => (id.clone(), "failed"),
            _ => (id.clone(), if workspace.settings.offline { "offline" } else { "fetching" }),
        });
        let mut outside = used.chain(missing).map(|(id, note)| Line::Outside(id, note)).peekable();
        lines.extend(outside.peek().map(|_| Line::Heading("REFERENCED".to_owned(), None)));
        lines.extend(outside);
        lines
    }

    pub(super) fn show_file_list(&mut self, ui: &mut Ui) {
        let (lines, mut actions) = (self.lines(), Vec::new());
        // In a long list the two files in front are kept in view as they change.
        let fronts = [Side::Instance, Side::Schema].map(|side| self.workspace.tabs(side).active.clone());
        let before: [Option<FileId>; 2] =
            ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(Id::unique("fronts")), fronts.clone()));
        let changed = fronts.iter().zip(&before).find(|(now, before)| now != before).and_then(|(now, _)| now.as_ref());
        let wanted = changed
            .and_then(|changed| lines.iter().position(|line| matches!(line, Line::File(id, _) if *id == changed)));
        ui.add_space(UNIT);
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, LINE, lines.len(), |ui, visible| {
            if let Some(wanted) = wanted {
                ui.scroll_to_rect(
                    Rect::from_min_size(
                        ui.cursor().min + vec2(0.0, (wanted as f32 - visible.start as f32) * LINE),
                        vec2(1.0, LINE),
                    ),
                    None,
                );
            }
            for line in &lines[visible] {
                let rect = ui.allocate_space(vec2(ui.available_width(), LINE)).1.shrink2(vec2(UNIT, 1.0));
                match line {
                    Line::Heading(text, kind) => show_heading(ui, rect, text, *kind, &mut actions),
                    Line::File(id, kind) => self.show_file(ui, rect, id, *kind, &mut actions),
                    Line::Outside(id, note) => self.show_outside(ui, rect, id, note, &mut actions),
                }
            }
        });
        self.actions.append(&mut actions);
    }

    fn line_target(
        &self,
        ui: &Ui,
        rect: Rect,
        id: &FileId,
        label: impl Fn() -> String,
        actions: &mut Vec<Action>,
    ) -> egui::Response {
        let response = ui.interact(rect, Id::unique(("file", id)), Sense::click());
        let is_in_front =
            [Side::Schema, Side::Instance].iter().any(|&side| self.workspace.tabs(side).active.as_ref() == Some(id));
        response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, is_in_front, label()));
        widgets::row_background(ui, rect, is_in_front, response.hovered());
        widgets::focus_ring(ui, &response);
        actions.extend(response.clicked().then(|| Action::ShowFile(id.clone())));
        response.on_hover_ui(|ui| {
            _ = ui.label(id.path().map_or_else(|| id.uri().to_owned(), |path| self.workspace.shown_path(&path)))
        })
    }

    fn show_file(&self, ui: &Ui, rect: Rect, id: &FileId, kind: Kind, actions: &mut Vec<Action>) {
        let (palette, report) = (Palette::of(ui), &self.analysis.report);
        let surveyed = report.survey.current().and_then(|standing| standing.verdicts.get(id).copied());
        let verdict = if self.workspace.instance.as_ref() == Some(id) { report.overall() } else { surveyed };
        let is_entry = self.workspace.entry.as_ref().is_some_and(|entry| entry.file == *id);
        let standing = verdict.map(Verdict::word).or(is_entry.then_some("entry")).unwrap_or(if kind == Kind::Schema {
            "schema"
        } else {
            "not judged"
        });
        let response = self.line_target(ui, rect, id, || format!("{}, {standing}", id.name()), actions);
        let mut strip = Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0)));
        if kind != Kind::Schema {
            let icon = verdict.map_or(Icon::Note, Verdict::icon);
            strip.icon(icon, if verdict.is_some() { icon.colour(palette) } else { palette.faint });
        }
        strip.text(&id.name(), theme::body(), palette.text);
        let folder = id.path().and_then(|path| {
            Some(path.parent()?.strip_prefix(self.workspace.folder.as_ref()?).ok()?.display().to_string())
        });
        strip.text(
            &if is_entry { "entry".to_owned() } else { folder.unwrap_or_default() },
            theme::small(),
            palette.quiet,
        );
        response.context_menu(|ui| {
            let as_entry = Action::SetEntry(Entry { file: id.clone(), fragment: String::new() });
            let moves = [
                (Kind::Schema, "Treat as a schema"),
                (Kind::Instance, "Treat as an instance"),
                (Kind::Tests, "Treat as a test file"),
            ];
            let moves = moves
                .into_iter()
                .filter(|&(other, _)| other != kind)
                .map(|(other, label)| (label, Action::SetKind(id.clone(), other)));
            let choices =
                (kind == Kind::Schema).then_some(("Use as the entry schema", as_entry)).into_iter().chain(moves);
            actions.extend(choices.filter(|(label, _)| ui.button(*label).clicked()).map(|(_, action)| action));
        });
    }

    fn show_outside(&self, ui: &Ui, rect: Rect, id: &FileId, note: &str, actions: &mut Vec<Action>) {
        self.line_target(ui, rect, id, || format!("{}, {note}", id.name()), actions);
        let (mut strip, palette) = (Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0))), Palette::of(ui));
        strip.trail(note, palette.quiet);
        strip.text(&id.name(), theme::body(), palette.quiet);
        strip.text(&uri::host(id.uri()).unwrap_or_default(), theme::small(), palette.faint);
    }
}

fn show_heading(ui: &mut Ui, rect: Rect, text: &str, kind: Option<Kind>, actions: &mut Vec<Action>) {
    let rect = rect.with_min_y(rect.top() + UNIT / 2.0);
    Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0))).text(text, theme::strong(11.0), Palette::of(ui).quiet);
    let Some(kind) = kind else { return };
    let mut corner = ui.new_child(
        UiBuilder::new().id_salt(text).max_rect(rect).layout(egui::Layout::right_to_left(egui::Align::Center)),
    );
    let label = if kind == Kind::Schema { "Add a schema" } else { "Add an instance" };
    actions.extend(widgets::icon_button(&mut corner, Icon::Add, label).clicked().then_some(Command::New(kind).into()));
}
