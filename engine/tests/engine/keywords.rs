//! Every keyword, in each form that a dialect gives it.

use std::collections::BTreeSet;

use schemascope_engine::dialect::BUILT_IN;
use schemascope_engine::{FormatAssertion, Reach};

use crate::{URI, check, engine, yaml};

/// A dialect, a schema, valid instances and invalid ones.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str, &str)] = &[
    ("2020-12", "true", "1, {}", ""),
    ("2020-12", "false", "", "1, {}"),
    ("2020-12", "{type: [integer, 'null']}", "1, 1.0, 1e2, 12345678901234567890, null",
        "1.5, '1', 1e-1, []"),
    ("draft-04", "{type: integer}", "1, 12345678901234567890", "1.0, 1e2"),
    ("openapi-3.0", "{type: string, nullable: true}", "a, null", "1"),
    ("openapi-3.0", "{type: string, nullable: true, enum: [a]}", "a", "null"),
    ("openapi-3.1", "{type: string, nullable: true}", "a", "null"),
    ("2020-12", "{const: {a: [1, x], b: null}}", "{b: null, a: [1.0, x]}",
        "{a: [1, x]}, {a: [x, 1], b: null}"),
    ("2020-12", "{const: 9007199254740993}", "9007199254740993.0", "9007199254740992"),
    ("2020-12", "{enum: [a, 1, false]}", "a, 1.0, false", "0, true, b, null"),
    ("2020-12", "{enum: [a, b, c, d, e, f, 1e3, [1], {k: 0}]}", "f, 1000, [1.0], {k: -0}",
        "g, 1, [], {k: false}"),
    ("2020-12", "{multipleOf: 0.01}", "19.99, 0, -4.35, 1e400, x", "0.001, 1e-400"),
    ("2020-12", "{multipleOf: 3}", "9, 3e999999999, 300000000000000000003", "10, 1e999999999"),
    ("2020-12", "{minimum: 1, maximum: 1e30}", "1, 1e30, x",
        "0.99999999999999999999, 1000000000000000000000000000001"),
    ("2020-12", "{exclusiveMinimum: 0, exclusiveMaximum: 1}", "1e-999, 0.99999999999999999999",
        "0, -0.0, 1"),
    ("draft-04", "{minimum: 0, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false}",
        "1, 2", "0, 3"),
    ("2020-12", "{minLength: 2, maxLength: 3}", "ab, 日本語, 😀😀, 1", "a, 😀, abcd"),
    ("2020-12", "{pattern: '^a+$'}", "aa, 1", "ab, \"a\\n\""),
    ("2020-12", "{minItems: 1, maxItems: 2}", "[1], [1, 2], x", "[], [1, 2, 3]"),
    ("2020-12", "{uniqueItems: true}", "[1, '1', true, [1], {a: 1}]",
        "[1, 1.0], [{a: 1, b: 2}, {b: 2, a: 1}]"),
    ("2020-12", "{prefixItems: [{type: string}], items: {type: number}}", "[], [a, 1]",
        "[1], [a, b]"),
    ("2019-09", "{items: [{type: string}], additionalItems: false}", "[], [a]", "[1], [a, a]"),
    ("draft-07", "{items: {type: string}, additionalItems: false}", "[a, a]", "[a, 1]"),
    ("draft-06", "{contains: {const: 1}, minContains: 5}", "[2, 1], x", "[], [2]"),
    ("2020-12", "{contains: {const: 1}, minContains: 2, maxContains: 3}", "[1, 1], [1, 2, 1, 1]",
        "[1], [1, 1, 1, 1]"),
    ("2020-12", "{contains: false, minContains: 0}", "[], [1]", ""),
    ("2020-12", "{minProperties: 1, maxProperties: 1}", "{a: 1}, []", "{}, {a: 1, b: 2}"),
    ("2020-12", "{required: [a, b, c], properties: {a: true, b: true, c: {type: 'null'}}}",
        "{a: 1, b: 1, c: null}, 1", "{a: 1, b: 1, d: 1}, {a: 1, b: 1, c: 1}"),
    ("2020-12",
        "{properties: {a: {type: string}}, patternProperties: {'^[ax]': {minLength: 2}}, \
         additionalProperties: {const: 0}}", "{a: aa, x: 1, z: 0}",
         "{a: a}, {a: 1}, {x: x}, {z: 1}"),
    ("2020-12", "{propertyNames: {maxLength: 1}}", "{a: long}", "{ab: 1}"),
    ("2020-12", "{dependentRequired: {a: [b]}, dependentSchemas: {b: {required: [c]}}}",
        "{}, {a: 1, b: 1, c: 1}", "{a: 1}, {b: 1}"),
    ("draft-07", "{dependencies: {a: [b], b: {required: [c]}}}", "{}, {a: 1, b: 1, c: 1}",
        "{a: 1}, {b: 1}"),
    ("2020-12", "{dependencies: {a: [b]}}", "{a: 1}", ""),
    ("2020-12", "{allOf: [{minimum: 1}, {maximum: 2}], not: {const: 2}}", "1", "0, 2, 3"),
    ("2020-12", "{anyOf: [{type: string}, {minimum: 5}]}", "a, 5", "4"),
    ("2020-12", "{oneOf: [{multipleOf: 2}, {multipleOf: 3}]}", "2, 9", "6, 1, a"),
    ("2020-12",
        "{oneOf: [{properties: {k: {const: a}}}, {properties: {k: {enum: [a, b, b, 1]}}}, \
         {required: [z]}]}", "{k: b}, {k: 1}, {k: c, z: 0}", "{k: a}, {k: c}, {}, {k: b, z: 0}"),
    ("2020-12", "{else: {const: x}, then: {if: {const: 1}, then: false}, if: {type: number}}",
        "2, x", "1, y"),
    ("2020-12", "{then: false, else: false}", "1", ""),
    ("2020-12",
        "{unevaluatedProperties: false, anyOf: [{properties: {a: {const: 1}}}, {properties: \
         {b: true}}]}", "{a: 1, b: 1}, {b: 1}", "{a: 2}, {c: 1}"),
    ("2020-12", "{unevaluatedProperties: false, not: {not: {properties: {a: true}}}}", "{}",
        "{a: 1}"),
    ("2020-12", "{unevaluatedItems: false, prefixItems: [true], contains: {const: x}}",
        "[1, x, x]", "[x, 1]"),
    ("2019-09", "{unevaluatedItems: false, contains: {const: x}}", "", "[x]"),
    ("2020-12", "{$ref: '#/$defs/a%20b', maximum: 2, $defs: {a b: {minimum: 1}}}", "1", "0, 3"),
    ("draft-07", "{$ref: '#/definitions/a', maximum: 2, definitions: {a: {minimum: 1}}}", "1, 3",
        "0"),
    ("draft-04", "{items: {$ref: '#n'}, definitions: {a: {id: '#n', type: number}}}", "[1]", "[a]"),
    ("2020-12",
        "{$ref: 'inner#n', $defs: {a: {$id: inner, $defs: {b: {$anchor: n, type: number}}}}}", "1",
        "a"),
    ("2020-12",
        "{$ref: old, $defs: {a: {$id: old, $schema: 'http://json-schema.org/draft-07/schema#', \
         items: [{const: 1}]}}}", "[1, 2]", "[2]"),
    ("2019-09",
        "{$recursiveAnchor: true, $ref: t, maxItems: 1, $defs: {t: {$id: t, $recursiveAnchor: \
         true, items: {$recursiveRef: '#'}}}}", "[[1]]", "[[1, 2]]"),
    ("2020-12", "{properties: {n: {$ref: n}, s: {$ref: s}}, $defs: {\
        list: {$id: list, items: {$dynamicRef: '#item'}, $defs: {any: {$dynamicAnchor: item}}}, \
        n: {$id: n, $ref: list, $defs: {i: {$dynamicAnchor: item, type: number}}}, \
        s: {$id: s, $ref: list, $defs: {i: {$dynamicAnchor: item, type: string}}}}}",
        "{n: [1], s: [a]}", "{n: [a]}, {s: [1]}"),
    ("draft-04", "{format: ipv4}", "192.0.2.1, 1", "x"),
    ("draft-06", "{format: json-pointer}", "/a", "a"),
    ("draft-07", "{format: date}", "2032-02-29", "2031-02-29"),
    ("2019-09", "{format: date}", "x", ""),
    ("2020-12", "{format: date}", "x", ""),
    ("openapi-3.0", "{format: int32}", "2147483647, x", "2147483648"),
    ("draft-07", "{contentEncoding: base64, contentMediaType: application/json}", "e30=, 1",
        "'%', ew=="),
    ("2020-12",
        "{contentEncoding: base64, contentMediaType: application/json, contentSchema: false}",
        "'%'", ""),
    ("2020-12",
        "{$comment: c, $vocabulary: {}, title: t, description: d, default: 1, examples: [], \
         deprecated: true, readOnly: true, writeOnly: true}", "x", ""),
    ("openapi-3.2",
        "{discriminator: {propertyName: k}, xml: {nodeType: text}, externalDocs: {url: u}, \
         example: 1}", "{}", ""),
];

#[test]
fn each_keyword_gives_its_verdicts() {
    for (dialect, schema, valid, invalid) in CASES {
        check(
            &engine(dialect).compile_document(URI, yaml(schema)).unwrap(),
            valid,
            invalid,
        );
    }
}

#[test]
fn the_cases_use_every_keyword_of_every_dialect() {
    let mut used = BTreeSet::new();
    for (dialect, schema, ..) in CASES {
        let mut engine = engine(dialect);
        engine.options_mut().reach = Reach::Documents;
        used.extend(
            engine
                .compile_document(URI, yaml(schema))
                .unwrap()
                .keywords()
                .map(|keyword| keyword.uri().into_owned()),
        );
    }
    for (name, _) in BUILT_IN {
        let dialect = engine(name).dialect(name).unwrap();
        let unused: Vec<&str> = dialect
            .keywords()
            .filter(|(_, keyword)| !used.contains(keyword.id()))
            .map(|(name, _)| name)
            .collect();
        assert_eq!(unused, [""; 0], "in {name}");
    }
}

#[test]
fn options_change_formats_and_dependencies() {
    let mut engine = engine("2020-12");
    (
        engine.options_mut().format_assertion,
        engine.options_mut().legacy_dependencies,
    ) = (FormatAssertion::On, true);
    check(
        &engine
            .compile_document(URI, yaml("{format: date, dependencies: {a: [b]}}"))
            .unwrap(),
        "2030-01-01, {b: 1}",
        "x, {a: 1}",
    );
    (
        engine.options_mut().format_assertion,
        engine.options_mut().default_dialect,
    ) = (FormatAssertion::Off, "draft-07".into());
    check(
        &engine
            .compile_document(URI, yaml("{format: date, contentEncoding: base64}"))
            .unwrap(),
        "'%'",
        "",
    );
}

#[test]
fn a_large_class_may_be_repeated_thousands_of_times() {
    let (longest, too_long) = ("é".repeat(5000), "é".repeat(5001));
    check(
        &crate::compile(r"pattern: '^[\p{L}\p{N} ]{1,5000}$'"),
        &format!("é 1, {longest}"),
        &format!("'', é!, {too_long}"),
    );
    check(
        &crate::compile(r"pattern: '^[^\u0000-\uD7FF\uE000-\uFFFF]$'"),
        "😀",
        r#""\uD7FF", "\uE000""#,
    );
}
