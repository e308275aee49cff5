//! What a validator has against an instance.

use std::convert::Infallible;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::diagnostic::Error;
use crate::document::{Document, Value};
use crate::kernel::evaluate::Interest;
use crate::kernel::keyword::Role;
use crate::kernel::schema::{KeywordId, Schema, SchemaKeyword};
use crate::options::OutputFormat;
use crate::output::{Node, Paths};
use crate::record::{Record, Step};
use crate::stack::deep;

/// An evaluation that failed. Messages are made from it only when they are asked for.
struct Failure {
    schema: Schema,
    instance: Document,
    /// It leaves out the inside of combinators where it can, since few callers ask for that.
    outline: Record,
    whole: OnceLock<Option<Record>>,
}

/// Which of a failure's records a step is in.
#[derive(Clone, Copy)]
enum Depth {
    Outline,
    Whole,
}

impl Failure {
    fn step(&self, depth: Depth, index: usize) -> Option<Step<'_>> {
        let record = match depth {
            Depth::Outline => &self.outline,
            Depth::Whole => {
                let evaluation = self.schema.evaluation(&self.instance);
                self.whole
                    .get_or_init(|| evaluation.record_failures().ok())
                    .as_ref()?
            }
        };
        record.step(index, &self.schema, &self.instance)
    }
}

/// Gathers errors from one record. What failed inside `anyOf` and its like is left to
/// [`ValidationError::causes`].
struct Collector<'f> {
    failure: &'f Arc<Failure>,
    depth: Depth,
    errors: Vec<ValidationError>,
}

impl<'f> Collector<'f> {
    fn from_root(failure: &'f Arc<Failure>, depth: Depth) -> Vec<ValidationError> {
        let mut collector = Self {
            failure,
            depth,
            errors: Vec::new(),
        };
        if let Some(root) = failure.step(depth, 0) {
            collector.add(Node::root(root), &mut Paths::plain(root.instance()));
        }
        collector.errors
    }

    fn add(&mut self, node: Node<'f>, paths: &mut Paths<'f>) {
        if node.is_error() {
            self.errors.push(ValidationError {
                failure: self.failure.clone(),
                depth: self.depth,
                step: node.step.index(),
                applied_by: node.applied_by.map(SchemaKeyword::id),
                paths: [paths.instance(), paths.keyword()].concat(),
                instance_path_length: paths.instance().len(),
            });
        }
        if !node.step.is_leaf() && !is_combinator(node.step) {
            deep(|| self.add_children(node, paths));
        }
    }

    fn add_children(&mut self, node: Node<'f>, paths: &mut Paths<'f>) {
        let Ok(()) = node.each_child(OutputFormat::Basic, paths, |child, paths| {
            self.add(child, paths);
            Ok::<(), Infallible>(())
        });
    }
}

fn is_combinator(step: Step<'_>) -> bool {
    step.keyword().map(SchemaKeyword::role) == Some(Role::Combinator)
}

/// Why an instance was not found valid: its errors in the order of evaluation, or the reason that
/// there is no verdict.
#[derive(Clone, Debug)]
pub struct ValidationErrors {
    errors: Vec<ValidationError>,
    omitted: usize,
    no_verdict: Option<Error>,
}

impl ValidationErrors {
    /// For an instance that is known to fail.
    pub(super) fn find(schema: &Schema, instance: Document) -> Result<Self, Error> {
        let evaluation = schema.evaluation(&instance);
        let outline = evaluation.blame_with(Record::new(Interest::Failures))?;
        let failure = Arc::new(Failure {
            schema: schema.clone(),
            instance,
            outline,
            whole: OnceLock::new(),
        });
        Ok(Self {
            errors: Collector::from_root(&failure, Depth::Outline),
            omitted: failure.outline.omitted(),
            no_verdict: None,
        })
    }

    /// The errors. There is at least one, unless there is [no verdict](Self::no_verdict).
    pub fn iter(&self) -> std::slice::Iter<'_, ValidationError> {
        self.errors.iter()
    }

    /// How many more errors there were than a [`Record`] holds.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// Why the instance is neither valid nor invalid, if so: its text is not JSON, or evaluation
    /// met a loop or a limit.
    pub fn no_verdict(&self) -> Option<&Error> {
        self.no_verdict.as_ref()
    }
}

impl From<Error> for ValidationErrors {
    fn from(reason: Error) -> Self {
        Self {
            errors: Vec::new(),
            omitted: 0,
            no_verdict: Some(reason),
        }
    }
}

impl IntoIterator for ValidationErrors {
    type Item = ValidationError;
    type IntoIter = std::vec::IntoIter<ValidationError>;

    fn into_iter(self) -> Self::IntoIter {
        self.errors.into_iter()
    }
}

impl<'e> IntoIterator for &'e ValidationErrors {
    type Item = &'e ValidationError;
    type IntoIter = std::slice::Iter<'e, ValidationError>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for ValidationErrors {
    /// A line for each error, which starts with its place in the instance.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(reason) = &self.no_verdict {
            return write!(formatter, "there is no verdict: {reason}");
        }
        for (index, error) in self.errors.iter().enumerate() {
            if index > 0 {
                writeln!(formatter)?;
            }
            match error.instance_path() {
                "" => write!(formatter, "{error}")?,
                path => write!(formatter, "{}: {error}", crate::document::escaped(path))?,
            }
        }
        if self.omitted > 0 {
            write!(formatter, "\nand {} more", self.omitted)?;
        }
        Ok(())
    }
}

impl std::error::Error for ValidationErrors {}

/// One keyword that one value fails. `Display` gives the message.
#[derive(Clone)]
pub struct ValidationError {
    failure: Arc<Failure>,
    depth: Depth,
    step: usize,
    applied_by: Option<KeywordId>,
    /// The instance path and then the schema path.
    paths: String,
    instance_path_length: usize,
}

impl ValidationError {
    /// The JSON Pointer of the value.
    pub fn instance_path(&self) -> &str {
        &self.paths[..self.instance_path_length]
    }

    /// The JSON Pointer of the keyword along the way that evaluation took, each `$ref` included.
    pub fn schema_path(&self) -> &str {
        &self.paths[self.instance_path_length..]
    }

    /// The URI of the place where the keyword is written.
    pub fn schema_location(&self) -> String {
        match self.step().keyword() {
            Some(keyword) => keyword.location(),
            None => self.step().schema().location(),
        }
    }

    /// The keyword. For the schema `false` it is the one that applied it, such as
    /// `additionalProperties`, and for a whole schema that is `false` there is none.
    pub fn keyword(&self) -> Option<SchemaKeyword<'_>> {
        self.step().keyword().or(self.applied_by())
    }

    /// The value, which knows where it is written.
    pub fn instance(&self) -> Value<'_> {
        self.step().instance()
    }

    /// For `anyOf`, `oneOf` and `contains`, the errors of the alternatives that were tried.
    pub fn causes(&self) -> Vec<ValidationError> {
        if !is_combinator(self.step()) {
            return Vec::new();
        }
        if let Depth::Outline = self.depth {
            let whole = Collector::from_root(&self.failure, Depth::Whole);
            let same = whole.iter().find(|error| error.paths == self.paths);
            return same.map(Self::causes).unwrap_or_default();
        }
        let mut paths = Paths::plain(self.failure.instance.root());
        paths.start_at(self.schema_path(), self.instance_path());
        let mut collector = Collector {
            failure: &self.failure,
            depth: Depth::Whole,
            errors: Vec::new(),
        };
        collector.add_children(Node::root(self.step()), &mut paths);
        collector.errors
    }

    fn step(&self) -> Step<'_> {
        let step = self.failure.step(self.depth, self.step);
        step.expect("an error is made from a step of its record")
    }

    fn applied_by(&self) -> Option<SchemaKeyword<'_>> {
        self.applied_by.map(|id| self.failure.schema.keyword(id))
    }
}

impl fmt::Display for ValidationError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.step().full_message(self.applied_by()))
    }
}

impl fmt::Debug for ValidationError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("ValidationError")
            .field("message", &self.to_string())
            .field("instance_path", &self.instance_path())
            .field("schema_path", &self.schema_path())
            .finish()
    }
}

impl std::error::Error for ValidationError {}
