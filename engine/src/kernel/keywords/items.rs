//! `items`, `prefixItems`, `additionalItems` and `uniqueItems`.

use super::{BuiltIn, IGNORED, Op};
use crate::dialect::ids;
use crate::document::{Value, first_duplicate};
use crate::kernel::keyword::{Compiler, Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::applicator(ids::PREFIX_ITEMS, Layout::List, Target::Children, prefix),
    BuiltIn::applicator(
        ids::ITEMS,
        Layout::Schema,
        Target::Children,
        |value, compiler| {
            rest(
                value,
                compiler
                    .neighbour(ids::PREFIX_ITEMS)
                    .map_or(0, |prefix| prefix.items().len()),
                compiler,
            )
        },
    ),
    BuiltIn::applicator(
        ids::TUPLE_ITEMS,
        Layout::SchemaOrList,
        Target::Children,
        |value, compiler| {
            if value.is_array() {
                prefix(value, compiler)
            } else {
                rest(value, 0, compiler)
            }
        },
    ),
    BuiltIn::applicator(
        ids::ADDITIONAL_ITEMS,
        Layout::Schema,
        Target::Children,
        |value, compiler| {
            let tuple = compiler
                .neighbour(ids::TUPLE_ITEMS)
                .filter(|items| items.is_array());
            tuple.map_or(Ok(IGNORED), |tuple| rest(value, tuple.len(), compiler))
        },
    ),
    BuiltIn::assertion(ids::UNIQUE_ITEMS, |value, _| {
        Ok(Op::UniqueItems(UniqueItems(
            value
                .as_bool()
                .ok_or_else(|| KeywordError::expected("a boolean"))?,
        )))
    }),
];

fn prefix(value: Value<'_>, compiler: &mut Compiler<'_, '_>) -> Result<Op, KeywordError> {
    Ok(Op::PrefixItems(PrefixItems(
        compiler.subschemas(value)?.into(),
    )))
}

fn rest(
    value: Value<'_>,
    skipped: usize,
    compiler: &mut Compiler<'_, '_>,
) -> Result<Op, KeywordError> {
    Ok(Op::Items(Items {
        skipped,
        schema: compiler.subschema(value)?,
    }))
}

pub(super) const INVALID_ITEMS: &str = "the array has items that are not valid";

pub(crate) struct PrefixItems(pub(crate) Box<[SchemaId]>);

impl Rule for PrefixItems {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.all(
            self.0.iter().zip(instance.items()),
            |context, (&schema, item)| context.apply_to_child(schema, item),
        )
    }

    fn message(&self, _: Site<'_>) -> String {
        INVALID_ITEMS.to_owned()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Items {
    pub(crate) skipped: usize,
    pub(crate) schema: SchemaId,
}

impl Rule for Items {
    #[inline(always)]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.apply_to_children(self.schema, instance.items_from(self.skipped))
    }

    fn message(&self, _: Site<'_>) -> String {
        INVALID_ITEMS.to_owned()
    }
}

/// Holds whether uniqueness is asked for.
pub(crate) struct UniqueItems(pub(crate) bool);

impl Rule for UniqueItems {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        !self.0 || instance.len() < 2 || first_duplicate(instance).is_none()
    }

    fn message(&self, site: Site<'_>) -> String {
        let (earlier, later) = first_duplicate(site.instance).unwrap_or_default();
        let value = site
            .instance
            .item(later)
            .filter(|item| item.is_empty())
            .map(crate::wording::subject);
        let sameness = value.map_or_else(|| "equal".to_owned(), |value| format!("both {value}"));
        format!("items {earlier} and {later} are {sameness}, and must be unique")
    }
}
