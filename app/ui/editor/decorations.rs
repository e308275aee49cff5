//! What analysis has to say about a text, kept in place while the text changes under it.

use std::ops::Range;
use std::sync::Arc;

use schemascope_engine::Severity;
use schemascope_engine::coverage::Reached;

use super::{Editor, Seek};
use crate::text::{Buffer, Version};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) range: Range<usize>,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// For the end of its line, where the marked text says the rest.
    pub(crate) brief: String,
}

/// A keyword's coverage.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CoveredKeyword {
    pub(crate) name: Range<usize>,
    pub(crate) reached: Reached,
}

/// Each list is in the order of the text, as it was at `version`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Decorations {
    pub(crate) version: Version,
    pub(crate) marks: Arc<[Mark]>,
    pub(crate) coverage_version: Version,
    pub(crate) coverage: Arc<[CoveredKeyword]>,
    /// Ranges that do not overlap.
    pub(crate) dimmed: Arc<[Range<usize>]>,
    pub(crate) mutants_version: Version,
    /// The keywords with a mutant that no test notices.
    pub(crate) missed_mutants: Arc<[Range<usize>]>,
}

/// Carries ranges forward only as they are drawn, so that an edit costs nothing however many there
/// are.
#[derive(Default)]
pub(super) struct Shown(Arc<Decorations>);

/// The items that start in `wanted`, each with its present range.
fn starting_in<'a, T>(
    items: &'a [T],
    range_of: impl Fn(&T) -> Range<usize> + Copy + 'a,
    (buffer, version): (&'a Buffer, Version),
    wanted: Range<usize>,
) -> impl Iterator<Item = (Range<usize>, &'a T)> + 'a {
    let now = move |item: &T| {
        buffer
            .shifts_since(version)
            .into_iter()
            .flatten()
            .fold(range_of(item), |range, shift| shift.range(range))
    };
    let first = items.partition_point(|item| now(item).start < wanted.start);
    items[first..]
        .iter()
        .map(move |item| (now(item), item))
        .take_while(move |(range, _)| range.start <= wanted.end)
}

impl Shown {
    pub(super) fn update(&mut self, decorations: Option<&Arc<Decorations>>) {
        self.0 = decorations.cloned().unwrap_or_default();
    }

    pub(super) fn marks<'a>(
        &'a self,
        buffer: &'a Buffer,
        within: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, &'a Mark)> + 'a {
        starting_in(
            &self.0.marks,
            |mark| mark.range.clone(),
            (buffer, self.0.version),
            within,
        )
    }

    /// A sample that is even enough for a scroll bar.
    pub(super) fn some_marks(&self) -> impl Iterator<Item = &Mark> {
        self.0.marks.iter().step_by(self.0.marks.len() / 200 + 1)
    }

    /// The least reached of the keywords in a range.
    pub(super) fn coverage(&self, buffer: &Buffer, within: Range<usize>) -> Option<Reached> {
        starting_in(
            &self.0.coverage,
            |keyword| keyword.name.clone(),
            (buffer, self.0.coverage_version),
            within,
        )
        .map(|(_, keyword)| keyword.reached)
        .min()
    }

    pub(super) fn has_missed_mutant(&self, buffer: &Buffer, within: Range<usize>) -> bool {
        let version = (buffer, self.0.mutants_version);
        starting_in(&self.0.missed_mutants, Range::clone, version, within)
            .next()
            .is_some()
    }

    pub(super) fn dimmed<'a>(
        &'a self,
        buffer: &'a Buffer,
        within: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> + 'a {
        let ends = starting_in(
            &self.0.dimmed,
            |range| range.end..range.end,
            (buffer, self.0.coverage_version),
            within.start..usize::MAX,
        );
        ends.map(|(_, range)| buffer.carried_forward(range.clone(), self.0.coverage_version))
            .take_while(move |range| range.start < within.end)
    }
}

impl Editor {
    /// Goes to the next mark after the caret, or the last before it, around the end of the text if
    /// need be.
    pub(crate) fn go_to_mark(&mut self, buffer: &mut Buffer, direction: Seek) {
        let caret = buffer.selection().head;
        let all = || {
            self.shown
                .marks(buffer, 0..usize::MAX)
                .map(|(range, _)| range)
        };
        let found = match direction {
            Seek::Previous => all()
                .take_while(|range| range.start < caret)
                .last()
                .or_else(|| all().last()),
            _ => all()
                .find(|range| range.start > caret)
                .or_else(|| all().next()),
        };
        if let Some(range) = found {
            self.reveal(buffer, range);
        }
    }
}
