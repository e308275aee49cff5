//! Which keywords the instances and tests reached.

use egui::accesskit::Role;
use egui::{Sense, Ui, WidgetInfo, vec2};
use schemascope_engine::coverage::Ratio;

use super::View;
use super::list::List;
use crate::analysis::coverage::{Extent, Scope};
use crate::ui::commands::{Action, Command, Confirmation, Export};
use crate::ui::theme::{Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets;

/// Before more suggested tests than this are added, the user is asked.
const MANY_CASES: usize = 500;

#[derive(Default)]
pub(super) struct Coverage {
    pub(super) scope: Scope,
    pub(super) shows_suggestions: bool,
    list: List,
    suggestions: List,
}

fn meter(ui: &mut Ui, name: &str, ratio: Ratio, width: f32) {
    let palette = Palette::of(ui);
    ui.label(name);
    let (rect, response) = ui.allocate_exact_size(vec2(width, 6.0), Sense::hover());
    let counts = format!("{name}: {} of {}", ratio.covered, ratio.total);
    response.widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, &counts));
    ui.painter().rect_filled(rect, 3.0, palette.border);
    ui.painter().rect_filled(
        rect.with_max_x(rect.left() + width * ratio.covered as f32 / ratio.total.max(1) as f32),
        3.0,
        palette.good,
    );
    ui.label(if ratio.total == 0 {
        "–".to_owned()
    } else {
        ratio.to_string()
    });
    ui.label(
        egui::RichText::new(format!("{}/{}", ratio.covered, ratio.total))
            .small()
            .weak(),
    );
    ui.add_space(UNIT);
}

impl Coverage {
    fn show_suggestions(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let found = view.report.suggestions.current();
        widgets::toolbar(
            ui,
            &mut self.shows_suggestions,
            |ui, is_shown| {
                *is_shown = !ui.button("Back to coverage").clicked();
                if let Some(found) = found
                    .filter(|it| !it.cases.is_empty() && ui.button("Add to a test file").clicked())
                {
                    let (add, count) = (Action::AddTests(found.cases.clone()), found.cases.len());
                    let question = format!(
                        "Add {count} cases? They all run again after each edit, which may take \
                         a while."
                    );
                    let ask = |add| {
                        Action::Confirm(Box::new(Confirmation {
                            question,
                            answers: vec![("Add them", add)],
                        }))
                    };
                    view.actions
                        .push(if count > MANY_CASES { ask(add) } else { add });
                    *is_shown = false;
                }
            },
            |ui, _| {
                if let Some(found) = found {
                    ui.add(egui::Label::new(&found.summary).truncate());
                }
            },
        );
        if let Some(found) = view.value_of(ui, &view.report.suggestions) {
            self.suggestions.show(
                ui,
                "Suggested tests",
                &found.rows,
                None,
                view,
                "Every branch is reached already.",
            );
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        if self.shows_suggestions {
            return self.show_suggestions(ui, view);
        }
        widgets::toolbar(
            ui,
            self,
            |ui, this| {
                this.list.filter_field(ui, "Filter");
                widgets::dropdown(ui, "Export", "Export", "", |ui| {
                    for (export, label) in [
                        (Export::Lcov, "LCOV…"),
                        (Export::CoverageJson, "JSON…"),
                        (Export::CoverageHtml, "HTML page…"),
                    ] {
                        if ui.button(label).clicked() {
                            view.actions.push(Command::Export(export).into());
                        }
                    }
                });
                if ui.button("Suggest tests").clicked() {
                    view.actions.push(Command::SuggestTests.into());
                }
            },
            |ui, this| {
                _ = widgets::segments(
                    ui,
                    &mut this.scope,
                    &[
                        (Scope::All, "Instances and tests"),
                        (Scope::Tests, "Tests only"),
                        (Scope::Current, "This instance"),
                    ],
                )
            },
        );
        let Some(coverage) = view.value_of(ui, &view.report.coverage) else {
            return;
        };
        if coverage.extent != Extent::Project {
            return widgets::placeholder(ui, "Working…");
        }
        widgets::bar(ui, ROW_HEIGHT, |ui| {
            let width = ((ui.available_width() - 700.0) / 3.0).clamp(32.0, 96.0);
            let totals = coverage.totals;
            for (name, it) in [
                ("Keywords", totals.keywords),
                ("Branches", totals.branches),
                ("Subschemas", totals.subschemas),
            ] {
                meter(ui, name, it, width);
            }
            ui.add(
                egui::Label::new(
                    egui::RichText::new(format!("from {}", coverage.basis))
                        .small()
                        .weak(),
                )
                .truncate(),
            );
        });
        ui.add_space(UNIT / 2.0);
        self.list.show(
            ui,
            "Coverage list",
            &coverage.rows,
            None,
            view,
            "The schema has no keyword that can pass or fail yet.",
        );
    }
}
