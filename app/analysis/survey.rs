//! Each instance's verdict, and the results of the test files.

use std::sync::Arc;

use schemascope_engine::coverage::Coverage;
use schemascope_engine::explain::Explanation;
use schemascope_engine::{Cause, Diagnostic, Document, Error, Reach, Schema, Severity, Value};

use super::session::Session;
use super::{Blocker, Row, Survey, Verdict};
use crate::files::Kind;
use crate::testing::{CaseResult, Outcome, Runner};
use crate::ui::editor::Mark;
use crate::ui::widgets::Icon;
use crate::workspace::{FileId, FileSpan};

/// Runs tests on the workspace's buffers. It can count the cases of one schema towards its coverage.
pub(super) struct Tests<'a> {
    pub(super) session: &'a Session,
    pub(super) measured: Option<(&'a Schema, &'a mut Coverage)>,
    /// The number that the next measured case gets, and for each so far its name and place.
    pub(super) cases: &'a mut Vec<(String, Option<FileSpan>)>,
    pub(super) last_read: Option<FileId>,
}

impl Runner for Tests<'_> {
    fn compile(&mut self, uri: &str, inline: Option<Document>) -> Result<Schema, Error> {
        self.session.compile_test_target(uri, inline)
    }

    fn read(&mut self, uri: &str) -> Result<Arc<Document>, Diagnostic> {
        let id = FileId::new(uri);
        self.last_read.get_or_insert(id.clone());
        self.session.load(&id).only(&id)
    }

    fn explain(
        &mut self,
        schema: &Schema,
        case: &str,
        instance: Value<'_>,
    ) -> Result<Explanation, Error> {
        let Some((measured, coverage)) = &mut self.measured else {
            return schema
                .evaluation(instance)
                .cancel(&self.session.cancel)
                .explain();
        };
        if measured.root().location() == schema.root().location() {
            coverage.set_instance(self.cases.len());
            let spot = self
                .last_read
                .as_ref()
                .filter(|_| instance.parent().is_some())
                .map(|file| self.session.spot(file, instance.focus_span()));
            self.cases.push((format!("test: {case}"), spot));
            measured
                .evaluation(instance)
                .plugin(*coverage)
                .cancel(&self.session.cancel)
                .run()?;
        }
        Ok(Explanation::default())
    }
}

pub(super) fn take(session: &Session) -> Result<Survey, Blocker> {
    let mut standing = Survey::default();
    let schema = match session.entry(Reach::Entry) {
        // The tests would run on the last text that parsed, and seem to be current.
        Err(Blocker::Faults(faults)) if faults[0].cause == Cause::Syntax => {
            return Err(Blocker::Faults(faults));
        }
        compiled => compiled.ok(),
    };
    for id in session
        .snapshot
        .judged
        .iter()
        .take_while(|_| !session.cancel.is_cancelled())
    {
        let verdict = match (&session.load(id).values, &schema) {
            (Err(_), _) => Verdict::Error,
            (_, None) => continue,
            (Ok(values), Some(schema)) => {
                let judge = |all: bool, it: &super::library::Value| {
                    Ok::<_, Error>(
                        all && schema
                            .evaluation(&*it.document)
                            .cancel(&session.cancel)
                            .run()?,
                    )
                };
                Verdict::of(&values.iter().try_fold(true, judge))
            }
        };
        standing.verdicts.insert(id.clone(), verdict);
    }
    let mut rows = Vec::new();
    for id in session
        .snapshot
        .of_kind(Kind::Tests)
        .take_while(|_| !session.cancel.is_cancelled())
    {
        let results = Tests {
            session,
            measured: None,
            cases: &mut Vec::new(),
            last_read: None,
        }
        .run_file(id.uri());
        let cases = results.as_deref().unwrap_or_default();
        let passed = cases
            .iter()
            .filter(|case| matches!(case.outcome, Outcome::Passed))
            .count();
        let verdict = Verdict::of(&results.as_ref().map(|_| passed == cases.len()));
        (standing.tests_passed, standing.tests) =
            (standing.tests_passed + passed, standing.tests + cases.len());
        standing.verdicts.insert(id.clone(), verdict);
        let text = if results.is_ok() {
            format!("{passed} of {} pass", cases.len())
        } else {
            "cannot be run".to_owned()
        };
        rows.push(Row {
            icon: Some(verdict.icon()),
            lead: id.name(),
            text,
            instance: Some(session.spot(id, Default::default())),
            ..Row::default()
        });
        if let Err(fault) = &results {
            rows.push(Row {
                depth: 1,
                ..session.row_of(fault)
            });
            session.mark(&mut standing.marks, fault, 0);
        }
        let (passing, failing): (Vec<_>, Vec<_>) = cases
            .iter()
            .partition(|case| matches!(case.outcome, Outcome::Passed));
        for case in failing.into_iter().chain(passing) {
            rows.extend(case_rows(session, id, case));
            let mark = case.outcome.failure().map(|message| Mark {
                range: case.span.range(),
                severity: Severity::Error,
                message,
            });
            mark.into_iter()
                .for_each(|mark| session.add_mark(&mut standing.marks, id, mark));
        }
    }
    Ok(Survey {
        test_rows: rows.into(),
        ..standing
    })
}

fn case_rows(session: &Session, file: &FileId, case: &CaseResult) -> Vec<Row> {
    let failure = case.outcome.failure();
    let mut rows = vec![Row {
        depth: 1,
        icon: Some(if failure.is_some() {
            Icon::Failed
        } else {
            Icon::Passed
        }),
        text: failure.map_or_else(
            || case.name.clone(),
            |failure| format!("{}: {}", case.name, session.readable(&failure)),
        ),
        instance: Some(session.spot(file, case.span)),
        ..Row::default()
    }];
    if let Outcome::Rejected {
        schema,
        uri,
        document,
        root,
        explanation,
    } = &case.outcome
    {
        let findings = explanation.findings.iter().take(200).map(|it| {
            session.row_of_finding(schema, &FileId::new(uri), document.value(*root), it, 0)
        });
        rows.extend(findings.map(|row| Row {
            depth: row.depth + 2,
            ..row
        }));
    }
    rows
}
