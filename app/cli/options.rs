//! The options that every subcommand has.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::{FormatAssertion, uri};

use crate::project::Overrides;

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every subcommand")]
pub(super) struct CommonOptions {
    /// For schemas with no $schema: draft-04, draft-06, draft-07, 2019-09, 2020-12 (default),
    /// openapi-3.0, openapi-3.1, openapi-3.2, or a meta-schema's URI
    #[arg(long, global = true, value_name = "NAME")]
    dialect: Option<String>,
    /// Read every schema in this dialect, whatever its $schema
    #[arg(long, global = true, value_name = "NAME")]
    read_as: Option<String>,
    /// Whether format asserts; auto does up to draft-07 and in OpenAPI 3.0
    #[arg(long, global = true, value_name = "WHEN")]
    format_assertion: Option<Assertion>,
    /// Register a schema, or a folder of them, by $id (repeatable)
    #[arg(long, global = true, value_name = "PATH")]
    pub(super) resolve: Vec<PathBuf>,
    /// Read URIs that start with the prefix from the folder (repeatable)
    #[arg(long, global = true, value_name = "PREFIX=FOLDER", value_parser = parse_map)]
    pub(super) map: Vec<(String, PathBuf)>,
    /// Never touch the network
    #[arg(long, global = true)]
    pub(super) offline: bool,
    /// Skip checking schemas against their meta-schema
    #[arg(long, global = true)]
    pub(super) no_meta_validation: bool,
    /// Keep dependencies working in 2019-09 and 2020-12
    #[arg(long, global = true)]
    pub(super) legacy_dependencies: bool,
    /// Make errors of comments, trailing commas and duplicate keys
    #[arg(long, global = true)]
    pub(super) strict_json: bool,
    /// Refuse downloads that are served as application/json or text/plain
    #[arg(long, global = true)]
    pub(super) strict_media_types: bool,
    /// Ignore any schemascope.json above the schema
    #[arg(long, global = true)]
    pub(super) no_workspace: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Assertion {
    Auto,
    On,
    Off,
}

fn parse_map(argument: &str) -> Result<(String, PathBuf), String> {
    match argument
        .split_once('=')
        .filter(|(prefix, _)| uri::scheme(prefix).is_some())
    {
        Some((prefix, folder)) => Ok((prefix.to_owned(), folder.into())),
        None => Err(
            "expected a URI prefix, = and a folder, as in https://example.com/=schemas".to_owned(),
        ),
    }
}

impl CommonOptions {
    pub(super) fn overrides(&self) -> Overrides {
        let format_assertion = self.format_assertion.map(|choice| match choice {
            Assertion::Auto => FormatAssertion::Auto,
            Assertion::On => FormatAssertion::On,
            Assertion::Off => FormatAssertion::Off,
        });
        Overrides {
            dialect: self.dialect.clone(),
            read_as: self.read_as.clone(),
            format_assertion,
            catalog: None,
        }
    }
}
