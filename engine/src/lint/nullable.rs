//! A `nullable` that does not let null through. It only widens the `type` beside it, and only in
//! OpenAPI 3.0, so the advice names every keyword that stands in the way.

use super::{Budget, Fix, LintRule, Linter, edits};
use crate::document::{Document, Json, Member, Value};
use crate::kernel::keywords::Op;
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::wording::{list, quoted};

/// OpenAPI 3.0 has no type for null.
const NULL_IN_3_0: &str = "{type: object, nullable: true, enum: [null]}";
const NULL_ELSEWHERE: &str = "{type: \"null\"}";

pub(super) fn check(schema: Subschema<'_>, budget: &Budget<'_>, linter: &mut Linter) {
    let Some(flag) = schema
        .value()
        .member("nullable")
        .filter(|it| it.value().as_bool() == Some(true))
    else {
        return;
    };
    let null = Document::parse_json("null").expect("it is JSON");
    let (dialect, is_known) = (
        schema.dialect(),
        schema.dialect().keyword("nullable").is_some(),
    );
    let obstacles = obstacles(schema, null.root(), budget);
    let is_hidden = dialect.replacing_reference(schema.value()).is_some();
    let (rule, fault) = match (is_known, obstacles.first()) {
        (true, None) if schema.value().get("type").is_none() && !limits_type(schema) => {
            let message = "\"nullable\" has no effect without \"type\", and here every \
                type is allowed; add \"type\", or remove \"nullable\"";
            return linter.report(
                LintRule::IneffectiveNullable,
                schema,
                flag.key(),
                message.to_owned(),
                None,
            );
        }
        (_, None) => return,
        (false, _) => (
            LintRule::IgnoredKeyword,
            format!("{} ignores \"nullable\"", dialect.name()),
        ),
        (true, _) if is_hidden => (
            LintRule::RefSiblings,
            format!("{} ignores \"nullable\" beside \"$ref\"", dialect.name()),
        ),
        (true, Some(first)) => (
            LintRule::IneffectiveNullable,
            format!(
                "null is refused in spite of \"nullable\", which does not reach {}",
                quoted(first.name())
            ),
        ),
    };
    let null_schema = if is_known {
        NULL_IN_3_0
    } else {
        NULL_ELSEWHERE
    };
    let advice = advice(schema, &obstacles, null_schema);
    let fix = match obstacles[..] {
        [only] if is_known => fix(flag, only, linter),
        _ if dialect.is_openapi() && !is_known => fix_after_3_0(flag, &obstacles),
        _ => None,
    };
    linter.report(rule, schema, flag.key(), format!("{fault}; {advice}"), fix);
}

/// Whether any keyword could refuse a value for its type.
fn limits_type(schema: Subschema<'_>) -> bool {
    let mut keywords = schema.in_place().into_iter().flat_map(Subschema::keywords);
    keywords.any(|keyword| matches!(keyword.op(), Op::Type(_) | Op::Enum(_) | Op::Not(_)))
}

/// The keywords of the schema itself that refuse null.
fn obstacles<'s>(
    schema: Subschema<'s>,
    null: Value<'_>,
    budget: &Budget<'_>,
) -> Vec<SchemaKeyword<'s>> {
    let mut found = Vec::new();
    if let Some(record) = budget.record(schema, null)
        && let Some(top) = record.step_in(0, schema.program, null.document())
    {
        for step in top.children().filter(|step| !step.is_valid()) {
            let id = step.keyword().map(SchemaKeyword::id);
            found.extend(schema.keywords().find(|keyword| Some(keyword.id()) == id));
        }
    }
    found
}

fn advice(schema: Subschema<'_>, obstacles: &[SchemaKeyword<'_>], null_schema: &str) -> String {
    let mut steps = Vec::new();
    for obstacle in obstacles {
        let name = quoted(obstacle.name());
        steps.push(match obstacle.op() {
            Op::Type(_) => "add \"null\" to \"type\"".to_owned(),
            Op::Enum(_) => "add null to \"enum\"".to_owned(),
            Op::AnyOf(_) => format!("add {null_schema} to {name}"),
            Op::OneOf(_) if !has_match_for_null(*obstacle) => {
                format!("add {null_schema} to {name}")
            }
            Op::Ref(_) if schema.keywords().filter(|it| it.role().judges()).count() == 1 => {
                format!("replace {name} with anyOf: [{{$ref: …}}, {null_schema}]")
            }
            _ => {
                return format!(
                    "make this schema one alternative of two: anyOf: [{{…}}, {null_schema}]"
                );
            }
        });
    }
    list(steps, "and")
}

/// If so, `oneOf` refuses null for matching twice.
fn has_match_for_null(choice: SchemaKeyword<'_>) -> bool {
    let null = Document::parse_json("null").expect("it is JSON");
    choice
        .subschemas()
        .any(|branch| branch.is_valid(null.root()) != Ok(false))
}

/// For OpenAPI 3.0, where one keyword is in the way.
fn fix(flag: Member<'_>, obstacle: SchemaKeyword<'_>, linter: &Linter) -> Option<Fix> {
    let (object, value) = (obstacle.schema().value(), obstacle.value());
    let reference = match obstacle.op() {
        Op::Enum(_) => return edits::append(value, "null", "Add null to \"enum\"".to_owned()),
        Op::Ref(_) => value,
        Op::AllOf(_) if value.len() == 1 && !linter.is_referred_to(value) => {
            value.item(0).filter(|only| only.len() == 1)?.get("$ref")?
        }
        _ => return None,
    };
    // What the reference was hiding would come into force.
    let wakes = |member: Member<'_>| {
        member.name() != obstacle.name()
            && obstacle
                .schema()
                .dialect()
                .keyword(member.name())
                .is_some_and(|it| it.role().judges())
    };
    if object.get("anyOf").is_some()
        || obstacle.reference().is_some() && object.members().any(wakes)
    {
        return None;
    }
    let null_schema = Document::parse_yaml(NULL_IN_3_0).ok()?;
    let alternatives = Json::from_iter([
        Json::object([("$ref", reference.into())]),
        null_schema.root().into(),
    ]);
    let mut fix = edits::replace_member(
        value.as_member()?,
        "anyOf",
        &alternatives,
        "Allow null as an alternative".to_owned(),
    )?;
    if object.get("type").is_none() {
        fix = without_flag(fix, flag);
    }
    Some(fix)
}

/// Where `type` and `enum` are all that is in the way.
fn fix_after_3_0(flag: Member<'_>, obstacles: &[SchemaKeyword<'_>]) -> Option<Fix> {
    let mut all: Option<Fix> = None;
    for obstacle in obstacles {
        let (value, label) = (obstacle.value(), "Allow null".to_owned());
        let one = match obstacle.op() {
            Op::Enum(_) => edits::append(value, "null", label)?,
            Op::Type(_) if value.is_array() => edits::append(value, "\"null\"", label)?,
            Op::Type(_) => {
                let types = Json::Array(vec![value.into(), "null".into()]);
                edits::replace_member(value.as_member()?, "type", &types, label)?
            }
            _ => return None,
        };
        all = Some(match all {
            Some(earlier) => edits::joined(earlier, one)?,
            None => one,
        });
    }
    Some(without_flag(all?, flag))
}

/// The flag does no harm if it has to stay, as it does when a comment follows it.
fn without_flag(fix: Fix, flag: Member<'_>) -> Fix {
    let removal = edits::remove(flag.value(), String::new());
    removal
        .and_then(|removal| edits::joined(fix.clone(), removal))
        .unwrap_or(fix)
}
