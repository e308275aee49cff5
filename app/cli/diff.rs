//! `schemascope diff`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use schemascope_engine::diff::{Break, DiffOptions, Verdict};
use schemascope_engine::{Cancel, Json, Place};

use super::annotate::TextOrJson;
use super::setup::{Setup, target_of};
use super::terminal::{Style, Terminal, Tone};
use super::{Ending, Status, Stop};
use crate::analysis::comparison::{self, Comparison, Way};
use crate::wording::{counted, cut_short, harmless};

/// JSON output has the whole of a longer witness.
const LONGEST_WITNESS: usize = 400;

#[derive(Args)]
pub(super) struct Arguments {
    /// The old schema, or with --git the schema: a path or a URI, with an optional fragment
    old: PathBuf,
    /// The new schema
    #[arg(required_unless_present = "git", conflicts_with = "git")]
    new: Option<PathBuf>,
    /// Read the old schema, and all that it refers to, from this revision
    #[arg(long, value_name = "REVISION")]
    git: Option<String>,
    /// The direction that sets the exit code: 0 compatible, 1 breaking, 2 unknown
    #[arg(long, default_value = "backward")]
    require: Required,
    /// Consider only values whose properties the accepting schema declares
    #[arg(long)]
    declared_only: bool,
    #[arg(long, default_value = "text")]
    output: TextOrJson,
}

#[derive(Clone, Copy, ValueEnum)]
enum Required {
    /// The new schema accepts all that the old one does
    Backward,
    /// The old schema accepts all that the new one does
    Forward,
    Both,
}

pub(super) fn run(arguments: &Arguments, setup: Setup, terminal: &mut Terminal) -> Ending {
    let named = [
        &arguments.old,
        arguments.new.as_ref().unwrap_or(&arguments.old),
    ]
    .map(PathBuf::clone);
    if named.iter().all(|path| path.as_os_str() == "-") {
        return Err(Stop::because("standard input cannot hold both schemas"));
    }
    let setup = setup.with_piped(&named)?;
    let [old, new] = named.map(|path| target_of(&path));
    let before = match &arguments.git {
        Some(revision) => setup
            .at_revision(&old.file, revision)?
            .project_above(&old)?,
        None => setup.project_above(&old)?,
    };
    let after = setup.project_above(&new)?;
    let mut options = DiffOptions::default();
    options.declared_only = arguments.declared_only;
    let comparison = comparison::compare(
        [(before.of(&old.file), &old), (after.of(&new.file), &new)],
        &options,
        &Cancel::new(),
    )?;
    terminal.report(&comparison.warnings);

    let report = Report {
        comparison: &comparison,
        style: terminal.out_style.clone(),
        arguments,
    };
    match arguments.output {
        TextOrJson::Json => terminal.print(format_args!("{:#}\n", report.to_json()))?,
        TextOrJson::Text => terminal.print(report.to_text())?,
    }
    let [backward, forward] = [Way::Backward, Way::Forward].map(|way| comparison.verdict(way));
    let verdict = match arguments.require {
        Required::Backward => backward,
        Required::Forward => forward,
        Required::Both => backward.max(forward),
    };
    Ok(match verdict {
        Verdict::Compatible => Status::Done,
        Verdict::Breaking => Status::Failed,
        Verdict::Unknown => Status::Unable,
    })
}

fn word(verdict: Verdict) -> (&'static str, Tone) {
    match verdict {
        Verdict::Compatible => ("compatible", Tone::Good),
        Verdict::Breaking => ("breaking", Tone::Bad),
        Verdict::Unknown => ("unknown", Tone::Warning),
    }
}

struct Report<'a> {
    comparison: &'a Comparison,
    style: Style,
    arguments: &'a Arguments,
}

impl Report<'_> {
    fn to_text(&self) -> String {
        let mut text = format!(
            "{}\n{}",
            self.direction(Way::Backward),
            self.direction(Way::Forward)
        );
        if self.comparison.parts[0].0.is_some() {
            text += &format!(
                "\nCompared {}, and no operation.\n",
                counted(self.comparison.parts.len(), "component schema")
            );
        }
        for (names, side) in self
            .comparison
            .unmatched
            .iter()
            .zip(["old", "new"])
            .filter(|(names, _)| !names.is_empty())
        {
            text += &format!(
                "Not compared, since only the {side} description has them: {}\n",
                harmless(&names.join(", "))
            );
        }
        text
    }

    fn direction(&self, way: Way) -> String {
        let verdict = self.comparison.verdict(way);
        let (title, accepting, refusing) = if way == Way::Backward {
            ("Backward", "old", "new")
        } else {
            ("Forward", "new", "old")
        };
        let all = if self.arguments.declared_only {
            "every value with only declared properties"
        } else {
            "all"
        };
        let meaning = match verdict {
            Verdict::Compatible => format!(
                "It is proved that the {refusing} schema accepts {all} that the \
                 {accepting} one does."
            ),
            Verdict::Breaking => {
                format!("The {refusing} schema refuses values that the {accepting} one accepts.")
            }
            Verdict::Unknown => "There is neither a proof nor a witness.".to_owned(),
        };
        let (word, tone) = word(verdict);
        let mut text = format!("{title}: {}. {meaning}\n", self.style.paint(tone, word));
        let (undeclared, declared): (Vec<_>, Vec<_>) = self
            .comparison
            .breaks(way)
            .into_iter()
            .partition(|(_, it)| it.is_undeclared);
        text.extend(declared.into_iter().map(|found| self.break_in_words(found)));
        if !undeclared.is_empty() {
            text += &format!(
                "  Only with properties that the {accepting} schema does not declare \
                 (--declared-only leaves these out):\n"
            );
            text.extend(
                undeclared
                    .into_iter()
                    .map(|found| self.break_in_words(found)),
            );
        }
        for (_, answer) in self.comparison.answers(way) {
            if let Some(undecided) = &answer.undecided {
                let lead = if answer.breaks.is_empty() {
                    "undecided"
                } else {
                    "there may be more breaks"
                };
                text += &format!(
                    "  {}: {lead}: {}\n",
                    self.style.place(&undecided.place),
                    harmless(&undecided.reason)
                );
            }
        }
        text
    }

    fn break_in_words(&self, (component, found): (Option<&str>, &Break)) -> String {
        let at = self.style.paint(
            Tone::Strong,
            &format!(
                "{}#{}",
                component.unwrap_or_default(),
                found.instance_location
            ),
        );
        let revision = self
            .arguments
            .git
            .as_ref()
            .map_or(String::new(), |name| format!(" in {}", harmless(name)));
        let places = format!(
            "old {}{revision}, new {}",
            self.style.place(&found.old),
            self.style.place(&found.new)
        );
        let witness = cut_short(&found.witness.to_string(), LONGEST_WITNESS);
        format!(
            "  {at}: {}\n    witness {}\n    {}\n",
            harmless(&found.message),
            harmless(&witness),
            self.style.paint(Tone::Quiet, &places)
        )
    }

    fn to_json(&self) -> Json {
        let mut json = Json::object([
            ("backward", self.direction_as_json(Way::Backward)),
            ("forward", self.direction_as_json(Way::Forward)),
        ]);
        for (names, key) in self
            .comparison
            .unmatched
            .iter()
            .zip(["onlyInOld", "onlyInNew"])
            .filter(|(names, _)| !names.is_empty())
        {
            json.set(key, Json::from_iter(names.iter().cloned()));
        }
        json
    }

    fn direction_as_json(&self, way: Way) -> Json {
        let as_json = |(component, found): (Option<&str>, &Break)| {
            let mut json = Json::object([
                ("witness", found.witness.clone()),
                ("instanceLocation", found.instance_location.as_str().into()),
                ("message", found.message.as_str().into()),
                ("old", place_as_json(&found.old, &self.style)),
                ("new", place_as_json(&found.new, &self.style)),
                ("undeclared", found.is_undeclared.into()),
            ]);
            if let Some(component) = component {
                json.set("component", component);
            }
            json
        };
        let (verdict, _) = word(self.comparison.verdict(way));
        let mut json = Json::object([
            ("verdict", verdict.into()),
            (
                "breaks",
                self.comparison
                    .breaks(way)
                    .into_iter()
                    .map(as_json)
                    .collect(),
            ),
        ]);
        if let Some(undecided) = self
            .comparison
            .answers(way)
            .find_map(|(_, answer)| answer.undecided.as_ref())
        {
            json.set("reason", undecided.reason.as_str());
            json.set("place", place_as_json(&undecided.place, &self.style));
        }
        json
    }
}

pub(super) fn place_as_json(place: &Place, style: &Style) -> Json {
    Json::object([
        ("file", style.name(&place.uri).into()),
        ("line", place.position.line.into()),
        ("column", place.position.column.into()),
    ])
}
