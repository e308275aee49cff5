//! What is written after a keyword that has just been completed.

use schemascope_engine::keyword::{Definition, Layout};

const TEXTS: [&str; 15] = [
    "$schema",
    "$id",
    "id",
    "$ref",
    "$dynamicRef",
    "$anchor",
    "$dynamicAnchor",
    "$comment",
    "type",
    "title",
    "description",
    "format",
    "pattern",
    "contentEncoding",
    "contentMediaType",
];

/// A value with the caret, or the selection, in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct EmptyValue {
    pub(crate) before: String,
    pub(crate) selected: &'static str,
    pub(crate) after: &'static str,
}

/// `margin` is what a line inside the value would start with, where blocks are laid out by
/// indentation.
pub(super) fn of(name: &str, keyword: &Definition, margin: Option<&str>) -> Option<EmptyValue> {
    let around = |before: &str, after| {
        Some(EmptyValue {
            before: before.to_owned(),
            selected: "",
            after,
        })
    };
    let selected = |selected| {
        Some(EmptyValue {
            selected,
            ..EmptyValue::default()
        })
    };
    let is_list =
        matches!(name, "required" | "enum" | "examples") || keyword.layout() == Layout::List;
    let is_object = keyword.layout() != Layout::None
        || matches!(
            name,
            "dependentRequired" | "$vocabulary" | "discriminator" | "xml" | "externalDocs"
        );
    match (name, margin) {
        (
            "additionalProperties"
            | "unevaluatedProperties"
            | "additionalItems"
            | "unevaluatedItems",
            _,
        ) => selected("false"),
        (
            "uniqueItems" | "deprecated" | "readOnly" | "writeOnly" | "nullable"
            | "$recursiveAnchor",
            _,
        ) => selected("true"),
        ("multipleOf", _) => selected("1"),
        ("exclusiveMinimum" | "exclusiveMaximum", _) => {
            selected(if keyword.role().judges() { "0" } else { "true" })
        }
        _ if name.starts_with("min") || name.starts_with("max") => selected("0"),
        (_, Some(margin)) if is_list => around(&format!("\n{margin}- "), ""),
        (_, Some(margin)) if is_object => around(&format!("\n{margin}"), ""),
        _ if is_list => around("[", "]"),
        _ if is_object => around("{", "}"),
        (_, None) if TEXTS.contains(&name) => around("\"", "\""),
        _ => None,
    }
}
