//! Where schemas come from: the registry, the built-in meta-schemas, mapped folders and retrievers.

mod built_in;
mod dialects;
mod find;
mod fragments;
mod index;
mod loader;
mod logins;
mod parts;
mod sources;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use loader::{Loader, Location};
pub(crate) use logins::remove_logins;
pub(crate) use parts::{PartFile, PartFiles};
pub use sources::DialectReason;
pub(crate) use sources::{Indexed, Resource, ResourceId, SourceId, Sources};

use crate::diagnostic::{Cause, Diagnostic};
use crate::dialect::Catalog;
use crate::formats::CustomFormats;
use crate::options::Options;
use crate::retrieve::Retrieval;
use crate::source::Source;

/// Everything that loading and compiling read from an engine.
#[derive(Clone)]
pub(crate) struct Environment {
    pub(crate) options: Options,
    pub(crate) catalog: Arc<Catalog>,
    pub(crate) formats: CustomFormats,
    pub(crate) registry: Registry,
    pub(crate) retrieval: Retrieval,
    pub(crate) part_files: Arc<PartFiles>,
}

/// Registered documents, under every URI that names one of their resources.
#[derive(Clone, Default)]
pub(crate) struct Registry(Arc<BTreeMap<String, Arc<Source>>>);

impl Registry {
    pub(crate) fn get(&self, uri: &str) -> Option<&Source> {
        self.0.get(uri).map(Arc::as_ref)
    }

    pub(crate) fn uris(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Adds all of the names or none.
    pub(crate) fn insert(&mut self, names: Vec<String>, source: Source) -> Result<(), Diagnostic> {
        if let Some((name, holder)) = names
            .iter()
            .find_map(|name| Some((name, self.0.get(name)?)))
        {
            let from = Some(holder.location()).filter(|location| location != name);
            let from = from
                .map(|location| format!(", from {}", crate::uri::readable(location)))
                .unwrap_or_default();
            return Err(Diagnostic::error(
                Cause::Identifier,
                format!("{} is already registered{from}", crate::uri::readable(name)),
            ));
        }
        let source = Arc::new(source);
        Arc::make_mut(&mut self.0).extend(names.into_iter().map(|name| (name, source.clone())));
        Ok(())
    }

    /// Removes the whole document that has this name.
    pub(crate) fn remove(&mut self, uri: &str) -> bool {
        let Some(source) = self.0.get(uri).cloned() else {
            return false;
        };
        Arc::make_mut(&mut self.0).retain(|_, other| !Arc::ptr_eq(other, &source));
        true
    }
}
