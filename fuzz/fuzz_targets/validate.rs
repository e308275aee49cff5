//! A JSON array of a schema and instances. The optimised path and each output agree, and the tools
//! do not panic.
#![no_main]

use schemascope_engine::dialect::BUILT_IN;
use schemascope_engine::{Document, Engine, Json, OutputFormat};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(input) = Document::parse_json(text) else {
        return;
    };
    let Some(Ok(document)) = input
        .root()
        .item(0)
        .map(|schema| Json::from(schema).to_document())
    else {
        return;
    };
    let mut engine = Engine::new();
    engine.remove_retriever("file");
    engine.options_mut().default_dialect = BUILT_IN[text.len() % BUILT_IN.len()].0.to_owned();
    engine.options_mut().meta_validation = text.len() % 3 == 0;
    if engine
        .register_at("https://example.com/schema", document)
        .is_err()
    {
        return;
    }
    drop(
        engine
            .check("https://example.com/schema")
            .schema
            .map(|schema| schema.lint(&schemascope_engine::Cancel::new())),
    );
    drop(engine.upgrade("https://example.com/schema", "2020-12"));
    let Ok(schema) = engine.compile("https://example.com/schema") else {
        return;
    };
    for instance in input.root().items().skip(1) {
        let Ok(valid) = schema.is_valid(instance) else {
            continue;
        };
        assert!(
            schema
                .evaluation(instance)
                .explain()
                .ok()
                .is_none_or(|explanation| explanation.valid == valid)
        );
        for format in [OutputFormat::Basic, OutputFormat::Verbose] {
            assert!(
                schema
                    .evaluation(instance)
                    .output(format)
                    .ok()
                    .is_none_or(|output| output.is_valid() == valid)
            );
        }
    }
});
