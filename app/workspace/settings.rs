//! What is kept with the user: looks, recent paths, allowed hosts and the last session.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Home, Workspace};
use crate::files::{self, Homes, Unreadable};
use crate::project::{Kind, Target};

const FILE_NAME: &str = "settings.json";
const VERSION: i64 = 1;
const RECENT_KEPT: usize = 12;
const FOLDERS_KEPT: usize = 50;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ThemeChoice {
    #[default]
    System,
    Dark,
    Light,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Layout {
    pub(crate) window_size: [f32; 2],
    /// Each is the share of its space that comes before the split.
    pub(crate) list_share: f32,
    pub(crate) schema_share: f32,
    pub(crate) editors_share: f32,
    pub(crate) zoom: f32,
    pub(crate) coverage_gutter: bool,
    pub(crate) word_wrap: bool,
    pub(crate) file_list: bool,
    pub(crate) panel_beside: bool,
    /// The editors' share while the panel is beside them.
    pub(crate) beside_share: f32,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            window_size: [1440.0, 860.0],
            list_share: 0.16,
            schema_share: 0.5,
            editors_share: 0.55,
            zoom: 1.0,
            coverage_gutter: true,
            word_wrap: false,
            file_list: true,
            panel_beside: false,
            beside_share: 0.42,
        }
    }
}

/// Which files were open.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Session {
    pub(super) folder: Option<PathBuf>,
    pub(super) lesson: Option<String>,
    /// The folder of the copy of the lesson's course, unless that is built in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) course: Option<PathBuf>,
    pub(super) entry: Option<(PathBuf, String)>,
    pub(super) tabs: Vec<(PathBuf, Kind)>,
    /// The tabs to bring to the front, in this order.
    pub(super) active: Vec<PathBuf>,
    /// Instances, each with the URI of the schema that the user chose for it.
    pub(super) chosen: Option<Vec<(PathBuf, String)>>,
}

/// The schemas that a folder was last seen with, by their URIs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct FolderMemory {
    folder: PathBuf,
    pub(super) entry: Option<String>,
    /// The one that its unpaired files were tried against.
    pub(super) likeliest: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Settings {
    version: i64,
    pub(crate) theme: ThemeChoice,
    pub(crate) layout: Layout,
    pub(crate) recent: Vec<PathBuf>,
    pub(crate) allowed_hosts: BTreeSet<String>,
    pub(crate) offline: bool,
    pub(super) last_session: Option<Session>,
    /// The latest first.
    folders: Vec<FolderMemory>,
    /// The exercises whose tests all passed when they were last open.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) done_exercises: BTreeSet<String>,
    #[serde(flatten)]
    others: BTreeMap<String, serde_json::Value>,
}

impl Settings {
    /// The settings, or the defaults, without touching the file.
    pub(crate) fn peek(homes: &Homes) -> Self {
        files::read_versioned(&homes.config.join(FILE_NAME), VERSION).unwrap_or_default()
    }

    /// A file that cannot be used is set aside, and the second value says so.
    pub(super) fn load(homes: &Homes) -> (Self, Option<String>) {
        let path = homes.config.join(FILE_NAME);
        match files::read_versioned(&path, VERSION) {
            Ok(settings) => (settings, None),
            Err(Unreadable::Missing) => (Self::default(), None),
            Err(Unreadable::Unusable(fault)) => {
                let kept = set_aside(&path).map_or_else(
                    |_| "left as it is".to_owned(),
                    |aside| format!("kept as {}", aside.display()),
                );
                (
                    Self::default(),
                    Some(format!(
                        "The settings could not be read ({}), so the defaults are in use. The \
                         file is {kept}.",
                        fault.message
                    )),
                )
            }
        }
    }

    pub(crate) fn remember(&mut self, path: &Path) {
        let path = files::normalised(path);
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT_KEPT);
    }

    pub(super) fn memory_of(&self, folder: &Path) -> FolderMemory {
        let known = self.folders.iter().find(|memory| memory.folder == folder);
        known.cloned().unwrap_or_default()
    }

    /// Another window may have allowed or forgotten hosts since `before` was read, so only the
    /// difference is applied.
    fn store(mut self, before: &Self, homes: &Homes) -> std::io::Result<()> {
        let path = homes.config.join(FILE_NAME);
        let stored = files::read_versioned::<Self>(&path, VERSION);
        if self.offline == before.offline {
            self.offline = stored.as_ref().is_ok_and(|stored| stored.offline);
        }
        match stored {
            Ok(stored) => {
                let added = &self.allowed_hosts - &before.allowed_hosts;
                let removed = &before.allowed_hosts - &self.allowed_hosts;
                self.allowed_hosts = stored.allowed_hosts;
                self.allowed_hosts.retain(|host| !removed.contains(host));
                self.allowed_hosts.extend(added);
            }
            Err(Unreadable::Missing) => std::fs::create_dir_all(&homes.config)?,
            Err(Unreadable::Unusable(_)) => {
                set_aside(&path)?;
            }
        }
        // JSON cannot hold a path that is not Unicode.
        self.recent.retain(|path| path.to_str().is_some());
        self.folders
            .retain(|memory| memory.folder.to_str().is_some());
        self.last_session
            .take_if(|session| serde_json::to_string(session).is_err());
        files::write_atomically(
            &path,
            &serde_json::to_vec_pretty(&Self {
                version: VERSION,
                ..self
            })?,
        )
    }
}

fn set_aside(path: &Path) -> std::io::Result<PathBuf> {
    let free = (1..)
        .map(|number| path.with_extension(format!("unreadable-{number}.json")))
        .find(|aside| !aside.exists())
        .unwrap_or_default();
    std::fs::rename(path, &free).map(|()| free)
}

impl Workspace {
    pub(super) fn remember_folder(&mut self) {
        let (Some(folder), None) = (&self.folder, &self.lesson) else {
            return;
        };
        let own = |schema: &Option<Target>| {
            let schema = schema.as_ref()?;
            (self.files.get(&schema.file)?.home == Home::Folder).then(|| schema.uri())
        };
        let memory = FolderMemory {
            folder: folder.clone(),
            entry: own(&self.entry).or(self.settings.memory_of(folder).entry),
            likeliest: own(&self.likeliest),
        };
        self.settings
            .folders
            .retain(|other| other.folder != *folder);
        self.settings.folders.insert(0, memory);
        self.settings.folders.truncate(FOLDERS_KEPT);
    }

    /// Writes the settings if they have changed.
    pub(crate) fn store_settings(&mut self) {
        self.remember_folder();
        if self.folder.is_some() || self.open_files().next().is_some() {
            self.settings.last_session = Some(self.session());
        }
        if self.settings != self.stored_settings {
            let (settings, homes) = (self.settings.clone(), self.homes.clone());
            let before = std::mem::replace(&mut self.stored_settings, settings.clone());
            self.background.on_disk(
                move || settings.store(&before, &homes),
                |workspace, stored| {
                    if let Some(error) = stored.err() {
                        workspace.fail(format!(
                            "The settings could not be saved: {}.",
                            files::reason(&error)
                        ))
                    }
                },
            );
        }
    }
}
