//! Which alternative OpenAPI's `discriminator` points at. It guides explanations, and never the
//! verdict.

use super::{SchemaKeyword, Subschema};
use crate::dialect::ids;
use crate::document::Value;
use crate::uri;

/// A discriminator with the `oneOf` or `anyOf` that it speaks for.
#[derive(Clone, Copy)]
pub(crate) struct Discriminator<'s> {
    keyword: SchemaKeyword<'s>,
    choice: SchemaKeyword<'s>,
    pub(crate) property: &'s str,
}

impl<'s> Discriminator<'s> {
    /// The one beside the choice, or else in a parent that every alternative extends.
    pub(crate) fn of(choice: SchemaKeyword<'s>) -> Option<Self> {
        choice.schema().dialect().keyword("discriminator")?;
        let find = |schema: Subschema<'s>| {
            let mut found = schema
                .conjuncts()
                .into_iter()
                .filter_map(|part| part.keyword("discriminator"));
            found.find(|keyword| keyword.uri() == ids::DISCRIMINATOR)
        };
        let keyword = find(choice.schema()).or_else(|| {
            let first = find(choice.subschemas().next()?)?;
            let is_shared = choice
                .subschemas()
                .all(|it| find(it).is_some_and(|own| own.id() == first.id()));
            is_shared.then_some(first)
        })?;
        let property = keyword.value().get("propertyName")?.as_str()?;
        Some(Self {
            keyword,
            choice,
            property,
        })
    }

    /// The place of the alternative that an object names.
    pub(crate) fn chosen(self, object: Value<'_>) -> Option<usize> {
        let named = object.get(self.property).and_then(|value| {
            let name = value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned);
            let mapped = self
                .keyword
                .value()
                .get("mapping")
                .and_then(|it| it.get(&name)?.as_str());
            self.alternative(mapped.unwrap_or(&name))
        });
        named.or_else(|| self.alternative(self.keyword.value().get("defaultMapping")?.as_str()?))
    }

    /// The values that name an alternative.
    pub(crate) fn values(self) -> Vec<String> {
        let mapping = self.keyword.value().get("mapping");
        let mut mapped = Vec::new();
        let mut values = Vec::new();
        for entry in mapping.into_iter().flat_map(Value::members) {
            mapped.extend(
                entry
                    .value()
                    .as_str()
                    .and_then(|target| self.alternative(target)),
            );
            values.push(entry.name().to_owned());
        }
        for (index, alternative) in self.choice.subschemas().enumerate() {
            if !mapped.contains(&index) {
                values.extend(alternative.referred().map(name_of));
            }
        }
        values
    }

    /// The alternative that a component's name or a reference stands for.
    fn alternative(self, target: &str) -> Option<usize> {
        let program = self.keyword.program;
        let at = program
            .sources
            .find(program.resource_of(self.keyword.schema().id()), target);
        let referred = at.and_then(|at| program.compiled_at(at));
        let referred = referred
            .map(|id| self.keyword.subschema(id).aliases())
            .unwrap_or_default();
        self.choice.subschemas().position(|alternative| {
            let aliases = alternative.aliases();
            aliases[1..]
                .iter()
                .any(|&own| name_of(own) == target || referred.iter().any(|it| it.id() == own.id()))
        })
    }
}

/// What it is called among the components, or would be in a bundle.
pub(crate) fn name_of(schema: Subschema<'_>) -> String {
    match schema.value().as_member() {
        Some(member) => member.name().to_owned(),
        None => uri::stem(schema.source().location()),
    }
}
