//! The switches of an engine.

use crate::dialect;
use crate::document::Strictness;

/// How an [`Engine`](crate::Engine) reads and compiles schemas.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The dialect of schemas with no `$schema`, by name or by URI. The default is 2020-12.
    pub default_dialect: String,
    /// Reads every schema in this dialect, whatever its `$schema`.
    pub read_as: Option<String>,
    /// Whether `format` asserts.
    pub format_assertion: FormatAssertion,
    /// Whether schemas are checked against their meta-schemas. When off, a malformed keyword is
    /// only a warning.
    pub meta_validation: bool,
    /// The format of [`Error::meta_output`](crate::Error::meta_output).
    pub meta_output: OutputFormat,
    /// Whether `dependencies` works in dialects that replaced it.
    pub legacy_dependencies: bool,
    /// Whether schema files may have comments, trailing commas and duplicate keys.
    pub json: Strictness,
    /// Whether a download must have a schema's own media type, rather than `application/json` or
    /// `text/plain`.
    pub media_types: Strictness,
    /// Whether retrievers must stay off the network. They may still answer from a cache.
    pub offline: bool,
    /// How much of each document is compiled.
    pub reach: Reach,
    /// A YAML value with one of these tags, such as `!Ref`, passes any schema but `false`. A final
    /// `*` stands for any ending.
    pub skipped_tags: Vec<String>,
    /// Whether a reference to a web document that cannot be had is only a warning. An evaluation
    /// that reaches it then ends in an error. Checking and bundling still need every document.
    pub defers_missing_documents: bool,
    /// The way that instances travel, if `readOnly` and `writeOnly` are to bear on verdicts. An
    /// entry that is named by its [operation](crate::description::BodyName) has its own.
    pub direction: Option<Direction>,
}

impl Options {
    /// Whether [`Self::skipped_tags`] takes this tag. Its `!` may be left out there.
    pub(crate) fn skips_tag(&self, tag: &str) -> bool {
        let tag = tag.trim_start_matches('!');
        self.skipped_tags.iter().any(|skipped| {
            let skipped = skipped.trim_start_matches('!');
            match skipped.strip_suffix('*') {
                Some(start) => tag.starts_with(start),
                None => tag == skipped,
            }
        })
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            default_dialect: dialect::DRAFT_2020_12.to_owned(),
            read_as: None,
            format_assertion: FormatAssertion::Auto,
            meta_validation: true,
            meta_output: OutputFormat::Detailed,
            legacy_dependencies: false,
            json: Strictness::Lenient,
            media_types: Strictness::Lenient,
            offline: false,
            reach: Reach::Entry,
            skipped_tags: Vec::new(),
            defers_missing_documents: false,
            direction: None,
        }
    }
}

/// Whether `format` asserts or only annotates. The format-assertion vocabulary always asserts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FormatAssertion {
    /// Asserts up to draft-07 and in OpenAPI 3.0, and annotates later.
    #[default]
    Auto,
    /// Asserts in every dialect.
    On,
    /// Annotates in every dialect.
    Off,
}

/// The way that an instance travels. A property that is not sent that way need not be present
/// although it is required, and is refused if it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// To the API, without the `readOnly` properties.
    Request,
    /// From the API, without the `writeOnly` properties.
    Response,
}

impl Direction {
    /// `request` or `response`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::Response => "response",
        }
    }

    /// The keyword that marks the properties which are not sent this way.
    pub(crate) fn excluding_keyword(self) -> &'static str {
        match self {
            Self::Request => "readOnly",
            Self::Response => "writeOnly",
        }
    }
}

/// Which subschemas are compiled.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reach {
    /// Those that evaluation can get to from the entry schema.
    #[default]
    Entry,
    /// Unused definitions too, as coverage lists them. A fault in one is a warning, since no
    /// verdict depends on it.
    Definitions,
    /// Every subschema of every schema document, as a bundle holds them. Any fault is an error.
    Bundle,
    /// Those, and every Schema Object of the entry's OpenAPI document, as checking needs.
    Documents,
}

/// An output format of the 2019-09 and 2020-12 specifications.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutputFormat {
    /// The verdict alone.
    Flag,
    /// A flat list of errors, or of annotations.
    Basic,
    /// The errors or annotations, nested as the schema is, without levels that have one child.
    Detailed,
    /// Every schema and keyword that was evaluated.
    Verbose,
}
