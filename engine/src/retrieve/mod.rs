//! Retrieval of documents, through plugins for URI schemes and media types.

#[cfg(feature = "http")]
mod http;
mod media_type;
mod retrieval;

use std::io;
use std::sync::Arc;

#[cfg(feature = "http")]
pub use http::HttpRetriever;
pub use media_type::MediaType;
pub(crate) use retrieval::Retrieval;

use crate::document::{self, Document};
use crate::uri;

/// Gets the documents of one URI scheme.
pub trait Retriever: Send + Sync + 'static {
    /// Gets one document.
    fn retrieve(&self, request: &Request<'_>) -> Result<Retrieved, RetrieveError>;
}

impl<F: Fn(&Request<'_>) -> Result<Retrieved, RetrieveError> + Send + Sync + 'static> Retriever
    for F
{
    fn retrieve(&self, request: &Request<'_>) -> Result<Retrieved, RetrieveError> {
        self(request)
    }
}

/// What a [`Retriever`] is asked for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The URI, in normal form and without a fragment.
    pub uri: &'a str,
    /// Whether the network must be left alone.
    pub offline: bool,
}

impl<'a> Request<'a> {
    /// A request that may use the network.
    pub fn new(uri: &'a str) -> Self {
        Self {
            uri,
            offline: false,
        }
    }
}

/// A document as a [`Retriever`] got it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Retrieved {
    /// The content.
    pub body: Body,
    /// Where it was finally found, if it was redirected. That URI becomes its base, and a fragment
    /// replaces that of the reference.
    pub final_uri: Option<String>,
    /// Its `Content-Type`, parameters included. With none, the URI's extension decides.
    pub media_type: Option<String>,
    /// Whether it came from a cache.
    pub is_cached: bool,
    /// Why a cached copy stands in for the present one, as a clause. It draws a warning.
    pub stale_because: Option<String>,
}

/// The content of a [`Retrieved`] document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Body {
    /// Bytes that have still to be decoded and parsed.
    Bytes(Vec<u8>),
    /// A document that is already parsed.
    Document(Arc<Document>),
}

impl Retrieved {
    /// Content that was found where it was asked for, with no media type.
    pub fn new(body: Body) -> Self {
        Self {
            body,
            final_uri: None,
            media_type: None,
            is_cached: false,
            stale_because: None,
        }
    }
}

/// Why a [`Retriever`] has no document.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RetrieveError {
    /// There is nothing at the URI.
    #[error("there is no such file")]
    NotFound,
    /// This host has not been allowed.
    #[error("the host {0} has not been allowed")]
    HostNotAllowed(String),
    /// Any other cause, as a clause that can follow "cannot read …:".
    #[error("{0}")]
    Failed(String),
}

impl From<io::Error> for RetrieveError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::NotFound,
            _ => Self::Failed(error.to_string()),
        }
    }
}

/// Reads `file:` URIs. It refuses devices, pipes and files past the size limit.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FileRetriever;

impl Retriever for FileRetriever {
    fn retrieve(&self, request: &Request<'_>) -> Result<Retrieved, RetrieveError> {
        let path = uri::to_path(request.uri)
            .ok_or_else(|| RetrieveError::Failed("it is not a local path".to_owned()))?;
        Ok(Retrieved::new(Body::Bytes(document::read_file(&path)?)))
    }
}
