//! Saving buffers, exports and the workspace file.

use std::path::PathBuf;

use schemascope_engine::document::Syntax;

use super::file::{Content, Fingerprint};
use super::{DiskProblem, FileId, Home, Notice, Workspace};
use crate::files;
use crate::project::Project;

/// What a save does if the file is not as it was last seen.
#[derive(Clone, Copy, PartialEq, Eq)]
enum IfChanged {
    Ask,
    Overwrite,
}

impl Workspace {
    /// Whether saving must ask for a name: there is no file, or its name says another language.
    pub(crate) fn needs_name(&self, id: &FileId) -> bool {
        let is_converted = Syntax::of_path(id.uri()).is_some()
            && self
                .open(id)
                .is_some_and(|open| open.buffer.language() != id.language());
        is_converted
            || self
                .files
                .get(id)
                .is_some_and(|file| matches!(file.home, Home::Untitled | Home::Remote))
    }

    pub(crate) fn save(&mut self, id: &FileId) {
        id.path()
            .into_iter()
            .for_each(|path| self.write(id, path, IfChanged::Ask));
    }

    /// Saves although the file has changed on disk.
    pub(crate) fn overwrite(&mut self, id: &FileId) {
        id.path()
            .into_iter()
            .for_each(|path| self.write(id, path, IfChanged::Overwrite));
    }

    /// The caller has asked before replacing any file at the path.
    pub(crate) fn save_as(&mut self, id: &FileId, path: PathBuf) {
        let target = FileId::of(&path);
        if target != *id
            && self
                .open(&target)
                .is_some_and(|other| other.buffer.is_modified())
        {
            return self.fail(format!(
                "{} is open with unsaved edits. Save or close it first.",
                target.name()
            ));
        }
        self.write(id, path, IfChanged::Overwrite);
    }

    fn write(&mut self, id: &FileId, path: PathBuf, if_changed: IfChanged) {
        let Some(open) = self
            .open_mut(id)
            .filter(|open| !matches!(open.disk_problem, Some(DiskProblem::Undecodable(_))))
        else {
            return;
        };
        let (checkpoint, rope, encoding) = (
            open.buffer.checkpoint(),
            open.buffer.rope().clone(),
            open.encoding,
        );
        let expected = open.on_disk;
        let (id, target, last_written) = (id.clone(), FileId::of(&path), self.last_written.clone());
        let work = move || {
            let text = rope.to_string();
            let mut last_written = last_written
                .lock()
                .unwrap_or_else(std::sync::PoisonError::into_inner);
            let found = path.exists().then(|| {
                Content::read(&path, encoding)
                    .ok()
                    .map(|content| content.fingerprint)
            });
            let is_ours = |found| {
                found == expected
                    || last_written
                        .as_ref()
                        .is_some_and(|(at, print)| *at == path && Some(*print) == found)
            };
            if if_changed == IfChanged::Ask
                && found.is_some_and(|found| !is_ours(found) || found.is_none())
            {
                return Err(DiskProblem::ChangedBeforeSave);
            }
            let bytes = encoding.encode(&text).map_err(DiskProblem::Unencodable)?;
            files::write_atomically(&path, &bytes)
                .map_err(|error| DiskProblem::SaveFailed(files::reason(&error)))?;
            Ok(last_written.insert((path, Fingerprint::of(&text))).1)
        };
        self.background.on_disk(work, move |workspace, written| {
            let Some(open) = workspace.open_mut(&id) else {
                return written
                    .err()
                    .into_iter()
                    .for_each(|_| workspace.fail(format!("{} could not be saved.", id.name())));
            };
            open.disk_problem = written.as_ref().err().cloned();
            if let Ok(fingerprint) = written {
                open.on_disk = Some(fingerprint);
                open.buffer.set_saved(Some(checkpoint));
                workspace.settle_at(&id, target);
            }
        });
    }

    /// Makes a buffer that of the file it was just written to.
    fn settle_at(&mut self, id: &FileId, target: FileId) {
        let is_in_folder = self
            .folder
            .as_ref()
            .zip(target.path())
            .is_some_and(|(folder, path)| path.starts_with(folder));
        if target != *id {
            self.close(&target);
        }
        let Some(mut file) = self.files.remove(id) else {
            return;
        };
        if file.home == Home::Folder && target != *id {
            self.files.insert(
                id.clone(),
                super::File {
                    kind: file.kind,
                    home: Home::Folder,
                    open: None,
                },
            );
        }
        file.home = if is_in_folder && Syntax::of_path(target.uri()).is_some() {
            Home::Folder
        } else {
            Home::Elsewhere
        };
        if Syntax::of_path(target.uri()).is_some() {
            file.open
                .iter_mut()
                .for_each(|open| open.buffer.set_language(target.language()));
        }
        self.files.insert(target.clone(), file);
        let tabs = self
            .tabs
            .iter_mut()
            .flat_map(|tabs| tabs.files.iter_mut().chain(&mut tabs.active));
        let holders = tabs
            .chain(&mut self.instance)
            .chain(self.entry.iter_mut().map(|entry| &mut entry.file));
        holders
            .filter(|held| **held == *id)
            .for_each(|held| *held = target.clone());
        if target != *id {
            self.touch();
        }
    }

    /// Writes a text that is not a buffer, and says so.
    pub(crate) fn export(&mut self, path: PathBuf, text: impl FnOnce() -> String + Send + 'static) {
        let name = FileId::of(&path).name();
        self.background.on_disk(
            move || files::write_atomically(&path, text().as_bytes()),
            move |workspace, written| match written {
                Ok(()) => workspace
                    .notices
                    .push(Notice::Information(format!("Saved {name}."))),
                Err(error) => workspace.fail(format!(
                    "{name} could not be saved: {}.",
                    files::reason(&error)
                )),
            },
        );
    }

    /// Changes the workspace's choices, and keeps them in its file if a folder is open.
    pub(crate) fn change_project(&mut self, change: impl FnOnce(&mut Project)) {
        change(&mut self.project);
        self.touch();
        let Some(path) = self
            .project_file()
            .filter(|_| self.project_fault.is_none() && self.lesson.is_none())
        else {
            return;
        };
        let relative =
            |file: &FileId| schemascope_engine::uri::relative(FileId::of(&path).uri(), file.uri());
        let saved_entry = self.entry.as_ref().filter(|entry| {
            self.files
                .get(&entry.file)
                .is_some_and(|file| file.home == Home::Folder)
        });
        let entry = saved_entry.and_then(|entry| {
            Some(
                format!("{}#{}", relative(&entry.file)?, entry.fragment)
                    .trim_end_matches('#')
                    .to_owned(),
            )
        });
        self.project.entry = self.project.entry.take().or(entry);
        let text = self.project.to_text();
        self.background.on_disk(
            move || files::write_atomically(&path, text.as_bytes()),
            |workspace, written| {
                if let Err(error) = written {
                    workspace.fail(format!(
                        "The choice holds for now, but {} could not be saved: {}.",
                        files::PROJECT_FILE,
                        files::reason(&error)
                    ));
                }
            },
        );
    }
}
