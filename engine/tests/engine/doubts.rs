//! Schemas that compile, and are unlikely to mean what their author thinks.

use schemascope_engine::coverage::Coverage;
use schemascope_engine::{Cause, Diagnostic, Severity, Subject};

use crate::{URI, compile, engine, yaml};

const DRAFT_07: &str = "$schema: 'http://json-schema.org/draft-07/schema#'";

/// What compiling says, whether it succeeds or not.
fn said(documents: &[(&str, &str)], entry: &str) -> Vec<Diagnostic> {
    let mut engine = engine("2020-12");
    for (name, text) in documents {
        engine
            .register_at(&format!("https://example.com/{name}"), yaml(text))
            .unwrap();
    }
    match engine.compile(&format!("https://example.com/{entry}")) {
        Ok(schema) => schema.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    }
}

#[test]
fn what_is_no_schema_is_not_taken_for_one() {
    use Severity::{Error, Warning};
    for (document, fragment, wanted) in [
        ("{swagger: '2.0', definitions: {Pet: {}}}", "", Some(Error)),
        ("{swagger: 2.0, paths: {}}", "", Some(Error)),
        ("{asyncapi: 3.0.0, info: {}}", "", Some(Error)),
        ("{openapi: 4.0.0, info: {}}", "", Some(Error)),
        ("{properties: {a: {}}}", "/properties", Some(Error)),
        ("{properties: {items: {}}}", "/properties", Some(Error)),
        ("{$defs: {a: {$defs: {}}}}", "/$defs/a/$defs", Some(Error)),
        ("{default: {a: 1}}", "/default", Some(Error)),
        ("{examples: [{type: string}]}", "/examples/0", Some(Warning)),
        ("{name: Rex, description: A dog}", "", Some(Warning)),
        ("{swagger: '2.0', paths: {/a: {}}}", "/paths", Some(Warning)),
        (
            "{properties: {a: {$ref: '#/properties'}}}",
            "",
            Some(Warning),
        ),
        (
            "{swagger: '2.0', definitions: {Pet: {}}}",
            "/definitions/Pet",
            None,
        ),
        ("{swagger: '2.0', type: object}", "", None),
        (
            "{properties: {properties: {unit: m}}}",
            "/properties/properties",
            None,
        ),
        ("{allOf: [{items: {}}]}", "/allOf/0/items", None),
        ("{store: {a: {type: string}}}", "/store/a", None),
        ("{title: Anything, x-owner: us}", "", None),
        ("{minimun: 1}", "", None),
    ] {
        let found = said(&[("s", document)], &format!("s#{fragment}"));
        let doubt = found.iter().find(|it| it.cause == Cause::NotASchema);
        assert_eq!(
            doubt.map(|it| it.severity),
            wanted,
            "{document} at {fragment}"
        );
    }
}

#[test]
fn a_document_without_a_dialect_warns_where_its_referrer_would_read_it_otherwise() {
    let root = format!("{{{DRAFT_07}, allOf: [{{$ref: part}}]}}");
    for (part, keywords) in [
        ("{dependencies: {a: [b]}}", &["dependencies"][..]),
        (
            "{items: [{}], additionalItems: false}",
            &["additionalItems", "items"],
        ),
        ("{properties: {a: {format: email}}}", &["format"]),
        ("{items: {$ref: '#', maxItems: 1}}", &["maxItems"]),
        ("{unevaluatedProperties: false}", &["unevaluatedProperties"]),
        ("{$ref: leaf}", &["dependencies"]),
        (
            "{type: integer, minimum: 1, items: {$ref: '#'}, format: odd}",
            &[],
        ),
        (&format!("{{{DRAFT_07}, dependencies: {{a: [b]}}}}"), &[]),
    ] {
        let documents = [
            ("s", &*root),
            ("part", part),
            ("leaf", "{dependencies: {a: [b]}}"),
        ];
        let mut marked = Vec::new();
        for warning in said(&documents, "s") {
            let likely = Some("draft-07".to_owned());
            if warning.is_about(&Subject::MissingDialect { likely }) {
                let place = warning.place.unwrap();
                marked.push(place.excerpt[place.marked].to_owned());
            }
        }
        assert_eq!(marked, keywords, "{part}");
    }
}

#[test]
fn a_loop_through_a_choice_is_a_warning() {
    for (schema, wanted) in [
        (
            "{anyOf: [{type: string}, {$ref: '#'}]}",
            &[Severity::Warning][..],
        ),
        (
            "{oneOf: [{$ref: '#/$defs/a'}], $defs: {a: {allOf: [{$ref: '#'}]}}}",
            &[Severity::Warning],
        ),
        (
            "{if: {type: string}, then: {$ref: '#'}}",
            &[Severity::Warning],
        ),
        ("{dependentSchemas: {a: {$ref: '#'}}}", &[Severity::Warning]),
        ("{allOf: [{$ref: '#'}]}", &[Severity::Error]),
        ("{anyOf: [{type: string}, {items: {$ref: '#'}}]}", &[]),
    ] {
        let mut engine = engine("2020-12");
        engine.register_at(URI, yaml(schema)).unwrap();
        let found = engine.check(URI).diagnostics;
        assert!(found.iter().all(|it| it.cause == Cause::Loop), "{found:?}");
        let severities: Vec<_> = found.iter().map(|it| it.severity).collect();
        assert_eq!(severities, wanted, "{schema}");
    }
}

#[test]
fn a_built_in_meta_schema_is_covered_only_when_it_is_the_subject() {
    const META: &str = "https://json-schema.org/draft/2020-12/schema";
    let referring = Coverage::new(&compile(&format!("{{$ref: '{META}'}}"))).report();
    assert_eq!((referring.sources.len(), referring.keywords.len()), (1, 1));
    let itself = Coverage::new(&engine("2020-12").compile(META).unwrap()).report();
    assert!(itself.keywords.len() > 100);
}
