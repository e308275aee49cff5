//! Runs the cases of a test file.

use std::sync::Arc;

use schemascope_engine::document::{Span, ValueId};
use schemascope_engine::explain::Explanation;
use schemascope_engine::{Cancel, Cause, Diagnostic, Document, Json, Place, Reach, Schema, Value};

use super::coverage::Meter;
use super::subject::Judge;
use super::{ValueName, lessons};
use crate::files;
use crate::project::course::{self, Course};
use crate::project::test_file::{self, Case, Data, TestedSchema};
use crate::project::{FileId, FileValue, Project};

pub(crate) struct TestRun {
    pub(crate) file: FileId,
    /// The test file, unless it could not be read.
    pub(crate) document: Option<Arc<Document>>,
    /// One for each case and target, in order.
    pub(crate) cases: Result<Vec<CaseResult>, Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) struct CaseResult {
    pub(crate) name: String,
    /// Where the case is in its test file.
    pub(crate) span: Span,
    pub(crate) outcome: Outcome,
}

pub(crate) enum Outcome {
    Passed,
    /// It should be invalid, and is valid.
    Accepted,
    /// It should be valid, and is not.
    Rejected(Rejection),
    /// What a lesson claims is not so, for this reason.
    Untrue(String),
    /// It could not be run.
    Broken(Diagnostic),
}

pub(crate) struct Rejection {
    pub(crate) schema: Schema,
    /// The file that the data is in, its document, and the data there.
    pub(crate) file: FileId,
    pub(crate) document: Arc<Document>,
    pub(crate) data: ValueId,
    pub(crate) explanation: Explanation,
}

impl CaseResult {
    pub(crate) fn has_passed(&self) -> bool {
        matches!(self.outcome, Outcome::Passed)
    }

    /// What went wrong, in a line.
    pub(crate) fn failure(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::Passed => None,
            Outcome::Accepted => Some("expected invalid, but it is valid"),
            Outcome::Rejected(_) => Some("expected valid, but it is invalid"),
            Outcome::Untrue(why) => Some(why),
            Outcome::Broken(diagnostic) => Some(&diagnostic.message),
        }
    }
}

/// With a meter, the cases also count towards coverage.
pub(crate) fn run(
    project: &Project,
    file: &FileId,
    meter: Option<&mut Meter>,
    cancel: &Cancel,
) -> TestRun {
    let mut runner = Runner {
        project,
        file,
        meter,
        cancel,
        warnings: Vec::new(),
    };
    let document = runner.read(file);
    TestRun {
        file: file.clone(),
        cases: document
            .clone()
            .and_then(|document| runner.run_file(&document)),
        document: document.ok(),
        warnings: runner.warnings,
    }
}

pub(super) fn judge_of<'p>(
    project: &'p Project,
    tested: &TestedSchema<'_>,
) -> Result<Judge<'p>, Diagnostic> {
    let mut inline = None;
    if tested.is_inline {
        let copy = Document::parse_json(format!("{:#}", Json::from(tested.value)));
        inline =
            Some(Arc::new(copy.map_err(|error| {
                Diagnostic::error(Cause::Syntax, error.message)
            })?));
    }
    Ok(Judge {
        project,
        target: tested.target.clone(),
        inline,
        named_by: None,
    })
}

/// A case's data as a value of its own, with the file that it is written in.
pub(super) fn data_of(
    project: &Project,
    test_file: &FileId,
    case: &Case<'_>,
) -> Result<(FileId, FileValue), Diagnostic> {
    match &case.data {
        Data::File(file) => {
            let document = project
                .reader
                .document(file)
                .map_err(|it| it.at(place_of(test_file, case.value)))?;
            Ok((file.clone(), FileValue::whole(document)))
        }
        Data::Inline(data) => match FileValue::cut_out(*data) {
            Some(value) => Ok((test_file.clone(), value)),
            None => Err(
                Diagnostic::error(Cause::Limit, "the data is too large to copy")
                    .at(place_of(test_file, *data)),
            ),
        },
    }
}

fn place_of(file: &FileId, value: Value<'_>) -> Place {
    Place::new(file.uri(), value.document(), value.focus_span())
}

struct Runner<'a> {
    project: &'a Project,
    file: &'a FileId,
    meter: Option<&'a mut Meter>,
    cancel: &'a Cancel,
    warnings: Vec<Diagnostic>,
}

impl Runner<'_> {
    fn read(&mut self, file: &FileId) -> Result<Arc<Document>, Diagnostic> {
        let document = self.project.reader.document(file)?;
        self.warnings.extend(files::notices(file.uri(), &document));
        Ok(document)
    }

    fn run_file(&mut self, document: &Arc<Document>) -> Result<Vec<CaseResult>, Diagnostic> {
        if course::has_the_shape(document.root()) {
            let course = Course::read(self.file, document)?;
            return Ok(lessons::check(
                self.project,
                self.file,
                &course,
                self.cancel,
            ));
        }
        let mut results = Vec::new();
        let groups = test_file::parse(&self.project.reader, self.file, document.root())?;
        self.warnings
            .extend(test_file::ignored_fields(self.file, &groups));
        for group in groups {
            for tested in &group.schemas {
                let schema = self.compile(tested);
                // With no case to carry it, a broken target would go unnoticed.
                if group.cases.is_empty()
                    && let Err(fault) = schema
                {
                    return Err(fault);
                }
                for case in &group.cases {
                    let name = group.name_of(case, tested);
                    let span = case
                        .value
                        .get("description")
                        .unwrap_or(case.value)
                        .focus_span();
                    let outcome = schema
                        .clone()
                        .and_then(|schema| self.run_case(schema, document, case, &name, span));
                    results.push(CaseResult {
                        name,
                        span,
                        outcome: outcome.unwrap_or_else(Outcome::Broken),
                    });
                }
            }
        }
        Ok(results)
    }

    fn compile(&mut self, tested: &TestedSchema<'_>) -> Result<Schema, Diagnostic> {
        let reach = if self.meter.is_some() {
            Reach::Definitions
        } else {
            Reach::Entry
        };
        let compiled = judge_of(self.project, tested)?.compile(reach);
        let schema = compiled.map_err(|error| {
            error.diagnostics()[0]
                .clone()
                .at(place_of(self.file, tested.value))
        })?;
        self.warnings.extend_from_slice(schema.warnings());
        if let Some(meter) = &mut self.meter {
            meter.include(&schema);
        }
        Ok(schema)
    }

    fn run_case(
        &mut self,
        schema: Schema,
        test_file: &Arc<Document>,
        case: &Case<'_>,
        name: &str,
        span: Span,
    ) -> Result<Outcome, Diagnostic> {
        let own_file = self.file;
        let at_case = |fault: &Diagnostic| fault.clone().at(place_of(own_file, case.value));
        let (file, document, data) = match &case.data {
            Data::Inline(value) => (own_file, test_file.clone(), value.id()),
            Data::File(file) => {
                let document = self.read(file).map_err(|fault| at_case(&fault))?;
                (file, document.clone(), document.root().id())
            }
        };
        let instance = document.value(data);
        if let Some(meter) = &mut self.meter {
            meter.start_sample(ValueName::Case(name.to_owned()), own_file, span);
            meter
                .count(&schema, instance, self.cancel)
                .map_err(|error| at_case(&error.diagnostics()[0]))?;
        }
        let explained = schema.evaluation(instance).cancel(self.cancel).explain();
        let explanation = explained.map_err(|error| at_case(&error.diagnostics()[0]))?;
        Ok(match (case.is_valid, explanation.valid) {
            (true, false) => Outcome::Rejected(Rejection {
                schema,
                file: file.clone(),
                document,
                data,
                explanation,
            }),
            (false, true) => Outcome::Accepted,
            _ => Outcome::Passed,
        })
    }
}
