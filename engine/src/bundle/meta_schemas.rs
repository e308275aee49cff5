//! The custom meta-schemas that the parts of a bundle are written in.

use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::{BUILT_IN, Dialect};
use crate::registry::{ResourceId, SourceId, Sources};
use crate::uri;

/// Longer chains are refused when they are loaded, so only a circle gets this far.
const CIRCULAR: usize = 32;

pub(super) struct MetaSchemas<'a> {
    pub(super) sources: &'a Sources,
    /// The documents whose meta-schemas count as being in the bundle.
    pub(super) embedded: &'a [SourceId],
}

impl MetaSchemas<'_> {
    /// The meta-schema of a dialect, if it is in the bundle.
    pub(super) fn of(&self, dialect: &Dialect) -> Option<ResourceId> {
        let id = *self.sources.names.get(dialect.uri())?;
        self.embedded
            .contains(&self.sources.resource(id).source)
            .then_some(id)
    }

    /// How many embedded meta-schemas a reader must have met before this resource.
    pub(super) fn depth(&self, resource: ResourceId) -> usize {
        let above = |&id: &ResourceId| self.of(&self.sources.resource(id).dialect);
        std::iter::successors(above(&resource), above)
            .take(CIRCULAR)
            .count()
    }

    /// The same for a whole document.
    pub(super) fn depth_of_document(&self, source: SourceId) -> usize {
        let resources = self.sources.indexed(source).resource_at.values();
        resources.map(|&id| self.depth(id)).max().unwrap_or(0)
    }

    /// One for each meta-schema that a reader of these documents must find elsewhere.
    pub(super) fn warnings(&self, parts: &[SourceId]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (resource, id) in self.sources.resources.iter().zip((0..).map(ResourceId)) {
            let dialect = resource.dialect.uri();
            let is_official = BUILT_IN.iter().any(|&(_, uri)| uri == dialect);
            // Only the `$schema` at the top of a document is written anew.
            let inherits = resource
                .parent
                .is_none_or(|parent| self.sources.resource(parent).dialect.uri() == dialect);
            let is_found = self.of(&resource.dialect).is_some_and(|meta| {
                self.depth(id) < CIRCULAR
                    && (inherits || self.sources.resource(meta).uri == dialect)
            });
            if is_official || is_found || !parts.contains(&resource.source) {
                continue;
            }
            let message = format!(
                "the bundle still needs the meta-schema {}",
                uri::readable(dialect)
            );
            let warning = Diagnostic::warning(Cause::Dialect, message);
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }
}
