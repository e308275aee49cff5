//! Says a keyword's complaint for people. The standard output formats keep the plain message.

use crate::document::{Json, Value, shortened};
use crate::kernel::keywords::{
    Complaint, Defect, Measure, Op, Side, built_in_catalog, declared_names,
};
use crate::kernel::schema::{SchemaKeyword, Subschema};
use crate::record::Step;
use crate::stack::deep;
use crate::wording;

/// A title longer than this is a description.
const LONGEST_TITLE: usize = 40;

/// `step` is the keyword's that failed.
pub(super) fn for_people(step: Step<'_>, mut complaint: Complaint) -> Complaint {
    let Some(keyword) = step.keyword() else {
        return complaint;
    };
    let value = step.instance();
    match keyword.op() {
        Op::Pattern(rule) => {
            let (subject, source) = (wording::subject(value), as_written(rule.0.source()));
            complaint.statement = format!("{subject} does not match the pattern {source}");
            if let Some(title) = title_of(keyword) {
                complaint.statement += &format!(" of {}", wording::quoted(title));
            }
            if let Some(example) = example_of(keyword) {
                complaint.statement +=
                    &format!(" (a match would be {})", wording::quoted(&example));
            }
            complaint.remarks.extend(foreign_construct(rule.0.source()));
        }
        Op::Not(_) => {
            if let Some(forbidden) = keyword.subschemas().next() {
                name_what_is_forbidden(forbidden, value, &mut complaint);
                complaint
                    .remarks
                    .extend(ignored_keyword(forbidden, "the schema in \"not\""));
            }
        }
        Op::OneOf(_) if step.children().any(Step::is_valid) => {
            let mut matching = step.children().filter(|it| it.is_valid());
            complaint
                .remarks
                .extend(matching.find_map(|it| ignored_keyword(it.schema(), "an alternative")));
            let declared = step
                .children()
                .filter(|it| it.is_valid())
                .flat_map(|it| declared_names(it.schema()));
            if complaint.remarks.is_empty() && value.is_empty() {
                suggest_names(declared, value, &mut complaint);
            }
        }
        Op::Size(size)
            if matches!(
                (size.measure, size.side),
                (Measure::Properties, Side::Lower)
            ) =>
        {
            suggest_names(declared_names(keyword.schema()), value, &mut complaint);
        }
        _ => {}
    }
    if let Some(own) = authors_message(keyword, &complaint.defect) {
        complaint.remarks.insert(0, own.to_owned());
    }
    complaint
}

fn suggest_names<'a>(
    declared: impl IntoIterator<Item = &'a str>,
    object: Value<'_>,
    complaint: &mut Complaint,
) {
    let mut seen = foldhash::HashSet::default();
    let absent = declared
        .into_iter()
        .filter(|&name| object.get(name).is_none() && seen.insert(name));
    let names = wording::list_of(absent, wording::quoted, "or");
    if object.is_object() && !names.is_empty() {
        complaint.remarks.push(format!("it could have {names}"));
    }
}

/// Without the doubled backslashes of JSON.
fn as_written(source: &str) -> String {
    format!("/{}/", shortened(source))
}

fn title_of(keyword: SchemaKeyword<'_>) -> Option<&str> {
    let title = keyword.schema().value().get("title")?.as_str()?;
    (title.len() <= LONGEST_TITLE).then_some(title)
}

/// A string that passes the pattern and its neighbours: the author's own if there is one.
fn example_of(keyword: SchemaKeyword<'_>) -> Option<String> {
    let Op::Pattern(rule) = keyword.op() else {
        return None;
    };
    let schema = keyword.schema().value();
    let given = schema
        .get("examples")
        .into_iter()
        .flat_map(Value::items)
        .chain(schema.get("default"));
    let mut given = given.filter_map(Value::as_str);
    match given.find(|it| rule.0.is_match(it) == Ok(true)) {
        Some(own) => Some(own.to_owned()),
        None if foreign_construct(rule.0.source()).is_some() => None,
        None => {
            let example = rule.0.example()?;
            passes_neighbours(keyword, example).then(|| example.to_owned())
        }
    }
}

fn passes_neighbours(pattern: SchemaKeyword<'_>, example: &str) -> bool {
    let is_limit = |it: SchemaKeyword<'_>| {
        it.role().judges() && !matches!(it.op(), Op::Pattern(_) | Op::Type(_))
    };
    let schema = pattern.schema();
    !schema.keywords().any(is_limit)
        || Json::from(example)
            .to_document()
            .is_ok_and(|it| schema.is_valid(it.root()) == Ok(true))
}

/// What follows "a string", and the example in it.
pub(super) fn like_pattern(keyword: SchemaKeyword<'_>) -> Option<(String, Option<String>)> {
    let example = example_of(keyword);
    let phrase = match (&example, title_of(keyword)) {
        (Some(example), _) => format!("like {}", wording::quoted(example)),
        (None, Some(title)) => format!("that is {}", wording::quoted(title)),
        (None, None) => format!("that matches {}", as_written(keyword.value().as_str()?)),
    };
    Some((phrase, example))
}

/// What other flavours of regular expression have, and ECMA-262 reads as something else.
fn foreign_construct(source: &str) -> Option<String> {
    let mut characters = source.chars();
    while let Some(character) = characters.next() {
        let (construct, instead) = match (character, characters.as_str()) {
            ('[', rest) if rest.starts_with("[:") => ("[[:name:]]", "spell the class out"),
            ('\\', _) => match characters.next()? {
                'A' => ("\\A", "write ^"),
                'Z' => ("\\Z", "write $"),
                'z' => ("\\z", "write $"),
                'h' => ("\\h", "write [ \\t]"),
                'Q' => ("\\Q", "escape each character"),
                _ => continue,
            },
            _ => continue,
        };
        return Some(format!(
            "the schema may be to blame: patterns are ECMA-262, which has no {construct}, \
             so {instead}"
        ));
    }
    None
}

/// A keyword of another dialect, whose silence lets a schema match more than its author meant.
fn ignored_keyword(schema: Subschema<'_>, what: &str) -> Option<String> {
    let catalog = built_in_catalog();
    let latest = catalog.dialects.get(crate::dialect::DRAFT_2020_12)?;
    let mut schemas = schema.conjuncts();
    let properties = schemas
        .iter()
        .flat_map(|it| it.keywords())
        .filter(|it| matches!(it.op(), Op::Properties(_)));
    let inner: Vec<_> = properties.flat_map(SchemaKeyword::subschemas).collect();
    schemas.extend(inner);
    for schema in schemas {
        let dialect = schema.dialect();
        for name in schema.value().members().map(|it| it.name()) {
            let would_judge = latest.keyword(name).is_some_and(|it| it.role().judges());
            let cause = if !would_judge || schema.keyword(name).is_some_and(|it| it.role().judges())
            {
                continue;
            } else if dialect.keyword(name).is_none() {
                format!("{} has no \"{name}\"", dialect.name())
            } else if dialect.replacing_reference(schema.value()).is_some() {
                format!("{} ignores \"{name}\" beside \"$ref\"", dialect.name())
            } else {
                continue;
            };
            return Some(format!(
                "the schema may be to blame: {cause}, so {what} matches more than it seems to"
            ));
        }
    }
    None
}

fn name_what_is_forbidden(forbidden: Subschema<'_>, value: Value<'_>, complaint: &mut Complaint) {
    let names = required_names(forbidden, value);
    let listed = wording::list_of(&names, |name| wording::quoted(name), "and");
    match &names[..] {
        [] => {}
        [only] => {
            complaint.statement = format!("{listed} must not be present");
            complaint.defect = Defect::Forbidden((*only).to_owned());
        }
        _ => complaint.statement = format!("{listed} must not be present together"),
    }
    let properties = forbidden
        .conjuncts()
        .into_iter()
        .flat_map(Subschema::keywords)
        .filter(|it| matches!(it.op(), Op::Properties(_)));
    let inspected = properties
        .flat_map(|it| it.value().members())
        .filter_map(|it| value.member(it.name()));
    let facts = wording::list_of(
        inspected,
        |it| {
            format!(
                "{} as {}",
                wording::quoted(it.name()),
                wording::subject(it.value())
            )
        },
        "together with",
    );
    if !facts.is_empty() {
        let others = names
            .iter()
            .filter(|name| !facts.contains(&wording::quoted(name)));
        let beside = wording::list_of(others, |name| wording::quoted(name), "and");
        let joint = if beside.is_empty() {
            ""
        } else {
            " together with "
        };
        complaint.statement = format!("the object must not have {facts}{joint}{beside}");
        complaint.defect = Defect::Other;
    }
}

/// The properties that a schema which the object passes demands of it.
fn required_names<'s>(schema: Subschema<'s>, object: Value<'_>) -> Vec<&'s str> {
    let mut names = Vec::new();
    if !object.is_object() {
        return names;
    }
    for keyword in schema.conjuncts().into_iter().flat_map(Subschema::keywords) {
        match keyword.op() {
            Op::Required(rule) => names.extend(rule.0.iter().map(|key| key.name())),
            Op::AnyOf(_) | Op::OneOf(_) => {
                if let Some(branch) = keyword
                    .subschemas()
                    .find(|it| it.is_valid(object) == Ok(true))
                {
                    names.extend(deep(|| required_names(branch, object)));
                }
            }
            _ => {}
        }
    }
    names
}

/// `patternErrorMessage`, or `errorMessage` as a string or by keyword.
fn authors_message<'s>(keyword: SchemaKeyword<'s>, defect: &Defect) -> Option<&'s str> {
    let schema = keyword.schema().value();
    if matches!(keyword.op(), Op::Pattern(_))
        && let Some(own) = schema.get("patternErrorMessage").and_then(Value::as_str)
    {
        return Some(own);
    }
    let messages = schema.get("errorMessage")?;
    let chosen = messages
        .get(keyword.name())
        .or(messages.get("_"))
        .unwrap_or(messages);
    match defect {
        Defect::Missing(names) if chosen.is_object() => {
            names.iter().find_map(|name| chosen.get(name)?.as_str())
        }
        _ => chosen.as_str(),
    }
}
