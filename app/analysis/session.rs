//! One task's way to the engine: the workspace's files as retrievers see them, and results that are still good.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex};

use schemascope_engine::document::Syntax;
use schemascope_engine::openapi::Description;
use schemascope_engine::retrieve::{
    Body, FileRetriever, Request, RetrieveError, Retrieved, Retriever,
};
use schemascope_engine::{Cancel, Cause, Diagnostic, Document, Engine, Error, Reach, Schema, uri};

use super::Blocker;
use super::library::{Loaded, Value, locked};
use super::memory::{Memo, Memory, Memos, Reads};
use super::registry::Registry;
use super::snapshot::Snapshot;
use crate::files::Kind;
use crate::text::Version;
use crate::workspace::FileId;

pub(super) struct Session {
    pub(super) snapshot: Arc<Snapshot>,
    pub(super) memory: Arc<Memory>,
    pub(super) cancel: Cancel,
    engine: OnceCell<(Engine, Version)>,
    reads: Arc<Mutex<Reads>>,
}

impl Session {
    pub(super) fn new(snapshot: Snapshot, memory: Arc<Memory>, cancel: Cancel) -> Self {
        Self {
            snapshot: Arc::new(snapshot),
            memory,
            cancel,
            engine: OnceCell::new(),
            reads: Arc::default(),
        }
    }

    pub(super) fn load(&self, id: &FileId) -> Arc<Loaded> {
        self.memory.library.load(&self.snapshot, id)
    }

    /// The files that compiling has asked for, whether they exist or not.
    pub(super) fn reads(&self) -> Reads {
        locked(&self.reads).clone()
    }

    /// An engine that reads buffers before files, and the web only from the cache.
    pub(super) fn engine(&self) -> &Engine {
        &self.engine_and_generation().0
    }

    fn engine_and_generation(&self) -> &(Engine, Version) {
        self.engine.get_or_init(|| {
            let (mut engine, generation) = self.registered();
            let (snapshot, memory, reads) = (
                self.snapshot.clone(),
                self.memory.clone(),
                self.reads.clone(),
            );
            engine.add_retriever("file", move |request: &Request<'_>| {
                let id = FileId::new(request.uri);
                let loaded = memory.library.load(&snapshot, &id);
                locked(&reads).push((id.clone(), loaded.clone()));
                match loaded.only(&id) {
                    _ if loaded.is_missing() => Err(RetrieveError::NotFound),
                    Ok(document) => Ok(Retrieved::new(Body::Document(document))),
                    // A media-type plugin may know it.
                    Err(_)
                        if Syntax::of_path(request.uri).is_none()
                            && !snapshot.texts.contains_key(&id) =>
                    {
                        FileRetriever::default().retrieve(request)
                    }
                    Err(fault) => Err(RetrieveError::Failed(fault.message)),
                }
            });
            (engine, generation)
        })
    }

    fn registered(&self) -> (Engine, Version) {
        let mut slot = locked(&self.memory.registry);
        slot.take_if(|registry| registry.setup != self.snapshot.setup);
        let registry =
            slot.get_or_insert_with(|| Registry::new(&self.memory.base, &self.snapshot.setup));
        registry.update(
            self.snapshot
                .of_kind(Kind::Schema)
                .map(|id| (id, self.load(id).only(id).ok()))
                .collect(),
        );
        (registry.engine.clone(), registry.generation)
    }

    /// Why a schema could not be registered, which is usually that another has its identifier.
    pub(super) fn registration_fault(&self, id: &FileId) -> Option<Diagnostic> {
        locked(&self.memory.registry).as_ref()?.fault(id)
    }

    /// Reuses a result while every file that it was made from is unchanged. `make` also names the files that it
    /// found in the registry, which no retriever sees.
    pub(super) fn remembered<K: Eq + std::hash::Hash, T: Clone>(
        &self,
        memos: &Memos<K, T>,
        key: K,
        make: impl FnOnce() -> (T, Vec<FileId>),
    ) -> T {
        let generation = self.engine_and_generation().1;
        let known = locked(&memos.0)
            .get(&key)
            .filter(|memo| memo.generation == generation)
            .map(|memo| (memo.reads.clone(), memo.value.clone()));
        if let Some((reads, value)) = known.filter(|(reads, _)| {
            reads
                .iter()
                .all(|(id, loaded)| Arc::ptr_eq(loaded, &self.load(id)))
        }) {
            locked(&self.reads).extend(reads);
            return value;
        }
        let first = locked(&self.reads).len();
        let (value, used) = make();
        let used: Vec<_> = used
            .into_iter()
            .filter(|id| uri::scheme(id.uri()) == Some("file"))
            .map(|id| (id.clone(), self.load(&id)))
            .collect();
        locked(&self.reads).extend(used);
        let memo = Memo {
            generation,
            reads: locked(&self.reads)[first..].to_vec(),
            value: value.clone(),
        };
        let mut memos = locked(&memos.0);
        memos.retain(|_, other| other.generation == generation);
        // What a cancelled task made may be unfinished.
        memos.extend((!self.cancel.is_cancelled()).then_some((key, memo)));
        value
    }

    pub(super) fn compile(&self, target: &str, reach: Reach) -> Result<Schema, Error> {
        self.remembered(&self.memory.schemas, (reach, target.to_owned()), || {
            let mut engine = self.engine().clone();
            engine.options_mut().reach = reach;
            let compiled = engine.compile(target);
            let used = match &compiled {
                Ok(schema) => schema
                    .sources()
                    .map(|source| FileId::new(source.location()))
                    .collect(),
                // An error does not say which schemas were read, so a change to any may mend it.
                Err(_) => self.snapshot.of_kind(Kind::Schema).cloned().collect(),
            };
            (compiled, used)
        })
    }

    /// The schema that a test file names, or holds inline.
    pub(super) fn compile_test_target(
        &self,
        uri: &str,
        inline: Option<Document>,
    ) -> Result<Schema, Error> {
        inline.map_or_else(
            || self.compile(uri, Reach::Entry),
            |schema| self.engine().compile_document(uri, schema),
        )
    }

    /// The entry schema's URI. For a whole OpenAPI document it is that of its first component.
    pub(super) fn entry_target(&self) -> Result<String, Blocker> {
        let entry = self.snapshot.entry.as_ref().ok_or(Blocker::NoSchema)?;
        if uri::scheme(entry.file.uri()) != Some("file") {
            return Ok(format!("{}#{}", entry.file.uri(), entry.fragment));
        }
        let loaded = self.load(&entry.file);
        locked(&self.reads).push((entry.file.clone(), loaded.clone()));
        let document = loaded.only(&entry.file)?;
        let objects = Description::of(document.root())
            .filter(|_| entry.fragment.is_empty())
            .map(Description::schema_objects);
        let first = objects.and_then(|all| {
            all.iter()
                .map(|it| it.pointer())
                .min_by_key(|pointer| !pointer.starts_with("/components/schemas/"))
        });
        Ok(first.map_or_else(
            || format!("{}#{}", entry.file.uri(), entry.fragment),
            |pointer| uri::with_fragment(entry.file.uri(), &pointer),
        ))
    }

    /// The entry schema, unless it or a file that it refers to is broken.
    pub(super) fn entry(&self, reach: Reach) -> Result<Schema, Blocker> {
        let first = locked(&self.reads).len();
        let compiled = self.compile(&self.entry_target()?, reach);
        // The registry keeps a file's last good text, so a syntax error in it shows only here.
        let is_used = |id: &FileId| match &compiled {
            Ok(schema) => schema.sources().any(|source| source.location() == id.uri()),
            Err(error) => error
                .diagnostics()
                .iter()
                .any(|it| it.cause == Cause::Unavailable(id.uri().to_owned())),
        };
        let reads = self.reads();
        let mut broken = reads[first..].iter().filter_map(|(id, loaded)| {
            loaded
                .only(id)
                .err()
                .filter(|it| it.cause == Cause::Syntax && is_used(id))
        });
        match broken.find(|fault| {
            fault.place.as_ref().is_some_and(|it| {
                Syntax::of_path(&it.uri).is_some()
                    || self.snapshot.texts.contains_key(&FileId::new(&it.uri))
            })
        }) {
            Some(fault) => Err(fault.into()),
            None => Ok(compiled?),
        }
    }

    /// The instance in front, and each of its values.
    pub(super) fn instance(&self) -> Result<(FileId, Vec<Value>), Blocker> {
        let id = self.snapshot.instance.clone().ok_or(Blocker::NoInstance)?;
        let values = self.load(&id).values.clone()?;
        Ok((id, values))
    }
}
