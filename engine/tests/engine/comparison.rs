//! Which keyword a dialect's refusal is laid at.

use schemascope_engine::Cancel;
use schemascope_engine::compare::Status;

use crate::{URI, engine, yaml};

/// The keywords that some dialect cannot use, each with the first such status.
fn blamed(schema: &str) -> Vec<(String, Status)> {
    let mut engine = engine("2020-12");
    engine.register_at(URI, yaml(schema)).unwrap();
    let comparison = engine
        .compare(URI, yaml("{a: 1}").root(), &Cancel::new())
        .unwrap();
    let mut blamed = Vec::new();
    for row in comparison.rows {
        let status = row
            .statuses
            .into_iter()
            .find(|it| matches!(it, Status::NotAllowed | Status::Unresolved));
        blamed.extend(status.map(|status| (row.pointer, status)));
    }
    blamed
}

#[test]
fn the_innermost_keyword_is_blamed() {
    for (schema, pointer, status) in [
        (
            "properties: {a: {exclusiveMinimum: 0}}",
            "/properties/a/exclusiveMinimum",
            Status::NotAllowed,
        ),
        (
            "properties: {a: {minimum: 0, exclusiveMinimum: true}}",
            "/properties/a/exclusiveMinimum",
            Status::NotAllowed,
        ),
        (
            "allOf: [{items: {exclusiveMaximum: 0}}]",
            "/allOf/0/items/exclusiveMaximum",
            Status::NotAllowed,
        ),
        (
            "properties: {a: {$ref: '#/gone'}}",
            "/properties/a/$ref",
            Status::Unresolved,
        ),
        (
            "properties: {a: {$ref: 'urn:x:gone'}}",
            "/properties/a/$ref",
            Status::Unresolved,
        ),
        (
            "properties: {a: {type: [string, 'null']}}",
            "/properties/a/type",
            Status::NotAllowed,
        ),
    ] {
        assert_eq!(blamed(schema), [(pointer.to_owned(), status)], "{schema}");
    }
}
