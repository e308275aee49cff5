//! The result panels. Each reads the report and emits actions; none calls the engine or the disk.

mod annotations;
mod bundle;
mod changes;
mod code_view;
mod coverage;
mod dialects;
mod difference;
mod downloads;
mod list;
mod map;
mod output;
mod problems;
mod proposal;
mod row;
mod strip;
mod tests;
mod trace;

use std::ops::Range;

use egui::Ui;
use schemascope_engine::Severity;
use schemascope_engine::bundle::BundleOptions;

pub(crate) use self::coverage::Sheet;
pub(crate) use self::proposal::{NEWEST_DIALECT, later_dialects};
use crate::analysis::changes::{Baseline, Proposal};
use crate::analysis::coverage::Extent;
use crate::analysis::problems::Breadth;
use crate::analysis::trace::Movement;
use crate::analysis::{Blocker, ValueName};
use crate::project::FileId;
use crate::text::Version;
use crate::ui::commands::{Action, Command};
use crate::ui::report::{Part, Report};
use crate::ui::tasks::Job;
use crate::ui::theme::{DIMMED, Palette, UNIT};
use crate::ui::widgets;
use crate::workspace::{Panel, Workspace};

/// In a larger workspace only the files in front are checked and measured, until their panel is
/// opened.
const ALWAYS_CHECKED: usize = 30;
const CODE_VIEWS: [&str; 2] = ["Standard output", "Bundle text"];

/// Whether a widget is one of the panels' read-only editors.
pub(crate) fn is_code_view(id: egui::Id) -> bool {
    CODE_VIEWS.map(egui::Id::unique).contains(&id)
}

/// The value that the user has put the caret on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CaretFilter {
    /// The workspace's, when the caret was put there.
    pub(crate) revision: Version,
    pub(crate) range: Range<usize>,
    pub(crate) pointer: String,
}

/// What a panel may read, and where it puts what it wants done.
pub(crate) struct View<'a> {
    pub(crate) report: &'a Report,
    pub(crate) workspace: &'a Workspace,
    pub(crate) caret: Option<&'a CaretFilter>,
    pub(crate) actions: &'a mut Vec<Action>,
    /// The panel's list should take the keyboard.
    pub(crate) takes_focus: bool,
    pub(crate) is_schema_editor_focused: bool,
    pub(crate) is_maximised: bool,
}

impl<'a> View<'a> {
    fn run(&mut self, command: Command) {
        self.actions.push(command.into());
    }

    fn entry_has_errors(&self) -> bool {
        let found = self
            .report
            .problems
            .current()
            .zip(self.workspace.entry.as_ref());
        let marks = found.and_then(|(problems, entry)| problems.marks.get(&entry.file));
        marks.is_some_and(|(_, marks)| marks.iter().any(|mark| mark.severity == Severity::Error))
    }

    fn offer_pairing(&mut self, ui: &mut Ui, file: &FileId) {
        widgets::placeholder(
            ui,
            &format!("No schema judges `{}`, here or in CI.", file.name()),
        );
        ui.add_space(UNIT);
        ui.vertical_centered(|ui| {
            if let Some(entry) = &self.workspace.entry
                && ui
                    .button(format!("Pair it with {}", entry.name()))
                    .clicked()
            {
                self.actions
                    .push(Action::Pair(file.clone(), Some(entry.clone())));
            }
            ui.add_space(UNIT / 2.0);
            if ui.button("Choose a schema…").clicked() {
                self.actions.push(Action::ChooseSchemaFor(file.clone()));
            }
        });
    }

    /// The part's value, dimmed under the reason if it is out of date. With none, says what would
    /// fill the panel.
    fn value_of<T>(&mut self, ui: &mut Ui, part: &'a Part<T>) -> Option<&'a T> {
        match (&part.blocker, &part.value) {
            (Some(Blocker::NoSchema), _) => {
                widgets::placeholder(ui, "Open a schema, or start one with File › New schema.")
            }
            (Some(Blocker::NoInstance), _) => {
                let standing = if self.entry_has_errors() {
                    "This schema compiles, but its file has errors: see Problems."
                } else {
                    "The schema is usable."
                };
                widgets::placeholder(
                    ui,
                    &format!(
                        "{standing} Open a JSON or YAML file to judge, or start one with File › \
                         New instance."
                    ),
                )
            }
            (Some(Blocker::Unpaired(file)), _) => self.offer_pairing(ui, file),
            (Some(Blocker::Faults(faults)), value) => {
                let place = faults[0]
                    .place
                    .as_ref()
                    .map(|at| format!("{}:{}: ", FileId::new(&at.uri).name(), at.position))
                    .unwrap_or_default();
                let label = if value.is_some() { "Out of date. " } else { "" };
                widgets::banner(
                    ui,
                    Palette::of(ui).warning,
                    &format!("{label}{place}{}", faults[0].message),
                    |_| {},
                );
                ui.multiply_opacity(DIMMED);
            }
            (Some(Blocker::Cancelled), value) => {
                let message = if value.is_some() {
                    "Cancelled, so this is out of date."
                } else {
                    "Cancelled."
                };
                widgets::banner(ui, Palette::of(ui).warning, message, |ui| {
                    if ui.button("Run again").clicked() {
                        self.actions.push(Command::RunAgain.into());
                    }
                });
                ui.multiply_opacity(DIMMED);
            }
            (None, None) => widgets::placeholder(ui, "Working…"),
            (None, Some(_)) if self.report.is_overdue => ui.multiply_opacity(DIMMED),
            (None, Some(_)) => {}
        }
        part.value.as_ref()
    }
}

/// Says which value a panel is about.
fn name_value(ui: &mut Ui, name: &ValueName) {
    if let Some(label) = widgets::remark(ui, &name.to_string()) {
        label.accessible_name(format!("About {name}"));
    }
}

#[derive(Default)]
pub(crate) struct Panels {
    pub(crate) active: Panel,
    fronts: strip::Fronts,
    before_proposal: Option<Panel>,
    output: output::Output,
    annotations: annotations::Annotations,
    coverage: coverage::Coverage,
    tests: tests::Tests,
    trace: trace::Trace,
    map: map::MapPanel,
    bundle: bundle::Bundle,
    dialects: dialects::Dialects,
    changes: changes::Changes,
    problems: problems::Problems,
}

impl Panels {
    /// The parts of the report that are on show, most urgent first.
    pub(crate) fn wanted(&self, caret: Option<&CaretFilter>, workspace: &Workspace) -> Vec<Job> {
        let own = match self.active {
            Panel::Output => self.output.job(caret),
            Panel::Annotations => Some(self.annotations.job()),
            Panel::Coverage => Some(self.coverage_job(Extent::Project)),
            Panel::Tests => Some(Job::Survey),
            Panel::Bundle => Some(self.bundle_job()),
            Panel::Dialects => Some(Job::Dialects),
            Panel::Trace => Some(Job::Trace(self.trace.position.clone())),
            Panel::Changes => Some(Job::Changes(self.changes.change())),
            Panel::Map => Some(self.map_job()),
            Panel::Problems => None,
        };
        let is_small = workspace.files.len() <= ALWAYS_CHECKED;
        let mut wanted = vec![Job::Verdict];
        wanted.extend(own);
        wanted.extend([Job::Pairings, Job::Survey]);
        wanted.push(Job::Problems(
            if is_small || self.active == Panel::Problems {
                Breadth::All
            } else {
                Breadth::InFront
            },
        ));
        if self.active == Panel::Coverage {
            wanted.extend(self.coverage.further_job());
        } else if workspace.settings.layout.coverage_gutter {
            wanted.push(self.coverage_job(if is_small {
                Extent::Project
            } else {
                Extent::OnShow
            }));
        }
        wanted
    }

    /// Goes this many tabs to the right, around the end.
    pub(crate) fn turn(&mut self, steps: isize) {
        let all = strip::GROUPS.concat();
        let place = all
            .iter()
            .position(|&panel| panel == self.active)
            .unwrap_or(0);
        self.active = all[(place + all.len()).saturating_add_signed(steps) % all.len()];
    }

    pub(crate) fn shows_passing(&self) -> bool {
        self.output.shows_passing
    }

    pub(crate) fn toggle_passing(&mut self) {
        self.active = Panel::Output;
        self.output.shows_passing ^= true;
    }

    pub(crate) fn show_sheet(&mut self, sheet: Sheet) {
        self.active = Panel::Coverage;
        self.coverage.sheet = sheet;
    }

    /// What the Coverage panel shows, if it is in front.
    pub(crate) fn sheet(&self) -> Option<Sheet> {
        (self.active == Panel::Coverage).then_some(self.coverage.sheet)
    }

    pub(crate) fn compare_with(&mut self, baseline: Baseline) {
        self.active = Panel::Changes;
        self.changes.proposal = None;
        self.changes.baseline = baseline;
    }

    /// Shows the text of the buffers against that on disk.
    pub(crate) fn show_difference(&mut self) {
        self.compare_with(Baseline::Saved);
        self.changes.shows_text = true;
    }

    /// Previews a change. Once it is applied or dropped, the panel that was in front returns.
    pub(crate) fn propose(&mut self, proposal: Proposal) {
        if self.active != Panel::Changes {
            self.before_proposal = Some(self.active);
        }
        self.active = Panel::Changes;
        self.changes.propose(proposal);
    }

    pub(crate) fn drop_proposal(&mut self) {
        self.changes.proposal = None;
        if let Some(panel) = self.before_proposal.take()
            && self.active == Panel::Changes
        {
            self.active = panel;
        }
    }

    /// Moves through the trace, or with no movement starts it again.
    pub(crate) fn step(&mut self, report: &Report, movement: Option<Movement>) {
        self.active = Panel::Trace;
        self.trace.go(report, movement);
    }

    pub(crate) fn coverage_job(&self, extent: Extent) -> Job {
        Job::Coverage(self.coverage.scope, extent)
    }

    pub(crate) fn map_job(&self) -> Job {
        self.map.job()
    }

    pub(crate) fn bundle_job(&self) -> Job {
        Job::Bundle(BundleOptions::clone(&self.bundle.options))
    }

    /// Says under the coverage list why a keyword was not evaluated. Returns whether that is in
    /// front.
    pub(crate) fn give_reason(&mut self, reason: &str, revision: Version) -> bool {
        self.coverage.reason = Some((revision, reason.to_owned()));
        self.sheet() == Some(Sheet::Reached)
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        strip::show(ui, self.active, &mut self.fronts, view);
        match self.active {
            Panel::Output => self.output.show(ui, view),
            Panel::Annotations => self.annotations.show(ui, view),
            Panel::Coverage => self.coverage.show(ui, view),
            Panel::Tests => self.tests.show(ui, view),
            Panel::Bundle => self.bundle.show(ui, view),
            Panel::Dialects => self.dialects.show(ui, view),
            Panel::Trace => self.trace.show(ui, view),
            Panel::Changes => self.changes.show(ui, view),
            Panel::Map => self.map.show(ui, view),
            Panel::Problems => self.problems.show(ui, view),
        }
    }
}
