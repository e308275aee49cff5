//! `schemascope compare`.

use std::path::PathBuf;

use clap::Args;
use schemascope_engine::compare::{Column, Comparison, Row};
use schemascope_engine::{Cancel, Json, uri};

use super::annotate::TextOrJson;
use super::inputs::{InputOptions, Inputs};
use super::setup::{Setup, target_of};
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status};
use crate::wording::harmless;

#[derive(Args)]
pub(super) struct Arguments {
    /// A path or a URI, either with an optional fragment
    schema: PathBuf,
    /// A file, or - for standard input
    instance: PathBuf,
    #[arg(long, default_value = "text")]
    output: TextOrJson,
    #[command(flatten)]
    inputs: InputOptions,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let setup = setup.with_piped(std::slice::from_ref(&arguments.schema))?;
    let target = target_of(&arguments.schema);
    let projects = setup.project_above(&target)?;
    let project = projects.of(&target.file);
    let named = std::slice::from_ref(&arguments.instance);
    let inputs = Inputs::find(
        named,
        &arguments.inputs,
        Some(&target),
        &project.contents,
        terminal,
    )?;
    let (_, instance) = inputs.single(setup.strictness(), terminal)?;
    let comparison = project
        .engine()
        .compare(&target.uri(), instance.root(), &Cancel::new())?;
    match arguments.output {
        TextOrJson::Json => terminal.print(format_args!("{:#}\n", to_json(&comparison)))?,
        TextOrJson::Text => terminal.print(to_text(&comparison, &terminal.out_style.clone()))?,
    }
    Ok(Status::Done)
}

fn verdict(column: &Column) -> (Tone, &'static str) {
    match column.verdict {
        Ok(true) => (Tone::Good, "valid"),
        Ok(false) => (Tone::Bad, "invalid"),
        Err(_) => (Tone::Warning, "error"),
    }
}

fn to_json(comparison: &Comparison) -> Json {
    Json::object(
        comparison
            .columns
            .iter()
            .enumerate()
            .map(|(index, column)| {
                let keyword = |row: &Row| {
                    let location = uri::with_fragment(row.source.uri(), &row.pointer);
                    let mut entry = Json::object([
                        ("location", location.into()),
                        ("status", row.statuses[index].described().into()),
                    ]);
                    if let Some(reason) = &row.reason {
                        entry.set("reason", reason.as_str());
                    }
                    entry
                };
                let mut entry = Json::object([("verdict", verdict(column).1.into())]);
                if let Some(error) = column.verdict.as_ref().err() {
                    entry.set("error", error.to_string());
                }
                entry.set(
                    "keywords",
                    comparison.rows.iter().map(keyword).collect::<Json>(),
                );
                (column.dialect, entry)
            }),
    )
}

fn to_text(comparison: &Comparison, style: &Style) -> String {
    let line = |cells: Vec<(Tone, &str)>, label: &str| {
        cells
            .into_iter()
            .map(|(tone, cell)| style.paint(tone, &format!("{cell:<13}")))
            .collect::<String>()
            + &harmless(label)
            + "\n"
    };
    let mut text = line(
        comparison
            .columns
            .iter()
            .map(|column| (Tone::Strong, column.dialect))
            .collect(),
        "",
    );
    text += &line(
        comparison.columns.iter().map(verdict).collect(),
        "(verdict)",
    );
    let mut reasons = String::new();
    for row in &comparison.rows {
        let tone = |status| match status {
            schemascope_engine::compare::Status::Passed => Tone::Good,
            schemascope_engine::compare::Status::Failed => Tone::Bad,
            _ => Tone::Quiet,
        };
        text += &line(
            row.statuses
                .iter()
                .map(|&status| (tone(status), status.described()))
                .collect(),
            &row.pointer,
        );
        if !row.is_derived
            && let Some(reason) = row.reason.as_ref()
        {
            reasons += &format!(
                "\n{}\n  {}\n",
                style.paint(
                    Tone::Strong,
                    &format!("{}: {}", style.place(&row.source.place(row.span)), row.name)
                ),
                harmless(reason)
            );
        }
    }
    for (column, error) in comparison
        .columns
        .iter()
        .filter_map(|column| Some((column, column.verdict.as_ref().err()?)))
    {
        reasons += &format!(
            "\n{}\n  {}\n",
            style.paint(Tone::Strong, column.dialect),
            harmless(&error.diagnostics()[0].message)
        );
    }
    text + &reasons
}
