//! Reading JSON, YAML and bytes.

use schemascope_engine::document::{Encoding, NoticeKind, Strictness, Syntax};
use schemascope_engine::{Document, Json};

use crate::{assert_holds, yaml};

#[test]
fn values_know_their_spans_and_pointers() {
    for text in [
        "{\"é\": [1, {\"a/b\": \"x\\ny\"}],\r\n \"n\": -1.50e2}",
        "é: [1, {a/b: \"x\\ny\"}]\r\nn:    -1.50e2 # why",
    ] {
        let document = if text.starts_with('{') {
            Document::parse_json(text).unwrap()
        } else {
            yaml(text)
        };
        let (string, number) = (
            document.root().at("/é/1/a~1b").unwrap(),
            document.root().get("n").unwrap(),
        );
        assert_eq!(
            (
                string.as_str(),
                &text[string.span().range()],
                string.pointer()
            ),
            (Some("x\ny"), "\"x\\ny\"", "/é/1/a~1b".into())
        );
        assert_eq!(
            (
                number.to_string(),
                document.position(number.span().start).to_string()
            ),
            ("-1.50e2".into(), "2:7".into())
        );
        assert_eq!(document.value_at(string.span().start + 1).id(), string.id());
    }
}

#[test]
fn syntax_errors_name_the_cause_and_the_place() {
    for (text, place, cause) in [
        ("", "1:1", "empty"),
        (" \n", "1:1", "empty"),
        ("{“a”: 1}", "1:2", "curly quote"),
        ("{\"a”: 1}", "1:2", "curly quote"),
        ("['a']", "1:2", "single quotes"),
        ("{\n  key: 1}", "2:3", "key needs double quotes"),
        ("[NaN]", "1:2", "NaN is not a number"),
        ("[-Infinity]", "1:2", "-Infinity is not a number"),
        ("[True]", "1:2", "written true"),
        ("[None]", "1:2", "written null"),
        ("{}\n{}", "2:1", "JSON Lines"),
        ("[1\n 2]", "2:2", "comma is missing"),
        ("[01]", "1:2", "leading zero"),
        ("[1.]", "1:2", "not a JSON number"),
        ("[\"a\\qb\"]", "1:4", "\\q is not a JSON escape"),
        ("[\"a\tb\"]", "1:4", "tab"),
        ("[1,\u{A0}2]", "1:4", "U+00A0"),
        ("{\"a\": [1", "1:8", "ends where"),
        ("<!doctype html>", "1:1", "HTML"),
        ("name: x", "1:1", "YAML"),
        ("/* a", "1:1", "closing */"),
    ] {
        let error = Document::parse_json(text).unwrap_err();
        assert_eq!(error.position.to_string(), place, "{text:?}: {error}");
        assert_holds(error, cause);
    }
}

#[test]
fn comments_commas_and_duplicates_are_read_with_notices_and_refused_when_strict() {
    let text = "{\"a\": 1, // why\n \"\\u0061\": 2, /* so */ \"b\": [3,],}";
    let document = Document::parse_json(text).unwrap();
    assert_eq!(document.root().to_string(), r#"{"a":2,"b":[3]}"#);
    let kinds = |document: &Document| {
        document
            .notices()
            .iter()
            .map(|notice| notice.kind.clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        kinds(&document),
        [
            NoticeKind::Comment,
            NoticeKind::DuplicateKey("a".into()),
            NoticeKind::TrailingComma
        ]
    );
    assert_eq!(
        kinds(
            &Syntax::JsonWithComments
                .parse(text, Strictness::Lenient)
                .unwrap()
        ),
        [NoticeKind::DuplicateKey("a".into())]
    );
    assert_holds(
        Syntax::Json.parse(text, Strictness::Strict).unwrap_err(),
        "1:10: strict JSON does not allow comments",
    );
}

#[test]
fn a_large_object_finds_each_name_and_its_duplicate() {
    let members: Vec<String> = (0..500)
        .chain([7])
        .enumerate()
        .map(|(value, name)| format!("\"name{name}\": {value}"))
        .collect();
    let document = Document::parse_json(format!("{{{}}}", members.join(","))).unwrap();
    assert_eq!((document.root().len(), document.notices().len()), (500, 1));
    assert_eq!(
        ["name7", "name499", "name500"]
            .map(|name| document.root().get(name).map(|it| it.to_string())),
        [Some("500".into()), Some("499".into()), None]
    );
}

#[test]
fn yaml_follows_the_core_schema_of_1_2() {
    for (text, json) in [
        (
            "[no, on, 2024-03-01, 1_000, 0x1F, 0o17, +.5, 1., 007, ~, '1', !!str 2, !Ref x]",
            r#"["no","on","2024-03-01","1_000",31,15,0.5,1.0,7,null,"1","2","x"]"#,
        ),
        (
            "200: a\n1.10: b\ntrue: c\nempty:",
            r#"{"200":"a","1.10":"b","true":"c","empty":null}"#,
        ),
        (
            "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3}",
            r#"{"a":{"x":1,"y":1},"b":{"y":2,"z":2},"c":{"y":1,"z":2,"x":3}}"#,
        ),
        (
            "text: |\n  one\n  two\n'<<': 1",
            r#"{"text":"one\ntwo\n","<<":1}"#,
        ),
        ("# nothing but a comment\n", "null"),
        ("a: 1\n---\n", r#"{"a":1}"#),
    ] {
        assert_eq!(yaml(text).root().to_string(), json);
    }
    assert_eq!(
        yaml("a: &a {x: [1]}\nb: *a")
            .root()
            .at("/b/x/0")
            .unwrap()
            .pointer(),
        "/b/x/0"
    );
    for (text, cause) in [
        ("a: .inf", "1:4: .inf"),
        ("? [a]\n: 1", "cannot hold"),
        ("&a [*a]", "inside the value"),
        ("a: {<<: 1}", "merge key"),
        ("1\n---\n2", "second"),
    ] {
        assert_holds(Document::parse_yaml(text).unwrap_err(), cause);
    }
}

#[test]
fn one_bad_document_or_line_leaves_the_others() {
    let read = |syntax: Syntax, text| {
        syntax
            .parse_all(text, Strictness::Lenient)
            .into_iter()
            .map(|it| it.document.ok().map(|it| it.root().to_string()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        read(Syntax::Yaml, "1\n---\n.nan\n---\n3"),
        [Some("1".into()), None, Some("3".into())]
    );
    assert_eq!(
        read(Syntax::JsonLines, "1\r\n\r\n{\n3\n"),
        [Some("1".into()), None, Some("3".into())]
    );
}

#[test]
fn every_unicode_encoding_reads_back_and_a_code_page_is_named() {
    for name in ["UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"]
        .into_iter()
        .flat_map(|name| [name.to_owned(), format!("{name} with BOM")])
    {
        let bytes = Encoding::named(&name).unwrap().encode("\"né😀\"").unwrap();
        assert_eq!(
            (
                Encoding::detect(&bytes).to_string(),
                Encoding::detect(&bytes).decode(bytes.clone())
            ),
            (name, Ok("\"né😀\"".into()))
        );
    }
    let western = Encoding::named("windows-1252").unwrap();
    let bytes = western.encode("[\n\"né\"]").unwrap();
    assert_holds(
        Encoding::detect(&bytes).decode(bytes.clone()).unwrap_err(),
        "2:3: the byte 0xE9 is not UTF-8",
    );
    assert_eq!(
        (western.decode(bytes), western.encode("a日")),
        (Ok("[\n\"né\"]".into()), Err('日'))
    );
}

#[test]
fn values_convert_to_and_from_serde_json_and_yaml() {
    let value = serde_json::json!({"a": [1, 2.5, null, {"no": "on", "k: v": "1.0", "": []}],
            "b": "line\nbreak # \u{7f}"});
    let document = Document::try_from(&value).unwrap();
    assert_eq!(serde_json::Value::from(document.root()), value);
    assert_eq!(
        yaml(&Json::from(document.root()).to_yaml()).root(),
        document.root()
    );
}

#[test]
fn a_quoted_yaml_scalar_ends_at_its_quote() {
    let document = crate::yaml("a: 'it''s # x' # one\nb: \"\\\"\"   # two\n");
    let written: Vec<&str> = document
        .root()
        .children()
        .map(|value| &document.text()[value.span().range()])
        .collect();
    assert_eq!(written, ["'it''s # x'", "\"\\\"\""]);
}

#[test]
fn a_yaml_tag_decides_the_type_or_is_an_error() {
    let tagged =
        Document::parse_yaml("[!!binary 1234, !!int '12', !!str true, !!bool 'true', !own 1]")
            .unwrap();
    assert_eq!(tagged.root().to_string(), r#"["1234",12,"true",true,"1"]"#);
    for text in ["!!bool 1", "!!int abc"] {
        crate::assert_holds(
            Document::parse_yaml(text).unwrap_err(),
            "is not what its tag",
        );
    }
}
