//! Moving a subschema to a definition or a file, with a reference in its place.

use schemascope_engine::dialect::Dialect;
use schemascope_engine::document::Syntax;
use schemascope_engine::{Json, Value, uri};

use super::index::{Index, Link, Resource};
use super::json_edit::{insert, remove_definition, value_at};
use super::respell::{Respellings, fragment};
use super::{Location, Refusal, keep_comments, new_file, respelled_document};
use crate::analysis::changes::Plan;
use crate::project::{FileId, Nature, Target};
use crate::text::{Moved, cut_out, patched_with_moves};

/// These find their targets by the resources that evaluation has passed through.
pub(super) const DYNAMIC: [&str; 4] = [
    "$dynamicRef",
    "$dynamicAnchor",
    "$recursiveRef",
    "$recursiveAnchor",
];

fn dialect_of(index: &Index<'_>, at: &Location) -> Result<std::sync::Arc<Dialect>, Refusal> {
    let is_inner_object = index.value(at)?.is_object() && !at.pointer.is_empty();
    match index.dialect(at) {
        Some(dialect) if is_inner_object => Ok(dialect),
        _ => Err(Refusal::because(
            "only a schema object inside another can be extracted",
        )),
    }
}

fn reference(address: String) -> Json {
    Json::object([("$ref", address.into())])
}

/// Where a resource keeps its definitions, or would.
fn container(
    index: &Index<'_>,
    resource: &Location,
    dialect: &Dialect,
) -> Result<Location, Refusal> {
    if resource.pointer.is_empty()
        && index.projects.reader.facts(&resource.file).nature == Nature::OpenApi
    {
        return Ok(resource.child("components").child("schemas"));
    }
    let root = index.value(resource)?;
    let present = ["$defs", "definitions"]
        .into_iter()
        .find(|name| root.get(name).is_some_and(Value::is_object));
    let known = ["$defs", "definitions"]
        .into_iter()
        .find(|name| dialect.keyword(name).is_some());
    match present.or(known) {
        Some(name) if index.dialect(resource).is_some() => Ok(resource.child(name)),
        _ => Err(Refusal::because(format!(
            "{} has no place for definitions; extract to a file instead",
            resource.file.name()
        ))),
    }
}

pub(super) fn to_definition(index: &Index<'_>, at: &Location, name: &str) -> Result<Plan, Refusal> {
    let dialect = dialect_of(index, at)?;
    if at.is_definition() {
        return Err(Refusal::because("this is a definition already"));
    }
    let resource = index.resource_around(&at.parent()).root;
    let home = container(index, &resource, &dialect)?.child(name);
    if index.value(&home).is_ok() {
        return Err(Refusal::because(format!(
            "there is a definition called {name} already"
        )));
    }
    let mut respellings = Respellings::default();
    for link in &index.links {
        respellings.redirect(link, &link.base, &link.after_move(at, &home));
    }
    let mut texts = respellings.texts(index.projects)?;

    let old = respelled_document(index, &at.file, &texts)?;
    let unpatchable = || Refusal::of_layout(&at.file);
    let extracted = old.root().at(&at.pointer).ok_or_else(unpatchable)?;
    let mut new = Json::from(old.root());
    let address = format!("#{}", fragment(home.below(&resource).unwrap_or_default()));
    *new.at_mut(&at.pointer).ok_or_else(unpatchable)? = reference(address);
    insert(&mut new, &home, extracted.into());
    let moved = Moved {
        from: extracted,
        to: Some(value_at(&new, &home).ok_or_else(unpatchable)?),
    };
    texts.insert(
        at.file.clone(),
        patched_with_moves(&old, &new, &[moved]).ok_or_else(unpatchable)?,
    );
    let mut plan = Plan::of(texts);
    keep_comments(&mut plan, &old, &home);
    plan.moved_value = Some([at.clone(), home]);
    Ok(plan)
}

/// A value on its way to a file of its own.
struct Departure<'a> {
    from: &'a Location,
    file: FileId,
    /// The URI that it has there.
    uri: FileId,
}

impl Departure<'_> {
    fn named_by(&self, link: &Link) -> Target {
        let (Some(resource), Some(target)) = (&link.resource, &link.target) else {
            return link.named.clone();
        };
        let rest = match target.below(self.from) {
            Some(rest) if !resource.is_within(self.from) => rest,
            _ => return link.named.clone(),
        };
        let names_the_file = link.named.file == self.from.file;
        Target {
            file: if names_the_file {
                self.file.clone()
            } else {
                self.uri.clone()
            },
            fragment: link.anchor().map_or_else(|| fragment(rest), str::to_owned),
        }
    }
}

/// A schema with an identifier can only name files that have one, so the new file gets one beside
/// it.
fn uri_beside(resource: &Resource, file: &FileId) -> FileId {
    if resource.declaration.is_none() {
        return file.clone();
    }
    let path = uri::relative(resource.root.file.uri(), file.uri()).unwrap_or_else(|| file.name());
    let base = resource.uri.uri();
    match uri::resolve(base, &path) {
        Some(beside) if base.contains("://") => FileId::new(&beside),
        _ => FileId::new(&format!("{base}:{}", file.stem())),
    }
}

pub(super) fn to_file(index: &Index<'_>, at: &Location, path: &str) -> Result<Plan, Refusal> {
    let dialect = dialect_of(index, at)?;
    let file = new_file(index.projects, &at.file, path)?;
    let Some(syntax @ (Syntax::Json | Syntax::Yaml)) = Syntax::of_path(file.uri()) else {
        return Err(Refusal::because(
            "the new file's name must end in .json or .yaml",
        ));
    };
    let (outer, own) = (
        index.resource_around(&at.parent()),
        index.resource_around(at),
    );
    let is_a_resource = own.root == *at;
    if !is_a_resource && let Some(keyword) = uses_any(index.value(at)?, &DYNAMIC) {
        return Err(Refusal::because(format!(
            "{keyword} would mean something else in another file"
        )));
    }
    let uri = if is_a_resource {
        own.uri
    } else {
        uri_beside(&outer, &file)
    };
    let departure = Departure {
        from: at,
        file,
        uri,
    };

    let mut respellings = Respellings::default();
    for link in &index.links {
        let changes_base = link.at.is_within(at) && link.base == outer.uri;
        let base = if changes_base {
            &departure.uri
        } else {
            &link.base
        };
        respellings.redirect(link, base, &departure.named_by(link));
    }
    let mut texts = respellings.texts(index.projects)?;

    let old = respelled_document(index, &at.file, &texts)?;
    let unpatchable = || Refusal::of_layout(&at.file);
    let extracted = old.root().at(&at.pointer).ok_or_else(unpatchable)?;
    let mut rest = Json::from(old.root());
    let is_named = index
        .links
        .iter()
        .any(|link| link.leads_into(at) && !link.at.is_within(at));
    if at.is_definition() && is_named {
        remove_definition(&mut rest, at);
    } else {
        let address = uri::relative(outer.uri.uri(), departure.uri.uri());
        *rest.at_mut(&at.pointer).ok_or_else(unpatchable)? =
            reference(address.unwrap_or_else(|| departure.uri.uri().to_owned()));
    }
    let alone = standing_alone(extracted, index.value(&outer.root)?, &dialect, &departure);
    let text = if syntax == old.syntax() {
        cut_out(extracted, &alone)
    } else {
        None
    };
    texts.insert(
        at.file.clone(),
        patched_with_moves(
            &old,
            &rest,
            &[Moved {
                from: extracted,
                to: Some(&alone),
            }],
        )
        .ok_or_else(unpatchable)?,
    );
    texts.insert(
        departure.file.clone(),
        text.or_else(|| syntax.write(&alone))
            .ok_or_else(unpatchable)?,
    );

    let mut plan = Plan::of(texts);
    let home = Location::new(&departure.file, "");
    keep_comments(&mut plan, &old, &home);
    plan.moved_value = Some([at.clone(), home]);
    plan.created = Some(departure.file);
    Ok(plan)
}

/// The schema with the dialect and the base that it had from the resource around it.
fn standing_alone(
    schema: Value<'_>,
    outer: Value<'_>,
    dialect: &Dialect,
    departure: &Departure<'_>,
) -> Json {
    let mut members: Vec<(&str, Json)> = Vec::new();
    if let (None, Some(declared)) = (schema.get("$schema"), outer.get("$schema")) {
        members.push(("$schema", declared.into()));
    }
    let identifier = if dialect.keyword("$id").is_some() {
        "$id"
    } else {
        "id"
    };
    let needs_identifier = departure.uri != departure.file;
    if needs_identifier {
        // In the older drafts an anchor is the identifier's fragment.
        let written = schema
            .get(identifier)
            .and_then(Value::as_str)
            .unwrap_or_default();
        let anchor = Some(uri::split_fragment(written).1).filter(|it| !it.starts_with('/'));
        let whole = Target {
            file: departure.uri.clone(),
            fragment: anchor.unwrap_or_default().to_owned(),
        };
        members.push((identifier, whole.uri().trim_end_matches('#').into()));
    }
    for member in schema.members() {
        if member.name() != identifier || !needs_identifier {
            members.push((member.name(), member.value().into()));
        }
    }
    Json::object(members)
}

/// The first of these keywords that is anywhere in a schema.
pub(super) fn uses_any<'k>(schema: Value<'_>, keywords: &[&'k str]) -> Option<&'k str> {
    let mut pending = vec![schema];
    while let Some(value) = pending.pop() {
        let is_used = |name: &&&str| value.get(name).is_some_and(|it| !it.is_object());
        if let Some(found) = keywords.iter().find(is_used) {
            return Some(found);
        }
        pending.extend(value.children());
    }
    None
}
