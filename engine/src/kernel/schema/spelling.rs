//! How output spells each subschema and keyword. Units repeat these, so each is worked out once.

use std::sync::OnceLock;

use super::{SchemaKeyword, Subschema};
use crate::dialect::ids;
use crate::document::escaped;

/// Each text is escaped for use inside a JSON string.
pub(crate) struct Spelling {
    /// The URI of the keyword itself.
    pub(crate) keyword: String,
    pub(crate) location: String,
}

#[derive(Default)]
pub(crate) struct Spellings(OnceLock<Box<[OnceLock<Box<Spelling>>]>>);

impl Spellings {
    fn get(&self, index: usize, count: usize, spell: impl FnOnce() -> [String; 2]) -> &Spelling {
        self.0
            .get_or_init(|| (0..count).map(|_| OnceLock::new()).collect())[index]
            .get_or_init(|| {
                let [keyword, location] = spell().map(|text| escaped(&text).into_owned());
                Box::new(Spelling { keyword, location })
            })
    }
}

impl<'s> Subschema<'s> {
    pub(crate) fn spelling(self) -> &'s Spelling {
        self.program
            .schema_spellings
            .get(self.id.index(), self.program.nodes.len(), || {
                [ids::VALIDATE.to_owned(), self.location()]
            })
    }
}

impl<'s> SchemaKeyword<'s> {
    pub(crate) fn spelling(self) -> &'s Spelling {
        self.program
            .keyword_spellings
            .get(self.id.index(), self.program.keywords.len(), || {
                [self.uri().into_owned(), self.location()]
            })
    }
}
