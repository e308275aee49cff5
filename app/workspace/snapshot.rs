//! What analysis is given.

use std::sync::Arc;

use schemascope_engine::Cancel;

use super::{DiskProblem, Home, Side, Workspace};
use crate::analysis::trace::LastTrace;
use crate::analysis::{Caret, Focus, Snapshot};
use crate::project::{Choices, FileId, Kind, Network, Overlay, Overrides, Projects, Text, Texts};

impl Workspace {
    /// Copies no text, and reads nothing.
    pub(crate) fn snapshot(&self, last_trace: LastTrace) -> Snapshot {
        let texts = Arc::new(self.texts());
        let storage = Overlay {
            texts: texts.clone(),
            under: self.disk.clone(),
        };
        let reader = self.environment.reader(Arc::new(storage));
        let mut contents = self.contents.clone();
        // A file is what the user treats it as.
        for (id, file, _) in self
            .open_files()
            .filter(|(_, file, _)| file.home != Home::Remote)
        {
            contents[0].files.insert(id.clone(), file.kind);
            for inner in &mut contents[1..] {
                if id.is_within(&FileId::of(&inner.folder)) {
                    inner.files.insert(id.clone(), file.kind);
                }
            }
        }
        Snapshot {
            projects: Projects::new(
                self.environment.clone(),
                reader,
                contents,
                self.project_choices(),
            ),
            texts,
            saved: self.disk.clone(),
            focus: self.focus(),
            cancel: Cancel::new(),
            last_trace,
        }
    }

    pub(super) fn project_choices(&self) -> Choices {
        Choices {
            overrides: Overrides {
                read_as: self.read_as.clone(),
                ..self.overrides.clone()
            },
            web: self.remote.web.clone(),
            network: Network::CacheOnly(self.remote.version),
        }
    }

    fn texts(&self) -> Texts {
        let mut texts = Texts::new();
        for (id, _, open) in self.open_files() {
            if !matches!(open.disk_problem, Some(DiskProblem::Undecodable(_))) {
                let buffer = &open.buffer;
                let text = Text {
                    rope: buffer.rope().clone(),
                    version: buffer.version(),
                    language: buffer.language(),
                };
                texts.insert(id.clone(), text);
            }
        }
        texts
    }

    fn focus(&self) -> Focus {
        let fronts = [Side::Schema, Side::Instance].map(|side| self.tabs(side).active.clone());
        let untitled = self
            .open_files()
            .filter(|(_, file, _)| file.home == Home::Untitled);
        Focus {
            folder: self.folder.as_deref().map(FileId::of),
            entry: self.entry.clone(),
            likeliest: self.likeliest.clone(),
            instance: self.instance_caret(),
            test_file: self.test_file_caret(),
            in_front: fronts
                .into_iter()
                .flatten()
                .filter(|id| self.kind_of(id) != Some(Kind::Script))
                .collect(),
            chosen: self.chosen.clone(),
            untitled: untitled.map(|(id, ..)| id.clone()).collect(),
        }
    }

    pub(crate) fn instance_caret(&self) -> Option<Caret> {
        self.caret_in(self.instance.as_ref()?)
    }

    /// The caret of a test file that is in front.
    pub(crate) fn test_file_caret(&self) -> Option<Caret> {
        let front = self.tabs(Side::Instance).active.as_ref()?;
        if self.kind_of(front) != Some(Kind::Tests) {
            return None;
        }
        self.caret_in(front)
    }

    fn caret_in(&self, file: &FileId) -> Option<Caret> {
        Some(Caret {
            file: file.clone(),
            offset: self.open(file)?.buffer.selection().head,
        })
    }
}
