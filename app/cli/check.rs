//! `schemascope check`.

use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use schemascope_engine::lint::LintRule;
use schemascope_engine::{Cancel, Cause, Diagnostic, Json, uri};

use super::annotate::TextOrJson;
use super::setup::{Setup, target_uri};
use super::terminal::{Style, Terminal, harmless};
use super::{Ending, Status, Stop, fix};
use crate::files::Kind;
use crate::wording::counted;

#[derive(Args)]
pub(super) struct Arguments {
    /// Schemas, OpenAPI documents, or folders of them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[arg(long, default_value = "text")]
    output: TextOrJson,
    /// Rewrite the files with the fixes that are safe, and report what is left
    #[arg(long)]
    fix: bool,
    /// Turn a lint rule off (repeatable)
    #[arg(long, value_name = "RULE", value_parser = PossibleValuesParser::new(rule_names()))]
    disable: Vec<String>,
}

fn rule_names() -> impl Iterator<Item = PossibleValue> {
    LintRule::ALL
        .iter()
        .map(|rule| PossibleValue::new(rule.name()).help(rule.summary()))
}

pub(super) fn run(arguments: &Arguments, mut setup: Setup, terminal: &mut Terminal) -> Ending {
    let targets = targets(&arguments.files, &setup)?;
    let (mut status, mut unchecked) = (Status::Done, 0);
    let (mut found, mut seen) = (Vec::<Diagnostic>::new(), HashSet::new());
    for target in &targets {
        if arguments.fix && fix::mend(target, &mut setup, &arguments.disable)? {
            terminal.print_error(&format!(
                "Fixed {}\n",
                harmless(&terminal.out_style.name(target))
            ));
        }
        let configured = setup.engine_for(target)?;
        let checked = configured.engine.check(target);
        // A file that cannot be read or parsed has not been checked.
        let is_unreadable =
            |it: &Diagnostic| it.is_error() && (it.cause == Cause::Syntax || it.place.is_none());
        if checked.schema.is_none() && checked.diagnostics.iter().any(is_unreadable) {
            status = terminal.report(&checked.diagnostics);
            unchecked += 1;
            continue;
        }
        let linted = configured.project.lint(
            &checked,
            uri::split_fragment(target).0,
            &arguments.disable,
            &Cancel::new(),
        );
        let own = linted
            .lints
            .iter()
            .map(Diagnostic::from)
            .chain(linted.unfinished);
        let identity = |it: &Diagnostic| {
            (
                it.message.clone(),
                it.place.as_ref().map(|at| (at.uri.clone(), at.span.start)),
            )
        };
        found.extend(
            checked
                .diagnostics
                .into_iter()
                .chain(own)
                .filter(|it| seen.insert(identity(it))),
        );
    }
    let style = terminal.out_style.clone();
    let errors = found
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count();
    match arguments.output {
        TextOrJson::Json => terminal.print(format_args!(
            "{:#}\n",
            found.iter().map(|it| to_json(it, &style)).collect::<Json>()
        ))?,
        TextOrJson::Text => {
            found
                .iter()
                .try_for_each(|diagnostic| terminal.print(style.diagnostic(diagnostic)))?;
            let counts = format!(
                "{}, {}",
                counted(errors, "error"),
                counted(found.len() - errors, "warning")
            );
            let unchecked = if unchecked > 0 {
                format!(", {unchecked} not checked")
            } else {
                String::new()
            };
            terminal.print(format!(
                "{}: {counts}{unchecked}\n",
                counted(targets.len(), "file")
            ))?;
        }
    }
    Ok(status.max(if errors > 0 {
        Status::Failed
    } else {
        Status::Done
    }))
}

fn targets(arguments: &[PathBuf], setup: &Setup) -> Result<Vec<String>, Stop> {
    let mut targets = Vec::new();
    for argument in arguments {
        targets.extend(if argument.is_dir() {
            setup.files_of_kind(argument, Kind::Schema)?
        } else {
            vec![target_uri(argument)]
        });
    }
    Ok(targets)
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
