//! Coverage as plain data, which can be merged across schemas and exported.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::{Coverage, possible_outcomes};
use crate::document::Span;
use crate::kernel::keywords::Op;
use crate::kernel::schema::Subschema;
use crate::source::{Origin, Source};
use crate::wording;

/// Every assertion and applicator keyword and every subschema, reached or not, by document and in
/// source order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CoverageReport {
    /// The documents.
    pub sources: Vec<Source>,
    /// The keywords.
    pub keywords: Vec<KeywordCoverage>,
    /// The subschemas.
    pub subschemas: Vec<SubschemaCoverage>,
}

/// How often one keyword passed and failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct KeywordCoverage {
    /// Its canonical URI.
    pub location: String,
    /// Its document, in [`CoverageReport::sources`].
    pub source: usize,
    /// Its JSON Pointer in that document.
    pub pointer: String,
    /// Its name.
    pub name_span: Span,
    /// Its name and its value.
    pub span: Span,
    /// How often it passed. For `if`, how often its subschema did.
    pub passed: u64,
    /// How often it failed.
    pub failed: u64,
    /// Whether any value could pass it.
    pub can_pass: bool,
    /// Whether any value could fail it.
    pub can_fail: bool,
    /// The numbers of the first 50 instances that reached it.
    pub instances: Vec<usize>,
    /// The numbers of the first 50 instances that it failed on.
    pub failing: Vec<usize>,
    /// The values of an `enum`, or the alternatives of a `type`, that no instance had, as JSON.
    pub unseen: Vec<String>,
}

/// How often one subschema was applied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SubschemaCoverage {
    /// Its document, in [`CoverageReport::sources`].
    pub source: usize,
    /// Its JSON Pointer in that document.
    pub pointer: String,
    /// Where it is written.
    pub span: Span,
    /// How often it was applied.
    pub applied: u64,
}

/// How far the instances got with a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reached {
    /// It was never evaluated.
    Never,
    /// It only failed, and could pass.
    OnlyFailed,
    /// It only passed, and could fail.
    OnlyPassed,
    /// Every branch that can happen did.
    Fully,
}

impl Reached {
    /// What is missing, in words.
    pub fn described(self) -> &'static str {
        match self {
            Self::Never => "never evaluated",
            Self::OnlyFailed => "never passed",
            Self::OnlyPassed => "never failed",
            Self::Fully => "covered",
        }
    }
}

impl KeywordCoverage {
    /// How far the instances got with it.
    pub fn reached(&self) -> Reached {
        match (self.passed, self.failed) {
            (0, 0) => Reached::Never,
            (0, _) if self.can_pass => Reached::OnlyFailed,
            (_, 0) if self.can_fail => Reached::OnlyPassed,
            _ => Reached::Fully,
        }
    }

    /// What is still untested, in words. It is empty if nothing is.
    pub fn gap(&self) -> String {
        let mut unseen = None;
        if !self.unseen.is_empty() && self.reached() != Reached::Never {
            let list = wording::list(self.unseen.iter().cloned(), "and");
            unseen = Some(format!("{list} never seen"));
        }
        let missing = Some(self.reached())
            .filter(|&reached| reached != Reached::Fully)
            .map(|it| it.described().to_owned());
        missing
            .into_iter()
            .chain(unseen)
            .collect::<Vec<_>>()
            .join("; ")
    }

    /// The count of each branch that can happen.
    pub(super) fn branches(&self) -> impl Iterator<Item = u64> + use<> {
        [(self.can_pass, self.passed), (self.can_fail, self.failed)]
            .into_iter()
            .filter(|&(can, count)| can || count > 0)
            .map(|it| it.1)
    }
}

/// So many out of so many.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ratio {
    /// How many were reached.
    pub covered: usize,
    /// How many there are.
    pub total: usize,
}

impl Ratio {
    /// From 0 to 100. With nothing to cover it is 100.
    pub fn percent(self) -> f64 {
        if self.total == 0 {
            100.0
        } else {
            100.0 * self.covered as f64 / self.total as f64
        }
    }

    fn of(counts: impl Iterator<Item = u64>) -> Self {
        counts.fold(Self::default(), |sum, count| Self {
            covered: sum.covered + usize::from(count > 0),
            total: sum.total + 1,
        })
    }
}

impl std::fmt::Display for Ratio {
    /// Rounds down, so that only full coverage reads 100%.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&format!("{}%", self.percent().floor()))
    }
}

/// The three measures of coverage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Keywords that were evaluated.
    pub keywords: Ratio,
    /// Passes and failures that happened, of those that can.
    pub branches: Ratio,
    /// Subschemas that were applied.
    pub subschemas: Ratio,
}

impl Coverage {
    /// The counts so far. Built-in meta-schemas are left out, unless the schema itself is one.
    pub fn report(&self) -> CoverageReport {
        let is_built_in = |schema: Subschema<'_>| schema.source().origin() == Origin::BuiltIn;
        let is_counted = |schema| !is_built_in(schema) || is_built_in(self.schema.root());
        let mut report = CoverageReport::default();
        let mut numbers = HashMap::<*const Source, usize>::default();
        let mut number_of = |schema: Subschema<'_>| {
            *numbers.entry(schema.source()).or_insert_with(|| {
                report.sources.push(schema.source().clone());
                report.sources.len() - 1
            })
        };
        for (schema, &applied) in self.schema.subschemas().zip(&self.subschemas) {
            if !is_counted(schema) {
                continue;
            }
            let (pointer, span) = (schema.value().pointer(), schema.value().span());
            report.subschemas.push(SubschemaCoverage {
                source: number_of(schema),
                pointer,
                span,
                applied,
            });
        }
        for (keyword, counts) in self
            .schema
            .keywords()
            .zip(&self.keywords)
            .filter(|(keyword, _)| keyword.role().judges() && is_counted(keyword.schema()))
        {
            let listed = match keyword.op() {
                Op::Enum(_) | Op::Type(_) => keyword.value().items().enumerate().collect(),
                _ => Vec::new(),
            }
            .into_iter();
            let [can_pass, can_fail] = possible_outcomes(keyword);
            report.keywords.push(KeywordCoverage {
                location: keyword.location(),
                source: number_of(keyword.schema()),
                pointer: keyword.value().pointer(),
                name_span: keyword.key().span(),
                span: keyword.value().span_with_name(),
                passed: counts.passed,
                failed: counts.failed,
                can_pass,
                can_fail,
                instances: counts.instances.clone(),
                failing: counts.failing.clone(),
                unseen: listed
                    .filter(|&(index, _)| !counts.has_seen(index))
                    .map(|(_, it)| wording::literal(it))
                    .collect(),
            });
        }
        report.sort();
        report
    }
}

impl CoverageReport {
    fn sort(&mut self) {
        self.keywords
            .sort_by_key(|keyword| (keyword.source, keyword.span.start));
        self.subschemas
            .sort_by_key(|schema| (schema.source, schema.span.start));
    }

    /// The totals over all documents.
    pub fn totals(&self) -> Totals {
        self.totals_where(|_| true)
    }

    /// The totals of one of the [`Self::sources`].
    pub fn totals_of(&self, source: usize) -> Totals {
        self.totals_where(|other| other == source)
    }

    fn totals_where(&self, counts: impl Fn(usize) -> bool) -> Totals {
        let keywords = self
            .keywords
            .iter()
            .filter(|keyword| counts(keyword.source));
        Totals {
            keywords: Ratio::of(
                keywords
                    .clone()
                    .map(|keyword| keyword.passed + keyword.failed),
            ),
            branches: Ratio::of(keywords.flat_map(KeywordCoverage::branches)),
            subschemas: Ratio::of(
                self.subschemas
                    .iter()
                    .filter(|schema| counts(schema.source))
                    .map(|schema| schema.applied),
            ),
        }
    }

    /// Adds the report of another schema. What both list is counted once.
    pub fn merge(&mut self, other: Self) {
        let mut number_of = |source: &Source| {
            self.sources
                .iter()
                .position(|known| known.location() == source.location())
                .unwrap_or_else(|| {
                    self.sources.push(source.clone());
                    self.sources.len() - 1
                })
        };
        let numbers: Vec<usize> = other.sources.iter().map(&mut number_of).collect();
        let keywords = other.keywords.into_iter().map(|it| KeywordCoverage {
            source: numbers[it.source],
            ..it
        });
        merge_by(
            &mut self.keywords,
            keywords,
            |it| (it.source, it.pointer.clone()),
            |own, more| {
                own.passed += more.passed;
                own.failed += more.failed;
                own.unseen.retain(|value| more.unseen.contains(value));
                own.instances.extend(more.instances);
                own.failing.extend(more.failing);
            },
        );
        let subschemas = other.subschemas.into_iter().map(|it| SubschemaCoverage {
            source: numbers[it.source],
            ..it
        });
        merge_by(
            &mut self.subschemas,
            subschemas,
            |it| (it.source, it.pointer.clone()),
            |own, more| own.applied += more.applied,
        );
        self.sort();
    }
}

fn merge_by<T>(
    own: &mut Vec<T>,
    more: impl Iterator<Item = T>,
    key: impl Fn(&T) -> (usize, String),
    add: impl Fn(&mut T, T),
) {
    let mut places: HashMap<_, usize> = own.iter().map(&key).zip(0..).collect();
    for item in more {
        match places.entry(key(&item)) {
            Entry::Occupied(place) => add(&mut own[*place.get()], item),
            Entry::Vacant(_) => own.push(item),
        }
    }
}
