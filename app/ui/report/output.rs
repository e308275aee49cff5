//! The rows of the Output panel: the causes, and the whole tree.

use std::time::Duration;

use schemascope_engine::explain::{Explanation, FindingKind};
use schemascope_engine::{Schema, Severity};

use super::causes::Causes;
use super::marks::{MAX_MARKS, Marks};
use super::{Row, Rows};
use crate::analysis::verdict::{self, Counts, Failure, Judgement};
use crate::analysis::{Blocker, MAX_LISTED, Snapshot, ValueName};
use crate::project::{FileId, FileValue};
use crate::ui::editor::Mark;
use crate::ui::widgets::Icon;
use crate::wording::grouped;

pub(crate) struct VerdictView {
    pub(crate) name: ValueName,
    pub(crate) counts: Counts,
    pub(crate) causes: Rows,
    pub(crate) tree: Rows,
    pub(crate) took: Duration,
}

pub(crate) struct PassingView {
    pub(crate) name: ValueName,
    /// The causes, and then what passed.
    pub(crate) causes: Rows,
    pub(crate) tree: Rows,
}

pub(super) fn view(snapshot: &Snapshot, judgement: Judgement, marks: &mut Marks) -> VerdictView {
    let mut maker = Causes::new(snapshot, &judgement.schema, &judgement.file);
    let mut causes = match &judgement.failures[..] {
        [Failure::Invalid(value, explanation)] if judgement.counts.values == 1 => {
            maker.of_value(value, explanation)
        }
        _ => maker.summarised(&judgement),
    };
    let mut tree = tree_of(snapshot, &judgement);
    mark_causes(snapshot, &judgement, marks);
    if judgement.counts.errors > MAX_MARKS {
        let note = Row::note(format!(
            "Only the first {MAX_MARKS} errors are underlined in the editor. Choose any row to \
             see its place."
        ));
        causes.insert(0, note.clone());
        tree.insert(0, note);
    }
    VerdictView {
        name: judgement.name,
        counts: judgement.counts,
        causes: causes.into(),
        tree: tree.into(),
        took: judgement.took,
    }
}

fn tree_of(snapshot: &Snapshot, judgement: &Judgement) -> Vec<Row> {
    let Judgement { schema, file, .. } = judgement;
    let (mut rows, mut omitted) = (Vec::new(), judgement.omitted);
    for failure in &judgement.failures {
        let (value, explanation) = match failure {
            Failure::Invalid(value, explanation) => (value, explanation),
            Failure::Unjudged(fault) => {
                rows.push(Row::of_unjudged(snapshot, fault));
                continue;
            }
        };
        let first = rows.len();
        omitted += add_rows(snapshot, schema, file, value, explanation, &mut rows);
        for (row, finding) in rows[first..].iter_mut().zip(&explanation.findings) {
            if judgement.counts.values > 1 && row.depth == 0 {
                row.lead = format!("line {} {}", grouped(value.line_of(finding.span)), row.lead);
            }
        }
    }
    rows.extend(omitted_row(omitted));
    rows
}

fn mark_causes(snapshot: &Snapshot, judgement: &Judgement, marks: &mut Marks) {
    for failure in &judgement.failures {
        let Failure::Invalid(value, explanation) = failure else {
            continue;
        };
        for cause in explanation.causes() {
            if marks.is_full(&judgement.file) {
                return;
            }
            let mark = Mark {
                range: value.in_file(cause.span).range(),
                severity: Severity::Error,
                message: cause.message.clone(),
                brief: cause.brief(&judgement.schema),
            };
            marks.add(snapshot, &judgement.file, mark);
        }
    }
}

/// Returns how many errors found no room.
fn add_rows(
    snapshot: &Snapshot,
    schema: &Schema,
    file: &FileId,
    value: &FileValue,
    explanation: &Explanation,
    rows: &mut Vec<Row>,
) -> usize {
    let mut omitted = explanation.omitted;
    for finding in &explanation.findings {
        if rows.len() < MAX_LISTED {
            let instance = snapshot.span(file, value.in_file(finding.span));
            rows.push(Row::of_finding(
                snapshot,
                schema,
                value.root(),
                finding,
                instance,
            ));
        } else if finding.depth == 0 {
            omitted += 1;
        }
    }
    omitted
}

fn omitted_row(count: usize) -> Option<Row> {
    (count > 0).then(|| Row::new(Icon::Note, "and more, which are not listed"))
}

pub(crate) fn with_passing(snapshot: &Snapshot) -> Result<PassingView, Blocker> {
    let (schema, current, explanation) = verdict::explain_all(snapshot)?;
    let mut rows = Vec::new();
    let omitted = add_rows(
        snapshot,
        &schema,
        &current.file,
        &current.value,
        &explanation,
        &mut rows,
    );
    let mut causes =
        Causes::new(snapshot, &schema, &current.file).of_value(&current.value, &explanation);
    let mut has_passed = false;
    for (row, finding) in rows.iter().zip(&explanation.findings) {
        if finding.depth == 0 {
            has_passed = finding.kind == FindingKind::Passed;
        }
        if has_passed {
            causes.push(row.clone());
        }
    }
    rows.extend(omitted_row(omitted));
    Ok(PassingView {
        name: current.name,
        causes: causes.into(),
        tree: rows.into(),
    })
}
