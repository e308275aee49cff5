//! Projects for tests, which are held in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use schemascope_engine::Engine;

use super::storage::{FolderEntry, Stamp};
use super::{Choices, Environment, FileId, Finder, Network, Projects, Storage, Target};
use crate::text::Version;

struct InMemory(BTreeMap<PathBuf, String>, Version);

impl Storage for InMemory {
    fn stamp(&self, id: &FileId) -> Stamp {
        match self.read(id) {
            Ok(_) => Stamp::Buffer(self.1),
            Err(_) => Stamp::Missing,
        }
    }

    fn read(&self, id: &FileId) -> io::Result<Vec<u8>> {
        let text = id.path().and_then(|path| self.0.get(&path));
        Ok(text.ok_or(io::ErrorKind::NotFound)?.clone().into_bytes())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let below = self
            .0
            .keys()
            .filter_map(|path| path.strip_prefix(folder).ok());
        let names: BTreeSet<_> = below.filter_map(|path| path.iter().next()).collect();
        let entry = |name| {
            let path = folder.join(name);
            FolderEntry {
                is_folder: !self.0.contains_key(&path),
                path,
            }
        };
        Ok(names.into_iter().map(entry).collect())
    }
}

/// Where the public suites and samples are.
pub(crate) fn public_data() -> PathBuf {
    std::env::var_os("SCHEMASCOPE_TEST_DATA").map_or_else(
        || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data"),
        PathBuf::from,
    )
}

/// The names and texts of the files in one of its folders.
pub(crate) fn public_files(folder: &str) -> BTreeMap<String, String> {
    let disk = super::Disk::default();
    let mut files = BTreeMap::new();
    for entry in disk.list(&public_data().join(folder)).unwrap_or_default() {
        let file = FileId::of(&entry.path);
        if let Ok(Ok(text)) = disk.read(&file).map(String::from_utf8) {
            files.insert(file.name(), text);
        }
    }
    files
}

pub(crate) fn folder() -> PathBuf {
    std::path::absolute("/project").unwrap()
}

pub(crate) fn file(name: &str) -> FileId {
    FileId::of(&folder().join(name))
}

pub(crate) fn target(written: &str) -> Target {
    Target::resolved(file("schemascope.json").uri(), written).unwrap()
}

/// A folder with these names and texts.
pub(crate) fn projects(files: &[(&str, &str)]) -> Projects {
    let texts = files
        .iter()
        .map(|&(name, text)| (folder().join(name), text.to_owned()));
    let storage = Arc::new(InMemory(texts.collect(), Version::fresh()));
    let environment = Arc::new(Environment::new(Engine::new()));
    let reader = environment.reader(storage);
    let mut finder = Finder::new(&reader);
    finder.add_folder(&folder());
    let choices = Choices {
        network: Network::CacheOnly(Version::default()),
        ..Choices::default()
    };
    Projects::new(environment, reader.clone(), finder.finish(), choices)
}
