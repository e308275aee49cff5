//! A share of the input, and the instances in it.

use std::path::PathBuf;
use std::sync::Arc;

use schemascope_engine::document::{Encoding, Strictness, Syntax};
use schemascope_engine::{Diagnostic, Document, Place, uri};

use super::lines::LineEnds;
use crate::cli::render::Located;
use crate::files;

/// Work that one thread does at a time.
pub(crate) enum Batch {
    File(PathBuf, Syntax),
    Whole {
        uri: Arc<str>,
        syntax: Syntax,
        bytes: Vec<u8>,
    },
    Lines {
        uri: Arc<str>,
        encoding: Encoding,
        lines_before: usize,
        bytes: Vec<u8>,
    },
    Unreadable(Diagnostic),
}

/// One instance of a batch.
pub(crate) struct Instance<'a> {
    pub(crate) uri: &'a str,
    pub(crate) lines_before: usize,
    /// Whether its file holds others.
    pub(crate) is_one_of_many: bool,
    pub(crate) document: Document,
}

impl Instance<'_> {
    pub(in crate::cli) fn located(&self) -> Located<'_> {
        Located {
            uri: self.uri,
            lines_before: self.lines_before,
            root: self.document.root(),
        }
    }

    /// The line of its file that it starts on.
    pub(crate) fn line(&self) -> usize {
        self.lines_before
            + self
                .document
                .position(self.document.root().span().start)
                .line
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        files::notices(self.uri, &self.document)
            .into_iter()
            .map(|warning| moved_down(warning, self.lines_before))
    }

    /// A stopped evaluation, as an error that names this instance.
    pub(crate) fn stopped(&self, error: &schemascope_engine::Error) -> Diagnostic {
        let mut diagnostic = error.diagnostics()[0].clone();
        let own_place = || {
            moved_down(
                diagnostic.clone().at(Place::new(
                    self.uri,
                    &self.document,
                    self.document.root().focus_span(),
                )),
                self.lines_before,
            )
        };
        if diagnostic.place.is_none() {
            return own_place();
        }
        let line = self.line();
        diagnostic.message += &format!(" (while judging {}:{line})", uri::short_name(self.uri));
        diagnostic
    }
}

fn moved_down(mut diagnostic: Diagnostic, lines: usize) -> Diagnostic {
    if let Some(place) = &mut diagnostic.place {
        place.position.line += lines;
    }
    diagnostic
}

impl Batch {
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::File(path, _) => path
                .metadata()
                .map_or(0, |metadata| metadata.len() as usize),
            Self::Whole { bytes, .. } | Self::Lines { bytes, .. } => bytes.len(),
            Self::Unreadable(_) => 0,
        }
    }

    pub(crate) fn for_each(
        self,
        strictness: Strictness,
        mut visit: impl FnMut(Result<Instance<'_>, Diagnostic>),
    ) {
        match self {
            Self::Unreadable(diagnostic) => visit(Err(diagnostic)),
            Self::File(path, syntax) => {
                let uri = uri::from_path(&path);
                let read = || files::read_text(&path, Encoding::UTF_8).map(|file| file.text);
                // The text moves into the document, so the rare error reads it again rather than
                // every file being copied.
                visit_whole(
                    &uri,
                    syntax,
                    read(),
                    || read().unwrap_or_default(),
                    strictness,
                    visit,
                );
            }
            Self::Whole { uri, syntax, bytes } => {
                let text = files::decode(&uri, bytes.clone(), Encoding::detect(&bytes));
                visit_whole(
                    &uri,
                    syntax,
                    text,
                    || {
                        files::decode(&uri, bytes.clone(), Encoding::detect(&bytes))
                            .unwrap_or_default()
                    },
                    strictness,
                    visit,
                );
            }
            Self::Lines {
                uri,
                encoding,
                lines_before,
                bytes,
            } => {
                visit_lines(&uri, encoding, lines_before, &bytes, strictness, visit);
            }
        }
    }
}

fn visit_lines(
    uri: &str,
    encoding: Encoding,
    mut lines_before: usize,
    bytes: &[u8],
    strictness: Strictness,
    mut visit: impl FnMut(Result<Instance<'_>, Diagnostic>),
) {
    // `None` for a blank line.
    let parse = |line: &[u8]| -> Result<Option<Document>, Diagnostic> {
        let text = || files::decode(uri, line.to_vec(), encoding);
        let own = text()?;
        if own.trim_ascii().is_empty() {
            return Ok(None);
        }
        match Syntax::Json.parse(own, strictness) {
            Ok(document) => Ok(Some(document)),
            Err(error) => Err(files::syntax_error(uri, &text()?, &error)),
        }
    };
    let mut accept = |parsed: Result<Option<Document>, Diagnostic>, lines_before| match parsed {
        Ok(Some(document)) => visit(Ok(Instance {
            uri,
            lines_before,
            is_one_of_many: true,
            document,
        })),
        Ok(None) => {}
        Err(error) => visit(Err(moved_down(error, lines_before))),
    };
    let ends = LineEnds::new(encoding);
    for line in ends.split_at_feeds(bytes) {
        // A bare CR ends a line too, unless it is white space inside one value.
        match parse(line) {
            Err(_) => {
                for (number, part) in ends.split_at_returns(line).enumerate() {
                    accept(parse(part), lines_before + number);
                }
            }
            whole => accept(whole, lines_before),
        }
        lines_before += ends.split_at_returns(line).count();
    }
}

fn visit_whole(
    uri: &str,
    syntax: Syntax,
    text: Result<String, Diagnostic>,
    text_again: impl Fn() -> String,
    strictness: Strictness,
    mut visit: impl FnMut(Result<Instance<'_>, Diagnostic>),
) {
    let parsed = match text {
        Ok(text) => syntax.parse_all(text, strictness),
        Err(error) => return visit(Err(error)),
    };
    let (is_one_of_many, source) = (parsed.len() > 1, std::cell::LazyCell::new(text_again));
    for one in parsed {
        let document = one
            .document
            .map_err(|error| files::syntax_error(uri, &source, &error));
        visit(document.map(|document| Instance {
            uri,
            lines_before: 0,
            is_one_of_many,
            document,
        }));
    }
}
