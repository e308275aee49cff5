//! Each instance's schema and verdict, and the results of the test files.

use std::collections::BTreeMap;

use schemascope_engine::Reach;

use super::tests::{self, Outcome, TestRun};
use super::{Snapshot, Verdict};
use crate::project::{FileId, Kind, Pairing};

/// What judges one instance.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pairings {
    pub(crate) in_window: Option<Pairing>,
    /// What `validate --auto` uses.
    pub(crate) in_project: Option<Pairing>,
}

pub(crate) fn pairings(snapshot: &Snapshot) -> BTreeMap<FileId, Pairings> {
    let mut all = BTreeMap::new();
    for file in snapshot.files_of(Kind::Instance) {
        let in_project = snapshot.projects.of(&file).pairing(&file);
        all.insert(
            file.clone(),
            Pairings {
                in_window: snapshot.pairing(&file),
                in_project,
            },
        );
    }
    all
}

pub(crate) struct Survey {
    /// Of the instances that have a schema, and of the test files.
    pub(crate) verdicts: BTreeMap<FileId, Verdict>,
    pub(crate) tests: Vec<TestRun>,
}

pub(crate) fn take(snapshot: &Snapshot) -> Survey {
    let mut survey = Survey {
        verdicts: BTreeMap::new(),
        tests: Vec::new(),
    };
    for (file, kind) in snapshot.files() {
        let project = snapshot.projects.of(&file);
        let verdict = match kind {
            _ if snapshot.cancel.is_cancelled() => break,
            Kind::Schema | Kind::Script => None,
            Kind::Instance => of_instance(snapshot, &file),
            Kind::Tests => {
                let mut run = tests::run(project, &file, None, &snapshot.cancel);
                if let Some(fault) = project.contents.config_fault() {
                    run.cases = Err(fault.clone());
                }
                let verdict = of_tests(&run);
                survey.tests.push(run);
                Some(verdict)
            }
        };
        survey
            .verdicts
            .extend(verdict.map(|verdict| (file, verdict)));
    }
    survey
}

fn of_instance(snapshot: &Snapshot, file: &FileId) -> Option<Verdict> {
    let judge = snapshot.judge_of(file, &snapshot.pairing(file)?);
    let (Ok(schema), None) = (judge.compile(Reach::Entry), judge.project.fault()) else {
        return Some(Verdict::Error);
    };
    let mut worst = Verdict::Valid;
    for part in &snapshot.load(file).parts {
        let Ok(value) = &part.content else {
            return Some(Verdict::Error);
        };
        let result = schema
            .evaluation(value.root())
            .cancel(&snapshot.cancel)
            .run();
        worst = worst.max(Verdict::of(&result));
    }
    Some(worst)
}

pub(crate) fn of_tests(run: &TestRun) -> Verdict {
    let Ok(cases) = &run.cases else {
        return Verdict::Error;
    };
    let verdicts = cases.iter().map(|case| match case.outcome {
        Outcome::Passed => Verdict::Valid,
        Outcome::Accepted | Outcome::Rejected(_) | Outcome::Untrue(_) => Verdict::Invalid,
        Outcome::Broken(_) => Verdict::Error,
    });
    verdicts.max().unwrap_or(Verdict::Valid)
}
