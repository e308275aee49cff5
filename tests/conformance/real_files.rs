//! Real schemas with real files, and the files that every JSON parser must accept.

use std::path::{Path, PathBuf};

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::{Document, Engine, FormatAssertion, uri};

use crate::agreement::{bundled, every_path};
use crate::{Tally, entries, expect, files, offline_engine, read};

pub fn lenient_engine() -> Engine {
    let mut engine = offline_engine();
    engine.options_mut().format_assertion = FormatAssertion::Off;
    engine
}

pub fn schemastore_engine(suite: &Path) -> Engine {
    let mut engine = lenient_engine();
    engine.map("https://json.schemastore.org/", suite.join("schemas"));
    engine.map("https://www.schemastore.org/", suite.join("schemas"));
    engine
}

/// The files of a schema, each with its label.
pub fn labelled_files(suite: &Path, schema: &Path) -> Vec<(PathBuf, bool)> {
    let folder = |part: &str| suite.join(part).join(schema.file_stem().unwrap());
    let labels = [("valid", true), ("invalid", false)].into_iter();
    labels
        .flat_map(|(part, valid)| {
            files(folder(part))
                .into_iter()
                .map(move |file| (file, valid))
        })
        .collect()
}

pub fn schemastore(suite: &Path, tally: &mut Tally) {
    let engine = schemastore_engine(suite);
    for path in files(suite.join("schemas")) {
        let target = uri::from_path(&path);
        let (schema, bundle) = (
            engine.compile(&target),
            bundled(&engine, &target).map_err(|error| error.to_string()),
        );
        for (file, valid) in labelled_files(suite, &path) {
            let instance = read(&file);
            tally.check(
                || file.display().to_string(),
                || {
                    every_path(&schema.clone()?, instance.root(), valid)?;
                    expect(
                        "the bundle's verdict",
                        bundle.clone()?.is_valid(&instance)?,
                        valid,
                    )
                },
            );
        }
    }
}

pub fn benchmark_sets(suite: &Path, tally: &mut Tally) {
    for set in entries(suite).into_iter().filter(|path| path.is_dir()) {
        tally.check(
            || set.display().to_string(),
            || {
                let schema = lenient_engine().compile(&uri::from_path(set.join("schema.json")))?;
                let lines = Syntax::JsonLines.parse_all(
                    std::fs::read_to_string(set.join("instances.jsonl"))?,
                    Strictness::Lenient,
                );
                for line in lines {
                    let instance = line.document?;
                    expect("the optimised verdict", schema.is_valid(&instance)?, true)?;
                    expect(
                        "the plain verdict",
                        schema.evaluation(&instance).explain_all()?.valid,
                        true,
                    )?;
                }
                Ok(())
            },
        );
    }
}

pub fn large(suite: &Path, tally: &mut Tally) {
    for (schema, instance) in [
        ("fhir.schema.json", "patient-example-d.json"),
        ("swagger.json", "kubernetes.json"),
        ("geojson.json", "canada.json"),
    ] {
        tally.check(
            || instance.to_owned(),
            || {
                every_path(
                    &lenient_engine().compile(&uri::from_path(suite.join(schema)))?,
                    read(suite.join(instance)).root(),
                    true,
                )
            },
        );
    }
}

pub fn json_accepted(suite: &Path, tally: &mut Tally) {
    for file in files(suite) {
        tally.check(
            || file.display().to_string(),
            || {
                let text = std::fs::read_to_string(&file)?;
                let ours = serde_json::Value::from(Document::parse_json(text.as_str())?.root());
                expect("the value", ours, serde_json::from_str(&text)?)
            },
        );
    }
}
