//! `schemascope check`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use schemascope_engine::lint::LintRule;
use schemascope_engine::{Cancel, Diagnostic, Json};

use super::ci::{Remark, github, sarif};
use super::paths::{PathOptions, Paths};
use super::rewrite;
use super::search::Search;
use super::setup::Setup;
use super::terminal::{Style, Terminal};
use super::{Ending, Status, fix};
use crate::analysis::problems::{self, Checked, Checker, Seen};
use crate::project::Kind;
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Arguments {
    /// Schemas, OpenAPI documents, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[arg(long, default_value = "text")]
    output: Output,
    /// Rewrite the files with the fixes that are safe, and report what is left
    #[arg(long)]
    fix: bool,
    /// Turn a lint rule off (repeatable)
    #[arg(long, value_name = "RULE", value_parser = PossibleValuesParser::new(rule_names()))]
    disable: Vec<String>,
    #[command(flatten)]
    paths: PathOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Output {
    Text,
    Json,
    Sarif,
    Github,
}

fn rule_names() -> impl Iterator<Item = PossibleValue> {
    LintRule::ALL
        .iter()
        .map(|rule| PossibleValue::new(rule.name()).help(rule.summary()))
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    if arguments.fix {
        rewrite::refuse_pipes(&arguments.files)?;
    }
    let setup = setup.with_piped(&arguments.files)?;
    let paths = Paths::new(&arguments.files, &arguments.paths, None)?;
    let mut projects = setup.projects(&paths.all, Some(Kind::Schema))?;
    let search = Search::of(&projects, &paths, Kind::Schema, terminal);
    let mut status = search.report(terminal);
    let is_for_ci = matches!(arguments.output, Output::Sarif | Output::Github);
    if search.targets.is_empty() && !is_for_ci {
        return Ok(status);
    }
    if arguments.fix {
        let mut schemas = search.targets.clone();
        schemas
            .retain(|it| !paths.spares(&it.file, projects.reader.facts(&it.file).kind, terminal));
        projects = fix::mend(projects, &schemas, &arguments.disable, terminal)?;
    }

    let cancel = Cancel::new();
    let checker = Checker::new(&projects, &arguments.disable, &cancel);
    let mut found: Vec<Diagnostic> = search
        .whole_projects(&projects)
        .flat_map(problems::of_workspace_file)
        .collect();
    let mut unchecked = 0;
    let mut unreadable = search.faults.clone();
    for target in &search.targets {
        match checker.check(target) {
            Checked::Found(problems) => found.extend(problems.into_iter().map(|it| it.diagnostic)),
            Checked::Unreadable(faults) => {
                status = status.max(terminal.report(&faults));
                unchecked += 1;
                unreadable.extend(faults);
            }
        }
    }
    let mut seen = Seen::default();
    found.retain(|diagnostic| seen.is_new(diagnostic));

    let (style, others) = (terminal.out_style.clone(), search.account("Not checked"));
    let remarks = || -> Vec<Remark> {
        unreadable
            .iter()
            .chain(&found)
            .map(|it| Remark::of(it, &style))
            .collect()
    };
    match arguments.output {
        Output::Json => {
            let all: Json = found.iter().map(|it| to_json(it, &style)).collect();
            terminal.print(format_args!("{all:#}\n"))?;
            terminal.print_error(&others);
        }
        Output::Sarif => {
            terminal.print(sarif::log(&remarks(), status == Status::Done))?;
            terminal.print_error(&others);
        }
        Output::Github => {
            terminal.print(remarks().iter().map(github::line).collect::<String>())?;
            terminal.print_error(&others);
        }
        Output::Text => {
            for diagnostic in &found {
                terminal.print(style.diagnostic(diagnostic))?;
            }
            terminal.print(summary(search.targets.len(), &found, unchecked) + &others)?;
        }
    }
    if found.iter().any(Diagnostic::is_error) {
        status = status.max(Status::Failed);
    }
    Ok(status)
}

fn summary(files: usize, found: &[Diagnostic], unchecked: usize) -> String {
    let errors = found.iter().filter(|it| it.is_error()).count();
    let mut text = format!(
        "{}: {}, {}",
        counted(files, "file"),
        counted(errors, "error"),
        counted(found.len() - errors, "warning")
    );
    if unchecked > 0 {
        text += &format!(", {unchecked} not checked");
    }
    text + "\n"
}

fn to_json(diagnostic: &Diagnostic, style: &Style) -> Json {
    let severity = if diagnostic.is_error() {
        "error"
    } else {
        "warning"
    };
    let mut json = Json::object([
        ("severity", severity.into()),
        ("rule", diagnostic.cause.name().into()),
        ("message", diagnostic.message.as_str().into()),
    ]);
    if let Some(place) = &diagnostic.place {
        json.set("file", style.name(&place.uri));
        json.set("line", place.position.line);
        json.set("column", place.position.column);
    }
    json
}
