//! The mutants that the tests miss, as rows and for the editor's gutter.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use schemascope_engine::mutate::Outcome;
use schemascope_engine::uri;

use super::row::sample_around;
use super::{Button, Row, Rows};
use crate::analysis::mutants::{self, Tally, Tried};
use crate::analysis::{Blocker, Snapshot, Verdict, suggestions};
use crate::project::test_file::NewCase;
use crate::project::{FileId, Kind};
use crate::text::Version;
use crate::ui::commands::Action;
use crate::ui::widgets::Icon;
use crate::wording::counted;

/// Byte ranges of a text.
type Stretches = Arc<[Range<usize>]>;

pub(crate) struct MutantsView {
    pub(crate) tally: Tally,
    pub(crate) tests: usize,
    pub(crate) rows: Rows,
    /// The keywords with a missed mutant, in the order of the text.
    pub(crate) gutters: HashMap<FileId, (Version, Stretches)>,
}

pub(crate) fn view(snapshot: &Snapshot) -> Result<MutantsView, Blocker> {
    if let Some(fault) = snapshot.syntax_error_in_front() {
        return Err(fault.into());
    }
    let files = snapshot.files_of(Kind::Tests);
    let mutation = mutants::run(&snapshot.projects, &files, &snapshot.cancel)?;
    let mut rows = Vec::from_iter(
        mutation
            .faults
            .iter()
            .map(|it| Row::of_diagnostic(snapshot, it)),
    );
    for name in &mutation.failing {
        rows.push(Row::new(
            Icon::Warning,
            format!("{name} fails already, so it catches nothing"),
        ));
    }
    let (mut caught, mut equivalent) = (Vec::new(), Vec::new());
    let mut missed = HashMap::<FileId, Vec<Range<usize>>>::new();
    for tried in &mutation.mutants {
        let (place, row) = (&tried.mutant.place, row(snapshot, tried));
        match tried.mutant.outcome {
            Outcome::Caught(_) => caught.push(row),
            Outcome::Equivalent => equivalent.push(row),
            Outcome::Missed { .. } => {
                missed
                    .entry(FileId::new(&place.uri))
                    .or_default()
                    .push(place.span.range());
                rows.push(row);
            }
            _ => rows.push(row),
        }
    }
    for (group, what) in [
        (caught, "caught"),
        (equivalent, "proved equivalent, and not counted"),
    ] {
        if !group.is_empty() {
            let text = format!("{} {what}", counted(group.len(), "mutant"));
            rows.push(Row {
                text,
                is_folded: true,
                is_quiet: true,
                ..Row::default()
            });
            rows.extend(group.into_iter().map(|row| Row { depth: 1, ..row }));
        }
    }
    let mut gutters = HashMap::new();
    for (file, ranges) in missed {
        gutters.insert(file.clone(), (snapshot.version(&file), ranges.into()));
    }
    Ok(MutantsView {
        tally: mutation.tally(),
        tests: mutation.tests,
        rows: rows.into(),
        gutters,
    })
}

fn row(snapshot: &Snapshot, tried: &Tried) -> Row {
    let (change, place) = (&tried.mutant.change, &tried.mutant.place);
    let mut row = match &tried.mutant.outcome {
        Outcome::Missed { instance, valid } => {
            let part = suggestions::part_under_test(&tried.schema, place, instance);
            let description = match &*part {
                "" => format!("notices {change}"),
                part => format!("{part}: notices {change}"),
            };
            let case = NewCase {
                description,
                is_valid: *valid,
                data: instance.clone(),
            };
            let label = format!("Add as {}", Verdict::from(*valid).word());
            Row {
                sample: sample_around(instance, &part),
                buttons: vec![Button::new(
                    label,
                    Action::AddTests(tried.target.clone(), [case].into()),
                )],
                ..Row::new(Icon::Missed, format!("No test notices {change}"))
            }
        }
        Outcome::Caught(_) => {
            let name = tried.caught_by.as_deref().unwrap_or_default();
            Row::new(Icon::Passed, format!("{change}, caught by \"{name}\""))
        }
        Outcome::Undecided(reason) => {
            Row::new(Icon::Warning, format!("{change} is undecided: {reason}"))
        }
        _ => Row::note(change),
    };
    if let Ok(document) = snapshot.projects.reader.document(&FileId::new(&place.uri))
        && let Some(schema) = document.value_at(place.span.start).parent()
    {
        row.lead = match schema.parent() {
            Some(_) => schema.pointer(),
            None => uri::short_name(&place.uri),
        };
    }
    row.trail = format!("{}:{}", uri::short_name(&place.uri), place.position.line);
    row.schema = Some(snapshot.span_at(place));
    row
}
