//! The parts of the report, and how each is made.

use schemascope_engine::OutputFormat;
use schemascope_engine::bundle::BundleOptions;

use crate::analysis::annotations::Dropped;
use crate::analysis::changes::Proposal;
use crate::analysis::coverage::{Extent, Scope};
use crate::analysis::problems::Breadth;
use crate::analysis::trace::Position;
use crate::analysis::{Blocker, Snapshot, map, survey, verdict};
use crate::ui::report::changes::Change;
use crate::ui::report::{self, Order, Part, Report};

/// Puts a task's result into the report.
pub(crate) type Update = Box<dyn FnOnce(&mut Report) + Send>;

/// One part of the report, with the choices that shape it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Job {
    Verdict,
    /// The current value's output tree, with the keywords that passed.
    Passing,
    Standard(OutputFormat),
    Annotations(Order, Dropped),
    Bundle(BundleOptions),
    Coverage(Scope, Extent),
    Suggestions(Scope),
    Trace(Position),
    Mutants,
    Changes(Change),
    Map(map::Request),
    Dialects,
    Problems(Breadth),
    /// Each instance's schema.
    Pairings,
    /// Each instance's verdict, and the tests.
    Survey,
}

impl Job {
    /// Whether it does not wait for a pause in typing.
    pub(super) fn is_urgent(&self) -> bool {
        matches!(
            self,
            Self::Verdict | Self::Passing | Self::Standard(_) | Self::Trace(_)
        )
    }

    /// Whether it must be done again when the caret goes to another value of the file.
    pub(super) fn follows_the_caret(&self) -> bool {
        matches!(
            self,
            Self::Passing
                | Self::Annotations(..)
                | Self::Trace(_)
                | Self::Dialects
                | Self::Changes(Change::Proposed(Proposal::Widen))
                | Self::Map(_)
        )
    }

    pub(super) fn run(&self, snapshot: &Snapshot) -> Update {
        match self {
            Self::Verdict => {
                let made = report::verdict::make(snapshot);
                Box::new(move |report| report.take_verdict(made))
            }
            Self::Passing => set(|it| &mut it.passing, report::output::with_passing(snapshot)),
            Self::Standard(format) => set(
                |it| &mut it.standard,
                verdict::standard(snapshot, *format).map(Into::into),
            ),
            Self::Annotations(order, dropped) => set(
                |it| &mut it.annotations,
                report::annotations::view(snapshot, *order, *dropped),
            ),
            Self::Bundle(options) => {
                set(|it| &mut it.bundle, report::bundle::view(snapshot, options))
            }
            Self::Coverage(scope, extent) => set(
                |it| &mut it.coverage,
                report::coverage::view(snapshot, *scope, *extent),
            ),
            Self::Suggestions(scope) => set(
                |it| &mut it.suggestions,
                report::suggestions::view(snapshot, *scope),
            ),
            Self::Trace(position) => {
                set(|it| &mut it.trace, report::trace::view(snapshot, position))
            }
            Self::Mutants => set(|it| &mut it.mutants, report::mutants::view(snapshot)),
            Self::Changes(change) => set(
                |it| &mut it.changes,
                report::changes::view(snapshot, change),
            ),
            Self::Map(request) => set(
                |it| &mut it.map,
                map::draw(snapshot, request).map(Into::into),
            ),
            Self::Dialects => set(|it| &mut it.dialects, report::dialects::view(snapshot)),
            Self::Problems(breadth) => set(
                |it| &mut it.problems,
                Ok(report::problems::view(snapshot, *breadth)),
            ),
            Self::Pairings => {
                let pairings = survey::pairings(snapshot);
                Box::new(move |report| report.pairings = Some(pairings))
            }
            Self::Survey => {
                let survey = survey::take(snapshot);
                let tests = report::tests::view(snapshot, &survey.tests);
                Box::new(move |report| {
                    report.verdicts = survey.verdicts;
                    report.tests.take(tests);
                })
            }
        }
    }

    /// Says why it brought no result.
    pub(super) fn block(&self, report: &mut Report, blocker: Blocker) {
        let slot = match self {
            Self::Verdict => {
                report.show_as_faults(&blocker);
                &mut report.verdict.blocker
            }
            Self::Passing => &mut report.passing.blocker,
            Self::Standard(_) => &mut report.standard.blocker,
            Self::Annotations(..) => &mut report.annotations.blocker,
            Self::Bundle(_) => &mut report.bundle.blocker,
            Self::Coverage(..) => &mut report.coverage.blocker,
            Self::Suggestions(_) => &mut report.suggestions.blocker,
            Self::Trace(_) => &mut report.trace.blocker,
            Self::Mutants => &mut report.mutants.blocker,
            Self::Changes(_) => &mut report.changes.blocker,
            Self::Map(_) => &mut report.map.blocker,
            Self::Dialects => &mut report.dialects.blocker,
            Self::Problems(_) => &mut report.problems.blocker,
            Self::Pairings => return,
            Self::Survey => {
                report.verdicts.clear();
                &mut report.tests.blocker
            }
        };
        *slot = Some(blocker);
    }
}

fn set<T: Send + 'static>(
    part: fn(&mut Report) -> &mut Part<T>,
    made: Result<T, Blocker>,
) -> Update {
    Box::new(move |report| part(report).take(made))
}
