//! The four standard output formats.

mod annotation;
mod node;
mod paths;
mod serialize;
mod writer;

use std::fmt;
use std::sync::Arc;

pub(crate) use annotation::evaluates_children;
pub(crate) use node::Node;
pub(crate) use paths::Paths;

use crate::diagnostic::Error;
use crate::document::{Document, Value};
use crate::kernel::evaluate::{Evaluation, Interest, Outcome, Plugin};
use crate::kernel::schema::{Program, Schema, SchemaKeyword, Subschema};
use crate::options::OutputFormat;
use crate::record::{Record, Step};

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
            instance: Instance::Borrowed(instance),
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
/// indents it. As `Serialize` it is the same, but for numbers past the range of `f64`.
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
    instance: Instance<'a>,
}

#[derive(Clone)]
enum Instance<'a> {
    Borrowed(&'a Document),
    Owned(Arc<Document>),
}

impl<'a> Output<'a> {
    pub(crate) fn owning(
        schema: &'a Schema,
        instance: Arc<Document>,
        format: OutputFormat,
    ) -> Result<Self, Error> {
        let Output { valid, record, .. } = schema.evaluation(&*instance).output(format)?;
        Ok(Self {
            format,
            valid,
            record,
            program: &schema.0,
            instance: Instance::Owned(instance),
        })
    }

    /// The first step, if the format shows steps.
    fn root(&self) -> Option<Step<'_>> {
        let document = match &self.instance {
            _ if self.format == OutputFormat::Flag => return None,
            Instance::Borrowed(document) => *document,
            Instance::Owned(document) => document,
        };
        self.record.step_in(0, self.program, document)
    }

    /// The verdict.
    pub fn is_valid(&self) -> bool {
        self.valid
    }
}

impl fmt::Display for Output<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.root() {
            Some(root) => writer::write(formatter, self.format, root, self.record.omitted()),
            None => crate::document::Json::object([("valid", self.valid.into())]).fmt(formatter),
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
        let (valid, record) = match format {
            OutputFormat::Flag => (self.run()?, Record::default()),
            OutputFormat::Verbose => {
                let mut record = Record::new(Interest::Everything);
                (self.run_with(&mut record)?, record)
            }
            _ if self.peek()? => (true, self.annotate_with(Record::new(Interest::Successes))?),
            _ => (false, self.record_failures()?),
        };
        Ok(Output {
            format,
            valid,
            record,
            program,
            instance: Instance::Borrowed(instance),
        })
    }

    /// For an instance that is known to fail.
    pub(crate) fn record_failures(self) -> Result<Record, Error> {
        let mut record = Record::new(Interest::Failures);
        self.run_with(&mut record)?;
        Ok(record)
    }
}
