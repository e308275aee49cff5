//! Telling what a value of a description is: by its place, or failing that by its looks.

use super::fields::OBJECTS;
use super::objects::ObjectKind::{
    self, Description, Example, Header, Link, MediaType, Operation, Parameter, PathItem,
    RequestBody, Response, Schema, SecurityScheme,
};
use super::objects::{Field, METHODS};
use crate::document::Value;
use crate::wording::quoted;

/// What the objects around a value make of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position<'d> {
    /// A subschema counts as a schema.
    Object(ObjectKind),
    /// The value of this field, which is a list or a map of objects.
    Collection(&'d str, ObjectKind),
    /// In this field, which holds none of the objects that can be referred to.
    Data(&'d str),
    /// In an extension or an unknown field, which may hold anything.
    Unknown,
}

impl<'d> Position<'d> {
    /// The position of a value in or at `start`, which is an object of this kind.
    pub(crate) fn of(value: Value<'d>, start: Value<'d>, mut kind: ObjectKind) -> Self {
        let mut path: Vec<Value<'d>> = value
            .ancestors()
            .take_while(|outer| outer.id() != start.id())
            .collect();
        while kind != Schema
            && let Some(inner) = path.pop()
        {
            let Some(name) = inner.as_member().map(|member| member.name()) else {
                return Self::Unknown;
            };
            kind = match kind.field(name) {
                Some(Field::One(held)) => held,
                Some(Field::Many(held)) => match path.pop() {
                    Some(_) => held,
                    None => return Self::Collection(name, held),
                },
                None if has_field(kind, name) && !passes_extension(&path) => {
                    return Self::Data(name);
                }
                None => return Self::Unknown,
            };
        }
        Self::Object(kind)
    }

    /// What a value here is, in words, if that is known not to be the expected kind.
    pub(crate) fn misfit(self, expected: ObjectKind, value: Value<'_>) -> Option<String> {
        let has_the_type = value.is_object() || expected == Schema && value.can_be_schema();
        match self {
            _ if !has_the_type => Some(value.kind().described().to_owned()),
            Self::Object(kind) if kind == expected => None,
            Self::Object(kind) => Some(kind.described().to_owned()),
            Self::Collection(name, _) => Some(format!("the whole of {}", quoted(name))),
            Self::Data(name) => Some(format!("data in {}", quoted(name))),
            Self::Unknown => match likely_kinds(value) {
                kinds if kinds.contains(&expected) => None,
                kinds => Some(kinds.first()?.described().to_owned()),
            },
        }
    }
}

fn has_field(kind: ObjectKind, name: &str) -> bool {
    let object = OBJECTS.iter().find(|it| it.name == kind.definition());
    let mut fields = object.iter().flat_map(|object| object.fields);
    fields.any(|(field, ..)| field.trim_end_matches('!') == name)
}

fn passes_extension(path: &[Value<'_>]) -> bool {
    let mut members = path.iter().filter_map(|value| value.as_member());
    members.any(|member| member.name().starts_with("x-"))
}

/// The kind of an object that hardly any other document would look like.
pub(crate) fn evident_kind(object: Value<'_>) -> Option<ObjectKind> {
    let is_operation = |method| {
        object
            .get(method)
            .is_some_and(|it| likely_kinds(it).contains(&Operation))
    };
    let location = object.get("in").and_then(Value::as_str);
    let kind = *likely_kinds(object).first()?;
    let is_evident = match kind {
        PathItem => METHODS.into_iter().any(is_operation),
        Parameter => matches!(location, Some("query" | "header" | "path" | "cookie")),
        RequestBody | Response => object
            .get("content")?
            .children()
            .any(|it| it.get("schema").is_some()),
        _ => false,
    };
    is_evident.then_some(kind)
}

/// The kinds that an object's telltale fields allow, the likeliest first. Empty if it has none.
pub(crate) fn likely_kinds(object: Value<'_>) -> &'static [ObjectKind] {
    const TYPES: [&str; 7] = [
        "object", "array", "string", "number", "integer", "boolean", "null",
    ];
    const SCHEME_TYPES: [&str; 5] = ["apiKey", "http", "mutualTLS", "oauth2", "openIdConnect"];
    const KEYWORDS: [&str; 9] = [
        "$schema",
        "properties",
        "items",
        "allOf",
        "anyOf",
        "oneOf",
        "not",
        "enum",
        "const",
    ];
    let has = |name: &str| object.get(name).is_some();
    let has_object = |name: &str| object.get(name).is_some_and(Value::is_object);
    let text = |name: &str| object.get(name).and_then(Value::as_str);
    let has_type_among = |types: &[&str]| text("type").is_some_and(|name| types.contains(&name));
    let mut content = object.get("content").into_iter().flat_map(Value::members);

    if super::Description::of(object).is_some() {
        &[Description]
    } else if has_type_among(&SCHEME_TYPES) {
        &[SecurityScheme]
    } else if text("in").is_some() && text("name").is_some() {
        &[Parameter]
    } else if content.any(|media_type| media_type.name().contains('/')) {
        if has("description") && !has("required") {
            &[Response, RequestBody, Header, Parameter]
        } else {
            &[RequestBody, Response, Header, Parameter]
        }
    } else if has_type_among(&TYPES) || KEYWORDS.into_iter().any(has) {
        &[Schema]
    } else if has_object("responses") {
        &[Operation]
    } else if METHODS.into_iter().any(has_object) {
        &[PathItem]
    } else if has_object("schema") {
        // Swagger 2.0 put it straight into a response, and habit still does.
        &[MediaType, Header, Parameter, Response, RequestBody]
    } else if has("operationRef") || has("operationId") {
        &[Link, Operation]
    } else if has("externalValue") || has("value") && has("summary") {
        &[Example]
    } else {
        &[]
    }
}
