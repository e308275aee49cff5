//! A plugin that keeps an evaluation as a tree. Output, explanations and the trace are read from
//! it.

use crate::document::{Document, Value, ValueId};
use crate::kernel::evaluate::{Interest, Outcome, Plugin};
use crate::kernel::keyword::{Role, Site};
use crate::kernel::keywords::{Complaint, Op, one_of_message, refusal};
use crate::kernel::schema::{KeywordId, Program, Schema, SchemaId, SchemaKeyword, Subschema};

/// The most steps that a record holds. The rest are counted.
pub const MAX_STEPS: usize = 1_000_000;

pub(crate) const CONSEQUENCE: &str = " (this only follows from another failure)";

#[derive(Clone, Copy, Debug)]
enum Subject {
    Schema(SchemaId),
    Keyword(KeywordId),
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    subject: Subject,
    instance: ValueId,
    /// The entry after its last descendant. Until the step ends, the entry of the step that it is
    /// in.
    end: u32,
    is_valid: bool,
    is_consequence: bool,
    is_combinator: bool,
}

/// A step that has not ended, and did not fit.
#[derive(Clone, Copy, Debug)]
struct Unlisted {
    omitted_before: usize,
    is_combinator: bool,
}

/// The steps of one evaluation: schemas, their keywords, and those keywords' subschemas, in order.
#[derive(Clone, Debug, Default)]
pub struct Record {
    interest: Interest,
    entries: Vec<Entry>,
    /// The innermost entry that has not ended.
    current: u32,
    unlisted: Vec<Unlisted>,
    omitted: usize,
    /// The values with an omitted error that no alternative can excuse.
    omitted_values: foldhash::HashSet<ValueId>,
}

impl Record {
    /// An empty record, to be attached to one evaluation.
    ///
    /// With [`Interest::Failures`] it keeps what failed, and with [`Interest::Successes`] what gave
    /// annotations.
    pub fn new(interest: Interest) -> Self {
        Self {
            interest,
            entries: Vec::with_capacity(50),
            ..Self::default()
        }
    }

    /// The first step, given the schema and the document that were evaluated.
    pub fn root<'a>(&'a self, schema: &'a Schema, instance: &'a Document) -> Option<Step<'a>> {
        self.step(0, schema, instance)
    }

    /// The step with this number.
    pub fn step<'a>(
        &'a self,
        index: usize,
        schema: &'a Schema,
        instance: &'a Document,
    ) -> Option<Step<'a>> {
        self.step_in(index, &schema.0, instance)
    }

    pub(crate) fn step_in<'a>(
        &'a self,
        index: usize,
        program: &'a Program,
        document: &'a Document,
    ) -> Option<Step<'a>> {
        (index < self.entries.len()).then_some(Step {
            record: self,
            program,
            document,
            index,
        })
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether nothing has been recorded.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// How much did not fit: errors if it keeps failures, and otherwise steps.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    #[inline(always)]
    fn open(&mut self, subject: Subject, instance: Value<'_>, is_combinator: bool) {
        let index = self.entries.len();
        if index >= MAX_STEPS {
            return self.open_unlisted(is_combinator);
        }
        let (instance, end) = (
            instance.id(),
            std::mem::replace(&mut self.current, index as u32),
        );
        self.entries.push(Entry {
            subject,
            instance,
            end,
            is_valid: true,
            is_consequence: false,
            is_combinator,
        });
    }

    #[cold]
    fn open_unlisted(&mut self, is_combinator: bool) {
        self.unlisted.push(Unlisted {
            omitted_before: self.omitted,
            is_combinator,
        });
    }

    /// Ends the innermost step, and drops it unless it is wanted, which may depend on its having
    /// descendants.
    #[inline(always)]
    fn close(
        &mut self,
        is_valid: bool,
        is_error: bool,
        is_wanted: impl FnOnce(&Self, bool) -> bool,
    ) -> Option<usize> {
        if let Some(unlisted) = self.unlisted.pop() {
            std::hint::cold_path();
            if self.interest == Interest::Everything || is_wanted(self, false) {
                self.omitted += usize::from(is_error || self.interest != Interest::Failures);
            } else {
                self.omitted = unlisted.omitted_before;
            }
            return None;
        }
        let (index, end) = (self.current as usize, self.entries.len());
        let entry = self.entries.get_mut(index)?;
        entry.is_valid = is_valid;
        self.current = std::mem::replace(&mut entry.end, end as u32);
        if is_wanted(self, end > index + 1) || self.interest == Interest::Everything || index == 0 {
            return Some(index);
        }
        self.entries.truncate(index);
        self.omitted = 0;
        None
    }

    pub(crate) fn omitted_values(&self) -> &foldhash::HashSet<ValueId> {
        &self.omitted_values
    }

    /// Notes a failed step that did not fit. It has ended, so only the steps around it are open.
    #[cold]
    fn note_omitted(&mut self, instance: Value<'_>) {
        let around = |&index: &usize| (index > 0).then(|| self.entries[index].end as usize);
        let mut listed = std::iter::successors(Some(self.current as usize), around);
        if !self.unlisted.iter().any(|it| it.is_combinator)
            && !listed.any(|index| self.entries[index].is_combinator)
        {
            self.omitted_values.insert(instance.id());
        }
    }

    fn is_in_combinator(&self) -> bool {
        let listed = || {
            self.entries
                .get(self.current as usize)
                .is_some_and(|entry| entry.is_combinator)
        };
        self.unlisted
            .last()
            .map_or_else(listed, |step| step.is_combinator)
    }

    fn mark_consequences(&mut self, keyword: usize, outcome: Outcome<'_>) {
        let lost: foldhash::HashSet<ValueId> = outcome.lost_to_failure().collect();
        let mut next = keyword + 1;
        while let Some(child) = self.entries.get_mut(next) {
            child.is_consequence = lost.contains(&child.instance);
            next = child.end as usize;
        }
    }
}

impl Plugin for Record {
    fn interest(&self) -> Interest {
        self.interest
    }

    #[inline(always)]
    fn before_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>) {
        self.open(Subject::Schema(schema.id()), instance, false);
    }

    #[inline(always)]
    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, instance: Value<'_>) {
        self.open(
            Subject::Keyword(keyword.id()),
            instance,
            keyword.role() == Role::Combinator,
        );
    }

    #[inline(always)]
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        let valid = outcome.is_valid();
        let is_omitted = !valid && !self.unlisted.is_empty();
        let kept = self.close(
            valid,
            !valid && keyword.role() == Role::Assertion,
            #[inline(always)]
            |record, has_descendants| match record.interest {
                Interest::Failures => !valid,
                _ => has_descendants || keyword.annotates(instance),
            },
        );
        if is_omitted && (keyword.role() == Role::Assertion || instance.is_empty()) {
            self.note_omitted(instance);
        }
        if let (Some(index), false, Op::Unevaluated(_)) = (kept, valid, keyword.op()) {
            self.mark_consequences(index, outcome);
        }
    }

    #[inline(always)]
    fn after_schema(&mut self, schema: Subschema<'_>, _: Value<'_>, valid: bool) {
        self.close(
            valid,
            !valid && schema.is_false(),
            |record, _| match record.interest {
                // Which alternatives passed is part of why a combinator failed.
                Interest::Failures => !valid || record.is_in_combinator(),
                _ => valid,
            },
        );
    }
}

/// One schema or keyword, applied to one value.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    record: &'a Record,
    program: &'a Program,
    document: &'a Document,
    index: usize,
}

impl<'a> Step<'a> {
    fn entry(self) -> &'a Entry {
        &self.record.entries[self.index]
    }

    /// Its number in the record. Steps are numbered in the order they began.
    pub fn index(self) -> usize {
        self.index
    }

    /// The number of the first step that is not inside this one.
    pub fn end(self) -> usize {
        (self.entry().end as usize).max(self.index + 1)
    }

    pub(crate) fn is_leaf(self) -> bool {
        self.end() == self.index + 1
    }

    /// The keyword, unless this step is a whole schema.
    pub fn keyword(self) -> Option<SchemaKeyword<'a>> {
        let Subject::Keyword(id) = self.entry().subject else {
            return None;
        };
        Some(SchemaKeyword {
            program: self.program,
            id,
        })
    }

    /// The schema that is applied, or that the keyword is in.
    pub fn schema(self) -> Subschema<'a> {
        match self.entry().subject {
            Subject::Schema(id) => Subschema {
                program: self.program,
                id,
            },
            Subject::Keyword(id) => SchemaKeyword {
                program: self.program,
                id,
            }
            .schema(),
        }
    }

    /// The value.
    pub fn instance(self) -> Value<'a> {
        self.document.value(self.entry().instance)
    }

    /// Whether it passed.
    pub fn is_valid(self) -> bool {
        self.entry().is_valid
    }

    /// Whether `unevaluated*` applied this schema only because something else failed.
    pub fn is_consequence(self) -> bool {
        self.entry().is_consequence
    }

    /// A schema's keywords, or a keyword's applications of its subschemas.
    pub fn children(self) -> impl Iterator<Item = Step<'a>> + Clone + use<'a> {
        let at = move |index: usize| (index < self.end()).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.end()))
    }

    /// The steps from the root down to this one.
    pub fn path(self) -> Vec<Step<'a>> {
        let towards = |step: &Self| {
            if step.index >= self.index {
                return None;
            }
            step.children()
                .take_while(|child| child.index <= self.index)
                .last()
        };
        std::iter::successors(Some(Self { index: 0, ..self }), towards).collect()
    }

    /// For a failed step, why, in a sentence. `applied_by` is the keyword that applied it, if it is
    /// a schema.
    pub(crate) fn message(self, applied_by: Option<SchemaKeyword<'_>>) -> String {
        self.complaint(applied_by).into_message()
    }

    /// The message, which says so if the failure only follows from another.
    pub(crate) fn full_message(self, applied_by: Option<SchemaKeyword<'_>>) -> String {
        let mut message = self.message(applied_by);
        if self.is_consequence() {
            message += CONSEQUENCE;
        }
        message
    }

    /// The data behind [`Self::message`].
    pub(crate) fn complaint(self, applied_by: Option<SchemaKeyword<'_>>) -> Complaint {
        let instance = self.instance();
        if let Some(keyword) = self.keyword() {
            let site = Site { keyword, instance };
            return match keyword.op() {
                // A record need not hold the inside of a combinator.
                Op::OneOf(_) if !self.is_leaf() => {
                    one_of_message(site, self.children().map(Self::is_valid)).into()
                }
                op => op.complaint(site),
            };
        }
        if self.schema().is_false() {
            return refusal(applied_by, instance);
        }
        let mut statement = format!(
            "{} does not match the schema",
            crate::wording::subject(instance)
        );
        if self.is_leaf() {
            statement += ", for reasons given elsewhere";
        }
        statement.into()
    }
}
