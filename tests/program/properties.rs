//! Seeded property tests, against serde_json, the `jsonschema` crate, the `regex` engine and
//! ourselves.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use schemascope::engine::bundle::BundleOptions;
use schemascope::engine::document::NoticeKind;
use schemascope::engine::{Document, Engine, Json, OutputFormat, Plugin, Schema};
use serde_json::{Map, Value, json};

const NAMES: [&str; 4] = ["a", "b", "kind", "é"];

fn scalar() -> impl Strategy<Value = Value> + Clone {
    let texts = ["", "a", "b", "ab", "a1", "é😀", "\"\\\n"].map(Value::from);
    select(
        [
            &[
                Value::Null,
                json!(true),
                json!(false),
                json!(0),
                json!(1),
                json!(-3),
                json!(6),
                json!(1.5),
                json!(12_345_678_901_i64),
            ][..],
            &texts,
        ]
        .concat(),
    )
}

fn object_of(values: impl Strategy<Value = Value>, most: usize) -> impl Strategy<Value = Value> {
    prop::collection::vec((select(&NAMES[..]), values), 0..=most).prop_map(|members| {
        members
            .into_iter()
            .map(|(name, value)| (name.to_owned(), value))
            .collect::<Map<_, _>>()
            .into()
    })
}

pub fn instance() -> impl Strategy<Value = Value> {
    scalar().prop_recursive(3, 16, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            object_of(inner, 4)
        ]
    })
}

fn keyword<S: Strategy<Value: Into<Value>> + 'static>(
    names: &'static [&'static str],
    value: S,
) -> BoxedStrategy<(&'static str, Value)> {
    (select(names), value.prop_map(Into::into)).boxed()
}

/// A 2020-12 schema whose references go to the given targets.
pub fn schema(targets: &'static [&'static str]) -> BoxedStrategy<Value> {
    let types = || {
        select(
            &[
                "object", "array", "string", "number", "integer", "boolean", "null",
            ][..],
        )
    };
    let mut assertions = vec![
        keyword(&["type"], types()),
        keyword(
            &["type"],
            prop::collection::btree_set(types(), 1..3).prop_map(Vec::from_iter),
        ),
        keyword(&["const"], instance()),
        keyword(&["enum"], prop::collection::vec(scalar(), 1..9)),
        keyword(
            &[
                "minimum",
                "maximum",
                "exclusiveMinimum",
                "exclusiveMaximum",
                "multipleOf",
            ],
            select(vec![json!(1), json!(2), json!(1.5)]),
        ),
        keyword(
            &[
                "minLength",
                "maxLength",
                "minItems",
                "maxItems",
                "minProperties",
                "maxProperties",
                "minContains",
                "maxContains",
            ],
            0..3,
        ),
        keyword(
            &["pattern"],
            select(&["^a", "b$", "^[a-z]+\\d?$", "^..$"][..]),
        ),
        keyword(&["uniqueItems"], any::<bool>()),
        keyword(&["required"], prop::sample::subsequence(&NAMES[..], 0..=3)),
        keyword(&["dependentRequired"], Just(json!({"a": ["b"]}))),
        keyword(
            &["properties"],
            select(vec![json!("a"), json!("b"), json!(1), json!(6)])
                .prop_map(|kind| json!({"kind": {"const": kind}})),
        ),
    ];
    if !targets.is_empty() {
        assertions.push(keyword(&["$ref"], select(targets)));
    }
    let gather = |keywords: BoxedStrategy<(&'static str, Value)>| {
        prop::collection::vec(keywords, 0..4).prop_map(|all| {
            Value::from(
                all.into_iter()
                    .map(|(name, value)| (name.to_owned(), value))
                    .collect::<Map<_, _>>(),
            )
        })
    };
    let assertion = prop::strategy::Union::new(assertions).boxed();
    let leaf =
        prop_oneof![1 => any::<bool>().prop_map(Value::from), 5 => gather(assertion.clone())];
    let single = &[
        "items",
        "contains",
        "not",
        "if",
        "then",
        "else",
        "additionalProperties",
        "propertyNames",
        "unevaluatedProperties",
        "unevaluatedItems",
    ];
    let nest = move |inner: BoxedStrategy<Value>| {
        gather(
            prop_oneof![
                2 => assertion.clone(),
                4 => keyword(single, inner.clone()),
                3 => keyword(&["allOf", "anyOf", "oneOf", "prefixItems"],
                    prop::collection::vec(inner.clone(), 1..5)),
                3 => keyword(&["properties", "patternProperties", "dependentSchemas"],
                    object_of(inner, 3)),
            ]
            .boxed(),
        )
    };
    leaf.prop_recursive(3, 24, 4, nest).boxed()
}

fn document(value: &Value) -> Document {
    Document::try_from(value).unwrap()
}

fn compile(schema: &Value) -> Schema {
    Engine::new()
        .compile_document("https://example.com/schema", document(schema))
        .unwrap()
}

fn with_definition(root: Value, definition: Value) -> Value {
    json!({"allOf": [root], "$defs": {"shared": definition}})
}

struct Bystander;

impl Plugin for Bystander {}

/// JSON with one or two characters changed, which is often still JSON.
fn damaged_json() -> impl Strategy<Value = String> {
    let pieces = [
        "",
        "\"",
        "\\",
        "\\u00e9",
        "\\ud83d\\ude00",
        ",",
        ":",
        "[",
        "]",
        "{",
        "}",
        "0",
        "-",
        ".",
        "e",
        "E+",
        " ",
        "\n",
        "\t",
        "\u{1}",
        "é",
        "null",
        "//",
    ];
    (
        instance(),
        any::<bool>(),
        prop::collection::vec(
            (
                any::<prop::sample::Index>(),
                0..2_usize,
                select(pieces.to_vec()),
            ),
            0..3,
        ),
    )
        .prop_map(|(value, is_pretty, edits)| {
            let mut text = if is_pretty {
                format!("{value:#}")
            } else {
                value.to_string()
            };
            for (at, removed, piece) in edits {
                let start = text.floor_char_boundary(at.index(text.len() + 1));
                text.replace_range(start..text.ceil_char_boundary(start + removed), piece);
            }
            text
        })
}

proptest! {
    #![proptest_config(Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn our_parser_agrees_with_serde_json(text in damaged_json()) {
        let is_standard = |document: &Document| {
            document
                .notices()
                .iter()
                .all(|it| matches!(it.kind, NoticeKind::DuplicateKey(_)))
        };
        let ours = Document::parse_json(text.as_str())
            .ok()
            .filter(is_standard)
            .map(|it| Value::from(it.root()));
        let theirs = serde_json::from_str::<Value>(&text);
        // Numbers beyond `f64` are JSON, which serde_json cannot hold.
        prop_assume!(
            !theirs
                .as_ref()
                .is_err_and(|error| error.to_string().contains("out of range"))
        );
        prop_assert_eq!(ours, theirs.ok());
    }

    #[test]
    fn yaml_that_we_write_reads_back(value in instance()) {
        let json = Json::from(&value);
        prop_assert_eq!(
            Json::from(Document::parse_yaml(json.to_yaml()).unwrap().root()),
            json
        );
    }

    #[test]
    fn verdicts_agree_with_the_jsonschema_crate(
        root in schema(&["#/$defs/shared"]),
        shared in schema(&[]),
        instances in prop::collection::vec(instance(), 8),
    ) {
        let schema = with_definition(root, shared);
        let (ours, theirs) = (
            compile(&schema),
            jsonschema::draft202012::new(&schema).unwrap(),
        );
        for instance in instances {
            prop_assert_eq!(
                ours.is_valid(&document(&instance)).unwrap(),
                theirs.is_valid(&instance),
                "{} against {}",
                instance,
                schema
            );
        }
    }

    #[test]
    fn the_optimised_path_the_plain_one_and_all_outputs_agree(
        root in schema(&["#/$defs/shared"]),
        shared in schema(&[]),
        instances in prop::collection::vec(instance(), 4),
    ) {
        let schema = compile(&with_definition(root, shared));
        for instance in instances.iter().map(document) {
            let valid = schema.is_valid(&instance).unwrap();
            prop_assert_eq!(
                schema
                    .evaluation(&instance)
                    .plugin(&mut Bystander)
                    .run()
                    .unwrap(),
                valid
            );
            prop_assert_eq!(
                schema
                    .evaluation(&instance)
                    .explain()
                    .unwrap()
                    .causes()
                    .count()
                    == 0,
                valid
            );
            let formats = [
                OutputFormat::Flag,
                OutputFormat::Basic,
                OutputFormat::Detailed,
                OutputFormat::Verbose,
            ];
            let outputs = formats.map(|format| {
                serde_json::from_str::<Value>(
                    &schema
                        .evaluation(&instance)
                        .output(format)
                        .unwrap()
                        .to_string(),
                )
                .unwrap()
            });
            prop_assert!(outputs.iter().all(|output| output["valid"] == valid));
            let [_, basic, detailed, verbose] = outputs.each_ref().map(results);
            let watched = schema
                .evaluation(&instance)
                .plugin(&mut Bystander)
                .output(OutputFormat::Basic)
                .unwrap()
                .to_string();
            prop_assert_eq!(
                &serde_json::from_str::<Value>(&watched).unwrap(),
                &outputs[1]
            );
            prop_assert_eq!(&basic, &detailed);
            prop_assert!(
                basic.iter().all(|result| verbose.contains(result)) && (valid || !basic.is_empty())
            );
        }
    }

    #[test]
    fn a_bundle_agrees_with_its_sources(
        root in schema(&["lib/b", "c"]),
        b in schema(&["../c"]),
        c in schema(&[]),
        instances in prop::collection::vec(instance(), 4),
    ) {
        let mut engine = Engine::new();
        for (name, schema) in [("a", root), ("lib/b", b), ("c", c)] {
            engine
                .register_at(&format!("file:///project/{name}"), document(&schema))
                .unwrap();
        }
        let (separate, bundle) = (
            engine.compile("file:///project/a").unwrap(),
            engine
                .bundle("file:///project/a", &BundleOptions::default())
                .unwrap(),
        );
        let alone = Engine::new()
            .compile_document(
                "file:///elsewhere/bundle",
                bundle.schema.to_document().unwrap(),
            )
            .unwrap();
        for instance in instances.iter().map(document) {
            prop_assert_eq!(alone.is_valid(&instance), separate.is_valid(&instance));
        }
    }

        /// An empty look-behind changes no match, but sends a pattern to the backtracking crate. A
    /// reference to an empty group sends it to our own matcher.
    #[test]
    fn every_way_of_matching_agrees(
        looks in r"(\^(\(\?[=!]([ab.é]\*?|\\w|\[\^a\]\+){1,2}\$?\)){0,2})?",
        rest in r"(([ab.é]|\\d|\[\^a\]|\[a-c\]|\(a\|bc\))([*+?]|\*\?|\{1,2\})?|\\b){0,4}\$?",
        texts in prop::collection::vec("[abc1é\n]{0,5}", 12),
    ) {
        let pattern = looks + &rest;
        let ways = ["", "(?<=)", r"()\1"].map(|lead| format!("{lead}{pattern}"));
        let [quick, backtracking, own] = ways.map(|it| compile(&json!({"pattern": it})));
        for text in texts.into_iter().map(|text| document(&text.into())) {
            let verdicts = [&quick, &own].map(|schema| schema.is_valid(&text).unwrap());
            let wanted = backtracking.is_valid(&text).unwrap();
            prop_assert_eq!(verdicts, [wanted; 2], "{} on {}", pattern, text.root());
        }
    }
}

/// Every error and annotation of an output, with its two locations.
fn results(unit: &Value) -> Vec<String> {
    let own = unit.get("error").or(unit.get("annotation")).map(|it| {
        format!(
            "{} {} {it}",
            unit["keywordLocation"], unit["instanceLocation"]
        )
    });
    own.into_iter()
        .chain(
            ["errors", "annotations"]
                .iter()
                .filter_map(|name| unit[name].as_array())
                .flatten()
                .flat_map(results),
        )
        .collect()
}
