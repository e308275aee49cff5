//! `allOf`, `anyOf`, `oneOf` and `not`.

use super::{BuiltIn, Op};
use crate::dialect::ids;
use crate::document::Value;
use crate::kernel::keyword::{Context, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::{Discriminator, SchemaId};
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::applicator(ids::ALL_OF, Layout::List, Target::Instance, |value, it| {
        Ok(Op::AllOf(AllOf(it.subschemas(value)?.into())))
    }),
    BuiltIn::combinator(ids::ANY_OF, Layout::List, Target::Instance, |value, it| {
        Ok(Op::AnyOf(AnyOf(it.subschemas(value)?.into())))
    }),
    BuiltIn::combinator(ids::ONE_OF, Layout::List, Target::Instance, |value, it| {
        Ok(Op::OneOf(OneOf(it.subschemas(value)?.into())))
    }),
    BuiltIn::combinator(ids::NOT, Layout::Schema, Target::Instance, |value, it| {
        Ok(Op::Not(Not(it.subschema(value)?)))
    }),
];

#[inline(always)]
fn matching<M: Mode>(
    branches: &[SchemaId],
    enough: usize,
    instance: Value<'_>,
    context: &mut Context<'_, M>,
) -> usize {
    context.count(branches, enough, |context, &branch| {
        context.apply(branch, instance)
    })
}

#[inline]
pub(crate) fn any_of<M: Mode>(
    branches: &[SchemaId],
    instance: Value<'_>,
    context: &mut Context<'_, M>,
) -> bool {
    matching(branches, 1, instance, context) >= 1
}

#[inline]
pub(crate) fn one_of<M: Mode>(
    branches: &[SchemaId],
    instance: Value<'_>,
    context: &mut Context<'_, M>,
) -> bool {
    matching(branches, 2, instance, context) == 1
}

fn matches_none(site: Site<'_>) -> String {
    let subject = wording::subject(site.instance);
    match site.keyword.value().len() {
        1 => format!("{subject} does not match the only alternative"),
        2 => format!("{subject} matches neither alternative"),
        count => format!("{subject} matches none of the {count} alternatives"),
    }
}

pub(crate) struct AllOf(pub(crate) Box<[SchemaId]>);

impl Rule for AllOf {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.all(&self.0, |context, &schema| context.apply(schema, instance))
    }

    fn message(&self, site: Site<'_>) -> String {
        format!(
            "{} does not match every schema",
            wording::subject(site.instance)
        )
    }
}

pub(crate) struct AnyOf(pub(crate) Box<[SchemaId]>);

impl Rule for AnyOf {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        any_of(&self.0, instance, context)
    }

    fn message(&self, site: Site<'_>) -> String {
        matches_none(site)
    }
}

pub(crate) struct OneOf(pub(crate) Box<[SchemaId]>);

impl Rule for OneOf {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        one_of(&self.0, instance, context)
    }

    fn message(&self, site: Site<'_>) -> String {
        if site.keyword.program.has_dynamic_references {
            return format!(
                "{} does not match exactly one alternative",
                wording::subject(site.instance)
            );
        }
        one_of_message(
            site,
            site.keyword
                .subschemas()
                .map(|branch| branch.is_valid(site.instance) == Ok(true)),
        )
    }
}

/// Why `oneOf` failed, given the verdict of each branch.
pub(crate) fn one_of_message(site: Site<'_>, verdicts: impl Iterator<Item = bool>) -> String {
    let matched = site
        .keyword
        .subschemas()
        .enumerate()
        .zip(verdicts)
        .filter(|&(_, is_valid)| is_valid);
    let names: Vec<String> = matched
        .map(|((index, branch), _)| branch.name_as_alternative(index))
        .collect();
    if names.len() < 2 {
        return matches_none(site);
    }
    let mut message = format!(
        "{} matches {}, and must match only one",
        wording::subject(site.instance),
        wording::list(names, "and")
    );
    if let Some(discriminator) = Discriminator::of(site.keyword) {
        let property = wording::quoted(discriminator.property);
        message +=
            &format!(". A discriminator does not decide that: give {property} an \"enum\" in each");
    }
    message
}

pub(crate) struct Not(pub(crate) SchemaId);

impl Rule for Not {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        !context.apply_aside(self.0, instance)
    }

    fn message(&self, site: Site<'_>) -> String {
        let (subject, forbidden) = (
            wording::subject(site.instance),
            site.keyword.subschema(self.0),
        );
        let mut judging = forbidden
            .keywords()
            .filter(|keyword| keyword.role().judges());
        let only = match (judging.next(), judging.next()) {
            (Some(only), None) => Some((only.op(), only.value())),
            _ => None,
        };
        match only {
            Some((Op::Required(_), names)) if site.instance.is_object() && !names.is_empty() => {
                let together = if names.len() > 1 { " together" } else { "" };
                format!(
                    "{} must not be present{together}",
                    wording::list_of(names.items(), wording::literal, "and")
                )
            }
            Some((Op::Const(_) | Op::Enum(_), _)) => {
                format!("{subject} is a value that is not allowed")
            }
            Some((Op::Type(rule), _)) => format!(
                "{subject} must not be {}",
                super::Types::described(rule.allowed)
            ),
            Some((Op::Pattern(_), pattern)) if site.instance.as_str().is_some() => {
                format!(
                    "{subject} must not match the pattern {}",
                    wording::literal(pattern)
                )
            }
            _ => format!(
                "{subject} matches {}, and must not",
                forbidden
                    .label()
                    .unwrap_or_else(|| "the schema in \"not\"".to_owned())
            ),
        }
    }
}
