//! Whether a value meets a goal.

use super::goal::{Goal, Step, Verdict, condition, contained, likely_referred};
use super::solver::Solver;
use crate::document::{Json, Value};
use crate::kernel::evaluate::keyword_verdict;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaId, SchemaKeyword};

impl Step {
    pub(super) fn child_of<'d>(&self, parent: Value<'d>) -> Option<Value<'d>> {
        match self {
            Self::Member(name) => parent.get(name),
            Self::Item(index) => parent.item(*index),
        }
    }
}

impl Solver<'_> {
    pub(super) fn meets_all(&mut self, goals: &[Goal], value: Value<'_>) -> bool {
        goals.iter().all(|goal| self.meets(goal, value))
    }

    pub(super) fn meets(&mut self, goal: &Goal, value: Value<'_>) -> bool {
        self.budget.spend(1);
        match goal {
            Goal::Schema(id, verdict) => self.verdict(*id, value) == Some(*verdict),
            Goal::Keyword(id, verdict) => {
                self.keyword_gives(self.schema.keyword(*id), *verdict, value)
            }
            Goal::OnlyBranch(keyword, chosen) => {
                let mut branches = self.schema.keyword(*keyword).subschemas();
                branches
                    .all(|it| self.verdict(it.id(), value) == Some(Verdict::of(it.id() == *chosen)))
            }
            Goal::Types(tags) => tags & value.tag().bit() != 0,
            Goal::Child(step, goals) => step
                .child_of(value)
                .is_some_and(|child| self.meets_all(goals, child)),
            Goal::Name(goals) => value
                .members()
                .any(|member| self.meets_all(goals, member.key())),
            Goal::Absent(name) => value.get(name).is_none(),
            Goal::Children(least) => value.len() >= *least,
            Goal::Differs(text) => Json::from(value).to_string() != **text,
            Goal::Either(lists) => lists.iter().any(|goals| self.meets_all(goals, value)),
        }
    }

    fn verdict(&mut self, schema: SchemaId, value: Value<'_>) -> Option<Verdict> {
        if self.budget.is_attempt_over() {
            return None;
        }
        self.budget.spend_on_text(value.span().range().len());
        let verdict = self
            .schema
            .subschema(schema)
            .is_valid(value)
            .ok()
            .map(Verdict::of);
        if verdict.is_none() {
            // Running into a limit is costly, and would happen again.
            self.budget.spend(10_000);
        }
        verdict
    }

    fn keyword_gives(
        &mut self,
        keyword: SchemaKeyword<'_>,
        wanted: Verdict,
        value: Value<'_>,
    ) -> bool {
        let mut passes =
            |schema: SchemaId, value: Value<'_>| self.verdict(schema, value) == Some(Verdict::Pass);
        let is_valid = match keyword.op() {
            // These depend on their neighbours, so only the trial of the whole instance can tell.
            Op::Unevaluated(_) => return true,
            Op::Custom(_) => {
                return wanted == Verdict::Pass || !passes(keyword.schema().id(), value);
            }
            Op::If(_) => true,
            Op::Branch(rule) => {
                condition(keyword).is_none_or(|test| passes(test, value) != rule.when)
                    || passes(rule.schema, value)
            }
            Op::ContainsBound(rule) => {
                let schema = contained(keyword);
                let count = value
                    .items()
                    .filter(|&item| schema.is_some_and(|it| passes(it, item)))
                    .count();
                !value.is_array() || rule.side.allows(count, rule.limit)
            }
            Op::Ref(_) | Op::DynamicRef(_) => {
                likely_referred(keyword).is_some_and(|target| passes(target, value))
            }
            _ => {
                self.budget.spend_on_text(value.span().range().len());
                keyword_verdict(keyword, value)
            }
        };
        Verdict::of(is_valid) == wanted
    }
}
