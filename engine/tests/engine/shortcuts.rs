//! The cases at the edges of what makes parsing and evaluation fast.

use schemascope_engine::{Document, Json, OutputFormat};

use crate::{Bystander, check, compile, yaml};

#[test]
fn names_of_every_length_are_told_apart_however_they_are_written() {
    for length in 1..70 {
        let name = "n".repeat(length);
        let schema = compile(&format!(
            "{{required: [{name}], properties: {{{name}: {{enum: [{name}]}}}}}}"
        ));
        let escaped = format!("\\u006e{}", &name[1..]);
        let is_valid = |key: &str, value: &str| {
            schema
                .is_valid(&Document::parse_json(format!("{{\"{key}\":\"{value}\"}}")).unwrap())
                .unwrap()
        };
        assert!(
            is_valid(&name, &name) && is_valid(&escaped, &escaped),
            "{length}"
        );
        let changed = (0..length).map(|at| format!("{}x{}", &name[..at], &name[at + 1..]));
        for other in changed.chain([name[1..].to_owned(), format!("{name}n")]) {
            assert!(
                !is_valid(&other, &name) && !is_valid(&name, &other),
                "{other}"
            );
        }
    }
}

#[test]
fn a_quote_in_a_listed_string_does_not_match_across_values() {
    let schema = compile(r#"{prefixItems: [{enum: ['a","b']}]}"#);
    check(&schema, r#"['a","b']"#, "[a, b]");
}

#[test]
fn a_repeated_name_is_found_in_an_object_of_any_size() {
    for size in [1, 2, 7, 40, 127, 128, 129, 1000] {
        let members: String = (0..size)
            .map(|index| format!("\"k{index}\": {index}, "))
            .collect();
        let document =
            Document::parse_json(format!("{{{members}\"k\\u0030\": \"last\"}}")).unwrap();
        assert_eq!((document.root().len(), document.notices().len()), (size, 1));
        assert_eq!(document.root().get("k0").unwrap().as_str(), Some("last"));
    }
}

#[test]
fn a_text_cut_short_anywhere_is_an_error() {
    let text = r#"{"name": "a\"\u00e9\ud83d\ude00", "list": [1, -2.5e+3, true, false, null, {},
            []] /* note */}"#;
    for end in 0..text.len() {
        assert!(
            Document::parse_json(&text[..end]).is_err(),
            "{}",
            &text[..end]
        );
        assert!(
            Document::parse_json(format!("{}\0", &text[..end])).is_err(),
            "{}",
            &text[..end]
        );
    }
    assert!(Document::parse_json(text).is_ok());
}

#[test]
fn integers_of_every_length_keep_their_value() {
    for integer in (0..19).flat_map(|digits| {
        [1, -1].map(|sign| sign * (9_087_654_321_098_765_432 / 10_i64.pow(digits)))
    }) {
        let document = Document::parse_json(integer.to_string()).unwrap();
        assert_eq!(document.root().as_number().unwrap().to_i64(), Some(integer));
    }
}

#[test]
fn a_reused_buffer_keeps_nothing_of_the_document_before() {
    drop(Document::parse_json(
        r#"{"long": ["enough", "to", "leave", "something", "behind"]}"#,
    ));
    let document = Document::parse_json("[1]").unwrap();
    assert_eq!(
        (
            document.text(),
            Json::from(document.root()).to_string().as_str()
        ),
        ("[1]", "[1]")
    );
}

#[test]
fn alternatives_are_chosen_by_an_integer_or_a_string() {
    let schema = compile(
        "oneOf: [{properties: {v: {const: 1}}, required: [a]}, {properties: {v: {enum: [2, \
         '1', 2.5]}}, required: [b]},
                 {properties: {v: {const: '2'}}, required: [c]}, {required: [d]}]",
    );
    check(
        &schema,
        "{v: 1, a: 0}, {v: 1.0, a: 0, b: 0}, {v: 2e0, b: 0}, {v: '1', a: 0, b: 0}, {v: 2.5, b: \
         0}, {v: 3, d: 0}, {c: 0}",
        "{v: 1, b: 0}, {v: 2, c: 0}, {v: '2', b: 0}, {v: 3, a: 0}, {v: 1, a: 0, d: 0}, {a: 0, \
         b: 0}",
    );
}

#[test]
fn alternatives_are_chosen_by_type() {
    let schema = compile(
        "oneOf: [{type: string, minLength: 2}, {type: array, minItems: 1, maxItems: 2, items: \
         {type: 'null'}},
                 {type: integer}, {type: number, minimum: 5}]",
    );
    check(
        &schema,
        "ab, [null], [null, null], 1, 5.5",
        "a, [], [1], [null, null, null], 5, 1.5, {}, null",
    );
}

#[test]
fn output_is_the_same_with_a_plugin_watching() {
    let schema = compile(
        "{title: T, unevaluatedProperties: {title: U}, properties: {'a/b': {contains: {const: \
         1, title: C}}},
          if: {required: [x], title: I}, else: {title: E}, not: {title: N, type: string},
          anyOf: [{properties: {y: {type: string, title: Y}}}, {properties: {y: {title: Z}}}]}",
    );
    let instance = yaml("{'a/b': [0, 1], y: 1, \"q\\\"\": 2}");
    let alone = schema
        .evaluation(&instance)
        .output(OutputFormat::Basic)
        .unwrap()
        .to_string();
    let watched = schema
        .evaluation(&instance)
        .plugin(&mut Bystander)
        .output(OutputFormat::Basic)
        .unwrap()
        .to_string();
    assert_eq!(alone, watched);
    let output = Document::parse_json(alone).unwrap();
    let units = output.root().get("annotations").unwrap().items();
    let titles: Vec<[&str; 2]> = units
        .filter_map(|unit| {
            Some([
                unit.get("instanceLocation")?.as_str()?,
                unit.get("annotation")?.as_str()?,
            ])
        })
        .collect();
    assert_eq!(
        titles,
        [
            ["", "T"],
            ["/a~1b/1", "C"],
            ["/y", "Z"],
            ["", "E"],
            ["/q\"", "U"]
        ]
    );
}
