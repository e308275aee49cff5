//! `unevaluatedProperties` and `unevaluatedItems`, as claims that name no other keyword.
//!
//! Each keyword that is applied in place covers some children, under a condition. A child passes if
//! a condition that covers it holds, or else by the leftover schema.

use std::collections::BTreeSet;

use super::lower::Lowering;
use super::{Claim, NodeId};
use crate::kernel::keywords::{Children, Dependency, Op};
use crate::kernel::schema::{SchemaId, SchemaKeyword};
use crate::stack::deep;

/// Every combination of the conditions on patterns and on `contains` is written out.
const MOST_COMBINED: usize = 6;
const MOST_COVERS: usize = 2_000;

enum Covered<'s> {
    Name(&'s str),
    /// The items before this place.
    Prefix(usize),
    /// The properties of whose names, or the items of which, this is true.
    Those(Claim),
}

struct Cover<'s> {
    condition: Claim,
    covered: Covered<'s>,
}

/// The covers of one schema.
#[derive(Default)]
struct Covers<'s> {
    all: Vec<Cover<'s>>,
    /// The nodes that were looked at, which count too, so that a walk that covers nothing ends.
    visited: usize,
}

/// The children of which `covered` is true are covered when the condition holds.
struct Group {
    condition: Claim,
    covered: Claim,
}

/// What some groups cover together, which is all that is covered unless another's condition holds.
struct Combination {
    unless: Claim,
    covered: Claim,
}

impl<'s> Lowering<'_, 's> {
    /// `None` if it is too intricate, or depends on a custom keyword.
    pub(super) fn of_leftovers(&mut self, children: Children, schema: SchemaId) -> Option<Claim> {
        let leftover = self.inner(schema);
        if leftover == Claim::TRUE {
            return Some(leftover);
        }
        let mut gathered = Covers::default();
        self.gather(self.node, Claim::TRUE, children, &mut gathered)?;
        let mut covers = gathered.all;
        let exempt = self
            .solver
            .terms
            .among_names(self.exempt.iter().map(|it| &**it));
        covers.push(Cover {
            condition: Claim::TRUE,
            covered: Covered::Those(exempt),
        });

        let mut demands = Vec::new();
        for Combination { unless, covered } in self.combinations(&covers)? {
            let own = match children {
                Children::Properties => self.for_properties(&covers, covered, leftover)?,
                Children::Items => self.for_items(&covers, covered, leftover),
            };
            demands.push(self.solver.terms.any([unless, own]));
        }
        Some(self.solver.terms.all(demands))
    }

    fn groups(&mut self, covers: &[Cover<'_>]) -> Vec<Group> {
        let terms = &mut self.solver.terms;
        let mut groups: Vec<Group> = Vec::new();
        for cover in covers {
            let (condition, Covered::Those(covered)) = (cover.condition, &cover.covered) else {
                continue;
            };
            let covers_the_same = |it: &&mut Group| {
                it.covered == *covered && condition != Claim::TRUE && it.condition != Claim::TRUE
            };
            if let Some(group) = groups.iter_mut().find(|it| it.condition == condition) {
                group.covered = terms.any([group.covered, *covered]);
            } else if let Some(group) = groups.iter_mut().find(covers_the_same) {
                group.condition = terms.any([group.condition, condition]);
            } else {
                groups.push(Group {
                    condition,
                    covered: *covered,
                });
            }
        }
        groups
    }

    fn combinations(&mut self, covers: &[Cover<'_>]) -> Option<Vec<Combination>> {
        let groups = self.groups(covers);
        if groups.len() > MOST_COMBINED {
            return None;
        }
        let terms = &mut self.solver.terms;
        let mut combinations = vec![Combination {
            unless: Claim::FALSE,
            covered: Claim::FALSE,
        }];
        for group in groups {
            for without in std::mem::take(&mut combinations) {
                combinations.push(Combination {
                    covered: terms.any([without.covered, group.covered]),
                    ..without
                });
                if group.condition != Claim::TRUE {
                    combinations.push(Combination {
                        unless: terms.any([without.unless, group.condition]),
                        ..without
                    });
                }
            }
        }
        Some(combinations)
    }

    fn for_properties(
        &mut self,
        covers: &[Cover<'s>],
        covered: Claim,
        leftover: Claim,
    ) -> Option<Claim> {
        let mut names = std::collections::BTreeMap::<&str, Vec<Claim>>::new();
        for cover in covers {
            if let Covered::Name(name) = cover.covered {
                names.entry(name).or_default().push(cover.condition);
            }
        }
        let terms = &mut self.solver.terms;
        let named = terms.among_names(names.keys().copied());
        let others = terms.all([!named, !covered]);
        let mut demands = vec![!terms.some_member(others, !leftover)];
        for (name, mut ways) in names {
            if !self.solver.holds_of_name(covered, name)? {
                ways.push(!self.solver.terms.member(name, !leftover));
                demands.push(self.solver.terms.any(ways));
            }
        }
        Some(self.solver.terms.all(demands))
    }

    fn for_items(&mut self, covers: &[Cover<'s>], covered: Claim, leftover: Claim) -> Claim {
        let end_of = |cover: &Cover<'_>| {
            if let Covered::Prefix(end) = cover.covered {
                end
            } else {
                0
            }
        };
        let boundaries: BTreeSet<usize> =
            covers.iter().map(end_of).chain([0, usize::MAX]).collect();
        let terms = &mut self.solver.terms;
        let is_fault = terms.all([!covered, !leftover]);
        let mut demands = Vec::new();
        for (&start, &end) in boundaries.iter().zip(boundaries.iter().skip(1)) {
            let mut ways: Vec<Claim> = covers
                .iter()
                .filter(|it| end_of(it) >= end)
                .map(|it| it.condition)
                .collect();
            ways.push(!terms.items(start..end, is_fault, 1));
            demands.push(terms.any(ways));
        }
        terms.all(demands)
    }

    /// What a node covers when the condition holds, which includes that the node passes.
    fn gather(
        &mut self,
        node: NodeId,
        condition: Claim,
        children: Children,
        covers: &mut Covers<'s>,
    ) -> Option<()> {
        let schema = self.solver.graph.schema(node);
        self.solver.budget.spend(1);
        let may_loop = schema.program.node(schema.id()).bookkeeping.may_loop;
        if may_loop || covers.all.len() + covers.visited > MOST_COVERS {
            return None;
        }
        covers.visited += 1;
        for keyword in schema.keywords().filter(|it| it.role().judges()) {
            if matches!(keyword.op(), Op::Custom(_)) && keyword.subschemas().len() > 0 {
                return None;
            }
            if node != self.node || keyword.id() != self.keyword.id() {
                let own = self.covered_by(node, keyword, children);
                covers
                    .all
                    .extend(own.into_iter().map(|covered| Cover { condition, covered }));
            }
            for (child, also) in self.applied_in_place(node, keyword) {
                let condition = self.solver.terms.all([condition, also]);
                deep(|| self.gather(child, condition, children, covers))?;
            }
        }
        Some(())
    }

    fn covered_by(
        &mut self,
        node: NodeId,
        keyword: SchemaKeyword<'s>,
        children: Children,
    ) -> Vec<Covered<'s>> {
        match (keyword.op(), children) {
            (Op::Properties(rule), Children::Properties) => rule
                .0
                .entries()
                .iter()
                .map(|(key, _)| Covered::Name(key.name()))
                .collect(),
            (Op::PatternProperties(rule), Children::Properties) => rule
                .0
                .iter()
                .map(|(pattern, _)| Covered::Those(self.solver.terms.matches(pattern, keyword)))
                .collect(),
            (Op::AdditionalProperties(_), Children::Properties) => {
                vec![Covered::Those(Claim::TRUE)]
            }
            (Op::Unevaluated(rule), _) if rule.children == children => {
                vec![Covered::Those(Claim::TRUE)]
            }
            (Op::PrefixItems(rule), Children::Items) => vec![Covered::Prefix(rule.0.len())],
            (Op::Items(_), Children::Items) => vec![Covered::Prefix(usize::MAX)],
            (Op::Contains(rule), Children::Items)
                if rule.evaluates_matches() && !self.is_omitted(keyword) =>
            {
                let child = self.solver.graph.child(node, rule.schema);
                vec![Covered::Those(
                    self.solver.passes(child, self.reading_of(child)),
                )]
            }
            _ => Vec::new(),
        }
    }

    /// The nodes whose annotations count, each with when it does, given that the keyword passes.
    fn applied_in_place(
        &mut self,
        node: NodeId,
        keyword: SchemaKeyword<'s>,
    ) -> Vec<(NodeId, Claim)> {
        let mut found = Vec::new();
        if !keyword.node().is_in_place || matches!(keyword.op(), Op::Not(_)) {
            return found;
        }
        for id in self.solver.graph.applied(node, keyword) {
            let child = self.solver.graph.child(node, id);
            let condition = match keyword.op() {
                Op::AnyOf(_) | Op::OneOf(_) => self.solver.body(child, self.reading_of(child)),
                Op::If(_) => self.condition_of(node, id),
                Op::Branch(rule) => keyword.schema().condition().map_or(Claim::FALSE, |test| {
                    self.condition_of(node, test.id()).when(rule.when)
                }),
                Op::Dependencies(rule) => {
                    let entry = rule
                        .0
                        .iter()
                        .find(|it| matches!(it.1, Dependency::Schema(own) if own == id));
                    entry.map_or(Claim::FALSE, |(key, _)| {
                        self.solver.terms.member(key.name(), Claim::TRUE)
                    })
                }
                _ => Claim::TRUE,
            };
            found.push((child, condition));
        }
        found
    }

    fn condition_of(&mut self, node: NodeId, test: SchemaId) -> Claim {
        let child = self.solver.graph.child(node, test);
        self.as_a_test(|this| this.solver.body(child, this.reading_of(child)))
    }
}
