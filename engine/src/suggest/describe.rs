//! Words for a case, and for a branch that has none.

use super::entry::Entry;
use super::goal::{Step, Verdict};
use super::route::Hop;
use super::{Aim, Target, Unreached};
use crate::document::Value;
use crate::kernel::keywords::{Op, Side, Types};
use crate::wording;

/// "quantity below the minimum".
pub(super) fn case(target: Target<'_>, route: &[Hop<'_>], instance: Value<'_>) -> String {
    let value = route
        .iter()
        .filter_map(Hop::step)
        .try_fold(instance, |value, step| step.child_of(value));
    let predicate = if target.verdict == Verdict::Pass {
        passing(target)
    } else {
        failing(target, value)
    };
    format!("{} {predicate}", subject(route))
}

pub(super) fn unreached(
    Target {
        keyword, verdict, ..
    }: Target<'_>,
) -> Unreached {
    let verb = if verdict == Verdict::Pass {
        "passes"
    } else {
        "fails"
    };
    Unreached {
        description: format!("{} never {verb}", keyword.name()),
        place: keyword.place(),
    }
}

fn subject(route: &[Hop<'_>]) -> String {
    let mut path = String::new();
    for step in route.iter().filter_map(Hop::step) {
        let dot = if path.is_empty() { "" } else { "." };
        let is_plain = |name: &str| {
            !name.is_empty()
                && name
                    .chars()
                    .all(|it| it.is_alphanumeric() || "_-$@".contains(it))
        };
        path += &match step {
            Step::Member(name) if is_plain(name) => format!("{dot}{name}"),
            Step::Member(name) => format!("{dot}{}", wording::quoted(name)),
            Step::Item(index) if path.is_empty() => format!("item {index}"),
            Step::Item(index) => format!("[{index}]"),
        };
    }
    if path.is_empty() {
        path += "the instance";
    }
    if route.iter().any(|hop| matches!(hop.entry, Entry::Name)) {
        format!("a property name in {path}")
    } else {
        path
    }
}

fn passing(target: Target<'_>) -> String {
    if let Some(value) = target.listed_value() {
        return format!("that is {}", wording::literal(value));
    }
    let (keyword, is_edge) = (target.keyword, target.aim == Aim::Edge);
    match keyword.op() {
        Op::Bound(rule) if is_edge && rule.is_exclusive() => {
            format!("just inside the {}", keyword.name())
        }
        _ if is_edge => format!("at the {}", keyword.name()),
        Op::Type(_) => "of the right type".to_owned(),
        Op::Const(_) | Op::Enum(_) => "with an allowed value".to_owned(),
        Op::Required(_) => "with its required properties".to_owned(),
        Op::Pattern(_) => "matching the pattern".to_owned(),
        Op::If(_) => "meeting the condition".to_owned(),
        _ => format!("satisfying {}", wording::quoted(keyword.name())),
    }
}

fn failing(Target { keyword, .. }: Target<'_>, value: Option<Value<'_>>) -> String {
    let words = match keyword.op() {
        Op::Type(rule) => return format!("that is not {}", Types::described(rule.allowed)),
        Op::MultipleOf(_) => {
            return format!(
                "that is not a multiple of {}",
                wording::literal(keyword.value())
            );
        }
        Op::Format(_) => return format!("not in the format {}", wording::literal(keyword.value())),
        Op::Required(rule) => match value.and_then(|object| rule.missing(object).next()) {
            Some(name) => return format!("without {}", wording::quoted(name)),
            None => "without a required property",
        },
        Op::Const(_) | Op::Enum(_) => "with a value that is not allowed",
        Op::Bound(rule) => match (rule.side, rule.is_exclusive()) {
            (Side::Lower, false) => "below the minimum",
            (Side::Upper, false) => "above the maximum",
            (Side::Lower, true) => "not above the exclusive minimum",
            (Side::Upper, true) => "not below the exclusive maximum",
        },
        Op::Size(rule) => match (rule.measure.types(), rule.side) {
            (Types::STRING, Side::Lower) => "too short",
            (Types::STRING, Side::Upper) => "too long",
            (Types::ARRAY, Side::Lower) => "with too few items",
            (Types::ARRAY, Side::Upper) => "with too many items",
            (_, Side::Lower) => "with too few properties",
            (_, Side::Upper) => "with too many properties",
        },
        Op::Pattern(_) => "not matching the pattern",
        Op::UniqueItems(_) => "with a repeated item",
        Op::AdditionalProperties(_) => "with an additional property that is not allowed",
        Op::AnyOf(_) => "matching no alternative",
        Op::OneOf(_) => "not matching exactly one alternative",
        Op::If(_) => "not meeting the condition",
        _ => return format!("failing {}", wording::quoted(keyword.name())),
    };
    words.to_owned()
}
