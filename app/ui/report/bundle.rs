//! The bundle's text, and what it embeds.

use ropey::Rope;
use schemascope_engine::bundle::BundleOptions;

use super::row::readable;
use super::{Row, Rows};
use crate::analysis::assist::origin_in_words;
use crate::analysis::bundle::{self, Alone};
use crate::analysis::{Blocker, Snapshot, Verdict};
use crate::ui::widgets::Icon;

pub(crate) struct BundleView {
    pub(crate) text: Rope,
    pub(crate) rows: Rows,
    /// Whether the values get the same results from the bundle alone, and the sentence that says
    /// so.
    pub(crate) check: (Verdict, String),
}

pub(crate) fn view(snapshot: &Snapshot, options: &BundleOptions) -> Result<BundleView, Blocker> {
    let preview = bundle::preview(snapshot, options)?;
    let mut rows = Vec::new();
    for embedded in &preview.bundle.embedded {
        let source = &embedded.source;
        rows.push(Row {
            lead: embedded.identifier.clone(),
            schema: Some(snapshot.span_in(source, source.document().root().focus_span())),
            ..Row::new(Icon::Note, origin_in_words(source.origin()))
        });
    }
    rows.extend(
        preview
            .bundle
            .warnings
            .iter()
            .map(|it| Row::of_diagnostic(snapshot, it)),
    );
    let check = match &preview.alone {
        Alone::Agrees(0) => (
            Verdict::Valid,
            "It compiles alone. There is no instance to compare results on.".to_owned(),
        ),
        Alone::Agrees(1) => (
            Verdict::Valid,
            "The one value at hand gets the same result from the bundle alone.".to_owned(),
        ),
        Alone::Agrees(count) => (
            Verdict::Valid,
            format!("All {count} instances and tests get the same results from the bundle alone."),
        ),
        Alone::Untried => (
            Verdict::Error,
            "The description does not use the schema on show, so no results were compared."
                .to_owned(),
        ),
        Alone::Differs(name) => (
            Verdict::Invalid,
            format!("The bundle alone gives {name} another result."),
        ),
        Alone::Unusable(fault) => (
            Verdict::Error,
            format!("It does not stand alone: {}", readable(snapshot, fault)),
        ),
    };
    Ok(BundleView {
        text: Rope::from(preview.text),
        rows: rows.into(),
        check,
    })
}
