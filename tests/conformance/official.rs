//! The official JSON Schema Test Suite.

use std::path::Path;

use schemascope_engine::{Document, Engine, FormatAssertion, OutputFormat, Value};

use crate::agreement::{bundled, every_path, sealed};
use crate::{DRAFTS, Tally, copy, expect, files, offline_engine, read};

pub const SCHEMA_URI: &str = "https://example.com/schema";

pub fn engine_for(suite: &Path, draft: &str) -> Engine {
    let mut engine = offline_engine();
    engine.map("http://localhost:1234/", suite.join("remotes"));
    engine.options_mut().default_dialect = draft.to_owned();
    engine
}

pub fn required(suite: &Path, tally: &mut Tally) {
    run(suite, "", FormatAssertion::Auto, tally);
}

pub fn optional(suite: &Path, tally: &mut Tally) {
    run(suite, "optional", FormatAssertion::Auto, tally);
}

pub fn formats(suite: &Path, tally: &mut Tally) {
    run(suite, "optional/format", FormatAssertion::On, tally);
}

fn run(suite: &Path, part: &str, format_assertion: FormatAssertion, tally: &mut Tally) {
    for (draft, folder, _) in DRAFTS {
        for file in files(suite.join("tests").join(folder).join(part)) {
            let mut base = engine_for(suite, draft);
            base.options_mut().format_assertion = format_assertion;
            base.options_mut().legacy_dependencies =
                file.ends_with("dependencies-compatibility.json");
            for case in read(&file).root().items() {
                run_case(
                    &base,
                    case,
                    &format!("{draft} {}", file.file_name().unwrap().display()),
                    tally,
                );
            }
        }
    }
}

/// Each test must hold for the schema, for the schema saved and restored, and for its bundle.
fn run_case(base: &Engine, case: Value<'_>, file: &str, tally: &mut Tally) {
    let compile = || -> Result<_, Box<dyn std::error::Error>> {
        let mut engine = base.clone();
        engine.register_at(SCHEMA_URI, copy(case.get("schema").unwrap()))?;
        let schema = engine.compile(SCHEMA_URI)?;
        let restored = sealed(&engine)
            .restore(&schema.save())
            .map_err(|error| format!("restoring: {error}"))?;
        Ok((
            schema,
            restored,
            bundled(&engine, SCHEMA_URI).map_err(|error| format!("bundling: {error}"))?,
        ))
    };
    let compiled = compile().map_err(|error| error.to_string());
    for test in case.get("tests").unwrap().items() {
        let (instance, wanted) = (
            copy(test.get("data").unwrap()),
            test.get("valid").unwrap().as_bool().unwrap(),
        );
        let name = || {
            format!(
                "{file} {} {}",
                case.get("description").unwrap(),
                test.get("description").unwrap()
            )
        };
        tally.check(name, || {
            let (schema, restored, bundle) = compiled.clone()?;
            every_path(&schema, instance.root(), wanted)?;
            expect(
                "the restored schema's verdict",
                restored.is_valid(&instance)?,
                wanted,
            )?;
            expect("the bundle's verdict", bundle.is_valid(&instance)?, wanted)
        });
    }
}

pub fn output(suite: &Path, tally: &mut Tally) {
    for (draft, folder, _) in &DRAFTS[3..] {
        let folder = suite.join("output-tests").join(folder);
        let mut engine = engine_for(suite, draft);
        let shape = engine
            .register(read(folder.join("output-schema.json")))
            .unwrap();
        for file in files(folder.join("content")) {
            for case in read(&file).root().items() {
                for test in case.get("tests").unwrap().items() {
                    tally.check(
                        || file.display().to_string(),
                        || {
                            let schema = engine
                                .compile_document(SCHEMA_URI, copy(case.get("schema").unwrap()))?;
                            let instance = copy(test.get("data").unwrap());
                            let output = |format| {
                                Document::parse_json(
                                    schema
                                        .evaluation(&instance)
                                        .output(format)
                                        .unwrap()
                                        .to_string(),
                                )
                            };
                            let expected = engine.compile_document(
                                SCHEMA_URI,
                                copy(test.at("/output/basic").unwrap()),
                            )?;
                            expect(
                                "that basic output is as expected",
                                expected.is_valid(&output(OutputFormat::Basic)?)?,
                                true,
                            )?;
                            let unit = engine.compile(&format!("{shape}#/$defs/outputUnit"))?;
                            expect(
                                "that detailed output has the shape",
                                unit.is_valid(&output(OutputFormat::Detailed)?)?,
                                true,
                            )?;
                            expect(
                                "that verbose output has the shape",
                                unit.is_valid(&output(OutputFormat::Verbose)?)?,
                                true,
                            )
                        },
                    );
                }
            }
        }
    }
}
