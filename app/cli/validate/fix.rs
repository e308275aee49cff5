//! `validate --fix`: rewrites instances with the fixes that are certain.

use std::collections::BTreeMap;
use std::path::Path;

use schemascope_engine::Schema;
use schemascope_engine::document::{Encoding, Strictness, Syntax};

use crate::analysis::mending;
use crate::cli::terminal::Terminal;
use crate::cli::{Status, rewrite};
use crate::files;
use crate::project::FileId;
use crate::wording::harmless;

/// The fixes of one file that are listed.
const LISTED: usize = 100;

/// A file that cannot be read is left for the judging to report.
pub(super) fn mend(
    path: &Path,
    syntax: Syntax,
    schema: &Schema,
    strictness: Strictness,
    terminal: &mut Terminal,
) -> Status {
    let Ok(old) = files::read_text(path, Encoding::UTF_8) else {
        return Status::Done;
    };
    let mended = mending::mend(schema, old.text.clone(), syntax, strictness);
    let file = FileId::of(path);
    let name = terminal.error_style.name(file.uri());
    if !mended.made.is_empty() {
        if files::read_text(path, Encoding::UTF_8).ok() != Some(old) {
            terminal.print_error(&format!(
                "{}: not fixed, because it changed meanwhile\n",
                harmless(&name)
            ));
            return Status::Unable;
        }
        if let Err(fault) = rewrite::all_or_none(&BTreeMap::from([(file, mended.text)])) {
            return terminal.report(&[fault]);
        }
    }
    let mut lines: Vec<String> = mended
        .made
        .iter()
        .take(LISTED)
        .map(|(line, label)| format!("{name}:{line}: fixed: {label}"))
        .collect();
    if mended.made.len() > LISTED {
        lines.push(format!("{name}: {} fixes in all", mended.made.len()));
    }
    if mended.is_cut_short {
        lines.push(format!(
            "{name}: not every fault was tried; run --fix again"
        ));
    }
    for line in lines {
        terminal.print_error(&format!("{}\n", harmless(&line)));
    }
    Status::Done
}
