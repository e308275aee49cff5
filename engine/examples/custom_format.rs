//! A custom format, added to one dialect.

use schemascope_engine::{Document, Engine, FormatAssertion};

fn is_hex_colour(text: &str) -> bool {
    text.strip_prefix('#')
        .is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|it| it.is_ascii_hexdigit()))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut engine = Engine::new();
    engine.add_format("2020-12", "hex-colour", |value| {
        value.as_str().is_none_or(is_hex_colour)
    });
    // In 2020-12 a format only annotates unless this is on.
    engine.options_mut().format_assertion = FormatAssertion::On;
    let schema = engine.compile_document(
        "urn:example:colour",
        Document::parse_json(r#"{"format": "hex-colour"}"#)?,
    )?;

    assert!(schema.is_valid(&Document::parse_json(r##""#1a1d27""##)?)?);
    let explanation = schema
        .evaluation(&Document::parse_json(r#""blue""#)?)
        .explain()?;
    println!("{}", explanation.findings[0].message);
    assert_eq!(
        explanation.findings[0].message,
        r#""blue" is not a valid hex-colour"#
    );
    Ok(())
}
