//! Which limits have been tested with the values on either side of them.

use foldhash::HashSet;

use super::Target;
use super::finder::Finder;
use super::goal::{Goal, Verdict};
use crate::document::{Value, ValueId};
use crate::kernel::evaluate::{Outcome, Plugin};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{KeywordId, SchemaKeyword};

/// A test at a greater size would not be read.
const LARGEST_SIZE: usize = 1_000;

#[derive(Default)]
pub(super) struct Edges {
    reached: HashSet<(KeywordId, Verdict)>,
    /// What the limits were applied to in the last evaluation.
    applied: Vec<(KeywordId, Verdict, ValueId)>,
}

pub(super) fn has_edges(keyword: SchemaKeyword<'_>) -> bool {
    match keyword.op() {
        Op::Size(rule) => rule.limit <= LARGEST_SIZE,
        op => matches!(op, Op::Bound(_)),
    }
}

impl Edges {
    pub(super) fn is_reached(&self, target: Target<'_>) -> bool {
        self.reached
            .contains(&(target.keyword.id(), target.verdict))
    }

    /// Takes in the evaluation of an instance.
    pub(super) fn note(&mut self, instance: Value<'_>, finder: &mut Finder<'_>) {
        for (keyword, verdict, value) in self.applied.drain(..) {
            if !self.reached.contains(&(keyword, verdict)) {
                finder.solver.budget.start_attempt();
                let claim = finder.claim(&Goal::Edge(keyword, verdict));
                if finder.solver.holds(claim, instance.document().value(value)) == Some(true) {
                    self.reached.insert((keyword, verdict));
                }
            }
        }
    }
}

impl Plugin for Edges {
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        if has_edges(keyword) {
            self.applied
                .push((keyword.id(), Verdict::of(outcome.is_valid()), instance.id()));
        }
    }
}
