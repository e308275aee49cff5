//! Faults of the kinds that people make, planted in valid instances.

use serde_json::Value;

pub struct Planted {
    pub instance: Value,
    /// The pointers of the values that a report may rightly blame.
    pub places: Vec<String>,
}

fn pointers(value: &Value, own: String, all: &mut Vec<String>) {
    match value {
        Value::Object(members) => {
            for (name, inner) in members {
                let segment = name.replace('~', "~0").replace('/', "~1");
                pointers(inner, format!("{own}/{segment}"), all);
            }
        }
        Value::Array(items) => {
            for (index, inner) in items.iter().enumerate() {
                pointers(inner, format!("{own}/{index}"), all);
            }
        }
        _ => {}
    }
    if !own.is_empty() {
        all.push(own);
    }
}

fn without_second_letter(text: &str) -> String {
    text.chars().take(1).chain(text.chars().skip(2)).collect()
}

/// By turns a wrong type, a misspelt value, a misspelt name and a missing property. `None` if the
/// value that the number picks cannot have that fault.
pub fn plant(valid: &Value, number: usize) -> Option<Planted> {
    let mut all = Vec::new();
    pointers(valid, String::new(), &mut all);
    // A large prime spreads the choice over the instance.
    let place = all.get((number / 4 * 7919).checked_rem(all.len())?)?;
    let (parent, name) = place.rsplit_once('/')?;
    let mut instance = valid.clone();
    let mut places = vec![place.clone()];
    match (number % 4, valid.pointer(place)?) {
        (0, Value::String(_)) => *instance.pointer_mut(place)? = 7.into(),
        (0, _) => *instance.pointer_mut(place)? = "seven".into(),
        (1, Value::String(text)) => {
            *instance.pointer_mut(place)? = without_second_letter(text).into()
        }
        (1, _) => return None,
        (kind, _) => {
            let members = instance.pointer_mut(parent)?.as_object_mut()?;
            let value = members.remove(name)?;
            places = vec![parent.to_owned()];
            if kind == 2 {
                members.insert(without_second_letter(name), value);
                places.push(format!("{parent}/{}", without_second_letter(name)));
            }
        }
    }
    Some(Planted { instance, places })
}
