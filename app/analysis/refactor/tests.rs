//! Refactorings on files in memory. The caret is the `|` in the first.

use super::{Intent, Refactoring, at_caret};
use crate::analysis::changes::{self, Proposal, Verdicts};
use crate::analysis::testing::snapshot;
use crate::project::fixtures::file;
use crate::text::with_edits;

const DRAFT_07: &str = "$schema: http://json-schema.org/draft-07/schema#\n";

/// The texts that change, or why none does. No intent moves the first file.
fn outcome(
    files: &[(&str, &str)],
    intent: Option<Intent>,
    name: &str,
) -> Result<Vec<(String, String)>, String> {
    let snapshot = snapshot(files, "");
    let (front, offset) = (file(files[0].0), files[0].1.find('|').unwrap_or(0));
    let mut refactoring = match intent {
        Some(intent) => at_caret(&snapshot.projects, &front, offset, intent)?,
        None => Refactoring::of_file(&front),
    };
    refactoring.name = name.to_owned();
    refactoring
        .plan(&snapshot.projects, &Default::default())
        .map_err(|it| it.0.message)?;
    let preview = changes::preview(&snapshot, &Proposal::Refactor(refactoring)).unwrap();
    let verdicts = &preview.consequences.verdicts;
    let keeps_verdicts =
        matches!(verdicts, Some(Verdicts::Compared { changed, .. }) if changed.is_empty());
    let mut texts: Vec<_> = preview
        .edits
        .created
        .iter()
        .map(|(file, text)| (file.name(), text.clone()))
        .collect();
    for edit in &preview.edits.files {
        texts.push((
            edit.file.name(),
            with_edits(&edit.old, edit.replacements.clone()),
        ));
    }
    texts.sort();
    assert!(keeps_verdicts, "{verdicts:?} for {texts:#?}");
    Ok(texts)
}

#[track_caller]
fn check(
    files: &[(&str, &str)],
    intent: impl Into<Option<Intent>>,
    name: &str,
    wanted: &[(&str, &str)],
) {
    let texts = outcome(files, intent.into(), name).unwrap();
    assert_eq!(
        Vec::from_iter(texts.iter().map(|(name, text)| (&**name, &**text))),
        wanted
    );
}

#[track_caller]
fn check_refusal(text: &str, intent: Intent, name: &str, reason: &str) {
    let refusal = outcome(&[("s.schema.yaml", text)], Some(intent), name).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn a_definition_is_renamed_wherever_the_project_names_it() {
    check(
        &[
            (
                "a.schema.yaml",
                "$id: urn:x:a\nitems: {$ref: '#/$defs/o|ld'} # kept\n$defs:\n  old: {not: \
                 {const: 1}}\n  older: {}\n",
            ),
            (
                "b.schema.json",
                r#"{"$ref": "urn:x:a#/$defs/old/not", "not": {"$ref": "urn:x:a#/$defs/older"}}"#,
            ),
            (
                "c.test.json",
                r#"{"target": "a.schema.yaml#/$defs/old", "tests": [{"valid": false, "data": 1}]}"#,
            ),
            (
                "d.yaml",
                "# yaml-language-server: $schema=a.schema.yaml#/$defs/old\n2\n",
            ),
            (
                "schemascope.json",
                r#"{"version": 1, "entry": "a.schema.yaml#/$defs/old"}"#,
            ),
        ],
        Intent::Rename,
        "a/b c",
        &[
            (
                "a.schema.yaml",
                "$id: urn:x:a\nitems: {$ref: '#/$defs/a~1b%20c'} # kept\n$defs:\n  a/b c: \
                 {not: {const: 1}}\n  older: {}\n",
            ),
            (
                "b.schema.json",
                concat!(
                    r#"{"$ref": "urn:x:a#/$defs/a~1b%20c/not", "#,
                    r#""not": {"$ref": "urn:x:a#/$defs/older"}}"#
                ),
            ),
            (
                "c.test.json",
                concat!(
                    r#"{"target": "a.schema.yaml#/$defs/a~1b%20c", "#,
                    r#""tests": [{"valid": false, "data": 1}]}"#
                ),
            ),
            (
                "d.yaml",
                "# yaml-language-server: $schema=a.schema.yaml#/$defs/a~1b%20c\n2\n",
            ),
            (
                "schemascope.json",
                r#"{"version": 1, "entry": "a.schema.yaml#/$defs/a~1b%20c"}"#,
            ),
        ],
    );
}

#[test]
fn a_component_is_renamed_in_discriminators_too() {
    let description = |name: &str| {
        format!(
            "openapi: 3.1.0\ninfo: {{title: t, version: '1'}}\ncomponents:\n  \
             schemas:\n    {name}: {{}}\n    Pet:\n      oneOf: [$ref: \
             '#/components/schemas/{name}']\n      discriminator: {{propertyName: k, \
             mapping: {{c: {name}}}}}\n"
        )
    };
    let before = description("Cat").replacen("Cat", "C|at", 1);
    check(
        &[("api.yaml", &before)],
        Intent::Rename,
        "Feline",
        &[("api.yaml", &description("Feline"))],
    );
}

#[test]
fn an_anchor_is_renamed_only_in_its_own_resource() {
    let text = |name: &str| {
        format!(
            "$ref: '#{name}'\n$defs:\n  a: {{$anchor: {name}}}\n  b: {{$id: 'urn:x:b', \
             $anchor: top, items: {{$ref: '#top'}}}}\n"
        )
    };
    let before = text("top").replacen("top", "t|op", 1);
    check(
        &[("s.schema.yaml", &before)],
        Intent::Rename,
        "peak",
        &[("s.schema.yaml", &text("peak"))],
    );
    check(
        &[(
            "s.schema.yaml",
            &format!("{DRAFT_07}items: {{$ref: '#a'}}\nnot: {{$id: '#|a'}}\n"),
        )],
        Intent::Rename,
        "b",
        &[(
            "s.schema.yaml",
            &format!("{DRAFT_07}items: {{$ref: '#b'}}\nnot: {{$id: '#b'}}\n"),
        )],
    );
}

#[test]
fn a_property_is_renamed_for_its_object_and_no_other() {
    let schema = |name: &str| {
        format!(
            "properties:\n  box:\n    required: [{name}]\n    properties: {{{name}: \
             {{type: string}}}}\n    dependentRequired: {{{name}: [x], y: [{name}]}}\n    \
             allOf: [$ref: '#/$defs/base']\n  id: {{$ref: '#/properties/box/properties/{name}'}}\n\
             if: {{properties: {{box: {{required: [{name}]}}}}}}\nthen: {{required: \
             [id]}}\nexamples: [{{id: a, box: {{{name}: b, x: 1}}}}]\n$defs:\n  base: \
             {{properties: {{{name}: {{minLength: 1}}}}}}\n"
        )
    };
    let lines = |name: &str| {
        format!(
            "{{\"id\": \"a\", \"box\": {{\"{name}\": \"b\", \"x\": 1}}}}\n{{\"box\": \
             {{\"{name}\": 1}}}}\n"
        )
    };
    let tests = |name: &str| {
        format!(
            "target: s.schema.yaml\ntests:\n- valid: true\n  data:\n    id: a\n    \
             box:\n      {name}: b\n      x: 1\n"
        )
    };
    let toml = |name: &str| format!("id = 'a'\n[box]\n{name} = 'b'\nx = 1\n");
    check(
        &[
            ("s.schema.yaml", &schema("id").replacen("[id]", "[i|d]", 1)),
            (
                "schemascope.json",
                r#"{"version": 1, "schemas": [{"schema": "s.schema.yaml", "files": ["a.*"]}]}"#,
            ),
            ("a.jsonl", &lines("id")),
            ("a.toml", &toml("id")),
            ("s.test.yaml", &tests("id")),
        ],
        Intent::Rename,
        "the.key",
        &[
            ("a.jsonl", &lines("the.key")),
            ("a.toml", &toml("\"the.key\"")),
            ("s.schema.yaml", &schema("the.key")),
            ("s.test.yaml", &tests("the.key")),
        ],
    );
}

#[test]
fn an_extracted_schema_keeps_its_comments() {
    let before = "properties:\n  a:\n    # why\n    ty|pe: array # what\n    items: {not: \
        {$ref: '#/properties/c'}}\n  b: {$ref: '#/properties/a/items'}\n  c: {}\n";
    check(
        &[("s.schema.yaml", before)],
        Intent::ExtractDefinition,
        "list",
        &[(
            "s.schema.yaml",
            "properties:\n  a:\n    $ref: \"#/$defs/list\"\n  b: {$ref: \
             '#/$defs/list/items'}\n  c: {}\n$defs:\n  list:\n    # why\n    type: array \
             # what\n    items: {not: {$ref: '#/properties/c'}}\n",
        )],
    );
    check(
        &[("s.schema.yaml", before)],
        Intent::ExtractFile,
        "parts/a.schema.yaml",
        &[
            (
                "a.schema.yaml",
                "# why\ntype: array # what\nitems: {not: {$ref: \
                 '../s.schema.yaml#/properties/c'}}\n",
            ),
            (
                "s.schema.yaml",
                "properties:\n  a:\n    $ref: parts/a.schema.yaml\n  b: {$ref: \
                 'parts/a.schema.yaml#/items'}\n  c: {}\n",
            ),
        ],
    );
}

#[test]
fn an_extracted_file_gets_the_dialect_and_an_identifier() {
    let top = format!("{DRAFT_07}$id: https://example.com/v1/s\n");
    check(
        &[(
            "s.schema.yaml",
            &format!(
                "{top}items: {{$ref: '#/definitions/a'}}\ndefinitions:\n  a:\n    ty|pe: \
                 array\n    items: {{$ref: '#'}}\n"
            ),
        )],
        Intent::ExtractFile,
        "a.yaml",
        &[
            (
                "a.yaml",
                &format!(
                    "{DRAFT_07}$id: https://example.com/v1/a.yaml\ntype: array\nitems: \
                     {{$ref: 's'}}\n"
                ),
            ),
            (
                "s.schema.yaml",
                &format!("{top}items: {{$ref: 'a.yaml'}}\n"),
            ),
        ],
    );
}

#[test]
fn the_last_use_of_a_definition_takes_it_along() {
    check(
        &[(
            "s.schema.yaml",
            "items:\n  $r|ef: '#/$defs/a'\n$defs:\n  a:\n    type: string # why\n    \
             minLength: 1\n",
        )],
        Intent::Inline,
        "",
        &[(
            "s.schema.yaml",
            "items:\n  type: string # why\n  minLength: 1\n",
        )],
    );
}

#[test]
fn an_inlined_copy_declares_nothing_and_stays_apart_where_it_must() {
    check(
        &[
            (
                "s.schema.json",
                r#"{"$r|ef": "lib/b.schema.json", "additionalProperties": false}"#,
            ),
            (
                "lib/b.schema.json",
                r##"{"$anchor": "b", "properties": {"n": {"$ref": "#/$defs/n"}},
                    "$defs": {"n": {}}}"##,
            ),
        ],
        Intent::Inline,
        "",
        &[(
            "s.schema.json",
            concat!(
                r#"{"additionalProperties": false, "#,
                r#""allOf": [{"properties": {"n": {"$ref": "lib/b.schema.json#/$defs/n"}}}]}"#
            ),
        )],
    );
}

#[test]
fn what_would_change_the_meaning_is_refused() {
    let hidden = format!(
        "{DRAFT_07}not: {{$r|ef: '#/definitions/a', minimum: 1}}\ndefinitions: {{a: {{}}}}\n"
    );
    check_refusal(&hidden, Intent::Inline, "", "ignores minimum");
    check_refusal(
        "not: {$dynamic|Anchor: a}\n",
        Intent::ExtractFile,
        "a.json",
        "$dynamicAnchor",
    );
    check_refusal("$defs: {a|: {}, b: {}}\n", Intent::Rename, "b", "already");
    check_refusal(
        "properties: {a|: {}}\nrequired: [b]\n",
        Intent::Rename,
        "b",
        "already",
    );
    check_refusal("ty|pe: string\n", Intent::Rename, "b", "Put the caret");
}

#[test]
fn a_moved_file_takes_the_references_from_it_and_to_it() {
    check(
        &[
            (
                "a.schema.json",
                r##"{"items": {"$ref": "./b.schema.json"}, "not": {"$ref": "#/items"}}"##,
            ),
            (
                "b.schema.json",
                r#"{"items": {"$ref": "a.schema.json#/items"}}"#,
            ),
            ("i.json", r#"{"$schema": "./a.schema.json"}"#),
        ],
        None,
        "lib/c.schema.json",
        &[
            (
                "a.schema.json",
                r##"{"items": {"$ref": "../b.schema.json"}, "not": {"$ref": "#/items"}}"##,
            ),
            (
                "b.schema.json",
                r#"{"items": {"$ref": "lib/c.schema.json#/items"}}"#,
            ),
            ("i.json", r#"{"$schema": "./lib/c.schema.json"}"#),
        ],
    );
    let tests = |path: &str| {
        format!(
            r#"{{"target": "s.schema.json", "tests": [{{"valid": true, "dataPath": "{path}"}}]}}"#
        )
    };
    check(
        &[
            ("i.json", "1"),
            ("s.schema.json", "{}"),
            ("s.test.json", &tests("i.json")),
        ],
        None,
        "j k.json",
        &[("s.test.json", &tests("j k.json"))],
    );
}

#[test]
fn an_identifier_that_mirrors_the_file_moves_with_it() {
    let user = |name: &str| format!(r#"{{"$id": "https://example.com/b.json", "$ref": "{name}"}}"#);
    let used = |name: &str| format!(r#"{{"$id": "https://example.com/{name}", "type": "string"}}"#);
    check(
        &[("a.json", &used("a.json")), ("b.json", &user("a.json"))],
        None,
        "c.json",
        &[("a.json", &used("c.json")), ("b.json", &user("c.json"))],
    );
}

#[test]
fn comments_beside_an_inlined_definition_follow_it() {
    check(
        &[(
            "s.schema.yaml",
            "items:\n  $r|ef: '#/$defs/a' # use\n$defs:\n  # above\n  a: {type: string} # \
             beside\n  b: {}\n",
        )],
        Intent::Inline,
        "",
        &[(
            "s.schema.yaml",
            "# use\n# above\n# beside\nitems:\n  {type: string}\n$defs:\n  b: {}\n",
        )],
    );
}

#[test]
fn an_alias_that_leaves_its_anchor_behind_is_written_out() {
    check(
        &[(
            "s.schema.yaml",
            "not: &n {const: 1}\nitems:\n  ty|pe: array # why\n  not: *n\n",
        )],
        Intent::ExtractFile,
        "a.yaml",
        &[
            ("a.yaml", "type: array # why\nnot: {const: 1}\n"),
            (
                "s.schema.yaml",
                "not: &n {const: 1}\nitems:\n  $ref: a.yaml\n",
            ),
        ],
    );
}

#[test]
fn a_property_is_renamed_in_the_examples_beside_an_openapi_schema() {
    let description = |name: &str| {
        format!(
            "openapi: 3.1.0\ninfo: {{title: T, version: '1'}}\ncomponents:\n  \
             requestBodies:\n    B:\n      content:\n        application/json:\n          \
             schema: {{properties: {{{name}: {{}}}}}}\n          examples: {{one: \
             {{value: {{{}: 1}}}}}}\n",
            name.replace('|', "")
        )
    };
    check(
        &[("api.yaml", &description("o|ld"))],
        Intent::Rename,
        "new",
        &[("api.yaml", &description("new"))],
    );
}

#[test]
fn a_key_of_toml_is_renamed_wherever_it_is_repeated() {
    let config = r#"{"version": 1, "schemas": [{"schema": "s.schema.yaml", "files": ["*.toml"]}]}"#;
    for text in [
        "[[@]]\na = 1 # old.x\n[[@]]\na = 'old.y'\n[@.inner]\nb = 2\n",
        "@.x = 1\n@ . y = 2\nother.old.x = 3\nother.old.y = 4\n",
        "[@]\nx = 1\n[@.b]\nolder.y = 2\n",
    ] {
        check(
            &[
                ("s.schema.yaml", "properties: {o|ld: {}}"),
                ("schemascope.json", config),
                ("a.toml", &text.replace('@', "old")),
            ],
            Intent::Rename,
            "new",
            &[
                ("a.toml", &text.replace('@', "new")),
                ("s.schema.yaml", "properties: {new: {}}"),
            ],
        );
    }
}
