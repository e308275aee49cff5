//! The text formats that hold JSON values. Each is a module here, and a row of one table.

mod json_lines;
mod toml;
pub(super) mod yaml;

use std::borrow::Cow;
use std::path::Path;

use super::{Document, Json, NoticeKind, Span, SyntaxError, Value};

/// A text format that holds JSON values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// One JSON value.
    #[default]
    Json,
    /// One JSON value in which comments and trailing commas are expected.
    JsonWithComments,
    /// One JSON value on each line that is not empty.
    JsonLines,
    /// A YAML 1.2 stream, with one value for each document.
    Yaml,
    /// A TOML 1.1 document. Dates and times are strings, spelled as in RFC 3339.
    Toml,
}

/// Whether comments, trailing commas and duplicate keys are read or refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strictness {
    /// They are read, and listed in [`Document::notices`].
    #[default]
    Lenient,
    /// They are errors.
    Strict,
}

/// One value of a text that may hold several.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// Where the text that the value's spans refer to starts. It is zero except in JSON Lines.
    pub offset: usize,
    /// The number of lines before `offset`.
    pub lines_before: usize,
    /// The value, or why it could not be read.
    pub document: Result<Document, SyntaxError>,
}

impl Parsed {
    fn whole(document: Result<Document, SyntaxError>) -> Self {
        Self {
            offset: 0,
            lines_before: 0,
            document,
        }
    }
}

/// All that differs from one syntax to the next.
pub(super) struct Definition {
    syntax: Syntax,
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
    /// Every value of a text, and at least one entry.
    read: fn(Cow<'_, str>) -> Vec<Parsed>,
    write: Option<fn(&Json) -> String>,
    separator: &'static str,
    spell_name: fn(&str) -> String,
    spell_value: fn(&Json) -> Option<String>,
    /// The innermost value at an offset.
    pub(super) value_at: for<'d> fn(&'d Document, usize) -> Value<'d>,
    /// How a container starts, if that takes more than one character.
    pub(super) opening: fn(Value<'_>) -> Option<Span>,
}

const JSON: Definition = Definition {
    syntax: Syntax::Json,
    name: "json",
    title: "JSON",
    extensions: &["json"],
    read: |text| vec![Parsed::whole(Document::parse_json(text))],
    write: Some(|value| format!("{value:#}\n")),
    separator: ": ",
    spell_name: super::string_literal,
    spell_value: |value| Some(value.to_string()),
    value_at: |document, offset| descend(document, |value| value.ordered_child_at(offset)),
    opening: |_| None,
};

/// In the order of [`Syntax`]'s variants.
static TABLE: [Definition; 5] = [
    JSON,
    Definition {
        syntax: Syntax::JsonWithComments,
        name: "jsonc",
        title: "JSON with comments",
        extensions: &["jsonc"],
        ..JSON
    },
    Definition {
        syntax: Syntax::JsonLines,
        name: "jsonl",
        title: "JSON Lines",
        extensions: &["jsonl", "ndjson"],
        read: json_lines::read,
        write: Some(|value| format!("{value}\n")),
        ..JSON
    },
    Definition {
        syntax: Syntax::Yaml,
        name: "yaml",
        title: "YAML",
        extensions: &["yaml", "yml"],
        read: yaml::read,
        write: Some(yaml::write),
        separator: ": ",
        spell_name: |name| yaml::spell(&name.into()),
        spell_value: |value| Some(yaml::spell(value)),
        value_at: yaml::value_at,
        opening: yaml::opening,
    },
    Definition {
        syntax: Syntax::Toml,
        name: "toml",
        title: "TOML",
        extensions: &["toml"],
        read: toml::read,
        write: None,
        separator: " = ",
        spell_name: toml::spell_name,
        spell_value: toml::spell_value,
        value_at: toml::value_at,
        opening: toml::opening,
    },
];

fn descend<'d>(
    document: &'d Document,
    child_of: impl Fn(Value<'d>) -> Option<Value<'d>>,
) -> Value<'d> {
    let mut current = document.root();
    while let Some(child) = child_of(current) {
        current = child;
    }
    current
}

impl Syntax {
    pub(super) fn definition(self) -> &'static Definition {
        &TABLE[self as usize]
    }

    /// Every syntax.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.syntax)
    }

    /// Its name in options, such as `jsonl`.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// Its name in a sentence, such as "JSON Lines".
    pub fn title(self) -> &'static str {
        self.definition().title
    }

    /// The syntax with this [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|syntax| syntax.name() == name)
    }

    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        Self::all().find(|syntax| syntax.definition().extensions.contains(&extension.as_str()))
    }

    /// A value as the text of a file. `None` for a syntax that cannot hold every value, as TOML
    /// has no null. Such a syntax is not used for schemas.
    pub fn write(self, value: &Json) -> Option<String> {
        self.definition().write.map(|write| write(value))
    }

    /// What stands between a name and its value, such as `": "`.
    pub fn separator(self) -> &'static str {
        self.definition().separator
    }

    /// A property's name, in quotes only if it needs them.
    pub fn spell_name(self, name: &str) -> String {
        (self.definition().spell_name)(name)
    }

    /// A value on one line. `None` if the syntax has no such value.
    pub fn spell_value(self, value: &Json) -> Option<String> {
        (self.definition().spell_value)(value)
    }

    pub(crate) fn holds_schemas(self) -> bool {
        self.definition().write.is_some()
    }

    /// Parses text that holds exactly one value.
    #[inline]
    pub fn parse<'t>(
        self,
        text: impl Into<Cow<'t, str>>,
        strictness: Strictness,
    ) -> Result<Document, SyntaxError> {
        if matches!(self, Self::Json | Self::JsonWithComments | Self::JsonLines) {
            return self.review(Document::parse_json(text)?, strictness);
        }
        let mut documents = (self.definition().read)(text.into())
            .into_iter()
            .map(|parsed| parsed.document);
        let first = documents
            .next()
            .unwrap_or_else(|| Err(SyntaxError::empty("")))?;
        let Some(second) = documents.next().transpose()? else {
            return self.review(first, strictness);
        };
        let message = format!(
            "a second {} document starts here, and only one is expected",
            self.title()
        );
        Err(SyntaxError::new(
            second.text(),
            second.root().focus_span(),
            message,
        ))
    }

    /// Parses every value of the text. The list is never empty: a text with no value gives an
    /// error.
    pub fn parse_all<'t>(
        self,
        text: impl Into<Cow<'t, str>>,
        strictness: Strictness,
    ) -> Vec<Parsed> {
        let review = |parsed: Parsed| Parsed {
            document: parsed.document.and_then(|it| self.review(it, strictness)),
            ..parsed
        };
        (self.definition().read)(text.into())
            .into_iter()
            .map(review)
            .collect()
    }

    #[inline]
    fn review(
        self,
        mut document: Document,
        strictness: Strictness,
    ) -> Result<Document, SyntaxError> {
        let refused = document
            .tree
            .notices
            .iter()
            .find(|notice| notice.kind.is_refused_by_strict_json());
        if let (Strictness::Strict, Some(notice)) = (strictness, refused) {
            let message = format!("strict JSON does not allow {}", notice.kind.subject());
            return Err(SyntaxError::new(document.text(), notice.span, message));
        }
        if self == Self::JsonWithComments {
            document.tree.notices.retain(|notice| {
                !matches!(notice.kind, NoticeKind::Comment | NoticeKind::TrailingComma)
            });
        }
        Ok(document)
    }
}
