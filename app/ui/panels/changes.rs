//! What a change would do, before it is applied.

use egui::{RichText, Ui, UiBuilder};
use schemascope_engine::infer::{Fit, InferOptions};

use super::View;
use super::difference::Difference;
use super::list::List;
use crate::analysis::Blocker;
use crate::analysis::changes::{Edits, Proposal};
use crate::analysis::refactor::{Data, Operation};
use crate::ui::commands::Action;
use crate::ui::report::changes::ChangesView;
use crate::ui::theme::Palette;
use crate::ui::widgets;

const DIALECTS: [&str; 4] = ["draft-06", "draft-07", "2019-09", "2020-12"];
pub(crate) const NEWEST_DIALECT: &str = DIALECTS[DIALECTS.len() - 1];

#[derive(Default)]
pub(super) struct Changes {
    pub(super) proposal: Option<Proposal>,
    /// Whether the button that applies it should take the keyboard, so that Enter does.
    is_new: bool,
    difference: Difference,
    checks: List,
}

impl Changes {
    pub(super) fn propose(&mut self, proposal: Proposal) {
        self.proposal = Some(proposal);
        self.is_new = true;
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let Some(proposal) = &mut self.proposal else {
            return widgets::placeholder(
                ui,
                "An upgrade, a refactoring or an inferred schema is previewed here.",
            );
        };
        let part = &view.report.changes;
        let is_openapi = view
            .report
            .assumptions
            .as_ref()
            .is_some_and(|it| it.is_in_description);
        widgets::toolbar(
            ui,
            proposal,
            |ui, proposal| {
                if ui.button("Cancel").clicked() {
                    view.actions.push(Action::DropProposal);
                }
                let current = part.current().filter(|it| it.proposal == *proposal);
                if let Some(preview) = current.filter(|it| it.edits.file_count() > 0) {
                    let button = ui.button(apply_label(&preview.edits));
                    if std::mem::take(&mut self.is_new) {
                        button.request_focus();
                    }
                    if button.clicked() {
                        view.actions.push(Action::Apply(preview.edits.clone()));
                    }
                    if button.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape))
                    {
                        view.actions.push(Action::DropProposal);
                    }
                }
            },
            |ui, proposal| show_choices(ui, proposal, is_openapi),
        );

        let is_for_another = |preview: &ChangesView| match (&preview.proposal, &*proposal) {
            (Proposal::Refactor(old), Proposal::Refactor(new)) => {
                old.at != new.at || old.name != new.name
            }
            (old, new) => std::mem::discriminant(old) != std::mem::discriminant(new),
        };
        if let Some(Blocker::Faults(faults)) = &part.blocker
            && faults[0].place.is_none()
        {
            return widgets::placeholder(
                ui,
                &format!("This cannot be done: {}.", faults[0].message),
            );
        }
        if part.blocker.is_none() && part.value.as_ref().is_some_and(is_for_another) {
            return widgets::placeholder(ui, "Working…");
        }
        let Some(preview) = view.value_of(ui, part).filter(|it| !is_for_another(it)) else {
            return;
        };
        if preview.lines.is_empty() {
            return widgets::placeholder(ui, &why_nothing_changes(proposal, view));
        }
        let (left, right) = ui
            .available_rect_before_wrap()
            .split_left_right_at_fraction(0.55);
        ui.painter()
            .vline(right.left(), right.y_range(), Palette::of(ui).line());
        let difference = &mut ui.new_child(UiBuilder::new().max_rect(left));
        difference.shrink_clip_rect(left);
        self.difference.show(
            difference,
            &preview.lines,
            std::mem::take(&mut view.takes_focus),
        );
        let checks = &mut ui.new_child(UiBuilder::new().max_rect(right));
        self.checks
            .show(checks, "Consequences", &preview.rows, None, view, "");
    }
}

fn apply_label(edits: &Edits) -> String {
    let verb = if edits.must_be_saved() {
        "Apply and save"
    } else {
        "Apply"
    };
    match edits.file_count() {
        1 if edits.created.is_some() => "Create the schema".to_owned(),
        1 => verb.to_owned(),
        count if edits.must_be_saved() => format!("{verb} {count} files"),
        count => format!("{verb} to {count} files"),
    }
}

fn show_choices(ui: &mut Ui, proposal: &mut Proposal, is_openapi: bool) {
    match proposal {
        Proposal::Upgrade(dialect) => {
            ui.label("Upgrade to");
            if is_openapi {
                *dialect = NEWEST_DIALECT;
                widgets::segments(ui, dialect, &[(NEWEST_DIALECT, "OpenAPI 3.1")]);
            } else {
                widgets::segments(ui, dialect, &DIALECTS.map(|name| (name, name)));
            }
        }
        Proposal::Refactor(refactoring) => {
            ui.label(refactoring.title());
            if let Operation::RenameProperty { data, .. } = &mut refactoring.operation {
                let mut follows = *data == Data::Follows;
                ui.checkbox(&mut follows, "In instances and tests too");
                *data = if follows { Data::Follows } else { Data::Stays };
            }
        }
        Proposal::Infer(options) => show_switches(ui, options),
        Proposal::Widen => {
            ui.label("Widen the schema to accept this instance");
        }
    }
}

fn show_switches(ui: &mut Ui, options: &mut InferOptions) {
    ui.label(RichText::new("Schema from these instances"));
    let scale = [
        (Fit::Loose, "Loose"),
        (Fit::Balanced, "Balanced"),
        (Fit::Strict, "Strict"),
    ];
    widgets::segments(ui, &mut options.fit, &scale);
    ui.checkbox(&mut options.formats, "Formats");
    ui.checkbox(&mut options.enums, "Enums");
    ui.checkbox(&mut options.closed_objects, "Closed objects");
}

fn why_nothing_changes(proposal: &Proposal, view: &View<'_>) -> String {
    let dialect = match proposal {
        Proposal::Upgrade(dialect) => dialect,
        Proposal::Widen => return "The schema accepts this instance already.".to_owned(),
        _ => return "This changes nothing.".to_owned(),
    };
    match &view.report.assumptions {
        Some(assumptions) if assumptions.is_dialect_assumed => format!(
            "The schema has no `$schema`, so it is read as {dialect} already. If it is \
             older, choose that dialect in the bar above."
        ),
        Some(assumptions) if assumptions.is_in_description => {
            "The description is OpenAPI 3.1 or later already.".to_owned()
        }
        _ if view.workspace.read_as.is_some() => {
            format!("The schema is being read as {dialect} already.")
        }
        _ => format!("The schema is written in {dialect} already."),
    }
}
