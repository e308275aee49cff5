//! Widening and inferring, on files in memory.

use super::{Proposal, preview};
use crate::analysis::testing::snapshot;
use crate::text::with_edits;

#[track_caller]
fn check_widening(before: &str, instance: &str, after: &str) {
    let config = r#"{"version": 1, "entry": "s.schema.yaml"}"#;
    let snapshot = snapshot(
        &[
            ("s.schema.yaml", before),
            ("schemascope.json", config),
            ("i.yaml", instance),
        ],
        "i.yaml",
    );
    let preview = preview(&snapshot, &Proposal::Widen).unwrap();
    let texts = preview
        .edits
        .files
        .iter()
        .map(|it| with_edits(&it.old, it.replacements.clone()));
    assert_eq!(texts.collect::<String>(), after);
}

#[test]
fn each_keyword_gives_way_as_little_as_it_can() {
    for (before, instance, after) in [
        ("type: string", "a", ""),
        ("type: integer", "1.5", "type: number"),
        ("{type: string}", "null", r#"{type: [string, "null"]}"#),
        ("enum: [a, b] # why", "c", "enum: [a, b, c] # why"),
        ("{const: a}", "b", "{enum: [a, b]}"),
        ("{maximum: 5, minimum: 1}", "7", "{maximum: 7, minimum: 1}"),
        ("{exclusiveMinimum: 0}", "0", "{minimum: 0}"),
        ("{maxLength: 1}", "éé", "{maxLength: 2}"),
        ("{pattern: '^a$'}", "b.c", r"{pattern: '^a$|^b\.c$'}"),
        ("{required: [a, b, c]}", "{b: 1}", "{required: [b]}"),
        (
            "{dependentRequired: {a: [b], c: [b]}}",
            "{a: 1}",
            "{dependentRequired: {c: [b]}}",
        ),
        (
            "{uniqueItems: true, maxItems: 3}",
            "[1, 1]",
            "{maxItems: 3}",
        ),
        (
            "{oneOf: [{minimum: 1}, {minimum: 2}]}",
            "3",
            "{anyOf: [{minimum: 1}, {minimum: 2}]}",
        ),
        (
            "{anyOf: [{type: string}, {type: array}]}",
            "true",
            "{anyOf: [{type: string}, {type: array}, {type: boolean}]}",
        ),
        (
            "{properties: {a: false}}",
            "{a: x}",
            "{properties: {a: {type: string}}}",
        ),
    ] {
        check_widening(before, instance, after);
    }
}

#[test]
fn faults_that_hide_each_other_are_all_taken_away() {
    check_widening(
        "properties:\n  n: {$ref: '#/$defs/n'}\nadditionalProperties: false\n$defs:\n  n: \
         {type: string, enum: [a]}\n",
        "{n: true, more: x}",
        "properties:\n  n: {$ref: '#/$defs/n'}\n  more:\n    type: string\n\
         additionalProperties: false\n$defs:\n  n: {type: [string, boolean], enum: [a, true]}\n",
    );
}

#[test]
fn a_schema_is_inferred_from_the_neighbours_that_have_none() {
    let files = [
        ("other.schema.json", "{}"),
        ("logs/event-1.json", r#"{"a": 1}"#),
        (
            "logs/event-2.jsonl",
            "{\"a\": 2}\n{\"a\": 3, \"b\": true}\n",
        ),
        ("logs/paired.json", r#"{"$schema": "../other.schema.json"}"#),
        ("far.json", "[]"),
    ];
    let preview = preview(
        &snapshot(&files, "logs/event-1.json"),
        &Proposal::Infer(Default::default()),
    )
    .unwrap();
    assert_eq!(
        preview.notes,
        [
            "It accepts all 3 samples in 2 files",
            "event-1.json, event-2.jsonl"
        ]
    );
    let (file, text) = preview.edits.created.as_ref().unwrap();
    assert!(file.uri().ends_with("/logs/event.schema.json"));
    assert!(text.contains("\"b\"") && !text.contains("array"), "{text}");
}
