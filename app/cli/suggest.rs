//! `schemascope suggest`.

use std::path::PathBuf;

use clap::Args;
use schemascope_engine::{Cancel, Document, Reach, Value};

use super::inputs::InputOptions;
use super::setup::Setup;
use super::terminal::Terminal;
use super::{Ending, Status, Stop};
use crate::project::test_file::{NewCase, new_test_file};
use crate::wording::{counted, harmless};

/// The most unreached branches that are listed.
const GAPS_SHOWN: usize = 200;

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment; it becomes the test file's target as it
    /// is written
    schema: PathBuf,
    /// Files, folders, or - for standard input, whose coverage the cases add to
    #[arg(value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    #[command(flatten)]
    inputs: InputOptions,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let compiled = setup.schema(&arguments.schema, Reach::Definitions, terminal)?;
    let (mut documents, mut problems) = (Vec::<Document>::new(), Vec::new());

    for batch in compiled
        .instances(&arguments.instances, &arguments.inputs, terminal)?
        .batches()
    {
        batch.for_each(setup.strictness(), |instance| match instance {
            Ok(instance) => documents.push(instance.document),
            Err(problem) => problems.push(problem),
        });
    }
    if !problems.is_empty() {
        return Err(Stop::Problems(problems));
    }
    let given: Vec<Value<'_>> = documents.iter().map(Document::root).collect();
    let found = compiled.schema.suggest(&given, &Cancel::new())?;
    let cases: Vec<NewCase> = found.cases.into_iter().map(NewCase::from).collect();
    let target = crate::files::with_slashes(&arguments.schema);
    terminal.print(new_test_file(
        &schemascope_engine::uri::without_login(&target),
        &cases,
    ))?;

    let style = terminal.out_style.clone();
    for gap in found.unreached.iter().take(GAPS_SHOWN) {
        terminal.print_error(&format!(
            "{}: no case found: {}\n",
            style.place(&gap.place),
            harmless(&gap.description)
        ));
    }
    let branches = found.coverage.totals().branches;
    terminal.print_error(&format!(
        "With {}, branch coverage is {branches} ({} of {}). Each label is the schema's present \
         verdict: check it.\n",
        counted(cases.len(), "new case"),
        branches.covered,
        branches.total
    ));
    Ok(Status::Done)
}
