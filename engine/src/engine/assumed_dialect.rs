//! Documents with no `$schema` that mean something else in the default dialect than in their
//! referrer's.

use std::collections::BTreeMap;

use crate::diagnostic::{Cause, Diagnostic, Subject};
use crate::dialect::{Dialect, ids};
use crate::document::{Member, Value};
use crate::formats;
use crate::kernel::keyword::Definition;
use crate::kernel::schema::{Program, SchemaId, Subschema};
use crate::registry::{DialectReason, Environment, Resource, SourceId};
use crate::uri;
use crate::wording::quoted;

/// One warning for each such keyword of each such document, at its first place.
pub(super) fn differences(program: &Program, environment: &Environment) -> Vec<Diagnostic> {
    let referrers = referrers(program);
    if referrers.is_empty() {
        return Vec::new();
    }
    let mut found = BTreeMap::new();
    for id in (0..program.nodes.len() as u32).map(SchemaId) {
        let (schema, resource) = (Subschema { program, id }, resource_of(program, id));
        let Some(referrer) = referrers.get(&resource.source) else {
            continue;
        };
        if resource.reason != DialectReason::Default {
            continue;
        }
        for member in schema.value().members() {
            let dialects = [schema.dialect(), &*referrer.dialect];
            if !found.contains_key(&(resource.source, member.name()))
                && let Some(effect) = difference(schema.value(), member, dialects, environment)
            {
                let referring = program.sources.indexed(referrer.source).source.location();
                let warning = warning(schema, member, effect, &referrer.dialect, referring);
                found.insert((resource.source, member.name()), warning);
            }
        }
    }
    found.into_values().collect()
}

fn resource_of(program: &Program, id: SchemaId) -> &Resource {
    program.sources.resource(program.resource_of(id))
}

/// For each document that names no dialect, the nearest referrer that names another than the
/// default.
fn referrers(program: &Program) -> BTreeMap<SourceId, &Resource> {
    let mut referrers = BTreeMap::new();
    if program.sources.indexed.len() == 1 {
        return referrers;
    }
    // References are listed as they were met, so a referrer's own referrer is known by then.
    for reference in &program.references {
        let from = resource_of(program, program.keywords[reference.keyword.index()].schema);
        let to = resource_of(program, reference.target);
        if to.reason != DialectReason::Default || to.source == from.source {
            continue;
        }
        let referrer = match from.reason {
            DialectReason::Default => referrers.get(&from.source).copied(),
            _ => Some(from),
        };
        if let Some(referrer) = referrer
            && referrer.dialect.uri() != to.dialect.uri()
        {
            referrers.entry(to.source).or_insert(referrer);
        }
    }
    referrers
}

/// What the assumed dialect, which is the first, does with a keyword, if the second does otherwise.
fn difference(
    schema: Value<'_>,
    member: Member<'_>,
    dialects: [&Dialect; 2],
    environment: &Environment,
) -> Option<&'static str> {
    let (name, value) = (member.name(), member.value());
    let options = &environment.options;
    if name == "dependencies" && options.legacy_dependencies {
        return None;
    }
    let has_effect = |dialect: &Dialect| match dialect.keyword(name) {
        Some(_) if name == "format" => {
            let is_known = |format| environment.formats.find(dialect, format).is_some();
            formats::asserts(dialect, options.format_assertion)
                && value.as_str().is_some_and(is_known)
        }
        Some(keyword) => is_decisive(keyword) && !is_hidden(schema, name, dialect),
        None => false,
    };
    match dialects.map(has_effect) {
        [false, false] => None,
        [false, true] => Some("has no effect"),
        [true, false] => Some("takes effect"),
        [true, true] => {
            let [own, other] = dialects.map(|dialect| dialect.keyword(name).map(Definition::id));
            (own != other && variants_differ(schema, member, dialects))
                .then_some("means something else")
        }
    }
}

/// Whether a keyword can bear on a verdict, itself or through a neighbour or a reference.
fn is_decisive(keyword: &Definition) -> bool {
    keyword.role().judges() || ids::INDIRECT.contains(&keyword.id())
}

fn is_hidden(schema: Value<'_>, name: &str, dialect: &Dialect) -> bool {
    let is_root_identifier =
        schema.parent().is_none() && dialect.naming.identifier.as_deref() == Some(name);
    name != "$ref" && !is_root_identifier && dialect.replacing_reference(schema).is_some()
}

/// Two versions of one keyword agree on most values. This says whether they part on this one.
fn variants_differ(schema: Value<'_>, member: Member<'_>, dialects: [&Dialect; 2]) -> bool {
    let value = member.value();
    match member.name() {
        "items" => value.is_array(),
        "exclusiveMinimum" | "exclusiveMaximum" => true,
        "$id" => value
            .as_str()
            .is_some_and(|id| !uri::split_fragment(id).1.is_empty()),
        "type" => {
            let allows = |name| {
                value
                    .items()
                    .chain([value])
                    .any(|it| it.as_str() == Some(name))
            };
            let is_lexical = |dialect: &Dialect| dialect.keyword_name(ids::LEXICAL_TYPE).is_some();
            allows("integer") && !allows("number") && dialects.into_iter().any(is_lexical)
        }
        "contains" => schema.get("unevaluatedItems").is_some(),
        _ => false,
    }
}

fn warning(
    schema: Subschema<'_>,
    member: Member<'_>,
    effect: &str,
    meant: &Dialect,
    referring: &str,
) -> Diagnostic {
    let message = format!(
        "{} has no $schema, so it is read as {}, where {} {effect}, although {} \
         refers to it from {}; add \"$schema\": \"{}\" to it",
        uri::short_name(schema.source().location()),
        schema.dialect().name(),
        quoted(member.name()),
        uri::short_name(referring),
        meant.name(),
        meant.schema_value(),
    );
    Diagnostic::warning(Cause::Dialect, message)
        .at(schema.source().place(member.key().span()))
        .about(Subject::MissingDialect {
            likely: Some(meant.name().to_owned()),
        })
}
