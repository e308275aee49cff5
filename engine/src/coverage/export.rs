//! Coverage as JSON and as LCOV.

use std::collections::BTreeMap;

use super::{CoverageReport, KeywordCoverage, Ratio};
use crate::document::Json;
use crate::uri;

impl CoverageReport {
    /// `{"keywords": [{"location", "passed", "failed"}], "totals": {"keywords", "branches",
    /// "subschemas"}}`.
    pub fn to_json(&self) -> Json {
        let count = |count: u64| Json::Number(count.to_string());
        let keyword = |it: &KeywordCoverage| {
            Json::object([
                ("location", it.location.as_str().into()),
                ("passed", count(it.passed)),
                ("failed", count(it.failed)),
            ])
        };
        let ratio = |ratio: Ratio| {
            Json::object([
                ("covered", ratio.covered.into()),
                ("total", ratio.total.into()),
            ])
        };
        let totals = self.totals();
        let totals = [
            ("keywords", totals.keywords),
            ("branches", totals.branches),
            ("subschemas", totals.subschemas),
        ];
        let totals = Json::object(totals.map(|(name, measure)| (name, ratio(measure))));
        Json::object([
            ("keywords", self.keywords.iter().map(keyword).collect()),
            ("totals", totals),
        ])
    }

    /// An LCOV trace file, in which subschemas are functions. Documents that are not files are left
    /// out, since its readers need the source.
    pub fn to_lcov(&self) -> String {
        let mut lines = Vec::new();
        for (number, source) in self.sources.iter().enumerate() {
            let has_query = source.location().contains('?');
            let path = if has_query {
                None
            } else {
                uri::to_path(source.location())
            };
            let Some(path) = path
                .map(|path| path.display().to_string())
                .filter(|path| !path.contains(['\n', '\r']))
            else {
                continue;
            };
            let line_of = |offset| source.document().position(offset).line;
            let totals = self.totals_of(number);
            lines.extend(["TN:".to_owned(), format!("SF:{path}")]);
            // Percent-encoding keeps commas and line breaks in property names from being read as
            // syntax.
            let subschemas = self
                .subschemas
                .iter()
                .filter(|schema| schema.source == number);
            let functions = subschemas.map(|it| {
                (
                    uri::with_fragment("", &it.pointer).replace(',', "%2C"),
                    line_of(it.span.start),
                    it.applied,
                )
            });
            lines.extend(
                functions
                    .clone()
                    .map(|(name, line, _)| format!("FN:{line},{name}")),
            );
            lines.extend(
                functions
                    .clone()
                    .map(|(name, _, applied)| format!("FNDA:{applied},{name}")),
            );
            lines.extend([
                format!("FNF:{}", totals.subschemas.total),
                format!("FNH:{}", totals.subschemas.covered),
            ]);
            let mut hits: BTreeMap<usize, u64> = BTreeMap::new();
            let mut count = |line, times: u64| {
                let most = hits.entry(line).or_default();
                *most = times.max(*most);
            };
            for (_, line, applied) in functions {
                count(line, applied);
            }
            for (block, keyword) in self
                .keywords
                .iter()
                .filter(|keyword| keyword.source == number)
                .enumerate()
            {
                let (line, evaluated) =
                    (line_of(keyword.span.start), keyword.passed + keyword.failed);
                count(line, evaluated);
                let taken = |times: u64| {
                    if evaluated == 0 {
                        "-".to_owned()
                    } else {
                        times.to_string()
                    }
                };
                lines.extend(keyword.branches().enumerate().map(|(branch, times)| {
                    format!("BRDA:{line},{block},{branch},{}", taken(times))
                }));
            }
            lines.extend([
                format!("BRF:{}", totals.branches.total),
                format!("BRH:{}", totals.branches.covered),
            ]);
            lines.extend(
                hits.iter()
                    .map(|(line, times)| format!("DA:{line},{times}")),
            );
            let lines_hit = hits.values().filter(|&&times| times > 0).count();
            lines.extend([
                format!("LF:{}", hits.len()),
                format!("LH:{lines_hit}"),
                "end_of_record".to_owned(),
            ]);
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }
}
