//! What outlives a task, so that the next one need not make it again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use schemascope_engine::trace::Trace;
use schemascope_engine::{Engine, Error, Reach, Schema};

use super::library::{Library, Loaded};
use super::problems;
use super::registry::Registry;
use crate::text::Version;
use crate::workspace::FileId;

/// The files that something was made from, as they were then.
pub(super) type Reads = Vec<(FileId, Arc<Loaded>)>;

pub(super) struct Memory {
    pub(super) base: Engine,
    pub(super) library: Library,
    pub(super) registry: Mutex<Option<Registry>>,
    pub(super) schemas: Memos<(Reach, String), Result<Schema, Error>>,
    pub(super) checks: Memos<FileId, problems::Found>,
    pub(super) trace: Mutex<Option<Arc<Trace>>>,
}

impl Memory {
    pub(super) fn new(base: Engine) -> Self {
        Self {
            base,
            library: Library::default(),
            registry: Mutex::default(),
            schemas: Memos::default(),
            checks: Memos::default(),
            trace: Mutex::default(),
        }
    }
}

pub(super) struct Memo<T> {
    pub(super) generation: Version,
    pub(super) reads: Reads,
    pub(super) value: T,
}

pub(super) struct Memos<K, T>(pub(super) Mutex<HashMap<K, Memo<T>>>);

impl<K, T> Default for Memos<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}
