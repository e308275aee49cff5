//! The workspace's files, each with its standing.

use egui::accesskit::Role;
use egui::{Id, Key, Rect, Sense, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2};
use schemascope_engine::{Origin, uri};

use super::Workbench;
use crate::analysis::{Verdict, origin_in_words};
use crate::files::Kind;
use crate::ui::commands::{Action, Command};
use crate::ui::theme::{self, Palette, RADIUS, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{self, Icon, Strip, rows};
use crate::workspace::{Download, Entry, FileId, Home, Side};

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

enum Line<'a> {
    Heading(String, Option<Kind>),
    File(&'a FileId, Kind),
    /// A document that is referred to, and is not one of the workspace's own.
    Outside(FileId, &'static str),
}

impl Line<'_> {
    fn file(&self) -> Option<&FileId> {
        match self {
            Self::Heading(..) => None,
            Self::File(id, _) => Some(id),
            Self::Outside(id, _) => Some(id),
        }
    }
}

impl Workbench {
    fn lines(&self) -> Vec<Line<'_>> {
        let (workspace, report) = (&self.workspace, &self.analysis.report);
        let tests = report
            .survey
            .current()
            .filter(|it| it.tests > 0)
            .map(|it| format!(" · {} OF {} PASS", it.tests_passed, it.tests));
        let (mut lines, filter) = (Vec::new(), self.file_list.filter.to_lowercase());
        let shown_path = |id: &FileId| {
            id.path()
                .map(|path| workspace.shown_path(&path).to_lowercase())
                .unwrap_or_default()
        };
        let is_wanted = |id: &FileId| {
            filter.is_empty()
                || Some(shown_path(id))
                    .is_some_and(|path| filter.split_whitespace().all(|word| path.contains(word)))
        };
        for (kind, heading) in [
            (Kind::Schema, "SCHEMAS".to_owned()),
            (Kind::Instance, "INSTANCES".to_owned()),
            (Kind::Tests, format!("TESTS{}", tests.unwrap_or_default())),
        ] {
            let mut files = workspace
                .files
                .iter()
                .filter(|(id, file)| {
                    file.kind == kind && file.home != Home::Remote && is_wanted(id)
                })
                .peekable();
            lines.extend(
                (kind != Kind::Tests || files.peek().is_some()).then(|| {
                    Line::Heading(heading, Some(kind).filter(|&kind| kind != Kind::Tests))
                }),
            );
            lines.extend(files.map(|(id, _)| Line::File(id, kind)));
        }
        let is_listed = |id: &FileId| {
            workspace
                .files
                .get(id)
                .is_some_and(|file| file.home != Home::Remote)
        };
        let used =
            report
                .sources()
                .filter(|(id, _)| !is_listed(id))
                .map(|(id, source)| match source.origin() {
                    Origin::Cached | Origin::Fetched => (id, "cached"),
                    Origin::Mapped => (id, "mapped"),
                    Origin::BuiltIn => (id, origin_in_words(Origin::BuiltIn)),
                    _ => (id, "on disk"),
                });
        let missing = report
            .missing
            .iter()
            .map(|id| match workspace.remote.states.get(id) {
                Some(Download::Forbidden(_)) => (id.clone(), "not allowed"),
                Some(Download::Failed(_)) => (id.clone(), "failed"),
                _ => (
                    id.clone(),
                    if workspace.settings.offline {
                        "offline"
                    } else {
                        "fetching"
                    },
                ),
            });
        let mut outside = used
            .chain(missing)
            .map(|(id, note)| Line::Outside(id, note))
            .peekable();
        lines.extend(
            outside
                .peek()
                .map(|_| Line::Heading("REFERENCED".to_owned(), None)),
        );
        lines.extend(outside);
        lines
    }

    /// Returns whether the keyboard should go on to the list.
    fn show_file_filter(&mut self, ui: &mut Ui) -> bool {
        let takes_focus = std::mem::take(&mut self.file_list.takes_focus);
        ui.add_space(UNIT);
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
        let start = self
            .file_list
            .cursor
            .as_ref()
            .or(self.in_front().filter(|_| self.file_list.filter.is_empty()));
        let place = files().position(|id| Some(id) == start);
        let moved = rows::steer(ui, list, place, files().count());
        (
            files().nth(moved.or(place).unwrap_or(0)).cloned(),
            moved.is_some(),
        )
    }

    pub(super) fn show_file_list(&mut self, ui: &mut Ui) {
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
        actions.extend(
            cursor
                .clone()
                .filter(|_| ui.input(|it| it.key_pressed(Key::Enter)))
                .map(Action::ShowFile),
        );

        // In a long list, the cursor and the two files in front are kept in view as they change.
        let changed = fronts
            .iter()
            .zip(&before)
            .find(|(now, before)| now != before)
            .and_then(|(now, _)| now.as_ref());
        let changed = changed.filter(|_| !ui.rect_contains_pointer(ui.max_rect()));
        let wanted = cursor
            .as_ref()
            .filter(|_| has_moved || takes_focus)
            .or(changed);
        let wanted =
            wanted.and_then(|wanted| lines.iter().position(|line| line.file() == Some(wanted)));
        rows::scrolled(ui, list, lines.len(), wanted, |ui, place, rect| {
            let rect = rect.shrink2(vec2(UNIT, 1.0));
            match &lines[place] {
                Line::Heading(text, kind) => show_heading(ui, rect, text, *kind, &mut actions),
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

        actions.extend(response.clicked().then(|| Action::ShowFile(id.clone())));
        response.on_hover_ui(|ui| {
            _ = ui.label(id.path().map_or_else(
                || id.uri().to_owned(),
                |path| self.workspace.shown_path(&path),
            ))
        })
    }

    fn show_file(&self, ui: &Ui, rect: Rect, id: &FileId, kind: Kind, actions: &mut Vec<Action>) {
        let (palette, report) = (Palette::of(ui), &self.analysis.report);
        let surveyed = report
            .survey
            .current()
            .and_then(|standing| standing.verdicts.get(id).copied());
        let verdict = if self.workspace.instance.as_ref() == Some(id) {
            report.overall()
        } else {
            surveyed
        };
        let is_entry = self.workspace.is_entry(id);
        let standing = verdict
            .map(Verdict::word)
            .or(is_entry.then_some("entry"))
            .unwrap_or(if kind == Kind::Schema {
                "schema"
            } else {
                "not judged"
            });
        let response = self.line_target(
            ui,
            rect,
            id,
            || format!("{}, {standing}", id.name()),
            actions,
        );
        let mut strip = Strip::new(ui.painter(), rect.shrink2(vec2(UNIT, 0.0)));
        if kind != Kind::Schema {
            let icon = verdict.map_or(Icon::Note, Verdict::icon);
            strip.icon(
                icon,
                if verdict.is_some() {
                    icon.colour(palette)
                } else {
                    palette.faint
                },
            );
        }
        strip.text(&id.name(), theme::body(), palette.text);
        let folder = id.path().and_then(|path| {
            Some(
                path.parent()?
                    .strip_prefix(self.workspace.folder.as_ref()?)
                    .ok()?
                    .display()
                    .to_string(),
            )
        });
        strip.aside(
            &if is_entry {
                "entry".to_owned()
            } else {
                folder.unwrap_or_default()
            },
            palette.quiet,
        );
        response.context_menu(|ui| {
            let as_entry = Action::SetEntry(Entry::whole(id.clone()));
            let moves = [
                (Kind::Schema, "Treat as a schema"),
                (Kind::Instance, "Treat as an instance"),
                (Kind::Tests, "Treat as a test file"),
            ];
            let moves = moves
                .into_iter()
                .filter(|&(other, _)| other != kind)
                .map(|(other, label)| (label, Action::SetKind(id.clone(), other)));
            let choices = (kind == Kind::Schema)
                .then_some(("Use as the entry schema", as_entry))
                .into_iter()
                .chain(moves);
            actions.extend(
                choices
                    .filter(|(label, _)| ui.button(*label).clicked())
                    .map(|(_, action)| action),
            );
        });
    }

    fn show_outside(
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

fn show_heading(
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
    actions.extend(
        widgets::icon_button(&mut corner, Icon::Add, label)
            .clicked()
            .then_some(Command::New(kind).into()),
    );
}
