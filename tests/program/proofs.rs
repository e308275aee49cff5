//! Seeded property tests of what the solver proves, against a search by brute force.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use schemascope::engine::diff::{DiffOptions, Verdict};
use schemascope::engine::mutate::Outcome;
use schemascope::engine::{Cancel, Document, Engine, Json, Schema};
use serde_json::{Value, json};

use crate::properties::schema;

/// Every small value from the names and scalars that the generated schemas use.
static VALUES: LazyLock<Vec<Document>> = LazyLock::new(|| {
    let scalars = concat!(
        "null true false 0 1 1.0 2 3 6 -3 1.5 0.5 4.5 [] {} ",
        r#""" "a" "b" "ab" "a1" "ba" "abb" "é😀""#
    );
    let few = r#"null 1 1.5 6 "a" "b" [] [1] {} {"a":1}"#;
    let mut texts: Vec<String> = scalars.split(' ').map(str::to_owned).collect();
    let names = ["a", "b", "kind", "é", "ab", "z"];
    for value in scalars.split(' ').chain(few.split(' ')) {
        texts.extend([
            format!("[{value}]"),
            format!("[[{value}]]"),
            format!(r#"{{"a":{{"a":{value}}}}}"#),
        ]);
        texts.extend(names.map(|name| format!(r#"{{"{name}":{value}}}"#)));
    }
    for (one, other) in few
        .split(' ')
        .flat_map(|one| few.split(' ').map(move |other| (one, other)))
    {
        texts.extend([
            format!("[{one},{other}]"),
            format!("[{one},{other},{other}]"),
            format!("[1,{one},{other}]"),
        ]);
        for (index, first) in names.iter().enumerate() {
            texts.extend(
                names[..index]
                    .iter()
                    .map(|second| format!(r#"{{"{first}":{one},"{second}":{other}}}"#)),
            );
        }
        texts.push(format!(r#"{{"a":{one},"b":1,"kind":{other}}}"#));
    }
    texts
        .into_iter()
        .map(|text| Document::parse_json(text).unwrap())
        .collect()
});

/// With a definition that recurs through a property and through items.
fn recursive() -> impl Strategy<Value = Value> {
    (
        schema(&["#/$defs/shared"]),
        schema(&[]),
        select(&["properties", "items", "none"][..]),
    )
        .prop_map(|(root, own, way)| {
            let again = json!({"$ref": "#/$defs/shared"});
            let recursion = match way {
                "properties" => json!({"properties": {"a": again}}),
                "items" => json!({"items": again}),
                _ => json!(true),
            };
            json!({"allOf": [root], "$defs": {"shared": {"allOf": [own, recursion]}}})
        })
}

fn compile(schema: &Value, dialect: &str) -> Option<Schema> {
    let mut engine = Engine::new();
    engine.options_mut().default_dialect = dialect.to_owned();
    engine
        .compile_document("urn:x:s", Document::try_from(schema).unwrap())
        .ok()
}

/// The schema with one subschema replaced.
fn edited(schema: &Value, place: Index, part: Value) -> Value {
    let compiled = compile(schema, "2020-12").unwrap();
    let pointers: Vec<String> = compiled
        .subschemas()
        .skip(1)
        .map(|it| it.value().pointer())
        .collect();
    let mut copy = schema.clone();
    *copy.pointer_mut(place.get::<String>(&pointers)).unwrap() = part;
    copy
}

fn tells_apart(value: &Document, [accepting, refusing]: [&Schema; 2]) -> bool {
    accepting.is_valid(value) == Ok(true) && refusing.is_valid(value) == Ok(false)
}

fn check_diff(old: &Schema, new: &Schema) -> Result<(), TestCaseError> {
    let diff = old
        .diff(new, &DiffOptions::default(), &Cancel::new())
        .unwrap();
    for (answer, sides) in [(diff.backward, [old, new]), (diff.forward, [new, old])] {
        for found in &answer.breaks {
            prop_assert!(tells_apart(&found.witness.to_document().unwrap(), sides));
        }
        if answer.verdict == Verdict::Compatible {
            let contradiction = VALUES.iter().find(|value| tells_apart(value, sides));
            prop_assert_eq!(contradiction.map(Document::text), None);
        }
        // Nothing that is generated is opaque, so only an intricate `uniqueItems` can be undecided.
        let has_unique = sides
            .iter()
            .any(|it| it.root().value().to_string().contains("uniqueItems"));
        prop_assert!(answer.verdict != Verdict::Unknown || has_unique);
    }
    Ok(())
}

proptest! {
    #![proptest_config(Config {
        cases: std::env::var("PROPTEST_CASES").map_or(1500, |it| it.parse().unwrap()),
        rng_seed: RngSeed::Fixed(18),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn no_value_contradicts_a_proof_about_two_schemas(old in recursive(), new in recursive()) {
        check_diff(&compile(&old, "2020-12").unwrap(), &compile(&new, "2020-12").unwrap())?;
    }

    #[test]
    fn no_value_contradicts_a_proof_about_an_edit(
        old in recursive(),
        place in any::<Index>(),
        part in schema(&[]),
    ) {
        let new = edited(&old, place, part);
        check_diff(&compile(&old, "2020-12").unwrap(), &compile(&new, "2020-12").unwrap())?;
    }

    #[test]
    fn no_value_contradicts_a_proof_across_dialects(
        text in schema(&[]),
        dialect in select(&["draft-04", "draft-07", "2019-09"][..]),
    ) {
        if let Some(old) = compile(&text, dialect) {
            check_diff(&old, &compile(&text, "2020-12").unwrap())?;
        }
    }

    #[test]
    fn a_mutant_does_what_the_edited_schema_would(text in recursive()) {
        let real = compile(&text, "2020-12").unwrap();
        let source = real.root().source().document();
        for mutant in real.mutate(&[], &Cancel::new()).unwrap() {
            let keyword = source.value_at(mutant.place.span.start);
            let name = keyword.as_member().unwrap().name();
            // Without `contains` its bounds and its annotations would go too.
            if !mutant.change.ends_with(" removed") || name.ends_with("ontains") {
                continue;
            }
            let mut copy = Json::from(source.root());
            copy.at_mut(&keyword.parent().unwrap().pointer()).unwrap().remove(name);
            let edited = compile(&(&copy).into(), "2020-12").unwrap();
            let differs = |value: &Document| real.is_valid(value) != edited.is_valid(value);
            match mutant.outcome {
                Outcome::Equivalent => prop_assert!(!VALUES.iter().any(differs), "{}", name),
                Outcome::Missed { instance, .. } => {
                    prop_assert!(differs(&instance.to_document().unwrap()), "{}", name)
                }
                _ => {}
            }
        }
    }
}
