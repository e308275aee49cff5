//! What new texts do to the schemas' health, and to the verdicts on instances and tests.

use schemascope_engine::{Cancel, Diagnostic, Error, Reach, Schema, Source};

use super::{Plan, followed};
use crate::analysis::coverage::Scope;
use crate::analysis::problems::{Checked, Checker};
use crate::analysis::subject::Judge;
use crate::analysis::{Blocker, Snapshot, ValueName, Verdict, samples, tests};
use crate::project::{FileId, Kind, Project, Projects, Reason, Target};

/// Of an instance or of a test case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Verdict(Verdict),
    Passed,
    Failed,
}

impl Outcome {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Verdict(verdict) => verdict.word(),
            Self::Passed => "passing",
            Self::Failed => "failing",
        }
    }

    pub(crate) fn is_good(self) -> bool {
        matches!(self, Self::Verdict(Verdict::Valid) | Self::Passed)
    }
}

#[derive(Debug)]
pub(crate) enum Verdicts {
    Compared {
        count: usize,
        /// Each with its old outcome and its new.
        changed: Vec<(ValueName, [Outcome; 2])>,
    },
    Unusable(Diagnostic),
}

pub(super) fn of(snapshot: &Snapshot, plan: &Plan) -> Verdicts {
    let (before, after) = (&snapshot.projects, &plan.applied_to(&snapshot.projects));
    let touched = plan.touched();
    let pairs = touched
        .iter()
        .map(|file| [*file, plan.file_afterwards(file)]);
    if let Some(fault) = new_errors(before, after, pairs, &snapshot.cancel)
        .into_iter()
        .next()
    {
        return Verdicts::Unusable(fault);
    }
    of_values(snapshot, plan, after)
}

/// `after` is the plan, applied.
pub(super) fn of_values(snapshot: &Snapshot, plan: &Plan, after: &Projects) -> Verdicts {
    let (before, cancel) = (&snapshot.projects, &snapshot.cancel);
    let touched = plan.touched();
    let touches_script = touched
        .iter()
        .any(|it| before.kind_of(it) == Some(Kind::Script));
    let (mut count, mut changed) = (0, Vec::new());
    for (file, kind) in snapshot.files() {
        let moved = plan.file_afterwards(&file);
        let [old, new] = match kind {
            _ if snapshot.cancel.is_cancelled() => break,
            Kind::Schema | Kind::Script => continue,
            Kind::Tests => [
                of_tests(before, &file, cancel),
                of_tests(after, moved, cancel),
            ],
            Kind::Instance => {
                let Some(pairing) = snapshot.pairing(&file) else {
                    continue;
                };
                let judge = snapshot.judge_of(&file, &pairing);
                let schema = judge.compile(Reach::Entry);
                let is_touched =
                    |source: &Source| touched.contains(&&FileId::new(source.location()));
                if !touches_script
                    && !touched.contains(&&file)
                    && !schema.iter().flat_map(Schema::sources).any(is_touched)
                {
                    continue;
                }
                let project = after.of(moved);
                let target = match (pairing.reason, &plan.moved_value) {
                    (Reason::Chosen | Reason::OnShow | Reason::Guess, Some(movement)) => {
                        Some(followed(&judge.target, movement))
                    }
                    (Reason::Chosen | Reason::OnShow | Reason::Guess, None) => {
                        Some(judge.target.clone())
                    }
                    _ => project.pairing(moved).map(|it| it.schema),
                };
                let afterwards =
                    target.map(|target| project.compile_for(moved, &target, Reach::Entry));
                [
                    of_instance(before.of(&file), &file, Some(schema), cancel),
                    of_instance(project, moved, afterwards, cancel),
                ]
            }
        };
        count += old.len();
        for (index, (name, was)) in old.into_iter().enumerate() {
            let becomes = new
                .get(index)
                .map_or(Outcome::Verdict(Verdict::Error), |it| it.1);
            if was != becomes {
                changed.push((name, [was, becomes]));
            }
        }
    }
    Verdicts::Compared { count, changed }
}

/// The errors of the first schema that has more of some kind afterwards. Each file is given by its
/// name before and after.
pub(in crate::analysis) fn new_errors<'f>(
    before: &Projects,
    after: &Projects,
    files: impl Iterator<Item = [&'f FileId; 2]>,
    cancel: &Cancel,
) -> Vec<Diagnostic> {
    let [old_checker, new_checker] =
        [before, after].map(|projects| Checker::new(projects, &[], cancel));
    let errors = |checker: &Checker<'_>, file: &FileId| {
        let mut found = match checker.check(&Target::whole(file.clone())) {
            Checked::Found(problems) => problems.into_iter().map(|it| it.diagnostic).collect(),
            Checked::Unreadable(faults) => faults,
        };
        found.retain(Diagnostic::is_error);
        found
    };
    for [old, new] in files.filter(|[old, _]| before.kind_of(old) == Some(Kind::Schema)) {
        let (found, known) = (errors(&new_checker, new), errors(&old_checker, old));
        let count = |all: &[Diagnostic], kind: &str| {
            all.iter().filter(|it| it.cause.name() == kind).count()
        };
        let mut added = Vec::new();
        for error in &found {
            let kind = error.cause.name();
            if count(&found, kind) > count(&known, kind) {
                added.push(error.clone());
            }
        }
        if !added.is_empty() {
            return added;
        }
    }
    Vec::new()
}

pub(in crate::analysis) fn of_instance(
    project: &Project,
    file: &FileId,
    schema: Option<Result<Schema, Error>>,
    cancel: &Cancel,
) -> Vec<(ValueName, Outcome)> {
    let loaded = project.reader.load(file);
    let mut outcomes = Vec::new();
    for (index, part) in loaded.parts.iter().enumerate() {
        let verdict = match (&schema, &part.content) {
            (Some(Ok(schema)), Ok(value)) => {
                Verdict::of(&schema.evaluation(value.root()).cancel(cancel).run())
            }
            _ => Verdict::Error,
        };
        outcomes.push((
            ValueName::of(file, &loaded, index),
            Outcome::Verdict(verdict),
        ));
    }
    outcomes
}

pub(in crate::analysis) fn of_tests(
    projects: &Projects,
    file: &FileId,
    cancel: &Cancel,
) -> Vec<(ValueName, Outcome)> {
    let run = tests::run(projects.of(file), file, None, cancel);
    let mut outcomes = Vec::new();
    for case in run.cases.unwrap_or_default() {
        let outcome = if case.has_passed() {
            Outcome::Passed
        } else {
            Outcome::Failed
        };
        outcomes.push((ValueName::Case(case.name), outcome));
    }
    outcomes
}

/// For two schemas that stand in the place of the judge's, the old one first. `present` is what
/// the judge compiles to.
pub(in crate::analysis) fn of_samples(
    snapshot: &Snapshot,
    judge: &Judge<'_>,
    present: &Schema,
    schemas: [&Schema; 2],
) -> Result<Verdicts, Blocker> {
    let (mut count, mut changed) = (0, Vec::new());
    for sample in samples::gather(snapshot, judge, present, Scope::All)? {
        for value in &sample.values {
            let verdicts = schemas.map(|schema| {
                Verdict::of(
                    &schema
                        .evaluation(value.root())
                        .cancel(&snapshot.cancel)
                        .run(),
                )
            });
            count += 1;
            if verdicts[0] != verdicts[1] {
                let name = match sample.values.len() {
                    1 => sample.name.clone(),
                    _ => ValueName::Line(sample.file.clone(), value.line_of(value.root().span())),
                };
                let outcome = |verdict| match sample.expected {
                    Some(expected) if expected == verdict => Outcome::Passed,
                    Some(_) => Outcome::Failed,
                    None => Outcome::Verdict(verdict),
                };
                changed.push((name, verdicts.map(outcome)));
            }
        }
    }
    Ok(Verdicts::Compared { count, changed })
}
