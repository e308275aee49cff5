//! `properties`, `patternProperties`, `additionalProperties` and `propertyNames`.

use std::sync::Arc;

use super::{BuiltIn, Op, expect_object, matches};
use crate::dialect::ids;
use crate::document::{Key, KeyTable, Value};
use crate::kernel::keyword::{Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::{SchemaId, Subschema};
use crate::pattern::Pattern;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::applicator(
        ids::PROPERTIES,
        Layout::Map,
        Target::Children,
        |value, compiler| {
            expect_object(value, "an object of schemas")?;
            let entries = value
                .members()
                .map(|member| Ok((Key::new(member.name()), compiler.subschema(member.value())?)));
            Ok(Op::Properties(Properties(Arc::new(KeyTable::new(
                entries.collect::<Result<_, KeywordError>>()?,
            )))))
        },
    ),
    BuiltIn::applicator(
        ids::PATTERN_PROPERTIES,
        Layout::Map,
        Target::Children,
        |value, compiler| {
            expect_object(value, "an object of schemas")?;
            let entries = value.members().map(|member| {
                Ok((
                    compiler.pattern(member.key())?,
                    compiler.subschema(member.value())?,
                ))
            });
            Ok(Op::PatternProperties(PatternProperties(
                entries.collect::<Result<_, KeywordError>>()?,
            )))
        },
    ),
    BuiltIn::applicator(
        ids::ADDITIONAL_PROPERTIES,
        Layout::Schema,
        Target::Children,
        |value, compiler| {
            let named = compiler
                .neighbour(ids::PROPERTIES)
                .map(|properties| compiler.shared(properties));
            let keys = compiler
                .neighbour(ids::PATTERN_PROPERTIES)
                .into_iter()
                .flat_map(Value::members);
            let patterns = keys
                .map(|member| compiler.pattern(member.key()))
                .collect::<Result<_, _>>()?;
            let schema = compiler.subschema(value)?;
            Ok(Op::AdditionalProperties(Box::new(AdditionalProperties {
                named,
                table: None,
                patterns,
                schema,
            })))
        },
    ),
    BuiltIn::applicator(
        ids::PROPERTY_NAMES,
        Layout::Schema,
        Target::Children,
        |value, compiler| Ok(Op::PropertyNames(PropertyNames(compiler.subschema(value)?))),
    ),
];

pub(super) const INVALID_PROPERTIES: &str = "the object has properties that are not valid";

pub(crate) struct Properties(pub(crate) Arc<KeyTable<SchemaId>>);

impl Rule for Properties {
    #[inline(always)]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.all(instance.members(), |context, member| {
            self.0
                .get_member(member)
                .is_none_or(|&schema| context.apply_to_child(schema, member.value()))
        })
    }

    fn message(&self, _: Site<'_>) -> String {
        INVALID_PROPERTIES.to_owned()
    }
}

pub(crate) struct PatternProperties(pub(crate) Box<[(Arc<Pattern>, SchemaId)]>);

impl Rule for PatternProperties {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.all(instance.members(), |context, member| {
            context.all(&self.0, |context, (pattern, schema)| {
                !matches(pattern, member.name(), context)
                    || context.apply_to_child(*schema, member.value())
            })
        })
    }

    fn message(&self, _: Site<'_>) -> String {
        INVALID_PROPERTIES.to_owned()
    }
}

pub(crate) struct AdditionalProperties {
    named: Option<crate::document::SharedValue>,
    /// The same names as the neighbour has hashed them. The optimiser sets it.
    pub(crate) table: Option<Arc<KeyTable<SchemaId>>>,
    pub(crate) patterns: Box<[Arc<Pattern>]>,
    pub(crate) schema: SchemaId,
}

impl AdditionalProperties {
    /// Those of the `properties` beside it.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.named
            .iter()
            .flat_map(|named| named.get().members())
            .map(|member| member.name())
    }
}

impl Rule for AdditionalProperties {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        let named = self.named.as_ref().map(|named| named.get());
        context.all(instance.members(), |context, member| {
            let is_named = match &self.table {
                Some(table) => table.get_member(member).is_some(),
                None => named.is_some_and(|named| named.get_like(member).is_some()),
            };
            is_named
                || self
                    .patterns
                    .iter()
                    .any(|pattern| matches(pattern, member.name(), context))
                || context.apply_to_child(self.schema, member.value())
        })
    }

    fn message(&self, _: Site<'_>) -> String {
        INVALID_PROPERTIES.to_owned()
    }
}

pub(crate) struct PropertyNames(pub(crate) SchemaId);

impl Rule for PropertyNames {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.all(instance.members(), |context, member| {
            context.apply_aside(self.0, member.key())
        })
    }

    fn message(&self, _: Site<'_>) -> String {
        "the object has property names that are not valid".to_owned()
    }
}

pub(super) fn own_names(schema: Subschema<'_>) -> impl Iterator<Item = &str> {
    let declarations = schema
        .keywords()
        .filter(|keyword| matches!(keyword.op(), Op::Properties(_)));
    declarations
        .flat_map(|keyword| keyword.value().members())
        .map(|member| member.name())
}

/// The names in the `properties` of a schema and of those it may apply in place.
pub(crate) fn declared_names(schema: Subschema<'_>) -> Vec<&str> {
    schema.in_place().into_iter().flat_map(own_names).collect()
}
