//! The ways in which an open goal can be met.

use super::goal::{Goal, Step, Verdict, condition, judging};
use super::solver::Solver;
use crate::document::{Json, Value};
use crate::kernel::keywords::{Dependency, Op, Types};
use crate::kernel::schema::{SchemaId, SchemaKeyword};

/// How many of a keyword's subschemas are tried as the one that fails, or as one of two that pass.
const MAX_CULPRITS: usize = 24;

impl Solver<'_> {
    /// Each list is enough to meet the goal, which the value has missed.
    pub(super) fn choices(&mut self, goal: &Goal, missed: Value<'_>) -> Vec<Vec<Goal>> {
        match goal {
            Goal::Schema(id, _) => judging(self.schema.subschema(*id))
                .map(|it| vec![Goal::Keyword(it.id(), Verdict::Fail)])
                .collect(),
            Goal::Keyword(id, Verdict::Pass) => ways_to_pass(self.schema.keyword(*id)),
            Goal::Keyword(id, Verdict::Fail) => self.ways_to_fail(self.schema.keyword(*id)),
            Goal::Either(lists) => lists.to_vec(),
            Goal::Differs(_) => {
                let members = missed
                    .members()
                    .map(|it| (Step::Member(it.name().into()), it.value()));
                let items = missed
                    .items()
                    .enumerate()
                    .map(|(index, item)| (Step::Item(index), item));
                let changed = members
                    .chain(items)
                    .map(|(step, child)| Goal::Child(step, [differs(&child.into())].into()));
                changed
                    .chain([Goal::Children(missed.len() + 1)])
                    .map(|goal| vec![goal])
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn ways_to_fail(&mut self, keyword: SchemaKeyword<'_>) -> Vec<Vec<Goal>> {
        let absent = |name: &str| Goal::Absent(name.into());
        let branches = keyword.subschemas().map(|it| it.id());
        let mut ways = Vec::new();
        match keyword.op() {
            Op::Required(rule) => {
                return rule.0.iter().map(|key| vec![absent(key.name())]).collect();
            }
            Op::OneOf(_) => {
                ways.push(branches.clone().map(Goal::fail).collect());
                for (index, first) in branches.clone().enumerate().take(MAX_CULPRITS) {
                    ways.extend(
                        branches
                            .clone()
                            .take(index)
                            .map(|second| vec![Goal::pass(first), Goal::pass(second)]),
                    );
                }
                return ways;
            }
            Op::Dependencies(rule) => {
                for (key, dependency) in &rule.0 {
                    if let Dependency::Names(names) = dependency {
                        ways.extend(
                            names
                                .0
                                .iter()
                                .map(|it| vec![Goal::present(key.name()), absent(it.name())]),
                        );
                    }
                }
            }
            _ => {}
        }
        let can_fail = |id: &SchemaId| keyword.program.plans[id.index()].accepted != Types::ALL;
        for child in branches.filter(can_fail).take(MAX_CULPRITS) {
            ways.extend(
                self.entry(keyword, child)
                    .map(|entry| entry.around(vec![Goal::fail(child)])),
            );
        }
        ways
    }
}

fn ways_to_pass(keyword: SchemaKeyword<'_>) -> Vec<Vec<Goal>> {
    match (keyword.op(), condition(keyword)) {
        (Op::Branch(rule), Some(test)) => {
            let chosen = Verdict::of(rule.when);
            vec![
                vec![Goal::Schema(test, chosen), Goal::pass(rule.schema)],
                vec![Goal::Schema(test, chosen.opposite())],
            ]
        }
        (Op::OneOf(_), _) => keyword
            .subschemas()
            .map(|it| vec![Goal::OnlyBranch(keyword.id(), it.id())])
            .collect(),
        _ => keyword
            .subschemas()
            .map(|it| vec![Goal::pass(it.id())])
            .collect(),
    }
}

pub(super) fn differs(value: &Json) -> Goal {
    Goal::Differs(value.to_string().into())
}
