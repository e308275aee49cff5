//! Runs the cases of a test file.

use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::explain::Explanation;
use schemascope_engine::{Cause, Diagnostic, Document, Error, Json, Place, Schema, Value, uri};

use super::{Case, Data, Target, parse};

/// What running tests needs from its caller.
pub(crate) trait Runner {
    /// The schema at a URI, or the given document as if it were there.
    fn compile(&mut self, uri: &str, inline: Option<Document>) -> Result<Schema, Error>;

    fn read(&mut self, uri: &str) -> Result<Arc<Document>, Diagnostic>;

    /// Explains a case's instance under the schema that was compiled last, and may measure coverage on the way.
    fn explain(
        &mut self,
        schema: &Schema,
        case: &str,
        instance: Value<'_>,
    ) -> Result<Explanation, Error>;

    /// One result for each case and target, in order.
    fn run_file(&mut self, uri: &str) -> Result<Vec<CaseResult>, Diagnostic> {
        let document = self.read(uri)?;
        let mut results = Vec::new();
        for (number, group) in parse(uri, document.root())?.into_iter().enumerate() {
            for &target in &group.targets {
                let (label, schema) = compile(self, uri, number, target);
                let prefix = group
                    .description
                    .map(str::to_owned)
                    .or(label.filter(|_| group.targets.len() > 1));
                for case in &group.cases {
                    let name = prefix.as_ref().map_or_else(
                        || case.description.clone(),
                        |it| format!("{it}: {}", case.description),
                    );
                    let outcome = schema
                        .clone()
                        .and_then(|schema| judge(self, &schema, uri, &document, case, &name));
                    let span = case
                        .value
                        .get("description")
                        .unwrap_or(case.value)
                        .focus_span();
                    results.push(CaseResult {
                        name,
                        span,
                        outcome: outcome.unwrap_or_else(Outcome::Broken),
                    });
                }
                // With no case to carry it, a broken target would go unnoticed.
                schema
                    .err()
                    .filter(|_| group.cases.is_empty())
                    .map_or(Ok(()), Err)?;
            }
        }
        Ok(results)
    }
}

#[derive(Clone)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    /// Where the case is in its test file.
    pub(crate) span: Span,
    pub(crate) outcome: Outcome,
}

#[derive(Clone)]
pub(crate) enum Outcome {
    Passed,
    /// It should be invalid, and is valid.
    Accepted,
    /// It should be valid, and is not.
    Rejected {
        schema: Schema,
        uri: String,
        document: Arc<Document>,
        root: schemascope_engine::document::ValueId,
        explanation: Explanation,
    },
    /// It could not be run.
    Broken(Diagnostic),
}

impl Outcome {
    /// What went wrong, in a line.
    pub(crate) fn failure(&self) -> Option<String> {
        match self {
            Self::Passed => None,
            Self::Accepted => Some("expected invalid, but it is valid".to_owned()),
            Self::Rejected { .. } => Some("expected valid, but it is invalid".to_owned()),
            Self::Broken(diagnostic) => Some(diagnostic.message.clone()),
        }
    }
}

/// A path in a test file is not a URI: its `%` and `?` are part of the name.
fn locate(test_file: &str, written: &str) -> String {
    match (uri::scheme(written), uri::to_path(test_file)) {
        (None, Some(file)) => uri::from_path(file.with_file_name(written.replace('\\', "/"))),
        _ => uri::normalize(written).unwrap_or_else(|| written.to_owned()),
    }
}

fn compile<R: Runner + ?Sized>(
    runner: &mut R,
    uri: &str,
    number: usize,
    target: Target<'_>,
) -> (Option<String>, Result<Schema, Diagnostic>) {
    let (Target::Named(value) | Target::Inline(value)) = target;
    let compiled = match value
        .as_str()
        .filter(|_| matches!(target, Target::Named(_)))
    {
        Some(written) => {
            let (address, fragment) = written
                .rsplit_once('#')
                .filter(|(_, it)| {
                    !it.contains('/') || it.starts_with('/') && !it.ends_with(".json")
                })
                .unwrap_or((written, ""));
            runner.compile(&format!("{}#{fragment}", locate(uri, address)), None)
        }
        None => match Document::parse_json(format!("{:#}", Json::from(value))) {
            Ok(copy) => runner.compile(&format!("{uri}?schema={}", number + 1), Some(copy)),
            Err(error) => Err(Diagnostic::error(Cause::Syntax, error.message).into()),
        },
    };
    let place = || Place::new(uri, value.document(), value.focus_span());
    (
        value.as_str().map(str::to_owned),
        compiled.map_err(|error| error.diagnostics()[0].clone().at(place())),
    )
}

fn judge<R: Runner + ?Sized>(
    runner: &mut R,
    schema: &Schema,
    uri: &str,
    file: &Arc<Document>,
    case: &Case<'_>,
    name: &str,
) -> Result<Outcome, Diagnostic> {
    let at_case =
        |diagnostic: Diagnostic| diagnostic.at(Place::new(uri, file, case.value.focus_span()));
    let (uri, document, root) = match case.data {
        Data::Inline(value) => (uri.to_owned(), file.clone(), Some(value.id())),
        Data::Path(path) => (
            locate(uri, path),
            runner.read(&locate(uri, path)).map_err(at_case)?,
            None,
        ),
    };
    let instance: Value<'_> = root.map_or(document.root(), |root| document.value(root));
    let explanation = runner
        .explain(schema, name, instance)
        .map_err(|error| at_case(error.diagnostics()[0].clone()))?;
    Ok(match (case.is_valid, explanation.valid) {
        (true, false) => Outcome::Rejected {
            schema: schema.clone(),
            uri,
            root: instance.id(),
            document,
            explanation,
        },
        (false, true) => Outcome::Accepted,
        _ => Outcome::Passed,
    })
}
