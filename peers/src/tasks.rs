//! The kinds of work, and the instances in each form that some side takes.

use std::fmt::{Display, Write};
use std::hint::black_box;

use corvus_json_schema::JsonDocument;
use jsonschema::json::{JsonText, JsonTextDocument};
use schemascope_engine::Document;
use serde_json::Value;

use crate::timing::Work;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// The verdict on an instance that each side has parsed its own way.
    Parsed,
    /// The same, once, with nothing in the caches.
    Cold,
    /// The same on invalid instances.
    Invalid,
    Text,
    Value,
    /// Errors and annotations of valid instances, read out.
    Output,
    /// The message and both paths of each error of invalid instances.
    Errors,
    /// From the text of the schema, with meta-validation.
    Compile,
}

impl Task {
    pub const ALL: [(Self, &str); 8] = [
        (Self::Parsed, "parsed"),
        (Self::Cold, "cold"),
        (Self::Invalid, "invalid"),
        (Self::Text, "text"),
        (Self::Value, "value"),
        (Self::Output, "output"),
        (Self::Errors, "errors"),
        (Self::Compile, "compile"),
    ];

    pub fn takes_invalid_instances(self) -> bool {
        matches!(self, Self::Invalid | Self::Errors)
    }
}

pub struct Instances<'t> {
    pub texts: &'t [String],
    pub values: Vec<Value>,
    pub ours: Vec<Document>,
    pub flat_for_crate: Vec<JsonTextDocument<'t>>,
    pub flat_for_corvus: Vec<JsonDocument<'t>>,
}

impl<'t> Instances<'t> {
    pub fn parse(texts: &'t [String]) -> Self {
        let each = || texts.iter().map(String::as_str);
        Self {
            texts,
            values: each().map(|it| serde_json::from_str(it).unwrap()).collect(),
            ours: each().map(|it| Document::parse_json(it).unwrap()).collect(),
            flat_for_crate: each()
                .map(|it| JsonText::parse(it.as_bytes()).unwrap())
                .collect(),
            flat_for_corvus: each().map(|it| JsonDocument::parse(it).unwrap()).collect(),
        }
    }
}

/// One validator, with one schema compiled.
pub trait Side {
    /// Its verdict on each instance, which must be the same by each of its ways.
    fn verdicts(&self, instances: &Instances<'_>) -> Vec<bool>;

    /// Every way that it has to do the task. The fastest counts.
    fn ways<'w>(&'w self, task: Task, instances: &'w Instances<'w>) -> Vec<Work<'w>>;
}

/// Work on each item, with the results kept from the optimiser.
pub fn each<'w, T, R>(items: &'w [T], work: impl Fn(&'w T) -> R + 'w) -> Work<'w> {
    Box::new(move || {
        for item in items {
            black_box(work(black_box(item)));
        }
    })
}

/// Reads an error out as a program that reports it would.
pub fn report(out: &mut String, message: impl Display, instance_path: &str, schema_path: &str) {
    writeln!(out, "{instance_path}: {message} ({schema_path})").unwrap();
}
