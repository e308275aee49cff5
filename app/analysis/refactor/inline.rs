//! Putting a copy of a schema in the place of a reference to it.
//!
//! The copy declares nothing. References in it lead to the originals, as they did.

use schemascope_engine::dialect::Dialect;
use schemascope_engine::keyword::Role;
use schemascope_engine::{Json, Value};

use super::extract::{DYNAMIC, uses_any};
use super::index::{Index, Link};
use super::json_edit::{remove_definition, value_at};
use super::respell::Respellings;
use super::{Location, Refusal, keep_comments, respelled_document};
use crate::analysis::changes::Plan;
use crate::project::{Target, Usage, mentions};
use crate::text::{Moved, patched_with_moves};

/// What a schema says of its document, rather than of an instance.
const OF_THE_DOCUMENT: [&str; 4] = ["$schema", "$vocabulary", "$defs", "definitions"];
/// These read their neighbours or are read by them, without applying schemas of their own.
const MODIFIERS: [&str; 6] = [
    "minContains",
    "maxContains",
    "exclusiveMinimum",
    "exclusiveMaximum",
    "then",
    "else",
];

pub(super) fn reference(index: &Index<'_>, holder: &Location) -> Result<Plan, Refusal> {
    let Some(link) = index.link_at(&holder.child("$ref")) else {
        return Err(Refusal::because("there is no $ref here"));
    };
    let Some(target) = &link.target else {
        return Err(Refusal::because(format!(
            "{} is not in this project",
            link.written
        )));
    };
    let dialect = index.dialect(holder);
    refuse_other_meanings(index, holder, target, dialect.as_deref())?;

    let source = respelled_document(
        index,
        &target.file,
        &for_the_copy(index, link, target).texts(index.projects)?,
    )?;
    let unpatchable = || Refusal::of_layout(&holder.file);
    let original = source.root().at(&target.pointer).ok_or_else(unpatchable)?;
    let copy = without_declarations(original, target);

    let own = index.value(holder)?;
    let (merged, placing) = merged(own, copy, dialect.as_deref());
    let mut new = Json::from(own.document().root());
    *new.at_mut(&holder.pointer).ok_or_else(unpatchable)? = merged;
    let is_still_used = index
        .links
        .iter()
        .any(|other| other.at != link.at && other.leads_into(target));
    if target.file == holder.file
        && target.is_definition()
        && !is_still_used
        && !holder.is_within(target)
    {
        remove_definition(&mut new, target);
    }

    let mut moves = Vec::new();
    let mut note_move = |from, at: &Location| {
        moves.extend(value_at(&new, at).map(|to| Moved { from, to: Some(to) }))
    };
    match placing {
        Placing::Alone => note_move(original, holder),
        Placing::InAllOf(place) => {
            note_move(original, &holder.child("allOf").child(&place.to_string()))
        }
        Placing::Beside => {
            for member in original.members().filter(|it| own.get(it.name()).is_none()) {
                note_move(member.value(), &holder.child(member.name()));
            }
        }
    }
    // The copy is made from a respelled text, so the patch must be told which entry has gone.
    if target.file == holder.file {
        moves.push(Moved {
            from: index.value(target)?,
            to: None,
        });
    }
    let text = patched_with_moves(own.document(), &new, &moves).ok_or_else(unpatchable)?;
    let mut plan = Plan::of([(holder.file.clone(), text)].into());
    keep_comments(&mut plan, own.document(), holder);
    Ok(plan)
}

fn refuse_other_meanings(
    index: &Index<'_>,
    holder: &Location,
    target: &Location,
    dialect: Option<&Dialect>,
) -> Result<(), Refusal> {
    let original = index.value(target)?;
    if let (Some(here), Some(there)) = (dialect, index.dialect(target))
        && here.uri() != there.uri()
    {
        let (here, there) = (here.name(), there.name());
        return Err(Refusal::because(format!(
            "the target is read as {there}, and its copy would be read as {here}"
        )));
    }
    if let Some(keyword) = uses_any(original, &DYNAMIC) {
        return Err(Refusal::because(format!(
            "{keyword} could mean something else in a copy"
        )));
    }
    if let Some(dialect) = dialect.filter(|it| hides_neighbours(it))
        && let Some(hidden) = judging(index.value(holder)?, dialect).next()
    {
        return Err(Refusal::because(format!(
            "{} ignores {hidden} beside $ref, and it would start to count; remove it first",
            dialect.name()
        )));
    }
    Ok(())
}

fn hides_neighbours(dialect: &Dialect) -> bool {
    dialect.keyword("$defs").is_none()
}

/// The keywords beside a reference that bear on the verdict.
fn judging<'d>(holder: Value<'d>, dialect: &Dialect) -> impl Iterator<Item = &'d str> {
    let names = holder.members().map(|member| member.name());
    names.filter(|&name| name != "$ref" && bears_on_verdict(name, dialect))
}

fn bears_on_verdict(name: &str, dialect: &Dialect) -> bool {
    let is_read_by_another = MODIFIERS.contains(&name) || matches!(name, "format" | "nullable");
    dialect
        .keyword(name)
        .is_some_and(|it| is_read_by_another || it.role().judges())
}

fn reads_or_is_read(name: &str, dialect: &Dialect) -> bool {
    let applies_schemas = |role| matches!(role, Role::Applicator | Role::Combinator);
    MODIFIERS.contains(&name)
        || dialect
            .keyword(name)
            .is_some_and(|it| applies_schemas(it.role()))
}

/// The references inside the target, as its copy must have them.
fn for_the_copy(index: &Index<'_>, inlined: &Link, target: &Location) -> Respellings {
    let here = index.resource_around(&inlined.at).root;
    let mut respellings = Respellings::default();
    for link in index.links.iter().filter(|link| link.at.is_within(target)) {
        let file = match &link.resource {
            Some(resource) if *resource == here => &inlined.base,
            resource if *resource == inlined.resource => &inlined.named.file,
            _ => &link.named.file,
        };
        let wanted = Target {
            file: file.clone(),
            fragment: link.named.fragment.clone(),
        };
        respellings.redirect(link, &inlined.base, &wanted);
    }
    respellings
}

fn without_declarations(original: Value<'_>, at: &Location) -> Json {
    let mut copy = Json::from(original);
    for mention in mentions(&at.file, original.document().root()) {
        if matches!(mention.usage, Usage::Identifier | Usage::Anchor) {
            let declaration = Location::of(&at.file, mention.value);
            if let Some(pointer) = declaration.parent().below(at)
                && let Some(schema) = copy.at_mut(pointer)
            {
                schema.remove(&declaration.name());
                schema.remove("$schema");
            }
        }
    }
    for name in OF_THE_DOCUMENT {
        copy.remove(name);
    }
    copy
}

/// Where the copy goes.
enum Placing {
    Alone,
    Beside,
    InAllOf(usize),
}

fn merged(holder: Value<'_>, copy: Json, dialect: Option<&Dialect>) -> (Json, Placing) {
    if holder.len() == 1 {
        return (copy, Placing::Alone);
    }
    let mut members = Vec::new();
    if let Json::Object(copied) = &copy
        && dialect.is_none_or(|dialect| can_stand_together(holder, copied, dialect))
    {
        for member in holder.members() {
            if member.name() == "$ref" {
                let is_new = |name: &str| name == "$ref" || holder.get(name).is_none();
                members.extend(copied.iter().filter(|(name, _)| is_new(name)).cloned());
            } else {
                members.push((member.name().to_owned(), member.value().into()));
            }
        }
        return (Json::Object(members), Placing::Beside);
    }
    let mut all: Vec<Json> = holder
        .get("allOf")
        .into_iter()
        .flat_map(Value::items)
        .map(Json::from)
        .collect();
    let place = all.len();
    all.push(copy);
    let mut schema = Json::from(holder);
    schema.remove("$ref");
    schema.set("allOf", Json::Array(all));
    (schema, Placing::InAllOf(place))
}

/// Of two annotations with one name, the reference's own is kept.
fn can_stand_together(holder: Value<'_>, copied: &[(String, Json)], dialect: &Dialect) -> bool {
    let has = |name: &str| copied.iter().any(|(other, _)| other == name);
    let copy_has_ties = copied
        .iter()
        .any(|(name, _)| reads_or_is_read(name, dialect));
    judging(holder, dialect)
        .all(|name| !(has(name) || copy_has_ties && reads_or_is_read(name, dialect)))
}
