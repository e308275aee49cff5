//! Finding text.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Case {
    #[default]
    Ignored,
    Matched,
}

/// Lowers each letter whose small form has the same length, so that offsets stay as they are.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars()
        .map(|it| {
            it.to_lowercase()
                .next()
                .filter(|small| small.len_utf8() == it.len_utf8())
                .unwrap_or(it)
        })
        .collect()
}

pub(crate) fn find_all(text: &str, query: &str, case: Case) -> Vec<Range<usize>> {
    let matches = |text: &str, query: &str| {
        memchr::memmem::find_iter(text.as_bytes(), query)
            .map(|at| at..at + query.len())
            .collect()
    };
    match case {
        _ if query.is_empty() => Vec::new(),
        Case::Ignored => matches(&folded(text), &folded(query)),
        Case::Matched => matches(text, query),
    }
}
