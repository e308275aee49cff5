//! Each value of JSON Lines starts inside the text, and a hidden password moves nothing.
#![no_main]

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::uri;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for parsed in Syntax::JsonLines.parse_all(text, Strictness::Lenient) {
        assert!(text.is_char_boundary(parsed.offset));
    }
    assert_eq!(uri::hide_passwords(text).len(), text.len());
    assert!(uri::without_login(text).len() <= text.len());
});
