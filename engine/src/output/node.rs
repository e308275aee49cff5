//! Which steps of a record become output units.

use super::{OutputFormat, applicator_annotation};
use crate::document::Json;
use crate::kernel::keyword::Role;
use crate::kernel::keywords::Op;
use crate::kernel::schema::SchemaKeyword;
use crate::record::Step;
use crate::stack::deep;

/// A step, with what its ancestors mean for it.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub(super) step: Step<'a>,
    pub(super) applied_by: Option<SchemaKeyword<'a>>,
    keeps_annotations: bool,
}

impl<'a> Node<'a> {
    pub(super) fn root(step: Step<'a>) -> Self {
        Self {
            step,
            applied_by: None,
            keeps_annotations: step.is_valid(),
        }
    }

    pub(super) fn annotation(self) -> Option<Json> {
        if !self.keeps_annotations {
            return None;
        }
        let keyword = self.step.keyword()?;
        keyword
            .annotation(self.step.instance())
            .or_else(|| applicator_annotation(self.step))
    }

    /// Whether it failed for a reason of its own, rather than only because a child did.
    pub(super) fn is_error(self) -> bool {
        let has_own_reason = self
            .step
            .keyword()
            .is_some_and(|keyword| keyword.role() != Role::Applicator);
        !self.step.is_valid() && (has_own_reason || self.step.children().all(Step::is_valid))
    }

    pub(super) fn has_result(self) -> bool {
        let annotates = |keyword: SchemaKeyword<'_>| {
            keyword.annotates(self.step.instance())
                || !matches!(keyword.op(), Op::Custom(_))
                    && super::evaluates_children(keyword)
                    && self.step.children().any(Step::is_valid)
        };
        self.is_error() || self.keeps_annotations && self.step.keyword().is_some_and(annotates)
    }

    fn all_children(self) -> impl Iterator<Item = Node<'a>> {
        let applied_by = self.step.keyword();
        // An annotation on a name would be taken for one on its value.
        let keeps_annotations = self.keeps_annotations
            && !applied_by.is_some_and(|it| matches!(it.op(), Op::PropertyNames(_)));
        self.step.children().map(move |step| Node {
            step,
            applied_by,
            keeps_annotations: keeps_annotations && step.is_valid(),
        })
    }

    /// The children that a format shows: all, or those with errors of a failed step or annotations
    /// of a passed one.
    pub(super) fn children(self, format: OutputFormat) -> impl Iterator<Item = Node<'a>> {
        // When `oneOf` fails for matching twice, why the other branches failed is beside the point.
        let is_ambiguous = !self.step.is_valid()
            && self
                .step
                .keyword()
                .is_some_and(|it| matches!(it.op(), Op::OneOf(_)))
            && self.step.children().any(Step::is_valid);
        self.all_children().filter(move |child| {
            if format == OutputFormat::Verbose {
                true
            } else if self.step.is_valid() {
                child.leads_to_annotation()
            } else {
                !is_ambiguous && !child.step.is_valid()
            }
        })
    }

    fn leads_to_annotation(self) -> bool {
        self.keeps_annotations
            && (self.has_result() || deep(|| self.all_children().any(Node::leads_to_annotation)))
    }
}
