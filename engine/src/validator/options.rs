//! The choices that a validator is built with.

use std::sync::Arc;

use super::{JsonInput, Validator};
use crate::diagnostic::Error;
use crate::document::{Document, Value};
use crate::engine::Engine;
use crate::formats::Check;
use crate::options::FormatAssertion;
use crate::retrieve::{FileRetriever, Request, RetrieveError, Retrieved, Retriever};

/// The base of a schema that comes from nowhere.
const NOWHERE: &str = "memory:///schema";

/// Builds a [`Validator`]. It starts from [`Validator::options`].
///
/// ```
/// use schemascope_engine::Validator;
///
/// let validator = Validator::options()
///     .dialect("draft-07")
///     .resource("https://example.com/even", r#"{"multipleOf": 2}"#)
///     .build(r#"{"$ref": "https://example.com/even"}"#)?;
/// assert!(!validator.is_valid("3")?);
/// # Ok::<(), schemascope_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is compiled until it is built"]
pub struct ValidatorOptions {
    engine: Engine,
    base_uri: String,
    /// They are registered last, when the dialect to read them in is known.
    resources: Vec<(String, Result<Arc<Document>, Error>)>,
}

impl ValidatorOptions {
    pub(super) fn new() -> Self {
        let mut engine = Engine::new();
        let no_files = refusal("this validator was not built with `allow_files`");
        let no_downloads = refusal("this validator was not built with `allow_downloads`");
        engine.add_retriever("file", no_files);
        engine.add_retriever("http", no_downloads);
        engine.add_retriever("https", no_downloads);
        engine.add_retriever(
            "memory",
            refusal("it is no `resource`, and the schema has no `base_uri`"),
        );
        Self {
            engine,
            base_uri: NOWHERE.to_owned(),
            resources: Vec::new(),
        }
    }

    /// The dialect of schemas with no `$schema`, by name or by URI. The default is 2020-12.
    pub fn dialect(mut self, name: &str) -> Self {
        name.clone_into(&mut self.engine.options_mut().default_dialect);
        self
    }

    /// Whether `format` asserts. By default it does up to draft-07.
    pub fn format_assertion(mut self, assertion: FormatAssertion) -> Self {
        self.engine.options_mut().format_assertion = assertion;
        self
    }

    /// Adds or replaces a format of strings. It is checked where formats assert.
    pub fn format(
        mut self,
        name: &str,
        accepts: impl Fn(&str) -> bool + Send + Sync + 'static,
    ) -> Self {
        let check = move |value: Value<'_>| value.as_str().is_none_or(&accepts);
        let formats = &mut self.engine.environment.formats;
        formats.set(None, name, Some(Check::Custom(Arc::new(check))));
        self
    }

    /// The URI or the path that the schema's relative references start from.
    pub fn base_uri(mut self, uri: &str) -> Self {
        uri.clone_into(&mut self.base_uri);
        self
    }

    /// Another schema, which references can name by this URI or by its own identifier. A relative
    /// URI starts from the base.
    pub fn resource(mut self, uri: &str, schema: &(impl JsonInput + ?Sized)) -> Self {
        let document = schema.read().map(|it| Arc::new(it.into_owned()));
        self.resources.push((uri.to_owned(), document));
        self
    }

    /// Lets references read files. They start from the working folder, unless there is a
    /// [base](Self::base_uri).
    pub fn allow_files(mut self) -> Self {
        self.engine.add_retriever("file", FileRetriever);
        if self.base_uri == NOWHERE {
            self.base_uri = "schema".to_owned();
        }
        self
    }

    /// Lets references download from any host. To name the hosts, give an
    /// [`HttpRetriever`](crate::retrieve::HttpRetriever) to [`Self::retriever`].
    #[cfg(feature = "http")]
    pub fn allow_downloads(self) -> Self {
        let retriever = crate::retrieve::HttpRetriever::new();
        self.retriever("http", retriever.clone())
            .retriever("https", retriever)
    }

    /// Gets the documents of a URI scheme.
    pub fn retriever(mut self, scheme: &str, retriever: impl Retriever) -> Self {
        self.engine.add_retriever(scheme, retriever);
        self
    }

    /// Checks and compiles a schema.
    ///
    /// # Errors
    /// The error lists every fault of the schema, and of those that it refers to.
    pub fn build(&self, schema: &(impl JsonInput + ?Sized)) -> Result<Validator, Error> {
        let mut engine = self.engine.clone();
        let base = crate::uri::absolute(&self.base_uri);
        for (uri, document) in &self.resources {
            let resolved = crate::uri::resolve(&base, uri);
            engine.register_at(resolved.as_deref().unwrap_or(uri), document.clone()?)?;
        }
        let document = schema.read()?.into_owned();
        Ok(engine.compile_document(&self.base_uri, document)?.into())
    }
}

fn refusal(reason: &'static str) -> impl Retriever + Copy {
    move |_: &Request<'_>| -> Result<Retrieved, RetrieveError> {
        Err(RetrieveError::Failed(reason.to_owned()))
    }
}
