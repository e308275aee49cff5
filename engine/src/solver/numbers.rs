//! A number for a set of atoms.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::decimal::{Decimal, power_of_ten};
use super::search::Facts;
use super::terms::Term;
use super::{Answer, Doubt, Kinds, Solver};
use crate::document::Json;

/// So many multiples are tried, and one more for each value that is ruled out by name.
const TRIES: usize = 64;
/// A fraction is sought with up to so many more digits than any limit has.
const FINER: u32 = 3;

struct Limit {
    value: BigInt,
    is_inclusive: bool,
}

impl Limit {
    /// Replaces a known limit unless that is the tighter. `inwards` is how a tighter value
    /// compares.
    fn tighten(self, known: &mut Option<Self>, inwards: Ordering) {
        let is_tighter = known.as_ref().is_none_or(|known| {
            self.value.cmp(&known.value) == inwards
                || self.value == known.value && !self.is_inclusive
        });
        if is_tighter {
            *known = Some(self);
        }
    }
}

/// In units of one scale.
#[derive(Default)]
struct Demands {
    lower: Option<Limit>,
    upper: Option<Limit>,
    /// What it must be a multiple of.
    step: Option<BigInt>,
    /// What it must not be a multiple of.
    refused_steps: Vec<BigInt>,
    excluded: usize,
}

impl Demands {
    fn add_step(&mut self, step: BigInt) {
        self.step = Some(
            self.step
                .take()
                .map_or(step.clone(), |known| known.lcm(&step)),
        );
    }

    /// The least and the greatest factor of the step that is within the limits.
    fn factors(&self, step: &BigInt) -> [Option<BigInt>; 2] {
        let least = self.lower.as_ref().map(|limit| {
            if limit.is_inclusive {
                limit.value.div_ceil(step)
            } else {
                limit.value.div_floor(step) + 1
            }
        });
        let most = self.upper.as_ref().map(|limit| {
            if limit.is_inclusive {
                limit.value.div_floor(step)
            } else {
                limit.value.div_ceil(step) - 1
            }
        });
        [least, most]
    }

    /// Those nearest to one step come first. Returns whether they are all.
    fn multiples(&self, step: &BigInt) -> (Vec<BigInt>, bool) {
        let [least, most] = self.factors(step);
        let is_inside = |factor: &BigInt| {
            least.as_ref().is_none_or(|it| factor >= it)
                && most.as_ref().is_none_or(|it| factor <= it)
        };
        let start = least.clone().map_or(BigInt::from(1), |it| it.max(1.into()));
        let start = most.clone().map_or(start.clone(), |it| it.min(start));
        let tries = TRIES + self.excluded;
        let around = (0..tries).flat_map(|distance| [&start + distance, &start - distance - 1]);
        let found: Vec<BigInt> = around
            .filter(is_inside)
            .take(tries)
            .map(|factor| factor * step)
            .collect();
        let are_all = found.len() < tries;
        (found, are_all)
    }
}

impl<'s> Solver<'s> {
    pub(super) fn number(&mut self, facts: &Facts) -> Answer<'s> {
        let scale_of = |&atom| match &**self.terms.term(atom) {
            Term::Compares(_, number) | Term::MultipleOf(number) => number.scale,
            _ => 0,
        };
        let scale = facts.atoms.iter().map(scale_of).max().unwrap_or(0) + FINER;
        let demands = self.demands(facts, scale);
        self.budget.spend(TRIES / 4 + scale as usize);
        let mut claims = facts.atoms.clone();
        claims.push(self.terms.is(facts.kind));
        let try_multiples = |solver: &mut Self, step: &BigInt| {
            let (multiples, are_all) = demands.multiples(step);
            let suffix = if facts.kind == Kinds::SPELLED_WHOLE {
                ".0"
            } else {
                ""
            };
            let candidates = multiples
                .into_iter()
                .map(|units| Json::Number(format!("{}{suffix}", Decimal::new(units, scale))));
            (solver.first_fitting(&claims, candidates), are_all)
        };
        let unsure = Answer::Unknown(self.opaque_among(&facts.atoms).unwrap_or(Doubt::Intricate));

        if let Some(step) = &demands.step {
            if demands
                .refused_steps
                .iter()
                .any(|refused| step.is_multiple_of(refused))
            {
                return Answer::Impossible;
            }
            let (answer, are_all) = try_multiples(self, step);
            return if are_all { answer } else { answer.or(unsure) };
        }
        if let (Some(lower), Some(upper)) = (&demands.lower, &demands.upper)
            && lower.value >= upper.value
        {
            return try_multiples(self, &BigInt::from(1)).0;
        }
        let halves = power_of_ten(scale - 1) * 5;
        for step in [halves]
            .into_iter()
            .chain((0..scale).rev().map(power_of_ten))
        {
            if let (found @ Answer::Found(_), _) = try_multiples(self, &step) {
                return found;
            }
        }
        unsure
    }

    fn demands(&self, facts: &Facts, scale: u32) -> Demands {
        let mut demands = Demands::default();
        if facts.kind == Kinds::FRACTION {
            demands.refused_steps.push(power_of_ten(scale));
        } else {
            demands.add_step(power_of_ten(scale));
        }
        for &atom in &facts.atoms {
            match &**self.terms.term(atom) {
                Term::MultipleOf(step) if atom.is_denial() => {
                    demands.refused_steps.push(step.in_units(scale))
                }
                Term::MultipleOf(step) => demands.add_step(step.in_units(scale)),
                Term::Compares(order, limit) => {
                    let limit = Limit {
                        value: limit.in_units(scale),
                        is_inclusive: atom.is_denial(),
                    };
                    if (*order == Ordering::Less) == atom.is_denial() {
                        limit.tighten(&mut demands.lower, Ordering::Greater);
                    } else {
                        limit.tighten(&mut demands.upper, Ordering::Less);
                    }
                }
                Term::Among(set) => demands.excluded += self.terms.sets[*set].len(),
                _ => {}
            }
        }
        demands
    }
}
