//! How output spells each subschema and keyword. Units repeat these, so each is worked out once.

use std::sync::OnceLock;

use super::{SchemaKeyword, Subschema};
use crate::dialect::ids;
use crate::document::{escaped, pointer};

/// A text, and the same for use inside a JSON string.
pub(crate) struct Spelled {
    pub(crate) plain: Box<str>,
    pub(crate) escaped: Box<str>,
}

impl From<String> for Spelled {
    fn from(plain: String) -> Self {
        Self {
            escaped: escaped(&plain).into(),
            plain: plain.into(),
        }
    }
}

pub(crate) struct Spelling {
    /// What a keyword adds to a JSON Pointer.
    pub(crate) segment: Spelled,
    uris: OnceLock<Uris>,
    value: OnceLock<String>,
}

pub(crate) struct Uris {
    /// Of the keyword itself.
    pub(crate) keyword: Spelled,
    /// Of this occurrence.
    pub(crate) location: Spelled,
}

#[derive(Default)]
pub(crate) struct Spellings(OnceLock<Box<[OnceLock<Box<Spelling>>]>>);

impl Spellings {
    #[inline]
    fn get(&self, index: usize, count: usize, segment: impl FnOnce() -> String) -> &Spelling {
        let table = self
            .0
            .get_or_init(|| (0..count).map(|_| OnceLock::new()).collect());
        table[index].get_or_init(|| {
            Box::new(Spelling {
                segment: segment().into(),
                uris: OnceLock::new(),
                value: OnceLock::new(),
            })
        })
    }
}

impl<'s> Subschema<'s> {
    pub(crate) fn uris(self) -> &'s Uris {
        let (table, count) = (&self.program.schema_spellings, self.program.nodes.len());
        let spelling = table.get(self.id.index(), count, String::new);
        spelling.uris.get_or_init(|| Uris {
            keyword: ids::VALIDATE.to_owned().into(),
            location: self.location().into(),
        })
    }
}

impl<'s> SchemaKeyword<'s> {
    #[inline]
    pub(crate) fn spelling(self) -> &'s Spelling {
        let (table, count) = (&self.program.keyword_spellings, self.program.keywords.len());
        table.get(self.id.index(), count, || {
            let mut segment = String::new();
            pointer::push(&mut segment, self.name());
            segment
        })
    }

    #[inline]
    pub(crate) fn uris(self) -> &'s Uris {
        self.spelling().uris.get_or_init(|| Uris {
            keyword: self.uri().into_owned().into(),
            location: self.location().into(),
        })
    }

    /// Its value as compact JSON.
    #[inline]
    pub(crate) fn compact_value(self) -> &'s str {
        let cell = &self.spelling().value;
        cell.get_or_init(|| self.value().to_string())
    }
}
