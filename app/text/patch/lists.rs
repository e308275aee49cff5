//! Patches a list, and adds and removes the entries of lists and objects alike.

use std::ops::Range;

use schemascope_engine::{Json, Value};

use super::Patch;
use super::layout::Style;
use super::piece::Piece;

impl<'a> Patch<'a> {
    pub(super) fn list(&mut self, list: Value<'a>, items: &'a [Json], whole: &'a Json) {
        let old: Vec<Value<'a>> = list.items().collect();
        if items.len() >= old.len() {
            for (&old, new) in old.iter().zip(items) {
                self.value(old, new);
            }
            let style = self.style_in(list);
            let added: Vec<Piece> = items[old.len()..]
                .iter()
                .map(|it| self.item(it, style))
                .collect();
            return self.add_after(old[old.len() - 1], &added);
        }
        let mut wanted = items.iter().peekable();
        let (kept, removed): (Vec<Value<'a>>, Vec<Value<'a>>) = old
            .into_iter()
            .partition(|&item| wanted.next_if(|it| **it == Json::from(item)).is_some());
        match wanted.next() {
            None => self.remove(&removed, kept.last().copied()),
            Some(_) => self.replace(list, whole),
        }
    }

    /// Makes a value the one item of a list.
    pub(super) fn wrap(&mut self, value: Value<'a>) {
        let (range, layout) = (self.layout.extent(value), &self.layout);
        let written = &layout.text[range.clone()];
        let is_in_block = value.parent().is_some_and(|holder| layout.is_block(holder));
        let edit = if layout.is_block(value) {
            let nested = written.replace('\n', "\n  ").replace("\n  \n", "\n\n");
            (range, format!("- {nested}"))
        } else if is_in_block
            && value.as_str().is_some()
            && (written.contains(['\n', ',', '[', ']', '{', '}', '#', '?'])
                && !written.starts_with(['"', '\'']))
        {
            // Such a string cannot stand between brackets.
            let start = layout.text[..range.start].trim_end().len();
            let margin = layout.column_at(value.span_with_name().start);
            (
                start..range.end,
                format!("{}{margin}- {written}", layout.line_end),
            )
        } else {
            (range, format!("[{written}]"))
        };
        self.edits.push(edit);
    }

    /// The style for a new entry of a list or an object.
    pub(super) fn style_in(&self, container: Value<'_>) -> Style {
        let starts_line = |child: Value<'_>| self.layout.starts_line(child.span_with_name().start);
        match self.layout.style_at(container) {
            Style::Brackets if !container.children().any(starts_line) => Style::OneLine,
            style => style,
        }
    }

    /// Where an entry starts: at its name, or at the dash before an item.
    fn start_of(&self, entry: Value<'_>) -> usize {
        let start = entry.span_with_name().start;
        match entry.parent() {
            Some(list) if list.is_array() && self.layout.is_block(list) => {
                self.layout.text[..start].rfind('-').unwrap_or(start)
            }
            _ => start,
        }
    }

    fn is_in_block(&self, entry: Value<'_>) -> bool {
        entry
            .parent()
            .is_some_and(|holder| self.layout.is_block(holder))
    }

    /// The margin of an entry and its neighbours, if each has its own line.
    fn margin_beside(&self, entry: Value<'_>) -> Option<String> {
        let start = self.start_of(entry);
        if self.is_in_block(entry) {
            return Some(self.layout.column_at(start));
        }
        self.layout
            .starts_line(start)
            .then(|| self.layout.indentation_at(start).to_owned())
    }

    pub(super) fn add_before(&mut self, entry: Value<'_>, piece: &Piece) {
        let (start, layout) = (self.start_of(entry), &self.layout);
        let comma = if self.is_in_block(entry) { "" } else { "," };
        let text = match self.margin_beside(entry) {
            Some(margin) => format!(
                "{}{comma}{}{margin}",
                piece.at_margin(&margin, layout),
                layout.line_end
            ),
            None => piece.at_margin(layout.indentation_at(start), layout) + ", ",
        };
        self.insert(start, text);
    }

    pub(super) fn add_after(&mut self, entry: Value<'_>, pieces: &[Piece]) {
        if pieces.is_empty() {
            return;
        }
        let (end, is_in_block) = (self.layout.end_of(entry), self.is_in_block(entry));
        let (margin, separator) = match self.margin_beside(entry) {
            Some(margin) => (margin.clone(), format!("{}{margin}", self.layout.line_end)),
            None => (self.layout.indentation_at(end).to_owned(), " ".to_owned()),
        };
        let comma = if is_in_block { "" } else { "," };
        let texts: Vec<String> = pieces
            .iter()
            .map(|it| format!("{separator}{}", it.at_margin(&margin, &self.layout)))
            .collect();
        // A comment stays on the line of the entry that it is about.
        let at = if separator != " " && self.layout.ends_line(end) {
            self.layout.end_of_line(end)
        } else {
            end
        };
        self.insert(end, comma.to_owned());
        self.insert(at, texts.join(comma));
    }

    /// Whether all that an entry holds goes elsewhere, where its comments then belong.
    fn moves_away(&self, entry: Value<'_>) -> bool {
        let leaves = |value| self.moves.iter().any(|it| it.leaves(value));
        leaves(entry) || entry.len() == 1 && entry.children().all(leaves)
    }

    /// What goes with an entry that has its lines to itself.
    fn own_lines(&self, entry: Value<'_>, written: Range<usize>) -> Range<usize> {
        let (text, Range { start, end }) = (self.layout.text, written);
        let next_line = text[end..]
            .find('\n')
            .map_or(text.len(), |length| end + length + 1);
        if self.moves_away(entry) {
            self.layout.start_of_comments_above(start)..next_line
        } else if text[end..next_line].trim().is_empty() {
            self.layout.line_start(start)..next_line
        } else {
            // The comment is kept, in case it is about more than this entry.
            start..self.layout.after_blanks(end)
        }
    }

    /// What goes with an entry that shares a line: the blanks after it, or for the last those
    /// before.
    fn part_of_line(&self, entry: Value<'_>, written: Range<usize>) -> Range<usize> {
        let (text, Range { start, end }) = (self.layout.text, written);
        let has_follower = text[..end].ends_with(',') && !self.layout.ends_line(end);
        if has_follower || self.is_in_block(entry) {
            start..self.layout.after_blanks(end)
        } else {
            text[..start].trim_end_matches(' ').len()..end
        }
    }

    /// Each goes with its comma, and with its lines if it has them to itself.
    pub(super) fn remove(&mut self, entries: &[Value<'_>], last_kept: Option<Value<'_>>) {
        for &entry in entries {
            let (start, mut end) = (self.start_of(entry), self.layout.end_of(entry));
            if let Some(comma) = self.layout.comma_after(end)
                && !self.is_in_block(entry)
            {
                end = comma + 1;
            }
            let range = if self.layout.starts_line(start) && self.layout.ends_line(end) {
                let lines = self.own_lines(entry, start..end);
                let is_at_the_end = last_kept.is_some_and(|kept| kept.span().start < start);
                if is_at_the_end && self.is_in_block(entry) {
                    // What is added after the block goes at the end of its last line.
                    self.layout.with_line_end_before(lines)
                } else {
                    lines
                }
            } else {
                self.part_of_line(entry, start..end)
            };
            self.edits.push((range, String::new()));
        }
        if let (Some(kept), Some(&last)) = (last_kept, entries.last())
            && !self.is_in_block(kept)
            && last.span().start > kept.span().start
            && let Some(comma) = self.layout.comma_after(kept.span().end)
        {
            self.edits.push((comma..comma + 1, String::new()));
        }
    }
}
