//! The first line is a pattern and the rest a string. A pattern matches alike in both of its uses.
#![no_main]

use schemascope_engine::{Engine, Json};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, subject) = text.split_once('\n').unwrap_or((text, ""));
    let verdict = |schema: Json, instance: Json| {
        let schema = Engine::new()
            .compile_document("urn:fuzz", schema.to_document().ok()?)
            .ok()?;
        schema.is_valid(&instance.to_document().ok()?).ok()
    };
    let matches = verdict(Json::object([("pattern", pattern.into())]), subject.into());
    let refusing = Json::object([("patternProperties", Json::object([(pattern, false.into())]))]);
    let is_spared = verdict(refusing, Json::object([(subject, true.into())]));
    assert!(matches.is_none() || matches != is_spared);
});
