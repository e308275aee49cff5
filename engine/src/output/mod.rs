//! The four standard output formats.

mod annotation;
mod node;
mod writer;

use std::fmt;

pub(crate) use annotation::{applicator_annotation, evaluates_children};

use crate::diagnostic::Error;
use crate::document::{Document, Value};
use crate::kernel::evaluate::{Evaluation, Interest, Outcome, Plugin};
use crate::kernel::schema::{Program, Schema, SchemaKeyword, Subschema};
use crate::options::OutputFormat;
use crate::record::Record;

/// Collects one of the standard formats while other plugins run. [`Evaluation::output`] is the
/// short way.
#[derive(Clone, Debug)]
pub struct OutputPlugin {
    format: OutputFormat,
    record: Record,
}

impl OutputPlugin {
    /// A plugin for one evaluation.
    pub fn new(format: OutputFormat) -> Self {
        let interest = if format == OutputFormat::Flag {
            Interest::Failures
        } else {
            Interest::Everything
        };
        Self {
            format,
            record: Record::new(interest),
        }
    }

    /// The output, given the schema and the document that were evaluated.
    pub fn finish<'a>(self, schema: &'a Schema, instance: &'a Document) -> Output<'a> {
        let valid = self
            .record
            .root(schema, instance)
            .is_some_and(|root| root.is_valid());
        Output {
            format: self.format,
            valid,
            record: self.record,
            program: &schema.0,
            instance,
        }
    }
}

impl Plugin for OutputPlugin {
    fn interest(&self) -> Interest {
        self.record.interest()
    }

    fn before_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>) {
        self.record.before_schema(schema, instance);
    }

    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, instance: Value<'_>) {
        self.record.before_keyword(keyword, instance);
    }

    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        self.record.after_keyword(keyword, instance, outcome);
    }

    fn after_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>, valid: bool) {
        self.record.after_schema(schema, instance, valid);
    }
}

/// The result of an evaluation in a standard format. `{}` writes it as one line of JSON, and `{:#}`
/// indents it.
///
/// Each unit has `valid`, `keyword` (a URI), `keywordLocation`, `absoluteKeywordLocation` and
/// `instanceLocation`. If the evaluation had more steps than a [`Record`] holds, the root's
/// `omitted` counts the rest.
#[derive(Clone)]
pub struct Output<'a> {
    format: OutputFormat,
    valid: bool,
    record: Record,
    program: &'a Program,
    instance: &'a Document,
}

impl Output<'_> {
    /// The verdict.
    pub fn is_valid(&self) -> bool {
        self.valid
    }
}

impl fmt::Display for Output<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.record.step_in(0, self.program, self.instance) {
            Some(root) if self.format != OutputFormat::Flag => {
                writer::write(formatter, self.format, root, self.record.omitted())
            }
            _ => crate::document::Json::object([("valid", self.valid.into())]).fmt(formatter),
        }
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl<'a> Evaluation<'a> {
    /// Evaluates, and returns the result in a standard format.
    pub fn output(self, format: OutputFormat) -> Result<Output<'a>, Error> {
        let (program, instance) = (self.schema.program, self.instance.document());
        let interest = match format {
            OutputFormat::Flag => {
                return Ok(Output {
                    format,
                    valid: self.run()?,
                    record: Record::default(),
                    program,
                    instance,
                });
            }
            OutputFormat::Verbose => Interest::Everything,
            _ if self.peek()? => {
                let record = self.annotate_with(Record::new(Interest::Successes))?;
                return Ok(Output {
                    format,
                    valid: true,
                    record,
                    program,
                    instance,
                });
            }
            _ => Interest::Failures,
        };
        let mut record = Record::new(interest);
        let valid = self.run_with(&mut record)?;
        Ok(Output {
            format,
            valid,
            record,
            program,
            instance,
        })
    }
}
