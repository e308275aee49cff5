//! The formats of each dialect, and those that users add.

mod email;
mod hostname;
mod text;
mod time;

use std::net::{Ipv4Addr, Ipv6Addr};
use std::sync::Arc;

use fluent_uri::{Iri, IriRef, Uri, UriRef};

use crate::diagnostic::Diagnostic;
use crate::dialect::{Dialect, ids};
use crate::document::Value;
use crate::options::FormatAssertion;

pub(crate) type CustomCheck = Arc<dyn Fn(Value<'_>) -> bool + Send + Sync>;

/// How a format is checked.
#[derive(Clone)]
pub(crate) enum Check {
    Text(fn(&str) -> bool),
    /// A whole number must fit in this many bits.
    Integer(u32),
    Custom(CustomCheck),
    #[cfg_attr(not(feature = "scripts"), expect(dead_code))]
    Scripted(Arc<dyn ScriptedCheck>),
}

/// A check that can end without a verdict.
pub(crate) trait ScriptedCheck: Send + Sync {
    /// The same for two that do the same.
    fn identity(&self) -> &str;
    /// Why it cannot be run at all.
    fn fault(&self) -> Option<&Diagnostic>;
    fn accepts(&self, value: Value<'_>) -> Result<bool, Box<Diagnostic>>;
    /// Its own words for why a value fails.
    fn message(&self, value: Value<'_>) -> Option<String>;
}

impl Check {
    #[inline]
    pub(crate) fn accepts(&self, value: Value<'_>) -> Result<bool, Box<Diagnostic>> {
        Ok(match self {
            Self::Text(check) => value.as_str().is_none_or(check),
            Self::Integer(bits) => value.as_number().is_none_or(|number| {
                number
                    .to_i64()
                    .is_some_and(|integer| matches!(integer >> (bits - 1), 0 | -1))
            }),
            Self::Custom(check) => check(value),
            Self::Scripted(check) => check.accepts(value)?,
        })
    }
}

/// The formats that a version of `format` defines, as one bit.
#[derive(Clone, Copy, PartialEq, Eq)]
struct FormatSet(u8);

const DRAFT_04: u8 = 1;
const DRAFT_06: u8 = 2;
const DRAFT_07: u8 = 4;
const DRAFT_2019: u8 = 8;
const OPENAPI_3_0: u8 = 16;
const FROM_07: u8 = DRAFT_07 | DRAFT_2019;
const FROM_06: u8 = DRAFT_06 | FROM_07;
const EVERY: u8 = DRAFT_04 | OPENAPI_3_0 | FROM_06;

/// Each version of the keyword, with its formats, and the weakest setting under which it asserts.
const KEYWORDS: [(&str, u8, FormatAssertion); 7] = [
    (ids::FORMAT_04, DRAFT_04, FormatAssertion::Auto),
    (ids::FORMAT_06, DRAFT_06, FormatAssertion::Auto),
    (ids::FORMAT_07, DRAFT_07, FormatAssertion::Auto),
    (ids::FORMAT_OPENAPI_3_0, OPENAPI_3_0, FormatAssertion::Auto),
    (ids::FORMAT_2019, DRAFT_2019, FormatAssertion::On),
    (ids::FORMAT_2020, DRAFT_2019, FormatAssertion::On),
    (ids::FORMAT_ASSERTION, DRAFT_2019, FormatAssertion::Off),
];

/// Each format, the sets that have it, its check, and a value that passes.
const FORMATS: &[(&str, u8, Check, &str)] = &[
    (
        "date-time",
        EVERY,
        Check::Text(time::is_date_time),
        "2030-01-31T09:30:00Z",
    ),
    (
        "date",
        FROM_07 | OPENAPI_3_0,
        Check::Text(time::is_date),
        "2030-01-31",
    ),
    ("time", FROM_07, Check::Text(time::is_time), "09:30:00Z"),
    (
        "duration",
        DRAFT_2019,
        Check::Text(time::is_duration),
        "P1DT12H",
    ),
    (
        "email",
        EVERY,
        Check::Text(email::is_email),
        "name@example.com",
    ),
    (
        "idn-email",
        FROM_07,
        Check::Text(email::is_international_email),
        "name@example.com",
    ),
    (
        "hostname",
        EVERY & !FROM_07,
        Check::Text(hostname::is_plain_hostname),
        "example.com",
    ),
    (
        "hostname",
        FROM_07,
        Check::Text(hostname::is_hostname),
        "example.com",
    ),
    (
        "idn-hostname",
        FROM_07,
        Check::Text(hostname::is_international_hostname),
        "example.com",
    ),
    (
        "ipv4",
        EVERY,
        Check::Text(|text| text.parse::<Ipv4Addr>().is_ok()),
        "192.0.2.1",
    ),
    (
        "ipv6",
        EVERY,
        Check::Text(|text| text.parse::<Ipv6Addr>().is_ok()),
        "2001:db8::1",
    ),
    (
        "uri",
        EVERY,
        Check::Text(|text| Uri::parse(text).is_ok()),
        "https://example.com/a",
    ),
    (
        "uri-reference",
        FROM_06,
        Check::Text(|text| UriRef::parse(text).is_ok()),
        "../a#b",
    ),
    (
        "uriref",
        OPENAPI_3_0,
        Check::Text(|text| UriRef::parse(text).is_ok()),
        "../a#b",
    ),
    (
        "iri",
        FROM_07,
        Check::Text(|text| Iri::parse(text).is_ok()),
        "https://example.com/a",
    ),
    (
        "iri-reference",
        FROM_07,
        Check::Text(|text| IriRef::parse(text).is_ok()),
        "../a#b",
    ),
    (
        "uri-template",
        FROM_06,
        Check::Text(text::is_uri_template),
        "/orders/{id}",
    ),
    (
        "uuid",
        DRAFT_2019,
        Check::Text(text::is_uuid),
        "123e4567-e89b-12d3-a456-426614174000",
    ),
    (
        "json-pointer",
        FROM_06,
        Check::Text(text::is_pointer),
        "/a/0",
    ),
    (
        "relative-json-pointer",
        FROM_07,
        Check::Text(text::is_relative_pointer),
        "1/a",
    ),
    (
        "regex",
        FROM_07,
        Check::Text(|text| crate::pattern::unicode_fault(text).is_none()),
        "^a+$",
    ),
    ("byte", OPENAPI_3_0, Check::Text(text::is_base64), "aGk="),
    ("int32", OPENAPI_3_0, Check::Integer(32), "1"),
    ("int64", OPENAPI_3_0, Check::Integer(64), "1"),
];

/// Whether a string has a built-in format, by its newest definition.
pub(crate) fn has_format(text: &str, format: &str) -> bool {
    let newest = FORMATS.iter().rfind(|(name, ..)| *name == format);
    matches!(newest, Some((_, _, Check::Text(check), _)) if check(text))
}

fn version_in(dialect: &Dialect) -> Option<(FormatSet, FormatAssertion)> {
    let id = dialect.naming.format.as_deref()?;
    KEYWORDS
        .iter()
        .find(|(keyword, ..)| *keyword == id)
        .map(|&(_, set, weakest)| (FormatSet(set), weakest))
}

pub(crate) fn asserts(dialect: &Dialect, setting: FormatAssertion) -> bool {
    version_in(dialect).is_some_and(|(_, weakest)| match setting {
        FormatAssertion::On => true,
        FormatAssertion::Auto => weakest != FormatAssertion::On,
        FormatAssertion::Off => weakest == FormatAssertion::Off,
    })
}

/// A value that has the built-in format.
pub(crate) fn example(name: &str) -> Option<&'static str> {
    FORMATS
        .iter()
        .find(|(format, ..)| *format == name)
        .map(|&(.., example)| example)
}

/// The formats that an engine's users added or, with no check, removed. Later changes come last.
#[derive(Clone, Default)]
pub(crate) struct CustomFormats(Vec<Change>);

#[derive(Clone)]
struct Change {
    /// `None` for every dialect.
    dialect: Option<String>,
    name: String,
    check: Option<Check>,
}

impl CustomFormats {
    pub(crate) fn set(&mut self, dialect: Option<String>, name: &str, check: Option<Check>) {
        self.0
            .retain(|change| change.dialect != dialect || change.name != name);
        self.0.push(Change {
            dialect,
            name: name.to_owned(),
            check,
        });
    }

    pub(crate) fn find(&self, dialect: &Dialect, name: &str) -> Option<Check> {
        let changed_in = |uri: Option<&String>| {
            self.0
                .iter()
                .find(|change| change.dialect.as_ref() == uri && change.name == name)
        };
        if let Some(change) = dialect
            .lineage
            .iter()
            .map(Some)
            .chain([None])
            .find_map(changed_in)
        {
            return change.check.clone();
        }
        let (FormatSet(set), _) = version_in(dialect)?;
        // OpenAPI 3.1 and 3.2 keep the two integer formats of 3.0.
        let is_openapi = dialect.is_openapi();
        let is_offered = |sets: u8, check: &Check| {
            sets & set != 0 || is_openapi && matches!(check, Check::Integer(_))
        };
        FORMATS
            .iter()
            .find(|(format, sets, check, _)| *format == name && is_offered(*sets, check))
            .map(|it| it.2.clone())
    }

    pub(crate) fn names(&self, dialect: &Dialect) -> Vec<String> {
        let all = FORMATS
            .iter()
            .map(|&(name, ..)| name)
            .chain(self.0.iter().map(|change| change.name.as_str()));
        let mut names: Vec<String> = all
            .filter(|name| self.find(dialect, name).is_some())
            .map(str::to_owned)
            .collect();
        names.sort();
        names.dedup();
        names
    }
}
