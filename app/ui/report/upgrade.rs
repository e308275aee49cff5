//! An upgrade's difference, and what it does to verdicts.

use super::row::readable;
use super::{Row, Rows};
use crate::analysis::upgrade::{self, DiffLine, Preview, Verdicts};
use crate::analysis::{Blocker, FileSpan, Snapshot};
use crate::ui::widgets::Icon;

pub(crate) struct UpgradeView {
    pub(crate) lines: Vec<DiffLine>,
    /// Whether the verdicts stay, and then what cannot be kept.
    pub(crate) rows: Rows,
    /// Each file that changes, and its new text.
    pub(crate) edits: Vec<(FileSpan, String)>,
}

pub(crate) fn view(snapshot: &Snapshot, dialect: &str) -> Result<UpgradeView, Blocker> {
    let Preview {
        lines,
        verdicts,
        warnings,
        edits,
    } = upgrade::preview(snapshot, dialect)?;
    let mut rows = verdict_rows(snapshot, &verdicts);
    rows.extend(
        warnings
            .iter()
            .map(|warning| Row::of_diagnostic(snapshot, warning)),
    );
    Ok(UpgradeView {
        lines,
        rows: rows.into(),
        edits,
    })
}

fn verdict_rows(snapshot: &Snapshot, verdicts: &Verdicts) -> Vec<Row> {
    let (count, changed) = match verdicts {
        Verdicts::Compared { count, changed } => (count, changed),
        Verdicts::Unusable(fault) => {
            return vec![Row::new(
                Icon::Failed,
                format!("Not usable afterwards: {}", readable(snapshot, fault)),
            )];
        }
    };
    let mut rows = vec![match (count, changed.len()) {
        (0, _) => Row::new(Icon::Note, "There is no instance or test to check it with"),
        (_, 0) => Row::new(
            Icon::Passed,
            format!("Every instance and test keeps its verdict ({count} checked)"),
        ),
        (_, some) => Row::new(
            Icon::Failed,
            format!("{some} of {count} instances and tests change their verdict"),
        ),
    }];
    for (name, [old, new]) in changed {
        rows.push(Row::new(
            Icon::Failed,
            format!("{name} was {}, and becomes {}", old.word(), new.word()),
        ));
    }
    rows
}
