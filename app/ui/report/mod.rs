//! What the panels read: the results of analysis, as rows and marks. One file makes each panel's
//! part.

pub(crate) mod annotations;
pub(crate) mod breaks;
pub(crate) mod bundle;
mod causes;
pub(crate) mod changes;
pub(crate) mod coverage;
pub(crate) mod dialects;
mod marks;
pub(crate) mod mutants;
pub(crate) mod output;
pub(crate) mod problems;
mod row;
pub(crate) mod subject;
pub(crate) mod suggestions;
pub(crate) mod tests;
pub(crate) mod trace;
pub(crate) mod verdict;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use ropey::Rope;
use schemascope_engine::{Diagnostic, Origin, Schema, Source};

pub(crate) use self::annotations::Order;
use self::marks::Marks;
pub(crate) use self::row::{Button, Row, Rows};
use super::widgets::Icon;
use crate::analysis::map::Map;
use crate::analysis::survey::Pairings;
use crate::analysis::{Blocker, Verdict};
use crate::project::FileId;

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
            Ok(value) => {
                *self = Self {
                    value: Some(value),
                    blocker: None,
                }
            }
            Err(blocker @ (Blocker::Faults(_) | Blocker::Cancelled)) => {
                self.blocker = Some(blocker)
            }
            Err(nothing_to_show) => {
                *self = Self {
                    value: None,
                    blocker: Some(nothing_to_show),
                }
            }
        }
    }

    /// The value, unless it is out of date.
    pub(crate) fn current(&self) -> Option<&T> {
        match self.blocker {
            None => self.value.as_ref(),
            Some(_) => None,
        }
    }
}

impl Verdict {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Valid => "Valid",
            Self::Invalid => "Invalid",
            Self::Error => "Error",
        }
    }

    pub(super) fn icon(self) -> Icon {
        match self {
            Self::Valid => Icon::Passed,
            Self::Invalid => Icon::Failed,
            Self::Error => Icon::Warning,
        }
    }
}

#[derive(Default)]
pub(crate) struct Report {
    /// Changes whenever anything in it does.
    pub(crate) generation: u64,
    /// Whether the text has changed, and the verdict on it is taking long.
    pub(crate) is_overdue: bool,
    pub(crate) subject: subject::SubjectView,
    pub(crate) verdict: Part<output::VerdictView>,
    /// The verdict's blocker, as rows.
    pub(crate) faults: Rows,
    pub(crate) marks: Marks,
    pub(crate) assumptions: Option<subject::Assumptions>,
    /// The last schema on show that compiled.
    pub(crate) schema: Option<Schema>,
    /// The files that the verdict depends on, and the web URIs that were not in the cache.
    pub(crate) read: Vec<FileId>,
    pub(crate) missing: Vec<FileId>,
    /// How many of them, from the first, the verdict waits for.
    pub(crate) needed: usize,
    /// The last texts that parsed of the files in front.
    pub(crate) in_front: HashMap<FileId, verdict::Parsed>,
    pub(crate) pairings: Option<BTreeMap<FileId, Pairings>>,
    /// Of each instance that has a schema, and of each test file.
    pub(crate) verdicts: BTreeMap<FileId, Verdict>,
    pub(crate) passing: Part<output::PassingView>,
    pub(crate) standard: Part<Rope>,
    pub(crate) annotations: Part<annotations::AnnotationsView>,
    pub(crate) bundle: Part<bundle::BundleView>,
    pub(crate) coverage: Part<coverage::CoverageView>,
    pub(crate) suggestions: Part<suggestions::SuggestionsView>,
    pub(crate) mutants: Part<mutants::MutantsView>,
    pub(crate) trace: Part<trace::TraceView>,
    pub(crate) changes: Part<changes::ChangesView>,
    pub(crate) map: Part<Arc<Map>>,
    pub(crate) dialects: Part<dialects::DialectsView>,
    pub(crate) problems: Part<problems::ProblemsView>,
    pub(crate) tests: Part<tests::TestsView>,
}

impl Report {
    pub(super) fn forget_current_value(&mut self) {
        self.passing = Part::default();
        self.annotations = Part::default();
        self.dialects = Part::default();
        self.trace = Part::default();
    }

    pub(super) fn forget_verdict(&mut self) {
        self.forget_current_value();
        self.verdict = Part::default();
        self.standard = Part::default();
        self.faults = Rows::default();
        self.subject.pairing = None;
        self.subject.case = None;
        self.subject.expected = None;
    }

    fn forget_schema(&mut self) {
        self.forget_verdict();
        self.schema = None;
        self.assumptions = None;
        self.bundle = Part::default();
        self.suggestions = Part::default();
        self.changes = Part::default();
        self.map = Part::default();
    }

    pub(super) fn take_verdict(&mut self, made: verdict::Made) {
        if made.subject.schema != self.subject.schema {
            self.forget_schema();
        }
        self.subject = made.subject;
        self.verdict.take(made.verdict);
        self.faults = made.faults;
        self.marks = made.marks;
        self.read = made.read;
        self.missing = made.missing;
        self.needed = made.needed;
        if let Some((schema, assumptions)) = made.compiled {
            self.schema = Some(schema);
            self.assumptions = Some(assumptions);
        }
        self.in_front
            .retain(|id, _| made.in_front.iter().any(|(front, _)| front == id));
        for (id, parsed) in made.in_front {
            if parsed.loaded.total_failure().is_none() {
                self.in_front.insert(id, parsed);
            }
        }
    }

    pub(super) fn show_as_faults(&mut self, blocker: &Blocker) {
        if let Blocker::Faults(faults) = blocker {
            let row = |fault: &Diagnostic| Row::new(Icon::Failed, &fault.message);
            self.faults = faults.iter().map(row).collect();
        }
    }

    /// `None` while there is nothing to judge, or no result yet.
    pub(crate) fn overall(&self) -> Option<Verdict> {
        match (&self.verdict.blocker, &self.verdict.value) {
            _ if self.is_overdue => None,
            (Some(Blocker::Faults(_)), _) => Some(Verdict::Error),
            (None, Some(view)) => Some(view.counts.verdict()),
            _ => None,
        }
    }

    /// Empty until the first are known.
    pub(crate) fn pairings(&self) -> &BTreeMap<FileId, Pairings> {
        static NONE: BTreeMap<FileId, Pairings> = BTreeMap::new();
        self.pairings.as_ref().unwrap_or(&NONE)
    }

    /// The file that keeps the current value from a verdict.
    pub(crate) fn broken_file(&self) -> Option<FileId> {
        let Some(Blocker::Faults(faults)) = &self.verdict.blocker else {
            return None;
        };
        Some(FileId::new(&faults.first()?.place.as_ref()?.uri))
    }

    /// Whether the schema on show cannot be used because of something in this file.
    pub(crate) fn is_at_fault(&self, id: &FileId) -> bool {
        let Some(Blocker::Faults(faults)) = &self.verdict.blocker else {
            return false;
        };
        faults
            .iter()
            .flat_map(|it| &it.place)
            .any(|place| place.uri == id.uri())
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = (FileId, &Source)> {
        let sources = self.schema.iter().flat_map(Schema::sources);
        sources.map(|source| (FileId::new(source.location()), source))
    }

    pub(crate) fn remote_sources(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.sources()
            .filter(|(_, source)| matches!(source.origin(), Origin::Cached | Origin::Fetched))
    }
}
