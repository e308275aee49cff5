//! The one way in which a project is read.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use ropey::Rope;
use schemascope_engine::document;

use super::FileId;
use crate::text::{Language, Version};

/// Tells one state of a file from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stamp {
    Buffer(Version),
    Stored {
        modified: SystemTime,
        length: u64,
        last_change: Version,
    },
    Missing,
}

pub(crate) struct FolderEntry {
    pub(crate) path: PathBuf,
    pub(crate) is_folder: bool,
}

/// What a folder holds, if these are all the files that there are.
pub(super) fn entries_among<T>(files: &BTreeMap<PathBuf, T>, folder: &Path) -> Vec<FolderEntry> {
    let later = files.range(folder.to_owned()..);
    let below = later.map_while(|(path, _)| path.strip_prefix(folder).ok());
    let names: BTreeSet<_> = below.filter_map(|path| path.iter().next()).collect();
    let entry = |name| {
        let path = folder.join(name);
        FolderEntry {
            is_folder: !files.contains_key(&path),
            path,
        }
    };
    names.into_iter().map(entry).collect()
}

pub(crate) trait Storage: Send + Sync {
    fn stamp(&self, id: &FileId) -> Stamp;

    fn read(&self, id: &FileId) -> io::Result<Vec<u8>>;

    /// A link to a folder counts as a file.
    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>>;

    /// The language of a text that is being edited.
    fn language(&self, _: &FileId) -> Option<Language> {
        None
    }

    /// If so, the engine reads files with its own retriever, which its owner may have replaced.
    fn is_plain_disk(&self) -> bool {
        false
    }
}

#[derive(Clone, Default)]
pub(crate) struct Disk {
    /// The files that are known to have changed, which their time and size may not show.
    changes: HashMap<FileId, Version>,
    last_change_to_all: Version,
}

impl Disk {
    pub(crate) fn note_change(&mut self, file: FileId) {
        self.changes.insert(file, Version::fresh());
    }

    pub(crate) fn note_change_to_all(&mut self) {
        self.changes.clear();
        self.last_change_to_all = Version::fresh();
    }
}

impl Storage for Disk {
    fn stamp(&self, id: &FileId) -> Stamp {
        match id.path().and_then(|path| path.metadata().ok()) {
            Some(metadata) => Stamp::Stored {
                modified: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH),
                length: metadata.len(),
                last_change: *self.changes.get(id).unwrap_or(&self.last_change_to_all),
            },
            None => Stamp::Missing,
        }
    }

    fn read(&self, id: &FileId) -> io::Result<Vec<u8>> {
        let path = id
            .path()
            .ok_or_else(|| io::Error::other("it is not a local file"))?;
        document::read_file(&path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            entries.push(FolderEntry {
                path: entry.path(),
                is_folder,
            });
        }
        Ok(entries)
    }

    fn is_plain_disk(&self) -> bool {
        true
    }
}

/// A text that is not saved, or may not be.
pub(crate) struct Text {
    pub(crate) rope: Rope,
    pub(crate) version: Version,
    pub(crate) language: Language,
}

impl Text {
    pub(crate) fn new(text: &str, language: Language) -> Self {
        Self {
            rope: Rope::from(text),
            version: Version::fresh(),
            language,
        }
    }
}

pub(crate) type Texts = HashMap<FileId, Text>;

/// Texts that stand in for the files of another storage.
pub(crate) struct Overlay {
    pub(crate) texts: Arc<Texts>,
    pub(crate) under: Arc<dyn Storage>,
}

impl Storage for Overlay {
    fn stamp(&self, id: &FileId) -> Stamp {
        match self.texts.get(id) {
            Some(text) => Stamp::Buffer(text.version),
            None => self.under.stamp(id),
        }
    }

    fn read(&self, id: &FileId) -> io::Result<Vec<u8>> {
        match self.texts.get(id) {
            Some(text) => Ok(text.rope.to_string().into_bytes()),
            None => self.under.read(id),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        self.under.list(folder)
    }

    fn language(&self, id: &FileId) -> Option<Language> {
        match self.texts.get(id) {
            Some(text) => Some(text.language),
            None => self.under.language(id),
        }
    }
}
