//! The menus of the bar, of the assumptions and of the editors.

use egui::{Key, Modifiers, Popup, Ui};
use schemascope_engine::{Direction, FormatAssertion, dialect};

use super::Workbench;
use crate::analysis::refactor::Intent;
use crate::project::{FileId, Target, course};
use crate::ui::commands::{self, Action, Command, LESSONS_MENU, MENUS};
use crate::ui::widgets::{self, MenuLine};
use crate::workspace::{CourseLesson, Side, lessons};

type Lines = Vec<MenuLine<Action>>;

impl Workbench {
    fn is_in_force(&self, command: Command) -> bool {
        let settings = &self.workspace.settings;
        match command {
            Command::Theme(choice) => settings.theme == choice,
            Command::Formats(choice) => {
                self.workspace
                    .choices()
                    .format_assertion
                    .unwrap_or_default()
                    == choice
            }
            Command::Direction(choice) => {
                let body = self
                    .tasks
                    .report
                    .subject
                    .schema
                    .as_ref()
                    .and_then(Target::body);
                body.map(|body| body.direction())
                    .or(self.workspace.overrides.direction)
                    == choice
            }
            Command::ToggleGutter => settings.layout.coverage_gutter,
            Command::ToggleWrap => settings.layout.word_wrap,
            Command::TogglePassing => self.panels.shows_passing(),
            Command::ToggleOffline => settings.offline,
            Command::Present => self.room.is_presenting(),
            Command::MaximisePanel => self.room.is_panel_maximised,
            Command::PanelBeside => settings.layout.panel_beside,
            Command::ToggleFileList => settings.layout.file_list,
            _ => false,
        }
    }

    fn command_lines<G: IntoIterator<Item = Command>>(
        &self,
        ui: &Ui,
        groups: impl IntoIterator<Item = G>,
    ) -> Lines {
        let line = |command: Command| {
            let item = commands::item_of(command)?;
            let (label, keys, is_ticked) = (
                item.label.to_owned(),
                item.keys(ui.ctx()),
                self.is_in_force(command),
            );
            Some(MenuLine::Choice {
                label,
                keys,
                is_ticked,
                is_enabled: self.applies(command),
                value: command.into(),
            })
        };
        let separated = |group: G| {
            std::iter::once(MenuLine::Separator).chain(group.into_iter().filter_map(line))
        };
        groups.into_iter().flat_map(separated).skip(1).collect()
    }

    /// The course that is open comes first, if it is not built in.
    fn lesson_lines(&self) -> Lines {
        let open = self.workspace.lesson.as_ref();
        let line = |it: CourseLesson| {
            let mut title = it.lesson().plain_title();
            if self.workspace.is_done(&it) {
                title += " · done";
            }
            MenuLine::choice(title, open == Some(&it), Action::OpenLesson(it))
        };
        let mut lines = vec![MenuLine::Separator, line(lessons::example())];
        for path in &self.workspace.settings.recent {
            let name = FileId::of(path).name();
            if course::is_named_so(&name) {
                lines.push(MenuLine::choice(
                    name,
                    false,
                    Action::OpenCourse(path.clone()),
                ));
            }
        }
        for first in open
            .filter(|it| !it.is_built_in())
            .into_iter()
            .chain(&lessons::built_in())
        {
            lines.push(MenuLine::Heading(first.course.title.clone()));
            lines.extend(first.siblings().into_iter().map(line));
        }
        lines
    }

    /// The keyboard goes back to the editor, unless the action takes it elsewhere.
    fn show_menu(&mut self, ui: &mut Ui, lines: Lines) {
        let chosen = widgets::menu(ui, lines);
        if chosen.is_some() || ui.input(|input| input.key_pressed(Key::Escape)) {
            self.wants_focus = Some(self.side);
        }
        self.actions.extend(chosen);
    }

    pub(super) fn show_menu_bar(&mut self, ui: &mut Ui) {
        let to_open = self.menu_to_open.take();
        let (mut open, mut pointed_at) = (None, None);
        for (place, &(name, groups)) in MENUS.iter().enumerate() {
            let shown = ui.menu_button(name, |ui| {
                let commands = groups
                    .iter()
                    .map(|group| group.iter().map(|item| item.command));
                let mut lines = self.command_lines(ui, commands);
                if name == LESSONS_MENU {
                    lines.extend(self.lesson_lines());
                }
                self.show_menu(ui, lines);
            });
            if to_open == Some(place) {
                Popup::open_id(ui.ctx(), Popup::default_response_id(&shown.response));
                shown.response.request_focus();
                ui.request_repaint();
            } else if shown.inner.is_some() {
                open = Some(place);
            } else if shown.response.contains_pointer()
                && ui.input(|it| it.pointer.delta() != egui::Vec2::ZERO)
            {
                pointed_at = Some(place);
            }
        }
        let (Some(open), None) = (open, to_open) else {
            return;
        };
        self.menu_to_open = pointed_at;
        for (key, steps) in [(Key::ArrowRight, 1), (Key::ArrowLeft, MENUS.len() - 1)] {
            if ui.input_mut(|it| it.consume_key(Modifiers::NONE, key)) {
                self.menu_to_open = Some((open + steps) % MENUS.len());
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            }
        }
        if self.menu_to_open.is_some() {
            ui.request_repaint();
        }
    }

    pub(super) fn show_formats_menu(&mut self, ui: &mut Ui) {
        let choices = [
            (FormatAssertion::Auto, "As the dialect says"),
            (FormatAssertion::On, "Assert"),
            (FormatAssertion::Off, "Annotate only"),
        ];
        self.show_choices(
            ui,
            choices.map(|(choice, label)| (Command::Formats(choice), label)),
        );
    }

    pub(super) fn show_direction_menu(&mut self, ui: &mut Ui) {
        let choices = [
            (None, "None: readOnly and writeOnly only annotate"),
            (
                Some(Direction::Request),
                "Request: without readOnly properties",
            ),
            (
                Some(Direction::Response),
                "Response: without writeOnly properties",
            ),
        ];
        self.show_choices(
            ui,
            choices.map(|(choice, label)| (Command::Direction(choice), label)),
        );
    }

    fn show_choices<const COUNT: usize>(&mut self, ui: &mut Ui, choices: [(Command, &str); COUNT]) {
        let lines = choices.map(|(command, label)| {
            MenuLine::choice(label, self.is_in_force(command), command.into())
        });
        self.show_menu(ui, lines.into());
    }

    pub(super) fn show_dialect_menu(&mut self, ui: &mut Ui) {
        let (read_as, assumed) = (
            self.workspace.read_as.as_deref(),
            self.workspace.choices().dialect,
        );
        let names = || dialect::BUILT_IN.iter().map(|&(name, _)| name);
        let mut lines = vec![
            MenuLine::Heading("Read the schemas as".to_owned()),
            MenuLine::choice("What $schema says", read_as.is_none(), Action::ReadAs(None)),
        ];
        lines.extend(names().map(|name| {
            MenuLine::choice(
                name,
                read_as == Some(name),
                Action::ReadAs(Some(name.into())),
            )
        }));
        lines.extend([
            MenuLine::Separator,
            MenuLine::Heading("With no $schema".to_owned()),
        ]);
        lines.extend(names().map(|name| {
            let is_assumed = assumed.as_deref().unwrap_or("2020-12") == name;
            MenuLine::choice(
                format!("Assume {name}"),
                is_assumed,
                Action::DefaultDialect(name.into()),
            )
        }));
        self.show_menu(ui, lines);
    }

    pub(super) fn show_editor_menu(&mut self, ui: &mut Ui, side: Side) {
        use Command::*;
        let about_the_caret = match side {
            Side::Schema => vec![
                Fix,
                Refactor(Intent::Rename),
                Refactor(Intent::ExtractDefinition),
                Refactor(Intent::Inline),
                GoToDefinition,
                FindReferences,
                EntryAtCaret,
                WhyNotEvaluated,
                RunToCaret,
            ],
            Side::Instance => vec![Fix, Widen, GoToDefinition, KeepAsTest, PairInstance],
        };
        self.side = side;
        let lines = self.command_lines(
            ui,
            [
                about_the_caret,
                vec![Cut, Copy, Paste, SelectAll],
                vec![Format, Convert],
            ],
        );
        self.show_menu(ui, lines);
    }
}
