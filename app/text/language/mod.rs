//! The languages that the editor knows. Each is a module here, and a row of one table.

mod json;
mod rhai;
mod toml;
mod yaml;

use schemascope_engine::document::Syntax;

use super::caret::Marked;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Language {
    #[default]
    Json,
    Yaml,
    Toml,
    Rhai,
}

/// All that differs from one language to the next.
pub(crate) struct Definition {
    language: Language,
    /// `None` if its texts are not data.
    syntax: Option<Syntax>,
    /// Its colouring, for syntect.
    pub(crate) grammar: &'static str,
    /// What starts a comment that ends with its line.
    pub(crate) comment: &'static str,
    /// Whether typing the separator's last space asks for completions.
    pub(crate) completes_after_separator: bool,
    /// Whether indentation and dashes give the structure.
    pub(crate) has_blocks: bool,
    /// The string or the comment that a line starts inside, given some text before it.
    pub(crate) carried_over: fn(before: &str, line: &str) -> Option<Carried>,
    pub(super) mark_caret: fn(text: &str, offset: usize) -> Option<Marked>,
}

/// What a line starts inside.
#[derive(Debug, PartialEq)]
pub(crate) enum Carried {
    /// A string that takes all of it.
    String,
    /// Whatever this text opens.
    OpenedBy(&'static str),
}

/// In the order of [`Language`]'s variants.
static TABLE: [Definition; 4] = [
    json::DEFINITION,
    yaml::DEFINITION,
    toml::DEFINITION,
    rhai::DEFINITION,
];

impl Language {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.language)
    }

    /// The syntaxes with no language of their own are kinds of JSON.
    pub(crate) fn of(syntax: Syntax) -> Self {
        Self::all()
            .find(|it| it.syntax() == syntax)
            .unwrap_or_default()
    }

    pub(crate) fn definition(self) -> &'static Definition {
        &TABLE[self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        self.definition().syntax.map_or("Rhai", Syntax::title)
    }

    pub(crate) fn is_data(self) -> bool {
        self.definition().syntax.is_some()
    }

    /// What is not data is read as JSON, which then says so.
    pub(crate) fn syntax(self) -> Syntax {
        self.definition().syntax.unwrap_or_default()
    }

    /// The syntax of a text in this language, in a file that is meant to be in `named`. A
    /// conversion may have made them differ.
    pub(crate) fn syntax_in(self, named: Syntax) -> Syntax {
        if Self::of(named) == self {
            named
        } else {
            self.syntax()
        }
    }
}
