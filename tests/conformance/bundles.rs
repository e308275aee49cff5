//! Hyperjump's bundle tests: a bundle alone must give the same output as the separate schemas.

use std::path::Path;

use schemascope_engine::bundle::{BundleOptions, Naming};
use schemascope_engine::{Engine, OutputFormat, Value};

use crate::agreement::sealed;
use crate::{Outcome, Tally, compatible_drafts, copy, expect, files, offline_engine, read};

const MAIN: &str = "https://bundler.hyperjump.io/main";

pub fn run(suite: &Path, tally: &mut Tally) {
    for file in files(suite.join("tests")) {
        for case in read(&file).root().items() {
            for (draft, test) in compatible_drafts(case).flat_map(|draft| {
                case.get("tests")
                    .unwrap()
                    .items()
                    .map(move |test| (draft, test))
            }) {
                let name = || {
                    format!(
                        "{draft} {} {}",
                        case.get("description").unwrap(),
                        test.get("description").unwrap()
                    )
                };
                tally.check(name, || {
                    same_output(
                        &engine_with(suite, draft, case)?,
                        test.get("instance").unwrap(),
                    )
                });
            }
        }
    }
}

fn engine_with(
    suite: &Path,
    draft: &str,
    case: Value<'_>,
) -> Result<Engine, schemascope_engine::Error> {
    let mut engine = offline_engine();
    engine.options_mut().default_dialect = draft.to_owned();
    engine.map("https://bundler.hyperjump.io/", suite.join("fixtures"));
    engine.register_at(MAIN, copy(case.get("schema").unwrap()))?;
    for external in case
        .get("externalSchemas")
        .into_iter()
        .flat_map(Value::members)
    {
        match external.name() {
            "" => engine.register(copy(external.value()))?,
            uri => engine.register_at(uri, copy(external.value()))?,
        };
    }
    Ok(engine)
}

fn same_output(engine: &Engine, instance: Value<'_>) -> Outcome {
    let (instance, separate) = (copy(instance), engine.compile(MAIN)?);
    let wanted = separate
        .evaluation(&instance)
        .output(OutputFormat::Verbose)?
        .to_string();
    let mut varied = BundleOptions::default();
    varied.naming = Naming::Uuid;
    varied.always_include_dialect = true;
    for options in [BundleOptions::default(), varied] {
        let bundle = engine.bundle(MAIN, &options)?.schema.to_document()?;
        let alone = sealed(engine).compile_document("file:///elsewhere/bundle.json", bundle)?;
        expect(
            "the output",
            alone
                .evaluation(&instance)
                .output(OutputFormat::Verbose)?
                .to_string(),
            wanted.clone(),
        )?;
    }
    Ok(())
}
