//! `type`.

use super::{BuiltIn, Op};
use crate::dialect::ids;
use crate::document::{Document, Kind, Tag, Value};
use crate::kernel::keyword::{Context, KeywordError, Mode, Rule, Site};
use crate::wording;

pub(super) const KEYWORDS: &[BuiltIn] = &[
    BuiltIn::assertion(ids::TYPE, |value, _| {
        Ok(Op::Type(Type::new(value, Integers::Whole)?))
    }),
    BuiltIn::assertion(ids::LEXICAL_TYPE, |value, _| {
        Ok(Op::Type(Type::new(value, Integers::AsWritten)?))
    }),
    BuiltIn::assertion(ids::NULLABLE_TYPE, |value, compiler| {
        let mut rule = Type::new(value, Integers::Whole)?;
        if compiler.neighbour(ids::NULLABLE).and_then(Value::as_bool) == Some(true) {
            rule.allowed |= Types::NULL;
        }
        Ok(Op::Type(rule))
    }),
];

/// Sets of node tags, one bit for each.
pub(crate) struct Types;

impl Types {
    pub(crate) const NULL: u16 = Tag::Null.bit();
    pub(crate) const BOOLEAN: u16 = Tag::False.bit() | Tag::True.bit();
    /// The numbers whose text must be read to tell whether they are integers.
    pub(crate) const SPELLED_NUMBER: u16 = Tag::Number.bit() | Tag::DecodedNumber.bit();
    pub(crate) const INTEGER: u16 = Tag::SmallInteger.bit();
    pub(crate) const NUMBER: u16 = Self::INTEGER | Self::SPELLED_NUMBER;
    pub(crate) const STRING: u16 = Tag::String.bit() | Tag::DecodedString.bit();
    pub(crate) const ARRAY: u16 = Tag::Array.bit();
    pub(crate) const OBJECT: u16 = Tag::Object.bit();
    pub(crate) const ALL: u16 =
        Self::NULL | Self::BOOLEAN | Self::NUMBER | Self::STRING | Self::ARRAY | Self::OBJECT;

    /// Each type's name, its tags, and how a sentence names it.
    pub(crate) const NAMED: [(&str, u16, &str); 7] = [
        ("object", Self::OBJECT, "an object"),
        ("array", Self::ARRAY, "an array"),
        ("string", Self::STRING, "a string"),
        ("number", Self::NUMBER, "a number"),
        ("integer", Self::INTEGER, "an integer"),
        ("boolean", Self::BOOLEAN, "a boolean"),
        ("null", Self::NULL, "null"),
    ];

    /// The tags that a value equal to this one can have.
    pub(crate) fn of(value: Value<'_>) -> u16 {
        match value.kind() {
            Kind::Number => Self::NUMBER,
            Kind::String => Self::STRING,
            _ => value.tag().bit(),
        }
    }

    /// "a string or null".
    pub(crate) fn described(tags: u16) -> String {
        if let Some((_, _, only)) = Self::NAMED.iter().find(|it| it.1 == tags) {
            return (*only).to_owned();
        }
        let is_named = |named: u16| {
            tags & named == named && (named != Self::INTEGER || tags & Self::SPELLED_NUMBER == 0)
        };
        wording::list(
            Self::NAMED
                .iter()
                .filter(|it| is_named(it.1))
                .map(|it| it.2.to_owned()),
            "or",
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Integers {
    Whole,
    AsWritten,
}

pub(crate) struct Type {
    pub(crate) allowed: u16,
    integers: Integers,
}

impl Type {
    fn new(value: Value<'_>, integers: Integers) -> Result<Self, KeywordError> {
        let tags_of = |name: Value<'_>| {
            Types::NAMED
                .iter()
                .find(|it| Some(it.0) == name.as_str())
                .map(|it| it.1)
        };
        let listed = || {
            value
                .items()
                .try_fold(0, |tags, name| Some(tags | tags_of(name)?))
        };
        let allowed = if value.is_array() {
            listed()
        } else {
            tags_of(value)
        };
        allowed
            .map(|allowed| Self { allowed, integers })
            .ok_or_else(|| KeywordError::expected("a type's name or a list of them"))
    }

    /// Whether `1.0` is no integer, as in draft-04.
    pub(crate) fn goes_by_spelling(&self) -> bool {
        self.integers == Integers::AsWritten && self.allowed & Types::NUMBER == Types::INTEGER
    }

    /// The tags of values that may pass, some only after a closer look.
    pub(crate) fn possible(&self) -> u16 {
        if self.allowed & Types::INTEGER == 0 {
            self.allowed
        } else {
            self.allowed | Types::NUMBER
        }
    }

    fn would_pass_unquoted(&self, instance: Value<'_>) -> bool {
        let text = instance.as_str().unwrap_or_default().trim_start();
        // Words are the usual case, and saying why they are not JSON is slow.
        let is_word = text.starts_with(char::is_alphabetic)
            && !matches!(text.trim_end(), "true" | "false" | "null");
        if text.is_empty() || text.len() >= 40 || is_word {
            return false;
        }
        Document::parse_json(text).is_ok_and(|it| it.root().is_empty() && self.accepts(it.root()))
    }

    #[inline]
    pub(crate) fn accepts(&self, instance: Value<'_>) -> bool {
        self.allowed & instance.tag().bit() != 0
            || self.allowed & Types::INTEGER != 0
                && instance
                    .as_number()
                    .is_some_and(|number| match self.integers {
                        Integers::Whole => number.is_integer(),
                        Integers::AsWritten => number.is_written_as_integer(),
                    })
    }
}

impl Rule for Type {
    #[inline]
    fn evaluate<M: Mode>(&self, instance: Value<'_>, _: &mut Context<'_, M>) -> bool {
        self.accepts(instance)
    }

    fn message(&self, Site { instance, .. }: Site<'_>) -> String {
        let (subject, wanted) = (wording::subject(instance), Types::described(self.allowed));
        let mut message = subject;
        message.reserve(64);
        let is_named_by_type = instance.kind() == Kind::Null || message.starts_with("the ");
        let wants_integer = self.allowed & Types::INTEGER != 0;
        match instance.as_number() {
            Some(number) if wants_integer && number.is_integer() => {
                let reason = ": in this dialect an integer has no fraction or exponent";
                message.extend([" is not ", &wanted, reason]);
            }
            Some(_) if wants_integer => message.extend([" is not ", &wanted]),
            _ if is_named_by_type => message.extend([" is not ", &wanted]),
            _ if self.would_pass_unquoted(instance) => {
                message.extend([" is a string, not ", &wanted, "; remove the quotes"]);
            }
            _ => message.extend([" is ", instance.kind().described(), ", not ", &wanted]),
        }
        message
    }
}
