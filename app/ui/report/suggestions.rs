//! Suggested tests, before they are added.

use std::sync::Arc;

use schemascope_engine::uri;

use super::row::sample_around;
use super::{Button, Row, Rows};
use crate::analysis::coverage::Scope;
use crate::analysis::suggestions::{self, Found};
use crate::analysis::{Blocker, Snapshot, Verdict};
use crate::project::Target;
use crate::project::test_file::NewCase;
use crate::ui::commands::Action;
use crate::ui::widgets::Icon;
use crate::wording::counted;

pub(crate) struct SuggestionsView {
    pub(crate) schema: Target,
    pub(crate) cases: Arc<[NewCase]>,
    pub(crate) summary: String,
    pub(crate) rows: Rows,
}

pub(crate) fn view(snapshot: &Snapshot, scope: Scope) -> Result<SuggestionsView, Blocker> {
    let Found {
        target: schema,
        schema: compiled,
        suggestions: found,
    } = suggestions::find(snapshot, scope)?;
    let mut rows = Vec::new();
    if !found.cases.is_empty() {
        rows.push(Row::note(
            "Each label is the schema's present verdict: check that it is what you mean.",
        ));
    }
    for case in &found.cases {
        let add = Action::AddTests(schema.clone(), [NewCase::from(case.clone())].into());
        let part = suggestions::part_under_test(&compiled, &case.place, &case.instance);
        rows.push(Row {
            sample: sample_around(&case.instance, &part),
            schema: Some(snapshot.span_at(&case.place)),
            buttons: vec![Button::new(
                format!("Add as {}", Verdict::from(case.valid).word()),
                add,
            )],
            ..Row::new(Icon::Add, &case.description)
        });
    }
    for gap in &found.unreached {
        rows.push(Row {
            trail: format!(
                "{}:{}",
                uri::short_name(&gap.place.uri),
                gap.place.position.line
            ),
            is_quiet: true,
            schema: Some(snapshot.span_at(&gap.place)),
            ..Row::new(Icon::Empty, format!("No case found: {}", gap.description))
        });
    }
    let basis = match scope {
        Scope::Tests => "",
        _ => " That counts instances, which CI does not.",
    };
    let summary = match found.cases.len() {
        0 => format!("No new case adds coverage to {}.{basis}", schema.name()),
        count => format!(
            "With {} for {}, its branch coverage is {}.{basis}",
            counted(count, "new case"),
            schema.name(),
            found.coverage.totals().branches
        ),
    };
    Ok(SuggestionsView {
        cases: found.cases.into_iter().map(NewCase::from).collect(),
        schema,
        summary,
        rows: rows.into(),
    })
}
