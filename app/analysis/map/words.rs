//! A subschema's type and limits in a few words.

use schemascope_engine::{Subschema, Value};

use crate::wording::counted;

/// Of lists of lists, and of choices among choices.
const DEEPEST: usize = 3;
const LONGEST_CHOICE: usize = 30;

pub(super) fn referred(schema: Subschema<'_>) -> Option<Subschema<'_>> {
    schema.keywords().find_map(|keyword| keyword.reference())
}

pub(super) fn below<'s>(schema: Subschema<'s>, keyword: &str) -> Vec<Subschema<'s>> {
    let mut found: Vec<_> = schema
        .keyword(keyword)
        .into_iter()
        .flat_map(|it| it.subschemas())
        .collect();
    found.sort_by_key(|it| it.value().span().start);
    found
}

pub(super) fn alternatives(schema: Subschema<'_>) -> Vec<Subschema<'_>> {
    [below(schema, "oneOf"), below(schema, "anyOf")].concat()
}

/// The value of a keyword that counts, which one beside an old `$ref` does not.
pub(super) fn written<'s>(schema: Subschema<'s>, keyword: &str) -> Option<Value<'s>> {
    schema.keyword(keyword).map(|it| it.value())
}

/// A definition's key, a file's title, or the property that it is for.
pub(super) fn name_of(schema: Subschema<'_>) -> String {
    let value = schema.value();
    let title = value
        .get("title")
        .and_then(Value::as_str)
        .map(str::to_owned);
    if value.parent().is_none() {
        return title
            .unwrap_or_else(|| crate::project::FileId::new(schema.source().location()).stem());
    }
    let Some(holder) = schema.holder().filter(|it| it.role().judges()) else {
        return value
            .as_member()
            .map(|it| it.name().to_owned())
            .or(title)
            .unwrap_or_else(|| "schema".to_owned());
    };
    let outer = || name_of(holder.schema());
    match (holder.name(), value.as_member()) {
        ("properties", Some(member)) => member.name().to_owned(),
        ("items", _) => title.unwrap_or_else(|| format!("{} item", outer())),
        ("additionalProperties" | "patternProperties", _) => {
            title.unwrap_or_else(|| format!("{} entry", outer()))
        }
        (_, Some(member)) => title.unwrap_or_else(|| format!("{}: {}", outer(), member.name())),
        (_, None) => {
            let place = holder
                .subschemas()
                .position(|it| it.id() == schema.id())
                .unwrap_or(0);
            title.unwrap_or_else(|| format!("{}, form {}", outer(), place + 1))
        }
    }
}

/// `kind = "card"`, if a property's value tells this schema from others.
pub(super) fn condition(schema: Subschema<'_>) -> Option<String> {
    for property in schema
        .conjuncts()
        .into_iter()
        .flat_map(|part| below(part, "properties"))
    {
        let only_listed = written(property, "enum")
            .filter(|it| it.len() == 1)
            .and_then(|it| it.item(0));
        if let (Some(value), Some(member)) = (
            written(property, "const").or(only_listed),
            property.value().as_member(),
        ) {
            return Some(format!("{} = {value}", member.name()));
        }
    }
    None
}

pub(super) fn of(schema: Subschema<'_>) -> String {
    at_depth(schema, 0)
}

fn at_depth(schema: Subschema<'_>, depth: usize) -> String {
    if schema.is_false() {
        return "not allowed".to_owned();
    }
    if let Some(value) = written(schema, "const") {
        return format!("= {value}");
    }
    if let Some(values) = written(schema, "enum") {
        return match values.item(0) {
            Some(only) if values.len() == 1 => format!("= {only}"),
            _ => format!("one of {}", counted(values.len(), "value")),
        };
    }
    let mut words: Vec<String> = kind(schema, depth).into_iter().collect();
    words.extend(
        written(schema, "format")
            .and_then(Value::as_str)
            .map(str::to_owned),
    );
    for names in [
        ["minimum", "maximum"],
        ["minLength", "maxLength"],
        ["minItems", "maxItems"],
        ["minProperties", "maxProperties"],
    ] {
        words.extend(match names.map(|name| written(schema, name)) {
            [Some(least), Some(most)] if least == most => Some(format!("exactly {least}")),
            [Some(least), Some(most)] => Some(format!("{least} to {most}")),
            [Some(least), None] => Some(format!("from {least}")),
            [None, Some(most)] => Some(format!("up to {most}")),
            [None, None] => None,
        });
    }
    for (name, phrase) in [
        ("exclusiveMinimum", "above"),
        ("exclusiveMaximum", "below"),
        ("multipleOf", "steps of"),
    ] {
        let number = written(schema, name).filter(|it| it.as_number().is_some());
        words.extend(number.map(|number| format!("{phrase} {number}")));
    }
    for (name, word) in [
        ("pattern", "pattern"),
        ("uniqueItems", "unique"),
        ("nullable", "or null"),
        ("deprecated", "deprecated"),
    ] {
        if written(schema, name).is_some_and(|it| it.as_bool() != Some(false)) {
            words.push(word.to_owned());
        }
    }
    if words.is_empty() {
        rule_alone(schema)
    } else {
        words.join(", ")
    }
}

/// For a schema with no type or limit of its own.
fn rule_alone(schema: Subschema<'_>) -> String {
    if let Some(required) = written(schema, "required") {
        let names: Vec<&str> = required.items().filter_map(Value::as_str).collect();
        return format!("has {}", names.join(", "));
    }
    let rule = schema.keywords().find(|it| it.role().judges());
    rule.map_or("anything", |it| it.name()).to_owned()
}

fn kind(schema: Subschema<'_>, depth: usize) -> Option<String> {
    if let Some(target) = referred(schema) {
        return Some(name_of(target));
    }
    let inner = |part| {
        if depth < DEEPEST {
            at_depth(part, depth + 1)
        } else {
            "…".to_owned()
        }
    };
    let choices = alternatives(schema);
    let has_properties = schema.keyword("properties").is_some();
    if !choices.is_empty()
        && !has_properties
        && written(schema, "type").is_none_or(|it| it.as_str() == Some("object"))
    {
        let spelled = choices
            .iter()
            .take(4)
            .map(|&it| inner(it))
            .collect::<Vec<_>>()
            .join(" or ");
        let is_short =
            choices.len() <= 3 && spelled.len() <= LONGEST_CHOICE && !spelled.contains(',');
        return Some(if is_short {
            spelled
        } else {
            format!("one of {}", choices.len())
        });
    }
    let listed = written(schema, "type")
        .into_iter()
        .flat_map(|it| it.items().chain([it]));
    let mut types: Vec<String> = listed
        .filter_map(Value::as_str)
        .map(str::to_owned)
        .collect();
    if types.is_empty() {
        types.extend(has_properties.then(|| "object".to_owned()));
        types.extend(schema.keyword("items").map(|_| "array".to_owned()));
        types.extend(below(schema, "allOf").first().map(|&first| inner(first)));
        types.truncate(1);
    }
    for name in &mut types {
        let entries = [
            below(schema, "additionalProperties"),
            below(schema, "patternProperties"),
        ]
        .concat();
        let entry = entries
            .into_iter()
            .find(|it| it.value().is_object() && !has_properties);
        match (name.as_str(), &below(schema, "items")[..], entry) {
            ("array", ..) if schema.keyword("prefixItems").is_some() => *name = "tuple".to_owned(),
            ("array", [item], _) => *name = format!("list of {}", inner(*item)),
            ("array", [], _) => *name = "list".to_owned(),
            ("array", ..) => *name = "tuple".to_owned(),
            ("object", _, Some(entry)) => *name = format!("map of {}", inner(entry)),
            _ => {}
        }
    }
    (!types.is_empty()).then(|| types.join(" or "))
}
