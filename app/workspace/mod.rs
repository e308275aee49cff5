//! The open files, the folder around them and the choices that go with it. Nothing here waits for
//! the disk: each operation starts a job, and [`Workspace::poll`] applies what comes back.

mod background;
mod choices;
mod course_copies;
mod file;
mod folder;
mod joint_edits;
pub(crate) mod lessons;
mod loading;
mod opening;
mod pairing;
mod reading;
mod recovery;
mod remote;
mod saving;
mod scripts;
mod session;
mod settings;
mod snapshot;
#[cfg(test)]
pub(crate) mod testing;
mod watcher;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

pub(crate) use background::{Wake, catching};
pub(crate) use file::{DiskProblem, File, Home, Open, Side};
pub(crate) use joint_edits::Travel;
pub(crate) use lessons::CourseLesson;
pub(crate) use remote::Download;

pub(crate) use settings::{Session, Settings, ThemeChoice};

use self::background::Background;
use crate::files::Homes;
pub(crate) use crate::project::course::Panel;
use crate::project::{Config, Contents, Disk, Environment, FileId, Kind, Overrides, Target, Web};
use crate::text::Version;

/// One editor's tabs.
#[derive(Default)]
pub(crate) struct Tabs {
    pub(crate) files: Vec<FileId>,
    pub(crate) active: Option<FileId>,
}

/// Something that the user should be told, until they dismiss it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Notice {
    Failure(String),
    Information(String),
}

pub(crate) struct Workspace {
    pub(crate) homes: Homes,
    pub(crate) settings: Settings,
    pub(crate) folder: Option<PathBuf>,
    /// The folder's project as it was last searched, and then those inside it. Never empty.
    contents: Vec<Contents>,
    environment: Arc<Environment>,
    searches: folder::Searches,
    disk: Arc<Disk>,
    pub(crate) overrides: Overrides,
    pub(crate) lesson: Option<CourseLesson>,
    pub(crate) files: BTreeMap<FileId, File>,
    tabs: [Tabs; 2],
    /// The schema on show. While an instance is judged, it is that one's.
    pub(crate) entry: Option<Target>,
    /// The schema that the folder's unpaired files are tried against.
    likeliest: Option<Target>,
    /// The schemas that the user has chosen for some files, here only.
    chosen: BTreeMap<FileId, Target>,
    /// The instance whose result is shown.
    pub(crate) instance: Option<FileId>,
    /// A dialect that overrides every `$schema`, for looking rather than for keeping.
    pub(crate) read_as: Option<String>,
    pub(crate) notices: Vec<Notice>,
    pub(crate) remote: remote::Downloads,
    /// Changes whenever something outside the buffers does that analysis depends on.
    surroundings: Version,
    /// Why some changes on disk will not be noticed.
    pub(crate) watch_fault: Option<String>,
    background: Background,
    files_being_opened: usize,
    watcher: watcher::Watcher,
    recovery: recovery::Recovery,
    joint: joint_edits::JointHistory,
    stored_settings: Settings,
    /// What the last save wrote. The next may start before that is reported, and must not take it
    /// for a stranger's.
    last_written: Arc<Mutex<Option<(PathBuf, file::Fingerprint)>>>,
}

impl Workspace {
    /// Reads the settings, so call it before the window opens.
    pub(crate) fn new(
        homes: Homes,
        environment: Environment,
        overrides: Overrides,
        wake: Wake,
    ) -> Self {
        let (settings, complaint) = Settings::load(&homes);
        let background = Background::new(wake);
        let remote = remote::Downloads::new(Web::new(&environment.http, &homes.cache));
        Self {
            watcher: watcher::Watcher::new(background.mailbox()),
            recovery: recovery::Recovery::new(&homes),
            stored_settings: settings.clone(),
            notices: complaint.into_iter().map(Notice::Failure).collect(),
            last_written: Arc::default(),
            joint: Default::default(),
            folder: None,
            contents: vec![Contents::default()],
            searches: folder::Searches::new(&environment),
            environment: Arc::new(environment),
            disk: Arc::default(),
            likeliest: None,
            chosen: BTreeMap::new(),
            lesson: None,
            files: BTreeMap::new(),
            tabs: Default::default(),
            entry: None,
            instance: None,
            read_as: overrides.read_as.clone(),
            overrides,
            remote,
            surroundings: Version::fresh(),
            watch_fault: None,
            files_being_opened: 0,
            homes,
            settings,
            background,
        }
    }

    /// Works offline without storing that as the user's choice.
    pub(crate) fn go_offline_for_now(&mut self) {
        self.settings.offline = true;
        self.stored_settings.offline = true;
    }

    /// Opens the paths, or with none the last session or the example. Then it brings back any
    /// unsaved work.
    pub(crate) fn start(&mut self, paths: Vec<PathBuf>) {
        match self.settings.last_session.clone() {
            _ if !paths.is_empty() => self.open_arguments(paths),
            Some(session) => self.resume(session),
            None => self.open_lesson(lessons::example()),
        }
        self.background
            .on_disk(|| {}, |workspace, ()| workspace.adopt_orphans());
    }

    /// Applies the results of finished jobs, and starts those that are due. Returns when it next
    /// wants to be called.
    pub(crate) fn poll(&mut self) -> Option<std::time::Duration> {
        while let Some(apply) = self.background.next() {
            apply(self);
        }
        self.search_again_if_due();
        [self.keep_unsaved_work(), self.start_due_downloads()]
            .into_iter()
            .flatten()
            .min()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.background.is_busy()
    }

    pub(crate) fn is_opening_file(&self) -> bool {
        self.files_being_opened > 0
    }

    /// Whether the first files have still to be read.
    pub(crate) fn is_opening(&self) -> bool {
        self.background.is_busy() && self.tabs.iter().all(|tabs| tabs.files.is_empty())
    }

    /// Grows with every change that could change a result.
    pub(crate) fn revision(&self) -> Version {
        self.open_files()
            .map(|(_, _, open)| open.buffer.version())
            .fold(self.surroundings, Version::max)
    }

    pub(crate) fn touch(&mut self) {
        self.surroundings = Version::fresh();
    }

    pub(crate) fn tabs(&self, side: Side) -> &Tabs {
        &self.tabs[side as usize]
    }

    pub(crate) fn open_files(&self) -> impl Iterator<Item = (&FileId, &File, &Open)> {
        let ids = self.tabs.iter().flat_map(|tabs| &tabs.files);
        ids.filter_map(|id| {
            self.files
                .get(id)
                .and_then(|file| Some((id, file, file.open.as_ref()?)))
        })
    }

    pub(crate) fn kind_of(&self, id: &FileId) -> Option<Kind> {
        self.files.get(id).map(|file| file.kind)
    }

    pub(crate) fn open(&self, id: &FileId) -> Option<&Open> {
        self.files.get(id)?.open.as_ref()
    }

    pub(crate) fn open_mut(&mut self, id: &FileId) -> Option<&mut Open> {
        self.files.get_mut(id)?.open.as_mut()
    }

    /// Brings an open file to the front. An instance becomes the one that is judged.
    pub(crate) fn activate(&mut self, id: &FileId) {
        let Some(kind) = self
            .files
            .get(id)
            .filter(|file| file.open.is_some())
            .map(|file| file.kind)
        else {
            return;
        };
        let tabs = &mut self.tabs[Side::of(kind) as usize];
        if tabs.active.as_ref() == Some(id) {
            return;
        }
        if !tabs.files.contains(id) {
            tabs.files.push(id.clone());
        }
        tabs.active = Some(id.clone());
        match kind {
            Kind::Instance => self.instance = Some(id.clone()),
            Kind::Schema if self.entry.is_none() => self.entry = Some(Target::whole(id.clone())),
            _ => {}
        }
        self.touch();
    }

    pub(crate) fn is_entry(&self, id: &FileId) -> bool {
        self.entry.as_ref().is_some_and(|entry| entry.file == *id)
    }

    pub(crate) fn config(&self) -> &Config {
        &self.contents[0].config
    }

    /// The workspace file's choices, under those of the command line.
    pub(crate) fn choices(&self) -> Config {
        self.overrides.over(self.config())
    }

    pub(crate) fn set_entry(&mut self, entry: Target) {
        self.entry = Some(entry);
        self.touch();
    }

    /// Moves a file to the other editor, and to another part of the list.
    pub(crate) fn set_kind(&mut self, id: &FileId, kind: Kind) {
        self.remove_tab(id);
        self.entry.take_if(|entry| entry.file == *id);
        if let Some(file) = self.files.get_mut(id) {
            file.kind = kind;
        }
        self.activate(id);
    }

    /// Closes a tab, and with it any unsaved edits.
    pub(crate) fn close(&mut self, id: &FileId) {
        self.remove_tab(id);
        let is_deleted = self
            .open(id)
            .is_none_or(|open| open.disk_problem == Some(DiskProblem::Deleted));
        match self.files.get_mut(id) {
            Some(file) if file.home == Home::Folder && !is_deleted => file.open = None,
            _ => {
                self.files.remove(id);
                self.chosen
                    .retain(|instance, schema| instance != id && schema.file != *id);
            }
        }
        if self.is_entry(id) && !self.files.contains_key(id) {
            self.entry = self.tabs(Side::Schema).active.clone().map(Target::whole);
        }
    }

    fn remove_tab(&mut self, id: &FileId) {
        for tabs in &mut self.tabs {
            let Some(place) = tabs.files.iter().position(|other| other == id) else {
                continue;
            };
            tabs.files.remove(place);
            if tabs.active.as_ref() == Some(id) {
                tabs.active = tabs.files.get(place).or(tabs.files.last()).cloned();
            }
        }
        if self.instance.as_ref() == Some(id) {
            let right = self.tabs(Side::Instance);
            let is_instance = |id: &&FileId| self.kind_of(id) == Some(Kind::Instance);
            self.instance = right
                .active
                .iter()
                .chain(&right.files)
                .find(is_instance)
                .cloned();
        } else if let Some(front) = self.tabs(Side::Instance).active.clone()
            && self.kind_of(&front) == Some(Kind::Instance)
        {
            self.instance = Some(front);
        }
        self.touch();
    }

    /// The folder that a file is in: from the open one, or outside that by its name.
    pub(crate) fn shown_folder(&self, file: &FileId) -> String {
        let path = file.path().unwrap_or_default();
        let folder = path.parent().unwrap_or(&path);
        let inside = self
            .folder
            .as_ref()
            .and_then(|it| folder.strip_prefix(it).ok());
        match inside {
            Some(inside) => inside.display().to_string(),
            None => folder.file_name().unwrap_or_default().display().to_string(),
        }
    }

    /// A path as the user knows it: from the open folder, if it is in there.
    pub(crate) fn shown_path(&self, path: &std::path::Path) -> String {
        self.folder
            .as_ref()
            .and_then(|folder| path.strip_prefix(folder).ok())
            .unwrap_or(path)
            .display()
            .to_string()
    }

    pub(crate) fn fail(&mut self, message: String) {
        self.notices
            .retain(|notice| *notice != Notice::Failure(message.clone()));
        self.notices.push(Notice::Failure(message));
    }

    /// Runs work that may wait a long time, such as a file dialog, and then applies its result.
    pub(crate) fn in_background<R: Send + 'static>(
        &self,
        work: impl FnOnce() -> R + Send + 'static,
        then: impl FnOnce(&mut Self, R) + Send + 'static,
    ) {
        self.background.apart(work, then);
    }

    /// Goes on once the disk jobs so far are done.
    pub(crate) fn after_disk(&self, then: impl FnOnce(&mut Self) + Send + 'static) {
        self.background
            .on_disk(|| {}, |workspace, ()| then(workspace));
    }

    /// Stores the settings and any unsaved work, and waits until they are on disk.
    pub(crate) fn shut_down(&mut self) {
        self.background.wait();
        self.poll();
        self.store_settings();
        self.store_unsaved_work();
        self.background.wait();
    }
}
