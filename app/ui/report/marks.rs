//! What is underlined in the editors.

use std::collections::HashMap;

use schemascope_engine::Diagnostic;

use super::row::readable;
use crate::analysis::Snapshot;
use crate::project::FileId;
use crate::text::Version;
use crate::ui::editor::Mark;

/// The most places that one file has marked.
pub(super) const MAX_MARKS: usize = 5000;

/// The marks of each open file, with the version that they were made for.
#[derive(Default)]
pub(crate) struct Marks(HashMap<FileId, (Version, Vec<Mark>)>);

impl Marks {
    pub(crate) fn get(&self, file: &FileId) -> Option<&(Version, Vec<Mark>)> {
        self.0.get(file)
    }

    pub(super) fn is_full(&self, file: &FileId) -> bool {
        self.get(file)
            .is_some_and(|(_, marks)| marks.len() >= MAX_MARKS)
    }

    pub(super) fn add(&mut self, snapshot: &Snapshot, file: &FileId, mark: Mark) {
        if let Some(text) = snapshot.texts.get(file)
            && !self.is_full(file)
        {
            let (_, marks) = self
                .0
                .entry(file.clone())
                .or_insert((text.version, Vec::new()));
            marks.push(mark);
        }
    }

    pub(super) fn add_diagnostic(&mut self, snapshot: &Snapshot, diagnostic: &Diagnostic) {
        if let Some(place) = &diagnostic.place {
            let message = readable(snapshot, diagnostic);
            let mark = Mark {
                range: place.span.range(),
                severity: diagnostic.severity,
                brief: message.clone(),
                message,
            };
            self.add(snapshot, &FileId::new(&place.uri), mark);
        }
    }
}
