//! The places that are tried, in order, for a document.

use super::{Loader, SourceId, built_in};
use crate::diagnostic::{Cause, Diagnostic};
use crate::source::{Origin, Source};
use crate::{dialect, uri};

impl Loader<'_> {
    /// The document for a URI. A failure is remembered, so that a dead host is waited for once.
    pub(super) fn fetch(
        &mut self,
        referrer: Option<SourceId>,
        target: &str,
    ) -> Result<Source, Diagnostic> {
        let environment = self.environment;
        if let Some(source) = self
            .preloaded
            .get(target)
            .or_else(|| environment.registry.get(target))
        {
            return Ok(source.clone());
        }
        let shipped =
            built_in::find(target).or_else(|| built_in::find(dialect::corrected_spelling(target)?));
        if let Some(source) = shipped {
            return Ok(source);
        }
        if self.is_surveying {
            return Err(Diagnostic::error(
                Cause::Unavailable(target.to_owned()),
                format!("{target} is not registered"),
            ));
        }
        let mapped = environment
            .retrieval
            .read_mapped(target, &environment.options);
        if mapped.is_none()
            && let Some(neighbour) =
                referrer.and_then(|referrer| self.neighbour(referrer, target).transpose())
        {
            return neighbour;
        }
        if let Some(failure) = self.failures.get(target) {
            return Err(failure.clone());
        }
        let found = mapped.unwrap_or_else(|| {
            let address = self.logins.added_to(target);
            environment.retrieval.read(&address, &environment.options)
        });
        if let Err(failure) = &found {
            self.failures.insert(target.to_owned(), failure.clone());
        }
        found
    }

    /// The file that lies where `target` lies from the referrer's identifier, if it has `target` as
    /// its own.
    fn neighbour(&self, referrer: SourceId, target: &str) -> Result<Option<Source>, Diagnostic> {
        let indexed = self.sources.indexed(referrer);
        if !indexed.source.may_read_files() {
            return Ok(None);
        }
        // While its `$schema` is being looked for, the referrer has no resource yet.
        let indexed_base = self
            .sources
            .resources
            .get(indexed.root.0 as usize)
            .filter(|root| root.source == referrer)
            .map(|root| root.uri.clone());
        let base = indexed_base.or_else(|| {
            uri::resolve(
                &indexed.source.uri,
                indexed.source.document.root().get("$id")?.as_str()?,
            )
        });
        let path = base.and_then(|base| uri::relative(&base, target));
        let Some(file) = path
            .and_then(|path| uri::resolve(&indexed.source.uri, &path))
            .filter(|it| it != target)
        else {
            return Ok(None);
        };
        let Some(source) = self
            .environment
            .retrieval
            .read_file_like(&file, &self.environment.options)?
        else {
            return Ok(None);
        };
        let (_, names) = Loader::survey(self.environment, source.clone())?;
        Ok(names.iter().any(|name| name == target).then_some(Source {
            origin: Origin::Neighbour,
            ..source
        }))
    }
}
