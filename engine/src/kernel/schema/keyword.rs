//! A cursor on one compiled keyword.

use std::borrow::Cow;
use std::fmt;

use super::{KeywordId, KeywordNode, Program, SchemaId, Subschema};
use crate::diagnostic::Place;
use crate::dialect::ids;
use crate::document::{Json, Value, ValueId};
use crate::kernel::keyword::{Definition, Role, Site, Target};
use crate::kernel::keywords::{Annotation, Op};
use crate::uri;

/// One occurrence of a keyword within a compiled [`Schema`](super::Schema).
#[derive(Clone, Copy)]
pub struct SchemaKeyword<'s> {
    pub(crate) program: &'s Program,
    pub(crate) id: KeywordId,
}

impl<'s> SchemaKeyword<'s> {
    /// Its identity within the compiled schema.
    #[inline]
    pub fn id(self) -> KeywordId {
        self.id
    }

    /// The schema it is in.
    #[inline]
    pub fn schema(self) -> Subschema<'s> {
        self.subschema(self.node().schema)
    }

    /// Its name, as written.
    pub fn name(self) -> &'s str {
        self.key().as_str().unwrap_or_default()
    }

    /// Its name as a value, which has a span.
    pub fn key(self) -> Value<'s> {
        self.schema().source().document.value(self.node().name)
    }

    /// Its value.
    pub fn value(self) -> Value<'s> {
        self.schema()
            .source()
            .document
            .value(ValueId(self.node().name.0 + 1))
    }

    /// Its definition, unless the dialect does not know it.
    pub fn definition(self) -> Option<&'s Definition> {
        self.schema().dialect().keyword(self.name())
    }

    /// The URI that identifies the keyword itself.
    pub fn uri(self) -> Cow<'s, str> {
        self.definition().map_or_else(
            || uri::with_fragment(ids::UNKNOWN, self.name()).into(),
            |it| it.id().into(),
        )
    }

    /// The canonical URI of this occurrence.
    pub fn location(self) -> String {
        self.program.sources.uri_of(
            self.program.resource_of(self.node().schema),
            self.value().id(),
        )
    }

    /// Where its name is written.
    pub fn place(self) -> Place {
        self.schema().source().place(self.key().span())
    }

    /// What it does here. A `format` that does not assert is an annotation.
    #[inline]
    pub fn role(self) -> Role {
        self.node().role
    }

    /// What it applies its subschemas to.
    pub fn target(self) -> Target {
        match self.node() {
            node if node.edges.is_empty() => Target::Nothing,
            node if node.is_in_place => Target::Instance,
            _ => Target::Children,
        }
    }

    /// The schemas it can apply: those in its value, or those it refers to.
    pub fn subschemas(self) -> impl ExactSizeIterator<Item = Subschema<'s>> + Clone + use<'s> {
        self.program
            .edges_of(self.node())
            .iter()
            .map(move |&id| self.subschema(id))
    }

    /// If it is a reference, the schema that its text names. A dynamic reference may choose
    /// another.
    pub fn reference(self) -> Option<Subschema<'s>> {
        let references = &self.program.references;
        let index = references
            .binary_search_by_key(&self.id, |reference| reference.keyword)
            .ok()?;
        Some(self.subschema(references[index].target))
    }

    /// Whether it annotates this instance when it passes.
    #[inline(always)]
    pub fn annotates(self, instance: Value<'_>) -> bool {
        matches!(self.op(), Op::Annotation(Annotation::Always)) || self.op().annotates(instance)
    }

    /// The annotation it gives an instance that passed.
    pub fn annotation(self, instance: Value<'_>) -> Option<Json> {
        self.annotates(instance).then(|| {
            self.op().annotation(Site {
                keyword: self,
                instance,
            })
        })
    }

    /// Why an instance that failed it did so, for people.
    pub fn message(self, instance: Value<'_>) -> String {
        self.op().message(Site {
            keyword: self,
            instance,
        })
    }

    #[inline]
    pub(crate) fn node(self) -> &'s KeywordNode {
        &self.program.keywords[self.id.index()]
    }

    #[inline]
    pub(crate) fn op(self) -> &'s Op {
        &self.program.ops[self.id.index()]
    }

    /// A subschema of the same compiled schema, such as one that
    /// [`Compiler`](crate::keyword::Compiler) returned.
    #[inline]
    pub fn subschema(self, id: SchemaId) -> Subschema<'s> {
        Subschema {
            program: self.program,
            id,
        }
    }
}

impl fmt::Debug for SchemaKeyword<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.location())
    }
}
