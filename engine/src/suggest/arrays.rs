//! Builds an array for a shape.

use super::budget::MAX_CHILDREN;
use super::choices::differs;
use super::goal::{Goal, Step, Verdict};
use super::shape::Shape;
use super::solver::Solver;
use crate::document::{Json, Value};
use crate::kernel::keywords::{Children, Op};

/// How many items that cannot match `contains` are passed over before giving up.
const MAX_PASSED_OVER: usize = 8;

impl<'s> Solver<'s> {
    pub(super) fn array(&mut self, shape: &Shape<'s>, seed: Option<Value<'_>>) -> Option<Json> {
        let unique = shape
            .assertions
            .iter()
            .filter(|it| matches!(it.0.op(), Op::UniqueItems(rule) if rule.0));
        let unique = unique.map(|it| it.1).max();
        let placed = shape.children.iter().map(|it| {
            if let Step::Item(index) = it.0 {
                index + 1
            } else {
                0
            }
        });
        let least = placed
            .fold(shape.items.least, usize::max)
            .max(if unique == Some(Verdict::Fail) { 2 } else { 0 });
        let most = shape.items.most.min(MAX_CHILDREN);
        if least > most {
            return None;
        }
        let seed = seed.filter(|seed| seed.is_array());
        let length = seed.map_or(0, Value::len).clamp(least, most);
        let mut owed = shape.containing.clone();
        let mut items: Vec<Json> = Vec::new();
        while items.len() < length || owed.iter().any(|it| it.1 > 0) {
            let index = items.len();
            if index == most {
                return None;
            }
            let mut goals = item_goals(shape, index);
            match unique {
                Some(Verdict::Pass) => goals.extend(items.iter().map(differs)),
                Some(Verdict::Fail) if index == 0 => goals.extend(item_goals(shape, 1)),
                _ => {}
            }
            let seed = seed.and_then(|seed| {
                seed.item(if unique == Some(Verdict::Fail) && index == 1 {
                    0
                } else {
                    index
                })
            });
            if let Some((schema, count)) = owed.iter_mut().find(|it| it.1 > 0) {
                if let Some(item) = self.solve(&[&goals[..], &[Goal::pass(*schema)]].concat(), seed)
                {
                    *count -= 1;
                    items.push(item);
                    continue;
                } else if index >= length + MAX_PASSED_OVER {
                    return None;
                }
            }
            match self.solve(&goals, seed) {
                Some(item) => items.push(item),
                None if index >= least && owed.iter().all(|it| it.1 == 0) => break,
                None => return None,
            }
        }
        if let (Some(Verdict::Fail), [first, second, ..]) = (unique, &mut items[..]) {
            second.clone_from(first);
        }
        Some(Json::Array(items))
    }
}

fn item_goals(shape: &Shape<'_>, index: usize) -> Vec<Goal> {
    let own = shape.children.iter().filter(|it| it.0 == Step::Item(index));
    let mut goals: Vec<Goal> = own.flat_map(|it| it.1.iter().cloned()).collect();
    let (mut schemas, mut leftovers) = (Vec::new(), Vec::new());
    for keyword in &shape.applicators {
        match keyword.op() {
            Op::PrefixItems(rule) => schemas.extend(rule.0.get(index)),
            Op::Items(rule) if index >= rule.skipped => schemas.push(rule.schema),
            Op::Unevaluated(rule) if rule.children == Children::Items => {
                leftovers.push(rule.schema)
            }
            Op::Contains(rule) => goals.push(Goal::fail(rule.schema)),
            _ => {}
        }
    }
    // `contains`, or a choice that is still open, may yet evaluate the item.
    if schemas.is_empty() && shape.open.is_empty() && shape.containing.is_empty() {
        schemas = leftovers;
    }
    goals.extend(schemas.into_iter().map(Goal::pass));
    goals
}
