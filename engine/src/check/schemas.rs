//! What the specification demands of Schema Objects beyond their meta-schemas.

use crate::description::{Node, Role, Whole};
use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::OPENAPI_3_0;
use crate::document::Value;
use crate::kernel::keywords::{Op, declared_names};
use crate::kernel::schema::{Schema, SchemaKeyword, Subschema};
use crate::openapi::ObjectKind;
use crate::wording::{did_you_mean, literal, quoted};

pub(super) fn faults(schema: &Schema, whole: &Whole) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for subschema in schema.subschemas() {
        if subschema.dialect().uri() == OPENAPI_3_0 {
            found.extend(array_without_items(subschema));
            found.extend(neither_way(subschema));
        }
    }
    for reference in &whole.references {
        if let (Role::Mapping, Ok(target)) = (reference.role, &reference.target)
            && let Some(target) = schema.0.compiled_at(target.at)
        {
            let mut outwards = reference.written.value().ancestors();
            let holder = outwards
                .find_map(|outer| schema.0.compiled_at(reference.written.moved_to(outer).at));
            let choices = holder.map_or(Vec::new(), |holder| choices_of(schema.subschema(holder)));
            if let Some(choice) = choices.first()
                && !choices
                    .iter()
                    .any(|&it| is_among(schema.subschema(target), it))
            {
                let message = format!(
                    "{} is not among the alternatives; add it to {}",
                    literal(reference.written.value()),
                    quoted(choice.name())
                );
                let place = reference.written.place(&schema.0.sources);
                found.push(Diagnostic::error(Cause::OpenApi, message).at(place));
            }
        }
    }
    // From 3.2 such an entry is merely ignored.
    if whole.minor_version < 2 {
        for media_type in whole.of_kind(ObjectKind::MediaType) {
            found.extend(stray_encodings(schema, media_type));
        }
    }
    found
}

fn stray_encodings(all: &Schema, media_type: &Node) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let encodings = media_type.entries("encoding");
    if !encodings.is_empty()
        && let Some(schema) = media_type
            .get("schema")
            .and_then(|it| all.0.compiled_at(it.at))
    {
        let declared = declared_names(all.subschema(schema));
        let parts = all.subschema(schema).in_place();
        let is_known = |name| declared.contains(&name) || parts.iter().any(|it| it.declares(name));
        for entry in encodings
            .iter()
            .filter(|it| !declared.is_empty() && !is_known(it.name()))
        {
            let hint = did_you_mean(entry.name(), declared.iter().copied());
            let message = format!(
                "the schema has no property {} to encode{hint}",
                quoted(entry.name())
            );
            found.push(
                Diagnostic::error(Cause::OpenApi, message).at(entry.key().place(&all.0.sources)),
            );
        }
    }
    found
}

fn array_without_items(schema: Subschema<'_>) -> Option<Diagnostic> {
    let declared = schema.keyword("type")?;
    if declared.value().as_str() != Some("array") || schema.value().get("items").is_some() {
        return None;
    }
    let message = "in OpenAPI 3.0 an array must have \"items\"; \"items\": {} allows anything";
    Some(Diagnostic::error(Cause::OpenApi, message).at(declared.place()))
}

fn neither_way(schema: Subschema<'_>) -> Option<Diagnostic> {
    let set = |name| {
        schema
            .keyword(name)
            .filter(|flag| Value::as_bool(flag.value()) == Some(true))
    };
    let second = set("readOnly").and(set("writeOnly"))?;
    let message = "in OpenAPI 3.0 nothing may be both readOnly and writeOnly";
    Some(Diagnostic::error(Cause::OpenApi, message).at(second.place()))
}

fn choices_of(schema: Subschema<'_>) -> Vec<SchemaKeyword<'_>> {
    schema
        .keywords()
        .filter(|keyword| matches!(keyword.op(), Op::OneOf(_) | Op::AnyOf(_)))
        .collect()
}

/// Whether an alternative leads to the schema, or the schema extends one.
fn is_among(schema: Subschema<'_>, choice: SchemaKeyword<'_>) -> bool {
    let parts = schema.conjuncts();
    choice.subschemas().any(|alternative| {
        let own = alternative.aliases();
        // Its reference is broken, which has an error of its own.
        let is_unknown = own
            .last()
            .is_some_and(|last| last.value().get("$ref").is_some() && last.referred().is_none());
        is_unknown
            || parts
                .iter()
                .any(|part| own.iter().any(|it| it.id() == part.id()))
            || alternative
                .in_place()
                .iter()
                .any(|it| it.id() == schema.id())
    })
}
