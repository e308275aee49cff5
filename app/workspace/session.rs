//! What the window starts with: its arguments, the last session or a lesson.

use std::path::{Path, PathBuf};

use super::lessons::{self, CourseLesson};
use super::loading::disk_reader;
use super::opening::Opening;
use super::{Home, Session, Workspace};
use crate::files;
use crate::project::{Contents, FileId, Finder, Kind, Nature, Reader, Target, documents_under};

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
            move || {
                let is_course =
                    disk_reader().facts(&FileId::of(&paths[0])).nature == Nature::Course;
                (
                    is_course.then(|| paths[0].clone()),
                    Session::of_arguments(&paths),
                )
            },
            |workspace, (course, session)| {
                if let Some(path) = course {
                    return workspace.open_course(path);
                }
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
        let prune = move || {
            session.folder.take_if(|folder| !folder.is_dir());
            session.entry.take_if(|(path, _)| !path.exists());
            session.tabs.retain(|(path, _)| path.exists());
            (CourseLesson::of_session(&session), session)
        };
        self.background
            .on_disk(prune, |workspace, (lesson, session)| {
                match (lesson, session.folder.clone()) {
                    (Some(lesson), _) => workspace.open_lesson(lesson),
                    (None, Some(folder)) => workspace.open_folder(
                        folder,
                        Some(session).filter(|session| !session.tabs.is_empty()),
                    ),
                    (None, None) if session.tabs.is_empty() => {
                        workspace.open_lesson(lessons::example())
                    }
                    (None, None) => workspace.restore(session),
                }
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
        let mut session = Session {
            folder: self.folder.clone(),
            lesson: None,
            course: None,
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
        };
        if !has_files_elsewhere && let Some(lesson) = self.lesson.as_ref() {
            lesson.note_in(&mut session);
        }
        session
    }
}
