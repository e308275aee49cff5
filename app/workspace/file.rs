//! One file of the workspace.

use std::path::Path;

use ropey::Rope;
use schemascope_engine::Diagnostic;
use schemascope_engine::document::Encoding;

use crate::files;
use crate::project::Kind;
use crate::text::{Buffer, Language};

/// One of the two editors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Schema,
    Instance,
}

impl Side {
    pub(crate) fn of(kind: Kind) -> Self {
        match kind {
            Kind::Schema | Kind::Script => Self::Schema,
            Kind::Instance | Kind::Tests => Self::Instance,
        }
    }
}

/// Where a file lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// In the open folder, so it is listed even while it is closed.
    Folder,
    Elsewhere,
    /// Nowhere yet. Its URI is that of a file in the folder, so that references work.
    Untitled,
    /// On the web or in the engine. It is read-only.
    Remote,
}

pub(crate) struct File {
    pub(crate) kind: Kind,
    pub(crate) home: Home,
    pub(crate) open: Option<Open>,
}

pub(crate) struct Open {
    pub(crate) buffer: Buffer,
    pub(crate) encoding: Encoding,
    /// Of the text that the file had when it was last read or written.
    pub(super) on_disk: Option<Fingerprint>,
    pub(crate) disk_problem: Option<DiskProblem>,
}

impl Open {
    pub(crate) fn is_read_only(&self, home: Home) -> bool {
        home == Home::Remote || matches!(self.disk_problem, Some(DiskProblem::Undecodable(_)))
    }

    pub(super) fn unsaved(text: Rope, language: Language) -> Self {
        let mut buffer = Buffer::new(text, language);
        buffer.set_saved(None);
        Self {
            buffer,
            encoding: Encoding::UTF_8,
            on_disk: None,
            disk_problem: None,
        }
    }
}

/// Something that the user has to decide about a file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DiskProblem {
    /// The file changed on disk while the buffer had unsaved edits.
    Changed,
    /// The same, found while saving. Nothing was written.
    ChangedBeforeSave,
    Deleted,
    /// Its bytes are not text in the encoding it was read in.
    Undecodable(String),
    /// The text has a character that its encoding lacks.
    Unencodable(char),
    SaveFailed(String),
}

/// FNV-1a, which is the same in every release, as recovery files need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fingerprint(pub(super) u64);

impl Fingerprint {
    pub(super) fn of(text: &str) -> Self {
        Self(text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        }))
    }
}

/// A file as a job read it.
pub(super) struct Content {
    pub(super) file: files::TextFile,
    pub(super) fingerprint: Fingerprint,
}

impl Content {
    pub(super) fn read(path: &Path, fallback: Encoding) -> Result<Self, Diagnostic> {
        // A file that was UTF-16 shows by its first bytes whether it still is.
        let fallback = if fallback.is_legacy() {
            fallback
        } else {
            Encoding::UTF_8
        };
        files::read_text(path, fallback).map(|file| Self {
            fingerprint: Fingerprint::of(&file.text),
            file,
        })
    }
}
