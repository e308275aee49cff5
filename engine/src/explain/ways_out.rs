//! What a scalar could be instead, under each alternative of a failed `anyOf` or `oneOf`.

use super::brief::limit_in_words;
use super::phrasing::like_pattern;
use super::{Defect, NearMiss};
use crate::document::Value;
use crate::kernel::keywords::{Complaint, Op, Types};
use crate::record::Step;
use crate::stack::deep;
use crate::wording;

#[derive(Default)]
struct Ways<'a> {
    values: Vec<Value<'a>>,
    types: u16,
    /// The value's own type with a further demand, such as "a number that is at least 1".
    narrower: Vec<String>,
    /// The same for patterns, each with an example of it.
    patterns: Vec<(String, Option<String>)>,
}

impl<'a> Ways<'a> {
    /// `None` if what the schema wants cannot be put in a phrase.
    fn add(&mut self, schema: Step<'a>) -> Option<()> {
        if schema.schema().is_false() {
            return Some(());
        }
        let value = schema.instance();
        let rank = |step: &Step<'_>| match step.keyword().map(|it| it.op()) {
            Some(Op::Const(_) | Op::Enum(_)) => 0,
            Some(Op::Type(_)) => 1,
            Some(Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) | Op::AnyOf(_) | Op::OneOf(_)) => 2,
            _ => 3,
        };
        let step = schema
            .children()
            .filter(|it| !it.is_valid())
            .min_by_key(rank)?;
        let keyword = step.keyword()?;
        let mut failed = step.children().filter(|it| !it.is_valid());
        match keyword.op() {
            Op::Const(_) => self.values.push(keyword.value()),
            Op::Enum(_) => self.values.extend(keyword.value().items().take(5000)),
            Op::Type(rule) => self.types |= rule.allowed,
            Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) => deep(|| self.add(failed.next()?))?,
            Op::AnyOf(_) | Op::OneOf(_) if !step.children().any(Step::is_valid) => {
                for branch in failed {
                    deep(|| self.add(branch))?;
                }
            }
            Op::Pattern(_) => self.patterns.push(like_pattern(keyword)?),
            _ => self.narrower.push(format!(
                "{} {}",
                value.kind().described(),
                limit_in_words(keyword)?
            )),
        }
        Some(())
    }
}

/// One message for all of a union's alternatives. `None` if it has only one way out, which its own
/// error says best.
pub(super) fn of_scalar(union: Step<'_>) -> Option<Complaint> {
    let value = union.instance();
    if value.is_array() || value.is_object() {
        return None;
    }
    let mut ways = Ways::default();
    for branch in union.children() {
        ways.add(branch)?;
    }
    let subject = wording::subject(value);
    let strings = || ways.values.iter().filter_map(|it| it.as_str());
    if let Some(near_miss) = value
        .as_str()
        .and_then(|text| NearMiss::among(text, strings()))
    {
        let statement = format!("{subject} is not an allowed value");
        return Some(Complaint::new(
            Defect::NotListed,
            statement,
            Some(near_miss),
        ));
    }
    // A pattern beside a list often only lets the same words be spelled in another case.
    let is_listed = |example: &String| strings().any(|it| it.eq_ignore_ascii_case(example));
    let patterns = ways
        .patterns
        .iter()
        .filter(|(_, example)| !example.as_ref().is_some_and(is_listed));
    let mut demands: Vec<String> = patterns
        .map(|(phrase, _)| format!("a string {phrase}"))
        .collect();
    demands.extend(ways.narrower.iter().cloned());
    let mut seen = foldhash::HashSet::default();
    demands.retain(|it| seen.insert(it.clone()));
    if ways.patterns.is_empty() && demands.is_empty()
        || demands.len() == 1 && ways.values.is_empty() && ways.types == 0
    {
        return None;
    }
    let mut phrases = Vec::new();
    if !ways.values.is_empty() {
        let distinct = ways
            .values
            .iter()
            .map(|&it| wording::literal(it))
            .filter(|it| seen.insert(it.clone()));
        phrases.push(wording::list(distinct, "or"));
    }
    if ways.types != 0 {
        phrases.push(Types::described(ways.types));
    }
    let more = demands.len().saturating_sub(4);
    phrases.extend(demands.into_iter().take(4));
    if more > 0 {
        phrases.push(format!("one of {}", wording::counted(more, "other form")));
    }
    let defect = if ways.values.is_empty() {
        Defect::Other
    } else {
        Defect::NotListed
    };
    let wish = phrases.join(", or ");
    let complaint = Complaint::new(defect, format!("{subject} is not {wish}"), None);
    Some(Complaint {
        wish: Some(wish),
        ..complaint
    })
}
