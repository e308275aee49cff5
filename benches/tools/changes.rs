//! `diff` on real edits and on FHIR, and `mutate` on a schema of 1,000 keywords.

use std::fs;

use serde_json::{Map, Value, json};

use crate::{data, timed};

pub fn diff() {
    let folder = tempfile::tempdir().unwrap();
    let compare = |old: &Value, new: &Value| {
        fs::write(folder.path().join("old.json"), old.to_string()).unwrap();
        fs::write(folder.path().join("new.json"), new.to_string()).unwrap();
        let arguments = [
            "diff",
            "old.json",
            "new.json",
            "--format-assertion",
            "off",
            "--require",
            "both",
        ];
        let (time, output) = timed(folder.path(), &arguments);
        assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
        time
    };

    let mut times = Vec::new();
    let pairs = fs::read_to_string(data().join("schema-edits/pairs.jsonl")).unwrap();
    for line in pairs.lines() {
        let pair: Value = serde_json::from_str(line).unwrap();
        times.push(compare(&pair["old"], &pair["new"]));
    }
    times.sort();
    let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
    println!(
        "{} real edits: median {median:.1?}, slowest {slowest:.1?}",
        times.len()
    );

    let old: Value =
        serde_json::from_slice(&fs::read(data().join("large/fhir.schema.json")).unwrap()).unwrap();
    // The first is used by one resource, and the second by all of them.
    for pointer in [
        "/definitions/Patient/properties/name",
        "/definitions/Extension/properties/extension",
    ] {
        let mut new = old.clone();
        new.pointer_mut(pointer).unwrap()["maxItems"] = 3.into();
        println!(
            "FHIR, with maxItems at {pointer}: {:.1?}",
            compare(&old, &new)
        );
    }
}

/// Twenty records of fifty keywords, each with one valid test and nine invalid ones.
pub fn mutate() {
    let (mut records, mut tests) = (Map::new(), Vec::new());
    for number in 0..20 {
        let name = format!("record{number}");
        let (mut properties, mut valid) = (Map::new(), Map::new());
        for field in 0..15 {
            let (schema, value) = match field % 3 {
                0 => (
                    json!({"type": "integer", "minimum": 1, "maximum": 50 + number}),
                    json!(7),
                ),
                1 => (
                    json!({"type": "string", "maxLength": 9, "pattern": "^[a-z]+$"}),
                    json!("ab"),
                ),
                _ => (
                    json!({"type": "array", "maxItems": 4, "uniqueItems": true}),
                    json!([1]),
                ),
            };
            properties.insert(format!("field{field}"), schema);
            valid.insert(format!("field{field}"), value);
        }
        for field in 0..9 {
            let mut invalid = valid.clone();
            invalid.insert(format!("field{field}"), json!(null));
            tests.push(json!({"valid": false, "data": {&name: invalid}}));
        }
        tests.push(json!({"valid": true, "data": {&name: valid}}));
        let record = json!({"type": "object", "required": ["field0", "field1"], "minProperties": 3,
                "properties": properties, "additionalProperties": false});
        records.insert(name, record);
    }
    let folder = tempfile::tempdir().unwrap();
    let tests = json!({"target": "schema.json", "tests": tests});
    fs::write(
        folder.path().join("schema.json"),
        json!({"properties": records}).to_string(),
    )
    .unwrap();
    fs::write(folder.path().join("all.test.json"), tests.to_string()).unwrap();
    let (time, output) = timed(folder.path(), &["mutate", "all.test.json"]);
    assert!(output.status.success(), "{output:?}");
    println!(
        "{time:.1?}. {}",
        String::from_utf8_lossy(&output.stdout)
            .lines()
            .last()
            .unwrap()
    );
}
