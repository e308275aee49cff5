//! Undo and redo, in the groups that people think of as one step.

use super::{Language, Selection};

/// Which edits may join the step before them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// Joins typing that ended where this starts, until a new word begins.
    Typing,
    /// Joins deletions at the same caret.
    Deleting,
    Alone,
}

#[derive(Clone, Debug)]
pub(super) struct Change {
    pub(super) at: usize,
    pub(super) removed: String,
    pub(super) inserted: String,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) changes: Vec<Change>,
    pub(super) before: (Selection, Language),
    pub(super) after: (Selection, Language),
    pub(super) grouping: Grouping,
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    /// Each step has a number that no other has had, which names the text after it.
    done: Vec<(u64, Step)>,
    undone: Vec<(u64, Step)>,
    last_number: u64,
    is_sealed: bool,
}

impl History {
    /// Equal states have equal texts.
    pub(super) fn state(&self) -> u64 {
        self.done.last().map_or(0, |&(number, _)| number)
    }

    /// The next edit starts a step of its own.
    pub(super) fn seal(&mut self) {
        self.is_sealed = true;
    }

    pub(super) fn record(&mut self, step: Step) {
        self.undone.clear();
        self.last_number += 1;
        let is_sealed = std::mem::take(&mut self.is_sealed);
        match self
            .done
            .last_mut()
            .filter(|(_, last)| !is_sealed && continues(last, &step))
        {
            Some((number, last)) => {
                *number = self.last_number;
                last.after = step.after;
                last.changes.extend(step.changes);
            }
            None => self.done.push((self.last_number, step)),
        }
    }

    pub(super) fn undo(&mut self) -> Option<Step> {
        self.seal();
        self.undone.push(self.done.pop()?);
        self.undone.last().map(|(_, step)| step.clone())
    }

    pub(super) fn redo(&mut self) -> Option<Step> {
        self.seal();
        self.done.push(self.undone.pop()?);
        self.done.last().map(|(_, step)| step.clone())
    }
}

fn continues(last: &Step, next: &Step) -> bool {
    let inserted =
        |change: Option<&Change>| change.map_or(String::new(), |change| change.inserted.clone());
    let starts_word = inserted(next.changes.first()).starts_with(char::is_whitespace)
        && !inserted(last.changes.last()).ends_with(char::is_whitespace);
    last.grouping == next.grouping
        && next.grouping != Grouping::Alone
        && last.after == next.before
        && !starts_word
}
