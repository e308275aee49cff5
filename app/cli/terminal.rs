//! The two output streams, their colours, and keeping users' text from acting as terminal commands.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use schemascope_engine::{Diagnostic, uri};

use super::Status;
use crate::wording::{self, harmless};

/// What a piece of text is, which decides its colour.
#[derive(Clone, Copy)]
pub(super) enum Tone {
    Good = 32,
    Bad = 31,
    Warning = 33,
    Strong = 1,
    Quiet = 2,
}

/// How one stream is written.
#[derive(Clone)]
pub(super) struct Style {
    is_coloured: bool,
    current_folder: Option<PathBuf>,
}

impl Style {
    pub(super) fn plain() -> Self {
        Self {
            is_coloured: false,
            current_folder: std::env::current_dir().ok(),
        }
    }

    fn of(stream: &impl IsTerminal) -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|it| !it.is_empty())
            || std::env::var_os("TERM").is_some_and(|it| it == "dumb");
        // The old Windows console prints escape sequences as text.
        let is_understood = !cfg!(windows)
            || ["WT_SESSION", "TERM", "TERM_PROGRAM"]
                .iter()
                .any(|name| std::env::var_os(name).is_some());
        Self {
            is_coloured: stream.is_terminal() && is_understood && !is_refused,
            ..Self::plain()
        }
    }

    /// The text made harmless, in a tone.
    pub(super) fn paint(&self, tone: Tone, text: &str) -> String {
        if self.is_coloured {
            format!("\x1b[{}m{}\x1b[0m", tone as u8, harmless(text))
        } else {
            harmless(text).into_owned()
        }
    }

    /// A document's name: its path from the current folder, or else its URI.
    pub(super) fn name(&self, address: &str) -> String {
        let Some(path) = uri::to_path(address) else {
            return uri::without_login(address);
        };
        let folder = self.current_folder.as_ref();
        let inside = folder.and_then(|folder| path.strip_prefix(folder).ok());
        crate::files::with_slashes(inside.unwrap_or(&path))
    }

    /// A message with the paths in it made relative to the current folder.
    pub(super) fn shortened(&self, message: &str) -> String {
        match &self.current_folder {
            Some(folder) => wording::relative_to(folder, message),
            None => message.to_owned(),
        }
    }
}

pub(super) struct Terminal {
    out: BufWriter<Box<dyn Write>>,
    errors: Box<dyn Write>,
    pub(super) out_style: Style,
    pub(super) error_style: Style,
}

impl Terminal {
    pub(super) fn new() -> Self {
        Self {
            out_style: Style::of(&io::stdout()),
            error_style: Style::of(&io::stderr()),
            ..Self::writing_to(Box::new(io::stdout()), Box::new(io::stderr()))
        }
    }

    pub(super) fn writing_to(out: Box<dyn Write>, errors: Box<dyn Write>) -> Self {
        Self {
            out: BufWriter::with_capacity(64 << 10, out),
            errors,
            out_style: Style::plain(),
            error_style: Style::plain(),
        }
    }

    /// Writes results.
    pub(super) fn print(&mut self, text: impl std::fmt::Display) -> io::Result<()> {
        write!(self.out, "{text}")
    }

    /// Writes to standard error, after the results so far. A failure there has nowhere to be
    /// reported.
    pub(super) fn print_error(&mut self, text: &str) {
        if !text.is_empty() {
            let _ = self.out.flush();
            let _ = self.errors.write_all(text.as_bytes());
        }
    }

    /// Writes warnings and errors, and returns the status that they amount to.
    pub(super) fn report(&mut self, diagnostics: &[Diagnostic]) -> Status {
        let text: String = diagnostics
            .iter()
            .map(|diagnostic| self.error_style.diagnostic(diagnostic))
            .collect();
        self.print_error(&text);
        if diagnostics.iter().any(Diagnostic::is_error) {
            Status::Unable
        } else {
            Status::Done
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
