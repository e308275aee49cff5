//! A JSON value that can be built and changed, and keeps key order and number spelling.

use super::{Document, Kind, SyntaxError, Value};
use crate::stack::deep;

/// An owned JSON value. `{}` writes it on one line and `{:#}` indents it.
///
/// `==` compares order and spelling too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Json {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number in JSON's spelling. It is written as it stands, so whoever builds one must spell it
    /// so.
    Number(String),
    /// A string.
    String(String),
    /// An array.
    Array(Vec<Json>),
    /// An object's properties, in order.
    Object(Vec<(String, Json)>),
}

impl Json {
    /// An object with these properties.
    pub fn object<'a>(members: impl IntoIterator<Item = (&'a str, Json)>) -> Self {
        Self::Object(
            members
                .into_iter()
                .map(|(name, value)| (name.to_owned(), value))
                .collect(),
        )
    }

    /// The value of a property.
    pub fn get(&self, name: &str) -> Option<&Json> {
        let Self::Object(members) = self else {
            return None;
        };
        members
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value)
    }

    /// The property or item that one segment of a JSON Pointer names.
    pub(crate) fn step_mut(&mut self, segment: &str) -> Option<&mut Json> {
        match self {
            Self::Object(members) => members
                .iter_mut()
                .find(|(key, _)| key == segment)
                .map(|(_, value)| value),
            Self::Array(items) => items.get_mut(super::pointer::index(segment)?),
            _ => None,
        }
    }

    /// The value that a JSON Pointer names.
    pub fn at_mut(&mut self, pointer: &str) -> Option<&mut Json> {
        super::pointer::segments(pointer)?.try_fold(self, |value, segment| value.step_mut(&segment))
    }

    /// Replaces a property's value where it stands, or appends the property. Other types are left
    /// alone.
    pub fn set(&mut self, name: &str, value: impl Into<Json>) {
        self.set_at(usize::MAX, name, value);
    }

    /// Like [`Self::set`], but a new property goes at `index`.
    pub(crate) fn set_at(&mut self, index: usize, name: &str, value: impl Into<Json>) {
        let Self::Object(members) = self else { return };
        match members.iter_mut().find(|(key, _)| key == name) {
            Some((_, old)) => *old = value.into(),
            None => members.insert(index.min(members.len()), (name.to_owned(), value.into())),
        }
    }

    /// Takes a property out.
    pub fn remove(&mut self, name: &str) -> Option<Json> {
        let Self::Object(members) = self else {
            return None;
        };
        let index = members.iter().position(|(key, _)| key == name)?;
        Some(members.remove(index).1)
    }

    /// The value as a document, whose text is the compact form.
    pub fn to_document(&self) -> Result<Document, SyntaxError> {
        Document::parse_json(self.to_string())
    }

    /// The value as block-style YAML that means the same.
    pub fn to_yaml(&self) -> String {
        super::syntaxes::yaml::write(self)
    }
}

impl From<Value<'_>> for Json {
    fn from(value: Value<'_>) -> Self {
        match value.kind() {
            Kind::Null => Self::Null,
            Kind::Boolean => Self::Bool(value.as_bool() == Some(true)),
            Kind::Number => Self::Number(value.number_text().to_owned()),
            Kind::String => value.as_str().unwrap_or_default().into(),
            Kind::Array => deep(|| value.items().collect()),
            Kind::Object => deep(|| {
                Self::object(
                    value
                        .members()
                        .map(|member| (member.name(), member.value().into())),
                )
            }),
        }
    }
}

impl From<&serde_json::Value> for Json {
    fn from(value: &serde_json::Value) -> Self {
        use serde_json::Value as Serde;
        match value {
            Serde::Null => Self::Null,
            Serde::Bool(value) => Self::Bool(*value),
            Serde::Number(number) => Self::Number(number.to_string()),
            Serde::String(text) => Self::String(text.clone()),
            Serde::Array(items) => deep(|| items.iter().collect()),
            Serde::Object(members) => {
                deep(|| Self::object(members.iter().map(|(name, it)| (name.as_str(), it.into()))))
            }
        }
    }
}

impl From<&Json> for serde_json::Value {
    /// A number that `serde_json` cannot hold is rounded, to the largest `f64` at most.
    fn from(value: &Json) -> Self {
        match value {
            Json::Null => Self::Null,
            Json::Bool(value) => Self::Bool(*value),
            Json::Number(text) => text.parse().map_or_else(
                |_| {
                    text.parse::<f64>()
                        .unwrap_or_default()
                        .clamp(f64::MIN, f64::MAX)
                        .into()
                },
                Self::Number,
            ),
            Json::String(text) => Self::String(text.clone()),
            Json::Array(items) => deep(|| items.iter().map(Self::from).collect()),
            Json::Object(members) => deep(|| {
                members
                    .iter()
                    .map(|(name, it)| (name.clone(), Self::from(it)))
                    .collect()
            }),
        }
    }
}

impl From<Value<'_>> for serde_json::Value {
    /// A number that `serde_json` cannot hold is rounded, to the largest `f64` at most.
    fn from(value: Value<'_>) -> Self {
        Self::from(&Json::from(value))
    }
}

impl From<bool> for Json {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<usize> for Json {
    fn from(value: usize) -> Self {
        Self::Number(value.to_string())
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}

impl<T: Into<Json>> FromIterator<T> for Json {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(items.into_iter().map(Into::into).collect())
    }
}
