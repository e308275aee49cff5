//! The arena that a schema compiles to.

use std::ops::Range;
use std::sync::Arc;

use super::spelling::Spellings;
use super::{Plan, Step};
use crate::diagnostic::Diagnostic;
use crate::document::{Value, ValueId};
use crate::formats::CustomFormats;
use crate::kernel::keyword::{Keyword, Role};
use crate::kernel::keywords::Op;
use crate::options::Options;
use crate::registry::{DialectReason, Location, ResourceId, SourceId, Sources};

/// Names a subschema within its compiled [`Schema`](super::Schema).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SchemaId(pub(crate) u32);

impl SchemaId {
    pub(crate) const ROOT: Self = Self(0);

    /// Its place in [`Schema::subschemas`](super::Schema::subschemas), for tables indexed by
    /// subschema.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Names one occurrence of a keyword within its compiled [`Schema`](super::Schema).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct KeywordId(pub(crate) u32);

impl KeywordId {
    /// Its place in [`Schema::keywords`](super::Schema::keywords), for tables indexed by keyword.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The bookkeeping that entering a subschema needs. Most need none, and only those can be optimised
/// away.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bookkeeping {
    /// It has a keyword that reads which children were evaluated.
    pub(crate) tracks: bool,
    /// Entering it can change what a dynamic reference resolves to.
    pub(crate) opens_scope: bool,
    /// References can lead back to it at the same instance.
    pub(crate) may_loop: bool,
}

impl Bookkeeping {
    pub(crate) fn is_needed(self) -> bool {
        self != Self::default()
    }
}

pub(crate) struct SchemaNode {
    pub(crate) at: Location,
    pub(crate) keywords: Range<u32>,
    pub(crate) is_false: bool,
    pub(crate) bookkeeping: Bookkeeping,
}

pub(crate) struct KeywordNode {
    pub(crate) schema: SchemaId,
    /// The property name. Its value is the next node of the document.
    pub(crate) name: ValueId,
    /// Its subschemas and reference targets, in `Program::edges`.
    pub(crate) edges: Range<u32>,
    pub(crate) role: Role,
    pub(crate) is_in_place: bool,
    /// The tags of the passing values that it can annotate, itself or through its subschemas.
    pub(crate) annotated: u16,
}

/// A reference as it was written, and where it led.
pub(crate) struct Reference {
    pub(crate) keyword: KeywordId,
    pub(crate) target: SchemaId,
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) entry: String,
    pub(crate) options: Options,
    pub(crate) formats: CustomFormats,
    pub(crate) sources: Sources,
    pub(crate) nodes: Vec<SchemaNode>,
    pub(crate) keywords: Vec<KeywordNode>,
    /// One for each keyword, and then those that the optimiser adds.
    pub(crate) ops: Vec<Op>,
    pub(crate) edges: Vec<SchemaId>,
    pub(crate) references: Vec<Reference>,
    /// For each source, the subschema compiled from each of its values, or `u32::MAX`.
    pub(crate) compiled: Vec<Vec<u32>>,
    pub(crate) plans: Vec<Plan>,
    pub(crate) steps: Vec<Step>,
    pub(crate) keywords_with_plugins: Vec<Arc<dyn Keyword>>,
    pub(crate) has_custom_rules: bool,
    /// Whether some keyword reads which children were evaluated.
    pub(crate) has_tracking: bool,
    /// If so, a subschema evaluated by itself may give another verdict than it gave in its place.
    pub(crate) has_dynamic_references: bool,
    pub(super) schema_spellings: Spellings,
    pub(super) keyword_spellings: Spellings,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Program {
    #[inline]
    pub(crate) fn node(&self, id: SchemaId) -> &SchemaNode {
        &self.nodes[id.index()]
    }

    pub(crate) fn resource_of(&self, id: SchemaId) -> ResourceId {
        self.node(id).at.resource
    }

    pub(crate) fn keyword_range(&self, id: SchemaId) -> Range<usize> {
        let range = &self.node(id).keywords;
        range.start as usize..range.end as usize
    }

    #[inline]
    pub(crate) fn ops_of(&self, node: &SchemaNode) -> &[Op] {
        &self.ops[node.keywords.start as usize..node.keywords.end as usize]
    }

    pub(crate) fn edges_of(&self, keyword: &KeywordNode) -> &[SchemaId] {
        &self.edges[keyword.edges.start as usize..keyword.edges.end as usize]
    }

    /// The subschemas that a schema can apply to the instance itself.
    pub(crate) fn in_place_edges(&self, id: SchemaId) -> impl Iterator<Item = SchemaId> {
        let keywords = self.keywords[self.keyword_range(id)]
            .iter()
            .filter(|keyword| keyword.is_in_place);
        keywords.flat_map(|keyword| self.edges_of(keyword).iter().copied())
    }

    pub(crate) fn value_of(&self, id: SchemaId) -> Value<'_> {
        let at = self.node(id).at;
        self.sources.value(at.resource, at.value)
    }

    /// Whether a document only holds schemas, as an OpenAPI document and the files split from it
    /// do.
    pub(crate) fn is_container(&self, source: SourceId) -> bool {
        let indexed = self.sources.indexed(source);
        let root = self.sources.resource(indexed.root);
        let is_compiled = self.compiled[source.0 as usize]
            .get(root.root.index())
            .is_some_and(|&id| id != u32::MAX);
        indexed.schema_objects.is_some() || root.reason == DialectReason::OpenApi && !is_compiled
    }

    /// The compiled subschemas of a document that are inside no other.
    pub(crate) fn outermost_in(&self, source: SourceId) -> impl Iterator<Item = SchemaId> {
        let table = &self.compiled[source.0 as usize];
        let mut compiled: Vec<u32> = table.iter().copied().filter(|&id| id != u32::MAX).collect();
        compiled.sort_unstable();
        compiled.into_iter().map(SchemaId).filter(move |&id| {
            let mut ancestors = self.value_of(id).ancestors().skip(1);
            ancestors.all(|it| table[it.id().index()] == u32::MAX)
        })
    }

    /// The subschema that was compiled from a location.
    pub(crate) fn compiled_at(&self, at: Location) -> Option<SchemaId> {
        let source = self.sources.resource(at.resource).source;
        let id = *self
            .compiled
            .get(source.0 as usize)?
            .get(at.value.index())?;
        (id != u32::MAX).then_some(SchemaId(id))
    }

    pub(crate) fn compiled_from(&self, value: Value<'_>) -> Option<SchemaId> {
        let sources = self.sources.indexed.iter().zip(&self.compiled);
        let mut holders = sources
            .filter(|(indexed, _)| std::ptr::eq(&*indexed.source.document, value.document()));
        holders.find_map(|(_, table)| {
            table
                .get(value.id().index())
                .copied()
                .filter(|&id| id != u32::MAX)
                .map(SchemaId)
        })
    }
}
