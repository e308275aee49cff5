//! Remembers answers, and ends recursion.
//!
//! A question that comes up again inside its own answer is taken to be impossible: the smallest
//! value for it holds no other. What rests on that assumption is kept only if it comes true.

use std::rc::Rc;

use foldhash::HashMap;

use super::terms::normalised;
use super::{Answer, Claim, Doubt, Solver};
use crate::document::Value;
use crate::stack::deep;

type Question = Rc<[Claim]>;

enum State<'s> {
    /// Impossible if the open question at this depth is, which may be itself.
    Assumed(usize),
    Settled(Answer<'s>),
}

#[derive(Default)]
pub(super) struct Memo<'s> {
    states: HashMap<Question, State<'s>>,
    /// For each open question, the least depth that its answer so far has assumed.
    open: Vec<usize>,
    /// The questions that were impossible under an assumption, oldest first.
    provisional: Vec<Question>,
}

impl<'s> Memo<'s> {
    fn recall(&mut self, question: &[Claim]) -> Option<Answer<'s>> {
        match self.states.get(question)? {
            State::Settled(answer) => Some(answer.clone()),
            &State::Assumed(depth) => {
                self.rest_on(depth);
                Some(Answer::Impossible)
            }
        }
    }

    fn rest_on(&mut self, depth: usize) {
        if let Some(least) = self.open.last_mut() {
            *least = depth.min(*least);
        }
    }

    /// Returns where its provisional answers start.
    fn open(&mut self, question: &Question) -> usize {
        self.states
            .insert(question.clone(), State::Assumed(self.open.len()));
        self.open.push(usize::MAX);
        self.provisional.len()
    }

    fn close(&mut self, question: Question, start: usize, answer: &Answer<'s>) {
        let assumed = self.open.pop().unwrap_or(usize::MAX);
        if answer.is_impossible() && assumed < self.open.len() {
            self.provisional.push(question);
            for inner in &self.provisional[start..] {
                self.states.insert(inner.clone(), State::Assumed(assumed));
            }
            return self.rest_on(assumed);
        }
        for inner in self.provisional.drain(start..) {
            if answer.is_impossible() {
                self.states
                    .insert(inner, State::Settled(Answer::Impossible));
            } else {
                self.states.remove(&inner);
            }
        }
        // Another attempt has its own budget.
        if matches!(answer, Answer::Unknown(Doubt::Budget)) {
            self.states.remove(&question);
        } else {
            self.states.insert(question, State::Settled(answer.clone()));
        }
    }
}

impl<'s> Solver<'s> {
    /// A value of which all the claims are true.
    pub(crate) fn solve(&mut self, claims: &[Claim]) -> Answer<'s> {
        self.budget.spend(1 + claims.len() / 4);
        if self.graph.has_too_many_scopes {
            return Answer::Unknown(Doubt::Scopes);
        }
        let Some(question) = normalised(claims.iter().copied()) else {
            return Answer::Impossible;
        };
        if let Some(known) = self.memo.recall(&question) {
            return known;
        }
        let question = Question::from(question);
        let start = self.memo.open(&question);
        let mut answer = deep(|| self.search(&question, None));
        if matches!(answer, Answer::Unknown(_)) && self.budget.is_attempt_over() {
            answer = Answer::Unknown(Doubt::Budget);
        }
        if self.graph.has_too_many_scopes {
            answer = Answer::Unknown(Doubt::Scopes);
        }
        self.memo.close(question, start, &answer);
        answer
    }

    /// Like [`Self::solve`], and keeps what it can of the seed.
    pub(crate) fn solve_near(&mut self, claims: &[Claim], seed: Option<Value<'_>>) -> Answer<'s> {
        let Some(seed) = seed else {
            return self.solve(claims);
        };
        let size = seed.span().range().len();
        self.budget.spend_on_text(size);
        if self.all_hold(claims, seed) == Some(true) {
            return Answer::Found(Rc::new(super::Model {
                json: seed.into(),
                size,
            }));
        }
        let plain = self.solve(claims);
        if plain.value().is_none() {
            return plain;
        }
        deep(|| self.search(claims, Some(seed))).or(plain)
    }
}
