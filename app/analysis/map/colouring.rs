//! What the current value, or the coverage, says of each subschema.

use std::collections::{HashMap, HashSet};

use schemascope_engine::coverage::Reached;
use schemascope_engine::document::{Span, ValueId};
use schemascope_engine::keyword::Role;
use schemascope_engine::{Outcome, Plugin, Schema, SchemaId, SchemaKeyword, Subschema, Value};

use super::Status;
use crate::analysis::coverage::{self, Extent, Scope};
use crate::analysis::{Blocker, Snapshot};

pub(super) struct Colours {
    pub(super) caption: String,
    basis: Basis,
}

enum Basis {
    Nothing,
    Value(HashSet<Mark>),
    /// By each keyword's document and the place of its name.
    Coverage(HashMap<String, HashMap<Span, Reached>>),
}

#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Passed(SchemaId),
    Failed(SchemaId),
    Lacks(SchemaId, String),
    Has(SchemaId, String),
}

impl Colours {
    pub(super) fn of_current_value(snapshot: &Snapshot, schema: &Schema) -> Result<Self, Blocker> {
        let current = match snapshot.subject().value {
            Ok(current) => current,
            // The last map stays while the value is being typed.
            Err(blocker @ Blocker::Faults(_)) => return Err(blocker),
            Err(_) => {
                return Ok(Self {
                    caption: "No value to colour it by".to_owned(),
                    basis: Basis::Nothing,
                });
            }
        };
        let evaluation = || {
            schema
                .evaluation(current.value.root())
                .cancel(&snapshot.cancel)
        };
        let causes = evaluation()
            .explain()?
            .causes()
            .map(|it| (it.schema, it.instance))
            .collect();
        let mut marker = Marker {
            causes,
            ..Marker::default()
        };
        evaluation().plugin(&mut marker).run()?;
        Ok(Self {
            caption: format!("Coloured by {}", current.name),
            basis: Basis::Value(marker.marks.into_iter().collect()),
        })
    }

    pub(super) fn of_coverage(snapshot: &Snapshot) -> Result<Self, Blocker> {
        let measured = coverage::measure(snapshot, Scope::All, Extent::OnShow)?;
        let mut by_file = HashMap::<String, HashMap<Span, Reached>>::new();
        for keyword in &measured.report.keywords {
            let file = measured.report.sources[keyword.source].location();
            by_file
                .entry(file.to_owned())
                .or_default()
                .insert(keyword.name_span, keyword.reached());
        }
        Ok(Self {
            caption: "Coloured by what the instances and tests reach".to_owned(),
            basis: Basis::Coverage(by_file),
        })
    }

    /// The first is the one that is applied, and holds the others.
    pub(super) fn status(&self, schemas: &[Subschema<'_>]) -> Option<Status> {
        let own = schemas.first()?.id();
        match &self.basis {
            Basis::Nothing => None,
            Basis::Value(marks) if marks.contains(&Mark::Failed(own)) => Some(Status::Failed),
            Basis::Value(marks) if marks.contains(&Mark::Passed(own)) => Some(Status::Passed),
            Basis::Value(_) => Some(Status::NotReached),
            Basis::Coverage(by_file) => {
                let keywords = schemas.iter().flat_map(|it| it.keywords());
                let of = |it: SchemaKeyword<'_>| {
                    by_file
                        .get(it.schema().source().location())?
                        .get(&it.key().span())
                        .copied()
                };
                let reached: Vec<Reached> = keywords.filter_map(of).collect();
                match reached.first()? {
                    _ if reached.iter().all(|&it| it == Reached::Never) => Some(Status::NotReached),
                    _ if reached.iter().all(|&it| it == Reached::Fully) => Some(Status::Covered),
                    _ => Some(Status::PartlyCovered),
                }
            }
        }
    }

    /// How the current value fared with a name that one of these schemas requires.
    pub(super) fn presence(&self, schemas: &[Subschema<'_>], name: &str) -> Option<Status> {
        let Basis::Value(marks) = &self.basis else {
            return None;
        };
        let any = |mark: fn(SchemaId, String) -> Mark| {
            schemas
                .iter()
                .any(|it| marks.contains(&mark(it.id(), name.to_owned())))
        };
        if any(Mark::Lacks) {
            return Some(Status::Failed);
        }
        Some(if any(Mark::Has) {
            Status::Passed
        } else {
            Status::NotReached
        })
    }
}

/// Marks what was applied, but not the alternatives and conditions that the value was not meant
/// for.
#[derive(Default)]
struct Marker {
    causes: HashSet<(SchemaId, ValueId)>,
    marks: Vec<Mark>,
    /// For each open schema: how many marks and causes there were before it.
    starts: Vec<(usize, usize)>,
    causes_met: usize,
    /// For each open keyword: whether its subschemas may fail without harm.
    is_trying: Vec<bool>,
}

impl Plugin for Marker {
    fn before_schema(&mut self, _: Subschema<'_>, _: Value<'_>) {
        self.starts.push((self.marks.len(), self.causes_met));
    }

    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, _: Value<'_>) {
        self.is_trying
            .push(keyword.role() == Role::Combinator || keyword.name() == "if");
    }

    fn after_keyword(&mut self, keyword: SchemaKeyword<'_>, instance: Value<'_>, _: Outcome<'_>) {
        self.is_trying.pop();
        if keyword.name() == "required" && instance.is_object() {
            for name in keyword.value().items().filter_map(Value::as_str) {
                let mark = if instance.get(name).is_some() {
                    Mark::Has
                } else {
                    Mark::Lacks
                };
                self.marks
                    .push(mark(keyword.schema().id(), name.to_owned()));
            }
        }
    }

    fn after_schema(&mut self, schema: Subschema<'_>, instance: Value<'_>, valid: bool) {
        let (marks_before, causes_before) = self.starts.pop().unwrap_or_default();
        self.causes_met +=
            usize::from(!valid && self.causes.contains(&(schema.id(), instance.id())));
        if valid {
            self.marks.push(Mark::Passed(schema.id()));
        } else if self.is_trying.last() == Some(&true) && self.causes_met == causes_before {
            self.marks.truncate(marks_before);
        } else {
            self.marks.push(Mark::Failed(schema.id()));
        }
    }
}
