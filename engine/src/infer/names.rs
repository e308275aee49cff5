//! What definitions are called.

/// What one of the things in a collection with this name is called.
pub(super) fn singular(name: &str) -> String {
    let endings = [
        ("children", "child"),
        ("ies", "y"),
        ("sses", "ss"),
        ("xes", "x"),
        ("ches", "ch"),
        ("ss", "ssItem"),
        ("us", "usItem"),
        ("s", ""),
    ];
    for (plural, one) in endings {
        if let Some(stem) = name.strip_suffix(plural) {
            return format!("{stem}{one}");
        }
    }
    if name == "root" {
        "item".to_owned()
    } else {
        name.to_owned()
    }
}

/// A name that needs no escape in a reference.
pub(super) fn definition_name(name: &str) -> String {
    let name = name.replace(
        |it: char| !it.is_ascii_alphanumeric() && !"_-.".contains(it),
        "_",
    );
    match name.trim_matches('_') {
        "" => "object".to_owned(),
        trimmed => trimmed.to_owned(),
    }
}

/// The last words that two names have in common, as `billingAddress` and `home_address` have
/// `address`. With none, the first name.
pub(super) fn shared_ending(first: &str, second: &str) -> String {
    for (at, letter) in first.char_indices() {
        let starts_word = at == 0 || letter.is_uppercase() || first[..at].ends_with(['_', '-']);
        let ending = &first[at..];
        if starts_word
            && ending.len() > 2
            && second.to_lowercase().ends_with(&ending.to_lowercase())
        {
            let rest = &ending[letter.len_utf8()..];
            return if at == 0 {
                first.to_owned()
            } else {
                letter.to_lowercase().chain(rest.chars()).collect()
            };
        }
    }
    first.to_owned()
}
