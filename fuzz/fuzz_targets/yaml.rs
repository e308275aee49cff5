//! Any text is refused, or gives a value that survives being written as YAML.
#![no_main]

use schemascope_engine::{Document, Json};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(document) = Document::parse_yaml(text) else {
        return;
    };
    let again = Document::parse_yaml(Json::from(document.root()).to_yaml()).unwrap();
    assert!(again.root() == document.root());
    assert!(
        document
            .text()
            .get(document.value_at(text.len() / 2).span().range())
            .is_some()
    );
});
