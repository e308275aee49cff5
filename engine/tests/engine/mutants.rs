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
