//! What a fragment names in a document that is loaded.

use super::{Location, ResourceId, Sources};
use crate::diagnostic::{Cause, Diagnostic};
use crate::document::{Value, pointer};
use crate::source::Origin;
use crate::{uri, wording};

impl Sources {
    /// What a reference names, if its document is loaded.
    pub(crate) fn find(&self, from: ResourceId, reference: &str) -> Option<Location> {
        let (address, fragment) = uri::split_fragment(reference);
        let resource = if address.is_empty() {
            self.named(from)
        } else {
            *self
                .names
                .get(&uri::resolve(&self.resource(from).uri, address)?)?
        };
        self.within(resource, &uri::decode(fragment)).ok()
    }

    /// What a fragment, without percent-escapes, names in a resource.
    pub(super) fn within(
        &self,
        mut resource: ResourceId,
        fragment: &str,
    ) -> Result<Location, Diagnostic> {
        let start = self.resource(resource);
        if self.source_of(resource).origin == Origin::External {
            return Ok(Location {
                resource,
                value: start.root,
            });
        }
        let name = || uri::short_name(&start.uri);
        let Some(segments) = pointer::segments(fragment) else {
            return start
                .anchors
                .get(fragment)
                .map(|&(resource, value)| Location { resource, value })
                .ok_or_else(|| {
                    let hint = match self.value(resource, start.root).at(&format!("/{fragment}")) {
                        Some(_) => format!(
                            ". Did you mean {}?",
                            wording::quoted(&format!("#/{fragment}"))
                        ),
                        None => wording::did_you_mean(
                            fragment,
                            start.anchors.keys().map(String::as_str),
                        ),
                    };
                    Diagnostic::error(
                        Cause::Reference,
                        format!(
                            "{} has no anchor {}{hint}",
                            name(),
                            wording::quoted(fragment)
                        ),
                    )
                });
        };
        let mut value = self.value(resource, start.root);
        for segment in segments {
            value = value
                .step(&segment)
                .ok_or_else(|| missing_target(&name(), fragment, value, &segment))?;
            resource = self.governing(resource, value.id());
        }
        Ok(Location {
            resource,
            value: value.id(),
        })
    }
}

fn missing_target(document: &str, pointer: &str, last: Value<'_>, segment: &str) -> Diagnostic {
    let renamed = [("$defs", "definitions"), ("definitions", "$defs")].into_iter();
    let hint = match renamed
        .filter(|&(old, _)| old == segment)
        .find(|&(_, new)| last.get(new).is_some())
    {
        Some((_, new)) => format!(". Did you mean \"{new}\"?"),
        None => wording::did_you_mean(segment, last.members().map(|member| member.name())),
    };
    Diagnostic::error(
        Cause::Reference,
        format!("{document} has nothing at #{pointer}{hint}"),
    )
}
