//! `schemascope validate`.

mod auto;
mod fix;
mod judge;
mod judging;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::Reach;
use schemascope_engine::description::BodyName;

use self::judging::Job;
use super::inputs::InputOptions;
use super::setup::{Setup, target_of};
use super::terminal::Terminal;
use super::{Ending, Status, Stop, rewrite};

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment. With --auto it is the first instance
    schema: PathBuf,
    /// Files, folders, or - for standard input
    #[arg(required_unless_present = "auto", value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    /// In an OpenAPI description, the request or response to judge by, such as "GET /pets 200" or
    /// "POST /pets request". It sets the direction, and may also be given as the fragment
    #[arg(long, conflicts_with = "auto")]
    operation: Option<String>,
    /// Judge each file by its own schema: the one it names, or that schemascope.json or a catalog
    /// gives it
    #[arg(long)]
    auto: bool,
    /// A catalog in SchemaStore's format, for --auto
    #[arg(long, value_name = "PATH_OR_URI", requires = "auto")]
    catalog: Option<PathBuf>,
    /// Text for people, a standard format or json with one line for each instance, or a report for
    /// CI
    #[arg(long, default_value = "text")]
    output: Output,
    /// Rewrite the files with the fixes that are certain, and report what is left
    #[arg(long)]
    fix: bool,
    /// Count the errors by kind, and do not list them
    #[arg(long, conflicts_with = "tree")]
    summary: bool,
    /// Show the whole tree of errors, with the alternatives, and not only the causes
    #[arg(long)]
    tree: bool,
    /// The most errors that are shown for one instance, in text and in reports for CI
    #[arg(long, default_value_t = 100, value_name = "COUNT")]
    max_errors: usize,
    #[command(flatten)]
    inputs: InputOptions,
}

impl Arguments {
    fn schema_with_operation(&self) -> Result<PathBuf, Stop> {
        let mut schema = self.schema.clone();
        if let Some(operation) = &self.operation {
            if !target_of(&schema).fragment.is_empty() {
                return Err(Stop::because(
                    "--operation takes the place of a fragment, so give only one of them",
                ));
            }
            if BodyName::parse(operation).is_none() {
                return Err(Stop::because(
                    "--operation takes a method, a path, and a status or the word \
                     request, as in \"GET /pets 200\"",
                ));
            }
            schema.as_mut_os_string().push(format!("#{operation}"));
        }
        Ok(schema)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    Text,
    Flag,
    Basic,
    Detailed,
    Verbose,
    Json,
    Sarif,
    Github,
    Junit,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    if arguments.summary && arguments.output != Output::Text {
        return Err(Stop::because(
            "--summary is text, so it takes no other --output",
        ));
    }
    if arguments.fix {
        rewrite::refuse_pipes(&arguments.instances)?;
    }
    if arguments.auto {
        return auto::run(arguments, setup, terminal);
    }
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let compiled = setup.schema(&arguments.schema_with_operation()?, Reach::Entry, terminal)?;
    let inputs = compiled.instances(&arguments.instances, &arguments.inputs, terminal)?;
    let mut status = Status::Done;
    if arguments.fix {
        for (path, syntax) in inputs.files() {
            status = status.max(fix::mend(
                path,
                syntax,
                &compiled.schema,
                setup.strictness(),
                terminal,
            ));
        }
    }
    let jobs = inputs.batches().map(|batch| Job {
        batch,
        schema: &compiled.schema,
        schema_name: None,
    });
    let tally = judging::run(jobs, &[], arguments, setup.strictness(), terminal)?;
    if arguments.output == Output::Text && (arguments.summary || tally.needs_summary()) {
        terminal.print(tally.summary())?;
    }
    Ok(status.max(tally.status()))
}
