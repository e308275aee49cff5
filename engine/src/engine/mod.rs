//! The engine: options, a registry, plugins and the way to a compiled schema.

mod assumed_dialect;
mod extension;
mod meta;
mod not_a_schema;
mod saved;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use meta::{compile_built_in, compile_own, describe};

use crate::description::{BodyName, Node, Outline, Whole, require_schema_object};
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::dialect::Dialect;
use crate::document::Document;
use crate::kernel::compile::{self, Draft, Wanted};
use crate::kernel::keywords::{Implementations, built_in_catalog};
use crate::kernel::optimise::optimise;
use crate::kernel::schema::Schema;
use crate::openapi::Description;
use crate::options::{Direction, Options};
use crate::registry::{Environment, Loader, Location};
use crate::retrieve::Retrieval;
use crate::source::{Origin, Source};
use crate::uri::{self, absolute};

/// Knows dialects, keywords, formats and registered schemas, and compiles schemas with them.
///
/// It is an owned value with no global state, and cheap to clone. A clone can be changed without
/// affecting the original, and compiled schemas are not affected by later changes.
#[derive(Clone)]
pub struct Engine {
    pub(crate) environment: Environment,
    pub(crate) implementations: Implementations,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine {
    /// An engine with the five drafts and the three OpenAPI dialects, which reads files and the
    /// web.
    pub fn new() -> Self {
        let (options, formats, registry) = Default::default();
        let environment = Environment {
            options,
            catalog: built_in_catalog(),
            formats,
            registry,
            retrieval: Retrieval::standard(),
            part_files: Arc::default(),
        };
        Self {
            environment,
            implementations: Implementations::built_in(),
        }
    }

    /// Its switches.
    pub fn options(&self) -> &Options {
        &self.environment.options
    }

    /// Its switches, to change.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.environment.options
    }

    /// Registers a schema under its own identifier, and returns that.
    ///
    /// # Errors
    /// It has no absolute identifier, or one of its identifiers is already registered.
    pub fn register(&mut self, schema: impl Into<Arc<Document>>) -> Result<String, Error> {
        let document = schema.into();
        let written = ["$id", "id"]
            .iter()
            .find_map(|name| document.root().get(name)?.as_str().and_then(uri::normalize));
        let identifier = written.ok_or_else(|| {
            Error::new(
                Cause::Identifier,
                "the schema has no absolute identifier to be registered by",
            )
        })?;
        // A name that a document gives itself does not say where it came from, so it grants no
        // access to files.
        self.add(Source {
            is_only_named: true,
            ..Source::new(
                &uri::without_login(&identifier),
                Origin::Registered,
                document,
            )
        })
    }

    /// Registers a schema as if it had been retrieved from `uri`, and returns its identifier, which
    /// is `uri` unless it has its own. Both then name it, as do the identifiers of the resources
    /// embedded in it.
    ///
    /// # Errors
    /// One of those names is already registered.
    pub fn register_at(
        &mut self,
        uri: &str,
        schema: impl Into<Arc<Document>>,
    ) -> Result<String, Error> {
        self.add(Source::new(
            &absolute(uri),
            Origin::Registered,
            schema.into(),
        ))
    }

    /// Like [`Self::register_at`], with the dialect to assume if the schema has no `$schema`.
    pub fn register_in_dialect(
        &mut self,
        uri: &str,
        schema: impl Into<Arc<Document>>,
        dialect: &str,
    ) -> Result<String, Error> {
        let source = Source::new(&absolute(uri), Origin::Registered, schema.into());
        self.add(Source {
            supplied_dialect: Some(dialect.to_owned()),
            ..source
        })
    }

    fn add(&mut self, source: Source) -> Result<String, Error> {
        let (identifier, names) = Loader::survey(&self.environment, source.clone())?;
        let root = source.document.root();
        let place = || {
            source.place(
                root.get("$id")
                    .or(root.get("id"))
                    .unwrap_or(root)
                    .focus_span(),
            )
        };
        self.environment
            .registry
            .insert(names, source.clone())
            .map_err(|duplicate| duplicate.at(place()))?;
        Ok(identifier)
    }

    /// Removes the document that has this name, with all its other names. Returns whether there was
    /// one.
    pub fn unregister(&mut self, uri: &str) -> bool {
        self.environment.registry.remove(&absolute(uri))
    }

    /// Whether a registered schema has this name.
    pub fn has(&self, uri: &str) -> bool {
        self.environment.registry.get(&absolute(uri)).is_some()
    }

    /// Every name of every registered schema, in order.
    pub fn registered(&self) -> impl Iterator<Item = &str> {
        self.environment.registry.uris()
    }

    /// Reads URIs that start with `prefix` from a folder. Such documents still count as coming from
    /// the web.
    pub fn map(&mut self, prefix: &str, folder: impl Into<PathBuf>) {
        self.environment.retrieval.map(prefix, folder.into());
    }

    /// The dialect with this short name or meta-schema URI. A custom meta-schema is loaded if need
    /// be.
    pub fn dialect(&self, name: &str) -> Result<Arc<Dialect>, Error> {
        Ok(Loader::new(&self.environment).dialect_named(name)?)
    }

    /// Loads, checks and compiles the schema at a URI or a path. Either may end in a fragment,
    /// which for an OpenAPI description may be a [`BodyName`].
    ///
    /// # Errors
    /// The error lists every fault that was found, each with its place.
    pub fn compile(&self, uri: &str) -> Result<Schema, Error> {
        self.compile_with(Loader::new(&self.environment), uri)
    }

    /// Compiles a document that is not registered, as if it had been retrieved from `uri`, which
    /// may end in a fragment.
    pub fn compile_document(
        &self,
        uri: &str,
        schema: impl Into<Arc<Document>>,
    ) -> Result<Schema, Error> {
        let mut loader = Loader::new(&self.environment);
        let base = absolute(uri);
        let origin = if uri::is_file(&base) {
            Origin::File
        } else {
            Origin::Registered
        };
        loader
            .preloaded
            .insert(base.clone(), Source::new(&base, origin, schema.into()));
        self.compile_with(loader, uri)
    }

    pub(crate) fn compile_with(&self, loader: Loader<'_>, target: &str) -> Result<Schema, Error> {
        let (schema, error) = self.compile_target(loader, target)?;
        error.map_or(Ok(schema), Err)
    }

    /// The schema with its faulty keywords left without effect, and the faults. It fails only if
    /// there is no entry.
    pub(crate) fn compile_despite_faults(
        &self,
        target: &str,
    ) -> Result<(Schema, Option<Error>), Error> {
        self.compile_target(Loader::new(&self.environment), target)
    }

    fn compile_target(
        &self,
        mut loader: Loader<'_>,
        target: &str,
    ) -> Result<(Schema, Option<Error>), Error> {
        loader.logins.take_from(target);
        let entry = format!("{}#{}", absolute(target), uri::split_fragment(target).1);
        let (at, direction) = locate_entry(&mut loader, &entry)?;
        let node = Node::new(&loader.sources, at);
        require_schema_object(&mut loader, &node)?;
        let wanted = Wanted {
            direction: direction.or(self.options().direction),
            ..at.into()
        };
        Ok(self.compile_at(loader, wanted, entry))
    }

    pub(crate) fn compile_at(
        &self,
        loader: Loader<'_>,
        wanted: Wanted<'_>,
        name: String,
    ) -> (Schema, Option<Error>) {
        finish(
            compile::compile(loader, &self.implementations, wanted),
            name,
            &[],
        )
    }

    /// Follows every reference of an OpenAPI description, and says what it found. It reports no
    /// faults, as [`Self::check`] does.
    ///
    /// # Errors
    /// The document cannot be read, or is no OpenAPI description.
    pub fn outline(&self, description: &str) -> Result<Outline, Error> {
        let mut loader = Loader::new(&self.environment);
        let at = loader.locate(None, &absolute(description))?;
        let whole = Whole::walk(&mut loader, at).ok_or_else(|| no_description(&loader, at))?;
        Ok(Outline::of(&mut loader, &whole))
    }

    /// From now on reads the files of a description as that does, even when they are named
    /// themselves: in its dialect, and with schemas only where it has them. Of two outlines with
    /// the same file, the first counts.
    pub fn add_outline(&mut self, outline: &Outline) {
        let known = Arc::make_mut(&mut self.environment.part_files);
        for (location, part) in &outline.part_files {
            known
                .entry(location.clone())
                .or_insert_with(|| part.clone());
        }
    }
}

/// What the user's own URI names. Its fragment may be the name of a body, which has a direction.
pub(crate) fn locate_entry(
    loader: &mut Loader<'_>,
    entry: &str,
) -> Result<(Location, Option<Direction>), Diagnostic> {
    let (address, fragment) = uri::split_fragment(entry);
    let failure = match loader.locate(None, entry) {
        Ok(at) => return Ok((at, None)),
        Err(failure) => failure,
    };
    let body = BodyName::parse(&uri::decode(fragment)).ok_or(failure)?;
    let at = loader.locate(None, address)?;
    let root = Node::new(&loader.sources, at);
    if Description::of(root.value()).is_none() {
        return Err(no_description(loader, at));
    }
    let schema = body.schema_in(loader, &root)?;
    let resource = loader.adopt(schema.at.resource, schema.value())?;
    Ok((
        Location {
            resource,
            ..schema.at
        },
        Some(body.direction()),
    ))
}

fn no_description(loader: &Loader<'_>, at: Location) -> Diagnostic {
    let message = "this is not an OpenAPI description, so it has no operations";
    let place = Node::new(&loader.sources, at).place(&loader.sources);
    Diagnostic::error(Cause::Reference, message).at(place)
}

/// Meta-validates and optimises. `pending` holds the dialects whose meta-schemas are being compiled
/// around this.
fn finish(mut draft: Draft<'_>, entry: String, pending: &[&str]) -> (Schema, Option<Error>) {
    let options = &draft.loader.environment.options;
    let meta_output = if options.meta_validation {
        meta::validate(&mut draft, pending)
    } else {
        None
    };
    let Draft {
        loader,
        mut program,
        mut diagnostics,
        ..
    } = draft;
    diagnostics.extend(loader.warnings);
    if pending.is_empty() && !loader.known.has_no_warnings {
        diagnostics.splice(0..0, not_a_schema::at_entry(&program));
        diagnostics.extend(not_a_schema::behind_references(&program));
        diagnostics.extend(assumed_dialect::differences(&program, loader.environment));
    }
    let error = Error::check(diagnostics, meta_output)
        .map(|warnings| program.warnings = warnings)
        .err();
    program.entry = entry;
    program.formats = loader.environment.formats.clone();
    program.options = Options {
        direction: program.options.direction,
        ..options.clone()
    };
    optimise(&mut program);
    (Schema(Arc::new(program)), error)
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Engine")
            .field("options", self.options())
            .finish_non_exhaustive()
    }
}
