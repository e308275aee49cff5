//! A limit on the rules whose work a schema can make as large as it likes. It counts work, so the
//! same schema gets the same findings on every machine.

use std::cell::Cell;

use crate::diagnostic::Error;
use crate::document::Value;
use crate::explain::Explanation;
use crate::kernel::evaluate::{Cancel, Interest, Outcome, Plugin};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::pattern::Pattern;
use crate::record::Record;

/// A unit is about one keyword evaluated, or one name looked up.
const UNITS: usize = 10_000_000;
/// The price of an evaluation or a pattern that ran into a limit of its own.
const GIVING_UP: usize = UNITS / 50;
const BYTES_PER_UNIT: usize = 16;

pub(super) struct Budget<'a> {
    left: Cell<usize>,
    caller: &'a Cancel,
    /// Set once the work is spent or the caller has cancelled. It ends the evaluation under way.
    stop: Cancel,
}

impl<'a> Budget<'a> {
    pub(super) fn new(caller: &'a Cancel) -> Self {
        Self {
            left: Cell::new(UNITS),
            caller,
            stop: Cancel::new(),
        }
    }

    pub(super) fn spend(&self, units: usize) {
        self.left.set(self.left.get().saturating_sub(units));
        if self.is_spent() {
            self.stop.cancel();
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left.get() == 0 || self.caller.is_cancelled()
    }

    /// `None` if the pattern gave up, or no work was left for it.
    pub(super) fn is_match(&self, pattern: &Pattern, text: &str) -> Option<bool> {
        self.spend(price_of_matching(pattern, text));
        if self.is_spent() {
            return None;
        }
        pattern
            .is_match(text)
            .inspect_err(|_| self.spend(GIVING_UP))
            .ok()
    }

    /// `None` if the evaluation was stopped.
    pub(super) fn is_valid(&self, schema: Subschema<'_>, value: Value<'_>) -> Option<bool> {
        let mut meter = Meter(self);
        let verdict = schema
            .evaluation(value)
            .plugin(&mut meter)
            .cancel(&self.stop)
            .run();
        self.unless_stopped(verdict)
    }

    pub(super) fn explain(&self, schema: Subschema<'_>, value: Value<'_>) -> Option<Explanation> {
        let mut meter = Meter(self);
        let explained = schema
            .evaluation(value)
            .plugin(&mut meter)
            .cancel(&self.stop)
            .explain();
        self.unless_stopped(explained)
    }

    /// What fails, step by step.
    pub(super) fn record(&self, schema: Subschema<'_>, value: Value<'_>) -> Option<Record> {
        let (mut meter, mut record) = (Meter(self), Record::new(Interest::Failures));
        let evaluation = schema
            .evaluation(value)
            .plugin(&mut meter)
            .cancel(&self.stop);
        self.unless_stopped(evaluation.run_with(&mut record))?;
        Some(record)
    }

    fn unless_stopped<T>(&self, result: Result<T, Error>) -> Option<T> {
        result.inspect_err(|_| self.spend(GIVING_UP)).ok()
    }
}

fn price_of_matching(pattern: &Pattern, text: &str) -> usize {
    let passes = if pattern.ast().needs_backtracking() {
        text.len()
    } else {
        1
    };
    (1 + text.len().saturating_mul(passes) / BYTES_PER_UNIT).min(GIVING_UP)
}

/// Charges each keyword of an evaluation to the budget.
struct Meter<'a>(&'a Budget<'a>);

impl Plugin for Meter<'_> {
    fn after_keyword(&mut self, keyword: SchemaKeyword<'_>, instance: Value<'_>, _: Outcome<'_>) {
        let price = match (keyword.op(), instance.as_str()) {
            (Op::Pattern(rule), Some(text)) => price_of_matching(&rule.0, text),
            (Op::PatternProperties(rule), _) => rule.0.len() * instance.len(),
            _ => instance.len() / BYTES_PER_UNIT,
        };
        self.0.spend(1 + price);
    }
}
