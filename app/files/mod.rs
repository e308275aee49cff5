//! The disk, as the window and the command line both use it.

mod homes;
mod save;
mod scan;
mod versioned;

use std::path::{Path, PathBuf};

pub(crate) use homes::Homes;
pub(crate) use save::write_atomically;
pub(crate) use scan::{Kind, classify, documents_under, is_compound, is_coverage_report, walk};
use schemascope_engine::document::{self, Encoding, Strictness, Syntax, SyntaxError};
use schemascope_engine::{Cause, Diagnostic, Document, Place, uri};
pub(crate) use versioned::{Unreadable, read_versioned};

/// The name of the workspace file.
pub(crate) const PROJECT_FILE: &str = "schemascope.json";

/// A file's text, and how it was stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TextFile {
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
}

/// Reads a file in the encoding it shows, or else in `fallback`. A file that cannot be decoded has a syntax cause.
pub(crate) fn read_text(path: &Path, fallback: Encoding) -> Result<TextFile, Diagnostic> {
    let bytes = document::read_file(path).map_err(|error| unreadable(path, &error))?;
    let encoding = Some(Encoding::detect(&bytes))
        .filter(|&shown| shown != Encoding::UTF_8)
        .unwrap_or(fallback);
    Ok(TextFile {
        text: decode(&uri::from_path(path), bytes, encoding)?,
        encoding,
    })
}

pub(crate) fn decode(uri: &str, bytes: Vec<u8>, encoding: Encoding) -> Result<String, Diagnostic> {
    encoding.decode(bytes).map_err(|error| {
        Diagnostic::error(Cause::Syntax, error.message).at(Place::at(uri, error.position))
    })
}

/// Reads a file that holds one JSON or YAML value.
pub(crate) fn read_document(path: &Path, strictness: Strictness) -> Result<Document, Diagnostic> {
    let text = read_text(path, Encoding::UTF_8)?.text;
    let parsed = Syntax::of_path(path)
        .unwrap_or_default()
        .parse(text.as_str(), strictness);
    parsed.map_err(|error| syntax_error(&uri::from_path(path), &text, &error))
}

pub(crate) fn syntax_error(uri: &str, text: &str, error: &SyntaxError) -> Diagnostic {
    Diagnostic::error(Cause::Syntax, error.message.clone())
        .at(Place::in_text(uri, text, error.span))
}

/// The warnings for what was read although strict JSON does not allow it.
pub(crate) fn notices(uri: &str, document: &Document) -> Vec<Diagnostic> {
    let warning = |notice: &document::Notice| {
        Diagnostic::warning(Cause::Syntax, notice.to_string()).at(Place::new(
            uri,
            document,
            notice.span,
        ))
    };
    document.notices().iter().map(warning).collect()
}

pub(crate) fn unreadable(path: &Path, error: &std::io::Error) -> Diagnostic {
    Diagnostic::error(
        Cause::Unavailable(uri::from_path(path)),
        format!("cannot read {}: {}", path.display(), reason(error)),
    )
}

/// An I/O error without its number.
pub(crate) fn reason(error: &std::io::Error) -> String {
    match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error
            .to_string()
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .to_lowercase(),
    }
}

/// The absolute path without `.` and `..`, as its URI has it.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    uri::to_path(&uri::from_path(path)).unwrap_or_else(|| path.to_owned())
}

/// A path and its fragment. A `#` is part of the path if that names a file.
pub(crate) fn split_target(target: &Path) -> (PathBuf, String) {
    let text = target.to_string_lossy();
    let splits = text
        .match_indices('#')
        .map(|(at, _)| (PathBuf::from(&text[..at]), text[at + 1..].to_owned()));
    let whole = (target.to_owned(), String::new());
    std::iter::once(whole.clone())
        .chain(splits.clone())
        .find(|(path, _)| path.is_file())
        .or(splits.clone().next_back().filter(|_| !target.exists()))
        .unwrap_or(whole)
}
