//! The table of dialects.

use schemascope_engine::compare::{self, Status};
use schemascope_engine::uri;

use super::Row;
use super::row::{file_and_line, readable};
use crate::analysis::dialects::{self, Compared};
use crate::analysis::{Blocker, Snapshot, ValueName, Verdict};

pub(crate) struct DialectsView {
    pub(crate) name: ValueName,
    /// Each dialect's name, its verdict, and any error.
    pub(crate) columns: Vec<(&'static str, Verdict, String)>,
    pub(crate) rows: Vec<DialectRow>,
}

pub(crate) struct DialectRow {
    /// Its text is the rule behind any difference.
    pub(crate) row: Row,
    pub(crate) statuses: Vec<Status>,
    /// Whether the dialects differ here by a rule about this very keyword.
    pub(crate) is_cause: bool,
}

pub(crate) fn view(snapshot: &Snapshot) -> Result<DialectsView, Blocker> {
    let compared = dialects::compare(snapshot)?;
    let mut columns = Vec::new();
    for column in &compared.comparison.columns {
        let error = match &column.verdict {
            Ok(_) => String::new(),
            Err(error) => readable(snapshot, &error.diagnostics()[0]),
        };
        columns.push((column.dialect, Verdict::of(&column.verdict), error));
    }
    let rows = compared
        .comparison
        .rows
        .iter()
        .map(|it| row(snapshot, &compared, it))
        .collect();
    Ok(DialectsView {
        name: compared.current.name,
        columns,
        rows,
    })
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
