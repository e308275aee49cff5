//! Opening a folder, and keeping its list of files true.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use schemascope_engine::Diagnostic;
use schemascope_engine::document::Syntax;

use super::loading::kind_on_disk;
use super::{File, FileId, Home, Notice, Session, Side, Workspace, lessons};
use crate::files::{self, Kind};
use crate::project::Project;

const MAX_FILES: usize = 5000;
const MAX_WATCHED_FOLDERS: usize = 2000;

struct Scan {
    folder: PathBuf,
    project_folder: PathBuf,
    /// A file that was known already has no kind.
    files: Vec<(FileId, Option<Kind>)>,
    folders: Vec<PathBuf>,
    project: Result<Option<Project>, Diagnostic>,
}

impl Scan {
    fn of(folder: PathBuf, project_folder: PathBuf, known: &HashSet<FileId>) -> Self {
        let mut folders = Vec::new();
        let paths: Vec<PathBuf> = files::walk(&folder, |entered| folders.push(entered.to_owned()))
            .flatten()
            .filter(|path| !files::is_coverage_report(path))
            .take(MAX_FILES)
            .collect();
        folders.truncate(MAX_WATCHED_FOLDERS);
        let files = paths
            .iter()
            .map(|path| (FileId::of(path), path))
            .map(|(id, path)| {
                (
                    id.clone(),
                    (!known.contains(&id)).then(|| kind_on_disk(path)),
                )
            });
        Self {
            files: files.collect(),
            folders,
            project: Project::load(&project_folder),
            project_folder,
            folder,
        }
    }
}

impl Workspace {
    /// With no session, the folder's entry schema opens, or its first, with an instance.
    pub(crate) fn open_folder(&mut self, folder: PathBuf, session: Option<Session>) {
        // The edits to a lesson belong to its copy, and would only be in the way elsewhere.
        let edited = self.open_files().filter(|(id, file, open)| {
            file.home == Home::Folder && open.buffer.is_modified() && !self.needs_name(id)
        });
        edited
            .map(|(id, ..)| id.clone())
            .filter(|_| self.lesson.is_some())
            .collect::<Vec<_>>()
            .iter()
            .for_each(|id| self.save(id));
        let is_lesson = session
            .as_ref()
            .is_some_and(|session| session.lesson.is_some());
        let scan = move || {
            let folder = files::normalised(&folder);
            let above = Project::folder_above(&folder).filter(|_| !is_lesson);
            Scan::of(folder.clone(), above.unwrap_or(folder), &HashSet::new())
        };
        self.background.on_disk(scan, move |workspace, scan| {
            workspace.leave_folder();
            workspace.lesson = session
                .as_ref()
                .and_then(|session| lessons::named(session.lesson.as_deref()?));
            if workspace.lesson.is_none() {
                workspace.settings.remember(&scan.folder);
            }
            if scan.files.len() == MAX_FILES {
                workspace.notices.push(Notice::Information(format!(
                    "Only the first {MAX_FILES} files of this folder are listed."
                )));
            }
            (workspace.folder, workspace.project_folder) =
                (Some(scan.folder.clone()), Some(scan.project_folder.clone()));
            workspace.take_scan(scan);
            let session = session.unwrap_or_else(|| workspace.first_sight());
            workspace.restore(session);
        });
    }

    /// Closes everything but unsaved work.
    fn leave_folder(&mut self) {
        let saved: Vec<FileId> = self
            .open_files()
            .filter(|(.., open)| !open.buffer.is_modified())
            .map(|(id, ..)| id.clone())
            .collect();
        saved.iter().for_each(|id| self.close(id));
        self.files.retain(|_, file| file.open.is_some());
        self.files
            .values_mut()
            .filter(|file| file.home == Home::Folder)
            .for_each(|file| file.home = Home::Elsewhere);
        self.tabs.iter_mut().for_each(|tabs| tabs.active = None);
        (self.entry, self.instance, self.read_as) = (None, None, self.overrides.read_as.clone());
        self.notices
            .retain(|notice| matches!(notice, Notice::Failure(_)));
    }

    fn take_scan(&mut self, scan: Scan) {
        let present: HashSet<&FileId> = scan.files.iter().map(|(id, _)| id).collect();
        self.files
            .retain(|id, file| file.open.is_some() || present.contains(id));
        for (id, kind) in &scan.files {
            let file = self.files.entry(id.clone()).or_insert(File {
                kind: kind.unwrap_or(Kind::Instance),
                home: Home::Folder,
                open: None,
            });
            file.home = if file.home == Home::Elsewhere {
                Home::Folder
            } else {
                file.home
            };
            file.kind = kind.filter(|_| file.open.is_none()).unwrap_or(file.kind);
        }
        self.project_fault = scan.project.as_ref().err().cloned();
        if self.lesson.is_none() || self.tabs(Side::Schema).active.is_none() {
            self.project = scan.project.ok().flatten().unwrap_or_default();
        }
        self.watcher.set_folders(scan.folders);
        self.touch();
    }

    /// Has the watcher follow the open files, and those that references lead to.
    pub(crate) fn watch(&mut self, referenced: &[FileId]) {
        let on_disk = self
            .open_files()
            .filter(|(_, file, _)| file.home != Home::Untitled)
            .map(|(id, ..)| id);
        let above = self
            .project_file()
            .filter(|_| self.project_folder != self.folder)
            .map(|path| FileId::of(&path));
        let wanted: BTreeSet<FileId> = on_disk
            .chain(referenced)
            .chain(&above)
            .filter(|id| id.uri().starts_with("file:"))
            .cloned()
            .collect();
        self.watcher.set_files(wanted);
    }

    pub(crate) fn watched_count(&self) -> usize {
        let listed = self
            .files
            .values()
            .filter(|file| file.home == Home::Folder)
            .count();
        listed
            + self
                .watcher
                .files()
                .filter(|id| {
                    self.files
                        .get(id)
                        .is_none_or(|file| file.home != Home::Folder)
                })
                .count()
    }

    /// The paths may be files or folders, and may be gone.
    pub(super) fn on_disk_change(&mut self, paths: &[PathBuf]) {
        let changed: Vec<FileId> = paths.iter().map(|path| FileId::of(path)).collect();
        let is_affected = |id: &FileId| {
            changed.iter().any(|it| {
                id.uri()
                    .strip_prefix(it.uri())
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
            })
        };
        let affected: BTreeSet<FileId> = self
            .files
            .keys()
            .chain(self.watcher.files())
            .filter(|id| is_affected(id))
            .cloned()
            .collect();
        affected.iter().for_each(|id| self.follow(id));
        if !affected.is_empty() {
            self.touch();
        }
        let is_listed = |path: &PathBuf| {
            Syntax::of_path(path).is_some() || path.extension().is_none() || !affected.is_empty()
        };
        let is_ours = |path: &PathBuf| {
            self.folder
                .as_ref()
                .is_some_and(|folder| path.starts_with(folder))
                && is_listed(path)
                || Some(path) == self.project_file().as_ref()
        };
        if let Some((folder, project_folder)) = self
            .folder
            .clone()
            .zip(self.project_folder.clone())
            .filter(|_| paths.iter().any(is_ours))
        {
            let known: HashSet<FileId> = self
                .files
                .keys()
                .filter(|id| !affected.contains(id))
                .cloned()
                .collect();
            self.background.on_disk(
                move || Scan::of(folder, project_folder, &known),
                |workspace, scan| {
                    if workspace.folder.as_ref() == Some(&scan.folder) {
                        workspace.take_scan(scan);
                    }
                },
            );
        }
        self.changed_on_disk.extend(affected);
    }
}
