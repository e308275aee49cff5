//! The disk, as the window and the command line both use it.

mod homes;
mod save;

mod versioned;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub(crate) use homes::Homes;
pub(crate) use save::{write_atomically, write_with_folders};

use schemascope_engine::document::{self, Encoding, Strictness, Syntax, SyntaxError};
use schemascope_engine::{Cause, Diagnostic, Document, Place, Subject, uri};
pub(crate) use versioned::{Unreadable, parse_versioned, read_versioned};

/// A file's text, and how it was stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TextFile {
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
}

/// Reads a file in the encoding it shows, or else in `fallback`. A file that cannot be decoded has
/// a syntax cause.
pub(crate) fn read_text(path: &Path, fallback: Encoding) -> Result<TextFile, Diagnostic> {
    let bytes = document::read_file(path).map_err(|error| unreadable(path, &error))?;
    let shown = Encoding::detect(&bytes);
    let encoding = if shown == Encoding::UTF_8 {
        fallback
    } else {
        shown
    };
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
    let fault = Diagnostic::error(Cause::Syntax, error.message.clone())
        .at(Place::in_text(uri, text, error.span));
    let likely = error.likely_syntax;
    if likely.is_some() || Syntax::of_path(uri).is_none() {
        fault.about(Subject::WrongSyntax { likely })
    } else {
        fault
    }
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
    let name = path.display().to_string();
    let is_absent = matches!(
        error.kind(),
        ErrorKind::NotFound | ErrorKind::InvalidFilename
    );
    let message = if name.contains('*') && is_absent {
        format!("no file matches {name}")
    } else {
        format!("cannot read {name}: {}", reason(error))
    };
    Diagnostic::error(Cause::Unavailable(uri::from_path(path)), message)
}

/// An I/O error without its number.
pub(crate) fn reason(error: &std::io::Error) -> String {
    if error.kind() == ErrorKind::NotFound {
        return "there is no such file".to_owned();
    }
    match error.raw_os_error() {
        Some(number) => error
            .to_string()
            .replace(&format!(" (os error {number})"), "")
            .trim_end_matches('.')
            .to_lowercase(),
        None => error.to_string(),
    }
}

/// The absolute path without `.` and `..`, as its URI has it.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    uri::to_path(&uri::from_path(path)).unwrap_or_else(|| path.to_owned())
}

/// The path as patterns, references and reports have it on every system.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// After a link, `..` leads somewhere else than the path's text says, and a URI goes by the text.
pub(crate) fn past_links(path: &Path) -> PathBuf {
    if let Some(start) = path.ancestors().find(|it| it.ends_with(".."))
        && let (Ok(real), Ok(rest)) = (start.canonicalize(), path.strip_prefix(start))
        && normalised(start).canonicalize().ok().as_ref() != Some(&real)
    {
        return real.components().chain(rest.components()).collect();
    }
    path.to_owned()
}

/// A path that the user gave, as the disk has it. On Windows that includes letter case, which a
/// project's patterns go by.
pub(crate) fn as_stored(path: &Path) -> PathBuf {
    if cfg!(windows)
        && let Ok(stored) = path.canonicalize()
    {
        let (stored, typed) = (normalised(&stored), normalised(path));
        let folded = |path: &Path| path.to_string_lossy().to_lowercase();
        if stored != typed && folded(&stored) == folded(&typed) {
            return stored;
        }
    }
    past_links(path)
}

/// A path and its fragment. A `#` is part of the path if that names a file.
pub(crate) fn split_target(target: &Path) -> (PathBuf, String) {
    let text = target.to_string_lossy();
    let mut split = (target.to_owned(), String::new());
    if target.exists() {
        return split;
    }
    for (at, _) in text.match_indices('#') {
        split = (PathBuf::from(&text[..at]), text[at + 1..].to_owned());
        if split.0.is_file() {
            break;
        }
    }
    split
}
