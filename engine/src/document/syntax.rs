//! The text formats, how strictly they are read, and what can be wrong with them.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use super::{Document, MAX_DEPTH, MAX_SIZE, Position, Span, yaml_parser};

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

impl Syntax {
    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path
            .as_ref()
            .extension()?
            .to_str()?
            .to_ascii_lowercase()
            .as_str()
        {
            "json" => Some(Self::Json),
            "jsonc" => Some(Self::JsonWithComments),
            "jsonl" | "ndjson" => Some(Self::JsonLines),
            "yaml" | "yml" => Some(Self::Yaml),
            _ => None,
        }
    }

    /// Parses text that holds exactly one value.
    #[inline]
    pub fn parse<'t>(
        self,
        text: impl Into<Cow<'t, str>>,
        strictness: Strictness,
    ) -> Result<Document, SyntaxError> {
        if self != Self::Yaml {
            return self.review(Document::parse_json(text)?, strictness);
        }
        let mut documents = yaml_parser::parse(text.into().into_owned()).into_iter();
        let first = documents
            .next()
            .unwrap_or_else(|| Err(SyntaxError::empty("")))?;
        match documents.next().transpose()? {
            None => self.review(first, strictness),
            Some(second) => {
                let message = "a second YAML document starts here, and only one is expected";
                Err(SyntaxError::new(
                    second.text(),
                    second.root().focus_span(),
                    message,
                ))
            }
        }
    }

    /// Parses every value of the text. The list is never empty: a text with no value gives an
    /// error.
    pub fn parse_all<'t>(
        self,
        text: impl Into<Cow<'t, str>>,
        strictness: Strictness,
    ) -> Vec<Parsed> {
        let text = text.into();
        let whole = |document| Parsed {
            offset: 0,
            lines_before: 0,
            document,
        };
        match self {
            Self::Yaml => yaml_parser::parse(text.into_owned())
                .into_iter()
                .map(|read| whole(read.and_then(|it| self.review(it, strictness))))
                .collect(),
            Self::JsonLines if !text.trim().is_empty() => {
                let lines = text
                    .split('\n')
                    .enumerate()
                    .filter(|(_, line)| !line.trim().is_empty());
                lines
                    .map(|(lines_before, line)| Parsed {
                        offset: line.as_ptr().addr() - text.as_ptr().addr(),
                        lines_before,
                        document: self.parse(line, strictness),
                    })
                    .collect()
            }
            _ => vec![whole(self.parse(text, strictness))],
        }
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
            .find(|notice| notice.kind != NoticeKind::LoneSurrogate);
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

/// Why a text is not a document.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{position}: {message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The cause.
    pub message: String,
    /// The text at fault.
    pub span: Span,
    /// Where the span starts.
    pub position: Position,
}

impl SyntaxError {
    pub(super) fn new(text: &str, span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            position: Position::of(text, span.start),
        }
    }

    pub(super) fn empty(text: &str) -> Self {
        Self::new(text, Span::default(), "the document is empty")
    }

    pub(super) fn too_large() -> Self {
        Self::new(
            "",
            Span::default(),
            format!(
                "the document is larger than the limit of {} MiB",
                MAX_SIZE >> 20
            ),
        )
    }

    pub(super) fn too_deep(text: &str, span: Span) -> Self {
        Self::new(
            text,
            span,
            format!("nesting goes deeper than the limit of {MAX_DEPTH} levels"),
        )
    }
}

/// Something that was read although not every JSON reader would.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// What it is.
    pub kind: NoticeKind,
    /// Where it is. Only the first comment and the first trailing comma are listed.
    pub span: Span,
}

/// The kinds of [`Notice`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoticeKind {
    /// `// ...` or `/* ... */`.
    Comment,
    /// A comma before a closing bracket.
    TrailingComma,
    /// An object has this name twice. The last value is kept.
    DuplicateKey(String),
    /// A `\u` escape is half of a surrogate pair. It is read as U+FFFD.
    LoneSurrogate,
}

impl NoticeKind {
    fn subject(&self) -> String {
        match self {
            Self::Comment => "comments".to_owned(),
            Self::TrailingComma => "a trailing comma".to_owned(),
            Self::DuplicateKey(name) => format!("the duplicate key {}", super::quoted(name)),
            Self::LoneSurrogate => "half of a surrogate pair".to_owned(),
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let consequence = match self.kind {
            NoticeKind::Comment => "are not standard JSON, and are skipped",
            NoticeKind::TrailingComma => "is not standard JSON, and is skipped",
            NoticeKind::DuplicateKey(_) => "replaces the earlier value",
            NoticeKind::LoneSurrogate => "is read as U+FFFD",
        };
        write!(formatter, "{} {consequence}", self.kind.subject())
    }
}
