//! The claim that a value has only the properties which its schemas declare.

use std::collections::BTreeSet;

use super::kinds::Possible;
use super::terms::Term;
use super::{Claim, Kinds, NodeId, Solver, judging};
use crate::kernel::keywords::{Children, Dependency, Op, Side, Types};
use crate::kernel::schema::{SchemaId, SchemaKeyword};

/// A keyword, and the node that it is in.
type Site<'s> = (NodeId, SchemaKeyword<'s>);

impl<'s> Solver<'s> {
    pub(crate) fn declared_by(&mut self, mut nodes: Vec<NodeId>) -> Claim {
        for node in &mut nodes {
            *node = self.graph.nodes[node.0].twin;
        }
        nodes.sort_unstable();
        nodes.dedup();
        let kinds = Possible {
            when_true: Kinds::ALL,
            when_false: Kinds::OBJECT | Kinds::ARRAY,
        };
        self.terms
            .store(Term::Declared(nodes.into()), kinds, u32::MAX)
    }

    /// The keywords of these nodes and of all that they may apply in place, `not` aside.
    fn sites_around(&mut self, nodes: &[NodeId]) -> Vec<Site<'s>> {
        let (mut pending, mut seen) = (nodes.to_vec(), BTreeSet::new());
        let mut sites = Vec::new();
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            for keyword in self
                .graph
                .schema(node)
                .keywords()
                .filter(|it| it.role().judges())
            {
                sites.push((node, keyword));
                if keyword.node().is_in_place && !matches!(keyword.op(), Op::Not(_)) {
                    pending.extend(
                        self.graph
                            .applied(node, keyword)
                            .into_iter()
                            .map(|id| self.graph.child(node, id)),
                    );
                }
            }
        }
        self.budget.spend(sites.len());
        sites
    }

    /// The claim, as far as the value's children.
    pub(super) fn declarations(&mut self, nodes: &[NodeId]) -> Claim {
        let sites = self.sites_around(nodes);
        // A listed value declares all that it holds.
        let lists_containers = |(_, keyword): &Site<'_>| match keyword.op() {
            Op::Const(rule) => Types::of(rule.0.get()) & (Types::OBJECT | Types::ARRAY) != 0,
            Op::Enum(rule) => rule.possible & (Types::OBJECT | Types::ARRAY) != 0,
            _ => false,
        };
        if sites.iter().any(lists_containers) {
            return Claim::TRUE;
        }
        let mut faults = self.undeclared_members(&sites);
        let mut items = Vec::new();
        for &(node, keyword) in &sites {
            let is_for_items = match keyword.op() {
                Op::Unevaluated(rule) => rule.children == Children::Items,
                op => matches!(op, Op::Items(_) | Op::PrefixItems(_) | Op::Contains(_)),
            };
            if is_for_items {
                items.extend(
                    keyword
                        .subschemas()
                        .map(|it| self.graph.child(node, it.id())),
                );
            }
        }
        let inner = self.declared_by(items);
        faults.push(self.terms.items(0..usize::MAX, !inner, 1));
        !self.terms.any(faults)
    }

    fn undeclared_members(&mut self, sites: &[Site<'s>]) -> Vec<Claim> {
        let mut named = std::collections::BTreeMap::<&str, Vec<NodeId>>::new();
        let (mut patterns, mut for_others) = (Vec::new(), Vec::new());
        for &(node, keyword) in sites {
            let mut child = |id: SchemaId| self.graph.child(node, id);
            match keyword.op() {
                Op::Properties(rule) => {
                    for (key, id) in rule.0.entries() {
                        named.entry(key.name()).or_default().push(child(*id));
                    }
                }
                Op::PatternProperties(rule) => {
                    for_others.extend(rule.0.iter().map(|it| child(it.1)));
                    patterns.extend(rule.0.iter().map(|it| self.terms.matches(&it.0, keyword)));
                }
                op if governs_other_properties(op) => {
                    for inner in keyword
                        .subschemas()
                        .filter(|it| judging(*it).next().is_some())
                    {
                        for_others.push(child(inner.id()));
                        patterns.push(Claim::TRUE);
                    }
                }
                _ => {}
            }
            for name in names_demanded(keyword) {
                named.entry(name).or_default();
            }
        }
        let needs_more = |(_, keyword): &Site<'_>| fewest_properties(keyword.op()) > named.len();
        if patterns.is_empty() && sites.iter().any(needs_more) {
            patterns.push(Claim::TRUE);
        }

        let is_named = self.terms.among_names(named.keys().copied());
        let is_covered = self.terms.any(patterns);
        let [others, strangers] =
            [is_covered, !is_covered].map(|it| self.terms.all([!is_named, it]));
        let inner = self.declared_by(for_others.clone());
        let mut faults = vec![
            self.terms.some_member(strangers, Claim::TRUE),
            self.terms.some_member(others, !inner),
        ];
        for (name, mut nodes) in named {
            nodes.extend(&for_others);
            let inner = self.declared_by(nodes);
            faults.push(self.terms.member(name, !inner));
        }
        faults
    }
}

fn governs_other_properties(op: &Op) -> bool {
    match op {
        Op::AdditionalProperties(_) | Op::PropertyNames(_) => true,
        Op::Unevaluated(rule) => rule.children == Children::Properties,
        _ => false,
    }
}

fn fewest_properties(op: &Op) -> usize {
    match op {
        Op::Size(rule) if rule.measure.types() == Types::OBJECT && rule.side == Side::Lower => {
            rule.limit
        }
        _ => 0,
    }
}

fn names_demanded(keyword: SchemaKeyword<'_>) -> Vec<&str> {
    let mut names = Vec::new();
    match keyword.op() {
        Op::Required(rule) => names.extend(rule.0.iter().map(|key| key.name())),
        Op::Dependencies(rule) => {
            for (key, dependency) in &rule.0 {
                names.push(key.name());
                if let Dependency::Names(others) = dependency {
                    names.extend(others.0.iter().map(|key| key.name()));
                }
            }
        }
        _ => {}
    }
    names
}
