//! Values for any `serde` format. A number that fits no integer is rounded to an `f64`.

use serde::{Serialize, Serializer};

use super::{Json, Kind, Value};
use crate::stack::deep;

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.kind() {
            Kind::Null => serializer.serialize_unit(),
            Kind::Boolean => serializer.serialize_bool(self.as_bool() == Some(true)),
            Kind::Number => serialize_number(self.number_text(), serializer),
            Kind::String => serializer.serialize_str(self.as_str().unwrap_or_default()),
            Kind::Array => deep(|| serializer.collect_seq(self.items())),
            Kind::Object => {
                let members = self.members().map(|it| (it.name(), it.value()));
                deep(|| serializer.collect_map(members))
            }
        }
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(text) => serialize_number(text, serializer),
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => deep(|| serializer.collect_seq(items)),
            Self::Object(members) => {
                let members = members.iter().map(|(name, value)| (name, value));
                deep(|| serializer.collect_map(members))
            }
        }
    }
}

fn serialize_number<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if let Ok(integer) = text.parse() {
        serializer.serialize_i64(integer)
    } else if let Ok(integer) = text.parse() {
        serializer.serialize_u64(integer)
    } else {
        let rounded: f64 = text.parse().unwrap_or_default();
        serializer.serialize_f64(rounded.clamp(f64::MIN, f64::MAX))
    }
}
