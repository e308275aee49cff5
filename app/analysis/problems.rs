//! Syntax, meta-schema, reference and lint problems, file by file.

use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::lint::Fix;
use schemascope_engine::{Cause, Diagnostic, Severity};

use super::report::{Marks, Problems};
use super::session::Session;
use super::{Row, Scope};
use crate::files::{self, Kind};
use crate::ui::commands::Action;
use crate::workspace::FileId;

/// What is wrong with one schema.
pub(super) type Found = Arc<[Problem]>;

#[derive(Clone)]
pub(super) struct Problem {
    diagnostic: Diagnostic,
    fix: Option<Fix>,
}

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            fix: None,
        }
    }
}

impl Problem {
    fn row(&self, session: &Session, id: &FileId) -> Row {
        let mut row = session.row_of(&self.diagnostic);
        if let Cause::Lint(rule) = self.diagnostic.cause {
            row.trail = format!("{} · {}", rule.name(), row.trail);
        }
        let button = |fix: &Fix| {
            Some(Box::new((
                fix.label.clone(),
                as_one_edit(session, id, fix)?,
            )))
        };
        Row {
            action: self.fix.as_ref().and_then(button),
            ..row
        }
    }
}

/// A fix as one replacement, so that one Undo takes it back.
fn as_one_edit(session: &Session, id: &FileId, fix: &Fix) -> Option<Action> {
    let (document, mut edits) = (session.load(id).only(id).ok()?, Vec::from_iter(&fix.edits));
    edits.sort_by_key(|edit| edit.range.start);
    let start = edits.first()?.range.start;
    let (mut text, mut end) = (String::new(), start);
    for edit in edits {
        text.extend([document.text().get(end..edit.range.start)?, &edit.text]);
        end = edit.range.end;
    }
    Some(Action::Edit(session.spot(id, Span::new(start, end)), text))
}

fn of_schema(session: &Session, id: &FileId) -> Found {
    session.remembered(&session.memory.checks, id.clone(), || {
        let checked = session.engine().check(id.uri());
        let sources = checked
            .schema
            .iter()
            .flat_map(|schema| schema.sources())
            .map(|source| FileId::new(source.location()));
        let used = sources.chain([id.clone()]).collect();
        // A fault in a file that this one refers to is listed under that file, if the workspace has it.
        let is_elsewhere = |it: &Diagnostic| {
            it.place.as_ref().is_some_and(|at| {
                at.uri != id.uri()
                    && session
                        .snapshot
                        .of_kind(Kind::Schema)
                        .any(|it| it.uri() == at.uri)
            })
        };
        let linted = session
            .snapshot
            .setup
            .project
            .lint(&checked, id.uri(), &[], &session.cancel);
        let lints = linted.lints.into_iter().map(|lint| Problem {
            diagnostic: Diagnostic::from(&lint),
            fix: lint.fix,
        });
        let faults = checked
            .diagnostics
            .into_iter()
            .chain(linted.unfinished)
            .filter(|diagnostic| !is_elsewhere(diagnostic));
        (faults.map(Problem::from).chain(lints).collect(), used)
    })
}

pub(super) fn find(session: &Session, scope: Scope) -> Problems {
    let snapshot = &session.snapshot;
    let (mut groups, mut marks) = (Vec::new(), Marks::default());
    groups.extend(snapshot.project_fault.iter().map(|fault| {
        (
            files::PROJECT_FILE.to_owned(),
            vec![session.row_of(fault)],
            (true, Severity::Error),
        )
    }));
    let wanted = snapshot
        .files
        .iter()
        .filter(|(id, _)| scope == Scope::All || snapshot.in_front.contains(id));
    for (id, kind) in wanted.take_while(|_| !session.cancel.is_cancelled()) {
        let found: Vec<Problem> = match &session.load(id).values {
            Err(fault) => vec![fault.clone().into()],
            Ok(values) if *kind == Kind::Schema => {
                let found = of_schema(session, id);
                // A bundle is expected to repeat the identifiers of the files that it was made from.
                let repeated = session
                    .registration_fault(id)
                    .filter(|_| !files::is_compound(values[0].document.root()));
                let repeated = repeated.map(|mut fault| {
                    fault.severity = Severity::Warning;
                    fault
                });
                found
                    .iter()
                    .cloned()
                    .chain(repeated.map(Problem::from))
                    .collect()
            }
            Ok(values) => files::notices(id.uri(), &values[0].document)
                .into_iter()
                .map(Problem::from)
                .collect(),
        };
        found
            .iter()
            .for_each(|problem| session.mark(&mut marks, &problem.diagnostic, 0));
        let worst = found
            .iter()
            .map(|problem| problem.diagnostic.severity)
            .max();
        groups.extend(worst.map(|worst| {
            (
                id.name(),
                found
                    .iter()
                    .map(|problem| problem.row(session, id))
                    .collect(),
                (snapshot.in_front.contains(id), worst),
            )
        }));
    }
    // The files in front come first, and then those with errors.
    groups.sort_by_key(|&(.., urgency)| std::cmp::Reverse(urgency));
    let count = groups.iter().map(|(_, rows, _)| rows.len()).sum();
    let rows = groups.into_iter().flat_map(|(lead, rows, _)| {
        let head = Row {
            lead,
            trail: rows.len().to_string(),
            schema: rows[0].schema.clone(),
            ..Row::default()
        };
        std::iter::once(head).chain(rows.into_iter().map(|row| Row { depth: 1, ..row }))
    });
    Problems {
        scope,
        count,
        rows: rows.collect(),
        marks,
    }
}
