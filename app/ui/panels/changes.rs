//! What the edits so far have broken, or what a proposed change would.

use std::mem::discriminant;

use egui::{Sense, Ui, UiBuilder, vec2};
use schemascope_engine::diff::DiffOptions;

use super::difference::Difference;
use super::list::List;
use super::{View, proposal};
use crate::analysis::Blocker;
use crate::analysis::changes::{Baseline, Proposal};
use crate::ui::commands::{Action, Command};
use crate::ui::report::breaks::Summary;
use crate::ui::report::changes::{Change, ChangesView};
use crate::ui::theme::{ICON_SIZE, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets;

/// A narrower panel puts the consequences under the text, unless it is too low for that.
const SIDE_BY_SIDE: f32 = UNIT * 100.0;

#[derive(Default)]
pub(super) struct Changes {
    pub(super) proposal: Option<Proposal>,
    /// Whether the button that applies it should take the keyboard, so that Enter does.
    is_new: bool,
    pub(super) baseline: Baseline,
    options: DiffOptions,
    pub(super) shows_text: bool,
    difference: Difference,
    checks: List,
}

impl Changes {
    pub(super) fn propose(&mut self, proposal: Proposal) {
        self.proposal = Some(proposal);
        self.is_new = true;
    }

    pub(super) fn change(&self) -> Change {
        match &self.proposal {
            Some(proposal) => Change::Proposed(proposal.clone()),
            None => Change::Since(self.baseline.clone(), self.options.clone()),
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        match self.proposal {
            Some(_) => self.show_proposal_toolbar(ui, view),
            None => self.show_baseline_toolbar(ui, view),
        }
        let (part, change) = (&view.report.changes, self.change());
        if let Some(Blocker::Faults(faults)) = &part.blocker
            && faults[0].place.is_none()
        {
            return widgets::placeholder(
                ui,
                &format!("This cannot be done: {}.", faults[0].message),
            );
        }
        let is_for_another = |preview: &ChangesView| !is_same_subject(&preview.change, &change);
        if part.blocker.is_none() && part.value.as_ref().is_some_and(is_for_another) {
            return widgets::placeholder(ui, "Working…");
        }
        let Some(preview) = view.value_of(ui, part).filter(|it| !is_for_another(it)) else {
            return;
        };
        if preview.lines.is_empty() {
            return widgets::placeholder(ui, &self.why_nothing_changes(view));
        }
        show_summaries(ui, &preview.summaries);
        self.show_preview(ui, preview, view);
    }

    fn show_preview(&mut self, ui: &mut Ui, preview: &ChangesView, view: &mut View<'_>) {
        let mut rest = ui.available_rect_before_wrap();
        if self.proposal.is_some() || self.shows_text || preview.rows.is_empty() {
            let is_wide = rest.width() >= SIDE_BY_SIDE || rest.width() > rest.height() * 3.0;
            let (first, second) = if is_wide {
                rest.split_left_right_at_fraction(0.5)
            } else {
                rest.split_top_bottom_at_fraction(0.6)
            };
            let far_end = if is_wide {
                second.left_bottom()
            } else {
                second.right_top()
            };
            ui.painter()
                .line_segment([second.min, far_end], Palette::of(ui).line());
            let difference = &mut ui.new_child(UiBuilder::new().max_rect(first));
            difference.shrink_clip_rect(first);
            self.difference.show(
                difference,
                &preview.lines,
                std::mem::take(&mut view.takes_focus),
            );
            rest = second;
        }
        let checks = &mut ui.new_child(UiBuilder::new().max_rect(rest));
        self.checks
            .show(checks, "Consequences", &preview.rows, None, view, "");
    }

    fn show_baseline_toolbar(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let schema = view.report.subject.schema.as_ref().map(|it| it.name());
        widgets::toolbar(
            ui,
            self,
            |ui, this| {
                ui.checkbox(&mut this.shows_text, "Text");
                ui.checkbox(&mut this.options.declared_only, "Declared only")
                    .on_hover_text(
                        "Consider only values whose properties the accepting schema declares, \
                     so that a new optional property is no break",
                    );
            },
            |ui, this| {
                if this.choose_baseline(ui) {
                    view.run(Command::CompareWithFile);
                }
                if let Some(schema) = schema {
                    widgets::remark(ui, &format!("against {schema} as it is now"));
                }
            },
        );
    }

    /// Returns whether a file is to be asked for.
    fn choose_baseline(&mut self, ui: &mut Ui) -> bool {
        let other = match &self.baseline {
            Baseline::File(file) => file.name(),
            _ => "Another file…".to_owned(),
        };
        let choices = [
            (Some(&Baseline::Saved), "Saved"),
            (Some(&Baseline::LastCommit), "Last commit"),
            (None, &*other),
        ];
        let mut chosen = Some(&self.baseline).filter(|it| !matches!(it, Baseline::File(_)));
        if !widgets::segments(ui, &mut chosen, &choices) {
            return false;
        }
        let Some(baseline) = chosen.cloned() else {
            return true;
        };
        self.baseline = baseline;
        false
    }

    fn show_proposal_toolbar(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let change = self.change();
        let Some(proposal) = &mut self.proposal else {
            return;
        };
        let report = view.report;

        widgets::toolbar(
            ui,
            proposal,
            |ui, _| {
                if ui.button("Cancel").clicked() {
                    view.actions.push(Action::DropProposal);
                }
                if let Some(preview) = report.changes.current()
                    && preview.change == change
                    && preview.edits.file_count() > 0
                {
                    let button = ui.button(proposal::apply_label(&preview.edits));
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
            |ui, proposal| proposal::show_choices(ui, proposal, report.assumptions.as_ref()),
        );
    }

    fn why_nothing_changes(&self, view: &View<'_>) -> String {
        match (&self.proposal, &self.baseline) {
            (Some(proposal), _) => proposal::why_nothing_changes(proposal, view),
            (None, Baseline::Saved) => {
                "The schema is as it was saved. Edit it to see what that breaks, or \
                 choose the last commit above."
                    .to_owned()
            }
            (None, _) => "The schema is as it was in the last commit.".to_owned(),
        }
    }
}

/// If so, the old preview may stay until the new one is ready.
fn is_same_subject(old: &Change, new: &Change) -> bool {
    match (old, new) {
        (Change::Proposed(Proposal::Refactor(old)), Change::Proposed(Proposal::Refactor(new))) => {
            old.at == new.at && old.name == new.name
        }
        (Change::Proposed(Proposal::Fix(old)), Change::Proposed(Proposal::Fix(new))) => old == new,
        (Change::Proposed(old), Change::Proposed(new)) => discriminant(old) == discriminant(new),
        (old, new) => old == new,
    }
}

/// Side by side, or on two lines where that does not fit.
fn show_summaries(ui: &mut Ui, summaries: &[Summary]) {
    let on_a_line = if ui.available_width() < UNIT * 105.0 {
        1
    } else {
        2
    };
    for line in summaries.chunks(on_a_line) {
        widgets::bar(ui, ROW_HEIGHT, |ui| {
            for Summary {
                icon,
                title,
                detail,
            } in line
            {
                let colour = icon.colour(Palette::of(ui));
                let (rect, _) = ui.allocate_exact_size(vec2(ICON_SIZE, ICON_SIZE), Sense::hover());
                icon.paint(ui.painter(), rect.center(), colour);
                ui.colored_label(Palette::of(ui).for_text(colour), *title);
                widgets::remark(ui, detail);
                ui.add_space(UNIT * 2.0);
            }
        });
    }
}
