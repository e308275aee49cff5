//! The options that every subcommand has.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Direction, FormatAssertion, uri};

use super::Stop;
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
    /// Apply readOnly and writeOnly: what is not sent this way is not required, and is refused
    #[arg(long, global = true)]
    direction: Option<Way>,
    /// Register a schema, or a folder of them, by $id (repeatable)
    #[arg(long, global = true, value_name = "PATH")]
    pub(super) resolve: Vec<PathBuf>,
    /// Read URIs that start with the prefix from the folder (repeatable)
    #[arg(long, global = true, value_name = "PREFIX=FOLDER", value_parser = parse_map)]
    pub(super) map: Vec<(String, PathBuf)>,
    /// Never touch the network
    #[arg(long, global = true)]
    pub(super) offline: bool,
    /// Ask the server about each download, even one that is still fresh
    #[arg(long, global = true)]
    refresh: bool,
    /// Send a header to one host only (repeatable). SCHEMASCOPE_HEADERS holds more, one a line
    #[arg(long, global = true, value_name = "HOST=NAME:VALUE")]
    header: Vec<String>,
    /// Let a YAML value with this tag, such as !Ref, pass any schema (repeatable)
    #[arg(long, global = true, value_name = "TAG")]
    pub(super) skip_tag: Vec<String>,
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

#[derive(Clone, Copy, ValueEnum)]
enum Way {
    Request,
    Response,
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

/// clap would repeat a faulty value, which may be a secret.
fn with_header(http: HttpRetriever, written: &str) -> Result<HttpRetriever, String> {
    let parts = written
        .split_once('=')
        .and_then(|(host, header)| Some((host, header.split_once(':')?)));
    let expected =
        || "expected HOST=NAME:VALUE, as in example.com=Authorization: Bearer …".to_owned();
    let (host, (name, value)) = parts.ok_or_else(expected)?;
    let address = if host.contains("://") {
        host.trim().to_owned()
    } else {
        format!("https://{}", host.trim())
    };
    let host = uri::host(&address).ok_or_else(expected)?;
    http.with_header(&host, name.trim(), value.trim())
        .map_err(|error| error.to_string())
}

impl CommonOptions {
    pub(super) fn http(&self) -> Result<HttpRetriever, Stop> {
        const VARIABLE: &str = "SCHEMASCOPE_HEADERS";
        let mut http = HttpRetriever::new();
        if self.refresh {
            http = http.refreshing();
        }
        let variable = std::env::var(VARIABLE).unwrap_or_default();
        for line in variable.lines().filter(|line| !line.trim().is_empty()) {
            http = with_header(http, line)
                .map_err(|why| Stop::because(format!("{VARIABLE}: {why}")))?;
        }
        for option in &self.header {
            http = with_header(http, option)
                .map_err(|why| Stop::because(format!("--header: {why}")))?;
        }
        Ok(http)
    }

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
            direction: self.direction.map(|way| match way {
                Way::Request => Direction::Request,
                Way::Response => Direction::Response,
            }),
            catalog: None,
        }
    }
}
