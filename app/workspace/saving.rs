//! Saving buffers, exports and the workspace file.

use std::path::PathBuf;

use super::file::{Content, Fingerprint};
use super::{DiskProblem, Home, Notice, Workspace};
use crate::files;
use crate::project::{CONFIG_FILE, Config, FileId, Kind};
use schemascope_engine::document::Syntax;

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
        if Syntax::of_path(target.uri()).is_some()
            && let Some(open) = &mut file.open
        {
            open.buffer.set_language(target.language());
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

    /// Changes the workspace's choices, and keeps them in its file if a folder is open. A file that
    /// could not be read is never overwritten.
    pub(crate) fn change_config(&mut self, change: impl FnOnce(&mut Config)) {
        let mut config = self.config().clone();
        change(&mut config);
        let text = config.to_text();
        self.with_syntaxes_followed(|workspace| workspace.contents[0].set_config(config));
        self.searches.config_changes += 1;
        self.touch();
        if self.folder.is_none()
            || self.lesson.is_some()
            || self.contents[0].config_fault().is_some()
        {
            return;
        }
        let path = self.contents[0].folder.join(CONFIG_FILE);
        let write = move || files::write_atomically(&path, text.as_bytes());
        self.background.on_disk(write, |workspace, written| {
            if let Err(error) = written {
                let cause = files::reason(&error);
                workspace.fail(format!(
                    "The choice holds for now, but {CONFIG_FILE} could not be saved: {cause}."
                ));
            }
        });
    }
}
