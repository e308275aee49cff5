//! Hooks, output, annotations, coverage and the comparison of dialects.

use schemascope_engine::annotations::AnnotationPlugin;
use schemascope_engine::compare::Status;
use schemascope_engine::coverage::Coverage;
use schemascope_engine::output::OutputPlugin;
use schemascope_engine::{
    Cancel, Cause, Document, Json, Outcome, OutputFormat, Plugin, Reach, SchemaKeyword, Subschema,
    Value,
};

use crate::{URI, assert_holds, compile, engine, yaml};

#[derive(Default)]
struct Log(Vec<String>, Option<Cancel>);

impl Plugin for Log {
    fn before_schema(&mut self, _: Subschema<'_>, instance: Value<'_>) {
        self.1.iter().for_each(Cancel::cancel);
        self.0.push(format!("{instance} ("));
    }

    fn before_keyword(&mut self, keyword: SchemaKeyword<'_>, _: Value<'_>) {
        self.0.push(keyword.name().to_owned());
    }

    fn after_keyword(&mut self, _: SchemaKeyword<'_>, _: Value<'_>, outcome: Outcome<'_>) {
        self.0.push(outcome.is_valid().to_string());
    }

    fn after_schema(&mut self, _: Subschema<'_>, _: Value<'_>, valid: bool) {
        self.0.push(format!(") {valid}"));
    }
}

#[test]
fn several_plugins_see_every_schema_and_keyword_in_order() {
    let (schema, instance) = (
        compile("{type: string, items: {minimum: 1}}"),
        yaml("[0, 1]"),
    );
    let (mut first, mut second, mut output) = (
        Log::default(),
        Log::default(),
        OutputPlugin::new(OutputFormat::Basic),
    );
    assert_eq!(
        schema
            .evaluation(&instance)
            .plugin(&mut first)
            .plugin(&mut output)
            .plugin(&mut second)
            .run(),
        Ok(false)
    );
    assert_eq!(
        first.0.join(" "),
        "[0,1] ( type false items 0 ( minimum false ) false 1 ( minimum true ) true false ) false"
    );
    assert_eq!(first.0, second.0);
    assert_eq!(
        output.finish(&schema, &instance).to_string(),
        schema
            .evaluation(&instance)
            .output(OutputFormat::Basic)
            .unwrap()
            .to_string()
    );
}

#[test]
fn a_cancelled_evaluation_has_no_verdict() {
    let (schema, cancel) = (compile("items: {minimum: 0}"), Cancel::new());
    let instance = Document::parse_json(format!("[{}0]", "0,".repeat(1000))).unwrap();
    let mut log = Log(Vec::new(), Some(cancel.clone()));
    assert_eq!(
        *schema
            .evaluation(&instance)
            .plugin(&mut log)
            .cancel(&cancel)
            .run()
            .unwrap_err()
            .cause(),
        Cause::Cancelled
    );
    assert!(log.0.len() < 1000);
    assert_eq!(
        *schema
            .evaluation(&instance)
            .cancel(&cancel)
            .run()
            .unwrap_err()
            .cause(),
        Cause::Cancelled
    );
}

fn output(schema: &str, instance: &str, format: OutputFormat) -> Document {
    Document::parse_json(
        compile(schema)
            .evaluation(&yaml(instance))
            .output(format)
            .unwrap()
            .to_string(),
    )
    .unwrap()
}

#[test]
fn the_four_formats_have_their_shapes() {
    let schema =
        "{title: t, items: {$ref: '#/$defs/a b'}, $defs: {a b: {minimum: 1, multipleOf: 2}}}";
    assert_eq!(
        output(schema, "[-1]", OutputFormat::Flag)
            .root()
            .to_string(),
        r#"{"valid":false}"#
    );
    let unit = format!(
        "{{valid: false, keyword: 'https://json-schema.org/keyword/minimum', keywordLocation: \
         /items/$ref/minimum, \
         absoluteKeywordLocation: '{URI}#/$defs/a%20b/minimum', instanceLocation: /0, error: \
         -1 is less than the minimum of 1}}"
    );
    for (format, pointer) in [
        (OutputFormat::Basic, "/errors/0"),
        (OutputFormat::Detailed, "/errors/0/errors/0"),
        (
            OutputFormat::Verbose,
            "/errors/1/errors/0/errors/0/errors/0/errors/0",
        ),
    ] {
        assert_eq!(
            output(schema, "[-1]", format).root().at(pointer).unwrap(),
            yaml(&unit).root()
        );
    }
    let valid = output(schema, "[2]", OutputFormat::Basic);
    assert_eq!(
        valid
            .root()
            .get("annotations")
            .unwrap()
            .items()
            .map(|it| it.get("annotation").unwrap().to_string())
            .collect::<Vec<_>>(),
        ["\"t\"", "true"]
    );
}

#[test]
fn dropped_annotations_come_with_the_keyword_that_caused_it() {
    let (schema, instance) = (
        compile("{x-note: kept, anyOf: [{title: lost, items: {minimum: 1}}, true]}"),
        yaml("[0]"),
    );
    let mut plugin = AnnotationPlugin::with_dropped();
    schema
        .evaluation(&instance)
        .plugin(&mut plugin)
        .run()
        .unwrap();
    let annotated = plugin.finish(&schema, &instance);
    assert_eq!(
        (
            annotated.at(instance.root(), "x-note"),
            annotated.annotated_with("title").len()
        ),
        (vec![Json::from("kept")], 0)
    );
    let dropped = annotated
        .with_dropped()
        .find_map(|annotation| annotation.dropped)
        .unwrap();
    assert_eq!(
        (dropped.reason(), dropped.instance.pointer()),
        ("0 is less than the minimum of 1".into(), "/0".into())
    );
}

#[test]
fn coverage_counts_what_can_happen() {
    let mut engine = engine("2020-12");
    engine.options_mut().reach = Reach::Definitions;
    let text = "{title: t, required: [], properties: {a: {enum: [x, y], type: [string, \
        'null']}}, if: \
         {minProperties: 2}, then: false, $defs: {unused: {minimum: 1}}}";
    let schema = engine.compile_document(URI, yaml(text)).unwrap();
    let mut coverage = Coverage::new(&schema);
    for (number, instance) in ["{a: x}", "{}", "{a: z}"].into_iter().enumerate() {
        coverage.set_instance(number);
        schema
            .evaluation(&yaml(instance))
            .plugin(&mut coverage)
            .run()
            .unwrap();
    }
    let report = coverage.report();
    let rows: Vec<String> = report
        .keywords
        .iter()
        .map(|it| {
            format!(
                "{} {}/{} {:?} {}",
                it.pointer,
                it.passed,
                it.failed,
                it.instances,
                it.gap()
            )
        })
        .collect();
    let expected = [
        "/required 3/0 [0, 1, 2] ",
        "/properties 2/1 [0, 1, 2] ",
        "/properties/a/enum 1/1 [0, 2] \"y\" never seen",
        "/properties/a/type 2/0 [0, 2] never failed; \"null\" never seen",
        "/if 0/3 [0, 1, 2] never passed",
        "/if/minProperties 0/3 [0, 1, 2] never passed",
        "/then 0/0 [] never evaluated",
        "/$defs/unused/minimum 0/0 [] never evaluated",
    ];
    assert_eq!(rows, expected);
    let totals = "{keywords: {covered: 6, total: 8}, branches: {covered: 8, total: 14}, \
        subschemas: \
         {covered: 3, total: 5}}";
    assert_eq!(
        report.to_json().get("totals"),
        Some(&yaml(totals).root().into())
    );
}

#[test]
fn dialects_are_compared_keyword_by_keyword_with_the_rule() {
    let mut engine = engine("2020-12");
    engine
        .register_at(
            URI,
            yaml("{items: {$ref: '#/x-defs/any', maxLength: 1}, x-defs: {any: {}}}"),
        )
        .unwrap();
    let comparison = engine
        .compare(URI, yaml("[ab]").root(), &Cancel::new())
        .unwrap();
    assert_eq!(
        comparison
            .columns
            .iter()
            .map(|column| column.verdict == Ok(true))
            .collect::<Vec<_>>(),
        [true, true, true, false, false, true, false, false]
    );
    let [items, _, length] = &comparison.rows[..] else {
        panic!("{:?}", comparison.rows)
    };
    assert_eq!(length.statuses[2..4], [Status::Ignored, Status::Failed]);
    assert_holds(
        length.reason.as_ref().unwrap(),
        "In draft-04 to draft-07 and OpenAPI 3.0, `$ref` replaces the whole object",
    );
    assert_holds(
        items.reason.as_ref().unwrap(),
        "This follows from `maxLength` at /items/maxLength",
    );
}
