//! Every way of reaching a verdict must reach the same one.

use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::{Document, Engine, OutputFormat, Plugin, Schema, Value};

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

/// An engine with the same options that can read nothing.
pub fn sealed(engine: &Engine) -> Engine {
    let mut sealed = offline_engine();
    *sealed.options_mut() = engine.options().clone();
    sealed.remove_retriever("file");
    sealed
}

/// The bundle of a schema, compiled somewhere else. Only custom meta-schemas may still be read from
/// `meta_schemas`.
pub fn bundled(
    engine: &Engine,
    target: &str,
    meta_schemas: &Engine,
) -> Result<Schema, Box<dyn std::error::Error>> {
    let bundle = engine.bundle(target, &BundleOptions::default())?;
    let needs_meta_schema = bundle
        .warnings
        .iter()
        .any(|warning| warning.message.contains("still needs the meta-schema"));
    let mut elsewhere = if needs_meta_schema {
        meta_schemas.clone()
    } else {
        sealed(engine)
    };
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
