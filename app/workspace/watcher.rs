//! Watches folders rather than files, since editors save by renaming, and reports changes once they have settled.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use notify::{EventKind, RecursiveMode, Watcher as _};

use super::FileId;
use super::background::Mailbox;

const SETTLED_AFTER: Duration = Duration::from_millis(60);
/// A file that never stops changing is reported at least this often.
const LONGEST_WAIT: Duration = Duration::from_millis(500);

enum Signal {
    Wanted {
        folders: Vec<PathBuf>,
        files: Vec<PathBuf>,
    },
    Changed(Vec<PathBuf>),
    Stop,
}

pub(super) struct Watcher {
    signals: mpsc::Sender<Signal>,
    folders: Vec<PathBuf>,
    files: BTreeSet<FileId>,
}

impl Watcher {
    pub(super) fn new(mailbox: Mailbox) -> Self {
        let (signals, received) = mpsc::channel();
        let events = signals.clone();
        std::thread::spawn(move || {
            let forward = move |event: notify::Result<notify::Event>| {
                let change = event
                    .ok()
                    .filter(|event| !matches!(event.kind, EventKind::Access(_)));
                change.map(|event| events.send(Signal::Changed(event.paths)));
            };
            match notify::recommended_watcher(forward) {
                Ok(system) => Watch {
                    system,
                    folders: Vec::new(),
                    files: Vec::new(),
                    aliases: BTreeMap::new(),
                    watched: BTreeSet::new(),
                }
                .run(&received, &mailbox),
                Err(error) => mailbox.send(move |workspace| {
                    workspace.fail(format!("Changes on disk will not be noticed: {error}."))
                }),
            }
        });
        Self {
            signals,
            folders: Vec::new(),
            files: BTreeSet::new(),
        }
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &FileId> {
        self.files.iter()
    }

    pub(super) fn set_folders(&mut self, folders: Vec<PathBuf>) {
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
        let _ = self.signals.send(Signal::Wanted {
            folders: self.folders.clone(),
            files: self.files.iter().filter_map(FileId::path).collect(),
        });
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.signals.send(Signal::Stop);
    }
}

struct Watch {
    system: notify::RecommendedWatcher,
    folders: Vec<PathBuf>,
    files: Vec<PathBuf>,
    /// Each real path, with the paths that lead to it, through links or not.
    aliases: BTreeMap<PathBuf, BTreeSet<PathBuf>>,
    watched: BTreeSet<PathBuf>,
}

impl Watch {
    fn run(mut self, signals: &mpsc::Receiver<Signal>, mailbox: &Mailbox) {
        let (mut changed, mut since) = (BTreeSet::<PathBuf>::new(), Instant::now());
        loop {
            let signal = if changed.is_empty() {
                signals.recv().ok()
            } else {
                signals.recv_timeout(SETTLED_AFTER).ok()
            };
            let is_settled = signal.is_none();
            match signal {
                Some(Signal::Stop) => return,
                Some(Signal::Wanted { folders, files }) => {
                    // A file may have changed between being read and being watched.
                    changed.extend(
                        files
                            .iter()
                            .filter(|file| !self.files.contains(file) && was_just_written(file))
                            .cloned(),
                    );
                    (self.folders, self.files) = (folders, files);
                    self.renew();
                }
                Some(Signal::Changed(paths)) => {
                    since = if changed.is_empty() {
                        Instant::now()
                    } else {
                        since
                    };
                    paths.iter().for_each(|path| _ = self.watched.remove(path));
                    changed.extend(paths.iter().flat_map(|path| self.known_as(path)));
                }
                None => {}
            }
            if !changed.is_empty() && (is_settled || since.elapsed() > LONGEST_WAIT) {
                self.renew();
                let paths: Vec<PathBuf> = std::mem::take(&mut changed).into_iter().collect();
                mailbox.send(move |workspace| workspace.on_disk_change(&paths));
            }
        }
    }

    /// The names that the workspace has for a real path. Strangers in a folder that is only watched for one file have none.
    fn known_as(&self, real: &Path) -> Vec<PathBuf> {
        let in_folders = real
            .parent()
            .and_then(|parent| self.aliases.get(parent))
            .into_iter()
            .flatten();
        let candidates =
            in_folders.filter_map(|folder| Some((folder, folder.join(real.file_name()?))));
        let wanted = candidates.filter(|(folder, path)| {
            self.folders.contains(folder) || self.files.iter().any(|file| file.starts_with(path))
        });
        wanted
            .map(|(_, path)| path)
            .chain(self.aliases.get(real).into_iter().flatten().cloned())
            .collect()
    }

    fn renew(&mut self) {
        self.aliases.clear();
        let nearest = self
            .files
            .iter()
            .filter_map(|file| file.ancestors().skip(1).find(|folder| folder.is_dir()));
        let mut wanted = BTreeSet::new();
        for path in self
            .folders
            .iter()
            .map(PathBuf::as_path)
            .chain(nearest)
            .chain(self.files.iter().map(PathBuf::as_path))
        {
            let Ok(real) = path.canonicalize() else {
                continue;
            };
            wanted.extend(if real.is_dir() {
                Some(real.clone())
            } else {
                real.parent().map(Path::to_owned)
            });
            self.aliases
                .entry(real)
                .or_default()
                .insert(path.to_owned());
        }
        self.watched
            .difference(&wanted)
            .for_each(|old| drop(self.system.unwatch(old)));
        wanted.retain(|folder| {
            self.watched.contains(folder)
                || self
                    .system
                    .watch(folder, RecursiveMode::NonRecursive)
                    .is_ok()
        });
        self.watched = wanted;
    }
}

fn was_just_written(file: &Path) -> bool {
    file.metadata()
        .and_then(|metadata| metadata.modified())
        .is_ok_and(|time| time.elapsed().is_ok_and(|age| age < Duration::from_secs(2)))
}
