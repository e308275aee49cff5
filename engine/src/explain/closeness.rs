//! Measures of how close an instance comes to a schema that it fails.

use crate::document::Value;
use crate::kernel::keyword::{Role, Target};
use crate::kernel::keywords::{Op, declared_names};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::record::Step;
use crate::stack::deep;
use crate::wording;

/// How far a failed schema agrees with the instance, and how many errors it has. Each level counts
/// two, and one more if the value there has the right type. A nested choice counts as its best
/// alternative, and each missing property as an error.
pub(super) fn extent(schema: Step<'_>) -> (usize, usize) {
    let keywords = schema
        .children()
        .filter(|step| !step.is_valid())
        .filter_map(|step| Some((step, step.keyword()?)));
    let extents = keywords.map(|(step, keyword)| {
        let descends = |child: Step<'_>| {
            2 * usize::from(
                keyword.target() == Target::Children && !Subschema::is_false(child.schema()),
            )
        };
        let failed = step
            .children()
            .filter(|child| !child.is_valid() && !child.is_consequence());
        let is_about_kind = matches!(keyword.op(), Op::Type(_) | Op::Const(_) | Op::Enum(_))
            && !has_listed_kind(keyword, step.instance());
        let own = usize::from(!is_about_kind && failed.clone().next().is_none());
        let mut depth = own;
        let mut counts = Vec::new();
        for child in failed {
            let (inner, errors) = deep(|| extent(child));
            depth = depth.max(inner + descends(child));
            counts.push(errors);
        }
        let errors = match keyword.op() {
            Op::AnyOf(_) | Op::OneOf(_) => counts.into_iter().min().unwrap_or(1),
            Op::Required(rule) => rule.missing(step.instance()).count(),
            _ if keyword.role() == Role::Applicator => counts.into_iter().sum(),
            _ => 1,
        };
        (depth, errors)
    });
    let (depth, errors) = extents.fold((0, 0), |(deepest, total), (depth, errors)| {
        (deepest.max(depth), total + errors)
    });
    (depth, errors.max(1))
}

/// Whether a `const` or an `enum` lists a value of this one's type.
fn has_listed_kind(keyword: SchemaKeyword<'_>, value: Value<'_>) -> bool {
    match keyword.op() {
        Op::Const(_) => keyword.value().kind() == value.kind(),
        Op::Enum(_) => keyword
            .value()
            .items()
            .take(50)
            .any(|it| it.kind() == value.kind()),
        _ => false,
    }
}

/// Two for each property of the object that a schema declares, and one for each that nearly is.
pub(super) fn recognised(schema: Subschema<'_>, object: Value<'_>) -> usize {
    const MOST_COMPARED: usize = 2000;
    if !object.is_object() {
        return 0;
    }
    let declared: foldhash::HashSet<&str> = declared_names(schema).into_iter().collect();
    let seeks_slips = declared.len() * object.len() <= MOST_COMPARED;
    let mut score = 0;
    for name in object.members().map(|it| it.name()) {
        let absent = declared
            .iter()
            .copied()
            .filter(|it| object.get(it).is_none());
        if declared.contains(name) {
            score += 2;
        } else if seeks_slips && wording::near_miss(name, absent).is_some() {
            score += 1;
        }
    }
    score
}
