//! `pattern`.

use std::sync::Arc;

use super::{BuiltIn, Op};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Context, Mode, Rule, Site};
use crate::pattern::Pattern;
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[BuiltIn::assertion(ids::PATTERN, |value, compiler| {
    Ok(Op::Pattern(Matches(compiler.pattern(value)?)))
})];

/// Whether the pattern matches. One that gives up stops the evaluation, since neither answer would
/// be true.
#[inline(always)]
pub(crate) fn matches<M: Mode>(
    pattern: &Pattern,
    text: &str,
    context: &mut Context<'_, M>,
) -> bool {
    !pattern.rules_out(text) && run(pattern, text, context)
}

#[inline(never)]
fn run<M: Mode>(pattern: &Pattern, text: &str, context: &mut Context<'_, M>) -> bool {
    pattern
        .is_match(text)
        .unwrap_or_else(|reason| give_up(pattern, text, reason, context))
}

#[cold]
fn give_up<M: Mode>(
    pattern: &Pattern,
    text: &str,
    reason: &str,
    context: &mut Context<'_, M>,
) -> bool {
    context.stop(format!(
        "the pattern {} {reason}, on {}",
        wording::quoted(pattern.source()),
        wording::quoted(text)
    ));
    false
}

pub(crate) struct Matches(pub(crate) Arc<Pattern>);

impl Rule for Matches {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        instance
            .as_str()
            .is_none_or(|text| matches(&self.0, text, context))
    }

    fn message(&self, site: Site<'_>) -> String {
        format!(
            "{} does not match the pattern {}",
            wording::subject(site.instance),
            wording::quoted(self.0.source())
        )
    }
}
