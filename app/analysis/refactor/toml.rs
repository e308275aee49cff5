//! Respelling in TOML, which repeats a key in each header and dotted key that passes through it.

use std::collections::{BTreeMap, HashMap};

use schemascope_engine::document::Span;
use schemascope_engine::{Document, Json, Value};

use super::respell::quoted_like;
use crate::text::{reads_as, with_edits};

/// `None` unless the new text reads back with just these keys and strings changed.
pub(super) fn respelled(document: &Document, respellings: Vec<(Span, String)>) -> Option<String> {
    let text = document.text();
    let respellings: HashMap<Span, String> = respellings.into_iter().collect();
    let (keys, strings) = keys_and_strings(document);
    let mut edits = Vec::new();
    for (span, new) in &respellings {
        let written = text.get(span.range())?;
        let Some(key) = keys.get(&span.start) else {
            edits.push((span.range(), quoted_like(written, new)));
            continue;
        };
        // Up to the next key of that name, which starts another table's.
        let mut later = keys.range(span.end..);
        let end = later
            .find(|(_, other)| *other == key)
            .map_or(text.len(), |(&at, _)| at);
        for (offset, _) in text[span.start..end].match_indices(written) {
            let place = span.start + offset..span.start + offset + written.len();
            let is_in_string = strings
                .range(..=place.start)
                .next_back()
                .is_some_and(|(_, &end)| place.start < end);
            if offset == 0 || !is_in_string && is_part_of_a_path(text, place.start, place.end) {
                edits.push((place, as_key(written, new)));
            }
        }
    }
    let new = with_edits(text, edits);
    let wanted = as_wanted(document.root(), &respellings);
    reads_as(document, &new, &wanted).then_some(new)
}

/// Each key by where it starts, and where each string starts and ends.
fn keys_and_strings(document: &Document) -> (BTreeMap<usize, Value<'_>>, BTreeMap<usize, usize>) {
    let (mut keys, mut strings) = (BTreeMap::new(), BTreeMap::new());
    let mut pending = vec![document.root()];
    while let Some(value) = pending.pop() {
        if value.as_str().is_some() {
            strings.insert(value.span().start, value.span().end);
        }
        keys.extend(value.members().map(|it| (it.key().span().start, it.key())));
        pending.extend(value.children());
    }
    (keys, strings)
}

fn is_part_of_a_path(text: &str, start: usize, end: usize) -> bool {
    let line = text[..start].rsplit('\n').next().unwrap_or_default().trim();
    !line.contains('#')
        && (line.is_empty() || line.ends_with(['[', '.', '{', ',']))
        && text[end..]
            .trim_start_matches([' ', '\t'])
            .starts_with(['.', ']'])
}

fn as_key(written: &str, new: &str) -> String {
    let can_be_bare = new
        .chars()
        .all(|it| it.is_ascii_alphanumeric() || "_-".contains(it));
    if can_be_bare {
        quoted_like(written, new)
    } else {
        Json::from(new).to_string()
    }
}

fn as_wanted(value: Value<'_>, respellings: &HashMap<Span, String>) -> Json {
    if value.is_array() {
        return value
            .items()
            .map(|item| as_wanted(item, respellings))
            .collect();
    }
    if value.is_object() {
        let members = value.members().map(|member| {
            let name = respellings
                .get(&member.key().span())
                .map_or(member.name(), String::as_str);
            (name, as_wanted(member.value(), respellings))
        });
        return Json::object(members);
    }
    match respellings.get(&value.span()) {
        Some(new) => new.as_str().into(),
        None => value.into(),
    }
}
