//! Edits to several files that are made, undone and redone as one step.

use std::path::Path;
use std::sync::Arc;

use schemascope_engine::document::Encoding;

use super::file::Content;
use super::loading::opened;
use super::{File, Home, Notice, Side, Workspace};
use crate::analysis::changes::{Edits, followed};
use crate::files;
use crate::project::{FileId, Kind};
use crate::text::{Grouping, Version};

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

struct JointStep {
    edits: Arc<Edits>,
    /// The state that each edited buffer was left in, by the name that it has now.
    states: Vec<(FileId, u64)>,
    /// Later than every edit so far, when it was last made or undone.
    version: Version,
}

impl Workspace {
    /// Opens the files that are closed, and then edits all of them or none.
    pub(crate) fn apply(&mut self, edits: Arc<Edits>) {
        let wanted = edits.files.iter().map(|edit| edit.file.clone());
        let closed: Vec<FileId> = wanted.filter(|id| self.open(id).is_none()).collect();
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
                    for (open, id) in opened {
                        workspace.open_behind(id, open);
                    }
                    workspace.edit_together(edits);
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

    fn edit_together(&mut self, edits: Arc<Edits>) {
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
            workspace.finish(&mut step, Travel::Redo);
            workspace.joint.undone.clear();
            workspace.joint.done.push(step);
        });
    }

    /// Undoes or redoes a joint step, if that is what is next for the file in front or is the last
    /// thing that happened. Returns whether it did.
    pub(crate) fn travel_together(&mut self, front: Option<&FileId>, travel: Travel) -> bool {
        let steps = match travel {
            Travel::Undo => &mut self.joint.done,
            Travel::Redo => &mut self.joint.undone,
        };
        let Some(step) = steps.pop() else {
            return false;
        };
        let mut edited_since = Vec::new();
        for (id, state) in &step.states {
            if self
                .open_mut(id)
                .is_none_or(|open| open.buffer.checkpoint() != *state)
            {
                edited_since.push(id);
            }
        }
        let is_latest = self
            .open_files()
            .all(|(_, _, open)| open.buffer.version() < step.version);
        let is_next_here = step
            .states
            .iter()
            .any(|(id, _)| Some(id) == front && !edited_since.contains(&id));
        if let Some(other) = edited_since.first().filter(|_| is_next_here) {
            let message = format!(
                "{} was edited or closed since, so only this file's part of the change is \
                 affected.",
                other.name()
            );
            self.notices.push(Notice::Information(message));
            return false;
        }
        if !edited_since.is_empty() || !is_latest && !is_next_here {
            match travel {
                Travel::Undo => self.joint.done.push(step),
                Travel::Redo => self.joint.undone.push(step),
            }
            return false;
        }
        let moved_file = oriented(&step.edits.moved_file, travel);
        self.move_file_then(moved_file.clone(), move |workspace| {
            let mut step = step;
            for (id, state) in &mut step.states {
                *id = renamed(id, moved_file.as_ref());
                if let Some(open) = workspace.open_mut(id) {
                    match travel {
                        Travel::Undo => open.buffer.undo(),
                        Travel::Redo => open.buffer.redo(),
                    }
                    *state = open.buffer.checkpoint();
                }
            }
            workspace.finish(&mut step, travel);
            match travel {
                Travel::Undo => workspace.joint.undone.push(step),
                Travel::Redo => workspace.joint.done.push(step),
            }
        });
        true
    }

    /// All of a step but the edits to buffers and the move of a file.
    fn finish(&mut self, step: &mut JointStep, travel: Travel) {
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
            (Some((id, text)), Travel::Redo) => self.add_unsaved(id.clone(), Kind::Schema, text),
            // One that has been saved or typed in is the user's now.
            (Some((id, text)), Travel::Undo)
                if self.needs_name(id)
                    && self.open(id).is_some_and(|it| it.buffer.rope() == text) =>
            {
                self.close(id)
            }
            _ => {}
        }
        if let (Some((instances, schema)), Travel::Redo) = (&edits.paired, travel) {
            self.chosen
                .extend(instances.iter().map(|id| (id.clone(), schema.clone())));
            self.entry = Some(schema.clone());
        }
        if edits.must_be_saved() {
            let created = edits.created.iter().map(|(id, _)| id);
            for id in step.states.iter().map(|(id, _)| id).chain(created) {
                self.save(id);
            }
        }
        self.touch();
        step.version = Version::fresh();
    }

    fn move_file_then(
        &mut self,
        movement: Option<[FileId; 2]>,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        let Some([from, to]) = movement else {
            return then(self);
        };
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
