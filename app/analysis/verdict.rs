//! The verdict on the instance or the test case in front, with the reasons for it.

use std::fmt::Write;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use schemascope_engine::explain::Explanation;
use schemascope_engine::{Cancel, Diagnostic, OutputFormat, Reach, Schema};

use super::subject::Subject;
use super::summary::{Sorter, Summary};
use super::{Blocker, CurrentValue, MAX_LISTED, Snapshot, ValueName, Verdict};
use crate::project::{FileId, FileValue};

/// The faults that are listed for one group of the summary.
const MAX_EXAMPLES: usize = 200;
/// This many values are evaluated on every core before their results are counted.
const ROUND: usize = 4096;
/// Fewer values than this are not worth handing to another thread.
const SHARE: usize = 128;
const MAX_STANDARD_TEXT: usize = 32 << 20;

pub(crate) struct Judgement {
    pub(crate) schema: Schema,
    /// The file that the values are in.
    pub(crate) file: FileId,
    /// What was judged: that file, or a test case.
    pub(crate) name: ValueName,
    pub(crate) counts: Counts,
    /// In the order of the text.
    pub(crate) failures: Vec<Failure>,
    /// The errors that are not among the failures.
    pub(crate) omitted: usize,
    /// For a file of many values, all their faults by kind.
    pub(crate) summary: Summary,
    /// For each of its groups, some faults: each by the index of its failure, and its own in that.
    pub(crate) examples: Vec<Vec<(usize, usize)>>,
    pub(crate) took: Duration,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub(crate) values: usize,
    pub(crate) invalid: usize,
    /// Values that could not be read, or whose evaluation was stopped.
    pub(crate) unjudged: usize,
    pub(crate) errors: usize,
    /// Whether there are more errors than could be recorded.
    pub(crate) is_capped: bool,
}

impl Counts {
    pub(crate) fn verdict(self) -> Verdict {
        match self {
            Self { unjudged: 1.., .. } => Verdict::Error,
            Self { invalid: 1.., .. } => Verdict::Invalid,
            _ => Verdict::Valid,
        }
    }
}

pub(crate) enum Failure {
    Invalid(FileValue, Explanation),
    Unjudged(Diagnostic),
}

/// The values that the verdict covers.
struct Judged {
    schema: Schema,
    file: FileId,
    name: ValueName,
    values: Vec<Result<FileValue, Diagnostic>>,
}

fn judged(snapshot: &Snapshot) -> Result<Judged, Blocker> {
    let Subject {
        judge,
        value,
        instance,
        ..
    } = snapshot.subject();
    let schema = judge.and_then(|judge| Ok(judge.compile(Reach::Entry)?));
    let values = match (instance, value) {
        (None, Ok(CurrentValue { name, file, value })) => Ok((file, name, vec![Ok(value)])),
        (Some(file), Ok(_) | Err(Blocker::Faults(_))) => {
            let loaded = snapshot.load(&file);
            let parts = loaded.parts.iter().map(|part| part.content.clone());
            match loaded.total_failure() {
                Some(fault) => Err(fault.clone().into()),
                None => Ok((file.clone(), ValueName::File(file), parts.collect())),
            }
        }
        (_, Err(blocker)) => Err(blocker),
    };
    match (schema, values) {
        (Ok(schema), Ok((file, name, values))) => Ok(Judged {
            schema,
            file,
            name,
            values,
        }),
        (Err(Blocker::Faults(first)), Err(Blocker::Faults(second))) => {
            Err(Blocker::Faults([first, second].concat()))
        }
        (Err(blocker), _) | (_, Err(blocker)) => Err(blocker),
    }
}

/// Of a file with many values, one that is broken costs only itself.
pub(crate) fn judge(snapshot: &Snapshot) -> Result<Judgement, Blocker> {
    let started = Instant::now();
    let judged = judged(snapshot)?;
    let mut tally = Tally {
        sorter: (judged.values.len() > 1).then(|| Sorter::new(&judged.schema)),
        ..Tally::default()
    };
    for round in judged.values.chunks(ROUND) {
        let failure_of = |value| judged.failure_of(value, &snapshot.cancel);
        let failures: Vec<Failure> = if round.len() > SHARE {
            round
                .par_iter()
                .with_min_len(SHARE)
                .filter_map(failure_of)
                .collect()
        } else {
            round.iter().filter_map(failure_of).collect()
        };
        if snapshot.cancel.is_cancelled() {
            return Err(Blocker::Cancelled);
        }
        for failure in failures {
            match failure {
                Failure::Unjudged(fault) if judged.values.len() == 1 => return Err(fault.into()),
                _ => tally.add(failure),
            }
        }
    }
    let Tally {
        mut counts,
        failures,
        omitted,
        summary,
        examples,
        ..
    } = tally;
    counts.values = judged.values.len();
    Ok(Judgement {
        schema: judged.schema,
        file: judged.file,
        name: judged.name,
        counts,
        failures,
        omitted,
        summary,
        examples,
        took: started.elapsed(),
    })
}

impl Judged {
    fn failure_of(
        &self,
        value: &Result<FileValue, Diagnostic>,
        cancel: &Cancel,
    ) -> Option<Failure> {
        let value = match value {
            Ok(value) => value,
            Err(fault) => return Some(Failure::Unjudged(fault.clone())),
        };
        let stopped = match self
            .schema
            .evaluation(value.root())
            .cancel(cancel)
            .explain()
        {
            Ok(explanation) if explanation.valid => return None,
            Ok(explanation) => return Some(Failure::Invalid(value.clone(), explanation)),
            Err(error) => error.diagnostics()[0].clone(),
        };
        if self.values.len() == 1 {
            return Some(Failure::Unjudged(stopped));
        }
        let place = value.place(&self.file, value.root().focus_span());
        Some(Failure::Unjudged(
            Diagnostic::error(stopped.cause, &stopped.message).at(place),
        ))
    }
}

/// Counts every failure, and keeps as many as can be listed.
#[derive(Default)]
struct Tally<'s> {
    /// `None` for a single value, which needs no summary.
    sorter: Option<Sorter<'s>>,
    counts: Counts,
    failures: Vec<Failure>,
    /// The findings that the failures hold.
    listed: usize,
    omitted: usize,
    summary: Summary,
    examples: Vec<Vec<(usize, usize)>>,
}

impl Tally<'_> {
    fn add(&mut self, failure: Failure) {
        let (mut errors, mut size, mut is_example) = (1, 1, false);
        match &failure {
            Failure::Invalid(value, explanation) => {
                errors = explanation.error_count();
                size = explanation.findings.len();
                self.counts.invalid += 1;
                self.counts.errors += errors;
                self.counts.is_capped |= explanation.omitted > 0;
                is_example = self.summarise(value, explanation);
            }
            Failure::Unjudged(_) => self.counts.unjudged += 1,
        }
        if self.listed < MAX_LISTED || is_example {
            self.listed += size;
            self.failures.push(failure);
        } else {
            self.omitted += errors;
        }
    }

    /// Returns whether one of its faults became an example.
    fn summarise(&mut self, value: &FileValue, explanation: &Explanation) -> bool {
        let Some(sorter) = &self.sorter else {
            return false;
        };
        let mut is_example = false;
        for (number, cause) in explanation.causes().enumerate() {
            let Some(group) = self.summary.add(sorter.occurrence(value.root(), cause)) else {
                continue;
            };
            self.examples
                .resize_with(self.summary.groups.len(), Vec::new);
            let examples = &mut self.examples[group];
            if examples.is_empty() || examples.len() < MAX_EXAMPLES && self.listed < MAX_LISTED {
                examples.push((self.failures.len(), number));
                is_example = true;
            }
        }
        is_example
    }
}

/// All that the current value met, passed or failed.
pub(crate) fn explain_all(
    snapshot: &Snapshot,
) -> Result<(Schema, CurrentValue, Explanation), Blocker> {
    let (schema, current) = snapshot.current(Reach::Entry)?;
    let evaluation = schema.evaluation(current.value.root());
    let explanation = evaluation.cancel(&snapshot.cancel).explain_all()?;
    Ok((schema, current, explanation))
}

/// One of the specification's output formats, for each value in turn.
pub(crate) fn standard(snapshot: &Snapshot, format: OutputFormat) -> Result<String, Blocker> {
    let Judged { schema, values, .. } = judged(snapshot)?;
    let mut text = Capped(String::new());
    for value in values {
        let written = match value {
            Ok(value) => {
                let evaluation = schema.evaluation(value.root()).cancel(&snapshot.cancel);
                writeln!(text, "{:#}", evaluation.output(format)?)
            }
            Err(fault) => {
                let line = fault.place.map_or(1, |place| place.position.line);
                writeln!(text, "// Line {line} is not judged: {}", fault.message)
            }
        };
        if written.is_err() {
            text.0 +=
                "\n// The rest is left out here. `schemascope validate --output` prints it all.\n";
            break;
        }
    }
    Ok(text.0)
}

struct Capped(String);

impl Write for Capped {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0.push_str(text);
        if self.0.len() > MAX_STANDARD_TEXT {
            Err(std::fmt::Error)
        } else {
            Ok(())
        }
    }
}
