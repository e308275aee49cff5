//! Any text is refused at a place in it, or gives a value that is JSON and has usable spans.
#![no_main]

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Document, Json};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = text.trim_start_matches('\u{FEFF}');
    let document = match Syntax::Toml.parse(text, Strictness::Lenient) {
        Ok(document) => document,
        Err(error) => return assert!(text.get(error.span.range()).is_some()),
    };
    let again = Document::parse_json(Json::from(document.root()).to_string()).unwrap();
    assert!(again.root() == document.root());
    for value in document.value_at(text.len() / 2).ancestors() {
        assert!(text.get(value.span().range()).is_some());
        assert!(text.get(value.focus_span().range()).is_some());
    }
});
