//! Host names: RFC 1123's, and the international ones of RFC 5890 to 5893.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, Script};
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};

const LONGEST_NAME: usize = 253;
const LONGEST_LABEL: usize = 63;

/// Letters, digits and hyphens, with no meaning given to `xn--`.
pub(super) fn is_plain_hostname(text: &str) -> bool {
    text.len() <= LONGEST_NAME
        && text.split('.').all(|label| {
            (1..=LONGEST_LABEL).contains(&label.len())
                && !label.starts_with('-')
                && !label.ends_with('-')
                && label
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        })
}

/// A plain name whose Punycode labels are valid international ones.
pub(super) fn is_hostname(text: &str) -> bool {
    let is_punycode = |label: &str| {
        label
            .get(..4)
            .is_some_and(|prefix| prefix.eq_ignore_ascii_case("xn--"))
    };
    is_plain_hostname(text)
        && (!text.split('.').any(is_punycode) || is_international_hostname(text))
}

pub(super) fn is_international_hostname(text: &str) -> bool {
    if text.len() > LONGEST_NAME * 4 {
        return false;
    }
    let (uts46, deny, hyphens) = (Uts46::new(), AsciiDenyList::STD3, Hyphens::CheckFirstLast);
    // UTS 46 checks joiners, direction and lengths, but admits symbols and has no rules of context.
    uts46
        .to_ascii(text.as_bytes(), deny, hyphens, DnsLength::Verify)
        .is_ok()
        && uts46
            .to_unicode(text.as_bytes(), deny, hyphens)
            .0
            .split('.')
            .all(|label| label.is_ascii() || is_u_label(label))
}

fn is_u_label(label: &str) -> bool {
    let characters: Vec<char> = label.chars().collect();
    let script = |character: &char| CodePointMapData::<Script>::new().get(*character);
    let is_allowed = |(index, &character): (usize, &char)| {
        let (before, after) = (
            characters.get(index.wrapping_sub(1)),
            characters.get(index + 1),
        );
        match character {
            '\u{B7}' => before == Some(&'l') && after == Some(&'l'),
            '\u{375}' => after.map(script) == Some(Script::Greek),
            '\u{5F3}' | '\u{5F4}' => before.map(script) == Some(Script::Hebrew),
            '\u{30FB}' => characters.iter().any(|it| {
                matches!(
                    script(it),
                    Script::Hiragana | Script::Katakana | Script::Han
                )
            }),
            '\u{660}'..='\u{669}' => !label.contains(|it| matches!(it, '\u{6F0}'..='\u{6F9}')),
            '-' | '\u{200C}' | '\u{200D}' | '\u{6FD}' | '\u{6FE}' | '\u{F0B}' | '\u{3007}' => true,
            '\u{640}'
            | '\u{7FA}'
            | '\u{302E}'
            | '\u{302F}'
            | '\u{3031}'..='\u{3035}'
            | '\u{303B}' => false,
            // Marks for symbols and music, and the old Hangul jamo.
            '\u{20D0}'..='\u{20FF}' | '\u{1D100}'..='\u{1D24F}' => false,
            '\u{1100}'..='\u{11FF}' | '\u{A960}'..='\u{A97F}' | '\u{D7B0}'..='\u{D7FF}' => false,
            _ => is_letter_or_digit(character),
        }
    };
    characters.get(2..4) != Some(&['-', '-']) && characters.iter().enumerate().all(is_allowed)
}

fn is_letter_or_digit(character: char) -> bool {
    use GeneralCategory::{
        DecimalNumber, LowercaseLetter, ModifierLetter, NonspacingMark, OtherLetter, SpacingMark,
        UppercaseLetter,
    };
    matches!(
        CodePointMapData::<GeneralCategory>::new().get(character),
        LowercaseLetter
            | UppercaseLetter
            | OtherLetter
            | ModifierLetter
            | DecimalNumber
            | NonspacingMark
            | SpacingMark
    )
}
