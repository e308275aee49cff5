//! Projects for tests, which are held in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use schemascope_engine::Engine;

use super::{Choices, Environment, FileId, Network, Projects, Storage, Target};
use crate::text::Version;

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
        .map(|&(name, text)| (name.to_owned(), text.to_owned()));
    let choices = Choices {
        network: Network::CacheOnly(Version::default()),
        ..Choices::default()
    };
    Projects::in_memory(
        Environment::new(Engine::new()),
        choices,
        &folder(),
        &texts.collect(),
    )
}
