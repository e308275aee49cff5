//! `const` and `enum`.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::{BuiltIn, Complaint, Defect, NearMiss, Op, Types};
use crate::dialect::ids;
use crate::document::{Key, KeyTable, Kind, SharedValue, Value, ValueId, structural_hash};
use crate::kernel::keyword::{Context, KeywordError, Mode, Rule, Site};
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::assertion(ids::CONST, |value, compiler| {
        Ok(Op::Const(Const(
            compiler.shared(value),
            value.as_str().map(|text| Key::new(text).into()),
        )))
    }),
    BuiltIn::assertion(ids::ENUM, |value, compiler| {
        if value.is_array() {
            Ok(Op::Enum(Box::new(Enum::new(compiler.shared(value)))))
        } else {
            Err(KeywordError::expected("an array"))
        }
    }),
];

/// The value, and if it is a string its key.
pub(crate) struct Const(pub(crate) SharedValue, Option<Box<Key>>);

impl Rule for Const {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        self.1.as_ref().map_or_else(
            || instance == self.0.get(),
            #[inline(always)]
            |key| key.is(instance),
        )
    }

    fn message(&self, site: Site<'_>) -> String {
        self.complaint(site).message()
    }
}

impl Const {
    pub(crate) fn complaint(&self, site: Site<'_>) -> Complaint {
        let subject = wording::subject(site.instance);
        let written = site.instance.as_str();
        let near_miss = written.and_then(|text| NearMiss::among(text, self.0.get().as_str()));
        let statement = match near_miss {
            Some(_) => format!("{subject} is not the allowed value"),
            None => format!("{subject} is not {}", wording::literal(self.0.get())),
        };
        Complaint::new(Defect::NotListed, statement, near_miss)
    }
}

/// Up to this many values that are not strings are compared one by one, which beats hashing.
const SHORT: usize = 6;

pub(crate) struct Enum {
    pub(crate) values: SharedValue,
    pub(crate) possible: u16,
    strings: KeyTable<()>,
    /// For a long list, its other values by hash.
    others: Option<HashMap<u64, SmallVec<[ValueId; 2]>>>,
}

impl Enum {
    fn new(values: SharedValue) -> Self {
        let items = values.get().items();
        let others = (items.len() > SHORT).then(|| {
            let mut others = HashMap::<u64, SmallVec<_>>::default();
            for other in items.clone().filter(|item| item.as_str().is_none()) {
                others
                    .entry(structural_hash(other))
                    .or_default()
                    .push(other.id());
            }
            others
        });
        let strings = items
            .clone()
            .filter_map(|item| Some((item.as_str()?, ())))
            .collect();
        let possible = items.fold(0, |tags, item| tags | Types::of(item));
        Self {
            values,
            possible,
            strings,
            others,
        }
    }

    #[inline(never)]
    fn has_other(&self, instance: Value<'_>) -> bool {
        let Some(others) = &self.others else {
            return self.values.get().items().any(|allowed| instance == allowed);
        };
        let alike = (self.possible & instance.tag().bit() != 0)
            .then(|| others.get(&structural_hash(instance)));
        alike.flatten().is_some_and(|alike| {
            alike
                .iter()
                .any(|&id| self.values.document.value(id) == instance)
        })
    }
}

impl Rule for Enum {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        if instance.kind() == Kind::String {
            self.strings.get_string(instance).is_some()
        } else {
            self.has_other(instance)
        }
    }

    fn message(&self, site: Site<'_>) -> String {
        self.complaint(site).message()
    }
}

impl Enum {
    pub(crate) fn complaint(&self, site: Site<'_>) -> Complaint {
        let subject = wording::subject(site.instance);
        let allowed = self.values.get().items();
        // A long list is searched only in part, so that many errors stay cheap to describe.
        let candidates = allowed.clone().take(5000).filter_map(Value::as_str);
        let written = site.instance.as_str();
        let near_miss = written.and_then(|text| NearMiss::among(text, candidates));
        let listed = || wording::list_of(allowed.clone(), wording::literal, "or");
        let statement = match allowed.len() {
            _ if near_miss.is_some() => format!("{subject} is not an allowed value"),
            0 => format!("{subject} is not allowed, because the enum is empty"),
            1 => format!("{subject} is not {}", listed()),
            _ => format!("{subject} is not one of {}", listed()),
        };
        Complaint::new(Defect::NotListed, statement, near_miss)
    }
}
