//! Which rules of the refusing schema a witness fails, as that schema is loosened so far.
//!
//! The accepting schema is walked alongside, to tell what each rule used to be.

use super::fault::{Detail, Fault, name_of};
use crate::document::Value;
use crate::kernel::keywords::{Dependency, Op, declared_names};
use crate::kernel::schema::{SchemaId, SchemaKeyword, Subschema};
use crate::solver::{NodeId, Reading, Solver, judging};
use crate::stack::deep;

pub(super) fn faults<'s, 'd>(
    solver: &mut Solver<'s>,
    [accepting, refusing]: [NodeId; 2],
    witness: Value<'d>,
) -> Vec<Fault<'s, 'd>> {
    let mut walk = Walk { solver };
    let accepting = walk.applying(vec![accepting], witness);
    walk.faults(refusing, witness, &accepting)
}

struct Walk<'a, 's> {
    solver: &'a mut Solver<'s>,
}

impl<'s> Walk<'_, 's> {
    /// These nodes of the accepting schema, and those that they apply in place and the value
    /// passes.
    fn applying(&mut self, mut nodes: Vec<NodeId>, value: Value<'_>) -> Vec<NodeId> {
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            let keywords = judging(self.solver.graph.schema(node));
            for keyword in
                keywords.filter(|it| it.node().is_in_place && !matches!(it.op(), Op::Not(_)))
            {
                for child in self.applied(node, keyword) {
                    let passes = self.solver.passes(child, Reading::Original);
                    if !nodes.contains(&child) && self.solver.holds(passes, value) == Some(true) {
                        nodes.push(child);
                    }
                }
            }
            next += 1;
        }
        nodes
    }

    fn applied(&mut self, node: NodeId, keyword: SchemaKeyword<'_>) -> Vec<NodeId> {
        let graph = &mut self.solver.graph;
        graph
            .applied(node, keyword)
            .into_iter()
            .map(|id| graph.child(node, id))
            .collect()
    }

    /// What the accepting nodes apply to a child of their value.
    fn descend(&mut self, accepting: &[NodeId], index: usize, child: Value<'_>) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        for &node in accepting {
            for keyword in judging(self.solver.graph.schema(node)) {
                nodes.extend(
                    for_child(keyword, index, child)
                        .into_iter()
                        .map(|id| self.solver.graph.child(node, id)),
                );
            }
        }
        self.applying(nodes, child)
    }

    fn fault<'d>(
        &self,
        node: NodeId,
        keyword: Option<SchemaKeyword<'s>>,
        value: Value<'d>,
        accepting: &[NodeId],
    ) -> Fault<'s, 'd> {
        let accepting: Vec<_> = accepting
            .iter()
            .map(|&it| self.solver.graph.schema(it))
            .collect();
        Fault {
            schema: self.solver.graph.schema(node),
            keyword,
            value,
            detail: Detail::Rule,
            outer: accepting.first().copied(),
            is_in_choice: false,
            accepting,
        }
    }

    fn faults<'d>(
        &mut self,
        node: NodeId,
        value: Value<'d>,
        accepting: &[NodeId],
    ) -> Vec<Fault<'s, 'd>> {
        let (schema, reading) = (self.solver.graph.schema(node), self.solver.altered(node));
        let passes = self.solver.passes(node, reading);
        if self.solver.holds(passes, value) != Some(false) {
            return Vec::new();
        }
        if schema.is_false() {
            return vec![self.fault(node, None, value, accepting)];
        }
        if schema.program.node(schema.id()).bookkeeping.may_loop {
            return Vec::new();
        }
        let mut faults = Vec::new();
        for keyword in judging(schema) {
            let claim = self.solver.keyword(node, keyword, reading);
            if self.solver.holds(claim, value) == Some(false) {
                let inner = deep(|| self.inside(node, keyword, value, accepting));
                if inner.is_empty() {
                    faults.push(self.fault(node, Some(keyword), value, accepting));
                }
                faults.extend(inner);
            }
        }
        // A value of the wrong type says nothing of the other rules.
        if let Some(index) = faults.iter().position(|it| {
            it.schema.id() == schema.id()
                && it.keyword.is_some_and(|it| matches!(it.op(), Op::Type(_)))
        }) {
            return vec![faults.swap_remove(index)];
        }
        faults
    }

    /// The faults of a keyword that fails, if more can be said than that it does.
    fn inside<'d>(
        &mut self,
        node: NodeId,
        keyword: SchemaKeyword<'s>,
        value: Value<'d>,
        accepting: &[NodeId],
    ) -> Vec<Fault<'s, 'd>> {
        let own = self.fault(node, Some(keyword), value, accepting);
        let mut faults = Vec::new();
        let mut missing = Vec::new();
        match keyword.op() {
            Op::Const(_) | Op::Enum(_) if is_listed(&own) => faults.push(Fault {
                detail: Detail::Listed,
                ..own.clone()
            }),
            Op::Required(rule) => missing.extend(rule.missing(value)),
            Op::Dependencies(rule) => {
                for (_, dependency) in rule
                    .0
                    .iter()
                    .filter(|(key, _)| value.get(key.name()).is_some())
                {
                    match dependency {
                        Dependency::Names(names) => missing.extend(names.missing(value)),
                        Dependency::Schema(id) => {
                            let child = self.solver.graph.child(node, *id);
                            faults.extend(self.faults(child, value, accepting));
                        }
                    }
                }
            }
            Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) | Op::Branch(_) => {
                for child in self.applied(node, keyword) {
                    faults.extend(self.faults(child, value, accepting));
                }
            }
            Op::AnyOf(_) | Op::OneOf(_) => faults = self.in_choice(node, own.clone(), accepting),
            _ => faults = self.in_children(node, &own, accepting),
        }
        missing.retain(|name| !self.solver.is_exempt(keyword.id(), name));
        faults.extend(missing.into_iter().map(|name| Fault {
            detail: Detail::Missing(name.into()),
            ..own.clone()
        }));
        faults
    }

    fn in_children<'d>(
        &mut self,
        node: NodeId,
        own: &Fault<'s, 'd>,
        accepting: &[NodeId],
    ) -> Vec<Fault<'s, 'd>> {
        let mut faults = Vec::new();
        let Some(keyword) = own.keyword else {
            return faults;
        };
        let is_for_leftovers = matches!(
            keyword.op(),
            Op::AdditionalProperties(_) | Op::Unevaluated(_)
        );
        for (index, child) in own.value.children().enumerate() {
            let mut ids = for_child(keyword, index, child);
            if let Op::Unevaluated(rule) = keyword.op()
                && own.value.is_object()
                && !declared_names(own.schema).contains(&name_of(child))
            {
                ids.push(rule.schema);
            }
            for id in ids {
                let inner = self.solver.graph.child(node, id);
                if self.solver.is_exempt(keyword.id(), name_of(child)) {
                    continue;
                }
                if is_for_leftovers && self.solver.graph.schema(inner).is_false() {
                    faults.push(Fault {
                        value: child,
                        detail: if is_named(own, child) {
                            Detail::Property
                        } else {
                            Detail::Rule
                        },
                        ..own.clone()
                    });
                    continue;
                }
                let below = self.descend(accepting, index, child);
                let mut found = self.faults(inner, child, &below);
                let is_unknown = below
                    .iter()
                    .all(|&it| judging(self.solver.graph.schema(it)).next().is_none());
                if is_unknown
                    && matches!(keyword.op(), Op::Properties(_))
                    && found.first().is_some_and(|it| it.keyword.is_some())
                {
                    let first = Box::new(found.swap_remove(0));
                    found = vec![Fault {
                        value: child,
                        detail: Detail::Described(first),
                        ..own.clone()
                    }];
                }
                for mut fault in found {
                    fault.outer = fault.outer.or(own.outer);
                    faults.push(fault);
                }
            }
        }
        faults
    }

    /// The branches of the accepting nodes' choices, each as it is written and as a node.
    fn former_alternatives(&mut self, accepting: &[NodeId]) -> Vec<(Subschema<'s>, NodeId)> {
        let mut former = Vec::new();
        for &node in accepting {
            for keyword in judging(self.solver.graph.schema(node)) {
                if matches!(keyword.op(), Op::AnyOf(_) | Op::OneOf(_)) {
                    former.extend(keyword.subschemas().zip(self.applied(node, keyword)));
                }
            }
        }
        former
    }

    /// Blames the changed alternative that the value was meant for, or else the choice.
    fn in_choice<'d>(
        &mut self,
        node: NodeId,
        own: Fault<'s, 'd>,
        accepting: &[NodeId],
    ) -> Vec<Fault<'s, 'd>> {
        let (value, Some(keyword)) = (own.value, own.keyword) else {
            return Vec::new();
        };
        let former = self.former_alternatives(accepting);
        let (mut fitting, mut mismatches) = (Vec::new(), Vec::new());
        for branch in self.applied(node, keyword) {
            let mut faults = self.faults(branch, value, accepting);
            for fault in faults.iter_mut().filter(|it| it.value.id() == value.id()) {
                fault.is_in_choice = true;
            }
            if faults.is_empty() {
                return vec![Fault {
                    detail: Detail::Overlap,
                    ..own
                }];
            }
            if former
                .iter()
                .any(|&(_, other)| self.solver.graph.are_twins(branch, other))
            {
                continue;
            }
            let is_mismatch = faults.iter().any(|fault| fault.is_mismatch(value));
            if is_mismatch {
                mismatches.push(faults)
            } else {
                fitting.push(faults)
            }
        }
        if let Some(closest) = fitting.into_iter().min_by_key(Vec::len) {
            return closest;
        }
        let is_near = |faults: &&Vec<Fault<'_, '_>>| {
            faults.len() == 1 && matches!(faults[0].detail, Detail::Listed)
        };
        if !former.is_empty()
            && let [only] = Vec::from_iter(mismatches.iter().filter(is_near))[..]
        {
            return only.clone();
        }
        let tag = mismatches.iter().flatten().find(|it| {
            it.value.id() != value.id()
                && it.is_mismatch(value)
                && is_listed(it)
                && is_named(&own, it.value)
        });
        let taken = former.iter().find(|(_, branch)| accepting.contains(branch));
        let detail = match (tag, taken) {
            _ if is_listed(&own) => Detail::Listed,
            (_, Some(&(written, branch))) if mismatches.is_empty() => {
                Detail::Alternative(branch, written)
            }
            (Some(tag), _) => Detail::Tag(tag.value),
            _ if former.is_empty()
                && own.accepting.iter().all(|it| it.keyword("type").is_none()) =>
            {
                Detail::Rule
            }
            _ => Detail::Kind,
        };
        vec![Fault { detail, ..own }]
    }
}

/// Whether the accepting schema names a property of a fault's value.
fn is_named(fault: &Fault<'_, '_>, property: Value<'_>) -> bool {
    fault
        .accepting
        .iter()
        .any(|it| declared_names(*it).contains(&name_of(property)))
}

/// Whether the accepting schema has the value in a `const` or an `enum`.
fn is_listed(fault: &Fault<'_, '_>) -> bool {
    let mut keywords = fault.accepting.iter().flat_map(|it| it.keywords());
    keywords.any(|it| matches!(it.op(), Op::Const(_) | Op::Enum(_)))
}

/// The subschemas that a keyword applies to one property or item.
fn for_child(keyword: SchemaKeyword<'_>, index: usize, child: Value<'_>) -> Vec<SchemaId> {
    let matches = |pattern: &crate::pattern::Pattern| pattern.is_match(name_of(child)) == Ok(true);
    match (keyword.op(), child.as_member().map(|it| it.name())) {
        (Op::Properties(rule), Some(name)) => rule.0.get(name).copied().into_iter().collect(),
        (Op::PatternProperties(rule), Some(_)) => rule
            .0
            .iter()
            .filter(|it| matches(&it.0))
            .map(|it| it.1)
            .collect(),
        (Op::AdditionalProperties(rule), Some(name))
            if rule.names().all(|it| it != name) && !rule.patterns.iter().any(|it| matches(it)) =>
        {
            vec![rule.schema]
        }
        (Op::PrefixItems(rule), None) => rule.0.get(index).copied().into_iter().collect(),
        (Op::Items(rule), None) if index >= rule.skipped => vec![rule.schema],
        _ => Vec::new(),
    }
}
