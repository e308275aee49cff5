//! Unsaved work, kept on disk so that it outlives a quit or a crash.
//!
//! Each window writes `ID.json` and holds a lock on `ID.lock`. The system drops the lock however
//! the process ends, so a file whose lock can be taken is an orphan, and the next window to start
//! adopts it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant, SystemTime};

use ropey::Rope;
use schemascope_engine::document::Encoding;
use serde::{Deserialize, Serialize};

use super::file::Fingerprint;
use super::{File, Home, Notice, Open, Workspace};
use crate::files::{self, Homes, Unreadable};
use crate::project::{FileId, Kind};
use crate::text::{Language, Version};

const VERSION: i64 = 1;
/// The most typing that a crash can cost.
const DELAY: Duration = Duration::from_millis(300);

#[derive(Serialize, Deserialize)]
struct Stored {
    version: i64,
    buffers: Vec<StoredBuffer>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct StoredBuffer {
    uri: String,
    untitled: bool,
    kind: Kind,
    language: Language,
    encoding: String,
    /// Of the file that the edits started from, in hexadecimal.
    fingerprint: Option<String>,
    text: String,
}

pub(super) struct Recovery {
    path: PathBuf,
    lock: Arc<OnceLock<fs::File>>,
    written: Vec<(FileId, Version)>,
    due: Option<Instant>,
}

impl Recovery {
    pub(super) fn new(homes: &Homes) -> Self {
        let started = SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_nanos();
        let path = homes
            .data
            .join("recovery")
            .join(format!("{started}-{}.json", std::process::id()));
        Self {
            path,
            lock: Arc::default(),
            written: Vec::new(),
            due: None,
        }
    }
}

fn take_lock(path: &Path) -> std::io::Result<fs::File> {
    let lock = fs::OpenOptions::new()
        .create(true)
        .append(true)
        .read(true)
        .open(path.with_extension("lock"))?;
    lock.try_lock()?;
    Ok(lock)
}

fn write(
    path: &Path,
    lock: &OnceLock<fs::File>,
    buffers: Vec<StoredBuffer>,
) -> std::io::Result<()> {
    if buffers.is_empty() {
        return if path.exists() {
            fs::remove_file(path)
        } else {
            Ok(())
        };
    }
    if lock.get().is_none() {
        let mut folder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder
            .recursive(true)
            .create(path.parent().unwrap_or(path))?;
        let _ = lock.set(take_lock(path)?);
    }
    files::write_atomically(
        path,
        &serde_json::to_vec(&Stored {
            version: VERSION,
            buffers,
        })?,
    )
}

/// The files of windows that have ended, locked so that no other window adopts them too.
fn orphans(folder: &Path) -> Vec<(PathBuf, fs::File, Result<Stored, Unreadable>)> {
    let mut locks: Vec<PathBuf> = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path().with_extension("json"))
        .collect();
    locks.retain(|path| !FileId::of(path).name().starts_with('.'));
    locks.sort();
    locks.dedup();
    locks
        .into_iter()
        .filter_map(|path| {
            Some((
                path.clone(),
                take_lock(&path).ok()?,
                files::read_versioned(&path, VERSION),
            ))
        })
        .collect()
}

impl Workspace {
    fn unsaved(&self) -> impl Iterator<Item = (&FileId, &File, &Open)> {
        self.open_files()
            .filter(|(.., open)| open.buffer.is_modified())
    }

    /// Returns how long until it must be called again.
    pub(super) fn keep_unsaved_work(&mut self) -> Option<Duration> {
        if self.unsaved_versions() == self.recovery.written {
            self.recovery.due = None;
            return None;
        }
        let due = self
            .recovery
            .due
            .get_or_insert_with(|| Instant::now() + DELAY);
        let left = due.checked_duration_since(Instant::now());
        if left.is_none() {
            self.store_unsaved_work();
        }
        left
    }

    fn unsaved_versions(&self) -> Vec<(FileId, Version)> {
        self.unsaved()
            .map(|(id, _, open)| (id.clone(), open.buffer.version()))
            .collect()
    }

    pub(super) fn store_unsaved_work(&mut self) {
        self.store_then(|| {});
    }

    fn store_then(&mut self, once_stored: impl FnOnce() + Send + 'static) {
        // The texts are copied off the window's thread.
        let mut buffers = Vec::new();
        for (id, file, open) in self.unsaved() {
            let without_text = StoredBuffer {
                uri: id.uri().to_owned(),
                untitled: file.home == Home::Untitled,
                kind: file.kind,
                language: open.buffer.language(),
                encoding: open.encoding.to_string(),
                fingerprint: open.on_disk.map(|Fingerprint(hash)| format!("{hash:x}")),
                text: String::new(),
            };
            buffers.push((without_text, open.buffer.rope().clone()));
        }
        self.recovery.written = self.unsaved_versions();
        self.recovery.due = None;
        let (path, lock) = (self.recovery.path.clone(), self.recovery.lock.clone());
        let with_text = |(buffer, rope): (StoredBuffer, Rope)| StoredBuffer {
            text: rope.to_string(),
            ..buffer
        };
        let work = move || {
            write(&path, &lock, buffers.into_iter().map(with_text).collect())
                .map(|()| once_stored())
        };
        self.background.on_disk(work, |workspace, written| {
            if let Err(error) = written {
                workspace.fail(format!(
                    "Unsaved edits cannot be kept safe ({}). Save them before you quit.",
                    files::reason(&error)
                ));
            }
        });
    }

    /// Waits its turn behind whatever is being opened, so that the recovered buffers are not closed
    /// again.
    pub(super) fn adopt_orphans(&mut self) {
        if self.background.is_busy_with_others() {
            return self
                .background
                .on_disk(|| {}, |workspace, ()| workspace.adopt_orphans());
        }
        let folder = self.homes.data.join("recovery");
        self.background.on_disk(
            move || orphans(&folder),
            |workspace, orphans| {
                let mut adopted = Vec::new();
                for (path, lock, stored) in orphans {
                    match stored {
                        Ok(stored) => {
                            for buffer in stored.buffers {
                                workspace.adopt(buffer);
                            }
                        }
                        Err(Unreadable::Missing) => {}
                        Err(Unreadable::Unusable(fault)) => {
                            workspace.fail(format!(
                                "Unsaved work in {} could not be read, and is left there: {}.",
                                path.display(),
                                fault.message
                            ));
                            continue;
                        }
                    }
                    adopted.push((path, lock));
                }
                // The orphans go only once their content is safe in this window's file.
                workspace.store_then(move || {
                    for (path, _) in adopted.iter() {
                        _ = fs::remove_file(path);
                        _ = fs::remove_file(path.with_extension("lock"));
                    }
                });
            },
        );
    }

    fn adopt(&mut self, stored: StoredBuffer) {
        let mut id = FileId::new(&stored.uri);
        let mut home = if stored.untitled {
            Home::Untitled
        } else {
            Home::Elsewhere
        };
        let fronts = self.tabs.each_ref().map(|tabs| tabs.active.clone());
        let instance = self.instance.clone();
        let entry = self.entry.clone();
        let is_taken = self.open(&id).is_some_and(|open| open.buffer.is_modified())
            || stored.untitled && self.files.contains_key(&id);
        if is_taken {
            id = self.add_untitled(&id.name(), stored.kind, "");
            home = Home::Untitled;
        }
        let mut open = Open::unsaved(Rope::from(stored.text), stored.language);
        open.encoding = Encoding::named(&stored.encoding).unwrap_or_default();
        open.on_disk = stored
            .fingerprint
            .and_then(|hash| u64::from_str_radix(&hash, 16).ok())
            .map(Fingerprint);
        let file = self.files.entry(id.clone()).or_insert(File {
            kind: stored.kind,
            home,
            open: None,
        });
        file.open = Some(open);
        self.activate(&id);
        // What the user asked to open stays in front.
        for (tabs, front) in self.tabs.iter_mut().zip(fronts) {
            tabs.active = front.or(tabs.active.take());
        }
        self.instance = instance.or(self.instance.take());
        self.entry = entry.or(self.entry.take());
        self.touch();
        self.follow(&id);
        let notice = Notice::Information(
            "Unsaved edits from an earlier window are back, in the tabs that have a dot."
                .to_owned(),
        );
        self.notices.retain(|other| *other != notice);
        self.notices.push(notice);
    }
}
