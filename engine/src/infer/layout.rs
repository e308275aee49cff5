//! Telling tuples from lists, maps from records, and unions from records with optional names.

use std::collections::{BTreeMap, BTreeSet};

use super::model::{Kinds, Sampled, Tally};
use super::scalars::{MOST_VALUES, is_word};
use crate::document::Value;

const LONGEST_TUPLE: usize = 8;
const MOST_FORMS: usize = 8;
/// How many names are tried as the discriminating property.
const MOST_CANDIDATES: usize = 12;
/// A name that ends in one of these says what kind of object it is in.
const TAG_ENDINGS: [&str; 7] = [
    "type", "kind", "event", "action", "method", "tag", "typename",
];

/// How many leading items have a meaning of their own. That is none for a list.
pub(super) fn tuple_length(arrays: &[Sampled<'_>]) -> usize {
    let longest = arrays
        .iter()
        .map(|array| array.value.len())
        .max()
        .unwrap_or(0);
    let pairs = arrays.iter().filter(|array| array.value.len() > 1).count();
    if longest > LONGEST_TUPLE || pairs < 2 {
        return 0;
    }
    let kinds_at = |index| Kinds::of(arrays.iter().filter_map(|array| array.value.item(index)));
    let positions: Vec<Kinds> = (0..longest).map(kinds_at).collect();
    let is_regular = positions.iter().all(|kinds| kinds.count() <= 1);
    let is_mixed = positions
        .iter()
        .any(|kinds| kinds.clashes_with(positions[0]));
    if is_regular && is_mixed { longest } else { 0 }
}

/// The names in some objects.
pub(super) struct Profile<'d> {
    pub(super) seen: Tally,
    pub(super) names: BTreeMap<&'d str, Name<'d>>,
}

#[derive(Default)]
pub(super) struct Name<'d> {
    pub(super) seen: Tally,
    pub(super) kinds: Kinds,
    /// Each object has a weight of one, which its names share. So one huge object does not outvote
    /// the others.
    weight: f64,
    /// The names in its values, each with how many of them have it.
    inner: BTreeMap<&'d str, usize>,
}

impl Name<'_> {
    /// Whether its values always have a name that those of the other never have.
    fn holds_more_than(&self, other: &Self) -> bool {
        let is_own = |(name, &count): (&&str, &usize)| {
            count == self.seen.times && !other.inner.contains_key(name)
        };
        self.seen.times > 1 && !other.inner.is_empty() && self.inner.iter().any(is_own)
    }
}

impl<'d> Profile<'d> {
    pub(super) fn of(objects: &[Sampled<'d>]) -> Self {
        let mut profile = Self {
            seen: Tally::default(),
            names: BTreeMap::new(),
        };
        for object in objects {
            profile.seen.count(object.sample);
            for member in object.value.members() {
                let name = profile.names.entry(member.name()).or_default();
                name.seen.count(object.sample);
                name.kinds.add(member.value());
                name.weight += 1.0 / object.value.len() as f64;
                for inner in member.value().members() {
                    *name.inner.entry(inner.name()).or_default() += 1;
                }
            }
        }
        profile
    }

    fn share_of_names(&self, is_so: impl Fn(&str, &Name<'_>) -> bool) -> f64 {
        let (mut part, mut whole) = (0.0, 0.0);
        for (text, name) in &self.names {
            whole += name.weight;
            if is_so(text, name) {
                part += name.weight;
            }
        }
        part / whole
    }

    /// Whether the names are data, such as identifiers or paths.
    pub(super) fn is_map(&self) -> bool {
        let (count, objects) = (self.names.len(), self.seen.times);
        if count == 0 {
            return false;
        }
        let are_alike = self.are_values_alike();
        let has_constant_name = objects >= 3
            && self
                .names
                .values()
                .any(|name| name.seen.times * 10 >= objects * 8);
        if self.share_of_names(|text, _| !is_identifier(text)) > 0.5 {
            return are_alike && (count > 1 || !has_constant_name)
                || !has_constant_name && count >= 8;
        }
        let rare =
            self.share_of_names(|_, name| name.seen.samples == 1 && name.seen.times * 2 <= objects);
        let are_records = are_alike && self.names.values().all(|name| !name.inner.is_empty());
        if are_records {
            count >= 3 && rare > 0.25 || count >= 10
        } else if are_alike {
            count >= 6 && rare > 0.4 && !has_constant_name
                || count >= 15 && self.novelty() > 0.25 && rare > 0.1
        } else {
            count >= 30 && self.novelty() > 0.25 && !has_constant_name
        }
    }

    /// The share of the samples that have a name which no other has.
    fn novelty(&self) -> f64 {
        let rare = self.names.values().filter(|name| name.seen.samples == 1);
        let bringers: BTreeSet<_> = rare.map(|name| name.seen.last_sample).collect();
        bringers.len() as f64 / self.seen.samples.max(8) as f64
    }

    /// Whether nearly all values have one type, and if they are objects, names in common.
    fn are_values_alike(&self) -> bool {
        let mut by_kinds: Vec<(Kinds, usize)> = Vec::new();
        let mut holders = BTreeMap::<&str, usize>::new();
        for name in self.names.values() {
            match by_kinds.iter_mut().find(|(kinds, _)| *kinds == name.kinds) {
                Some((_, count)) => *count += 1,
                None => by_kinds.push((name.kinds, 1)),
            }
            for inner in name.inner.keys() {
                *holders.entry(inner).or_default() += 1;
            }
        }
        let commonest = by_kinds.iter().map(|(_, count)| *count).max().unwrap_or(0);
        let with_names = self
            .names
            .values()
            .filter(|name| !name.inner.is_empty())
            .count();
        let most_shared = holders.values().copied().max().unwrap_or(0);
        commonest * 10 >= self.names.len() * 9
            && (with_names < 2 || most_shared * 10 > with_names * 6)
    }
}

/// Whether a programmer might have chosen it as a field's name.
pub(super) fn is_identifier(name: &str) -> bool {
    let word = name.trim_start_matches(['$', '@', '_']);
    let digits = word.chars().filter(char::is_ascii_digit).count();
    word.starts_with(char::is_alphabetic)
        && word
            .chars()
            .all(|it| it.is_alphanumeric() || "_-.".contains(it))
        && digits < 4
}

/// For objects of a few forms that have no name in common, a name that each form always has.
pub(super) fn form_markers<'d>(
    objects: &[Sampled<'d>],
    profile: &Profile<'d>,
) -> Option<Vec<&'d str>> {
    let mut markers: Vec<&'d str> = Vec::new();
    let mut form_of = BTreeMap::new();
    for object in objects {
        let names = || object.value.members().map(|member| member.name());
        let commonest = names()
            .rev()
            .max_by_key(|name| profile.names[name].seen.times)?;
        let marker = *markers
            .iter()
            .find(|it| object.value.get(it).is_some())
            .unwrap_or(&commonest);
        if !markers.contains(&marker) {
            markers.push(marker);
        }
        if markers.len() > MOST_FORMS
            || names().any(|name| *form_of.entry(name).or_insert(marker) != marker)
        {
            return None;
        }
    }
    (markers.len() > 1).then_some(markers)
}

/// Whether there are too many of each form for them to be optional names that have not met yet.
pub(super) fn are_settled(markers: &[&str], profile: &Profile<'_>) -> bool {
    let counts = markers
        .iter()
        .map(|marker| profile.names[marker].seen.times);
    let common = counts.clone().filter(|&count| count >= 5).count();
    let rare = counts.filter(|&count| count == 1).count();
    common >= 2 && rare * 15 <= profile.seen.times
}

/// The property whose value tells which other properties an object has, and its values in groups
/// that have the same ones.
pub(super) fn tagged_groups<'d>(
    objects: &[Sampled<'d>],
    profile: &Profile<'d>,
) -> Option<(&'d str, Vec<Vec<&'d str>>)> {
    let members = objects.first()?.value.members();
    let mut candidates: Vec<&str> = members
        .filter(|it| it.value().as_str().is_some())
        .map(|it| it.name())
        .collect();
    candidates.retain(|name| profile.names[name].seen.times == objects.len());
    candidates.sort_by_key(|name| !is_usual_tag(name));
    candidates.truncate(MOST_CANDIDATES);
    candidates
        .into_iter()
        .find_map(|tag| Some((tag, groups_by(tag, objects)?)))
}

fn is_usual_tag(name: &str) -> bool {
    let name = name.to_lowercase();
    name == "op" || TAG_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

fn groups_by<'d>(tag: &str, objects: &[Sampled<'d>]) -> Option<Vec<Vec<&'d str>>> {
    let mut by_value: Vec<(&'d str, Vec<Sampled<'d>>)> = Vec::new();
    for &object in objects {
        let value = object
            .value
            .get(tag)
            .and_then(Value::as_str)
            .filter(|it| is_word(it))?;
        match by_value.iter().position(|(own, _)| *own == value) {
            Some(index) => by_value[index].1.push(object),
            None if by_value.len() < MOST_VALUES => by_value.push((value, vec![object])),
            None => return None,
        }
    }
    let profiles: Vec<Profile<'d>> = by_value
        .iter()
        .map(|(_, members)| Profile::of(members))
        .collect();
    let mut groups: Vec<(&Profile<'d>, Vec<&'d str>)> = Vec::new();
    for (profile, (value, _)) in profiles.iter().zip(&by_value) {
        match groups
            .iter_mut()
            .find(|(first, _)| !are_distinct(first, profile))
        {
            Some((_, values)) => values.push(value),
            None => groups.push((profile, vec![value])),
        }
    }
    // Chance alone gives a rare value names of its own, and rare values mean that there are more.
    let rare = |least| profiles.iter().filter(|it| it.seen.times < least).count();
    let is_convincing = if is_usual_tag(tag) {
        rare(2) <= 1 || rare(2) * 10 <= objects.len()
    } else {
        // Variants would repeat much for little, as when a sent order only gains a date.
        let mut names = profiles
            .iter()
            .flat_map(|it| it.names.keys())
            .collect::<BTreeSet<_>>();
        let all = names.len();
        names.retain(|name| profiles.iter().all(|it| it.names.contains_key(*name)));
        rare(4) == 0 && profiles.iter().all(|it| it.seen.samples >= 3) && names.len() * 4 <= all * 3
    };
    (groups.len() > 1 && is_convincing)
        .then(|| groups.into_iter().map(|(_, values)| values).collect())
}

/// Whether one group always has a property that the other never has, or has otherwise.
fn are_distinct(left: &Profile<'_>, right: &Profile<'_>) -> bool {
    let has_own = |own: &Profile<'_>, other: &Profile<'_>| {
        let mut constant = own
            .names
            .iter()
            .filter(|(_, name)| name.seen.times == own.seen.times);
        constant.any(|(text, name)| match other.names.get(text) {
            Some(theirs) => name.kinds.clashes_with(theirs.kinds) || name.holds_more_than(theirs),
            None => true,
        })
    };
    has_own(left, right) || has_own(right, left)
}
