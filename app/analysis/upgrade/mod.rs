//! Schemas in a later dialect, with the check that values keep their verdicts.

mod preview;
mod together;

pub(crate) use preview::plan;
use schemascope_engine::document::{Position, Strictness};
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{Cause, Diagnostic, Document, Place, Value};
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
        return with_lost_comments(file, old, upgraded, text, warnings);
    }
    let message =
        "this file is written afresh, so its layout, comments and YAML anchors are not kept";
    let top = Place::at(file.uri(), Position { line: 1, column: 1 });
    warnings.push(Diagnostic::warning(Cause::Limit, message).at(top));
    old.syntax()
        .write(&upgraded.schema)
        .unwrap_or_else(|| old.text().to_owned())
}

/// Puts each comment that the patch has dropped above what has become of the nearest value around
/// it.
fn with_lost_comments(
    file: &FileId,
    old: &Document,
    upgraded: &Upgraded,
    text: String,
    warnings: &mut Vec<Diagnostic>,
) -> String {
    let lost = text::lost_comments(old, &[&text]);
    if lost.is_empty() {
        return text;
    }
    if let Ok(new) = old.syntax().parse(text.as_str(), Strictness::Lenient) {
        let heir = |value: Value<'_>| {
            let pointer = value.pointer();
            new.root()
                .at(&upgraded.moved(file.uri(), &pointer).unwrap_or(pointer))
        };
        let mut placed = Vec::new();
        for comment in &lost {
            let home = old.value_at(comment.offset).ancestors().find_map(heir);
            placed.push((home.unwrap_or(new.root()), comment.text));
        }
        if let Some(restored) = text::with_comments_above(&new, &placed) {
            return restored;
        }
    }
    for comment in lost {
        let place = Place::at(file.uri(), old.position(comment.offset));
        let message = format!("this comment is lost: {}", comment.text);
        warnings.push(Diagnostic::warning(Cause::Limit, message).at(place));
    }
    text
}
