//! Diagnostics and explanations as text: `file:line:column`, the cause, and the source line.

use schemascope_engine::document::Span;
use schemascope_engine::explain::{Explanation, Finding, FindingKind};
use schemascope_engine::{Cause, Diagnostic, Place, Schema, Subject, Value, uri};
use unicode_width::UnicodeWidthStr;

use super::piped;
use super::terminal::{Style, Tone};
use crate::wording::{counted, harmless};

/// How many of the alternatives that were not meant are listed.
const ALTERNATIVES_SHOWN: usize = 4;

/// An instance, and where its text is.
#[derive(Clone, Copy)]
pub(super) struct Located<'a> {
    pub(super) uri: &'a str,
    /// The lines of the file before the instance's own text.
    pub(super) lines_before: usize,
    pub(super) root: Value<'a>,
}

impl Located<'_> {
    pub(super) fn place(self, span: Span) -> Place {
        let mut place = Place::new(self.uri, self.root.document(), span);
        place.position.line += self.lines_before;
        place
    }
}

#[derive(Clone, Copy)]
pub(super) enum Detail {
    /// One entry for each fault.
    Causes,
    /// Every error on the way to them, with the alternatives.
    Tree,
}

/// The option that helps.
fn hint(diagnostic: &Diagnostic) -> Option<String> {
    match (&diagnostic.cause, diagnostic.subject.as_deref()) {
        (_, Some(Subject::MissingDialect { likely: Some(name) })) => Some(format!(
            "or pass --dialect {name}, or set \"dialect\" in schemascope.json"
        )),
        (_, Some(Subject::MissingDialect { likely: None })) => {
            Some("if it is older, say so with --dialect, as in --dialect draft-07".to_owned())
        }
        (_, Some(Subject::WrongSyntax { likely })) => {
            let name = likely.map_or("yaml, toml or jsonl", |syntax| syntax.name());
            let is_piped = diagnostic
                .place
                .as_ref()
                .is_some_and(|place| place.uri == piped::STANDARD_INPUT);
            Some(if is_piped {
                format!("pass --syntax {name}; --stdin-syntax does that for standard input alone")
            } else {
                format!(
                    "for an instance, pass --syntax {name}; or rename the file, or list \
                     it under \"syntaxes\" in schemascope.json"
                )
            })
        }
        (Cause::Unavailable(wanted), _) if uri::to_path(wanted).is_none() => {
            let prefix = wanted
                .rfind('/')
                .map_or(&**wanted, |slash| &wanted[..=slash]);
            Some(format!(
                "to read it from disk, pass --map {prefix}=FOLDER, \
                 or --resolve with a file that has that $id"
            ))
        }
        _ => None,
    }
}

impl Style {
    pub(super) fn place(&self, place: &Place) -> String {
        format!("{}:{}", harmless(&self.name(&place.uri)), place.position)
    }

    pub(super) fn diagnostic(&self, diagnostic: &Diagnostic) -> String {
        let (tone, label) = if diagnostic.is_error() {
            (Tone::Bad, "error")
        } else {
            (Tone::Warning, "warning")
        };
        let text = self.entry(
            "",
            diagnostic.place.as_deref(),
            (tone, label),
            &self.shortened(&diagnostic.message),
        );
        match hint(diagnostic) {
            Some(hint) => format!(
                "{text}{}\n",
                self.paint(Tone::Quiet, &format!("  = {hint}"))
            ),
            None => text,
        }
    }

    pub(super) fn entry(
        &self,
        margin: &str,
        place: Option<&Place>,
        (tone, label): (Tone, &str),
        message: &str,
    ) -> String {
        let lead = place
            .map(|place| self.paint(Tone::Strong, &format!("{}: ", self.place(place))))
            .unwrap_or_default();
        let mut text = format!(
            "{margin}{lead}{}: {}\n",
            self.paint(tone, label),
            harmless(message)
        );
        if let Some(place) = place.filter(|place| !place.excerpt.is_empty()) {
            let number = place.position.line.to_string();
            let [before, marked] = [0..place.marked.start, place.marked.clone()]
                .map(|part| harmless(&place.excerpt[part]).width());
            let rule = |number: &str| self.paint(Tone::Quiet, &format!("{margin}  {number} |"));
            text += &format!("{} {}\n", rule(&number), harmless(&place.excerpt));
            text += &format!(
                "{} {:before$}{}\n",
                rule(&" ".repeat(number.len())),
                "",
                self.paint(tone, &"^".repeat(marked.max(1)))
            );
        }
        text
    }

    /// At most `most` errors, and a count of the rest.
    pub(super) fn explanation(
        &self,
        schema: &Schema,
        instance: Located<'_>,
        explanation: &Explanation,
        detail: Detail,
        most: usize,
    ) -> String {
        let (mut text, count) = match detail {
            Detail::Causes => (
                self.causes(schema, instance, explanation, most),
                explanation.error_count(),
            ),
            Detail::Tree => self.tree(schema, instance, explanation, most),
        };
        let shown = match detail {
            Detail::Causes => most.min(explanation.faults.len()),
            Detail::Tree => most,
        };
        match (count.saturating_sub(shown), explanation.omitted) {
            (0, 0) => {}
            (0, _) => text += "and more errors, which were not recorded\n",
            (rest, 0) => text += &format!("and {} not shown\n", counted(rest, "more error")),
            (rest, _) => {
                text += &format!("and at least {} not shown\n", counted(rest, "more error"))
            }
        }
        text
    }

    fn causes(
        &self,
        schema: &Schema,
        instance: Located<'_>,
        explanation: &Explanation,
        most: usize,
    ) -> String {
        let mut text = String::new();
        for fault in explanation.faults.iter().take(most) {
            text += &self.finding(schema, instance, &fault.cause, "");
            let mut notes: Vec<String> = fault
                .also
                .iter()
                .take(ALTERNATIVES_SHOWN)
                .map(|it| format!("also, {}", it.message))
                .collect();
            let following = fault
                .details
                .iter()
                .filter(|it| it.depth == 1 && it.kind == FindingKind::Consequence)
                .count();
            if following > 0 {
                notes.push(format!(
                    "putting this right takes away {}",
                    counted(following, "other error")
                ));
            }
            for note in notes {
                text += &format!("{}\n", self.paint(Tone::Quiet, &format!("  = {note}")));
            }
        }
        text
    }

    /// Each error with its likeliest alternative, and the number of outermost errors.
    fn tree(
        &self,
        schema: &Schema,
        instance: Located<'_>,
        explanation: &Explanation,
        most: usize,
    ) -> (String, usize) {
        let mut text = String::new();
        let (mut errors, mut alternatives) = (0, 0);
        let mut findings = explanation.unfolded().peekable();
        while let Some(finding) = findings.next() {
            errors += usize::from(finding.depth == 0);
            if errors > most {
                continue;
            }
            let margin = "    ".repeat(finding.depth.min(12));
            let Some(label) = &finding.label else {
                text += &self.finding(schema, instance, finding, &margin);
                continue;
            };
            let is_other = |finding: &Finding| finding.kind == FindingKind::Alternative;
            alternatives += usize::from(is_other(finding));
            if alternatives <= ALTERNATIVES_SHOWN {
                let tone = if is_other(finding) {
                    Tone::Quiet
                } else {
                    Tone::Strong
                };
                text += &format!(
                    "{margin}{}\n",
                    self.paint(tone, &format!("{label}: {}", finding.message))
                );
            }
            if findings
                .peek()
                .is_none_or(|next| !is_other(next) || next.depth != finding.depth)
            {
                let more = std::mem::take(&mut alternatives).saturating_sub(ALTERNATIVES_SHOWN);
                if more > 0 {
                    let more = self.paint(Tone::Quiet, &format!("and {more} more"));
                    text += &format!("{margin}{more}\n");
                }
            }
        }
        (text, errors)
    }

    fn finding(
        &self,
        schema: &Schema,
        instance: Located<'_>,
        finding: &Finding,
        margin: &str,
    ) -> String {
        let document = instance.root.document();
        let place = instance.place(finding.span);
        let label = if finding.kind == FindingKind::Consequence {
            (Tone::Quiet, "note")
        } else {
            (Tone::Bad, "error")
        };
        let keyword = finding.keyword.map(|id| schema.keyword(id));
        let source = keyword.map_or_else(
            || schema.subschema(finding.schema).place(),
            |keyword| keyword.place(),
        );
        let pointer = Some(document.value(finding.instance).pointer_from(instance.root))
            .filter(|pointer| !pointer.is_empty());
        let mut origin = format!(
            "  = at {}, by {} in {}",
            pointer.as_deref().unwrap_or("the root"),
            keyword.map_or("the schema", |keyword| keyword.name()),
            self.place(&source)
        );
        if let Some(tag) = finding.dropped_tag(document) {
            origin += &format!(
                "\n{margin}  = to let values with that tag pass, use --skip-tag '{}'",
                harmless(tag)
            );
        }
        format!(
            "{}{margin}{}\n",
            self.entry(margin, Some(&place), label, &finding.message),
            self.paint(Tone::Quiet, &origin)
        )
    }
}
