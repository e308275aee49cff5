//! `check --fix`, `upgrade` and `suggest`, end to end.

use serde_json::json;

use crate::{Scratch, assert_holds};

#[test]
fn lint_warns_and_each_rule_can_be_turned_off() {
    let scratch = Scratch::with(&[(
        "s.json",
        r#"{"minimun": 1, "minLength": 2, "maxLength": 1}"#,
    )]);
    let rules = |arguments| {
        let found = scratch.run(arguments).exits(0).json();
        Vec::from_iter(
            found
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["rule"].as_str().unwrap().to_owned()),
        )
    };
    assert_eq!(
        rules("check s.json --output json"),
        ["misspelled-keyword", "contradictory-bounds"]
    );
    assert_eq!(
        rules("check s.json --output json --disable misspelled-keyword"),
        ["contradictory-bounds"]
    );
    scratch.write(
        "schemascope.json",
        r#"{"version": 1, "disabledRules": ["contradictory-bounds"]}"#,
    );
    assert_eq!(rules("check s.json --output json"), ["misspelled-keyword"]);
    scratch.run("check s.json --disable no-such-rule").exits(2);
}

#[test]
fn a_fix_keeps_the_byte_order_mark_the_comments_and_the_line_ends() {
    let scratch = Scratch::with(&[("s.yaml", "\u{FEFF}# é\r\nminimun: 1 # low\r\n")]);
    assert_holds(
        &scratch.run("check s.yaml --fix").exits(0).out,
        "0 warnings",
    );
    assert_eq!(
        scratch.read("s.yaml"),
        "\u{FEFF}# é\r\nminimum: 1 # low\r\n"
    );
}

#[test]
fn upgrade_prints_the_later_dialect_and_refuses_an_earlier_one() {
    let schema = concat!(
        r#"{"$schema": "http://json-schema.org/draft-07/schema#", "#,
        r#""items": [true], "additionalItems": false}"#
    );
    let scratch = Scratch::with(&[("s.json", schema)]);
    assert_eq!(
        scratch.run("upgrade s.json").exits(0).json(),
        json!({"$schema": "https://json-schema.org/draft/2020-12/schema", "prefixItems": [true],
            "items": false})
    );
    assert_holds(
        &scratch.run("upgrade s.json --to draft-06").exits(2).err,
        "draft-06",
    );
}

#[test]
fn suggested_tests_pass_and_cover_the_schema() {
    let schema = r#"{"type": "object", "properties": {"code": {"pattern": "^[A-Z]{3}$"}},
            "required": ["code"]}"#;
    let scratch = Scratch::with(&[
        ("s.json", schema),
        ("i.json", r#"{"code": "EUR"}"#),
        ("broken.json", "{"),
    ]);
    let alone = scratch.run("suggest s.json").exits(0);
    scratch.write("s.test.json", &alone.out);
    scratch
        .run("test s.test.json --coverage text --fail-under 100")
        .exits(0);
    let beside_instance = scratch.run("suggest s.json i.json").exits(0).json();
    assert!(
        beside_instance["tests"]
            .as_array()
            .unwrap()
            .iter()
            .all(|case| case["valid"] == false)
    );
    assert_holds(
        &scratch.run("suggest s.json broken.json").exits(2).err,
        "broken.json:1:",
    );
}
