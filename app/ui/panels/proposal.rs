//! The choices and the words that go with each kind of proposed change.

use egui::Ui;
use schemascope_engine::infer::{Fit, InferOptions};

use super::View;
use crate::analysis::changes::{Edits, Proposal};
use crate::analysis::refactor::{Data, Operation};
use crate::ui::report::subject::Assumptions;
use crate::ui::theme::UNIT;
use crate::ui::widgets;

const DIALECTS: [&str; 4] = ["draft-06", "draft-07", "2019-09", "2020-12"];
pub(crate) const NEWEST_DIALECT: &str = DIALECTS[DIALECTS.len() - 1];

pub(super) fn apply_label(edits: &Edits) -> String {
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

pub(super) fn show_choices(ui: &mut Ui, proposal: &mut Proposal, present: Option<&Assumptions>) {
    match proposal {
        Proposal::Upgrade(dialect) => {
            ui.label("Upgrade to");
            if present.is_some_and(|it| it.is_in_description) {
                *dialect = NEWEST_DIALECT;
                widgets::segments(ui, dialect, &[(NEWEST_DIALECT, "OpenAPI 3.1")]);
            } else {
                let later =
                    Vec::from_iter(later_dialects(present).iter().map(|&name| (name, name)));
                widgets::segments(ui, dialect, &later);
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
        Proposal::Fix(fix) => {
            ui.label(&fix.label);
        }
        Proposal::Solution(_) => {
            ui.label("One solution");
        }
        Proposal::Widen => {
            ui.label("Widen the schema to accept this instance");
        }
    }
}

/// Those that the schema on show can be upgraded to.
pub(crate) fn later_dialects(present: Option<&Assumptions>) -> &'static [&'static str] {
    match present.map(|it| it.dialect.as_str()) {
        Some("openapi-3.1" | "openapi-3.2") => &[],
        Some(name) => {
            &DIALECTS[DIALECTS
                .iter()
                .position(|it| *it == name)
                .map_or(0, |place| place + 1)..]
        }
        None => &DIALECTS,
    }
}

fn show_switches(ui: &mut Ui, options: &mut InferOptions) {
    if ui.available_width() > UNIT * 90.0 {
        ui.label("Schema from these instances");
    }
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

pub(super) fn why_nothing_changes(proposal: &Proposal, view: &View<'_>) -> String {
    let dialect = match proposal {
        Proposal::Upgrade(dialect) => dialect,
        Proposal::Widen => return "The schema accepts this instance already.".to_owned(),
        Proposal::Solution(_) => return "Yours is the same as the solution.".to_owned(),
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
