//! Each lint rule's advice, followed to the letter, ends the warning and gives the verdicts that
//! the author wanted. So does each fix.

use schemascope_engine::lint::{Lint, LintRule, LintRule::*, apply_fixes};
use schemascope_engine::{Cancel, Engine};

use crate::{URI, assert_holds, check, engine, yaml};

/// The dialect, the rule, the schema, the advice, the schema with that followed, and then values
/// that must pass and fail afterwards.
type Case = (&'static str, LintRule, [&'static str; 5]);

/// What an OpenAPI case's `$ref` leads to.
const ADDRESS: &str = "{type: object, required: [town]}";

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("2020-12", MisspelledKeyword,
        ["{minimun: 1}", "Did you mean \"minimum\"", "{minimum: 1}", "1", "0"]),
    ("2020-12", IgnoredKeyword, ["{dependencies: {a: [b]}}", "use \"dependentRequired\"",
        "{dependentRequired: {a: [b]}}", "{a: 1, b: 1}", "{a: 1}"]),
    ("2020-12", IgnoredKeyword, ["{$recursiveAnchor: a, type: array, items: {$recursiveRef: '#'}}",
        "use \"$dynamicAnchor\" with a name",
        "{$dynamicAnchor: a, type: array, items: {$dynamicRef: '#a'}}", "[[]]", "[1]"]),
    ("draft-07", IgnoredKeyword, ["{prefixItems: [{type: string}], items: {type: number}}",
        "rename \"items\" to \"additionalItems\", and this to \"items\"",
        "{items: [{type: string}], additionalItems: {type: number}}", "[a, 1]", "[1], [a, b]"]),
    ("draft-04", IgnoredKeyword,
        ["{const: 1}", "use an \"enum\" of one value", "{enum: [1]}", "1", "2"]),
    ("draft-07", RefSiblings,
        ["{$ref: '#/definitions/a', maximum: 5, definitions: {a: {minimum: 1}}}",
        "move the reference into \"allOf\"",
        "{allOf: [{$ref: '#/definitions/a'}], maximum: 5, definitions: {a: {minimum: 1}}}", "3",
        "0, 6"]),
    ("draft-07", RefSiblings,
        ["{$ref: '#/definitions/a', additionalProperties: false, definitions: {a: \
            {properties: {n: {}}}}}",
        "write the referred schema's keywords here",
        "{properties: {n: {}}, additionalProperties: false}", "{n: 1}", "{m: 1}"]),
    ("2020-12", MisplacedKeyword,
        ["{properties: {a: {}, additionalProperties: false}}", "move it up one level",
        "{properties: {a: {}}, additionalProperties: false}", "{a: 1}", "{b: 1}"]),
    ("2020-12", LoneKeyword, ["{then: {minimum: 1}}", "without \"if\"; add that",
        "{if: {type: integer}, then: {minimum: 1}}", "0.5", "0"]),
    ("2020-12", InapplicableKeyword,
        ["{type: array, minLength: 1}", "use \"minItems\"", "{type: array, minItems: 1}", "[1]",
            "[]"]),
    ("2020-12", ContradictoryBounds,
        ["{minimum: 5, maximum: 1}", "change one of them", "{minimum: 5, maximum: 9}", "5", "1"]),
    ("2020-12", ImpossibleRequired,
        ["{required: [a], additionalProperties: false}", "add it to \"properties\"",
        "{required: [a], properties: {a: {}}, additionalProperties: false}", "{a: 1}", "{}"]),
    ("2020-12", ClosedAllOf, ["{allOf: [{properties: {a: {}}}], additionalProperties: false}",
        "use \"unevaluatedProperties\" on the whole",
        "{allOf: [{properties: {a: {}}}], unevaluatedProperties: false}", "{a: 1}", "{b: 1}"]),
    ("draft-07", ClosedAllOf, ["{allOf: [{properties: {a: {}}}], additionalProperties: false}",
        "list every name in the \"properties\" beside it",
        "{allOf: [{properties: {a: {}}}], properties: {a: {}}, additionalProperties: false}",
        "{a: 1}", "{b: 1}"]),
    ("2020-12", InvalidDefault,
        ["{minimum: 1, default: 0}", "less than the minimum of 1", "{minimum: 1, default: 1}", "1",
            "0"]),
    ("2020-12", InvalidExample,
        ["{required: [a], examples: [{}]}", "\"a\" is missing",
            "{required: [a], examples: [{a: 1}]}", "{a: 1}", "{}"]),
    ("2020-12", EnumTypeMismatch, ["{type: string, enum: [a, null]}", "change it or \"type\"",
        "{type: [string, 'null'], enum: [a, null]}", "null", "b"]),
    ("2020-12", UnusedDefinition,
        ["{items: {type: string}, $defs: {a: {}}}", "remove it", "{items: {type: string}}", "[a]",
            "[1]"]),
    ("2020-12", NonUnicodePattern,
        [r"{pattern: '^a\-b'}", "Unicode flag", "{pattern: '^a-b'}", "a-b", "ab"]),
    ("draft-07", UnknownFormat,
        ["{format: emial}", "Did you mean \"email\"", "{format: email}", "a@b.example", "a"]),
    ("2020-12", Unsatisfiable, ["{allOf: [{type: string}, {type: integer}]}", "loosen one of them",
        "{allOf: [{type: string}, {type: [string, integer]}]}", "a", "1"]),
    ("2020-12", OverlappingOneOf,
        ["{oneOf: [{type: string, maxLength: 2}, {type: string, pattern: '^a'}]}", "use \"anyOf\"",
        "{anyOf: [{type: string, maxLength: 2}, {type: string, pattern: '^a'}]}", "a, b", "bbb"]),
    ("2020-12", DeadBranch,
        ["{type: string, anyOf: [{minLength: 2}, {type: integer}]}", "change or remove it",
        "{type: string, anyOf: [{minLength: 2}]}", "ab", "a, 1"]),
    ("2020-12", DeadBranch,
        ["{type: string, if: {type: integer}, then: {minLength: 2}}", "change \"if\"",
        "{type: string, if: {pattern: '^a'}, then: {minLength: 2}}", "ab, b", "a"]),

    ("3.0.3", RefSiblings, ["{$ref: '#/components/schemas/Address', nullable: true}",
        "replace \"$ref\" with anyOf: [{$ref: …}, {type: object, nullable: true, enum: [null]}]",
        "{anyOf: [{$ref: '#/components/schemas/Address'}, {type: object, nullable: true, \
         enum: [null]}]}",
        "null, {town: a}", "{}, 1"]),
    ("3.0.3", IneffectiveNullable,
        ["{nullable: true, allOf: [{$ref: '#/components/schemas/Address'}]}",
        "anyOf: [{…}, {type: object, nullable: true, enum: [null]}]",
        "{anyOf: [{allOf: [{$ref: '#/components/schemas/Address'}]}, {type: object, \
         nullable: true, enum: [null]}]}",
        "null, {town: a}", "{}, 1"]),
    ("3.0.3", IneffectiveNullable,
        ["{type: object, nullable: true, allOf: [{$ref: '#/components/schemas/Address'}]}",
        "does not reach \"allOf\"",
        "{anyOf: [{type: object, allOf: [{$ref: '#/components/schemas/Address'}]}, {type: \
         object, nullable: true, enum: [null]}]}",
        "null, {town: a}", "{}, 1"]),
    ("3.0.3", IneffectiveNullable, ["{nullable: true, oneOf: [{type: string}, {type: integer}]}",
        "add {type: object, nullable: true, enum: [null]} to \"oneOf\"",
        "{nullable: true, oneOf: [{type: string}, {type: integer}, {type: object, \
         nullable: true, enum: [null]}]}", "null, a, 1", "{}"]),
    ("3.0.3", IneffectiveNullable,
        ["{type: string, nullable: true, enum: [s, m]}", "add null to \"enum\"",
        "{type: string, nullable: true, enum: [s, m, null]}", "null, s", "l"]),
    ("3.0.3", IneffectiveNullable, ["{nullable: true, enum: [s, m]}", "add null to \"enum\"",
        "{nullable: true, enum: [s, m, null]}", "null, s", "l"]),
    ("3.0.3", IneffectiveNullable, ["{nullable: true, minLength: 1}", "add \"type\"",
        "{type: string, nullable: true, minLength: 1}", "null, a", "1, ''"]),
    ("3.1.0", IgnoredKeyword,
        ["{type: string, nullable: true, enum: [s]}",
            "add \"null\" to \"type\" and add null to \"enum\"",
        "{type: [string, 'null'], nullable: true, enum: [s, null]}", "null, s", "l"]),
    ("3.1.0", IgnoredKeyword, ["{$ref: '#/components/schemas/Address', nullable: true}",
        "replace \"$ref\" with anyOf: [{$ref: …}, {type: \"null\"}]",
        "{anyOf: [{$ref: '#/components/schemas/Address'}, {type: 'null'}], nullable: true}",
        "null, {town: a}", "{}"]),
];

/// The rule, the fields of a description, the advice, and the fields with that followed.
#[rustfmt::skip]
const OUTSIDE_SCHEMAS: &[(LintRule, [&str; 3])] = &[
    (ServerVariable,
        ["paths: {}\nservers: [{url: 'https://{region}.example'}]",
            "add it to \"variables\", with a \"default\"",
        "paths: {}\nservers: [{url: 'https://{region}.example', variables: {region: \
         {default: eu}}}]"]),
    (UndeclaredScope, [
        "security: [{o: [read]}]\ncomponents: {securitySchemes: {o: {type: oauth2, flows: \
         {password: {tokenUrl: t, scopes: {}}}}}}",
        "add it to the \"scopes\" of a flow",
        "security: [{o: [read]}]\ncomponents: {securitySchemes: {o: {type: oauth2, flows: \
         {password: {tokenUrl: t, scopes: {read: r}}}}}}"]),
];

fn description(version: &str, fields: &str) -> String {
    format!("openapi: {version}\ninfo: {{title: T, version: '1'}}\n{fields}")
}

/// The text of the document that holds a schema, and the schema's fragment.
fn document_for(dialect: &str, schema: &str) -> (String, &'static str) {
    if !dialect.starts_with("3.") {
        return (schema.to_owned(), "");
    }
    let fields =
        format!("paths: {{}}\ncomponents:\n  schemas:\n    Address: {ADDRESS}\n    It: {schema}\n");
    (description(dialect, &fields), "/components/schemas/It")
}

fn engine_with(dialect: &str, text: &str) -> Engine {
    let mut engine = engine(if dialect.starts_with("3.") {
        "2020-12"
    } else {
        dialect
    });
    engine.register_at(URI, yaml(text)).unwrap();
    engine
}

fn lints(engine: &Engine) -> Vec<Lint> {
    engine.check(URI).lint(&[], &Cancel::new()).unwrap().lints
}

#[track_caller]
fn assert_advises(lints: &[Lint], rule: LintRule, advice: &str) {
    let lint = lints.iter().find(|lint| lint.rule == rule);
    assert_holds(
        &lint
            .unwrap_or_else(|| panic!("no {rule:?} in {lints:#?}"))
            .message,
        advice,
    );
}

#[track_caller]
fn assert_clean(engine: &Engine, text: &str) {
    assert_eq!(engine.check(URI).diagnostics, [], "{text}");
    assert!(lints(engine).is_empty(), "{text}: {:#?}", lints(engine));
}

#[test]
fn every_rule_has_a_case() {
    let mut rules: Vec<LintRule> = CASES.iter().map(|case| case.1).collect();
    rules.extend(OUTSIDE_SCHEMAS.iter().map(|case| case.0));
    for rule in LintRule::ALL {
        assert!(rules.contains(rule), "{rule:?}");
    }
}

#[test]
fn advice_on_schemas_works() {
    for &(dialect, rule, [before, advice, after, valid, invalid]) in CASES {
        let (text, fragment) = document_for(dialect, before);
        let found = lints(&engine_with(dialect, &text));
        assert_advises(&found, rule, advice);
        let fixed = apply_fixes(&text, found.iter().flat_map(|lint| &lint.fix));
        for mended in [document_for(dialect, after).0, fixed]
            .iter()
            .filter(|it| **it != text)
        {
            let engine = engine_with(dialect, mended);
            assert_clean(&engine, mended);
            check(
                &engine.compile(&format!("{URI}#{fragment}")).unwrap(),
                valid,
                invalid,
            );
        }
    }
}

#[test]
fn advice_on_descriptions_works() {
    for &(rule, [before, advice, after]) in OUTSIDE_SCHEMAS {
        let engine = |fields| engine_with("3.1.0", &description("3.1.0", fields));
        assert_advises(&lints(&engine(before)), rule, advice);
        assert_clean(&engine(after), after);
    }
}

#[test]
fn fixes_for_nullable_keep_the_layout_of_block_yaml() {
    let fixed = |schema: &str| {
        let (text, _) = document_for("3.0.3", schema);
        let found = lints(&engine_with("3.0.3", &text));
        let fixed = apply_fixes(&text, found.iter().flat_map(|lint| &lint.fix));
        fixed
            .split_once("It: ")
            .unwrap()
            .1
            .replace("\n      ", "\n")
    };
    assert_eq!(
        fixed("\n      type: string\n      nullable: true\n      enum:\n        - s # small"),
        "\ntype: string\nnullable: true\nenum:\n  - s # small\n  - null\n"
    );
    assert_eq!(
        fixed(
            "\n      nullable: true\n      allOf:\n        - $ref: \
             '#/components/schemas/Address'\n      title: To"
        ),
        "\nanyOf: [{$ref: \"#/components/schemas/Address\"}, {type: object, nullable: \
         true, enum: [null]}]\ntitle: To\n"
    );
}
