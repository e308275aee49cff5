//! An engine that knows the workspace's schemas by their identifiers.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Diagnostic, Document, Engine};

use super::snapshot::Setup;
use crate::files;
use crate::text::Version;
use crate::workspace::FileId;

pub(super) struct Registry {
    pub(super) setup: Setup,
    pub(super) engine: Engine,
    /// Each file's last text that parsed, and why it could not be registered, if so.
    documents: HashMap<FileId, (Arc<Document>, Option<Diagnostic>)>,
    /// Changes when the setup does, or the set of identifiers.
    pub(super) generation: Version,
}

impl Registry {
    pub(super) fn new(base: &Engine, setup: &Setup) -> Self {
        let mut engine = base.clone();
        setup.project.configure(&mut engine, &setup.project_folder);
        let options = engine.options_mut();
        (options.read_as, options.offline) =
            (setup.read_as.clone().or(options.read_as.take()), true);
        let web = HttpRetriever::new().with_cache(&setup.cache);
        engine.add_retriever("http", web.clone());
        engine.add_retriever("https", web);
        Self {
            setup: setup.clone(),
            engine,
            documents: HashMap::new(),
            generation: Version::fresh(),
        }
    }

    /// A schema with no document does not parse at present, and keeps the one it had.
    pub(super) fn update(&mut self, schemas: BTreeMap<&FileId, Option<Arc<Document>>>) {
        let names_before: Vec<String> = self.engine.registered().map(str::to_owned).collect();
        let is_current = |id: &FileId, known: &Arc<Document>| {
            schemas
                .get(id)
                .is_some_and(|now| now.as_ref().is_none_or(|now| Arc::ptr_eq(now, known)))
        };
        let has_changed = self
            .documents
            .iter()
            .any(|(id, (known, _))| !is_current(id, known))
            || schemas
                .iter()
                .any(|(&id, now)| now.is_some() && !self.documents.contains_key(id));
        if !has_changed {
            return;
        }
        // A name that was taken may be free now, and a compound document must yield the names that it only borrows.
        let is_settled = |id: &FileId, (known, fault): &(Arc<Document>, Option<Diagnostic>)| {
            is_current(id, known)
                && fault.is_none()
                && (schemas[id].is_none() || !files::is_compound(known.root()))
        };
        for (id, (_, fault)) in self
            .documents
            .extract_if(|id, entry| !is_settled(id, entry))
        {
            fault.is_none().then(|| self.engine.unregister(id.uri()));
        }
        let unregistered = schemas
            .into_iter()
            .filter(|(id, _)| !self.documents.contains_key(id));
        let mut waiting: Vec<_> = unregistered
            .filter_map(|(id, document)| Some((id, document?)))
            .collect();
        waiting.sort_by_cached_key(|(_, document)| files::is_compound(document.root()));
        for (id, document) in waiting {
            let fault = self.engine.register_at(id.uri(), document.clone()).err();
            self.documents.insert(
                id.clone(),
                (document, fault.map(|error| error.diagnostics()[0].clone())),
            );
        }
        if !self
            .engine
            .registered()
            .eq(names_before.iter().map(String::as_str))
        {
            self.generation = Version::fresh();
        }
    }

    pub(super) fn fault(&self, id: &FileId) -> Option<Diagnostic> {
        self.documents.get(id)?.1.clone()
    }
}
