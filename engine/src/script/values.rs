//! JSON values as Rhai's, and back.

use rhai::{Array, Dynamic, Map};

use crate::document::{Json, Value};

/// Of an annotation.
const DEEPEST: usize = 128;

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub(super) values: usize,
    /// In strings.
    pub(super) bytes: usize,
}

impl Size {
    pub(super) fn of(values: &[Value<'_>]) -> Self {
        let mut size = Self::default();
        let mut pending = values.to_vec();
        while let Some(value) = pending.pop() {
            size.values += 1;
            size.bytes += value.as_str().map_or(0, str::len);
            size.bytes += value.members().map(|it| it.name().len()).sum::<usize>();
            pending.extend(value.children());
        }
        size
    }
}

/// `null` is `()`. A whole number is an integer if it fits one.
pub(super) fn to_script(value: Value<'_>) -> Dynamic {
    if let Some(text) = value.as_str() {
        text.into()
    } else if let Some(number) = value.as_number() {
        number
            .to_i64()
            .map_or_else(|| number.to_f64().into(), Dynamic::from)
    } else if value.is_array() {
        Dynamic::from_array(value.items().map(to_script).collect())
    } else if value.is_object() {
        Dynamic::from_map(
            value
                .members()
                .map(|it| (it.name().into(), to_script(it.value())))
                .collect(),
        )
    } else {
        value.as_bool().map_or(Dynamic::UNIT, Dynamic::from)
    }
}

/// `None` for what JSON cannot hold.
pub(super) fn from_script(value: &Dynamic, depth: usize) -> Option<Json> {
    if depth > DEEPEST {
        None
    } else if value.is_unit() {
        Some(Json::Null)
    } else if let Ok(truth) = value.as_bool() {
        Some(truth.into())
    } else if let Ok(integer) = value.as_int() {
        Some(Json::Number(integer.to_string()))
    } else if let Ok(number) = value.as_float() {
        number
            .is_finite()
            .then(|| Json::Number(format!("{number:?}")))
    } else if value.is_string() || value.is_char() {
        Some(value.to_string().into())
    } else if let Some(items) = value.read_lock::<Array>() {
        items
            .iter()
            .map(|item| from_script(item, depth + 1))
            .collect::<Option<_>>()
            .map(Json::Array)
    } else {
        let mut members = Vec::new();
        for (name, value) in value.read_lock::<Map>()?.iter() {
            members.push((name.to_string(), from_script(value, depth + 1)?));
        }
        Some(Json::Object(members))
    }
}
