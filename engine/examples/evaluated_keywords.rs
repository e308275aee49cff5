//! A plugin that records which keywords were evaluated.

use schemascope_engine::{Document, Engine, Plugin, SchemaKeyword, Value};

#[derive(Default)]
struct Evaluated(Vec<String>);

impl Plugin for Evaluated {
    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, _instance: Value<'_>) {
        self.0.push(keyword.location());
    }
}

const PET: &str = r#"{
  "required": ["name"],
  "properties": { "name": { "type": "string" }, "age": { "minimum": 0 } }
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schema = Engine::new().compile_document("urn:example:pet", Document::parse_json(PET)?)?;
    let mut evaluated = Evaluated::default();
    schema
        .evaluation(&Document::parse_json(r#"{"name": "Rex"}"#)?)
        .plugin(&mut evaluated)
        .run()?;

    println!("{}", evaluated.0.join("\n"));
    // The instance has no age, so `minimum` is not among them.
    assert_eq!(
        evaluated.0,
        ["required", "properties", "properties/name/type"]
            .map(|it| format!("urn:example:pet#/{it}"))
    );
    Ok(())
}
