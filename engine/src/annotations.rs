//! What a schema says about the values of an instance.

use crate::diagnostic::Error;
use crate::document::{Document, Json, Value, ValueId};
use crate::kernel::evaluate::{Evaluation, Interest, Outcome, Plugin};
use crate::kernel::keyword::Role;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{KeywordId, Program, Schema, SchemaId, SchemaKeyword, Subschema};
use crate::record::MAX_STEPS;

#[derive(Clone, Copy, Debug)]
struct Entry {
    keyword: KeywordId,
    instance: ValueId,
    /// The innermost schema whose failure dropped it, and why that failed.
    dropped_by: Option<(SchemaId, Failure)>,
}

/// The first keyword that failed for a reason of its own, or else the applicator of a `false`, and
/// its value.
type Failure = (Option<KeywordId>, ValueId);

/// Collects annotations, from unknown keywords too. [`Evaluation::annotate`] is the short way.
///
/// Which children an applicator evaluated is left to the standard output formats.
#[derive(Clone, Debug, Default)]
pub struct AnnotationPlugin {
    keeps_dropped: bool,
    entries: Vec<Entry>,
    /// For each open schema: its first entry, and its first failure, and that of the current
    /// keyword's subschemas.
    open: Vec<(usize, Option<Failure>, Option<Failure>)>,
    names_open: usize,
    omitted: usize,
    valid: bool,
}

impl AnnotationPlugin {
    /// Keeps what the specification keeps: the annotations of schemas that passed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also keeps those that were dropped because a schema failed, with the reason.
    pub fn with_dropped() -> Self {
        Self {
            keeps_dropped: true,
            ..Self::default()
        }
    }

    /// The annotated instance, given the schema and the document that were evaluated.
    pub fn finish<'a>(self, schema: &'a Schema, instance: &'a Document) -> Annotated<'a> {
        self.finish_in(&schema.0, instance)
    }

    fn finish_in<'a>(mut self, program: &'a Program, document: &'a Document) -> Annotated<'a> {
        self.entries.sort_by_key(|entry| {
            (
                document.value(entry.instance).span().start,
                std::cmp::Reverse(entry.instance),
            )
        });
        Annotated {
            program,
            document,
            entries: self.entries,
            omitted: self.omitted,
            valid: self.valid,
        }
    }
}

impl Plugin for AnnotationPlugin {
    fn interest(&self) -> Interest {
        if self.keeps_dropped {
            Interest::Everything
        } else {
            Interest::Successes
        }
    }

    fn before_schema(&mut self, _: Subschema<'_>, _: Value<'_>) {
        self.open.push((self.entries.len(), None, None));
    }

    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, _: Value<'_>) {
        self.names_open += usize::from(matches!(keyword.op(), Op::PropertyNames(_)));
    }

    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        self.names_open -= usize::from(matches!(keyword.op(), Op::PropertyNames(_)));
        let inner = self.open.last_mut().and_then(|(.., inner)| inner.take());
        if let (false, Some((_, failure, _))) = (outcome.is_valid(), self.open.last_mut()) {
            let inner =
                inner.filter(|(cause, _)| cause.is_some() && keyword.role() == Role::Applicator);
            failure.get_or_insert(inner.unwrap_or((Some(keyword.id()), instance.id())));
        } else if self.names_open == 0 && keyword.annotates(instance) {
            if self.entries.len() < MAX_STEPS {
                self.entries.push(Entry {
                    keyword: keyword.id(),
                    instance: instance.id(),
                    dropped_by: None,
                })
            } else {
                self.omitted += 1
            }
        }
    }

    fn after_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>, valid: bool) {
        self.valid = valid;
        let Some((first, failure, _)) = self.open.pop() else {
            return;
        };
        if valid {
            return;
        }
        let failure = failure.unwrap_or((None, instance.id()));
        if let Some((.., inner)) = self.open.last_mut() {
            inner.get_or_insert(failure);
        }
        if !self.keeps_dropped {
            self.entries.truncate(first);
        }
        for entry in &mut self.entries[first..] {
            entry.dropped_by.get_or_insert((schema.id(), failure));
        }
    }
}

/// An instance with its annotations, in the order of its text.
#[derive(Clone)]
pub struct Annotated<'a> {
    program: &'a Program,
    document: &'a Document,
    entries: Vec<Entry>,
    omitted: usize,
    valid: bool,
}

/// What one keyword says about one value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Annotation<'a> {
    /// The value it is about.
    pub instance: Value<'a>,
    /// The keyword that says it.
    pub keyword: SchemaKeyword<'a>,
    /// Why it does not count, if it does not.
    pub dropped: Option<Dropped<'a>>,
}

impl Annotation<'_> {
    /// What it says.
    pub fn value(&self) -> Json {
        self.keyword.annotation(self.instance).unwrap_or(Json::Null)
    }
}

/// The failure that dropped an annotation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dropped<'a> {
    /// The innermost failed schema around the annotation.
    pub schema: Subschema<'a>,
    /// The first keyword that made it fail, however deep inside.
    pub keyword: Option<SchemaKeyword<'a>>,
    /// The value that the keyword failed on.
    pub instance: Value<'a>,
}

impl Dropped<'_> {
    /// The reason, for people.
    pub fn reason(&self) -> String {
        self.keyword.map_or_else(
            || "its schema failed".to_owned(),
            |keyword| keyword.message(self.instance),
        )
    }
}

impl<'a> Annotated<'a> {
    /// The verdict. An invalid instance has no annotations, only dropped ones.
    pub fn is_valid(&self) -> bool {
        self.valid
    }

    /// How many annotations did not fit.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// Every annotation that counts.
    pub fn iter(&self) -> impl Iterator<Item = Annotation<'a>> {
        self.with_dropped()
            .filter(|annotation| annotation.dropped.is_none())
    }

    /// Every annotation, with those that [`AnnotationPlugin::with_dropped`] kept.
    pub fn with_dropped(&self) -> impl Iterator<Item = Annotation<'a>> {
        self.entries.iter().map(|entry| self.annotation(entry))
    }

    /// The annotations that a keyword, by its name or its URI, gives this value.
    pub fn at(&self, value: Value<'_>, keyword: &str) -> Vec<Json> {
        let start = value.span().start;
        let from = self
            .entries
            .partition_point(|entry| self.document.value(entry.instance).span().start < start);
        let nearby = self.entries[from..]
            .iter()
            .map(|entry| self.annotation(entry))
            .take_while(|it| it.instance.span().start == start);
        nearby
            .filter(|it| it.instance.id() == value.id() && is_from(it, keyword))
            .map(|it| it.value())
            .collect()
    }

    /// Every value that a keyword, by its name or its URI, annotates.
    pub fn annotated_with(&self, keyword: &str) -> Vec<Value<'a>> {
        let mut values: Vec<Value<'a>> = self
            .iter()
            .filter(|it| is_from(it, keyword))
            .map(|it| it.instance)
            .collect();
        values.dedup_by_key(|value| value.id());
        values
    }

    fn annotation(&self, entry: &Entry) -> Annotation<'a> {
        let Self {
            program, document, ..
        } = *self;
        let keyword = |id| SchemaKeyword { program, id };
        let dropped = entry.dropped_by.map(|(id, (failed, instance))| Dropped {
            schema: Subschema { program, id },
            keyword: failed.map(keyword),
            instance: document.value(instance),
        });
        Annotation {
            instance: document.value(entry.instance),
            keyword: keyword(entry.keyword),
            dropped,
        }
    }
}

fn is_from(annotation: &Annotation<'_>, keyword: &str) -> bool {
    annotation.dropped.is_none()
        && (annotation.keyword.name() == keyword || annotation.keyword.uri() == keyword)
}

impl<'a> Evaluation<'a> {
    /// Evaluates, and returns the instance's annotations.
    pub fn annotate(self) -> Result<Annotated<'a>, Error> {
        let (program, document) = (self.schema.program, self.instance.document());
        let mut plugin = AnnotationPlugin::new();
        if !self.plugins.is_empty() || self.peek()? {
            plugin = self.annotate_with(plugin)?;
        }
        Ok(plugin.finish_in(program, document))
    }
}
