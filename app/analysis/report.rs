//! What the panels read.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ropey::Rope;
use schemascope_engine::compare::Status;
use schemascope_engine::coverage::{CoverageReport, Totals};
use schemascope_engine::{Diagnostic, Error, Origin, Schema, Source};

use super::library::Loaded;
use super::suggestions::SuggestionsView;
use super::trace::TraceView;
use super::upgrade::UpgradeView;
use super::{Job, Row, Rows, Scope};
use crate::text::Version;
use crate::ui::editor::{CoveredKeyword, Mark};
use crate::ui::widgets::Icon;
use crate::workspace::{Entry, FileId, Workspace};

/// Why a part could not be made.
#[derive(Clone, Debug)]
pub(crate) enum Blocker {
    NoSchema,
    NoInstance,
    Cancelled,
    /// The first is an error.
    Faults(Vec<Diagnostic>),
}

impl Blocker {
    pub(super) fn because(message: impl Into<String>) -> Self {
        Diagnostic::error(schemascope_engine::Cause::Limit, message).into()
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

/// The last value that could be made, and why there is no newer one.
pub(crate) struct Part<T> {
    pub(crate) value: Option<T>,
    pub(crate) blocker: Option<Blocker>,
}

impl<T> Default for Part<T> {
    fn default() -> Self {
        Self {
            value: None,
            blocker: None,
        }
    }
}

impl<T> Part<T> {
    pub(super) fn take(&mut self, made: Result<T, Blocker>) {
        match made {
            Ok(value) => (self.value, self.blocker) = (Some(value), None),
            Err(blocker @ (Blocker::Faults(_) | Blocker::Cancelled)) => {
                self.blocker = Some(blocker)
            }
            Err(nothing_to_show) => (self.value, self.blocker) = (None, Some(nothing_to_show)),
        }
    }

    /// The value, unless it is out of date.
    pub(crate) fn current(&self) -> Option<&T> {
        self.value.as_ref().filter(|_| self.blocker.is_none())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        result
            .as_ref()
            .map_or(Self::Error, |&is_valid| is_valid.into())
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Error => "error",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Valid => "Valid",
            Self::Invalid => "Invalid",
            Self::Error => "Error",
        }
    }

    pub(crate) fn icon(self) -> Icon {
        match self {
            Self::Valid => Icon::Passed,
            Self::Invalid => Icon::Failed,
            Self::Error => Icon::Warning,
        }
    }
}

/// The result for the instance in front.
pub(crate) struct Judgement {
    pub(crate) is_valid: bool,
    pub(crate) errors: usize,
    pub(crate) rows: Rows,
    pub(crate) took: Duration,
}

/// The marks of each file, with the version that they were made for.
pub(crate) type Marks = HashMap<FileId, (Version, Vec<Mark>)>;

/// What is assumed in reading the entry schema.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumptions {
    pub(crate) dialect: String,
    /// Such as "from $schema".
    pub(crate) why: &'static str,
    pub(crate) asserts_formats: bool,
    /// The entry's fragment, which analysis chooses for a whole OpenAPI document.
    pub(crate) fragment: String,
}

pub(crate) struct Annotations {
    pub(crate) count: usize,
    pub(crate) rows: Rows,
}

pub(crate) struct BundleView {
    pub(crate) text: Rope,
    pub(crate) rows: Rows,
    /// Whether the instances get the same results from the bundle alone, and the sentence that says so.
    pub(crate) check: (Verdict, String),
}

pub(crate) struct CoverageView {
    pub(crate) report: Arc<CoverageReport>,
    pub(crate) totals: Totals,
    pub(crate) rows: Rows,
    pub(crate) gutters: HashMap<FileId, Gutter>,
    /// Such as "3 instances and 4 tests".
    pub(crate) basis: String,
}

pub(crate) struct Gutter {
    pub(crate) version: Version,
    pub(crate) keywords: Arc<[CoveredKeyword]>,
    pub(crate) unreached: Arc<[Range<usize>]>,
}

pub(crate) struct DialectsView {
    /// Each dialect's name, its verdict, and any error.
    pub(crate) columns: Vec<(&'static str, Verdict, String)>,
    pub(crate) rows: Vec<DialectRow>,
}

pub(crate) struct DialectRow {
    pub(crate) row: Row,
    pub(crate) statuses: Vec<Status>,
    /// Whether the dialects differ here by a rule about this very keyword.
    pub(crate) is_cause: bool,
}

pub(crate) struct Problems {
    pub(crate) scope: Scope,
    pub(crate) count: usize,
    pub(crate) rows: Rows,
    pub(crate) marks: Marks,
}

/// How each file of the list stands.
#[derive(Default)]
pub(crate) struct Survey {
    pub(crate) verdicts: HashMap<FileId, Verdict>,
    pub(crate) tests_passed: usize,
    pub(crate) tests: usize,
    pub(crate) test_rows: Rows,
    pub(crate) marks: Marks,
}

#[derive(Default)]
pub(crate) struct Report {
    /// Changes whenever anything in it does.
    pub(crate) generation: u64,
    subject: (Option<Entry>, Option<FileId>),
    pub(crate) verdict: Part<Judgement>,
    /// The verdict's blocker, as rows.
    pub(crate) faults: Rows,
    pub(crate) marks: Marks,
    pub(crate) assumptions: Option<Assumptions>,
    /// The last entry schema that compiled.
    pub(crate) schema: Option<Schema>,
    /// The files that the verdict depends on, and the web URIs that were not in the cache.
    pub(crate) read: Vec<FileId>,
    pub(crate) missing: Vec<FileId>,
    /// The last texts that parsed of the files in front.
    pub(crate) in_front: HashMap<FileId, Arc<Loaded>>,
    pub(crate) passing: Part<Rows>,
    pub(crate) standard: Part<Rope>,
    pub(crate) annotations: Part<Annotations>,
    pub(crate) bundle: Part<BundleView>,
    pub(crate) coverage: Part<CoverageView>,
    pub(crate) suggestions: Part<SuggestionsView>,
    pub(crate) trace: Part<TraceView>,
    pub(crate) upgrade: Part<UpgradeView>,
    pub(crate) dialects: Part<DialectsView>,
    pub(crate) problems: Part<Problems>,
    pub(crate) survey: Part<Survey>,
}

impl Report {
    /// A result may outlast an edit, but never stands for another schema or another instance.
    pub(super) fn follow_subject(&mut self, workspace: &Workspace) {
        let subject = (workspace.entry.clone(), workspace.instance.clone());
        if subject.0 != self.subject.0 {
            *self = Self {
                problems: std::mem::take(&mut self.problems),
                generation: self.generation + 1,
                ..Self::default()
            };
        } else if subject.1 != self.subject.1 {
            (
                self.verdict,
                self.passing,
                self.standard,
                self.annotations,
                self.dialects,
                self.trace,
                self.faults,
            ) = Default::default();
        }
        self.subject = subject;
    }

    /// Says why a job's task brought no result.
    pub(super) fn block(&mut self, job: &Job, blocker: Blocker) {
        if let (Job::Verdict, Blocker::Faults(faults)) = (job, &blocker) {
            let row = |fault: &Diagnostic| Row {
                icon: Some(Icon::Failed),
                text: fault.message.clone(),
                ..Row::default()
            };
            self.faults = faults.iter().map(row).collect();
        }
        *match job {
            Job::Verdict => &mut self.verdict.blocker,
            Job::Passing => &mut self.passing.blocker,
            Job::Standard(_) => &mut self.standard.blocker,
            Job::Annotations(_) => &mut self.annotations.blocker,
            Job::Bundle(_) => &mut self.bundle.blocker,
            Job::Coverage(_) => &mut self.coverage.blocker,
            Job::Suggestions(_) => &mut self.suggestions.blocker,
            Job::Trace(_) => &mut self.trace.blocker,
            Job::Upgrade(_) => &mut self.upgrade.blocker,
            Job::Dialects => &mut self.dialects.blocker,
            Job::Problems(_) => &mut self.problems.blocker,
            Job::Survey => &mut self.survey.blocker,
        } = Some(blocker);
    }

    /// `None` while there is nothing to judge, or no result yet.
    pub(crate) fn overall(&self) -> Option<Verdict> {
        match (&self.verdict.blocker, &self.verdict.value) {
            (Some(Blocker::Faults(_)), _) => Some(Verdict::Error),
            (None, Some(judgement)) => Some(Verdict::from(judgement.is_valid)),
            _ => None,
        }
    }

    /// Whether the entry cannot be used because of something in this file.
    pub(crate) fn is_at_fault(&self, id: &FileId) -> bool {
        matches!(&self.verdict.blocker, Some(Blocker::Faults(faults)) if faults.iter().flat_map(|it| &it.place).any(|place| place.uri == id.uri()))
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.schema
            .iter()
            .flat_map(Schema::sources)
            .map(|source| (FileId::new(source.location()), source))
    }

    pub(crate) fn remote_sources(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.sources()
            .filter(|(_, source)| matches!(source.origin(), Origin::Cached | Origin::Fetched))
    }
}
