//! `items`, `minItems` and `maxItems` as one step.

use std::ops::RangeInclusive;

use crate::document::Value;
use crate::kernel::keyword::{Context, Mode, Rule};
use crate::kernel::keywords::{Items, Measure, Op, Side};

pub(crate) struct Elements {
    lengths: RangeInclusive<usize>,
    items: Items,
}

impl Elements {
    /// `None` unless the rules are one `items` and limits on the number of items.
    pub(super) fn fuse<'a>(ops: impl Iterator<Item = &'a Op>) -> Option<Self> {
        let (mut least, mut most, mut items) = (0, usize::MAX, None);
        for op in ops {
            match op {
                Op::Size(size) if size.measure == Measure::Items && size.side == Side::Lower => {
                    least = least.max(size.limit);
                }
                Op::Size(size) if size.measure == Measure::Items => most = most.min(size.limit),
                Op::Items(rule) if items.is_none() => items = Some(*rule),
                _ => return None,
            }
        }
        Some(Self {
            lengths: least..=most,
            items: items?,
        })
    }
}

impl Rule for Elements {
    #[inline(always)]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        !instance.is_array()
            || self.lengths.contains(&instance.len()) && self.items.evaluate(instance, context)
    }
}
