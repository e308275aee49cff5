//! The watcher's thread.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{EventKind, RecursiveMode};

use super::{Change, Signal, System, Wanted};
use crate::workspace::background::Mailbox;

const SETTLED_AFTER: Duration = Duration::from_millis(60);
/// A file that never stops changing is reported at least this often.
const LONGEST_WAIT: Duration = Duration::from_millis(500);
/// What was written this lately may have changed between being read and being watched.
const JUST_WRITTEN: Duration = Duration::from_secs(2);
const MAX_FOLDERS: usize = 2000;
/// On Windows a watch keeps every folder above it from being renamed, so the open folder gets one
/// for all that is in it.
const WATCHES_TREES: bool = cfg!(windows);

pub(super) struct Watch<S> {
    system: S,
    mailbox: Mailbox,
    wanted: Wanted,
    /// Each real path, with the paths that lead to it, through links or not.
    aliases: BTreeMap<PathBuf, BTreeSet<PathBuf>>,
    watched: BTreeSet<PathBuf>,
    /// The folder that is watched with all below it.
    tree: Option<PathBuf>,
    fault: Option<String>,
    changed: BTreeSet<PathBuf>,
    has_lost_track: bool,
    /// When the first change came that is not reported yet.
    waiting_since: Option<Instant>,
}

impl<S: System> Watch<S> {
    pub(super) fn new(system: S, mailbox: Mailbox) -> Self {
        Self {
            system,
            mailbox,
            wanted: Wanted::default(),
            aliases: BTreeMap::new(),
            watched: BTreeSet::new(),
            tree: None,
            fault: None,
            changed: BTreeSet::new(),
            has_lost_track: false,
            waiting_since: None,
        }
    }

    pub(super) fn run(mut self, signals: &mpsc::Receiver<Signal>) {
        loop {
            let signal = match self.waiting_since {
                Some(_) => signals.recv_timeout(SETTLED_AFTER).ok(),
                None => signals.recv().ok(),
            };
            match signal {
                Some(Signal::Stop) => return,
                Some(Signal::Wanted(wanted)) => self.want(wanted),
                Some(Signal::Event(event)) => self.take(event),
                None => self.report(),
            }
            if self.has_lost_track || !self.changed.is_empty() {
                let since = *self.waiting_since.get_or_insert_with(Instant::now);
                if since.elapsed() > LONGEST_WAIT {
                    self.report();
                }
            }
        }
    }

    fn want(&mut self, wanted: Wanted) {
        let before = std::mem::replace(&mut self.wanted, wanted);
        self.renew();
        for path in &self.wanted.paths {
            if !before.paths.contains(path) && path.is_file() && was_just_written(path) {
                self.changed.insert(path.clone());
            }
        }
        if self
            .wanted
            .folders
            .difference(&before.folders)
            .any(|new| was_just_written(new))
        {
            self.mailbox
                .send(|workspace| workspace.on_disk_change(Change::Listing));
        }
    }

    fn take(&mut self, event: notify::Result<notify::Event>) {
        match event {
            Ok(event) if !event.need_rescan() => {
                // Windows reports a folder as modified whenever its entries are.
                let is_in_place = matches!(event.kind, EventKind::Modify(how)
                        if !matches!(how, ModifyKind::Name(_)));
                for path in &event.paths {
                    self.changed.extend(self.known_as(path));
                    // The watches would stay with a folder that was moved away, and with those
                    // inside it.
                    if !is_in_place {
                        self.unwatch_where(|folder| folder.starts_with(path));
                    }
                }
            }
            _ => {
                self.has_lost_track = true;
                self.unwatch_where(|_| true);
            }
        }
    }

    fn unwatch_where(&mut self, is_stale: impl Fn(&Path) -> bool) {
        for folder in self.watched.extract_if(.., |folder| is_stale(folder)) {
            self.system.unwatch(&folder);
        }
    }

    fn report(&mut self) {
        self.waiting_since = None;
        self.renew();
        let paths = std::mem::take(&mut self.changed);
        let change = if std::mem::take(&mut self.has_lost_track) {
            Change::Anything
        } else {
            Change::Paths(paths.into_iter().collect())
        };
        self.mailbox
            .send(move |workspace| workspace.on_disk_change(change));
    }

    /// The names that the workspace has for a real path. Strangers in a folder that is only watched
    /// for one file have none.
    fn known_as(&self, real: &Path) -> Vec<PathBuf> {
        let mut names: Vec<PathBuf> = self
            .aliases
            .get(real)
            .into_iter()
            .flatten()
            .cloned()
            .collect();
        let (Some(parent), Some(name)) = (real.parent(), real.file_name()) else {
            return names;
        };
        for folder in self.aliases.get(parent).into_iter().flatten() {
            let path = folder.join(name);
            if self.wanted.folders.contains(folder)
                || self.wanted.paths.iter().any(|it| it.starts_with(&path))
            {
                names.push(path);
            }
        }
        names
    }

    /// Brings the watches in line with what is wanted, and with what exists now.
    fn renew(&mut self) {
        let mut fault = None;
        if self.wanted.folders.len() > MAX_FOLDERS {
            fault = Some(format!("only the first {MAX_FOLDERS} folders are watched"));
        }
        let mut folders = self.real_folders();
        let tree = match &self.wanted.root {
            Some(root) if WATCHES_TREES => root.canonicalize().ok(),
            _ => None,
        };
        if tree != self.tree {
            self.unwatch_where(|_| true);
            self.tree = tree;
        }
        if let Some(tree) = &self.tree {
            folders.retain(|folder| folder == tree || !folder.starts_with(tree));
        }
        self.unwatch_where(|folder| !folders.contains(folder));
        for folder in folders {
            if self.watched.contains(&folder) {
                continue;
            }
            let mode = if self.tree.as_ref() == Some(&folder) {
                RecursiveMode::Recursive
            } else {
                RecursiveMode::NonRecursive
            };
            match self.system.watch(&folder, mode) {
                Ok(()) => {
                    self.watched.insert(folder);
                    if mode == RecursiveMode::Recursive {
                        // Wine covers only the folders that are opened after the watch began.
                        self.real_folders();
                    }
                }
                Err(_) if !folder.exists() => {}
                Err(error) => {
                    let cause = error.set_paths(Vec::new());
                    fault.get_or_insert_with(|| {
                        format!("{} cannot be watched ({cause})", folder.display())
                    });
                }
            }
        }
        if fault != self.fault {
            self.fault = fault.clone();
            self.mailbox
                .send(move |workspace| workspace.set_watch_fault(fault));
        }
    }

    fn real_folders(&mut self) -> BTreeSet<PathBuf> {
        self.aliases.clear();
        let Wanted { folders, paths, .. } = &self.wanted;
        let nearest = paths
            .iter()
            .filter_map(|path| path.ancestors().skip(1).find(|it| it.is_dir()));
        let given = folders
            .iter()
            .take(MAX_FOLDERS)
            .chain(paths)
            .map(PathBuf::as_path);
        let mut real_folders = BTreeSet::new();
        for path in given.chain(nearest) {
            let Ok(real) = path.canonicalize() else {
                continue;
            };
            let folder = if real.is_dir() {
                Some(&*real)
            } else {
                real.parent()
            };
            real_folders.extend(folder.map(Path::to_owned));
            self.aliases
                .entry(real)
                .or_default()
                .insert(path.to_owned());
        }
        real_folders
    }
}

fn was_just_written(path: &Path) -> bool {
    let modified = path.metadata().and_then(|metadata| metadata.modified());
    modified.is_ok_and(|time| time.elapsed().is_ok_and(|age| age < JUST_WRITTEN))
}
