//! Which of a keyword's two branches can happen at all.

use crate::dialect::ids;
use crate::kernel::keywords::{Op, Types};
use crate::kernel::optimise::triage;
use crate::kernel::schema::{SchemaKeyword, Subschema};

/// Whether some value can pass the keyword, and whether some value can fail it.
pub(crate) fn possible_outcomes(keyword: SchemaKeyword<'_>) -> [bool; 2] {
    let program = keyword.program;
    let settled_by = |id: crate::kernel::schema::SchemaId| {
        (
            program.plans[id.index()].accepted,
            program.plans[id.index()].rejected,
        )
    };
    let (accepted, rejected) = match keyword.op() {
        Op::If(rule) => settled_by(rule.0),
        Op::Branch(rule) => settled_by(rule.schema),
        Op::Contains(rule) if rule.needed == 0 => (Types::ALL, 0),
        op => {
            let triage = triage(op, program);
            (triage.accepted, triage.rejected)
        }
    };
    let arriving = arriving_types(keyword.schema());
    [arriving & !rejected != 0, arriving & !accepted != 0]
}

/// A name is always a string, and what has a property is always an object.
fn arriving_types(schema: Subschema<'_>) -> u16 {
    let types = match schema
        .holder()
        .and_then(SchemaKeyword::definition)
        .map(|holder| holder.id())
    {
        Some(ids::PROPERTY_NAMES) => Types::STRING,
        Some(ids::DEPENDENT_SCHEMAS | ids::DEPENDENCIES) => Types::OBJECT,
        _ => return Types::ALL,
    };
    if schema
        .program
        .references
        .iter()
        .any(|reference| reference.target == schema.id())
    {
        Types::ALL
    } else {
        types
    }
}
