//! Version 2 of saved schemas.

use schemascope_engine::{Cause, Document, Engine, Schema};

use crate::{URI, assert_holds, check, engine};

fn saved(text: &str) -> String {
    let document = Document::parse_json(text).unwrap();
    Engine::new()
        .compile_document(URI, document)
        .unwrap()
        .save()
}

fn text_of(schema: &Schema) -> &str {
    schema.root().value().document().text()
}

#[test]
fn the_sample_of_version_2_opens() {
    let sample = include_str!("../samples/compiled-schema-2.json");
    let schema = Engine::new().restore(sample).unwrap();
    check(&schema, "[1, 2]", "[0], [a], 1");
}

#[test]
fn every_text_comes_back_as_it_was_written_from_a_file_of_strict_json() {
    let deep = format!("{}true{}", r#"{"not":"#.repeat(200), "}".repeat(200));
    for text in [
        "{\r\n  \"minimum\": 1.50\r\n}\r\n",
        "\n{\"minimum\": 1}",
        "{\"minimum\": 1, /* why */}",
        r#"{"minimum": 1, "minimum": 2}"#,
        r#"{"minimum": 1e999}"#,
        "true",
        &deep,
    ] {
        let saved = saved(text);
        assert!(
            serde_json::from_str::<serde_json::Value>(&saved).is_ok(),
            "{saved}"
        );
        assert_eq!(text_of(&Engine::new().restore(&saved).unwrap()), text);
    }
}

#[test]
fn anchors_and_warnings_survive_and_so_does_reformatting() {
    let text = r##"{"$ref": "#low", "$defs": {"low": {"$anchor": "low", "maximum": 1}}}"##;
    let value: serde_json::Value = serde_json::from_str(&saved(text)).unwrap();
    check(
        &Engine::new().restore(&format!("{value:#}")).unwrap(),
        "1",
        "2",
    );

    let odd = Engine::new()
        .restore(&saved(r#"{"name": "Ada", "age": 36}"#))
        .unwrap();
    assert_eq!(odd.warnings()[0].cause, Cause::NotASchema);
}

#[test]
fn an_engine_without_a_custom_format_refuses_to_restore() {
    let mut own = engine("draft-07");
    own.add_format("draft-07", "short", |value| {
        value.as_str().is_none_or(|it| it.len() < 3)
    });
    let schema = Document::parse_json(r#"{"format": "short"}"#).unwrap();
    let saved = own.compile_document(URI, schema).unwrap().save();
    check(&own.restore(&saved).unwrap(), "ab", "abc");
    assert_holds(
        Engine::new().restore(&saved).unwrap_err(),
        "the custom format \"short\"",
    );
}
