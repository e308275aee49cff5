//! `schemascope coverage`, and the coverage options that `test` shares.

use std::path::PathBuf;
use std::sync::Mutex;

use clap::{Args, ValueEnum};
use schemascope_engine::coverage::{Coverage, CoverageReport, Ratio, Totals};
use schemascope_engine::{Diagnostic, Reach};

use super::inputs::{Batch, InputOptions, Instance};
use super::setup::Setup;
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status, pipeline};
use crate::wording::harmless;

/// The most gaps that text output lists.
const GAPS_SHOWN: usize = 200;

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment
    schema: PathBuf,
    /// Files, folders, or - for standard input; invalid instances are expected
    #[arg(required = true, value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    #[arg(long, default_value = "text")]
    output: Format,
    /// Exit with 1 if less than this share of the branches is covered
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    fail_under: Option<f64>,
    #[command(flatten)]
    inputs: InputOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Lcov,
    Html,
}

pub(super) fn parse_percent(argument: &str) -> Result<f64, String> {
    let percent = argument
        .trim_end_matches('%')
        .parse()
        .ok()
        .filter(|percent| (0.0..=100.0).contains(percent));
    percent.ok_or_else(|| "expected a number from 0 to 100".to_owned())
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let compiled = setup.schema(&arguments.schema, Reach::Definitions, terminal)?;
    let schema = &compiled.schema;
    let strictness = setup.strictness();
    // One plugin for each busy thread, since a large schema's counters cost more than a small file
    // does.
    let idle = Mutex::new(Vec::new());
    let plugins = || {
        idle.lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner)
    };
    let work = |batch: Batch| {
        let spare = plugins().pop();
        let mut coverage = spare.unwrap_or_else(|| Coverage::new(schema));
        let (mut count, mut problems) = (0, Vec::<Diagnostic>::new());
        batch.for_each(strictness, |instance| {
            count += 1;
            problems.extend(instance.iter().flat_map(Instance::warnings));
            let evaluate = |it: Instance<'_>| {
                schema
                    .evaluation(&it.document)
                    .plugin(&mut coverage)
                    .run()
                    .map_err(|error| it.stopped(&error))
            };
            problems.extend(instance.and_then(evaluate).err());
        });
        plugins().push(coverage);
        (count, problems)
    };
    let mut status = Status::Done;
    let batches = compiled
        .instances(&arguments.instances, &arguments.inputs, terminal)?
        .batches();
    pipeline::run(
        batches,
        Batch::size,
        work,
        "instances",
        |(count, problems)| {
            status = status.max(terminal.report(&problems));
            Ok::<_, std::io::Error>(count)
        },
    )?;
    let mut total = Coverage::new(schema);
    for coverage in plugins().iter() {
        total.merge(coverage);
    }
    let report = total.report();
    terminal.print(render(
        &report,
        arguments.output,
        &terminal.out_style.clone(),
    ))?;
    Ok(status.max(against_the_bar(&report, arguments.fail_under, terminal)))
}

pub(super) fn against_the_bar(
    report: &CoverageReport,
    bar: Option<f64>,
    terminal: &mut Terminal,
) -> Status {
    let branches = report.totals().branches;
    let Some(bar) = bar.filter(|&bar| branches.percent() < bar) else {
        return Status::Done;
    };
    terminal.print_error(&format!(
        "Branch coverage is {branches} ({} of {}), which is under {bar}%.\n",
        branches.covered, branches.total
    ));
    Status::Failed
}

pub(super) fn render(report: &CoverageReport, format: Format, style: &Style) -> String {
    match format {
        Format::Text => to_text(report, style),
        Format::Json => format!("{:#}\n", report.to_json()),
        Format::Lcov => report.to_lcov(),
        Format::Html => report.to_html(),
    }
}

fn to_text(report: &CoverageReport, style: &Style) -> String {
    let mut text = String::new();
    let mut gaps = report
        .keywords
        .iter()
        .map(|keyword| (keyword, keyword.gap()))
        .filter(|(_, gap)| !gap.is_empty());
    for (keyword, gap) in gaps.by_ref().take(GAPS_SHOWN) {
        let place = style.paint(
            Tone::Strong,
            &format!(
                "{}:",
                style.place(&report.sources[keyword.source].place(keyword.name_span))
            ),
        );
        text += &format!(
            "{place} {} {}\n",
            harmless(&keyword.pointer),
            style.paint(Tone::Warning, &gap)
        );
    }
    let more = gaps.count();
    if more > 0 {
        text += &format!("and {more} more; the json, lcov and html formats list them all\n");
    }
    let row = |name: &str, totals: Totals| {
        let cell = |ratio: Ratio| {
            format!(
                "{ratio:>4} {:<14}",
                format!("{}/{}", ratio.covered, ratio.total)
            )
        };
        format!(
            "{}{}{}{}\n",
            cell(totals.keywords),
            cell(totals.branches),
            cell(totals.subschemas),
            harmless(name)
        )
    };
    text += &format!(
        "{}{}\n",
        if text.is_empty() { "" } else { "\n" },
        style.paint(
            Tone::Strong,
            &format!("{:<19}{:<19}Subschemas", "Keywords", "Branches")
        )
    );
    for (number, source) in report.sources.iter().enumerate() {
        text += &row(&style.name(source.location()), report.totals_of(number));
    }
    if report.sources.len() > 1 {
        text += &row("all", report.totals());
    }
    text
}
