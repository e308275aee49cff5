//! Schemas in a later dialect, with the check that values keep their verdicts.

mod preview;
mod together;

pub(crate) use preview::plan;
use schemascope_engine::document::Position;
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cause, Diagnostic, Document, Place};
pub(crate) use together::together;

use crate::project::FileId;
use crate::text;

/// The file's new text. Where that cannot keep the layout, a warning says so.
fn rewritten(
    file: &FileId,
    old: &Document,
    upgraded: &Upgraded,
    warnings: &mut Vec<Diagnostic>,
) -> String {
    if let Some(text) = text::patched(old, &upgraded.schema) {
        return text;
    }
    let message =
        "this file is written afresh, so its layout, comments and YAML anchors are not kept";
    let top = Place::at(file.uri(), Position { line: 1, column: 1 });
    warnings.push(Diagnostic::warning(Cause::Limit, message).at(top));
    old.syntax()
        .write(&upgraded.schema)
        .unwrap_or_else(|| old.text().to_owned())
}
