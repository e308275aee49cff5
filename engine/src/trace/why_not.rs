//! The nearest reason why a keyword was not evaluated.

use foldhash::HashSet;

use super::Trace;
use crate::document::{Member, Value};
use crate::kernel::keyword::Role;
use crate::kernel::schema::{SchemaId, SchemaKeyword, Subschema};
use crate::record::Step;

/// Either the reason, or the keyword whose own absence is the reason.
enum Lead<'t> {
    Reason(String),
    Outer(Subschema<'t>, Member<'t>),
}

impl Trace {
    /// Why the keyword that this part of a schema document belongs to was not evaluated, as a
    /// clause such as "the `if` held". `None` if it was evaluated, or is in no schema.
    pub fn why_not_evaluated(&self, written: Value<'_>) -> Option<String> {
        let (mut schema, name) = written.ancestors().find_map(|it| {
            Some((
                self.schema.subschema_at(it.parent()?)?,
                it.as_member()?.name(),
            ))
        })?;
        let mut member = schema.value().member(name)?;
        let applied: HashSet<SchemaId> =
            self.steps_from(0).map(|step| step.schema().id()).collect();
        if schema
            .keyword(name)
            .and_then(|keyword| self.first_evaluation(keyword))
            .is_some()
        {
            return None;
        }
        let mut visited = HashSet::default();
        while visited.insert(schema.id()) {
            match self.lead(schema, member, &applied) {
                Lead::Reason(reason) => return Some(reason),
                Lead::Outer(outer, keyword) => (schema, member) = (outer, keyword),
            }
        }
        Some("only definitions that are unused themselves refer to it".to_owned())
    }

    fn first_evaluation(&self, keyword: SchemaKeyword<'_>) -> Option<Step<'_>> {
        self.steps_from(0)
            .find(|step| step.keyword().is_some_and(|it| it.id() == keyword.id()))
    }

    fn lead<'t>(
        &'t self,
        schema: Subschema<'t>,
        member: Member<'t>,
        applied: &HashSet<SchemaId>,
    ) -> Lead<'t> {
        let (dialect, name) = (schema.dialect(), member.name());
        if dialect
            .replacing_reference(schema.value())
            .is_some_and(|reference| reference.name() != name)
        {
            return Lead::Reason(format!(
                "`{name}` stands beside a `$ref`, which replaces it in {}",
                dialect.name()
            ));
        }
        if dialect.keyword(name).is_none() && schema.keyword(name).is_none() {
            return Lead::Reason(format!("`{name}` is not a keyword of {}", dialect.name()));
        }
        if applied.contains(&schema.id()) {
            return Lead::Reason(match name {
                "then" | "else" if schema.keyword("if").is_none() => {
                    format!("there is no `if` beside the `{name}`")
                }
                "then" => "the `if` did not hold".to_owned(),
                "else" => "the `if` held".to_owned(),
                _ if self.record.omitted() > 0 => {
                    "the trace ends at its limit before it".to_owned()
                }
                _ => format!("`{name}` judges nothing here by itself"),
            });
        }
        let referring = self
            .schema
            .keywords()
            .filter(|it| it.reference().is_some_and(|to| to.id() == schema.id()));
        let ways_in = schema
            .holder()
            .filter(|holder| holder.role() != Role::Structure)
            .into_iter()
            .chain(referring);
        let Some(way_in) = ways_in.min_by_key(|keyword| !applied.contains(&keyword.schema().id()))
        else {
            return Lead::Reason(format!("nothing refers to `#{}`", schema.value().pointer()));
        };
        match (self.first_evaluation(way_in), way_in.key().as_member()) {
            (None, Some(keyword)) => Lead::Outer(way_in.schema(), keyword),
            (step, _) => Lead::Reason(passed_over(way_in, schema, step.map(Step::instance))),
        }
    }
}

/// Why a keyword that was evaluated did not apply this subschema of its own.
fn passed_over(
    keyword: SchemaKeyword<'_>,
    subschema: Subschema<'_>,
    instance: Option<Value<'_>>,
) -> String {
    let own_name = subschema.value().as_member().map_or("", Member::name);
    let (is_object, is_array) = (
        instance.is_some_and(Value::is_object),
        instance.is_some_and(Value::is_array),
    );
    let subject = match instance
        .map(Value::pointer)
        .filter(|pointer| !pointer.is_empty())
    {
        Some(pointer) => format!("`{pointer}`"),
        None => "the instance".to_owned(),
    };
    match keyword.name() {
        "properties" | "dependentSchemas" | "dependencies" if is_object => {
            format!("the property `{own_name}` is absent from {subject}")
        }
        "patternProperties" if is_object => format!("no name in {subject} matches `{own_name}`"),
        name @ ("additionalProperties" | "unevaluatedProperties" | "propertyNames")
            if is_object =>
        {
            format!("{subject} has no property left for `{name}`")
        }
        "properties"
        | "dependentSchemas"
        | "dependencies"
        | "patternProperties"
        | "additionalProperties"
        | "unevaluatedProperties"
        | "propertyNames" => format!("{subject} is not an object"),
        name @ ("items" | "prefixItems" | "additionalItems" | "unevaluatedItems" | "contains") => {
            if is_array {
                format!("{subject} has no item left for this part of `{name}`")
            } else {
                format!("{subject} is not an array")
            }
        }
        name @ ("$dynamicRef" | "$recursiveRef") => format!("the `{name}` chose another schema"),
        name => format!("`{name}` did not apply it to {subject}"),
    }
}
