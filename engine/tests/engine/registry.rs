//! Registering, finding, checking and saving schemas.

use schemascope_engine::retrieve::{Body, Request, Retrieved};
use schemascope_engine::{Cause, Engine, Origin, OutputFormat, uri};

use crate::{URI, assert_holds, check, engine, folder, try_compile, yaml};

#[test]
fn a_registry_knows_every_name_and_refuses_a_duplicate() {
    let mut engine = engine("2020-12");
    assert_eq!(
        engine
            .register_at(
                "urn:found",
                yaml("{$id: 'https://example.com/a', $defs: {b: {$id: b, type: string}}}")
            )
            .unwrap(),
        "https://example.com/a"
    );
    assert_eq!(
        engine.registered().collect::<Vec<_>>(),
        [
            "https://example.com/a",
            "https://example.com/b",
            "urn:found"
        ]
    );
    let compiled = engine.compile("https://EXAMPLE.com/./b").unwrap();
    assert_holds(
        engine
            .register(yaml("$id: https://example.com/b"))
            .unwrap_err(),
        "https://example.com/b is already registered",
    );
    assert_holds(
        engine.register(yaml("$id: relative")).unwrap_err(),
        "no absolute identifier",
    );
    assert!(
        engine.unregister("https://example.com/a#")
            && !engine.has("urn:found")
            && !engine.unregister("urn:found")
    );
    assert!(engine.compile("https://example.com/b").is_err());
    check(&compiled, "a", "1");
}

#[test]
fn meta_validation_has_places_its_own_output_and_a_switch() {
    let (mut engine, schema) = (
        engine("2020-12"),
        "type: strng\nminLength: 2\nproperties: {a: {minimum: low}}",
    );
    engine.options_mut().meta_output = OutputFormat::Basic;
    let error = engine.compile_document(URI, yaml(schema)).unwrap_err();
    assert_eq!(
        error
            .diagnostics()
            .iter()
            .map(|it| (it.cause.clone(), it.place.as_ref().unwrap().position.line))
            .collect::<Vec<_>>(),
        [(Cause::MetaSchema, 1), (Cause::MetaSchema, 3)]
    );
    assert_holds(&error, "Did you mean \"string\"?");
    assert_holds(
        error.meta_output().unwrap(),
        r#""instanceLocation":"/properties/a/minimum""#,
    );
    engine.options_mut().meta_validation = false;
    let lenient = engine.compile_document(URI, yaml(schema)).unwrap();
    check(&lenient, "ab, {a: 1}", "a");
    assert_eq!(lenient.warnings().len(), 2);
}

#[test]
fn misspelled_dialects_work_with_a_warning_and_unknown_ones_are_named() {
    for (written, meant, warnings) in [
        ("http://json-schema.org/draft-07/schema", "draft-07", 0),
        (
            "https://json-schema.org/draft/2020-12/schema#",
            "2020-12",
            0,
        ),
        (
            "https://spec.openapis.org/oas/3.1/dialect/2024-11-10",
            "openapi-3.1",
            0,
        ),
        ("https://json-schema.org/draft-04/schema#", "draft-04", 1),
        ("http://json-schema.org/draft/2019-09/schema", "2019-09", 1),
        ("http://json-schema.org/schema#", "2020-12", 1),
    ] {
        let schema = try_compile("draft-06", &format!("$schema: '{written}'")).unwrap();
        assert_eq!(
            (schema.root().dialect().name(), schema.warnings().len()),
            (meant, warnings),
            "{written}"
        );
    }
    let files = folder(&[(
        "s.json",
        r#"{"$id": "https://example.com/s", "$schema": "https://example.com/mine"}"#,
    )]);
    assert_holds(
        engine("2020-12")
            .compile(&uri::from_path(files.path().join("s.json")))
            .unwrap_err(),
        "the dialect https://example.com/mine is unknown",
    );
    assert_holds(
        try_compile(
            "2020-12",
            "$schema: 'http://json-schema.org/draft-03/schema#'",
        )
        .unwrap_err(),
        "not supported",
    );
}

#[test]
fn broken_references_are_all_reported_with_a_hint() {
    let error = try_compile(
        "2020-12",
        "{allOf: [{$ref: '#/$defs/nmae'}, {$ref: '#/definitions/name'}, {$ref: \
             '#/title'}], title: t, $defs: {name: true}}",
    )
    .unwrap_err();
    for (diagnostic, hint) in error.diagnostics().iter().zip([
        "Did you mean \"name\"?",
        "Did you mean \"$defs\"?",
        "is a string, not a schema",
    ]) {
        assert_holds(diagnostic, hint);
    }
    assert_eq!(error.diagnostics().len(), 3);
}

#[test]
fn a_reference_finds_a_resource_that_a_later_one_brings() {
    let mut engine = engine("2020-12");
    let files = folder(&[(
        "all.json",
        r#"{"$defs": {"a": {"$id": "urn:inner", "type": "string"}}}"#,
    )]);
    engine.map("https://example.com/lib/", files.path());
    check(
        &engine
            .compile_document(URI, yaml("allOf: [{$ref: 'urn:inner'}, {$ref: lib/all}]"))
            .unwrap(),
        "a",
        "1",
    );
}

#[test]
fn a_neighbour_is_used_only_if_it_has_the_wanted_identifier() {
    let files = folder(&[
        (
            "s/a.json",
            r#"{"$id": "https://example.com/s/a.json",
                "properties": {"b": {"$ref": "../t/b.json"}}}"#,
        ),
        (
            "s/c.json",
            r#"{"$id": "https://example.com/s/c.json", "$ref": "d.json"}"#,
        ),
        ("s/d.json", "{}"),
        (
            "t/b.json",
            r#"{"$id": "https://example.com/t/b.json", "type": "string"}"#,
        ),
    ]);
    let compile = |name| engine("2020-12").compile(&uri::from_path(files.path().join(name)));
    check(&compile("s/a.json").unwrap(), "{b: x}", "{b: 1}");
    assert_eq!(
        compile("s/a.json")
            .unwrap()
            .sources()
            .nth(1)
            .unwrap()
            .origin(),
        Origin::Neighbour
    );
    assert_eq!(
        *compile("s/c.json").unwrap_err().cause(),
        Cause::Unavailable("https://example.com/s/d.json".into())
    );
}

#[test]
fn nothing_from_the_web_can_read_a_file() {
    let files = folder(&[("secret.json", "{}"), ("web/.keep", "")]);
    let secret = uri::from_path(files.path().join("secret.json"));
    let mut engine = engine("2020-12");
    engine.map("https://example.com/", files.path().join("web"));
    let entry = uri::from_path(files.path().join("entry.json"));
    for attempt in [
        format!("$ref: '{secret}'"),
        format!("$schema: '{secret}'"),
        format!("{{$id: '{entry}x', $ref: secret.json}}"),
    ] {
        std::fs::write(files.path().join("web/remote.yaml"), &attempt).unwrap();
        // The entry has already loaded the file, which must not make it readable either.
        let local = yaml("allOf: [{$ref: secret.json}, {$ref: 'https://example.com/remote.yaml'}]");
        assert_holds(
            engine.compile_document(&entry, local).unwrap_err(),
            "may not read file:",
        );
    }
    assert_holds(
        engine
            .compile("https://example.com/..%2Fsecret.json")
            .unwrap_err(),
        "leads out of the folder",
    );
    let named = engine
        .register(yaml(&format!("{{$id: '{entry}', $ref: secret.json}}")))
        .unwrap();
    assert_holds(engine.compile(&named).unwrap_err(), "may not read file:");
    engine.add_retriever("store", move |_: &Request<'_>| {
        let mut retrieved = Retrieved::new(Body::Bytes(b"{}".to_vec()));
        retrieved.final_uri = Some(secret.clone());
        Ok(retrieved)
    });
    assert_holds(
        engine.compile("store:a").unwrap_err(),
        "only local files may read",
    );
}

#[test]
fn schemas_inside_openapi_documents_follow_its_dialect() {
    let document = |head: &str| {
        format!(
            "{head}\ninfo: {{title: t, version: v}}\npaths: {{}}\ncomponents: {{schemas: {{A: \
             {{$ref: 'b.yaml#/B'}}, Broken: {{type: 1}}}}}}"
        )
    };
    for (head, valid, invalid) in [
        ("openapi: 3.0.3", "a, null", "1"),
        ("openapi: 3.1.0", "a", "null"),
        (
            "openapi: 3.2.0\njsonSchemaDialect: https://spec.openapis.org/oas/3.0/dialect",
            "null",
            "1",
        ),
    ] {
        let files = folder(&[
            ("api.yaml", &document(head)),
            ("b.yaml", "B: {type: string, nullable: true}"),
        ]);
        let (engine, api) = (
            engine("draft-07"),
            uri::from_path(files.path().join("api.yaml")),
        );
        check(
            &engine
                .compile(&format!("{api}#/components/schemas/A"))
                .unwrap(),
            valid,
            invalid,
        );
        assert_holds(
            engine.compile(&api).unwrap_err(),
            "such as #/components/schemas/A",
        );
        assert!(
            engine
                .check(&api)
                .diagnostics
                .iter()
                .any(|it| it.cause == Cause::MetaSchema
                    && it.place.as_ref().unwrap().excerpt.contains("Broken"))
        );
    }
    for name in [
        "3.0/schema",
        "3.0/schema/2024-10-18",
        "3.1/schema-base",
        "3.1/dialect/base",
        "3.2/schema-base/2025-09-17",
        "3.2/meta",
        "3.2/dialect",
    ] {
        check(
            &engine("2020-12")
                .compile(&format!("https://spec.openapis.org/oas/{name}"))
                .unwrap(),
            "",
            "1",
        );
    }
}

#[test]
fn a_saved_schema_is_restored_without_its_sources() {
    let files = folder(&[
        ("a.json", r#"{"items": {"$ref": "b.yaml"}}"#),
        ("b.yaml", "format: date"),
    ]);
    let saved = engine("draft-07")
        .compile(&uri::from_path(files.path().join("a.json")))
        .unwrap()
        .save();
    drop(files);
    check(
        &Engine::new().restore(&saved).unwrap(),
        "[2030-01-01]",
        "[x]",
    );
    assert_holds(
        Engine::new()
            .restore(&saved.replace("\"version\":2", "\"version\":3"))
            .unwrap_err(),
        "version 3",
    );
    assert_eq!(
        *Engine::new()
            .restore(&saved[..saved.len() / 2])
            .unwrap_err()
            .cause(),
        Cause::SavedSchema
    );
}

#[test]
fn the_sample_of_saved_format_1_is_restored() {
    check(
        &Engine::new()
            .restore(include_str!("../samples/compiled-schema-1.json"))
            .unwrap(),
        "[2030-01-01]",
        "[x]",
    );
}

#[test]
fn a_map_that_ends_inside_a_segment_leaves_other_folders_alone() {
    let (mapped, mut engine) = (folder(&[("a.json", "true")]), engine("2020-12"));
    engine.map("https://example.com/v1", mapped.path());
    assert!(engine.compile("https://example.com/v1/a.json").is_ok());
    assert_holds(
        engine.compile("https://example.com/v1/b.json").unwrap_err(),
        "it is mapped to",
    );
    assert!(
        !engine
            .compile("https://example.com/v10/a.json")
            .unwrap_err()
            .to_string()
            .contains("mapped")
    );
}

#[test]
fn a_reference_reads_no_file_on_another_host() {
    let local = folder(&[(
        "s.json",
        r#"{"$ref": "file://example.invalid/share/s.json"}"#,
    )]);
    let error = engine("2020-12")
        .compile(local.path().join("s.json").to_str().unwrap())
        .unwrap_err();
    assert_holds(error, "is a file on another host");
}

#[test]
fn a_saved_schema_may_have_gained_a_byte_order_mark() {
    let saved = format!("\u{FEFF}{}", crate::compile("minimum: 1").save());
    crate::check(&Engine::new().restore(&saved).unwrap(), "1", "0");
}
