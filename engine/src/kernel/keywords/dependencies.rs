//! `dependentRequired`, `dependentSchemas` and the `dependencies` that they were split from.

use super::required::Required;
use super::{BuiltIn, Op, expect_object};
use crate::dialect::ids;
use crate::document::{Key, Value};
use crate::kernel::keyword::{Context, KeywordError, Layout, Mode, Rule, Site, Target};
use crate::kernel::schema::SchemaId;
use crate::wording;

/// It can fail with no subschema failing, so it is not a plain applicator.
const LEGACY: BuiltIn = BuiltIn::combinator(
    ids::DEPENDENCIES,
    Layout::Map,
    Target::Instance,
    |value, compiler| {
        compile(value, |it| {
            if it.is_array() {
                Required::new(it).map(Dependency::Names)
            } else {
                compiler.subschema(it).map(Dependency::Schema)
            }
        })
    },
);

pub(super) const KEYWORDS: &[BuiltIn] = &[
    LEGACY,
    BuiltIn::assertion(ids::DEPENDENT_REQUIRED, |value, _| {
        compile(value, |names| Required::new(names).map(Dependency::Names))
    }),
    BuiltIn::applicator(
        ids::DEPENDENT_SCHEMAS,
        Layout::Map,
        Target::Instance,
        |value, compiler| {
            compile(value, |schema| {
                compiler.subschema(schema).map(Dependency::Schema)
            })
        },
    ),
];

fn compile(
    value: Value<'_>,
    mut read: impl FnMut(Value<'_>) -> Result<Dependency, KeywordError>,
) -> Result<Op, KeywordError> {
    expect_object(value, "an object")?;
    let entries = value
        .members()
        .map(|member| Ok((Key::new(member.name()), read(member.value())?)));
    Ok(Op::Dependencies(Dependencies(
        entries.collect::<Result<_, KeywordError>>()?,
    )))
}

pub(crate) enum Dependency {
    Names(Required),
    Schema(SchemaId),
}

pub(crate) struct Dependencies(pub(crate) Box<[(Key, Dependency)]>);

impl Dependencies {
    fn in_force<'a>(
        &'a self,
        instance: Value<'a>,
    ) -> impl Iterator<Item = &'a (Key, Dependency)> + Clone {
        self.0
            .iter()
            .filter(move |(key, _)| instance.get_key(key).is_some())
    }

    /// One clause for each property that lacks some of its companions.
    pub(crate) fn unmet_names(&self, instance: Value<'_>) -> Vec<String> {
        let clauses = self.in_force(instance).filter_map(|(key, dependency)| {
            let Dependency::Names(names) = dependency else {
                return None;
            };
            let missing = wording::list_of(names.missing(instance), wording::quoted, "and");
            (!missing.is_empty()).then(|| {
                format!(
                    "{missing} must be present, because {} is present",
                    wording::quoted(key.name())
                )
            })
        });
        clauses.take(8).collect()
    }
}

impl Rule for Dependencies {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.all(
            self.in_force(instance),
            |context, (_, dependency)| match dependency {
                Dependency::Names(names) => names.evaluate(instance, context),
                Dependency::Schema(schema) => context.apply(*schema, instance),
            },
        )
    }

    fn message(&self, site: Site<'_>) -> String {
        match self.unmet_names(site.instance) {
            clauses if clauses.is_empty() => {
                "the object does not match a schema that one of its properties brings in".to_owned()
            }
            clauses => clauses.join("; "),
        }
    }
}
