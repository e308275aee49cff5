//! What the window starts with: its arguments, the last session or a lesson.

use std::path::{Path, PathBuf};

use super::lessons::{self, Lesson};
use super::loading::disk_reader;
use super::opening::Opening;
use super::{Home, Session, Workspace};
use crate::files;
use crate::project::{Contents, FileId, Finder, Kind, Reader, Target, documents_under};

/// How many files of a folder open when it is named after a schema.
const OPENED_FROM_FOLDER: usize = 20;

/// Whether neither looks like a schema, and most of their names are the same.
fn are_samples_alike(reader: &Reader, paths: [&Path; 2]) -> bool {
    let files = paths.map(FileId::of);
    if files
        .iter()
        .any(|file| reader.facts(file).kind != Kind::Instance)
    {
        return false;
    }
    let [Ok(first), Ok(second)] = files.map(|file| reader.document(&file)) else {
        return false;
    };
    let shared = first
        .root()
        .members()
        .filter(|it| second.root().get(it.name()).is_some());
    shared.count() * 2 > first.root().len()
}

impl Session {
    pub(super) fn of(opening: &Opening) -> Self {
        let entry = opening
            .entry
            .as_ref()
            .and_then(|it| Some((it.file.path()?, it.fragment.clone())));
        let schema = entry.as_ref().map(|(path, _)| (path.clone(), Kind::Schema));
        let instance = opening
            .instance
            .as_ref()
            .and_then(|it| Some((it.path()?, Kind::Instance)));
        Self {
            entry,
            tabs: schema.into_iter().chain(instance).collect(),
            chosen: Some(Vec::new()),
            ..Self::default()
        }
    }

    /// A folder, or a schema and then the instances that it is to judge.
    fn of_arguments(paths: &[PathBuf]) -> Self {
        let reader = disk_reader();
        let (first, fragment) = files::split_target(&paths[0]);
        let mut session = Self::default();
        let mut schema = None;
        if first.is_dir() {
            session.folder = Some(first);
        } else if paths
            .get(1)
            .is_some_and(|second| are_samples_alike(&reader, [&first, second]))
        {
            session.folder = Finder::new(&reader).project_folder_above(&first);
            session.tabs.push((first, Kind::Instance));
        } else {
            schema = Some(Target {
                file: FileId::of(&first),
                fragment: fragment.clone(),
            });
            session.folder = Finder::new(&reader).project_folder_above(&first);
            session.tabs.push((first.clone(), Kind::Schema));
            session.entry = Some((first, fragment));
        }
        let below = |path: &Path| {
            let found = documents_under(&*reader.storage, path, &Contents::default());
            found
                .into_iter()
                .flatten()
                .take(OPENED_FROM_FOLDER)
                .collect()
        };
        let mut chosen = Vec::new();
        for path in paths[1..].iter().flat_map(|it| {
            if it.is_dir() {
                below(it)
            } else {
                vec![it.clone()]
            }
        }) {
            if reader.facts(&FileId::of(&path)).kind == Kind::Tests {
                session.tabs.push((path, Kind::Tests));
            } else {
                chosen.extend(
                    schema
                        .as_ref()
                        .map(|schema| (files::normalised(&path), schema.uri())),
                );
                session.tabs.push((path, Kind::Instance));
            }
        }
        session.chosen = Some(chosen);
        session.active = session
            .tabs
            .iter()
            .take(2)
            .map(|(path, _)| path.clone())
            .collect();
        session
    }
}

impl Workspace {
    pub(super) fn open_arguments(&mut self, paths: Vec<PathBuf>) {
        self.background.on_disk(
            move || Session::of_arguments(&paths),
            |workspace, session| {
                for path in session
                    .folder
                    .iter()
                    .chain(session.entry.iter().map(|(path, _)| path))
                {
                    workspace.settings.remember(path);
                }
                workspace.resume(session);
            },
        );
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
        self.entry = session.entry.map(|(path, fragment)| Target {
            file: FileId::of(&path),
            fragment,
        });
        match (&session.chosen, &self.entry) {
            (Some(chosen), _) => {
                let pairs = chosen
                    .iter()
                    .map(|(path, uri)| (FileId::of(path), Target::of_uri(uri)));
                self.chosen = pairs.collect();
            }
            // A session without the field had its instance judged by its entry.
            (None, Some(entry)) => {
                if let Some(instance) = session.active.first() {
                    self.chosen.insert(FileId::of(instance), entry.clone());
                }
            }
            (None, None) => {}
        }
        for (path, kind) in &session.tabs {
            self.show(&FileId::of(path), Some(*kind));
        }
        self.background.on_disk(
            || {},
            move |workspace, ()| {
                for path in session.active.iter() {
                    workspace.activate(&FileId::of(path));
                }
            },
        );
    }

    /// What [`Self::resume`] needs to bring the present state back.
    pub(super) fn session(&self) -> Session {
        let on_disk = self
            .open_files()
            .filter(|(_, file, _)| matches!(file.home, Home::Folder | Home::Elsewhere));
        let has_files_elsewhere = self
            .open_files()
            .any(|(_, file, _)| file.home == Home::Elsewhere);
        let lesson = if has_files_elsewhere {
            None
        } else {
            self.lesson
        };
        Session {
            folder: self.folder.clone(),
            lesson: lesson.map(|lesson| lesson.name.clone()),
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
            chosen: Some(
                self.chosen
                    .iter()
                    .filter_map(|(file, schema)| {
                        Some((
                            file.path()?,
                            schemascope_engine::uri::without_login(&schema.uri()),
                        ))
                    })
                    .collect(),
            ),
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

    /// Puts the lesson's files back as they came. Undo brings back the user's version of those that
    /// are open.
    pub(crate) fn reset_lesson(&mut self) {
        let Some((lesson, folder)) = self.lesson.zip(self.folder.clone()) else {
            return;
        };
        self.read_as = None;
        self.chosen.clear();
        self.change_config(|config| *config = lesson.config());
        for (name, text) in lesson.files() {
            let (id, path) = (FileId::of(&folder.join(name)), folder.join(name));
            match self.open_mut(&id) {
                Some(open) => {
                    open.buffer.replace_all(text, id.language());
                    self.overwrite(&id);
                }
                None => self.background.on_disk(
                    move || files::write_atomically(&path, text.as_bytes()),
                    |workspace, written| {
                        if let Err(error) = written {
                            workspace.fail(format!(
                                "The lesson could not be reset: {}.",
                                files::reason(&error)
                            ));
                        }
                    },
                ),
            }
        }
    }
}
