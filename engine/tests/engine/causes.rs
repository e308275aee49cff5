//! One fault is one entry, the likeliest first, and the fixes that take it away.

use schemascope_engine::document::{Strictness, Syntax};
use schemascope_engine::lint::apply_fixes;
use schemascope_engine::mend::Mender;
use schemascope_engine::{Document, Engine, OutputFormat, Schema};

use crate::assert_holds;

fn compile(schema: &str) -> Schema {
    Engine::new()
        .compile_document("urn:s", Document::parse_yaml(schema).unwrap())
        .unwrap()
}

/// Each cause is its pointer, and words of its message.
#[track_caller]
fn check(schema: &str, instance: &str, causes: &[(&str, &str)]) {
    let (schema, instance) = (compile(schema), Document::parse_yaml(instance).unwrap());
    let explanation = schema.evaluation(&instance).explain().unwrap();
    let found: Vec<_> = explanation
        .causes()
        .map(|it| (instance.value(it.instance).pointer(), &it.message))
        .collect();
    assert_eq!(explanation.error_count(), causes.len(), "{found:?}");
    for ((pointer, message), wanted) in found.iter().zip(causes) {
        assert_eq!(pointer, wanted.0, "{found:?}");
        assert_holds(message, wanted.1);
    }
}

#[test]
fn one_fault_is_one_error() {
    check("{type: string, enum: [a, b]}", "7", &[("", "not one of")]);
    check(
        "allOf: [{items: {type: string}}, {items: {anyOf: [{type: string}, {type: 'null'}]}}]",
        "[1]",
        &[("/0", "string")],
    );
    check(
        "{properties: {name: {}}, required: [name], additionalProperties: false}",
        "nmae: 1",
        &[("", "\"name\" for \"nmae\"")],
    );
    check(
        "{allOf: [{properties: {a: {type: string}}}], unevaluatedProperties: false}",
        "a: 1",
        &[("/a", "not a string")],
    );
    check(
        "{required: [a], maxProperties: 0}",
        "b: 1",
        &[("", "missing"), ("", "maximum")],
    );
}

const SWITCHED: &str = "
if: {properties: {kind: {const: circle}}, required: [kind]}
then: {required: [radius]}
else: {required: [width, height], properties: {radius: false}}";

#[test]
fn a_switch_is_the_cause_of_what_follows_from_it() {
    check(
        SWITCHED,
        "{kind: cirle, radius: 1}",
        &[("/kind", "Did you mean \"circle\"?")],
    );
    check(
        SWITCHED,
        "{kidn: circle, radius: 1}",
        &[("/kidn", "Did you mean \"kind\"?")],
    );
    check(
        SWITCHED,
        "{kind: 7, radius: 1}",
        &[("/kind", "7 is not \"circle\"")],
    );
    check(SWITCHED, "{radius: 1}", &[("", "\"kind\" is missing")]);
    check(
        SWITCHED,
        "{kind: box, width: 1}",
        &[("", "\"height\" is missing")],
    );
}

#[test]
fn the_likeliest_alternative_is_chosen() {
    let lists = "anyOf: [{items: {type: string}}, {items: {type: object, required: [run]}}]";
    check(lists, "[{name: a}]", &[("/0", "\"run\" is missing")]);
    let sources = "oneOf: [{required: [git]}, {allOf: [{required: [web]}]}, {required: [a, b]}]";
    check(sources, "{}", &[("", "\"git\" or \"web\"")]);
    let modes = "oneOf: [{properties: {mode: {enum: [a, b]}}}, {properties: {mode: {enum: \
        [c, d]}}, required: [end]}]";
    check(modes, "mode: c", &[("", "\"end\" is missing")]);
}

#[test]
fn messages_are_for_people_and_the_standard_formats_stay() {
    let ways = r"oneOf: [{type: number}, {type: string, pattern: '^\d+s$', examples: ['30s']}]";
    check(
        ways,
        "ten",
        &[("", "\"ten\" is not a number, or a string like \"30s\"")],
    );
    check(
        "anyOf: [{type: integer, minimum: 1}, {const: auto}]",
        "0",
        &[("", "0 is not \"auto\", or a number that is at least 1")],
    );
    check(
        r"{pattern: '^\d$', title: Digit}",
        "x",
        &[("", r#"/^\d$/ of "Digit" (a match would be "1")"#)],
    );
    check(
        "{pattern: ^a, patternErrorMessage: Start with a.}",
        "b",
        &[("", "; Start with a")],
    );
    check(
        "{required: [a], errorMessage: {required: {a: give an a}}}",
        "{}",
        &[("", "give an a")],
    );
    check(
        "not: {properties: {a: {const: 1}}, required: [a, b]}",
        "{a: 1, b: 2}",
        &[("", "must not have \"a\" as 1 together with \"b\"")],
    );
    let instance = Document::parse_json("\"x\"").unwrap();
    let schema = compile("{pattern: ^a, errorMessage: no}");
    let basic = schema
        .evaluation(&instance)
        .output(OutputFormat::Basic)
        .unwrap();
    assert_holds(
        basic.to_string(),
        r#""\"x\" does not match the pattern \"^a\"""#,
    );
}

const ORDER: &str = "
properties:
  status: {enum: [open, shipped, v10]}
  count: {type: integer}
  version: {type: string}
  tags: {type: array}
  owner: {required: [id], properties: {id: {type: integer, minimum: 3}}}
additionalProperties: false";

/// Each case has the text after its first fix, and whether that is certain.
#[track_caller]
fn check_fixes(syntax: Syntax, cases: &[(&str, &str, bool)]) {
    let schema = compile(ORDER);
    for &(text, mended, is_certain) in cases {
        let documents = syntax.parse_all(text, Strictness::Lenient);
        let instance = documents.last().unwrap().document.as_ref().unwrap();
        let explanation = schema.evaluation(instance).explain().unwrap();
        let remedy = Mender::new(&schema, instance, 1 << 20).best_remedy(&explanation.faults[0]);
        let remedy = remedy.unwrap_or_else(|| panic!("no fix for {text}"));
        assert_eq!(
            (&*apply_fixes(text, [&remedy.fix]), remedy.is_certain),
            (mended, is_certain)
        );
    }
}

#[test]
fn fixes_keep_the_layout_of_json() {
    check_fixes(
        Syntax::Json,
        &[
            (
                r#"{ "status": "shiped" /* a */ }"#,
                r#"{ "status": "shipped" /* a */ }"#,
                true,
            ),
            (r#"{"status": "v11"}"#, r#"{"status": "v10"}"#, false),
            (r#"{"stauts": "open"}"#, r#"{"status": "open"}"#, true),
            (r#"{"count": "3"}"#, r#"{"count": 3}"#, true),
            (r#"{"tags": "a"}"#, r#"{"tags": ["a"]}"#, true),
            (r#"{"tags": "a, b"}"#, r#"{"tags": ["a, b"]}"#, false),
            (r#"{"owner": {}}"#, r#"{"owner": {"id": 3}}"#, false),
            (
                "{\"owner\": {\r\n  \"a\": 1 // b\r\n}}",
                "{\"owner\": {\r\n  \"a\": 1, // b\r\n  \"id\": 3\r\n}}",
                false,
            ),
            (r#"{"count": 1, "zzz": 2}"#, r#"{"count": 1}"#, false),
            (
                "{\n  \"count\": 1, // a\n  \"zzz\": [\n2]\n}",
                "{\n  \"count\": 1 // a\n}",
                false,
            ),
            (
                "{\n  \"zzz\": 2,\n  \"count\": 1\n}",
                "{\n  \"count\": 1\n}",
                false,
            ),
        ],
    );
}

#[test]
fn fixes_keep_the_layout_of_yaml() {
    check_fixes(
        Syntax::Yaml,
        &[
            (
                "count: 1\n---\nstatus: &s 'shiped' # a\n",
                "count: 1\n---\nstatus: &s 'shipped' # a\n",
                true,
            ),
            ("stauts: open # a\n", "status: open # a\n", true),
            ("version: 1.10\n", "version: \"1.10\"\n", false),
            ("tags: a # b\n", "tags: [a] # b\n", true),
            (
                "tags:\n  a: 1\n  b: 2\n",
                "tags:\n  - a: 1\n    b: 2\n",
                false,
            ),
            (
                "owner:\n  a: 1 # b\ncount: 1\n",
                "owner:\n  a: 1 # b\n  id: 3\ncount: 1\n",
                false,
            ),
            ("zzz:\n  a: 1\n# b\ncount: 1\n", "# b\ncount: 1\n", false),
        ],
    );
}

#[test]
fn fixes_keep_the_layout_of_toml() {
    check_fixes(
        Syntax::Toml,
        &[
            ("status = 'shiped' # a\n", "status = 'shipped' # a\n", true),
            ("count = \"3\"\n", "count = 3\n", true),
            ("[ownr]\nid = 3\n", "[owner]\nid = 3\n", true),
            (
                "[owner] # a\n[owner.b]\n",
                "[owner] # a\nid = 3\n[owner.b]\n",
                false,
            ),
            ("[tags]\na = 1\n", "[[tags]]\na = 1\n", false),
            ("zzz = 1\ncount = 1\n", "count = 1\n", false),
        ],
    );
}

#[test]
fn a_change_that_does_not_help_is_not_offered() {
    let schema = compile("{type: integer, minimum: 5}");
    let instance = Document::parse_json("\"3\"").unwrap();
    let explanation = schema.evaluation(&instance).explain().unwrap();
    assert!(
        Mender::new(&schema, &instance, 1 << 20)
            .remedies(&explanation.faults[0])
            .is_empty()
    );
    let mut poor = Mender::new(&schema, &instance, 0);
    assert!(poor.remedies(&explanation.faults[0]).is_empty() && poor.budget().is_none());
}

#[test]
fn no_fix_escapes_a_rule_or_takes_away_a_declared_name() {
    for (schema, text, wanted) in [
        ("pattern: '^[0-9]{5}$'", "'1234'", &[][..]),
        ("{type: [string, array], maxLength: 3}", "Robert", &[]),
        ("not: {const: root}", "root", &[]),
        ("maximum: 5", "10", &[]),
        ("enum: [1, 2]", "'1'", &[("Remove the quotes", true)]),
        (
            "anyOf: [{type: string, maxLength: 3}, {type: array}]",
            "Robert",
            &[("Wrap it in a list", false)],
        ),
        (
            "{properties: {names: {}}, allOf: [{required: [name]}]}",
            "names: 1",
            &[("Rename to \"name\"", false), ("Add \"name\"", false)],
        ),
    ] {
        let (schema, instance) = (compile(schema), Document::parse_yaml(text).unwrap());
        let explanation = schema.evaluation(&instance).explain().unwrap();
        let remedies = Mender::new(&schema, &instance, 1 << 20).remedies(&explanation.faults[0]);
        let found = remedies
            .iter()
            .map(|it| (it.fix.label.as_str(), it.is_certain));
        assert_eq!(Vec::from_iter(found), wanted, "{text}");
    }
}

#[test]
fn a_cause_leaves_out_no_name_and_gives_no_wrong_reason_or_example() {
    check(
        "allOf: [{required: [a, b]}, {required: [b, c]}]",
        "{}",
        &[("", "\"a\""), ("", "\"c\"")],
    );
    check(
        "{if: {properties: {kind: {const: a}, tags: {maxItems: 0}}}, else: {required: [z]}}",
        "{kind: a, tags: [y]}",
        &[("", "because \"if\" did not match")],
    );
    check(
        "anyOf: [{type: string, pattern: '^[a-z]+$', minLength: 50}, {type: 'null'}]",
        "A",
        &[("", "that matches /^[a-z]+$/")],
    );
}
