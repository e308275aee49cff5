//! `schemascope upgrade`.

use std::path::{Path, PathBuf};

use clap::Args;

use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::description::Outline;
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cancel, Cause, Diagnostic, Engine};

use super::paths::{PathOptions, Paths};
use super::search::Search;
use super::setup::{Setup, target_of};
use super::terminal::Terminal;
use super::{Ending, Status, Stop, rewrite};
use crate::analysis::upgrade;
use crate::project::{CONFIG_FILE, FileId, Kind, Nature, Projects};
use crate::text::Language;
use crate::wording::{counted, harmless};

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI; a YAML file is printed as YAML. With --write, any files and folders
    #[arg(required = true, value_name = "SCHEMA")]
    schemas: Vec<PathBuf>,
    /// draft-06, draft-07, 2019-09 or 2020-12. An OpenAPI description goes to openapi-3.1
    #[arg(long, default_value = "2020-12", value_name = "DIALECT")]
    to: String,
    /// Rewrite the files in place, with the references between them
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    paths: PathOptions,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    match &arguments.schemas[..] {
        _ if arguments.write => write(arguments, &setup, terminal),
        [only] if !only.is_dir() => print(
            only,
            &arguments.to,
            &setup.with_piped(&arguments.schemas)?,
            terminal,
        ),
        _ => Err(Stop::because(
            "only one schema can be printed; pass --write to upgrade several in place",
        )),
    }
}

fn print(argument: &Path, dialect: &str, setup: &Setup, terminal: &mut Terminal) -> Ending {
    let target = target_of(argument);
    let engine = setup.engine_for(&target)?;
    let mut upgraded = engine.upgrade(&target.uri(), dialect)?;
    let has_parts = |outline: Outline| {
        outline.descriptions().next().is_some()
            || outline
                .documents()
                .any(|it| outline.dialect_of(it).is_some())
    };
    // Its top alone would have the other files read as 3.1, which changes their meaning.
    if upgraded.is_changed && engine.outline(target.file.uri()).is_ok_and(has_parts) {
        upgraded = upgrade_bundled(engine, &target.file, dialect)?;
        terminal.print_error(
            "The description has several files, so it is printed as a \
            bundle. --write upgrades each in place.\n",
        );
    }
    terminal.report(&upgraded.losses);
    let syntax = Language::of(setup.syntax_of(&target.file)).syntax();
    terminal.print(syntax.write(&upgraded.schema).unwrap_or_default())?;
    Ok(Status::Done)
}

fn upgrade_bundled(
    mut engine: Engine,
    description: &FileId,
    dialect: &str,
) -> Result<Upgraded, Stop> {
    let bundle = engine.bundle(description.uri(), &BundleOptions::default())?;
    let document = bundle
        .schema
        .to_document()
        .map_err(|fault| Stop::because(fault.to_string()))?;
    for name in engine.registered().map(str::to_owned).collect::<Vec<_>>() {
        engine.unregister(&name);
    }
    engine.register_at(description.uri(), document)?;
    let mut upgraded = engine.upgrade(description.uri(), dialect)?;
    // They would point into a text that nobody sees.
    for loss in &mut upgraded.losses {
        loss.place = None;
    }
    upgraded.losses.splice(0..0, bundle.warnings);
    Ok(upgraded)
}

fn write(arguments: &Arguments, setup: &Setup, terminal: &mut Terminal) -> Ending {
    rewrite::refuse_pipes(&arguments.schemas)?;
    let paths = Paths::new(&arguments.schemas, &arguments.paths, None)?;
    let projects = setup.projects(&paths.all, None)?;
    let search = Search::of(&projects, &paths, Kind::Schema, terminal);
    if search.report(terminal) != Status::Done {
        return Ok(Status::Unable);
    }
    let schemas = schemas_among(&projects, &paths, &search, &arguments.to, terminal)?;
    let is_named =
        |file: &FileId| search.covers(file) || search.targets.iter().any(|it| it.file == *file);
    let rewrites =
        match upgrade::together(&projects, &schemas, is_named, &arguments.to, &Cancel::new()) {
            Ok(rewrites) => rewrites,
            Err(faults) => {
                terminal.report(&faults);
                terminal.print_error("No file was changed.\n");
                return Ok(Status::Unable);
            }
        };
    rewrite::all_or_none(&rewrites.texts)?;
    terminal.report(&rewrites.warnings);
    for file in rewrites.texts.keys() {
        let name = terminal.out_style.name(file.uri());
        let change = if rewrites.upgraded.contains(file) {
            "upgraded"
        } else {
            "references mended"
        };
        terminal.print(format!("{}: {change}\n", harmless(&name)))?;
    }
    let count = rewrites.upgraded.len();
    let has_only_descriptions = schemas
        .iter()
        .all(|file| projects.of(file).descriptions().around(file).is_some());
    let to = if has_only_descriptions {
        "openapi-3.1"
    } else {
        &arguments.to
    };
    terminal.print(format!(
        "{}: {count} upgraded to {}, {} not\n",
        counted(
            rewrites.considered,
            if has_only_descriptions {
                "file"
            } else {
                "schema"
            }
        ),
        harmless(to),
        rewrites.considered - count
    ))?;
    Ok(Status::Done)
}

/// The files to upgrade. In the others that were named, only references may change.
fn schemas_among(
    projects: &Projects,
    paths: &Paths,
    search: &Search,
    dialect: &str,
    terminal: &mut Terminal,
) -> Result<Vec<FileId>, Stop> {
    let suits_openapi = matches!(dialect, "2020-12" | "openapi-3.1");
    let mut schemas = Vec::new();
    for file in search.targets.iter().map(|target| &target.file) {
        let Some(path) = file.path() else {
            return Err(Stop::because(format!(
                "{} is not a local file, so it cannot be written",
                file.uri()
            )));
        };
        let facts = projects.reader.facts(file);
        let only_refers = match projects.kind_of(file) {
            Some(Kind::Schema) => false,
            Some(Kind::Tests) => true,
            _ => {
                facts.own_schema.is_some()
                    || file.name() == CONFIG_FILE
                    || paths.spares(file, Kind::Instance, terminal)
            }
        };
        let is_passed_over = search.covers(file) && !suits_openapi;
        if facts.nature == Nature::OpenApi && is_passed_over {
            let message = format!(
                "cannot upgrade {} to {dialect}: it is an OpenAPI document",
                path.display()
            );
            terminal.report(&[Diagnostic::warning(Cause::Dialect, message)]);
            continue;
        }
        let stays_with_description =
            is_passed_over && projects.of(file).descriptions().is_part(file);
        if !only_refers && !stays_with_description {
            schemas.push(file.clone());
        }
    }
    Ok(schemas)
}
