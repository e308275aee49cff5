//! `schemascope upgrade`.

use std::path::PathBuf;

use clap::Args;
use schemascope_engine::document::Syntax;
use schemascope_engine::uri;

use super::setup::{Setup, target_uri};
use super::terminal::Terminal;
use super::{Ending, Status};

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI; a YAML file is printed as YAML
    schema: PathBuf,
    /// draft-06, draft-07, 2019-09 or 2020-12
    #[arg(long, default_value = "2020-12", value_name = "DIALECT")]
    to: String,
}

pub(super) fn run(arguments: &Arguments, mut setup: Setup, terminal: &mut Terminal) -> Ending {
    let target = target_uri(&arguments.schema);
    let upgraded = setup
        .engine_for(&target)?
        .engine
        .upgrade(&target, &arguments.to)?;
    terminal.report(&upgraded.losses);
    match Syntax::of_path(uri::split_fragment(&target).0) {
        Some(Syntax::Yaml) => terminal.print(upgraded.schema.to_yaml())?,
        _ => terminal.print(format_args!("{:#}\n", upgraded.schema))?,
    }
    Ok(Status::Done)
}
