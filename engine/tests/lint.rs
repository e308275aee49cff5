//! Each lint rule, and the text that its fix gives.

use schemascope_engine::lint::{Lint, LintRule, LintRule::*, apply_fixes};
use schemascope_engine::{Cancel, Document, Engine};

const URI: &str = "https://example.com/schema";

fn lint(dialect: &str, text: &str) -> Vec<Lint> {
    let mut engine = Engine::new();
    engine.options_mut().default_dialect = dialect.to_owned();
    let document = if text.starts_with('{') {
        Document::parse_json(text)
    } else {
        Document::parse_yaml(text)
    };
    engine.register_at(URI, document.unwrap()).unwrap();
    engine.check(URI).schema.unwrap().lint(&Cancel::new()).lints
}

/// Each finding's rule, with the text that it marks.
#[track_caller]
fn finds(dialect: &str, text: &str, expected: &[(LintRule, &str)]) {
    let found: Vec<_> = lint(dialect, text)
        .iter()
        .map(|it| (it.rule, &text[it.place.span.range()]))
        .collect();
    assert_eq!(found, expected);
}

#[track_caller]
fn fixes(dialect: &str, text: &str, expected: &str) {
    let lints = lint(dialect, text);
    assert!(!lints.is_empty());
    assert_eq!(
        apply_fixes(text, lints.iter().flat_map(|it| &it.fix)),
        expected
    );
}

#[test]
fn rules_are_found_by_name() {
    for &rule in LintRule::ALL {
        assert_eq!(LintRule::from_name(rule.name()), Some(rule));
    }
    assert_eq!(LintRule::from_name("other"), None);
}

#[test]
fn misspelled_keyword() {
    let found = lint("2020-12", "minimun: 1");
    assert_eq!(found[0].rule, MisspelledKeyword);
    assert_eq!(
        found[0].message,
        r#""minimun" is not a keyword. Did you mean "minimum"?"#
    );
    finds(
        "2020-12",
        "note: text\nx-type: string\ntypes: [a]\nexample: 1",
        &[],
    );
    fixes(
        "2020-12",
        r#"{"minimun": 1 /* kept */}"#,
        r#"{"minimum": 1 /* kept */}"#,
    );
    fixes(
        "2020-12",
        "'maxlength': 1 # é\nrequried: [a]\n",
        "'maxLength': 1 # é\nrequired: [a]\n",
    );
}

#[test]
fn ignored_keyword() {
    finds("draft-04", "const: 1", &[(IgnoredKeyword, "const")]);
    finds(
        "draft-07",
        "unevaluatedProperties: false",
        &[(IgnoredKeyword, "unevaluatedProperties")],
    );
    finds(
        "2020-12",
        "type: string\nnullable: true",
        &[(IgnoredKeyword, "nullable")],
    );
    finds("draft-07", "deprecated: true\ndependencies: {a: [b]}", &[]);
    fixes(
        "2020-12",
        "dependencies: {a: [b]}",
        "dependentRequired: {a: [b]}",
    );
    fixes(
        "2020-12",
        "dependencies: {a: [b], c: {}}",
        "dependencies: {a: [b], c: {}}",
    );
}

#[test]
fn ref_siblings() {
    let text = "definitions: {a: {type: string}}\nitems:\n  $ref: '#/definitions/a' # kept\n  \
         minLength: 1\n";
    finds("draft-07", text, &[(RefSiblings, "minLength")]);
    finds("2020-12", text, &[]);
    finds(
        "draft-07",
        &text.replace("minLength: 1", "type: string\n  title: A"),
        &[],
    );
    fixes(
        "draft-07",
        text,
        &text.replace(
            "$ref: '#/definitions/a'",
            "allOf: [{$ref: '#/definitions/a'}]",
        ),
    );
    let closed = text.replace("minLength: 1", "additionalProperties: false");
    fixes("draft-07", &closed, &closed);
    let json = r##"{"items": {"$ref": "#", "minItems": 1}}"##;
    fixes(
        "draft-07",
        json,
        r##"{"items": {"allOf": [{"$ref": "#"}], "minItems": 1}}"##,
    );
}

#[test]
fn misplaced_keyword() {
    finds(
        "2020-12",
        "properties: {a: {}, required: [a]}",
        &[(MisplacedKeyword, "required")],
    );
    finds(
        "2020-12",
        "properties: {required: {type: boolean}, items: true}",
        &[],
    );
    fixes(
        "2020-12",
        "{\n  \"properties\": {\n    \"a\": {},\n    \"required\": [\"a\"]\n  }\n}",
        "{\n  \"required\": [\"a\"],\n  \"properties\": {\n    \"a\": {}\n  }\n}",
    );
    fixes(
        "2020-12",
        "allOf:\n- properties:\n    additionalProperties: false\n    a: {}\n",
        "allOf:\n- additionalProperties: false\n  properties:\n    a: {}\n",
    );
    let commented = "properties:\n  a: {}\n  required: [a] # why\n";
    fixes("2020-12", commented, commented);
}

#[test]
fn lone_keyword() {
    finds("2020-12", "then: {}", &[(LoneKeyword, "then")]);
    finds(
        "draft-07",
        "if: {}\nthen: {}\nitems: [{}]\nadditionalItems: false",
        &[],
    );
    fixes(
        "draft-07",
        r#"{"additionalItems": false, "items": {}}"#,
        r#"{"items": {}}"#,
    );
}

#[test]
fn inapplicable_keyword() {
    finds(
        "2020-12",
        "type: string\nminimum: 1",
        &[(InapplicableKeyword, "minimum")],
    );
    finds(
        "2020-12",
        "type: [string, integer]\nminimum: 1\nminLength: 1",
        &[],
    );
    fixes(
        "2020-12",
        "type: array\nminLength: 1",
        "type: array\nminItems: 1",
    );
}

#[test]
fn contradictory_bounds() {
    finds(
        "2020-12",
        "minItems: 3\nmaxItems: 2",
        &[(ContradictoryBounds, "minItems")],
    );
    finds(
        "2020-12",
        "minimum: 1\nexclusiveMaximum: 1.0",
        &[(ContradictoryBounds, "minimum")],
    );
    finds(
        "draft-04",
        "minimum: 1\nmaximum: 1\nexclusiveMinimum: true",
        &[(ContradictoryBounds, "minimum")],
    );
    finds(
        "2020-12",
        "minimum: 1\nmaximum: 1\nminItems: 3\nmaxLength: 2",
        &[],
    );
}

#[test]
fn impossible_required() {
    let closed = "additionalProperties: false\nproperties: {a: {}}\npatternProperties: {^x: {}}\n";
    finds(
        "2020-12",
        &format!("{closed}required: [a, b, xy]"),
        &[(ImpossibleRequired, "b")],
    );
    finds(
        "2020-12",
        &format!("{closed}oneOf: [{{required: [c]}}]"),
        &[(ImpossibleRequired, "c")],
    );
    finds(
        "2020-12",
        "properties: {a: false}\nrequired: [a, b]",
        &[(ImpossibleRequired, "a")],
    );
    finds("2020-12", &format!("{closed}not: {{required: [b]}}"), &[]);
}

#[test]
fn closed_all_of() {
    let text = "allOf: [{properties: {a: {}}}]\nadditionalProperties: false\n";
    finds("draft-07", text, &[(ClosedAllOf, "additionalProperties")]);
    finds("draft-07", &format!("{text}properties: {{a: true}}"), &[]);
    finds(
        "draft-07",
        "allOf: [{properties: {a: {}}}, {additionalProperties: false}]",
        &[(ClosedAllOf, "allOf")],
    );
    fixes("2020-12", text, &text.replace("additional", "unevaluated"));
    fixes("draft-07", text, text);
}

#[test]
fn invalid_default_and_example() {
    finds(
        "2020-12",
        "minimum: 1\ndefault: 0\nexamples: [2, -1]",
        &[(InvalidDefault, "0"), (InvalidExample, "-1")],
    );
    finds("2020-12", "minimum: 1\ndefault: 1\nexamples: [2]", &[]);
    finds(
        "2020-12",
        "anyOf: [{type: string, default: 1}, {type: integer}]",
        &[],
    );
    let message = &lint("2020-12", "minimum: 1\ndefault: 0")[0].message;
    assert_eq!(
        message,
        "the default fails its own schema: 0 is less than the minimum of 1"
    );
}

#[test]
fn enum_type_mismatch() {
    finds(
        "2020-12",
        "type: string\nenum: [a, null]",
        &[(EnumTypeMismatch, "null")],
    );
    finds(
        "draft-04",
        "type: [integer, 'null']\nenum: [1.0, null]",
        &[],
    );
    fixes(
        "2020-12",
        r#"{"type": "string", "enum": [1, "a", 2]}"#,
        r#"{"type": "string", "enum": ["a"]}"#,
    );
    fixes(
        "2020-12",
        "type: number\nenum:\n  - a\n  - 1 # kept\n",
        "type: number\nenum:\n  - 1 # kept\n",
    );
    fixes(
        "2020-12",
        "type: string\nenum: [1.10, latest, true]",
        "type: string\nenum: [\"1.10\", latest, \"true\"]",
    );
}

#[test]
fn overlapping_fixes_are_skipped() {
    fixes(
        "2020-12",
        "type: number\nenum: [1, a, b]",
        "type: number\nenum: [1, b]",
    );
}

#[test]
fn unused_definition() {
    let definitions =
        "$defs:\n  a: {items: {}}\n  b: {items: {$ref: '#/$defs/b'}}\n  c: {$anchor: c}\n";
    finds(
        "2020-12",
        &format!("{definitions}items: {{$ref: '#/$defs/a/items'}}"),
        &[(UnusedDefinition, "b")],
    );
    finds("2020-12", &format!("{definitions}type: object"), &[]);
    finds("2020-12", "$defs:\n  a: &a {type: string}\nitems: *a", &[]);
    let openapi = "openapi: 3.1.0\ninfo: {title: A, version: '1'}\ncomponents: {schemas: \
        {A: {items: \
         {}}, B: {}}}";
    finds("2020-12", openapi, &[]);
}

#[test]
fn non_unicode_pattern() {
    finds(
        "2020-12",
        r"pattern: '^a\-b'",
        &[(NonUnicodePattern, r"'^a\-b'")],
    );
    finds("2020-12", r"pattern: '^[a\-b]\.'", &[]);
    fixes(
        "2020-12",
        r#"{"pattern": "^\\_[a\\-z]\\-\\."}"#,
        r#"{"pattern": "^_[a\\-z]-\\."}"#,
    );
    fixes(
        "2020-12",
        r"patternProperties: {'^\@': {}}",
        "patternProperties: {'^@': {}}",
    );
}

#[test]
fn unknown_format() {
    finds("2020-12", "format: colour", &[(UnknownFormat, "colour")]);
    finds(
        "2020-12",
        "anyOf: [{format: uuid}, {type: integer, format: uint32}]",
        &[],
    );
    fixes("draft-07", "format: datetime", "format: date-time");
    fixes(
        "draft-07",
        "format: \"e-mail\" # \"kept\"\n",
        "format: \"email\" # \"kept\"\n",
    );
}

#[test]
fn an_alias_gives_one_finding_and_one_fix() {
    let text = "anyOf:\n- &a {minimun: 1}\n- *a\n- <<: *a\n";
    finds("2020-12", text, &[(MisspelledKeyword, "minimun")]);
    fixes("2020-12", text, &text.replace("minimun", "minimum"));
}

#[test]
fn faulty_and_cyclic_schemas_are_linted() {
    let cyclic = "allOf: [{$ref: '#'}]\nrequired: [a]\ndefault: 1\nminimun: 1";
    finds("2020-12", cyclic, &[(MisspelledKeyword, "minimun")]);
    finds(
        "2020-12",
        "type: 3\nrequired: 1\nproperties: []\nenum: {}\npattern: '('\n$ref: '#/none'\nformat: 1",
        &[],
    );
}

#[test]
fn a_cancelled_lint_keeps_what_it_found_and_says_that_it_is_unfinished() {
    let schema = Document::parse_json(r#"{"minimun": 1, "type": "string", "default": 1}"#).unwrap();
    let (schema, cancel) = (
        Engine::new().compile_document(URI, schema).unwrap(),
        Cancel::new(),
    );
    let whole = schema.lint(&cancel);
    cancel.cancel();
    let cut = schema.lint(&cancel);
    assert_eq!(
        [whole, cut].map(|linted| (linted.lints.len(), linted.unfinished.is_some())),
        [(2, false), (1, true)]
    );
}

fn after_fixes(text: &str) -> String {
    let schema = Engine::new()
        .compile_document(URI, Document::parse_json(text).unwrap())
        .unwrap();
    apply_fixes(
        text,
        schema
            .lint(&Cancel::new())
            .lints
            .iter()
            .flat_map(|lint| &lint.fix),
    )
}

#[test]
fn a_short_word_is_mended_only_if_it_has_the_same_letters() {
    for text in [
        r#"{"note": {}}"#,
        r#"{"cost": 5}"#,
        r#"{"num": [1]}"#,
        r#"{"ref": "A-1"}"#,
        r#"{"format": "mime"}"#,
    ] {
        assert_eq!(after_fixes(text), text);
    }
    assert_eq!(
        after_fixes(r#"{"tpye": "string"}"#),
        r#"{"type": "string"}"#
    );
}

#[test]
fn two_fixes_never_make_one_name_twice() {
    assert_eq!(
        after_fixes(r#"{"minimun": 1, "mininum": 2}"#),
        r#"{"minimum": 1, "mininum": 2}"#
    );
    let fixed = after_fixes(r#"{"type": "array", "minLength": 1, "minProperties": 2}"#);
    assert_eq!(
        fixed,
        r#"{"type": "array", "minItems": 1, "minProperties": 2}"#
    );
}

#[test]
fn lint_stops_at_the_same_finding_on_every_run() {
    // Each example is judged by 2,000 subschemas, and fails the last.
    let parts = r#"{"minimum": 0},"#.repeat(2000);
    let examples = vec!["1"; 3000].join(",");
    let text = format!(r#"{{"allOf": [{parts} {{"maximum": 0}}], "examples": [{examples}]}}"#);
    let schema = Engine::new()
        .compile_document(URI, Document::parse_json(text).unwrap())
        .unwrap();
    let [first, second] = [(); 2].map(|()| schema.lint(&Cancel::new()));
    assert!(first.unfinished.is_some());
    assert!((1..3000).contains(&first.lints.len()));
    assert_eq!(first.lints.len(), second.lints.len());
}

#[test]
fn unsatisfiable() {
    let text =
        "required: [a]\ntype: object\nproperties:\n  a: {allOf: [{type: string}, {type: integer}]}";
    finds("2020-12", text, &[(Unsatisfiable, "a")]);
    let patterns = "items: {type: string, pattern: '^a{3}', maxLength: 2}";
    finds("2020-12", patterns, &[(Unsatisfiable, "items")]);
    finds(
        "draft-04",
        "properties: {a: {not: {}}, b: {$ref: '#/properties/a'}}",
        &[],
    );
    let endless = "items: {type: object, required: [a], properties: {a: {$ref: '#/items'}}}";
    finds("2020-12", endless, &[(Unsatisfiable, "items")]);
}

#[test]
fn overlapping_one_of() {
    let text = "oneOf: [{type: integer, maximum: 5}, {type: number, minimum: 5}]";
    finds("2020-12", text, &[(OverlappingOneOf, "oneOf")]);
    assert!(
        lint("2020-12", text)[0]
            .message
            .starts_with("5 matches both")
    );
    finds(
        "2020-12",
        "type: object\noneOf: [{required: [a]}, {required: [b]}]",
        &[],
    );
    let told_apart = "oneOf: [{required: [a], properties: {a: {type: string}}}, {required: [b]}]";
    finds("2020-12", told_apart, &[]);
    finds("2020-12", "oneOf: [{$ref: 'missing'}, {type: string}]", &[]);
}

#[test]
fn dead_branch() {
    finds(
        "2020-12",
        "type: string\nanyOf: [{type: 'null'}, {minLength: 1}]",
        &[(DeadBranch, "{")],
    );
    finds(
        "2020-12",
        "oneOf: [{type: integer}, {type: number}]",
        &[(DeadBranch, "{")],
    );
    let text = "type: object\nrequired: [k]\nproperties: {k: {enum: [a, b]}}\nif: \
        {properties: {k: {const: c}}}\nthen: {required: [x]}";
    finds("2020-12", text, &[(DeadBranch, "then")]);
}

#[test]
fn no_fix_replaces_a_text_that_has_a_comment() {
    for (comment, has_fix) in [("", true), ("  #keep me\n", false)] {
        let text =
            format!("nullable: true\nallOf:\n{comment}  - $ref: '#/not'\nnot: {{type: string}}\n");
        let lints = lint("openapi-3.0", &text);
        assert_eq!(lints[0].fix.is_some(), has_fix, "{lints:?}");
    }
}
