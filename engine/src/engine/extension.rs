//! Adding keywords, vocabularies, dialects, formats, retrievers and media types to an engine.

use std::sync::Arc;

use super::Engine;
use crate::diagnostic::Error;
use crate::dialect::{self, Dialect, UnknownKeywords};
use crate::document::Value;
use crate::kernel::keyword::{Definition, Keyword};
use crate::retrieve::{MediaType, Retriever};
use crate::{formats, uri};

fn dialect_uri(name: &str) -> String {
    dialect::built_in_uri(name)
        .map(str::to_owned)
        .or_else(|| uri::normalize(name))
        .unwrap_or_else(|| name.to_owned())
}

impl Engine {
    /// Makes a keyword available to the vocabularies that are defined from now on.
    pub fn add_keyword(&mut self, keyword: impl Keyword) {
        Arc::make_mut(&mut self.environment.catalog)
            .define_keyword(self.implementations.add(keyword));
    }

    /// The keyword with this URI. [`Dialect::keyword`] finds one by name.
    pub fn keyword(&self, id: &str) -> Option<&Definition> {
        self.environment.catalog.keywords.get(id).map(Arc::as_ref)
    }

    /// Defines a vocabulary from names and keyword URIs. A meta-schema's `$vocabulary` can then
    /// list it.
    ///
    /// # Errors
    /// One of the keywords has not been added.
    pub fn define_vocabulary<'a>(
        &mut self,
        uri: &str,
        keywords: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), Error> {
        Ok(Arc::make_mut(&mut self.environment.catalog).define_vocabulary(uri, keywords)?)
    }

    /// Defines a dialect by hand, rather than by a meta-schema's `$vocabulary`.
    ///
    /// Which keywords identify, anchor and refer follows from the built-in keywords that its
    /// vocabularies name. Each draft up to 07 is one vocabulary with the draft's own URI. If a
    /// schema is registered under `uri`, it is the dialect's meta-schema.
    ///
    /// # Errors
    /// One of the vocabularies has not been defined.
    pub fn define_dialect<'a>(
        &mut self,
        uri: &str,
        vocabularies: impl IntoIterator<Item = &'a str>,
        unknown: UnknownKeywords,
    ) -> Result<(), Error> {
        let uri = dialect_uri(uri);
        let dialect = self
            .environment
            .catalog
            .assemble(&uri, vocabularies, unknown)?;
        Arc::make_mut(&mut self.environment.catalog)
            .dialects
            .insert(uri, Arc::new(dialect));
        Ok(())
    }

    /// Forgets a built-in dialect, or one defined by hand. Returns whether there was one.
    pub fn remove_dialect(&mut self, name: &str) -> bool {
        Arc::make_mut(&mut self.environment.catalog)
            .dialects
            .remove(&dialect_uri(name))
            .is_some()
    }

    /// Adds or replaces a format in a dialect and in those that derive from it. The check gets
    /// values of every type.
    pub fn add_format(
        &mut self,
        dialect: &str,
        name: &str,
        check: impl Fn(Value<'_>) -> bool + Send + Sync + 'static,
    ) {
        self.environment.formats.set(
            Some(dialect_uri(dialect)),
            name,
            Some(formats::Check::Custom(Arc::new(check))),
        );
    }

    /// Makes a format, built in or not, unknown to a dialect and to those that derive from it.
    pub fn remove_format(&mut self, dialect: &str, name: &str) {
        self.environment
            .formats
            .set(Some(dialect_uri(dialect)), name, None);
    }

    /// The names of the formats that a dialect can check.
    pub fn formats(&self, dialect: &Dialect) -> Vec<String> {
        self.environment.formats.names(dialect)
    }

    /// Whether `format` asserts in a dialect, under the current options.
    pub fn asserts_formats(&self, dialect: &Dialect) -> bool {
        formats::asserts(dialect, self.options().format_assertion)
    }

    /// Adds or replaces the retriever of a URI scheme. That of `file` also reads mapped folders.
    pub fn add_retriever(&mut self, scheme: &str, retriever: impl Retriever) {
        self.environment
            .retrieval
            .set_retriever(scheme, Some(Arc::new(retriever)));
    }

    /// Stops retrieving a URI scheme.
    pub fn remove_retriever(&mut self, scheme: &str) {
        self.environment.retrieval.set_retriever(scheme, None);
    }

    /// Adds or replaces a media type, such as `application/schema+toml`.
    pub fn add_media_type(&mut self, name: &str, media_type: impl MediaType) {
        self.environment
            .retrieval
            .set_media_type(name, Some(Arc::new(media_type)));
    }

    /// Stops accepting a media type.
    pub fn remove_media_type(&mut self, name: &str) {
        self.environment.retrieval.set_media_type(name, None);
    }
}
