//! Compound schema documents: a schema with everything it refers to embedded, and the reverse.

mod assemble;
mod description;
mod extract;
mod identity;
mod meta_schemas;
mod part;

use std::sync::Arc;

pub use extract::{DialectMention, ExtractOptions};

use crate::description::Whole;
use crate::diagnostic::{Diagnostic, Error};
use crate::document::{Document, Json};
use crate::engine::Engine;
use crate::options::Reach;
use crate::registry::Loader;
use crate::source::{Origin, Source};
use crate::uri;

/// How a bundle is made.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BundleOptions {
    /// What the embedded schemas are called among the definitions.
    pub naming: Naming,
    /// Whether every embedded schema gets `$schema`, even if its dialect is the root's.
    pub always_include_dialect: bool,
    /// Schemas that are available where the bundle is used, by URI or path. They are neither read
    /// nor embedded.
    pub external: Vec<String>,
    /// Whether custom meta-schemas are embedded too. The bundle then has a new root in 2020-12,
    /// since a document cannot be read before its meta-schema is.
    pub embeds_meta_schemas: bool,
}

/// What an embedded schema is called among the definitions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Naming {
    /// Its identifier.
    #[default]
    Uri,
    /// A UUID derived from its identifier, so that the same input gives the same bundle.
    Uuid,
}

/// A compound schema document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bundle {
    /// The document. It keeps key order and number spelling, and holds no path of this machine.
    pub schema: Json,
    /// What was embedded.
    pub embedded: Vec<Embedded>,
    /// What was odd about the sources, and what the bundle still depends on.
    pub warnings: Vec<Diagnostic>,
}

/// A document that was put into a [`Bundle`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Embedded {
    /// Its identifier in the bundle.
    pub identifier: String,
    /// The JSON Pointer to it in the bundle.
    pub pointer: String,
    /// Where it came from.
    pub source: Source,
    /// The JSON Pointer to it there, which is empty for a whole document.
    pub source_pointer: String,
}

impl Engine {
    /// Bundles the schema at a URI or a path, by the process of 2020-12, whatever the dialects.
    ///
    /// References are left as they are written, except those that would not find their target in
    /// the bundle. The official meta-schemas are never embedded.
    ///
    /// A whole OpenAPI description gives a description, with what it uses from other files under
    /// `components`. Of the options only `external` applies to that.
    pub fn bundle(&self, target: &str, options: &BundleOptions) -> Result<Bundle, Error> {
        let mut engine = self.clone();
        engine.options_mut().reach = Reach::Bundle;
        let mut loader = Loader::new(&engine.environment);
        let anything = Arc::new(Document::parse_json("true").expect("it is JSON"));
        for external in options
            .external
            .iter()
            .map(|external| uri::absolute(external))
        {
            loader.preloaded.insert(
                external.clone(),
                Source::new(&external, Origin::External, anything.clone()),
            );
        }
        if uri::split_fragment(target).1.is_empty() {
            loader.logins.take_from(target);
            let top = loader.locate(None, &uri::absolute(target))?;
            if let Some(whole) = Whole::walk(&mut loader, top) {
                return description::bundle(&engine, &loader, &whole);
            }
        }
        loader.compiles_meta_schemas = options.embeds_meta_schemas;
        assemble::assemble(&engine.compile_with(loader, target)?, options)
    }
}
