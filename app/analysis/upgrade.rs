//! The entry schema's file in a later dialect: the difference, and whether every verdict stays.

use std::time::Duration;

use schemascope_engine::document::Span;
use schemascope_engine::{Document, Json, Reach, Schema, uri};
use similar::{ChangeTag, TextDiff};

use super::session::Session;
use super::{Blocker, Row, Rows, Scope, Verdict, samples};
use crate::ui::widgets::Icon;
use crate::workspace::FileSpan;

const CONTEXT_LINES: usize = 2;
/// Past this the difference is still right, but may be longer than it need be.
const DIFF_PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct UpgradeView {
    pub(crate) lines: Vec<DiffLine>,
    /// Whether the verdicts stay, and then what cannot be kept.
    pub(crate) rows: Rows,
    /// The whole file, and its new text. `None` if nothing changes.
    pub(crate) edit: Option<(FileSpan, String)>,
}

pub(crate) enum DiffLine {
    Same(String),
    Removed(String),
    Added(String),
    Gap,
}

pub(super) fn preview(session: &Session, dialect: &str) -> Result<UpgradeView, Blocker> {
    let (before, target) = (session.entry(Reach::Entry)?, session.entry_target()?);
    let (source, file) = (before.root().source(), uri::split_fragment(&target).0);
    let (upgraded, old) = (session.engine().upgrade(file, dialect)?, source.document());
    let write = |json: &Json| {
        if old.is_yaml() {
            json.to_yaml()
        } else {
            format!("{json:#}\n")
        }
    };
    // Both sides are written alike, so that layout is no difference.
    let text = write(&upgraded.schema);
    let lines = difference(&write(&Json::from(old.root())), &text);
    let mut rows = match upgraded.schema.to_document() {
        Ok(document) => verdict_rows(session, &before, &target, document),
        Err(error) => return Err(Blocker::because(error.message)),
    };
    let shelved = |text: &str| text.matches("ignored-beside-ref").count();
    let note = "What a $ref was hiding moves to ignored-beside-ref, where it still has no effect";
    rows.extend((shelved(&text) > shelved(old.text())).then(|| Row {
        icon: Some(Icon::Note),
        text: note.to_owned(),
        ..Row::default()
    }));
    rows.extend(upgraded.losses.iter().map(|loss| session.row_of(loss)));
    let is_changed = !lines.is_empty() && uri::scheme(file) == Some("file");
    let edit = is_changed.then(|| {
        (
            session.spot_in(source, Span::new(0, old.text().len())),
            text,
        )
    });
    Ok(UpgradeView {
        lines,
        rows: rows.into(),
        edit,
    })
}

fn difference(old: &str, new: &str) -> Vec<DiffLine> {
    let diff = TextDiff::configure()
        .timeout(DIFF_PATIENCE)
        .diff_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(CONTEXT_LINES) {
        lines.extend((!lines.is_empty()).then_some(DiffLine::Gap));
        lines.extend(
            group
                .iter()
                .flat_map(|operation| diff.iter_changes(operation))
                .map(|change| {
                    let text = change.value().trim_end().to_owned();
                    match change.tag() {
                        ChangeTag::Equal => DiffLine::Same(text),
                        ChangeTag::Delete => DiffLine::Removed(text),
                        ChangeTag::Insert => DiffLine::Added(text),
                    }
                }),
        );
    }
    lines
}

fn verdict_rows(session: &Session, before: &Schema, target: &str, upgraded: Document) -> Vec<Row> {
    let (mut engine, file) = (session.engine().clone(), uri::split_fragment(target).0);
    engine.unregister(file);
    engine.options_mut().read_as = None;
    let after = match engine
        .register_at(file, upgraded)
        .and_then(|_| engine.compile(target))
    {
        Ok(after) => after,
        Err(error) => {
            let text = format!(
                "Not usable afterwards: {}",
                session.readable(&error.diagnostics()[0].message)
            );
            return vec![Row {
                icon: Some(Icon::Failed),
                text,
                ..Row::default()
            }];
        }
    };
    let samples = samples::gather(session, before, Scope::All);
    let changed = samples.iter().filter_map(|sample| {
        let [old, new] = [before, &after].map(|schema| {
            Verdict::of(
                &schema
                    .evaluation(&*sample.document)
                    .cancel(&session.cancel)
                    .run(),
            )
        });
        let text = format!(
            "{} was {}, and becomes {}",
            sample.name,
            old.word(),
            new.word()
        );
        (old != new).then(|| Row {
            icon: Some(Icon::Failed),
            text,
            ..Row::default()
        })
    });
    let changed: Vec<Row> = changed.collect();
    let (icon, text) = match (samples.len(), changed.len()) {
        (0, _) => (
            Icon::Note,
            "There is no instance or test to check it with".to_owned(),
        ),
        (all, 0) => (
            Icon::Passed,
            format!("Every instance and test keeps its verdict ({all} checked)"),
        ),
        (all, some) => (
            Icon::Failed,
            format!("{some} of {all} instances and tests change their verdict"),
        ),
    };
    std::iter::once(Row {
        icon: Some(icon),
        text,
        ..Row::default()
    })
    .chain(changed)
    .collect()
}
