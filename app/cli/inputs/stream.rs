//! Reading a pipe or a JSON Lines file a batch at a time.

use std::io::Read;
use std::sync::Arc;

use schemascope_engine::document::{Encoding, MAX_SIZE, Syntax};
use schemascope_engine::{Cause, Diagnostic, Document, Place};

use super::batch::Batch;
use super::lines::LineEnds;
use crate::files;

/// Large enough to be worth a thread's while, and small enough to share out evenly.
const BATCH_SIZE: usize = 64 << 10;

/// Cuts a reader into batches of whole lines, or reads it whole if it is not JSON Lines.
pub(super) struct Stream {
    uri: Arc<str>,
    reader: Option<Box<dyn Read>>,
    syntax: Option<Syntax>,
    encoding: Option<Encoding>,
    pending: Vec<u8>,
    lines_before: usize,
    has_content: bool,
}

impl Stream {
    pub(super) fn new(uri: Arc<str>, reader: Box<dyn Read>, syntax: Option<Syntax>) -> Self {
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
    fn sniff(&self, encoding: Encoding, ends: &LineEnds) -> Option<Syntax> {
        let lines = &self.pending[..ends.end_of_last_line(&self.pending)?];
        let mut first = ends.split_at_feeds(lines).next()?;
        if !ends.has_feed(lines) {
            first = ends.split_at_returns(first).next()?;
        }
        let is_whole = encoding
            .decode(first.to_vec())
            .is_ok_and(|line| Document::parse_json(line).is_ok());
        Some(if is_whole {
            Syntax::JsonLines
        } else {
            Syntax::Json
        })
    }

    fn fail(&mut self, reason: &str) -> Option<Batch> {
        self.reader = None;
        let place = Place::at(
            &self.uri,
            schemascope_engine::document::Position {
                line: self.lines_before + 1,
                column: 1,
            },
        );
        Some(Batch::Unreadable(
            Diagnostic::error(Cause::Limit, reason).at(place),
        ))
    }
}

impl Iterator for Stream {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        loop {
            // A long line doubles the amount read, so it is searched only a few times.
            let wanted = BATCH_SIZE
                .max(self.pending.len())
                .min(MAX_SIZE + 1 - self.pending.len().min(MAX_SIZE));
            self.pending.reserve_exact(wanted);
            let is_at_end = match self
                .reader
                .as_mut()?
                .take(wanted as u64)
                .read_to_end(&mut self.pending)
            {
                Ok(count) => count < wanted,
                Err(error) => {
                    return self.fail(&format!("cannot read on: {}", files::reason(&error)));
                }
            };
            let encoding = *self
                .encoding
                .get_or_insert_with(|| Encoding::detect(&self.pending));
            let ends = LineEnds::new(encoding);
            self.syntax = self.syntax.or_else(|| self.sniff(encoding, &ends));
            self.has_content |= self.pending.iter().any(|byte| byte.is_ascii_graphic());
            if is_at_end {
                self.reader = None;
            }
            let (uri, lines_before) = (self.uri.clone(), self.lines_before);
            let is_lines =
                self.syntax == Some(Syntax::JsonLines) && (self.has_content || !is_at_end);
            let end = match ends.end_of_last_line(&self.pending) {
                _ if is_at_end && !is_lines => {
                    return Some(Batch::Whole {
                        uri,
                        syntax: self.syntax.unwrap_or_default(),
                        bytes: std::mem::take(&mut self.pending),
                    });
                }
                _ if is_at_end => self.pending.len(),
                Some(end) if is_lines => end,
                _ if self.pending.len() > MAX_SIZE => {
                    return self.fail(&format!(
                        "the document is larger than the limit of {} MiB",
                        MAX_SIZE >> 20
                    ));
                }
                _ => continue,
            };
            let rest = self.pending.split_off(end);
            let bytes = std::mem::replace(&mut self.pending, rest);
            self.lines_before += ends.count(&bytes);
            return Some(Batch::Lines {
                uri,
                encoding,
                lines_before,
                bytes,
            });
        }
    }
}
