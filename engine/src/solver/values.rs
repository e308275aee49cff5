//! Sets of values, as `enum` and `const` give them.

use foldhash::HashSet;

use super::Kinds;
use crate::document::{Document, Json, Kind, Number, Value};
use crate::stack::deep;

pub(super) struct ValueSet {
    /// A list of the values.
    list: Document,
    fingerprints: HashSet<String>,
    pub(super) kinds: Kinds,
}

/// The same for equal values, and for no others.
fn fingerprint(value: Value<'_>) -> String {
    match value.kind() {
        Kind::String => format!("{:?}", value.as_str().unwrap_or_default()),
        Kind::Number => value
            .as_number()
            .map(Number::normal_form)
            .unwrap_or_default(),
        Kind::Array => deep(|| {
            format!(
                "[{}]",
                Vec::from_iter(value.items().map(fingerprint)).join(",")
            )
        }),
        Kind::Object => deep(|| {
            let mut members = Vec::from_iter(
                value
                    .members()
                    .map(|it| format!("{:?}:{}", it.name(), fingerprint(it.value()))),
            );
            members.sort();
            format!("{{{}}}", members.join(","))
        }),
        Kind::Null | Kind::Boolean => value.to_string(),
    }
}

impl ValueSet {
    pub(super) fn new(values: Vec<Json>) -> Option<Self> {
        let list = Json::Array(values).to_document().ok()?;
        let (mut fingerprints, mut kinds) = (HashSet::default(), Kinds::NONE);
        for value in list.root().items() {
            fingerprints.insert(fingerprint(value));
            let own = Kinds::of(value);
            kinds = kinds
                | if own.overlaps(Kinds::WHOLE) {
                    Kinds::WHOLE
                } else {
                    own
                };
        }
        Some(Self {
            list,
            fingerprints,
            kinds,
        })
    }

    /// The same for equal sets, and for no others.
    pub(super) fn identity(&self) -> String {
        let mut fingerprints: Vec<&str> = self.fingerprints.iter().map(String::as_str).collect();
        fingerprints.sort_unstable();
        fingerprints.join(",")
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Value<'_>> {
        self.list.root().items()
    }

    pub(super) fn len(&self) -> usize {
        self.list.root().len()
    }

    pub(super) fn contains(&self, value: Value<'_>) -> bool {
        self.kinds.overlaps(Kinds::of(value)) && self.fingerprints.contains(&fingerprint(value))
    }
}
