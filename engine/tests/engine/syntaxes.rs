//! TOML, everyday YAML and JSON Lines: what they read as, and where they are said to be wrong.

use schemascope_engine::document::{MAX_DEPTH, Strictness, Syntax};
use schemascope_engine::{Document, Engine};

use crate::assert_holds;

fn parse(syntax: Syntax, text: &str) -> Document {
    syntax.parse(text, Strictness::Lenient).unwrap()
}

fn check_reads(syntax: Syntax, cases: &[(&str, &str)]) {
    for (text, json) in cases {
        assert_eq!(parse(syntax, text).root().to_string(), *json, "{text}");
    }
}

/// Each case has the line that is wrong, and words of the cause.
fn check_refuses(syntax: Syntax, cases: &[(&str, usize, &str)]) {
    let mut misses = Vec::new();
    for &(text, line, cause) in cases {
        let error = syntax.parse(text, Strictness::Lenient).unwrap_err();
        if error.position.line != line || !error.message.contains(cause) {
            misses.push(format!("{text:.60?} gave {error}"));
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn each_syntax_is_found_by_its_name_and_extension() {
    assert_eq!(Syntax::all().count(), 5);
    for syntax in Syntax::all() {
        assert_eq!(Syntax::named(syntax.name()), Some(syntax));
        assert_eq!(
            Syntax::of_path(format!("a.{}", syntax.name())),
            Some(syntax)
        );
    }
}

#[test]
fn toml_has_exact_numbers_and_dates_as_strings() {
    check_reads(
        Syntax::Toml,
        &[
            ("", "{}"),
            ("s = \"\"\"\r\na\r\nb\\r\\n\"\"\"", r#"{"s":"a\nb\r\n"}"#),
            (
                "\u{FEFF}z = 1\r\na.b = true\r\n[[t]]\r\n[[t]]\r\nx = 'y'",
                r#"{"z":1,"a":{"b":true},"t":[{},{"x":"y"}]}"#,
            ),
            (
                "n = [+1_000, 0xff, 0o17, 0b11, -0]",
                r#"{"n":[1000,255,15,3,0]}"#,
            ),
            (
                "n = 123456789012345678901234567890",
                r#"{"n":123456789012345678901234567890}"#,
            ),
            (
                "n = [+0.10, 1e400, 9_007_199_254_740_993.0]",
                r#"{"n":[0.10,1e400,9007199254740993.0]}"#,
            ),
            ("d = 2026-01-02 03:04z", r#"{"d":"2026-01-02T03:04:00Z"}"#),
            (
                "d = 2026-01-02t03:04:05.1234567891-07:00",
                r#"{"d":"2026-01-02T03:04:05.1234567891-07:00"}"#,
            ),
            (
                "d = [2026-01-02, 03:04]",
                r#"{"d":["2026-01-02","03:04:00"]}"#,
            ),
            (
                "t = {\n  a = \"\\x41\", # new in 1.1\n}",
                r#"{"t":{"a":"A"}}"#,
            ),
        ],
    );
}

#[test]
fn toml_values_are_found_wherever_their_tables_are_written() {
    let text = "top.a = 1\n[x.y]\nb = [2, {c = 3}]\n\n[other]\n[[list]]\nd = 4\n[x]\ne = \
        5\n[[list]]\nf = 6\n";
    let document = parse(Syntax::Toml, text);
    for (written, pointer) in [
        ("1", "/top/a"),
        ("2", "/x/y/b/0"),
        ("c =", "/x/y/b/1/c"),
        ("other", "/other"),
        ("4", "/list/0/d"),
        ("e =", "/x/e"),
        ("6", "/list/1/f"),
    ] {
        assert_eq!(
            document.value_at(text.find(written).unwrap()).pointer(),
            pointer
        );
    }
    let focus = |pointer: &str| &text[document.root().at(pointer).unwrap().focus_span().range()];
    assert_eq!(
        [focus(""), focus("/x/y"), focus("/list/1"), focus("/x/e")],
        ["top", "y", "[[list]]", "5"]
    );
}

#[test]
fn faults_in_toml_have_their_line_and_cause() {
    let nested = format!("a = {}", "[".repeat(100_000));
    let dotted = format!("{}a = 1", "a.".repeat(100_000));
    let both = format!(
        "a = {}1{}",
        format!("{{{}a = ", "a.".repeat(70)).repeat(70),
        "}".repeat(70)
    );
    check_refuses(
        Syntax::Toml,
        &[
            ("a = 1\na = 2", 2, "\"a\" is defined twice"),
            ("[t]\n[u]\n[t]", 3, "\"t\" is defined twice"),
            ("a = 1\nb = hello", 2, "a string needs quotes"),
            ("a = \"x\nb = 1", 1, "no closing quote"),
            ("a = \"C:\\dir\"", 1, "not a TOML escape"),
            ("a =\nb = 1", 1, "a value is missing"),
            ("a = “x”", 1, "curly quote"),
            ("a = 1\nb = -inf", 2, "not a number that JSON can hold"),
            ("a = 2026-13-01", 1, "month"),
            (&nested, 1, "limit of 80"),
            (&dotted, 1, "limit of 80"),
            (&both, 1, "limit of 1024"),
        ],
    );
}

#[test]
fn yaml_is_taken_as_other_tools_take_it() {
    check_reads(
        Syntax::Yaml,
        &[
            (
                "a: [\n  1,\n]\nb:\n  c: {\n    d: 2\n  }\n",
                r#"{"a":[1],"b":{"c":{"d":2}}}"#,
            ),
            (r#""\ud83d\ude00""#, "\"😀\""),
            (
                "[!<tag:yaml.org,2002:int> '1', !<tag:yaml.org,2002:str> 1]",
                r#"[1,"1"]"#,
            ),
        ],
    );
    let text = "a: !!str >- # note\n  one\n  two\nb: |\nc: 1";
    let blocks = parse(Syntax::Yaml, text);
    let written = |name| &text[blocks.root().get(name).unwrap().span().range()];
    assert_eq!(
        [written("a"), written("b")],
        ["!!str >- # note\n  one\n  two", "|"]
    );
    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    assert!(Document::parse_yaml(nested(MAX_DEPTH)).is_ok());
    check_refuses(
        Syntax::Yaml,
        &[(&nested(MAX_DEPTH + 1), 1, "limit of 1024")],
    );
}

#[test]
fn yaml_1_1_draws_a_warning_even_under_strict_json() {
    let document = Syntax::Yaml
        .parse("# mode\n%YAML 1.1\n---\n0644", Strictness::Strict)
        .unwrap();
    assert_eq!(document.root().to_string(), "644");
    assert_holds(document.notices()[0].to_string(), "YAML 1.1 is read as 1.2");
    assert_eq!(document.position(document.notices()[0].span.start).line, 2);
    assert!(
        parse(Syntax::Yaml, "%YAML 1.2\n---\n1")
            .notices()
            .is_empty()
    );
}

#[test]
fn faults_in_yaml_are_put_plainly_at_the_line_that_is_wrong() {
    let keys: Vec<String> = (0..5000).map(|number| format!("k{number}: 1")).collect();
    let merges = format!(
        "{}{{{}}}{}",
        "{<<: ".repeat(500),
        keys.join(", "),
        "}".repeat(500)
    );
    check_refuses(
        Syntax::Yaml,
        &[
            ("a: 1\nb 2\nc: 3\n", 2, "needs a colon"),
            ("a: 1\nb 2\n\n# note\nc: 3\n", 2, "needs a colon"),
            ("a: 1\nb 2", 2, "needs a colon"),
            ("a: 1\nb 2\n", 2, "needs a colon"),
            ("a 1\nb: 2\n", 1, "needs a colon"),
            ("t:\n  a 1\n  b: 2\n", 2, "needs a colon"),
            ("a: 1\nb:2\nc: 3\n", 2, "space after its colon"),
            ("l:\n  - a\n  -b\nc: 1\n", 3, "space after its dash"),
            ("a: 1\n  b: 2\n", 2, "indented further"),
            ("t:\n    a: 1\n  b: 2\n", 3, "indentation matches none"),
            ("a: 1\n- b\n", 2, "stands among keys"),
            ("a: b: c\n", 1, "must be in quotes"),
            ("t:\n\ta: 1\n", 2, "this is a tab"),
            ("a: \"x\nb: 1\n", 1, "no closing quote"),
            ("z: 0\na: \"x\nb: \"y\"\n", 2, "no closing quote"),
            (
                "\"z\": \"0\"\na: 'it's'\n",
                2,
                "follows this string's closing quote",
            ),
            ("a: [1, 2\nb: 3\n", 1, "[ is never closed"),
            ("a: [1, 2\nb: [3]\nc: 4\n", 1, "[ is never closed"),
            ("a: 1\nb: @x\n", 2, "starts with @"),
            ("a: *.js\n", 1, "put it in quotes"),
            (
                "x: &a 1\n---\ny: *a\n",
                3,
                "no anchor of that name comes before *a in this document",
            ),
            ("a: \"C:\\dir\"\n", 1, "write a backslash"),
            ("a: \"\\ud83d\"\n", 1, "half of a surrogate pair"),
            ("a: 1\n<<<<<<< HEAD\nb: 2\n", 2, "merge conflict"),
            (&merges, 1, "merge keys expand past the limit"),
        ],
    );
}

#[test]
fn a_broken_yaml_document_spoils_only_itself() {
    let parsed = Syntax::Yaml.parse_all(
        "a: 1\n---\nb: c: d\n---\n.inf\n---\ne: 2\n",
        Strictness::Lenient,
    );
    let read: Vec<bool> = parsed.iter().map(|it| it.document.is_ok()).collect();
    assert_eq!(read, [true, false, false, true]);
}

#[test]
fn a_dropped_tag_is_named_and_can_be_skipped() {
    let schema = r#"{"properties": {"no": false},
        "additionalProperties": {"oneOf": [{"type": "integer"}, {"type": "null"}]}}"#;
    let compile = |tags: &[&str]| {
        let mut engine = Engine::new();
        engine.options_mut().skipped_tags = tags.iter().map(|it| it.to_string()).collect();
        engine
            .compile_document("urn:s", Document::parse_json(schema).unwrap())
            .unwrap()
    };
    let instance = parse(
        Syntax::Yaml,
        "a: &x !Ref Port\nb: *x\nc: !If [1, 2]\nd: !Sub\n  k: v\n",
    );
    let explanation = compile(&[]).evaluation(&instance).explain().unwrap();
    assert_holds(&explanation.findings[0].message, "its tag !Ref was dropped");
    assert_eq!(explanation.error_count(), 4);
    for (tags, errors) in [
        (&["!Ref"][..], 2),
        (&["Ref", "!If", "!Sub"], 0),
        (&["!*"], 0),
        (&["!R"], 4),
    ] {
        let schema = Engine::new().restore(&compile(tags).save()).unwrap();
        assert_eq!(
            schema
                .evaluation(&instance)
                .explain()
                .unwrap()
                .error_count(),
            errors,
            "{tags:?}"
        );
        assert_eq!(schema.is_valid(&instance), Ok(errors == 0));
    }
    assert_eq!(
        compile(&["!Ref"]).is_valid(&parse(Syntax::Yaml, "no: !Ref x")),
        Ok(false)
    );
}

#[test]
fn a_bare_cr_ends_a_line_of_json_lines() {
    let parsed = Syntax::JsonLines.parse_all("1\r\r2\r\n[3,\r4]\n{\r5\r", Strictness::Lenient);
    let lines: Vec<_> = parsed
        .iter()
        .map(|it| (it.lines_before + 1, it.document.is_ok()))
        .collect();
    assert_eq!(
        lines,
        [(1, true), (3, true), (4, true), (6, false), (7, true)]
    );
}

#[test]
fn text_in_another_syntax_is_recognised() {
    for (text, likely) in [
        ("port: 80", Some(Syntax::Yaml)),
        ("# note\nname:\n  - a", Some(Syntax::Yaml)),
        ("---\na", Some(Syntax::Yaml)),
        ("# note\n[tool.a]\nb = 1", Some(Syntax::Toml)),
        ("true_name = 1", Some(Syntax::Toml)),
        ("{}\n{}", Some(Syntax::JsonLines)),
        ("{port: 80}", None),
        ("[a]", None),
    ] {
        assert_eq!(
            Document::parse_json(text).unwrap_err().likely_syntax,
            likely,
            "{text}"
        );
    }
}

#[test]
fn yaml_keys_may_have_tags_and_anchors() {
    check_reads(
        Syntax::Yaml,
        &[
            ("b: &b {a: 1}\n!!merge <<: *b", r#"{"b":{"a":1},"a":1}"#),
            ("b: &b {a: 1}\n&k <<: *b", r#"{"b":{"a":1},"a":1}"#),
            ("b: &b {'<<': 1}\n<<: *b", r#"{"b":{"<<":1},"<<":1}"#),
            ("!!str <<: 1", r#"{"<<":1}"#),
            ("&k 1: x\na: *k", r#"{"1":"x","a":1}"#),
            (": x", r#"{"":"x"}"#),
        ],
    );
    check_refuses(Syntax::Yaml, &[("a: !!int 1.5", 1, "!!int")]);
    assert_eq!(
        Syntax::Yaml
            .parse_all("a: 1\n--- !!null\n---\n", Strictness::Lenient)
            .len(),
        2
    );
}
