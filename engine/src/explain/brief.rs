//! A finding in a few words, for a place where its value is already on show.

use super::{Defect, Finding};
use crate::kernel::keywords::{Measure, Op, Side, Types};
use crate::kernel::schema::{Schema, SchemaKeyword};
use crate::wording;

impl Finding {
    /// The message without its subject, such as `must be at least 1`. `schema` is the one that was
    /// evaluated.
    pub fn brief(&self, schema: &Schema) -> String {
        if let Some(near_miss) = self.near_miss() {
            return format!("did you mean {}?", near_miss.described());
        }
        match self.defect() {
            Defect::Missing(names) => {
                let names = wording::list_of(names, |name| wording::quoted(name), "and");
                format!("missing {names}")
            }
            Defect::Forbidden(_) => "not allowed".to_owned(),
            Defect::NotListed => "not an allowed value".to_owned(),
            Defect::Other => {
                let demand = self.keyword.and_then(|id| demand(schema.keyword(id)));
                demand.unwrap_or_else(|| self.complaint.statement.clone())
            }
        }
    }
}

/// What an assertion wants, if that can be said without the value.
fn demand(keyword: SchemaKeyword<'_>) -> Option<String> {
    let limit = || wording::literal(keyword.value());
    Some(match keyword.op() {
        Op::Type(rule) => format!("must be {}", Types::described(rule.allowed)),
        Op::Bound(bound) => {
            let relation = match (bound.side, bound.is_exclusive()) {
                (Side::Lower, false) => "at least",
                (Side::Upper, false) => "at most",
                (Side::Lower, true) => "greater than",
                (Side::Upper, true) => "less than",
            };
            format!("must be {relation} {}", limit())
        }
        Op::MultipleOf(_) => format!("must be a multiple of {}", limit()),
        Op::Size(size) => {
            let relation = match size.side {
                Side::Lower => "at least",
                Side::Upper => "at most",
            };
            let noun = match size.measure {
                Measure::Characters => "character",
                Measure::Items => "item",
                Measure::Properties => "property",
            };
            format!(
                "must have {relation} {}",
                wording::counted(size.limit, noun)
            )
        }
        Op::Pattern(_) => format!("must match {}", limit()),
        Op::Format(_) => format!(
            "must be a valid {}",
            keyword.value().as_str()?.escape_debug()
        ),
        _ => return None,
    })
}
