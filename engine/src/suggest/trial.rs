//! Runs a candidate to see whether it takes one branch.

use super::Target;
use super::budget::Budget;
use super::goal::Verdict;
use crate::document::{Document, Value};
use crate::kernel::evaluate::{Cancel, Outcome, Plugin};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{Schema, SchemaKeyword, Subschema};

/// A candidate that costs more keywords than this is dropped.
const MAX_STEPS: usize = 500_000;

struct Trial<'a> {
    target: Target<'a>,
    is_reached: bool,
    last_verdict: bool,
    steps: usize,
    stop: &'a Cancel,
}

impl Plugin for Trial<'_> {
    fn after_keyword(&mut self, keyword: SchemaKeyword<'_>, _: Value<'_>, outcome: Outcome<'_>) {
        self.steps += 1;
        if self.steps == MAX_STEPS {
            self.stop.cancel();
        }
        if keyword.id() == self.target.keyword.id() {
            // As in coverage, the branches of `if` are those of its subschema.
            let passed = if matches!(keyword.op(), Op::If(_)) { self.last_verdict } else { outcome.is_valid() };
            self.is_reached |= Verdict::of(passed) == self.target.verdict;
        }
    }

    fn after_schema(&mut self, _: Subschema<'_>, _: Value<'_>, valid: bool) {
        self.last_verdict = valid;
    }
}

/// Whether the candidate has a verdict, and takes the branch on the way to it.
pub(super) fn reaches(schema: &Schema, candidate: &Document, target: Target<'_>, budget: &mut Budget) -> bool {
    let stop = Cancel::new();
    let mut trial = Trial { target, is_reached: false, last_verdict: true, steps: 0, stop: &stop };
    let has_verdict = schema.evaluation(candidate).plugin(&mut trial).cancel(&stop).run().is_ok();
    budget.spend(trial.steps / 2);
    has_verdict && trial.is_reached
}
