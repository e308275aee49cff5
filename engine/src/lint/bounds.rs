//! Limits that leave nothing between them.

use std::cmp::Ordering;

use super::{LintRule, Linter};
use crate::kernel::keywords::{Op, Side};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::wording::{literal, quoted};

const PAIRS: [(&[&str], &[&str]); 5] = [
    (
        &["minimum", "exclusiveMinimum"],
        &["maximum", "exclusiveMaximum"],
    ),
    (&["minLength"], &["maxLength"]),
    (&["minItems"], &["maxItems"]),
    (&["minProperties"], &["maxProperties"]),
    (&["minContains"], &["maxContains"]),
];

pub(super) fn check(schema: Subschema<'_>, linter: &mut Linter) {
    let limits = schema
        .keywords()
        .filter(|it| it.value().as_number().is_some() && it.role().judges());
    for lower in limits.clone() {
        let Some((_, uppers)) = PAIRS
            .iter()
            .find(|(lowers, _)| lowers.contains(&lower.name()))
        else {
            continue;
        };
        if let Some(upper) = limits
            .clone()
            .find(|&upper| uppers.contains(&upper.name()) && clash(lower, upper))
        {
            let [low, high] = [lower, upper]
                .map(|it| format!("{} of {}", quoted(it.name()), literal(it.value())));
            let message =
                format!("nothing meets both the {low} and the {high}; change one of them");
            linter.report(
                LintRule::ContradictoryBounds,
                schema,
                lower.key(),
                message,
                None,
            );
        }
    }
}

fn clash(lower: SchemaKeyword<'_>, upper: SchemaKeyword<'_>) -> bool {
    let excludes = |it: SchemaKeyword<'_>, side| match it.op() {
        Op::Bound(bound) => bound.side == side && bound.is_exclusive(),
        _ => false,
    };
    match lower.value().as_number().cmp(&upper.value().as_number()) {
        Ordering::Less => false,
        Ordering::Equal => excludes(lower, Side::Lower) || excludes(upper, Side::Upper),
        Ordering::Greater => true,
    }
}
