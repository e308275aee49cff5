//! Suggested tests: what they reach, and that what is said about them is true.

use std::path::PathBuf;

use schemascope_engine::coverage::Coverage;
use schemascope_engine::suggest::{Suggestion, Suggestions};
use schemascope_engine::{Cancel, Cause, Document, Engine, Reach, Schema};

fn compile(text: &str) -> Schema {
    let mut engine = Engine::new();
    engine.options_mut().reach = Reach::Definitions;
    engine.options_mut().offline = true;
    engine
        .compile_document(
            "https://example.com/schema",
            Document::parse_json(text).unwrap(),
        )
        .unwrap()
}

/// Suggests, and replays the cases to check their verdicts and the reported coverage.
fn suggest(schema: &Schema, instances: &[&str]) -> Suggestions {
    let documents: Vec<_> = instances
        .iter()
        .map(|&text| Document::parse_json(text).unwrap())
        .collect();
    let values: Vec<_> = documents.iter().map(Document::root).collect();
    let found = schema.suggest(&values, &Cancel::new()).unwrap();
    let mut coverage = Coverage::new(schema);
    for document in &documents {
        schema
            .evaluation(document)
            .plugin(&mut coverage)
            .run()
            .unwrap();
    }
    for case in &found.cases {
        let document = case.instance.to_document().unwrap();
        assert_eq!(
            schema
                .evaluation(&document)
                .plugin(&mut coverage)
                .run()
                .unwrap(),
            case.valid,
            "{case:?}"
        );
    }
    let branches = coverage.report().totals().branches;
    assert_eq!(found.coverage.totals().branches, branches);
    assert_eq!(found.unreached.len(), branches.total - branches.covered);
    found
}

fn unreached(found: &Suggestions) -> Vec<&str> {
    found
        .unreached
        .iter()
        .map(|it| it.description.as_str())
        .collect()
}

fn case<'a>(found: &'a Suggestions, description: &str) -> &'a Suggestion {
    let case = found
        .cases
        .iter()
        .find(|case| case.description == description);
    case.unwrap_or_else(|| panic!("no {description:?} in {:?}", found.cases))
}

const ORDER: &str = r#"{
    "type": "object", "required": ["id", "quantity"], "additionalProperties": false,
    "properties": {
        "id": {"type": "string", "pattern": "^[A-Z]{2}-\\d{3}$"},
        "quantity": {"type": "integer", "minimum": 1, "maximum": 99},
        "tags": {"type": "array", "items": {"enum": ["new", "gift"]}, "uniqueItems": true}
    }
}"#;

#[test]
fn every_kind_of_keyword_is_covered_from_the_schema_alone() {
    let schemas = [
        ORDER,
        r#"{"type": "number", "exclusiveMinimum": 0.25, "exclusiveMaximum": 0.5,
            "multipleOf": 0.1}"#,
        r#"{"type": "integer", "minimum": 9007199254740993}"#,
        r#"{"type": "string", "minLength": 8, "maxLength": 12,
            "pattern": "^(?=.*\\d)(?=.*[A-Z])\\w+$"}"#,
        r#"{"pattern": "^(ab|cd)-\\1$"}"#,
        r#"{"$schema": "http://json-schema.org/draft-07/schema#", "items": [{"format": "date-time"},
            {"format": "uri-reference"}, {"format": "regex"}],
            "additionalItems": {"format": "email"}}"#,
        r#"{"dependentRequired": {"a": ["b"]}, "dependentSchemas": {"c": {"required": ["d"]}},
            "maxProperties": 3}"#,
        r#"{"propertyNames": {"maxLength": 4}, "patternProperties": {"^x-": {"const": 1}},
            "minProperties": 2}"#,
        r#"{"contains": {"type": "null"}, "minContains": 2, "maxContains": 3}"#,
        r#"{"items": {"type": "object", "required": ["a"]}, "minItems": 3, "uniqueItems": true}"#,
        r#"{"prefixItems": [{"type": "string"}], "unevaluatedItems": false}"#,
        r#"{"allOf": [{"properties": {"a": {"type": "null"}}}],
            "unevaluatedProperties": {"type": "boolean"}}"#,
        r#"{"oneOf": [{"multipleOf": 3}, {"multipleOf": 5}], "not": {"const": 3},
            "anyOf": [{"minimum": 2}, false]}"#,
        r#"{"if": {"properties": {"kind": {"const": "a"}}, "required": ["kind"]},
            "then": {"properties": {"size": {"minimum": 3}}}, "else": {"required": ["other"]}}"#,
        r##"{"oneOf": [{"type": "array", "minItems": 2,
            "items": {"$ref": "#"}}, {"const": "leaf"}]}"##,
        r##"{"$dynamicAnchor": "node", "$ref": "tree", "properties": {"name": {"type": "string"}},
            "$defs": {"tree":
            {"$id": "tree", "$dynamicAnchor": "node",
            "properties": {"next": {"$dynamicRef": "#node"}}}}}"##,
    ];
    for text in schemas {
        let found = suggest(&compile(text), &[]);
        assert_eq!(unreached(&found), [""; 0], "{text}");
        assert!(
            found.cases.iter().any(|it| it.valid) && found.cases.iter().any(|it| !it.valid),
            "{text}"
        );
    }
}

#[test]
fn a_failing_case_has_one_fault() {
    let schema = compile(ORDER);
    let found = suggest(&schema, &[]);
    assert!(found.cases.iter().filter(|case| !case.valid).count() >= 10);
    for case in found.cases.iter().filter(|case| !case.valid) {
        let document = case.instance.to_document().unwrap();
        assert_eq!(
            schema
                .evaluation(&document)
                .explain()
                .unwrap()
                .findings
                .len(),
            1,
            "{case:?}"
        );
    }
}

#[test]
fn cases_start_from_a_valid_instance() {
    let found = suggest(
        &compile(ORDER),
        &["[]", r#"{"id": "XY-123", "quantity": 7}"#],
    );
    assert_eq!(
        case(&found, "quantity below the minimum")
            .instance
            .to_string(),
        r#"{"id":"XY-123","quantity":0}"#
    );
    assert_eq!(
        case(&found, r#"the instance without "id""#)
            .instance
            .to_string(),
        r#"{"quantity":7}"#
    );
    let repeated = &case(&found, "tags with a repeated item").instance;
    assert_eq!(
        repeated.to_string(),
        r#"{"id":"XY-123","quantity":7,"tags":["new","new"]}"#
    );
}

#[test]
fn nothing_is_suggested_for_what_is_covered() {
    assert!(
        suggest(&compile(r#"{"minimum": 1}"#), &["0", "1"])
            .cases
            .is_empty()
    );
}

#[test]
fn the_result_is_repeatable() {
    let run = || format!("{:?}", suggest(&compile(ORDER), &[]).cases);
    assert_eq!(run(), run());
}

#[test]
fn what_is_out_of_reach_is_listed() {
    let found = suggest(
        &compile("{\"$defs\": {\n\"unused\": {\"minimum\": 1}}}"),
        &[],
    );
    assert_eq!(
        unreached(&found),
        ["minimum never passes", "minimum never fails"]
    );
    assert_eq!(found.unreached[0].place.position.line, 2);
}

#[test]
fn huge_and_endless_values_are_not_built() {
    let schemas = [
        (r#"{"maxLength": 1000000000}"#, "maxLength never fails"),
        (
            r#"{"maxItems": 1e30, "minProperties": 1000000000}"#,
            "maxItems never fails",
        ),
        (
            r##"{"type": "object", "required": ["a"], "properties": {"a": {"$ref": "#"}}}"##,
            "$ref never passes",
        ),
        (
            r##"{"properties": {"a": {"$ref": "#/properties/a"}}}"##,
            "$ref never fails",
        ),
    ];
    for (text, missing) in schemas {
        let found = suggest(&compile(text), &[]);
        assert!(
            unreached(&found).contains(&missing),
            "{text}: {:?}",
            unreached(&found)
        );
        assert!(
            found
                .cases
                .iter()
                .all(|case| case.instance.to_string().len() < 100),
            "{text}"
        );
    }
}

#[test]
fn it_can_be_cancelled() {
    let cancel = Cancel::new();
    cancel.cancel();
    assert_eq!(
        compile(ORDER).suggest(&[], &cancel).unwrap_err().cause(),
        &Cause::Cancelled
    );
}

#[test]
#[ignore = "needs the public test data"]
fn nearly_all_branches_of_the_benchmark_schemas_are_reached() {
    let entries = std::fs::read_dir(public_data().join("benchmark")).unwrap();
    let mut folders: Vec<_> = entries
        .map(|it| it.unwrap().path())
        .filter(|path| path.is_dir())
        .collect();
    folders.sort();
    let mut sum = 0.0;
    for folder in &folders {
        let schema = compile(&std::fs::read_to_string(folder.join("schema.json")).unwrap());
        let start = std::time::Instant::now();
        let found = suggest(&schema, &[]);
        let branches = found.coverage.totals().branches;
        println!(
            "{:<22}{:>6.1}% {:>5} of {:<5} {:>5} cases, {:>4} valid, {:.1?}",
            folder.file_name().unwrap().to_string_lossy(),
            branches.percent(),
            branches.covered,
            branches.total,
            found.cases.len(),
            found.cases.iter().filter(|case| case.valid).count(),
            start.elapsed(),
        );
        assert!(branches.percent() >= 94.0);
        sum += branches.percent();
    }
    let average = sum / folders.len() as f64;
    println!("average {average:.1}%");
    assert!(average >= 99.0);
}

#[test]
fn an_example_uses_the_authors_values_and_what_names_suggest() {
    let schema = compile(
        r##"{"required": ["id"], "properties": {
        "id": {"type": "string", "pattern": "^[A-Z]{2}$"}, "contactEmail": {"type": "string"},
        "port": {"type": "integer", "maximum": 9999}, "mode": {"enum": ["a", "b"], "default": "b"},
        "old": {"deprecated": true}, "children": {"type": "array", "items": {"$ref": "#"}}}}"##,
    );
    let mut example = schema.example().unwrap();
    assert_eq!(schema.is_valid(&example.to_document().unwrap()), Ok(true));
    example.remove("id");
    assert_eq!(
        example.to_string(),
        r#"{"contactEmail":"name@example.com","port":8080,"mode":"b","children":[]}"#
    );
    assert_eq!(
        compile(r#"{"type": "integer", "minimum": 2, "maximum": 1}"#).example(),
        None
    );
}

#[test]
#[ignore = "needs the public test data"]
fn every_schemastore_schema_has_a_valid_example() {
    let mut made = 0;
    for entry in std::fs::read_dir(public_data().join("schemastore/schemas")).unwrap() {
        let path = entry.unwrap().path();
        let mut engine = Engine::new();
        engine.options_mut().offline = true;
        let schema = match engine.compile(&path.to_string_lossy()) {
            Err(error) if matches!(error.cause(), Cause::Unavailable(_)) => continue,
            compiled => compiled.unwrap(),
        };
        let example = schema
            .example()
            .unwrap_or_else(|| panic!("{}", path.display()));
        assert_eq!(schema.is_valid(&example.to_document().unwrap()), Ok(true));
        made += 1;
    }
    assert!(made > 200, "{made}");
}

fn public_data() -> PathBuf {
    let fallback = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    std::env::var_os("SCHEMASCOPE_TEST_DATA").map_or_else(fallback, PathBuf::from)
}

#[test]
fn each_limit_is_tested_from_both_sides() {
    let schema = compile(r#"{"type": "integer", "minimum": 10, "exclusiveMaximum": 20}"#);
    let found = suggest(&schema, &["15", "0", "99", "null", "10"]);
    let cases = found
        .cases
        .iter()
        .map(|it| (it.instance.to_string(), it.valid));
    let wanted = [("19", true), ("9", false), ("20", false)];
    assert_eq!(
        Vec::from_iter(cases),
        wanted.map(|(text, valid)| (text.to_owned(), valid))
    );
}

#[test]
fn each_value_of_a_short_enum_gets_a_case() {
    let schema = compile(
        r#"{"required": ["id"], "properties": {
            "status": {"enum": ["open", "paid", "shipped"]},
            "size": {"enum": [1, "two"], "type": "integer"},
            "month": {"enum": [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]}}}"#,
    );
    let found = suggest(
        &schema,
        &[r#"{"id": 7, "status": "open", "size": 1, "month": 3}"#],
    );
    let listed = found.cases.iter().filter(|case| case.valid);
    let listed: Vec<_> = listed.map(|case| case.description.as_str()).collect();
    assert_eq!(
        listed,
        [r#"status that is "paid""#, r#"status that is "shipped""#]
    );
    assert_eq!(
        case(&found, listed[0]).instance.to_string(),
        r#"{"id":7,"status":"paid","size":1,"month":3}"#
    );
}
