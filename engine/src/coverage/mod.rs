//! Which keywords, branches and subschemas a set of instances reached.

mod export;
mod html;
mod outcomes;
mod report;

pub(crate) use outcomes::possible_outcomes;
pub use report::{CoverageReport, KeywordCoverage, Ratio, Reached, SubschemaCoverage, Totals};

use crate::document::Value;
use crate::kernel::evaluate::{Outcome, Plugin};
use crate::kernel::keywords::{Op, Types};
use crate::kernel::schema::{Schema, SchemaKeyword, Subschema};

/// How many of the instances that reached a keyword are remembered.
const REMEMBERED: usize = 50;

#[derive(Clone, Debug, Default)]
pub(crate) struct Counts {
    pub(crate) passed: u64,
    pub(crate) failed: u64,
    instances: Vec<usize>,
    failing: Vec<usize>,
    /// For `enum` and `type`: which of the listed values have been met.
    seen: Vec<bool>,
}

impl Counts {
    pub(crate) fn has_seen(&self, index: usize) -> bool {
        self.seen.get(index) == Some(&true)
    }
}

/// A plugin that counts, over any number of evaluations of one schema.
///
/// Compile with [`Reach::Definitions`](crate::Reach::Definitions) to have unused definitions listed
/// too.
#[derive(Clone, Debug)]
pub struct Coverage {
    schema: Schema,
    pub(crate) keywords: Vec<Counts>,
    subschemas: Vec<u64>,
    instance: usize,
}

impl Coverage {
    /// Nothing reached yet. Attach it only to evaluations of this schema.
    pub fn new(schema: &Schema) -> Self {
        let (keywords, subschemas) = (
            vec![Counts::default(); schema.keywords().len()],
            vec![0; schema.subschemas().len()],
        );
        Self {
            schema: schema.clone(),
            keywords,
            subschemas,
            instance: 0,
        }
    }

    /// Gives the evaluations that follow a number, by which [`KeywordCoverage::instances`] names
    /// them.
    pub fn set_instance(&mut self, number: usize) {
        self.instance = number;
    }

    /// Adds the counts of another plugin for the same schema, such as another thread's.
    pub fn merge(&mut self, other: &Self) {
        for (own, more) in self.subschemas.iter_mut().zip(&other.subschemas) {
            *own += more;
        }
        for (own, more) in self.keywords.iter_mut().zip(&other.keywords) {
            own.passed += more.passed;
            own.failed += more.failed;
            own.instances
                .extend(more.instances.iter().take(REMEMBERED - own.instances.len()));
            own.failing
                .extend(more.failing.iter().take(REMEMBERED - own.failing.len()));
            own.seen.resize(own.seen.len().max(more.seen.len()), false);
            for (own, more) in own.seen.iter_mut().zip(&more.seen) {
                *own |= more;
            }
        }
    }
}

/// Whether a value is the one that an entry of `enum` or `type` lists.
fn is_listed_as(keyword: SchemaKeyword<'_>, listed: Value<'_>, instance: Value<'_>) -> bool {
    match (keyword.op(), listed.as_str()) {
        (Op::Type(_), Some("integer")) => instance
            .as_number()
            .is_some_and(|number| number.is_integer()),
        (Op::Type(_), Some(name)) => Types::NAMED
            .iter()
            .any(|&(named, tags, _)| named == name && tags & instance.tag().bit() != 0),
        _ => listed == instance,
    }
}

impl Plugin for Coverage {
    fn after_keyword(
        &mut self,
        keyword: SchemaKeyword<'_>,
        instance: Value<'_>,
        outcome: Outcome<'_>,
    ) {
        if !keyword.role().judges() {
            return;
        }
        let Some(counts) = self.keywords.get_mut(keyword.id().index()) else {
            return;
        };
        let passed = outcome.took_passing_branch(keyword);
        *(if passed {
            &mut counts.passed
        } else {
            &mut counts.failed
        }) += 1;
        for list in [
            Some(&mut counts.instances),
            (!passed).then_some(&mut counts.failing),
        ]
        .into_iter()
        .flatten()
        {
            if list.len() < REMEMBERED && list.last() != Some(&self.instance) {
                list.push(self.instance);
            }
        }
        if passed && matches!(keyword.op(), Op::Enum(_) | Op::Type(_)) {
            let listed = keyword.value().items();
            counts.seen.resize(listed.len(), false);
            for (seen, listed) in counts
                .seen
                .iter_mut()
                .zip(listed)
                .filter(|(seen, _)| !**seen)
            {
                *seen = is_listed_as(keyword, listed, instance);
            }
        }
    }

    fn after_schema(&mut self, schema: Subschema<'_>, _: Value<'_>, _: bool) {
        if let Some(count) = self.subschemas.get_mut(schema.id().index()) {
            *count += 1;
        }
    }
}
