//! The verdict and the output tree.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use schemascope_engine::explain::{Explanation, FindingKind};
use schemascope_engine::{Cause, Diagnostic, DialectReason, Reach, Schema, Severity, Subject, uri};

use super::causes::Causes;
use super::marks::{MAX_MARKS, Marks};
use super::{Button, Row, Rows};
use crate::analysis::verdict::{self, Counts, Failure, Judgement};
use crate::analysis::{Blocker, FileSpan, MAX_LISTED, Snapshot, ValueName};
use crate::project::{FileId, FileValue, Loaded, Pairing, Target};
use crate::ui::commands::Action;
use crate::ui::editor::Mark;
use crate::ui::widgets::Icon;
use crate::wording::grouped;

/// Which schema the results are about, and why.
#[derive(Default)]
pub(crate) struct SubjectView {
    pub(crate) schema: Option<Target>,
    /// Where that is written, if its text can be shown.
    pub(crate) source: Option<FileSpan>,
    pub(crate) pairing: Option<Pairing>,
    /// The test case that is judged in place of an instance.
    pub(crate) case: Option<ValueName>,
}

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

/// What is assumed in reading the schema on show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    pub(crate) dialect: String,
    /// Such as "from $schema".
    pub(crate) why: &'static str,
    /// Whether the schema names no dialect.
    pub(crate) is_dialect_assumed: bool,
    pub(crate) asserts_formats: bool,
    pub(crate) is_in_description: bool,
    /// The schema's place in its file.
    pub(crate) fragment: String,
}

/// All that follows each edit at once.
pub(crate) struct Made {
    pub(super) subject: SubjectView,
    pub(super) verdict: Result<VerdictView, Blocker>,
    pub(super) compiled: Option<(Schema, Assumptions)>,
    pub(super) faults: Rows,
    pub(super) marks: Marks,
    pub(super) read: Vec<FileId>,
    pub(super) missing: Vec<FileId>,
    pub(super) needed: usize,
    pub(super) in_front: Vec<(FileId, Arc<Loaded>)>,
}

pub(crate) fn verdict(snapshot: &Snapshot) -> Made {
    let mut marks = Marks::default();
    let judged = verdict::judge(snapshot);
    let mut missing = Vec::new();
    for failure in judged.iter().flat_map(|it| &it.failures) {
        if let Failure::Unjudged(fault) = failure {
            note_missing(fault, &mut missing);
        }
    }
    let verdict = judged.map(|it| verdict_view(snapshot, it, &mut marks));
    let (subject, compiled) = subject_view(snapshot);
    let faults = match &verdict {
        Err(Blocker::Faults(faults)) => &faults[..],
        _ => &[],
    };
    for diagnostic in faults
        .iter()
        .chain(compiled.iter().flat_map(|(it, _)| it.warnings()))
    {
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
    for warning in faults
        .iter()
        .chain(compiled.iter().flat_map(|(it, _)| it.warnings()))
    {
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

fn files_in_front(snapshot: &Snapshot, marks: &mut Marks) -> Vec<(FileId, Arc<Loaded>)> {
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
        in_front.push((file.clone(), loaded));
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

fn subject_view(snapshot: &Snapshot) -> (SubjectView, Option<(Schema, Assumptions)>) {
    let subject = snapshot.subject();
    let mut view = SubjectView {
        pairing: subject.pairing,
        ..SubjectView::default()
    };
    if subject.instance.is_none() {
        view.case = subject.value.ok().map(|value| value.name);
    }
    let Ok(judge) = subject.judge else {
        return (view, None);
    };
    view.schema = Some(judge.target.clone());
    if judge.inline.is_none()
        && judge.project.reader.exists(&judge.target.file)
        && judge.target.file.is_local()
    {
        view.source = Some(snapshot.span(&judge.target.file, Default::default()));
    }
    let Ok(schema) = judge.compile(Reach::Entry) else {
        return (view, None);
    };
    let root = schema.root();
    view.source = Some(snapshot.span_in(root.source(), root.value().focus_span()));
    let why = match root.dialect_reason() {
        DialectReason::Declared => "from $schema",
        DialectReason::OpenApi => "from the document",
        DialectReason::Forced => "overriding $schema",
        DialectReason::Default if judge.project.config().dialect.is_none() => "the default",
        _ => "chosen",
    };
    let name = root.dialect().name();
    let assumptions = Assumptions {
        dialect: if uri::scheme(name).is_some() {
            uri::short_name(name)
        } else {
            name.to_owned()
        },
        why,
        is_dialect_assumed: root.dialect_reason() == DialectReason::Default,
        asserts_formats: judge.project.engine().asserts_formats(root.dialect()),
        is_in_description: root.dialect_reason() == DialectReason::OpenApi,
        fragment: root.value().pointer(),
    };
    (view, Some((schema, assumptions)))
}

fn verdict_view(snapshot: &Snapshot, judgement: Judgement, marks: &mut Marks) -> VerdictView {
    let Judgement {
        schema,
        file,
        counts,
        mut omitted,
        ..
    } = judgement;
    let mut maker = Causes::new(snapshot, &schema, &file);
    let mut causes = match &judgement.failures[..] {
        [Failure::Invalid(value, explanation)] if counts.values == 1 => {
            maker.of_value(value, explanation)
        }
        failures => maker.summarised(&judgement.summary, failures, &judgement.examples),
    };
    let mut rows = Vec::new();
    if counts.errors > MAX_MARKS {
        rows.push(Row::note(format!(
            "Only the first {MAX_MARKS} errors are underlined in the editor. Choose any row to \
             see its place."
        )));
        causes.insert(0, rows[0].clone());
    }
    for failure in &judgement.failures {
        let (value, explanation) = match failure {
            Failure::Invalid(value, explanation) => (value, explanation),
            Failure::Unjudged(fault) => {
                let row = unjudged_row(snapshot, fault);
                causes.push(row.clone());
                rows.push(row);
                continue;
            }
        };
        let first = rows.len();
        omitted += add_rows(snapshot, &schema, &file, value, explanation, &mut rows);
        if counts.values > 1 {
            for (row, finding) in rows[first..].iter_mut().zip(&explanation.findings) {
                if row.depth == 0 {
                    row.lead =
                        format!("line {} {}", grouped(value.line_of(finding.span)), row.lead);
                }
            }
        }
        for cause in explanation.causes() {
            if marks.is_full(&file) {
                break;
            }
            let range = value.in_file(cause.span).range();
            let mark = Mark {
                range,
                severity: Severity::Error,
                message: cause.message.clone(),
                brief: cause.brief(&schema),
            };
            marks.add(snapshot, &file, mark);
        }
    }
    rows.extend(omitted_row(omitted));
    VerdictView {
        name: judgement.name,
        counts,
        causes: causes.into(),
        tree: rows.into(),
        took: judgement.took,
    }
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

fn unjudged_row(snapshot: &Snapshot, fault: &Diagnostic) -> Row {
    let row = Row::of_diagnostic(snapshot, fault);
    let line = fault.place.as_ref().map_or(1, |place| place.position.line);
    Row {
        icon: Some(Icon::Warning),
        lead: format!("line {}", grouped(line)),
        trail: "not judged".to_owned(),
        instance: row.schema.clone(),
        schema: None,
        ..row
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
