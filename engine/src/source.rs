//! A document that schemas are read from, and how it was found.

use std::sync::Arc;

use crate::diagnostic::Place;
use crate::document::{Document, Span};
use crate::uri;

/// How a document was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origin {
    /// It is a meta-schema that the engine ships.
    BuiltIn,
    /// It was registered, and found by an identifier.
    Registered,
    /// It was read from the file that its URI names.
    File,
    /// It was read from the folder that its URI is mapped to.
    Mapped,
    /// It is the file at the reference's relative path, and has the wanted identifier.
    Neighbour,
    /// A retriever fetched it.
    Fetched,
    /// A retriever had it in its cache.
    Cached,
    /// It was left out of a bundle, and never read.
    External,
}

/// A document that schemas are read from.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) uri: String,
    pub(crate) location: String,
    pub(crate) origin: Origin,
    pub(crate) document: Arc<Document>,
    /// The dialect to assume if it has no `$schema`.
    pub(crate) supplied_dialect: Option<String>,
    /// The `profile` of its media type: URIs, any of which may be its dialect.
    pub(crate) profiles: Option<String>,
    /// The fragment of the redirect that led to it.
    pub(crate) redirected_fragment: Option<String>,
    /// Why it is an earlier copy.
    pub(crate) stale_because: Option<String>,
    /// Whether `uri` is only what the document calls itself.
    pub(crate) is_only_named: bool,
}

impl Source {
    pub(crate) fn new(uri: &str, origin: Origin, document: Arc<Document>) -> Self {
        Self {
            uri: uri.to_owned(),
            location: uri.to_owned(),
            origin,
            document,
            supplied_dialect: None,
            profiles: None,
            redirected_fragment: None,
            stale_because: None,
            is_only_named: false,
        }
    }

    /// The URI it was retrieved by, which is its base unless it has an identifier.
    pub fn uri(&self) -> &str {
        &self.uri
    }

    /// The URI of the text itself. For a mapped document this is the file.
    pub fn location(&self) -> &str {
        &self.location
    }

    /// How it was found.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// Its content.
    pub fn document(&self) -> &Arc<Document> {
        &self.document
    }

    /// A span of its text as a place.
    pub fn place(&self, span: Span) -> Place {
        Place::new(&self.location, &self.document, span)
    }

    /// Only where a document came from grants this. Nothing it says about itself does.
    pub(crate) fn may_read_files(&self) -> bool {
        uri::is_file(&self.uri) && !self.is_only_named
    }
}
