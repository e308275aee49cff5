//! The keywords, vocabularies and dialects that an engine knows.

use std::sync::Arc;

use foldhash::HashMap;

use super::drafts::{DIALECTS, FORMAT_ASSERTION_VOCABULARY, VOCABULARIES};
use super::{Dialect, UnknownKeywords};
use crate::diagnostic::{Cause, Diagnostic};

use super::definition::Definition;

type NamedKeywords = Vec<(String, Arc<Definition>)>;

#[derive(Clone, Default)]
pub(crate) struct Catalog {
    pub(crate) keywords: HashMap<String, Arc<Definition>>,
    pub(crate) vocabularies: HashMap<String, NamedKeywords>,
    pub(crate) dialects: HashMap<String, Arc<Dialect>>,
    /// Those that every dialect has, unless it uses their names itself.
    common: NamedKeywords,
}

impl Catalog {
    /// The built-in vocabularies and dialects, over the definitions of the built-in keywords.
    pub(crate) fn of_drafts(keywords: impl Iterator<Item = Definition>) -> Self {
        let mut catalog = Self::default();
        for keyword in keywords {
            catalog.define_keyword(keyword);
        }
        for (uri, groups) in VOCABULARIES {
            let names = groups.iter().flat_map(|names| names.iter().copied());
            catalog
                .define_vocabulary(uri, names)
                .expect("built-in vocabularies name built-in keywords");
        }
        for &(uri, prefixes, base) in DIALECTS {
            let is_member = |it: &&str| {
                *it != FORMAT_ASSERTION_VOCABULARY && prefixes.iter().any(|p| it.starts_with(p))
            };
            let vocabularies = VOCABULARIES
                .iter()
                .map(|&(vocabulary, _)| vocabulary)
                .filter(is_member);
            let mut dialect = catalog
                .assemble(uri, vocabularies, UnknownKeywords::Annotate)
                .expect("they exist");
            dialect.lineage.extend(base.map(str::to_owned));
            catalog.dialects.insert(uri.to_owned(), Arc::new(dialect));
        }
        catalog
    }

    pub(crate) fn define_keyword(&mut self, keyword: Definition) {
        self.keywords.insert(keyword.id.clone(), Arc::new(keyword));
    }

    #[cfg(feature = "scripts")]
    pub(crate) fn add_to_every_dialect(&mut self, name: &str, keyword: Definition) {
        let keyword = Arc::new(keyword);
        for dialect in self.dialects.values_mut() {
            if dialect.keyword(name).is_none() {
                let own = dialect
                    .entries
                    .entries()
                    .iter()
                    .map(|(key, it)| (key.name(), it.clone()));
                let entries = own.chain([(name, keyword.clone())]).collect();
                Arc::make_mut(dialect).entries = entries;
            }
        }
        self.keywords.insert(keyword.id.clone(), keyword.clone());
        self.common.push((name.to_owned(), keyword));
    }

    pub(crate) fn define_vocabulary<'a>(
        &mut self,
        uri: &str,
        names: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), Diagnostic> {
        let look_up = |(name, id): (&str, &str)| match self.keywords.get(id) {
            Some(keyword) => Ok((name.to_owned(), keyword.clone())),
            None => Err(Diagnostic::error(
                Cause::Dialect,
                format!("the keyword {id} has not been added"),
            )),
        };
        let keywords = names.into_iter().map(look_up).collect::<Result<_, _>>()?;
        self.vocabularies.insert(uri.to_owned(), keywords);
        Ok(())
    }

    /// Where two vocabularies use one name, the later wins, except that format assertion wins over
    /// annotation.
    pub(crate) fn assemble<'a>(
        &self,
        uri: &str,
        vocabularies: impl IntoIterator<Item = &'a str>,
        unknown: UnknownKeywords,
    ) -> Result<Dialect, Diagnostic> {
        let mut vocabularies: Vec<&str> = vocabularies.into_iter().collect();
        vocabularies.sort_by_key(|&vocabulary| vocabulary == FORMAT_ASSERTION_VOCABULARY);
        let mut keywords = NamedKeywords::new();
        for vocabulary in vocabularies {
            let added = self.vocabularies.get(vocabulary).ok_or_else(|| {
                Diagnostic::error(
                    Cause::Dialect,
                    format!("the dialect {uri} requires the unknown vocabulary {vocabulary}"),
                )
            })?;
            keywords.retain(|(name, _)| added.iter().all(|(new, _)| new != name));
            keywords.extend(added.iter().cloned());
        }
        for (name, keyword) in &self.common {
            if keywords.iter().all(|(own, _)| own != name) {
                keywords.push((name.clone(), keyword.clone()));
            }
        }
        Ok(Dialect::new(uri, keywords, unknown))
    }
}
