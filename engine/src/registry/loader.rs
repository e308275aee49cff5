//! Follows references, loading each document the first time it is needed.

use std::sync::Arc;

use foldhash::HashMap;

use super::logins::Logins;
use super::{DialectReason, Environment, ResourceId, SourceId, Sources};
use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::Dialect;
use crate::document::ValueId;
use crate::source::Source;
use crate::{uri, wording};

/// A value, and the resource that governs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Location {
    pub(crate) resource: ResourceId,
    pub(crate) value: ValueId,
}

/// The state of one compilation's loading. Nothing outlives it, so no document goes stale.
pub(crate) struct Loader<'e> {
    pub(crate) environment: &'e Environment,
    pub(crate) sources: Sources,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Documents that answer for a URI before anything else does.
    pub(crate) preloaded: HashMap<String, Source>,
    pub(crate) logins: Logins,
    pub(crate) known: Known,
    /// Whether custom meta-schemas are compiled too, as a bundle that holds them needs.
    pub(crate) compiles_meta_schemas: bool,
    /// By the URI that was asked for.
    pub(super) redirected_fragments: HashMap<String, String>,
    pub(super) failures: HashMap<String, Diagnostic>,
    pub(super) custom_dialects: HashMap<String, Arc<Dialect>>,
    pub(super) dialects_in_progress: Vec<String>,
    /// Whether to read nothing, and take an unknown dialect for 2020-12. Registration only needs
    /// the names.
    pub(super) is_surveying: bool,
}

/// What an earlier compilation of the same documents found, and so need not be sought again.
#[derive(Default)]
pub(crate) struct Known {
    pub(crate) has_no_warnings: bool,
    /// Those with no anchor, and no identifier but at the top.
    pub(crate) flat_documents: Vec<String>,
}

impl<'e> Loader<'e> {
    pub(crate) fn new(environment: &'e Environment) -> Self {
        Self {
            environment,
            sources: Sources::default(),
            warnings: Vec::new(),
            preloaded: HashMap::default(),
            logins: Logins::default(),
            known: Known::default(),
            compiles_meta_schemas: false,
            redirected_fragments: HashMap::default(),
            failures: HashMap::default(),
            custom_dialects: HashMap::default(),
            dialects_in_progress: Vec::new(),
            is_surveying: false,
        }
    }

    /// A loader that knows the same documents, under other options.
    pub(crate) fn continued_in<'o>(
        &self,
        environment: &'o Environment,
        sources: Sources,
    ) -> Loader<'o> {
        let (preloaded, custom_dialects) = (self.preloaded.clone(), self.custom_dialects.clone());
        Loader {
            sources,
            preloaded,
            custom_dialects,
            logins: self.logins.clone(),
            redirected_fragments: self.redirected_fragments.clone(),
            ..Loader::new(environment)
        }
    }

    /// The URI of a document's root resource, and every URI that names one of its resources.
    pub(crate) fn survey(
        environment: &'e Environment,
        source: Source,
    ) -> Result<(String, Vec<String>), Diagnostic> {
        let mut loader = Self {
            is_surveying: true,
            ..Self::new(environment)
        };
        let requested = source.uri.clone();
        let root = loader.index(&requested, source, None)?;
        Ok((
            loader.sources.resource(root).uri.clone(),
            loader.sources.names.into_keys().collect(),
        ))
    }

    /// Whether a document that could not be had has since turned up inside another.
    pub(crate) fn take_recovered(&mut self) -> bool {
        let before = self.failures.len();
        self.failures
            .retain(|uri, _| !self.sources.names.contains_key(uri));
        self.failures.len() < before
    }

    /// What a reference in a resource names. With no resource, it is the user's own absolute URI.
    pub(crate) fn locate(
        &mut self,
        from: Option<ResourceId>,
        reference: &str,
    ) -> Result<Location, Diagnostic> {
        let (address, fragment) = uri::split_fragment(reference);
        let resource = match from {
            Some(from) if address.is_empty() => self.sources.named(from),
            _ => {
                let base = from.map(|from| self.sources.resource(from).uri.as_str());
                let target = base.map_or_else(
                    || uri::normalize(address),
                    |base| uri::resolve(base, address),
                );
                let target = target.ok_or_else(|| {
                    let against = base
                        .map(|base| format!(" against {base}"))
                        .unwrap_or_default();
                    Diagnostic::error(
                        Cause::Reference,
                        format!("{} cannot be resolved{against}", wording::quoted(address)),
                    )
                })?;
                let target = self.logins.take_from(&target);
                let resource = self.resource(from, &target)?;
                if let Some(instead) = self.redirected_fragment(from, resource, &target) {
                    return self.sources.within(resource, &uri::decode(instead));
                }
                resource
            }
        };
        self.sources.within(resource, &uri::decode(fragment))
    }

    /// A redirect's fragment replaces the reference's own (RFC 9110, section 10.2.2).
    fn redirected_fragment(
        &self,
        from: Option<ResourceId>,
        found: ResourceId,
        target: &str,
    ) -> Option<&str> {
        let source = self.sources.resource(found).source;
        let is_own = from.is_some_and(|from| self.sources.resource(from).source == source);
        if is_own {
            return None;
        }
        self.redirected_fragments.get(target).map(String::as_str)
    }

    pub(crate) fn resource(
        &mut self,
        from: Option<ResourceId>,
        target: &str,
    ) -> Result<ResourceId, Diagnostic> {
        let referrer = from.map(|from| self.sources.resource(from).source);
        if let Some(&own) =
            referrer.and_then(|source| self.sources.indexed(source).names.get(target))
        {
            return Ok(own);
        }
        self.check_access(referrer, target)?;
        if let Some(&known) = self.sources.names.get(target) {
            return Ok(known);
        }
        let source = self.fetch(referrer, target)?;
        if let Some(fragment) = &source.redirected_fragment {
            self.redirected_fragments
                .insert(target.to_owned(), fragment.clone());
        }
        let inherited = from
            .map(|from| self.sources.resource(from))
            .filter(|it| it.reason == DialectReason::OpenApi);
        let root = self.index(
            target,
            source,
            inherited.map(|resource| resource.dialect.clone()),
        )?;
        Ok(self.sources.names.get(target).copied().unwrap_or(root))
    }

    pub(crate) fn check_access(
        &self,
        referrer: Option<SourceId>,
        target: &str,
    ) -> Result<(), Diagnostic> {
        match referrer.map(|id| &self.sources.indexed(id).source) {
            Some(source) if uri::is_file(target) && !source.may_read_files() => {
                let message = format!(
                    "{} is not a local file, so it may not read {target}",
                    source.uri
                );
                Err(Diagnostic::error(Cause::Reference, message))
            }
            // On Windows, reading such a URI would contact the host.
            Some(source)
                if uri::is_file(target)
                    && uri::host(target)
                        .is_some_and(|host| Some(host) != uri::host(&source.uri)) =>
            {
                let message =
                    format!("{target} is a file on another host, which a reference may not read");
                Err(Diagnostic::error(Cause::Reference, message))
            }
            _ => Ok(()),
        }
    }
}
