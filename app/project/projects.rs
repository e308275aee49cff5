//! All the projects of one run or one window. Each file belongs to the nearest workspace file above
//! it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use schemascope_engine::document::Syntax;
use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Cause, Diagnostic, Engine};

use super::compile::Cache;
use super::references::Reference;
use super::resolved::Resolved;
use super::{
    Basis, Contents, FileId, Kind, Library, Overlay, Overrides, Project, Reader, Storage, Texts,
    Web, locked,
};
use crate::text::Version;

/// What stays the same while the files change.
pub(crate) struct Environment {
    /// What every project's engine starts from.
    pub(crate) engine: Engine,
    pub(crate) resolved: Resolved,
    /// With the headers that the user gave, and no cache yet.
    pub(crate) http: HttpRetriever,
    library: Arc<Library>,
    caches: Mutex<HashMap<PathBuf, Arc<Cache>>>,
}

impl Environment {
    pub(crate) fn new(engine: Engine) -> Self {
        Self {
            library: Arc::new(Library::new(engine.options().json)),
            engine,
            resolved: Resolved::default(),
            http: HttpRetriever::new(),
            caches: Mutex::default(),
        }
    }

    /// The same, with nothing remembered.
    pub(crate) fn afresh(&self) -> Self {
        Self {
            resolved: self.resolved.clone(),
            http: self.http.clone(),
            ..Self::new(self.engine.clone())
        }
    }

    /// The same for another storage, from which the schemas that the user gave are read again.
    pub(crate) fn on(&self, storage: Arc<dyn Storage>) -> (Self, Reader) {
        let mut environment = self.afresh();
        let reader = environment.reader(storage);
        environment.resolved = self.resolved.read_again(&reader);
        (environment, reader)
    }

    pub(crate) fn reader(&self, storage: Arc<dyn Storage>) -> Reader {
        Reader::new(storage, self.library.clone())
    }
}

/// What the user has chosen for every project.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choices {
    pub(crate) overrides: Overrides,
    pub(crate) web: Web,
    pub(crate) network: Network,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Network {
    /// Hosts are contacted unless the engine is offline.
    #[default]
    Direct,
    /// Only the cache is read. The version changes whenever that may have.
    CacheOnly(Version),
}

pub(crate) struct Projects {
    pub(crate) reader: Reader,
    /// Never empty. The first takes the files that are in no other.
    all: Vec<Project>,
    /// The folders of those with a workspace file, and their places in `all`. Inner ones come
    /// first.
    folders: Vec<(FileId, usize)>,
}

impl Projects {
    pub(crate) fn new(
        environment: Arc<Environment>,
        reader: Reader,
        contents: Vec<Contents>,
        choices: Choices,
    ) -> Self {
        let reader = reader.within(&contents);
        let mut caches = locked(&environment.caches);
        let (mut all, mut folders) = (Vec::new(), Vec::new());
        for contents in contents {
            if contents.basis == Basis::WorkspaceFile {
                folders.push((FileId::of(&contents.folder), all.len()));
            }
            all.push(Project {
                cache: caches.entry(contents.folder.clone()).or_default().clone(),
                contents,
                reader: reader.clone(),
                environment: environment.clone(),
                choices: choices.clone(),
                prepared: Default::default(),
                descriptions: Default::default(),
                schemas_by_stem: Default::default(),
                wanted: Mutex::default(),
            });
        }
        folders.sort_by_key(|(folder, _)| std::cmp::Reverse(folder.uri().len()));
        Self {
            reader,
            all,
            folders,
        }
    }

    /// Frees what was compiled for folders that are no longer open.
    pub(crate) fn forget_others(&self) {
        let is_open = |folder: &PathBuf| {
            self.iter()
                .any(|project| project.contents.folder == *folder)
        };
        let mut caches = locked(&self.all[0].environment.caches);
        let closed: Vec<_> = caches.extract_if(|folder, _| !is_open(folder)).collect();
        drop(caches);
        drop(closed);
    }

    /// The same projects, with every instance read in one syntax.
    pub(crate) fn with_instances_in(mut self, syntax: Syntax) -> Self {
        let instances = self
            .all
            .iter()
            .flat_map(|it| it.contents.of_kind(Kind::Instance));
        self.reader.forced = Arc::new(instances.map(|file| (file.clone(), syntax)).collect());
        for project in &mut self.all {
            // A catalog looks like an instance.
            if let Some(catalog) = project.catalog_file() {
                Arc::make_mut(&mut self.reader.forced).remove(&catalog);
            }
            project.reader = self.reader.clone();
        }
        self
    }

    /// The same projects, as they would be with these texts.
    pub(crate) fn with_texts(&self, texts: Texts) -> Self {
        let under = self.reader.storage.clone();
        self.read_again_from(Arc::new(Overlay {
            texts: Arc::new(texts),
            under,
        }))
    }

    /// The same projects, with a file that is not there yet.
    pub(crate) fn with_file(mut self, file: &FileId, kind: Kind) -> Self {
        let owner = self.index_of(file);
        self.all[owner].contents.files.insert(file.clone(), kind);
        self
    }

    pub(crate) fn without_file(mut self, file: &FileId) -> Self {
        for project in &mut self.all {
            project.contents.files.remove(file);
        }
        self
    }

    /// The same files, with nothing remembered of their content.
    pub(crate) fn read_again_from(&self, storage: Arc<dyn Storage>) -> Self {
        let (environment, reader) = self.all[0].environment.on(storage);
        let mut contents: Vec<Contents> = self
            .iter()
            .map(|project| project.contents.clone())
            .collect();
        for one in &mut contents {
            if one.basis == Basis::WorkspaceFile {
                one.read_config(&reader);
            }
        }
        Self::new(
            Arc::new(environment),
            reader,
            contents,
            self.all[0].choices.clone(),
        )
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Project> {
        self.all.iter()
    }

    pub(crate) fn of(&self, file: &FileId) -> &Project {
        &self.all[self.index_of(file)]
    }

    fn index_of(&self, file: &FileId) -> usize {
        let owner = self
            .folders
            .iter()
            .find(|(folder, _)| file.is_within(folder));
        owner.map_or(0, |&(_, index)| index)
    }

    pub(crate) fn kind_of(&self, file: &FileId) -> Option<Kind> {
        self.of(file).contents.files.get(file).copied()
    }

    fn owns(&self, project: &Project, file: &FileId) -> bool {
        std::ptr::eq(self.of(file), project)
    }

    /// Every file once, in the order of a listing.
    pub(crate) fn files(&self) -> Vec<(FileId, Kind)> {
        let mut files = Vec::new();
        for project in self.iter() {
            let own = project
                .contents
                .files
                .iter()
                .filter(|(file, _)| self.owns(project, file));
            files.extend(own.map(|(file, &kind)| (file.clone(), kind)));
        }
        files.sort_by_cached_key(|(file, _)| file.listing_order());
        files
    }

    /// A warning for each file that may refer to others, and does not parse.
    pub(crate) fn unread_referrers(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (file, kind) in self.files() {
            if kind == Kind::Script || !file.is_local() {
                continue;
            }
            let facts = self.reader.facts(&file);
            if facts.fault.is_some() && (kind != Kind::Instance || facts.own_schema.is_some()) {
                let message = format!(
                    "{} does not parse, so any references in it are not mended",
                    file.name()
                );
                warnings.push(Diagnostic::warning(Cause::Syntax, message));
            }
        }
        warnings
    }

    /// Every reference from one of the files, or from a workspace file, to another file.
    pub(crate) fn references(&self) -> Vec<Reference> {
        let mut references = Vec::new();
        for project in self.iter() {
            let all = project.contents.references(&self.reader);
            references.extend(all.into_iter().filter(|it| self.owns(project, &it.from)));
        }
        references
    }
}
