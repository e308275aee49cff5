//! Compiling and checking a project's schemas. A result is kept while the files that it was made
//! from stay.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex};

use schemascope_engine::description::Outline;
use schemascope_engine::document::Syntax;
use schemascope_engine::lint::Linted;
use schemascope_engine::retrieve::{Body, Request, RetrieveError, Retrieved};
use schemascope_engine::{Cancel, Diagnostic, Engine, Error, Origin, Reach, Schema};

use super::catalog::Catalog;
use super::descriptions::Outlines;
use super::registry::Registry;
use super::storage::Stamp;
use super::{FileId, Network, Project, Reader, Target, is_general, locked};
use crate::text::Version;

/// What outlives one state of a project.
#[derive(Default)]
pub(super) struct Cache {
    registry: Mutex<Option<Registry>>,
    schemas: Memos<(Target, Reach), Result<Schema, Error>>,
    checks: Memos<(Target, Vec<String>), Arc<Inspection>>,
    outline_memos: Memos<FileId, Option<Arc<Outline>>>,
    /// The last that could be had of each description.
    pub(super) outlines: Mutex<(Outlines, Version)>,
    pub(super) catalog: Mutex<Option<Arc<Catalog>>>,
}

/// The registry as it is for one state of the project.
pub(super) struct Prepared {
    pub(super) engine: Engine,
    generation: Version,
    registered: Vec<FileId>,
    conflicts: Arc<HashMap<FileId, Diagnostic>>,
    pub(super) fault: Option<Diagnostic>,
    pub(super) script_faults: Vec<Diagnostic>,
}

/// All that the engine has against one schema, and against those that it refers to.
pub(crate) struct Inspection {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// `None` if the schema could not be read.
    pub(crate) linted: Option<Linted>,
}

/// An engine, with the versions of the registry and of the outlines that it knows.
#[derive(Clone, Copy)]
struct VersionedEngine<'a> {
    engine: &'a Engine,
    generation: [Version; 2],
}

struct Memo<T> {
    generation: [Version; 2],
    made_from: Vec<(FileId, Stamp)>,
    value: T,
}

/// Each has a lock of its own, so that threads which want the same thing make it once.
struct Memos<K, T>(Mutex<HashMap<K, Slot<T>>>);
type Slot<T> = Arc<Mutex<Option<Memo<T>>>>;

impl<K, T> Default for Memos<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// A result, and what it depends on besides the files that were retrieved for it.
enum Made<T> {
    From(T, Vec<FileId>),
    Unfinished(T),
}

impl Project {
    pub(super) fn prepared(&self) -> &Prepared {
        self.prepared.get_or_init(|| {
            let mut slot = locked(&self.cache.registry);
            if slot.take_if(|registry| !registry.fits(self)).is_some() {
                locked(&self.cache.schemas.0).clear();
                locked(&self.cache.checks.0).clear();
            }
            let registry = slot.get_or_insert_with(|| Registry::new(self));
            registry.update(self);
            Prepared {
                engine: registry.engine.clone(),
                generation: registry.generation,
                registered: registry.files().cloned().collect(),
                conflicts: registry.conflicts.clone(),
                fault: registry.fault.clone(),
                script_faults: registry.script_faults.clone(),
            }
        })
    }

    /// An engine with the project's choices and identifiers, which reads files as the project does.
    pub(crate) fn engine(&self) -> Engine {
        self.noting(self.versioned_engine().engine, Arc::default())
    }

    fn versioned_engine(&self) -> VersionedEngine<'_> {
        let descriptions = self.descriptions();
        VersionedEngine {
            engine: &descriptions.engine,
            generation: [self.prepared().generation, descriptions.version],
        }
    }

    /// The same engine, reading files as the project does and listing each that it asks for.
    fn noting(&self, engine: &Engine, retrieved: Arc<Mutex<Vec<FileId>>>) -> Engine {
        let mut engine = engine.clone();
        if !self.reader.storage.is_plain_disk() {
            let reader = self.reader.clone();
            engine.add_retriever("file", move |request: &Request<'_>| {
                let file = FileId::new(request.uri);
                locked(&retrieved).push(file.clone());
                retrieve(&reader, &file)
            });
        }
        engine
    }

    /// The warning for a schema whose identifier is another's.
    pub(crate) fn identifier_conflict(&self, file: &FileId) -> Option<&Diagnostic> {
        self.prepared().conflicts.get(file)
    }

    /// The local files that the results so far depend on, whether they exist or not.
    pub(crate) fn files_wanted(&self) -> Vec<FileId> {
        locked(&self.wanted)
            .iter()
            .cloned()
            .chain(self.contents.script_files())
            .collect()
    }

    pub(crate) fn compile(&self, target: &Target, reach: Reach) -> Result<Schema, Error> {
        self.remembered(
            self.versioned_engine(),
            &self.cache.schemas,
            (target.clone(), reach),
            |mut engine| {
                engine.options_mut().reach = reach;
                // The window asks before it contacts a host, and need not wait for the answer.
                engine.options_mut().defers_missing_documents |=
                    self.choices.network != Network::Direct;
                if let Some(fault) = self.fault_behind_last_good_text(&target.file) {
                    return Made::From(Err(fault.into()), vec![target.file.clone()]);
                }
                match engine.compile(&target.uri()) {
                    Ok(schema) => {
                        let fault = self.outdated_source(&schema);
                        let sources = sources_of(&schema);
                        Made::From(fault.map_or(Ok(schema), |fault| Err(fault.into())), sources)
                    }
                    // An error does not say which schemas were read, so a change to any may mend
                    // it.
                    Err(error) => Made::From(Err(error), self.prepared().registered.clone()),
                }
            },
        )
    }

    /// `uses` are the JSON Pointers that other files have into its document.
    pub(crate) fn inspect(
        &self,
        target: &Target,
        uses: &[String],
        cancel: &Cancel,
    ) -> Arc<Inspection> {
        self.remembered(
            self.versioned_engine(),
            &self.cache.checks,
            (target.clone(), uses.to_vec()),
            |engine| {
                if let Some(fault) = self.fault_behind_last_good_text(&target.file) {
                    let inspection = Inspection {
                        diagnostics: vec![fault],
                        linted: None,
                    };
                    return Made::From(Arc::new(inspection), vec![target.file.clone()]);
                }
                let checked = engine.check(&target.uri());
                let linted = checked.lint(uses, cancel);
                let mut sources = match &checked.schema {
                    Some(schema) => sources_of(schema),
                    None => self.prepared().registered.clone(),
                };
                sources.push(target.file.clone());
                sources.extend(self.descriptions().parts_of(&target.file));
                let inspection = Arc::new(Inspection {
                    diagnostics: checked.diagnostics,
                    linted,
                });
                if cancel.is_cancelled() {
                    Made::Unfinished(inspection)
                } else {
                    Made::From(inspection, sources)
                }
            },
        )
    }

    /// `None` if the description cannot be read. No host is contacted for it.
    pub(super) fn outline(&self, description: &FileId) -> Option<Arc<Outline>> {
        let prepared = self.prepared();
        let versioned = VersionedEngine {
            engine: &prepared.engine,
            generation: [prepared.generation, Version::default()],
        };
        self.remembered(
            versioned,
            &self.cache.outline_memos,
            description.clone(),
            |mut engine| {
                engine.options_mut().offline = true;
                let outline = engine.outline(description.uri()).ok();
                let documents = outline
                    .iter()
                    .flat_map(|it| it.documents().chain(it.descriptions()))
                    .map(FileId::new);
                let files = documents
                    .filter(FileId::is_local)
                    .chain([description.clone()])
                    .collect();
                Made::From(outline.map(Arc::new), files)
            },
        )
    }

    fn outdated_source(&self, schema: &Schema) -> Option<Diagnostic> {
        let mut registered = schema
            .sources()
            .filter(|it| it.origin() == Origin::Registered);
        registered
            .find_map(|source| self.fault_behind_last_good_text(&FileId::new(source.location())))
    }

    /// The registry keeps a file's last text that parsed, so the engine does not see a syntax error
    /// in it.
    fn fault_behind_last_good_text(&self, file: &FileId) -> Option<Diagnostic> {
        if !self.prepared().registered.contains(file) {
            return None;
        }
        self.reader.document(file).err()
    }

    fn remembered<K: Eq + Hash, T: Clone>(
        &self,
        versioned: VersionedEngine<'_>,
        memos: &Memos<K, T>,
        key: K,
        make: impl FnOnce(Engine) -> Made<T>,
    ) -> T {
        let generation = versioned.generation;
        let storage = &self.reader.storage;
        let slot = locked(&memos.0).entry(key).or_default().clone();
        let mut slot = locked(&slot);
        slot.take_if(|memo| {
            let has_changed = |(file, stamp): &(FileId, Stamp)| storage.stamp(file) != *stamp;
            memo.generation != generation || memo.made_from.iter().any(has_changed)
        });
        let memo = match &mut *slot {
            Some(memo) => memo,
            None => {
                let retrieved = Arc::<Mutex<Vec<FileId>>>::default();
                let (value, mut files) =
                    match make(self.noting(versioned.engine, retrieved.clone())) {
                        Made::From(value, files) => (value, files),
                        Made::Unfinished(value) => return value,
                    };
                files.append(&mut locked(&retrieved));
                let made_from = files
                    .into_iter()
                    .map(|file| (file.clone(), storage.stamp(&file)))
                    .collect();
                slot.insert(Memo {
                    generation,
                    made_from,
                    value,
                })
            }
        };
        locked(&self.wanted).extend(memo.made_from.iter().map(|(file, _)| file.clone()));
        memo.value.clone()
    }
}

fn sources_of(schema: &Schema) -> Vec<FileId> {
    let sources = schema
        .sources()
        .map(|source| FileId::new(source.location()));
    sources.filter(FileId::is_local).collect()
}

pub(super) fn retrieve(reader: &Reader, file: &FileId) -> Result<Retrieved, RetrieveError> {
    if !reader.exists(file) {
        return Err(RetrieveError::NotFound);
    }
    let syntax = reader.syntax(file);
    if is_general(syntax)
        && let Ok(document) = reader.document(file)
    {
        return Ok(Retrieved::new(Body::Document(document)));
    }
    // The engine words the fault, unless one of its media types can read the file after all.
    let mut retrieved = Retrieved::new(Body::Bytes(reader.storage.read(file)?));
    if syntax == Syntax::Yaml {
        retrieved.media_type = Some("application/yaml".to_owned());
    }
    Ok(retrieved)
}
