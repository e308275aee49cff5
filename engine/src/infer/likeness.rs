//! Whether the objects at a new place are of a class that is known already.

use std::collections::BTreeMap;

use super::layout::Profile;
use super::learn::Step;
use super::model::{ClassId, Kinds, Layout, Model};

/// The class of an object around them, if they go on in the same way.
pub(super) fn recurring(model: &Model, way: &[Step<'_>], profile: &Profile<'_>) -> Option<ClassId> {
    let is_same = |step: &&Step<'_>| {
        profile.names.contains_key(step.property)
            && Overlap::of(model, step.class, profile).share >= 0.4
    };
    way.iter().rev().find(is_same).map(|step| step.class)
}

/// A class from elsewhere with nearly the same properties.
pub(super) fn repeated(
    model: &Model,
    way: &[Step<'_>],
    name: &str,
    profile: &Profile<'_>,
) -> Option<ClassId> {
    let is_same = |id: &ClassId| {
        let overlap = Overlap::of(model, *id, profile);
        let is_namesake = model.class(*id).name == name;
        match overlap.names {
            0 | 1 => false,
            _ if is_namesake => overlap.share >= 0.5,
            2 => overlap.share >= 0.95,
            _ => overlap.share >= 0.7,
        }
    };
    let mut elsewhere = model
        .shareable
        .iter()
        .copied()
        .filter(|id| way.iter().all(|step| step.class != *id));
    elsewhere.find(is_same)
}

#[derive(Default)]
struct Overlap {
    names: usize,
    /// From 0 to 1, with each name weighed by how often it is present.
    share: f64,
}

impl Overlap {
    fn of(model: &Model, class: ClassId, profile: &Profile<'_>) -> Self {
        let known = names_of(model, class);
        let (mut names, mut shared, mut all) = (0, 0.0, 0.0);
        for (text, name) in &profile.names {
            let weight = name.seen.times as f64 / profile.seen.times as f64;
            match known.get(text) {
                Some((_, kinds)) if kinds.clashes_with(name.kinds) => return Self::default(),
                Some((theirs, _)) => {
                    names += 1;
                    shared += weight + theirs;
                }
                None => {}
            }
            all += weight;
        }
        all += known.values().map(|(weight, _)| weight).sum::<f64>();
        Self {
            names,
            share: if names == 0 { 0.0 } else { shared / all },
        }
    }
}

/// Each name, with the share of the objects that have it.
fn names_of(model: &Model, id: ClassId) -> BTreeMap<&str, (f64, Kinds)> {
    let class = model.class(id);
    let records = match &class.layout {
        Layout::Union(union) => union.variants.iter().map(|variant| variant.class).collect(),
        _ => vec![id],
    };
    let mut names = BTreeMap::new();
    for record in records {
        if let Layout::Record(record) = &model.class(record).layout {
            for property in &record.properties {
                let (weight, kinds) = names
                    .entry(&*property.name)
                    .or_insert((0.0, property.kinds));
                *weight += property.seen.times as f64 / class.seen.times as f64;
                // Variants may differ in a property's type, and then no type clashes with it.
                if *kinds != property.kinds {
                    *kinds = Kinds::default();
                }
            }
        }
    }
    names
}
