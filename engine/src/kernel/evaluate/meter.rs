//! The checkpoint that every few applications pass: cancellation, the step limit, memoising and the
//! stack.

use std::hash::BuildHasher;

use super::state::Application;
use super::{Context, Mode};
use crate::diagnostic::{Cause, Diagnostic};
use crate::document::Value;
use crate::kernel::schema::{SchemaId, Subschema};
use crate::stack::{RED_ZONE, SEGMENT};

/// Applications between checkpoints, and so the deepest that recursion goes without a look at the
/// stack.
pub(super) const BATCH: i32 = if cfg!(debug_assertions) { 16 } else { 64 };

/// A number of applications, which grows with the instance.
struct Allowance {
    fixed: u64,
    per_value: u64,
}

/// No ordinary schema comes near this, so passing it suggests that the same work is being repeated.
const MEMOISE_AFTER: Allowance = Allowance {
    fixed: 200_000,
    per_value: 100,
};
/// Explaining a failure costs far more than reaching it, so repeats are left out sooner.
const REPEAT_FAILURES_UNTIL: Allowance = Allowance {
    fixed: 10_000,
    per_value: 100,
};
const STOP_AFTER: Allowance = Allowance {
    fixed: 20_000_000,
    per_value: 2_000,
};
/// A verdict that was cheaper than this is not worth its memory.
const WORTH_REMEMBERING: u64 = 16;
const MAX_REMEMBERED: usize = 1 << 22;
const MAX_STACK_SEGMENTS: usize = 128;

impl<M: Mode> Context<'_, M> {
    fn has_spent(&self, Allowance { fixed, per_value }: Allowance) -> bool {
        self.state.granted > fixed + per_value * self.state.instance_size
    }

    fn application(&mut self, schema: SchemaId, instance: Value<'_>) -> Application {
        (
            schema,
            instance.id(),
            foldhash::quality::FixedState::default().hash_one(&self.state.extra().scope),
        )
    }

    pub(super) fn was_shown_failing(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        if !self.has_spent(REPEAT_FAILURES_UNTIL)
            || self.state.program.in_place_edges(schema).next().is_none() && instance.is_empty()
        {
            return false;
        }
        let application = self.application(schema, instance);
        !self.state.extra().shown_failures.insert(application)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn checkpoint(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        self.state.granted += 1;
        self.state.fuel = 0;
        if self
            .state
            .extra
            .as_ref()
            .is_some_and(|extra| extra.stopped.is_some())
        {
            return false;
        }
        if self.state.cancel.is_some_and(super::Cancel::is_cancelled) {
            self.state.stop(Diagnostic::error(
                Cause::Cancelled,
                "the evaluation was cancelled",
            ));
            return false;
        }
        if !self.has_spent(MEMOISE_AFTER) {
            self.state.fuel = BATCH;
            self.state.granted += BATCH as u64;
        } else if self.has_spent(STOP_AFTER) {
            let steps = self.state.granted - 1;
            return self.refuse(
                schema,
                format!(
                    "the evaluation grows exponentially here, and was stopped at its limit \
                    of {steps} steps"
                ),
            );
        } else if M::QUIET {
            return self.remembered(schema, instance);
        }
        self.run_with_stack(schema, instance)
    }

    fn remembered(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        let application = self.application(schema, instance);
        if let Some(&valid) = self.state.extra().verdicts.get(&application) {
            return valid;
        }
        let before = self.state.granted;
        let valid = self.run_with_stack(schema, instance);
        if self.state.granted - before >= WORTH_REMEMBERING {
            let verdicts = &mut self.state.extra().verdicts;
            if verdicts.len() >= MAX_REMEMBERED {
                verdicts.clear();
            }
            verdicts.insert(application, valid);
        }
        valid
    }

    fn run_with_stack(&mut self, schema: SchemaId, instance: Value<'_>) -> bool {
        if stacker::remaining_stack().is_some_and(|remaining| remaining >= RED_ZONE) {
            return M::run(self, schema, instance);
        }
        if self.state.extra().stack_segments >= MAX_STACK_SEGMENTS {
            let limit = (MAX_STACK_SEGMENTS * SEGMENT) >> 20;
            return self.refuse(
                schema,
                format!("schemas nest here past the limit of {limit} MiB of stack"),
            );
        }
        self.state.extra().stack_segments += 1;
        let valid = stacker::grow(SEGMENT, || M::run(self, schema, instance));
        self.state.extra().stack_segments -= 1;
        // Back on the nearly full segment, the next application must look again.
        self.state.fuel = 0;
        valid
    }

    fn refuse(&mut self, id: SchemaId, message: String) -> bool {
        let place = Subschema {
            program: self.state.program,
            id,
        }
        .place();
        self.state
            .stop(Diagnostic::error(Cause::Limit, message).at(place));
        false
    }
}
