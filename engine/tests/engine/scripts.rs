//! Keywords and formats in Rhai.

use schemascope_engine::dialect::BUILT_IN;
use schemascope_engine::diff::{DiffOptions, Verdict};
use schemascope_engine::script::Script;
use schemascope_engine::{Cancel, Cause, Engine, Error, OutputFormat, Schema};

use crate::{URI, assert_holds, check, engine, yaml};

const LENGTH: &str = r#"
fn help() { "The length must be a multiple of this." }
fn validate(value, instance) {
    type_of(instance) != "string" || instance.len() % value == 0
}"#;

fn with_keyword(dialect: &str, script: &str) -> Engine {
    let mut engine = engine(dialect);
    engine.add_scripted_keyword("own", Script::new("urn:x:own", script));
    engine
}

fn compiled(script: &str) -> Result<Schema, Error> {
    with_keyword("2020-12", script).compile_document(URI, yaml("own: 2"))
}

#[test]
fn every_dialect_gets_the_keyword() {
    for (name, _) in BUILT_IN {
        let mut engine = with_keyword(name, LENGTH);
        engine.options_mut().meta_validation = *name != "openapi-3.0";
        let help = engine
            .dialect(name)
            .unwrap()
            .keyword("own")
            .unwrap()
            .help()
            .map(str::to_owned);
        assert_eq!(help.unwrap(), "The length must be a multiple of this.");
        check(
            &engine
                .compile_document(URI, yaml("items: {own: 2}"))
                .unwrap(),
            "[ab, 1]",
            "[abc]",
        );
    }
    let mut engine = with_keyword("2020-12", LENGTH);
    let meta = "{$id: 'urn:x:meta', $vocabulary: \
        {'https://json-schema.org/draft/2020-12/vocab/core': true}}";
    engine.register(yaml(meta)).unwrap();
    check(
        &engine
            .compile_document(URI, yaml("{$schema: 'urn:x:meta', own: 2}"))
            .unwrap(),
        "ab",
        "abc",
    );
}

#[test]
fn values_go_in_and_come_out_as_they_are() {
    let schema =
        compiled("fn annotate(value, instance) { if instance != 0 { [value, instance] } }")
            .unwrap();
    let output = |text| {
        schema
            .evaluation(&yaml(text))
            .output(OutputFormat::Basic)
            .unwrap()
            .to_string()
    };
    assert_holds(
        output("{a: [null, true, 1.0, 1.5, é]}"),
        r#"[2,{"a":[null,true,1,1.5,"é"]}]"#,
    );
    assert!(!output("0").contains("annotation\""));
}

#[test]
fn a_string_is_the_message_of_a_failure() {
    let schema =
        compiled("fn validate(value, instance) { `${instance} is not ${value}` }").unwrap();
    assert_eq!(
        schema.evaluation(&yaml("3")).explain().unwrap().faults[0]
            .cause
            .message,
        "3 is not 2"
    );
}

#[test]
fn a_fault_is_an_error_at_its_line_and_never_a_verdict() {
    for (body, cause, message) in [
        ("let = 1;", Cause::Script, "expecting name of a variable"),
        (
            "instance.nothing()",
            Cause::Script,
            "function not found: nothing",
        ),
        (r#"throw "no""#, Cause::Script, "no"),
        ("1 / (instance - 1) > 0", Cause::Script, "ivision by zero"),
        ("loop {}", Cause::Limit, "operations"),
        (
            "loop { try { loop {} } catch {} }",
            Cause::Limit,
            "operations",
        ),
        ("validate(value, instance)", Cause::Limit, "nested calls"),
        (r#"let s = "a"; loop { s += s; }"#, Cause::Limit, "bytes"),
        (
            "let a = []; a.pad(1000000000, 0); true",
            Cause::Limit,
            "entries",
        ),
        ("let a = []; loop { a = [a]; }", Cause::Limit, "entries"),
        (
            "let f = || 0; loop { let g = f; f = || g; }",
            Cause::Limit,
            "operations",
        ),
        (r#"import "other" as other; true"#, Cause::Script, "import"),
        (r#"eval("true")"#, Cause::Script, "eval"),
        ("timestamp(); true", Cause::Script, "not found: timestamp"),
        (r#"throw "Field i64""#, Cause::Script, "failed: Field i64"),
        ("sleep(100); true", Cause::Script, "cannot sleep"),
        ("sleep(100.5); true", Cause::Script, "cannot sleep"),
    ] {
        let script = format!("fn validate(value, instance) {{ // é\n {body}\n}}");
        let engine = with_keyword("2020-12", &script);
        let schema = engine.compile_document(URI, yaml("not: {own: 2}"));
        let error = schema
            .and_then(|it| it.is_valid(&yaml("1")))
            .expect_err(body);
        let fault = &error.diagnostics()[0];
        assert_holds(&fault.message, message);
        let place = fault.place.as_ref().unwrap();
        assert_eq!(
            (&fault.cause, &*place.uri, place.position.line),
            (&cause, "urn:x:own", 2),
            "{body}"
        );
    }
    let error = compiled("fn validate(value, instance) { 1 }")
        .unwrap()
        .is_valid(&yaml("1"))
        .unwrap_err();
    assert_holds(error.to_string(), "must return true, false or a message");
    for (script, lacking) in [
        ("fn check() {}", "validate"),
        (
            "fn validate(a, b, c) { false } fn annotate(a, b) {}",
            "validate",
        ),
        ("fn validate(a, b) { false } fn annotate(a) {}", "annotate"),
    ] {
        let error = compiled(script).unwrap_err().to_string();
        assert_holds(error, &format!("must define fn {lacking}(value, instance)"));
    }
}

#[test]
fn a_script_can_walk_a_large_instance() {
    let schema = compiled(
        "fn validate(value, instance) { for it in instance { if it.n > value { \
            return false; } } true }",
    )
    .unwrap();
    let items = vec!["{n: 1}"; 20_000].join(",");
    assert_eq!(schema.is_valid(&yaml(&format!("[{items}]"))), Ok(true));
}

#[test]
fn a_format_runs_where_formats_assert() {
    let body = r#"if instance.len() > 2 { "too long" } else { true }"#;
    for parameters in ["instance", "value, instance"] {
        let text = format!("fn validate({parameters}) {{ {body} }}");
        let schema = |dialect| {
            let mut engine = engine(dialect);
            assert_eq!(
                engine.add_scripted_format("short", Script::new("urn:x:short", &text)),
                None
            );
            engine.compile_document(URI, yaml("format: short")).unwrap()
        };
        assert_eq!(schema("2020-12").is_valid(&yaml("abc")), Ok(true));
        let asserting = schema("draft-07");
        let explanation = asserting.evaluation(&yaml("abc")).explain().unwrap();
        assert_eq!(explanation.faults[0].cause.message, "too long");
        assert_eq!(explanation.faults[0].cause.brief(&asserting), "too long");
        assert_eq!(
            *asserting.is_valid(&yaml("1")).unwrap_err().cause(),
            Cause::Script
        );
    }
}

#[test]
fn only_the_same_script_is_proved_the_same() {
    let verdict = |new: &str| {
        let diff = compiled(LENGTH).unwrap().diff(
            &compiled(new).unwrap(),
            &DiffOptions::default(),
            &Cancel::new(),
        );
        diff.unwrap().backward.verdict
    };
    assert_eq!(verdict(LENGTH), Verdict::Compatible);
    assert_ne!(
        verdict(&LENGTH.replace("== 0", "== 1")),
        Verdict::Compatible
    );
}
