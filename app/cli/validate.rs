//! `schemascope validate`.

use std::fmt::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::{Error, OutputFormat, Reach, Schema, uri};

use super::inputs::{self, Batch, Instance, StreamOptions};
use super::setup::Setup;
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status, pipeline};
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment
    schema: PathBuf,
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    /// Text for people, or a standard format with one line of JSON for each instance
    #[arg(long, default_value = "text")]
    output: Output,
    /// The most errors that text output shows for one instance
    #[arg(long, default_value_t = 100, value_name = "COUNT")]
    max_errors: usize,
    #[command(flatten)]
    stream: StreamOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Text,
    Flag,
    Basic,
    Detailed,
    Verbose,
}

/// What a batch printed, and how its instances fared.
#[derive(Default)]
struct Tally {
    results: String,
    problems: String,
    valid: usize,
    invalid: usize,
    unjudged: usize,
}

pub(super) fn run(arguments: &Arguments, mut setup: Setup, terminal: &mut Terminal) -> Ending {
    let schema = setup.schema(&arguments.schema, Reach::Entry, terminal)?;
    let (style, error_style, strictness) = (
        terminal.out_style.clone(),
        terminal.error_style.clone(),
        setup.strictness(),
    );
    let work = |batch: Batch| {
        let mut tally = Tally::default();
        batch.for_each(strictness, |instance| {
            tally.problems.extend(
                instance
                    .iter()
                    .flat_map(Instance::warnings)
                    .map(|warning| error_style.diagnostic(&warning)),
            );
            match instance.and_then(|it| {
                judge(&schema, &it, arguments, &style, &mut tally.results)
                    .map_err(|error| it.stopped(&error))
            }) {
                Ok(true) => tally.valid += 1,
                Ok(false) => tally.invalid += 1,
                Err(problem) => {
                    tally.problems += &error_style.diagnostic(&problem);
                    tally.unjudged += 1;
                }
            }
        });
        tally
    };
    let (mut total, mut has_printed) = (Tally::default(), false);
    let batches = inputs::batches(
        &arguments.instances,
        &arguments.stream,
        uri::to_path(schema.root().source().location()),
    );
    pipeline::run(batches, Batch::size, work, "instances", |tally| {
        terminal.print_error(&tally.problems);
        total = Tally {
            valid: total.valid + tally.valid,
            invalid: total.invalid + tally.invalid,
            unjudged: total.unjudged + tally.unjudged,
            ..Tally::default()
        };
        has_printed |= !tally.results.is_empty();
        terminal
            .print(&tally.results)
            .map(|()| tally.valid + tally.invalid + tally.unjudged)
    })?;
    let count = total.valid + total.invalid + total.unjudged;
    if arguments.output == Output::Text && (count > 1 || total.valid == 1 && !has_printed) {
        let unjudged = if total.unjudged > 0 {
            format!(", {} not judged", total.unjudged)
        } else {
            String::new()
        };
        terminal.print(format!(
            "{}: {} valid, {} invalid{unjudged}\n",
            counted(count, "instance"),
            total.valid,
            total.invalid
        ))?;
    }
    Ok(match total {
        Tally { unjudged: 1.., .. } => Status::Unable,
        Tally { invalid: 1.., .. } => Status::Failed,
        _ => Status::Done,
    })
}

fn judge(
    schema: &Schema,
    instance: &Instance<'_>,
    arguments: &Arguments,
    style: &Style,
    out: &mut String,
) -> Result<bool, Error> {
    let format = match arguments.output {
        Output::Text => {
            return judge_for_people(schema, instance, arguments.max_errors, style, out);
        }
        Output::Flag => OutputFormat::Flag,
        Output::Basic => OutputFormat::Basic,
        Output::Detailed => OutputFormat::Detailed,
        Output::Verbose => OutputFormat::Verbose,
    };
    let output = schema.evaluation(&instance.document).output(format)?;
    let _ = writeln!(out, "{output}");
    Ok(output.is_valid())
}

fn judge_for_people(
    schema: &Schema,
    instance: &Instance<'_>,
    most: usize,
    style: &Style,
    out: &mut String,
) -> Result<bool, Error> {
    let explanation = schema.evaluation(&instance.document).explain()?;
    if !explanation.valid {
        *out += &style.explanation(schema, instance.located(), &explanation, most);
    }
    if !instance.is_one_of_many {
        let verdict = match explanation.valid {
            true => style.paint(Tone::Good, "valid"),
            false => style.paint(
                Tone::Bad,
                &format!(
                    "invalid, with {}",
                    counted(explanation.error_count().max(1), "error")
                ),
            ),
        };
        let _ = writeln!(
            out,
            "{}: {verdict}",
            style.paint(Tone::Strong, &style.name(instance.uri))
        );
    }
    Ok(explanation.valid)
}
