//! Telling what a file is for, by its own name and content.

use schemascope_engine::Value;
use schemascope_engine::openapi::{Description, foreign_kind};

use super::{course, test_file};

/// What a file is for.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Schema,
    Instance,
    Tests,
    /// Of a keyword or a format.
    Script,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Evidence {
    Plain,
    /// It only has the looks, and so gives way to a rule that pairs it with a schema.
    Weak,
}

pub(crate) fn is_named_as_tests(name: &str) -> bool {
    name.to_lowercase().contains(".test.")
}

pub(crate) fn is_named_as_schema(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains(".schema.") || name.starts_with("schema.")
}

pub(super) fn classify(name: &str, root: Value<'_>) -> (Kind, Evidence) {
    if test_file::has_the_shape(root) || course::has_the_shape(root) {
        return (Kind::Tests, Evidence::Plain);
    }
    let names_meta_schema = root
        .get("$schema")
        .and_then(Value::as_str)
        .is_some_and(is_meta_schema);
    if !names_meta_schema && test_file::is_damaged(root, is_named_as_tests(name)) {
        return (Kind::Tests, Evidence::Weak);
    }
    if is_named_as_schema(name) || names_meta_schema || Description::of(root).is_some() {
        return (Kind::Schema, Evidence::Plain);
    }
    let is_schema = match foreign_kind(root) {
        // Of the descriptions that are not read here, only this kind can have been meant for
        // checking.
        Some(_) => root.get("openapi").is_some(),
        None => looks_like_schema(root),
    };
    (
        if is_schema {
            Kind::Schema
        } else {
            Kind::Instance
        },
        Evidence::Weak,
    )
}

pub(super) fn is_meta_schema(address: &str) -> bool {
    address.contains("json-schema.org/") || address.contains("spec.openapis.org/")
}

fn looks_like_schema(root: Value<'_>) -> bool {
    const TYPES: [&str; 6] = ["object", "array", "string", "number", "integer", "boolean"];
    const HOLDERS: [&str; 6] = [
        "properties",
        "$defs",
        "definitions",
        "allOf",
        "anyOf",
        "oneOf",
    ];
    let text = |name| root.get(name).and_then(Value::as_str);
    let holds_schemas =
        |value: Value<'_>| !value.is_empty() && value.children().all(Value::can_be_schema);
    let has_type = text("type").is_some_and(|name| TYPES.contains(&name));
    let has_structure = HOLDERS
        .iter()
        .filter_map(|name| root.get(name))
        .any(holds_schemas);
    // Instances name their schema this way too, so an unknown `$schema` needs more evidence.
    if text("$schema").is_some() {
        return has_type && has_structure || text("$id").is_some() && (has_type || has_structure);
    }
    has_type
        || has_structure
        || text("$ref").is_some()
        || text("$id").is_some_and(|id| id.contains(':'))
}

/// Whether a schema embeds other resources, as a bundle does. Their own files have the better claim
/// to their names.
pub(super) fn is_compound(root: Value<'_>) -> bool {
    let is_resource = |schema: Value<'_>| {
        let identifier = schema
            .get("$id")
            .or(schema.get("id"))
            .and_then(Value::as_str);
        identifier.is_some_and(|id| !id.starts_with('#'))
    };
    let holders = ["$defs", "definitions"]
        .into_iter()
        .filter_map(|name| root.get(name));
    holders.flat_map(Value::children).any(is_resource)
}

/// Whether a file is coverage that this program exported, and so nothing to judge.
pub(super) fn is_coverage_report(name: &str, root: Value<'_>) -> bool {
    name.to_lowercase().contains("coverage")
        && root.at("/totals/branches/covered").is_some()
        && root.get("keywords").is_some()
}
