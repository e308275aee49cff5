//! Walks an instance with its annotations: a label for each property, and a warning for what is
//! deprecated.

use schemascope_engine::{Document, Engine, Json};

const ACCOUNT: &str = r#"{
  "properties": {
    "login": { "title": "User name", "deprecated": true },
    "email": { "title": "Email address", "x-widget": "email" }
  }
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schema =
        Engine::new().compile_document("urn:example:account", Document::parse_json(ACCOUNT)?)?;
    let instance = Document::parse_json(r#"{"login": "rex", "email": "rex@example.com"}"#)?;
    let annotated = schema.evaluation(&instance).annotate()?;

    for member in instance.root().members() {
        println!(
            "{}: {}",
            annotated.at(member.value(), "title")[0],
            member.value()
        );
    }
    let deprecated: Vec<String> = annotated
        .annotated_with("deprecated")
        .iter()
        .map(|value| value.pointer())
        .collect();
    println!("deprecated: {}", deprecated.join(", "));
    assert_eq!(deprecated, ["/login"]);
    assert_eq!(
        annotated.at(instance.root().at("/email").unwrap(), "x-widget"),
        [Json::from("email")]
    );
    Ok(())
}
