//! Saving buffers and exports.

use std::path::PathBuf;

use schemascope_engine::document::Syntax;

use super::file::{Content, Fingerprint};
use super::{DiskProblem, Home, Notice, Workspace};
use crate::files;
use crate::project::{FileId, Kind};
use crate::text::Language;

/// What a save does if the file is not as it was last seen.
#[derive(Clone, Copy, PartialEq, Eq)]
enum IfChanged {
    Ask,
    Overwrite,
}

impl Workspace {
    /// Whether saving must ask for a name: there is no file, or its name says another language.
    pub(crate) fn needs_name(&self, id: &FileId) -> bool {
        let is_converted = self.named_syntax(id).is_some()
            && self
                .open(id)
                .is_some_and(|open| open.buffer.language() != self.language_of(id));
        is_converted
            || self
                .files
                .get(id)
                .is_some_and(|file| matches!(file.home, Home::Untitled | Home::Remote))
    }

    pub(crate) fn save(&mut self, id: &FileId) {
        if let Some(path) = id.path() {
            self.write(id, path, IfChanged::Ask);
        }
    }

    /// Saves although the file has changed on disk.
    pub(crate) fn overwrite(&mut self, id: &FileId) {
        if let Some(path) = id.path() {
            self.write(id, path, IfChanged::Overwrite);
        }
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
            if if_changed == IfChanged::Ask && path.exists() {
                let is_ours = Content::read(&path, encoding).is_ok_and(|found| {
                    Some(found.fingerprint) == expected
                        || *last_written == Some((path.clone(), found.fingerprint))
                });
                if !is_ours {
                    return Err(DiskProblem::ChangedBeforeSave);
                }
            }
            let bytes = encoding.encode(&text).map_err(DiskProblem::Unencodable)?;
            files::write_atomically(&path, &bytes)
                .map_err(|error| DiskProblem::SaveFailed(files::reason(&error)))?;
            Ok(last_written.insert((path, Fingerprint::of(&text))).1)
        };
        self.background.on_disk(work, move |workspace, written| {
            let Some(open) = workspace.open_mut(&id) else {
                if written.is_err() {
                    workspace.fail(format!("{} could not be saved.", id.name()));
                }
                return;
            };
            open.disk_problem = written.as_ref().err().cloned();
            if let Ok(fingerprint) = written {
                open.on_disk = Some(fingerprint);
                open.buffer.set_saved(Some(checkpoint));
                let is_new = workspace.files[&id].home == Home::Untitled;
                workspace.settle_at(&id, target.clone());
                if is_new {
                    workspace.store_pairs_with(&target);
                }
            }
        });
    }

    /// Makes a buffer that of the file it was just written to.
    pub(super) fn settle_at(&mut self, id: &FileId, target: FileId) {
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
        // In the folder it would no longer follow the schema on show.
        if is_in_folder
            && file.kind == Kind::Instance
            && file.home != Home::Folder
            && self.instance.as_ref() == Some(id)
            && let Some(entry) = &self.entry
        {
            self.chosen.insert(id.clone(), entry.clone());
        }
        if let Some(schema) = self.chosen.remove(id) {
            self.chosen.insert(target.clone(), schema);
        }
        let is_listed = file.kind == Kind::Script || Syntax::of_path(target.uri()).is_some();
        file.home = if is_in_folder && is_listed {
            Home::Folder
        } else {
            Home::Elsewhere
        };
        if let Some(syntax) = self.named_syntax(&target)
            && let Some(open) = &mut file.open
        {
            open.buffer.set_language(Language::of(syntax));
        }
        self.files.insert(target.clone(), file);
        let tabs = self
            .tabs
            .iter_mut()
            .flat_map(|tabs| tabs.files.iter_mut().chain(&mut tabs.active));
        let schemas = self
            .entry
            .iter_mut()
            .chain(&mut self.likeliest)
            .chain(self.chosen.values_mut());
        for held in tabs
            .chain(&mut self.instance)
            .chain(schemas.map(|it| &mut it.file))
        {
            if held == id {
                *held = target.clone();
            }
        }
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
}
