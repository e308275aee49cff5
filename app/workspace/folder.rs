//! Opening a folder, and keeping its list of files true.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::opening::Opening;
use super::watcher::Change;
use super::{CourseLesson, File, Home, Notice, Session, Workspace};
use crate::files;
use crate::project::{Contents, Environment, FileId, Finder, Kind, Projects};

const MAX_FILES: usize = 5000;

pub(super) struct Searches {
    /// Its own, since analysis reads buffers where a search reads the disk.
    environment: Arc<Environment>,
    is_running: bool,
    pub(super) is_due: bool,
    /// How often the user has changed the workspace file's choices.
    pub(super) config_changes: u64,
}

impl Searches {
    pub(super) fn new(environment: &Environment) -> Self {
        Self {
            environment: Arc::new(environment.afresh()),
            is_running: false,
            is_due: false,
            config_changes: 0,
        }
    }
}

struct Search {
    folder: PathBuf,
    contents: Vec<Contents>,
    /// The files of the folder itself.
    files: BTreeMap<FileId, Kind>,
    opening: Opening,
    config_changes: u64,
}

impl Workspace {
    /// The job that searches a folder. A lesson follows no workspace file above it.
    fn search(&self, folder: &Path, is_lesson: bool) -> impl FnOnce() -> Search + Send + use<> {
        let folder = files::normalised(folder);
        let environment = self.searches.environment.clone();
        let reader = environment.reader(self.disk.clone());
        let (choices, memory) = (self.project_choices(), self.settings.memory_of(&folder));
        let config_changes = self.searches.config_changes;
        move || {
            let mut finder = Finder::new(&reader);
            finder.limit = MAX_FILES;
            if is_lesson {
                finder.ceiling = folder.clone();
            }
            finder.add_folder(&folder);
            let contents = finder.finish();
            let projects = Projects::new(environment, reader, contents.clone(), choices);
            let own = FileId::of(&folder);
            let opening = Opening::of(&projects, &own, &memory);
            projects.reader.library.keep_only(|_| false);
            let files = projects
                .files()
                .into_iter()
                .filter(|(file, _)| file.is_within(&own));
            Search {
                folder,
                contents,
                files: files.collect(),
                opening,
                config_changes,
            }
        }
    }

    pub(crate) fn open_folder(&mut self, folder: PathBuf, session: Option<Session>) {
        self.enter_folder(folder, session, None);
    }

    pub(super) fn enter_folder(
        &mut self,
        folder: PathBuf,
        session: Option<Session>,
        lesson: Option<CourseLesson>,
    ) {
        // The edits to a lesson belong to its copy, and would only be in the way elsewhere.
        if self.lesson.is_some() {
            for id in self
                .tabs
                .iter()
                .flat_map(|tabs| tabs.files.clone())
                .collect::<Vec<_>>()
            {
                let is_edited = self.open(&id).is_some_and(|open| open.buffer.is_modified());
                if is_edited && self.files[&id].home == Home::Folder && !self.needs_name(&id) {
                    self.save(&id);
                }
            }
        }

        self.background.on_disk(
            self.search(&folder, lesson.is_some()),
            move |workspace, search| {
                workspace.leave_folder();
                workspace.lesson = lesson;
                if workspace.lesson.is_none() {
                    workspace.settings.remember(&search.folder);
                }
                if search.contents.iter().any(|contents| contents.is_cut_short) {
                    let message = format!(
                        "Only the first {MAX_FILES} files of this folder are listed and judged."
                    );
                    workspace.notices.push(Notice::Information(message));
                }
                workspace.folder = Some(search.folder.clone());
                let session = session.unwrap_or_else(|| Session::of(&search.opening));
                workspace.take_search(search);
                workspace.restore(session);
            },
        );
    }

    /// Closes everything but unsaved work.
    fn leave_folder(&mut self) {
        self.remember_folder();
        let saved = self
            .open_files()
            .filter(|(.., open)| !open.buffer.is_modified());
        for id in saved.map(|(id, ..)| id.clone()).collect::<Vec<_>>() {
            self.close(&id);
        }
        self.files.retain(|_, file| file.open.is_some());
        for file in self.files.values_mut() {
            if file.home == Home::Folder {
                file.home = Home::Elsewhere;
            }
        }
        for tabs in &mut self.tabs {
            tabs.active = None;
        }
        self.contents = vec![Contents::default()];
        self.entry = None;
        self.likeliest = None;
        self.instance = None;
        self.chosen.clear();
        self.read_as = self.overrides.read_as.clone();
        self.notices
            .retain(|notice| matches!(notice, Notice::Failure(_)));
        self.touch();
    }

    fn take_search(&mut self, search: Search) {
        self.files
            .retain(|id, file| file.open.is_some() || search.files.contains_key(id));
        for (id, kind) in search.files {
            let file = self.files.entry(id).or_insert(File {
                kind,
                home: Home::Folder,
                open: None,
            });
            if file.home == Home::Elsewhere {
                file.home = Home::Folder;
            }
            if file.open.is_none() {
                file.kind = kind;
            }
        }
        let mut has_changed = search.contents.len() != self.contents.len();
        has_changed |= !search
            .contents
            .iter()
            .zip(&self.contents)
            .all(|(new, old)| new.is_like(old));
        if self.likeliest.is_none() && search.opening.likeliest.is_some() {
            self.likeliest = search.opening.likeliest;
            has_changed = true;
        }
        let folders = search
            .contents
            .iter()
            .flat_map(|contents| &contents.folders);
        self.watcher
            .set_folders(search.folder, folders.cloned().collect());
        self.with_syntaxes_followed(|workspace| workspace.contents = search.contents);
        if has_changed {
            self.touch();
        }
    }

    /// One search runs at a time, however fast files change.
    pub(super) fn search_again_if_due(&mut self) {
        if self.searches.is_running || !std::mem::take(&mut self.searches.is_due) {
            return;
        }
        let Some(folder) = &self.folder else { return };
        self.searches.is_running = true;
        self.background.on_disk(
            self.search(folder, self.lesson.is_some()),
            |workspace, mut search| {
                workspace.searches.is_running = false;
                if workspace.folder.as_ref() != Some(&search.folder) {
                    return;
                }
                // A lesson's choices are never written, and others may not have been when the
                // search read them.
                if workspace.lesson.is_some()
                    || search.config_changes != workspace.searches.config_changes
                {
                    search.contents[0].set_config(workspace.config().clone());
                }
                workspace.take_search(search);
            },
        );
    }

    /// Has the watcher follow the open files, and those that references lead to.
    pub(crate) fn watch(&mut self, referenced: &[FileId]) {
        let on_disk = self
            .open_files()
            .filter(|(_, file, _)| file.home != Home::Untitled);
        let all = on_disk.map(|(id, ..)| id).chain(referenced);
        let wanted = all.filter(|id| id.is_local()).cloned().collect();
        self.watcher.set_files(wanted);
    }

    pub(crate) fn watched_count(&self) -> usize {
        let is_listed = |id: &FileId| self.files.get(id).is_some_and(|it| it.home == Home::Folder);
        let listed = self.files.keys().filter(|id| is_listed(id));
        listed.count() + self.watcher.files().filter(|id| !is_listed(id)).count()
    }

    pub(super) fn on_disk_change(&mut self, change: Change) {
        self.searches.is_due = true;
        let in_projects = self
            .contents
            .iter()
            .flat_map(|contents| contents.files.keys());
        let known = self
            .files
            .keys()
            .chain(self.watcher.files())
            .chain(in_projects);
        let affected: BTreeSet<FileId> = match &change {
            Change::Listing => return,
            Change::Anything => known.cloned().collect(),
            Change::Paths(paths) => {
                let changed: Vec<FileId> = paths.iter().map(|path| FileId::of(path)).collect();
                known
                    .filter(|id| changed.iter().any(|path| id.is_within(path)))
                    .cloned()
                    .collect()
            }
        };
        if matches!(change, Change::Anything) {
            Arc::make_mut(&mut self.disk).note_change_to_all();
        }
        for id in affected {
            self.follow(&id);
            Arc::make_mut(&mut self.disk).note_change(id);
            self.touch();
        }
    }
}
