//! Problems, file by file.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use schemascope_engine::Cause;

use super::{Button, Marks, Row, Rows};
use crate::analysis::Snapshot;
use crate::analysis::assist::{Deed, Offer, create_target, offer_of};
use crate::analysis::changes::{Fix, Proposal};
use crate::analysis::problems::{self, Breadth, Problem};
use crate::project::{FileId, FileValue};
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
            lead: snapshot.name_of(file),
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
    if let Some(Offer { label, deed }) = offer(snapshot, file, problem) {
        row.buttons.push(Button::new(&label, deed.clone()));
        if let Deed::Replace(span, text) = deed {
            let fix = Fix {
                label,
                file: span.file,
                version: span.version,
                bytes: span.bytes,
                text,
            };
            row.buttons
                .push(Button::new("Preview", Action::Propose(Proposal::Fix(fix))));
        }
    }
    row
}

fn offer(snapshot: &Snapshot, file: &FileId, problem: &Problem) -> Option<Offer> {
    let whole = || {
        snapshot
            .projects
            .reader
            .document(file)
            .ok()
            .map(FileValue::whole)
    };
    match (&problem.fix, &problem.diagnostic.cause) {
        (Some(fix), _) => offer_of(snapshot, file, &whole()?, fix),
        (None, Cause::Reference | Cause::Unavailable(_)) => {
            let place = problem.diagnostic.place.as_ref()?;
            create_target(snapshot, file, whole()?.document.value_at(place.span.start))
        }
        (None, _) => None,
    }
}
