//! The structure of an OpenAPI document, as far as it leads to schemas and references.

use crate::document::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Object {
    Root,
    Components,
    /// Paths and callbacks, which map to path items and allow extensions.
    Paths,
    PathItem,
    Operation,
    Responses,
    /// Parameters, headers, request bodies, responses, media types and encodings, whose fields
    /// never clash.
    Carrier,
    /// Examples, links and security schemes, which hold no schema but may be references.
    Leaf,
    Schema,
}

enum Field {
    One(Object),
    Many(Object),
}

fn field(holder: Object, name: &str) -> Option<Field> {
    use Field::{Many, One};
    use Object::{Carrier, Components, Leaf, Operation, PathItem, Paths, Responses, Root, Schema};
    Some(match (holder, name) {
        (_, extension) if extension.starts_with("x-") => return None,
        (Root, "components") => One(Components),
        (Root, "paths") => One(Paths),
        (Root, "webhooks") | (Components, "pathItems") => Many(PathItem),
        (Components, "schemas") => Many(Schema),
        (Components, "responses" | "requestBodies" | "mediaTypes") => Many(Carrier),
        (Components | Operation, "callbacks") => Many(Paths),
        (Components | PathItem | Operation, "parameters") | (Components | Carrier, "headers") => {
            Many(Carrier)
        }
        (Components | Carrier, "examples" | "links" | "securitySchemes") => Many(Leaf),
        (Paths, _) => One(PathItem),
        (
            PathItem,
            "get" | "put" | "post" | "delete" | "options" | "head" | "patch" | "trace" | "query",
        ) => One(Operation),
        (PathItem, "additionalOperations") => Many(Operation),
        (Operation, "responses") => One(Responses),
        (Operation, "requestBody") | (Responses, _) | (Carrier, "itemEncoding") => One(Carrier),
        (Carrier, "content" | "encoding" | "prefixEncoding") => Many(Carrier),
        (Carrier, "schema" | "itemSchema") => One(Schema),
        _ => return None,
    })
}

/// Every object that the table leads to, in source order.
fn objects(root: Value<'_>) -> Vec<(Object, Value<'_>)> {
    let mut found = Vec::new();
    let mut pending = vec![(Object::Root, root)];
    while let Some((object, value)) = pending.pop() {
        found.push((object, value));
        for member in value.members().rev() {
            match field(object, member.name()) {
                Some(Field::One(inner)) => pending.push((inner, member.value())),
                Some(Field::Many(inner)) => {
                    pending.extend(member.value().children().rev().map(|child| (inner, child)))
                }
                None => {}
            }
        }
    }
    found
}

pub(super) fn schema_objects(root: Value<'_>) -> Vec<Value<'_>> {
    let schemas = objects(root)
        .into_iter()
        .filter(|&(object, _)| object == Object::Schema)
        .map(|(_, value)| value);
    schemas.filter(|value| value.can_be_schema()).collect()
}

pub(super) fn references(root: Value<'_>) -> Vec<Value<'_>> {
    let others = objects(root)
        .into_iter()
        .filter(|&(object, _)| object != Object::Schema);
    others
        .filter_map(|(_, value)| value.get("$ref"))
        .filter(|reference| reference.as_str().is_some())
        .collect()
}
