//! Bundles of files, which must work in any other folder, and the way back.

use schemascope_engine::bundle::{BundleOptions, DialectMention, ExtractOptions, Naming};
use schemascope_engine::{Json, uri};

use crate::{URI, assert_holds, check, compile, engine, folder, yaml};

const DRAFT_07: &str = "$schema: 'http://json-schema.org/draft-07/schema#'";

/// Bundles the first file, and checks both it and the bundle, alone under each of the files' own
/// names.
#[track_caller]
fn stands_alone(files: &[(&str, &str)], fragment: &str, valid: &str, invalid: &str) -> String {
    let root = folder(&[]);
    let here = uri::from_path(root.path());
    for (name, text) in files {
        std::fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(root.path().join(name), text.replace("HERE", &here)).unwrap();
    }
    let (mut engine, target) = (
        engine("2020-12"),
        format!("{here}/{}#{fragment}", files[0].0),
    );
    check(&engine.compile(&target).unwrap(), valid, invalid);
    let bundle = engine
        .bundle(&target, &BundleOptions::default())
        .unwrap()
        .schema;
    assert!(
        !bundle.to_string().contains(&uri::short_name(&here)),
        "{bundle:#}"
    );
    engine.remove_retriever("file");
    for place in files
        .iter()
        .map(|(name, _)| format!("file:///elsewhere/{name}"))
        .chain(["https://example.org/b".to_owned()])
    {
        check(
            &engine
                .compile_document(&place, bundle.to_document().unwrap())
                .unwrap_or_else(|error| panic!("{error} at {place}: {bundle:#}")),
            valid,
            invalid,
        );
    }
    bundle.to_string()
}

#[test]
fn files_with_no_identifiers_keep_their_references_order_and_spelling() {
    let files = [
        (
            "app/a.yaml",
            "{minItems: 1.0, items: {$ref: '../lib/b.yaml#/$defs/x'}, $defs: {n: {maximum: 1e2}}}",
        ),
        ("lib/b.yaml", "$defs: {x: {$ref: '../app/a.yaml#/$defs/n'}}"),
    ];
    assert_holds(
        stands_alone(&files, "", "[100]", "[101], []"),
        r#""minItems":1.0,"items":{"$ref":"../lib/b.yaml#/$defs/x"},"$defs":{"n":{"maximum":1e2}"#,
    );
}

#[test]
fn absolute_paths_are_rewritten() {
    stands_alone(
        &[
            (
                "a.yaml",
                "prefixItems: [{$ref: 'HERE/x/b.yaml'}, {$ref: y/b.yaml}]",
            ),
            ("x/b.yaml", "const: 1"),
            ("y/b.yaml", "const: 2"),
        ],
        "",
        "[1, 2]",
        "[2], [1, 1]",
    );
    stands_alone(
        &[
            (
                "a.yaml",
                "{$id: 'https://example.com/a', $ref: 'HERE/b.yaml#n'}",
            ),
            ("b.yaml", "$defs: {n: {$anchor: n, const: 1}}"),
        ],
        "",
        "1",
        "2",
    );
    stands_alone(
        &[(
            "a.yaml",
            "{$id: 'HERE/a.yaml', items: {$ref: 'a.yaml#/$defs/n'}, $defs: {n: {const: 1}}}",
        )],
        "",
        "[1]",
        "[2]",
    );
}

#[test]
fn an_identifier_may_differ_from_where_its_schema_was_found() {
    stands_alone(
        &[
            ("a.yaml", "$ref: 'b.yaml#/$defs/n'"),
            (
                "b.yaml",
                "{$id: 'https://example.com/other', $defs: {n: {const: 1}}}",
            ),
        ],
        "",
        "1",
        "2",
    );
}

#[test]
fn a_root_reference_of_draft_07_keeps_its_siblings_without_effect() {
    let (a, b) = (
        format!("{{{DRAFT_07}, $ref: b.yaml, type: string, properties: {{n: {{const: 1}}}}}}"),
        format!("{{{DRAFT_07}, $ref: 'a.yaml#/properties/n', const: 2}}"),
    );
    stands_alone(&[("a.yaml", &a), ("b.yaml", &b)], "", "1", "2, a");
}

#[test]
fn dialects_booleans_and_fragments_mix() {
    let old =
        "{$schema: 'http://json-schema.org/draft-04/schema#', maximum: 5, exclusiveMaximum: true}";
    stands_alone(
        &[
            ("a.yaml", "prefixItems: [{$ref: old.yaml}, {$ref: no.yaml}]"),
            ("old.yaml", old),
            ("no.yaml", "false"),
        ],
        "",
        "[4]",
        "[5], [4, 4]",
    );
    stands_alone(
        &[
            (
                "a.yaml",
                &format!("{{{DRAFT_07}, items: {{$ref: new.yaml}}}}"),
            ),
            ("new.yaml", "prefixItems: [{const: 1}]"),
        ],
        "",
        "[[1]]",
        "[[2]]",
    );
    stands_alone(
        &[("a.yaml", "{type: string, $defs: {n: {items: {$ref: '#'}}}}")],
        "/$defs/n",
        "[a]",
        "[1]",
    );
    for (version, valid, invalid) in [("3.0.3", "[null]", "[1]"), ("3.1.0", "[a]", "[null]")] {
        let api = format!(
            "{{openapi: {version}, components: {{schemas: {{A: {{items: {{$ref: \
             '#/components/schemas/B'}}}}, B: {{$ref: 'b.yaml#/C'}}}}}}}}"
        );
        stands_alone(
            &[
                ("api.yaml", &api),
                ("b.yaml", "C: {type: string, nullable: true}"),
            ],
            "/components/schemas/A",
            valid,
            invalid,
        );
    }
}

#[test]
fn the_three_options_apply() {
    let mut engine = engine("2020-12");
    engine
        .register_at(URI, yaml("allOf: [{$ref: a}, {$ref: 'absent#/$defs/x'}]"))
        .unwrap();
    engine
        .register_at("https://example.com/a", yaml("{}"))
        .unwrap();
    let mut options = BundleOptions::default();
    assert_holds(
        engine.bundle(URI, &options).unwrap_err(),
        "https://example.com/absent",
    );
    options
        .external
        .push("https://example.com/absent".to_owned());
    let definitions = |options: &BundleOptions| {
        engine
            .bundle(URI, options)
            .unwrap()
            .schema
            .get("$defs")
            .unwrap()
            .to_string()
    };
    assert_eq!(
        definitions(&options),
        r#"{"https://example.com/a":{"$id":"https://example.com/a"}}"#
    );
    options.naming = Naming::Uuid;
    options.always_include_dialect = true;
    assert_eq!(
        definitions(&options)[38..],
        *concat!(
            r#"":{"$schema":"https://json-schema.org/draft/2020-12/schema","#,
            r#""$id":"https://example.com/a"}}"#
        )
    );
}

#[test]
fn a_resource_is_taken_out_with_or_without_its_embedded_ones() {
    let schema = compile("{$ref: a, $defs: {a: {$id: a, items: {$id: b, type: string}}}}");
    let (resource, mut options) = (
        schema.root().keyword("$ref").unwrap().reference().unwrap(),
        ExtractOptions::default(),
    );
    let whole = "{$schema: 'https://json-schema.org/draft/2020-12/schema', $id: \
         'https://example.com/a', items: {$id: b, type: string}}";
    assert_eq!(resource.extract(&options), Json::from(yaml(whole).root()));
    (
        options.without_embedded,
        options.dialect,
        options.relative_to,
    ) = (true, DialectMention::Never, Some(URI.to_owned()));
    assert_eq!(
        resource.extract(&options),
        Json::from(yaml("{$id: a, items: {$ref: 'https://example.com/b'}}").root())
    );
}

#[test]
fn custom_meta_schemas_are_embedded_on_request() {
    let vocabulary = "{'https://json-schema.org/draft/2020-12/vocab/core': true, \
        'https://json-schema.org/draft/2020-12/vocab/applicator': true}";
    for identifier in ["", "$id: 'https://example.com/meta',"] {
        let meta = format!(
            "{{{identifier} $vocabulary: {vocabulary}, $ref: '#/$defs/titled', $defs: \
             {{titled: {{required: [title]}}}}}}"
        );
        let files = crate::folder(&[
            ("meta.yaml", &meta),
            (
                "main.yaml",
                "{$schema: meta.yaml, title: T, minimum: 5, properties: {a: false}}",
            ),
        ]);
        let target = schemascope_engine::uri::from_path(files.path().join("main.yaml"));
        let mut options = BundleOptions::default();
        let apart = crate::engine("2020-12").bundle(&target, &options).unwrap();
        assert_holds(&apart.warnings[0], "still needs the meta-schema");

        options.embeds_meta_schemas = true;
        let bundle = crate::engine("2020-12").bundle(&target, &options).unwrap();
        assert_eq!(bundle.warnings, []);
        let text = bundle.schema.to_string();
        let alone = schemascope_engine::Validator::new(&text).unwrap();
        // The meta-schema leaves `minimum` out, and asks for a title.
        check(alone.schema(), "1", "{a: 1}");
        let untitled = text.replace(r#""title":"T","#, "");
        assert_holds(
            schemascope_engine::Validator::new(&untitled).unwrap_err(),
            "\"title\"",
        );
    }
}

#[test]
fn a_login_stays_in_data_and_goes_from_a_property_named_like_data() {
    let mut engine = engine("2020-12");
    let schema = "{const: {$ref: 'https://a:data@example.com/x'}, \
        properties: {const: {$ref: 'https://a:secret@example.com/other'}}}";
    engine.register_at(URI, yaml(schema)).unwrap();
    engine
        .register_at("https://example.com/other", yaml("{}"))
        .unwrap();
    let text = engine
        .bundle(URI, &BundleOptions::default())
        .unwrap()
        .schema
        .to_string();
    assert!(
        text.contains("a:data@") && !text.contains("secret"),
        "{text}"
    );
}
