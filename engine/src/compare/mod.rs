//! One schema and one instance under every built-in dialect, keyword by keyword.

mod reading;
mod reasons;

use std::collections::BTreeMap;

use self::reading::Reading;
use crate::diagnostic::{Cause, Error};
use crate::dialect::BUILT_IN;
use crate::document::{Span, Value};
use crate::engine::Engine;
use crate::kernel::evaluate::Cancel;
use crate::source::Source;

/// The result of [`Engine::compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each of [`BUILT_IN`], in that order.
    pub columns: Vec<Column>,
    /// The keywords that matter in at least one dialect, by document and in source order.
    pub rows: Vec<Row>,
}

/// The verdict under one dialect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// The dialect's short name.
    pub dialect: &'static str,
    /// The verdict, or why the schema cannot be used in this dialect.
    pub verdict: Result<bool, Error>,
}

/// One keyword under each dialect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The document it is in.
    pub source: Source,
    /// Its JSON Pointer in that document.
    pub pointer: String,
    /// Its name.
    pub name: String,
    /// Where its name is written.
    pub span: Span,
    /// What to mark in the instance: the first value that it failed on, or else was applied to.
    pub instance_span: Option<Span>,
    /// One for each column.
    pub statuses: Vec<Status>,
    /// If the statuses differ, the rule that causes it.
    pub reason: Option<String>,
    /// The same rule in parts, each about one group of dialects.
    pub sentences: Vec<String>,
    /// Whether that rule is about another keyword, which this one only follows.
    pub is_derived: bool,
}

/// What became of a keyword under one dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It was evaluated and never failed.
    Passed,
    /// It failed at least once.
    Failed,
    /// It judges nothing itself, but changes a neighbour's meaning or names the schema.
    InEffect,
    /// Evaluation did not get to it.
    NotReached,
    /// The dialect knows it, but it has no effect where it stands.
    Ignored,
    /// The dialect has no such keyword.
    Unknown,
    /// The dialect refuses it, or its value.
    NotAllowed,
    /// It is a reference whose target was not found.
    Unresolved,
}

impl Status {
    /// In words, such as "not allowed".
    pub fn described(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::InEffect => "in effect",
            Self::NotReached => "not reached",
            Self::Ignored => "ignored",
            Self::Unknown => "unknown",
            Self::NotAllowed => "not allowed",
            Self::Unresolved => "unresolved",
        }
    }
}

impl Engine {
    /// Reads the schema at a URI or a path as each built-in dialect in turn, whatever its
    /// `$schema`.
    ///
    /// # Errors
    /// Only if no dialect finds the schema, or on cancellation. Other faults are a column's
    /// verdict.
    pub fn compare(
        &self,
        target: &str,
        instance: Value<'_>,
        cancel: &Cancel,
    ) -> Result<Comparison, Error> {
        let readings = BUILT_IN
            .iter()
            .map(|&(name, _)| Reading::of(self, name, target, instance, cancel))
            .collect::<Result<Vec<_>, _>>()?;
        if !readings.iter().any(Reading::has_entry) {
            readings
                .last()
                .and_then(|reading| reading.verdict.clone().err())
                .map_or(Ok(()), Err)?;
        }
        let mut sources: Vec<&Source> = Vec::new();
        let mut places = BTreeMap::new();
        for (source, key) in readings.iter().flat_map(Reading::notable_keys) {
            let number = sources
                .iter()
                .position(|known| known.location() == source.location())
                .unwrap_or(sources.len());
            if number == sources.len() {
                sources.push(source);
            }
            places.insert((number, key.span(), key.id()), (source, key));
        }
        let mut rows = Vec::new();
        for (source, key) in places.into_values() {
            if cancel.is_cancelled() {
                return Err(Error::new(Cause::Cancelled, "the comparison was cancelled"));
            }
            let cells: Vec<_> = readings
                .iter()
                .map(|reading| reading.cell(source, key))
                .collect();
            let name = key.as_str().unwrap_or_default().to_owned();
            let statuses: Vec<Status> = cells.iter().map(|cell| cell.status).collect();
            let sentences = reasons::own_rule(&name, &cells);
            let reason = (!sentences.is_empty()).then(|| sentences.join(" "));
            let is_derived =
                reason.is_none() && statuses.iter().any(|&status| status != statuses[0]);
            let instance_span = cells
                .iter()
                .filter(|cell| cell.instance.is_some())
                .max_by_key(|cell| cell.status == Status::Failed);
            let instance_span = instance_span.and_then(|cell| cell.instance);
            rows.push(Row {
                source: source.clone(),
                pointer: key.pointer(),
                name,
                span: key.span(),
                instance_span,
                statuses,
                reason,
                sentences,
                is_derived,
            });
        }
        reasons::add_derived(&mut rows);
        let columns = readings
            .into_iter()
            .map(|reading| Column {
                dialect: reading.name,
                verdict: reading.verdict,
            })
            .collect();
        Ok(Comparison { columns, rows })
    }
}
