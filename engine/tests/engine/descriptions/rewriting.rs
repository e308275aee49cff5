//! Bundles and upgrades of whole descriptions.

use schemascope_engine::bundle::{Bundle, BundleOptions};
use schemascope_engine::{Direction, Json};

use super::Api;
use crate::{URI, assert_holds, check, engine, yaml};

fn bundle(api: &Api) -> Bundle {
    api.engine
        .bundle(&api.uri("api.yaml"), &BundleOptions::default())
        .unwrap()
}

#[track_caller]
fn assert_at(document: &Json, pointer: &str, expected: &str) {
    let document = document.to_document().unwrap();
    assert_eq!(
        document.root().at(pointer),
        Some(yaml(expected).root()),
        "in {}",
        document.text()
    );
}

#[test]
fn shared_parts_become_components_and_path_items_stay_in_paths() {
    let item = "
get:
  parameters: [{$ref: '../shared.yaml#/limit'}]
  responses:
    '200':
      description: ok
      links: {self: {operationRef: '#/get'}}
      content:
        a/b:
          schema: {oneOf: [{$ref: ../a/Pet.yaml}, {$ref: ../b/Pet.yaml}], discriminator: \
          {propertyName: k, mapping: {b: ../b/Pet.yaml}}}
          examples: {far: {externalValue: far.json}}
  x-sample: {$ref: get.php}
  x-secret: {$ref: ../.env}
";
    let files = [
        ("paths/a.yaml", item),
        ("paths/get.php", "<?php"),
        (".env", "KEY=1"),
        (
            "shared.yaml",
            "{limit: {name: n, in: query, schema: {$ref: \
             'api.yaml#/components/schemas/Own'}}, unused: {}}",
        ),
        (
            "a/Pet.yaml",
            "{type: object, properties: {child: {$ref: '#'}}}",
        ),
        ("b/Pet.yaml", "{type: string}"),
    ];
    let rest = "paths: {/a: {summary: s, $ref: paths/a.yaml}}\ncomponents: {schemas: \
        {Own: {type: integer}, Animal: {$ref: a/Pet.yaml}, Pet: {}}}";
    let bundle = bundle(&Api::new("3.0.3", rest, &files));
    let schemas = "{Own: {type: integer}, Animal: {type: object, properties: {child: \
        {$ref: '#/components/schemas/Animal'}}}, Pet: {}, Pet-2: {type: string}}";
    let (get, content) = (
        "/paths/~1a/get",
        "/paths/~1a/get/responses/200/content/a~1b",
    );
    for (pointer, expected) in [
        ("/components/schemas".to_owned(), schemas),
        (
            "/components/parameters".to_owned(),
            "{limit: {name: n, in: query, schema: {$ref: '#/components/schemas/Own'}}}",
        ),
        ("/paths/~1a/summary".to_owned(), "s"),
        (
            format!("{get}/parameters"),
            "[{$ref: '#/components/parameters/limit'}]",
        ),
        (
            format!("{get}/responses/200/links/self/operationRef"),
            "'#/paths/~1a/get'",
        ),
        (format!("{get}/x-sample"), "'<?php'"),
        (
            format!("{content}/schema/discriminator/mapping/b"),
            "'#/components/schemas/Pet-2'",
        ),
        (
            format!("{content}/examples/far/externalValue"),
            "paths/far.json",
        ),
    ] {
        assert_at(&bundle.schema, &pointer, expected);
    }
    assert!(!bundle.schema.to_string().contains("KEY"));
    assert_eq!(bundle.warnings.len(), 1, "{:?}", bundle.warnings);
    assert_holds(&bundle.warnings[0], "the bundle still needs .env");
}

#[test]
fn a_schema_with_an_identifier_or_another_draft_keeps_its_verdicts() {
    let old = "{$schema: 'http://json-schema.org/draft-04/schema#', id: \
        'https://example.com/old', items: {$ref: '#/definitions/n'}, definitions: {n: \
        {minimum: 0, exclusiveMinimum: true}}}";
    let rest = "components: {schemas: {A: {$id: a, properties: {list: {$ref: old.yaml}, \
        word: {$ref: '#word'}}, $defs: {w: {$anchor: word, type: string}}}}}";
    let bundle = bundle(&Api::new("3.1.0", rest, &[("old.yaml", old)]));
    assert_holds(&bundle.warnings[0], "old.yaml stay in draft-04");
    let entry = format!("{URI}#/components/schemas/A");
    let alone = engine("2020-12").compile_document(&entry, bundle.schema.to_document().unwrap());
    check(
        &alone.unwrap(),
        "{list: [1], word: a}",
        "{list: [0]}, {word: 1}",
    );
}

#[test]
fn what_cannot_be_bundled_is_said() {
    let with_part = |version, part| {
        Api::new(
            version,
            "paths: {}\ncomponents: {schemas: {A: {$ref: a.yaml}}}",
            &[("a.yaml", part)],
        )
    };
    let refusal = |api: Api| {
        api.engine
            .bundle(&api.uri("api.yaml"), &BundleOptions::default())
            .unwrap_err()
    };
    assert_holds(refusal(with_part("3.1.0", "$ref: lost.yaml")), "lost.yaml");
    assert_holds(
        refusal(with_part(
            "3.1.0",
            "{$dynamicAnchor: n, items: {$dynamicRef: '#n'}}",
        )),
        "cannot become a component",
    );
    let later = with_part(
        "3.0.3",
        "{$schema: 'http://json-schema.org/draft-07/schema#', const: 1}",
    );
    assert_holds(
        &bundle(&later).warnings[0],
        "in the bundle, at #/components/schemas/A/const",
    );
}

#[test]
fn an_upgrade_to_3_1_keeps_verdicts() {
    let rest = "
paths: {/a: {parameters: [{name: h, in: header, allowEmptyValue: true, schema: {type: \
string, nullable: true, example: a}}]}}
x-store: {Word: {type: string, nullable: true}}
components:
  schemas:
    A:
      required: [hidden]
      properties:
        size: {minimum: 0, exclusiveMinimum: true}
        word: {$ref: '#/x-store/Word'}
        colour: {type: string, nullable: true, enum: [red]}
        hidden: {$ref: '#/x-store/Word', maxLength: 1, readOnly: true}";
    let mut api = Api::new("3.0.3", rest, &[]);
    api.engine.options_mut().direction = Some(Direction::Request);
    let upgraded = api
        .engine
        .upgrade(&api.uri("api.yaml"), "openapi-3.1")
        .unwrap()
        .schema;
    assert_at(&upgraded, "/openapi", "3.1.0");
    assert_at(
        &upgraded,
        "/paths/~1a/parameters/0",
        "{name: h, in: header, schema: {type: [string, 'null'], examples: [a]}}",
    );
    let entry = format!("{URI}#/components/schemas/A");
    let after = api
        .engine
        .compile_document(&entry, upgraded.to_document().unwrap());
    for schema in [api.compile("/components/schemas/A"), after] {
        check(
            &schema.unwrap(),
            "{hidden: long, size: 1, word: null}",
            "{}, {hidden: a, size: 0}, {hidden: a, colour: null}",
        );
    }
    assert_holds(
        api.engine
            .upgrade(&api.uri("api.yaml"), "draft-07")
            .unwrap_err(),
        "openapi-3.1",
    );
    let newer = Api::with_schemas("3.1.0", "A: {}");
    assert!(
        !newer
            .engine
            .upgrade(&newer.uri("api.yaml"), "2020-12")
            .unwrap()
            .is_changed
    );
}

#[test]
fn a_discriminator_still_finds_what_it_knew_by_name() {
    let common = "
Pet: {oneOf: [{$ref: '#/Cat'}], discriminator: {propertyName: kind}}
Cat: {required: [lives]}
Parent: {discriminator: {propertyName: kind}}
Child: {allOf: [{$ref: '#/Parent'}]}";
    let rest = "paths: {}\ncomponents: {schemas: {Cat: {}, Pet: {$ref: \
        'common.yaml#/Pet'}, Parent: {$ref: 'common.yaml#/Parent'}}}";
    let bundle = bundle(&Api::new("3.0.3", rest, &[("common.yaml", common)])).schema;
    assert_at(
        &bundle,
        "/components/schemas/Pet/discriminator/mapping",
        "{Cat: '#/components/schemas/Cat-2'}",
    );
    assert_at(
        &bundle,
        "/components/schemas/Child",
        "{allOf: [{$ref: '#/components/schemas/Parent'}]}",
    );
}

#[test]
fn an_object_from_an_older_description_keeps_its_verdicts() {
    let old = "{openapi: 3.0.3, components: {responses: {R: {description: ok, content: \
        {a/b: {schema: {type: string, nullable: true}}}}}}}";
    let rest =
        "paths: {/a: {get: {responses: {'200': {$ref: 'old.yaml#/components/responses/R'}}}}}";
    let bundle = bundle(&Api::new("3.1.0", rest, &[("old.yaml", old)]));
    assert_eq!(bundle.warnings.len(), 1, "{:?}", bundle.warnings);
    let alone = engine("2020-12").compile_document(
        &format!("{URI}#GET /a 200"),
        bundle.schema.to_document().unwrap(),
    );
    check(&alone.unwrap(), "null, a", "1");
}

#[test]
fn a_bundle_of_3_0_says_that_it_cannot_keep_another_draft() {
    let other = "{$schema: 'https://json-schema.org/draft/2020-12/schema', format: email}";
    let rest = "paths: {}\ncomponents: {schemas: {A: {$ref: a.yaml}}}";
    let bundle = bundle(&Api::new("3.0.3", rest, &[("a.yaml", other)]));
    assert_holds(
        &bundle.warnings[0],
        "a.yaml are in 2020-12, and in the bundle are read as",
    );
}
