//! Why the schema `false` refused a value.

use super::properties::{declared_names, own_names};
use super::{Complaint, Defect, NearMiss, Op};
use crate::document::Value;
use crate::kernel::schema::SchemaKeyword;
use crate::wording;

/// The reason, in the terms of the keyword that applied it.
pub(crate) fn refusal(keyword: Option<SchemaKeyword<'_>>, value: Value<'_>) -> Complaint {
    let (Some(keyword), Some(parent)) = (
        keyword.filter(|keyword| !keyword.node().is_in_place),
        value.parent(),
    ) else {
        let subject = wording::subject(value);
        return format!("{subject} is not allowed here: the schema is false").into();
    };
    let Some(member) = value.as_member() else {
        let index = parent.index_of(value.id());
        let statement = match keyword.op() {
            Op::Items(items) => {
                format!(
                    "item {index} is not allowed: there may be at most {}",
                    wording::counted(items.skipped, "item")
                )
            }
            _ => format!("item {index} is not allowed"),
        };
        return statement.into();
    };
    let name = wording::quoted(member.name());
    let candidates = match keyword.op() {
        Op::AdditionalProperties(_) => own_names(keyword.schema()).collect(),
        Op::Unevaluated(_) => declared_names(keyword.schema()),
        _ => Vec::new(),
    };
    let defect = Defect::Forbidden(member.name().to_owned());
    let statement = format!("the property {name} is not allowed");
    let written = keyword.value().get(member.name());
    if let (Op::Properties(_), Some(direction)) = (keyword.op(), keyword.program.options.direction)
        && written.is_some_and(Value::is_object)
    {
        let statement = format!(
            "{statement} in a {}: it is {}",
            direction.name(),
            direction.excluding_keyword()
        );
        return Complaint::new(defect, statement, None);
    }
    if candidates.contains(&member.name()) {
        let statement = format!("{statement}: no subschema that declares it passed");
        return Complaint::new(defect, statement, None);
    }
    let absent = candidates
        .into_iter()
        .filter(|name| parent.get(name).is_none());
    Complaint::new(defect, statement, NearMiss::among(member.name(), absent))
}
