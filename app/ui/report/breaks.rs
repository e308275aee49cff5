//! The two verdicts on a change, and each break with its witness.

use schemascope_engine::diff::{Break, Verdict};

use super::causes::lined_up;
use super::changes::Change;
use super::row::{sample_around, shown_pointer};
use super::{Button, Row};
use crate::analysis::Snapshot;
use crate::analysis::comparison::{self, Comparison, Way};
use crate::project::Target;
use crate::project::test_file::NewCase;
use crate::ui::commands::{Action, Confirmation};
use crate::ui::widgets::Icon;
use crate::wording::counted;

/// One direction's verdict.
pub(crate) struct Summary {
    pub(crate) icon: Icon,
    pub(crate) title: &'static str,
    pub(crate) detail: String,
}

pub(super) fn summaries(comparison: &Comparison, change: &Change) -> Vec<Summary> {
    let proved = match change {
        Change::Since(_, options) if options.declared_only => "proved for declared properties",
        _ => "proved",
    };
    let mut summaries = Vec::new();
    for way in [Way::Backward, Way::Forward] {
        let changes = counted(comparison.breaks(way).len(), "change");
        let (icon, title, detail) = match (comparison.verdict(way), way) {
            (Verdict::Compatible, Way::Backward) => (
                Icon::Passed,
                "Old data is safe",
                format!("{proved}: nothing new is refused"),
            ),
            (Verdict::Compatible, Way::Forward) => (
                Icon::Passed,
                "Old readers are safe",
                format!("{proved}: nothing new is accepted"),
            ),
            (Verdict::Breaking, Way::Backward) => (
                Icon::Failed,
                "Breaks old data",
                format!("{changes} refusing what was valid"),
            ),
            (Verdict::Breaking, Way::Forward) => (
                Icon::Failed,
                "Breaks old readers",
                format!("{changes} accepting what was invalid"),
            ),
            (Verdict::Unknown, Way::Backward) => (
                Icon::Warning,
                "Old data may break",
                "no proof, and no example".to_owned(),
            ),
            (Verdict::Unknown, Way::Forward) => (
                Icon::Warning,
                "Old readers may break",
                "no proof, and no example".to_owned(),
            ),
        };
        summaries.push(Summary {
            icon,
            title,
            detail,
        });
    }
    summaries
}

pub(super) fn rows(
    snapshot: &Snapshot,
    target: &Target,
    comparison: &Comparison,
    change: &Change,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for (way, declared_heading, undeclared_heading) in [
        (
            Way::Backward,
            "Refused now, and valid before",
            "Refused now, only with a property that the old schema did not declare",
        ),
        (
            Way::Forward,
            "Valid now, and refused before",
            "Valid now, only with a property that the new schema does not declare",
        ),
    ] {
        for (is_undeclared, heading) in [(false, declared_heading), (true, undeclared_heading)] {
            let mut group = Vec::new();
            for (component, found) in comparison.breaks(way) {
                if found.is_undeclared == is_undeclared {
                    group.push(break_row(snapshot, target, (component, found), way, change));
                }
            }
            if !group.is_empty() {
                rows.push(Row {
                    text: heading.to_owned(),
                    trail: group.len().to_string(),
                    is_quiet: true,
                    ..Row::default()
                });
                rows.extend(group);
            }
        }
        for undecided in comparison
            .answers(way)
            .filter_map(|(_, it)| it.undecided.as_ref())
        {
            let row = Row {
                trail: format!(
                    "{}:{}",
                    schemascope_engine::uri::short_name(&undecided.place.uri),
                    undecided.place.position.line
                ),
                ..Row::new(Icon::Warning, format!("Undecided: {}", undecided.reason))
            };
            if rows
                .iter()
                .all(|other| other.text != row.text || other.trail != row.trail)
            {
                rows.push(row);
            }
        }
    }
    for (names, side) in comparison.unmatched.iter().zip(["old", "new"]) {
        if !names.is_empty() {
            let text = format!(
                "Not compared, since only the {side} description has them: {}",
                names.join(", ")
            );
            rows.push(Row::new(Icon::Warning, text));
        }
    }
    if comparison.parts[0].0.is_some() {
        rows.push(Row::note(format!(
            "Compared {}, and no operation",
            counted(comparison.parts.len(), "component schema")
        )));
    }
    lined_up(rows)
}

fn break_row(
    snapshot: &Snapshot,
    target: &Target,
    (component, found): (Option<&str>, &Break),
    way: Way,
    change: &Change,
) -> Row {
    let schema = component.map_or(target.clone(), |name| {
        comparison::component(&target.file, name)
    });
    // Only one of the two texts is in the editor.
    let place = match change {
        Change::Proposed(_) => &found.old,
        Change::Since(..) => &found.new,
    };
    let name = format!("{}-witness.json", schema.file.stem());
    let open = Action::OpenExample(name, format!("{:#}\n", found.witness), schema.clone());
    Row {
        depth: 1,
        lead: match component {
            Some(name) => format!("{name}{}", found.instance_location),
            None => shown_pointer(found.instance_location.clone()),
        },
        sample: sample_around(&found.witness, &found.instance_location),
        schema: Some(snapshot.span_at(place)),
        buttons: vec![
            Button::new("Open the example", open),
            Button::new("Keep as a test", keep(&schema, found, way)),
        ],
        ..Row::new(Icon::Failed, &found.message)
    }
}

/// The two schemas disagree on a witness, so only the user knows which verdict is meant.
fn keep(schema: &Target, found: &Break, way: Way) -> Action {
    let add = |is_valid| {
        let case = NewCase {
            description: found.message.clone(),
            is_valid,
            data: found.witness.clone(),
        };
        Action::AddTests(schema.clone(), [case].into())
    };
    let mut answers = vec![("Expect valid", add(true)), ("Expect invalid", add(false))];
    let history = if way == Way::Backward {
        // The usual answer agrees with the new schema.
        answers.reverse();
        "was valid, and is refused now"
    } else {
        "was refused, and is valid now"
    };
    let sample = sample_around(&found.witness, &found.instance_location).replace('`', "'");
    let question = format!(
        "`{sample}` {history}, because {}. Which verdict should the test expect?",
        found.message
    );
    Action::Confirm(Box::new(Confirmation { question, answers }))
}
