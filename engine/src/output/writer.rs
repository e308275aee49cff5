//! Writes a record as JSON text, to the destination as it goes.

use std::fmt::{self, Write};

use super::annotation::{Annotation, evaluated_names};
use super::{Node, OutputFormat, Paths};
use crate::document::push_quoted;
use crate::record::Step;

/// A formatter is slow to call, so it gets pieces of about this size.
const PIECE: usize = 8 << 10;

pub(super) fn write(
    out: &mut fmt::Formatter<'_>,
    format: OutputFormat,
    root: Step<'_>,
    omitted: usize,
) -> fmt::Result {
    let mut writer = Writer {
        is_indented: out.alternate(),
        out,
        piece: String::with_capacity(PIECE * 2),
        format,
        depth: 0,
    };
    let (node, mut paths) = (Node::root(root), Paths::escaped(root.instance()));
    writer.open_unit(node, &paths)?;
    writer.list(node, &mut paths)?;
    if omitted > 0 {
        writer.next_member(r#","omitted":"#);
        write!(writer.piece, "{omitted}")?;
    }
    writer.close('}');
    writer.out.write_str(&writer.piece)
}

struct Writer<'w, 'f> {
    out: &'w mut fmt::Formatter<'f>,
    piece: String,
    format: OutputFormat,
    is_indented: bool,
    depth: usize,
}

impl Writer<'_, '_> {
    fn list<'a>(&mut self, node: Node<'a>, paths: &mut Paths<'a>) -> fmt::Result {
        let Some(name) = node.list_name(self.format) else {
            return Ok(());
        };
        self.piece.push(',');
        self.break_line();
        push_quoted(&mut self.piece, name);
        self.piece += if self.is_indented { ": [" } else { ":[" };
        self.depth += 1;
        let mut is_first = true;
        node.each_listed(self.format, paths, &mut |unit, paths| {
            if !std::mem::take(&mut is_first) {
                self.piece.push(',');
            }
            self.break_line();
            self.open_unit(unit, paths)?;
            if self.format != OutputFormat::Basic {
                self.list(unit, paths)?;
            }
            self.close('}');
            Ok(())
        })?;
        self.close(']');
        Ok(())
    }

    fn open_unit(&mut self, node: Node<'_>, paths: &Paths<'_>) -> fmt::Result {
        if self.piece.len() >= PIECE {
            self.out.write_str(&self.piece)?;
            self.piece.clear();
        }
        self.depth += 1;
        self.next_member(r#"{"valid":"#);
        if node.step.is_valid() {
            self.piece += "true";
        } else {
            self.piece += "false";
        }
        let uris = node.uris();
        self.string_member(r#","keyword":"#, &uris.keyword.escaped);
        self.string_member(r#","keywordLocation":"#, paths.keyword());
        self.string_member(r#","absoluteKeywordLocation":"#, &uris.location.escaped);
        self.string_member(r#","instanceLocation":"#, paths.instance());
        if let Some(message) = node.error() {
            self.next_member(r#","error":"#);
            push_quoted(&mut self.piece, &message);
        }
        if let Some(annotation) = node.annotation() {
            self.next_member(r#","annotation":"#);
            self.annotation(annotation)?;
        }
        Ok(())
    }

    fn annotation(&mut self, annotation: Annotation<'_>) -> fmt::Result {
        match annotation {
            Annotation::Value(keyword) => self.piece += keyword.compact_value(),
            Annotation::Names(step) => {
                for (index, name) in evaluated_names(step).enumerate() {
                    self.piece.push(if index == 0 { '[' } else { ',' });
                    push_quoted(&mut self.piece, name);
                }
                self.piece.push(']');
            }
            Annotation::Other(value) => value.write_compact(&mut self.piece)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn string_member(&mut self, lead: &str, escaped: &str) {
        self.next_member(lead);
        self.piece.push('"');
        self.piece += escaped;
        self.piece.push('"');
    }

    /// `lead` is the comma or the brace before a name, the name and its colon, which compact text
    /// takes in one copy.
    #[inline(always)]
    fn next_member(&mut self, lead: &str) {
        if self.is_indented {
            self.next_member_indented(lead);
        } else {
            self.piece += lead;
        }
    }

    #[inline(never)]
    fn next_member_indented(&mut self, lead: &str) {
        let (punctuation, name) = lead.split_at(1);
        self.piece += punctuation;
        self.break_line();
        self.piece.extend([name, " "]);
    }

    #[inline(always)]
    fn break_line(&mut self) {
        if self.is_indented {
            self.piece.push('\n');
            let indent = std::iter::repeat_n("  ", self.depth.min(200));
            self.piece.extend(indent);
        }
    }

    #[inline(always)]
    fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.break_line();
        self.piece.push(bracket);
    }
}
