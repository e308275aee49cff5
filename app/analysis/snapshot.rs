//! All that a task may know of the workspace. Taking one copies no text.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::{Cancel, Diagnostic, Document, Place, Source};

use super::trace::LastTrace;
use crate::project::{FileId, Kind, Loaded, Pairing, Projects, Reason, Storage, Target, Texts};
use crate::text::Version;

pub(crate) struct Snapshot {
    pub(crate) projects: Projects,
    /// The open files.
    pub(crate) texts: Arc<Texts>,
    /// What is under them.
    pub(crate) saved: Arc<dyn Storage>,
    pub(crate) focus: Focus,
    pub(crate) cancel: Cancel,
    pub(crate) last_trace: LastTrace,
}

/// What the user has opened and chosen.
#[derive(Clone, Default)]
pub(crate) struct Focus {
    pub(crate) folder: Option<FileId>,
    /// The schema on show.
    pub(crate) entry: Option<Target>,
    /// The schema that an unpaired file of the folder is tried against.
    pub(crate) likeliest: Option<Target>,
    pub(crate) instance: Option<Caret>,
    /// A test file that is in front of the instance.
    pub(crate) test_file: Option<Caret>,
    /// The files in front of the two editors.
    pub(crate) in_front: Vec<FileId>,
    pub(crate) chosen: BTreeMap<FileId, Target>,
    pub(crate) untitled: BTreeSet<FileId>,
}

#[derive(Clone)]
pub(crate) struct Caret {
    pub(crate) file: FileId,
    pub(crate) offset: usize,
}

/// A span of one version of a file.
#[derive(Clone, Debug)]
pub(crate) struct FileSpan {
    pub(crate) file: FileId,
    pub(crate) version: Version,
    pub(crate) bytes: Span,
    /// The text, if it cannot be read from disk.
    pub(crate) remote: Option<Arc<Document>>,
}

impl Snapshot {
    pub(crate) fn load(&self, file: &FileId) -> Arc<Loaded> {
        self.projects.reader.load(file)
    }

    fn is_in_folder(&self, file: &FileId) -> bool {
        self.focus
            .folder
            .as_ref()
            .is_some_and(|folder| file.is_within(folder))
    }

    /// A file's path from the open folder, or outside that its name.
    pub(crate) fn name_of(&self, file: &FileId) -> String {
        let folder = self.focus.folder.as_ref();
        folder
            .and_then(|folder| file.path_from(folder))
            .unwrap_or_else(|| file.name())
    }

    /// The files of the open folder, and the other open ones.
    pub(crate) fn files(&self) -> Vec<(FileId, Kind)> {
        let mut files = self.projects.files();
        files.retain(|(file, _)| self.is_in_folder(file) || self.texts.contains_key(file));
        files
    }

    pub(crate) fn files_of(&self, kind: Kind) -> Vec<FileId> {
        let of_kind = self.files().into_iter().filter(|&(_, own)| own == kind);
        of_kind.map(|(file, _)| file).collect()
    }

    /// The schema that judges an instance here: the project's, unless the user has chosen another.
    pub(crate) fn pairing(&self, file: &FileId) -> Option<Pairing> {
        if let Some(schema) = self.focus.chosen.get(file) {
            return Some(Pairing {
                schema: schema.clone(),
                reason: Reason::Chosen,
            });
        }
        let is_untitled = self.focus.untitled.contains(file);
        let project = self.projects.of(file);
        let of_project = project.pairing(file);
        if self.is_in_folder(file) && !is_untitled {
            return of_project.or_else(|| project.guess(file, self.focus.likeliest.as_ref()));
        }
        let on_show = self.focus.entry.clone().map(|schema| Pairing {
            schema,
            reason: Reason::OnShow,
        });
        match of_project {
            Some(own) if own.reason == Reason::OwnWord => Some(own),
            Some(own) if own.reason != Reason::Entry && !is_untitled => Some(own),
            _ => on_show,
        }
    }

    /// The error of a file in front that does not parse, while results about the whole project wait
    /// for it.
    pub(crate) fn syntax_error_in_front(&self) -> Option<Diagnostic> {
        let mut open = self
            .focus
            .in_front
            .iter()
            .filter(|file| self.texts.contains_key(file));
        open.find_map(|file| self.load(file).total_failure().cloned())
    }

    /// The version of a file's buffer. A file that is not open has the default one.
    pub(crate) fn version(&self, file: &FileId) -> Version {
        self.texts
            .get(file)
            .map(|text| text.version)
            .unwrap_or_default()
    }

    pub(crate) fn span(&self, file: &FileId, bytes: Span) -> FileSpan {
        FileSpan {
            file: file.clone(),
            version: self.version(file),
            bytes,
            remote: None,
        }
    }

    pub(crate) fn span_at(&self, place: &Place) -> FileSpan {
        self.span(&FileId::new(&place.uri), place.span)
    }

    pub(crate) fn span_in(&self, source: &Source, bytes: Span) -> FileSpan {
        let mut span = self.span(&FileId::new(source.location()), bytes);
        // A test file's inline schema has the file's URI with a query.
        if !span.file.is_local() || source.location().contains('?') {
            span.remote = Some(source.document().clone());
        }
        span
    }
}
