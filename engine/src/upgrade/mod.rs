//! Rewrites a schema document in a later dialect, keeping its meaning.

mod anchors;
mod description;
mod draft;
mod losses;
mod plan;
mod survey;
mod verify;
mod write;

use std::collections::BTreeMap;

use crate::diagnostic::{Cause, Diagnostic, Error, Subject};
use crate::dialect::{DRAFT_2020_12, Dialect, OPENAPI_3_0, OPENAPI_3_1};
use crate::document::{Json, Value};
use crate::engine::Engine;
use crate::registry::{DialectReason, Loader};
use crate::uri;
use anchors::Anchors;
use draft::Draft;
use survey::Survey;
use write::Writer;

/// The result of [`Engine::upgrade`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Upgraded {
    /// The document in its new dialect. It keeps key order, number spelling and unknown keywords.
    pub schema: Json,
    /// What could not be kept, as warnings with places in the original.
    pub losses: Vec<Diagnostic>,
    /// Whether anything was rewritten.
    pub is_changed: bool,
    relocations: BTreeMap<String, String>,
}

impl Upgraded {
    fn unchanged(root: Value<'_>, losses: Vec<Diagnostic>) -> Self {
        Self {
            schema: root.into(),
            losses,
            is_changed: false,
            relocations: BTreeMap::new(),
        }
    }

    /// The fragment that a reference from another document needs now, if it needs a new one.
    /// `document` is the URI that the reference resolves to, and both fragments are without
    /// percent-escapes.
    pub fn moved(&self, document: &str, fragment: &str) -> Option<String> {
        // A pointer may go on into a part of a schema that is not itself one.
        let ends = fragment.rmatch_indices('/').map(|(end, _)| end);
        std::iter::once(fragment.len()).chain(ends).find_map(|end| {
            let (known, rest) = fragment.split_at(end);
            let new = self.relocations.get(&format!("{document}#{known}"))?;
            Some(format!("{new}{rest}"))
        })
    }
}

/// What every step of an upgrade reads.
struct Upgrade<'a> {
    survey: &'a Survey,
    anchors: Anchors,
    dialect: &'a Dialect,
    draft: Draft,
}

impl Upgrade<'_> {
    /// Whether schemas in this dialect are rewritten. Those in later or custom dialects keep their
    /// own.
    fn rewrites(&self, dialect: &Dialect) -> bool {
        self.draft.follows(dialect)
    }
}

impl Engine {
    /// Rewrites the whole document at a URI or a path in draft-06, draft-07, 2019-09 or 2020-12.
    ///
    /// Keywords that had no effect stay without one: those that the old dialect did not know get
    /// the prefix `x-`, and assertions that a `$ref` was hiding become a definition. References
    /// within the document follow what moves. Other documents are not changed, so their pointers
    /// into this one may need mending: see [`Upgraded::moved`].
    ///
    /// An OpenAPI 3.0 document becomes one of 3.1, for which `to` is `openapi-3.1` or `2020-12`. So
    /// does a file of one whose [outline was added](Self::add_outline).
    ///
    /// # Errors
    /// The dialect is not one of those or is earlier than the document's, the document is in a
    /// custom dialect, or it has faults that break the new meta-schema.
    pub fn upgrade(&self, target: &str, to: &str) -> Result<Upgraded, Error> {
        let mut dialect = self.dialect(to)?;
        let mut loader = Loader::new(&self.environment);
        let entry = loader.locate(None, &uri::absolute(target))?;
        let other_files = description::references_to_other_files(&mut loader, entry);
        let indexed = loader
            .sources
            .indexed(loader.sources.resource(entry.resource).source);
        let (source, resource) = (indexed.source.clone(), indexed.root);
        let (root, from) = (
            source.document.root(),
            loader.sources.resource(resource).dialect.clone(),
        );
        let refuse = |cause, message: String| {
            let place = source.place(root.get("$schema").unwrap_or(root).focus_span());
            Err(Diagnostic::error(cause, message).at(place).into())
        };
        let is_openapi = indexed.schema_objects.is_some()
            || loader.sources.resource(resource).reason == DialectReason::OpenApi;
        let objects = description::objects_in(indexed);
        let draft = match (is_openapi, dialect.uri()) {
            (true, OPENAPI_3_1 | DRAFT_2020_12) if from.uri() != OPENAPI_3_0 => {
                return Ok(Upgraded::unchanged(root, Vec::new()));
            }
            (true, OPENAPI_3_1 | DRAFT_2020_12) => {
                dialect = self.dialect(OPENAPI_3_1)?;
                Draft::Of2020
            }
            (true, _) => {
                let message = format!(
                    "an OpenAPI description can be upgraded to openapi-3.1, not to {}",
                    dialect.name()
                );
                return refuse(Cause::Dialect, message);
            }
            (false, _) => target_draft(&dialect)?,
        };
        if !is_openapi && !root.can_be_schema() {
            return refuse(
                Cause::Malformed,
                format!("this document is {}, not a schema", root.kind().described()),
            );
        }
        let (old, new) = (from.name(), dialect.name());
        let is_assumed = loader.sources.resource(resource).reason == DialectReason::Default;
        let assumption = format!("this schema has no $schema, so it is read as {old}");
        let about_assumption = |diagnostic: Diagnostic| {
            diagnostic
                .at(source.place(root.focus_span()))
                .about(Subject::MissingDialect { likely: None })
        };
        match Draft::of(&from) {
            None => {
                return refuse(
                    Cause::Dialect,
                    format!("a schema in {old} cannot be upgraded to {new}"),
                );
            }
            Some(own) if own > draft && is_assumed => {
                let message = format!("{assumption}, which is later than {new}");
                return Err(about_assumption(Diagnostic::error(Cause::Dialect, message)).into());
            }
            Some(own) if own > draft => {
                return refuse(
                    Cause::Dialect,
                    format!("this schema is in {old}, which is later than {new}"),
                );
            }
            Some(_) => {}
        }
        let mut survey = Survey::new(loader, resource, draft)?;
        survey.leads.extend(other_files);
        if !is_openapi
            && !survey
                .schemas()
                .any(|site| draft.follows(&site.resource.dialect))
        {
            let mut losses = Vec::new();
            if is_assumed {
                let message = format!("{assumption} already, and is left as it is");
                losses.push(about_assumption(Diagnostic::warning(
                    Cause::Dialect,
                    message,
                )));
            }
            return Ok(Upgraded::unchanged(root, losses));
        }
        let upgrade = Upgrade {
            anchors: Anchors::new(&survey, draft),
            survey: &survey,
            dialect: &dialect,
            draft,
        };
        let writer = Writer::new(&upgrade);
        let mut schema = writer.write(survey.root());
        description::rewrite_objects(&objects, root, &mut schema);
        if self.options().meta_validation {
            verify::against_meta_schema(&upgrade, &writer, &schema, &from)?;
            description::verify(&source, &schema)?;
        }
        Ok(Upgraded {
            is_changed: !is_openapi || schema != Json::from(root),
            schema,
            losses: losses::find(&upgrade, &writer, &self.environment),
            relocations: writer.relocations(),
        })
    }
}

fn target_draft(dialect: &Dialect) -> Result<Draft, Error> {
    Draft::of(dialect)
        .filter(|&draft| draft >= Draft::Six)
        .ok_or_else(|| {
            let choices = "draft-06, draft-07, 2019-09 or 2020-12";
            let message = format!(
                "a schema can be upgraded to {choices}, not to {}",
                dialect.name()
            );
            Error::new(Cause::Dialect, message)
        })
}
