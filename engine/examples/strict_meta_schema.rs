//! A meta-schema that refuses unknown keywords, and so catches slips.

use schemascope_engine::{Cause, Document, Engine};

const STRICT: &str = r#"{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "$id": "https://example.com/strict",
  "$dynamicAnchor": "meta",
  "$ref": "https://json-schema.org/draft/2020-12/schema",
  "unevaluatedProperties": false
}"#;

const WITH_A_SLIP: &str = r#"{
  "$schema": "https://example.com/strict",
  "properties": { "name": { "maxLenght": 20 } }
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.register(Document::parse_json(STRICT)?)?;

    let error = engine
        .compile_document("urn:example:person", Document::parse_json(WITH_A_SLIP)?)
        .unwrap_err();
    println!("{error}");
    assert_eq!(*error.cause(), Cause::MetaSchema);
    assert!(error.to_string().contains(r#"Did you mean "maxLength"?"#));
    Ok(())
}
