//! What is wrong anywhere in the workspace.

use egui::{RichText, Ui};

use super::View;
use super::list::List;
use crate::widgets;

#[derive(Default)]
pub(super) struct Problems(List);

impl Problems {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let count = view.workspace.files.len();
        widgets::toolbar(
            ui,
            self,
            |ui, this| this.0.filter_field(ui, "Filter"),
            |ui, _| {
                ui.label(
                    RichText::new(format!(
                        "Syntax, meta-schemas and references, in {count} {}",
                        if count == 1 { "file" } else { "files" }
                    ))
                    .weak(),
                );
            },
        );
        if let Some(problems) = view.value_of(ui, &view.report.problems) {
            self.0.show(
                ui,
                "Problem list",
                &problems.rows,
                None,
                view,
                "No problems. Every file parses, and every schema is valid and finds what it refers to.",
            );
        }
    }
}
