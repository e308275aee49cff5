//! Finds the schemas that can be applied again to the value they are already judging.

use super::discriminator::name_of;
use super::{Program, SchemaId, SchemaKeyword, Subschema};
use crate::diagnostic::{Cause, Diagnostic};
use crate::kernel::keywords::Op;
use crate::uri;
use crate::wording::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Waiting,
    Open,
    Done,
}

/// Lists every schema after those it leads to, and calls `on_cycle` with each path that closes on
/// its own start.
fn depth_first<I: Iterator<Item = SchemaId>>(
    count: usize,
    edges: impl Fn(SchemaId) -> I,
    mut on_cycle: impl FnMut(SchemaId, &[(SchemaId, I)]),
) -> Vec<SchemaId> {
    let mut visits = vec![Visit::Waiting; count];
    let mut order = Vec::with_capacity(count);
    let mut path = Vec::new();
    for start in (0..count as u32).map(SchemaId) {
        if visits[start.index()] == Visit::Waiting {
            visits[start.index()] = Visit::Open;
            path.push((start, edges(start)));
        }
        while let Some((current, targets)) = path.last_mut() {
            match targets.next() {
                None => {
                    visits[current.index()] = Visit::Done;
                    order.push(*current);
                    path.pop();
                }
                Some(target) if visits[target.index()] == Visit::Waiting => {
                    visits[target.index()] = Visit::Open;
                    path.push((target, edges(target)));
                }
                Some(target) if visits[target.index()] == Visit::Open => on_cycle(target, &path),
                Some(_) => {}
            }
        }
    }
    order
}

/// Every cycle passes through a marked schema, so only those need watching during evaluation.
pub(crate) fn mark_cycles(program: &mut Program) {
    let mut marked = Vec::new();
    depth_first(
        program.nodes.len(),
        |id| program.in_place_edges(id),
        |start, _| marked.push(start),
    );
    for id in marked {
        program.nodes[id.index()].bookkeeping.may_loop = true;
    }
}

/// Every schema after those that it applies in place, except where they form a cycle.
pub(crate) fn in_place_order(program: &Program) -> Vec<SchemaId> {
    depth_first(
        program.nodes.len(),
        |id| program.in_place_edges(id),
        |_, _| {},
    )
}

/// The cycles made only of references, `allOf` and `not`.
pub(crate) fn certain_loops(program: &Program) -> Vec<Diagnostic> {
    let cycles = cycles_through(program, is_unconditional);
    cycles
        .iter()
        .map(|cycle| describe_cycle(program, cycle))
        .collect()
}

/// The cycles that pass through a choice, as warnings: only some values may take that way.
pub(crate) fn possible_loops(program: &Program) -> Vec<Diagnostic> {
    // A dynamic reference lists every target that it could have, and most cannot be had together.
    let cycles = cycles_through(program, |op| !matches!(op, Op::DynamicRef(_)));
    let mut warnings = Vec::new();
    for cycle in cycles {
        if let Some(choice) = choice_in(program, &cycle) {
            let message = format!(
                "a value that takes this way through {} gets no verdict, because the references \
                 loop: {}{}",
                quoted(choice.name()),
                spelled(program, &cycle),
                way_out(program, &cycle).unwrap_or_default()
            );
            warnings.push(Diagnostic::warning(Cause::Loop, message).at(choice.place()));
        }
    }
    warnings
}

fn is_unconditional(op: &Op) -> bool {
    matches!(op, Op::Ref(_) | Op::AllOf(_) | Op::Not(_))
}

/// The first keyword on a cycle that does not always lead on.
fn choice_in<'p>(program: &'p Program, cycle: &[SchemaId]) -> Option<SchemaKeyword<'p>> {
    let following = cycle.iter().cycle().skip(1);
    cycle.iter().zip(following).find_map(|(&id, &next)| {
        let keywords = Subschema { program, id }.keywords();
        let mut leading = keywords
            .filter(|it| it.node().is_in_place && program.edges_of(it.node()).contains(&next));
        leading.find(|keyword| !is_unconditional(keyword.op()))
    })
}

fn cycles_through(program: &Program, is_followed: fn(&Op) -> bool) -> Vec<Vec<SchemaId>> {
    const MOST: usize = 1000;
    if !program.nodes.iter().any(|node| node.bookkeeping.may_loop) {
        return Vec::new();
    }
    let edges = |id: SchemaId| {
        program
            .keyword_range(id)
            .filter(|&index| {
                program.keywords[index].is_in_place && is_followed(&program.ops[index])
            })
            .flat_map(|index| program.edges_of(&program.keywords[index]))
            .copied()
    };
    let mut cycles = Vec::new();
    depth_first(program.nodes.len(), edges, |start, path| {
        if cycles.len() < MOST {
            let on_path = path.iter().map(|&(id, _)| id);
            cycles.push(on_path.skip_while(|&id| id != start).collect());
        }
    });
    cycles
}

/// Names the shortest cycle through a schema.
pub(crate) fn describe_loop(program: &Program, start: SchemaId) -> Diagnostic {
    let mut came_from = foldhash::HashMap::default();
    let mut frontier = std::collections::VecDeque::from([start]);
    while !came_from.contains_key(&start)
        && let Some(current) = frontier.pop_front()
    {
        for target in program.in_place_edges(current) {
            came_from.entry(target).or_insert_with(|| {
                frontier.push_back(target);
                current
            });
        }
    }
    let before = |id: &SchemaId| {
        came_from
            .get(id)
            .copied()
            .filter(|&previous| previous != start)
    };
    let mut cycle: Vec<SchemaId> = std::iter::successors(before(&start), before)
        .chain([start])
        .collect();
    cycle.reverse();
    describe_cycle(program, &cycle)
}

fn describe_cycle(program: &Program, cycle: &[SchemaId]) -> Diagnostic {
    let first = Subschema {
        program,
        id: cycle[0],
    };
    let message = format!(
        "these references loop without moving into the value: {}{}",
        spelled(program, cycle),
        way_out(program, cycle).unwrap_or_default()
    );
    Diagnostic::error(Cause::Loop, message).at(first.place())
}

/// Advice for the usual loop: a parent lists its children as alternatives, and each extends it.
fn way_out(program: &Program, cycle: &[SchemaId]) -> Option<String> {
    let choice =
        choice_in(program, cycle).filter(|it| matches!(it.op(), Op::OneOf(_) | Op::AnyOf(_)))?;
    let parent = choice.schema();
    let mut children = choice
        .subschemas()
        .filter(|it| cycle.contains(&it.id()))
        .filter_map(Subschema::referred);
    let child = children.find(|child| {
        child.keyword("allOf").is_some()
            && child
                .conjuncts()
                .iter()
                .any(|part| part.id() == parent.id())
    })?;
    let kept = match parent.keyword("discriminator") {
        Some(_) => format!("{} and \"discriminator\"", quoted(choice.name())),
        None => quoted(choice.name()),
    };
    let (parent, child) = (name_of(parent), name_of(child));
    Some(format!(
        ". {child} is an alternative of {parent}, and also extends it. Leave only {kept} \
         in {parent}, move the rest to a new schema such as {parent}Base, and have the \
         \"allOf\" of each child refer to that"
    ))
}

fn spelled(program: &Program, cycle: &[SchemaId]) -> String {
    const NAMED: usize = 12;
    let first = Subschema {
        program,
        id: cycle[0],
    };
    let name = |&id: &SchemaId| {
        let schema = first.other(id);
        let is_elsewhere = schema.source().uri() != first.source().uri();
        let file = if is_elsewhere {
            uri::short_name(schema.source().location())
        } else {
            String::new()
        };
        format!("{file}#{}", schema.value().pointer())
    };
    let skipped = (cycle.len() > NAMED).then(|| "…".to_owned());
    let names: Vec<String> = cycle
        .iter()
        .take(NAMED)
        .map(name)
        .chain(skipped)
        .chain([name(&cycle[0])])
        .collect();
    names.join(" → ")
}
