//! Tests that would reach what coverage shows as unreached.

use std::sync::Arc;

use schemascope_engine::{Reach, Value, uri};

use super::session::Session;
use super::{Blocker, Row, Rows, Scope, Verdict, samples};
use crate::testing::NewCase;
use crate::widgets::Icon;

const LONGEST_PREVIEW: usize = 400;

pub(crate) struct SuggestionsView {
    pub(crate) cases: Arc<[NewCase]>,
    pub(crate) summary: String,
    pub(crate) rows: Rows,
}

pub(super) fn find(session: &Session, scope: Scope) -> Result<SuggestionsView, Blocker> {
    let schema = session.entry(Reach::Definitions)?;
    let samples = samples::gather(session, &schema, scope);
    let given: Vec<Value<'_>> = samples.iter().map(|sample| sample.document.root()).collect();
    let found = schema.suggest(&given, &session.cancel)?;
    let cases: Arc<[NewCase]> = found.cases.into_iter().map(NewCase::from).collect();
    let case_rows = cases.iter().flat_map(|case| {
        let verdict = Verdict::from(case.is_valid);
        let head = Row {
            icon: Some(verdict.icon()),
            text: case.description.clone(),
            trail: verdict.word().to_owned(),
            ..Row::default()
        };
        let data = case.data.to_string().chars().take(LONGEST_PREVIEW).collect();
        [head, Row { depth: 1, lead: data, ..Row::default() }]
    });
    let gap_rows = found.unreached.iter().map(|gap| Row {
        icon: Some(Icon::Empty),
        text: format!("No case found: {}", gap.description),
        trail: format!("{}:{}", uri::short_name(&gap.place.uri), gap.place.position.line),
        is_quiet: true,
        schema: Some(session.spot_at(&gap.place)),
        ..Row::default()
    });
    let summary = match cases.len() {
        0 => "No new case adds coverage.".to_owned(),
        _ => format!(
            "These bring branch coverage to {}. Each label is the schema's present verdict: check that it is what you mean.",
            found.coverage.totals().branches
        ),
    };
    Ok(SuggestionsView { rows: case_rows.chain(gap_rows).collect(), cases, summary })
}
