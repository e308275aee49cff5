//! What a folder holds: each file's role, which schema judges which file, and the engine that knows
//! them all. The window and the command line both ask here, and decide none of it themselves.

mod catalog;
mod compile;
mod config;
mod contents;
pub(crate) mod course;
mod descriptions;
mod facts;
mod finder;
#[cfg(test)]
pub(crate) mod fixtures;
mod git;
mod globs;
mod id;
mod library;
mod links;
mod loaded;
mod memory;
mod pairing;
mod projects;
mod references;
mod registry;
mod resolved;
mod role;
mod salvage;
mod scripts;
mod storage;
mod syntaxes;
pub(crate) mod test_file;
#[cfg(test)]
mod tests;
mod walk;
mod web;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use schemascope_engine::Diagnostic;

use self::compile::{Cache, Prepared};
pub(crate) use self::config::{CONFIG_FILE, Config, Overrides};
pub(crate) use self::contents::{Basis, Contents};
pub(crate) use self::descriptions::Descriptions;
pub(crate) use self::facts::Nature;
pub(crate) use self::finder::Finder;
pub(crate) use self::git::Revision;
pub(crate) use self::globs::{Exclusions, glob, split_at_wildcard};
pub(crate) use self::id::{FileId, Target};
pub(crate) use self::library::{Library, Reader};
pub(crate) use self::links::{Mention, Usage, mentions};
pub(crate) use self::loaded::{FileValue, Loaded};
pub(crate) use self::pairing::{Pairing, Reason};
pub(crate) use self::projects::{Choices, Environment, Network, Projects};
pub(crate) use self::references::Reference;
pub(crate) use self::role::{Kind, is_named_as_schema, is_named_as_tests};
pub(crate) use self::scripts::Scripted;
pub(crate) use self::storage::{Disk, Overlay, Storage, Text, Texts};
pub(crate) use self::syntaxes::is_general;
pub(crate) use self::walk::{documents_under, files_matching};
pub(crate) use self::web::Web;

/// One state of the files that share a workspace file, or that have none. Nothing is read until it
/// is asked for.
pub(crate) struct Project {
    pub(crate) contents: Contents,
    pub(crate) reader: Reader,
    environment: Arc<Environment>,
    choices: Choices,
    cache: Arc<Cache>,
    prepared: OnceLock<Prepared>,
    descriptions: OnceLock<Descriptions>,
    schemas_by_stem: OnceLock<pairing::Stems>,
    /// The files that compiling has asked for, whether they exist or not.
    wanted: Mutex<BTreeSet<FileId>>,
}

impl Project {
    /// The choices of the workspace file, under those of the command line.
    pub(crate) fn config(&self) -> Config {
        self.choices.overrides.over(&self.contents.config)
    }

    /// Why nothing in the project can be judged as its owner meant.
    pub(crate) fn fault(&self) -> Option<Diagnostic> {
        let of_config = self.contents.config_fault();
        of_config.or(self.prepared().fault.as_ref()).cloned()
    }
}

/// A panic in another task leaves nothing half-written behind these locks.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
