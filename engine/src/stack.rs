//! Recursion that cannot overflow, whatever thread it runs on.

/// Enough for the calls between two checks, in a build without optimisation too.
pub(crate) const RED_ZONE: usize = if cfg!(debug_assertions) {
    512 << 10
} else {
    128 << 10
};
pub(crate) const SEGMENT: usize = 4 << 20;

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Runs a library's recursion, which does not look at the stack, with room to spare.
pub(crate) fn with_new_segment<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(SEGMENT / 4, SEGMENT, work)
}
