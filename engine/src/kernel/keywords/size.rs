//! The least and the most characters, items and properties.

use super::{BuiltIn, Op, Side, Types, expect_count};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Context, KeywordError, Mode, Rule, Site};
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::assertion(ids::MIN_LENGTH, |value, _| {
        size(value, Measure::Characters, Side::Lower)
    }),
    BuiltIn::assertion(ids::MAX_LENGTH, |value, _| {
        size(value, Measure::Characters, Side::Upper)
    }),
    BuiltIn::assertion(ids::MIN_ITEMS, |value, _| {
        size(value, Measure::Items, Side::Lower)
    }),
    BuiltIn::assertion(ids::MAX_ITEMS, |value, _| {
        size(value, Measure::Items, Side::Upper)
    }),
    BuiltIn::assertion(ids::MIN_PROPERTIES, |value, _| {
        size(value, Measure::Properties, Side::Lower)
    }),
    BuiltIn::assertion(ids::MAX_PROPERTIES, |value, _| {
        size(value, Measure::Properties, Side::Upper)
    }),
];

fn size(value: Value<'_>, measure: Measure, side: Side) -> Result<Op, KeywordError> {
    Ok(Op::Size(Size {
        limit: expect_count(value)?,
        measure,
        side,
    }))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Characters,
    Items,
    Properties,
}

impl Measure {
    #[inline]
    pub(crate) fn types(self) -> u16 {
        match self {
            Self::Characters => Types::STRING,
            Self::Items => Types::ARRAY,
            Self::Properties => Types::OBJECT,
        }
    }
}

pub(crate) struct Size {
    pub(crate) limit: usize,
    pub(crate) measure: Measure,
    pub(crate) side: Side,
}

impl Size {
    #[inline(never)]
    fn allows_characters(&self, text: &str) -> bool {
        self.allows(text.chars().count())
    }

    #[inline]
    fn allows(&self, count: usize) -> bool {
        self.side.allows(count, self.limit)
    }
}

impl Rule for Size {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        if self.measure.types() & instance.tag().bit() == 0 {
            return true;
        }
        let Some(text) = instance.as_str() else {
            return self.allows(instance.len());
        };
        // A character takes one to four bytes, which usually settles it without counting.
        let is_certain = if self.side == Side::Lower {
            text.len().div_ceil(4) >= self.limit
        } else {
            text.len() <= self.limit
        };
        is_certain || self.allows_characters(text)
    }

    fn message(&self, Site { instance, keyword }: Site<'_>) -> String {
        let (subject, count) = match self.measure {
            Measure::Characters => (
                wording::subject(instance),
                wording::counted(
                    instance.as_str().map_or(0, |it| it.chars().count()),
                    "character",
                ),
            ),
            Measure::Items => (
                "the array".to_owned(),
                wording::counted(instance.len(), "item"),
            ),
            Measure::Properties => (
                "the object".to_owned(),
                wording::counted(instance.len(), "property"),
            ),
        };
        let relation = self.side.count_beyond();
        format!(
            "{subject} has {count}, {relation} of {}",
            wording::literal(keyword.value())
        )
    }
}
