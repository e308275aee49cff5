//! From samples to a schema.

use schemascope_engine::infer::{Fit, InferOptions, Samples};
use schemascope_engine::{Cancel, Document, FormatAssertion, Json};

use super::{URI, check, engine, yaml};

const DIALECTS: [&str; 8] = [
    "draft-04",
    "draft-06",
    "draft-07",
    "2019-09",
    "2020-12",
    "openapi-3.0",
    "openapi-3.1",
    "openapi-3.2",
];

fn samples(count: usize, text: impl Fn(usize) -> String) -> Vec<Document> {
    (0..count).map(|index| yaml(&text(index))).collect()
}

fn infer_with(dialect: &str, documents: &[Document], options: &InferOptions) -> Json {
    let mut samples = Samples::new();
    for document in documents {
        samples.add(document.clone());
    }
    engine(dialect).infer(samples, options).unwrap().schema
}

fn infer(documents: &[Document]) -> Json {
    let mut schema = infer_with("2020-12", documents, &InferOptions::default());
    schema.remove("$schema");
    schema
}

#[track_caller]
fn assert_part(schema: &Json, pointer: &str, wanted: &str) {
    let document = schema.to_document().unwrap();
    let found = document.root().at(pointer).map(Json::from);
    assert_eq!(found, Some(yaml(wanted).root().into()), "in {schema}");
}

fn statuses(count: usize) -> Vec<Document> {
    samples(count, |it| {
        format!(
            "{{status: {}, day: '2026-01-{:02}'}}",
            ["open", "paid"][it % 2],
            it % 28 + 1
        )
    })
}

fn maps() -> Vec<Document> {
    samples(6, |it| {
        format!("{{versions: {{a{it}: w{it}, b{it}: x{it}, c{it}: y{it}, d{it}: z{it}}}}}")
    })
}

fn pairs() -> Vec<Document> {
    samples(12, |it| format!("{{pair: [n{it}, -{it}]}}"))
}

fn payments() -> Vec<Document> {
    samples(12, |it| match it % 2 {
        0 => format!("{{kind: bank, iban: DE{it}}}"),
        _ => format!("{{kind: card, last4: n{it}}}"),
    })
}

fn trees() -> Vec<Document> {
    let leaf = "{name: c, size: 2, children: []}";
    samples(3, |it| {
        format!("{{name: a{it}, size: 1, children: [{{name: b, size: 1, children: [{leaf}]}}]}}")
    })
}

fn addresses() -> Vec<Document> {
    let address = |it| format!("{{street: s{it}, city: c{it}, zip: z{it}}}");
    samples(3, |it| {
        format!(
            "{{billing: {}, shipping: {}}}",
            address(it),
            address(it + 9)
        )
    })
}

fn oddities() -> Vec<Document> {
    let texts = [
        "null",
        "1.5",
        "[]",
        "{}",
        "[1, a, null, [true], {'': 1}]",
        "{$ref: 1, 'a/b~': null, type: {enum: []}}",
        "{type: null}",
        "1e400",
    ];
    texts.map(yaml).into()
}

#[test]
fn rules_wait_for_evidence() {
    assert_part(&infer(&statuses(2)), "/properties/status", "{type: string}");
    assert_eq!(infer(&statuses(2)).get("additionalProperties"), None);

    let many = infer(&statuses(40));
    assert_part(
        &many,
        "/properties/status",
        "{type: string, enum: [open, paid]}",
    );
    assert_part(&many, "/properties/day", "{type: string, format: date}");
    assert_part(&many, "/required", "[status, day]");
    assert_part(&many, "/additionalProperties", "false");
}

#[test]
fn each_switch_takes_its_rule_away() {
    let mut options = InferOptions::default();
    options.formats = false;
    options.enums = false;
    options.closed_objects = false;
    let schema = infer_with("2020-12", &statuses(40), &options);
    assert_part(
        &schema,
        "/properties",
        "{status: {type: string}, day: {type: string}}",
    );
    assert_eq!(schema.get("additionalProperties"), None);
}

#[test]
fn shapes_are_told_apart() {
    assert_part(
        &infer(&maps()),
        "/properties/versions",
        "{type: object, additionalProperties: {type: string}}",
    );
    assert_part(
        &infer(&pairs()),
        "/properties/pair/prefixItems",
        "[{type: string}, {type: integer}]",
    );
    assert_part(
        &infer(&trees()),
        "/properties/children/items",
        "{$ref: '#'}",
    );
    assert_part(
        &infer(&addresses()),
        "/properties/shipping",
        "{$ref: '#/$defs/billing'}",
    );

    let union = infer(&payments());
    assert_part(
        &union,
        "/oneOf",
        "[{$ref: '#/$defs/bank'}, {$ref: '#/$defs/card'}]",
    );
    check(
        &super::compile(&union.to_string()),
        "{kind: card, last4: x}",
        "{kind: card, iban: x}, {kind: cash}",
    );
}

#[test]
fn names_keep_the_order_of_the_samples() {
    let schema = infer(&["{z: 1, a: 1}", "{z: 1, m: 1, a: 1}"].map(yaml));
    let Some(Json::Object(properties)) = schema.get("properties") else {
        panic!("{schema}");
    };
    let names: Vec<_> = properties.iter().map(|(name, _)| name.as_str()).collect();
    assert_eq!(names, ["z", "m", "a"]);
}

#[test]
fn every_dialect_and_fit_accepts_the_samples_and_passes_lint() {
    let sets = [
        statuses(40),
        maps(),
        pairs(),
        payments(),
        trees(),
        addresses(),
        oddities(),
    ];
    for dialect in DIALECTS {
        for fit in [Fit::Loose, Fit::Balanced, Fit::Strict] {
            let mut options = InferOptions::default();
            options.fit = fit;
            for set in &sets {
                let inferred = infer_with(dialect, set, &options);
                assert_eq!(inferred, infer_with(dialect, set, &options));
                let mut engine = engine(dialect);
                engine.options_mut().format_assertion = FormatAssertion::On;
                engine
                    .register_at(URI, inferred.to_document().unwrap())
                    .unwrap();
                let checked = engine.check(URI);
                assert_eq!(checked.diagnostics, [], "{dialect} {inferred}");
                let lints = checked.lint(&[], &Cancel::new()).unwrap().lints;
                assert!(lints.is_empty(), "{dialect} {inferred} {lints:?}");
                let schema = engine.compile(URI).unwrap();
                for sample in set {
                    assert_eq!(
                        schema.is_valid(sample),
                        Ok(true),
                        "{dialect} {inferred} {}",
                        sample.root()
                    );
                }
            }
        }
    }
}

#[test]
fn samples_of_early_and_late_batches_are_all_accepted() {
    let mut all = vec![yaml("{first: null}")];
    all.extend(samples(25_000, |it| {
        format!("{{kind: {}, pair: [a, {it}]}}", ["x", "y"][it % 2])
    }));
    all.extend(["{kind: z, pair: [1, a, b], late: {}}", "[]"].map(yaml));
    let schema = super::compile(&infer(&all).to_string());
    assert!(all.iter().all(|sample| schema.is_valid(sample) == Ok(true)));
    check(&schema, "{kind: x}", "{kind: 1}, 7");
}

#[test]
fn no_sample_is_an_error() {
    let error = engine("2020-12").infer(Samples::new(), &InferOptions::default());
    super::assert_holds(error.unwrap_err(), "no sample");
}
