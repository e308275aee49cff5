//! Coverage as rows, and as the editor's gutter.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use schemascope_engine::Source;
use schemascope_engine::coverage::{CoverageReport, KeywordCoverage, Reached, Totals};
use schemascope_engine::document::Span;

use super::row::readable;
use super::{Button, Row, Rows};
use crate::analysis::assist::origin_in_words;
use crate::analysis::coverage::{self, Extent, Measurement, Sample, Scope};
use crate::analysis::{Blocker, Snapshot, ValueName};
use crate::project::FileId;
use crate::text::Version;
use crate::ui::commands::Action;
use crate::ui::editor::CoveredKeyword;
use crate::ui::widgets::Icon;
use crate::wording::counted;

/// With more schemas than this, only the one on show starts unfolded.
const FEW_SCHEMAS: usize = 5;

pub(crate) struct CoverageView {
    pub(crate) extent: Extent,
    pub(crate) report: Arc<CoverageReport>,
    pub(crate) totals: Totals,
    pub(crate) rows: Rows,
    pub(crate) gutters: HashMap<FileId, Gutter>,
    /// Such as "3 instances and 4 tests".
    pub(crate) basis: String,
}

pub(crate) struct Gutter {
    pub(crate) version: Version,
    pub(crate) keywords: Arc<[CoveredKeyword]>,
    pub(crate) unreached: Arc<[Range<usize>]>,
}

pub(crate) fn view(
    snapshot: &Snapshot,
    scope: Scope,
    extent: Extent,
) -> Result<CoverageView, Blocker> {
    let measured = coverage::measure(snapshot, scope, extent)?;
    let report = &measured.report;
    let on_show = snapshot.focus.entry.as_ref().map(|entry| entry.file.uri());
    let mut documents: Vec<&[KeywordCoverage]> = report
        .keywords
        .chunk_by(|left, right| left.source == right.source)
        .collect();
    documents
        .sort_by_key(|keywords| Some(report.sources[keywords[0].source].location()) != on_show);

    let mut rows = omissions(snapshot, &measured);
    let mut gutters = HashMap::new();
    for (index, keywords) in documents.iter().enumerate() {
        let source = &report.sources[keywords[0].source];
        let file = FileId::new(source.location());
        if snapshot.texts.contains_key(&file) {
            gutters.insert(file.clone(), gutter(snapshot.version(&file), keywords));
        }
        if extent == Extent::OnShow {
            continue;
        }
        let Totals {
            keywords: reached,
            branches,
            subschemas,
            ..
        } = report.totals_of(keywords[0].source);
        rows.push(Row {
            lead: snapshot.name_of(&file),
            text: format!("keywords {reached}, branches {branches}, subschemas {subschemas}"),
            trail: origin_in_words(source.origin()).to_owned(),
            is_folded: index > 0 && documents.len() > FEW_SCHEMAS,
            schema: Some(snapshot.span_in(source, Span::default())),
            ..Row::default()
        });
        let mut sorted: Vec<&KeywordCoverage> = keywords.iter().collect();
        sorted.sort_by_key(|keyword| (keyword.reached(), keyword.unseen.is_empty()));
        for keyword in sorted {
            add_keyword(snapshot, source, keyword, &measured.samples, &mut rows);
        }
    }
    Ok(CoverageView {
        extent,
        totals: report.totals(),
        rows: rows.into(),
        gutters,
        basis: basis(scope, &measured),
        report: Arc::new(measured.report),
    })
}

fn basis(scope: Scope, measured: &Measurement) -> String {
    let samples = &measured.samples;
    let tests = samples
        .iter()
        .filter(|it| matches!(it.name, ValueName::Case(_)))
        .count();
    match scope {
        Scope::Current => samples
            .first()
            .map(|it| it.name.to_string())
            .unwrap_or_default(),
        Scope::Tests => format!("{}, as in CI", counted(tests, "test")),
        Scope::All => format!(
            "{} and {}",
            counted(samples.len() - tests, "instance file"),
            counted(tests, "test")
        ),
    }
}

/// What the figures leave out.
fn omissions(snapshot: &Snapshot, measured: &Measurement) -> Vec<Row> {
    let file_row = |file: &FileId, icon, text: String| Row {
        depth: 1,
        lead: snapshot.name_of(file),
        schema: Some(snapshot.span(file, Span::default())),
        ..Row::new(icon, text)
    };
    let mut rows = Vec::new();
    if !measured.skipped.is_empty() {
        let text = format!(
            "{} could not be counted whole",
            counted(measured.skipped.len(), "file")
        );
        rows.push(Row {
            is_folded: measured.skipped.len() > 2,
            ..Row::new(Icon::Warning, text)
        });
        for (file, fault) in &measured.skipped {
            rows.push(file_row(file, Icon::Warning, readable(snapshot, fault)));
        }
    }
    if !measured.untested.is_empty() {
        let text = format!(
            "The figures leave out {} that no test leads to",
            counted(measured.untested.len(), "schema")
        );
        rows.push(Row {
            is_folded: true,
            ..Row::new(Icon::Warning, text)
        });
        rows.extend(
            measured
                .untested
                .iter()
                .map(|file| file_row(file, Icon::Empty, String::new())),
        );
    }
    if measured.unpaired > 0 {
        rows.push(Row::note(format!(
            "The figures leave out {} with no schema",
            counted(measured.unpaired, "instance")
        )));
    }
    rows
}

/// Its row, and one for each instance and test that reached it.
fn add_keyword(
    snapshot: &Snapshot,
    source: &Source,
    keyword: &KeywordCoverage,
    samples: &[Sample],
    rows: &mut Vec<Row>,
) {
    let span = snapshot.span_in(source, keyword.name_span);
    let icon = match keyword.reached() {
        Reached::Never => Icon::Empty,
        Reached::Fully => Icon::Full,
        Reached::OnlyFailed | Reached::OnlyPassed => Icon::Half,
    };
    let mut row = Row {
        depth: 1,
        lead: keyword.pointer.clone(),
        trail: format!("{} passed · {} failed", keyword.passed, keyword.failed),
        is_folded: true,
        schema: Some(span.clone()),
        ..Row::new(icon, keyword.gap())
    };
    if keyword.reached() == Reached::Never {
        row.buttons
            .push(Button::new("Why not?", Action::WhyNot(span.clone())));
    }
    rows.push(row);

    let passing = keyword
        .instances
        .iter()
        .filter(|number| !keyword.failing.contains(number));
    let failed = keyword
        .failing
        .iter()
        .map(|number| (number, Icon::Failed, "failed on"));
    for (&number, icon, verb) in failed.chain(passing.map(|it| (it, Icon::Passed, "passed on"))) {
        let Some(sample) = samples.get(number) else {
            continue;
        };
        rows.push(Row {
            depth: 2,
            is_quiet: true,
            schema: Some(span.clone()),
            instance: Some(snapshot.span(&sample.file, sample.span)),
            ..Row::new(icon, format!("{verb} {}", sample.name))
        });
    }
}

fn gutter(version: Version, keywords: &[KeywordCoverage]) -> Gutter {
    let mut unreached: Vec<Range<usize>> = Vec::new();
    for keyword in keywords {
        let is_inside_another = unreached
            .last()
            .is_some_and(|outer| keyword.span.start < outer.end);
        if keyword.reached() == Reached::Never && !is_inside_another {
            unreached.push(keyword.span.range());
        }
    }
    let covered = |it: &KeywordCoverage| CoveredKeyword {
        name: it.name_span.range(),
        reached: it.reached(),
    };
    Gutter {
        version,
        keywords: keywords.iter().map(covered).collect(),
        unreached: unreached.into(),
    }
}
