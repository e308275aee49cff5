//! References, the objects behind them, and the rules between objects.

use super::Api;

const OK: &str = "responses: {'200': {description: ok}}";

fn with_operation(version: &str, fields: &str, others: &[(&str, &str)]) -> Api {
    Api::new(
        version,
        &format!("paths: {{/a: {{get: {{{fields}}}}}}}"),
        others,
    )
}

#[test]
fn each_kind_of_object_is_checked_in_its_own_file() {
    let response = |fields: &str| format!("responses: {{'200': {{description: ok, {fields}}}}}");
    for (fields, kind) in [
        (
            format!("{OK}, parameters: [{{$ref: part.yaml}}]"),
            "a parameter",
        ),
        (
            format!("{OK}, requestBody: {{$ref: part.yaml}}"),
            "a request body",
        ),
        (
            format!("{OK}, callbacks: {{done: {{'{{$url}}': {{$ref: part.yaml}}}}}}"),
            "a path item",
        ),
        (
            format!("{OK}, callbacks: {{done: {{$ref: part.yaml}}}}"),
            "a callback",
        ),
        (
            "responses: {'200': {$ref: part.yaml}}".to_owned(),
            "a response",
        ),
        (response("headers: {H: {$ref: part.yaml}}"), "a header"),
        (response("links: {next: {$ref: part.yaml}}"), "a link"),
        (
            response("content: {a/b: {examples: {one: {$ref: part.yaml}}}}"),
            "an example",
        ),
    ] {
        for version in ["3.0.3", "3.1.0", "3.2.0"] {
            let files = [
                ("part.yaml", "$ref: deep/end.yaml"),
                ("deep/end.yaml", "stray: 1"),
            ];
            let found = with_operation(version, &fields, &files).problems();
            let start = format!("end.yaml: error: not valid as {kind}");
            assert!(
                !found.is_empty() && found.iter().all(|it| it.starts_with(&start)),
                "{found:#?}"
            );
            with_operation(version, &fields, &files[..1])
                .finds(&["part.yaml: error: cannot read…end.yaml"]);
        }
    }
}

#[test]
fn a_target_of_the_wrong_kind_is_reported_at_the_reference() {
    let files = [
        ("schema.yaml", "type: string"),
        (
            "response.yaml",
            "{description: ok, content: {a/b: {schema: {}}}}",
        ),
        ("empty.yaml", "null"),
    ];
    let parameter = |target| {
        with_operation(
            "3.1.0",
            &format!("parameters: [{{$ref: '{target}'}}]"),
            &files,
        )
    };
    parameter("schema.yaml").finds(&["api.yaml: error: schema.yaml is a schema, not a parameter"]);
    parameter("empty.yaml").finds(&["api.yaml: error: empty.yaml is null, not a parameter"]);
    parameter("#/info").finds(&["api.yaml: error: #/info is data in \"info\", not a parameter"]);
    parameter("#/paths/~1a")
        .finds(&["api.yaml: error: #/paths/~1a is a path item, not a parameter"]);
    let components = "components: {responses: {R: {description: ok}}, schemas: {A: {$ref: \
        '#/components/responses/R'}, B: {$ref: response.yaml}}}";
    Api::new("3.1.0", components, &files).finds(&[
        "api.yaml: error: #/components/responses/R is a response, not a schema",
        "api.yaml: error: response.yaml is a response, not a schema",
    ]);
    Api::new(
        "3.0.3",
        "paths: {}\ncomponents: {schemas: {$ref: schema.yaml}}",
        &files,
    )
    .finds(&["api.yaml: error: OpenAPI allows no reference for the whole of \"schemas\""]);
}

#[test]
fn a_loop_of_references_is_an_error_and_recursion_is_not() {
    let files = [("a.yaml", "$ref: b.yaml"), ("b.yaml", "$ref: a.yaml")];
    let found = Api::new("3.1.0", "paths: {/a: {$ref: a.yaml}}", &files).problems();
    assert!(
        !found.is_empty()
            && found
                .iter()
                .all(|it| it.contains("error: these references loop")),
        "{found:#?}"
    );
    let item = "post: {callbacks: {again: {'{$url}': {$ref: a.yaml}}}}";
    Api::new("3.1.0", "paths: {/a: {$ref: a.yaml}}", &[("a.yaml", item)]).finds(&[]);
}

#[test]
fn schemas_in_other_files_keep_their_anchors_and_dialects() {
    let item = "get: {parameters: [{name: a, in: query, schema: {$anchor: word, type: \
        string}}, {name: b, in: query, schema: {$ref: '#word'}}, {name: c, in: query, \
        schema: {$schema: 'http://json-schema.org/draft-04/schema#', minimum: 0, \
        exclusiveMinimum: true}}]}";
    Api::new("3.1.0", "paths: {/a: {$ref: a.yaml}}", &[("a.yaml", item)]).finds(&[]);
}

#[test]
fn paths_agree_with_their_parameters() {
    let files = [(
        "id.yaml",
        "{name: id, in: path, required: true, schema: {}}",
    )];
    let paths = |paths: &str| Api::new("3.1.0", &format!("paths: {{{paths}}}"), &files);
    paths(
        "'/a/{id}': {parameters: [{$ref: id.yaml}], get: {parameters: [{$ref: \
        id.yaml}]}}, '/b/{id}': {}",
    )
    .finds(&[]);
    paths("'/a/{id}': {get: {parameters: [{$ref: id.yaml}]}, put: {}}")
        .finds(&["api.yaml: error: PUT /a/{id} does not declare the path parameter \"id\""]);
    paths("/a: {parameters: [{$ref: id.yaml}]}")
        .finds(&["api.yaml: error: the path parameter \"id\" is no variable of /a"]);
    paths("'/a/{x}': {}, '/a/{y}': {}")
        .finds(&["api.yaml: error: /a/{y} is the same path as /a/{x}"]);
    paths("'/a/{id}': {get: {parameters: [{$ref: lost.yaml}]}}")
        .finds(&["api.yaml: error: cannot read"]);
    paths(
        "/a: {parameters: [{name: X-A, in: header, schema: {}}, {name: x-a, in: header, \
        schema: {}}, {name: x-a, in: query, schema: {}}]}",
    )
    .finds(&["api.yaml: error: the header parameter \"x-a\" is already listed at api.yaml:3"]);
}

#[test]
fn operation_ids_are_unique_and_links_find_them() {
    let files = [("a.yaml", "get: {operationId: list}")];
    let paths = |paths: &str| {
        Api::new(
            "3.1.0",
            &format!("paths: {{/a: {{$ref: a.yaml}}, {paths}}}"),
            &files,
        )
    };
    paths("/b: {get: {operationId: list}}")
        .finds(&["a.yaml: error: the operationId \"list\" is already used at api.yaml:3"]);
    paths("/b: {$ref: a.yaml}").finds(&["api.yaml: error: GET /b and GET /a share one path item"]);
    let link = |link: &str| {
        paths(&format!(
            "/b: {{get: {{responses: {{'200': {{description: ok, links: {{next: {link}}}}}}}}}}}"
        ))
    };
    link("{operationId: list, parameters: {page: 2, filter: {a: [1]}}}").finds(&[]);
    link("{operationRef: '#/paths/~1a/get'}").finds(&[]);
    link("{operationRef: 'a.yaml#/get'}").finds(&[]);
    link("{operationId: lisst}")
        .finds(&["api.yaml: error: no operation has…Did you mean \"list\"?"]);
    link("{operationRef: '#/paths/~1b'}")
        .finds(&["api.yaml: error: #/paths/~1b is a path item, not an operation"]);
    link("{operationRef: 'https://example.com/api#/paths/~1a/get'}")
        .finds(&["api.yaml: warning: the link's operation was not checked"]);
    with_operation("3.1.0", "callbacks: {done: {x-note: text}}", &[]).finds(&[]);
}

#[test]
fn security_schemes_and_tags_are_declared_once() {
    let schemes =
        "paths: {}\ncomponents: {securitySchemes: {key: {type: apiKey, name: k, in: header}}}";
    let with = |version, rest: &str| Api::new(version, &format!("{schemes}\n{rest}"), &[]);
    with("3.1.0", "security: [{key: [admin]}, {}]").finds(&[]);
    with("3.0.3", "security: [{key: [admin]}]").finds(&["api.yaml: error: \"key\" has no scopes"]);
    with("3.1.0", "security: [{kee: []}]")
        .finds(&["api.yaml: error: \"kee\" is not declared…Did you mean \"key\"?"]);
    with(
        "3.2.0",
        "security: [{'#/components/securitySchemes/key': []}]",
    )
    .finds(&[]);
    with("3.1.0", "tags: [{name: a}, {name: a, description: b}]")
        .finds(&["api.yaml: error: the tag \"a\" is already declared"]);
    let server =
        "servers: [{url: 'https://{region}', variables: {region: {default: a, enum: [b]}}}]";
    with("3.0.3", server).finds(&["api.yaml: warning: this default is not among"]);
    with("3.1.0", server).finds(&["api.yaml: error: this default is not among"]);
}

#[test]
fn schema_objects_of_3_0_have_rules_of_their_own() {
    let schemas = "A: {properties: {list: {type: array}}}, B: {readOnly: true, writeOnly: true}";
    Api::with_schemas("3.0.3", schemas).finds(&[
        "api.yaml: error: in OpenAPI 3.0 an array must have \"items\"",
        "api.yaml: error: in OpenAPI 3.0 nothing may be both",
    ]);
    Api::with_schemas("3.1.0", schemas).finds(&[]);
}

#[test]
fn examples_are_judged_unless_they_are_serialised() {
    let files = [("seven.yaml", "{summary: s, value: {n: seven}}")];
    let schema = "schema: {type: object, properties: {n: {type: integer}}}";
    let body = |media_type: &str, example: &str| {
        with_operation(
            "3.1.0",
            &format!("requestBody: {{content: {{{media_type}: {{{schema}, {example}}}}}}}"),
            &files,
        )
    };
    body("application/json", "examples: {one: {$ref: seven.yaml}}")
        .finds(&["seven.yaml: warning: this example fails its schema: \"seven\""]);
    body("application/json", "example: text").finds(&["api.yaml: warning: this example fails"]);
    body("application/xml", "example: <n>7</n>").finds(&[]);
    let parameter = |rest: &str| {
        with_operation(
            "3.1.0",
            &format!("parameters: [{{name: n, in: query, {rest}}}]"),
            &[],
        )
    };
    parameter("schema: {maximum: 5}, example: 7").finds(&["api.yaml: warning: this example fails"]);
    parameter("schema: {type: array}, example: '1,2'").finds(&[]);
    with_operation(
        "3.1.0",
        "responses: {'200': {description: ok, headers: {H: {schema: {type: integer}, \
         example: []}}}}",
        &[],
    )
    .finds(&["api.yaml: warning: this example fails"]);
}

#[test]
fn an_example_may_lack_what_travels_one_way_and_nothing_else() {
    let base = "Base: {properties: {id: {readOnly: true}, secret: {writeOnly: true}}}";
    let user = |example: &str| {
        let user = "allOf: [{$ref: '#/components/schemas/Base'}, {oneOf: [{required: [id, \
            secret, name]}, {required: [a, b, c, d]}]}]";
        Api::with_schemas(
            "3.0.3",
            &format!("{base}, User: {{{user}, example: {example}}}"),
        )
    };
    user("{name: Ada}").finds(&[]);
    user("{}").finds(&[
        "api.yaml: warning: this example fails its own schema: the property \"name\" is missing",
    ]);
}

#[test]
fn a_local_file_that_an_extension_names_must_exist() {
    let rest = "paths: {}\nx-samples: [{$ref: get.php}, {$ref: more.yaml}, {$ref: \
        'https://example.com/a'}]";
    Api::new(
        "3.1.0",
        rest,
        &[("get.php", "<?php"), ("more.yaml", "a: 1")],
    )
    .finds(&[]);
    Api::new("3.1.0", rest, &[]).finds(&[
        "api.yaml: warning: in an extension…get.php",
        "api.yaml: warning: in an extension…more.yaml",
    ]);
}

#[test]
fn tags_queries_and_encodings_have_rules_between_objects() {
    Api::new("3.2.0", "paths: {}\ntags: [{name: a, parent: a}]", &[])
        .finds(&["api.yaml: error: the parents of this tag"]);
    let whole = "{name: all, in: querystring, content: {a/b: {}}}";
    let rest = format!(
        "paths: {{/a: {{parameters: [{{name: q, in: query, schema: {{}}}}], get: \
         {{parameters: [{whole}]}}}}}}"
    );
    Api::new("3.2.0", &rest, &[]).finds(&["api.yaml: error: \"all\" describes the whole query"]);
    let body = "requestBody: {content: {multipart/form-data: {schema: {properties: \
        {photo: {}}, patternProperties: {^x: {}}}, encoding: {x1: {}, foto: {}}}}}";
    with_operation("3.1.0", body, &[])
        .finds(&["api.yaml: error: the schema has no property \"foto\""]);
}

#[test]
fn a_mapping_may_lead_into_either_choice() {
    let schemas = "A: {}, B: {}, C: {oneOf: [{$ref: '#/components/schemas/A'}], anyOf: \
        [{$ref: '#/components/schemas/B'}], discriminator: {propertyName: k, mapping: {a: \
        A, b: B}}}";
    let problems = Api::with_schemas("3.1.0", schemas).problems();
    assert!(
        !problems.iter().any(|it| it.contains("error")),
        "{problems:?}"
    );
}
