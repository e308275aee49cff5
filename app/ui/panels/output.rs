//! The causes of a verdict, the tree behind them, and the four standard formats.

use egui::{Ui, vec2};
use schemascope_engine::OutputFormat;

use super::code_view::CodeView;
use super::list::List;
use super::{CaretFilter, View};
use crate::analysis::Blocker;
use crate::analysis::verdict::Counts;
use crate::project::Reason;
use crate::ui::commands::Action;
use crate::ui::tasks::Job;
use crate::ui::theme::{DIMMED, Palette, ROW_HEIGHT};
use crate::ui::widgets;
use crate::wording::grouped;
use crate::workspace::Side;

#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    #[default]
    Causes,
    Tree,
    Standard(OutputFormat),
}

impl Form {
    fn standard(self) -> Option<OutputFormat> {
        match self {
            Self::Standard(format) => Some(format),
            _ => None,
        }
    }
}

const FORMS: [(Form, &str); 6] = [
    (Form::Causes, "Causes"),
    (Form::Tree, "Tree"),
    (Form::Standard(OutputFormat::Flag), "Flag"),
    (Form::Standard(OutputFormat::Basic), "Basic"),
    (Form::Standard(OutputFormat::Detailed), "Detailed"),
    (Form::Standard(OutputFormat::Verbose), "Verbose"),
];

#[derive(Default)]
pub(super) struct Output {
    form: Form,
    pub(super) shows_passing: bool,
    tree: List,
    faults: List,
    text: CodeView,
}

/// Says what a list is about, where that is not the whole file in front.
fn chip(ui: &mut Ui, text: String) -> egui::Response {
    ui.add(
        egui::Button::new(text)
            .fill(Palette::of(ui).selected)
            .truncate(),
    )
}

/// Says which value the caret has narrowed a list to, and lets it go.
pub(super) fn caret_chip(ui: &mut Ui, view: &mut View<'_>) {
    if let Some(caret) = view.caret {
        let chip = chip(ui, format!("Only {}  ×", caret.pointer))
            .accessible_name("Show all values")
            .on_hover_text("The caret is on this value. Click to show all.");
        if chip.clicked() {
            view.actions.push(Action::ClearCaretFilter);
        }
    }
}

impl Output {
    pub(super) fn job(&self, caret: Option<&CaretFilter>) -> Option<Job> {
        self.form
            .standard()
            .map(Job::Standard)
            .or((self.shows_passing || caret.is_some()).then_some(Job::Passing))
    }

    fn say_what_is_shown(&self, ui: &mut Ui, view: &mut View<'_>) {
        let (report, workspace) = (view.report, view.workspace);
        let passing = match self.job(view.caret) {
            Some(Job::Passing) => report.passing.value.as_ref(),
            _ => None,
        };
        let Some(verdict) = &report.verdict.value else {
            return;
        };
        let Counts {
            values,
            invalid,
            unjudged,
            ..
        } = verdict.counts;
        if report.subject.case.is_some() {
            super::name_value(ui, &verdict.name);
        } else if let Some(hidden) = &workspace.instance
            && workspace.tabs(Side::Instance).active.as_ref() != Some(hidden)
        {
            if chip(ui, format!("For {}", hidden.name()))
                .on_hover_text("Show this file")
                .clicked()
            {
                view.actions.push(Action::FocusFile(hidden.clone()));
            }
        } else if let Some(passing) = passing
            && values > 1
        {
            super::name_value(ui, &passing.name);
        } else if values > 1 {
            let mut text = format!("{} of {} invalid", grouped(invalid), grouped(values));
            if unjudged > 0 {
                text += &format!(", {} not judged", grouped(unjudged));
            }
            widgets::remark(ui, &text);
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let report = view.report;
        widgets::toolbar(
            ui,
            &mut (&mut *self, &mut *view),
            |ui, (this, view)| match this.form.standard() {
                None => {
                    this.tree.filter_field(ui, "Filter");
                    ui.checkbox(&mut this.shows_passing, "Show passing");
                }
                Some(_) => {
                    if let Some(text) = report.standard.current()
                        && ui.button("Copy").clicked()
                    {
                        view.actions.push(Action::CopyText(text.to_string()));
                    }
                }
            },
            |ui, (this, view)| {
                widgets::segments(ui, &mut this.form, &FORMS);
                if this.form.standard().is_none() {
                    caret_chip(ui, view);
                }
                this.say_what_is_shown(ui, view);
            },
        );
        super::downloads::offer(ui, view);
        explain_guess(ui, view);
        if self.form.standard().is_some() {
            if let Some(text) = view.value_of(ui, &report.standard) {
                self.text
                    .show(ui, super::CODE_VIEWS[0], text, view.takes_focus);
            }
            return;
        }
        let judgement = match &report.verdict.blocker {
            Some(Blocker::Faults(_)) => {
                let room = if report.verdict.value.is_some() {
                    (ui.available_height() / 2.0).max(ROW_HEIGHT)
                } else {
                    ui.available_height()
                };
                let size = vec2(
                    ui.available_width(),
                    (report.faults.len() as f32 * ROW_HEIGHT).min(room),
                );
                ui.allocate_ui(size, |ui| {
                    self.faults
                        .show(ui, "Faults", &report.faults, None, view, "")
                });
                view.takes_focus = false;
                report.verdict.value.as_ref().inspect(|_| {
                    widgets::bar(ui, ROW_HEIGHT, |ui| {
                        ui.label(
                            egui::RichText::new(
                                "Out of date: the last result, from before this error",
                            )
                            .small()
                            .weak(),
                        )
                    });
                    ui.multiply_opacity(DIMMED);
                })
            }
            _ => view.value_of(ui, &report.verdict),
        };
        let Some(judgement) = judgement else { return };
        let (causes, tree) = match &report.passing.value {
            Some(passing) if self.job(view.caret).is_some() => (&passing.causes, &passing.tree),
            _ => (&judgement.causes, &judgement.tree),
        };
        let rows = if self.form == Form::Tree {
            tree
        } else {
            causes
        };
        let name = &judgement.name;
        self.tree.show(
            ui,
            "Output tree",
            rows,
            view.caret,
            view,
            &format!("{name} is valid. \"Show passing\" lists the keywords that it met."),
        );
    }
}

/// A verdict that rests on a guess must not pass for one that CI gives.
fn explain_guess(ui: &mut Ui, view: &mut View<'_>) {
    let (Some(file), Some(pairing)) = (&view.workspace.instance, &view.report.subject.pairing)
    else {
        return;
    };
    if pairing.reason != Reason::Guess {
        return;
    }
    // Of a whole OpenAPI description, only the schema that stands in for it can be paired.
    let schema = view
        .report
        .subject
        .schema
        .as_ref()
        .unwrap_or(&pairing.schema);
    let message = format!(
        "Only tried against `{}`. CI does not judge this file until it is paired.",
        schema.name()
    );
    widgets::banner(ui, Palette::of(ui).accent, &message, |ui| {
        if ui.button("Pair it").clicked() {
            view.actions
                .push(Action::Pair(file.clone(), Some(schema.clone())));
        }
        let hint = "Makes it the entry in schemascope.json, for every file that nothing else pairs";
        if ui.button("Pair all").on_hover_text(hint).clicked() {
            view.actions.push(Action::PairTheRest(schema.clone()));
        }
    });
}
