//! Watches folders rather than files, since editors save by renaming, and reports changes once they
//! have settled.

#[cfg(test)]
mod tests;
mod watch;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use notify::{EventKind, RecursiveMode};

use self::watch::Watch;
use super::Workspace;
use super::background::Mailbox;
use crate::project::FileId;

pub(super) enum Change {
    /// Files or folders, which may be gone.
    Paths(Vec<PathBuf>),
    /// Files may have come or gone.
    Listing,
    /// The system has lost track.
    Anything,
}

/// What is to be watched.
#[derive(Clone, Default)]
struct Wanted {
    /// The open folder.
    root: Option<PathBuf>,
    /// Every change in these counts.
    folders: BTreeSet<PathBuf>,
    /// Of the folders that hold these, only changes to them do. They need not exist.
    paths: Vec<PathBuf>,
}

enum Signal {
    Wanted(Wanted),
    Event(notify::Result<notify::Event>),
    Stop,
}

/// The operating system's part.
trait System {
    fn watch(&mut self, folder: &Path, mode: RecursiveMode) -> notify::Result<()>;
    fn unwatch(&mut self, folder: &Path);
}

impl System for notify::RecommendedWatcher {
    fn watch(&mut self, folder: &Path, mode: RecursiveMode) -> notify::Result<()> {
        notify::Watcher::watch(self, folder, mode)
    }

    fn unwatch(&mut self, folder: &Path) {
        // A folder that is gone has lost its watch already.
        let _ = notify::Watcher::unwatch(self, folder);
    }
}

pub(super) struct Watcher {
    signals: mpsc::Sender<Signal>,
    /// The open folder, whose own replacement shows only in the one above it.
    root: Option<PathBuf>,
    folders: BTreeSet<PathBuf>,
    files: BTreeSet<FileId>,
}

impl Watcher {
    pub(super) fn new(mailbox: Mailbox) -> Self {
        Self::on(mailbox, |signals| {
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                if !event
                    .as_ref()
                    .is_ok_and(|it| matches!(it.kind, EventKind::Access(_)))
                {
                    let _ = signals.send(Signal::Event(event));
                }
            })
        })
    }

    fn on<S: System>(
        mailbox: Mailbox,
        start: impl FnOnce(mpsc::Sender<Signal>) -> notify::Result<S> + Send + 'static,
    ) -> Self {
        let (signals, received) = mpsc::channel();
        let events = signals.clone();
        std::thread::spawn(move || match start(events) {
            Ok(system) => Watch::new(system, mailbox).run(&received),
            Err(error) => {
                mailbox.send(move |workspace| workspace.set_watch_fault(Some(error.to_string())))
            }
        });
        Self {
            signals,
            root: None,
            folders: BTreeSet::new(),
            files: BTreeSet::new(),
        }
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &FileId> {
        self.files.iter()
    }

    pub(super) fn set_folders(&mut self, root: PathBuf, folders: BTreeSet<PathBuf>) {
        self.root = Some(root);
        self.folders = folders;
        self.send();
    }

    pub(super) fn set_files(&mut self, files: BTreeSet<FileId>) {
        if self.files != files {
            self.files = files;
            self.send();
        }
    }

    fn send(&self) {
        let paths = self
            .files
            .iter()
            .filter_map(FileId::path)
            .chain(self.root.clone());
        let wanted = Wanted {
            root: self.root.clone(),
            folders: self.folders.clone(),
            paths: paths.collect(),
        };
        let _ = self.signals.send(Signal::Wanted(wanted));
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.signals.send(Signal::Stop);
    }
}

impl Workspace {
    fn set_watch_fault(&mut self, cause: Option<String>) {
        if let (None, Some(cause)) = (&self.watch_fault, &cause) {
            self.fail(format!(
                "Not every change on disk will be noticed: {cause}. Schema › Run \
                again reads the files afresh."
            ));
        }
        self.watch_fault = cause;
    }

    /// For when the watcher cannot be relied on.
    pub(crate) fn read_afresh(&mut self) {
        self.on_disk_change(Change::Anything);
        self.touch();
    }
}
