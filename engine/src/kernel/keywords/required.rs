//! `required`.

use super::{BuiltIn, Op, declared_names};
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
        keys.filter(|_| names.is_array())
            .map(Self)
            .ok_or_else(|| KeywordError::expected("an array of strings"))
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
        let missing = self.missing(site.instance);
        let names = wording::list_of(missing.clone(), wording::quoted, "and");
        let declared = declared_names(site.keyword.schema());
        let strangers = site
            .instance
            .members()
            .map(|member| member.name())
            .filter(|name| !declared.contains(name));
        let strangers: Vec<&str> = strangers.take(200).collect();
        let slip = missing
            .clone()
            .take(50)
            .find_map(|name| Some((name, wording::near_miss(name, strangers.iter().copied())?)));
        let hint = slip.map(|(meant, written)| {
            format!(
                ". Did you mean {} for {}?",
                wording::quoted(meant),
                wording::quoted(written)
            )
        });
        let (noun, verb) = if missing.count() == 1 {
            ("property", "is")
        } else {
            ("properties", "are")
        };
        format!(
            "the {noun} {names} {verb} missing{}",
            hint.unwrap_or_default()
        )
    }
}
