//! Naming the schema of a request or a response by its operation: `GET /pets 200`.

use std::fmt;

use super::media_type::MediaType;
use super::node::Node;
use super::operations::{PathItem, paths_and_webhooks};
use crate::diagnostic::{Cause, Diagnostic};
use crate::openapi::ObjectKind;
use crate::options::Direction;
use crate::registry::Loader;
use crate::wording::{did_you_mean, list, quoted};

const REQUEST: &str = "request";

/// The name of a request's or a response's body, such as `POST /pets request` or
/// `GET /pets 200 application/xml`. As the fragment of a description's URI it names that body's
/// schema, and sets the [`Direction`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BodyName {
    /// A method and a path, or an `operationId`.
    operation: String,
    /// `request`, or a response's status.
    part: String,
    media_type: Option<String>,
}

impl BodyName {
    /// Reads a name, without percent-escapes. A JSON Pointer or an anchor is none.
    pub fn parse(text: &str) -> Option<Self> {
        let words: Vec<&str> = text.split_whitespace().collect();
        if text.starts_with('/') || words.len() < 2 {
            return None;
        }
        // With no part, the error can list those that there are.
        let end = words
            .iter()
            .rposition(|word| is_part(word))
            .filter(|&end| end > 0);
        let (operation, rest) = words.split_at(end.unwrap_or(words.len()));
        Some(Self {
            operation: operation.join(" "),
            part: rest
                .first()
                .map_or_else(String::new, |part| (*part).to_owned()),
            media_type: (rest.len() > 1).then(|| rest[1..].join(" ")),
        })
    }

    /// The way that the body travels.
    pub fn direction(&self) -> Direction {
        if self.part.eq_ignore_ascii_case(REQUEST) {
            Direction::Request
        } else {
            Direction::Response
        }
    }

    /// The body's schema in the description with this top.
    pub(crate) fn schema_in(
        &self,
        loader: &mut Loader<'_>,
        root: &Node,
    ) -> Result<Node, Diagnostic> {
        let (name, operation) = self.operation_in(loader, root)?;
        let place = operation.place(&loader.sources);
        let refusal = |message| Diagnostic::error(Cause::Reference, message).at(place.clone());
        let Some((kind, holder)) = self.holder_in(&operation) else {
            let parts = holders(&operation).into_iter().map(|(part, ..)| part);
            return Err(refusal(match (self.part.as_str(), list(parts, "or")) {
                (_, parts) if parts.is_empty() => format!("{name} has no request body or response"),
                ("", parts) => format!("say which part of {name} is meant: {parts}"),
                (part, parts) => format!("{name} has no {part}, only {parts}"),
            }));
        };
        let mut bodies = bodies_of(loader, kind, &holder)?;
        let chosen = match &self.media_type {
            Some(wanted) => {
                let wanted = MediaType::parse(wanted);
                let fits = bodies.iter().filter_map(|body| {
                    Some((MediaType::parse(&body.media_type).distance(&wanted)?, body))
                });
                fits.min_by_key(|(distance, _)| *distance)
                    .map(|(_, body)| body)
            }
            None => bodies.iter().find(|body| body.schema.is_some()),
        };
        if let Some(schema) = chosen.and_then(|body| body.schema.clone()) {
            return Ok(schema);
        }
        bodies.retain(|body| body.schema.is_some());
        let part = &self.part;
        Err(refusal(match &self.media_type {
            Some(wanted) if !bodies.is_empty() => {
                let others = list(bodies.into_iter().map(|body| body.media_type), "or");
                format!("{name} {part} has no schema for {wanted}, only for {others}")
            }
            _ => format!("{name} {part} has no body with a schema"),
        }))
    }

    fn operation_in(
        &self,
        loader: &mut Loader<'_>,
        root: &Node,
    ) -> Result<(String, Node), Diagnostic> {
        let entries = paths_and_webhooks(root);
        let (method, path) = self.operation.split_once(' ').unwrap_or_default();
        if let Some(entry) = entry_for(path, &entries) {
            let item = PathItem::read(loader, entry)?;
            let operations = &item.operations;
            if let Some(operation) = operations
                .iter()
                .find(|it| it.name().eq_ignore_ascii_case(method))
            {
                return Ok((item.name_of(operation), operation.clone()));
            }
            let methods = list(operations.iter().map(|it| it.name().to_uppercase()), "and");
            let only = if methods.is_empty() {
                methods
            } else {
                format!(", only {methods}")
            };
            let message = format!("{} has no {method}{only}", entry.name());
            return Err(
                Diagnostic::error(Cause::Reference, message).at(entry.place(&loader.sources))
            );
        }
        let mut known = Vec::new();
        for entry in &entries {
            let Ok(item) = PathItem::read(loader, entry) else {
                continue;
            };
            for operation in &item.operations {
                let id = operation.text("operationId");
                if id == Some(&self.operation) {
                    return Ok((item.name_of(operation), operation.clone()));
                }
                known.push(item.name_of(operation));
                known.extend(id.map(str::to_owned));
            }
        }
        let message = format!(
            "the description has no operation {}{}",
            quoted(&self.operation),
            did_you_mean(&self.operation, known.iter().map(String::as_str))
        );
        Err(Diagnostic::error(Cause::Reference, message).at(root.place(&loader.sources)))
    }

    /// A status that is not listed falls under its range, and then under `default`.
    fn holder_in(&self, operation: &Node) -> Option<(ObjectKind, Node)> {
        let mut wanted = vec![self.part.clone()];
        if self.part.starts_with(|first: char| first.is_ascii_digit()) {
            wanted.extend([format!("{}XX", &self.part[..1]), "default".to_owned()]);
        }
        let holders = holders(operation);
        let listed = |part: &String| {
            holders
                .iter()
                .find(|(own, ..)| own.eq_ignore_ascii_case(part))
        };
        let (_, kind, holder) = wanted.iter().find_map(listed)?;
        Some((*kind, holder.clone()))
    }

    /// Every body that has a schema. Only a media type that is not the usual choice is named.
    pub(crate) fn all_in(loader: &mut Loader<'_>, root: &Node) -> Vec<Self> {
        let mut names = Vec::new();
        for entry in paths_and_webhooks(root) {
            let Ok(item) = PathItem::read(loader, &entry) else {
                continue;
            };
            for operation in &item.operations {
                for (part, kind, holder) in holders(operation) {
                    let bodies = bodies_of(loader, kind, &holder).unwrap_or_default();
                    let bodies = bodies.into_iter().filter(|body| body.schema.is_some());
                    for (index, Body { media_type, .. }) in bodies.enumerate() {
                        names.push(Self {
                            operation: item.name_of(operation),
                            part: part.clone(),
                            media_type: (index > 0).then_some(media_type),
                        });
                    }
                }
            }
        }
        names
    }
}

impl fmt::Display for BodyName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = [
            Some(&self.operation),
            Some(&self.part),
            self.media_type.as_ref(),
        ];
        let words: Vec<&str> = words.into_iter().flatten().map(String::as_str).collect();
        formatter.write_str(words.join(" ").trim_end())
    }
}

fn is_part(word: &str) -> bool {
    let is_status = matches!(
        word.to_ascii_uppercase().as_bytes(),
        [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'X', b'X']
    );
    is_status || word.eq_ignore_ascii_case(REQUEST) || word.eq_ignore_ascii_case("default")
}

/// The entry with this path, or else the template that it fits with the most fixed text.
fn entry_for<'n>(path: &str, entries: &'n [Node]) -> Option<&'n Node> {
    let exact = entries.iter().find(|entry| entry.name() == path);
    exact.or_else(|| {
        let fitting = entries
            .iter()
            .rev()
            .filter(|entry| fits(entry.name(), path));
        fitting.max_by_key(|entry| fixed_parts(entry.name()).map(str::len).sum::<usize>())
    })
}

/// The text before, between and after a template's variables.
fn fixed_parts(template: &str) -> impl Iterator<Item = &str> {
    template
        .split('{')
        .map(|part| part.split_once('}').map_or(part, |(_, after)| after))
}

fn fits(template: &str, path: &str) -> bool {
    let parts: Vec<String> = fixed_parts(template).map(regex::escape).collect();
    path.starts_with(fixed_parts(template).next().unwrap_or_default())
        && regex::Regex::new(&format!("^{}$", parts.join("[^/]+")))
            .is_ok_and(|it| it.is_match(path))
}

/// An operation's request body and responses, each with its name as a part.
fn holders(operation: &Node) -> Vec<(String, ObjectKind, Node)> {
    let mut holders = Vec::new();
    if let Some(body) = operation.get("requestBody") {
        holders.push((REQUEST.to_owned(), ObjectKind::RequestBody, body));
    }
    for response in operation.entries("responses") {
        if is_part(response.name()) {
            holders.push((response.name().to_owned(), ObjectKind::Response, response));
        }
    }
    holders
}

struct Body {
    media_type: String,
    /// For a stream, that of one item.
    schema: Option<Node>,
}

/// Those for JSON come first.
fn bodies_of(
    loader: &mut Loader<'_>,
    kind: ObjectKind,
    holder: &Node,
) -> Result<Vec<Body>, Diagnostic> {
    let mut bodies = Vec::new();
    for entry in loader.resolved(holder, kind)?.entries("content") {
        let described = loader.resolved(&entry, ObjectKind::MediaType)?;
        bodies.push(Body {
            media_type: entry.name().to_owned(),
            schema: described.get("schema").or(described.get("itemSchema")),
        });
    }
    bodies.sort_by_key(|body| {
        (
            body.media_type != "application/json",
            !body.media_type.contains("json"),
        )
    });
    Ok(bodies)
}
