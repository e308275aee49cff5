//! A project in, typed results out. Nothing here writes a file, or knows how a result is shown.
//!
//! `problems`, `tests`, `coverage`, `passed_over` and `upgrade` take projects, and serve both front
//! ends. The rest are about what the window has in front, and take a [`Snapshot`].

pub(crate) mod annotations;
pub(crate) mod assist;
pub(crate) mod bundle;
pub(crate) mod changes;
pub(crate) mod comparison;
pub(crate) mod coverage;
pub(crate) mod dialects;
pub(crate) mod lessons;
pub(crate) mod map;
pub(crate) mod mending;
pub(crate) mod mutants;
pub(crate) mod passed_over;
mod position;
pub(crate) mod problems;
pub(crate) mod refactor;
mod samples;
mod snapshot;
mod subject;
pub(crate) mod suggestions;
pub(crate) mod summary;
pub(crate) mod survey;
#[cfg(test)]
mod testing;
pub(crate) mod tests;
pub(crate) mod trace;
pub(crate) mod upgrade;
pub(crate) mod verdict;

use schemascope_engine::{Cause, Diagnostic, Error};

pub(crate) use self::snapshot::{Caret, FileSpan, Focus, Snapshot};
pub(crate) use self::subject::{CurrentValue, ValueName};
use crate::project::FileId;

/// The most findings or annotations that one result lists. The rest are counted.
pub(crate) const MAX_LISTED: usize = 200_000;

/// Why there is no result.
#[derive(Clone, Debug)]
pub(crate) enum Blocker {
    NoSchema,
    NoInstance,
    /// No schema judges the instance in front.
    Unpaired(FileId),
    Cancelled,
    /// The first is an error.
    Faults(Vec<Diagnostic>),
}

impl Blocker {
    pub(crate) fn because(message: impl Into<String>) -> Self {
        Diagnostic::error(Cause::Limit, message).into()
    }
}

impl From<Diagnostic> for Blocker {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Faults(vec![diagnostic])
    }
}

impl From<Error> for Blocker {
    fn from(error: Error) -> Self {
        Self::Faults(error.diagnostics().to_vec())
    }
}

/// Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Valid,
    Invalid,
    Error,
}

impl From<bool> for Verdict {
    fn from(is_valid: bool) -> Self {
        if is_valid { Self::Valid } else { Self::Invalid }
    }
}

impl Verdict {
    pub(crate) fn of<E>(result: &Result<bool, E>) -> Self {
        match result {
            Ok(is_valid) => Self::from(*is_valid),
            Err(_) => Self::Error,
        }
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Error => "error",
        }
    }
}
