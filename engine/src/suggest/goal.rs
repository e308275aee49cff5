//! What a value can be asked to do.

use std::rc::Rc;

use crate::document::Value;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{KeywordId, SchemaId, SchemaKeyword, Subschema};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Verdict {
    Pass,
    Fail,
}

impl Verdict {
    pub(super) fn of(is_valid: bool) -> Self {
        if is_valid { Self::Pass } else { Self::Fail }
    }
}

/// The way from a value to one of its children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Member(Rc<str>),
    Item(usize),
}

impl Step {
    pub(super) fn child_of<'d>(&self, parent: Value<'d>) -> Option<Value<'d>> {
        match self {
            Self::Member(name) => parent.get(name),
            Self::Item(index) => parent.item(*index),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Schema(SchemaId, Verdict),
    /// A `then` or an `else` that is not chosen passes, and so does every `if`.
    Keyword(KeywordId, Verdict),

    /// It is the last value to pass this limit, or the first to fail it.
    Edge(KeywordId, Verdict),
    /// It is the value at this index of an `enum`.
    Listed(KeywordId, usize),
    /// It has one of these tags.
    Types(u16),
    /// It has this child, which meets the goals.
    Child(Step, Rc<[Goal]>),
    /// It has a property whose name meets the goals.
    Name(Rc<[Goal]>),
}

impl Goal {
    pub(super) fn pass(schema: SchemaId) -> Self {
        Self::Schema(schema, Verdict::Pass)
    }

    pub(super) fn fail(schema: SchemaId) -> Self {
        Self::Schema(schema, Verdict::Fail)
    }

    pub(super) fn present(name: &str) -> Self {
        Self::Child(Step::Member(name.into()), Rc::new([]))
    }
}

/// The subschema of the `if` beside a keyword.
pub(super) fn condition(keyword: SchemaKeyword<'_>) -> Option<SchemaId> {
    keyword.schema().condition().map(Subschema::id)
}

/// Where a reference leads when evaluation has passed through these schemas, outermost first.
pub(super) fn referred(
    keyword: SchemaKeyword<'_>,
    scope: impl IntoIterator<Item = SchemaId>,
) -> Option<SchemaId> {
    match keyword.op() {
        Op::Ref(rule) => Some(rule.0),
        Op::DynamicRef(rule) => {
            Some(rule.target(scope.into_iter().map(|id| keyword.program.resource_of(id))))
        }
        _ => None,
    }
}

/// Where a reference most likely leads, when the route to it is not known.
pub(super) fn likely_referred(keyword: SchemaKeyword<'_>) -> Option<SchemaId> {
    referred(keyword, [SchemaId::ROOT, keyword.schema().id()])
}
