//! Judging batches of instances, and printing the verdicts in order.

use std::io;

use schemascope_engine::document::Strictness;
use schemascope_engine::{Error, OutputFormat, Schema};

use super::{Arguments, Output};
use crate::cli::inputs::{Batch, Instance};
use crate::cli::terminal::{Style, Terminal, Tone};
use crate::cli::{Status, pipeline};
use crate::wording::counted;

pub(super) struct Job<'a> {
    pub(super) batch: Batch,
    pub(super) schema: &'a Schema,
    /// Printed with the verdict, where the user did not name the schema.
    pub(super) schema_name: Option<&'a str>,
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) valid: usize,
    invalid: usize,
    /// Those that could not be judged.
    pub(super) broken: usize,
    /// Those that no schema is meant for.
    pub(super) unpaired: usize,
    pub(super) has_printed: bool,
}

impl Tally {
    pub(super) fn count(&self) -> usize {
        self.valid + self.invalid + self.broken + self.unpaired
    }

    pub(super) fn summary(&self) -> String {
        let count = counted(self.count(), "instance");
        let mut text = format!("{count}: {} valid, {} invalid", self.valid, self.invalid);
        if self.broken + self.unpaired > 0 {
            text += &format!(", {} not judged", self.broken + self.unpaired);
        }
        text + "\n"
    }

    pub(super) fn status(&self) -> Status {
        match self {
            Self { broken: 1.., .. } => Status::Unable,
            Self { invalid: 1.., .. } => Status::Failed,
            _ => Status::Done,
        }
    }
}

/// What one batch has for the two streams.
#[derive(Default)]
struct Printed {
    results: String,
    problems: String,
    tally: Tally,
}

pub(super) fn run<'a>(
    jobs: impl Iterator<Item = Job<'a>>,
    arguments: &Arguments,
    strictness: Strictness,
    terminal: &mut Terminal,
) -> io::Result<Tally> {
    let (style, error_style) = (terminal.out_style.clone(), terminal.error_style.clone());
    let work = |job: Job<'_>| {
        let judge = Judge {
            schema: job.schema,
            schema_name: job.schema_name,
            arguments,
            style: &style,
        };
        let mut printed = Printed::default();
        job.batch.for_each(strictness, |instance| {
            let verdict = instance.and_then(|instance| {
                for warning in instance.warnings() {
                    printed.problems += &error_style.diagnostic(&warning);
                }
                let judged = judge.judge(&instance, &mut printed.results);
                judged.map_err(|error| instance.stopped(&error))
            });
            match verdict {
                Ok(true) => printed.tally.valid += 1,
                Ok(false) => printed.tally.invalid += 1,
                Err(problem) => {
                    printed.problems += &error_style.diagnostic(&problem);
                    printed.tally.broken += 1;
                }
            }
        });
        printed
    };
    let mut total = Tally::default();
    let accept = |printed: Printed| -> io::Result<usize> {
        terminal.print_error(&printed.problems);
        terminal.print(&printed.results)?;
        total.valid += printed.tally.valid;
        total.invalid += printed.tally.invalid;
        total.broken += printed.tally.broken;
        total.has_printed |= !printed.results.is_empty();
        Ok(printed.tally.count())
    };
    pipeline::run(jobs, |job| job.batch.size(), work, "instances", accept)?;
    Ok(total)
}

struct Judge<'a> {
    schema: &'a Schema,
    schema_name: Option<&'a str>,
    arguments: &'a Arguments,
    style: &'a Style,
}

impl Judge<'_> {
    fn judge(&self, instance: &Instance<'_>, out: &mut String) -> Result<bool, Error> {
        use std::fmt::Write;
        let format = match self.arguments.output {
            Output::Text => return self.judge_for_people(instance, out),
            Output::Flag => OutputFormat::Flag,
            Output::Basic => OutputFormat::Basic,
            Output::Detailed => OutputFormat::Detailed,
            Output::Verbose => OutputFormat::Verbose,
        };
        let output = self.schema.evaluation(&instance.document).output(format)?;
        let _ = writeln!(out, "{output}");
        Ok(output.is_valid())
    }

    fn judge_for_people(&self, instance: &Instance<'_>, out: &mut String) -> Result<bool, Error> {
        let style = self.style;
        let explanation = self.schema.evaluation(&instance.document).explain()?;
        if !explanation.valid {
            *out += &style.explanation(
                self.schema,
                instance.located(),
                &explanation,
                self.arguments.max_errors,
            );
        }
        if instance.is_one_of_many {
            return Ok(explanation.valid);
        }
        let mut verdict = if explanation.valid {
            style.paint(Tone::Good, "valid")
        } else {
            let errors = counted(explanation.error_count().max(1), "error");
            style.paint(Tone::Bad, &format!("invalid, with {errors}"))
        };
        if let Some(schema) = self.schema_name {
            verdict += &style.paint(Tone::Quiet, &format!(" (by {schema})"));
        }
        *out += &format!(
            "{}: {verdict}\n",
            style.paint(Tone::Strong, &style.name(instance.uri))
        );
        Ok(explanation.valid)
    }
}
