//! The verdict on the instance or the test case in front, with the reasons for it.

use std::fmt::Write;
use std::time::{Duration, Instant};

use schemascope_engine::explain::Explanation;
use schemascope_engine::{Diagnostic, OutputFormat, Reach, Schema};

use super::subject::Subject;
use super::summary::{Sorter, Summary};
use super::{Blocker, CurrentValue, MAX_LISTED, Snapshot, ValueName, Verdict};
use crate::project::{FileId, FileValue};

/// The faults that are listed for one group of the summary.
const MAX_EXAMPLES: usize = 200;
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
    let Judged {
        schema,
        file,
        name,
        values,
    } = judged(snapshot)?;
    let mut counts = Counts {
        values: values.len(),
        ..Counts::default()
    };
    let (mut failures, mut listed, mut omitted) = (Vec::new(), 0, 0);
    let mut summary = Summary::default();
    let mut examples: Vec<Vec<(usize, usize)>> = Vec::new();
    let sorter = (counts.values > 1).then(|| Sorter::new(&schema));
    for value in values {
        let mut is_example = false;
        let explained = value.and_then(|value| {
            match schema
                .evaluation(value.root())
                .cancel(&snapshot.cancel)
                .explain()
            {
                Ok(explanation) => Ok((value, explanation)),
                Err(error) if counts.values == 1 => Err(error.diagnostics()[0].clone()),
                Err(error) => {
                    let stopped = &error.diagnostics()[0];
                    let place = value.place(&file, value.root().focus_span());
                    Err(Diagnostic::error(stopped.cause.clone(), &stopped.message).at(place))
                }
            }
        });
        let (failure, errors, size) = match explained {
            _ if snapshot.cancel.is_cancelled() => return Err(Blocker::Cancelled),
            Ok((_, explanation)) if explanation.valid => continue,
            Ok((value, explanation)) => {
                let (errors, size) = (explanation.error_count(), explanation.findings.len());
                counts.invalid += 1;
                counts.errors += errors;
                counts.is_capped |= explanation.omitted > 0;
                for (number, cause) in explanation.causes().enumerate() {
                    let Some(sorter) = &sorter else { break };
                    let Some(group) = summary.add(sorter.occurrence(value.root(), cause)) else {
                        continue;
                    };
                    examples.resize_with(summary.groups.len(), Vec::new);
                    if examples[group].is_empty()
                        || examples[group].len() < MAX_EXAMPLES && listed < MAX_LISTED
                    {
                        examples[group].push((failures.len(), number));
                        is_example = true;
                    }
                }
                (Failure::Invalid(value, explanation), errors, size)
            }
            Err(fault) if counts.values == 1 => return Err(fault.into()),
            Err(fault) => {
                counts.unjudged += 1;
                (Failure::Unjudged(fault), 1, 1)
            }
        };
        if listed < MAX_LISTED || is_example {
            listed += size;
            failures.push(failure);
        } else {
            omitted += errors;
        }
    }
    Ok(Judgement {
        schema,
        file,
        name,
        counts,
        failures,
        omitted,
        summary,
        examples,
        took: started.elapsed(),
    })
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
