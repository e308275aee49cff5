//! What is known of the samples: a graph of places, and of the classes of object found at them.

use super::scalars::{Numbers, Strings};
use crate::document::{Kind, Value};

/// A value, and the number of the sample that it is in.
#[derive(Clone, Copy)]
pub(super) struct Sampled<'d> {
    pub(super) value: Value<'d>,
    pub(super) sample: usize,
}

impl<'d> Sampled<'d> {
    pub(super) fn with(self, value: Value<'d>) -> Self {
        Self { value, ..self }
    }
}

/// How often something was seen. Repeats within one sample say little about other samples.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) times: usize,
    pub(super) samples: usize,
    pub(super) last_sample: Option<usize>,
}

impl Tally {
    pub(super) fn count(&mut self, sample: usize) {
        self.times += 1;
        if self.last_sample < Some(sample) {
            self.samples += 1;
            self.last_sample = Some(sample);
        }
    }
}

/// A set of JSON types.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    /// Null goes with any type, so it is left out.
    pub(super) fn add(&mut self, value: Value<'_>) {
        if value.kind() != Kind::Null {
            self.0 |= 1 << value.kind() as u8;
        }
    }

    pub(super) fn of<'d>(values: impl IntoIterator<Item = Value<'d>>) -> Self {
        let mut kinds = Self::default();
        for value in values {
            kinds.add(value);
        }
        kinds
    }

    pub(super) fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub(super) fn clashes_with(self, other: Self) -> bool {
        self.0 != 0 && other.0 != 0 && self.0 & other.0 == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PlaceId(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClassId(pub(super) usize);

/// The values at the top, of one property, or in one kind of array.
#[derive(Clone, Default)]
pub(super) struct Place {
    pub(super) seen: Tally,
    pub(super) has_null: bool,
    pub(super) has_boolean: bool,
    pub(super) numbers: Option<Numbers>,
    pub(super) strings: Option<Strings>,
    pub(super) arrays: Option<Arrays>,
    pub(super) objects: Option<ClassId>,
    /// Whether it holds one of several forms, which only what it requires tells from the others.
    pub(super) is_form: bool,
    /// Whether its arrays and objects were past the limits, and so not looked into.
    pub(super) is_unexplored: bool,
}

impl Place {
    pub(super) fn is_only_objects(&self) -> bool {
        !self.has_null
            && !self.has_boolean
            && !self.is_unexplored
            && self.numbers.is_none()
            && self.strings.is_none()
            && self.arrays.is_none()
    }
}

#[derive(Clone)]
pub(super) struct Arrays {
    pub(super) seen: Tally,
    pub(super) shortest: usize,
    pub(super) longest: usize,
    /// Empty unless they are tuples.
    pub(super) positions: Vec<PlaceId>,
    /// The items after those.
    pub(super) items: PlaceId,
}

/// Objects that one schema describes. Several places may hold them, and they may hold each other.
#[derive(Clone)]
pub(super) struct Class {
    /// What its definition is called, if it needs one.
    pub(super) name: String,
    pub(super) seen: Tally,
    pub(super) layout: Layout,
    pub(super) variant_of: Option<ClassId>,
}

#[derive(Clone)]
pub(super) enum Layout {
    Record(Record),
    /// The names are data, and the values are alike.
    Map(PlaceId),
    Union(Union),
    /// Each object is of the first form whose marker it has.
    Forms(Vec<Form>),
}

#[derive(Clone)]
pub(super) struct Form {
    /// `None` for the objects of later batches that have no known marker.
    pub(super) marker: Option<String>,
    /// It holds objects only.
    pub(super) place: PlaceId,
}

#[derive(Clone, Default)]
pub(super) struct Record {
    /// In the samples' order.
    pub(super) properties: Vec<Property>,
    /// The values of the properties that there was no room for.
    pub(super) others: Option<PlaceId>,
}

#[derive(Clone)]
pub(super) struct Property {
    pub(super) name: String,
    pub(super) seen: Tally,
    pub(super) kinds: Kinds,
    pub(super) place: PlaceId,
}

#[derive(Clone)]
pub(super) struct Union {
    /// The discriminating property.
    pub(super) tag: String,
    pub(super) variants: Vec<Variant>,
    /// The objects of later batches that have no usable tag.
    pub(super) untagged: Option<ClassId>,
}

#[derive(Clone)]
pub(super) struct Variant {
    pub(super) tags: Vec<String>,
    /// Always a record.
    pub(super) class: ClassId,
}

#[derive(Clone, Default)]
pub(super) struct Model {
    pub(super) samples: usize,
    /// The first is the top.
    pub(super) places: Vec<Place>,
    pub(super) classes: Vec<Class>,
    /// The records and unions that another place may join.
    pub(super) shareable: Vec<ClassId>,
    pub(super) is_cut_short: bool,
}

impl Model {
    pub(super) const TOP: PlaceId = PlaceId(0);

    pub(super) fn place(&self, id: PlaceId) -> &Place {
        &self.places[id.0]
    }

    pub(super) fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.0]
    }

    /// For a variant of a union, the discriminating property and its values.
    pub(super) fn tag_of(&self, id: ClassId) -> Option<(&str, &[String])> {
        let Layout::Union(union) = &self.class(self.class(id).variant_of?).layout else {
            return None;
        };
        let variant = union.variants.iter().find(|variant| variant.class == id)?;
        Some((&union.tag, &variant.tags))
    }

    pub(super) fn add_place(&mut self) -> PlaceId {
        self.places.push(Place::default());
        PlaceId(self.places.len() - 1)
    }

    pub(super) fn add_class(&mut self, name: &str, layout: Layout) -> ClassId {
        self.classes.push(Class {
            name: name.to_owned(),
            seen: Tally::default(),
            layout,
            variant_of: None,
        });
        ClassId(self.classes.len() - 1)
    }
}
