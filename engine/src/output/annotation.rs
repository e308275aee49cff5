//! The annotations that applicators give: which children they evaluated.

use crate::document::Json;
use crate::kernel::keywords::{Children, Op};
use crate::kernel::schema::SchemaKeyword;
use crate::record::Step;

/// Whether the children that this keyword applies its subschemas to count as evaluated.
pub(crate) fn evaluates_children(keyword: SchemaKeyword<'_>) -> bool {
    match keyword.op() {
        Op::Contains(contains) => contains.evaluates_matches(),
        Op::PropertyNames(_) => false,
        _ => !keyword.node().is_in_place,
    }
}

/// The annotation of a passing applicator that evaluated at least one child.
pub(crate) fn applicator_annotation(step: Step<'_>) -> Option<Json> {
    let (keyword, instance) = (
        step.keyword()
            .filter(|&keyword| evaluates_children(keyword))?,
        step.instance(),
    );
    let children = step
        .children()
        .filter(|child| child.is_valid())
        .map(|child| child.instance());
    let last = children.clone().last()?;
    match keyword.op() {
        Op::PrefixItems(_) => Some(instance.index_of(last.id())).map(|index| {
            if index + 1 == instance.len() {
                true.into()
            } else {
                index.into()
            }
        }),
        Op::Items(_) => Some(true.into()),
        Op::Unevaluated(rule) if rule.children == Children::Items => Some(true.into()),
        Op::Contains(_) => Some(children.map(|item| instance.index_of(item.id())).collect()),
        Op::Properties(_)
        | Op::PatternProperties(_)
        | Op::AdditionalProperties(_)
        | Op::Unevaluated(_) => {
            let mut names: Vec<&str> = children
                .filter_map(|value| Some(instance.member_at(instance.index_of(value.id()))?.name()))
                .collect();
            names.dedup();
            Some(names.into_iter().collect())
        }
        _ => None,
    }
}
