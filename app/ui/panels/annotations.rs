//! The annotation browser.

use egui::Ui;

use super::View;
use super::list::List;
use super::output::caret_chip;
use crate::analysis::Verdict;
use crate::analysis::annotations::Dropped;
use crate::ui::report::Order;
use crate::ui::tasks::Job;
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
        let dropped = if self.shows_dropped() {
            Dropped::Listed
        } else {
            Dropped::LeftOut
        };
        Job::Annotations(self.order, dropped)
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        if let Some(verdict) = view.report.verdict.current() {
            self.is_invalid = verdict.counts.verdict() != Verdict::Valid;
        }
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
                if let Some(annotations) = &view.report.annotations.value {
                    super::name_value(ui, &annotations.name);
                }
            },
        );
        let if_empty = if self.is_invalid && !self.shows_dropped() {
            "An invalid instance has no annotations. \"Show dropped\" lists those that it lost, \
             and why."
        } else {
            "Keywords such as `title`, `description`, `default` and `deprecated` show here, by \
             the values that they apply to."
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
