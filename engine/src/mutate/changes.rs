//! The ways in which each keyword is altered.

use std::cmp::Ordering;

use crate::document::{Json, Number, Value};
use crate::kernel::keywords::{Bound, Dependency, Op, Side, Size};
use crate::kernel::schema::{SchemaId, SchemaKeyword};
use crate::solver::{Alteration, Claim, Kinds, Solver, plus_one};
use crate::wording::{literal, quoted};

pub(super) struct Change {
    pub(super) description: String,
    pub(super) alteration: Alteration,
    /// The `false` subschema that is altered, if it is not the keyword itself.
    pub(super) refusal: Option<SchemaId>,
    /// Whether the keyword passes more than it did, or else less.
    pub(super) loosens: bool,
}

impl Change {
    fn loosening(description: String, alteration: Alteration) -> Self {
        Self {
            description,
            alteration,
            refusal: None,
            loosens: true,
        }
    }
}

pub(super) fn of(keyword: SchemaKeyword<'_>, solver: &mut Solver<'_>) -> Vec<Change> {
    let (name, value) = (keyword.name(), keyword.value());

    let dropped = |required: &str| {
        Change::loosening(
            format!("{} dropped from {name}", quoted(required)),
            Alteration::Exempt(required.into()),
        )
    };
    let mut changes = match keyword.op() {
        Op::Required(rule) => return rule.0.iter().map(|key| dropped(key.name())).collect(),
        Op::Dependencies(rule) => {
            let lists = rule.0.iter().filter_map(|(_, it)| {
                if let Dependency::Names(names) = it {
                    Some(&names.0)
                } else {
                    None
                }
            });
            let names: std::collections::BTreeSet<&str> =
                lists.flatten().map(|key| key.name()).collect();
            return names
                .into_iter()
                .map(dropped)
                .chain(lifted_refusals(keyword))
                .collect();
        }
        Op::AdditionalProperties(_) | Op::Unevaluated(_) | Op::Items(_)
            if value.as_bool() == Some(false) =>
        {
            let allows_all = Alteration::Replace(Claim::TRUE);
            return vec![Change::loosening(format!("{name} made true"), allows_all)];
        }
        Op::Properties(_)
        | Op::PatternProperties(_)
        | Op::PrefixItems(_)
        | Op::PropertyNames(_)
        | Op::Branch(_) => return lifted_refusals(keyword),
        Op::UniqueItems(rule) if !rule.0 => return Vec::new(),
        Op::Not(_) | Op::Contains(_) | Op::Custom(_) => Vec::new(),
        _ if keyword.subschemas().len() > 0 => return Vec::new(),
        Op::Type(rule) => Vec::from_iter(widened(Kinds::allowed_by(rule), solver)),
        Op::Enum(_) if value.len() > 1 => value
            .items()
            .filter_map(|item| without(value, item, solver))
            .collect(),
        Op::Bound(rule) => [Ordering::Less, Ordering::Greater]
            .into_iter()
            .filter_map(|to| moved_bound(keyword, rule, to, solver))
            .collect(),
        Op::Size(rule) => [Ordering::Less, Ordering::Greater]
            .into_iter()
            .filter_map(|to| moved_size(name, rule, to, solver))
            .collect(),
        _ => Vec::new(),
    };
    let removal = match keyword.op() {
        Op::Contains(_) => Alteration::Omit,
        Op::ContainsBound(rule) if rule.side == Side::Lower => Alteration::Omit,
        _ => Alteration::Replace(Claim::TRUE),
    };
    changes.insert(0, Change::loosening(format!("{name} removed"), removal));
    changes
}

/// Makes each of the keyword's subschemas that is `false` true.
fn lifted_refusals(keyword: SchemaKeyword<'_>) -> Vec<Change> {
    let mut changes = Vec::new();
    for refusal in keyword.subschemas().filter(|it| it.is_false()) {
        let place = refusal.value().pointer_from(keyword.value());
        let description = format!("{}{place} made true", keyword.name());
        changes.push(Change {
            refusal: Some(refusal.id()),
            ..Change::loosening(description, Alteration::Replace(Claim::TRUE))
        });
    }
    changes
}

fn widened(kinds: Kinds, solver: &mut Solver<'_>) -> Option<Change> {
    let (more, word) = if kinds.overlaps(Kinds::INTEGER) && !kinds.overlaps(Kinds::FRACTION) {
        (Kinds::NUMBER, "any number")
    } else if !kinds.overlaps(Kinds::NULL) {
        (Kinds::NULL, "null")
    } else {
        return None;
    };
    Some(Change::loosening(
        format!("type widened to allow {word}"),
        Alteration::Allow(solver.terms.is(more)),
    ))
}

fn without(list: Value<'_>, item: Value<'_>, solver: &mut Solver<'_>) -> Option<Change> {
    // Only the dropped value is named, since a long list would otherwise be copied for each.
    let is_dropped = solver.terms.try_among(vec![item.into()])?;
    let is_first = list.items().find(|&other| other == item)?.id() == item.id();
    is_first.then(|| Change {
        description: format!("{} dropped from enum", literal(item)),
        alteration: Alteration::Refuse(is_dropped),
        refusal: None,
        loosens: false,
    })
}

fn moved(
    name: &str,
    [old, new]: [&dyn std::fmt::Display; 2],
    to: Ordering,
    side: Side,
    claim: Claim,
) -> Change {
    let verb = if to == Ordering::Less {
        "lowered"
    } else {
        "raised"
    };
    let loosens = (to == Ordering::Less) == (side == Side::Lower);
    Change {
        description: format!("{name} {old} {verb} to {new}"),
        alteration: Alteration::Replace(claim),
        refusal: None,
        loosens,
    }
}

fn moved_bound(
    keyword: SchemaKeyword<'_>,
    rule: &Bound,
    to: Ordering,
    solver: &mut Solver<'_>,
) -> Option<Change> {
    let limit = plus_one(rule.limit.get(), to)?;
    let claim = solver.within_bound(rule, Number::spelled(&limit))?;
    Some(moved(
        keyword.name(),
        [&Json::from(keyword.value()), &limit],
        to,
        rule.side,
        claim,
    ))
}

fn moved_size(name: &str, rule: &Size, to: Ordering, solver: &mut Solver<'_>) -> Option<Change> {
    let limit = rule.limit.checked_add_signed(to as isize)?;
    Some(moved(
        name,
        [&rule.limit, &limit],
        to,
        rule.side,
        solver.within_size(rule, limit),
    ))
}
