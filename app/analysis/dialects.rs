//! The schema and the instance under every dialect.

use schemascope_engine::uri;

use super::row::file_and_line;
use super::session::Session;
use super::{Blocker, DialectRow, DialectsView, Row, Verdict};

pub(super) fn compare(session: &Session) -> Result<DialectsView, Blocker> {
    let (target, (file, values)) = (session.entry_target()?, session.instance()?);
    let comparison =
        session
            .engine()
            .compare(&target, values[0].document.root(), &session.cancel)?;
    let columns = comparison.columns.iter().map(|column| {
        let error = column
            .verdict
            .as_ref()
            .err()
            .map(|error| session.readable(&error.diagnostics()[0].message));
        (
            column.dialect,
            Verdict::of(&column.verdict),
            error.unwrap_or_default(),
        )
    });
    let columns = columns.collect();
    let rows = comparison.rows.into_iter().map(|compared| DialectRow {
        is_cause: compared.reason.is_some() && !compared.is_derived,
        statuses: compared.statuses,
        row: Row {
            lead: match compared.source.location() {
                own if own == uri::split_fragment(&target).0 => compared.pointer,
                other => format!("{}#{}", uri::short_name(other), compared.pointer),
            },
            text: compared.reason.unwrap_or_default(),
            trail: file_and_line(&compared.source, compared.span),
            schema: Some(session.spot_in(&compared.source, compared.span)),
            instance: compared
                .instance_span
                .map(|span| session.spot(&file, span.shifted(values[0].offset))),
            ..Row::default()
        },
    });
    Ok(DialectsView {
        columns,
        rows: rows.collect(),
    })
}
