//! What is wrong anywhere in the workspace.

use egui::Ui;
use schemascope_engine::lint::LintRule;

use super::View;
use super::list::List;
use crate::ui::commands::Action;
use crate::ui::widgets;
use crate::wording::counted;

#[derive(Default)]
pub(super) struct Problems(List);

impl Problems {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let count = view.workspace.files.len();
        widgets::toolbar(
            ui,
            self,
            |ui, this| {
                this.0.filter_field(ui, "Filter");
                choose_rules(ui, view);
            },
            |ui, _| {
                widgets::remark(
                    ui,
                    &format!(
                        "Syntax, meta-schemas, references and lint, in {}",
                        counted(count, "file")
                    ),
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
                "No problems. Every file parses, and every schema is valid and finds what it \
                 refers to.",
            );
        }
    }
}

fn choose_rules(ui: &mut Ui, view: &mut View<'_>) {
    let disabled = &view.workspace.config().disabled_rules;
    let note = if disabled.is_empty() {
        "all on".to_owned()
    } else {
        format!("{} off", disabled.len())
    };
    widgets::dropdown(ui, "Rules", "Rules", &note, |ui| {
        for &rule in LintRule::ALL {
            let mut is_on = !disabled.iter().any(|name| name == rule.name());
            let checkbox = ui
                .checkbox(&mut is_on, rule.name())
                .on_hover_text(rule.summary());
            if checkbox.changed() {
                view.actions.push(Action::ToggleRule(rule));
            }
        }
    });
}
