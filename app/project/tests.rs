//! Roles and pairing, with files in memory.

use super::fixtures::{file, projects, target};
use super::{Config, Kind, Reason};

const DRAFT: &str = r#""$schema": "https://json-schema.org/draft/2020-12/schema""#;

#[test]
fn a_file_is_known_for_what_it_was_meant_to_be() {
    use Kind::{Instance, Schema, Tests};
    for (name, text, wanted) in [
        (
            "a.json",
            &*format!(r#"{{{DRAFT} "type": "object"}}"#),
            Schema,
        ),
        (
            "a.json",
            r#"{"type": "object", "properties": {"a": {"#,
            Schema,
        ),
        ("a.json", "{'type': 'string',", Schema),
        ("a.json", r#""type": "string"}"#, Schema),
        ("a.yaml", "type: object\nproperties:\n  a: [", Schema),
        ("a.yaml", "openapi: 3.1.0\ninfo: {", Schema),
        ("a.yaml", "openapi: 4.0.0", Schema),
        (
            "a.yaml",
            "# yaml-language-server: $schema=http://json-schema.org/draft-07/schema\nenum: [1]",
            Schema,
        ),
        ("a.schema.json", "", Schema),
        (
            "a.json",
            r#"{"taget": "s.json", "tests": [{"valid": true, "data": 1}]}"#,
            Tests,
        ),
        (
            "a.json",
            r#"{"target": "s.json", "test": [{"valid": true, "data": 1}]}"#,
            Tests,
        ),
        (
            "a.json",
            r#"[{"schmea": {}, "tests": [{"valid": true, "data": 1}]}]"#,
            Tests,
        ),
        (
            "a.json",
            r#"{"target": "s.json", "tests": [{"valid": tru"#,
            Tests,
        ),
        ("a.yaml", "target: s.json\ntests:\n- valid: [", Tests),
        ("a.test.json", r#"{"target": "s.json", "tests": {}}"#, Tests),
        ("a.test.json", "", Tests),
        (
            "tsconfig.test.json",
            r#"{"compilerOptions": {"target": "es5"}}"#,
            Instance,
        ),
        (
            "a.json",
            r#"{"name": "x", "inner": {"type": "string", "#,
            Instance,
        ),
        (
            "a.json",
            r#"{"swagger": "2.0", "definitions": {"a": {}}}"#,
            Instance,
        ),
        (
            "a.yaml",
            "# yaml-language-server: $schema=s.json\ntype: string",
            Instance,
        ),
        ("a.jsonl", r#"{"type": "string"}"#, Instance),
    ] {
        let kind = projects(&[(name, text)]).kind_of(&file(name));
        assert_eq!(kind, Some(wanted), "{name}: {text}");
    }
}

#[test]
fn use_and_rules_count_for_more_than_looks() {
    let projects = projects(&[
        (
            "schemascope.json",
            r#"{"version": 1, "schemas": [{"schema": "bare.json", "files": ["data/*"]}]}"#,
        ),
        ("bare.json", r#"{"not": {"$ref": "part.json"}}"#),
        ("part.json", r#"{"minimum": 1}"#),
        ("tested.json", "{}"),
        ("a.test.json", r#"{"target": "tested.json", "tests": []}"#),
        ("data/field.json", r#"{"type": "string"}"#),
        ("data/real.schema.json", "{}"),
    ]);
    for schema in [
        "bare.json",
        "part.json",
        "tested.json",
        "data/real.schema.json",
    ] {
        assert_eq!(
            projects.kind_of(&file(schema)),
            Some(Kind::Schema),
            "{schema}"
        );
    }
    assert_eq!(
        projects.kind_of(&file("data/field.json")),
        Some(Kind::Instance)
    );
}

#[test]
fn the_first_way_of_pairing_that_applies_counts() {
    let config = r#"{"version": 1, "entry": "entry.schema.json", "catalog": "catalog.json",
        "schemas": [
        {"schema": "rule.schema.json#/$defs/a",
        "files": ["order/ruled*", "!**/*-not.json", ".ci/*.yml", ".toolrc"]},
        {"schema": "later.schema.json", "files": ["order/ruled.json"]}]}"#;
    let catalog = r#"{"schemas": [{"name": "x"}, {"url": "https://example.com/c",
            "fileMatch": ["*listed.json"]}]}"#;
    let cases = [
        (
            "order/ruled.yaml",
            "---\n#:schema ../line.json\n$schema: other.json",
            Some(("line.json", Reason::OwnWord)),
        ),
        (
            "order/ruled-own.json",
            r#"{"$schema": "../own.json"}"#,
            Some(("own.json", Reason::OwnWord)),
        ),
        (
            "order/ruled-broken.json",
            r#"{"$schema": "../own.json", "#,
            Some(("own.json", Reason::OwnWord)),
        ),
        (
            "order/ruled.json",
            "1",
            Some(("rule.schema.json#/$defs/a", Reason::Rule)),
        ),
        (
            ".ci/a.yml",
            "1",
            Some(("rule.schema.json#/$defs/a", Reason::Rule)),
        ),
        (
            ".toolrc",
            "1",
            Some(("rule.schema.json#/$defs/a", Reason::Rule)),
        ),
        (
            "order/ruled-not.json",
            "1",
            Some(("order.schema.json", Reason::Folder)),
        ),
        (
            "order/listed.json",
            "1",
            Some(("order.schema.json", Reason::Folder)),
        ),
        (
            "deep/er/listed.json",
            "1",
            Some(("https://example.com/c", Reason::Catalog)),
        ),
        (
            "late.yaml",
            "a: 1\n# yaml-language-server: $schema=x.json",
            Some(("entry.schema.json", Reason::Entry)),
        ),
        (".github/workflows/ci.yml", "1", None),
        ("catalog.json", catalog, None),
    ];
    let mut files = vec![("schemascope.json", config), ("order.schema.json", "{}")];
    files.extend(cases.map(|(name, text, _)| (name, text)));
    let projects = projects(&files);
    for (name, _, wanted) in cases {
        let file = file(name);
        assert_eq!(projects.kind_of(&file), Some(Kind::Instance), "{name}");
        let found = projects
            .of(&file)
            .pairing(&file)
            .map(|it| (it.schema, it.reason));
        assert_eq!(
            found,
            wanted.map(|(schema, reason)| (target(schema), reason)),
            "{name}"
        );
    }
}

#[test]
fn a_file_follows_the_nearest_workspace_file_and_may_be_excluded_by_any() {
    let projects = projects(&[
        (
            "schemascope.json",
            r#"{"version": 1, "entry": "s.json", "exclude": ["vendor", "**/*.lock.json"]}"#,
        ),
        (
            "inner/schemascope.json",
            r#"{"version": 1, "entry": "s.json", "exclude": ["skip/**"]}"#,
        ),
        ("a.json", "1"),
        ("a.lock.json", "1"),
        ("inner/a.json", "1"),
        ("inner/skip/a.json", "1"),
        ("vendor/deep/a.json", "1"),
        ("node_modules/a.json", "1"),
        (".git/a.json", "1"),
    ]);
    let mut found = Vec::new();
    for (file, _) in projects.files() {
        found.push((
            file.clone(),
            projects.of(&file).pairing(&file).unwrap().schema,
        ));
    }
    assert_eq!(
        found,
        [
            (file("a.json"), target("s.json")),
            (file("inner/a.json"), target("inner/s.json"))
        ]
    );
}

#[test]
fn two_versions_side_by_side_each_find_their_own_neighbour() {
    let root = r#"{"$id": "https://example.com/root.json", "$ref": "part.json"}"#;
    let part = |most| format!(r#"{{"$id": "https://example.com/part.json", "maximum": {most}}}"#);
    let (old, new) = (part(1), part(2));
    let projects = projects(&[
        ("v1/root.json", root),
        ("v1/part.json", &old),
        ("v2/root.json", root),
        ("v2/part.json", &new),
    ]);
    let two = schemascope_engine::Document::parse_json("2").unwrap();
    let verdicts = ["v1/root.json", "v2/root.json"].map(|name| {
        let schema = projects
            .of(&file(name))
            .compile(&target(name), Default::default());
        schema.unwrap().is_valid(&two).unwrap()
    });
    assert_eq!(verdicts, [false, true]);
}

#[test]
fn pairing_a_file_goes_before_the_patterns_and_can_be_taken_back() {
    let text = r#"{"version": 1, "schemas": [{"schema": "all.json", "files": ["*.json"]}]}"#;
    let before: Config = serde_json::from_str(text).unwrap();
    let mut config = before.clone();
    for name in ["a[1].json", "b.json"] {
        config.pair(name, Some("own.json".to_owned()));
    }
    let text = config.to_text();
    let projects = projects(&[
        ("schemascope.json", &text),
        ("a[1].json", "1"),
        ("b.json", "1"),
        ("a1.json", "1"),
    ]);
    for (name, schema) in [
        ("a[1].json", "own.json"),
        ("b.json", "own.json"),
        ("a1.json", "all.json"),
    ] {
        assert_eq!(
            projects
                .of(&file(name))
                .pairing(&file(name))
                .unwrap()
                .schema,
            target(schema)
        );
    }
    for name in ["a[1].json", "b.json"] {
        config.pair(name, None);
    }
    assert_eq!(config, before);
}
