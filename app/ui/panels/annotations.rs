//! The annotation browser.

use egui::Ui;

use super::View;
use super::list::List;
use super::output::caret_chip;
use crate::analysis::{AnnotationChoices, Job, Order, Verdict};
use crate::ui::widgets;

#[derive(Default)]
pub(super) struct Annotations {
    order: Order,
    /// Until the user chooses, dropped annotations are shown exactly when there are no others.
    shows_dropped: Option<bool>,
    is_invalid: bool,
    list: List,
}

impl Annotations {
    fn shows_dropped(&self) -> bool {
        self.shows_dropped.unwrap_or(self.is_invalid)
    }

    pub(super) fn job(&self) -> Job {
        Job::Annotations(AnnotationChoices {
            order: self.order,
            shows_dropped: self.shows_dropped(),
        })
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        self.is_invalid = view
            .report
            .overall()
            .filter(|&verdict| verdict != Verdict::Error)
            .map_or(self.is_invalid, |it| it == Verdict::Invalid);
        widgets::toolbar(
            ui,
            self,
            |ui, this| {
                this.list.filter_field(ui, "Search");
                let mut shows_dropped = this.shows_dropped();
                if ui
                    .checkbox(&mut shows_dropped, "Show dropped")
                    .on_hover_text("A schema that fails loses its annotations.")
                    .changed()
                {
                    this.shows_dropped = Some(shows_dropped);
                }
            },
            |ui, this| {
                widgets::segments(
                    ui,
                    &mut this.order,
                    &[
                        (Order::ByLocation, "By location"),
                        (Order::ByKeyword, "By keyword"),
                    ],
                );
                caret_chip(ui, view);
            },
        );
        let if_empty = match self.is_invalid && !self.shows_dropped() {
            true => {
                "An invalid instance has no annotations. \"Show dropped\" lists those that it lost, and why."
            }
            false => {
                "Keywords such as `title`, `description`, `default` and `deprecated` show here, by the values that they apply to."
            }
        };
        if let Some(annotations) = view.value_of(ui, &view.report.annotations) {
            self.list.show(
                ui,
                "Annotation list",
                &annotations.rows,
                view.caret,
                view,
                if_empty,
            );
        }
    }
}
