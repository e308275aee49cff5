//! `schemascope validate`.

mod auto;
mod judging;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::Reach;

use self::judging::Job;
use super::Ending;
use super::inputs::InputOptions;
use super::setup::Setup;
use super::terminal::Terminal;

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment. With --auto it is the first instance
    schema: PathBuf,
    /// Files, folders, or - for standard input
    #[arg(required_unless_present = "auto", value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    /// Judge each file by its own schema: the one it names, or that schemascope.json or a catalog
    /// gives it
    #[arg(long)]
    auto: bool,
    /// A catalog in SchemaStore's format, for --auto
    #[arg(long, value_name = "PATH_OR_URI", requires = "auto")]
    catalog: Option<PathBuf>,
    /// Text for people, or a standard format with one line of JSON for each instance
    #[arg(long, default_value = "text")]
    output: Output,
    /// The most errors that text output shows for one instance
    #[arg(long, default_value_t = 100, value_name = "COUNT")]
    max_errors: usize,
    #[command(flatten)]
    inputs: InputOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Text,
    Flag,
    Basic,
    Detailed,
    Verbose,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    if arguments.auto {
        return auto::run(arguments, setup, terminal);
    }
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let compiled = setup.schema(&arguments.schema, Reach::Entry, terminal)?;
    let batches = compiled
        .instances(&arguments.instances, &arguments.inputs, terminal)?
        .batches();
    let jobs = batches.map(|batch| Job {
        batch,
        schema: &compiled.schema,
        schema_name: None,
    });
    let tally = judging::run(jobs, arguments, setup.strictness(), terminal)?;
    // One file's own line says it all.
    if arguments.output == Output::Text
        && (tally.count() > 1 || tally.valid == 1 && !tally.has_printed)
    {
        terminal.print(tally.summary())?;
    }
    Ok(tally.status())
}
