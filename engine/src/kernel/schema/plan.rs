//! How a subschema reaches a verdict quickly. The optimiser fills these in.

use crate::document::Value;

/// Sets of tags are as in `Types`. A value whose tag is in neither set goes through the steps.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plan {
    pub(crate) accepted: u16,
    pub(crate) rejected: u16,
    /// The tags that only one step examines, and that step's rule. It saves most values a look at
    /// the steps.
    pub(crate) simple: u16,
    pub(crate) simple_op: u32,
    pub(crate) first_step: u32,
}

impl Plan {
    #[inline(always)]
    pub(crate) fn accepts(&self, value: Value<'_>) -> bool {
        holds(self.accepted, value)
    }

    #[inline(always)]
    pub(crate) fn rejects(&self, value: Value<'_>) -> bool {
        holds(self.rejected, value)
    }

    #[inline(always)]
    pub(crate) fn is_simple_for(&self, value: Value<'_>) -> bool {
        holds(self.simple, value)
    }
}

/// One rule of a plan. For each tag that the plan leaves open, some step is the last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// The tags for which the rule must run.
    pub(crate) examined: u16,
    /// The tags that later steps examine.
    pub(crate) later: u16,
    pub(crate) op: u32,
}

impl Step {
    #[inline(always)]
    pub(crate) fn examines(&self, value: Value<'_>) -> bool {
        holds(self.examined, value)
    }

    #[inline(always)]
    pub(crate) fn is_last_for(&self, value: Value<'_>) -> bool {
        !holds(self.later, value)
    }
}

#[inline(always)]
fn holds(tags: u16, value: Value<'_>) -> bool {
    u32::from(tags) >> value.tag() as u32 & 1 != 0
}
