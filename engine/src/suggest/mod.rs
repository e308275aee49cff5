//! Test instances that reach the branches which coverage shows as unreached.
//!
//! A branch and the route to it become goals for the solver. The engine runs every candidate, and
//! only one that takes the branch is kept.

mod describe;
mod edges;
mod entry;
mod finder;
mod goal;
mod plausible;
mod route;
mod search;
mod seeds;
mod trial;

use self::goal::Verdict;
use self::search::Search;
use crate::coverage::{CoverageReport, possible_outcomes};
use crate::diagnostic::{Error, Place};
use crate::document::{Json, Value};
use crate::kernel::evaluate::Cancel;
use crate::kernel::keywords::Op;
use crate::kernel::schema::{Schema, SchemaKeyword};

/// A case for each country or currency would bury the others.
const LONGEST_ENUM: usize = 12;

/// An instance that reaches a branch, or has a value at a limit or of a short `enum`, as none
/// before it does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it tests, such as "quantity below the minimum". No two are the same.
    pub description: String,
    /// The instance.
    pub instance: Json,
    /// The engine's verdict on it.
    pub valid: bool,
    /// The keyword whose branch it takes.
    pub place: Place,
}

/// A branch for which no instance was found. There may be none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unreached {
    /// What is missing, such as "minimum never fails".
    pub description: String,
    /// Where the keyword is written.
    pub place: Place,
}

/// What [`Schema::suggest`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suggestions {
    /// The new instances.
    pub cases: Vec<Suggestion>,
    /// The branches that are still unreached, in source order.
    pub unreached: Vec<Unreached>,
    /// The coverage of the given instances and the cases together, numbered in that order.
    pub coverage: CoverageReport,
}

/// One of a keyword's two branches.
#[derive(Clone, Copy)]
struct Target<'s> {
    keyword: SchemaKeyword<'s>,
    verdict: Verdict,
    aim: Aim,
}

/// Which of the values that take a branch is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// One right at the keyword's limit.
    Edge,
    Any,
    /// The one at this index of an `enum`.
    Listed(usize),
}

impl<'s> Target<'s> {
    /// The branches that coverage counts.
    fn all(schema: &'s Schema) -> impl Iterator<Item = Self> {
        schema
            .keywords()
            .filter(|keyword| keyword.role().judges())
            .flat_map(|keyword| {
                let branches = [Verdict::Pass, Verdict::Fail]
                    .into_iter()
                    .zip(possible_outcomes(keyword));
                branches
                    .filter(|&(_, is_possible)| is_possible)
                    .map(move |(verdict, _)| Self {
                        keyword,
                        verdict,
                        aim: Aim::Any,
                    })
            })
    }

    /// The values of an `enum` that is short enough to be tested in full.
    fn listed_values(keyword: SchemaKeyword<'s>) -> Vec<Self> {
        let count = keyword.value().len();
        if !matches!(keyword.op(), Op::Enum(_)) || count > LONGEST_ENUM {
            return Vec::new();
        }
        let target = |index| Self {
            keyword,
            verdict: Verdict::Pass,
            aim: Aim::Listed(index),
        };
        (0..count).map(target).collect()
    }

    fn listed_value(self) -> Option<Value<'s>> {
        match self.aim {
            Aim::Listed(index) => self.keyword.value().item(index),
            Aim::Edge | Aim::Any => None,
        }
    }
}

impl Schema {
    /// Builds small instances for the branches that the given ones do not reach, starting from the
    /// valid ones.
    ///
    /// The same input gives the same result: the search is bounded by the work it does, not by the
    /// clock.
    ///
    /// # Errors
    /// It was cancelled, or one of the given instances has no verdict.
    pub fn suggest(&self, instances: &[Value<'_>], cancel: &Cancel) -> Result<Suggestions, Error> {
        Search::new(self, instances, cancel)?.run()
    }
}

/// A value that passes all of these subschemas, or else the first: the author's own if there is
/// one.
pub(crate) fn example(
    schema: &Schema,
    subschemas: &[crate::kernel::schema::Subschema<'_>],
) -> Option<Json> {
    let Some(first) = subschemas.first() else {
        return Some("".into());
    };
    for subschema in subschemas {
        let written = subschema.value();
        let examples = written.get("examples").into_iter().flat_map(Value::items);
        let mut given = written.get("default").into_iter().chain(examples);
        if let Some(value) = given.find(|&it| first.is_valid(it) == Ok(true)) {
            return Some(value.into());
        }
    }
    let mut finder = finder::Finder::new(schema, &Cancel::new());
    let goals: Vec<_> = subschemas
        .iter()
        .map(|it| goal::Goal::Schema(it.id(), goal::Verdict::Pass))
        .collect();
    [&goals[..], &goals[..1]]
        .into_iter()
        .find_map(|goals| finder.attempt(goals, None))
}
