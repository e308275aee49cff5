//! UUIDs, JSON Pointers, URI templates and base64.

use base64::Engine as _;

pub(super) fn is_uuid(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        if matches!(at, 8 | 13 | 18 | 23) {
            byte == b'-'
        } else {
            byte.is_ascii_hexdigit()
        }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}

pub(super) fn is_base64(text: &str) -> bool {
    base64::prelude::BASE64_STANDARD.decode(text).is_ok()
}

pub(super) fn is_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/'))
        && text
            .split('~')
            .skip(1)
            .all(|escaped| escaped.starts_with(['0', '1']))
}

pub(super) fn is_relative_pointer(text: &str) -> bool {
    let rest = text.trim_start_matches(|it: char| it.is_ascii_digit());
    let levels = &text[..text.len() - rest.len()];
    (levels == "0" || levels.starts_with(|first| first != '0')) && (rest == "#" || is_pointer(rest))
}

/// RFC 6570, at level 4.
pub(super) fn is_uri_template(text: &str) -> bool {
    let is_literal =
        |part: &str| is_escaped_text(part, |it| !it.is_control() && !" \"<>\\^`{|}".contains(it));
    let mut parts = text.split('{');
    parts.next().is_some_and(is_literal)
        && parts.all(|part| {
            part.split_once('}')
                .is_some_and(|(expression, rest)| is_expression(expression) && is_literal(rest))
        })
}

fn is_expression(expression: &str) -> bool {
    let is_name = |name: &str| {
        name.split('.').all(|part| {
            !part.is_empty() && is_escaped_text(part, |it| it.is_ascii_alphanumeric() || it == '_')
        })
    };
    let is_length = |digits: &str| {
        (1..=4).contains(&digits.len())
            && !digits.starts_with('0')
            && digits.bytes().all(|it| it.is_ascii_digit())
    };
    let variables = expression
        .strip_prefix(|operator| "+#./;?&=,!@|".contains(operator))
        .unwrap_or(expression);
    variables
        .split(',')
        .all(|variable| match variable.split_once(':') {
            Some((name, length)) => is_name(name) && is_length(length),
            None => is_name(variable.strip_suffix('*').unwrap_or(variable)),
        })
}

/// Whether the text is made of allowed characters and percent-escapes.
fn is_escaped_text(text: &str, is_allowed: impl Fn(char) -> bool) -> bool {
    let is_escape = |rest: &str| {
        rest.get(..2)
            .is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    text.chars()
        .all(|character| character == '%' || is_allowed(character))
        && text.split('%').skip(1).all(is_escape)
}
