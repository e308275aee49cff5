//! Claims about the limits on numbers and sizes.

use std::cmp::Ordering;

use super::decimal::{Decimal, plus_one};
use super::terms::Term;
use super::{Claim, Kinds, Solver};
use crate::document::Number;
use crate::kernel::keywords::{Bound, Op, Side, Size};

impl Solver<'_> {
    /// That a number is on one side of another.
    pub(super) fn compares(&mut self, order: Ordering, number: Number<'_>) -> Option<Claim> {
        Some(
            self.terms
                .atom(Term::Compares(order, Decimal::of(number)?), Kinds::NUMBER),
        )
    }

    /// That a value passes a bound, if that had this limit.
    pub(crate) fn within_bound(&mut self, rule: &Bound, limit: Number<'_>) -> Option<Claim> {
        let inside = if rule.side == Side::Lower {
            Ordering::Greater
        } else {
            Ordering::Less
        };
        if !rule.is_exclusive() {
            return Some(!self.compares(inside.reverse(), limit)?);
        }
        let is_inside = self.compares(inside, limit)?;
        Some(self.terms.if_it_is(Kinds::NUMBER, is_inside))
    }

    pub(crate) fn within_size(&mut self, rule: &Size, limit: usize) -> Claim {
        let kind = Kinds::of_tags(rule.measure.types());
        if rule.side == Side::Upper {
            return !self.terms.has_size(kind, limit.saturating_add(1));
        }
        let is_enough = self.terms.has_size(kind, limit);
        self.terms.if_it_is(kind, is_enough)
    }

    /// That a value is the last to pass a limit, or the first to fail it. `None` for other rules.
    pub(crate) fn at_the_edge(&mut self, rule: &Op, passes: bool) -> Option<Claim> {
        let outwards = |side| {
            if side == Side::Lower {
                Ordering::Less
            } else {
                Ordering::Greater
            }
        };
        let (kind, own, neighbour) = match rule {
            Op::Size(rule) => {
                let step = outwards(rule.side) as isize;
                let other = rule
                    .limit
                    .checked_add_signed(if passes { -step } else { step })?;
                (
                    Kinds::of_tags(rule.measure.types()),
                    self.within_size(rule, rule.limit),
                    self.within_size(rule, other),
                )
            }
            Op::Bound(rule) if passes != rule.is_exclusive() => {
                let [less, more] = [Ordering::Less, Ordering::Greater]
                    .map(|order| self.compares(order, rule.limit.get()));
                let is_number = self.terms.is(Kinds::NUMBER);
                return Some(self.terms.all([is_number, !less?, !more?]));
            }
            Op::Bound(rule) => {
                let towards = if passes {
                    outwards(rule.side).reverse()
                } else {
                    outwards(rule.side)
                };
                let other = plus_one(rule.limit.get(), towards)?;
                (
                    Kinds::NUMBER,
                    self.within_bound(rule, rule.limit.get())?,
                    self.within_bound(rule, Number::spelled(&other))?,
                )
            }
            _ => return None,
        };
        let is_of_the_kind = self.terms.is(kind);
        Some(
            self.terms
                .all([is_of_the_kind, own.when(passes), neighbour.when(!passes)]),
        )
    }
}
