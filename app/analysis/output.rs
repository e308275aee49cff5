//! The verdict, the output tree and the four standard formats.

use std::time::Instant;

use ropey::Rope;
use schemascope_engine::explain::{Explanation, Finding, FindingKind};
use schemascope_engine::{
    Cause, Diagnostic, DialectReason, Error, Evaluation, OutputFormat, Reach, Schema, Severity,
    Value, uri,
};

use super::report::{Assumptions, Marks};
use super::row::shown_pointer;
use super::session::Session;
use super::{Blocker, Judgement, Row, Rows, Update};
use crate::files;
use crate::ui::editor::Mark;
use crate::ui::widgets::Icon;
use crate::workspace::FileId;

/// The most rows that a panel lists. The rest are counted.
pub(super) const MAX_ROWS: usize = 200_000;
/// The most places that one file has marked.
const MAX_MARKS: usize = 5000;
const MAX_STANDARD_TEXT: usize = 32 << 20;

pub(super) fn verdict(session: &Session) -> Update {
    let started = Instant::now();
    let mut marks = Marks::default();
    let (schema, instance) = (session.entry(Reach::Entry), session.instance());
    let judgement = match (&schema, &instance) {
        (Err(Blocker::Faults(first)), Err(Blocker::Faults(second))) => {
            Err(Blocker::Faults([&first[..], second].concat()))
        }
        (_, Err(broken @ Blocker::Faults(_))) | (Err(broken), _) | (_, Err(broken)) => {
            Err(broken.clone())
        }
        (Ok(schema), Ok(_)) => {
            tree(session, schema, |it| it.explain(), Some(&mut marks)).map(|it| Judgement {
                took: started.elapsed(),
                ..it
            })
        }
    };
    let faults = if let Err(Blocker::Faults(faults)) = &judgement {
        faults.clone()
    } else {
        Vec::new()
    };
    let in_front: Vec<_> = session
        .snapshot
        .in_front
        .iter()
        .filter(|id| session.snapshot.texts.contains_key(id))
        .map(|id| (id.clone(), session.load(id)))
        .collect();
    faults
        .iter()
        .chain(schema.iter().flat_map(Schema::warnings))
        .for_each(|fault| session.mark(&mut marks, fault, 0));
    for (id, loaded) in &in_front {
        loaded
            .values
            .as_ref()
            .err()
            .into_iter()
            .for_each(|fault| session.mark(&mut marks, fault, 0));
        for value in loaded.values.iter().flatten().take(MAX_MARKS) {
            files::notices(id.uri(), &value.document)
                .iter()
                .for_each(|notice| session.mark(&mut marks, notice, value.offset));
            // The status bar asks for pointers, so their table is built here rather than on the window's thread.
            value.document.root().parent();
        }
    }
    let wanted = |fault: &Diagnostic| {
        if let Cause::Unavailable(uri) = &fault.cause {
            uri.starts_with("http").then(|| FileId::new(uri))
        } else {
            None
        }
    };
    let missing = faults.iter().filter_map(wanted).collect();
    let rows: Rows = faults
        .iter()
        .filter(|fault| fault.is_error())
        .map(|fault| session.row_of(fault))
        .collect();
    let schema = schema.ok();
    let assumptions = schema.as_ref().map(|schema| assumptions(session, schema));
    let read: Vec<FileId> = session.reads().into_iter().map(|(id, _)| id).collect();
    session.memory.library.keep_only(|id| {
        read.contains(id)
            || session
                .snapshot
                .files
                .binary_search_by_key(&id, |(listed, _)| listed)
                .is_ok()
    });
    Box::new(move |report| {
        report.verdict.take(judgement);
        (report.faults, report.marks, report.read, report.missing) = (rows, marks, read, missing);
        (report.schema, report.assumptions) = (
            schema.or(report.schema.take()),
            assumptions.or(report.assumptions.take()),
        );
        report
            .in_front
            .retain(|id, _| in_front.iter().any(|(front, _)| front == id));
        report.in_front.extend(
            in_front
                .into_iter()
                .filter(|(_, loaded)| loaded.values.is_ok()),
        );
    })
}

fn assumptions(session: &Session, schema: &Schema) -> Assumptions {
    let root = schema.root();
    let why = match root.dialect_reason() {
        DialectReason::Declared => "from $schema",
        DialectReason::OpenApi => "from the document",
        DialectReason::Forced => "overriding $schema",
        DialectReason::Default if session.snapshot.setup.project.dialect.is_none() => "the default",
        _ => "chosen",
    };
    let name = root.dialect().name();
    let dialect = if uri::scheme(name).is_some() {
        uri::short_name(name)
    } else {
        name.to_owned()
    };
    Assumptions {
        dialect,
        why,
        asserts_formats: session.engine().asserts_formats(root.dialect()),
        fragment: root.value().pointer(),
    }
}

pub(super) fn with_passing(session: &Session) -> Result<Rows, Blocker> {
    Ok(tree(
        session,
        &session.entry(Reach::Entry)?,
        |it| it.explain_all(),
        None,
    )?
    .rows)
}

fn tree(
    session: &Session,
    schema: &Schema,
    explain: fn(Evaluation<'_>) -> Result<Explanation, Error>,
    mut marks: Option<&mut Marks>,
) -> Result<Judgement, Blocker> {
    let (file, values) = session.instance()?;
    let (mut rows, mut is_valid, mut errors, mut omitted) = (Vec::new(), true, 0, 0);
    for value in &values {
        let explanation = explain(schema.evaluation(&*value.document).cancel(&session.cancel))?;
        (is_valid, errors) = (
            is_valid && explanation.valid,
            errors + explanation.error_count(),
        );
        let room = MAX_ROWS.saturating_sub(rows.len());
        omitted += explanation.omitted
            + explanation
                .findings
                .iter()
                .skip(room)
                .filter(|finding| finding.depth == 0)
                .count();
        for finding in explanation.findings.iter().take(room) {
            let mut row =
                session.row_of_finding(schema, &file, value.document.root(), finding, value.offset);
            if values.len() > 1 && finding.depth == 0 {
                row.lead = format!(
                    "line {} {}",
                    value.line + value.document.position(finding.span.start).line,
                    row.lead
                );
            }
            rows.push(row);
        }
        if let Some(marks) = marks.as_deref_mut() {
            for cause in explanation.causes().take(MAX_MARKS) {
                let range = cause.span.shifted(value.offset).range();
                session.add_mark(
                    marks,
                    &file,
                    Mark {
                        range,
                        severity: Severity::Error,
                        message: cause.message.clone(),
                    },
                );
            }
        }
    }
    let note = (omitted > 0).then(|| Row {
        icon: Some(Icon::Note),
        text: format!("and {omitted} more, which are not listed"),
        ..Row::default()
    });
    let unmarked = (errors > MAX_MARKS).then(|| Row {
        icon: Some(Icon::Note),
        text: format!(
            "Only the first {MAX_MARKS} errors are underlined in the editor. Choose any row to see its place."
        ),
        is_quiet: true,
        ..Row::default()
    });
    Ok(Judgement {
        is_valid,
        errors,
        rows: unmarked.into_iter().chain(rows).chain(note).collect(),
        took: Default::default(),
    })
}

pub(super) fn standard(session: &Session, format: OutputFormat) -> Result<Rope, Blocker> {
    use std::fmt::Write;
    struct Capped(String);
    impl Write for Capped {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0.push_str(text);
            if self.0.len() > MAX_STANDARD_TEXT {
                Err(std::fmt::Error)
            } else {
                Ok(())
            }
        }
    }
    let (schema, mut text) = (session.entry(Reach::Entry)?, Capped(String::new()));
    for value in session.instance()?.1 {
        if writeln!(
            text,
            "{:#}",
            schema
                .evaluation(&*value.document)
                .cancel(&session.cancel)
                .output(format)?
        )
        .is_err()
        {
            text.0 +=
                "\n// The rest is left out here. `schemascope validate --output` prints it all.\n";
            break;
        }
    }
    Ok(Rope::from(text.0))
}

impl Session {
    /// `offset` is where the text that the finding's span refers to starts in the file.
    pub(super) fn row_of_finding(
        &self,
        schema: &Schema,
        file: &FileId,
        root: Value<'_>,
        finding: &Finding,
        offset: usize,
    ) -> Row {
        let (icon, is_quiet) = match finding.kind {
            FindingKind::Error | FindingKind::Closest => (Icon::Failed, false),
            FindingKind::Passed => (Icon::Passed, true),
            _ => (Icon::Aside, true),
        };
        let mut subschema = schema.subschema(finding.schema);
        // An alternative that is only a reference is best shown by what it refers to.
        if let Some(target) = subschema
            .keywords()
            .find_map(|keyword| keyword.reference())
            .filter(|_| finding.label.is_some())
        {
            subschema = target;
        }
        Row {
            depth: finding.depth,
            icon: Some(icon),
            lead: finding.label.clone().unwrap_or_else(|| {
                shown_pointer(root.document().value(finding.instance).pointer_from(root))
            }),
            text: finding.message.clone(),
            is_quiet,
            is_folded: finding.is_folded,
            instance: Some(self.spot(file, finding.span.shifted(offset))),
            ..self.row_for(subschema, finding.keyword.map(|id| schema.keyword(id)))
        }
    }

    pub(super) fn add_mark(&self, marks: &mut Marks, file: &FileId, mark: Mark) {
        if let Some(text) = self.snapshot.texts.get(file) {
            let (_, marks) = marks
                .entry(file.clone())
                .or_insert((text.version, Vec::new()));
            marks.extend((marks.len() < MAX_MARKS).then_some(mark));
        }
    }

    pub(super) fn mark(&self, marks: &mut Marks, diagnostic: &Diagnostic, offset: usize) {
        let Some(place) = &diagnostic.place else {
            return;
        };
        let mark = Mark {
            range: place.span.shifted(offset).range(),
            severity: diagnostic.severity,
            message: self.readable(&diagnostic.message),
        };
        self.add_mark(marks, &FileId::new(&place.uri), mark);
    }
}
