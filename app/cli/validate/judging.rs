//! Judging batches of instances, and printing the verdicts in order.

use std::io;

use schemascope_engine::document::Strictness;
use schemascope_engine::{Diagnostic, Schema};

use super::judge::{Judge, Results};
use super::{Arguments, Output};
use crate::analysis::summary::Summary;
use crate::cli::ci::junit::{self, Case};
use crate::cli::ci::{Remark, github, sarif};
use crate::cli::inputs::Batch;
use crate::cli::terminal::{Style, Terminal, Tone};
use crate::cli::{Status, pipeline};
use crate::wording::{counted, grouped, harmless};

pub(super) struct Job<'a> {
    pub(super) batch: Batch,
    pub(super) schema: &'a Schema,
    pub(super) schema_name: Option<&'a str>,
}

#[derive(Default)]
pub(super) struct Tally {
    valid: usize,
    invalid: usize,
    /// Those that could not be judged.
    pub(super) broken: usize,
    /// Those that no schema is meant for.
    pub(super) unpaired: usize,
    has_printed: bool,
}

impl Tally {
    pub(super) fn count(&self) -> usize {
        self.valid + self.invalid + self.broken + self.unpaired
    }

    /// One file's own line says it all, but one line of JSON Lines that is valid prints none.
    pub(super) fn needs_summary(&self) -> bool {
        self.count() > 1 || self.valid == 1 && !self.has_printed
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
    results: Results,
    problems: String,
    tally: Tally,
}

impl Results {
    /// A report for CI also holds what could not be judged, which text leaves to standard error.
    fn add_problem(&mut self, problem: &Diagnostic, output: Output, style: &Style) {
        match output {
            Output::Sarif | Output::Github => self.remarks.push(Remark::of(problem, style)),
            Output::Junit if problem.is_error() => self.cases.push(Case::broken(problem, style)),
            _ => {}
        }
    }
}

/// `earlier` are the faults that kept files from becoming jobs. They have been printed.
pub(super) fn run<'a>(
    jobs: impl Iterator<Item = Job<'a>>,
    earlier: &[Diagnostic],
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
            sorter: Default::default(),
        };
        let mut printed = Printed::default();
        job.batch.for_each(strictness, |instance| {
            let mut problems: Vec<Diagnostic> =
                instance.iter().flat_map(|it| it.warnings()).collect();
            let judged = |it| {
                judge
                    .judge(it, &mut printed.results)
                    .map_err(|error| it.stopped(&error))
            };
            match instance.as_ref().map_err(Clone::clone).and_then(judged) {
                Ok(true) => printed.tally.valid += 1,
                Ok(false) => printed.tally.invalid += 1,
                Err(problem) => {
                    problems.push(problem);
                    printed.tally.broken += 1;
                }
            }
            for problem in &problems {
                printed.problems += &error_style.diagnostic(problem);
                printed
                    .results
                    .add_problem(problem, arguments.output, &style);
            }
        });
        printed
    };
    let mut total = Tally::default();
    let mut kept = Results::default();
    let mut summary = Summary::default();
    for problem in earlier {
        kept.add_problem(problem, arguments.output, &style);
    }
    let accept = |mut printed: Printed| -> io::Result<usize> {
        terminal.print_error(&printed.problems);
        terminal.print(&printed.results.text)?;
        kept.remarks.append(&mut printed.results.remarks);
        kept.cases.append(&mut printed.results.cases);
        if arguments.output == Output::Github {
            terminal.print(
                kept.remarks
                    .drain(..)
                    .map(|it| github::line(&it))
                    .collect::<String>(),
            )?;
        }
        for occurrence in printed.results.occurrences {
            summary.add(occurrence);
        }
        total.valid += printed.tally.valid;
        total.invalid += printed.tally.invalid;
        total.broken += printed.tally.broken;
        total.has_printed |= !printed.results.text.is_empty();
        Ok(printed.tally.count())
    };
    pipeline::run(jobs, |job| job.batch.size(), work, "instances", accept)?;
    terminal.print(match arguments.output {
        Output::Sarif => sarif::log(
            &kept.remarks,
            total.broken == 0 && !earlier.iter().any(Diagnostic::is_error),
        ),
        Output::Github => kept.remarks.iter().map(github::line).collect(),
        Output::Junit => junit::render(&kept.cases),
        _ => table(&summary, &style),
    })?;
    Ok(total)
}

fn table(summary: &Summary, style: &Style) -> String {
    const BAR: usize = 12;
    let groups = summary.ranked();
    let most = groups.first().map_or(1, |(_, group)| group.count);
    let place = |pointer: &str| {
        harmless(if pointer.is_empty() {
            "(root)"
        } else {
            pointer
        })
        .into_owned()
    };
    let width = groups
        .iter()
        .map(|(_, it)| place(&it.sort.place).chars().count())
        .max()
        .unwrap_or(0)
        .min(40);
    let digits = grouped(most).len();
    let mut text = String::new();
    for (_, group) in groups {
        let bar = format!("{:BAR$}", "█".repeat((group.count * BAR).div_ceil(most)));
        let (count, place) = (grouped(group.count), place(&group.sort.place));
        text += &format!(
            "{count:>digits$} {} {place:width$}  {}\n",
            style.paint(Tone::Bad, &bar),
            harmless(&group.described())
        );
    }
    if summary.ungrouped > 0 {
        text += &format!(
            "and {} of other kinds\n",
            counted(summary.ungrouped, "error")
        );
    }
    text
}
