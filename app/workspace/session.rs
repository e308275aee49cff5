//! What the window starts with: its arguments, the last session or a lesson.

use std::path::{Path, PathBuf};

use super::lessons::{self, Lesson};
use super::loading::kind_on_disk;
use super::{Entry, FileId, Home, Session, Workspace};
use crate::files::{self, Kind};
use crate::project::Project;

impl Workspace {
    /// A folder, or a schema and then its instances.
    pub(super) fn open_arguments(&mut self, paths: Vec<PathBuf>) {
        let inspect = move || {
            let (first, fragment) = files::split_target(&paths[0]);
            let folder = Some(first.clone())
                .filter(|first| first.is_dir())
                .or_else(|| Project::folder_above(&first));
            let below = |path: &PathBuf| {
                if path.is_dir() {
                    files::documents_under(path).flatten().take(20).collect()
                } else {
                    vec![path.clone()]
                }
            };
            let kind_of = |path: &Path| {
                Some(kind_on_disk(path))
                    .filter(|&kind| kind == Kind::Tests)
                    .unwrap_or(Kind::Instance)
            };
            let others = paths[1..]
                .iter()
                .flat_map(below)
                .map(|path| (path.clone(), kind_of(&path)));
            let tabs: Vec<_> = [(first.clone(), Kind::Schema)]
                .into_iter()
                .filter(|_| !first.is_dir())
                .chain(others)
                .collect();
            let active = tabs.iter().take(2).map(|(path, _)| path.clone()).collect();
            Session {
                folder,
                entry: (!first.is_dir()).then_some((first, fragment)),
                tabs,
                active,
                lesson: None,
            }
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
        self.background
            .on_disk(prune, |workspace, session| match session.folder.clone() {
                Some(folder) => workspace.open_folder(
                    folder,
                    Some(session).filter(|session| !session.tabs.is_empty()),
                ),
                None if session.tabs.is_empty() => workspace.open_lesson(lessons::example()),
                None => workspace.restore(session),
            });
    }

    pub(super) fn restore(&mut self, session: Session) {
        self.entry = session.entry.map(|(path, fragment)| Entry {
            file: FileId::of(&path),
            fragment,
        });
        session
            .tabs
            .iter()
            .for_each(|(path, kind)| self.show(&FileId::of(path), Some(*kind)));
        self.background.on_disk(
            || {},
            move |workspace, ()| {
                session
                    .active
                    .iter()
                    .for_each(|path| workspace.activate(&FileId::of(path)))
            },
        );
    }

    /// What [`Self::resume`] needs to bring the present state back.
    pub(super) fn session(&self) -> Session {
        let on_disk = self
            .open_files()
            .filter(|(_, file, _)| matches!(file.home, Home::Folder | Home::Elsewhere));
        Session {
            folder: self.folder.clone(),
            lesson: self
                .lesson
                .filter(|_| {
                    self.open_files()
                        .all(|(_, file, _)| file.home != Home::Elsewhere)
                })
                .map(|lesson| lesson.name.clone()),
            entry: self
                .entry
                .as_ref()
                .and_then(|entry| Some((entry.file.path()?, entry.fragment.clone()))),
            tabs: on_disk
                .filter_map(|(id, file, _)| Some((id.path()?, file.kind)))
                .collect(),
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
                        Some(Session {
                            tabs,
                            lesson: Some(lesson.name.clone()),
                            ..Session::default()
                        }),
                    );
                }
                Err(error) => workspace.fail(format!(
                    "The lesson's files could not be written: {}.",
                    files::reason(&error)
                )),
            },
        );
    }

    /// Puts the lesson's files back as they came. Undo brings back the user's version of those that are open.
    pub(crate) fn reset_lesson(&mut self) {
        let Some((lesson, folder)) = self.lesson.zip(self.folder.clone()) else {
            return;
        };
        (self.read_as, self.project) = (None, Project::default());
        self.touch();
        for (name, text) in lesson.files() {
            let (id, path) = (FileId::of(&folder.join(name)), folder.join(name));
            match self.open_mut(&id) {
                Some(open) => {
                    open.buffer.replace_all(text, id.language());
                    self.overwrite(&id);
                }
                None => self.background.on_disk(
                    move || drop(files::write_atomically(&path, text.as_bytes())),
                    |_, ()| {},
                ),
            }
        }
    }
}
