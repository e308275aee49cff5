//! The limits on work and on size.

/// A unit is about one keyword looked at, or a few bytes of JSON written and read.
const TOTAL: usize = 25_000_000;
const FOR_ONE_ATTEMPT: usize = 20_000;
const BYTES_PER_UNIT: usize = 16;

/// The longest string that is built.
pub(super) const MAX_CHARACTERS: usize = 10_000;
/// The most items or properties that a value is given.
pub(super) const MAX_CHILDREN: usize = 1_024;

/// The work that is left, in all and for the attempt under way.
pub(super) struct Budget {
    total: usize,
    attempt: usize,
}

impl Budget {
    pub(super) fn new() -> Self {
        Self {
            total: TOTAL,
            attempt: 0,
        }
    }

    /// Each attempt has its own share, so that an impossible branch cannot starve the others.
    pub(super) fn start_attempt(&mut self) {
        self.attempt = FOR_ONE_ATTEMPT.min(self.total);
    }

    pub(super) fn spend(&mut self, units: usize) {
        self.total = self.total.saturating_sub(units);
        self.attempt = self.attempt.saturating_sub(units);
    }

    pub(super) fn spend_on_text(&mut self, bytes: usize) {
        self.spend(1 + bytes / BYTES_PER_UNIT);
    }

    pub(super) fn is_attempt_over(&self) -> bool {
        self.attempt == 0
    }

    pub(super) fn is_spent(&self) -> bool {
        self.total == 0
    }
}
