//! The sets of characters that ECMA-262 names.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// The characters between two code points. Surrogates are left out, since no string holds one.
pub(super) fn between(first: u32, last: u32) -> ClassUnicode {
    let first = char::from_u32(first).unwrap_or('\u{E000}');
    let last = char::from_u32(last).unwrap_or('\u{D7FF}');
    ClassUnicode::new((first <= last).then(|| ClassUnicodeRange::new(first, last)))
}

fn of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(
        ranges
            .iter()
            .map(|&(first, last)| ClassUnicodeRange::new(first, last)),
    )
}

pub(super) fn negated(mut class: ClassUnicode) -> ClassUnicode {
    // The two sides of the surrogates are neighbours, which `negate` sees only within one range.
    let holds = |it: char| {
        class
            .iter()
            .any(|range| (range.start()..=range.end()).contains(&it))
    };
    if holds('\u{D7FF}') && holds('\u{E000}') {
        class.union(&of(&[('\u{D7FF}', '\u{E000}')]));
    }
    class.negate();
    class
}

pub(super) fn line_ends() -> ClassUnicode {
    of(&[('\n', '\n'), ('\r', '\r'), ('\u{2028}', '\u{2029}')])
}

/// `\d`, `\w`, `\s` and their capitals.
pub(super) fn shorthand(letter: char) -> ClassUnicode {
    let class = match letter.to_ascii_lowercase() {
        'd' => of(&[('0', '9')]),
        'w' => of(&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
        _ => {
            let singles = [
                ' ', '\u{A0}', '\u{1680}', '\u{202F}', '\u{205F}', '\u{3000}', '\u{FEFF}',
            ]
            .map(|it| (it, it));
            of(&[
                &singles[..],
                &[
                    ('\t', '\r'),
                    ('\u{2000}', '\u{200A}'),
                    ('\u{2028}', '\u{2029}'),
                ],
            ]
            .concat())
        }
    };
    if letter.is_ascii_uppercase() {
        negated(class)
    } else {
        class
    }
}

/// The content of `\p{…}`.
pub(super) fn property(name: &str) -> Option<ClassUnicode> {
    if !name
        .chars()
        .all(|it| it.is_ascii_alphanumeric() || it == '_' || it == '=')
    {
        return None;
    }
    if matches!(name.rsplit('=').next(), Some("Cs" | "Surrogate")) {
        return Some(ClassUnicode::empty());
    }
    match regex_syntax::parse(&format!("\\p{{{name}}}"))
        .ok()?
        .into_kind()
    {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(only) => str::from_utf8(&only.0)
            .ok()?
            .chars()
            .next()
            .map(|it| of(&[(it, it)])),
        _ => None,
    }
}
