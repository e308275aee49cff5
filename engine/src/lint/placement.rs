//! Known keywords in places where they do nothing.

use super::{LintRule, Linter, edits, names};
use crate::document::Member;
use crate::kernel::schema::Subschema;
use crate::wording::{list_of, quoted};

pub(super) fn check(schema: Subschema<'_>, linter: &mut Linter) {
    match schema.dialect().replacing_reference(schema.value()) {
        Some(reference) => ref_siblings(schema, reference, linter),
        None => {
            inside_properties(schema, linter);
            lone(schema, linter);
        }
    }
}

fn ref_siblings(schema: Subschema<'_>, reference: Member<'_>, linter: &mut Linter) {
    let (dialect, object) = (schema.dialect(), schema.value());
    let target = schema.keywords().find_map(|keyword| keyword.reference());
    let is_lost = |member: &Member<'_>| {
        let judges = dialect
            .keyword(member.name())
            .is_some_and(|it| it.role().judges());
        // Repeating what the target says loses nothing.
        judges
            && member.name() != reference.name()
            && target.and_then(|target| target.value().get(member.name())) != Some(member.value())
    };
    let lost: Vec<_> = object.members().filter(is_lost).collect();
    let Some(first) = lost.first() else { return };
    let names = list_of(&lost, |member| quoted(member.name()), "and");
    let advice = if object.get("additionalProperties").is_some() {
        "write the referred schema's keywords here instead, as \"additionalProperties\" \
         does not see through \"allOf\""
    } else {
        "move the reference into \"allOf\""
    };
    let message = format!(
        "{} ignores {names} beside \"$ref\"; {advice}",
        dialect.name()
    );
    // An identifier that came into force would change what the reference means.
    let has_identifier = dialect
        .naming
        .identifier
        .as_ref()
        .is_some_and(|name| object.get(name).is_some());
    let can_wrap = !has_identifier
        && ["allOf", "additionalProperties", "nullable"]
            .iter()
            .all(|it| object.get(it).is_none());
    let fix = if can_wrap {
        edits::wrap_in_all_of(reference)
    } else {
        None
    };
    linter.report(LintRule::RefSiblings, schema, first.key(), message, fix);
}

fn inside_properties(schema: Subschema<'_>, linter: &mut Linter) {
    let Some(properties) = schema.value().get("properties") else {
        return;
    };
    // A schema for schemas has properties with such names on purpose.
    let describes_schemas = properties.get("properties").is_some();
    let is_misplaced = |member: &Member<'_>| {
        let (name, value) = (member.name(), member.value());
        let is_odd = match value.as_bool() {
            Some(_) => {
                matches!(name, "additionalProperties" | "unevaluatedProperties")
                    && !describes_schemas
            }
            None => !value.is_object(),
        };
        is_odd
            && schema
                .dialect()
                .keyword(name)
                .is_some_and(|keyword| names::fits(name, keyword, value))
    };
    let misplaced: Vec<_> = properties.members().filter(is_misplaced).collect();
    for &member in &misplaced {
        let message = format!(
            "{} inside \"properties\" names a property; move it up one level",
            quoted(member.name())
        );
        // `"title": "string"` is more likely a property whose schema was cut short.
        let is_certain = member.value().as_str().is_none() && misplaced.len() < properties.len();
        let fix = if is_certain && !linter.is_referred_to(member.value()) {
            edits::move_out(member)
        } else {
            None
        };
        linter.report(
            LintRule::MisplacedKeyword,
            schema,
            member.key(),
            message,
            fix,
        );
    }
}

fn lone(schema: Subschema<'_>, linter: &mut Linter) {
    let get = |name: &str| schema.value().get(name);
    for keyword in schema.keywords() {
        let needed = match keyword.name() {
            "then" | "else" if get("if").is_none() => "\"if\"",
            "minContains" | "maxContains" if get("contains").is_none() => "\"contains\"",
            "additionalItems" if get("items").is_none_or(|items| !items.is_array()) => {
                "a list in \"items\""
            }
            _ => continue,
        };
        if keyword.definition().is_some() && !linter.is_referred_to(keyword.value()) {
            let name = quoted(keyword.name());
            let message =
                format!("{name} has no effect without {needed}; add that, or remove {name}");
            let fix = (keyword.name() == "additionalItems"
                && get("items").is_some()
                && keyword.value().is_empty())
            .then(|| edits::remove(keyword.value(), format!("Remove {name}")));
            linter.report(
                LintRule::LoneKeyword,
                schema,
                keyword.key(),
                message,
                fix.flatten(),
            );
        }
    }
}
