//! What the declared type makes pointless.

use super::{LintRule, Linter, edits};
use crate::document::Value;
use crate::kernel::keywords::{Op, Type, Types};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::wording::{literal, quoted};

pub(super) fn declared(schema: Subschema<'_>) -> Option<&Type> {
    schema.keywords().find_map(|keyword| {
        if let Op::Type(rule) = keyword.op() {
            Some(rule)
        } else {
            None
        }
    })
}

pub(super) fn check(schema: Subschema<'_>, linter: &mut Linter) {
    let Some(declared) = declared(schema).filter(|declared| declared.allowed != 0) else {
        return;
    };
    for keyword in schema.keywords().filter(|keyword| keyword.role().judges()) {
        match keyword.op() {
            Op::Enum(_) => excluded(keyword, keyword.value().items(), declared, linter),
            Op::Const(_) => excluded(keyword, [keyword.value()].into_iter(), declared, linter),
            _ => inapplicable(keyword, declared, linter),
        }
    }
}

fn subject_of(keyword: &str) -> Option<(u16, &'static str)> {
    Some(match keyword {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => {
            (Types::NUMBER, "numbers")
        }
        "minLength" | "maxLength" | "pattern" => (Types::STRING, "strings"),
        "items" | "prefixItems" | "additionalItems" | "unevaluatedItems" | "contains"
        | "minItems" | "maxItems" | "uniqueItems" => (Types::ARRAY, "arrays"),
        "properties"
        | "patternProperties"
        | "additionalProperties"
        | "unevaluatedProperties"
        | "propertyNames"
        | "required"
        | "minProperties"
        | "maxProperties"
        | "dependencies"
        | "dependentRequired"
        | "dependentSchemas" => (Types::OBJECT, "objects"),
        _ => return None,
    })
}

/// The keyword that limits the size of the declared type, for one that limits the size of another.
fn counterpart(keyword: &str, allowed: u16) -> Option<String> {
    let (side, measure) = keyword.split_at_checked(3)?;
    let wanted = match allowed & !Types::NULL {
        Types::STRING => "Length",
        Types::ARRAY => "Items",
        Types::OBJECT => "Properties",
        _ => return None,
    };
    (matches!(side, "min" | "max") && measure != "imum").then(|| format!("{side}{wanted}"))
}

fn inapplicable(keyword: SchemaKeyword<'_>, declared: &Type, linter: &mut Linter) {
    let Some((_, subject)) =
        subject_of(keyword.name()).filter(|(tags, _)| declared.possible() & tags == 0)
    else {
        return;
    };
    let meant = counterpart(keyword.name(), declared.allowed)
        .filter(|it| keyword.schema().value().get(it).is_none());
    let advice = meant
        .as_ref()
        .map_or("remove it or change \"type\"".to_owned(), |it| {
            format!("use {}", quoted(it))
        });
    let (name, actual) = (quoted(keyword.name()), Types::described(declared.allowed));
    let message = format!("{name} applies only to {subject}, and this is {actual}; {advice}");
    let fix = meant.and_then(|meant| linter.rename(keyword, &meant));
    linter.report(
        LintRule::InapplicableKeyword,
        keyword.schema(),
        keyword.key(),
        message,
        fix,
    );
}

fn excluded<'d>(
    keyword: SchemaKeyword<'d>,
    values: impl Iterator<Item = Value<'d>> + Clone,
    declared: &Type,
    linter: &mut Linter,
) {
    // In draft-04 `1.0` is no integer, yet the integer `1` equals it.
    let can_match = |value: Value<'_>| {
        declared.accepts(value)
            || declared.allowed & Types::INTEGER != 0
                && value.as_number().is_some_and(|it| it.is_integer())
    };
    let has_others = values.clone().any(can_match);
    for value in values.filter(|&value| !can_match(value)) {
        let (shown, wanted) = (literal(value), Types::described(declared.allowed));
        let message =
            format!("{shown} can never match, as it is not {wanted}; change it or \"type\"");
        // A listed null, array or object nearly always means that the type is what is wrong.
        let is_stray =
            has_others && Types::of(value) & (Types::NULL | Types::ARRAY | Types::OBJECT) == 0;
        let fix = if !is_stray {
            None
        } else if value.document().is_yaml() && declared.allowed & Types::STRING != 0 {
            // Among bare strings, `1.0` and `true` are nearly always meant as strings too.
            edits::quote(value)
        } else {
            edits::remove(value, format!("Remove {shown}"))
        };
        linter.report(
            LintRule::EnumTypeMismatch,
            keyword.schema(),
            value,
            message,
            fix,
        );
    }
}
