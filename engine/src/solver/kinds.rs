//! The kinds of value that a search keeps apart.

use std::ops::{BitAnd, BitOr, Not};

use crate::document::{Kind, Value};
use crate::kernel::keywords::{Type, Types};

/// A set of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const NULL: Self = Self(1);
    pub(crate) const BOOLEAN: Self = Self(2);
    /// A whole number that is written as one.
    pub(crate) const INTEGER: Self = Self(4);
    /// One such as `1.0`, which draft-04 tells from an integer.
    pub(crate) const SPELLED_WHOLE: Self = Self(8);
    pub(crate) const FRACTION: Self = Self(16);
    pub(crate) const STRING: Self = Self(32);
    pub(crate) const ARRAY: Self = Self(64);
    pub(crate) const OBJECT: Self = Self(128);
    pub(crate) const WHOLE: Self = Self(4 | 8);
    pub(crate) const NUMBER: Self = Self(4 | 8 | 16);
    pub(crate) const ALL: Self = Self(255);
    /// Each by itself, in the order that they are tried.
    pub(super) const EACH: [Self; 8] = [
        Self::STRING,
        Self::INTEGER,
        Self::FRACTION,
        Self::BOOLEAN,
        Self::NULL,
        Self::OBJECT,
        Self::ARRAY,
        Self::SPELLED_WHOLE,
    ];

    pub(crate) fn of(value: Value<'_>) -> Self {
        match (value.kind(), value.as_number()) {
            (_, Some(number)) if number.is_written_as_integer() => Self::INTEGER,
            (_, Some(number)) if number.is_integer() => Self::SPELLED_WHOLE,
            (Kind::Number, _) => Self::FRACTION,
            (Kind::Null, _) => Self::NULL,
            (Kind::Boolean, _) => Self::BOOLEAN,
            (Kind::String, _) => Self::STRING,
            (Kind::Array, _) => Self::ARRAY,
            (Kind::Object, _) => Self::OBJECT,
        }
    }

    /// The kinds that values with these tags can have.
    pub(crate) fn of_tags(tags: u16) -> Self {
        let table = [
            (Types::NULL, Self::NULL),
            (Types::BOOLEAN, Self::BOOLEAN),
            (Types::INTEGER, Self::WHOLE),
            (Types::SPELLED_NUMBER, Self::NUMBER),
            (Types::STRING, Self::STRING),
            (Types::ARRAY, Self::ARRAY),
            (Types::OBJECT, Self::OBJECT),
        ];
        let present = table.into_iter().filter(|(own, _)| tags & own != 0);
        present.fold(Self::NONE, |all, (_, kinds)| all | kinds)
    }

    pub(crate) fn allowed_by(rule: &Type) -> Self {
        let kinds = Self::of_tags(rule.allowed);
        if rule.goes_by_spelling() {
            kinds & !Self::SPELLED_WHOLE
        } else {
            kinds
        }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Kinds {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The kinds that a value may be of when a claim is true of it, and when it is false.
#[derive(Clone, Copy)]
pub(super) struct Possible {
    pub(super) when_true: Kinds,
    pub(super) when_false: Kinds,
}

impl Possible {
    /// The claim is true of all the values of these kinds, and of no other.
    pub(super) fn exactly(kinds: Kinds) -> Self {
        Self {
            when_true: kinds,
            when_false: !kinds,
        }
    }

    /// The claim may be true of values of these kinds, and of no other.
    pub(super) fn only(kinds: Kinds) -> Self {
        Self {
            when_true: kinds,
            when_false: Kinds::ALL,
        }
    }
}
