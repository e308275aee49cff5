//! `contains`, `minContains` and `maxContains`.

use super::{BuiltIn, IGNORED, Op, Side, expect_count};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Compiler, Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::combinator(
        ids::CONTAINS,
        Layout::Schema,
        Target::Children,
        |value, it| contains(value, Matched::Evaluated, it),
    ),
    BuiltIn::combinator(
        ids::PLAIN_CONTAINS,
        Layout::Schema,
        Target::Children,
        |value, it| contains(value, Matched::Unmarked, it),
    ),
    BuiltIn::assertion(ids::MIN_CONTAINS, |value, compiler| {
        bound(value, Side::Lower, compiler)
    }),
    BuiltIn::assertion(ids::MAX_CONTAINS, |value, compiler| {
        bound(value, Side::Upper, compiler)
    }),
];

fn contains(
    value: Value<'_>,
    matched: Matched,
    compiler: &mut Compiler<'_, '_>,
) -> Result<Op, KeywordError> {
    let limit = |id| {
        compiler
            .neighbour(id)
            .and_then(|limit| expect_count(limit).ok())
    };
    let least = limit(ids::MIN_CONTAINS).unwrap_or(1);
    let enough = least.max(limit(ids::MAX_CONTAINS).map_or(0, |most| most.saturating_add(1)));
    Ok(Op::Contains(Contains {
        schema: compiler.subschema(value)?,
        needed: least.min(1),
        enough,
        matched,
    }))
}

fn bound(value: Value<'_>, side: Side, compiler: &Compiler<'_, '_>) -> Result<Op, KeywordError> {
    let limit = expect_count(value)?;
    let leader = compiler
        .neighbour(ids::CONTAINS)
        .or_else(|| compiler.neighbour(ids::PLAIN_CONTAINS));
    Ok(leader.map_or(IGNORED, |_| {
        Op::ContainsBound(ContainsBound { limit, side })
    }))
}

/// What matching does for an item, as `unevaluatedItems` sees it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Matched {
    Evaluated,
    Unmarked,
}

/// Leaves the number of matches in the carry.
pub(crate) struct Contains {
    pub(crate) schema: SchemaId,
    pub(crate) needed: usize,
    /// Counting further would change neither bound's result.
    enough: usize,
    matched: Matched,
}

impl Contains {
    pub(crate) fn evaluates_matches(&self) -> bool {
        self.matched == Matched::Evaluated
    }
}

impl Rule for Contains {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        let count = context.count(instance.items(), self.enough, |context, item| {
            let is_match = context.apply_aside(self.schema, item);
            if is_match && self.evaluates_matches() {
                context.mark_evaluated(item);
            }
            is_match
        });
        *context.carry() = count;
        !instance.is_array() || count >= self.needed
    }

    fn message(&self, site: Site<'_>) -> String {
        let wanted = site.keyword.value();
        let constant = if wanted.len() == 1 {
            wanted.get("const")
        } else {
            None
        };
        match constant {
            Some(constant) => format!("the array does not contain {}", wording::literal(constant)),
            None if site.instance.is_empty() => {
                "the array is empty, and needs an item that matches \"contains\"".to_owned()
            }
            None => {
                format!(
                    "none of the array's {} matches \"contains\"",
                    wording::counted(site.instance.len(), "item")
                )
            }
        }
    }
}

pub(crate) struct ContainsBound {
    pub(crate) limit: usize,
    pub(crate) side: Side,
}

impl Rule for ContainsBound {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        let count = *context.carry();
        !instance.is_array() || self.side.allows(count, self.limit)
    }

    fn message(&self, site: Site<'_>) -> String {
        let (relation, limit) = (
            self.side.count_beyond(),
            wording::literal(site.keyword.value()),
        );
        let Some(schema) = site
            .keyword
            .schema()
            .contained()
            .filter(|it| !it.program.has_dynamic_references)
        else {
            return format!("the items that \"contains\" matches are {relation} of {limit}");
        };
        let count = site
            .instance
            .items()
            .filter(|&item| schema.is_valid(item) == Ok(true))
            .count();
        format!(
            "\"contains\" matches {}, {relation} of {limit}",
            wording::counted(count, "item")
        )
    }
}
