//! One instance's verdict, in the form that was asked for.

use std::fmt::Write;

use schemascope_engine::explain::{Explanation, Finding};
use schemascope_engine::{Error, Json, OutputFormat, Schema};

use super::{Arguments, Output};
use crate::analysis::summary::{Occurrence, Sorter, keyword_location};
use crate::cli::ci::junit::Case;
use crate::cli::ci::{Location, Remark};
use crate::cli::inputs::Instance;
use crate::cli::render::Detail;
use crate::cli::terminal::{Style, Tone};
use crate::wording::{counted, errors_counted};

/// What some instances add to the output. Each form fills one field.
#[derive(Default)]
pub(super) struct Results {
    pub(super) text: String,
    pub(super) remarks: Vec<Remark>,
    pub(super) cases: Vec<Case>,
    pub(super) occurrences: Vec<Occurrence>,
}

pub(super) struct Judge<'a> {
    pub(super) schema: &'a Schema,
    /// Printed with the verdict, where the user did not name the schema.
    pub(super) schema_name: Option<&'a str>,
    pub(super) arguments: &'a Arguments,
    pub(super) style: &'a Style,
    pub(super) sorter: std::cell::OnceCell<Sorter<'a>>,
}

impl Judge<'_> {
    pub(super) fn judge(
        &self,
        instance: &Instance<'_>,
        results: &mut Results,
    ) -> Result<bool, Error> {
        let evaluation = self.schema.evaluation(&instance.document);
        let format = match self.arguments.output {
            Output::Flag => OutputFormat::Flag,
            Output::Basic => OutputFormat::Basic,
            Output::Detailed => OutputFormat::Detailed,
            Output::Verbose => OutputFormat::Verbose,
            _ => {
                let explanation = evaluation.explain()?;
                self.add(instance, &explanation, results);
                return Ok(explanation.valid);
            }
        };
        let output = evaluation.output(format)?;
        let _ = writeln!(results.text, "{output}");
        Ok(output.is_valid())
    }

    fn add(&self, instance: &Instance<'_>, explanation: &Explanation, results: &mut Results) {
        match self.arguments.output {
            Output::Json => results.text += &format!("{}\n", self.as_json(instance, explanation)),
            Output::Sarif | Output::Github => {
                results.remarks.extend(self.remarks(instance, explanation))
            }
            Output::Junit => results.cases.push(self.as_case(instance, explanation)),
            _ if self.arguments.summary => {
                for cause in explanation.causes() {
                    let sorter = self.sorter.get_or_init(|| Sorter::new(self.schema));
                    results
                        .occurrences
                        .push(sorter.occurrence(instance.document.root(), cause));
                }
            }
            _ => self.add_text(instance, explanation, &mut results.text),
        }
    }

    fn errors(&self, instance: &Instance<'_>, explanation: &Explanation, style: &Style) -> String {
        let detail = if self.arguments.tree {
            Detail::Tree
        } else {
            Detail::Causes
        };
        style.explanation(
            self.schema,
            instance.located(),
            explanation,
            detail,
            self.arguments.max_errors,
        )
    }

    fn add_text(&self, instance: &Instance<'_>, explanation: &Explanation, out: &mut String) {
        let style = self.style;
        if !explanation.valid {
            *out += &self.errors(instance, explanation, style);
        }
        if instance.is_one_of_many {
            return;
        }
        let mut verdict = if explanation.valid {
            style.paint(Tone::Good, "valid")
        } else {
            style.paint(
                Tone::Bad,
                &format!(
                    "invalid, with {}",
                    errors_counted(explanation.error_count(), explanation.omitted > 0)
                ),
            )
        };
        if let Some(schema) = self.schema_name {
            verdict += &style.paint(Tone::Quiet, &format!(" (by {schema})"));
        }
        *out += &format!(
            "{}: {verdict}\n",
            style.paint(Tone::Strong, &style.name(instance.uri))
        );
    }

    fn as_json(&self, instance: &Instance<'_>, explanation: &Explanation) -> Json {
        let document = &instance.document;
        let error = |cause: &Finding| {
            let position = document.position(cause.span.start);
            Json::object([
                (
                    "instanceLocation",
                    document.value(cause.instance).pointer().into(),
                ),
                (
                    "absoluteKeywordLocation",
                    keyword_location(self.schema, cause).into(),
                ),
                ("line", (instance.lines_before + position.line).into()),
                ("column", position.column.into()),
                ("message", cause.message.as_str().into()),
            ])
        };
        let mut json = Json::object([
            ("file", self.style.name(instance.uri).into()),
            ("line", instance.line().into()),
            ("valid", explanation.valid.into()),
            ("errors", explanation.causes().map(error).collect()),
        ]);
        if explanation.omitted > 0 {
            json.set("incomplete", true);
        }
        json
    }

    fn remarks(&self, instance: &Instance<'_>, explanation: &Explanation) -> Vec<Remark> {
        let remark = |cause: &Finding| Remark {
            is_error: true,
            rule: cause
                .keyword
                .map_or("false", |id| self.schema.keyword(id).name())
                .to_owned(),
            message: cause.message.clone(),
            location: Some(Location::of(
                &instance.located().place(cause.span),
                self.style,
            )),
        };
        let most = self.arguments.max_errors;
        let mut remarks: Vec<Remark> = explanation.causes().take(most).map(remark).collect();
        if let Some(next) = explanation.causes().nth(most) {
            let bound = if explanation.omitted > 0 {
                "at least "
            } else {
                ""
            };
            let rest = counted(explanation.error_count() - most, "more error");
            remarks.push(Remark {
                rule: "limit".to_owned(),
                message: format!("{bound}{rest} not shown; see --max-errors"),
                ..remark(next)
            });
        }
        remarks
    }

    fn as_case(&self, instance: &Instance<'_>, explanation: &Explanation) -> Case {
        let file = self.style.name(instance.uri);
        let name = if instance.is_one_of_many {
            format!("line {}", instance.line())
        } else {
            file.clone()
        };
        match explanation.causes().next() {
            None => Case::passed(file, name),
            Some(first) => Case::failed(
                file,
                name,
                &first.message,
                &self.errors(instance, explanation, &Style::plain()),
            ),
        }
    }
}
