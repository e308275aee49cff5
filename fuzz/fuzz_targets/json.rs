//! Any text is refused, or is written out as JSON that reads back the same.
#![no_main]

use schemascope_engine::Document;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(document) = Document::parse_json(text) else {
        return;
    };
    let written = document.root().to_string();
    assert_eq!(
        Document::parse_json(written.as_str())
            .unwrap()
            .root()
            .to_string(),
        written
    );
    assert!(
        text.get(document.value_at(text.len() / 2).span().range())
            .is_some()
    );
});
