//! What is kept of the numbers and strings at one place.

use super::model::{Sampled, Tally};
use crate::formats;

/// More values than this make no enumeration.
pub(super) const MOST_VALUES: usize = 24;
const LONGEST_WORD: usize = 40;

/// The formats that few strings have by chance, each with how many values it takes to be sure.
const FORMATS: [(&str, usize); 9] = [
    ("date-time", 1),
    ("uuid", 1),
    ("date", 2),
    ("time", 2),
    ("email", 2),
    ("ipv4", 2),
    ("ipv6", 2),
    ("uri", 2),
    ("duration", 3),
];

#[derive(Clone, Default)]
pub(super) struct Numbers {
    pub(super) seen: Tally,
    /// `1.0` counts: whoever wrote it had fractions in mind, and draft-04 agrees.
    pub(super) has_fraction: bool,
    pub(super) has_negative: bool,
}

impl Numbers {
    pub(super) fn count(&mut self, number: Sampled<'_>) {
        self.seen.count(number.sample);
        if let Some(number) = number.value.as_number() {
            self.has_fraction |= !number.is_written_as_integer();
            self.has_negative |= number < 0.into();
        }
    }
}

#[derive(Clone)]
pub(super) struct Strings {
    pub(super) seen: Tally,
    /// Each value, while they are few and all are words.
    pub(super) words: Option<Vec<(String, Tally)>>,
    /// The format that all of them have, with how many it takes to be sure.
    pub(super) format: Option<(&'static str, usize)>,
}

impl Strings {
    pub(super) fn starting_with(first: &str) -> Self {
        Self {
            seen: Tally::default(),
            words: Some(Vec::new()),
            format: FORMATS
                .into_iter()
                .find(|(name, _)| has_format(first, name)),
        }
    }

    pub(super) fn count(&mut self, string: Sampled<'_>) {
        let text = string.value.as_str().unwrap_or_default();
        self.seen.count(string.sample);
        self.format.take_if(|(name, _)| !has_format(text, name));
        let Some(words) = &mut self.words else {
            return;
        };
        let index = words
            .iter()
            .position(|(word, _)| word == text)
            .unwrap_or(words.len());
        if index == words.len() {
            if words.len() == MOST_VALUES || !is_word(text) {
                self.words = None;
                return;
            }
            words.push((text.to_owned(), Tally::default()));
        }
        words[index].1.count(string.sample);
    }
}

fn has_format(text: &str, format: &str) -> bool {
    // By the letter, `note:1` is a URI.
    (format != "uri" || text.contains("://")) && formats::has_format(text, format)
}

/// Whether it could be one of a fixed set of choices, as a path, a version or a sentence is not.
pub(super) fn is_word(text: &str) -> bool {
    text.len() <= LONGEST_WORD
        && text.starts_with(char::is_alphabetic)
        && text
            .chars()
            .all(|it| it.is_alphanumeric() || "_-.: ".contains(it))
        && text.matches(' ').count() <= 1
}
