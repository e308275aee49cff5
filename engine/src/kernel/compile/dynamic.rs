//! Dynamic references: their candidates, and turning them static where only one can be chosen.

use foldhash::{HashMap, HashSet};

use super::Build;
use crate::kernel::keywords::{DynamicRef, Op, Ref};
use crate::kernel::schema::SchemaId;
use crate::registry::{Location, ResourceId};

type Candidates = Vec<(ResourceId, SchemaId)>;

impl Build<'_> {
    /// For each anchor that a reference looks for, its declarations in the resources that
    /// evaluation can enter.
    pub(super) fn enqueue_dynamic_targets(&mut self) -> HashMap<String, Candidates> {
        let mut candidates = HashMap::<String, Candidates>::default();
        if self.dynamic_references.is_empty() {
            return candidates;
        }
        let wanted: HashSet<&String> = self
            .dynamic_references
            .iter()
            .map(|(_, anchor)| anchor)
            .collect();
        let mut entered: Vec<ResourceId> = self
            .program
            .nodes
            .iter()
            .map(|node| node.at.resource)
            .collect();
        entered.sort_unstable();
        entered.dedup();
        let mut declared = Vec::new();
        for resource in entered {
            let anchors = self
                .loader
                .sources
                .resource(resource)
                .dynamic_anchors
                .iter();
            let anchors = anchors.filter(|(anchor, _)| wanted.contains(anchor));
            declared.extend(anchors.map(|(anchor, &value)| (resource, anchor.clone(), value)));
        }
        declared.sort();
        for (resource, anchor, value) in declared {
            let id = self.enqueue(Location { resource, value });
            candidates.entry(anchor).or_default().push((resource, id));
        }
        candidates
    }

    pub(super) fn link_dynamic_references(&mut self) {
        let all_candidates = self.enqueue_dynamic_targets();
        let program = &mut self.program;
        let outermost = program.resource_of(SchemaId::ROOT);
        let mut scopes = HashSet::default();
        for (keyword, anchor) in &self.dynamic_references {
            let (Op::Ref(Ref(fallback)), Some(candidates)) =
                (&program.ops[keyword.index()], all_candidates.get(anchor))
            else {
                continue;
            };
            let fallback = *fallback;
            let certain = candidates
                .iter()
                .find(|&&(resource, _)| resource == outermost || candidates.len() == 1);
            let first_edge = program.edges.len() as u32;
            program.ops[keyword.index()] = match certain {
                Some(&(_, target)) => {
                    program.edges.push(target);
                    Op::Ref(Ref(target))
                }
                None => {
                    program
                        .edges
                        .extend(candidates.iter().map(|&(_, target)| target));
                    scopes.extend(candidates.iter().map(|&(resource, _)| resource));
                    Op::DynamicRef(DynamicRef {
                        fallback,
                        candidates: candidates.as_slice().into(),
                    })
                }
            };
            program.keywords[keyword.index()].edges = first_edge..program.edges.len() as u32;
        }
        if scopes.is_empty() {
            return;
        }
        program.has_dynamic_references = true;
        for keyword in &program.keywords {
            let from = program.resource_of(keyword.schema);
            for edge in keyword.edges.clone() {
                let target = &mut program.nodes[program.edges[edge as usize].index()];
                target.bookkeeping.opens_scope |=
                    target.at.resource != from && scopes.contains(&target.at.resource);
            }
        }
    }
}
