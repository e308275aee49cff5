//! One row for each fault, with the way to it folded underneath.

use schemascope_engine::Schema;
use schemascope_engine::explain::{Explanation, Fault, Finding};
use schemascope_engine::mend::Mender;

use super::row::shown_pointer;
use super::{Button, Row};
use crate::analysis::assist::offer_of;
use crate::analysis::verdict::{Failure, Judgement};
use crate::analysis::{MAX_LISTED, Snapshot};
use crate::project::{FileId, FileValue};
use crate::ui::commands::Action;
use crate::ui::widgets::Icon;
use crate::wording::{counted, grouped};

/// The bytes that trying out fixes may read after an edit. Ctrl+. has a larger budget.
const FIX_BUDGET: usize = 100 << 10;
/// In a longer text, trials would hold back the verdict.
const LONGEST_MENDED: usize = 32 << 10;
/// The rows that may get a fix.
const MAX_MENDED: usize = 50;
/// So many errors are quicker to read than to unfold.
const FEW: usize = 5;

/// Makes the rows for the values of one file.
pub(super) struct Causes<'a> {
    snapshot: &'a Snapshot,
    schema: &'a Schema,
    file: &'a FileId,
    budget: Option<usize>,
    mended: usize,
}

impl<'a> Causes<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, schema: &'a Schema, file: &'a FileId) -> Self {
        Self {
            snapshot,
            schema,
            file,
            budget: Some(FIX_BUDGET),
            mended: 0,
        }
    }

    pub(super) fn of_value(&mut self, value: &FileValue, explanation: &Explanation) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut mender = Mender::new(self.schema, &value.document, self.budget.unwrap_or(0));
        for (index, fault) in explanation.faults.iter().enumerate() {
            if rows.len() >= MAX_LISTED {
                let rest = counted(explanation.faults.len() - index, "more error");
                rows.push(Row::note(format!("and {rest}, which are not listed")));
                break;
            }
            self.add(value, fault, &mut mender, &mut rows);
        }
        if explanation.omitted > 0 {
            rows.push(Row::note("There are more errors than can be recorded."));
        }
        lined_up(rows)
    }

    fn row(&self, value: &FileValue, finding: &Finding) -> Row {
        let instance = self.snapshot.span(self.file, value.in_file(finding.span));
        Row::of_finding(self.snapshot, self.schema, value.root(), finding, instance)
    }

    fn add(
        &mut self,
        value: &FileValue,
        fault: &Fault,
        mender: &mut Mender<'_>,
        rows: &mut Vec<Row>,
    ) {
        let offered = self.action(value, fault, mender);
        let head = Row {
            is_folded: true,
            buttons: Vec::from_iter(offered.map(|(label, action)| Button { label, action })),
            ..self.row(value, &fault.cause)
        };
        let instance = head.instance.clone();
        rows.push(head);
        for other in &fault.also {
            rows.push(Row {
                depth: 1,
                is_quiet: true,
                ..self.row(value, other)
            });
        }
        rows.extend(fault.details.iter().map(|finding| self.row(value, finding)));
        for choice in fault.route.iter().rev() {
            rows.push(Row {
                depth: 1,
                instance: instance.clone(),
                ..Row::note(choice)
            });
        }
    }

    fn action(
        &mut self,
        value: &FileValue,
        fault: &Fault,
        mender: &mut Mender<'_>,
    ) -> Option<(String, Action)> {
        if let Some(tag) = fault.cause.dropped_tag(&value.document) {
            return Some((format!("Let {tag} pass"), Action::SkipTag(tag.to_owned())));
        }
        let length = value.document.text().len();
        if self.mended == MAX_MENDED
            || length > LONGEST_MENDED
            || self.budget.is_none_or(|left| left < length)
        {
            return None;
        }
        self.mended += 1;
        let remedy = mender.best_remedy(fault);
        self.budget = mender.budget();
        let offer = offer_of(self.snapshot, self.file, value, &remedy?.fix)?;
        Some((offer.label, offer.deed.into()))
    }

    /// For a file of many values: a row for each kind of fault, with some of them inside it.
    pub(super) fn summarised(&mut self, judgement: &Judgement) -> Vec<Row> {
        let Judgement {
            summary,
            failures,
            examples,
            counts,
            ..
        } = judgement;
        let mut rows = Vec::new();
        let groups = summary.ranked();
        let largest = groups.first().map_or(1, |(_, group)| group.count);
        let most = largest.max(counts.unjudged);
        let bar = |count: usize| Some((count as f32 / most as f32, grouped(count)));
        for &(index, group) in &groups {
            let mut inside = Vec::new();
            for &(failure, fault) in &examples[index] {
                let Failure::Invalid(value, explanation) = &failures[failure] else {
                    continue;
                };
                let (first, fault) = (inside.len(), &explanation.faults[fault]);
                let mut mender =
                    Mender::new(self.schema, &value.document, self.budget.unwrap_or(0));
                self.add(value, fault, &mut mender, &mut inside);
                inside[first].lead = format!(
                    "line {} {}",
                    grouped(value.line_of(fault.cause.span)),
                    inside[first].lead
                );
            }
            let listed = examples[index].len();
            if group.count > listed {
                inside.push(Row::note(format!(
                    "and {} more",
                    grouped(group.count - listed)
                )));
            }
            rows.push(Row {
                icon: Some(Icon::Failed),
                bar: bar(group.count),
                lead: shown_pointer(group.sort.place.clone()),
                text: group.described(),
                is_quiet: false,
                is_folded: groups.len() > 1 && group.count > 1 || group.count > FEW,
                buttons: Vec::new(),
                ..inside[0].clone()
            });
            rows.extend(inside.into_iter().map(|row| Row {
                depth: row.depth + 1,
                ..row
            }));
        }
        if summary.ungrouped > 0 {
            rows.push(Row::note(format!(
                "and {} of other kinds",
                counted(summary.ungrouped, "error")
            )));
        }
        let unjudged = self.unjudged(failures);
        if counts.unjudged <= FEW && unjudged.len() == counts.unjudged {
            rows.extend(unjudged.into_iter().map(|row| Row { bar: bar(1), ..row }));
            return lined_up(rows);
        }
        rows.push(Row {
            bar: bar(counts.unjudged),
            is_folded: true,
            ..Row::new(Icon::Warning, "not judged")
        });
        let unlisted = counts.unjudged - unjudged.len();
        rows.extend(unjudged.into_iter().map(|row| Row { depth: 1, ..row }));
        if unlisted > 0 {
            rows.push(Row {
                depth: 1,
                ..Row::note(format!("and {} more", grouped(unlisted)))
            });
        }
        lined_up(rows)
    }

    fn unjudged(&self, failures: &[Failure]) -> Vec<Row> {
        let mut rows = Vec::new();
        for failure in failures {
            if let Failure::Unjudged(fault) = failure {
                rows.push(Row::of_unjudged(self.snapshot, fault));
            }
        }
        rows
    }
}

/// Gives the leads of each depth one width.
pub(super) fn lined_up(mut rows: Vec<Row>) -> Vec<Row> {
    const WIDEST: usize = 36;
    let mut widths = [0; 2];
    for row in &rows {
        if let Some(width) = widths.get_mut(row.depth) {
            *width = row.lead.chars().count().clamp(*width, WIDEST);
        }
    }
    for row in rows.iter_mut().filter(|row| !row.lead.is_empty()) {
        row.lead_column = widths.get(row.depth).copied().unwrap_or(0);
    }
    rows
}
