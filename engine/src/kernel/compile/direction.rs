//! Lets `readOnly` and `writeOnly` bear on verdicts, by changing what `required` and `properties`
//! were compiled to. Evaluation knows nothing of it.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Build, Draft};
use crate::document::{Key, KeyTable};
use crate::kernel::keywords::{Op, Properties};
use crate::kernel::schema::{Bookkeeping, Program, SchemaId, SchemaKeyword, SchemaNode, Subschema};
use crate::options::Direction;
use crate::stack::deep;

/// Copies could otherwise multiply along a long chain of shared schemas.
const MOST_COPIES: usize = 1000;

impl Build<'_> {
    /// A schema that requires a property may be extended by one that withholds it, and also be used
    /// elsewhere. The one that withholds it then gets a copy.
    pub(super) fn separate_shared_demands(&mut self, direction: Direction) {
        let limit = self.program.nodes.len() + MOST_COPIES;
        while self.program.nodes.len() < limit {
            std::mem::swap(&mut self.program.sources, &mut self.loader.sources);
            let shared = shared_demands(&self.program, direction);
            std::mem::swap(&mut self.program.sources, &mut self.loader.sources);
            if shared.is_empty() {
                return;
            }
            for (keyword, part) in shared {
                let copy = add_node(&mut self.program, part);
                redirect(&mut self.program, keyword, part, copy);
                match &mut self.program.ops[keyword] {
                    Op::Ref(rule) => rule.0 = copy,
                    Op::AllOf(rule) => {
                        for branch in rule.0.iter_mut().filter(|branch| **branch == part) {
                            *branch = copy;
                        }
                    }
                    _ => {}
                }
            }
            self.drain();
        }
    }
}

/// Each `$ref` and `allOf` with a part that requires what is withheld there, but not everywhere.
fn shared_demands(program: &Program, direction: Direction) -> Vec<(usize, SchemaId)> {
    let mut users = Users::of(program, program.nodes.len(), direction);
    let mut found = Vec::new();
    for index in 0..program.nodes.len() {
        let schema = Subschema {
            program,
            id: SchemaId(index as u32),
        };
        for keyword in schema
            .keywords()
            .filter(|it| matches!(it.op(), Op::Ref(_) | Op::AllOf(_)))
        {
            for part in keyword.subschemas() {
                let parts = part.conjuncts();
                let mut required = parts
                    .iter()
                    .flat_map(|it| it.keywords())
                    .flat_map(required_names);
                if required.any(|name| users.excuse(schema, name) && !users.excuse(part, name)) {
                    found.push((keyword.id().index(), part.id()));
                }
            }
        }
    }
    found
}

fn required_names(keyword: SchemaKeyword<'_>) -> Vec<&str> {
    match keyword.op() {
        Op::Required(rule) => rule.0.iter().map(Key::name).collect(),
        _ => Vec::new(),
    }
}

/// Another node for the same text, with no keywords yet.
fn add_node(program: &mut Program, original: SchemaId) -> SchemaId {
    program.nodes.push(SchemaNode {
        at: program.node(original).at,
        keywords: 0..0,
        is_false: false,
        bookkeeping: Bookkeeping::default(),
    });
    SchemaId(program.nodes.len() as u32 - 1)
}

fn redirect(program: &mut Program, keyword: usize, from: SchemaId, to: SchemaId) {
    let edges = &program.keywords[keyword].edges;
    for edge in &mut program.edges[edges.start as usize..edges.end as usize] {
        if *edge == from {
            *edge = to;
        }
    }
}

/// Whether a schema is an alternative that only says which properties are present. Without those
/// it would be no alternative at all.
fn is_mere_presence(schema: Subschema<'_>) -> bool {
    let is_alternative = schema
        .holder()
        .is_some_and(|it| matches!(it.op(), Op::OneOf(_) | Op::AnyOf(_)));
    is_alternative && schema.keywords().filter(|it| it.role().judges()).count() == 1
}

impl Draft<'_> {
    pub(super) fn direct(&mut self, direction: Direction) {
        self.program.options.direction = Some(direction);
        let mut users = Users::of(&self.program, self.reachable, direction);
        let mut changes = Vec::new();
        for index in 0..self.program.nodes.len() {
            let schema = Subschema {
                program: &self.program,
                id: SchemaId(index as u32),
            };
            for keyword in schema.keywords() {
                let names: Vec<&str> = match keyword.op() {
                    Op::Required(rule) => {
                        let mut names = required_names(keyword);
                        names.retain(|name| users.excuse(schema, name));
                        if names.len() == rule.0.len() && is_mere_presence(schema) {
                            continue;
                        }
                        names
                    }
                    Op::Properties(rule) => {
                        let entries = rule.0.entries().iter();
                        entries
                            .filter(|(_, id)| schema.other(*id).is_withheld(direction))
                            .map(|(key, _)| key.name())
                            .collect()
                    }
                    _ => continue,
                };
                if !names.is_empty() {
                    let names: Vec<String> = names.into_iter().map(str::to_owned).collect();
                    changes.push((keyword.id().index(), names));
                }
            }
        }
        for (keyword, names) in changes {
            withhold(&mut self.program, keyword, &names);
        }
    }
}

/// Stops a `required` from asking for the names, or has a `properties` refuse them.
fn withhold(program: &mut Program, keyword: usize, names: &[String]) {
    let is_named = |key: &Key| names.iter().any(|name| name == key.name());
    match &mut program.ops[keyword] {
        Op::Required(rule) => {
            rule.0 = rule
                .0
                .iter()
                .filter(|key| !is_named(key))
                .cloned()
                .collect();
        }
        Op::Properties(rule) => {
            let mut entries = rule.0.entries().to_vec();
            for (_, id) in entries.iter_mut().filter(|(key, _)| is_named(key)) {
                // A new node, since a reference may use the old one where it is no property.
                let refusal = add_node(program, *id);
                program.nodes[refusal.index()].is_false = true;
                redirect(program, keyword, *id, refusal);
                *id = refusal;
            }
            program.ops[keyword] = Op::Properties(Properties(Arc::new(KeyTable::new(entries))));
        }
        _ => {}
    }
}

/// The keywords that apply each subschema. `required` and the property's `readOnly` are often in
/// different parts of one `allOf`.
struct Users<'p> {
    direction: Direction,
    by_schema: Vec<Vec<SchemaKeyword<'p>>>,
    excused: HashMap<(SchemaId, &'p str), bool>,
}

impl<'p> Users<'p> {
    fn of(program: &'p Program, reachable: usize, direction: Direction) -> Self {
        let mut by_schema = vec![Vec::new(); program.nodes.len()];
        for index in 0..program.nodes.len() {
            let user = Subschema {
                program,
                id: SchemaId(index as u32),
            };
            for keyword in user.keywords() {
                for used in keyword.subschemas() {
                    // A definition that is never evaluated has no say in a verdict.
                    if index < reachable || used.id().index() >= reachable {
                        by_schema[used.id().index()].push(keyword);
                    }
                }
            }
        }
        Self {
            direction,
            by_schema,
            excused: HashMap::default(),
        }
    }

    /// Whether the property is withheld wherever this schema demands it.
    fn excuse(&mut self, schema: Subschema<'p>, name: &'p str) -> bool {
        if let Some(&known) = self.excused.get(&(schema.id(), name)) {
            return known;
        }
        // A loop of references excuses nothing.
        self.excused.insert((schema.id(), name), false);
        let is_excused = schema.withholds(name, self.direction) || {
            let users = self.by_schema[schema.id().index()].clone();
            schema.id() != SchemaId::ROOT
                && !users.is_empty()
                && users.into_iter().all(|user| {
                    // Under these, `required` asks a question and makes no demand.
                    let is_test = matches!(user.op(), Op::Not(_) | Op::If(_));
                    user.node().is_in_place && !is_test && deep(|| self.excuse(user.schema(), name))
                })
        };
        self.excused.insert((schema.id(), name), is_excused);
        is_excused
    }
}
