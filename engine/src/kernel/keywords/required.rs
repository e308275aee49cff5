//! `required`.

use super::{BuiltIn, Complaint, Defect, NearMiss, Op, declared_names};
use crate::dialect::ids;
use crate::document::{Key, Value};
use crate::kernel::keyword::{Context, KeywordError, Mode, Rule, Site};
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[BuiltIn::assertion(ids::REQUIRED, |value, _| {
    Required::new(value).map(Op::Required)
})];

pub(crate) struct Required(pub(crate) Box<[Key]>);

impl Required {
    pub(super) fn new(names: Value<'_>) -> Result<Self, KeywordError> {
        let keys = names
            .items()
            .map(|name| name.as_str().map(Key::new))
            .collect::<Option<_>>();
        match keys {
            Some(keys) if names.is_array() => Ok(Self(keys)),
            _ => Err(KeywordError::expected("an array of strings")),
        }
    }

    #[inline]
    pub(crate) fn missing<'a>(
        &'a self,
        object: Value<'a>,
    ) -> impl Iterator<Item = &'a str> + Clone {
        self.0
            .iter()
            .filter(move |key| object.get_key(key).is_none())
            .map(|key| key.name())
    }
}

impl Rule for Required {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        !instance.is_object()
            || self.0.iter().all(
                #[inline(always)]
                |key| instance.get_key(key).is_some(),
            )
    }

    fn message(&self, site: Site<'_>) -> String {
        self.complaint(site).message()
    }
}

impl Required {
    pub(crate) fn complaint(&self, site: Site<'_>) -> Complaint {
        let missing: Vec<&str> = self.missing(site.instance).collect();
        let statement = missing_statement(&missing);
        let near_miss = misspelled_among(&missing, site);
        let defect = Defect::Missing(missing.into_iter().map(str::to_owned).collect());
        Complaint::new(defect, statement, near_miss)
    }
}

pub(crate) fn missing_statement(missing: &[&str]) -> String {
    let names = wording::list_of(missing.iter().copied(), wording::quoted, "and");
    if missing.len() == 1 {
        format!("the property {names} is missing")
    } else {
        format!("the properties {names} are missing")
    }
}

/// A missing name that one of the object's undeclared properties is a slip for.
fn misspelled_among(missing: &[&str], site: Site<'_>) -> Option<NearMiss> {
    let declared = declared_names(site.keyword.schema());
    let names = site.instance.members().map(|member| member.name());
    let strangers: Vec<&str> = names
        .filter(|name| !declared.contains(name))
        .take(200)
        .collect();
    for &meant in missing.iter().take(50) {
        if let Some(written) = wording::near_miss(meant, strangers.iter().copied()) {
            return Some(NearMiss {
                meant: meant.to_owned(),
                instead_of: Some(written.to_owned()),
                is_sure: wording::is_one_slip(written, meant)
                    && declared.iter().all(|&it| {
                        it == meant
                            || site.instance.get(it).is_some()
                            || !wording::is_one_slip(written, it)
                    }),
            });
        }
    }
    None
}
