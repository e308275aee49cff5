//! What can be wrong or odd in a text.

use std::fmt;

use super::{MAX_DEPTH, MAX_SIZE, Position, Span, Syntax};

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
    /// Another syntax that the text seems to be in.
    pub likely_syntax: Option<Syntax>,
}

impl SyntaxError {
    pub(super) fn new(text: &str, span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            position: Position::of(text, span.start),
            likely_syntax: None,
        }
    }

    /// For a reader that is strict.
    pub(crate) fn of_notice(document: &super::Document, notice: &Notice) -> Self {
        Self::new(document.text(), notice.span, notice.to_string())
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
    /// A `%YAML` directive names a version before 1.2. The document is read as 1.2.
    EarlierYaml(String),
}

impl NoticeKind {
    /// Whether [`Strictness::Strict`](super::Strictness) makes an error of it.
    pub(super) fn is_refused_by_strict_json(&self) -> bool {
        matches!(
            self,
            Self::Comment | Self::TrailingComma | Self::DuplicateKey(_)
        )
    }

    pub(super) fn subject(&self) -> String {
        match self {
            Self::Comment => "comments".to_owned(),
            Self::TrailingComma => "a trailing comma".to_owned(),
            Self::DuplicateKey(name) => format!("the duplicate key {}", super::quoted(name)),
            Self::LoneSurrogate => "half of a surrogate pair".to_owned(),
            Self::EarlierYaml(version) => format!("YAML {version}"),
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
            NoticeKind::EarlierYaml(_) => {
                "is read as 1.2, where yes, no, on and off are strings, and 0644 is not octal"
            }
        };
        write!(formatter, "{} {consequence}", self.kind.subject())
    }
}
