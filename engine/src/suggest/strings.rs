//! The strings that are worth trying for a shape.

use super::budget::{Budget, MAX_CHARACTERS};
use super::goal::Verdict;
use super::shape::{Extent, Shape};
use crate::document::{Json, Value};
use crate::formats;
use crate::kernel::keywords::Op;
use crate::pattern::samples;

/// Between them they miss most patterns, and every format.
const PLAIN: [&str; 12] = [
    "a",
    "other",
    "A",
    "0",
    "!",
    "",
    " ",
    "a b",
    "({%\\",
    "-",
    "#$&*+,./:;<=>?@^_|~",
    "\n",
];
/// Base64, and JSON in base64.
const CONTENT: [&str; 3] = ["YQ==", "MQ==", "1"];

pub(super) fn candidates(shape: &Shape<'_>, budget: &mut Budget) -> Vec<Json> {
    let Extent { least, most } = shape.characters;
    if least > most.min(MAX_CHARACTERS) {
        return Vec::new();
    }
    let rivals = shape.rivals();
    let mut fitting: Vec<String> = Vec::new();
    let mut joined = Vec::new();
    for &(keyword, verdict) in &shape.assertions {
        match (keyword.op(), verdict) {
            (Op::Pattern(rule), Verdict::Pass) => {
                let found = samples(&rule.0, least.max(1).min(most), rivals, |steps| {
                    budget.spend_on_text(steps)
                });
                joined.extend(found.first().cloned());
                fitting.extend(found);
            }
            (Op::Format(_), Verdict::Pass) => {
                fitting.extend(
                    keyword
                        .value()
                        .as_str()
                        .and_then(formats::example)
                        .map(str::to_owned),
                );
            }
            (Op::Content(_), _) => fitting.extend(CONTENT.map(str::to_owned)),
            _ => {}
        }
    }
    if joined.len() > 1 {
        fitting.push(joined.concat());
        joined.reverse();
        fitting.push(joined.concat());
    }
    let examples = shape
        .examples()
        .filter_map(Value::as_str)
        .filter(|text| (1..200).contains(&text.len()));
    let mut texts: Vec<String> = examples
        .take(4)
        .map(str::to_owned)
        .chain(fitting.iter().cloned())
        .collect();
    for text in fitting.iter().take(3) {
        texts.extend([
            format!("{text}{rivals}"),
            format!("a{text}"),
            format!("{text}!"),
            format!("!{text}"),
        ]);
        texts.push("a".repeat(least.saturating_sub(text.chars().count())) + text);
    }
    texts.extend(PLAIN.map(str::to_owned));
    texts.push(format!("{rivals}a"));
    budget.spend_on_text(texts.len() * least / 8);
    texts
        .into_iter()
        .map(|text| resized(&text, shape.characters).into())
        .collect()
}

/// Cuts a text, or repeats its last character.
fn resized(text: &str, extent: Extent) -> String {
    let length = text.chars().count().clamp(extent.least, extent.most);
    text.chars()
        .chain(std::iter::repeat(text.chars().last().unwrap_or('a')))
        .take(length)
        .collect()
}
