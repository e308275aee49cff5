//! Finds a small value that meets a set of goals.
//!
//! It builds the simplest value for what is certain, and makes a choice only for a goal that this
//! value misses.

use foldhash::HashMap;

use super::budget::Budget;
use super::entry::Entry;
use super::goal::{Goal, Verdict};
use super::shape::Shape;
use super::{numbers, strings};
use crate::document::{Document, Json, Value};
use crate::kernel::keywords::{Op, Types};
use crate::kernel::schema::{KeywordId, Schema, SchemaId};
use crate::stack::deep;

const MAX_NESTING: usize = 64;
/// The kinds of value, in the order that they are tried.
const KINDS: [u16; 6] = [
    Types::STRING,
    Types::NUMBER,
    Types::BOOLEAN,
    Types::NULL,
    Types::OBJECT,
    Types::ARRAY,
];

pub(super) struct Solver<'s> {
    pub(super) schema: &'s Schema,
    pub(super) budget: Budget,
    pub(super) entries: HashMap<(KeywordId, SchemaId), Option<Entry>>,
    /// Each answer, with the length of its text.
    solved: HashMap<Vec<Goal>, Option<(Json, usize)>>,
    /// The goals of the values that are being built around the present one.
    enclosing: Vec<Vec<Goal>>,
    /// How often recursion was cut short. A failure that involved a cut may not recur elsewhere.
    cuts: usize,
}

impl<'s> Solver<'s> {
    pub(super) fn new(schema: &'s Schema) -> Self {
        let (entries, solved) = Default::default();
        Self {
            schema,
            budget: Budget::new(),
            entries,
            solved,
            enclosing: Vec::new(),
            cuts: 0,
        }
    }

    /// A value that meets the goals, and keeps what it can of the seed.
    pub(super) fn solve(&mut self, goals: &[Goal], seed: Option<Value<'_>>) -> Option<Json> {
        self.budget.spend(1 + goals.len());
        if self.budget.is_attempt_over() {
            return None;
        }
        match seed {
            Some(seed) if self.is_kept(goals, seed) => return Some(seed.into()),
            Some(_) => {}
            None => {
                if let Some(known) = self.solved.get(goals) {
                    self.budget
                        .spend_on_text(known.as_ref().map_or(0, |it| it.1));
                    return known.as_ref().map(|it| it.0.clone());
                }
            }
        }
        if self.enclosing.len() >= MAX_NESTING
            || seed.is_none() && self.enclosing.iter().any(|it| it == goals)
        {
            self.cuts += 1;
            return None;
        }
        let cuts = self.cuts;
        self.enclosing.push(if seed.is_none() {
            goals.to_vec()
        } else {
            vec![Goal::Types(0)]
        });
        let shape = Shape::new(self.schema).with(goals, &mut self.budget);
        let mut found = shape.and_then(|shape| self.search(shape, goals, seed));
        if self.budget.is_attempt_over() {
            found = None;
        }
        self.enclosing.pop();
        if seed.is_none()
            && (found.is_some() || cuts == self.cuts && !self.budget.is_attempt_over())
        {
            self.solved.insert(
                goals.to_vec(),
                found.as_ref().map(|it| (it.clone(), it.to_string().len())),
            );
        }
        found
    }

    pub(super) fn accepts(&mut self, goals: &[Goal], value: &Json) -> bool {
        self.document(value)
            .is_some_and(|document| self.meets_all(goals, document.root()))
    }

    pub(super) fn document(&mut self, value: &Json) -> Option<Document> {
        let document = value.to_document().ok()?;
        self.budget.spend(2);
        self.budget.spend_on_text(document.text().len());
        Some(document)
    }

    fn is_kept(&mut self, goals: &[Goal], seed: Value<'_>) -> bool {
        self.budget.spend_on_text(seed.span().range().len());
        !goals.iter().any(|goal| self.is_unverifiable(goal)) && self.meets_all(goals, seed)
    }

    /// Whether a goal cannot be checked, and so must be met by construction.
    fn is_unverifiable(&self, goal: &Goal) -> bool {
        matches!(goal, Goal::Keyword(id, Verdict::Fail)
            if matches!(self.schema.keyword(*id).op(), Op::Unevaluated(_)))
    }

    fn search(
        &mut self,
        mut shape: Shape<'s>,
        goals: &[Goal],
        seed: Option<Value<'_>>,
    ) -> Option<Json> {
        if let Some(keyword) = shape.listed {
            let list = keyword.value();
            let only = matches!(keyword.op(), Op::Const(_)).then_some(list);
            let values = match only {
                Some(only) => vec![only],
                None => list.items().collect(),
            };
            let mut values = values.into_iter();
            return values
                .find(|&it| self.is_listed_fit(goals, it))
                .map(Json::from);
        }
        let mut kinds = KINDS;
        kinds.sort_by_key(|kind| seed.is_none_or(|seed| kind & seed.tag().bit() == 0));
        let mut first_miss = None;
        for kind in kinds.into_iter().filter(|kind| kind & shape.types != 0) {
            let Some(value) = self.build(kind, &shape, seed) else {
                continue;
            };
            let document = self.document(&value)?;
            match shape
                .open
                .iter()
                .position(|it| self.is_unverifiable(it) || !self.meets(it, document.root()))
            {
                None if self.meets_all(goals, document.root()) => return Some(value),
                None => {}
                Some(index) => first_miss = first_miss.or(Some((index, document))),
            }
        }
        let (index, missed) = first_miss?;
        let choices = self.choices(&shape.open.remove(index), missed.root());
        self.budget.spend(choices.len());
        for choice in choices {
            if self.budget.is_attempt_over() {
                break;
            }
            let Some(narrower) = shape.clone().with(&choice, &mut self.budget) else {
                continue;
            };
            if let Some(found) = deep(|| self.search(narrower, goals, seed)) {
                return Some(found);
            }
        }
        None
    }

    fn is_listed_fit(&mut self, goals: &[Goal], value: Value<'_>) -> bool {
        !self.budget.is_attempt_over() && self.meets_all(goals, value)
    }

    fn build(&mut self, kind: u16, shape: &Shape<'s>, seed: Option<Value<'_>>) -> Option<Json> {
        let candidates = match kind {
            _ if self.budget.is_attempt_over() => return None,
            Types::OBJECT => return deep(|| self.object(shape, seed)),
            Types::ARRAY => return deep(|| self.array(shape, seed)),
            Types::STRING => strings::candidates(shape, &mut self.budget),
            Types::NUMBER => numbers::candidates(shape),
            Types::BOOLEAN => vec![true.into(), false.into()],
            _ => vec![Json::Null],
        };
        self.budget.spend(candidates.len() / 4);
        let assertions = shape
            .assertions
            .iter()
            .map(|&(keyword, verdict)| Goal::Keyword(keyword.id(), verdict));
        let rivals = shape
            .open
            .iter()
            .filter(|goal| matches!(goal, Goal::Differs(_)))
            .cloned();
        let goals: Vec<Goal> = assertions
            .chain(rivals)
            .chain([Goal::Types(shape.types)])
            .collect();
        candidates
            .into_iter()
            .find(|candidate| !self.budget.is_attempt_over() && self.accepts(&goals, candidate))
    }
}
