//! Takes a batch of samples into the model, one place at a time.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::layout::{self, Profile};
use super::likeness;
use super::model::{
    Arrays, ClassId, Form, Kinds, Layout, Model, PlaceId, Property, Record, Sampled, Tally, Union,
    Variant,
};
use super::names::{shared_ending, singular};
use super::scalars::{MOST_VALUES, Strings};
use crate::document::{Kind, Value};
use crate::stack::deep;

/// These keep the model small, and the schema readable by a parser with a limit on depth.
const MOST_PLACES: usize = 50_000;
const DEEPEST: usize = 40;
const MOST_PROPERTIES: usize = 500;
const LONGEST_NAME: usize = 200;
const MOST_SHAREABLE: usize = 500;

/// One step on the way from the top to the place in hand.
pub(super) struct Step<'d> {
    pub(super) class: ClassId,
    pub(super) property: &'d str,
}

impl Model {
    pub(super) fn learn(&mut self, samples: &[Sampled<'_>]) {
        if self.places.is_empty() {
            self.add_place();
        }
        self.samples += samples.len();
        let mut learner = Learner {
            model: self,
            way: Vec::new(),
            new_levels: 0,
        };
        learner.place(Self::TOP, "root", samples);
    }
}

struct Learner<'m, 'd> {
    model: &'m mut Model,
    way: Vec<Step<'d>>,
    /// How many arrays and objects on the way are not mere turns of a recursion.
    new_levels: usize,
}

impl<'d> Learner<'_, 'd> {
    /// `name` is what one of the values would be called.
    fn place(&mut self, id: PlaceId, name: &str, values: &[Sampled<'d>]) {
        let place = &mut self.model.places[id.0];
        let (mut arrays, mut objects) = (Vec::new(), Vec::new());
        for &one in values {
            place.seen.count(one.sample);
            match one.value.kind() {
                Kind::Null => place.has_null = true,
                Kind::Boolean => place.has_boolean = true,
                Kind::Number => place.numbers.get_or_insert_default().count(one),
                Kind::String => {
                    let first = || Strings::starting_with(one.value.as_str().unwrap_or_default());
                    place.strings.get_or_insert_with(first).count(one);
                }
                Kind::Array => arrays.push(one),
                Kind::Object => objects.push(one),
            }
        }
        let is_new = !arrays.is_empty() && place.arrays.is_none()
            || !objects.is_empty() && place.objects.is_none();
        if is_new && (self.new_levels >= DEEPEST || self.model.places.len() >= MOST_PLACES) {
            self.model.places[id.0].is_unexplored = true;
            self.model.is_cut_short = true;
            return;
        }
        self.new_levels += usize::from(is_new);
        if !arrays.is_empty() {
            deep(|| self.arrays(id, name, &arrays));
        }
        if !objects.is_empty() {
            let class = match self.model.place(id).objects {
                Some(class) => class,
                None => self.class_for(id, name, &objects),
            };
            self.model.places[id.0].objects = Some(class);
            deep(|| self.objects(class, &objects));
        }
        self.new_levels -= usize::from(is_new);
    }

    fn arrays(&mut self, id: PlaceId, name: &str, arrays: &[Sampled<'d>]) {
        let mut known = self.model.places[id.0]
            .arrays
            .take()
            .unwrap_or_else(|| Arrays {
                seen: Tally::default(),
                shortest: usize::MAX,
                longest: 0,
                positions: (0..layout::tuple_length(arrays))
                    .map(|_| self.model.add_place())
                    .collect(),
                items: self.model.add_place(),
            });
        let places = [&known.positions[..], &[known.items]].concat();
        let mut items = vec![Vec::new(); places.len()];
        for array in arrays {
            known.seen.count(array.sample);
            known.shortest = known.shortest.min(array.value.len());
            known.longest = known.longest.max(array.value.len());
            for (index, item) in array.value.items().enumerate() {
                items[index.min(places.len() - 1)].push(array.with(item));
            }
        }
        self.model.places[id.0].arrays = Some(known);
        for (place, items) in places.into_iter().zip(items) {
            self.place(place, &singular(name), &items);
        }
    }

    fn class_for(&mut self, place: PlaceId, name: &str, objects: &[Sampled<'d>]) -> ClassId {
        let profile = Profile::of(objects);
        let is_map = !self.model.place(place).is_form && profile.is_map();
        let outer = likeness::recurring(self.model, &self.way, &profile);
        // The leaves of a recursion are often of another form.
        if !is_map
            && let Some(markers) = layout::form_markers(objects, &profile)
            && (outer.is_some() || layout::are_settled(&markers, &profile))
        {
            let forms = markers
                .into_iter()
                .map(|marker| self.form(Some(marker)))
                .collect();
            return self.model.add_class(name, Layout::Forms(forms));
        }
        if let Some(outer) = outer {
            return outer;
        }
        if is_map {
            let values = self.model.add_place();
            return self.model.add_class(name, Layout::Map(values));
        }
        if let Some(same) = likeness::repeated(self.model, &self.way, name, &profile) {
            let own = &mut self.model.classes[same.0].name;
            *own = shared_ending(own, name);
            return same;
        }
        let layout = match layout::tagged_groups(objects, &profile) {
            Some((tag, groups)) => {
                let variants = groups.into_iter().map(|tags| self.variant(tags)).collect();
                Layout::Union(Union {
                    tag: tag.to_owned(),
                    variants,
                    untagged: None,
                })
            }
            None => Layout::Record(Record::default()),
        };
        let class = self.model.add_class(name, layout);
        if self.model.shareable.len() < MOST_SHAREABLE {
            self.model.shareable.push(class);
        }
        class
    }

    fn form(&mut self, marker: Option<&str>) -> Form {
        let place = self.model.add_place();
        self.model.places[place.0].is_form = true;
        Form {
            marker: marker.map(str::to_owned),
            place,
        }
    }

    fn variant(&mut self, tags: Vec<&str>) -> Variant {
        Variant {
            class: self
                .model
                .add_class(tags[0], Layout::Record(Record::default())),
            tags: tags.into_iter().map(str::to_owned).collect(),
        }
    }

    fn objects(&mut self, id: ClassId, objects: &[Sampled<'d>]) {
        let mut records = Vec::new();
        self.count_objects(id, objects, &mut records);
        // All names are counted first, so that the values inside can be compared with them.
        for (property, place, values) in records {
            let name = match property {
                "" => singular(&self.model.class(id).name),
                name => name.to_owned(),
            };
            self.way.push(Step {
                class: id,
                property,
            });
            self.place(place, &name, &values);
            self.way.pop();
        }
    }

    /// Adds to `inside` the values of each property, under an empty name for those of a map.
    fn count_objects(
        &mut self,
        id: ClassId,
        objects: &[Sampled<'d>],
        inside: &mut Vec<Inside<'d>>,
    ) {
        let class = &mut self.model.classes[id.0];
        for object in objects {
            class.seen.count(object.sample);
        }
        let layout = match std::mem::replace(&mut class.layout, Layout::Map(Model::TOP)) {
            Layout::Map(place) => {
                let values = objects
                    .iter()
                    .flat_map(|it| it.value.children().map(|child| it.with(child)));
                inside.push(("", place, values.collect()));
                Layout::Map(place)
            }
            Layout::Record(mut record) => {
                self.count_properties(&mut record, objects, inside);
                Layout::Record(record)
            }
            Layout::Union(mut union) => {
                for (variant, members) in self.sort_by_tag(&mut union, objects) {
                    self.model.classes[variant.0].variant_of = Some(id);
                    self.count_objects(variant, &members, inside);
                }
                Layout::Union(union)
            }
            Layout::Forms(mut forms) => {
                let mut sorted = vec![Vec::new(); forms.len() + 1];
                for &object in objects {
                    let fits = |form: &Form| {
                        form.marker
                            .as_ref()
                            .is_none_or(|it| object.value.get(it).is_some())
                    };
                    let index = forms.iter().position(fits).unwrap_or_else(|| {
                        forms.push(self.form(None));
                        forms.len() - 1
                    });
                    sorted[index].push(object);
                }
                inside.extend(
                    forms
                        .iter()
                        .zip(sorted)
                        .map(|(form, objects)| ("", form.place, objects)),
                );
                Layout::Forms(forms)
            }
        };
        self.model.classes[id.0].layout = layout;
    }

    fn sort_by_tag(
        &mut self,
        union: &mut Union,
        objects: &[Sampled<'d>],
    ) -> BTreeMap<ClassId, Vec<Sampled<'d>>> {
        let mut sorted = BTreeMap::<ClassId, Vec<Sampled<'d>>>::new();
        for &object in objects {
            let tag = object.value.get(&union.tag).and_then(Value::as_str);
            let known = union
                .variants
                .iter()
                .find(|it| it.tags.iter().any(|own| Some(&**own) == tag));
            let class = match (known, tag) {
                (Some(variant), _) => variant.class,
                (None, Some(tag))
                    if union.variants.len() < 4 * MOST_VALUES && tag.len() <= LONGEST_NAME =>
                {
                    union.variants.push(self.variant(vec![tag]));
                    union.variants[union.variants.len() - 1].class
                }
                (None, _) => *union.untagged.get_or_insert_with(|| {
                    self.model
                        .add_class("other", Layout::Record(Record::default()))
                }),
            };
            sorted.entry(class).or_default().push(object);
        }
        sorted
    }

    fn count_properties(
        &mut self,
        record: &mut Record,
        objects: &[Sampled<'d>],
        inside: &mut Vec<Inside<'d>>,
    ) {
        let mut values: HashMap<&'d str, Vec<Sampled<'d>>> = HashMap::default();
        let mut others = Vec::new();
        for object in objects {
            for member in object.value.members() {
                let name = member.name();
                if values.contains_key(name) || self.admit(record, object.value, name) {
                    values
                        .entry(name)
                        .or_default()
                        .push(object.with(member.value()));
                } else {
                    others.push(object.with(member.value()));
                }
            }
        }
        for property in &mut record.properties {
            if let Some((name, values)) = values.remove_entry(&*property.name) {
                for one in &values {
                    property.seen.count(one.sample);
                    property.kinds.add(one.value);
                }
                inside.push((name, property.place, values));
            }
        }
        if !others.is_empty() {
            inside.push((
                "",
                *record.others.get_or_insert_with(|| self.model.add_place()),
                others,
            ));
        }
    }

    /// Gives a name its place among those that the object has it between, if there is room.
    fn admit(&mut self, record: &mut Record, object: Value<'_>, name: &str) -> bool {
        let index_of = |wanted: &str| record.properties.iter().position(|it| it.name == wanted);
        if index_of(name).is_some() {
            return true;
        }
        if record.properties.len() >= MOST_PROPERTIES
            || name.len() > LONGEST_NAME
            || self.model.places.len() >= MOST_PLACES
        {
            return false;
        }
        let mut later = object.members().skip_while(|member| member.name() != name);
        let next_known = later.find_map(|member| index_of(member.name()));
        let before = object
            .members()
            .take_while(|member| member.name() != name)
            .last();
        let after_previous = before
            .and_then(|member| index_of(member.name()))
            .map(|index| index + 1);
        let index = match next_known {
            Some(next) => after_previous.unwrap_or(next),
            None => record.properties.len(),
        };
        let property = Property {
            name: name.to_owned(),
            seen: Tally::default(),
            kinds: Kinds::default(),
            place: self.model.add_place(),
        };
        record.properties.insert(index, property);
        true
    }
}

/// A property's name, its place, and the values that go there.
type Inside<'d> = (&'d str, PlaceId, Vec<Sampled<'d>>);
