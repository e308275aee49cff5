//! Parsed files. Each text is parsed once, however many tasks and schemas use it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use schemascope_engine::document::{Encoding, Strictness, Syntax};
use schemascope_engine::{Diagnostic, Document};

use super::facts::Facts;
use super::storage::Stamp;
use super::syntaxes::SyntaxRules;
use super::{Contents, FileId, Kind, Loaded, Storage, locked};
use crate::files;

/// A file's content, and how that is read.
type State = (Stamp, Syntax);

/// What was made from each file, with the state that the file was in.
struct Shelf<T>(Mutex<HashMap<FileId, (State, Arc<T>)>>);

impl<T> Shelf<T> {
    fn get(&self, id: &FileId, stamp: State) -> Option<Arc<T>> {
        let shelf = locked(&self.0);
        let (known, value) = shelf.get(id)?;
        (*known == stamp).then(|| value.clone())
    }

    fn put(&self, id: &FileId, stamp: State, value: Arc<T>) {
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
    /// Those of inner projects come first.
    syntax_rules: Arc<[SyntaxRules]>,
    /// The syntaxes that the command line gives files.
    pub(super) forced: Arc<HashMap<FileId, Syntax>>,
}

impl Reader {
    pub(crate) fn new(storage: Arc<dyn Storage>, library: Arc<Library>) -> Self {
        Self {
            storage,
            library,
            syntax_rules: Arc::default(),
            forced: Arc::default(),
        }
    }

    /// The same, reading files in the syntaxes that these projects give them.
    pub(super) fn within<'c>(&self, projects: impl IntoIterator<Item = &'c Contents>) -> Self {
        let mut projects: Vec<&Contents> = projects.into_iter().collect();
        projects.retain(|it| !it.rules.syntaxes.is_empty());
        projects.sort_by_key(|it| std::cmp::Reverse(it.folder.as_os_str().len()));
        Self {
            syntax_rules: projects
                .iter()
                .map(|it| it.rules.syntaxes.clone())
                .collect(),
            ..self.clone()
        }
    }

    pub(crate) fn syntax(&self, id: &FileId) -> Syntax {
        if let Some(&syntax) = self.forced.get(id) {
            return syntax;
        }
        let by_rule = self
            .syntax_rules
            .iter()
            .find_map(|rules| rules.of(&id.path()?));
        let named = by_rule
            .or_else(|| Syntax::of_path(id.uri()))
            .unwrap_or_default();
        self.storage
            .language(id)
            .map_or(named, |language| language.syntax_in(named))
    }

    pub(crate) fn exists(&self, id: &FileId) -> bool {
        self.storage.stamp(id) != Stamp::Missing
    }

    pub(crate) fn load(&self, id: &FileId) -> Arc<Loaded> {
        let stamp = (self.storage.stamp(id), self.syntax(id));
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
        let stamp = (self.storage.stamp(id), self.syntax(id));
        if let Some(known) = self.library.facts.get(id, stamp) {
            return known;
        }
        let facts = Facts::without_reading(id, self.syntax(id))
            .unwrap_or_else(|| self.read_facts(id, stamp));
        let facts = Arc::new(facts);
        self.library.facts.put(id, stamp, facts.clone());
        facts
    }

    fn read_facts(&self, id: &FileId, stamp: State) -> Facts {
        let known = self.library.loaded.get(id, stamp);
        let loaded = known.unwrap_or_else(|| Arc::new(self.parse(id, self.library.strictness)));
        let facts = match &loaded.parts[0].content {
            Ok(first) => Facts::of_document(self, id, &first.document, &loaded),
            Err(fault) => Facts::of_broken(id, &self.text_at_any_price(id), loaded.syntax, fault),
        };
        // A folder may hold more instances than memory does.
        if facts.kind != Kind::Instance || matches!(stamp, (Stamp::Buffer(_), _)) {
            self.library.loaded.put(id, stamp, loaded);
        }
        facts
    }

    pub(super) fn parse(&self, id: &FileId, strictness: Strictness) -> Loaded {
        let syntax = self.syntax(id);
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
