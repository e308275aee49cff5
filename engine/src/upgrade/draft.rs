//! The dialects that take part in upgrades, in order.

use crate::dialect::{self, Dialect};

/// OpenAPI 3.0's Schema Object comes from the draft between 04 and 06.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Draft {
    Four,
    OpenApi,
    Six,
    Seven,
    Of2019,
    Of2020,
}

impl Draft {
    pub(super) const COUNT: usize = Self::Of2020 as usize + 1;

    pub(super) fn of(dialect: &Dialect) -> Option<Self> {
        match dialect.uri() {
            dialect::DRAFT_04 => Some(Self::Four),
            dialect::OPENAPI_3_0 => Some(Self::OpenApi),
            dialect::DRAFT_06 => Some(Self::Six),
            dialect::DRAFT_07 => Some(Self::Seven),
            dialect::DRAFT_2019_09 => Some(Self::Of2019),
            dialect::DRAFT_2020_12 => Some(Self::Of2020),
            _ => None,
        }
    }

    /// Whether this draft is later than the dialect.
    pub(super) fn follows(self, dialect: &Dialect) -> bool {
        Self::of(dialect).is_some_and(|other| other < self)
    }

    /// The keyword that holds definitions.
    pub(super) fn definitions(self) -> &'static str {
        if self >= Self::Of2019 {
            "$defs"
        } else {
            "definitions"
        }
    }

    /// Whether the meta-schema describes this as an object of schemas that are kept for references.
    pub(super) fn holds_definitions(self, name: &str) -> bool {
        name == "definitions" || name == self.definitions()
    }

    /// Whether the meta-schema still constrains this name, although it is no longer a keyword.
    pub(super) fn reserves(self, name: &str) -> bool {
        match name {
            "dependencies" => self >= Self::Of2019,
            "$recursiveAnchor" | "$recursiveRef" => self == Self::Of2020,
            _ => false,
        }
    }
}
