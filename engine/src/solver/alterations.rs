//! A schema with some of its rules changed, without compiling it again.
//!
//! Only the nodes that lead to a changed rule are read anew, so all that is known of the others
//! holds.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{Claim, NodeId, Reading, Solver};
use crate::kernel::schema::{KeywordId, SchemaId};

/// What is altered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Keyword(KeywordId),
    /// A schema that is `false`.
    Refusal(SchemaId),
}

#[derive(Clone)]
pub(crate) enum Alteration {
    /// Values of which this is true pass too.
    Allow(Claim),
    /// The keyword has nothing to say of the property with this name.
    Exempt(Rc<str>),
    /// Values of which this is true fail.
    Refuse(Claim),
    Replace(Claim),
    /// It is not written. This is for `contains` and `minContains`, which their neighbours go by.
    Omit,
}

#[derive(Default)]
pub(super) struct Alterations {
    /// The altered schema's nodes, each with those that apply it.
    parents: HashMap<NodeId, Vec<NodeId>>,
    by_schema: HashMap<SchemaId, Vec<NodeId>>,
    pub(super) changes: HashMap<Part, Vec<Alteration>>,
    readings: HashMap<NodeId, Reading>,
    /// Whether the altered schema must accept all that the original does, which a looser rule
    /// inside
    /// `not` or `oneOf` would upset.
    pub(super) only_loosens: bool,
    last_number: u32,
}

impl Solver<'_> {
    /// Makes a schema the one that is altered, with no alteration yet.
    pub(crate) fn start_altering(&mut self, root: NodeId) {
        let mut alterations = Alterations {
            last_number: self.alterations.last_number,
            ..Alterations::default()
        };
        for node in self.graph.reachable(root) {
            alterations
                .by_schema
                .entry(self.graph.schema(node).id())
                .or_default()
                .push(node);
            for child in self.graph.children(node) {
                alterations.parents.entry(child).or_default().push(node);
            }
        }
        self.alterations = alterations;
    }

    /// Like [`Self::start_altering`], and no alteration will refuse a value that passes now.
    pub(crate) fn start_loosening(&mut self, root: NodeId) {
        self.start_altering(root);
        self.alterations.only_loosens = true;
    }

    pub(crate) fn undo_alterations(&mut self) {
        self.alterations.changes.clear();
        self.alterations.readings.clear();
    }

    /// `schema` is the one that has the part.
    pub(crate) fn alter(&mut self, schema: SchemaId, part: Part, alteration: Alteration) {
        let all = &mut self.alterations;
        all.changes.entry(part).or_default().push(alteration);
        all.last_number += 1;
        let mut pending = all.by_schema.get(&schema).cloned().unwrap_or_default();
        let mut seen = HashSet::default();
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                all.readings.insert(node, Reading::Altered(all.last_number));
                pending.extend(all.parents.get(&node).into_iter().flatten());
            }
        }
        self.budget.spend(seen.len());
    }

    pub(crate) fn is_exempt(&self, keyword: KeywordId, name: &str) -> bool {
        let mut own = self
            .alterations
            .changes
            .get(&Part::Keyword(keyword))
            .into_iter()
            .flatten();
        own.any(|it| matches!(it, Alteration::Exempt(other) if **other == *name))
    }

    /// How a node of the altered schema is read now.
    pub(crate) fn altered(&self, node: NodeId) -> Reading {
        self.alterations
            .readings
            .get(&node)
            .copied()
            .unwrap_or(Reading::Original)
    }
}
