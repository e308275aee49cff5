//! Coverage of the entry schema, as rows and as the editor's gutter.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use schemascope_engine::Reach;
use schemascope_engine::coverage::{Coverage, CoverageReport, KeywordCoverage, Reached};
use schemascope_engine::uri;

use super::report::Gutter;
use super::session::Session;
use super::survey::Tests;
use super::{Blocker, CoverageView, Row, Scope};
use crate::files::Kind;
use crate::testing::Runner;
use crate::ui::commands::Action;
use crate::ui::editor::CoveredKeyword;
use crate::ui::widgets::Icon;
use crate::wording;
use crate::workspace::{FileId, FileSpan};

/// The name and the place of each instance that was counted.
type Counted = Vec<(String, Option<FileSpan>)>;

pub(super) fn measure(session: &Session, scope: Scope) -> Result<CoverageView, Blocker> {
    let schema = session.entry(Reach::Definitions)?;
    // Leaving out the instance that is being typed would make the figures jump.
    if let Err(broken @ Blocker::Faults(_)) = session.instance() {
        return Err(broken);
    }
    let (mut coverage, mut counted) = (Coverage::new(&schema), Counted::new());
    let current = [session.instance()]
        .into_iter()
        .filter(|_| scope == Scope::Current)
        .collect::<Result<Vec<_>, _>>()?;
    let others = session
        .snapshot
        .judged
        .iter()
        .filter(|_| scope == Scope::All)
        .filter_map(|id| Some((id.clone(), session.load(id).values.clone().ok()?)));
    for (id, values) in current.into_iter().chain(others) {
        coverage.set_instance(counted.len());
        counted.push((id.name(), Some(session.spot(&id, Default::default()))));
        values.iter().try_for_each(|value| {
            schema
                .evaluation(&*value.document)
                .plugin(&mut coverage)
                .cancel(&session.cancel)
                .run()
                .map(drop)
        })?;
    }
    let files = counted.len();
    for id in session
        .snapshot
        .of_kind(Kind::Tests)
        .filter(|_| scope == Scope::All)
    {
        // A test file that cannot be run is the Tests panel's to report.
        let _ = Tests {
            session,
            measured: Some((&schema, &mut coverage)),
            cases: &mut counted,
            last_read: None,
        }
        .run_file(id.uri());
    }
    let basis = match scope {
        Scope::Current => counted
            .first()
            .map(|(name, _)| name.clone())
            .unwrap_or_default(),
        Scope::All => {
            format!(
                "{} and {}",
                wording::counted(files, "instance"),
                wording::counted(counted.len() - files, "test")
            )
        }
    };
    let report = coverage.report();
    Ok(CoverageView {
        totals: report.totals(),
        rows: rows(session, &report, &counted).into(),
        gutters: gutters(session, &report),
        report: Arc::new(report),
        basis,
    })
}

fn rows(session: &Session, report: &CoverageReport, counted: &Counted) -> Vec<Row> {
    let mut rows = Vec::new();
    for keywords in report
        .keywords
        .chunk_by(|left, right| left.source == right.source)
    {
        let (source, totals) = (
            &report.sources[keywords[0].source],
            report.totals_of(keywords[0].source),
        );
        let text = format!(
            "keywords {}, branches {}, subschemas {}",
            totals.keywords, totals.branches, totals.subschemas
        );
        let trail = super::bundle::origin_in_words(source.origin()).to_owned();
        rows.push(Row {
            lead: uri::short_name(source.location()),
            text,
            trail,
            schema: Some(session.spot_in(source, Default::default())),
            ..Row::default()
        });
        let mut keywords: Vec<(&KeywordCoverage, String)> = keywords
            .iter()
            .map(|keyword| (keyword, keyword.gap()))
            .collect();
        keywords.sort_by_key(|(keyword, gap)| (keyword.reached(), gap.is_empty()));
        for (keyword, text) in keywords {
            let icon = match keyword.reached() {
                Reached::Never => Icon::Empty,
                Reached::Fully => Icon::Full,
                Reached::OnlyFailed | Reached::OnlyPassed => Icon::Half,
            };
            let (trail, schema) = (
                format!("{} passed · {} failed", keyword.passed, keyword.failed),
                Some(session.spot_in(source, keyword.name_span)),
            );
            rows.push(Row {
                depth: 1,
                icon: Some(icon),
                lead: keyword.pointer.clone(),
                text,
                trail,
                is_folded: true,
                action: schema
                    .clone()
                    .filter(|_| keyword.reached() == Reached::Never)
                    .map(|spot| Box::new(("Why not?".to_owned(), Action::WhyNot(spot)))),
                schema: schema.clone(),
                ..Row::default()
            });
            let failing = keyword
                .failing
                .iter()
                .map(|&number| (number, Icon::Failed, "failed on"));
            let others = keyword
                .instances
                .iter()
                .filter(|number| !keyword.failing.contains(number));
            let reached = failing.chain(others.map(|&number| (number, Icon::Passed, "passed on")));
            rows.extend(
                reached
                    .filter_map(|(number, icon, verb)| Some((counted.get(number)?, icon, verb)))
                    .map(|((name, spot), icon, verb)| Row {
                        depth: 2,
                        icon: Some(icon),
                        text: format!("{verb} {name}"),
                        is_quiet: true,
                        schema: schema.clone(),
                        instance: spot.clone(),
                        ..Row::default()
                    }),
            );
        }
    }
    rows
}

fn gutters(session: &Session, report: &CoverageReport) -> HashMap<FileId, Gutter> {
    let gutter = |keywords: &[KeywordCoverage]| {
        let file = FileId::new(report.sources[keywords[0].source].location());
        let mut unreached: Vec<Range<usize>> = Vec::new();
        for span in keywords
            .iter()
            .filter(|keyword| keyword.reached() == Reached::Never)
            .map(|keyword| keyword.span)
        {
            unreached.extend(
                unreached
                    .last()
                    .is_none_or(|outer| outer.end <= span.start)
                    .then(|| span.range()),
            );
        }
        let keywords = keywords
            .iter()
            .map(|keyword| CoveredKeyword {
                name: keyword.name_span.range(),
                reached: keyword.reached(),
            })
            .collect();
        (
            file.clone(),
            Gutter {
                version: session.snapshot.version(&file),
                keywords,
                unreached: unreached.into(),
            },
        )
    };
    report
        .keywords
        .chunk_by(|left, right| left.source == right.source)
        .map(gutter)
        .collect()
}
