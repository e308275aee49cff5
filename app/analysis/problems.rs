//! Syntax, meta-schema and reference problems, file by file.

use std::sync::Arc;

use schemascope_engine::{Diagnostic, Severity};

use super::report::{Marks, Problems};
use super::session::Session;
use super::{Row, Scope};
use crate::files::{self, Kind};
use crate::workspace::FileId;

/// What is wrong with one schema.
pub(super) type Found = Arc<[Diagnostic]>;

fn of_schema(session: &Session, id: &FileId) -> Found {
    session.remembered(&session.memory.checks, id.clone(), || {
        let checked = session.engine().check(id.uri());
        let sources =
            checked.schema.iter().flat_map(|schema| schema.sources()).map(|source| FileId::new(source.location()));
        let used = sources.chain([id.clone()]).collect();
        // A fault in a file that this one refers to is listed under that file, if the workspace has it.
        let is_elsewhere = |it: &Diagnostic| {
            it.place.as_ref().is_some_and(|at| {
                at.uri != id.uri() && session.snapshot.of_kind(Kind::Schema).any(|it| it.uri() == at.uri)
            })
        };
        (checked.diagnostics.into_iter().filter(|diagnostic| !is_elsewhere(diagnostic)).collect(), used)
    })
}

pub(super) fn find(session: &Session, scope: Scope) -> Problems {
    let snapshot = &session.snapshot;
    let (mut groups, mut marks) = (Vec::new(), Marks::default());
    groups.extend(
        snapshot
            .project_fault
            .iter()
            .map(|fault| (crate::project::FILE_NAME.to_owned(), vec![session.row_of(fault)], Severity::Error)),
    );
    let wanted = snapshot.files.iter().filter(|(id, _)| scope == Scope::All || snapshot.in_front.contains(id));
    for (id, kind) in wanted.take_while(|_| !session.cancel.is_cancelled()) {
        let found: Vec<Diagnostic> = match &session.load(id).values {
            Err(fault) => vec![fault.clone()],
            Ok(_) if *kind == Kind::Schema => {
                let repeated = session.registration_fault(id).map(|mut fault| {
                    fault.severity = Severity::Warning;
                    fault
                });
                of_schema(session, id).iter().cloned().chain(repeated).collect()
            }
            Ok(values) => files::notices(id.uri(), &values[0].document),
        };
        found.iter().for_each(|diagnostic| session.mark(&mut marks, diagnostic, 0));
        let worst = found.iter().map(|diagnostic| diagnostic.severity).max();
        groups.extend(
            worst.map(|worst| (id.name(), found.iter().map(|diagnostic| session.row_of(diagnostic)).collect(), worst)),
        );
    }
    groups.sort_by_key(|&(.., worst)| std::cmp::Reverse(worst));
    let count = groups.iter().map(|(_, rows, _)| rows.len()).sum();
    let rows = groups.into_iter().flat_map(|(lead, rows, _)| {
        let head = Row { lead, trail: rows.len().to_string(), schema: rows[0].schema.clone(), ..Row::default() };
        std::iter::once(head).chain(rows.into_iter().map(|row| Row { depth: 1, ..row }))
    });
    Problems { count, rows: rows.collect(), marks }
}
