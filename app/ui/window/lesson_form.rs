//! The form that makes a lesson of the workspace.

use std::sync::Arc;

use egui::{Button, Id, RichText, TextEdit, Ui};

use super::Workbench;
use crate::analysis::assist::Topic;
use crate::analysis::lessons::Draft;
use crate::project::course::{Lesson, Panel};
use crate::ui::commands::PathRequest;
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets;

const WIDTH: f32 = UNIT * 68.0;

/// It keeps what was typed until the lesson is saved, and the course's title after that.
#[derive(Default)]
pub(super) struct Form {
    pub(super) is_open: bool,
    is_new: bool,
    draft: Draft,
    /// Empty for a lesson that is to stand alone.
    course: String,
    refusal: Option<String>,
}

enum Choice {
    Save,
    Cancel,
}

fn field(ui: &mut Ui, label: &str, edit: TextEdit<'_>) -> egui::Response {
    let label = ui.label(RichText::new(label).small().weak());
    let response = ui
        .add(edit.desired_width(f32::INFINITY).margin(UNIT / 2.0))
        .labelled_by(label.id);
    ui.add_space(UNIT / 2.0);
    response
}

impl Form {
    pub(super) fn start_the_next(&mut self) {
        self.draft = Draft::default();
    }

    fn show_fields(&mut self, ui: &mut Ui) {
        let draft = &mut self.draft;
        let title = field(ui, "Title", TextEdit::singleline(&mut draft.title));
        if std::mem::take(&mut self.is_new) {
            title.request_focus();
        }
        field(
            ui,
            "Course",
            TextEdit::singleline(&mut self.course)
                .hint_text("The title of a course to add it to, or nothing"),
        );
        field(
            ui,
            "Text",
            TextEdit::multiline(&mut draft.text)
                .desired_rows(2)
                .hint_text("Back quotes mark `code`"),
        );
        ui.checkbox(
            &mut draft.is_exercise,
            "An exercise: the schema is the solution, and the tests check the answer",
        );
        field(
            ui,
            if draft.is_exercise {
                "Task"
            } else {
                "Something to try"
            },
            TextEdit::singleline(&mut draft.task),
        );
        if draft.is_exercise {
            field(
                ui,
                "Hints, one on each line",
                TextEdit::multiline(&mut draft.hints).desired_rows(2),
            );
            let start = TextEdit::multiline(&mut draft.start)
                .desired_rows(2)
                .font(theme::code());
            field(ui, "The schema that students start from", start);
        }
    }

    fn show(&mut self, ui: &mut Ui) -> Option<Choice> {
        ui.set_width(WIDTH.min(ui.content_rect().width() - UNIT * 8.0));
        ui.label(RichText::new("Make a lesson from this workspace").font(theme::strong(13.5)));
        let panel = if self.draft.is_exercise {
            Panel::Tests
        } else {
            self.draft.panel
        };
        let about = format!(
            "It holds the files as they are now, and opens on the {} panel.",
            panel.title()
        );
        ui.label(RichText::new(about).weak());
        ui.add_space(UNIT / 2.0);
        let height = ui.content_rect().height() - UNIT * 22.0;
        egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, |ui| self.show_fields(ui));
        if let Some(refusal) = &self.refusal {
            widgets::prose(ui, refusal, Palette::of(ui).bad);
        }
        let is_complete = !self.draft.title.trim().is_empty()
            && (!self.draft.is_exercise || !self.draft.task.trim().is_empty());
        let label = if self.course.trim().is_empty() {
            "Save the lesson…"
        } else {
            "Add to the course…"
        };
        let buttons = |ui: &mut Ui| {
            let save = ui.add_enabled(is_complete, Button::new(label)).clicked();
            let cancel = ui.button("Cancel").clicked();
            save.then_some(Choice::Save)
                .or(cancel.then_some(Choice::Cancel))
        };
        ui.horizontal(buttons).inner
    }
}

impl Workbench {
    pub(super) fn open_lesson_form(&mut self) {
        let form = &mut self.lesson_form;
        form.is_open = true;
        form.is_new = true;
        form.refusal = None;
        form.draft.panel = self.panels.active;
        if form.draft.start.is_empty() {
            form.draft.start = "{}".to_owned();
        }
    }

    pub(super) fn show_lesson_form(&mut self, context: &egui::Context) {
        if !self.lesson_form.is_open {
            return;
        }
        let frame = egui::Frame::popup(&context.global_style()).inner_margin(UNIT * 2.0);
        let modal = egui::Modal::new(Id::unique("Lesson form"))
            .frame(frame)
            .show(context, |ui| self.lesson_form.show(ui));
        match modal.inner {
            Some(Choice::Save) => self.ask(Topic::Lesson(self.lesson_form.draft.clone())),
            None if !modal.should_close() => {}
            Some(Choice::Cancel) | None => {
                self.lesson_form.is_open = false;
                self.wants_focus = Some(self.side);
            }
        }
    }

    pub(super) fn take_lesson(&mut self, made: Result<Arc<Lesson>, String>) {
        let form = &mut self.lesson_form;
        match made {
            Ok(lesson) => {
                form.is_open = false;
                let course = Some(form.course.trim().to_owned()).filter(|it| !it.is_empty());
                self.ask_for_path(PathRequest::Lesson(lesson, course));
            }
            Err(why) => form.refusal = Some(format!("Not yet: {why}.")),
        }
    }
}
