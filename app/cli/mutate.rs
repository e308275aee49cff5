//! `schemascope mutate`.

use std::path::PathBuf;

use clap::Args;
use schemascope_engine::mutate::Outcome;
use schemascope_engine::{Cancel, Json};

use super::annotate::TextOrJson;
use super::diff::place_as_json;
use super::paths::PathOptions;
use super::search::Search;
use super::setup::Setup;
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status, coverage};
use crate::analysis::Verdict;
use crate::analysis::mutants::{self, Mutation, Tried};
use crate::project::FileId;
use crate::wording::{counted, cut_short, harmless};

/// JSON output has them all, and whole.
const MISSES_SHOWN: usize = 200;
const LONGEST_INSTANCE: usize = 300;

#[derive(Args)]
pub(super) struct Arguments {
    /// Test files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, default_value = "text")]
    output: TextOrJson,
    /// Exit with 1 if less than this share of the mutants is caught
    #[arg(long, value_name = "PERCENT", value_parser = coverage::parse_percent)]
    fail_under: Option<f64>,
    #[command(flatten)]
    selection: PathOptions,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let (projects, search) =
        Search::for_tests(&arguments.paths, &arguments.selection, &setup, terminal)?;
    let mut status = search.report(terminal);
    if search.targets.is_empty() {
        return Ok(status);
    }
    let files: Vec<FileId> = search
        .targets
        .iter()
        .map(|target| target.file.clone())
        .collect();
    let mutation = mutants::run(&projects, &files, &Cancel::new())?;
    status = status.max(terminal.report(&mutation.faults));
    for name in &mutation.failing {
        terminal.print_error(&format!(
            "{}: this test fails already, so it catches nothing\n",
            harmless(name)
        ));
        status = status.max(Status::Failed);
    }

    let style = terminal.out_style.clone();
    match arguments.output {
        TextOrJson::Json => terminal.print(format_args!("{:#}\n", to_json(&mutation, &style)))?,
        TextOrJson::Text => terminal.print(to_text(&mutation, &style))?,
    }
    let tally = mutation.tally();
    match arguments.fail_under {
        Some(_) if tally.counted() == 0 => {
            terminal.print_error("There is no mutant to catch, so no share can be given.\n");
            status = Status::Unable;
        }
        Some(bar) if tally.percent() < bar => {
            terminal.print_error(&format!("Fewer than {bar}% of the mutants are caught.\n"));
            status = status.max(Status::Failed);
        }
        _ => {}
    }
    Ok(status)
}

fn to_text(mutation: &Mutation, style: &Style) -> String {
    let mut lines = Vec::new();
    for Tried { mutant, .. } in &mutation.mutants {
        let (word, tone, detail) = match &mutant.outcome {
            Outcome::Missed { instance, valid } => {
                let instance = cut_short(&instance.to_string(), LONGEST_INSTANCE);
                (
                    "missed",
                    Tone::Bad,
                    format!(
                        "test that this is {}: {instance}",
                        Verdict::from(*valid).word()
                    ),
                )
            }
            Outcome::Undecided(reason) => ("undecided", Tone::Warning, reason.clone()),
            _ => continue,
        };
        let (place, word) = (style.place(&mutant.place), style.paint(tone, word));
        lines.push(format!(
            "{place}: {word}: {}\n  {}\n",
            harmless(&mutant.change),
            harmless(&detail)
        ));
    }
    if lines.len() > MISSES_SHOWN {
        let rest = lines.split_off(MISSES_SHOWN).len();
        lines.push(format!("… and {rest} more, which --output json lists\n"));
    }
    format!(
        "{}With {}: {}\n",
        lines.concat(),
        counted(mutation.tests, "test"),
        mutation.tally().summary()
    )
}

fn to_json(mutation: &Mutation, style: &Style) -> Json {
    let as_json = |tried: &Tried| {
        let mut json = place_as_json(&tried.mutant.place, style);
        json.set("change", tried.mutant.change.as_str());
        match &tried.mutant.outcome {
            Outcome::Caught(_) => {
                json.set("outcome", "caught");
                json.set("test", tried.caught_by.clone().unwrap_or_default());
            }
            Outcome::Missed { instance, valid } => {
                json.set("outcome", "missed");
                json.set(
                    "target",
                    format!(
                        "{}#{}",
                        style.name(tried.target.file.uri()),
                        tried.target.fragment
                    )
                    .trim_end_matches('#'),
                );
                json.set("instance", instance.clone());
                json.set("valid", *valid);
            }
            Outcome::Undecided(reason) => {
                json.set("outcome", "undecided");
                json.set("reason", reason.as_str());
            }
            _ => json.set("outcome", "equivalent"),
        }
        json
    };
    let tally = mutation.tally();
    Json::object([
        ("caught", tally.caught.into()),
        ("missed", tally.missed.into()),
        ("equivalent", tally.equivalent.into()),
        ("undecided", tally.undecided.into()),
        ("mutants", mutation.mutants.iter().map(as_json).collect()),
    ])
}
