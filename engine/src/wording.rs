//! The pieces that messages are made of.

pub(crate) use crate::document::quoted;
use crate::document::{Kind, Value, shortened};

const LONGEST_MISSPELLED: usize = 60;
const LONGEST_LIST: usize = 8;

/// A value as the subject of a sentence: itself if it is short, otherwise "the array" or "the
/// object".
pub(crate) fn subject(value: Value<'_>) -> String {
    let is_short = |child: Value<'_>| child.is_empty() && child.span().range().len() < 32;
    let is_small = || value.len() <= 4 && value.children().all(is_short);
    match value.kind() {
        Kind::String if value.is_name() => {
            format!("the name {}", quoted(value.as_str().unwrap_or_default()))
        }
        Kind::String => quoted(value.as_str().unwrap_or_default()),
        Kind::Array if !is_small() => "the array".to_owned(),
        Kind::Object if !value.is_empty() => "the object".to_owned(),
        _ => literal(value),
    }
}

/// A value from a schema, in JSON, cut short if it is long.
pub(crate) fn literal(value: Value<'_>) -> String {
    match value.kind() {
        Kind::String => quoted(value.as_str().unwrap_or_default()),
        Kind::Number => shortened(value.number_text()).into_owned(),
        _ => shortened(&value.to_string()).into_owned(),
    }
}

/// "a", "a or b", "a, b or c", and for a long list "a, b, … or 12 more".
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    list_of(items, |item| item, conjunction)
}

/// Like [`list`], and spells only the items that are shown.
pub(crate) fn list_of<T>(
    items: impl IntoIterator<Item = T>,
    spell: impl Fn(T) -> String,
    conjunction: &str,
) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(LONGEST_LIST).map(spell).collect();
    let known_count = Some(items.size_hint()).filter(|&(least, most)| most == Some(least));
    match known_count.map_or_else(|| items.count(), |(count, _)| count) {
        0 => {}
        rest => shown.push(format!("{rest} more")),
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 item", "2 items", "3 properties".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        _ => format!("{count} {noun}s"),
    }
}

/// The candidate that `written` is most likely a slip for.
pub(crate) fn near_miss<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = written.chars().count();
    if length > LONGEST_MISSPELLED {
        return None;
    }
    let allowed = match length {
        0..=2 => 0,
        3..=5 => 1,
        _ => 2,
    };
    let lowered = written.to_lowercase();
    let letters = letters_of(written);
    // An edit adds at most one letter and removes one, which rules most candidates out unmeasured.
    let may_be_close = |candidate: &str| {
        let are_ascii = written.is_ascii() && candidate.is_ascii();
        let difference = candidate.len().abs_diff(written.len());
        if are_ascii {
            difference <= allowed
                && (letters_of(candidate) ^ letters).count_ones() as usize <= 2 * allowed
        } else {
            difference <= 8
        }
    };
    let close = candidates
        .into_iter()
        .filter(|it| *it != written && may_be_close(it));
    let scored = close.map(|candidate| {
        (
            strsim::osa_distance(&lowered, &candidate.to_lowercase()),
            candidate,
        )
    });
    scored
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, found)| found)
}

/// A bit for each ASCII character, whatever its case. Some share a bit.
fn letters_of(word: &str) -> u64 {
    word.bytes()
        .fold(0, |bits, byte| bits | 1 << (byte.to_ascii_lowercase() % 61))
}

/// Whether a near miss is sure enough to be mended unasked. A short word is often another word:
/// `note` is not `not`.
pub(crate) fn is_sure_slip(written: &str, meant: &str) -> bool {
    let letters = |word: &str| {
        let mut letters: Vec<char> = word.to_lowercase().chars().collect();
        letters.sort_unstable();
        letters
    };
    written.chars().count() > 4 || letters(written) == letters(meant)
}

/// Whether one wrong key stroke, or only case and separators, could have made `written` of `meant`.
/// Another digit makes another version, and in a short word another letter makes another word.
pub(crate) fn is_one_slip(written: &str, meant: &str) -> bool {
    let (written, meant) = (written.to_lowercase(), meant.to_lowercase());
    let only = |word: &str, keep: fn(&char) -> bool| word.chars().filter(keep).collect::<String>();
    if only(&written, |it| !"-_ ".contains(*it)) == only(&meant, |it| !"-_ ".contains(*it)) {
        return true;
    }
    let has_same_digits =
        only(&written, char::is_ascii_digit) == only(&meant, char::is_ascii_digit);
    let is_long_enough = written.len() < meant.len() || is_sure_slip(&written, &meant);
    has_same_digits && is_long_enough && strsim::osa_distance(&written, &meant) == 1
}

/// The sentence that follows a message when there is a near miss.
pub(crate) fn did_you_mean<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> String {
    near_miss(written, candidates)
        .map(|found| format!(". Did you mean {}?", quoted(found)))
        .unwrap_or_default()
}

/// The wanted name, or else the first of `wanted-2`, `wanted-3`, … that is not taken.
pub(crate) fn free_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wanted}-{number}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}
