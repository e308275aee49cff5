//! All that follows each edit at once: the verdict, its marks, and the files that it depends on.

use std::collections::HashSet;
use std::sync::Arc;

use schemascope_engine::{Cause, Diagnostic, Schema, Subject};

use super::marks::{MAX_MARKS, Marks};
use super::output::{self, VerdictView};
use super::subject::{self, Assumptions, SubjectView};
use super::{Button, Row, Rows};
use crate::analysis::verdict::{self, Failure};
use crate::analysis::{Blocker, Snapshot};
use crate::project::{FileId, Loaded};
use crate::text::Version;
use crate::ui::commands::Action;

/// One version of an open file.
pub(crate) struct Parsed {
    pub(crate) loaded: Arc<Loaded>,
    pub(crate) version: Version,
}

/// Its fields are those of the report.
pub(crate) struct Made {
    pub(super) subject: SubjectView,
    pub(super) verdict: Result<VerdictView, Blocker>,
    pub(super) compiled: Option<(Schema, Assumptions)>,
    pub(super) faults: Rows,
    pub(super) marks: Marks,
    pub(super) read: Vec<FileId>,
    pub(super) missing: Vec<FileId>,
    pub(super) needed: usize,
    pub(super) in_front: Vec<(FileId, Parsed)>,
}

pub(crate) fn make(snapshot: &Snapshot) -> Made {
    let mut marks = Marks::default();
    let judged = verdict::judge(snapshot);
    let mut missing = Vec::new();
    for failure in judged.iter().flat_map(|it| &it.failures) {
        if let Failure::Unjudged(fault) = failure {
            note_missing(fault, &mut missing);
        }
    }
    let verdict = judged.map(|it| output::view(snapshot, it, &mut marks));
    let (subject, compiled) = subject::view(snapshot);
    let faults = match &verdict {
        Err(Blocker::Faults(faults)) => &faults[..],
        _ => &[],
    };
    let warnings = compiled
        .as_ref()
        .map_or(&[][..], |(schema, _)| schema.warnings());
    for diagnostic in faults.iter().chain(warnings) {
        marks.add_diagnostic(snapshot, diagnostic);
    }
    let in_front = files_in_front(snapshot, &mut marks);
    let catalog_faults: Vec<Diagnostic> = snapshot
        .projects
        .iter()
        .filter_map(|it| it.catalog_fault())
        .collect();
    for fault in faults
        .iter()
        .filter(|it| it.is_error())
        .chain(&catalog_faults)
    {
        note_missing(fault, &mut missing);
    }
    let needed = missing.len();
    for warning in faults.iter().chain(warnings) {
        note_missing(warning, &mut missing);
    }
    let errors = faults.iter().filter(|fault| fault.is_error());
    Made {
        subject,
        compiled,
        faults: errors.map(|fault| fault_row(snapshot, fault)).collect(),
        missing,
        needed,
        verdict,
        marks,
        read: files_read(snapshot),
        in_front,
    }
}

fn note_missing(fault: &Diagnostic, missing: &mut Vec<FileId>) {
    if let Cause::Unavailable(address) = &fault.cause
        && fault.cause.is_missing_download()
        && !missing.contains(&FileId::new(address))
    {
        missing.push(FileId::new(address));
    }
}

fn files_in_front(snapshot: &Snapshot, marks: &mut Marks) -> Vec<(FileId, Parsed)> {
    let mut in_front = Vec::new();
    for file in snapshot
        .focus
        .in_front
        .iter()
        .filter(|it| snapshot.texts.contains_key(it))
    {
        let loaded = snapshot.load(file);
        for fault in loaded.faults().take(MAX_MARKS) {
            marks.add_diagnostic(snapshot, fault);
        }
        for notice in loaded
            .values()
            .flat_map(|it| it.notices(file))
            .take(MAX_MARKS)
        {
            marks.add_diagnostic(snapshot, &notice);
        }
        // The status bar asks for pointers, so their table is built here rather than on the
        // window's thread.
        for value in loaded.values().take(MAX_MARKS) {
            value.root().parent();
        }
        let version = snapshot.version(file);
        in_front.push((file.clone(), Parsed { loaded, version }));
    }
    in_front
}

/// Also frees what is no longer needed.
fn files_read(snapshot: &Snapshot) -> Vec<FileId> {
    let projects = &snapshot.projects;
    let mut read: Vec<FileId> = projects.iter().flat_map(|it| it.files_wanted()).collect();
    read.extend(projects.iter().filter_map(|it| it.catalog_file()));
    let wanted: HashSet<&FileId> = read.iter().collect();
    projects
        .reader
        .library
        .keep_only(|file| wanted.contains(file) || projects.kind_of(file).is_some());
    projects.forget_others();
    read
}

fn fault_row(snapshot: &Snapshot, fault: &Diagnostic) -> Row {
    let mut row = Row::of_diagnostic(snapshot, fault);
    if let Some(Subject::WrongSyntax {
        likely: Some(syntax),
    }) = fault.subject.as_deref()
        && let Some(place) = &fault.place
    {
        let action = Action::ReadInSyntax(FileId::new(&place.uri), *syntax);
        row.buttons.push(Button::new(
            format!("Read it as {}", syntax.title()),
            action,
        ));
    }
    row
}
