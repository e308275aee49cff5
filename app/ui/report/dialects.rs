//! The table of dialects.

use schemascope_engine::compare::{self, Status};
use schemascope_engine::uri;

use super::Row;
use super::row::{file_and_line, readable};
use crate::analysis::dialects::{self, Compared};
use crate::analysis::{Blocker, Snapshot, ValueName, Verdict};

pub(crate) struct DialectsView {
    pub(crate) name: ValueName,
    /// One for each dialect.
    pub(crate) columns: Vec<Column>,
    /// One for each group of dialects that agree on everything.
    pub(crate) merged: Vec<Column>,
    pub(crate) rows: Vec<DialectRow>,
}

#[derive(Clone)]
pub(crate) struct Column {
    pub(crate) dialects: Vec<&'static str>,
    /// The place of its status in each row.
    pub(crate) index: usize,
    pub(crate) verdict: Verdict,
    pub(crate) error: String,
}

pub(crate) struct DialectRow {
    /// Its text is the rule behind any difference.
    pub(crate) row: Row,
    pub(crate) statuses: Vec<Status>,
    /// Whether the dialects differ here by a rule about this very keyword.
    pub(crate) is_cause: bool,
    /// An `if` does not pass or fail, but holds or does not.
    pub(crate) is_condition: bool,
}

pub(crate) fn view(snapshot: &Snapshot) -> Result<DialectsView, Blocker> {
    let compared = dialects::compare(snapshot)?;
    let mut columns = Vec::new();
    for (index, column) in compared.comparison.columns.iter().enumerate() {
        let error = match &column.verdict {
            Ok(_) => String::new(),
            Err(error) => readable(snapshot, &error.diagnostics()[0]),
        };
        columns.push(Column {
            dialects: vec![column.dialect],
            index,
            verdict: Verdict::of(&column.verdict),
            error,
        });
    }
    let rows: Vec<DialectRow> = compared
        .comparison
        .rows
        .iter()
        .map(|it| row(snapshot, &compared, it))
        .collect();
    Ok(DialectsView {
        name: compared.current.name,
        merged: merged(&columns, &rows),
        columns,
        rows,
    })
}

fn merged(columns: &[Column], rows: &[DialectRow]) -> Vec<Column> {
    let mut merged: Vec<Column> = Vec::new();
    for column in columns {
        let agrees = |other: &&mut Column| {
            other.verdict == column.verdict
                && rows
                    .iter()
                    .all(|row| row.statuses[other.index] == row.statuses[column.index])
        };
        match merged.iter_mut().find(agrees) {
            Some(group) => group.dialects.extend(&column.dialects),
            None => merged.push(column.clone()),
        }
    }
    merged
}

fn row(snapshot: &Snapshot, compared: &Compared, keyword: &compare::Row) -> DialectRow {
    let (current, document) = (&compared.current, keyword.source.location());
    let lead = if document == compared.schema.file.uri() {
        keyword.pointer.clone()
    } else {
        format!("{}#{}", uri::short_name(document), keyword.pointer)
    };
    // A long rule reads best with a line for each group of dialects.
    let between = if keyword.sentences.len() > 2 {
        "\n"
    } else {
        " "
    };
    DialectRow {
        is_cause: keyword.reason.is_some() && !keyword.is_derived,
        is_condition: keyword.name == "if",
        statuses: keyword.statuses.clone(),
        row: Row {
            lead,
            text: keyword.sentences.join(between),
            trail: file_and_line(&keyword.source, keyword.span),
            schema: Some(snapshot.span_in(&keyword.source, keyword.span)),
            instance: keyword
                .instance_span
                .map(|span| snapshot.span(&current.file, current.value.in_file(span))),
            ..Row::default()
        },
    }
}
