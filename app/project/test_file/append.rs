//! Adds cases to a test file's text, leaving the rest of it as it is.

use schemascope_engine::document::Span;
use schemascope_engine::suggest::Suggestion;
use schemascope_engine::{Document, Json};

#[derive(Clone, Debug)]
pub(crate) struct NewCase {
    pub(crate) description: String,
    pub(crate) is_valid: bool,
    pub(crate) data: Json,
}

impl From<Suggestion> for NewCase {
    fn from(suggestion: Suggestion) -> Self {
        Self {
            description: suggestion.description,
            is_valid: suggestion.valid,
            data: suggestion.instance,
        }
    }
}

impl NewCase {
    fn to_json(&self) -> Json {
        Json::object([
            ("description", self.description.as_str().into()),
            ("valid", self.is_valid.into()),
            ("data", self.data.clone()),
        ])
    }

    /// On one line if it is short.
    fn to_json_text(&self, margin: &str) -> String {
        let (description, data) = (Json::from(self.description.as_str()), self.data.to_string());
        if data.len() <= 100 {
            format!(
                "{margin}{{ \"description\": {description}, \"valid\": {}, \"data\": {data} }}",
                self.is_valid
            )
        } else {
            indented(&format!("{:#}", self.to_json()), margin)
        }
    }
}

fn indented(text: &str, margin: &str) -> String {
    text.lines()
        .map(|line| format!("{margin}{line}"))
        .collect::<Vec<_>>()
        .join("\n")
}

fn json_cases(cases: &[NewCase], margin: &str) -> String {
    cases
        .iter()
        .map(|case| case.to_json_text(margin))
        .collect::<Vec<_>>()
        .join(",\n")
}

pub(crate) fn new_test_file(target: &str, cases: &[NewCase]) -> String {
    let tests = if cases.is_empty() {
        String::new()
    } else {
        format!("\n{}\n  ", json_cases(cases, "    "))
    };
    format!(
        "{{\n  \"target\": {},\n  \"tests\": [{tests}]\n}}\n",
        Json::from(target)
    )
}

/// The span to replace, and the text to put there, so that the file ends with these cases.
pub(crate) fn with_cases(file: &Document, cases: &[NewCase]) -> Option<(Span, String)> {
    let (text, tests) = (
        file.text(),
        file.root().get("tests").filter(|tests| tests.is_array())?,
    );
    let margin_at = |offset: usize| {
        let line = &text[text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    };
    let is_block = !text[tests.span().start..].starts_with('[');
    Some(match tests.items().next_back() {
        Some(last) if is_block => {
            let line_end = text[last.span().end..]
                .find(['\r', '\n'])
                .map_or(text.len(), |length| last.span().end + length);
            let items = cases
                .iter()
                .map(NewCase::to_json)
                .collect::<Json>()
                .to_yaml();
            (
                Span::new(line_end, line_end),
                format!("\n{}", indented(&items, margin_at(tests.span().start))),
            )
        }
        Some(last) => (
            Span::new(last.span().end, last.span().end),
            format!(
                ",\n{}",
                json_cases(cases, &format!("{}  ", margin_at(tests.span().start)))
            ),
        ),
        None => {
            let outer = margin_at(tests.span().start);
            (
                tests.span(),
                format!(
                    "[\n{}\n{outer}{}]",
                    json_cases(cases, &format!("{outer}  ")),
                    if file.is_yaml() { " " } else { "" }
                ),
            )
        }
    })
}
