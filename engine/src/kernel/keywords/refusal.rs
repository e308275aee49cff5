//! Why the schema `false` refused a value.

use super::Op;
use super::properties::{declared_names, own_names};
use crate::document::Value;
use crate::kernel::schema::SchemaKeyword;
use crate::wording;

/// The reason, in the terms of the keyword that applied it.
pub(crate) fn refusal(keyword: Option<SchemaKeyword<'_>>, value: Value<'_>) -> String {
    let (Some(keyword), Some(parent)) = (
        keyword.filter(|keyword| !keyword.node().is_in_place),
        value.parent(),
    ) else {
        return format!(
            "{} is not allowed here: the schema is false",
            wording::subject(value)
        );
    };
    let Some(member) = value.as_member() else {
        let index = parent.index_of(value.id());
        return match keyword.op() {
            Op::Items(items) => {
                format!(
                    "item {index} is not allowed: there may be at most {}",
                    wording::counted(items.skipped, "item")
                )
            }
            _ => format!("item {index} is not allowed"),
        };
    };
    let name = wording::quoted(member.name());
    let candidates = match keyword.op() {
        Op::AdditionalProperties(_) => own_names(keyword.schema()).collect(),
        Op::Unevaluated(_) => declared_names(keyword.schema()),
        _ => Vec::new(),
    };
    if candidates.contains(&member.name()) {
        return format!("the property {name} is not allowed: no subschema that declares it passed");
    }
    let hint = wording::did_you_mean(
        member.name(),
        candidates
            .into_iter()
            .filter(|name| parent.get(name).is_none()),
    );
    format!("the property {name} is not allowed{hint}")
}
