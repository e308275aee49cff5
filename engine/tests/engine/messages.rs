//! What people are told.

use schemascope_engine::explain::FindingKind;

use crate::{compile, yaml};

/// The findings that are not folded away, indented by depth.
#[track_caller]
fn explains(schema: &str, instance: &str, lines: &[&str]) {
    let explanation = compile(schema)
        .evaluation(&yaml(instance))
        .explain()
        .unwrap();
    let line = |it: &schemascope_engine::explain::Finding| {
        format!(
            "{}{}{}",
            "  ".repeat(it.depth),
            it.label
                .as_ref()
                .map_or(String::new(), |label| format!("{label}: ")),
            it.message
        )
    };
    assert_eq!(explanation.unfolded().map(line).collect::<Vec<_>>(), lines);
}

#[test]
fn messages_hold_the_value_and_the_limit() {
    for (schema, instance, message) in [
        ("minimum: 1", "0", "0 is less than the minimum of 1"),
        (
            "exclusiveMaximum: 1.50",
            "1.5",
            "1.5 is not less than the exclusive maximum of 1.50",
        ),
        ("multipleOf: 5", "7", "7 is not a multiple of 5"),
        (
            "maxLength: 2",
            "abc",
            "\"abc\" has 3 characters, more than the maximum of 2",
        ),
        (
            "minItems: 2",
            "[1]",
            "the array has 1 item, fewer than the minimum of 2",
        ),
        (
            "minProperties: 1",
            "{}",
            "the object has 0 properties, fewer than the minimum of 1",
        ),
        (
            "type: [string, 'null']",
            "1",
            "1 is a number, not a string or null",
        ),
        (
            "type: integer",
            "'7'",
            "\"7\" is a string, not an integer; remove the quotes",
        ),
        ("enum: [1, 2]", "3", "3 is not one of 1 or 2"),
        (
            "pattern: ^a",
            "b",
            "\"b\" does not match the pattern /^a/ (a match would be \"a\")",
        ),
        (
            "uniqueItems: true",
            "[a, b, a]",
            "items 0 and 2 are both \"a\", and must be unique",
        ),
        (
            "required: [a, b, c]",
            "{b: 1}",
            "the properties \"a\" and \"c\" are missing",
        ),
        (
            "dependentRequired: {a: [b]}",
            "{a: 1}",
            "\"b\" must be present, because \"a\" is present",
        ),
        (
            "{prefixItems: [true], items: false}",
            "[1, 2]",
            "item 1 is not allowed: there may be at most 1 item",
        ),
        (
            "{contains: {const: 1}, maxContains: 1}",
            "[1, 1]",
            "\"contains\" matches 2 items, more than the maximum of 1",
        ),
        (
            "propertyNames: {maxLength: 1}",
            "{ab: 1}",
            "the name \"ab\" has 2 characters, more than the maximum of 1",
        ),
        (
            "not: {required: [a, b]}",
            "{a: 1, b: 2}",
            "\"a\" and \"b\" must not be present together",
        ),
        (
            "{if: {properties: {k: {const: a}}}, then: {required: [x]}}",
            "{k: a}",
            "the property \"x\" is missing (because \"k\" is \"a\")",
        ),
    ] {
        explains(schema, instance, &[message]);
    }
}

#[test]
fn a_near_miss_gets_a_suggestion() {
    explains(
        "enum: [open, shipped]",
        "shiped",
        &["\"shiped\" is not an allowed value. Did you mean \"shipped\"?"],
    );
    explains(
        "{properties: {name: true}, additionalProperties: false}",
        "{nmae: 1}",
        &["the property \"nmae\" is not allowed. Did you mean \"name\"?"],
    );
    explains(
        "{allOf: [{properties: {name: true}}], unevaluatedProperties: false}",
        "{Name: 1}",
        &["the property \"Name\" is not allowed. Did you mean \"name\"?"],
    );
    explains(
        "required: [name]",
        "{nmae: 1}",
        &["the property \"name\" is missing. Did you mean \"name\" for \"nmae\"?"],
    );
    explains(
        "oneOf: [{properties: {k: {const: card}}}, {properties: {k: {const: bank}}}]",
        "{k: crad}",
        &["\"crad\" is not an allowed value. Did you mean \"card\"?"],
    );
}

#[test]
fn the_likeliest_alternative_comes_first_with_its_reason() {
    explains(
        "oneOf: [{title: bank, properties: {k: {const: bank}}}, {title: card, required: [n], \
         properties: {k: {const: card}}}]",
        "{k: card}",
        &[
            "the object matches neither alternative",
            "  card: the closest, because \"k\" is \"card\"",
            "    the property \"n\" is missing",
            "  bank: ruled out: \"k\" is not \"bank\"",
        ],
    );
    explains(
        "anyOf: [{type: string}, {type: array, minItems: 1}]",
        "[]",
        &[
            "[] matches neither alternative",
            "  alternative 2: the closest, because the value is an array",
            "    the array has 0 items, fewer than the minimum of 1",
            "  alternative 1: ruled out: the value is not a string",
        ],
    );
    explains(
        "anyOf: [{minItems: 5}, {items: {items: {minimum: 1}}}]",
        "[[0]]",
        &[
            "the array matches neither alternative",
            "  alternative 2: the closest, because it matches deepest into the value",
            "    0 is less than the minimum of 1",
            "  alternative 1: fails with 1 error",
        ],
    );
    explains(
        "anyOf: [{type: string}, {type: array}]",
        "1",
        &["1 is not an array or a string"],
    );
    explains(
        "oneOf: [{title: a}, false, {title: b}]",
        "1",
        &[
            "1 matches a and b, and must match only one",
            "  a: matches",
            "  b: matches",
        ],
    );
}

#[test]
fn an_unevaluated_error_that_follows_from_another_is_marked() {
    let schema = compile(
        "{allOf: [{properties: {a: {type: string}, b: true}}], unevaluatedProperties: false}",
    );
    let explanation = schema
        .evaluation(&yaml("{a: 1, b: 1, zzz: 1}"))
        .explain()
        .unwrap();
    let kinds: Vec<FindingKind> = explanation
        .findings
        .iter()
        .map(|finding| finding.kind)
        .collect();
    assert_eq!(
        kinds,
        [
            FindingKind::Error,
            FindingKind::Error,
            FindingKind::Consequence,
            FindingKind::Consequence
        ]
    );
    assert_eq!(explanation.error_count(), 2);
    // Here the failed branch is no error, so nothing else explains the property.
    explains(
        "{anyOf: [{properties: {a: {type: string}}}, true], unevaluatedProperties: false}",
        "{a: 1}",
        &["the property \"a\" is not allowed: no subschema that declares it passed"],
    );
}

#[test]
fn a_condition_is_named_whatever_the_value_says() {
    for value in ["a. Did you mean b", "a (because b)"] {
        let message = format!(
            "\"{value}\" has {} characters, more than the maximum of 1 (because \"if\" matched)",
            value.len()
        );
        explains("{if: true, then: {maxLength: 1}}", value, &[&message]);
    }
}

#[test]
fn a_wrong_listed_value_leaves_the_alternative_that_the_constant_names() {
    let schema = compile(
        "oneOf: [{properties: {kind: {const: card}, network: {enum: [a, b]}, x: {title: card}}},
                 {properties: {kind: {const: bank}, x: {title: bank}}}]",
    );
    let instance = yaml("{kind: card, network: c, x: 1}");
    let describing = schema.root().describing(instance.root().get("x").unwrap());
    assert_eq!(
        describing.iter().map(|it| it.label()).collect::<Vec<_>>(),
        [Some("card".to_owned())]
    );
}

#[test]
fn a_message_agrees_with_what_the_dynamic_scope_chose() {
    let around = |keywords: &str| {
        format!(
            "{{$ref: m, $defs: {{m: {{$id: m, $ref: l, $defs: {{o: {{$dynamicAnchor: t, type: \
             integer}}}}}},
               l: {{$id: l, {keywords}, $defs: {{t: {{$dynamicAnchor: t, type: string}}}}}}}}}}"
        )
    };
    let both = [
        "1 matches t and alternative 2, and must match only one",
        "  t: matches",
        "  alternative 2: matches",
    ];
    explains(
        &around("oneOf: [{$dynamicRef: '#t'}, {type: number}]"),
        "1",
        &both,
    );
    let too_many = "the items that \"contains\" matches are more than the maximum of 1";
    explains(
        &around("contains: {$dynamicRef: '#t'}, maxContains: 1"),
        "[1, 2]",
        &[too_many],
    );
}

#[test]
fn a_summary_of_alternatives_leaves_none_out() {
    explains(
        "anyOf: [{anyOf: [{const: a}, {type: integer}]}, {const: b}]",
        "zzzz",
        &["\"zzzz\" is not \"a\", \"b\" or an integer"],
    );
    let nothing = compile("anyOf: [{enum: []}, {enum: []}]")
        .evaluation(&yaml("1"))
        .explain()
        .unwrap();
    assert_eq!(nothing.findings[0].message, "1 matches neither alternative");
}

#[test]
fn alternatives_that_each_lack_one_property_are_named_together() {
    explains(
        "oneOf: [{required: [uses]}, {required: [name, run]}]",
        "{name: a}",
        &["the object needs the property \"uses\" or \"run\""],
    );
}

#[test]
fn a_brief_message_leaves_out_the_value() {
    for (schema, instance, brief) in [
        ("{minimum: 1}", "0", "must be at least 1"),
        ("{type: [string, 'null']}", "0", "must be a string or null"),
        ("{maxLength: 1}", "ab", "must have at most 1 character"),
        ("{enum: [shipped]}", "shiped", r#"did you mean "shipped"?"#),
        ("{enum: [a, b]}", "c", "not an allowed value"),
        ("{required: [a, b]}", "{}", r#"missing "a" and "b""#),
        (
            "{required: [name]}",
            "{nmae: 1}",
            r#"did you mean "name" for "nmae"?"#,
        ),
        ("{additionalProperties: false}", "{x: 1}", "not allowed"),
        ("{if: true, then: {required: [a]}}", "{}", r#"missing "a""#),
    ] {
        let (schema, instance) = (compile(schema), yaml(instance));
        let explanation = schema.evaluation(&instance).explain().unwrap();
        assert_eq!(explanation.findings[0].brief(&schema), brief);
    }
}
