//! A project whose files are held in memory.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::storage::{FolderEntry, Stamp, entries_among};
use super::{Choices, Environment, FileId, Finder, Project, Projects, Storage};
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
        Ok(entries_among(&self.0, folder))
    }
}

impl Projects {
    /// A folder that holds only these files, by their relative paths.
    pub(super) fn in_memory(
        environment: Environment,
        choices: Choices,
        folder: &Path,
        files: &BTreeMap<String, String>,
    ) -> Self {
        let texts = files
            .iter()
            .map(|(name, text)| (folder.join(name), text.clone()));
        let reader = environment.reader(Arc::new(InMemory(texts.collect(), Version::fresh())));
        let mut finder = Finder::new(&reader);
        finder.add_folder(folder);
        Self::new(
            Arc::new(environment),
            reader.clone(),
            finder.finish(),
            choices,
        )
    }
}

impl Project {
    /// The same for files that have nothing to do with this project, on the engine that it started
    /// from.
    pub(crate) fn apart(&self, folder: &Path, files: &BTreeMap<String, String>) -> Projects {
        let choices = Choices {
            overrides: Default::default(),
            ..self.choices.clone()
        };
        Projects::in_memory(self.environment.afresh(), choices, folder, files)
    }
}
