//! The hooks that watch an evaluation.

use super::state::Mark;
use crate::document::{Value, ValueId};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};

/// Watches an evaluation. Output, annotations, coverage and the trace are all plugins.
///
/// Calls nest: a schema's hooks surround those of its keywords, and a keyword's those of its
/// subschemas. With a plugin attached there are no short cuts, unless its [`Interest`] allows them.
#[allow(unused_variables)]
pub trait Plugin {
    /// What it needs to see. It is asked once, before the evaluation.
    fn interest(&self) -> Interest {
        Interest::Everything
    }

    /// A schema is about to be applied to a value.
    fn before_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>) {}

    /// A keyword is about to be evaluated. Identifiers, definitions and the branch that `if` did
    /// not choose are not.
    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, instance: Value<'_>) {}

    /// A keyword has been evaluated.
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
    }

    /// A schema has been applied.
    fn after_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>, valid: bool) {}
}

/// Which subschemas a plugin wants to see inside. The others get their schema hooks and no keyword
/// hooks, but only if every plugin of the evaluation agrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interest {
    /// All of them.
    #[default]
    Everything,
    /// Those that fail. In a very long evaluation, one that has failed on the same value before is
    /// not entered again.
    Failures,
    /// Not the alternatives that fail, such as the other branches of a `oneOf`.
    Successes,
}

/// How a keyword's evaluation ended.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<'a> {
    pub(super) valid: bool,
    /// What the keyword left for the one that follows.
    pub(super) carry: usize,
    pub(super) marks: &'a [Mark],
}

impl<'a> Outcome<'a> {
    /// Whether the keyword passed.
    #[inline]
    pub fn is_valid(self) -> bool {
        self.valid
    }

    /// Which of its two branches the keyword took. `if` never fails, so its branches are those of
    /// its subschema.
    pub(crate) fn took_passing_branch(self, keyword: SchemaKeyword<'_>) -> bool {
        if matches!(keyword.op(), Op::If(_)) {
            self.carry != 0
        } else {
            self.valid
        }
    }

    /// Where `unevaluated*` is looking: the children that would count as evaluated, had a
    /// neighbouring keyword's subschema not failed.
    pub fn lost_to_failure(self) -> impl Iterator<Item = ValueId> + use<'a> {
        self.marks
            .iter()
            .filter(|mark| mark.is_lost)
            .map(|mark| mark.child)
    }
}
