//! Each subcommand end to end: its output, its streams and its exit code.

use schemascope::engine::document::Encoding;
use serde_json::{Value, json};

use crate::{Scratch, assert_holds};

const PET: &str = r#"{
  "$id": "https://example.com/pet",
  "type": "object",
  "required": ["name"],
  "properties": {
    "name": {"type": "string", "title": "Name"},
    "age": {"minimum": 0}
  }
}"#;

fn pets() -> Scratch {
    Scratch::with(&[
        ("pet.json", PET),
        ("good.json", r#"{"name": "Rex"}"#),
        ("bad.json", "{\n  \"name\": \"Rex\",\n  \"age\": -1\n}"),
    ])
}

#[test]
fn text_output_names_the_place_and_shows_the_line() {
    let expected = "\
good.json: valid
bad.json:3:10: error: -1 is less than the minimum of 0
  3 |   \"age\": -1
    |          ^^
  = at /age, by minimum in pet.json:7:13
bad.json: invalid, with 1 error
2 instances: 1 valid, 1 invalid
";
    assert_eq!(
        pets()
            .run("validate pet.json good.json bad.json")
            .exits(1)
            .out,
        expected
    );
}

#[test]
fn many_lines_keep_their_order_and_a_bad_one_spoils_only_itself() {
    let scratch = pets();
    let line = |number: usize| {
        if number == 40_000 {
            "{oops\n".to_owned()
        } else {
            format!(
                "{{\"name\": \"n\", \"age\": {}}}\r\n",
                number as i64 % 3 - 1
            )
        }
    };
    let text: String = (0..60_000).map(line).collect();
    for encoding in ["UTF-8", "UTF-16LE with BOM", "UTF-16BE"] {
        scratch.write(
            "many.NDJSON",
            Encoding::named(encoding).unwrap().encode(&text).unwrap(),
        );
        let ran = scratch
            .run("validate pet.json many.NDJSON --output flag")
            .exits(2);
        let expected = (0..60_000)
            .filter(|&number| number != 40_000)
            .map(|number| format!("{{\"valid\":{}}}", number % 3 != 0));
        assert!(ran.out.lines().eq(expected));
        assert_holds(&ran.err, "many.NDJSON:40001:2: error");
    }
}

#[test]
fn instances_come_from_standard_input_and_folders() {
    let scratch = pets();
    for (input, extra, verdicts) in [
        ("{\n\"name\": \"a\"\n}", "", "true"),
        ("{}\n{\"name\": \"a\"}\n", "", "false true"),
        ("name: a\n---\n{}", " --stdin-syntax yaml", "true false"),
    ] {
        let ran = scratch.run_with(
            format!("validate pet.json - --output basic{extra}").split(' '),
            input,
        );
        assert_eq!(
            ran.out
                .lines()
                .map(|line| serde_json::from_str::<Value>(line).unwrap()["valid"].to_string())
                .collect::<Vec<_>>()
                .join(" "),
            verdicts
        );
    }
    assert_holds(&scratch.run("validate pet.json -").exits(2).err, "empty");
    assert_holds(
        &scratch.run("validate pet.json .").exits(1).out,
        "2 instances: 1 valid, 1 invalid",
    );
    assert_holds(
        &scratch
            .run("validate pet.json absent.json good.json")
            .exits(2)
            .out,
        "good.json: valid",
    );
}

#[test]
fn the_common_options_apply() {
    let scratch = pets();
    scratch.write("lib/other-name.json", PET);
    scratch.write(
        "s.json",
        r#"{"$ref": "https://example.com/pet", "format": "date",
                "dependencies": {"name": ["age"]}}"#,
    );
    assert_holds(
        &scratch.run("validate s.json good.json").exits(2).err,
        "--map https://example.com/=FOLDER",
    );
    for (options, code) in [
        ("--resolve lib", 0),
        ("--resolve pet.json", 0),
        ("--map https://example.com/=.", 0),
        ("--resolve lib --legacy-dependencies", 1),
        ("--resolve lib --legacy-dependencies --dialect draft-07", 0),
        ("--resolve lib --resolve pet.json", 2),
        ("--resolve lib --dialect draft-99", 2),
    ] {
        scratch
            .run(&format!("validate s.json good.json {options}"))
            .exits(code);
    }
    scratch.write("date.json", r#"{"format": "date", "title": 1}"#);
    scratch.write("text.json", "\"x\"");
    for (options, code) in [
        ("--strict-json", 2),
        ("--no-meta-validation", 0),
        ("--no-meta-validation --format-assertion on", 1),
        ("--no-meta-validation --dialect draft-07", 1),
    ] {
        scratch
            .run(&format!("validate date.json text.json {options}"))
            .exits(code);
    }
    scratch
        .run("validate https://example.com/pet#/properties/name text.json --resolve pet.json")
        .exits(0);
}

#[test]
fn the_workspace_file_of_format_1_is_read_and_flags_win() {
    let scratch = Scratch::with(&[
        (
            "schemascope.json",
            include_str!("../samples/workspace-1.json"),
        ),
        (
            "schemas/order.json",
            r#"{"items": [{"$ref": "https://example.com/date.json"},
                {"$ref": "urn:example:named"}]}"#,
        ),
        (
            "schemas/any-name.schema.json",
            r#"{"$id": "urn:example:named", "const": 1}"#,
        ),
        (
            "vendor/date.json",
            r#"{"type": "string", "format": "date"}"#,
        ),
        ("i.json", r#"["x", 1]"#),
    ]);
    for (options, code) in [
        ("", 0),
        (" --format-assertion auto", 1),
        (" --no-workspace", 2),
    ] {
        scratch
            .run(&format!("validate schemas/order.json i.json{options}"))
            .exits(code);
    }
    scratch.write("schemascope.json", r#"{"version": 2}"#);
    assert_holds(
        &scratch
            .run("validate schemas/order.json i.json")
            .exits(2)
            .err,
        "schemascope.json:1:13: error: a later release",
    );
}

#[test]
fn annotate_lists_annotations_and_none_for_an_invalid_instance() {
    let expected = json!([{"instanceLocation": "/name", "keyword": "title",
            "schemaLocation": "https://example.com/pet#/properties/name", "value": "Name"}]);
    assert_eq!(
        pets()
            .run("annotate pet.json good.json --output json")
            .exits(0)
            .json(),
        expected
    );
    assert_eq!(
        pets()
            .run("annotate pet.json bad.json --output json")
            .exits(1)
            .json(),
        json!([])
    );
    assert_eq!(
        pets().run("annotate pet.json good.json").out,
        "good.json:1:2: #/name title: \"Name\" (pet.json:6:32)\n"
    );
}

#[test]
fn a_printed_bundle_works_alone() {
    let scratch = pets();
    scratch.write(
        "s.json",
        r#"{"allOf": [{"$ref": "pet.json"}, {"$ref": "kept.json"}]}"#,
    );
    let bundle = scratch
        .run("bundle s.json --naming uuid --always-include-dialect --external kept.json")
        .exits(0)
        .out;
    let elsewhere = Scratch::with(&[
        ("b.json", &bundle),
        ("kept.json", "true"),
        ("good.json", r#"{"name": ""}"#),
        ("bad.json", "{}"),
    ]);
    assert_eq!(
        elsewhere
            .run("validate b.json good.json bad.json --output flag")
            .out,
        "{\"valid\":true}\n{\"valid\":false}\n"
    );
}

#[test]
fn check_tells_errors_from_warnings_and_from_unreadable_files() {
    let scratch = pets();
    scratch.write("warned.json", "{} // why");
    scratch.write(
        "wrong.json",
        r##"{"type": "strng", "$defs": {"unused": {"$ref": "#/nothing"}}}"##,
    );
    scratch.write(
        "api.yaml",
        "openapi: 3.1.0\ninfo: {title: t}\npaths: {/a: {$ref: '#/nothing'}}",
    );
    assert_holds(
        &scratch.run("check pet.json warned.json").exits(0).out,
        "2 files: 0 errors, 1 warning",
    );
    let found = scratch
        .run("check wrong.json api.yaml --output json")
        .exits(1)
        .json();
    let errors = found
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["severity"] == "error");
    let errors: Vec<String> = errors
        .map(|it| format!("{}:{} {}", it["file"], it["line"], it["rule"]).replace('"', ""))
        .collect();
    assert_eq!(
        errors,
        [
            "wrong.json:1 meta-schema",
            "wrong.json:1 reference",
            "api.yaml:2 meta-schema",
            "api.yaml:3 reference"
        ]
    );
    assert_holds(
        &scratch.run("check absent.json wrong.json").exits(2).out,
        "strng",
    );
}

#[test]
fn coverage_counts_and_holds_the_bar() {
    let report = pets()
        .run("coverage pet.json good.json --output json")
        .exits(0)
        .json();
    let totals = json!({"keywords": {"covered": 4, "total": 5},
        "branches": {"covered": 4, "total": 10},
            "subschemas": {"covered": 2, "total": 3}});
    assert_eq!(report["totals"], totals);
    assert_eq!(
        report["keywords"][4],
        json!({"location": "https://example.com/pet#/properties/age/minimum", "passed": 0,
            "failed": 0})
    );
    assert_holds(
        &pets()
            .run("coverage pet.json good.json bad.json --fail-under 60")
            .exits(0)
            .out,
        "pet.json:7:13: /properties/age/minimum never passed",
    );
    assert_holds(
        &pets()
            .run("coverage pet.json good.json bad.json --fail-under 60.1")
            .exits(1)
            .err,
        "under 60.1%",
    );
}

#[test]
#[ignore = "needs genhtml, from lcov; .ci/run installs it and runs this"]
fn genhtml_reads_the_lcov() {
    let scratch = pets();
    scratch.write(
        "lcov.info",
        scratch
            .run("coverage pet.json good.json bad.json --output lcov")
            .exits(0)
            .out,
    );
    let genhtml = std::process::Command::new("genhtml")
        .args(["--branch-coverage", "-o", "html", "lcov.info"])
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    assert!(
        genhtml.status.success(),
        "{}",
        String::from_utf8_lossy(&genhtml.stderr)
    );
    assert_holds(
        &String::from_utf8_lossy(&genhtml.stdout),
        "(6 of 10 branches)",
    );
}

#[test]
fn test_runs_both_formats_and_writes_junit_and_coverage() {
    let scratch = pets();
    scratch.write(
        "t/pet.test.yaml",
        "target: [../pet.json]\ntests:\n- {description: plain, valid: true, dataPath: \
         ../good.json}\n- {valid: false, data: {}}",
    );
    scratch.write(
        "t/suite.json",
        r#"[{"description": "g", "schema": {"const": 1},
            "tests": [{"description": "one", "data": 1, "valid": true}]}]"#,
    );
    assert_holds(
        &scratch.run("test t").exits(0).out,
        "3 tests: 3 passed, 0 failed",
    );
    assert_eq!(
        scratch
            .run("test t/pet.test.yaml --coverage json --fail-under 51")
            .exits(1)
            .json()["totals"]["branches"],
        json!({"covered": 5, "total": 10})
    );
    scratch.write(
        "t/more.json",
        r#"{"target": "../pet.json", "tests": [{"description": "young", "valid": true,
            "dataPath": "../bad.json"}]}"#,
    );
    assert_holds(
        &scratch.run("test t").exits(1).out,
        "t/more.json:1:53: failed: young: expected valid, but it is invalid",
    );
    let junit = scratch
        .run("test t --output junit --coverage lcov --coverage-file lcov.info")
        .exits(1)
        .out;
    assert_holds(
        &junit,
        r#"<testsuites name="schemascope" tests="4" failures="1" errors="0">"#,
    );
    assert_holds(&junit, "-1 is less than the minimum of 0");
    assert_holds(&scratch.read("lcov.info"), "BRH:7");
    scratch.write(
        "t/more.json",
        r#"{"target": "absent.json", "tests": [{"valid": true, "data": 1}]}"#,
    );
    assert_holds(
        &scratch.run("test t --output junit").exits(2).out,
        "<error message=",
    );
}

#[test]
fn compare_gives_a_verdict_for_each_dialect() {
    let scratch = Scratch::with(&[
        (
            "s.json",
            r#"{"$schema": "http://json-schema.org/draft-07/schema#", "const": 1}"#,
        ),
        ("i.json", "2"),
    ]);
    let compared = scratch
        .run("compare s.json i.json --output json")
        .exits(0)
        .json();
    assert_eq!(
        ["draft-04", "2020-12", "openapi-3.0"]
            .map(|name| compared[name]["verdict"].as_str().unwrap()),
        ["valid", "invalid", "error"]
    );
    assert_holds(
        &scratch.run("compare s.json i.json").exits(0).out,
        "`const` is a keyword of draft-06 to 2020-12",
    );
}

#[test]
fn users_text_stays_text() {
    let nasty = r#"<script>&\"\u001b[2J\n,SF:x"#;
    let scratch = Scratch::with(&[
        (
            "s.json",
            &format!(
                "{{\"properties\": {{\"{nasty}\": {{\"const\": \"{nasty}\"}}}}}} // \u{1b}[2J</pre>"
            ),
        ),
        ("i.json", &format!("{{\"{nasty}\": 1}}")),
        (
            "t.json",
            &format!(
                r#"{{"target": "s.json", "tests": [{{"description": "{nasty}", "valid": true,
                    "dataPath": "i.json"}}]}}"#
            ),
        ),
    ]);
    for arguments in [
        "validate s.json i.json",
        "coverage s.json i.json",
        "test t.json",
        "compare s.json i.json",
        "test t.json --output junit",
        "check s.json",
    ] {
        let ran = scratch.run(arguments);
        assert!(!(ran.out + &ran.err).contains('\u{1b}'), "{arguments}");
    }
    for arguments in [
        "test t.json --output junit",
        "coverage s.json i.json --output html",
    ] {
        let out = scratch.run(arguments).out;
        assert!(
            out.contains("script") && !out.contains("<script") && !out.contains('\u{1b}'),
            "{out}"
        );
    }
    let lcov = scratch.run("coverage s.json i.json --output lcov").out;
    assert!(
        lcov.lines()
            .filter(|line| line.starts_with("FN:"))
            .all(|line| line.matches(',').count() == 1)
            && lcov.matches("\nSF:").count() == 1,
        "{lcov}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_subcommands_are_named() {
    assert_holds(
        &pets().run("pet.json").exits(2).err,
        "no display to open the window on. The subcommands need none",
    );
}

#[test]
fn completions_and_the_manual_cover_the_subcommands() {
    assert_holds(&pets().run("completions bash").exits(0).out, "--fail-under");
    assert_holds(&pets().run("man").exits(0).out, "SCHEMASCOPE VALIDATE");
}

#[test]
fn one_valid_file_gets_one_line_whatever_its_name() {
    let scratch = Scratch::with(&[("s.json", "{}"), ("é.json", "1")]);
    assert_eq!(
        scratch.run("validate s.json é.json").exits(0).out,
        "é.json: valid\n"
    );
}

#[test]
fn a_mistyped_subcommand_is_not_blamed_on_the_display() {
    assert_holds(
        &pets().run("validat pet.json").exits(2).err,
        "validat is neither a file, a folder nor a subcommand",
    );
}

#[test]
fn compare_takes_an_anchor_that_only_some_dialects_know() {
    let scratch = Scratch::with(&[
        (
            "s.json",
            r#"{"$defs": {"a": {"$anchor": "n", "minimum": 2}}}"#,
        ),
        ("i.json", "1"),
    ]);
    let table = scratch
        .run("compare s.json#n i.json --output json")
        .exits(0)
        .json();
    assert_eq!(
        [&table["draft-07"]["verdict"], &table["2020-12"]["verdict"]],
        ["error", "invalid"]
    );
    assert_holds(
        &scratch.run("compare s.json#other i.json").exits(2).err,
        "has no anchor",
    );
}

#[test]
fn compare_blames_an_unknown_keyword_only_where_it_is_the_cause() {
    let scratch = Scratch::with(&[("s.json", r#"{"$recursiveAnchor": true}"#), ("i.json", "1")]);
    let text = scratch.run("compare s.json i.json").exits(0).out;
    assert_holds(
        &text,
        "In 2020-12 and OpenAPI 3.1/3.2 it cannot be used as written (true is a boolean, not a \
         string)",
    );
    assert_holds(
        &text,
        ". OpenAPI 3.0 has no `$recursiveAnchor`, and does not allow unknown keywords",
    );
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_command_the_terminal() {
    let scratch = Scratch::with(&[(
        "in/\x1b[2J.schema.json",
        r#"{"minimun": 1, "not": {"anyOf": [{"minimum": 0}, {"maximum": 0}]}}"#,
    )]);
    for arguments in ["check in --fix", "suggest in/\x1b[2J.schema.json"] {
        let ran = scratch.run(arguments).exits(0);
        assert!(
            ran.err.contains("[2J") && !(ran.out + &ran.err).contains('\x1b'),
            "{arguments}"
        );
    }
}
