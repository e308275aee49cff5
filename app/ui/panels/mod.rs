//! The result panels. Each reads the report and emits actions; none calls the engine or the disk.

mod annotations;
mod bundle;
mod code_view;
mod coverage;
mod dialects;
mod list;
mod output;
mod problems;
mod row;
mod tests;
mod trace;
mod upgrade;

use std::ops::Range;

use egui::Ui;
use schemascope_engine::bundle::BundleOptions;

use crate::analysis::{Blocker, Job, Movement, Part, Report, Scope};
use crate::ui::commands::{Action, Command};
use crate::ui::theme::{DIMMED, Palette};
use crate::ui::widgets::{self, Tab};
use crate::workspace::{FileId, Panel, Workspace};
use schemascope_engine::Severity;

/// In a larger workspace only the files in front are checked, until the Problems panel is opened.
const ALWAYS_CHECKED: usize = 30;
const CODE_VIEWS: [&str; 2] = ["Standard output", "Bundle text"];

/// Whether a widget is one of the panels' read-only editors.
pub(crate) fn is_code_view(id: egui::Id) -> bool {
    CODE_VIEWS.map(egui::Id::unique).contains(&id)
}

/// The value that the user has put the caret on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CaretFilter {
    pub(crate) file: FileId,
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

    /// The part's value, dimmed under the reason if it is out of date. With none, says what would fill the panel.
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
                        "{standing} Open a JSON or YAML file to judge, or start one with File › New instance."
                    ),
                )
            }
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
                    self.actions.extend(
                        ui.button("Run again")
                            .clicked()
                            .then_some(Command::RunAgain.into()),
                    );
                });
                ui.multiply_opacity(DIMMED);
            }
            (None, None) => widgets::placeholder(ui, "Working…"),
            (None, Some(_)) => {}
        }
        part.value.as_ref()
    }
}

#[derive(Default)]
pub(crate) struct Panels {
    pub(crate) active: Panel,
    output: output::Output,
    annotations: annotations::Annotations,
    coverage: coverage::Coverage,
    tests: tests::Tests,
    trace: trace::Trace,
    bundle: bundle::Bundle,
    dialects: dialects::Dialects,
    upgrade: upgrade::Upgrade,
    problems: problems::Problems,
}

const TABS: [(Panel, &str); 9] = [
    (Panel::Output, "Output"),
    (Panel::Annotations, "Annotations"),
    (Panel::Coverage, "Coverage"),
    (Panel::Tests, "Tests"),
    (Panel::Trace, "Trace"),
    (Panel::Bundle, "Bundle"),
    (Panel::Dialects, "Dialects"),
    (Panel::Upgrade, "Upgrade"),
    (Panel::Problems, "Problems"),
];

impl Panels {
    /// The parts of the report that are on show, most urgent first.
    pub(crate) fn wanted(&self, caret: Option<&CaretFilter>, workspace: &Workspace) -> Vec<Job> {
        let own = match self.active {
            Panel::Output => self.output.job(caret),
            Panel::Annotations => Some(self.annotations.job()),
            Panel::Coverage => Some(self.coverage_job()),
            Panel::Tests => Some(Job::Survey),
            Panel::Bundle => Some(self.bundle_job()),
            Panel::Dialects => Some(Job::Dialects),
            Panel::Trace => Some(Job::Trace(self.trace.position.clone())),
            Panel::Upgrade => Some(Job::Upgrade(self.upgrade.dialect)),
            Panel::Problems => None,
        };
        let suggestions = (self.active == Panel::Coverage && self.coverage.shows_suggestions)
            .then_some(Job::Suggestions(self.coverage.scope));
        let checks_all = self.active == Panel::Problems || workspace.files.len() <= ALWAYS_CHECKED;
        let problems = Job::Problems(if checks_all {
            Scope::All
        } else {
            Scope::Current
        });
        [
            Some(Job::Verdict),
            own,
            Some(Job::Survey),
            Some(problems),
            workspace
                .settings
                .layout
                .coverage_gutter
                .then(|| self.coverage_job()),
            suggestions,
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// Goes this many tabs to the right, around the end.
    pub(crate) fn turn(&mut self, steps: isize) {
        let place = TABS
            .iter()
            .position(|&(panel, _)| panel == self.active)
            .unwrap_or(0);
        self.active = TABS[(place + TABS.len()).saturating_add_signed(steps) % TABS.len()].0;
    }

    pub(crate) fn shows_passing(&self) -> bool {
        self.output.shows_passing
    }

    pub(crate) fn toggle_passing(&mut self) {
        self.active = Panel::Output;
        self.output.shows_passing ^= true;
    }

    pub(crate) fn suggest_tests(&mut self) {
        (self.active, self.coverage.shows_suggestions) = (Panel::Coverage, true);
    }

    /// Moves through the trace, or with no movement starts it again.
    pub(crate) fn step(&mut self, report: &Report, movement: Option<Movement>) {
        self.active = Panel::Trace;
        self.trace.go(report, movement);
    }

    pub(crate) fn coverage_job(&self) -> Job {
        Job::Coverage(self.coverage.scope)
    }

    pub(crate) fn bundle_job(&self) -> Job {
        Job::Bundle(BundleOptions::clone(&self.bundle.options))
    }

    /// A badge is shown only for a part that is kept up to date.
    fn badge(&self, panel: Panel, view: &View<'_>) -> Option<String> {
        let (report, is_active) = (view.report, panel == self.active);
        let count = |count: usize| (count > 0).then(|| count.to_string());
        match panel {
            Panel::Output => count(report.verdict.current()?.errors),
            Panel::Annotations if is_active => count(report.annotations.current()?.count),
            Panel::Coverage if is_active || view.workspace.settings.layout.coverage_gutter => {
                Some(report.coverage.current()?.totals.branches)
                    .filter(|it| it.total > 0)
                    .map(|it| it.to_string())
            }
            Panel::Tests => report
                .survey
                .current()
                .filter(|it| it.tests > 0)
                .map(|it| format!("{}/{}", it.tests_passed, it.tests)),
            Panel::Problems => count(
                report
                    .problems
                    .current()
                    .filter(|it| it.scope == Scope::All)?
                    .count,
            ),
            _ => None,
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let tab = |&(panel, label): &(Panel, &str)| Tab {
            label: label.to_owned(),
            badge: self.badge(panel, view).unwrap_or_default(),
            is_active: panel == self.active,
            ..Tab::default()
        };
        if let (Some(chosen), _) =
            widgets::tab_bar(ui, "panels", &TABS.iter().map(tab).collect::<Vec<_>>())
        {
            view.run(Command::Show(TABS[chosen].0));
        }
        match self.active {
            Panel::Output => self.output.show(ui, view),
            Panel::Annotations => self.annotations.show(ui, view),
            Panel::Coverage => self.coverage.show(ui, view),
            Panel::Tests => self.tests.show(ui, view),
            Panel::Bundle => self.bundle.show(ui, view),
            Panel::Dialects => self.dialects.show(ui, view),
            Panel::Trace => self.trace.show(ui, view),
            Panel::Upgrade => self.upgrade.show(ui, view),
            Panel::Problems => self.problems.show(ui, view),
        }
    }
}
