//! `validate` on inputs that would show work growing faster than they do.

use std::fs;

use serde_json::{Value, json};

use crate::timed;

fn numbers(count: usize) -> [Value; 2] {
    let points: Value = (0..count).map(|it| json!([it as f64 / 7.0, 0.5])).collect();
    [json!({"items": {"items": {"minimum": 0}}}), points]
}

fn unique_objects(count: usize) -> [Value; 2] {
    let objects: Value = (0..count).map(|it| json!({"id": it})).collect();
    [json!({"uniqueItems": true}), objects]
}

fn listed_values(count: usize) -> [Value; 2] {
    let values: Value = (0..count).map(|it| format!("value {it}")).collect();
    [json!({"items": {"enum": values}}), values]
}

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    let time = |[schema, instance]: [Value; 2]| {
        fs::write(folder.path().join("s.json"), schema.to_string()).unwrap();
        fs::write(folder.path().join("i.json"), instance.to_string()).unwrap();
        let (time, output) = timed(folder.path(), &["validate", "s.json", "i.json"]);
        assert!(output.status.success(), "{output:?}");
        time
    };
    let compare = |name: &str, make: fn(usize) -> [Value; 2]| {
        let (small, large) = (time(make(100_000)), time(make(1_000_000)));
        println!("{name:<16}100,000 in {small:.0?}, 1,000,000 in {large:.0?}");
    };
    compare("points", numbers);
    compare("uniqueItems", unique_objects);
    compare("enum", listed_values);
}
