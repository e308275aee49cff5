//! Upgrades keep verdicts. The public suites are read from `SCHEMASCOPE_TEST_DATA` or
//! `../shared/data`, and run with `--include-ignored`.

use std::path::{Path, PathBuf};

use schemascope_engine::document::{Encoding, Strictness, Syntax};
use schemascope_engine::upgrade::Upgraded;
use schemascope_engine::{
    Cause, Document, Engine, Error, FormatAssertion, Json, Schema, Subject, uri,
};

const URI: &str = "https://example.com/schema";
const DRAFTS: [&str; 5] = ["draft-04", "draft-06", "draft-07", "2019-09", "2020-12"];

fn parse(text: &str) -> Document {
    Document::parse_json(text).unwrap()
}

fn engine_in(dialect: &str) -> Engine {
    let mut engine = Engine::new();
    engine.options_mut().offline = true;
    engine.options_mut().default_dialect = dialect.to_owned();
    engine
}

fn upgrade(from: &str, to: &str, schema: &str) -> Result<Upgraded, Error> {
    let mut engine = engine_in(from);
    engine.register_at(URI, parse(schema))?;
    engine.upgrade(URI, to)
}

/// Compiling checks the result against its meta-schema and follows its references.
#[track_caller]
fn assert_becomes(from: &str, to: &str, schema: &str, wanted: &str) {
    let mut found = upgrade(from, to, schema).unwrap().schema;
    engine_in(from)
        .compile_document(URI, found.to_document().unwrap())
        .unwrap();
    assert_eq!(
        found.remove("$schema"),
        Some(engine_in(from).dialect(to).unwrap().schema_value().into())
    );
    assert_eq!(
        found.to_string(),
        Json::from(parse(wanted).root()).to_string()
    );
}

#[test]
fn bounds_identifiers_and_spelling() {
    assert_becomes(
        "draft-04",
        "draft-06",
        r#"{"id": "urn:x:a", "minimum": 1.50, "exclusiveMinimum": true, "maximum": 1e3,
            "exclusiveMaximum": false,
            "z": 1}"#,
        r#"{"$id": "urn:x:a", "exclusiveMinimum": 1.50, "maximum": 1e3, "z": 1}"#,
    );
}

#[test]
fn pointers_follow_what_moves() {
    assert_becomes(
        "draft-07",
        "2020-12",
        r##"{"definitions": {"a/b %": {"items": [true], "additionalItems": false}},
            "dependencies": {"a": ["b"], "c": {"$ref": "#/definitions/a~1b%20%25/items/0"}},
            "anyOf": [{"$ref": "https://example.com/schema#/dependencies/c"},
                      {"$ref": "#/definitions/a~1b%20%25/additionalItems"}]}"##,
        r##"{"$defs": {"a/b %": {"prefixItems": [true], "items": false}},
            "dependentRequired": {"a": ["b"]},
            "dependentSchemas": {"c": {"$ref": "#/$defs/a~1b%20%25/prefixItems/0"}},
            "anyOf": [{"$ref": "https://example.com/schema#/dependentSchemas/c"},
                      {"$ref": "#/$defs/a~1b%20%25/items"}]}"##,
    );
}

#[test]
fn keywords_beside_a_reference_stay_without_effect() {
    assert_becomes(
        "draft-07",
        "2019-09",
        r##"{"$ref": "#/properties/a", "title": "t",
            "properties": {"a": {"$id": "b", "$ref": "#/definitions/c"}},
            "definitions": {"c": true}}"##,
        r##"{"$ref": "#/$defs/ignored-beside-ref/properties/a", "title": "t",
            "$defs": {"c": true, "ignored-beside-ref": {"properties": {"a": {"x-$id": "b",
            "$ref": "#/$defs/c"}}}}}"##,
    );
}

#[test]
fn no_assertion_is_left_beside_a_reference() {
    let schema = r##"{"$ref": "#/definitions/a", "definitions": {"a": true}, "items": [true],
            "additionalItems": false,
        "dependencies": {"a": ["b"]}, "if": true, "then": false, "else": false,
        "additionalProperties": false,
        "contains": false, "propertyNames": false, "format": "date", "const": 1,
        "uniqueItems": true}"##;
    let upgraded = upgrade("draft-07", "2020-12", schema)
        .unwrap()
        .schema
        .to_document()
        .unwrap();
    let names: Vec<&str> = upgraded
        .root()
        .members()
        .map(|member| member.name())
        .collect();
    assert_eq!(names, ["$schema", "$ref", "$defs"]);
}

#[test]
fn leftover_dependencies_keep_their_name() {
    assert_becomes(
        "2019-09",
        "2020-12",
        r#"{"dependencies": {"a": ["b"], "c": {"items": [true]}}}"#,
        r#"{"dependencies": {"a": ["b"], "c": {"prefixItems": [true]}}}"#,
    );
}

#[test]
fn unknown_keywords_stay_without_effect() {
    assert_becomes(
        "draft-04",
        "2020-12",
        r##"{"const": 1, "x-const": 2, "examples": [1], "deprecated": "yes", "if": {"items": [{}]},
            "not": {"$ref": "#/if"}, "enum": [{"id": "#a", "items": []}]}"##,
        r##"{"x-const-2": 1, "x-const": 2, "examples": [1], "x-deprecated": "yes",
            "x-if": {"prefixItems": [{}]},
            "not": {"$ref": "#/x-if"}, "enum": [{"id": "#a", "items": []}]}"##,
    );
}

#[test]
fn fragments_of_identifiers_become_anchors() {
    assert_becomes(
        "draft-06",
        "2020-12",
        r##"{"allOf": [{"$id": "#a:b"}, {"$id": "other#c"}, {"$id": "#/allOf/2"},
            {"$ref": "#a:b"}, {"$ref": "other#c"}]}"##,
        r##"{"allOf": [{"$anchor": "a-b"}, {"$id": "other", "$anchor": "c"}, {},
            {"$ref": "#a-b"}, {"$ref": "other#c"}]}"##,
    );
}

#[test]
fn recursive_references_become_dynamic() {
    assert_becomes(
        "2019-09",
        "2020-12",
        r##"{"$recursiveAnchor": true, "items": {"$recursiveRef": "#"},
            "not": {"$id": "a", "items": {"$recursiveRef": "#"}}}"##,
        r##"{"$dynamicAnchor": "meta", "items": {"$dynamicRef": "#meta"},
            "not": {"$id": "a", "items": {"$ref": "#"}}}"##,
    );
    assert_becomes(
        "2019-09",
        "2020-12",
        r##"{"$recursiveAnchor": true, "items": {"$anchor": "meta"}, "not": {"$ref": "#meta"}}"##,
        r##"{"$dynamicAnchor": "meta", "items": {"$anchor": "meta-2"},
            "not": {"$ref": "#meta-2"}}"##,
    );
}

#[test]
fn openapi_keywords_become_standard() {
    assert_becomes(
        "openapi-3.0",
        "2020-12",
        r#"{"type": "number", "nullable": true, "example": 1.0, "maximum": 2,
            "exclusiveMaximum": true}"#,
        r#"{"type": ["number", "null"], "examples": [1.0], "exclusiveMaximum": 2}"#,
    );
}

#[test]
fn embedded_resources_are_read_in_their_own_dialects() {
    assert_becomes(
        "draft-07",
        "2019-09",
        r#"{"allOf": [{"$schema": "http://json-schema.org/draft-04/schema#", "id": "a", "const": 1},
            {"$schema": "https://json-schema.org/draft/2020-12/schema", "$id": "b",
            "prefixItems": [true]}]}"#,
        r#"{"allOf": [{"$schema": "https://json-schema.org/draft/2019-09/schema", "$id": "a",
            "x-const": 1},
            {"$schema": "https://json-schema.org/draft/2020-12/schema", "$id": "b",
            "prefixItems": [true]}]}"#,
    );
}

#[test]
fn the_same_dialect_changes_nothing() {
    let schema = concat!(
        r#"{"$schema":"https://json-schema.org/draft/2019-09/schema","#,
        r#""definitions":{"a":{"$ref":"other"}},"format":"date"}"#
    );
    let upgraded = upgrade("2019-09", "2019-09", schema).unwrap();
    assert_eq!(
        (upgraded.schema.to_string().as_str(), upgraded.losses.len()),
        (schema, 0)
    );
}

#[test]
fn losses_have_places() {
    for (from, schema, wanted) in [
        (
            "draft-04",
            r#"{"type": "integer"}"#,
            Some("1.0 is an integer"),
        ),
        (
            "draft-04",
            r#"{"type": ["integer", "number"], "format": "colour"}"#,
            None,
        ),
        ("draft-07", r#"{"format": "email"}"#, Some("was checked")),
        (
            "draft-07",
            r#"{"contentEncoding": "base64"}"#,
            Some("was checked"),
        ),
        (
            "draft-07",
            r#"{"$ref": "other#/definitions/a"}"#,
            Some("is not upgraded"),
        ),
        (
            "draft-07",
            r##"{"$ref": "#/missing"}"##,
            Some("has nothing at"),
        ),
        (
            "draft-07",
            r##"{"const": {}, "not": {"$ref": "#/const"}}"##,
            Some("data"),
        ),
        (
            "2019-09",
            r#"{"allOf": [{"contains": true}], "unevaluatedItems": false}"#,
            Some("unevaluatedItems"),
        ),
        (
            "2019-09",
            r#"{"items": {"contains": true}, "unevaluatedItems": false}"#,
            None,
        ),
    ] {
        let losses = upgrade(from, "2020-12", schema).unwrap().losses;
        assert_eq!(
            losses.len(),
            usize::from(wanted.is_some()),
            "{schema}: {losses:?}"
        );
        for (loss, wanted) in losses.iter().zip(wanted) {
            assert!(
                loss.message.contains(wanted) && loss.place.is_some() && !loss.is_error(),
                "{schema}: {loss}"
            );
        }
    }
}

#[test]
fn what_cannot_be_upgraded_is_refused() {
    for (from, to, schema, cause) in [
        ("2020-12", "draft-07", "{}", Cause::Dialect),
        ("draft-04", "draft-99", "{}", Cause::Dialect),
        ("draft-04", "openapi-3.1", "{}", Cause::Dialect),
        ("openapi-3.1", "2020-12", "{}", Cause::Dialect),
        (
            "draft-04",
            "draft-07",
            r#"{"openapi": "3.0.3", "info": {}, "paths": {}}"#,
            Cause::Dialect,
        ),
        ("draft-04", "2020-12", "[]", Cause::Malformed),
        (
            "draft-04",
            "2020-12",
            r#"{"type": 1, "items": [1], "dependencies": 1, "$ref": 1}"#,
            Cause::MetaSchema,
        ),
        (
            "draft-07",
            "2020-12",
            r##"{"$ref": "#", "definitions": 1, "minimum": 1}"##,
            Cause::MetaSchema,
        ),
    ] {
        assert_eq!(
            upgrade(from, to, schema).unwrap_err().cause(),
            &cause,
            "{schema} from {from} to {to}"
        );
    }
}

fn data(folder: &str) -> PathBuf {
    let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    std::env::var_os("SCHEMASCOPE_TEST_DATA")
        .map_or(default, PathBuf::from)
        .join(folder)
}

fn files(folder: PathBuf) -> Vec<PathBuf> {
    let entries = folder
        .read_dir()
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = entries
        .filter(|path| Syntax::of_path(path).is_some())
        .collect();
    paths.sort();
    paths
}

fn read(path: &Path) -> Document {
    let bytes = std::fs::read(path).unwrap();
    let text = Encoding::detect(&bytes).decode(bytes).unwrap();
    Syntax::of_path(path)
        .unwrap()
        .parse(text, Strictness::Lenient)
        .unwrap()
}

#[derive(Default)]
struct Tally {
    kept: usize,
    total: usize,
}

impl Tally {
    fn check(
        &mut self,
        name: &str,
        schema: &Result<Schema, Error>,
        instance: &Document,
        wanted: bool,
    ) {
        self.total += 1;
        match schema.clone().and_then(|schema| schema.is_valid(instance)) {
            Ok(verdict) if verdict == wanted => self.kept += 1,
            Ok(verdict) => println!("  {name}: now {verdict}"),
            Err(error) => println!("  {name}: {error}"),
        }
    }

    #[track_caller]
    fn assert_all_kept(&self, name: &str, total: usize) {
        assert_eq!((self.kept, self.total), (total, total), "{name}");
    }
}

#[test]
#[ignore = "needs the public test data"]
fn official_tests_keep_their_verdicts() {
    let suites = [
        ("draft4", 601),
        ("draft6", 816),
        ("draft7", 904),
        ("draft2019-09", 1223),
    ];
    for (index, (folder, size)) in suites.into_iter().enumerate() {
        let (from, later) = (DRAFTS[index], &DRAFTS[index + 1..]);
        let engine = engine_in(from);
        let mut tallies: Vec<Tally> = later.iter().map(|_| Tally::default()).collect();
        let mut remote = 0;
        for file in files(data("json-schema-test-suite/tests").join(folder)) {
            for case in read(&file).root().items() {
                let (schema, tests) = (
                    case.get("schema").unwrap().to_string(),
                    case.get("tests").unwrap(),
                );
                if let Err(error) = engine.compile_document(URI, parse(&schema)) {
                    assert!(schema.contains("localhost:1234"), "{schema}: {error}");
                    remote += tests.len();
                    continue;
                }
                for (to, tally) in later.iter().zip(&mut tallies) {
                    let upgraded = upgrade(from, to, &schema).and_then(|it| {
                        engine_in(to).compile_document(URI, it.schema.to_document().unwrap())
                    });
                    for test in tests.items() {
                        let name = format!("{from} to {to}, {}", case.get("description").unwrap());
                        let instance = parse(&test.get("data").unwrap().to_string());
                        tally.check(
                            &name,
                            &upgraded,
                            &instance,
                            test.get("valid").unwrap().as_bool().unwrap(),
                        );
                    }
                }
            }
        }
        println!("{from}: {remote} tests need remote documents");
        for (to, tally) in later.iter().zip(&tallies) {
            tally.assert_all_kept(&format!("{from} to {to}"), size);
        }
    }
}

#[test]
#[ignore = "needs the public test data"]
fn schemastore_files_keep_their_verdicts() {
    let (suite, mut engine, mut tally) =
        (data("schemastore"), engine_in("2020-12"), Tally::default());
    engine.options_mut().format_assertion = FormatAssertion::Off;
    engine.map("https://json.schemastore.org/", suite.join("schemas"));
    engine.map("https://www.schemastore.org/", suite.join("schemas"));
    for path in files(suite.join("schemas")) {
        let target = uri::from_path(&path);
        let upgraded = engine
            .upgrade(&target, "2020-12")
            .and_then(|it| engine.compile_document(&target, it.schema.to_document().unwrap()));
        if let Err(error) = &upgraded {
            assert!(
                engine.compile(&target).is_err(),
                "{target} compiles only before its upgrade: {error}"
            );
        }
        for (part, valid) in [("valid", true), ("invalid", false)] {
            for file in files(suite.join(part).join(path.file_stem().unwrap())) {
                tally.check(&file.display().to_string(), &upgraded, &read(&file), valid);
            }
        }
    }
    tally.assert_all_kept("SchemaStore to 2020-12", 724);
}

#[test]
fn what_moves_is_told_to_other_documents() {
    let schema = r#"{"$id": "urn:x:a", "definitions": {"pair": {"items": [{"x-in": {}}]}},
            "properties": {"a": {}}}"#;
    let upgraded = upgrade("draft-07", "2020-12", schema).unwrap();
    assert!(upgraded.losses.iter().all(|it| it.cause == Cause::Moved));
    assert_eq!(upgraded.losses.len(), 2);
    for document in [URI, "urn:x:a"] {
        let moved = |fragment| upgraded.moved(document, fragment);
        assert_eq!(moved("/definitions/pair").unwrap(), "/$defs/pair");
        assert_eq!(
            moved("/definitions/pair/items/0/x-in").unwrap(),
            "/$defs/pair/prefixItems/0/x-in"
        );
        assert_eq!(moved("/properties/a"), None);
    }
    assert_eq!(upgraded.moved("urn:x:other", "/definitions/pair"), None);
}

#[test]
fn a_schema_that_is_only_assumed_to_be_new_is_not_passed_over_in_silence() {
    let old = r#"{"items": [{}]}"#;
    let unchanged = upgrade("2020-12", "2020-12", old).unwrap();
    assert!(!unchanged.is_changed);
    let missing = Subject::MissingDialect { likely: None };
    assert!(unchanged.losses[0].is_about(&missing));
    let refused = upgrade("2020-12", "draft-07", old).unwrap_err();
    assert!(refused.diagnostics()[0].is_about(&missing));
}
