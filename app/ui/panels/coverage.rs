//! Which keywords the instances and tests reached, which tests would reach more, and which slips
//! the tests would miss.

use egui::accesskit::Role;
use egui::{Label, RichText, Sense, Ui, WidgetInfo, vec2};
use schemascope_engine::coverage::Ratio;

use super::View;
use super::list::List;
use crate::analysis::coverage::{Extent, Scope};
use crate::text::Version;
use crate::ui::commands::{Action, Command, Confirmation, Export};
use crate::ui::report::suggestions::SuggestionsView;
use crate::ui::tasks::Job;
use crate::ui::theme::{Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets;
use crate::wording::counted;
use crate::workspace::Panel;

/// Before more suggested tests than this are added, the user is asked.
const MANY_CASES: usize = 500;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Sheet {
    #[default]
    Reached,
    Suggestions,
    Mutants,
}

#[derive(Default)]
pub(super) struct Coverage {
    pub(super) scope: Scope,
    /// Until the user chooses, only the tests count, as in CI.
    scope_of_suggestions: Option<Scope>,
    pub(super) sheet: Sheet,
    /// Why a keyword was not evaluated, with the workspace's revision at the time.
    pub(super) reason: Option<(Version, String)>,
    keywords: List,
    suggestions: List,
    mutants: List,
}

impl Coverage {
    /// What the sheet needs besides the coverage.
    pub(super) fn further_job(&self) -> Option<Job> {
        match self.sheet {
            Sheet::Reached => None,
            Sheet::Suggestions => Some(Job::Suggestions(
                self.scope_of_suggestions.unwrap_or(Scope::Tests),
            )),
            Sheet::Mutants => Some(Job::Mutants),
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let sheets = [
            (Sheet::Reached, "Reached"),
            (Sheet::Suggestions, "Suggest tests"),
            (Sheet::Mutants, "Mutants"),
        ];
        widgets::toolbar(
            ui,
            self,
            |ui, this| this.show_controls(ui, view),
            |ui, this| {
                widgets::segments(ui, &mut this.sheet, &sheets);
            },
        );
        match self.sheet {
            Sheet::Reached => self.show_reached(ui, view),
            Sheet::Suggestions => self.show_suggestions(ui, view),
            Sheet::Mutants => self.show_mutants(ui, view),
        }
    }

    fn show_controls(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        match self.sheet {
            Sheet::Reached => {
                self.keywords.filter_field(ui, "Filter");
                choose_export(ui, view);
                if ui.available_width() > UNIT * 56.0 {
                    widgets::dropdown(ui, "Legend", "Legend", "", widgets::gutter::legend);
                }
            }
            Sheet::Suggestions => {
                if let Some(found) = view.report.suggestions.current()
                    && !found.cases.is_empty()
                    && ui.button("Add them all").clicked()
                {
                    view.actions
                        .extend([add_all(found), Command::Show(Panel::Tests).into()]);
                    self.sheet = Sheet::Reached;
                }
            }
            Sheet::Mutants => return self.mutants.filter_field(ui, "Filter"),
        }
        let scopes = [
            (Scope::All, "Instances and tests"),
            (Scope::Tests, "Tests only"),
            (Scope::Current, "This instance"),
        ];
        let scope = match self.sheet {
            Sheet::Suggestions => self.scope_of_suggestions.get_or_insert(Scope::Tests),
            _ => &mut self.scope,
        };
        widgets::one_of(ui, "Count", scope, &scopes);
    }

    fn show_reached(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let Some(coverage) = view.value_of(ui, &view.report.coverage) else {
            return;
        };
        if coverage.extent != Extent::Project {
            return widgets::placeholder(ui, "Working…");
        }
        widgets::bar(ui, ROW_HEIGHT, |ui| {
            let width = ((ui.available_width() - 600.0) / 3.0).clamp(0.0, 96.0);
            meter(ui, "Keywords", coverage.totals.keywords, width);
            meter(ui, "Branches", coverage.totals.branches, width);
            meter(ui, "Subschemas", coverage.totals.subschemas, width);
            widgets::remark(ui, &format!("from {}", coverage.basis));
        });
        self.reason
            .take_if(|(revision, _)| *revision != view.workspace.revision());
        let mut above_reason = self
            .reason
            .as_ref()
            .map(|(_, reason)| widgets::footnote(ui, reason));
        let ui = above_reason.as_mut().unwrap_or(ui);
        let if_empty = "The schema has no keyword that can pass or fail yet.";
        self.keywords
            .show(ui, "Coverage list", &coverage.rows, None, view, if_empty);
    }

    fn show_suggestions(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        if let Some(found) = view.value_of(ui, &view.report.suggestions) {
            widgets::bar(ui, ROW_HEIGHT, |ui| {
                ui.add(Label::new(&found.summary).truncate())
            });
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

    fn show_mutants(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let Some(found) = view.value_of(ui, &view.report.mutants) else {
            return;
        };
        if found.tally.counted() > 0 {
            widgets::bar(ui, ROW_HEIGHT, |ui| {
                ui.add(Label::new(found.tally.summary()).truncate());
                widgets::remark(ui, &format!("with {}", counted(found.tests, "test")));
            });
        }
        let if_empty = "A mutant is the schema with one rule altered, which some test \
            should notice. There is no test of a rule yet: start with Suggest tests.";
        self.mutants
            .show(ui, "Mutant list", &found.rows, None, view, if_empty);
    }
}

fn choose_export(ui: &mut Ui, view: &mut View<'_>) {
    widgets::dropdown(ui, "Export", "Export", "", |ui| {
        for (export, label) in [
            (Export::Lcov, "LCOV…"),
            (Export::CoverageJson, "JSON…"),
            (Export::CoverageHtml, "HTML page…"),
        ] {
            if ui.button(label).clicked() {
                view.run(Command::Export(export));
            }
        }
    });
}

fn add_all(found: &SuggestionsView) -> Action {
    let (add, count) = (
        Action::AddTests(found.schema.clone(), found.cases.clone()),
        found.cases.len(),
    );
    if count <= MANY_CASES {
        return add;
    }
    Action::Confirm(Box::new(Confirmation {
        question: format!(
            "Add {count} cases? They all run again after each edit, which may take a while."
        ),
        answers: vec![("Add them", add)],
    }))
}

/// Green says that nothing is left to reach, so any less is in the accent colour.
fn meter(ui: &mut Ui, name: &str, ratio: Ratio, width: f32) {
    let palette = Palette::of(ui);
    ui.label(name);
    let (rect, response) = ui.allocate_exact_size(vec2(width, 6.0), Sense::hover());
    let counts = format!("{name}: {} of {}", ratio.covered, ratio.total);
    response.widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, &counts));
    let share = ratio.covered as f32 / ratio.total.max(1) as f32;
    let colour = if ratio.covered == ratio.total {
        palette.good
    } else {
        palette.accent
    };
    ui.painter().rect_filled(rect, 3.0, palette.border);
    ui.painter()
        .rect_filled(rect.with_max_x(rect.left() + width * share), 3.0, colour);
    ui.label(if ratio.total == 0 {
        "–".to_owned()
    } else {
        ratio.to_string()
    });
    if width > 0.0 {
        ui.label(
            RichText::new(format!("{}/{}", ratio.covered, ratio.total))
                .small()
                .weak(),
        );
    }
    ui.add_space(UNIT);
}
