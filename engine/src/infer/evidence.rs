//! Which rules the samples give enough reason for.
//!
//! A rule that `n` samples keep is broken by about one later instance in `n`. And where some values
//! or names were seen in only one sample, there are about as many again that were not seen at all.

use std::collections::BTreeSet;

use super::layout::is_identifier;
use super::model::{Arrays, Class, ClassId, Layout, Model, Property, Tally};
use super::scalars::{Numbers, Strings};
use super::{Fit, InferOptions};

/// Data is regular if this share of its names is in every object of their class.
const REGULAR_SHARE: f64 = 0.55;
/// The share of later instances that the closed objects of varied data may refuse between them.
const CLOSING_RISK: f64 = 0.03;

pub(super) struct Evidence<'a> {
    model: &'a Model,
    options: &'a InferOptions,
    forms: BTreeSet<ClassId>,
    closed: BTreeSet<ClassId>,
    /// Whether the objects of each class mostly have the same names, as a program's output does.
    /// Files that people write vary so much that a few of them prove little.
    is_regular: bool,
}

impl<'a> Evidence<'a> {
    pub(super) fn new(model: &'a Model, options: &'a InferOptions) -> Self {
        let (mut constant, mut all) = (0, 0);
        for class in &model.classes {
            if let Layout::Record(record) = &class.layout
                && class.seen.times > 1
            {
                all += record.properties.len();
                constant += record
                    .properties
                    .iter()
                    .filter(|it| it.seen.times == class.seen.times)
                    .count();
            }
        }
        let forms = model.places.iter().filter(|place| place.is_form);
        let mut evidence = Self {
            model,
            options,
            forms: forms.filter_map(|place| place.objects).collect(),
            closed: BTreeSet::new(),
            is_regular: constant as f64 >= all as f64 * REGULAR_SHARE,
        };
        if options.closed_objects {
            evidence.closed = evidence.objects_to_close();
        }
        evidence
    }

    /// Whether something was seen often enough: `regular` times in regular data, or else in
    /// `varied` samples.
    fn suffices(&self, seen: Tally, regular: usize, varied: usize) -> bool {
        match self.options.fit {
            Fit::Strict => true,
            Fit::Balanced if self.is_regular => seen.times >= regular,
            Fit::Balanced => seen.samples >= varied,
            Fit::Loose => false,
        }
    }

    pub(super) fn is_required(&self, property: &Property, id: ClassId) -> bool {
        let seen = self.model.class(id).seen;
        let is_in_every_sample = seen.samples == self.model.samples;
        let varied = if is_in_every_sample || seen.times >= 12 {
            3
        } else {
            12
        };
        let is_certain = seen.samples >= 100 || self.forms.contains(&id);
        property.seen.times == seen.times && (is_certain || self.suffices(seen, 2, varied))
    }

    pub(super) fn is_closed(&self, id: ClassId) -> bool {
        self.closed.contains(&id)
    }

    /// Each closed object may refuse a later instance, and in varied data those risks add up. So
    /// the objects with the most names for the least risk come first, until the risk is spent.
    fn objects_to_close(&self) -> BTreeSet<ClassId> {
        let mut candidates = Vec::new();
        for (index, class) in self.model.classes.iter().enumerate() {
            let Layout::Record(record) = &class.layout else {
                continue;
            };
            let is_stray =
                |it: &&Property| it.seen.samples == 1 && it.seen.times < class.seen.times;
            let bringers: BTreeSet<_> = record
                .properties
                .iter()
                .filter(is_stray)
                .map(|it| it.seen.last_sample)
                .collect();
            let names: usize = record.properties.iter().map(|it| it.seen.times).sum();
            if record.others.is_none()
                && names > 0
                && self.suffices(class.seen, 20, 20)
                && self.has_seen_all(bringers.len(), class.seen, 15)
            {
                let risk = (bringers.len() as f64 + 0.5) / self.model.samples as f64;
                candidates.push((ClassId(index), risk, names as f64 / risk));
            }
        }
        candidates.sort_by(|left, right| right.2.total_cmp(&left.2));
        let is_unlimited = self.options.fit == Fit::Strict || self.is_regular;
        let mut risk_left = CLOSING_RISK;
        let mut closed = BTreeSet::new();
        for (class, risk, _) in candidates {
            if is_unlimited || risk <= risk_left {
                risk_left -= risk;
                closed.insert(class);
            }
        }
        closed
    }

    /// `strays` were seen in one sample each, which is allowed once in `among` samples.
    fn has_seen_all(&self, strays: usize, seen: Tally, among: usize) -> bool {
        self.options.fit == Fit::Strict || strays * among <= seen.samples
    }

    pub(super) fn choices<'s>(&self, strings: &'s Strings) -> Option<Vec<&'s str>> {
        if !self.options.enums || strings.format.is_some() {
            return None;
        }
        let words = strings.words.as_ref()?;
        let is_stray = |seen: &Tally| {
            if self.is_regular {
                seen.times == 1
            } else {
                seen.samples == 1
            }
        };
        let strays = words.iter().filter(|(_, seen)| is_stray(seen)).count();
        let repeats = if self.options.fit == Fit::Strict {
            2
        } else {
            4
        };
        // One value alone may be a default, or the only one that these samples needed.
        let least = if words.len() == 1 { 40 } else { 0 };
        let is_enumeration = strings.seen.times >= repeats * words.len()
            && self.suffices(strings.seen, least.max(10), least.max(15))
            && self.has_seen_all(strays, strings.seen, 30);
        is_enumeration.then(|| words.iter().map(|(word, _)| word.as_str()).collect())
    }

    pub(super) fn format(&self, strings: &Strings) -> Option<&'static str> {
        if !self.options.formats {
            return None;
        }
        let (name, least) = strings.format?;
        self.suffices(strings.seen, least, least * 2)
            .then_some(name)
    }

    /// What only one of many varied samples has is no guide to the others.
    pub(super) fn is_worth_describing(&self, seen: Tally) -> bool {
        seen.samples > 1
            || self.model.samples < 10
            || self.is_regular
            || self.options.fit == Fit::Strict
    }

    pub(super) fn are_whole(&self, numbers: &Numbers) -> bool {
        !numbers.has_fraction && self.is_worth_describing(numbers.seen)
    }

    pub(super) fn is_never_negative(&self, numbers: &Numbers) -> bool {
        // A measurement may well go below zero one day, and a count never does.
        let needed = if numbers.has_fraction { 100 } else { 10 };
        !numbers.has_negative && self.suffices(numbers.seen, needed, needed)
    }

    /// Whether arrays of one length have it by rule, as coordinates do.
    pub(super) fn has_fixed_length(&self, arrays: &Arrays) -> bool {
        let needed = if arrays.positions.is_empty() { 20 } else { 3 };
        arrays.shortest == arrays.longest
            && arrays.longest > 1
            && self.suffices(arrays.seen, needed, needed * 2)
    }
}

/// Whether a name is one sample's own data, and not worth listing.
pub(super) fn is_stray_data(property: &Property, class: &Class) -> bool {
    property.seen.samples == 1 && class.seen.samples >= 10 && !is_identifier(&property.name)
}
