//! JSON Lines: one value on each line that is not blank.

use std::borrow::Cow;

use super::Parsed;
use crate::document::Document;

pub(super) fn read(text: Cow<'_, str>) -> Vec<Parsed> {
    if text.trim().is_empty() {
        return vec![Parsed::whole(Document::parse_json(text))];
    }
    let mut values = Vec::new();
    let mut lines_before = 0;
    for line in text.split('\n') {
        let parts = line.strip_suffix('\r').unwrap_or(line).split('\r');
        let mut add = |own: &str, lines_before, document| {
            let offset = own.as_ptr().addr() - text.as_ptr().addr();
            values.push(Parsed {
                offset,
                lines_before,
                document,
            });
        };
        // A bare CR ends a line too, unless it is white space inside one value.
        match Document::parse_json(line) {
            Ok(document) => add(line, lines_before, Ok(document)),
            Err(_) => {
                for (number, part) in parts.clone().enumerate() {
                    if !part.trim().is_empty() {
                        add(part, lines_before + number, Document::parse_json(part));
                    }
                }
            }
        }
        lines_before += parts.count();
    }
    values
}
