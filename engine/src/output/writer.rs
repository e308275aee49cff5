//! Writes a record as output units, to the destination as it goes.

use std::fmt::{self, Write};

use super::OutputFormat;
use super::node::Node;
use crate::document::{Value, escaped, pointer};
use crate::kernel::keywords::Op;
use crate::kernel::schema::SchemaKeyword;
use crate::record::{CONSEQUENCE, Step};
use crate::stack::deep;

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
        is_first: true,
        keyword_location: String::with_capacity(256),
        instance_location: String::with_capacity(256),
        instance: root.instance(),
    };
    let root = Node::root(root);
    writer.open_unit(root)?;
    writer.list(root, |writer| match format {
        OutputFormat::Basic => writer.each_child(root, Writer::flat),
        _ => writer.each_child(root, Writer::nested),
    })?;
    if omitted > 0 {
        writer.name("omitted");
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
    /// Whether nothing has been written yet in the open array or object.
    is_first: bool,
    /// Both locations are kept escaped.
    keyword_location: String,
    instance_location: String,
    instance: Value<'w>,
}

impl Writer<'_, '_> {
    fn each_child(
        &mut self,
        node: Node<'_>,
        visit: impl Fn(&mut Self, Node<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let lengths = (self.keyword_location.len(), self.instance_location.len());
        for child in node.children(self.format) {
            self.extend_keyword_location(child);
            let replaced = self.move_instance_location(node.step.instance(), child.step.instance());
            deep(|| visit(self, child))?;
            self.keyword_location.truncate(lengths.0);
            match replaced {
                Some(location) => self.instance_location = location,
                None => self.instance_location.truncate(lengths.1),
            }
        }
        Ok(())
    }

    fn extend_keyword_location(
        &mut self,
        Node {
            step, applied_by, ..
        }: Node<'_>,
    ) {
        let is_reference = |holder: SchemaKeyword<'_>| match holder.op() {
            Op::Custom(_) => holder.reference().is_some(),
            op => matches!(op, Op::Ref(_) | Op::DynamicRef(_)),
        };
        if let Some(keyword) = step.keyword() {
            pointer::push(&mut self.keyword_location, &escaped(keyword.name()));
        } else if let Some(holder) = applied_by.filter(|&holder| !is_reference(holder)) {
            let (from, to) = (holder.value(), step.schema().value());
            if !descend(&mut self.keyword_location, from, to) {
                self.keyword_location += &escaped(&to.pointer_from(from));
            }
        }
    }

    /// Returns the old location, if the new one does not extend it.
    fn move_instance_location(&mut self, from: Value<'_>, to: Value<'_>) -> Option<String> {
        (!descend(&mut self.instance_location, from, to)).then(|| {
            std::mem::replace(
                &mut self.instance_location,
                escaped(&to.pointer_from(self.instance)).into_owned(),
            )
        })
    }

    fn flat(&mut self, node: Node<'_>) -> fmt::Result {
        if node.has_result() {
            self.open_unit(node)?;
            self.close('}');
        }
        self.each_child(node, Self::flat)
    }

    fn nested(&mut self, node: Node<'_>) -> fmt::Result {
        if self.format == OutputFormat::Detailed
            && !node.has_result()
            && node.children(self.format).nth(1).is_none()
        {
            return self.each_child(node, Self::nested);
        }
        self.open_unit(node)?;
        self.list(node, |writer| writer.each_child(node, Self::nested))?;
        self.close('}');
        Ok(())
    }

    fn list(&mut self, node: Node<'_>, fill: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        // The schema `false` at the root is its own only error, and the basic format must still
        // list it.
        let lists_itself = self.format == OutputFormat::Basic && node.is_error();
        if node.children(self.format).next().is_none() && !lists_itself {
            return Ok(());
        }
        self.name(if node.step.is_valid() {
            "annotations"
        } else {
            "errors"
        });
        self.open('[');
        if lists_itself {
            self.flat(node)
        } else {
            fill(self)
        }?;
        self.close(']');
        Ok(())
    }

    fn open_unit(&mut self, node: Node<'_>) -> fmt::Result {
        if self.piece.len() >= PIECE {
            self.out.write_str(&self.piece)?;
            self.piece.clear();
        }
        let Node {
            step, applied_by, ..
        } = node;
        let spelling = step
            .keyword()
            .map_or_else(|| step.schema().spelling(), |keyword| keyword.spelling());
        if self.depth > 0 {
            self.separate();
        }
        self.open('{');
        self.name("valid");
        self.piece += if step.is_valid() { "true" } else { "false" };
        self.name("keyword");
        push_quoted(&mut self.piece, &spelling.keyword);
        self.name("keywordLocation");
        push_quoted(&mut self.piece, &self.keyword_location);
        self.name("absoluteKeywordLocation");
        push_quoted(&mut self.piece, &spelling.location);
        self.name("instanceLocation");
        push_quoted(&mut self.piece, &self.instance_location);
        if node.is_error() {
            let message = step.message(applied_by)
                + if step.is_consequence() {
                    CONSEQUENCE
                } else {
                    ""
                };
            self.name("error");
            push_quoted(&mut self.piece, &escaped(&message));
        }
        let Some(annotation) = node.annotation() else {
            return Ok(());
        };
        self.name("annotation");
        annotation.write_compact(&mut self.piece)
    }

    #[inline(always)]
    fn name(&mut self, name: &str) {
        self.separate();
        push_quoted(&mut self.piece, name);
        self.piece.push(':');
        if self.is_indented {
            self.piece.push(' ');
        }
    }

    #[inline(always)]
    fn separate(&mut self) {
        if !std::mem::take(&mut self.is_first) {
            self.piece.push(',');
        }
        if self.is_indented {
            self.break_line();
        }
    }

    fn break_line(&mut self) {
        self.piece.push('\n');
        self.piece
            .extend(std::iter::repeat_n("  ", self.depth.min(200)));
    }

    fn open(&mut self, bracket: char) {
        self.depth += 1;
        self.is_first = true;
        self.piece.push(bracket);
    }

    fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.is_first = false;
        if self.is_indented {
            self.break_line();
        }
        self.piece.push(bracket);
    }
}

/// Extends the pointer of a value to itself or to a child. Only a custom keyword goes anywhere
/// else.
fn descend(pointer: &mut String, from: Value<'_>, to: Value<'_>) -> bool {
    let index = from.index_of(to.id());
    match from.member_at(index) {
        Some(member) => pointer::push(pointer, &escaped(member.name())),
        None if index < from.len() => _ = write!(pointer, "/{index}"),
        None => return from.id() == to.id(),
    }
    true
}

#[inline(always)]
fn push_quoted(out: &mut String, escaped: &str) {
    out.push('"');
    out.push_str(escaped);
    out.push('"');
}
