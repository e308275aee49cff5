//! A recorded evaluation to step through, as a debugger would.

mod unevaluated;
mod why_not;

use std::sync::Arc;

use crate::diagnostic::Error;
use crate::dialect::ids;
use crate::document::Document;
use crate::kernel::evaluate::{Cancel, Interest};
use crate::kernel::schema::{KeywordId, Schema, SchemaKeyword, Subschema};
use crate::record::{Record, Step};

/// One move through a [`Trace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stride {
    /// To the next step, which may be inside this one.
    Forward,
    /// To the step before.
    Back,
    /// To the next step that is not inside this one.
    Over,
    /// To the step that this one is inside.
    Out,
    /// To the next step that failed with no failure inside it.
    NextFailure,
    /// To the next evaluation of this keyword, starting again from the top if there is no later
    /// one.
    ToKeyword(KeywordId),
}

/// Every step of one evaluation, with the schema and the instance.
#[derive(Clone, Debug)]
pub struct Trace {
    schema: Schema,
    instance: Arc<Document>,
    record: Record,
}

impl Schema {
    /// Evaluates with no short cuts, and keeps every step.
    pub fn trace(&self, instance: Arc<Document>, cancel: &Cancel) -> Result<Trace, Error> {
        let mut record = Record::new(Interest::Everything);
        self.evaluation(&*instance)
            .plugin(&mut record)
            .cancel(cancel)
            .run()?;
        Ok(Trace {
            schema: self.clone(),
            instance,
            record,
        })
    }
}

impl Trace {
    /// The schema that was applied.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The instance.
    pub fn instance(&self) -> &Arc<Document> {
        &self.instance
    }

    /// The steps, and how many did not fit.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// The step with this number. Its [`path`](Step::path) is the stack.
    pub fn step(&self, index: usize) -> Option<Step<'_>> {
        self.record.step(index, &self.schema, &self.instance)
    }

    fn steps_from(&self, first: usize) -> impl Iterator<Item = Step<'_>> {
        (first..).map_while(|index| self.step(index))
    }

    /// Where a move leads, if anywhere.
    pub fn go<'t>(&'t self, from: Step<'t>, stride: Stride) -> Option<Step<'t>> {
        let mut later = self.steps_from(from.index() + 1);
        match stride {
            Stride::Forward => later.next(),
            Stride::Back => self.step(from.index().checked_sub(1)?),
            Stride::Over => self.step(from.end()),
            Stride::Out => from.path().into_iter().nth_back(1),
            Stride::NextFailure => {
                later.find(|step| !step.is_valid() && step.children().all(Step::is_valid))
            }
            Stride::ToKeyword(id) => later
                .chain(self.steps_from(0))
                .find(|step| step.keyword().is_some_and(|it| it.id() == id)),
        }
    }
}

/// What a `$dynamicRef` or a `$recursiveRef` led to.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct DynamicChoice<'t> {
    /// The reference.
    pub keyword: SchemaKeyword<'t>,
    /// The schema that was applied.
    pub chosen: Subschema<'t>,
}

impl<'t> Step<'t> {
    /// The dynamic scope: the schema by which each resource was first entered, outermost first.
    pub fn dynamic_scope(self) -> Vec<Subschema<'t>> {
        let mut seen = foldhash::HashSet::default();
        self.path()
            .into_iter()
            .map(Step::schema)
            .filter(|schema| seen.insert(schema.base_uri()))
            .collect()
    }

    /// Whether the condition held, if the step is an `if`, which itself always passes.
    pub fn condition_held(self) -> Option<bool> {
        self.keyword().filter(|it| it.uri() == ids::IF)?;
        Some(self.children().all(Step::is_valid))
    }

    /// What each dynamic reference on the way here chose, this step included.
    pub fn dynamic_choices(self) -> Vec<DynamicChoice<'t>> {
        let choice = |step: Self| {
            let keyword = step
                .keyword()
                .filter(|it| [ids::DYNAMIC_REF, ids::RECURSIVE_REF].contains(&&*it.uri()))?;
            Some(DynamicChoice {
                keyword,
                chosen: step.children().next()?.schema(),
            })
        };
        self.path().into_iter().filter_map(choice).collect()
    }
}
