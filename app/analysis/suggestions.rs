//! Tests that would reach what coverage shows as unreached.

use std::sync::Arc;

use schemascope_engine::{Reach, Value, uri};

use super::session::Session;
use super::{Blocker, Row, Rows, Scope, Verdict, samples};
use crate::testing::NewCase;
use crate::ui::widgets::Icon;
use crate::wording::counted;

const LONGEST_PREVIEW: usize = 400;

pub(crate) struct SuggestionsView {
    pub(crate) cases: Arc<[NewCase]>,
    pub(crate) summary: String,
    pub(crate) rows: Rows,
}

pub(super) fn find(session: &Session, scope: Scope) -> Result<SuggestionsView, Blocker> {
    let schema = session.entry(Reach::Definitions)?;
    let samples = samples::gather(session, &schema, scope);
    let given: Vec<Value<'_>> = samples
        .iter()
        .map(|sample| sample.document.root())
        .collect();
    let found = schema.suggest(&given, &session.cancel)?;
    let spots: Vec<_> = found
        .cases
        .iter()
        .map(|case| session.spot_at(&case.place))
        .collect();
    let cases: Arc<[NewCase]> = found.cases.into_iter().map(NewCase::from).collect();
    let case_rows = cases.iter().zip(spots).flat_map(|(case, spot)| {
        let verdict = Verdict::from(case.is_valid);
        let head = Row {
            icon: Some(verdict.icon()),
            text: case.description.clone(),
            trail: verdict.word().to_owned(),
            schema: Some(spot.clone()),
            ..Row::default()
        };
        let data = case
            .data
            .to_string()
            .chars()
            .take(LONGEST_PREVIEW)
            .collect();
        [
            head,
            Row {
                depth: 1,
                lead: data,
                schema: Some(spot),
                ..Row::default()
            },
        ]
    });
    let gap_rows = found.unreached.iter().map(|gap| Row {
        icon: Some(Icon::Empty),
        text: format!("No case found: {}", gap.description),
        trail: format!(
            "{}:{}",
            uri::short_name(&gap.place.uri),
            gap.place.position.line
        ),
        is_quiet: true,
        schema: Some(session.spot_at(&gap.place)),
        ..Row::default()
    });
    let summary = match cases.len() {
        0 => "No new case adds coverage.".to_owned(),
        count => {
            format!(
                "With {}, branch coverage is {}.",
                counted(count, "new case"),
                found.coverage.totals().branches
            )
        }
    };
    let advice = "Each label is the schema's present verdict: check that it is what you mean.";
    let advice = (!cases.is_empty()).then(|| Row {
        icon: Some(Icon::Note),
        text: advice.to_owned(),
        is_quiet: true,
        ..Row::default()
    });
    Ok(SuggestionsView {
        rows: advice
            .into_iter()
            .chain(case_rows)
            .chain(gap_rows)
            .collect(),
        cases,
        summary,
    })
}
