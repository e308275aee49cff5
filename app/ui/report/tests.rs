//! The results of the test files.

use schemascope_engine::Severity;
use schemascope_engine::document::Span;

use super::row::readable;
use super::{Marks, Row, Rows};
use crate::analysis::tests::{CaseResult, Outcome, TestRun};
use crate::analysis::{Blocker, Snapshot, survey};
use crate::project::FileId;
use crate::ui::editor::Mark;
use crate::ui::widgets::Icon;

const FINDINGS_SHOWN: usize = 200;

pub(crate) struct TestsView {
    pub(crate) passed: usize,
    /// A file that cannot be run counts as one, as it does for `test`.
    pub(crate) count: usize,
    pub(crate) rows: Rows,
    pub(crate) marks: Marks,
}

impl TestsView {
    pub(crate) fn all_pass(&self) -> bool {
        self.count > 0 && self.passed == self.count
    }
}

pub(crate) fn view(snapshot: &Snapshot, runs: &[TestRun]) -> Result<TestsView, Blocker> {
    // The last results stay on show while a text is being typed.
    if let Some(fault) = snapshot.syntax_error_in_front() {
        return Err(fault.into());
    }
    let (mut rows, mut marks) = (Vec::new(), Marks::default());
    let (mut all_passed, mut count) = (0, 0);
    for run in runs {
        let heading = |text: String| Row {
            lead: snapshot.name_of(&run.file),
            instance: Some(snapshot.span(&run.file, Span::default())),
            ..Row::new(survey::of_tests(run).icon(), text)
        };
        let cases = match &run.cases {
            Ok(cases) => cases,
            Err(fault) => {
                rows.push(heading("cannot be run".to_owned()));
                rows.push(Row {
                    depth: 1,
                    ..Row::of_diagnostic(snapshot, fault)
                });
                marks.add_diagnostic(snapshot, fault);
                count += 1;
                continue;
            }
        };
        let (passing, failing): (Vec<_>, Vec<_>) = cases.iter().partition(|it| it.has_passed());
        rows.push(heading(format!(
            "{} of {} pass",
            passing.len(),
            cases.len()
        )));
        all_passed += passing.len();
        count += cases.len();
        for case in failing.into_iter().chain(passing) {
            add_case(snapshot, &run.file, case, &mut rows, &mut marks);
        }
    }
    Ok(TestsView {
        passed: all_passed,
        count,
        rows: rows.into(),
        marks,
    })
}

fn add_case(
    snapshot: &Snapshot,
    file: &FileId,
    case: &CaseResult,
    rows: &mut Vec<Row>,
    marks: &mut Marks,
) {
    let failure = match &case.outcome {
        Outcome::Broken(fault) => Some(readable(snapshot, fault)),
        _ => case.failure().map(str::to_owned),
    };
    let row = match &failure {
        Some(failure) => Row::new(Icon::Failed, format!("{}: {failure}", case.name)),
        None => Row::new(Icon::Passed, &case.name),
    };
    rows.push(Row {
        depth: 1,
        instance: Some(snapshot.span(file, case.span)),
        ..row
    });
    if let Some(message) = failure {
        let mark = Mark {
            range: case.span.range(),
            severity: Severity::Error,
            brief: message.clone(),
            message,
        };
        marks.add(snapshot, file, mark);
    }
    if let Outcome::Rejected(rejection) = &case.outcome {
        let data = rejection.document.value(rejection.data);
        for finding in rejection.explanation.causes().take(FINDINGS_SHOWN) {
            let instance = snapshot.span(&rejection.file, finding.span);
            let mut row = Row::of_finding(snapshot, &rejection.schema, data, finding, instance);
            row.depth += 2;
            rows.push(row);
        }
    }
}
