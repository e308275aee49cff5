//! A lesson's text and its task, at the left of the window.

use egui::{Align, Button, Layout, Margin, RichText, Sense, Ui, vec2};

use super::Workbench;
use crate::analysis::changes::Proposal;
use crate::project::FileId;
use crate::project::course::Exercise;
use crate::ui::commands::{Action, Command, Confirmation};
use crate::ui::report::tests::TestsView;
use crate::ui::tasks::Job;
use crate::ui::theme::{self, ICON_SIZE, Palette, RADIUS, TOOLBAR_HEIGHT, UNIT};
use crate::ui::widgets::{self, Icon};
use crate::workspace::{CourseLesson, Notice, Panel, Side};

#[derive(Default)]
pub(super) struct Note {
    /// The lesson whose panel has been brought to the front.
    lesson: Option<CourseLesson>,
    hints_given: usize,
    has_new_hint: bool,
}

impl Workbench {
    pub(super) fn follow_lesson(&mut self) {
        if self.lesson_note.lesson != self.workspace.lesson {
            let lesson = self.workspace.lesson.clone();
            self.panels.drop_proposal();
            self.panels.active = lesson
                .as_ref()
                .map_or(Panel::Output, |it| it.lesson().panel);
            if lesson
                .as_ref()
                .is_some_and(|it| it.lesson().exercise.is_some())
            {
                self.wants_focus = Some(Side::Schema);
            }
            self.lesson_note = Note {
                lesson,
                ..Note::default()
            };
        }
    }

    pub(super) fn note_progress(&mut self) {
        if self.exercise().is_some()
            && self.tasks.has_seen(&self.workspace)
            && self.tasks.is_current(&Job::Survey)
        {
            let tests = self.tasks.report.tests.current();
            self.workspace
                .set_done(tests.is_some_and(TestsView::all_pass));
        }
    }

    /// The lesson so many places on in the course, if there is one.
    pub(super) fn neighbouring_lesson(&self, steps: isize) -> Option<CourseLesson> {
        let open = self.workspace.lesson.as_ref()?;
        open.siblings()
            .into_iter()
            .nth(open.index.checked_add_signed(steps)?)
    }

    pub(super) fn show_lesson(&mut self, ui: &mut Ui, most_height: f32) {
        let Some(open) = self.workspace.lesson.clone() else {
            return;
        };
        let (lesson, palette) = (open.lesson(), Palette::of(ui));
        self.show_lesson_buttons(ui, &open);
        let scroll = egui::ScrollArea::vertical()
            .id_salt(&lesson.name)
            .max_height(most_height - TOOLBAR_HEIGHT);
        scroll.auto_shrink([false, true]).show(ui, |ui| {
            let margin = Margin {
                left: 16,
                right: 12,
                top: 0,
                bottom: 12,
            };
            egui::Frame::new().inner_margin(margin).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = UNIT;
                ui.label(RichText::new(lesson.plain_title()).font(theme::strong(16.0)));
                if !lesson.text.is_empty() {
                    widgets::prose(ui, &lesson.text, palette.text);
                }
                if !lesson.thing_to_try.is_empty() {
                    set_apart(ui, "TRY", |ui| {
                        _ = widgets::prose(ui, &lesson.thing_to_try, palette.text)
                    });
                }
                if let Some(exercise) = &lesson.exercise {
                    set_apart(ui, "TASK", |ui| self.show_exercise(ui, exercise));
                }
            });
        });
        ui.painter()
            .hline(ui.max_rect().x_range(), ui.cursor().top(), palette.line());
    }

    fn show_lesson_buttons(&mut self, ui: &mut Ui, open: &CourseLesson) {
        widgets::bar(ui, TOOLBAR_HEIGHT, |ui| {
            let count = open.course.lessons.len();
            if count > 1 {
                ui.label(RichText::new(format!("{} of {count}", open.index + 1)).weak())
                    .on_hover_text(&open.course.title);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for (command, icon, label) in [
                    (Command::NextLesson, Icon::Next, "Next lesson"),
                    (Command::PreviousLesson, Icon::Previous, "Previous lesson"),
                ] {
                    if count > 1
                        && ui
                            .add_enabled_ui(self.applies(command), |ui| {
                                widgets::icon_button(ui, icon, label)
                            })
                            .inner
                            .clicked()
                    {
                        self.actions.push(command.into());
                    }
                }
                let reset = ui.add(Button::new("Reset").frame_when_inactive(false));
                if reset
                    .on_hover_text("Put the lesson's files back as they were")
                    .clicked()
                {
                    self.actions.push(Command::ResetLesson.into());
                }
            });
        });
    }

    fn show_exercise(&mut self, ui: &mut Ui, exercise: &Exercise) {
        let palette = Palette::of(ui);
        widgets::prose(ui, &exercise.task, palette.text);
        let (icon, progress) = match self.tasks.report.tests.current() {
            Some(tests) if tests.all_pass() => (
                Icon::Passed,
                format!("Done: all {} tests pass", tests.count),
            ),
            Some(tests) => (
                Icon::Half,
                format!("{} of {} tests pass", tests.passed, tests.count),
            ),
            None => (
                Icon::Empty,
                "The tests run once the schema can be read".to_owned(),
            ),
        };
        ui.horizontal(|ui| {
            let (place, _) = ui.allocate_exact_size(vec2(ICON_SIZE, ICON_SIZE), Sense::hover());
            icon.paint(ui.painter(), place.center(), icon.colour(palette));
            ui.label(RichText::new(progress).font(theme::strong(13.5)));
        });
        for hint in exercise.hints.iter().take(self.lesson_note.hints_given) {
            let shown = widgets::prose(ui, hint, palette.quiet);
            if self.lesson_note.has_new_hint {
                shown.scroll_to_me(Some(Align::Center));
            }
        }
        self.lesson_note.has_new_hint = false;
        ui.horizontal(|ui| {
            if self.has_more_hints() && ui.button("Hint").clicked() {
                self.actions.push(Command::Hint.into());
            }
            if ui.button("Solution").clicked() {
                self.actions.push(Command::Solution.into());
            }
        });
    }

    pub(super) fn exercise(&self) -> Option<&Exercise> {
        self.workspace.lesson.as_ref()?.lesson().exercise.as_ref()
    }

    pub(super) fn has_more_hints(&self) -> bool {
        self.exercise()
            .is_some_and(|it| self.lesson_note.hints_given < it.hints.len())
    }

    pub(super) fn give_hint(&mut self) {
        self.lesson_note.hints_given += 1;
        self.lesson_note.has_new_hint = true;
    }

    pub(super) fn propose_solution(&mut self) {
        if let Some((exercise, folder)) = self.exercise().zip(self.workspace.folder.as_ref()) {
            let in_copy =
                |(name, text): (&String, &String)| (FileId::of(&folder.join(name)), text.clone());
            let texts = exercise.solution.iter().map(in_copy).collect();
            self.actions
                .push(Action::Propose(Proposal::Solution(texts)));
        }
    }

    pub(super) fn ask_to_reset(&mut self) {
        if self.workspace.lesson.is_some() {
            self.confirmation = Some(Confirmation {
                question: "Put the lesson's files back as they came? Undo brings your work back \
                    in those that are open, until they are closed."
                    .to_owned(),
                answers: vec![("Reset the lesson", Action::ResetLesson)],
            });
        }
    }

    pub(super) fn copy_lesson_path(&mut self) {
        if let Some(folder) = &self.workspace.folder {
            let path = folder.display().to_string();
            let notice =
                Notice::Information(format!("Your work is in {path}. That path is copied."));
            self.workspace.notices.push(notice);
            self.actions.push(Action::CopyText(path));
        }
    }
}

fn set_apart(ui: &mut Ui, heading: &str, contents: impl FnOnce(&mut Ui)) {
    let palette = Palette::of(ui);
    let frame = egui::Frame::new()
        .fill(theme::tint(palette.accent))
        .corner_radius(RADIUS);
    frame.inner_margin(UNIT * 1.25).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = UNIT / 2.0;
        ui.label(
            RichText::new(heading)
                .font(theme::strong(11.0))
                .color(palette.accent),
        );
        contents(ui);
    });
}
