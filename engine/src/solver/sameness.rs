//! Finds the subschemas that mean the same because they are built alike, recursive ones too.
//!
//! All nodes with the same keywords start in one class. A class is then split until its members'
//! subschemas are in the same classes as well.

use foldhash::HashMap;

use super::{Budget, Graph, Kinds, NodeId};
use crate::formats::Check;
use crate::kernel::keywords::{Children, Dependency, Op};
use crate::kernel::schema::{SchemaId, SchemaKeyword};
use crate::uri;

impl<'s> Graph<'s> {
    pub(crate) fn are_twins(&self, one: NodeId, other: NodeId) -> bool {
        self.nodes[one.0].twin == self.nodes[other.0].twin
    }

    /// The first node whose own keywords are most plainly unlike any in the other schema.
    pub(crate) fn nearest_difference(&mut self, root: NodeId) -> NodeId {
        self.reachable(root)
            .into_iter()
            .min_by_key(|node| self.nodes[node.0].depth)
            .unwrap_or(root)
    }

    /// Of the keywords that are like this one, one that the other schema lacks at the same place.
    pub(crate) fn changed_occurrence(
        &mut self,
        keyword: SchemaKeyword<'s>,
        roots: [NodeId; 2],
    ) -> SchemaKeyword<'s> {
        let [accepting, refusing] = roots.map(|root| {
            let keywords = self
                .reachable(root)
                .into_iter()
                .filter_map(|node| self.schema(node).keyword(keyword.name()));
            Vec::from_iter(
                keywords
                    .filter(|it| it.value() == keyword.value())
                    .map(|it| (it.value().pointer(), it)),
            )
        });
        let lacking = |own: &[(String, SchemaKeyword<'s>)],
                       others: &[(String, SchemaKeyword<'s>)]| {
            own.iter()
                .find(|(pointer, _)| others.iter().all(|(other, _)| other != pointer))
                .map(|&(_, it)| it)
        };
        lacking(&refusing, &accepting)
            .or_else(|| lacking(&accepting, &refusing))
            .unwrap_or(keyword)
    }

    /// Gives each node of two schemas its twin. If that takes too long, each stays its own.
    pub(crate) fn find_twins(&mut self, roots: [NodeId; 2], budget: &mut Budget) {
        let sides = roots.map(|root| self.reachable(root));
        let mut names = HashMap::default();
        let mut classes = vec![usize::MAX; self.nodes.len()];
        let mut shapes: Vec<(NodeId, Vec<NodeId>)> = Vec::new();
        for &node in sides.iter().flatten() {
            let (name, children) = self.shape(node);
            let next = names.len();
            classes[node.0] = *names.entry(name).or_insert(next);
            shapes.push((node, children));
        }

        let mut count = names.len();
        let mut depths = vec![u32::MAX; self.nodes.len()];
        for round in 0.. {
            note_differences(&sides, &classes, count, round, &mut depths);
            let refined = refine(&shapes, &mut classes);
            budget.spend(shapes.len() / 4);
            if budget.is_attempt_over() {
                return;
            }
            if std::mem::replace(&mut count, refined) == refined {
                break;
            }
        }
        self.has_twins = true;
        let mut twins = vec![None; count];
        for (node, _) in shapes {
            self.nodes[node.0].twin = *twins[classes[node.0]].get_or_insert(node);
            self.nodes[node.0].depth = depths[node.0];
        }
    }

    /// What a node's keywords say apart from their subschemas, and those in the same order.
    fn shape(&mut self, node: NodeId) -> (String, Vec<NodeId>) {
        let schema = self.schema(node);
        if schema.is_false() {
            return ("false".to_owned(), Vec::new());
        }
        let keywords = schema
            .keywords()
            .filter(|it| it.role().judges() && !matches!(it.op(), Op::Annotation(_)));
        let mut parts: Vec<_> = keywords
            .map(|keyword| self.shape_of(node, keyword))
            .collect();
        parts.sort_by(|one, other| one.0.cmp(&other.0));
        let (mut name, mut children) = (String::new(), Vec::new());
        for (own, applied) in parts {
            name += &format!("{own}/{};", applied.len());
            children.extend(applied.into_iter().map(|id| self.child(node, id)));
        }
        (name, children)
    }

    fn shape_of(&self, node: NodeId, keyword: SchemaKeyword<'_>) -> (String, Vec<SchemaId>) {
        let name = match keyword.op() {
            Op::Properties(rule) => {
                let mut entries: Vec<_> = rule
                    .0
                    .entries()
                    .iter()
                    .map(|(key, id)| (key.name(), *id))
                    .collect();
                entries.sort_unstable();
                let (names, schemas): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
                return (format!("properties {names:?}"), schemas);
            }
            Op::Required(rule) => {
                let mut names: Vec<&str> = rule.0.iter().map(|key| key.name()).collect();
                names.sort_unstable();
                format!("required {names:?}")
            }
            Op::PatternProperties(rule) => format!(
                "patterns {:?}",
                Vec::from_iter(rule.0.iter().map(|it| it.0.source()))
            ),
            Op::Dependencies(rule) => {
                let entries = rule.0.iter().map(|(key, dependency)| match dependency {
                    Dependency::Names(names) => (
                        key.name(),
                        Some(Vec::from_iter(names.0.iter().map(|it| it.name()))),
                    ),
                    Dependency::Schema(_) => (key.name(), None),
                });
                format!("dependencies {:?}", Vec::from_iter(entries))
            }
            Op::Type(rule) => format!("type {:?}", Kinds::allowed_by(rule)),
            Op::Bound(rule) => format!(
                "bound {:?} {} {}",
                rule.side,
                rule.is_exclusive(),
                rule.limit
            ),
            Op::Items(rule) => format!("items {}", rule.skipped),
            Op::PrefixItems(_) => "tuple".to_owned(),
            Op::Contains(rule) => format!("contains {} {}", rule.needed, rule.evaluates_matches()),
            Op::Branch(rule) => format!("branch {}", rule.when),
            Op::Unevaluated(rule) => format!("unevaluated {}", rule.children == Children::Items),
            Op::Ref(_) | Op::DynamicRef(_) | Op::AllOf(_) => "all".to_owned(),
            Op::Format(_) | Op::Content(_) => opaque_identity(keyword),
            Op::Custom(rule) if rule.stands_alone => opaque_identity(keyword),
            Op::Custom(_) => format!(
                "{} in {}",
                opaque_identity(keyword),
                keyword.schema().value()
            ),
            _ if keyword.subschemas().len() > 0 => keyword.uri().into_owned(),
            _ => format!("{} {}", keyword.uri(), keyword.value()),
        };
        (name, self.applied(node, keyword))
    }
}

/// The same for two keywords that are run by the same code with the same value.
pub(super) fn opaque_identity(keyword: SchemaKeyword<'_>) -> String {
    let value = keyword.value();
    match keyword.op() {
        Op::Format(rule) => match &rule.0 {
            Check::Text(check) => format!("format {value} {:p}", *check),
            Check::Integer(bits) => format!("format of {bits} bits"),
            Check::Scripted(check) => format!("format {}", check.identity()),
            Check::Custom(check) => format!("format {value} {:p}", std::sync::Arc::as_ptr(check)),
        },
        Op::Content(rule) => format!("content {:?}", std::mem::discriminant(rule)),
        // A reference that could not be followed.
        _ if keyword.name().starts_with('$')
            && let Some(written) = value.as_str() =>
        {
            let (address, fragment) = uri::split_fragment(written);
            format!(
                "{:?}#{fragment}",
                uri::resolve(keyword.schema().base_uri(), address)
            )
        }
        _ => format!("{} {value}", keyword.uri()),
    }
}

/// Returns how many classes there are now.
fn refine(shapes: &[(NodeId, Vec<NodeId>)], classes: &mut [usize]) -> usize {
    let mut flat = Vec::new();
    for (node, children) in shapes {
        flat.push(classes[node.0]);
        flat.extend(children.iter().map(|child| classes[child.0]));
    }
    let mut numbers = HashMap::<&[usize], usize>::default();
    let mut rest = &flat[..];
    for (node, children) in shapes {
        let (own, later) = rest.split_at(children.len() + 1);
        let next = numbers.len();
        classes[node.0] = *numbers.entry(own).or_insert(next);
        rest = later;
    }
    numbers.len()
}

/// A node that first lacks a partner in this round differs that many levels down.
fn note_differences(
    sides: &[Vec<NodeId>; 2],
    classes: &[usize],
    count: usize,
    round: u32,
    depths: &mut [u32],
) {
    let mut members = vec![[false; 2]; count];
    for (side, nodes) in sides.iter().enumerate() {
        for node in nodes {
            members[classes[node.0]][side] = true;
        }
    }
    for node in sides
        .iter()
        .flatten()
        .filter(|node| members[classes[node.0]] != [true; 2])
    {
        depths[node.0] = depths[node.0].min(round);
    }
}
