//! Why an instance fails, for people: one entry for each cause, and the whole tree behind them.

mod alternatives;
mod brief;
mod builder;
mod closeness;
mod condition;
mod exclusion;
mod faults;
mod guesses;
mod phrasing;
mod slips;
mod ways_out;

pub use self::faults::Fault;
use crate::diagnostic::Error;
use crate::document::{Document, Span, ValueId};
use crate::kernel::evaluate::{Evaluation, Interest};
use crate::kernel::keywords::Complaint;
pub use crate::kernel::keywords::{Defect, NearMiss};
use crate::kernel::schema::{KeywordId, SchemaId};
use crate::record::Record;

/// What one evaluation found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Explanation {
    /// The verdict.
    pub valid: bool,
    /// One for each thing that is wrong. A slip that other errors follow from comes first, and
    /// errors that rest on a condition or an ambiguity come last. Otherwise they are in the order
    /// of the text.
    pub faults: Vec<Fault>,
    /// The whole tree. Each finding is followed by those inside it, which have a greater depth.
    pub findings: Vec<Finding>,
    /// How many more there were than a [`Record`] holds.
    pub omitted: usize,
    /// How many more values are known to be at fault among those.
    unlisted_faults: usize,
}

impl Explanation {
    /// The number of faults. If any findings were [omitted](Self::omitted), there are at least as
    /// many.
    pub fn error_count(&self) -> usize {
        self.faults.len() + self.unlisted_faults
    }

    /// The findings that are not inside a folded one.
    pub fn unfolded(&self) -> impl Iterator<Item = &Finding> {
        let mut hidden_below = usize::MAX;
        self.findings.iter().filter(move |finding| {
            let is_shown = finding.depth <= hidden_below;
            if is_shown {
                hidden_below = if finding.is_folded {
                    finding.depth
                } else {
                    usize::MAX
                };
            }
            is_shown
        })
    }

    /// The errors to mark in the instance: the cause of each fault.
    pub fn causes(&self) -> impl Iterator<Item = &Finding> {
        self.faults.iter().map(|fault| &fault.cause)
    }
}

/// One line of an [`Explanation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How many findings it is inside.
    pub depth: usize,
    /// What it is.
    pub kind: FindingKind,
    /// The sentence, with the value and the limit in it.
    pub message: String,
    /// The name of the alternative that it stands for.
    pub label: Option<String>,
    /// The value it is about.
    pub instance: ValueId,
    /// What to mark in the instance's text.
    pub span: Span,
    /// The schema it comes from.
    pub schema: SchemaId,
    /// The keyword it comes from, unless it stands for a whole schema.
    pub keyword: Option<KeywordId>,
    /// Whether the findings inside it are best hidden at first.
    pub is_folded: bool,
    /// What the message was made from.
    complaint: Complaint,
}

impl Finding {
    /// The YAML tag of the value at fault, if the value might pass with that tag
    /// [skipped](crate::Options::skipped_tags).
    pub fn dropped_tag<'d>(&self, instance: &'d Document) -> Option<&'d str> {
        let value = instance.value(self.instance);
        let is_about_the_name =
            !value.is_array() && !value.is_object() && self.span != value.focus_span();
        if is_about_the_name {
            None
        } else {
            value.dropped_tag()
        }
    }

    /// The kind of the error, with what it is about.
    pub fn defect(&self) -> &Defect {
        &self.complaint.defect
    }

    /// What was probably meant.
    pub fn near_miss(&self) -> Option<&NearMiss> {
        self.complaint.near_miss.as_ref()
    }

    fn reword(&mut self, change: impl FnOnce(&mut Complaint)) {
        change(&mut self.complaint);
        self.message = self.complaint.message();
    }
}

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// Something to mend.
    Error,
    /// An `unevaluated*` error that only follows from another failure.
    Consequence,
    /// The branch of `anyOf` or `oneOf` that was most likely meant.
    Closest,
    /// Another branch that failed.
    Alternative,
    /// A keyword or a branch that passed.
    Passed,
}

/// Whether guesses at misspelt names and values are tried out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slips {
    Sought,
    Ignored,
}

impl Evaluation<'_> {
    /// Evaluates, and explains what failed.
    pub fn explain(self) -> Result<Explanation, Error> {
        self.explain_failures(Slips::Sought)
    }

    /// Like [`Self::explain`], and lists the assertions that passed too.
    pub fn explain_all(self) -> Result<Explanation, Error> {
        self.explain_with(Interest::Everything, Slips::Sought)
    }

    /// The faults, without trying whether some follow from a slip.
    pub(crate) fn faults_as_they_stand(self) -> Result<Vec<Fault>, Error> {
        Ok(self.explain_failures(Slips::Ignored)?.faults)
    }

    fn explain_failures(self, slips: Slips) -> Result<Explanation, Error> {
        if self.plugins.is_empty() && self.peek()? {
            return Ok(Explanation {
                valid: true,
                ..Explanation::default()
            });
        }
        self.explain_with(Interest::Failures, slips)
    }

    fn explain_with(self, interest: Interest, slips: Slips) -> Result<Explanation, Error> {
        let (program, document, cancel) =
            (self.schema.program, self.instance.document(), self.cancel);
        let mut record = Record::new(interest);
        let valid = self.run_with(&mut record)?;
        let mut explanation = Explanation {
            valid,
            omitted: record.omitted(),
            ..Explanation::default()
        };
        let Some(top) = record.step_in(0, program, document) else {
            return Ok(explanation);
        };
        let builder = builder::Builder {
            lists_passes: interest == Interest::Everything,
        };
        explanation.findings = builder.level(top, None, 0);
        if document.has_dropped_tags() {
            name_dropped_tags(&mut explanation.findings, document);
        }
        if !valid {
            explanation.faults = faults::gather(&explanation.findings, program, document);
            if explanation.omitted > 0 {
                let mut unlisted = record.omitted_values().clone();
                for cause in explanation.causes() {
                    unlisted.remove(&cause.instance);
                }
                explanation.unlisted_faults = unlisted.len();
            }
            if slips == Slips::Sought {
                slips::lead_with_slips(&mut explanation.faults, top, cancel);
            }
        }
        Ok(explanation)
    }
}

fn name_dropped_tags(findings: &mut [Finding], document: &Document) {
    for finding in findings {
        if finding.kind == FindingKind::Error
            && let Some(tag) = finding.dropped_tag(document)
        {
            finding.message += &format!(" (its tag {tag} was dropped)");
        }
    }
}
