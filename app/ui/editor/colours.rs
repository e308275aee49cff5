//! Syntax colouring with syntect, a line at a time.
//!
//! The grammars keep no state between lines, apart from being inside a comment or a string of
//! several lines, which a short look back settles. So a jump to the end of a large file colours
//! only what it shows.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use egui::{Color32, Ui};
use syntect::parsing::{ParseState, ScopeStack, SyntaxDefinition, SyntaxSet, SyntaxSetBuilder};

use crate::text::{Buffer, Carried, Language, starts_inside_string};
use crate::ui::theme::Palette;

const LOOK_BACK_BYTES: usize = 3000;

static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(|| {
    let mut builder = SyntaxSetBuilder::new();
    for language in Language::all() {
        let grammar = language.definition().grammar;
        builder.add(
            SyntaxDefinition::load_from_str(grammar, false, None)
                .expect("the built-in grammars are valid"),
        );
    }
    builder.build()
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Punctuation,
    Name,
    String,
    Literal,
    Comment,
}

impl Class {
    pub(super) fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Punctuation => palette.text,
            Self::Name => palette.code_name,
            Self::String => palette.code_string,
            Self::Literal => palette.code_literal,
            Self::Comment => palette.quiet,
        }
    }
}

/// Where each run of one class ends.
type Runs = Arc<[(usize, Class)]>;
/// The language, the text that puts the grammar into the line's starting state, and the line.
type Key = (Language, &'static str, String);

/// Holds the lines of this frame and the last.
#[derive(Default)]
pub(super) struct Cache {
    current: HashMap<Key, Runs>,
    previous: HashMap<Key, Runs>,
    pass: u64,
}

impl Cache {
    pub(super) fn start_frame(&mut self, ui: &Ui) {
        if std::mem::replace(&mut self.pass, ui.ctx().cumulative_pass_nr()) != self.pass {
            self.previous = std::mem::take(&mut self.current);
        }
    }

    /// The runs of `text`, which is the part of a line that `range` covers.
    pub(super) fn runs(
        &mut self,
        buffer: &Buffer,
        line: usize,
        range: &Range<usize>,
        text: &str,
    ) -> Runs {
        let is_continued = range.start > buffer.line_range(line).start;
        let opener = if !is_continued {
            let before = buffer
                .slice(buffer.clamp(range.start.saturating_sub(LOOK_BACK_BYTES))..range.start);
            match (buffer.language().definition().carried_over)(&before, text) {
                Some(Carried::String) => return Arc::new([(text.len(), Class::String)]),
                Some(Carried::OpenedBy(opener)) => opener,
                None => "",
            }
        } else if starts_inside_string(buffer, range.start) {
            "\""
        } else {
            ""
        };
        let previous = &mut self.previous;
        let entry = self
            .current
            .entry((buffer.language(), opener, text.to_owned()));
        entry
            .or_insert_with_key(|key| previous.remove(key).unwrap_or_else(|| parse(key)))
            .clone()
    }
}

fn parse((language, opener, text): &Key) -> Runs {
    let mut state = ParseState::new(&GRAMMARS.syntaxes()[*language as usize]);
    let changes = state
        .parse_line(&format!("{opener}{text}"), &GRAMMARS)
        .unwrap_or_default();
    let mut scopes = ScopeStack::new();
    let class = |scopes: &ScopeStack| match scopes
        .as_slice()
        .last()
        .map(|scope| scope.build_string())
        .as_deref()
    {
        Some("entity") => Class::Name,
        Some("string") => Class::String,
        Some("constant") => Class::Literal,
        Some("comment") => Class::Comment,
        _ => Class::Punctuation,
    };
    let mut runs = Vec::new();
    for (at, change) in &changes {
        runs.push((at.saturating_sub(opener.len()), class(&scopes)));
        let _ = scopes.apply(change);
    }
    runs.push((text.len(), class(&scopes)));
    runs.into()
}
