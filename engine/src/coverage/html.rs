//! Coverage as one page with no script and no outside resource.

use super::{CoverageReport, Ratio, Reached, Totals};
use crate::uri;

const HEAD: &str = r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width"><title>Schema coverage</title>
<style>
:root { color-scheme: light dark }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse } th, td { padding: .25rem 1.5rem .25rem 0; text-align: left }
pre { counter-reset: line; overflow-x: auto; padding: .5rem 0;
  border: 1px solid #8884; border-radius: 6px }
i::before { counter-increment: line; content: counter(line); display: inline-block;
  width: 3.5em; margin-right: 1em;
  text-align: right; font-style: normal; color: #888 }
mark { color: inherit; border-radius: 3px }
.never { background: #e5484d44; text-decoration: underline dotted }
.partly { background: #f5a52444; text-decoration: underline }
.fully { background: #30a46c33 }
</style></head><body><h1>Schema coverage</h1>
<p><mark class="fully">covered</mark> <mark class="partly">never passed, or never failed</mark>
<mark class="never">never evaluated</mark></p>
"#;

fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' | '>' | '&' | '"' | '\'' => out += &format!("&#{};", character as u32),
            '\r' => {}
            control if control.is_control() && !control.is_ascii_whitespace() => {
                out.push(char::REPLACEMENT_CHARACTER)
            }
            other => out.push(other),
        }
    }
    out
}

fn row(name: &str, totals: Totals) -> String {
    let cell = |ratio: Ratio| format!("<td>{ratio} ({} of {})</td>", ratio.covered, ratio.total);
    format!(
        "<tr><th>{name}</th>{}{}{}</tr>\n",
        cell(totals.keywords),
        cell(totals.branches),
        cell(totals.subschemas)
    )
}

impl CoverageReport {
    /// A self-contained page with the totals and each document's marked source.
    pub fn to_html(&self) -> String {
        let name = |number: usize| escaped(&uri::short_name(self.sources[number].location()));
        let mut page = format!(
            "{HEAD}<table><tr><th>Document</th><th>Keywords</th><th>Branches</th>\
             <th>Subschemas</th></tr>\n"
        );
        for number in 0..self.sources.len() {
            page += &row(
                &format!("<a href=\"#document-{number}\">{}</a>", name(number)),
                self.totals_of(number),
            );
        }
        page += &format!("{}</table>\n", row("All", self.totals()));
        for number in 0..self.sources.len() {
            page += &format!(
                "<h2 id=\"document-{number}\">{}</h2>\n<pre>{}</pre>\n",
                name(number),
                self.marked_source(number)
            );
        }
        page + "</body></html>\n"
    }

    fn marked_source(&self, number: usize) -> String {
        let text = crate::uri::hide_passwords(self.sources[number].document().text());
        let lines = |part: &str| escaped(part).replace('\n', "\n<i></i>");
        let (mut out, mut written) = ("<i></i>".to_owned(), 0);
        for keyword in self
            .keywords
            .iter()
            .filter(|keyword| keyword.source == number)
        {
            // A YAML alias puts two keywords at one place.
            let Some(before) = text.get(written..keyword.name_span.start) else {
                continue;
            };
            let class = match keyword.reached() {
                Reached::Never => "never",
                Reached::OnlyFailed | Reached::OnlyPassed => "partly",
                Reached::Fully => "fully",
            };
            let title = escaped(
                format!(
                    "{} passed, {} failed. {}",
                    keyword.passed,
                    keyword.failed,
                    keyword.gap()
                )
                .trim_end(),
            );
            out += &format!(
                "{}<mark class=\"{class}\" title=\"{title}\">{}</mark>",
                lines(before),
                lines(&text[keyword.name_span.range()])
            );
            written = keyword.name_span.end;
        }
        out + &lines(text[written..].trim_end())
    }
}
