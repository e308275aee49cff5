//! The limits on work and on size.

use crate::kernel::evaluate::Cancel;

const BYTES_PER_UNIT: usize = 16;

/// A unit of work is about one claim looked at, or a few bytes of JSON written and read.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) total: usize,
    /// Each attempt has its own share, so that a hard question cannot starve the others.
    pub(crate) attempt: usize,
    /// The longest string that is built.
    pub(crate) characters: usize,
    /// The most items or properties that a value is given.
    pub(crate) children: usize,
}

/// The work that is left, in all and for the attempt under way.
pub(crate) struct Budget {
    pub(super) limits: Limits,
    total: usize,
    attempt: usize,
    cancel: Cancel,
}

impl Budget {
    pub(crate) fn new(limits: Limits, cancel: &Cancel) -> Self {
        Self {
            limits,
            total: limits.total,
            attempt: limits.attempt,
            cancel: cancel.clone(),
        }
    }

    pub(crate) fn start_attempt(&mut self) {
        self.attempt = self.limits.attempt.min(self.total);
    }

    /// Leaves no more than this for the attempt under way.
    pub(crate) fn shorten_attempt(&mut self, units: usize) {
        self.attempt = self.attempt.min(units);
    }

    pub(crate) fn spend(&mut self, units: usize) {
        self.total = self.total.saturating_sub(units);
        self.attempt = self.attempt.saturating_sub(units);
    }

    pub(crate) fn spend_on_text(&mut self, bytes: usize) {
        self.spend(1 + bytes / BYTES_PER_UNIT);
    }

    pub(crate) fn is_attempt_over(&self) -> bool {
        self.attempt == 0 || self.cancel.is_cancelled()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.total == 0 || self.cancel.is_cancelled()
    }

    /// The most bytes that a value may take.
    pub(super) fn largest_value(&self) -> usize {
        self.limits.characters * 16
    }
}
