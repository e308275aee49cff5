//! Parsed files. Each text is parsed once, however many tasks and schemas use it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use schemascope_engine::document::{Encoding, Strictness};
use schemascope_engine::{Diagnostic, Document};

use super::facts::Facts;
use super::storage::Stamp;
use super::{FileId, Kind, Loaded, Storage, locked};
use crate::files;

/// What was made from each file, with the state that the file was in.
struct Shelf<T>(Mutex<HashMap<FileId, (Stamp, Arc<T>)>>);

impl<T> Shelf<T> {
    fn get(&self, id: &FileId, stamp: Stamp) -> Option<Arc<T>> {
        let shelf = locked(&self.0);
        let (known, value) = shelf.get(id)?;
        (*known == stamp).then(|| value.clone())
    }

    fn put(&self, id: &FileId, stamp: Stamp, value: Arc<T>) {
        // The old tree is freed outside the lock.
        let replaced = locked(&self.0).insert(id.clone(), (stamp, value));
        drop(replaced);
    }
}

pub(crate) struct Library {
    strictness: Strictness,
    loaded: Shelf<Loaded>,
    facts: Shelf<Facts>,
}

impl Library {
    pub(crate) fn new(strictness: Strictness) -> Self {
        Self {
            strictness,
            loaded: Shelf(Mutex::default()),
            facts: Shelf(Mutex::default()),
        }
    }

    /// Frees the other files' trees. The few facts about them stay.
    pub(crate) fn keep_only(&self, is_wanted: impl Fn(&FileId) -> bool) {
        let unwanted: Vec<_> = locked(&self.loaded.0)
            .extract_if(|id, _| !is_wanted(id))
            .collect();
        drop(unwanted);
    }
}

/// A storage, read through a library.
#[derive(Clone)]
pub(crate) struct Reader {
    pub(crate) storage: Arc<dyn Storage>,
    pub(crate) library: Arc<Library>,
}

impl Reader {
    pub(crate) fn exists(&self, id: &FileId) -> bool {
        self.storage.stamp(id) != Stamp::Missing
    }

    pub(crate) fn load(&self, id: &FileId) -> Arc<Loaded> {
        let stamp = self.storage.stamp(id);
        self.library.loaded.get(id, stamp).unwrap_or_else(|| {
            let loaded = Arc::new(self.parse(id, self.library.strictness));
            self.library.loaded.put(id, stamp, loaded.clone());
            loaded
        })
    }

    /// A file that must hold one value.
    pub(crate) fn document(&self, id: &FileId) -> Result<Arc<Document>, Diagnostic> {
        self.load(id).only(id)
    }

    pub(crate) fn facts(&self, id: &FileId) -> Arc<Facts> {
        let stamp = self.storage.stamp(id);
        if let Some(known) = self.library.facts.get(id, stamp) {
            return known;
        }
        let facts = Facts::of_lines(id, self.storage.syntax(id))
            .unwrap_or_else(|| self.read_facts(id, stamp));
        let facts = Arc::new(facts);
        self.library.facts.put(id, stamp, facts.clone());
        facts
    }

    fn read_facts(&self, id: &FileId, stamp: Stamp) -> Facts {
        let known = self.library.loaded.get(id, stamp);
        let loaded = known.unwrap_or_else(|| Arc::new(self.parse(id, self.library.strictness)));
        let facts = match &loaded.parts[0].content {
            Ok(first) => Facts::of_document(id, &first.document, &loaded),
            Err(fault) => Facts::of_broken(id, &self.text_at_any_price(id), loaded.syntax, fault),
        };
        // A folder may hold more instances than memory does.
        if facts.kind != Kind::Instance || matches!(stamp, Stamp::Buffer(_)) {
            self.library.loaded.put(id, stamp, loaded);
        }
        facts
    }

    pub(super) fn parse(&self, id: &FileId, strictness: Strictness) -> Loaded {
        let syntax = self.storage.syntax(id);
        match self.text(id) {
            Ok(text) => Loaded::parse(id, &text, syntax, strictness),
            Err(fault) => Loaded::unreadable(syntax, fault),
        }
    }

    pub(crate) fn text(&self, id: &FileId) -> Result<String, Diagnostic> {
        let unreadable =
            |error| files::unreadable(&id.path().unwrap_or_else(|| id.uri().into()), &error);
        let bytes = self.storage.read(id).map_err(unreadable)?;
        let encoding = Encoding::detect(&bytes);
        files::decode(id.uri(), bytes, encoding)
    }

    /// In any code page, the names that tell what a file is are plain ASCII.
    fn text_at_any_price(&self, id: &FileId) -> String {
        self.text(id).unwrap_or_else(|_| {
            String::from_utf8_lossy(&self.storage.read(id).unwrap_or_default()).into_owned()
        })
    }
}
