//! Writes a record as output units, straight to the destination.

use std::fmt::{self, Write};

use super::{OutputFormat, applicator_annotation};
use crate::document::{Json, Value, pointer, write_string};
use crate::keyword::Role;
use crate::keywords::{Op, ids};
use crate::record::Step;
use crate::schema::SchemaKeyword;
use crate::stack::deep;

pub(super) fn write(out: &mut fmt::Formatter<'_>, format: OutputFormat, root: Step<'_>, omitted: usize) -> fmt::Result {
    let mut writer = Writer {
        is_indented: out.alternate(),
        out,
        format,
        depth: 0,
        keyword_location: String::new(),
        is_first: true,
        instance: root.instance(),
    };
    let root = Node { step: root, applied_by: None, keeps_annotations: root.is_valid() };
    writer.open_unit(root)?;
    writer.list(root, |writer| match format {
        OutputFormat::Basic => writer.each_child(root, Writer::flat),
        _ => writer.each_child(root, Writer::nested),
    })?;
    if omitted > 0 {
        writer.name("omitted")?;
        write!(writer.out, "{omitted}")?;
    }
    writer.close('}')
}

/// A step, with what its ancestors mean for it.
#[derive(Clone, Copy)]
struct Node<'a> {
    step: Step<'a>,
    applied_by: Option<SchemaKeyword<'a>>,
    keeps_annotations: bool,
}

impl<'a> Node<'a> {
    fn annotation(self) -> Option<Json> {
        let keyword = self.step.keyword().filter(|_| self.keeps_annotations)?;
        keyword.annotation(self.step.instance()).or_else(|| applicator_annotation(self.step))
    }

    /// Whether it failed for a reason of its own, rather than only because a child did.
    fn is_error(self) -> bool {
        let has_own_reason = self.step.keyword().is_some_and(|keyword| keyword.role() != Role::Applicator);
        !self.step.is_valid() && (has_own_reason || self.step.children().all(Step::is_valid))
    }

    fn has_result(self) -> bool {
        let annotates = |keyword: SchemaKeyword<'_>| {
            keyword.annotates(self.step.instance())
                || !matches!(keyword.op(), Op::Custom(_))
                    && super::evaluates_children(keyword)
                    && self.step.children().any(Step::is_valid)
        };
        self.is_error() || self.keeps_annotations && self.step.keyword().is_some_and(annotates)
    }

    fn all_children(self) -> impl Iterator<Item = Node<'a>> {
        let applied_by = self.step.keyword();
        // An annotation on a name would be taken for one on its value.
        let keeps_annotations =
            self.keeps_annotations && !applied_by.is_some_and(|it| matches!(it.op(), Op::PropertyNames(_)));
        self.step.children().map(move |step| Node {
            step,
            applied_by,
            keeps_annotations: keeps_annotations && step.is_valid(),
        })
    }

    /// The children that hold errors of a failed step, or annotations of a passed one.
    fn relevant_children(self) -> impl Iterator<Item = Node<'a>> {
        // When `oneOf` fails for matching twice, why the other branches failed is beside the point.
        let is_ambiguous = !self.step.is_valid()
            && self.step.keyword().is_some_and(|it| matches!(it.op(), Op::OneOf(_)))
            && self.step.children().any(Step::is_valid);
        self.all_children().filter(move |child| match self.step.is_valid() {
            true => child.leads_to_annotation(),
            false => !is_ambiguous && !child.step.is_valid(),
        })
    }

    fn leads_to_annotation(self) -> bool {
        self.keeps_annotations && (self.has_result() || deep(|| self.all_children().any(Node::leads_to_annotation)))
    }
}

struct Writer<'w, 'f> {
    out: &'w mut fmt::Formatter<'f>,
    format: OutputFormat,
    is_indented: bool,
    depth: usize,
    /// Whether nothing has been written yet in the open array or object.
    is_first: bool,
    keyword_location: String,
    instance: Value<'w>,
}

impl Writer<'_, '_> {
    fn children<'a>(&self, node: Node<'a>) -> Box<dyn Iterator<Item = Node<'a>> + 'a> {
        if self.format == OutputFormat::Verbose {
            Box::new(node.all_children())
        } else {
            Box::new(node.relevant_children())
        }
    }

    fn each_child(&mut self, node: Node<'_>, visit: fn(&mut Self, Node<'_>) -> fmt::Result) -> fmt::Result {
        let length = self.keyword_location.len();
        for child in self.children(node) {
            match (child.step.keyword(), child.applied_by) {
                (Some(keyword), _) => pointer::push(&mut self.keyword_location, keyword.name()),
                (None, Some(holder)) if holder.reference().is_none() => {
                    self.keyword_location += &child.step.schema().value().pointer_from(holder.value());
                }
                (None, _) => {}
            }
            deep(|| visit(self, child))?;
            self.keyword_location.truncate(length);
        }
        Ok(())
    }

    fn flat(&mut self, node: Node<'_>) -> fmt::Result {
        if node.has_result() {
            self.open_unit(node)?;
            self.close('}')?;
        }
        self.each_child(node, Self::flat)
    }

    fn nested(&mut self, node: Node<'_>) -> fmt::Result {
        if self.format == OutputFormat::Detailed && !node.has_result() && self.children(node).nth(1).is_none() {
            return self.each_child(node, Self::nested);
        }
        self.open_unit(node)?;
        self.list(node, |writer| writer.each_child(node, Self::nested))?;
        self.close('}')
    }

    fn list(&mut self, node: Node<'_>, fill: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        // The schema `false` at the root is its own only error, and the basic format must still list it.
        let lists_itself = self.format == OutputFormat::Basic && node.is_error();
        if self.children(node).next().is_none() && !lists_itself {
            return Ok(());
        }
        self.name(if node.step.is_valid() { "annotations" } else { "errors" })?;
        self.open('[')?;
        if lists_itself { self.flat(node) } else { fill(self) }?;
        self.close(']')
    }

    fn open_unit(&mut self, node: Node<'_>) -> fmt::Result {
        let Node { step, applied_by, .. } = node;
        if self.depth > 0 {
            self.separate()?;
        }
        self.open('{')?;
        self.name("valid")?;
        write!(self.out, "{}", step.is_valid())?;
        self.text("keyword", &step.keyword().map_or(ids::VALIDATE.into(), SchemaKeyword::uri))?;
        self.name("keywordLocation")?;
        write_string(self.out, &self.keyword_location)?;
        self.text(
            "absoluteKeywordLocation",
            &step.keyword().map_or_else(|| step.schema().location(), SchemaKeyword::location),
        )?;
        self.text("instanceLocation", &step.instance().pointer_from(self.instance))?;
        if node.is_error() {
            let note = if step.is_consequence() { crate::explain::CONSEQUENCE } else { "" };
            self.text("error", &(step.message(applied_by) + note))?;
        }
        match node.annotation() {
            Some(annotation) => self.name("annotation").and_then(|()| write!(self.out, "{annotation}")),
            None => Ok(()),
        }
    }

    fn text(&mut self, name: &str, text: &str) -> fmt::Result {
        self.name(name)?;
        write_string(self.out, text)
    }

    fn name(&mut self, name: &str) -> fmt::Result {
        self.separate()?;
        ["\"", name, if self.is_indented { "\": " } else { "\":" }]
            .into_iter()
            .try_for_each(|it| self.out.write_str(it))
    }

    fn separate(&mut self) -> fmt::Result {
        if !std::mem::take(&mut self.is_first) {
            self.out.write_char(',')?;
        }
        self.break_line()
    }

    fn break_line(&mut self) -> fmt::Result {
        if self.is_indented { write!(self.out, "\n{:1$}", "", (self.depth * 2).min(400)) } else { Ok(()) }
    }

    fn open(&mut self, bracket: char) -> fmt::Result {
        (self.depth, self.is_first) = (self.depth + 1, true);
        self.out.write_char(bracket)
    }

    fn close(&mut self, bracket: char) -> fmt::Result {
        (self.depth, self.is_first) = (self.depth - 1, false);
        self.break_line()?;
        self.out.write_char(bracket)
    }
}
