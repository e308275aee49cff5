//! Where the caret goes, by grapheme, word and line. Each looks only at the text nearby.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::Buffer;

/// No grapheme that people type is longer, and no word worth jumping over.
const NEARBY: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// The first character that is not indentation, or from there the line's start.
    LineStart,
    LineEnd,
    Top,
    Bottom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    LineEnd,
    Space,
    Word,
    Punctuation,
}

fn class(grapheme: &str) -> Class {
    match grapheme.chars().next().unwrap_or(' ') {
        '\r' | '\n' => Class::LineEnd,
        space if space.is_whitespace() => Class::Space,
        word if word.is_alphanumeric() || word == '_' || word == '$' => Class::Word,
        _ => Class::Punctuation,
    }
}

/// The length of the spaces at the front, and of the run of one class after them.
fn word_length<'a>(graphemes: impl Iterator<Item = &'a str>) -> usize {
    let mut graphemes = graphemes.peekable();
    let spaces: usize = std::iter::from_fn(|| graphemes.next_if(|it| class(it) == Class::Space))
        .map(str::len)
        .sum();
    match graphemes.peek().map(|it| (class(it), it.len())) {
        Some((Class::LineEnd, length)) if spaces == 0 => length,
        Some((Class::LineEnd, _)) | None => spaces,
        Some((first, _)) => {
            spaces
                + graphemes
                    .take_while(|it| class(it) == first)
                    .map(str::len)
                    .sum::<usize>()
        }
    }
}

impl Buffer {
    pub(crate) fn moved(&self, from: usize, motion: Motion) -> usize {
        let (before, after) = (
            self.slice(from.saturating_sub(NEARBY)..from),
            self.slice(from..from + NEARBY),
        );
        let line = self.line_of(from);
        match motion {
            Motion::Left => from - before.graphemes(true).next_back().map_or(0, str::len),
            Motion::Right => from + after.graphemes(true).next().map_or(0, str::len),
            Motion::WordLeft => from - word_length(before.graphemes(true).rev()),
            Motion::WordRight => from + word_length(after.graphemes(true)),
            Motion::LineStart => {
                let indentation = self.indentation(line);
                if indentation.end == from {
                    indentation.start
                } else {
                    indentation.end
                }
            }
            Motion::LineEnd => self.line_range(line).end,
            Motion::Top => 0,
            Motion::Bottom => self.len(),
        }
    }

    /// The start of the grapheme that holds the offset.
    pub(crate) fn grapheme_start(&self, offset: usize) -> usize {
        let from = self
            .clamp(offset.saturating_sub(NEARBY))
            .max(self.line_range(self.line_of(offset)).start);
        let text = self.slice(from..offset + NEARBY);
        let starts = text
            .grapheme_indices(true)
            .map(|(at, _)| from + at)
            .chain([from + text.len()]);
        starts
            .take_while(|&start| start <= offset)
            .last()
            .unwrap_or(offset)
    }

    /// What a double click selects.
    pub(crate) fn word_at(&self, offset: usize) -> Range<usize> {
        let (before, after) = (
            self.slice(offset.saturating_sub(NEARBY)..offset),
            self.slice(offset..offset + NEARBY),
        );
        let sides = [
            after.graphemes(true).next(),
            before.graphemes(true).next_back(),
        ]
        .map(|side| side.map(class));
        let wanted = if sides.contains(&Some(Class::Word)) {
            Some(Class::Word)
        } else {
            sides[0].filter(|&it| it != Class::LineEnd)
        };
        let is_part = |grapheme: &&str| Some(class(grapheme)) == wanted;
        let back: usize = before
            .graphemes(true)
            .rev()
            .take_while(is_part)
            .map(str::len)
            .sum();
        offset - back
            ..offset
                + after
                    .graphemes(true)
                    .take_while(is_part)
                    .map(str::len)
                    .sum::<usize>()
    }

    /// A line with its end.
    pub(crate) fn whole_line(&self, line: usize) -> Range<usize> {
        self.rope().line_to_byte(line)..self.rope().line_to_byte(line + 1)
    }

    /// The spaces and tabs that a line starts with.
    pub(crate) fn indentation(&self, line: usize) -> Range<usize> {
        let start = self.line_range(line).start;
        start
            ..start
                + self
                    .rope()
                    .bytes_at(start)
                    .take_while(|byte| matches!(byte, b' ' | b'\t'))
                    .count()
    }

    /// How far a line is indented, or `None` if it is blank. A YAML list may start at its key's own
    /// depth, so a dash counts as indentation.
    pub(crate) fn depth(&self, line: usize) -> Option<usize> {
        let indentation = self.indentation(line);
        let is_item =
            self.language().definition().has_blocks && self.byte(indentation.end) == Some(b'-');
        self.byte(indentation.end)
            .filter(|byte| !matches!(byte, b'\r' | b'\n'))
            .map(|_| indentation.len() + usize::from(is_item))
    }

    pub(crate) fn can_fold(&self, line: usize) -> bool {
        let next = (line + 1..self.line_count().min(line + 8)).find_map(|next| self.depth(next));
        self.depth(line)
            .zip(next)
            .is_some_and(|(own, next)| next > own)
    }

    /// The last of the lines after this one that are indented further.
    pub(crate) fn block_end(&self, line: usize) -> usize {
        let own = self.depth(line).unwrap_or(usize::MAX);
        let depths =
            (line + 1..self.line_count()).filter_map(|next| Some((next, self.depth(next)?)));
        depths
            .take_while(|&(_, depth)| depth > own)
            .last()
            .map_or(line, |(last, _)| last)
    }
}
