//! Schemas with one assertion altered.

use schemascope_engine::mutate::Outcome;
use schemascope_engine::{Cancel, Value};

use super::{compile, yaml};

#[track_caller]
fn check(schema: &str, tests: &str, wanted: &[&str]) {
    let tests = yaml(tests);
    let values: Vec<Value<'_>> = tests.root().items().collect();
    let mutants = compile(schema).mutate(&values, &Cancel::new()).unwrap();
    let in_words = mutants.iter().map(|mutant| match &mutant.outcome {
        Outcome::Caught(test) => format!("{}: test {test}", mutant.change),
        Outcome::Missed { instance, valid } => format!("{}: {instance} {valid}", mutant.change),
        other => format!("{}: {other:?}", mutant.change),
    });
    assert_eq!(Vec::from_iter(in_words), wanted);
}

#[test]
fn a_limit_is_caught_only_by_the_values_beside_it() {
    check(
        "{type: integer, maximum: 9}",
        "[5, 50, a]",
        &[
            "type removed: test 2",
            "type widened to allow any number: 0.5 false",
            "maximum removed: test 1",
            "maximum 9 lowered to 8: 9 true",
            "maximum 9 raised to 10: 10 false",
        ],
    );
}

#[test]
fn a_miss_starts_from_a_test_and_an_equivalent_mutant_is_proved() {
    check(
        "{required: [k], properties: {k: {type: string, enum: [a, b]}}, \
         additionalProperties: false}",
        "[{k: a}, {}]",
        &[
            r#""k" dropped from required: test 1"#,
            "type removed: Equivalent",
            "type widened to allow null: Equivalent",
            r#"enum removed: {"k":"other"} false"#,
            r#""a" dropped from enum: test 0"#,
            r#""b" dropped from enum: {"k":"b"} true"#,
            r#"additionalProperties made true: {"k":"a","extra":"a"} false"#,
        ],
    );
}

#[test]
fn contains_is_removed_with_all_that_goes_by_it() {
    let outcome = |schema: &str, change: &str| {
        let mutants = compile(schema).mutate(&[], &Cancel::new()).unwrap();
        let mutant = mutants.into_iter().find(|it| it.change == change).unwrap();
        match mutant.outcome {
            Outcome::Missed { instance, valid } => format!("{instance} {valid}"),
            other => format!("{other:?}"),
        }
    };
    for (neighbours, change, wanted) in [
        ("minContains: 2", "contains removed", "[] false"),
        (
            "minContains: 0, maxContains: 0",
            "contains removed",
            "[1] false",
        ),
        (
            "minContains: 0, unevaluatedItems: false",
            "contains removed",
            "[1] true",
        ),
        ("minContains: 0", "contains removed", "Equivalent"),
        ("minContains: 0", "minContains removed", "[] true"),
        ("minContains: 1", "minContains removed", "Equivalent"),
    ] {
        let schema = format!("{{contains: {{const: 1}}, {neighbours}}}");
        assert_eq!(outcome(&schema, change), wanted, "{schema}");
    }
}

#[test]
fn each_false_subschema_is_made_true() {
    check(
        "{properties: {a: false, b: false}, prefixItems: [true, false]}",
        "[{a: 1}, [1, 2]]",
        &[
            "properties/a made true: test 0",
            r#"properties/b made true: {"b":"a"} false"#,
            "prefixItems/1 made true: test 1",
        ],
    );
}

#[test]
fn a_long_list_of_unique_items_still_catches() {
    let test = yaml(&format!("{:?}", Vec::from_iter(0..5000)));
    let schema = compile("{uniqueItems: true, items: {maximum: 4999}}");
    let mutants = schema.mutate(&[test.root()], &Cancel::new()).unwrap();
    let lowered = mutants
        .iter()
        .find(|it| it.change.contains("lowered"))
        .unwrap();
    assert_eq!(lowered.outcome, Outcome::Caught(0));
}
