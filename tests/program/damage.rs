//! Whichever file of a healthy project is damaged, and however, the commands of a CI job name it.

use crate::Scratch;

const COMMANDS: [&str; 3] = ["check .", "test .", "validate --auto ."];
const ROUNDS: usize = 3;

/// No name gives a file's role away that need not.
const PROJECT: [(&str, &str); 12] = [
    (
        "schemascope.json",
        r#"{"version": 1, "schemas": [{"schema": "defs/order.json", "files": ["orders/*"]}]}"#,
    ),
    (
        "defs/order.json",
        r#"{"$schema": "https://json-schema.org/draft/2020-12/schema", "type": "object",
  "properties": {"n": {"$ref": "urn:example:count"}, "note": {"$ref": "note.yaml"}},
  "required": ["n"]}"#,
    ),
    (
        "defs/count.json",
        r#"{"$id": "urn:example:count", "type": "integer", "minimum": 1}"#,
    ),
    ("defs/note.yaml", "type: string\nmaxLength: 9\n"),
    (
        "defs/alone.json",
        r#"{"type": "array", "items": {"type": "string"}}"#,
    ),
    (
        "api.yaml",
        "openapi: 3.1.0\ninfo: {title: t, version: v}\npaths: {}\n",
    ),
    (
        "cases.json",
        r#"{"target": "defs/order.json", "tests": [{"valid": true, "data": {"n": 1}}]}"#,
    ),
    (
        "more.test.yaml",
        "target: defs/count.json\ntests:\n  - {valid: false, data: 0}\n",
    ),
    ("orders/first.json", r#"{"n": 1, "note": "x"}"#),
    ("orders/log.jsonl", "{\"n\": 1}\n{\"n\": 2}\n"),
    ("own.json", r#"{"$schema": "defs/order.json", "n": 3}"#),
    (
        "modeline.yaml",
        "# yaml-language-server: $schema=defs/order.json\nn: 4\n",
    ),
];

/// A small generator, so that every run does the same damage.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}

/// Each leaves a file that no reader could take for what it was.
fn damaged_versions(name: &str, text: &str, dice: &mut Dice) -> Vec<Vec<u8>> {
    let bytes = text.as_bytes();
    let inserted = |at: usize, extra: &[u8]| [&bytes[..at], extra, &bytes[at..]].concat();
    let mut versions = vec![
        inserted(bytes.len(), b"\n]}: ["),
        b"\x00\x01\xFF\xFE binary".to_vec(),
    ];
    let conflict = format!("<<<<<<< ours\n{text}\n=======\n{text}\n>>>>>>> theirs\n");
    versions.push(conflict.into_bytes());
    for _ in 0..ROUNDS {
        versions.push(inserted(dice.below(bytes.len()), b"\xE9\xE9"));
    }
    if !name.ends_with(".yaml") {
        versions.push(Vec::new());
        let signs: Vec<usize> = text
            .match_indices(['{', '}', ',', '"'])
            .map(|it| it.0)
            .collect();
        for _ in 0..ROUNDS {
            let sign = signs[dice.below(signs.len())];
            versions.push([&bytes[..sign], &bytes[sign + 1..]].concat());
            let first_line = text.lines().next().unwrap();
            versions.push(bytes[..1 + dice.below(first_line.len() - 1)].to_vec());
        }
    }
    for (right, wrong) in [
        ("target", "taget"),
        ("tests", "test"),
        ("valid", "vaild"),
        ("schemas\"", "shemas\""),
        ("files", "file"),
        ("\"type\": \"", "\"type\": \"x"),
        ("type: ", "type: x"),
        ("3.1.0", "9.1.0"),
        ("openapi: 3.1.0", "swagger: '2.0'"),
        ("\"$schema\": \"defs", "\"$shema\": \"defs"),
        ("$schema=defs/", "$schema=gone/"),
        ("yaml-language-server", "yaml-server"),
        ("\"n\": 1,", "\"n\": 0,"),
    ] {
        if text.contains(right) {
            versions.push(text.replacen(right, wrong, 1).into_bytes());
        }
    }
    versions
}

/// The lines that warn of something, or say that something failed or was not judged.
fn complaints(scratch: &Scratch) -> Vec<String> {
    let mut lines = Vec::new();
    for command in COMMANDS {
        let ran = scratch.run(command);
        for line in ran.out.lines().chain(ran.err.lines()) {
            if ["error: ", "warning: ", "failed: ", "not judged, "]
                .iter()
                .any(|it| line.contains(it))
            {
                lines.push(line.to_owned());
            }
        }
    }
    lines
}

#[test]
fn a_damaged_file_is_always_named() {
    let scratch = Scratch::with(&PROJECT);
    for command in COMMANDS {
        scratch.run(command).exits(0);
    }
    assert_eq!(complaints(&scratch), Vec::<String>::new());
    let (mut dice, mut tried) = (Dice(13), 0);
    for (name, text) in PROJECT {
        let file_name = name.rsplit('/').next().unwrap();
        for damaged in damaged_versions(name, text, &mut dice) {
            scratch.write(name, &damaged);
            let said = complaints(&scratch);
            let shown = String::from_utf8_lossy(&damaged);
            assert!(
                said.iter().any(|line| line.contains(file_name)),
                "{name} as {shown:?} drew only {said:#?}"
            );
            tried += 1;
        }
        scratch.write(name, text);
    }
    println!("{tried} damaged files were named");
}
