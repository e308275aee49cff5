//! The mutants of the schemas that some test files lead to.

use std::collections::HashMap;

use schemascope_engine::mutate::{Mutant, Outcome};
use schemascope_engine::{Cancel, Diagnostic, Error, Reach, Schema, Value};

use super::tests;
use crate::project::{FileId, FileValue, Projects, Target, test_file};

#[derive(Default)]
pub(crate) struct Mutation {
    /// By file, in the order of its text.
    pub(crate) mutants: Vec<Tried>,
    /// The cases that fail on the real schema, and so can catch nothing.
    pub(crate) failing: Vec<String>,
    /// Why a file or a case could not be run.
    pub(crate) faults: Vec<Diagnostic>,
    pub(crate) tests: usize,
}

pub(crate) struct Tried {
    pub(crate) mutant: Mutant,
    /// The schema that the outcome is for.
    pub(crate) target: Target,
    pub(crate) schema: Schema,
    /// The name of the case that caught it.
    pub(crate) caught_by: Option<String>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) caught: usize,
    pub(crate) missed: usize,
    pub(crate) equivalent: usize,
    pub(crate) undecided: usize,
}

impl Tally {
    /// Those that a test could catch, or may be able to.
    pub(crate) fn counted(self) -> usize {
        self.caught + self.missed + self.undecided
    }

    pub(crate) fn percent(self) -> f64 {
        if self.counted() == 0 {
            100.0
        } else {
            self.caught as f64 * 100.0 / self.counted() as f64
        }
    }

    pub(crate) fn summary(self) -> String {
        let percent = (self.percent() * 10.0).floor() / 10.0;
        let mut text = format!(
            "{} of {} mutants caught ({percent}%), {} missed",
            self.caught,
            self.counted(),
            self.missed
        );
        if self.undecided > 0 {
            text += &format!(", {} undecided", self.undecided);
        }
        if self.equivalent > 0 {
            text += &format!("; {} more proved equivalent", self.equivalent);
        }
        text
    }
}

impl Mutation {
    pub(crate) fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        for tried in &self.mutants {
            *match tried.mutant.outcome {
                Outcome::Caught(_) => &mut tally.caught,
                Outcome::Missed { .. } => &mut tally.missed,
                Outcome::Equivalent => &mut tally.equivalent,
                _ => &mut tally.undecided,
            } += 1;
        }
        tally
    }
}

/// A schema with all the cases that pass against it, in any test file.
struct Suite {
    target: Target,
    schema: Schema,
    cases: Vec<(String, FileValue)>,
}

/// How much an outcome says about a keyword that several targets share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Equivalent,
    Undecided,
    Missed,
    Caught,
}

impl Tried {
    fn strength(&self) -> Strength {
        match self.mutant.outcome {
            Outcome::Caught(_) => Strength::Caught,
            Outcome::Missed { .. } => Strength::Missed,
            Outcome::Equivalent => Strength::Equivalent,
            _ => Strength::Undecided,
        }
    }
}

/// A keyword that several targets share counts once, by the best that any of them does.
pub(crate) fn run(
    projects: &Projects,
    test_files: &[FileId],
    cancel: &Cancel,
) -> Result<Mutation, Error> {
    let (mut mutation, mut suites) = (Mutation::default(), Vec::new());
    for file in test_files {
        if let Err(fault) = gather(projects, file, &mut suites, &mut mutation) {
            mutation.faults.push(fault);
        }
    }

    let mut places = HashMap::<_, usize>::new();
    for Suite {
        target,
        schema,
        cases,
    } in suites
    {
        mutation.tests += cases.len();
        let values: Vec<Value<'_>> = cases.iter().map(|(_, value)| value.root()).collect();
        for mutant in schema.mutate(&values, cancel)? {
            let caught_by = if let Outcome::Caught(case) = mutant.outcome {
                Some(cases[case].0.clone())
            } else {
                None
            };
            let key = (
                mutant.place.uri.clone(),
                mutant.place.span,
                mutant.change.clone(),
            );
            let tried = Tried {
                mutant,
                target: target.clone(),
                schema: schema.clone(),
                caught_by,
            };
            if let Some(&place) = places.get(&key) {
                let known = &mut mutation.mutants[place];
                if known.strength() < tried.strength() {
                    *known = tried;
                }
            } else {
                places.insert(key, mutation.mutants.len());
                mutation.mutants.push(tried);
            }
        }
    }
    mutation
        .mutants
        .sort_by_cached_key(|it| (it.mutant.place.uri.clone(), it.mutant.place.span.start));
    Ok(mutation)
}

fn gather(
    projects: &Projects,
    file: &FileId,
    suites: &mut Vec<Suite>,
    mutation: &mut Mutation,
) -> Result<(), Diagnostic> {
    let first = |error: Error| error.diagnostics()[0].clone();
    let project = projects.of(file);
    let document = project.reader.document(file)?;
    for group in test_file::parse(&project.reader, file, document.root())? {
        for tested in &group.schemas {
            let judge = tests::judge_of(project, tested);
            let schema = match judge.and_then(|it| it.compile(Reach::Entry).map_err(first)) {
                Ok(schema) => schema,
                Err(fault) => {
                    mutation.faults.push(fault);
                    continue;
                }
            };
            // One schema may be named by its path here and by its identifier there.
            let is_it = |suite: &Suite| {
                suite.schema.root().place() == schema.root().place()
                    && suite.schema.direction() == schema.direction()
            };
            let index = suites.iter().position(is_it).unwrap_or(suites.len());
            if index == suites.len() {
                suites.push(Suite {
                    target: tested.target.clone(),
                    schema: schema.clone(),
                    cases: Vec::new(),
                });
            }
            for case in &group.cases {
                let name = group.name_of(case, tested);
                let judged = tests::data_of(project, file, case).and_then(|(_, value)| {
                    Ok((schema.is_valid(value.root()).map_err(first)?, value))
                });
                match judged {
                    Ok((is_valid, value)) if is_valid == case.is_valid => {
                        suites[index].cases.push((name, value))
                    }
                    Ok(_) => mutation.failing.push(format!("{}: {name}", file.name())),
                    Err(fault) => mutation.faults.push(fault),
                }
            }
        }
    }
    Ok(())
}
