//! Text being edited, and what can be done to it. Nothing here knows about the window.
//!
//! Offsets are bytes, as the engine's spans are, and line ends stay exactly as the file has them.

mod brackets;
mod buffer;
mod caret;
mod editing;
mod format;
mod history;
mod language;
mod motion;
mod patch;
mod repair;
mod search;
mod shift;
#[cfg(test)]
mod tests;

pub(crate) use brackets::{matching_bracket, starts_inside_string};
pub(crate) use buffer::{Buffer, Selection, Version};
pub(crate) use caret::Caret;
pub(crate) use format::{convert, format_json};
pub(crate) use history::Grouping;
pub(crate) use language::{Carried, Language};
pub(crate) use motion::Motion;
pub(crate) use patch::{
    Moved, cut_out, lost_comments, patched, patched_with_moves, reads_as, with_comments_above,
    with_edits,
};
pub(crate) use search::{Case, find_all};
pub(crate) use shift::Shift;
