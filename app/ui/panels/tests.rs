//! The results of the workspace's test files.

use egui::Ui;

use super::View;
use super::list::List;
use crate::project::Kind;
use crate::ui::commands::Command;
use crate::ui::widgets;

#[derive(Default)]
pub(super) struct Tests(List);

impl Tests {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        widgets::toolbar(
            ui,
            self,
            |ui, this| this.0.filter_field(ui, "Filter"),
            |ui, _| {
                let button = ui.add_enabled(
                    view.report.verdict.current().is_some() && view.report.subject.case.is_none(),
                    egui::Button::new("Keep this instance as a test"),
                );
                if button.clicked() {
                    view.actions.push(Command::KeepAsTest.into());
                }
            },
        );
        if let Some(tests) = view.value_of(ui, &view.report.tests) {
            let if_empty = "Test files, such as `order.test.json`, run here as you type. \
                \"Keep this \
                 instance as a test\" starts one.";
            let has_tests = view
                .workspace
                .files
                .values()
                .any(|file| file.kind == Kind::Tests);
            self.0.show(
                ui,
                "Test list",
                &tests.rows,
                None,
                view,
                if has_tests { "Working…" } else { if_empty },
            );
        }
    }
}
