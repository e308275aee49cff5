//! Problems, file by file.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use schemascope_engine::Cause;
use schemascope_engine::document::Span;
use schemascope_engine::lint::Fix;

use super::{Marks, Row, Rows};
use crate::analysis::Snapshot;
use crate::analysis::problems::{self, Breadth, Problem};
use crate::project::FileId;
use crate::ui::commands::Action;

pub(crate) struct ProblemsView {
    pub(crate) breadth: Breadth,
    pub(crate) count: usize,
    pub(crate) rows: Rows,
    pub(crate) marks: Marks,
}

pub(crate) fn view(snapshot: &Snapshot, breadth: Breadth) -> ProblemsView {
    let found = problems::find(snapshot, breadth);
    let (count, mut marks) = (found.len(), Marks::default());
    let mut by_file = BTreeMap::<FileId, Vec<Problem>>::new();
    for (file, problem) in found {
        marks.add_diagnostic(snapshot, &problem.diagnostic);
        by_file.entry(file).or_default().push(problem);
    }
    // The files in front come first, and then those with errors.
    let mut groups = Vec::from_iter(by_file);
    groups.sort_by_key(|(file, problems)| {
        let has_error = problems.iter().any(|it| it.diagnostic.is_error());
        Reverse((snapshot.focus.in_front.contains(file), has_error))
    });
    let mut rows = Vec::new();
    for (file, problems) in &groups {
        let own: Vec<Row> = problems
            .iter()
            .map(|problem| row(snapshot, file, problem))
            .collect();
        rows.push(Row {
            lead: file.name(),
            trail: own.len().to_string(),
            schema: own[0].schema.clone(),
            ..Row::default()
        });
        rows.extend(own);
    }
    ProblemsView {
        breadth,
        count,
        rows: rows.into(),
        marks,
    }
}

fn row(snapshot: &Snapshot, file: &FileId, problem: &Problem) -> Row {
    let mut row = Row {
        depth: 1,
        ..Row::of_diagnostic(snapshot, &problem.diagnostic)
    };
    if let Cause::Lint(rule) = problem.diagnostic.cause {
        row.origin = rule.name().to_owned();
    }
    if let Some(fix) = &problem.fix
        && let Some(edit) = as_one_edit(snapshot, file, fix)
    {
        row.action = Some(Box::new((fix.label.clone(), edit)));
    }
    row
}

/// A fix as one replacement, so that one Undo takes it back.
fn as_one_edit(snapshot: &Snapshot, file: &FileId, fix: &Fix) -> Option<Action> {
    let document = snapshot.projects.reader.document(file).ok()?;
    let mut edits = Vec::from_iter(&fix.edits);
    edits.sort_by_key(|edit| edit.range.start);
    let start = edits.first()?.range.start;
    let (mut text, mut end) = (String::new(), start);
    for edit in edits {
        text += document.text().get(end..edit.range.start)?;
        text += &edit.text;
        end = edit.range.end;
    }
    Some(Action::Edit(
        snapshot.span(file, Span::new(start, end)),
        text,
    ))
}
