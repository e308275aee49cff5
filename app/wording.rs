//! Pieces of messages that the window and the command line share.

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
