//! What a patch leaves of a text.

use schemascope_engine::document::Syntax;

use super::*;

#[test]
fn only_what_changes_is_touched() {
    for (syntax, old, new, wanted) in [
        (
            Syntax::Yaml,
            "# top\nd:\n  a: 1\n  c: 2\n",
            r#"{"e": {"a": 1}, "f": 2}"#,
            "# top\ne:\n  a: 1\nf: 2\n",
        ),
        (
            Syntax::Yaml,
            "items:\n  # first\n  - a\n  - b # second\nrest: false # no more\n",
            r#"{"prefix": ["a", "b"], "items": false}"#,
            "prefix:\n  # first\n  - a\n  - b # second\nitems: false # no more\n",
        ),
        (
            Syntax::Json,
            "{\n  // why\n  \"id\": 1,\n  \"b\": [1.50]\n}",
            r#"{"$id": 1, "b": [1.50]}"#,
            "{\n  // why\n  \"$id\": 1,\n  \"b\": [1.50]\n}",
        ),
        (
            Syntax::Json,
            "{\r\n\t\"a\": 1\r\n}",
            r#"{"s": 0, "a": 1, "z": 2}"#,
            "{\r\n\t\"s\": 0,\r\n\t\"a\": 1,\r\n\t\"z\": 2\r\n}",
        ),
        (
            Syntax::Json,
            "{\n  \"a\": 1,\n  \"b\": 2,\n  \"c\": 3\n}",
            r#"{"a": 1}"#,
            "{\n  \"a\": 1\n}",
        ),
        (
            Syntax::Json,
            r#"{"a": 1, "b": 2}"#,
            r#"{"b": 3}"#,
            r#"{"b": 3}"#,
        ),
        (
            Syntax::Yaml,
            "# top\nid: a # own\nall:\n  - b: 1\n    c: 2\n",
            r#"{"$id": "a", "all": [{"k": 0, "b": 1}]}"#,
            "# top\n$id: a # own\nall:\n  - k: 0\n    b: 1\n",
        ),
        (
            Syntax::Yaml,
            "example:\n  id: 1 # why\n  note: |\n    two\nz: 1\n",
            r#"{"examples": [{"id": 1, "note": "two\n"}], "z": 1}"#,
            "examples:\n  - id: 1 # why\n    note: |\n      two\nz: 1\n",
        ),
        (
            Syntax::Yaml,
            "a: x, y # why\nb: 1 # too\n",
            r#"{"a": ["x, y"], "b": [1]}"#,
            "a:\n- x, y # why\nb: [1] # too\n",
        ),
        (
            Syntax::Yaml,
            "a: &a {t: s, n: true} # why\nb: {<<: *a, n: false}\n",
            r#"{"a": {"t": ["s", "null"]}, "b": {"t": "s"}}"#,
            "a: &a {t: [s, \"null\"]} # why\nb: {<<: *a, t: s}\n",
        ),
        (
            Syntax::Yaml,
            "l:\n  - a # one\n  - b\n  - c\nm: [a, b]\n",
            r#"{"l": ["a", "c"], "m": ["a", "b", "c"], "n": {"o": {"p": 1}}}"#,
            "l:\n  - a # one\n  - c\nm: [a, b, c]\n\"n\":\n  o:\n    p: 1\n",
        ),
        (
            Syntax::Json,
            "{\n    \"a\": [1, 2, 3] // why\n}",
            r#"{"a": [1, 2], "b": {"c": true}}"#,
            "{\n    \"a\": [1, 2], // why\n    \"b\": {\"c\": true}\n}",
        ),
    ] {
        let old = syntax.parse(old, Strictness::Lenient).unwrap();
        let new = Json::from(Document::parse_json(new).unwrap().root());
        assert_eq!(patched(&old, &new).unwrap(), wanted);
    }
}

#[test]
fn an_alias_is_written_out_only_where_it_parts_from_its_anchor() {
    let old = Document::parse_yaml("a: &x {b: 1} # why\nc: *x\nd: *x\n").unwrap();
    let new = Document::parse_json(r#"{"a": {"b": 2}, "c": {"b": 1}, "d": {"b": 2}}"#).unwrap();
    assert_eq!(
        patched(&old, &new.root().into()).unwrap(),
        "a: &x {b: 2} # why\nc: {b: 1}\nd: *x\n"
    );
}

#[test]
fn a_comment_is_lost_although_another_starts_like_it() {
    let old = Document::parse_yaml("a: 1 # TODO\nb: 2 # TODO later\nc: 3 # x\nd: 4 # x\n").unwrap();
    let lost = lost_comments(&old, &["b: '# TODO' # TODO later\nc: 3 # x\n"]);
    assert_eq!(
        Vec::from_iter(lost.iter().map(|it| it.text)),
        ["# TODO", "# x"]
    );
    let block = Document::parse_yaml("a: | # keep\n  # text\n").unwrap();
    assert_eq!(
        Vec::from_iter(lost_comments(&block, &[]).iter().map(|it| it.text)),
        ["# keep"]
    );
}
