//! A rope with a selection and a history.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use ropey::Rope;

use super::history::{Change, History, Step};
use super::{Grouping, Language, Shift};

/// How many changes back a position can be carried forward from.
const REMEMBERED_SHIFTS: usize = 1024;

/// Names one state of one buffer. No two states of any buffers share one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Version(u64);

impl Version {
    pub(crate) fn fresh() -> Self {
        static LAST: AtomicU64 = AtomicU64::new(0);
        Self(LAST.fetch_add(1, Ordering::Relaxed) + 1)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) anchor: usize,
    /// The caret.
    pub(crate) head: usize,
}

impl Selection {
    pub(crate) fn caret(at: usize) -> Self {
        Self {
            anchor: at,
            head: at,
        }
    }

    pub(crate) fn of(range: Range<usize>) -> Self {
        Self {
            anchor: range.start,
            head: range.end,
        }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.anchor.min(self.head)..self.anchor.max(self.head)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.anchor == self.head
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    rope: Rope,
    language: Language,
    selection: Selection,
    history: History,
    version: Version,
    /// Each recent change, with the version that it was applied to.
    shifts: VecDeque<(Version, Shift)>,
    /// The history's state when the text last equalled the file's, if it ever did.
    saved_state: Option<u64>,
}

impl Buffer {
    /// A buffer whose text is that of its file.
    pub(crate) fn new(rope: Rope, language: Language) -> Self {
        let (selection, history, shifts) = Default::default();
        Self {
            rope,
            language,
            selection,
            history,
            version: Version::fresh(),
            shifts,
            saved_state: Some(0),
        }
    }

    pub(crate) fn rope(&self) -> &Rope {
        &self.rope
    }

    pub(crate) fn language(&self) -> Language {
        self.language
    }

    pub(crate) fn version(&self) -> Version {
        self.version
    }

    pub(crate) fn selection(&self) -> Selection {
        self.selection
    }

    pub(crate) fn len(&self) -> usize {
        self.rope.len_bytes()
    }

    pub(crate) fn is_modified(&self) -> bool {
        self.saved_state != Some(self.history.state())
    }

    /// Names the present text, for [`Self::set_saved`] once it has been written.
    pub(crate) fn checkpoint(&mut self) -> u64 {
        self.history.seal();
        self.history.state()
    }

    pub(crate) fn set_saved(&mut self, checkpoint: Option<u64>) {
        self.saved_state = checkpoint;
    }

    /// The nearest character boundary at or before an offset, which may be out of date.
    pub(crate) fn clamp(&self, offset: usize) -> usize {
        self.rope
            .char_to_byte(self.rope.byte_to_char(offset.min(self.len())))
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        let start = self.clamp(range.start);
        self.rope
            .byte_slice(start..self.clamp(range.end).max(start))
            .into()
    }

    pub(crate) fn byte(&self, offset: usize) -> Option<u8> {
        self.rope.get_byte(offset)
    }

    pub(crate) fn line_count(&self) -> usize {
        self.rope.len_lines()
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.rope.byte_to_line(offset.min(self.len()))
    }

    /// A line without its end.
    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        let line = line.min(self.line_count() - 1);
        let (start, mut end) = (
            self.rope.line_to_byte(line),
            self.rope.line_to_byte(line + 1),
        );
        for ending in [b'\n', b'\r'] {
            end -= usize::from(end > start && self.byte(end - 1) == Some(ending));
        }
        start..end
    }

    /// The number of characters before the offset in its line.
    pub(crate) fn column_of(&self, offset: usize) -> usize {
        self.rope.byte_to_char(offset.min(self.len()))
            - self.rope.line_to_char(self.line_of(offset))
    }

    /// The offset of a column, or of the line's end if it is shorter.
    pub(crate) fn offset_at(&self, line: usize, column: usize) -> usize {
        let range = self.line_range(line);
        let character = self
            .rope
            .byte_to_char(range.start)
            .saturating_add(column)
            .min(self.rope.len_chars());
        self.rope.char_to_byte(character).min(range.end)
    }

    /// The line end that the first line has.
    pub(crate) fn line_ending(&self) -> &'static str {
        let end = self.line_range(0).end;
        match (self.byte(end), self.byte(end + 1)) {
            (Some(b'\r'), Some(b'\n')) => "\r\n",
            (Some(b'\r'), _) => "\r",
            _ => "\n",
        }
    }

    pub(crate) fn with_own_line_ends(&self, text: &str) -> String {
        text.replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace('\n', self.line_ending())
    }

    pub(crate) fn select(&mut self, selection: Selection) {
        let settle = |offset: usize| {
            let at = self.clamp(offset);
            at - usize::from(
                at > 0 && self.byte(at - 1) == Some(b'\r') && self.byte(at) == Some(b'\n'),
            )
        };
        self.selection = Selection {
            anchor: settle(selection.anchor),
            head: settle(selection.head),
        };
    }

    /// The changes since a version, if they are still remembered.
    pub(crate) fn shifts_since(
        &self,
        version: Version,
    ) -> Option<impl DoubleEndedIterator<Item = Shift> + Clone> {
        let first = if version == self.version {
            Some(self.shifts.len())
        } else {
            self.shifts.iter().position(|&(from, _)| from == version)
        };
        Some(self.shifts.range(first?..).map(|&(_, shift)| shift))
    }

    /// Where a range of an earlier version is now. One of an unknown version is taken as it is.
    pub(crate) fn carried_forward(&self, range: Range<usize>, version: Version) -> Range<usize> {
        let range = self
            .shifts_since(version)
            .into_iter()
            .flatten()
            .fold(range, |range, shift| shift.range(range));
        self.clamp(range.start)..self.clamp(range.end)
    }

    /// Where a range of an earlier version is now, if its text is known to be as it was.
    pub(crate) fn untouched_since(
        &self,
        mut range: Range<usize>,
        version: Version,
    ) -> Option<Range<usize>> {
        for shift in self.shifts_since(version)? {
            if shift.moves_text() && shift.touches(&range) {
                return None;
            }
            range = shift.range(range);
        }
        Some(range)
    }

    /// Where an offset was in an earlier version, if that is still known.
    pub(crate) fn carried_back(&self, offset: usize, version: Version) -> Option<usize> {
        let shifts = self.shifts_since(version)?.rev();
        Some(shifts.fold(offset, |offset, shift| shift.undone().offset(offset)))
    }

    /// Replaces ranges, which are in order and do not overlap, as one step. With no `after`, the
    /// selection keeps its place in the text.
    pub(crate) fn edit(
        &mut self,
        edits: Vec<(Range<usize>, String)>,
        after: Option<Selection>,
        grouping: Grouping,
    ) {
        self.edit_into(self.language, edits, after, grouping);
    }

    fn edit_into(
        &mut self,
        language: Language,
        edits: Vec<(Range<usize>, String)>,
        after: Option<Selection>,
        grouping: Grouping,
    ) {
        let (before, mut kept) = ((self.selection, self.language), self.selection);
        let mut changes = Vec::new();
        for (range, inserted) in edits.into_iter().rev() {
            let change = Change {
                at: self.clamp(range.start),
                removed: self.slice(range).into_owned(),
                inserted,
            };
            if change.removed != change.inserted {
                let shift = self.splice(change.at, change.removed.len(), &change.inserted);
                kept = Selection {
                    anchor: shift.offset(kept.anchor),
                    head: shift.offset(kept.head),
                };
                changes.push(change);
            }
        }
        self.select(after.unwrap_or(kept));
        if !changes.is_empty() || language != self.language {
            self.set_language(language);
            self.history.record(Step {
                changes,
                before,
                after: (self.selection, language),
                grouping,
            });
        }
    }

    /// Replaces the whole text as one step, touching only the part that differs.
    pub(crate) fn replace_all(&mut self, text: &str, language: Language) {
        let old = self.rope.to_string();
        let start = text.floor_char_boundary(
            old.bytes()
                .zip(text.bytes())
                .take_while(|(old, new)| old == new)
                .count(),
        );
        let same_end = old[start..]
            .bytes()
            .rev()
            .zip(text[start..].bytes().rev())
            .take_while(|(old, new)| old == new)
            .count();
        let same_end = text.len() - text.ceil_char_boundary(text.len() - same_end);
        let (line, column) = (
            self.line_of(self.selection.head),
            self.column_of(self.selection.head),
        );
        let is_inside = (start + 1..old.len() - same_end).contains(&self.selection.head);
        let edit = (
            start..old.len() - same_end,
            text[start..text.len() - same_end].to_owned(),
        );
        self.edit_into(language, vec![edit], None, Grouping::Alone);
        if is_inside {
            self.select(Selection::caret(self.offset_at(line, column)));
        }
    }

    pub(crate) fn set_language(&mut self, language: Language) {
        if std::mem::replace(&mut self.language, language) != language {
            self.raise_version();
        }
    }

    pub(crate) fn undo(&mut self) {
        let Some(step) = self.history.undo() else {
            return;
        };
        for change in step.changes.iter().rev() {
            self.splice(change.at, change.inserted.len(), &change.removed);
        }
        (self.selection, self.language) = step.before;
        self.raise_version();
    }

    pub(crate) fn redo(&mut self) {
        let Some(step) = self.history.redo() else {
            return;
        };
        for change in &step.changes {
            self.splice(change.at, change.removed.len(), &change.inserted);
        }
        (self.selection, self.language) = step.after;
        self.raise_version();
    }

    /// For a change that moves no text.
    fn raise_version(&mut self) {
        self.splice(0, 0, "");
    }

    fn splice(&mut self, at: usize, removed: usize, inserted: &str) -> Shift {
        let start = self.rope.byte_to_char(at);
        self.rope
            .remove(start..self.rope.byte_to_char(at + removed));
        self.rope.insert(start, inserted);
        let shift = Shift {
            at,
            removed,
            inserted: inserted.len(),
        };
        if self.shifts.len() == REMEMBERED_SHIFTS {
            self.shifts.pop_front();
        }
        self.shifts.push_back((
            std::mem::replace(&mut self.version, Version::fresh()),
            shift,
        ));
        shift
    }
}
