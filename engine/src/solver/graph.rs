//! The subschemas of one or two schemas, each in every dynamic scope that it is reached in.

use foldhash::HashMap;

use crate::kernel::keywords::{DynamicRef, Op};
use crate::kernel::schema::{Program, Schema, SchemaId, SchemaKeyword, Subschema};
use crate::registry::ResourceId;

/// A loop of bare references ends after so many.
const LONGEST_ALIAS: usize = 200;
/// The nodes that may stand for a subschema in a further scope. Scopes multiply with each anchor.
const MOST_COPIES: usize = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub(super) usize);

/// The resources that declare one dynamic anchor. The first to be entered decides its references.
type Rivals = Vec<ResourceId>;
/// For each of a program's sets of rivals, the one that was entered first, if any was.
type Scope = Vec<Option<ResourceId>>;

pub(super) struct Node<'s> {
    pub(super) schema: Subschema<'s>,
    scope: Scope,
    /// A node that means the same, and stands for all that do.
    pub(super) twin: NodeId,
    /// How deep inside it the nearest difference from every node of the other schema is.
    pub(super) depth: u32,
}

#[derive(Default)]
pub(crate) struct Graph<'s> {
    pub(super) nodes: Vec<Node<'s>>,
    ids: HashMap<(*const Program, SchemaId, Scope), NodeId>,
    /// The first node of each subschema.
    first: HashMap<(*const Program, SchemaId), NodeId>,
    rivals: HashMap<*const Program, Vec<Rivals>>,
    /// Whether scopes have been given up, so that dynamic references may lead astray.
    pub(crate) has_too_many_scopes: bool,
    /// Whether any schema tells `1.0` from `1`.
    pub(super) goes_by_spelling: bool,
    pub(super) has_twins: bool,
}

/// The keywords of a schema that can fail.
pub(crate) fn judging(schema: Subschema<'_>) -> impl Iterator<Item = SchemaKeyword<'_>> {
    schema
        .keywords()
        .filter(|it| it.role().judges() && !matches!(it.op(), Op::If(_) | Op::Annotation(_)))
}

/// `None` if the reference leads to one place whatever was entered.
fn rivals_for(reference: &DynamicRef) -> Option<Rivals> {
    let candidates = &reference.candidates;
    if candidates
        .iter()
        .all(|&(_, target)| target == reference.fallback)
    {
        return None;
    }
    Some(candidates.iter().map(|&(resource, _)| resource).collect())
}

impl<'s> Graph<'s> {
    /// Returns the node that evaluation starts at.
    pub(crate) fn add(&mut self, schema: &'s Schema) -> NodeId {
        let goes_by_spelling = |op: &Op| matches!(op, Op::Type(rule) if rule.goes_by_spelling());
        self.goes_by_spelling |= schema.0.ops.iter().any(goes_by_spelling);
        let all_rivals = self.rivals.entry(schema.root().program).or_default();
        for op in &schema.0.ops {
            if let Op::DynamicRef(reference) = op
                && let Some(rivals) = rivals_for(reference)
                && !all_rivals.contains(&rivals)
            {
                all_rivals.push(rivals);
            }
        }
        let root = self.enter(schema.root(), Scope::new());
        if schema.0.has_dynamic_references {
            self.reachable(root);
        }
        self.past_aliases(root)
    }

    pub(crate) fn schema(&self, node: NodeId) -> Subschema<'s> {
        self.nodes[node.0].schema
    }

    /// A subschema by itself, in the scope that it is first reached in.
    pub(crate) fn node_of(&mut self, schema: Subschema<'s>) -> NodeId {
        match self.first.get(&(schema.program as *const _, schema.id)) {
            Some(&known) => known,
            None => self.enter(schema, Scope::new()),
        }
    }

    fn rivals_in(&self, program: *const Program) -> &[Rivals] {
        self.rivals.get(&program).map_or(&[], Vec::as_slice)
    }

    fn enter(&mut self, schema: Subschema<'s>, mut scope: Scope) -> NodeId {
        let program = schema.program;
        let resource = program.resource_of(schema.id);
        self.has_too_many_scopes |= self.nodes.len() - self.first.len() > MOST_COPIES;
        if self.has_too_many_scopes {
            scope.clear();
        } else {
            let all_rivals = self.rivals_in(program);
            scope.resize(all_rivals.len(), None);
            for (first, rivals) in scope.iter_mut().zip(all_rivals) {
                if first.is_none() && rivals.contains(&resource) {
                    *first = Some(resource);
                }
            }
        }
        let id = *self
            .ids
            .entry((program, schema.id, scope.clone()))
            .or_insert_with(|| {
                let id = NodeId(self.nodes.len());
                self.nodes.push(Node {
                    schema,
                    scope,
                    twin: id,
                    depth: 0,
                });
                id
            });
        self.first.entry((program, schema.id)).or_insert(id);
        id
    }

    /// The subschema that a node's keyword applies, or what that is only a reference to.
    pub(crate) fn child(&mut self, parent: NodeId, id: SchemaId) -> NodeId {
        let node = self.step(parent, id);
        self.past_aliases(node)
    }

    fn step(&mut self, parent: NodeId, id: SchemaId) -> NodeId {
        let parent = &self.nodes[parent.0];
        self.enter(parent.schema.other(id), parent.scope.clone())
    }

    /// The subschemas that a keyword of a node applies.
    pub(crate) fn applied(&self, node: NodeId, keyword: SchemaKeyword<'_>) -> Vec<SchemaId> {
        match keyword.op() {
            Op::DynamicRef(reference) => {
                let own = rivals_for(reference);
                let mut scope = self
                    .rivals_in(keyword.program)
                    .iter()
                    .zip(&self.nodes[node.0].scope);
                let first = scope
                    .find(|(rivals, _)| Some(*rivals) == own.as_ref())
                    .and_then(|(_, first)| *first);
                vec![reference.target(first.into_iter())]
            }
            _ => keyword.subschemas().map(Subschema::id).collect(),
        }
    }

    pub(super) fn past_aliases(&mut self, mut node: NodeId) -> NodeId {
        for _ in 0..LONGEST_ALIAS {
            let schema = self.schema(node);
            let mut keywords = schema.keywords().filter(|it| it.role().judges());
            match (keywords.next(), keywords.next()) {
                (Some(only), None)
                    if matches!(only.op(), Op::Ref(_) | Op::DynamicRef(_))
                        && !schema.is_false() =>
                {
                    node = self.step(node, self.applied(node, only)[0]);
                }
                _ => break,
            }
        }
        node
    }

    pub(crate) fn children(&mut self, node: NodeId) -> Vec<NodeId> {
        let keywords = self.schema(node).keywords().filter(|it| it.role().judges());
        let applied: Vec<SchemaId> = keywords.flat_map(|it| self.applied(node, it)).collect();
        applied.into_iter().map(|id| self.child(node, id)).collect()
    }

    /// Nearest first.
    pub(crate) fn reachable(&mut self, root: NodeId) -> Vec<NodeId> {
        let mut found = vec![root];
        let mut seen = foldhash::HashSet::from_iter([root]);
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            found.extend(
                self.children(node)
                    .into_iter()
                    .filter(|&child| seen.insert(child)),
            );
            next += 1;
        }
        found
    }
}
