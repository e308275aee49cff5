//! From `INSTANCE` arguments to batches of instances. JSON Lines is streamed, so its size does not matter.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum};
use schemascope_engine::document::{Encoding, MAX_SIZE, Strictness, Syntax};
use schemascope_engine::{Cause, Diagnostic, Document, Place, uri};

use super::render::Located;
use crate::files;

/// Large enough to be worth a thread's while, and small enough to share out evenly.
const BATCH_SIZE: usize = 64 << 10;
const STANDARD_INPUT: &str = "<stdin>";

#[derive(Args)]
pub(super) struct StreamOptions {
    /// How to read `-`; by default JSON, or JSON Lines if the first line is a whole value
    #[arg(long, value_name = "SYNTAX")]
    stdin_syntax: Option<StreamSyntax>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StreamSyntax {
    Json,
    Jsonl,
    Yaml,
}

/// Work that one thread does at a time.
pub(super) enum Batch {
    File(PathBuf),
    Whole { uri: Arc<str>, syntax: Syntax, bytes: Vec<u8> },
    Lines { uri: Arc<str>, encoding: Encoding, lines_before: usize, bytes: Vec<u8> },
    Unreadable(Diagnostic),
}

/// One instance of a batch.
pub(super) struct Instance<'a> {
    pub(super) uri: &'a str,
    pub(super) lines_before: usize,
    /// Whether its file holds others.
    pub(super) is_one_of_many: bool,
    pub(super) document: Document,
}

impl Instance<'_> {
    pub(super) fn located(&self) -> Located<'_> {
        Located { uri: self.uri, lines_before: self.lines_before, root: self.document.root() }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        files::notices(self.uri, &self.document).into_iter().map(|warning| moved_down(warning, self.lines_before))
    }

    /// A stopped evaluation, as an error that names this instance.
    pub(super) fn stopped(&self, error: &schemascope_engine::Error) -> Diagnostic {
        let mut diagnostic = error.diagnostics()[0].clone();
        let own_place = || {
            moved_down(
                diagnostic.clone().at(Place::new(self.uri, &self.document, self.document.root().focus_span())),
                self.lines_before,
            )
        };
        if diagnostic.place.is_none() {
            return own_place();
        }
        let line = self.lines_before + self.document.position(self.document.root().span().start).line;
        diagnostic.message += &format!(" (while judging {}:{line})", uri::short_name(self.uri));
        diagnostic
    }
}

fn moved_down(mut diagnostic: Diagnostic, lines: usize) -> Diagnostic {
    diagnostic.place.iter_mut().for_each(|place| place.position.line += lines);
    diagnostic
}

/// The offsets of the line feeds in text of some encoding.
fn line_feeds<'a>(bytes: &'a [u8], feed: &'a [u8]) -> impl DoubleEndedIterator<Item = usize> + 'a {
    let lead = feed.iter().position(|&byte| byte == b'\n').unwrap_or(0);
    let starts = memchr::memchr_iter(b'\n', bytes).filter_map(move |at| at.checked_sub(lead));
    starts.filter(move |&at| feed.len() == 1 || at % feed.len() == 0 && bytes[at..].starts_with(feed))
}

impl Batch {
    pub(super) fn size(&self) -> usize {
        match self {
            Self::File(path) => path.metadata().map_or(0, |metadata| metadata.len() as usize),
            Self::Whole { bytes, .. } | Self::Lines { bytes, .. } => bytes.len(),
            Self::Unreadable(_) => 0,
        }
    }

    pub(super) fn for_each(self, strictness: Strictness, mut visit: impl FnMut(Result<Instance<'_>, Diagnostic>)) {
        match self {
            Self::Unreadable(diagnostic) => visit(Err(diagnostic)),
            Self::File(path) => {
                let (uri, syntax) = (uri::from_path(&path), Syntax::of_path(&path).unwrap_or_default());
                let read = || files::read_text(&path, Encoding::UTF_8).map(|file| file.text);
                // The text moves into the document, so the rare error reads it again rather than every file being copied.
                visit_whole(&uri, syntax, read(), || read().unwrap_or_default(), strictness, visit);
            }
            Self::Whole { uri, syntax, bytes } => {
                let text = files::decode(&uri, bytes.clone(), Encoding::detect(&bytes));
                visit_whole(
                    &uri,
                    syntax,
                    text,
                    || files::decode(&uri, bytes.clone(), Encoding::detect(&bytes)).unwrap_or_default(),
                    strictness,
                    visit,
                );
            }
            Self::Lines { uri, encoding, lines_before, bytes } => {
                let (feed, mut start) = (encoding.line_feed(), 0);
                for (end, lines_before) in line_feeds(&bytes, &feed).chain([bytes.len()]).zip(lines_before..) {
                    let line = &bytes[std::mem::replace(&mut start, end + feed.len()).min(end)..end];
                    let text = || files::decode(&uri, line.to_vec(), encoding);
                    let parse = |own: String| {
                        Syntax::Json
                            .parse(own, strictness)
                            .map_err(|it| files::syntax_error(&uri, &text().unwrap_or_default(), &it))
                    };
                    match text() {
                        Ok(text) if text.trim_ascii().is_empty() => {}
                        text => visit(match text.and_then(parse) {
                            Ok(document) => Ok(Instance { uri: &uri, lines_before, is_one_of_many: true, document }),
                            Err(error) => Err(moved_down(error, lines_before)),
                        }),
                    }
                }
            }
        }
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
        let document = one.document.map_err(|error| files::syntax_error(uri, &source, &error));
        visit(document.map(|document| Instance { uri, lines_before: 0, is_one_of_many, document }));
    }
}

/// The batches of all arguments, in order. `schema` is left out of any folder.
pub(super) fn batches<'a>(
    arguments: &'a [PathBuf],
    options: &StreamOptions,
    schema: Option<PathBuf>,
) -> impl Iterator<Item = Batch> + 'a {
    let piped = options.stdin_syntax.map(|syntax| match syntax {
        StreamSyntax::Json => Syntax::Json,
        StreamSyntax::Jsonl => Syntax::JsonLines,
        StreamSyntax::Yaml => Syntax::Yaml,
    });
    arguments.iter().flat_map(move |argument| -> Box<dyn Iterator<Item = Batch>> {
        if argument == Path::new("-") || argument == Path::new("/dev/stdin") {
            return Box::new(Stream::new(STANDARD_INPUT.into(), Box::new(io::stdin()), piped));
        }
        if !argument.is_dir() {
            return of_file(argument.clone(), piped);
        }
        let schema = schema.clone();
        let is_instance = move |path: &PathBuf| std::path::absolute(path).ok() != schema;
        let mut found =
            files::documents_under(argument).filter(move |it| it.as_ref().map_or(true, &is_instance)).peekable();
        if found.peek().is_none() {
            return unreadable(argument, &io::Error::other("the folder holds no JSON or YAML file"));
        }
        Box::new(found.flat_map(|found| {
            found.map_or_else(|(folder, error)| unreadable(&folder, &error), |path| of_file(path, None))
        }))
    })
}

fn unreadable(path: &Path, error: &io::Error) -> Box<dyn Iterator<Item = Batch>> {
    Box::new(std::iter::once(Batch::Unreadable(files::unreadable(path, error))))
}

fn of_file(path: PathBuf, piped: Option<Syntax>) -> Box<dyn Iterator<Item = Batch>> {
    // A shell's `<(command)` is a pipe that the user asked for.
    let is_inherited = path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd");
    let is_lines = Syntax::of_path(&path) == Some(Syntax::JsonLines) && path.is_file();
    if !is_inherited && !is_lines {
        return Box::new(std::iter::once(Batch::File(path)));
    }
    match File::open(&path) {
        Ok(file) => {
            Box::new(Stream::new(uri::from_path(&path).into(), Box::new(file), Syntax::of_path(&path).or(piped)))
        }
        Err(error) => unreadable(&path, &error),
    }
}

/// Cuts a reader into batches of whole lines, or reads it whole if it is not JSON Lines.
struct Stream {
    uri: Arc<str>,
    reader: Option<Box<dyn Read>>,
    syntax: Option<Syntax>,
    encoding: Option<Encoding>,
    pending: Vec<u8>,
    lines_before: usize,
    has_content: bool,
}

impl Stream {
    fn new(uri: Arc<str>, reader: Box<dyn Read>, syntax: Option<Syntax>) -> Self {
        Self {
            uri,
            reader: Some(reader),
            syntax,
            encoding: None,
            pending: Vec::new(),
            lines_before: 0,
            has_content: false,
        }
    }

    /// JSON Lines starts with a line that is a whole value, and goes on.
    fn sniff(&self, encoding: Encoding, feed: &[u8]) -> Option<Syntax> {
        let end = line_feeds(&self.pending, feed).next()?;
        let is_whole =
            encoding.decode(self.pending[..end].to_vec()).is_ok_and(|line| Document::parse_json(line).is_ok());
        Some(if is_whole { Syntax::JsonLines } else { Syntax::Json })
    }

    fn fail(&mut self, reason: &str) -> Option<Batch> {
        self.reader = None;
        let place =
            Place::at(&self.uri, schemascope_engine::document::Position { line: self.lines_before + 1, column: 1 });
        Some(Batch::Unreadable(Diagnostic::error(Cause::Limit, reason).at(place)))
    }
}

impl Iterator for Stream {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        loop {
            // A long line doubles the amount read, so it is searched only a few times.
            let wanted = BATCH_SIZE.max(self.pending.len()).min(MAX_SIZE + 1 - self.pending.len().min(MAX_SIZE));
            self.pending.reserve_exact(wanted);
            let is_at_end = match self.reader.as_mut()?.take(wanted as u64).read_to_end(&mut self.pending) {
                Ok(count) => count < wanted,
                Err(error) => return self.fail(&format!("cannot read on: {}", files::reason(&error))),
            };
            let encoding = *self.encoding.get_or_insert_with(|| Encoding::detect(&self.pending));
            let feed = encoding.line_feed();
            self.syntax = self.syntax.or_else(|| self.sniff(encoding, &feed));
            self.has_content |= self.pending.iter().any(|byte| byte.is_ascii_graphic());
            self.reader.take_if(|_| is_at_end);
            let (uri, lines_before) = (self.uri.clone(), self.lines_before);
            let is_lines = self.syntax == Some(Syntax::JsonLines) && (self.has_content || !is_at_end);
            let last_feed = is_lines.then(|| line_feeds(&self.pending, &feed).next_back()).flatten();
            let end = match last_feed {
                _ if is_at_end && !is_lines => {
                    return Some(Batch::Whole {
                        uri,
                        syntax: self.syntax.unwrap_or_default(),
                        bytes: std::mem::take(&mut self.pending),
                    });
                }
                _ if is_at_end => self.pending.len(),
                Some(last) => last + feed.len(),
                None if self.pending.len() > MAX_SIZE => {
                    return self.fail(&format!("the document is larger than the limit of {} MiB", MAX_SIZE >> 20));
                }
                None => continue,
            };
            let rest = self.pending.split_off(end);
            let bytes = std::mem::replace(&mut self.pending, rest);
            self.lines_before += line_feeds(&bytes, &feed).count();
            return Some(Batch::Lines { uri, encoding, lines_before, bytes });
        }
    }
}

/// The one instance that an argument must hold, with the URI it came from. Its warnings are added to the list.
pub(super) fn single(
    argument: &Path,
    options: &StreamOptions,
    strictness: Strictness,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(String, Document), Diagnostic> {
    let mut found = Vec::new();
    for batch in batches(&[argument.to_owned()], options, None) {
        batch.for_each(strictness, |instance| {
            warnings.extend(instance.iter().flat_map(Instance::warnings));
            found.push(instance.map(|instance| (instance.uri.to_owned(), instance.document)));
        });
        if found.len() > 1 {
            return Err(Diagnostic::error(
                Cause::Syntax,
                format!("{} holds several instances, and this subcommand takes one", argument.display()),
            ));
        }
    }
    found.pop().unwrap_or_else(|| Err(Diagnostic::error(Cause::Syntax, format!("{} is empty", argument.display()))))
}
