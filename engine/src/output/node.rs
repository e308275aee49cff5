//! Which steps of a record become output units.

use super::annotation::Annotation;
use super::{OutputFormat, Paths};
use crate::kernel::keyword::Role;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Uris};
use crate::record::Step;
use crate::stack::deep;

/// A step, with what its ancestors mean for it.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub(crate) step: Step<'a>,

    pub(crate) applied_by: Option<SchemaKeyword<'a>>,
    keeps_annotations: bool,
}

impl<'a> Node<'a> {
    pub(crate) fn root(step: Step<'a>) -> Self {
        Self {
            step,
            applied_by: None,
            keeps_annotations: step.is_valid(),
        }
    }

    pub(super) fn uris(self) -> &'a Uris {
        match self.step.keyword() {
            Some(keyword) => keyword.uris(),
            None => self.step.schema().uris(),
        }
    }

    pub(super) fn error(self) -> Option<String> {
        self.is_error()
            .then(|| self.step.full_message(self.applied_by))
    }

    pub(super) fn annotation(self) -> Option<Annotation<'a>> {
        if !self.keeps_annotations {
            return None;
        }
        Annotation::of(self.step)
    }

    /// Whether it failed for a reason of its own, rather than only because a child did.
    pub(crate) fn is_error(self) -> bool {
        if self.step.is_valid() {
            return false;
        }
        let role = self.step.keyword().map(SchemaKeyword::role);
        let has_own_reason = role.is_some_and(|role| role != Role::Applicator);
        has_own_reason || self.step.children().all(Step::is_valid)
    }

    fn has_result(self) -> bool {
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
    fn children(self, format: OutputFormat) -> impl Iterator<Item = Node<'a>> {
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
            } else if self.step.is_valid() && format == OutputFormat::Basic {
                // A flat list gets nothing from a dead end, so it need not look ahead.
                child.keeps_annotations && (child.step.keyword().is_some() || !child.step.is_leaf())
            } else if self.step.is_valid() {
                child.leads_to_annotation()
            } else {
                !is_ambiguous && !child.step.is_valid()
            }
        })
    }

    /// Visits each child that the format shows, with the paths at that child.
    #[inline]
    pub(crate) fn each_child<E>(
        self,
        format: OutputFormat,
        paths: &mut Paths<'a>,
        mut visit: impl FnMut(Self, &mut Paths<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        for child in self.children(format) {
            let way_back = paths.enter(self, child);
            visit(child, paths)?;
            paths.leave(way_back);
        }
        Ok(())
    }

    /// The name of this unit's list of other units, if it has one. In the basic format only the
    /// top unit is asked.
    pub(super) fn list_name(self, format: OutputFormat) -> Option<&'static str> {
        let is_listing = match format {
            // The schema `false` is its own only error, and the basic format must still list it.
            OutputFormat::Basic if self.is_error() => true,
            OutputFormat::Basic if self.step.is_valid() => self.leads_to_annotation(),
            _ => self.children(format).next().is_some(),
        };
        let name = if self.step.is_valid() {
            "annotations"
        } else {
            "errors"
        };
        is_listing.then_some(name)
    }

    /// Visits the units of its list.
    pub(super) fn each_listed<E>(
        self,
        format: OutputFormat,
        paths: &mut Paths<'a>,
        visit: &mut impl FnMut(Self, &mut Paths<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        if format == OutputFormat::Basic && self.has_result() {
            visit(self, paths)?;
        }
        if self.step.is_leaf() {
            return Ok(());
        }
        deep(|| {
            self.each_child(format, paths, |child, paths| {
                if child.is_passed_through(format) {
                    child.each_listed(format, paths, visit)
                } else {
                    visit(child, paths)
                }
            })
        })
    }

    /// Whether what is under it goes into the list that it would be in.
    fn is_passed_through(self, format: OutputFormat) -> bool {
        match format {
            OutputFormat::Basic => true,
            OutputFormat::Detailed => !self.has_result() && self.children(format).nth(1).is_none(),
            _ => false,
        }
    }

    fn leads_to_annotation(self) -> bool {
        if !self.keeps_annotations {
            return false;
        }
        self.has_result()
            || !self.step.is_leaf() && deep(|| self.all_children().any(Node::leads_to_annotation))
    }
}
