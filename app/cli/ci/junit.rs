//! JUnit XML.

use std::collections::HashMap;

use schemascope_engine::Diagnostic;

use crate::cli::terminal::Style;
use crate::wording::for_xml;

pub(in crate::cli) struct Case {
    /// The file that it is in.
    suite: String,
    name: String,
    ending: Ending,
}

enum Ending {
    Passed,
    /// With a message and the details, as XML.
    Failed(String, String),
    Broken(String, String),
}

impl Case {
    pub(in crate::cli) fn passed(suite: String, name: String) -> Self {
        Self {
            suite,
            name,
            ending: Ending::Passed,
        }
    }

    pub(in crate::cli) fn failed(
        suite: String,
        name: String,
        message: &str,
        details: &str,
    ) -> Self {
        Self {
            suite,
            name,
            ending: Ending::Failed(for_xml(message), for_xml(details)),
        }
    }

    pub(in crate::cli) fn not_run(
        suite: String,
        name: String,
        message: &str,
        details: &str,
    ) -> Self {
        Self {
            suite,
            name,
            ending: Ending::Broken(for_xml(message), for_xml(details)),
        }
    }

    /// For a value that could not be judged.
    pub(in crate::cli) fn broken(fault: &Diagnostic, style: &Style) -> Self {
        let (suite, name) = match &fault.place {
            Some(place) => (
                style.name(&place.uri),
                format!("line {}", place.position.line),
            ),
            None => ("schemascope".to_owned(), "not judged".to_owned()),
        };
        Self::not_run(
            suite,
            name,
            &style.shortened(&fault.message),
            &Style::plain().diagnostic(fault),
        )
    }
}

fn counts(cases: &[Case]) -> String {
    let failures = cases
        .iter()
        .filter(|it| matches!(it.ending, Ending::Failed(..)))
        .count();
    let errors = cases
        .iter()
        .filter(|it| matches!(it.ending, Ending::Broken(..)))
        .count();
    format!(
        "tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\"",
        cases.len()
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

/// Neighbouring cases of one file make a suite.
pub(in crate::cli) fn render(cases: &[Case]) -> String {
    let suites = cases.chunk_by(|left, right| left.suite == right.suite);
    render_suites(cases, suites.map(|suite| (suite[0].suite.as_str(), suite)))
}

/// `suites` divides `all`, and may have empty ones.
pub(in crate::cli) fn render_suites<'a>(
    all: &[Case],
    suites: impl Iterator<Item = (&'a str, &'a [Case])>,
) -> String {
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    xml += &format!("<testsuites name=\"schemascope\" {}>\n", counts(all));
    let mut suite_names = Names::default();
    for (suite, cases) in suites {
        let suite = suite_names.unique(for_xml(suite));
        xml += &format!("  <testsuite name=\"{suite}\" {}>\n", counts(cases));
        let mut names = Names::default();
        for case in cases {
            let name = names.unique(for_xml(&case.name));
            xml += &format!("    <testcase classname=\"{suite}\" name=\"{name}\"");
            let (element, message, details) = match &case.ending {
                Ending::Passed => {
                    xml += "/>\n";
                    continue;
                }
                Ending::Failed(message, details) => ("failure", message, details),
                Ending::Broken(message, details) => ("error", message, details),
            };
            xml += &format!(">\n      <{element} message=\"{message}\">{details}</{element}>\n");
            xml += "    </testcase>\n";
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
