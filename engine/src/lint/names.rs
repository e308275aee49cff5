//! Keywords that the dialect does not know: slips, and those of other dialects.

use super::{LintRule, Linter};
use crate::document::{Kind, Value};
use crate::kernel::keyword::{Definition, Layout, Role};
use crate::kernel::keywords::built_in_catalog;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::wording::{is_sure_slip, near_miss, quoted};

pub(super) fn check(schema: Subschema<'_>, linter: &mut Linter) {
    let is_unknown =
        |it: &SchemaKeyword<'_>| it.role() == Role::Annotation && it.definition().is_none();
    for keyword in schema.keywords().filter(is_unknown) {
        let name = keyword.name();
        // What references lead into is a store of schemas, whatever its name.
        if name.starts_with("x-") || linter.is_referred_to(keyword.value()) {
            continue;
        }
        let catalog = built_in_catalog();
        let elsewhere = || {
            catalog
                .dialects
                .values()
                .filter_map(|dialect| dialect.keyword(name))
        };
        if let Some(remedy) = remedy(keyword) {
            ignored(keyword, remedy, linter);
        } else if elsewhere().next().is_none() {
            misspelled(keyword, linter);
        } else if elsewhere().any(|it| it.role().judges() && fits(name, it, keyword.value())) {
            ignored(
                keyword,
                Remedy::Advice("remove it, or use a dialect that has it"),
                linter,
            );
        }
    }
}

enum Remedy {
    /// The other keyword takes the same value.
    Rename(&'static str),
    /// The other keyword would change how references resolve, or needs the value that follows.
    Use(&'static str, &'static str),
    Advice(&'static str),
}

fn remedy(keyword: SchemaKeyword<'_>) -> Option<Remedy> {
    let (value, schema) = (keyword.value(), keyword.schema());
    let is_root_name = || value.as_str().is_some() && schema.value().parent().is_none();
    let remedy = match keyword.name() {
        "id" if is_root_name() => Remedy::Use("$id", ""),
        "$id" if is_root_name() => Remedy::Use("id", ""),
        "$recursiveRef" => Remedy::Use(
            "$dynamicRef",
            " with \"#\" and the name of a \"$dynamicAnchor\"",
        ),
        "$recursiveAnchor" => Remedy::Use("$dynamicAnchor", " with a name"),
        "$dynamicRef" => Remedy::Use("$recursiveRef", " with \"#\""),
        "divisibleBy" if value.kind() == Kind::Number => Remedy::Rename("multipleOf"),
        "dependentRequired" | "dependentSchemas" if value.is_object() => {
            Remedy::Rename("dependencies")
        }
        "dependencies" if value.is_object() => {
            match value.children().filter(|it| it.is_array()).count() {
                0 => Remedy::Rename("dependentSchemas"),
                lists if lists == value.len() => Remedy::Rename("dependentRequired"),
                _ => Remedy::Advice("split it into \"dependentRequired\" and \"dependentSchemas\""),
            }
        }
        "prefixItems"
            if value.is_array() && schema.dialect().keyword("additionalItems").is_some() =>
        {
            match schema.value().get("items") {
                Some(_) => {
                    Remedy::Advice("rename \"items\" to \"additionalItems\", and this to \"items\"")
                }
                None => Remedy::Rename("items"),
            }
        }
        "additionalItems" if schema.value().get("prefixItems").is_some() => Remedy::Rename("items"),
        "additionalItems" => Remedy::Advice("remove it"),
        "const" => Remedy::Advice("use an \"enum\" of one value"),

        _ => return None,
    };
    match remedy {
        Remedy::Rename(new) | Remedy::Use(new, _) if schema.dialect().keyword(new).is_none() => {
            None
        }
        // Both names together serve readers of either dialect.
        Remedy::Use(new, _) if schema.value().get(new).is_some() => None,
        remedy => Some(remedy),
    }
}

fn ignored(keyword: SchemaKeyword<'_>, remedy: Remedy, linter: &mut Linter) {
    let fix = if let Remedy::Rename(new) = remedy {
        linter.rename(keyword, new)
    } else {
        None
    };
    let advice = match remedy {
        Remedy::Rename(new) => format!("use {}", quoted(new)),
        Remedy::Use(new, value) => format!("use {}{value}", quoted(new)),
        Remedy::Advice(advice) => advice.to_owned(),
    };
    let message = format!(
        "{} ignores {}; {advice}",
        keyword.schema().dialect().name(),
        quoted(keyword.name())
    );
    linter.report(
        LintRule::IgnoredKeyword,
        keyword.schema(),
        keyword.key(),
        message,
        fix,
    );
}

fn misspelled(keyword: SchemaKeyword<'_>, linter: &mut Linter) {
    let schema = keyword.schema();
    let candidates = schema.dialect().keywords().filter(|&(name, it)| {
        name.len().abs_diff(keyword.name().len()) <= 2 && fits(name, it, keyword.value())
    });
    let meant = near_miss(keyword.name(), candidates.map(|(name, _)| name));
    if let Some(meant) = meant.filter(|meant| schema.value().get(meant).is_none()) {
        let message = format!(
            "{} is not a keyword. Did you mean {}?",
            quoted(keyword.name()),
            quoted(meant)
        );
        let moves_base = matches!(meant, "id" | "$id");
        let fix = if !moves_base && is_sure_slip(keyword.name(), meant) {
            linter.rename(keyword, meant)
        } else {
            None
        };
        linter.report(
            LintRule::MisspelledKeyword,
            schema,
            keyword.key(),
            message,
            fix,
        );
    }
}

/// Whether the value has the shape that the keyword takes. If not, the likeness of names is chance.
pub(super) fn fits(name: &str, keyword: &Definition, value: Value<'_>) -> bool {
    let is_schema = Value::can_be_schema;
    let is_type = |it: Value<'_>| {
        crate::kernel::keywords::Types::NAMED
            .iter()
            .any(|named| Some(named.0) == it.as_str())
    };
    let is_list = || value.is_array() && value.items().all(is_schema);
    match (keyword.layout(), name) {
        (
            _,
            "dependencies" | "dependentRequired" | "$vocabulary" | "discriminator" | "xml"
            | "externalDocs",
        ) => value.is_object(),
        (Layout::Schema, _) => is_schema(value),
        (Layout::List, _) => is_list(),
        (Layout::SchemaOrList, _) => is_schema(value) || is_list(),
        (Layout::Map, _) => value.is_object() && value.children().all(is_schema),
        (_, "const" | "default" | "example") => true,
        (_, "type") => is_type(value) || value.is_array() && value.items().all(is_type),
        (_, "required") => value.is_array() && value.items().all(|it| it.as_str().is_some()),
        (_, "enum" | "examples") => value.is_array(),
        (_, "$schema") => value
            .as_str()
            .is_some_and(|uri| uri.contains("json-schema.org")),
        (_, "exclusiveMinimum" | "exclusiveMaximum") => {
            matches!(value.kind(), Kind::Number | Kind::Boolean)
        }
        (
            _,
            "uniqueItems" | "readOnly" | "writeOnly" | "deprecated" | "nullable"
            | "$recursiveAnchor",
        ) => value.kind() == Kind::Boolean,
        _ if name.starts_with("min") || name.starts_with("max") || name == "multipleOf" => {
            value.kind() == Kind::Number
        }
        _ => value.kind() == Kind::String,
    }
}
