//! What a plain YAML scalar means under the YAML 1.2 core schema.

use num_bigint::BigUint;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    Null,
    Boolean(bool),
    /// In JSON's spelling.
    Number(String),
    /// `.inf` or `.nan`.
    NotFinite,
    String,
}

pub(super) fn resolve(text: &str) -> Scalar {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Scalar::Null,
        "true" | "True" | "TRUE" => Scalar::Boolean(true),
        "false" | "False" | "FALSE" => Scalar::Boolean(false),
        ".nan" | ".NaN" | ".NAN" => Scalar::NotFinite,
        _ if matches!(unsigned(text), ".inf" | ".Inf" | ".INF") => Scalar::NotFinite,
        _ => in_radix(text)
            .or_else(|| decimal(text))
            .map_or(Scalar::String, Scalar::Number),
    }
}

/// What a scalar with a tag such as `!!int` means, if its text fits. JSON has other tagged scalars
/// as strings.
pub(super) fn resolve_as(tag: &str, text: &str) -> Option<Scalar> {
    match (tag, resolve(text)) {
        ("int", Scalar::Number(spelling)) if spelling.contains(['.', 'e', 'E']) => None,
        ("null", scalar @ Scalar::Null)
        | ("bool", scalar @ Scalar::Boolean(_))
        | ("int" | "float", scalar @ (Scalar::Number(_) | Scalar::NotFinite)) => Some(scalar),
        ("null" | "bool" | "int" | "float", _) => None,
        _ => Some(Scalar::String),
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn in_radix(text: &str) -> Option<String> {
    let (digits, radix) = text
        .strip_prefix("0x")
        .map(|it| (it, 16))
        .or(text.strip_prefix("0o").map(|it| (it, 8)))?;
    let digits = Some(digits).filter(|digits| digits.chars().all(|digit| digit.is_digit(radix)))?;
    BigUint::parse_bytes(digits.as_bytes(), radix).map(|number| number.to_string())
}

fn decimal(text: &str) -> Option<String> {
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let body = unsigned(text);
    let (mantissa, exponent) = body.split_at(body.find(['e', 'E']).unwrap_or(body.len()));
    let (whole, fraction) = mantissa
        .split_once('.')
        .map_or((mantissa, None), |(whole, rest)| (whole, Some(rest)));
    let has_digits = !whole.is_empty() || fraction.is_some_and(|digits| !digits.is_empty());
    let exponent_digits = exponent.get(1..).map(unsigned);
    if !(has_digits && all_digits(whole) && fraction.is_none_or(all_digits))
        || exponent_digits.is_some_and(|digits| digits.is_empty() || !all_digits(digits))
    {
        return None;
    }
    let or_zero = |digits| if str::is_empty(digits) { "0" } else { digits };
    let sign = if text.starts_with('-') { "-" } else { "" };
    let fraction = fraction
        .map(|digits| format!(".{}", or_zero(digits)))
        .unwrap_or_default();
    Some(format!(
        "{sign}{}{fraction}{exponent}",
        or_zero(whole.trim_start_matches('0'))
    ))
}
