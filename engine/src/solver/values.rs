//! Sets of values, as `enum` and `const` give them.

use foldhash::HashMap;

use super::Kinds;
use super::decimal::Decimal;
use crate::document::{Document, Json, Kind, Value};
use crate::stack::deep;

pub(super) struct ValueSet {
    /// A list of the values.
    list: Document,
    /// Their places in it, by their fingerprints.
    places: HashMap<String, Vec<usize>>,
    pub(super) kinds: Kinds,
}

/// The same for equal values. It differs for others, unless they hold enormous numbers.
fn fingerprint(value: Value<'_>) -> String {
    match value.kind() {
        Kind::String => format!("{:?}", value.as_str().unwrap_or_default()),
        Kind::Number => value
            .as_number()
            .and_then(Decimal::of)
            .map_or("?".to_owned(), |it| it.to_string()),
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
        let (mut places, mut kinds) = (HashMap::<String, Vec<usize>>::default(), Kinds::NONE);
        for (place, value) in list.root().items().enumerate() {
            places.entry(fingerprint(value)).or_default().push(place);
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
            places,
            kinds,
        })
    }

    /// The same for equal sets, and for no others.
    pub(super) fn identity(&self) -> String {
        let mut fingerprints: Vec<&str> = self.places.keys().map(String::as_str).collect();
        fingerprints.sort_unstable();
        let joined = fingerprints.join(",");
        if joined.contains('?') && self.kinds != Kinds::STRING {
            self.list.text().to_owned()
        } else {
            joined
        }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Value<'_>> {
        self.list.root().items()
    }

    pub(super) fn len(&self) -> usize {
        self.list.root().len()
    }

    pub(super) fn contains(&self, value: Value<'_>) -> bool {
        if !self.kinds.overlaps(Kinds::of(value)) {
            return false;
        }
        let places = self
            .places
            .get(&fingerprint(value))
            .map_or(&[][..], Vec::as_slice);
        value.as_str().is_some() && !places.is_empty()
            || places
                .iter()
                .any(|&place| self.list.root().item(place) == Some(value))
    }
}
