//! A change's difference, what it breaks, and what it does to the project's verdicts.

use std::collections::HashMap;
use std::sync::Arc;

use schemascope_engine::diff::DiffOptions;

use super::breaks::{self, Summary};
use super::row::readable;
use super::{Row, Rows};
use crate::analysis::changes::{self, Baseline, DiffLine, Edits, Outcome, Proposal, Verdicts};
use crate::analysis::{Blocker, Snapshot, ValueName};
use crate::ui::widgets::Icon;
use crate::wording::grouped;

/// Up to this many lines of one file that change alike each get a row.
const LINES_LISTED: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    Proposed(Proposal),
    Since(Baseline, DiffOptions),
}

pub(crate) struct ChangesView {
    /// What it is the result for.
    pub(crate) change: Change,
    pub(crate) lines: Vec<DiffLine>,
    /// Backward and then forward, if the two could be compared.
    pub(crate) summaries: Vec<Summary>,
    pub(crate) rows: Rows,
    pub(crate) edits: Arc<Edits>,
}

pub(crate) fn view(snapshot: &Snapshot, change: &Change) -> Result<ChangesView, Blocker> {
    let preview = match change {
        Change::Proposed(proposal) => changes::preview(snapshot, proposal)?,
        Change::Since(baseline, options) => changes::against(snapshot, baseline, options)?,
    };
    let mut rows = Vec::from_iter(preview.notes.iter().map(|note| Row::new(Icon::Note, note)));
    let mut summaries = Vec::new();
    let verdicts = &preview.consequences.verdicts;
    if let Some(proof) = &preview.consequences.proof {
        match &proof.comparison {
            Ok(comparison) => {
                summaries = breaks::summaries(comparison, change);
                rows.extend(breaks::rows(snapshot, &proof.target, comparison, change));
            }
            Err(_) if matches!(verdicts, Some(Verdicts::Unusable(_))) => {}
            Err(fault) => {
                let mut row = Row::of_diagnostic(snapshot, fault);
                row.text.insert_str(0, "Not compared: ");
                row.icon = Some(Icon::Warning);
                rows.push(row);
            }
        }
    }
    if let Some(verdicts) = verdicts {
        rows.extend(verdict_rows(snapshot, verdicts));
    }
    rows.extend(
        preview
            .warnings
            .iter()
            .map(|warning| Row::of_diagnostic(snapshot, warning)),
    );
    Ok(ChangesView {
        change: change.clone(),
        lines: preview.lines,
        summaries,
        rows: rows.into(),
        edits: preview.edits,
    })
}

fn verdict_rows(snapshot: &Snapshot, verdicts: &Verdicts) -> Vec<Row> {
    let (count, changed) = match verdicts {
        Verdicts::Compared { count, changed } => (count, changed),
        Verdicts::Unusable(fault) => {
            let text = format!("Not usable afterwards: {}", readable(snapshot, fault));
            return vec![Row::new(Icon::Failed, text)];
        }
    };
    let all = grouped(*count);
    let mut rows = vec![match (count, changed.len()) {
        (0, _) => Row::new(Icon::Note, "There is no instance or test to check it with"),
        (_, 0) => Row::new(
            Icon::Passed,
            format!("Every instance and test keeps its verdict ({all} checked)"),
        ),
        (_, 1) => Row::new(
            Icon::Warning,
            format!("1 of {all} instances and tests changes its verdict"),
        ),
        (_, some) => Row::new(
            Icon::Warning,
            format!(
                "{} of {all} instances and tests change their verdict",
                grouped(some)
            ),
        ),
    }];
    for (name, [old, new], others) in folded(changed) {
        let icon = if new.is_good() {
            Icon::Passed
        } else {
            Icon::Failed
        };
        let shown = match name {
            ValueName::File(file) => snapshot.name_of(file),
            _ => name.to_string(),
        };
        let mut text = format!("{shown} was {}, and becomes {}", old.word(), new.word());
        if others > 0 {
            text += &format!(", like {} more of its lines", grouped(others));
        }
        let instance = match name {
            ValueName::File(file) => Some(snapshot.span(file, Default::default())),
            _ => None,
        };
        rows.push(Row {
            depth: 1,
            instance,
            ..Row::new(icon, text)
        });
    }
    rows
}

/// Tests come first. Past the first few, a file's lines are counted on the last that is listed.
fn folded(changed: &[(ValueName, [Outcome; 2])]) -> Vec<(&ValueName, [Outcome; 2], usize)> {
    let mut rows: Vec<(&ValueName, [Outcome; 2], usize)> = Vec::new();
    let mut listed: HashMap<_, Vec<usize>> = HashMap::new();
    for (name, outcomes) in changed {
        if let ValueName::Line(file, _) = name {
            let alike = listed
                .entry((file, outcomes.map(Outcome::word)))
                .or_default();
            if let Some(&last) = alike.get(LINES_LISTED - 1) {
                rows[last].2 += 1;
                continue;
            }
            alike.push(rows.len());
        }
        rows.push((name, *outcomes, 0));
    }
    rows.sort_by_key(|(name, ..)| !matches!(name, ValueName::Case(_)));
    rows
}
