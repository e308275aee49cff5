//! The engine's own tests, written against its public API. Schemas and instances are in YAML's flow
//! style.

mod advice;
mod bundling;
mod causes;
mod comparison;
mod descriptions;
mod differences;
mod documents;
mod doubts;
mod downloads;
mod extension;
mod formats;
#[cfg(feature = "http")]
mod http;
mod inference;
mod keywords;
mod limits;
mod messages;
mod mutants;
mod patterns;
mod plugins;
mod registry;
mod saved;
#[cfg(feature = "scripts")]
mod scripts;
mod shortcuts;
mod syntaxes;
mod trace;
mod validator;

use schemascope_engine::{Document, Engine, Error, Plugin, Schema};

const URI: &str = "https://example.com/schema";

fn yaml(text: &str) -> Document {
    Document::parse_yaml(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn engine(dialect: &str) -> Engine {
    let mut engine = Engine::new();
    (
        engine.options_mut().default_dialect,
        engine.options_mut().offline,
    ) = (dialect.to_owned(), true);
    engine
}

fn try_compile(dialect: &str, schema: &str) -> Result<Schema, Error> {
    engine(dialect).compile_document(URI, yaml(schema))
}

fn compile(schema: &str) -> Schema {
    try_compile("2020-12", schema).unwrap()
}

struct Bystander;

impl Plugin for Bystander {}

/// Checks two lists of instances, by the optimised path and by the plain one.
#[track_caller]
fn check(schema: &Schema, valid: &str, invalid: &str) {
    for (list, wanted) in [
        (yaml(&format!("[{valid}]")), true),
        (yaml(&format!("[{invalid}]")), false),
    ] {
        for written in list.root().items() {
            // JSON and YAML store strings and numbers differently, so both are tried.
            let as_json = Document::parse_json(written.to_string()).unwrap();
            for instance in [written, as_json.root()] {
                let verdicts = [
                    schema.is_valid(instance),
                    schema.evaluation(instance).plugin(&mut Bystander).run(),
                ];
                assert_eq!(
                    verdicts,
                    [Ok(wanted), Ok(wanted)],
                    "{instance} against {}",
                    schema.root().value()
                );
            }
        }
    }
}

/// A folder with these files.
fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[track_caller]
fn assert_holds(text: impl ToString, part: &str) {
    assert!(
        text.to_string().contains(part),
        "{:?} lacks {part:?}",
        text.to_string()
    );
}
