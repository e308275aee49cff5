//! All that a task may know of the workspace. Taking one copies no text.

use std::collections::HashMap;
use std::path::PathBuf;

use ropey::Rope;

use crate::files::Kind;
use crate::project::Project;
use crate::text::{Language, Version};
use crate::workspace::{DiskProblem, Entry, FileId, Home, Side, Workspace};

/// What decides how schemas are compiled.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Setup {
    pub(super) folder: PathBuf,
    pub(super) project_folder: PathBuf,
    pub(super) project: Project,
    pub(super) read_as: Option<String>,
    pub(super) cache: PathBuf,
    pub(super) downloads: Version,
}

pub(super) struct Text {
    pub(super) rope: Rope,
    pub(super) version: Version,
    pub(super) language: Language,
}

pub(super) struct Snapshot {
    pub(super) setup: Setup,
    pub(super) entry: Option<Entry>,
    pub(super) instance: Option<FileId>,
    /// The files in front of the two editors.
    pub(super) in_front: Vec<FileId>,
    pub(super) texts: HashMap<FileId, Text>,
    pub(super) files: Vec<(FileId, Kind)>,
    pub(super) judged: Vec<FileId>,
    pub(super) project_fault: Option<schemascope_engine::Diagnostic>,
}

impl Snapshot {
    pub(super) fn of(workspace: &Workspace) -> Self {
        let readable = workspace
            .open_files()
            .filter(|(.., open)| !matches!(open.disk_problem, Some(DiskProblem::Undecodable(_))));
        let texts = readable.map(|(id, _, open)| {
            (
                id.clone(),
                Text {
                    rope: open.buffer.rope().clone(),
                    version: open.buffer.version(),
                    language: open.buffer.language(),
                },
            )
        });
        Self {
            setup: Setup {
                folder: workspace.folder.clone().unwrap_or_default(),
                project_folder: workspace.project_folder.clone().unwrap_or_default(),
                project: workspace.choices(),
                read_as: workspace.read_as.clone(),
                cache: workspace.homes.cache.clone(),
                downloads: workspace.remote.version,
            },
            entry: workspace.entry.clone(),
            instance: workspace.instance.clone(),
            in_front: [Side::Schema, Side::Instance]
                .into_iter()
                .filter_map(|side| workspace.tabs(side).active.clone())
                .collect(),
            texts: texts.collect(),
            files: workspace
                .files
                .iter()
                .filter(|(_, file)| file.home != Home::Remote)
                .map(|(id, file)| (id.clone(), file.kind))
                .collect(),
            judged: workspace.judged_instances(),
            project_fault: workspace.project_fault.clone(),
        }
    }

    pub(super) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &FileId> {
        self.files
            .iter()
            .filter(move |(_, own)| *own == kind)
            .map(|(id, _)| id)
    }

    /// The version of a file's buffer. A file that is not open has the default one.
    pub(super) fn version(&self, id: &FileId) -> Version {
        self.texts
            .get(id)
            .map(|text| text.version)
            .unwrap_or_default()
    }
}
