//! `schemascope infer`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::infer::{Fit, InferOptions, Samples};

use super::inputs::{InputOptions, Inputs};
use super::setup::{Setup, target_of};
use super::terminal::Terminal;
use super::{Ending, Status};
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Arguments {
    /// Files, folders, or - for standard input
    #[arg(value_name = "INSTANCE", required = true)]
    instances: Vec<PathBuf>,
    /// How much evidence a rule needs: much, a fair amount, or none against it
    #[arg(long, default_value = "balanced")]
    fit: FitName,
    /// Write no format
    #[arg(long)]
    no_formats: bool,
    /// Write no enum, except to tell alternatives apart
    #[arg(long)]
    no_enums: bool,
    /// Let every object have further properties
    #[arg(long)]
    open_objects: bool,
    #[command(flatten)]
    inputs: InputOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum FitName {
    Loose,
    Balanced,
    Strict,
}

impl Arguments {
    fn options(&self) -> InferOptions {
        let mut options = InferOptions::default();
        options.fit = match self.fit {
            FitName::Loose => Fit::Loose,
            FitName::Balanced => Fit::Balanced,
            FitName::Strict => Fit::Strict,
        };
        options.formats = !self.no_formats;
        options.enums = !self.no_enums;
        options.closed_objects = !self.open_objects;
        options
    }
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let first = target_of(&arguments.instances[0]);
    let projects = setup.project_above(&first)?;
    let project = projects.of(&first.file);
    let (paths, options) = (&arguments.instances, &arguments.inputs);
    let inputs = Inputs::find(paths, options, None, &project.contents, terminal)?;

    let mut samples = Samples::new();
    let mut status = Status::Done;
    for batch in inputs.batches() {
        batch.for_each(setup.strictness(), |instance| match instance {
            Ok(instance) => {
                terminal.report(&instance.warnings().collect::<Vec<_>>());
                samples.add(instance.document);
            }
            Err(problem) => status = status.max(terminal.report(&[problem])),
        });
    }
    if status != Status::Done {
        terminal.print_error("No schema was written, since it would leave out those samples.\n");
        return Ok(status);
    }
    let inferred = project.engine().infer(samples, &arguments.options())?;
    terminal.print(format_args!("{:#}\n", inferred.schema))?;
    terminal.report(&inferred.warnings);
    let samples = counted(inferred.samples, "sample");
    terminal.print_error(&format!("Inferred from {samples}.\n"));
    Ok(Status::Done)
}
