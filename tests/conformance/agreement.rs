//! Every way of reaching a verdict must reach the same one.

use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::{
    Document, Engine, OutputFormat, Plugin, Schema, ValidationError, Validator, Value,
};

use crate::{Outcome, expect, offline_engine};

/// Sees everything, so the evaluation takes the plain path, keyword by keyword.
struct Bystander;

impl Plugin for Bystander {}

pub fn every_path(schema: &Schema, instance: Value<'_>, wanted: bool) -> Outcome {
    expect("the optimised verdict", schema.is_valid(instance)?, wanted)?;
    expect(
        "the plain verdict",
        schema.evaluation(instance).plugin(&mut Bystander).run()?,
        wanted,
    )?;
    for format in [
        OutputFormat::Flag,
        OutputFormat::Basic,
        OutputFormat::Detailed,
        OutputFormat::Verbose,
    ] {
        let output = Document::parse_json(schema.evaluation(instance).output(format)?.to_string())?;
        expect(
            "the output's verdict",
            output.root().get("valid").and_then(Value::as_bool),
            Some(wanted),
        )?;
        let has_errors = output
            .root()
            .get("errors")
            .or(output.root().get("error"))
            .is_some();
        expect(
            "that the output has errors",
            has_errors,
            !wanted && format != OutputFormat::Flag,
        )?;
    }
    validator_agrees(schema, instance)?;
    let watched = schema
        .evaluation(instance)
        .plugin(&mut Bystander)
        .output(OutputFormat::Basic)?
        .to_string();
    expect(
        "the watched output",
        watched,
        schema
            .evaluation(instance)
            .output(OutputFormat::Basic)?
            .to_string(),
    )?;
    expect(
        "that there are no causes",
        schema.evaluation(instance).explain()?.causes().count() == 0,
        wanted,
    )
}

/// A validator's errors and their causes are those of the basic output.
fn validator_agrees(schema: &Schema, instance: Value<'_>) -> Outcome {
    fn add_paths(error: &ValidationError, paths: &mut Vec<[String; 2]>) {
        paths.push([error.schema_path(), error.instance_path()].map(str::to_owned));
        for cause in error.causes() {
            add_paths(&cause, paths);
        }
    }
    let (validator, instance) = (Validator::from(schema.clone()), crate::copy(instance));
    let mut found = Vec::new();
    for error in validator.validate(&instance).err().into_iter().flatten() {
        add_paths(&error, &mut found);
    }
    let output = serde_json::to_value(validator.output(&instance, OutputFormat::Basic)?)?;
    let mut listed = Vec::new();
    for unit in output["errors"].as_array().into_iter().flatten() {
        let path = |name| unit[name].as_str().unwrap_or_default().to_owned();
        listed.push(["keywordLocation", "instanceLocation"].map(path));
    }
    expect("the validator's errors", found, listed)
}

/// An engine with the same options that can read nothing.
pub fn sealed(engine: &Engine) -> Engine {
    let mut sealed = offline_engine();
    *sealed.options_mut() = engine.options().clone();
    sealed.remove_retriever("file");
    sealed
}

/// The bundle of a schema and its meta-schemas, compiled where nothing can be read.
pub fn bundled(engine: &Engine, target: &str) -> Result<Schema, Box<dyn std::error::Error>> {
    let mut options = BundleOptions::default();
    options.embeds_meta_schemas = true;
    let bundle = engine.bundle(target, &options)?;
    let mut elsewhere = sealed(engine);
    elsewhere.options_mut().default_dialect =
        "https://example.com/the-bundle-must-name-its-dialect".to_owned();
    if bundle.schema.get("$schema").is_none() {
        elsewhere
            .options_mut()
            .default_dialect
            .clone_from(&engine.options().default_dialect);
    }
    Ok(elsewhere.compile_document(
        "file:///elsewhere/renamed.json",
        bundle.schema.to_document()?,
    )?)
}
