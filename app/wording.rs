//! Pieces of messages that the window and the command line share.

use std::borrow::Cow;
use std::path::{MAIN_SEPARATOR, Path};

/// "1 test", "2 tests".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "1,700".
pub(crate) fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A message in which the paths below a folder are relative to it.
pub(crate) fn relative_to(folder: &Path, message: &str) -> String {
    if folder.parent().is_none() {
        return message.to_owned();
    }
    message.replace(&format!(" {}{MAIN_SEPARATOR}", folder.display()), " ")
}

/// "3 errors", or "at least 3 errors" if the search was cut short.
pub(crate) fn errors_counted(count: usize, is_capped: bool) -> String {
    let bound = if is_capped { "at least " } else { "" };
    format!("{bound}{}", counted(count.max(1), "error"))
}

/// Replaces each control character, and each that reorders text, by one visible character.
pub(crate) fn harmless(text: &str) -> Cow<'_, str> {
    let is_active = |it: char| {
        it.is_control()
            || matches!(it,
                '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    let shown = |character: char| match character {
        '\t' => ' ',
        '\0'..' ' => {
            char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ if is_active(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    if text.contains(is_active) {
        Cow::Owned(text.chars().map(shown).collect())
    } else {
        Cow::Borrowed(text)
    }
}

/// XML 1.0 cannot hold control characters even as references, so they are made visible.
pub(crate) fn for_xml(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(harmless).collect();
    lines
        .join("\n")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\n', "&#10;")
}

/// The start of a text, with an ellipsis if there is more.
pub(crate) fn cut_short(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
