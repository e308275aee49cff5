//! Results for CI systems, each format with its own escaping of users' text.

pub(super) mod github;
pub(super) mod junit;
pub(super) mod sarif;

use schemascope_engine::{Diagnostic, Place};

use super::terminal::Style;

/// One thing to point out in a file.
pub(super) struct Remark {
    pub(super) is_error: bool,
    /// The keyword, or the cause of a diagnostic.
    pub(super) rule: String,
    pub(super) message: String,
    pub(super) location: Option<Location>,
}

pub(super) struct Location {
    /// The path from the current folder, or else an absolute path or a URI.
    pub(super) file: String,
    pub(super) line: usize,
    /// In characters, from 1.
    pub(super) columns: std::ops::Range<usize>,
}

impl Location {
    pub(super) fn of(place: &Place, style: &Style) -> Self {
        let width = place.excerpt[place.marked.clone()].chars().count().max(1);
        Self {
            file: style.name(&place.uri),
            line: place.position.line,
            columns: place.position.column..place.position.column + width,
        }
    }
}

impl Remark {
    pub(super) fn of(diagnostic: &Diagnostic, style: &Style) -> Self {
        Self {
            is_error: diagnostic.is_error(),
            rule: diagnostic.cause.name().to_owned(),
            message: style.shortened(&diagnostic.message),
            location: diagnostic
                .place
                .as_deref()
                .map(|place| Location::of(place, style)),
        }
    }

    fn level(&self) -> &'static str {
        if self.is_error { "error" } else { "warning" }
    }
}
