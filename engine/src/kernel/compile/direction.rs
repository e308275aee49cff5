//! Lets `readOnly` and `writeOnly` bear on verdicts, by changing what `required` and `properties`
//! were compiled to. Evaluation knows nothing of it.

use std::sync::Arc;

use foldhash::HashMap;

use super::Draft;
use crate::document::{Key, KeyTable};
use crate::kernel::keywords::{Op, Properties};
use crate::kernel::schema::{Bookkeeping, Program, SchemaId, SchemaKeyword, SchemaNode, Subschema};
use crate::options::Direction;
use crate::stack::deep;

impl Draft<'_> {
    pub(crate) fn direct(&mut self, direction: Direction) {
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
                        let names = rule.0.iter().map(Key::name);
                        names.filter(|name| users.excuse(schema, name)).collect()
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
        Op::Properties(Properties(table)) => {
            let edges = &program.keywords[keyword].edges;
            let edges = &mut program.edges[edges.start as usize..edges.end as usize];
            let mut entries = table.entries().to_vec();
            for (_, id) in entries.iter_mut().filter(|(key, _)| is_named(key)) {
                // A new node, since a reference may use the old one where it is no property.
                let refusal = SchemaId(program.nodes.len() as u32);
                program.nodes.push(SchemaNode {
                    at: program.nodes[id.index()].at,
                    keywords: 0..0,
                    is_false: true,
                    bookkeeping: Bookkeeping::default(),
                });
                for edge in edges.iter_mut().filter(|edge| *edge == id) {
                    *edge = refusal;
                }
                *id = refusal;
            }
            *table = Arc::new(KeyTable::new(entries));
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
