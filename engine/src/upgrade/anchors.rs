//! The names that anchors have in the new dialect, whose syntax for them may be stricter.

use foldhash::{HashMap, HashSet};

use super::draft::Draft;
use super::survey::{Site, Survey};
use crate::document::ValueId;
use crate::wording::free_name;

pub(super) struct Anchors {
    /// The `$anchor` of each schema that keeps one. A repeated anchor stays with the schema that
    /// references found.
    names: HashMap<ValueId, String>,
    /// The `$dynamicAnchor` that stands for `$recursiveAnchor`.
    pub(super) recursive: String,
}

impl Anchors {
    pub(super) fn new(survey: &Survey, to: Draft) -> Self {
        let resources = || {
            survey
                .schemas()
                .filter(|site| site.is_resource_root())
                .map(|site| site.resource)
        };
        let mut taken: HashSet<String> = resources()
            .flat_map(|resource| resource.anchors.keys().cloned())
            .collect();
        // Every file must come to the same name, or their recursions would part. So an `$anchor`
        // gives way, and only a dynamic one that stays as it is does not.
        let recursive = free_name("meta", |candidate| {
            resources().any(|resource| resource.dynamic_anchors.contains_key(candidate))
        });
        taken.insert(recursive.clone());
        let mut names = HashMap::default();
        for resource in
            resources().filter(|resource| to >= Draft::Of2019 && to.follows(&resource.dialect))
        {
            let mut declared: Vec<_> = resource.anchors.iter().collect();
            declared.sort_by_key(|&(name, _)| name);
            for (old, &(_, schema)) in declared {
                let mut name = spelled(old, to);
                let is_in_the_way = name == recursive
                    && to == Draft::Of2020
                    && resource.dynamic_anchors.contains_key("");
                if name != *old || is_in_the_way {
                    name = free_name(&name, |candidate| taken.contains(candidate));
                    taken.insert(name.clone());
                }
                names.insert(schema, name);
            }
        }
        Self { names, recursive }
    }

    pub(super) fn of(&self, schema: ValueId) -> Option<&str> {
        self.names.get(&schema).map(String::as_str)
    }
}

/// Whether the schema has a `$recursiveAnchor` that takes effect.
pub(super) fn is_recursive(site: Site<'_>) -> bool {
    site.resource.dynamic_anchors.get("") == Some(&site.schema.id())
}

fn spelled(name: &str, to: Draft) -> String {
    let is_allowed = |it: char| {
        it.is_ascii_alphanumeric() || "-._".contains(it) || it == ':' && to == Draft::Of2019
    };
    let can_start = |it: char| it.is_ascii_alphabetic() || it == '_' && to == Draft::Of2020;
    let name: String = name
        .chars()
        .map(|it| if is_allowed(it) { it } else { '-' })
        .collect();
    if name.starts_with(can_start) {
        name
    } else {
        format!("anchor-{name}")
    }
}
