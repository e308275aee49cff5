//! Syntax colouring with syntect, a line at a time.
//!
//! The two grammars keep no state between lines, apart from being inside a block comment or a block
//! scalar, which a short look back settles. So a jump to the end of a large file colours only what
//! it shows.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use egui::{Color32, Ui};
use syntect::parsing::{ParseState, ScopeStack, SyntaxDefinition, SyntaxSet, SyntaxSetBuilder};

use crate::text::{Buffer, Language, starts_inside_string};
use crate::ui::theme::Palette;

const LOOK_BACK_LINES: usize = 60;
const LOOK_BACK_BYTES: usize = 2048;

static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(|| {
    let mut builder = SyntaxSetBuilder::new();
    for grammar in [
        include_str!("../../../assets/syntaxes/json.sublime-syntax"),
        include_str!("../../../assets/syntaxes/yaml.sublime-syntax"),
    ] {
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
        let opener = match buffer.language() {
            Language::Yaml if is_in_block_scalar(buffer, line) => {
                return Arc::new([(text.len(), Class::String)]);
            }
            _ if is_continued && starts_inside_string(buffer, range.start) => "\"",
            _ if is_continued => "",
            Language::Json if is_in_block_comment(buffer, range.start) => "/* ",
            _ => "",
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
    let mut state = ParseState::new(&GRAMMARS.syntaxes()[usize::from(*language == Language::Yaml)]);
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

fn is_in_block_comment(buffer: &Buffer, offset: usize) -> bool {
    let from = buffer.clamp(offset.saturating_sub(LOOK_BACK_BYTES));
    let before = buffer.slice(from..offset);
    let Some(opener) =
        memchr::memmem::rfind(before.as_bytes(), b"/*").filter(|&at| !before[at..].contains("*/"))
    else {
        return false;
    };
    let lead = before[..opener].rsplit('\n').next().unwrap_or_default();
    !starts_inside_string(buffer, from + opener) && !lead.trim_start().starts_with("//")
}

fn is_in_block_scalar(buffer: &Buffer, line: usize) -> bool {
    let mut depth = buffer.indentation(line).len();
    for earlier in (line.saturating_sub(LOOK_BACK_LINES)..line)
        .rev()
        .filter(|&earlier| buffer.depth(earlier).is_some())
    {
        let (own, range) = (
            buffer.indentation(earlier).len(),
            buffer.line_range(earlier),
        );
        if own < depth {
            let tail = buffer.slice(range.end.saturating_sub(8).max(range.start)..range.end);
            if tail
                .trim_end()
                .trim_end_matches(['+', '-'])
                .strip_suffix(['|', '>'])
                .is_some_and(|rest| rest.is_empty() || rest.ends_with(' '))
            {
                return true;
            }
            depth = own;
        }
    }
    false
}
