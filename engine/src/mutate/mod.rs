//! Whether tests would notice a slip in a schema.
//!
//! Each mutant is the schema with one assertion altered. It is caught if a test's verdict changes.
//! For one that is not, the solver finds an instance that would catch it, or proves that there is
//! none.

mod changes;

use foldhash::HashMap;

use self::changes::Change;
use crate::diagnostic::{Cause, Error, Place};
use crate::document::{Json, Value};
use crate::kernel::evaluate::{self, Cancel, Plugin};
use crate::kernel::schema::{KeywordId, Schema, SchemaKeyword};
use crate::solver::{
    Answer, Budget, Claim, Doubt, Graph, Limits, NodeId, Part, Reading, Solver, judging,
};
use crate::source::Origin;

const LIMITS: Limits = Limits {
    total: 400_000_000,
    attempt: 1_000_000,
    characters: 100_000,
    children: 10_000,
};
/// A larger test would not make a readable start for a new one.
const LARGEST_SEED: usize = 2 << 10;

/// The schema with one assertion altered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mutant {
    /// The keyword.
    pub place: Place,
    /// What was done to it, such as "maximum 99 raised to 100".
    pub change: String,
    /// What became of it.
    pub outcome: Outcome,
}

/// What became of a [`Mutant`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The test at this place in the list gets another verdict.
    Caught(usize),
    /// No test does, and this instance would.
    Missed {
        /// The instance.
        instance: Json,
        /// The real schema's verdict on it.
        valid: bool,
    },
    /// It is proved to accept what the schema does.
    Equivalent,
    /// No test catches it, and for this reason it is not known whether any could.
    Undecided(String),
}

impl Schema {
    /// Every mutant of the subschemas that evaluation can reach, built-in ones aside, in the order
    /// of the text. `tests` are the instances of tests that pass.
    ///
    /// # Errors
    /// It was cancelled, or a test has no verdict.
    pub fn mutate(&self, tests: &[Value<'_>], cancel: &Cancel) -> Result<Vec<Mutant>, Error> {
        let mut reach = Reach::default();
        let mut verdicts = Vec::new();
        for (number, &test) in tests.iter().enumerate() {
            reach.test = number;
            verdicts.push(
                self.evaluation(test)
                    .plugin(&mut reach)
                    .cancel(cancel)
                    .run()?,
            );
        }
        let mut graph = Graph::default();
        let root = graph.add(self);
        let mut schemas: Vec<_> = graph
            .reachable(root)
            .into_iter()
            .map(|node| graph.schema(node))
            .collect();
        schemas.sort_by_key(|schema| schema.id());
        schemas.dedup_by_key(|schema| schema.id());
        schemas.retain(|schema| schema.source().origin() != Origin::BuiltIn);
        let mut keywords: Vec<_> = schemas.into_iter().flat_map(judging).collect();
        keywords.sort_by_key(|it| (it.schema().source().location(), it.key().span().start));

        let mut trial = Trial {
            solver: Solver::new(graph, Budget::new(LIMITS, cancel)),
            schema: self,
            root,
            tests,
            verdicts,
        };
        trial.solver.start_altering(root);
        let mut mutants = Vec::new();
        for keyword in keywords {
            let reaching = reach
                .tests
                .get(&keyword.id())
                .map_or(&[][..], Vec::as_slice);
            for change in changes::of(keyword, &mut trial.solver) {
                if cancel.is_cancelled() {
                    return Err(Error::new(Cause::Cancelled, "the mutation was cancelled"));
                }
                let outcome = trial.run(keyword, &change, reaching);
                mutants.push(Mutant {
                    place: keyword.place(),
                    change: change.description,
                    outcome,
                });
            }
        }
        Ok(mutants)
    }
}

/// The tests that reach each keyword. No other can notice that it is altered.
#[derive(Default)]
struct Reach {
    test: usize,
    tests: HashMap<KeywordId, Vec<usize>>,
}

impl Plugin for Reach {
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        _: Value<'_>,
        _: evaluate::Outcome<'_>,
    ) {
        let tests = self.tests.entry(keyword.id()).or_default();
        if tests.last() != Some(&self.test) {
            tests.push(self.test);
        }
    }
}

struct Trial<'a, 's> {
    solver: Solver<'s>,
    schema: &'s Schema,
    root: NodeId,
    tests: &'a [Value<'a>],
    verdicts: Vec<bool>,
}

impl<'s> Trial<'_, 's> {
    fn run(&mut self, keyword: SchemaKeyword<'s>, change: &Change, reaching: &[usize]) -> Outcome {
        self.solver.undo_alterations();
        let (schema, part) = match change.refusal {
            Some(refusal) => (refusal, Part::Refusal(refusal)),
            None => (keyword.schema().id(), Part::Keyword(keyword.id())),
        };
        self.solver.alter(schema, part, change.alteration.clone());
        let mutant = self
            .solver
            .passes(self.root, self.solver.altered(self.root));
        let mut has_run_all = true;
        for &test in reaching {
            self.solver.budget.start_attempt();
            match self.solver.holds(mutant, self.tests[test]) {
                Some(verdict) if verdict != self.verdicts[test] => return Outcome::Caught(test),
                Some(_) => {}
                None => has_run_all = false,
            }
        }

        let size = |test: &Value<'_>| test.span().range().len();
        let valid_tests = reaching
            .iter()
            .filter(|&&test| self.verdicts[test])
            .map(|&test| self.tests[test]);
        let seed = valid_tests
            .filter(|test| size(test) <= LARGEST_SEED)
            .min_by_key(size);
        let original = self.solver.passes(self.root, Reading::Original);
        let mut outcome = Outcome::Equivalent;
        for valid in [!change.loosens, change.loosens] {
            self.solver.budget.start_attempt();
            outcome = match self
                .solver
                .solve_near(&[original.when(valid), mutant.when(!valid)], seed)
            {
                Answer::Impossible => continue,
                Answer::Found(_) if !has_run_all => {
                    Outcome::Undecided("a test gets no verdict on it within the limits".to_owned())
                }
                Answer::Found(found) if self.tells_apart(&found.json, mutant, valid) => {
                    return Outcome::Missed {
                        instance: found.json.clone(),
                        valid,
                    };
                }
                Answer::Found(_) => Outcome::Undecided(Doubt::Intricate.reason()),
                Answer::Unknown(doubt) => Outcome::Undecided(doubt.reason()),
            };
        }
        outcome
    }

    fn tells_apart(&mut self, instance: &Json, mutant: Claim, valid: bool) -> bool {
        self.solver.budget.start_attempt();
        let Ok(document) = instance.to_document() else {
            return false;
        };
        self.schema.is_valid(&document) == Ok(valid)
            && self.solver.holds(mutant, document.root()) == Some(!valid)
    }
}
