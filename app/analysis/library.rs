//! Parsed files. Each text is parsed once, however many tasks and schemas use it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use schemascope_engine::document::{Encoding, Strictness};
use schemascope_engine::{Cause, Diagnostic, Document, Place};

use super::snapshot::Snapshot;
use crate::files;
use crate::text::Version;
use crate::workspace::FileId;

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Tells one state of a file from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stamp {
    Buffer(Version),
    Disk(SystemTime, u64),
    Missing,
}

/// One value of a file, whose spans start at `offset`.
#[derive(Clone)]
pub(crate) struct Value {
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) document: Arc<Document>,
}

pub(crate) struct Loaded {
    stamp: Stamp,
    /// Never empty.
    pub(crate) values: Result<Vec<Value>, Diagnostic>,
}

impl Loaded {
    /// The file's document, if it holds just one.
    pub(super) fn only(&self, id: &FileId) -> Result<Arc<Document>, Diagnostic> {
        match &self.values.as_ref().map_err(Diagnostic::clone)?[..] {
            [_, second, ..] => {
                let place = Place::new(
                    id.uri(),
                    &second.document,
                    second.document.root().focus_span(),
                );
                Err(Diagnostic::error(
                    Cause::Syntax,
                    "a second document starts here, and only one is expected",
                )
                .at(place))
            }
            values => Ok(values[0].document.clone()),
        }
    }

    pub(super) fn is_missing(&self) -> bool {
        self.stamp == Stamp::Missing
    }

    /// The innermost value at an offset.
    pub(crate) fn value_at(&self, offset: usize) -> Option<(usize, schemascope_engine::Value<'_>)> {
        let values = self.values.as_ref().ok()?;
        let index = values
            .partition_point(|value| value.offset + value.document.root().span().start <= offset)
            .saturating_sub(1);
        Some((
            values[index].offset,
            values[index]
                .document
                .value_at(offset.saturating_sub(values[index].offset)),
        ))
    }
}

#[derive(Default)]
pub(super) struct Library(Mutex<HashMap<FileId, Arc<Loaded>>>);

impl Library {
    /// For files that changed although their time and size may not show it.
    pub(super) fn forget(&self, changed: impl Iterator<Item = FileId>) {
        let changed: Vec<FileId> = changed.collect();
        if !changed.is_empty() {
            locked(&self.0).retain(|id, loaded| {
                matches!(loaded.stamp, Stamp::Buffer(_)) || !changed.contains(id)
            });
        }
    }

    pub(super) fn keep_only(&self, is_wanted: impl Fn(&FileId) -> bool) {
        let unwanted: Vec<_> = locked(&self.0)
            .extract_if(|id, loaded| !is_wanted(id) && Arc::strong_count(loaded) == 1)
            .collect();
        drop(unwanted);
    }

    /// The file as its buffer has it, or else as the disk does.
    pub(super) fn load(&self, snapshot: &Snapshot, id: &FileId) -> Arc<Loaded> {
        let buffer = snapshot.texts.get(id);
        let on_disk = || {
            id.path()?
                .metadata()
                .ok()
                .map(|it| Stamp::Disk(it.modified().unwrap_or(SystemTime::UNIX_EPOCH), it.len()))
        };
        let stamp = buffer
            .map(|text| Stamp::Buffer(text.version))
            .or_else(on_disk)
            .unwrap_or(Stamp::Missing);
        if let Some(known) = locked(&self.0).get(id).filter(|known| known.stamp == stamp) {
            return known.clone();
        }
        let text = || match buffer {
            Some(text) => Ok(text.rope.to_string()),
            None => files::read_text(&id.path().unwrap_or_default(), Encoding::UTF_8)
                .map(|file| file.text),
        };
        let syntax = id.syntax(buffer.map_or(id.language(), |text| text.language));
        let parse = |parsed: schemascope_engine::document::Parsed| match parsed.document {
            Ok(document) => Ok(Value {
                offset: parsed.offset,
                line: parsed.lines_before,
                document: Arc::new(document),
            }),
            Err(error) => {
                let place = Place::in_text(id.uri(), &text()?, error.span.shifted(parsed.offset));
                Err(Diagnostic::error(Cause::Syntax, error.message).at(place))
            }
        };
        let values = text().and_then(|text| {
            syntax
                .parse_all(text, Strictness::Lenient)
                .into_iter()
                .map(parse)
                .collect()
        });
        let loaded = Arc::new(Loaded { stamp, values });
        // The old tree is freed outside the lock, which the window's thread takes too.
        let replaced = locked(&self.0).insert(id.clone(), loaded.clone());
        drop(replaced);
        loaded
    }
}
