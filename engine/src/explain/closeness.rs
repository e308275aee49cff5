//! Measures of how close an instance comes to a schema that it fails.

use crate::document::Value;
use crate::kernel::keyword::{Role, Target};
use crate::kernel::keywords::{Op, declared_names};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::record::Step;
use crate::stack::deep;
use crate::wording;

/// How a failed schema compares with its instance.
#[derive(Default)]
pub(super) struct Extent {
    /// How far they agree. Each level counts two, and one more if the value there has the right
    /// type.
    pub(super) depth: usize,
    /// A nested choice counts as its best alternative, and each missing property as an error.
    pub(super) errors: usize,
}

pub(super) fn extent(schema: Step<'_>) -> Extent {
    let mut whole = Extent::default();
    for step in schema.children().filter(|step| !step.is_valid()) {
        if let Some(keyword) = step.keyword() {
            let own = extent_of_keyword(step, keyword);
            whole.depth = whole.depth.max(own.depth);
            whole.errors += own.errors;
        }
    }
    whole.errors = whole.errors.max(1);
    whole
}

fn extent_of_keyword(step: Step<'_>, keyword: SchemaKeyword<'_>) -> Extent {
    let (mut depth, mut counts) = (0, Vec::new());
    for child in step
        .children()
        .filter(|child| !child.is_valid() && !child.is_consequence())
    {
        let inner = deep(|| extent(child));
        let descends = keyword.target() == Target::Children && !child.schema().is_false();
        depth = depth.max(if descends {
            inner.depth + 2
        } else {
            inner.depth
        });
        counts.push(inner.errors);
    }
    let is_of_another_kind = matches!(keyword.op(), Op::Type(_) | Op::Const(_) | Op::Enum(_))
        && !has_listed_kind(keyword, step.instance());
    if counts.is_empty() && !is_of_another_kind {
        depth = 1;
    }
    let errors = match keyword.op() {
        Op::AnyOf(_) | Op::OneOf(_) => counts.into_iter().min().unwrap_or(1),
        Op::Required(rule) => rule.missing(step.instance()).count(),
        _ if keyword.role() == Role::Applicator => counts.into_iter().sum(),
        _ => 1,
    };
    Extent { depth, errors }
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
