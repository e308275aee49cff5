//! A proposed change's difference, and what it does to verdicts.

use std::sync::Arc;

use super::row::readable;
use super::{Row, Rows};
use crate::analysis::changes::{self, DiffLine, Edits, Proposal, Verdicts};
use crate::analysis::{Blocker, Snapshot};
use crate::ui::widgets::Icon;

pub(crate) struct ChangesView {
    /// What it is the result for.
    pub(crate) proposal: Proposal,
    pub(crate) lines: Vec<DiffLine>,
    /// What is done, whether the verdicts stay, and then what cannot be kept.
    pub(crate) rows: Rows,
    pub(crate) edits: Arc<Edits>,
}

pub(crate) fn view(snapshot: &Snapshot, proposal: &Proposal) -> Result<ChangesView, Blocker> {
    let preview = changes::preview(snapshot, proposal)?;
    let mut rows: Vec<Row> = preview
        .notes
        .iter()
        .map(|note| Row::new(Icon::Note, note))
        .collect();
    if let Some(verdicts) = &preview.verdicts {
        rows.extend(verdict_rows(snapshot, verdicts));
    }
    rows.extend(
        preview
            .warnings
            .iter()
            .map(|warning| Row::of_diagnostic(snapshot, warning)),
    );
    Ok(ChangesView {
        proposal: proposal.clone(),
        lines: preview.lines,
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
    let mut rows = vec![match (count, changed.len()) {
        (0, _) => Row::new(Icon::Note, "There is no instance or test to check it with"),
        (_, 0) => Row::new(
            Icon::Passed,
            format!("Every instance and test keeps its verdict ({count} checked)"),
        ),
        (_, 1) => Row::new(
            Icon::Warning,
            format!("1 of {count} instances and tests changes its verdict"),
        ),
        (_, some) => Row::new(
            Icon::Warning,
            format!("{some} of {count} instances and tests change their verdict"),
        ),
    }];
    for (name, [old, new]) in changed {
        let icon = if new.is_good() {
            Icon::Passed
        } else {
            Icon::Failed
        };
        let text = format!("{name} was {}, and becomes {}", old.word(), new.word());
        rows.push(Row {
            depth: 1,
            ..Row::new(icon, text)
        });
    }
    rows
}
