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

/// An annotation, by where its content is found.
pub(super) enum Annotation<'a> {
    /// The keyword's own value.
    Value(SchemaKeyword<'a>),
    /// The names of the properties that this step evaluated.
    Names(Step<'a>),
    Other(Json),
}

impl<'a> Annotation<'a> {
    /// That of a keyword which passed.
    pub(super) fn of(step: Step<'a>) -> Option<Self> {
        let keyword = step.keyword()?;
        if let Op::Custom(_) = keyword.op() {
            keyword.annotation(step.instance()).map(Self::Other)
        } else if keyword.annotates(step.instance()) {
            Some(Self::Value(keyword))
        } else {
            Self::of_applicator(step)
        }
    }

    /// An applicator has one if it evaluated at least one child.
    fn of_applicator(step: Step<'a>) -> Option<Self> {
        let keyword = step.keyword()?;
        if !evaluates_children(keyword) || evaluated(step).next().is_none() {
            return None;
        }
        let all = Self::Other(true.into());
        match keyword.op() {
            Op::PrefixItems(_) => match evaluated(step).last()? {
                last if last + 1 == step.instance().len() => Some(all),
                last => Some(Self::Other(last.into())),
            },
            Op::Items(_) => Some(all),
            Op::Unevaluated(rule) if rule.children == Children::Items => Some(all),
            Op::Contains(_) => Some(Self::Other(evaluated(step).collect())),
            Op::Properties(_)
            | Op::PatternProperties(_)
            | Op::AdditionalProperties(_)
            | Op::Unevaluated(_) => Some(Self::Names(step)),
            _ => None,
        }
    }
}

/// The places, among the instance's children, of those that passed a subschema.
fn evaluated(step: Step<'_>) -> impl Iterator<Item = usize> {
    let instance = step.instance();
    let passed = step.children().filter(|child| child.is_valid());
    passed.map(move |child| instance.index_of(child.instance().id()))
}

/// Each comes once, although it may match several patterns.
pub(super) fn evaluated_names(step: Step<'_>) -> impl Iterator<Item = &str> {
    let mut previous = None;
    let distinct = evaluated(step).filter(move |&index| previous.replace(index) != Some(index));
    distinct.filter_map(move |index| Some(step.instance().member_at(index)?.name()))
}
