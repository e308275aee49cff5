//! `minimum`, `maximum`, their exclusive forms, and `multipleOf`.

use std::cmp::Ordering;

use super::{BuiltIn, Op};
use crate::dialect::ids;
use crate::document::{OwnedNumber, Value};
use crate::kernel::keyword::{Compiler, Context, KeywordError, Mode, Rule, Site};
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::assertion(ids::MINIMUM, |value, _| {
        bound(value, Side::Lower, Edge::Included)
    }),
    BuiltIn::assertion(ids::MAXIMUM, |value, _| {
        bound(value, Side::Upper, Edge::Included)
    }),
    BuiltIn::assertion(ids::EXCLUSIVE_MINIMUM, |value, _| {
        bound(value, Side::Lower, Edge::Excluded)
    }),
    BuiltIn::assertion(ids::EXCLUSIVE_MAXIMUM, |value, _| {
        bound(value, Side::Upper, Edge::Excluded)
    }),
    BuiltIn::assertion(ids::FLAGGED_MINIMUM, |value, it| {
        bound(value, Side::Lower, flagged(it, ids::EXCLUSIVE_MINIMUM_FLAG))
    }),
    BuiltIn::assertion(ids::FLAGGED_MAXIMUM, |value, it| {
        bound(value, Side::Upper, flagged(it, ids::EXCLUSIVE_MAXIMUM_FLAG))
    }),
    BuiltIn::assertion(ids::MULTIPLE_OF, |value, _| {
        let divisor = value.as_number().filter(|&number| number > 0.into());
        let divisor = divisor.ok_or_else(|| KeywordError::expected("a number above zero"))?;
        Ok(Op::MultipleOf(Box::new(MultipleOf(OwnedNumber::new(
            divisor,
        )))))
    }),
];

/// Whether a limit is a minimum or a maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    #[inline]
    pub(crate) fn allows(self, count: usize, limit: usize) -> bool {
        if self == Self::Lower {
            count >= limit
        } else {
            count <= limit
        }
    }

    pub(super) fn count_beyond(self) -> &'static str {
        if self == Self::Lower {
            "fewer than the minimum"
        } else {
            "more than the maximum"
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Included,
    Excluded,
}

fn flagged(compiler: &Compiler<'_, '_>, flag: &str) -> Edge {
    if compiler.neighbour(flag).and_then(Value::as_bool) == Some(true) {
        Edge::Excluded
    } else {
        Edge::Included
    }
}

fn bound(value: Value<'_>, side: Side, edge: Edge) -> Result<Op, KeywordError> {
    let limit = OwnedNumber::new(
        value
            .as_number()
            .ok_or_else(|| KeywordError::expected("a number"))?,
    );
    Ok(Op::Bound(Box::new(Bound { limit, side, edge })))
}

pub(crate) struct Bound {
    pub(crate) limit: OwnedNumber,
    pub(crate) side: Side,
    edge: Edge,
}

impl Bound {
    pub(crate) fn is_exclusive(&self) -> bool {
        self.edge == Edge::Excluded
    }
}

impl Rule for Bound {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        instance
            .as_number()
            .is_none_or(|number| match self.limit.order_of(number) {
                Ordering::Less => self.side == Side::Upper,
                Ordering::Equal => !self.is_exclusive(),
                Ordering::Greater => self.side == Side::Lower,
            })
    }

    fn message(&self, site: Site<'_>) -> String {
        let relation = match (self.side, self.edge) {
            (Side::Lower, Edge::Included) => "less than the minimum",
            (Side::Upper, Edge::Included) => "greater than the maximum",
            (Side::Lower, Edge::Excluded) => "not greater than the exclusive minimum",
            (Side::Upper, Edge::Excluded) => "not less than the exclusive maximum",
        };
        format!(
            "{} is {relation} of {}",
            wording::subject(site.instance),
            wording::literal(site.keyword.value())
        )
    }
}

pub(crate) struct MultipleOf(pub(crate) OwnedNumber);

impl Rule for MultipleOf {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        instance
            .as_number()
            .is_none_or(|number| number.is_multiple_of(self.0.get()))
    }

    fn message(&self, site: Site<'_>) -> String {
        format!(
            "{} is not a multiple of {}",
            wording::subject(site.instance),
            wording::literal(site.keyword.value())
        )
    }
}
