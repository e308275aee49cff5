//! Test runs as JUnit XML.

use std::collections::HashMap;

use super::terminal::{Style, harmless};
use super::test::details;
use crate::analysis::tests::{CaseResult, Outcome, TestRun};

/// XML 1.0 cannot hold control characters even as references, so they are made visible.
fn escaped(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(harmless).collect();
    lines
        .join("\n")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\n', "&#10;")
}

fn counts<'a>(cases: impl Iterator<Item = &'a CaseResult> + Clone) -> String {
    let errors = cases
        .clone()
        .filter(|case| matches!(case.outcome, Outcome::Broken(_)))
        .count();
    let failures = cases
        .clone()
        .filter(|case| case.failure().is_some())
        .count()
        - errors;
    format!(
        "tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\"",
        cases.count()
    )
}

/// Report viewers merge the entries that share a name. Each name has the last number given to it.
#[derive(Default)]
struct Names(HashMap<String, usize>);

impl Names {
    fn unique(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while self.0.contains_key(&name) {
            let number = self.0.entry(wanted.clone()).or_default();
            *number += 1;
            name = format!("{wanted} ({number})");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

pub(super) fn render(runs: &[TestRun]) -> String {
    let style = Style::plain();
    let all = counts(runs.iter().flat_map(|run| run.cases.iter().flatten()));
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"schemascope\" {all}>\n"
    );
    let mut suites = Names::default();
    for run in runs {
        let name = suites.unique(escaped(&style.name(run.file.uri())));
        let mut cases = Names::default();
        xml += &format!(
            "  <testsuite name=\"{name}\" {}>\n",
            counts(run.cases.iter().flatten())
        );
        for case in run.cases.iter().flatten() {
            xml += &format!(
                "    <testcase classname=\"{name}\" name=\"{}\"",
                cases.unique(escaped(&case.name))
            );
            let element = if matches!(case.outcome, Outcome::Broken(_)) {
                "error"
            } else {
                "failure"
            };
            xml += &match case.failure() {
                Some(why) => format!(
                    ">\n      <{element} message=\"{}\">{}</{element}>\n    </testcase>\n",
                    escaped(why),
                    escaped(&details(case, &style))
                ),
                None => "/>\n".to_owned(),
            };
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
