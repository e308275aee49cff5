//! Edits to several files that are made, undone and redone as one step.

use std::path::Path;
use std::sync::Arc;

use schemascope_engine::document::Encoding;

use super::file::Content;
use super::loading::opened;
use super::{File, Home, Notice, Side, Workspace};
use crate::analysis::changes::{Edits, FileEdit, followed};
use crate::files;
use crate::project::{FileId, Kind};
use crate::text::{Buffer, Grouping, Version};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Travel {
    Undo,
    Redo,
}

#[derive(Default)]
pub(super) struct JointHistory {
    done: Vec<JointStep>,
    undone: Vec<JointStep>,
}

impl JointHistory {
    fn waiting_for(&mut self, travel: Travel) -> &mut Vec<JointStep> {
        match travel {
            Travel::Undo => &mut self.done,
            Travel::Redo => &mut self.undone,
        }
    }
}

struct JointStep {
    edits: Arc<Edits>,
    /// For each of the edits, the name that its file has now and the state that its buffer was left
    /// in.
    states: Vec<(FileId, u64)>,
    /// Later than every edit so far, when it was last made or undone.
    version: Version,
}

impl Workspace {
    /// Opens the files that are closed, and then edits all of them or none.
    pub(crate) fn apply(&mut self, edits: Arc<Edits>) {
        let files = edits.files.iter().map(|edit| edit.file.clone()).collect();
        self.open_then(files, |workspace, borrowed| {
            workspace.edit_together(edits, borrowed)
        });
    }

    /// Goes on with the files that had to be opened.
    fn open_then(
        &mut self,
        mut closed: Vec<FileId>,
        then: impl FnOnce(&mut Self, Vec<FileId>) + Send + 'static,
    ) {
        closed.retain(|id| self.open(id).is_none());
        if closed.is_empty() {
            return then(self, closed);
        }
        let read = move || {
            let read_one = |id: FileId| {
                let content = Content::read(&id.path().unwrap_or_default(), Encoding::UTF_8);
                Ok((opened(&id, content)?, id))
            };
            closed
                .into_iter()
                .map(read_one)
                .collect::<Result<Vec<_>, schemascope_engine::Diagnostic>>()
        };
        self.background
            .on_disk(read, move |workspace, read| match read {
                Ok(opened) => {
                    let mut borrowed = Vec::new();
                    for (open, id) in opened {
                        borrowed.push(id.clone());
                        workspace.open_behind(id, open);
                    }
                    then(workspace, borrowed);
                }
                Err(fault) => workspace.fail(format!("Nothing was changed: {}.", fault.message)),
            });
    }

    /// Gives a file a tab, and leaves in front what is.
    fn open_behind(&mut self, id: FileId, mut open: super::Open) {
        open.buffer.set_language(self.language_of(&id));
        let unlisted = File {
            kind: Kind::Instance,
            home: Home::Elsewhere,
            open: None,
        };
        let file = self.files.entry(id.clone()).or_insert(unlisted);
        if file.open.is_none() {
            file.open = Some(open);
            let tabs = &mut self.tabs[Side::of(file.kind) as usize];
            tabs.files.push(id);
        }
    }

    fn edit_together(&mut self, edits: Arc<Edits>, borrowed: Vec<FileId>) {
        for edit in &edits.files {
            if self
                .open(&edit.file)
                .is_none_or(|open| *open.buffer.rope() != edit.old)
            {
                let name = edit.file.name();
                return self.fail(format!(
                    "Nothing was changed, because {name} was edited meanwhile."
                ));
            }
        }
        // A file that cannot be moved must leave the references to it as they are.
        self.move_file_then(edits.moved_file.clone(), move |workspace| {
            let mut states = Vec::new();
            for edit in &edits.files {
                let id = renamed(&edit.file, edits.moved_file.as_ref());
                if let Some(open) = workspace.open_mut(&id) {
                    open.buffer
                        .edit(edit.replacements.clone(), None, Grouping::Alone);
                    states.push((id, open.buffer.checkpoint()));
                }
            }
            let mut step = JointStep {
                edits,
                states,
                version: Version::default(),
            };
            workspace.finish(&mut step, Travel::Redo, borrowed);
            workspace.joint.undone.clear();
            workspace.joint.done.push(step);
        });
    }

    /// Undoes or redoes a joint step, if that is what is next for the file in front or is the last
    /// thing that happened. Returns whether it did.
    pub(crate) fn travel_together(&mut self, front: Option<&FileId>, travel: Travel) -> bool {
        let Some(step) = self.joint.waiting_for(travel).pop() else {
            return false;
        };
        let is_latest = self
            .open_files()
            .all(|(_, _, open)| open.buffer.version() < step.version);
        let mut is_next_here = false;
        for (id, state) in step.states.iter().filter(|(id, _)| Some(id) == front) {
            is_next_here = self
                .open_mut(id)
                .is_some_and(|open| open.buffer.checkpoint() == *state);
        }
        if !is_latest && !is_next_here {
            self.joint.waiting_for(travel).push(step);
            return false;
        }
        let files = step.states.iter().map(|(id, _)| id.clone()).collect();
        self.open_then(files, move |workspace, borrowed| {
            workspace.retrace(step, travel, borrowed)
        });
        true
    }

    fn retrace(&mut self, mut step: JointStep, travel: Travel, borrowed: Vec<FileId>) {
        for ((id, _), edit) in step.states.iter().zip(&step.edits.files) {
            let text = self.open(id).map(|open| open.buffer.rope());
            if text.is_none_or(|text| *text != edit.old && *text != edit.new) {
                return self.notices.push(Notice::Information(format!(
                    "Nothing was changed, because {} was edited since. From now on each \
                     file's part is undone and redone alone.",
                    id.name()
                )));
            }
        }
        let moved_file = oriented(&step.edits.moved_file, travel);
        self.move_file_then(moved_file.clone(), move |workspace| {
            for ((id, state), edit) in step.states.iter_mut().zip(&step.edits.files) {
                *id = renamed(id, moved_file.as_ref());
                if let Some(open) = workspace.open_mut(id) {
                    retrace_in(&mut open.buffer, *state, edit, travel);
                    *state = open.buffer.checkpoint();
                }
            }
            workspace.finish(&mut step, travel, borrowed);
            match travel {
                Travel::Undo => workspace.joint.undone.push(step),
                Travel::Redo => workspace.joint.done.push(step),
            }
        });
    }

    /// All of a step but the edits to buffers and the move of a file.
    fn finish(&mut self, step: &mut JointStep, travel: Travel, borrowed: Vec<FileId>) {
        let edits = &step.edits;
        if let Some(movement) = oriented(&edits.moved_value, travel) {
            let schemas = self
                .entry
                .iter_mut()
                .chain(&mut self.likeliest)
                .chain(self.chosen.values_mut());
            for schema in schemas {
                *schema = followed(schema, &movement);
            }
        }
        match (&edits.created, travel) {
            (Some((id, text)), Travel::Redo) => self.create(id, text, edits),
            (Some((id, text)), Travel::Undo) => self.take_back(id, text, edits),
            (None, _) => {}
        }
        if let (Some((instances, schema)), Travel::Redo) = (&edits.paired, travel) {
            self.chosen
                .extend(instances.iter().map(|id| (id.clone(), schema.clone())));
            self.entry = Some(schema.clone());
        }
        if edits.must_be_saved() {
            for (id, _) in &step.states {
                self.save(id);
            }
            let moved_file = oriented(&edits.moved_file, travel);
            self.after_disk(move |workspace| {
                for id in &borrowed {
                    workspace.close_if_saved(&renamed(id, moved_file.as_ref()));
                }
            });
        }
        self.touch();
        step.version = Version::fresh();
    }

    fn close_if_saved(&mut self, id: &FileId) {
        if self.open(id).is_some_and(|open| !open.buffer.is_modified()) {
            self.close(id);
        }
    }

    fn create(&mut self, id: &FileId, text: &str, edits: &Edits) {
        self.add_unsaved(id.clone(), Kind::Schema, text);
        if edits.must_be_saved()
            && let Some(path) = id.path()
        {
            // If the folder cannot be made, the save says so.
            let make_folder = move || path.parent().map(std::fs::create_dir_all);
            self.background.on_disk(make_folder, |_, _| {});
            self.save(id);
        }
    }

    /// Removes the file that a step created, unless the user has saved it or changed it.
    fn take_back(&mut self, id: &FileId, text: &str, edits: &Edits) {
        let is_edited = self.open(id).is_some_and(|it| it.buffer.rope() != text);
        if is_edited || !(edits.must_be_saved() || self.needs_name(id)) {
            return;
        }
        self.close(id);
        if edits.must_be_saved()
            && let Some(path) = id.path()
        {
            let text = text.to_owned();
            let remove = move || match std::fs::read_to_string(&path) {
                Ok(found) if found == text => std::fs::remove_file(path),
                _ => Ok(()),
            };
            let name = id.name();
            self.background
                .on_disk(remove, move |workspace, removed| match removed {
                    Ok(()) => workspace.on_disk_change(super::watcher::Change::Anything),
                    Err(error) => workspace.fail(format!(
                        "{name} could not be removed: {}.",
                        files::reason(&error)
                    )),
                });
        }
    }

    fn move_file_then(
        &mut self,
        movement: Option<[FileId; 2]>,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        let Some([from, to]) = movement else {
            return then(self);
        };
        if self.open(&to).is_some_and(|open| open.buffer.is_modified()) {
            return self.fail(format!(
                "Nothing was changed, because another {} is open with unsaved edits.",
                to.name()
            ));
        }
        let paths = [&from, &to].map(|id| id.path().unwrap_or_default());
        self.background.on_disk(
            move || rename(&paths[0], &paths[1]),
            move |workspace, moved| match moved {
                Ok(()) => {
                    workspace.settle_at(&from, to);
                    workspace.files.remove(&from);
                    workspace.on_disk_change(super::watcher::Change::Anything);
                    then(workspace);
                }
                Err(error) => {
                    let (name, cause) = (from.name(), files::reason(&error));
                    workspace.fail(format!(
                        "Nothing was changed, because {name} could not be moved: {cause}."
                    ));
                }
            },
        );
    }
}

/// Uses the buffer's own history if the edit is next there. One that was closed meanwhile has none.
fn retrace_in(buffer: &mut Buffer, state: u64, edit: &FileEdit, travel: Travel) {
    let wanted = match travel {
        Travel::Undo => &edit.old,
        Travel::Redo => &edit.new,
    };
    if buffer.rope() != wanted && buffer.checkpoint() == state {
        match travel {
            Travel::Undo => buffer.undo(),
            Travel::Redo => buffer.redo(),
        }
    }
    if buffer.rope() != wanted {
        buffer.replace_all(wanted, buffer.language());
    }
}

fn rename(from: &Path, to: &Path) -> std::io::Result<()> {
    if to.exists() {
        return Err(std::io::ErrorKind::AlreadyExists.into());
    }
    std::fs::create_dir_all(to.parent().unwrap_or(to))?;
    std::fs::rename(from, to)
}

/// From where to where something goes, in one direction of travel.
fn oriented<T: Clone>(movement: &Option<[T; 2]>, travel: Travel) -> Option<[T; 2]> {
    let mut movement = movement.clone()?;
    if travel == Travel::Undo {
        movement.reverse();
    }
    Some(movement)
}

fn renamed(id: &FileId, movement: Option<&[FileId; 2]>) -> FileId {
    match movement {
        Some([from, to]) if from == id => to.clone(),
        _ => id.clone(),
    }
}
