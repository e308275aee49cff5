//! Each limit gives a clear refusal, and nothing below one overflows a stack.

use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::document::MAX_DEPTH;
use schemascope_engine::{Cause, Document, Json, OutputFormat, record};

use crate::{Bystander, URI, assert_holds, check, compile, engine, yaml};

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), core.to_owned(), close.repeat(depth)].concat()
}

#[test]
fn the_deepest_documents_work_on_a_small_stack() {
    let work = || {
        let instance = Document::parse_json(nested("[", "0", "]", MAX_DEPTH)).unwrap();
        let mut engine = engine("2020-12");
        engine
            .register_at(
                URI,
                Document::parse_json(nested("{\"items\":", "{\"const\":1}", "}", MAX_DEPTH - 1))
                    .unwrap(),
            )
            .unwrap();
        let recursive = compile(
            "{uniqueItems: true, unevaluatedItems: false, anyOf: [{const: 1}, {type: array, \
             allOf: [{items: {$ref: '#'}}]}]}",
        );
        for schema in [engine.compile(URI).unwrap(), recursive] {
            assert_eq!(schema.is_valid(&instance), Ok(false));
            assert!(
                !schema
                    .evaluation(&instance)
                    .explain()
                    .unwrap()
                    .findings
                    .is_empty()
            );
            assert!(
                !schema
                    .evaluation(&instance)
                    .output(OutputFormat::Detailed)
                    .unwrap()
                    .to_string()
                    .is_empty()
            );
        }
        assert_eq!(instance.root(), instance.clone().root());
        assert_eq!(Json::from(instance.root()).to_string(), instance.text());
        assert!(
            engine
                .bundle(URI, &BundleOptions::default())
                .unwrap()
                .schema
                .to_string()
                .contains("const")
        );
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn deeper_nesting_is_refused() {
    assert_holds(
        Document::parse_json(nested("[", "", "]", MAX_DEPTH + 1)).unwrap_err(),
        "1:1025: nesting goes deeper than the limit of 1024",
    );
    assert_holds(
        Document::parse_yaml("- ".repeat(100_000)).unwrap_err(),
        "limit",
    );
    assert_eq!(
        yaml(&("- ".repeat(MAX_DEPTH) + "1")).root().to_string(),
        nested("[", "1", "]", MAX_DEPTH)
    );
}

#[test]
fn aliases_that_multiply_are_refused() {
    let levels = (1..12).map(|level| {
        format!(
            "a{level}: &a{level} [{}]\n",
            vec![format!("*a{}", level - 1); 9].join(", ")
        )
    });
    assert_holds(
        Document::parse_yaml(format!("a0: &a0 [x]\n{}", levels.collect::<String>())).unwrap_err(),
        "aliases expand past the limit",
    );
}

#[test]
fn a_loop_is_named_when_a_value_enters_it() {
    let schema = compile(
        "{anyOf: [{type: string}, {$ref: '#/$defs/a'}], $defs: {a: {$ref: '#/$defs/b'}, b: \
         {allOf: [{$ref: '#/$defs/a'}]}}}",
    );
    assert_eq!(schema.is_valid(&yaml("text")), Ok(true));
    let error = schema.is_valid(&yaml("1")).unwrap_err();
    assert_eq!(*error.cause(), Cause::Loop);
    assert_holds(
        error,
        "#/$defs/a → #/$defs/b → #/$defs/b/allOf/0 → #/$defs/a",
    );
    assert_eq!(schema.loops().len(), 1);
}

fn chain(length: usize, link: impl Fn(&str) -> String) -> String {
    let links = (0..length).map(|index| {
        format!(
            "d{index}: {}, ",
            link(&format!("{{$ref: '#/$defs/d{}'}}", index + 1))
        )
    });
    format!(
        "{{$ref: '#/$defs/d0', $defs: {{{}d{length}: {{minimum: 1}}}}}}",
        links.collect::<String>()
    )
}

#[test]
fn a_long_chain_of_references_is_no_loop() {
    check(
        &compile(&chain(20_000, |next| format!("{{anyOf: [{next}]}}"))),
        "1",
        "0",
    );
}

#[test]
fn exponential_work_is_memoised_for_verdicts_and_stopped_for_plugins() {
    let (schema, instance) = (
        compile(&chain(40, |next| format!("{{anyOf: [{next}, {next}]}}"))),
        yaml("0"),
    );
    assert_eq!(schema.is_valid(&instance), Ok(false));
    assert_eq!(
        schema
            .evaluation(&instance)
            .explain()
            .unwrap()
            .causes()
            .last()
            .unwrap()
            .message,
        "0 is less than the minimum of 1"
    );
    assert_holds(
        schema
            .evaluation(&instance)
            .plugin(&mut Bystander)
            .run()
            .unwrap_err(),
        "grows exponentially",
    );
}

#[test]
fn a_failure_that_repeats_exponentially_is_recorded_in_few_steps() {
    let schema = chain(40, |next| format!("{{anyOf: [{next}, {next}]}}"))
        .replace("minimum: 1", "type: string");
    let mut failures = record::Record::new(schemascope_engine::Interest::Failures);
    assert_eq!(
        compile(&schema)
            .evaluation(&yaml("0"))
            .plugin(&mut failures)
            .run(),
        Ok(false)
    );
    assert!(failures.len() < 50_000, "{}", failures.len());
}

#[test]
fn a_pattern_that_backtracks_without_end_gives_no_verdict() {
    let text = yaml(&format!("{}!", "a".repeat(60)));
    assert_eq!(compile("pattern: '^(a+)+$'").is_valid(&text), Ok(false));
    assert_holds(
        compile(r"not: {pattern: '^(a+)+\1$'}")
            .is_valid(&text)
            .unwrap_err(),
        "limit of 1,000,000 steps",
    );
}

#[test]
fn collected_errors_are_capped_and_the_rest_counted() {
    let instance =
        Document::parse_json(format!("[{}0]", "0,".repeat(record::MAX_STEPS - 1))).unwrap();
    let explanation = compile("items: {minimum: 1}")
        .evaluation(&instance)
        .explain()
        .unwrap();
    assert!(explanation.omitted > 0);
    assert_eq!(explanation.error_count(), record::MAX_STEPS);
}

#[cfg(unix)]
#[test]
fn devices_pipes_and_huge_files_are_refused() {
    use schemascope_engine::uri;

    let files = crate::folder(&[]);
    assert!(
        std::process::Command::new("mkfifo")
            .arg(files.path().join("pipe.json"))
            .status()
            .unwrap()
            .success()
    );
    std::fs::File::create(files.path().join("huge.json"))
        .unwrap()
        .set_len((512 << 20) + 1)
        .unwrap();
    for (reference, cause) in [
        ("/dev/zero", "not a regular file"),
        ("pipe.json", "not a regular file"),
        ("huge.json", "limit of 512 MiB"),
    ] {
        let entry = uri::from_path(files.path().join("entry.json"));
        assert_holds(
            engine("2020-12")
                .compile_document(&entry, yaml(&format!("$ref: {reference}")))
                .unwrap_err(),
            cause,
        );
    }
}

#[test]
fn a_capped_count_is_never_too_high() {
    let schema = r#"{"items": {"type": "string", "anyOf": [{"const": "a"}, {"const": "b"}]}}"#;
    let schema = Document::parse_json(schema).unwrap();
    let schema = schemascope_engine::Engine::new()
        .compile_document("urn:s", schema)
        .unwrap();
    let instance = Document::parse_json(format!("[{}1]", "1,".repeat(199_999))).unwrap();
    let explanation = schema.evaluation(&instance).explain().unwrap();
    assert!(explanation.omitted > 0);
    assert_eq!(explanation.error_count(), 200_000);
}
