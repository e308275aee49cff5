//! `validate --fix`, `--summary`, and the reports for CI.

use serde_json::{Value, json};

use crate::{Scratch, assert_holds};

const SCHEMA: (&str, &str) = (
    "s.schema.json",
    r#"{"properties": {"kind": {"enum": ["click", "buy"]}, "tags": {"items": {"type": "string"}},
        "id": {"anyOf": [{"type": "null"}, {"properties": {"n": {"type": "integer"}},
        "type": "object"}]}},
        "additionalProperties": false}"#,
);

#[test]
fn causes_lead_and_the_tree_is_a_flag_away() {
    let scratch = Scratch::with(&[SCHEMA, ("i.json", r#"{"id": {"n": true}}"#)]);
    let out = scratch.run("validate s.schema.json i.json").exits(1).out;
    assert!(
        out.starts_with("i.json:1:14: error: true is a boolean") && out.lines().count() == 5,
        "{out}"
    );
    assert_holds(
        &scratch
            .run("validate s.schema.json i.json --tree")
            .exits(1)
            .out,
        "the closest",
    );
}

#[test]
fn fix_makes_only_the_certain_changes() {
    let scratch = Scratch::with(&[
        SCHEMA,
        ("a.yaml", "knid: clik # why\nextra: 1\n---\nknid: buy\n"),
        (
            "b.jsonl",
            "{\"knid\": \"buy\"}\r\n{\r\n{\"knid\": \"buy\", \"id\": {\"n\": \"1\"}}\r\n",
        ),
        ("c.toml", "kind = 'Buy'"),
    ]);
    let ran = scratch
        .run("validate s.schema.json a.yaml b.jsonl c.toml --fix")
        .exits(2);
    assert_eq!(
        scratch.read("a.yaml"),
        "kind: click # why\nextra: 1\n---\nkind: buy\n"
    );
    assert_eq!(
        scratch.read("b.jsonl"),
        "{\"kind\": \"buy\"}\r\n{\r\n{\"kind\": \"buy\", \"id\": {\"n\": 1}}\r\n"
    );
    assert_eq!(scratch.read("c.toml"), "kind = 'buy'");
    assert_holds(&ran.err, "b.jsonl:3: fixed: Remove the quotes");
    assert_holds(&ran.out, "\"extra\" is not allowed");
    scratch.write("s/d.json", r#"{"kind": "clik"}"#);
    scratch.run("validate --auto s --fix").exits(0);
    assert_holds(
        &scratch.run("validate s.schema.json - --fix").exits(2).err,
        "only a file",
    );
}

#[test]
fn a_summary_counts_by_keyword_and_place() {
    let mut lines = vec![r#"{"kind": "clik"}"#.to_owned(); 27];
    lines.extend([r#"{"kind": "Buy"}"#.to_owned(), "{}".to_owned()]);
    lines.extend((0..300).map(|number| format!(r#"{{"tags": ["a", {number}]}}"#)));
    let scratch = Scratch::with(&[SCHEMA, ("i.jsonl", &lines.join("\n"))]);
    assert_eq!(
        scratch
            .run("validate s.schema.json i.jsonl --summary")
            .exits(1)
            .out,
        "300 ████████████ /tags/*  must be a string: many different values\n \
         28 ██           /kind    not an allowed value: \"clik\" (27), \"Buy\" (1)\n\
         329 instances: 1 valid, 328 invalid\n"
    );
}

fn awkward() -> Scratch {
    Scratch::with(&[SCHEMA, ("a,b%.jsonl", "{}\n{\"é<&\\n::x{\": 1}\n[")])
}

#[test]
fn json_has_a_line_for_each_value() {
    let out = awkward()
        .run("validate s.schema.json a,b%.jsonl --output json")
        .exits(2)
        .out;
    let lines: Vec<Value> = out
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect();
    assert_eq!(
        lines[0],
        json!({"file": "a,b%.jsonl", "line": 1, "valid": true, "errors": []})
    );
    let error = &lines[1]["errors"][0];
    assert_eq!(
        (&error["instanceLocation"], &error["line"], &error["column"]),
        (&json!("/é<&\n::x{"), &json!(2), &json!(2))
    );
    assert!(
        error["absoluteKeywordLocation"]
            .as_str()
            .unwrap()
            .ends_with("#/additionalProperties")
    );
}

#[test]
fn reports_escape_users_text_and_hold_what_was_not_judged() {
    let scratch = awkward();
    let report = |output: &str| {
        scratch
            .run(&format!(
                "validate s.schema.json a,b%.jsonl --output {output}"
            ))
            .exits(2)
    };
    let github = report("github").out;
    assert!(
        github.starts_with("::error file=a%2Cb%25.jsonl,line=2,col=2,")
            && github.lines().count() == 2,
        "{github}"
    );
    let junit = report("junit").out;
    assert_holds(&junit, "tests=\"3\" failures=\"1\" errors=\"1\"");
    assert_holds(&junit, "é&lt;&amp;");
    let run = &report("sarif").json()["runs"][0];
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    assert_eq!(run["results"][1]["ruleId"], "syntax");
    assert_eq!(
        run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a,b%25.jsonl"
    );

    scratch.write("t.schema.json", r#"{"minimun": 1}"#);
    assert_holds(
        &scratch
            .run("check t.schema.json --output github")
            .exits(0)
            .out,
        "::warning file=t.schema.json,line=1,",
    );
    let log = scratch
        .run("check t.schema.json --output sarif")
        .exits(0)
        .json();
    assert_eq!(log["runs"][0]["results"][0]["ruleId"], "misspelled-keyword");
}
