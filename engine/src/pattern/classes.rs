//! The sets of characters that ECMA-262 names.

use icu_properties::props::{GeneralCategoryGroup, Script};
use icu_properties::{CodePointSetData, PropertyParser};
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

pub(super) fn holds(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    let first = ranges.partition_point(|range| range.end() < character);
    ranges
        .get(first)
        .is_some_and(|range| range.start() <= character)
}

pub(super) fn differ_only_in_case(left: char, right: char) -> bool {
    let mut cases = of(&[(left, left)]);
    cases.case_fold_simple();
    holds(&cases, right)
}

pub(super) fn negated(mut class: ClassUnicode) -> ClassUnicode {
    // The two sides of the surrogates are neighbours, which `negate` sees only within one range.
    if holds(&class, '\u{D7FF}') && holds(&class, '\u{E000}') {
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

/// Whether ECMA-262 takes this content of `\p{…}`, letter for letter.
pub(super) fn is_exact_property(name: &str) -> bool {
    let is_category = |name| {
        PropertyParser::<GeneralCategoryGroup>::new()
            .get_strict(name)
            .is_some()
    };
    match name.split_once('=') {
        Some(("General_Category" | "gc", category)) => is_category(category),
        Some(("Script" | "sc" | "Script_Extensions" | "scx", script)) => {
            PropertyParser::<Script>::new().get_strict(script).is_some()
        }
        Some(_) => false,
        None => {
            matches!(name, "Any" | "ASCII" | "Assigned" | "space")
                || is_category(name)
                || CodePointSetData::new_for_ecma262(name.as_bytes()).is_some()
        }
    }
}

/// The content of `\p{…}`, which may be spelled loosely.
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
