//! The schemas and instances that are timed.

use std::path::{Path, PathBuf};

use schemascope_engine::Document;
use serde_json::Value;

const LARGE: [(&str, &str); 3] = [
    ("fhir.schema.json", "patient-example-d.json"),
    ("swagger.json", "kubernetes.json"),
    ("geojson.json", "canada.json"),
];
/// How many values of an instance are spoilt in turn before it is given up on.
const ATTEMPTS: usize = 8;

pub struct Set {
    pub name: String,
    pub schema: String,
    pub valid: Vec<String>,
    /// `None` if they are to be made from the valid ones.
    pub invalid: Option<Vec<String>>,
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}

/// Nothing, if there is no such folder.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let listed = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = listed.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap().to_string_lossy().into_owned()
}

/// A folder for each set, with `schema.json` and `instances.jsonl`.
pub fn sourcemeta(folder: &Path) -> Vec<Set> {
    let mut sets = Vec::new();
    for path in entries(folder) {
        if path.join("schema.json").exists() {
            let lines = read(&path.join("instances.jsonl"));
            let instances = lines.lines().filter(|line| !line.trim().is_empty());
            sets.push(Set {
                name: name_of(&path),
                schema: read(&path.join("schema.json")),
                valid: instances.map(str::to_owned).collect(),
                invalid: None,
            });
        }
    }
    sets
}

/// `schemas/NAME.json`, with files in `valid/NAME` and `invalid/NAME`.
pub fn schemastore(folder: &Path) -> Vec<Set> {
    let mut sets = Vec::new();
    for path in entries(&folder.join("valid")) {
        let name = name_of(&path);
        sets.push(Set {
            schema: read(&folder.join(format!("schemas/{name}.json"))),
            valid: json_texts(&path),
            invalid: Some(json_texts(&folder.join("invalid").join(&name))),
            name,
        });
    }
    sets
}

/// The peers read only strict JSON, so any other file is written again as that.
fn json_texts(folder: &Path) -> Vec<String> {
    let mut texts = Vec::new();
    for path in entries(folder) {
        let text = read(&path);
        if serde_json::from_str::<Value>(&text).is_ok() {
            texts.push(text);
        } else {
            let document = Document::parse_json(&text).or_else(|_| Document::parse_yaml(&text));
            texts.push(format!("{:#}", document.unwrap().root()));
        }
    }
    texts
}

pub fn large(folder: &Path) -> Vec<Set> {
    if !folder.is_dir() {
        return Vec::new();
    }
    let load = |(schema, instance): (&str, &str)| Set {
        name: instance.to_owned(),
        schema: read(&folder.join(schema)),
        valid: vec![read(&folder.join(instance))],
        invalid: None,
    };
    LARGE.map(load).into()
}

/// Each instance with one value of another type, where that makes it invalid.
pub fn spoil(valid: &[String], is_valid: impl Fn(&Value) -> bool) -> Vec<String> {
    let mut invalid = Vec::new();
    for (number, text) in valid.iter().enumerate() {
        let original: Value = serde_json::from_str(text).unwrap();
        let document = Document::parse_json(text).unwrap();
        let mut values = vec![document.root()];
        let mut next = 0;
        while let Some(&value) = values.get(next) {
            values.extend(value.children());
            next += 1;
        }
        values.retain(|value| value.is_empty());
        for attempt in 0..ATTEMPTS {
            // A large prime spreads the choice over the document.
            let chosen = values[(number * ATTEMPTS + attempt + 1) * 7919 % values.len()];
            let mut copy = original.clone();
            let target = copy.pointer_mut(&chosen.pointer()).unwrap();
            *target = if target.is_string() {
                7.into()
            } else {
                "seven".into()
            };
            if !is_valid(&copy) {
                invalid.push(copy.to_string());
                break;
            }
        }
    }
    invalid
}
