//! Runs a candidate to see whether it takes one branch.

use super::Target;
use super::goal::Verdict;
use crate::document::{Document, Value};
use crate::kernel::evaluate::{Cancel, Outcome, Plugin};
use crate::solver::Budget;

use crate::kernel::schema::{Schema, SchemaKeyword};

/// A candidate that costs more keywords than this is dropped.
const MAX_STEPS: usize = 500_000;

struct Trial<'a> {
    target: Target<'a>,
    is_reached: bool,

    steps: usize,
    stop: &'a Cancel,
}

impl Plugin for Trial<'_> {
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        value: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        self.steps += 1;
        if self.steps == MAX_STEPS {
            self.stop.cancel();
        }
        if keyword.id() == self.target.keyword.id()
            && self
                .target
                .listed_value()
                .is_none_or(|listed| listed == value)
        {
            let passed = outcome.took_passing_branch(keyword);
            self.is_reached |= Verdict::of(passed) == self.target.verdict;
        }
    }
}

/// Whether the candidate has a verdict, and takes the branch on the way to it.
pub(super) fn reaches(
    schema: &Schema,
    candidate: &Document,
    target: Target<'_>,
    budget: &mut Budget,
) -> bool {
    let stop = Cancel::new();
    let mut trial = Trial {
        target,
        is_reached: false,
        steps: 0,
        stop: &stop,
    };
    let has_verdict = schema
        .evaluation(candidate)
        .plugin(&mut trial)
        .cancel(&stop)
        .run()
        .is_ok();
    budget.spend(trial.steps / 2);
    has_verdict && trial.is_reached
}
