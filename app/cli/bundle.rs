//! `schemascope bundle`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::bundle::{BundleOptions, Naming};

use super::setup::{Setup, target_of};
use super::terminal::Terminal;
use super::{Ending, Status};

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment
    schema: PathBuf,
    /// What embedded schemas are called among the definitions
    #[arg(long, default_value = "uri")]
    naming: Names,
    /// Give every embedded schema its $schema
    #[arg(long)]
    always_include_dialect: bool,
    /// Embed custom meta-schemas too, under a new root
    #[arg(long)]
    embed_meta_schemas: bool,
    /// Leave this schema out, because it is available where the bundle is used (repeatable)
    #[arg(long, value_name = "URI")]
    external: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Names {
    Uri,
    Uuid,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let target = target_of(&arguments.schema);
    let mut options = BundleOptions::default();
    options.naming = if arguments.naming == Names::Uuid {
        Naming::Uuid
    } else {
        Naming::Uri
    };
    options.always_include_dialect = arguments.always_include_dialect;
    options.embeds_meta_schemas = arguments.embed_meta_schemas;
    options.external = arguments
        .external
        .iter()
        .map(|external| target_of(external).uri())
        .collect();
    let bundle = setup.engine_for(&target)?.bundle(&target.uri(), &options)?;
    terminal.report(&bundle.warnings);
    terminal.print(format_args!("{:#}\n", bundle.schema))?;
    Ok(Status::Done)
}
