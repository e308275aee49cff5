//! How projects are found from paths.

use std::path::{Path, PathBuf};

use super::walk::Visibility;
use super::{Basis, CONFIG_FILE, Contents, FileId, Kind, Reader};
use crate::files;

/// Gathers the projects that some paths belong to.
pub(crate) struct Finder<'r> {
    reader: &'r Reader,
    /// The files with no workspace file above them.
    loose: Contents,
    /// One for each workspace file.
    found: Vec<Contents>,
    /// The most files that one search lists.
    pub(crate) limit: usize,
    /// No workspace file is looked for above this folder.
    pub(crate) ceiling: PathBuf,
}

impl<'r> Finder<'r> {
    pub(crate) fn new(reader: &'r Reader) -> Self {
        Self {
            reader,
            loose: Contents::default(),
            found: Vec::new(),
            limit: usize::MAX,
            ceiling: PathBuf::new(),
        }
    }

    pub(crate) fn ignore_workspace_files(&mut self) {
        self.loose.basis = Basis::Nothing;
    }

    /// The nearest folder, from `start` upwards, that has a workspace file.
    pub(crate) fn project_folder_above(&self, start: &Path) -> Option<PathBuf> {
        if self.loose.basis == Basis::Nothing {
            return None;
        }
        let start = files::normalised(start);
        let mut folders = start
            .ancestors()
            .take_while(|folder| folder.starts_with(&self.ceiling));
        let has_file = |folder: &&Path| self.reader.exists(&FileId::of(&folder.join(CONFIG_FILE)));
        folders.find(has_file).map(Path::to_owned)
    }

    /// Reads the project above a path, if it has one and that is new.
    pub(crate) fn add_project_above(&mut self, path: &Path) -> &mut Contents {
        let Some(folder) = self.project_folder_above(path) else {
            return &mut self.loose;
        };
        let is_it = |contents: &Contents| contents.folder == folder;
        let index = self.found.iter().position(is_it).unwrap_or_else(|| {
            let mut contents = Contents {
                basis: Basis::WorkspaceFile,
                folder: folder.clone(),
                ..Contents::default()
            };
            contents.read_config(self.reader);
            contents.search(self.reader, &folder, self.limit);
            self.found.push(contents);
            self.found.len() - 1
        });
        &mut self.found[index]
    }

    /// Adds a file that the user has named, and may have said the kind of.
    pub(crate) fn add_file(&mut self, path: &Path, kind: Option<Kind>) {
        let (reader, path) = (self.reader, files::normalised(path));
        let contents = self.add_project_above(&path);
        contents.add(&reader.within([&*contents]), &path, Visibility::Plain);
        if let Some(kind) = kind {
            contents.files.insert(FileId::of(&path), kind);
        }
    }

    /// Adds a folder's files even if the project above passes it by, and the projects below it.
    pub(crate) fn add_folder(&mut self, folder: &Path) {
        let (reader, limit) = (self.reader, self.limit);
        let folder = files::normalised(folder);
        let contents = self.add_project_above(&folder);
        if contents.basis != Basis::WorkspaceFile && contents.files.is_empty() {
            contents.folder = folder.clone();
        }
        if contents.basis != Basis::WorkspaceFile || contents.folder != folder {
            contents.search(reader, &folder, limit);
        }
        for inner in contents.inner_projects.clone() {
            if inner.starts_with(&folder) {
                self.add_project_above(&inner);
            }
        }
    }

    /// Never empty. Any files with no workspace file above them are in the first.
    pub(crate) fn finish(mut self) -> Vec<Contents> {
        let has_loose = !self.loose.files.is_empty() || !self.loose.folders.is_empty();
        if has_loose || self.found.is_empty() {
            self.found.insert(0, self.loose);
        }
        for contents in &mut self.found {
            contents.promote_used_files(self.reader);
        }
        self.found
    }
}
