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

#[test]
fn an_upgrade_keeps_the_comments_of_what_it_moves_and_names_what_it_cannot_read() {
    let schema = "$schema: http://json-schema.org/draft-07/schema#
items:
  # one
  - type: string # two
additionalItems: false # three
dependencies:
  # four
  a: [b] # five
  # six
  c: {required: [d]} # seven
properties:
  p:
    $ref: '#' # eight
    # nine
    maximum: 1 # ten
";
    let scratch = Scratch::with(&[
        ("s.schema.yaml", schema),
        (
            "s.test.json",
            r#"{"target": "s.schema.yaml#/items/0", "tests": [{"#,
        ),
    ]);
    assert_holds(
        &scratch.run("upgrade . --write").exits(0).err,
        "s.test.json does not parse",
    );
    let upgraded = scratch.read("s.schema.yaml");
    assert_holds(
        &upgraded,
        "prefixItems:\n  # one\n  - type: string # two\nitems: false # three\n",
    );
    for word in ["four", "five", "six", "seven", "eight", "nine", "ten"] {
        assert_eq!(
            upgraded.matches(&format!("# {word}")).count(),
            1,
            "{word} in {upgraded}"
        );
    }
}

#[test]
fn data_that_a_glob_finds_is_not_rewritten_as_a_schema() {
    let data = r#"{"id": "x", "titel": "y"}"#;
    let scratch = Scratch::with(&[("data.json", data), ("s.schema.json", data)]);
    for command in ["check *.json --fix", "upgrade *.json --write"] {
        let ran = scratch
            .run(&format!("{command} --dialect draft-04"))
            .exits(0);
        assert_holds(&ran.err, "data.json: not rewritten");
    }
    assert_eq!(scratch.read("data.json"), data);
    scratch.run("check *.json data.json --fix").exits(0);
    assert_holds(&scratch.read("data.json"), "title");
    assert_holds(
        &scratch.read("s.schema.json"),
        r#""$id": "x", "title": "y""#,
    );
}
