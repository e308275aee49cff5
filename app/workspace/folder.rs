//! Opening a folder, a lesson or the last session, and keeping the list of files true.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use schemascope_engine::document::Syntax;
use schemascope_engine::{Diagnostic, uri};

use super::lessons::{self, Lesson};
use super::loading::kind_on_disk;
use super::{Entry, File, FileId, Home, Notice, Session, Side, Workspace};
use crate::files::{self, Kind};
use crate::project::{self, Project};

const MAX_FILES: usize = 5000;
const MAX_WATCHED_FOLDERS: usize = 2000;

struct Scan {
    folder: PathBuf,
    /// A file that was known already has no kind.
    files: Vec<(FileId, Option<Kind>)>,
    folders: Vec<PathBuf>,
    project: Result<Option<Project>, Diagnostic>,
}

impl Scan {
    fn of(folder: PathBuf, known: &HashSet<FileId>) -> Self {
        let mut folders = Vec::new();
        let paths: Vec<PathBuf> =
            files::walk(&folder, |entered| folders.push(entered.to_owned())).flatten().take(MAX_FILES).collect();
        folders.truncate(MAX_WATCHED_FOLDERS);
        let files = paths
            .iter()
            .map(|path| (FileId::of(path), path))
            .map(|(id, path)| (id.clone(), (!known.contains(&id)).then(|| kind_on_disk(path))));
        Self { files: files.collect(), folders, project: Project::load(&folder), folder }
    }
}

impl Workspace {
    /// A folder, or a schema and then its instances.
    pub(super) fn open_arguments(&mut self, paths: Vec<PathBuf>) {
        let inspect = move || {
            let (first, fragment) = files::split_target(&paths[0]);
            let folder = Some(first.clone()).filter(|first| first.is_dir()).or_else(|| Project::folder_above(&first));
            let below = |path: &PathBuf| {
                if path.is_dir() {
                    files::documents_under(path).flatten().take(20).collect()
                } else {
                    vec![path.clone()]
                }
            };
            let kind_of =
                |path: &Path| Some(kind_on_disk(path)).filter(|&kind| kind == Kind::Tests).unwrap_or(Kind::Instance);
            let others = paths[1..].iter().flat_map(below).map(|path| (path.clone(), kind_of(&path)));
            let tabs: Vec<_> =
                [(first.clone(), Kind::Schema)].into_iter().filter(|_| !first.is_dir()).chain(others).collect();
            let active = tabs.iter().take(2).map(|(path, _)| path.clone()).collect();
            Session { folder, entry: (!first.is_dir()).then_some((first, fragment)), tabs, active, lesson: None }
        };
        self.background.on_disk(inspect, |workspace, session| {
            session
                .folder
                .iter()
                .chain(session.entry.iter().map(|(path, _)| path))
                .for_each(|path| workspace.settings.remember(path));
            workspace.resume(session);
        });
    }

    pub(super) fn resume(&mut self, mut session: Session) {
        if let Some(lesson) = session.lesson.as_deref().and_then(lessons::named) {
            return self.open_lesson(lesson);
        }
        let prune = move || {
            session.folder.take_if(|folder| !folder.is_dir());
            session.entry.take_if(|(path, _)| !path.exists());
            session.tabs.retain(|(path, _)| path.exists());
            session
        };
        self.background.on_disk(prune, |workspace, session| match session.folder.clone() {
            Some(folder) => workspace.open_folder(folder, Some(session).filter(|session| !session.tabs.is_empty())),
            None if session.tabs.is_empty() => workspace.open_lesson(lessons::example()),
            None => workspace.restore(session),
        });
    }

    fn restore(&mut self, session: Session) {
        self.entry = session.entry.map(|(path, fragment)| Entry { file: FileId::of(&path), fragment });
        session.tabs.iter().for_each(|(path, kind)| self.show(&FileId::of(path), Some(*kind)));
        self.background.on_disk(
            || {},
            move |workspace, ()| session.active.iter().for_each(|path| workspace.activate(&FileId::of(path))),
        );
    }

    /// What [`Self::resume`] needs to bring the present state back.
    pub(super) fn session(&self) -> Session {
        let on_disk = self.open_files().filter(|(_, file, _)| matches!(file.home, Home::Folder | Home::Elsewhere));
        Session {
            folder: self.folder.clone(),
            lesson: self
                .lesson
                .filter(|_| self.open_files().all(|(_, file, _)| file.home != Home::Elsewhere))
                .map(|lesson| lesson.name.clone()),
            entry: self.entry.as_ref().and_then(|entry| Some((entry.file.path()?, entry.fragment.clone()))),
            tabs: on_disk.filter_map(|(id, file, _)| Some((id.path()?, file.kind))).collect(),
            active: self
                .instance
                .iter()
                .chain(self.tabs.iter().filter_map(|tabs| tabs.active.as_ref()))
                .filter_map(FileId::path)
                .collect(),
        }
    }

    /// Lessons are copied into the user's own folder, where they are files like any other.
    pub(crate) fn open_lesson(&mut self, lesson: &'static Lesson) {
        let data = self.homes.data.clone();
        self.background.on_disk(
            move || lesson.install(&data),
            move |workspace, installed| match installed {
                Ok(folder) => {
                    let tabs = vec![
                        (folder.join(&lesson.schema), Kind::Schema),
                        (folder.join(&lesson.instance), Kind::Instance),
                    ];
                    workspace.open_folder(
                        folder,
                        Some(Session { tabs, lesson: Some(lesson.name.clone()), ..Session::default() }),
                    );
                }
                Err(error) => {
                    workspace.fail(format!("The lesson's files could not be written: {}.", files::reason(&error)))
                }
            },
        );
    }

    /// Puts the lesson's files back as they came. Undo brings back the user's version of those that are open.
    pub(crate) fn reset_lesson(&mut self) {
        let Some((lesson, folder)) = self.lesson.zip(self.folder.clone()) else { return };
        (self.read_as, self.project) = (None, Project::default());
        self.touch();
        for (name, text) in lesson.files() {
            let (id, path) = (FileId::of(&folder.join(name)), folder.join(name));
            match self.open_mut(&id) {
                Some(open) => {
                    open.buffer.replace_all(text, id.language());
                    self.overwrite(&id);
                }
                None => {
                    self.background.on_disk(move || drop(files::write_atomically(&path, text.as_bytes())), |_, ()| {})
                }
            }
        }
    }

    /// With no session, the folder's entry schema opens, or its first, with an instance.
    pub(crate) fn open_folder(&mut self, folder: PathBuf, session: Option<Session>) {
        // The edits to a lesson belong to its copy, and would only be in the way elsewhere.
        let edited = self
            .open_files()
            .filter(|(id, file, open)| file.home == Home::Folder && open.buffer.is_modified() && !self.needs_name(id));
        edited
            .map(|(id, ..)| id.clone())
            .filter(|_| self.lesson.is_some())
            .collect::<Vec<_>>()
            .iter()
            .for_each(|id| self.save(id));
        let scan = move || Scan::of(FileId::of(&folder).path().unwrap_or(folder), &HashSet::new());
        self.background.on_disk(scan, move |workspace, scan| {
            workspace.leave_folder();
            workspace.lesson = session.as_ref().and_then(|session| lessons::named(session.lesson.as_deref()?));
            if workspace.lesson.is_none() {
                workspace.settings.remember(&scan.folder);
            }
            if scan.files.len() == MAX_FILES {
                workspace
                    .notices
                    .push(Notice::Information(format!("Only the first {MAX_FILES} files of this folder are listed.")));
            }
            workspace.folder = Some(scan.folder.clone());
            workspace.take_scan(scan);
            let session = session.unwrap_or_else(|| workspace.first_sight());
            workspace.restore(session);
        });
    }

    /// Closes everything but unsaved work.
    fn leave_folder(&mut self) {
        let saved: Vec<FileId> =
            self.open_files().filter(|(.., open)| !open.buffer.is_modified()).map(|(id, ..)| id.clone()).collect();
        saved.iter().for_each(|id| self.close(id));
        self.files.retain(|_, file| file.open.is_some());
        self.files.values_mut().filter(|file| file.home == Home::Folder).for_each(|file| file.home = Home::Elsewhere);
        self.tabs.iter_mut().for_each(|tabs| tabs.active = None);
        (self.entry, self.instance, self.read_as) = (None, None, None);
        self.notices.retain(|notice| matches!(notice, Notice::Failure(_)));
    }

    /// The entry that the workspace file names, or else the schema whose name an instance's path shares.
    fn first_sight(&self) -> Session {
        let of_kind = |kind| {
            self.files.iter().filter(move |(_, file)| file.kind == kind && file.home == Home::Folder).map(|(id, _)| id)
        };
        let base = FileId::of(&self.folder.clone().unwrap_or_default().join(project::FILE_NAME));
        let named = self
            .project
            .entry
            .as_ref()
            .and_then(|entry| Some((FileId::new(&uri::resolve(base.uri(), entry)?), uri::split_fragment(entry).1)));
        let schemas = || named.iter().map(|(id, _)| id).chain(of_kind(Kind::Schema).filter(|_| named.is_none()));
        let paired = schemas()
            .take(50)
            .find_map(|schema| Some((schema, of_kind(Kind::Instance).find(|instance| goes_with(instance, schema))?)));
        let (schema, instance) = paired
            .map_or((schemas().next(), of_kind(Kind::Instance).next()), |(schema, instance)| {
                (Some(schema), Some(instance))
            });
        let tabs = [(schema, Kind::Schema), (instance, Kind::Instance)]
            .into_iter()
            .filter_map(|(id, kind)| Some((id?.path()?, kind)));
        let entry =
            schema.and_then(FileId::path).map(|path| (path, named.as_ref().map_or("", |named| named.1).to_owned()));
        Session { entry, tabs: tabs.collect(), ..Session::default() }
    }

    /// The instances that the entry schema judges. If the folder sorts them by schema, as `valid/order/a.json`
    /// beside `order.json` does, those of other schemas are left out.
    pub(crate) fn judged_instances(&self) -> Vec<FileId> {
        let of_kind = |kind| self.files.iter().filter(move |(_, file)| file.kind == kind).map(|(id, _)| id);
        let stems: HashSet<String> = of_kind(Kind::Schema).map(stem).collect();
        let own = self.entry.as_ref().map(|entry| stem(&entry.file));
        let is_anothers = |id: &FileId| {
            Some(folder_name(id)).is_some_and(|folder| stems.contains(&folder) && Some(&folder) != own.as_ref())
        };
        of_kind(Kind::Instance).filter(|id| !is_anothers(id) || self.instance.as_ref() == Some(id)).cloned().collect()
    }

    /// The schema that the folder's layout gives an instance, if any.
    pub(crate) fn schema_for(&self, instance: &FileId) -> Option<FileId> {
        let folder = folder_name(instance);
        self.files.iter().find(|(id, file)| file.kind == Kind::Schema && stem(id) == folder).map(|(id, _)| id.clone())
    }

    fn take_scan(&mut self, scan: Scan) {
        let present: HashSet<&FileId> = scan.files.iter().map(|(id, _)| id).collect();
        self.files.retain(|id, file| file.open.is_some() || present.contains(id));
        for (id, kind) in &scan.files {
            let file = self.files.entry(id.clone()).or_insert(File {
                kind: kind.unwrap_or(Kind::Instance),
                home: Home::Folder,
                open: None,
            });
            file.home = if file.home == Home::Elsewhere { Home::Folder } else { file.home };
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
        let on_disk = self.open_files().filter(|(_, file, _)| file.home != Home::Untitled).map(|(id, ..)| id);
        let wanted: BTreeSet<FileId> =
            on_disk.chain(referenced).filter(|id| id.uri().starts_with("file:")).cloned().collect();
        self.watcher.set_files(wanted);
    }

    pub(crate) fn watched_count(&self) -> usize {
        let listed = self.files.values().filter(|file| file.home == Home::Folder).count();
        listed
            + self.watcher.files().filter(|id| self.files.get(id).is_none_or(|file| file.home != Home::Folder)).count()
    }

    /// The paths may be files or folders, and may be gone.
    pub(super) fn on_disk_change(&mut self, paths: &[PathBuf]) {
        let changed: Vec<FileId> = paths.iter().map(|path| FileId::of(path)).collect();
        let is_affected = |id: &FileId| {
            changed
                .iter()
                .any(|it| id.uri().strip_prefix(it.uri()).is_some_and(|rest| rest.is_empty() || rest.starts_with('/')))
        };
        let affected: BTreeSet<FileId> =
            self.files.keys().chain(self.watcher.files()).filter(|id| is_affected(id)).cloned().collect();
        affected.iter().for_each(|id| self.follow(id));
        if !affected.is_empty() {
            self.touch();
        }
        let is_listed =
            |path: &PathBuf| Syntax::of_path(path).is_some() || path.extension().is_none() || !affected.is_empty();
        if let Some(folder) =
            self.folder.clone().filter(|folder| paths.iter().any(|path| path.starts_with(folder) && is_listed(path)))
        {
            let known: HashSet<FileId> = self.files.keys().filter(|id| !affected.contains(id)).cloned().collect();
            self.background.on_disk(
                move || Scan::of(folder, &known),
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

/// A file's name without `.json` or `.schema.json`.
fn stem(id: &FileId) -> String {
    let name = id.name();
    name.rsplit_once('.').map_or(&*name, |(stem, _)| stem).trim_end_matches(".schema").to_owned()
}

fn folder_name(id: &FileId) -> String {
    uri::short_name(id.uri().rsplit_once('/').map_or("", |(folder, _)| folder))
}

fn goes_with(instance: &FileId, schema: &FileId) -> bool {
    folder_name(instance) == stem(schema) || stem(instance) == stem(schema)
}
