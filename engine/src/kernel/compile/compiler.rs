//! What a keyword can ask for while it is compiled.

use std::sync::atomic::{AtomicBool, Ordering};

use std::sync::Arc;

use super::Build;
use crate::diagnostic::{Cause, Diagnostic, Severity};
use crate::dialect::Dialect;
use crate::document::{SharedValue, Value};
use crate::kernel::schema::{KeywordId, SchemaId};
use crate::options::Reach;
use crate::pattern::Pattern;
use crate::registry::{Environment, Location, ResourceId};
use crate::{uri, wording};

/// Why a keyword's value cannot be compiled. The engine adds the keyword's name and place.
#[derive(Debug)]
pub struct KeywordError(pub(super) Fault);

#[derive(Debug)]
pub(super) enum Fault {
    /// The kind that a meta-schema would catch, and that is ignored when meta-validation is off.
    Malformed(String),
    Fatal(Diagnostic),
}

impl Fault {
    pub(super) fn about(self, keyword: &str) -> Self {
        match self {
            Self::Malformed(expected) => {
                Self::Malformed(format!("{} must be {expected}", wording::quoted(keyword)))
            }
            fatal @ Self::Fatal(_) => fatal,
        }
    }
}

impl KeywordError {
    /// The value has the wrong shape. `expected` completes "… must be", as "an array of strings"
    /// does.
    pub fn expected(expected: impl Into<String>) -> Self {
        Self(Fault::Malformed(expected.into()))
    }

    /// The schema cannot be used, even with meta-validation off.
    pub fn fatal(message: impl Into<String>) -> Self {
        Self::at(Diagnostic::error(Cause::Malformed, message))
    }

    /// The same, for a fault that may have a place of its own.
    pub(crate) fn at(fault: Diagnostic) -> Self {
        Self(Fault::Fatal(fault))
    }
}

/// Gives a keyword its subschemas, references and neighbours.
pub struct Compiler<'c, 'e> {
    pub(super) build: &'c mut Build<'e>,
    pub(super) resource: ResourceId,
    pub(super) schema: Value<'c>,
    pub(super) dialect: &'c Dialect,
    /// Whether the keyword has asked for anything beside its own value.
    pub(super) has_looked_around: AtomicBool,
}

impl<'c> Compiler<'c, '_> {
    /// The schema object that the keyword is in.
    pub fn schema(&self) -> Value<'c> {
        self.has_looked_around.store(true, Ordering::Relaxed);
        self.schema
    }

    /// The dialect that the schema is read in.
    pub fn dialect(&self) -> &'c Dialect {
        self.dialect
    }

    /// The value of the keyword with this URI in the same schema, whatever the dialect calls it.
    pub fn neighbour(&self, id: &str) -> Option<Value<'c>> {
        let is_it = |member: &_| {
            self.dialect
                .entries
                .get_member(*member)
                .is_some_and(|entry| entry.id == id)
        };
        self.schema()
            .members()
            .find(is_it)
            .map(|member| member.value())
    }

    /// Compiles a schema in the keyword's value, or in a neighbour's.
    pub fn subschema(&mut self, schema: Value<'_>) -> Result<SchemaId, KeywordError> {
        if !std::ptr::eq(schema.document(), self.schema.document()) {
            return Err(KeywordError::fatal(
                "a keyword asked for a subschema from another document",
            ));
        }
        let id = self.build.enqueue(Location {
            resource: self.resource,
            value: schema.id(),
        });
        self.build.program.edges.push(id);
        Ok(id)
    }

    /// Compiles an array of schemas.
    pub fn subschemas(&mut self, schemas: Value<'_>) -> Result<Vec<SchemaId>, KeywordError> {
        if !schemas.is_array() {
            return Err(KeywordError::expected("an array of schemas"));
        }
        schemas
            .items()
            .map(|schema| self.subschema(schema))
            .collect()
    }

    /// Compiles the schema that a URI reference names, loading its document if need be.
    pub fn reference(&mut self, reference: &str) -> Result<SchemaId, KeywordError> {
        let id = self
            .build
            .reference(self.resource, reference)
            .map_err(|failure| KeywordError(Fault::Fatal(failure)))?;
        self.build.program.edges.push(id);
        Ok(id)
    }

    /// Makes a warning of a reference's error, if that may wait until an evaluation reaches it.
    pub(crate) fn defer(
        &mut self,
        reference: Value<'_>,
        error: KeywordError,
    ) -> Result<Diagnostic, KeywordError> {
        let options = &self.build.loader.environment.options;
        let may_wait = options.defers_missing_documents
            && matches!(options.reach, Reach::Entry | Reach::Definitions);
        let failure = match error.0 {
            Fault::Fatal(failure) if may_wait && failure.cause.is_missing_download() => failure,
            other => return Err(KeywordError(other)),
        };
        let source = self.build.loader.sources.source_of(self.resource);
        let failure = failure.at(source.place(reference.span()));
        let warning = Diagnostic {
            severity: Severity::Warning,
            ..failure.clone()
        };
        self.build
            .report(self.resource, reference, Fault::Fatal(warning));
        Ok(failure)
    }

    /// Has the reference look through the dynamic scope, if its target declares the anchor that it
    /// names.
    pub(crate) fn make_dynamic(&mut self, reference: &str, target: SchemaId) {
        let anchor = uri::decode(uri::split_fragment(reference).1);
        let at = self.build.program.node(target).at;
        if self
            .build
            .loader
            .sources
            .resource(at.resource)
            .dynamic_anchors
            .get(&*anchor)
            == Some(&at.value)
        {
            let keyword = KeywordId(self.build.program.keywords.len() as u32);
            self.build
                .dynamic_references
                .push((keyword, anchor.into_owned()));
        }
    }

    /// The pattern that a string, or a property's name, spells. Equal patterns are compiled once.
    pub(crate) fn pattern(&mut self, written: Value<'_>) -> Result<Arc<Pattern>, KeywordError> {
        let text = written
            .as_str()
            .ok_or_else(|| KeywordError::expected("a string"))?;
        if let Some(known) = self.build.patterns.get(text) {
            return Ok(known.clone());
        }
        let pattern = Pattern::new(text).map(Arc::new).map_err(|reason| {
            let message = format!(
                "{} is not an ECMA-262 regular expression: {reason}",
                wording::quoted(text)
            );
            let place = self
                .build
                .loader
                .sources
                .source_of(self.resource)
                .place(written.span());
            KeywordError(Fault::Fatal(
                Diagnostic::error(Cause::Malformed, message).at(place),
            ))
        })?;
        self.build.patterns.insert(text.into(), pattern.clone());
        Ok(pattern)
    }

    pub(crate) fn shared(&self, value: Value<'_>) -> SharedValue {
        SharedValue {
            document: self
                .build
                .loader
                .sources
                .source_of(self.resource)
                .document
                .clone(),
            id: value.id(),
        }
    }

    pub(crate) fn environment(&self) -> &Environment {
        self.build.loader.environment
    }
}
