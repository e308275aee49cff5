//! Pairs the examples of parameters, headers and media types with their schemas.

use crate::description::{Node, Whole};
use crate::openapi::ObjectKind;
use crate::registry::{Loader, Location};

/// A value that ought to pass a schema.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub(crate) value: Node,
    pub(crate) schema: Location,
    /// Whether a string may be the value as it is sent, such as XML or `1,2,3`.
    pub(crate) may_be_serialised: bool,
}

pub(super) fn all(loader: &mut Loader<'_>, whole: &Whole) -> Vec<Example> {
    let mut examples = Vec::new();
    for (kind, holder) in &whole.objects {
        let may_be_serialised = match kind {
            ObjectKind::Parameter | ObjectKind::Header => true,
            ObjectKind::MediaType => holder.name().contains('/') && !is_json(holder.name()),
            _ => continue,
        };
        // From 3.2 a parameter's examples may stand beside its one media type.
        let in_content = || holder.entries("content").first()?.get("schema");
        let Some(schema) = holder.get("schema").or_else(in_content) else {
            continue;
        };
        let mut add = |value: Option<Node>, may_be_serialised| {
            examples.extend(value.map(|value| Example {
                value,
                schema: schema.at,
                may_be_serialised,
            }));
        };
        add(holder.get("example"), may_be_serialised);
        for entry in holder.entries("examples") {
            if let Ok(example) = loader.resolved(&entry, ObjectKind::Example) {
                add(example.get("value"), may_be_serialised);
                add(example.get("dataValue"), false);
            }
        }
    }
    examples
}

/// A sequence of JSON texts, such as `application/jsonl`, is not.
fn is_json(media_type: &str) -> bool {
    let name = media_type.split(';').next().unwrap_or_default().trim();
    name.ends_with("/json") || name.ends_with("+json")
}
