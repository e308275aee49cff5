//! From a `$schema` to its dialect, by way of a custom meta-schema if need be.

use std::sync::Arc;

use super::{Loader, SourceId};
use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::{self, Dialect, UnknownKeywords, ids};
use crate::document::Value;
use crate::source::{Origin, Source};
use crate::uri;

/// A chain of meta-schemas longer than this is refused rather than followed.
const MAX_META_DEPTH: usize = 16;

impl Loader<'_> {
    /// The dialect that an option or a media-type parameter names.
    pub(crate) fn dialect_named(&mut self, name: &str) -> Result<Arc<Dialect>, Diagnostic> {
        let name = dialect::built_in_uri(name)
            .or_else(|| dialect::corrected_spelling(name))
            .unwrap_or(name);
        let target = uri::normalize(name).ok_or_else(|| {
            let names = crate::wording::list(
                dialect::BUILT_IN.iter().map(|(name, _)| name.to_string()),
                "and",
            );
            Diagnostic::error(
                Cause::Dialect,
                format!("{name} is neither a meta-schema's URI nor one of {names}"),
            )
        })?;
        self.dialect_at(None, &target)
    }

    /// The first dialect among the URIs of a download's `profile`, which may name anything.
    pub(super) fn dialect_of_profile(
        &mut self,
        id: SourceId,
        source: &Source,
    ) -> Option<Arc<Dialect>> {
        let profiles = source.profiles.as_ref()?;
        for profile in profiles.split_whitespace() {
            if !uri::is_file(profile)
                && let Ok(dialect) = self.dialect_named(profile)
            {
                self.sources.indexed[id.0 as usize].source.supplied_dialect =
                    Some(profile.to_owned());
                return Some(dialect);
            }
        }
        let message = format!(
            "{} has no $schema, and its profile {profiles} is no dialect that can be \
             read, so the default dialect is assumed",
            source.uri
        );
        self.warnings
            .push(Diagnostic::warning(Cause::Dialect, message));
        None
    }

    /// The dialect that a `$schema` names, from a schema with this base URI.
    pub(super) fn declared_dialect(
        &mut self,
        source: SourceId,
        base: &str,
        declaration: Value<'_>,
    ) -> Result<Arc<Dialect>, Diagnostic> {
        let written = declaration.as_str().unwrap_or_default();
        let place = |loader: &Self| {
            loader
                .sources
                .indexed(source)
                .source
                .place(declaration.span())
        };
        let exact = match uri::scheme(written) {
            Some(_) => dialect::built_in_uri(written),
            None => None,
        };
        if let Some(known) = exact.and_then(|uri| self.environment.catalog.dialects.get(uri)) {
            return Ok(known.clone());
        }
        if let Some(meant) =
            dialect::corrected_spelling(written).or_else(|| dialect::built_in_uri(written))
        {
            let meant = self.dialect_at(None, meant)?;
            let message = format!(
                "{written} is read as {}, whose URI is {}",
                meant.name(),
                meant.schema_value()
            );
            self.warnings
                .push(Diagnostic::warning(Cause::Dialect, message).at(place(self)));
            return Ok(meant);
        }
        let target = uri::resolve(base, written).unwrap_or_else(|| written.to_owned());
        match self.dialect_at(Some(source), &target) {
            Err(_) if self.is_surveying => self.dialect_at(None, dialect::DRAFT_2020_12),
            found => found.map_err(|failure| failure.at(place(self))),
        }
    }

    fn dialect_at(
        &mut self,
        referrer: Option<SourceId>,
        target: &str,
    ) -> Result<Arc<Dialect>, Diagnostic> {
        let target = &*self.logins.take_from(target);
        if let Some(defined) = self.environment.catalog.dialects.get(target) {
            return Ok(defined.clone());
        }
        self.check_access(referrer, target)?;
        if let Some(known) = self.custom_dialects.get(target) {
            return Ok(known.clone());
        }
        if target.contains("json-schema.org/draft-0") && !target.contains("hyper-schema") {
            let message = format!(
                "the dialect {target} is not supported; the drafts are 04, 06, 07, 2019-09 and \
                 2020-12"
            );
            return Err(Diagnostic::error(Cause::Dialect, message));
        }
        if self.dialects_in_progress.len() >= MAX_META_DEPTH {
            let message =
                format!("the meta-schemas above {target} go past the limit of {MAX_META_DEPTH}");
            return Err(Diagnostic::error(Cause::Limit, message));
        }
        self.dialects_in_progress.push(target.to_owned());
        let dialect = self.read_meta_schema(referrer, target).map(Arc::new);
        self.dialects_in_progress.pop();
        self.custom_dialects.extend(
            dialect
                .iter()
                .map(|dialect| (target.to_owned(), dialect.clone())),
        );
        dialect
    }

    fn read_meta_schema(
        &mut self,
        referrer: Option<SourceId>,
        target: &str,
    ) -> Result<Dialect, Diagnostic> {
        let is_circular = self
            .dialects_in_progress
            .iter()
            .filter(|uri| *uri == target)
            .count()
            > 1;
        let resource = match self.sources.names.get(target) {
            Some(&known) => Some(known),
            None if is_circular => None,
            None => {
                let source = self.fetch(referrer, target).map_err(|failure| Diagnostic {
                    message: format!("the dialect {target} is unknown: {}", failure.message),
                    ..failure
                })?;
                let root = self.index(target, source, None)?;
                Some(self.sources.names.get(target).copied().unwrap_or(root))
            }
        };
        // A meta-schema that describes itself is read by the rules of 2020-12 and its own
        // `$vocabulary`.
        let (base, source, root) = match resource.map(|id| (id, self.sources.resource(id))) {
            Some((id, found)) => (
                found.dialect.clone(),
                self.sources.source_of(id).clone(),
                Some(found.root),
            ),
            None => (
                self.dialect_at(None, dialect::DRAFT_2020_12)?,
                self.fetch(referrer, target)?,
                None,
            ),
        };
        let meta_schema = root.map_or(source.document.root(), |root| source.document.value(root));
        let listed = base
            .keyword_name(ids::VOCABULARY)
            .and_then(|name| meta_schema.get(name));
        let is_built_in = source.origin == Origin::BuiltIn;
        let (Some(listed), false) = (listed, is_built_in) else {
            return Ok(base.renamed(target));
        };
        let catalog = &self.environment.catalog;
        let is_wanted = |uri: &str, required: Value<'_>| {
            required.as_bool() == Some(true) || catalog.vocabularies.contains_key(uri)
        };
        let wanted = listed
            .members()
            .filter(|it| is_wanted(it.name(), it.value()))
            .map(|member| member.name());
        // The core vocabulary is in force even if a meta-schema forgets to list it.
        let draft = if base.naming.recursive_anchor.is_some() {
            "2019-09"
        } else {
            "2020-12"
        };
        let core = format!("https://json-schema.org/draft/{draft}/vocab/core");
        let lists_core = listed
            .members()
            .any(|it| it.name().ends_with("/vocab/core"));
        let implied = if lists_core {
            None
        } else {
            Some(core.as_str())
        };
        let assembled = catalog.assemble(
            target,
            implied.into_iter().chain(wanted),
            UnknownKeywords::Annotate,
        );
        assembled
            .map(|dialect| dialect.derived_from(&base))
            .map_err(|failure| failure.at(source.place(listed.focus_span())))
    }
}
