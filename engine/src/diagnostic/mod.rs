//! What went wrong, and where.

mod lint_rule;
mod place;

use std::fmt;

pub use lint_rule::LintRule;
pub use place::Place;

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The job can be done, but perhaps not as the author meant.
    Warning,
    /// The job cannot be done.
    Error,
}

/// The cause of a [`Diagnostic`], for programs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A text is not in its syntax, or not strictly so.
    Syntax,
    /// A schema breaks its meta-schema.
    MetaSchema,
    /// A keyword's value cannot be used.
    Malformed,
    /// A dialect or a vocabulary is unknown, misspelled or only assumed.
    Dialect,

    /// What was named as a schema is something else.
    NotASchema,
    /// An upgrade moved or renamed something that other documents may refer to.
    Moved,
    /// An identifier is missing, repeated or not a URI.
    Identifier,
    /// The document with this URI could not be had.
    Unavailable(String),
    /// This host may not be contacted until the user allows it.
    HostNotAllowed(String),
    /// A download failed, and an earlier copy was used.
    Stale,
    /// A reference names nothing in its document, or something it may not read.
    Reference,
    /// References lead back to where they started without moving into the instance.
    Loop,
    /// A documented limit was reached.
    Limit,
    /// The evaluation was cancelled.
    Cancelled,
    /// A saved schema is damaged or comes from a later release.
    SavedSchema,
    /// A lint rule found something that is allowed, but unlikely to be meant.
    Lint(LintRule),
    /// An OpenAPI description breaks a rule of the specification that no schema can state.
    OpenApi,
    /// The script of a keyword or a format does not compile, or failed as it ran.
    Script,
}

impl Cause {
    /// Whether it is that a document on the web could not be had.
    pub fn is_missing_download(&self) -> bool {
        match self {
            Self::Unavailable(address) => crate::uri::is_web(address),
            Self::HostNotAllowed(_) => true,
            _ => false,
        }
    }

    /// A stable name, such as `meta-schema`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::MetaSchema => "meta-schema",
            Self::Malformed => "malformed-keyword",
            Self::Dialect => "dialect",
            Self::NotASchema => "not-a-schema",
            Self::Moved => "moved",
            Self::Stale => "stale-download",
            Self::Identifier => "identifier",
            Self::Unavailable(_) | Self::HostNotAllowed(_) | Self::Reference => "reference",
            Self::Loop => "reference-loop",
            Self::OpenApi => "openapi",
            Self::Script => "script",
            Self::Limit => "limit",
            Self::Cancelled => "cancelled",
            Self::SavedSchema => "saved-schema",
            Self::Lint(rule) => rule.name(),
        }
    }
}

/// What a [`Diagnostic`] is about, for programs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The keyword or the property with this name.
    Name(String),
    /// The document with this URI.
    Document(String),
    /// The `$schema` that a document lacks.
    MissingDialect {
        /// The name of the dialect that was probably meant, if one is known.
        likely: Option<String>,
    },
    /// The syntax that a text was read in, which may be the wrong one.
    WrongSyntax {
        /// The syntax that it seems to be in, if one is known.
        likely: Option<crate::document::Syntax>,
    },
}

/// One thing that is wrong with a schema, a file or an evaluation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How serious it is.
    pub severity: Severity,
    /// The cause, for programs.
    pub cause: Cause,
    /// The cause, for people.
    pub message: String,
    /// Where it is, if it is in a text.
    pub place: Option<Box<Place>>,
    /// What it is about, where the cause and the place leave that open.
    pub subject: Option<Box<Subject>>,
    /// The message without the words that introduce it, if it has any.
    pub(crate) gist: Option<Box<str>>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(cause: Cause, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            cause,
            message: crate::uri::hide_passwords(&message.into()).into_owned(),
            place: None,
            subject: None,
            gist: None,
        }
    }

    /// A warning with no place yet.
    pub fn warning(cause: Cause, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(cause, message)
        }
    }

    /// Gives it a place, unless it has one.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.place.get_or_insert_with(|| Box::new(place));
        self
    }

    /// Says what it is about.
    #[must_use]
    pub fn about(mut self, subject: Subject) -> Self {
        self.subject = Some(Box::new(subject));
        self
    }

    /// Whether it is about this.
    pub fn is_about(&self, subject: &Subject) -> bool {
        self.subject.as_deref() == Some(subject)
    }

    /// Puts words before the message, as in "not valid in draft-07: …".
    pub(crate) fn introduced_by(mut self, lead: &str) -> Self {
        let message = format!("{lead}: {}", self.message);
        self.gist = Some(std::mem::replace(&mut self.message, message).into());
        self
    }

    /// What is wrong, whoever found it.
    pub(crate) fn gist(&self) -> &str {
        self.gist.as_deref().unwrap_or(&self.message)
    }

    /// Whether this is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(formatter, "{place}: {}", self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

/// Why a schema cannot be used, or why an evaluation gave no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    /// Never empty, and errors come first.
    diagnostics: Vec<Diagnostic>,
    meta_output: Option<String>,
}

impl Error {
    pub(crate) fn new(cause: Cause, message: impl Into<String>) -> Self {
        Diagnostic::error(cause, message).into()
    }

    /// Fails if any of the diagnostics is an error, and otherwise hands them back.
    pub(crate) fn check(
        mut diagnostics: Vec<Diagnostic>,
        meta_output: Option<String>,
    ) -> Result<Vec<Diagnostic>, Self> {
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        match diagnostics.first() {
            Some(first) if first.is_error() => Err(Self(Box::new(Details {
                diagnostics,
                meta_output,
            }))),
            _ => Ok(diagnostics),
        }
    }

    /// The cause of the first error.
    pub fn cause(&self) -> &Cause {
        &self.0.diagnostics[0].cause
    }

    /// Every error, and then the warnings that were found with them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// If a schema broke its meta-schema, that validation's output as JSON, in the format that the
    /// options name.
    pub fn meta_output(&self) -> Option<&str> {
        self.0.meta_output.as_deref()
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(Details {
            diagnostics: vec![diagnostic],
            meta_output: None,
        }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.diagnostics[0].fmt(formatter)?;
        match self.0.diagnostics[1..]
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count()
        {
            0 => Ok(()),
            more => write!(formatter, " (and {more} more)"),
        }
    }
}

impl std::error::Error for Error {}
