//! Naming a schema by pointer or by operation, and the direction that it is judged in.

use schemascope_engine::{Direction, Reach};

use super::Api;
use crate::{assert_holds, check, engine, yaml};

const PET: &str = "
required: [id, name, secret]
properties:
  id: {$ref: id.yaml}
  secret: {type: string, writeOnly: true}
  weight: {minimum: 0, exclusiveMinimum: true}
  friends: {type: array, items: {$ref: '#/properties/id'}}
";
const PETS: &str = "
post:
  operationId: addPet
  requestBody: {content: {text/plain: {schema: {type: string}}, application/json: \
  {schema: {$ref: pet.yaml}}}}
  responses:
    '201': {$ref: 'api.yaml#/components/responses/Pet'}
    '204': {description: none}
    4XX: {description: no, content: {application/json: {schema: {type: integer}}}}
    default: {description: no, content: {application/json: {schema: {type: boolean}}}}
";

fn pets() -> Api {
    let rest = "paths: {'/pets/{id}': {$ref: pets.yaml}}\ncomponents: {responses: {Pet: \
        {description: ok, content: {application/json: {schema: {$ref: pet.yaml}}}}}}";
    let files = [
        ("pets.yaml", PETS),
        ("pet.yaml", PET),
        ("id.yaml", "{type: integer, readOnly: true}"),
    ];
    Api::new("3.0.3", rest, &files)
}

#[test]
fn an_operation_names_a_schema_and_its_direction() {
    let api = pets();
    let request = api.compile("POST /pets/{id} request").unwrap();
    assert_eq!(request.direction(), Some(Direction::Request));
    check(
        &request,
        "{name: a, secret: b, friends: [1]}",
        "{name: a}, {id: 1, name: a, secret: b}",
    );
    let response = api.compile("post%20/pets/7%20201").unwrap();
    check(
        &response,
        "{id: 1, name: a}",
        "{name: a}, {id: 1, name: a, secret: b}",
    );
    check(
        &api.compile("addPet request text/plain").unwrap(),
        "a",
        "{}",
    );
    check(&api.compile("addPet 404").unwrap(), "1", "true");
    check(&api.compile("addPet 500").unwrap(), "true", "1");

    let leak = yaml("{id: 1, name: a, secret: b}");
    let explanation = response.evaluation(&leak).explain().unwrap();
    let message = "the property \"secret\" is not allowed in a response: it is writeOnly";
    assert_eq!(explanation.faults[0].cause.message, message);
    let restored = engine("2020-12").restore(&response.save()).unwrap();
    check(&restored, "{id: 1, name: a}", "{id: 1, name: a, secret: b}");
}

#[test]
fn a_name_that_fits_nothing_lists_what_there_is() {
    let api = pets();
    for (name, message) in [
        ("GET /pets/{id} 200", "/pets/{id} has no GET, only POST"),
        (
            "POST /pets/{id}",
            "is meant: request, 201, 204, 4XX or default",
        ),
        ("addPets 201", "Did you mean \"addPet\"?"),
        (
            "addPet 204",
            "POST /pets/{id} 204 has no body with a schema",
        ),
        ("addPet 201 text/xml", "only for application/json"),
    ] {
        assert_holds(api.compile(name).unwrap_err(), message);
    }
    let outline = api.engine.outline(&api.uri("api.yaml")).unwrap();
    let bodies: Vec<String> = outline.bodies().iter().map(ToString::to_string).collect();
    let parts = ["request", "request text/plain", "201", "4XX", "default"];
    assert_eq!(
        bodies,
        parts.map(|part| format!("POST /pets/{{id}} {part}"))
    );
}

#[test]
fn what_is_no_schema_object_is_refused_with_the_nearest_that_is() {
    let api = pets();
    let nearest = "#/components/responses/Pet/content/application~1json/schema";
    for (fragment, message) in [
        (
            "/components/responses/Pet",
            format!("this is a response, not a schema; the nearest is {nearest}"),
        ),
        (
            "/components/responses/Pet/content/application~1json",
            format!("a media type, not a schema; the nearest is {nearest}"),
        ),
        (
            "/components/responses",
            "the whole of \"responses\"".to_owned(),
        ),
        ("/info", "data in \"info\"".to_owned()),
        (
            "/paths/~1pets~1{id}",
            "pets.yaml#/post/requestBody/content/text~1plain/schema, ".to_owned(),
        ),
        ("", "or #POST /pets/{id} request".to_owned()),
    ] {
        assert_holds(api.compile(fragment).unwrap_err(), &message);
    }
    assert_holds(
        api.engine.compile(&api.uri("pets.yaml")).unwrap_err(),
        "this is a path item",
    );
}

#[test]
fn an_outline_gives_a_file_its_dialect_when_it_is_named_alone() {
    let mut api = pets();
    assert_holds(
        api.engine.compile(&api.uri("pet.yaml")).unwrap_err(),
        "2020-12",
    );
    let outline = api.engine.outline(&api.uri("api.yaml")).unwrap();
    api.engine.add_outline(&outline);
    let pet = api.engine.compile(&api.uri("pet.yaml")).unwrap();
    for schema in [engine("2020-12").restore(&pet.save()).unwrap(), pet] {
        check(
            &schema,
            "{id: 1, name: a, secret: b, weight: 1}",
            "{id: 1, name: a, secret: b, weight: 0}",
        );
    }
    let response = format!("{}#/post/responses/204", api.uri("pets.yaml"));
    assert_holds(
        api.engine.compile(&response).unwrap_err(),
        "this is a response",
    );
}

#[test]
fn a_direction_sees_through_all_of_but_leaves_conditions_alone() {
    let schemas = "
        Base: {required: [id, name]},
        Marked: {allOf: [{$ref: '#/components/schemas/Base'}, {properties: {id: \
        {readOnly: true}}}]},
        Demanding: {properties: {id: {readOnly: true}}, allOf: [{required: [id]}], not: \
        {required: [id]}},
        Either: {properties: {id: {readOnly: true}}, oneOf: [{required: [id]}, {required: [name]}]},
        Both: {$ref: '#/components/schemas/Marked', properties: {inner: {$ref: \
        '#/components/schemas/Base'}}},
        Plain: {properties: {inner: {$ref: '#/components/schemas/Base'}}}";
    let mut api = Api::with_schemas("3.1.0", schemas);
    api.engine.options_mut().direction = Some(Direction::Request);
    for reach in [Reach::Entry, Reach::Documents] {
        api.engine.options_mut().reach = reach;
        let schema = |name| api.compile(&format!("/components/schemas/{name}")).unwrap();
        check(&schema("Marked"), "{name: a}", "{}, {id: 1, name: a}");
        check(&schema("Either"), "{name: a}", "{}, {id: 1}");
        check(
            &schema("Both"),
            "{name: a, inner: {id: 1, name: a}}",
            "{name: a, inner: {name: a}}",
        );
        check(&schema("Demanding"), "{}", "{id: 1}");
        check(
            &schema("Plain"),
            "{inner: {id: 1, name: a}}",
            "{inner: {name: a}}",
        );
    }
}

#[test]
fn the_closest_path_and_media_type_count() {
    let get = |media_type, kind| {
        format!(
            "{{get: {{responses: {{'200': {{description: ok, content: {{'{media_type}': \
             {{schema: {{type: {kind}}}}}}}}}}}}}}}"
        )
    };
    let (any, json) = (
        get("*/*", "string"),
        get("application/json; charset=utf-8", "integer"),
    );
    let api = Api::new(
        "3.1.0",
        &format!("paths: {{'/f/{{id}}': {any}, '/f/{{id}}.json': {json}}}"),
        &[],
    );
    check(
        &api.compile("GET /f/7.json 200 application/json").unwrap(),
        "1",
        "a",
    );
    check(&api.compile("GET /f/7 200 text/plain").unwrap(), "a", "1");
}

#[test]
fn parameters_choose_among_media_types_and_no_other_stands_in_for_one_without_a_schema() {
    let content = "{'a/b; v=1': {schema: {const: 1}}, 'a/b; v=2': {schema: {const: 2}}, \
        '*/*': {schema: {const: 0}}, text/plain: {}, \
        'a/*+json': {schema: {const: 3}}}";
    let paths = format!("paths: {{/p: {{post: {{requestBody: {{content: {content}}}}}}}}}");
    let api = Api::new("3.1.0", &paths, &[]);
    for (media_type, valid) in [
        ("a/b;v=2", "2"),
        ("A/B; charset=utf-8; v=2", "2"),
        ("a/b;v=3", "0"),
        ("a/x+json", "3"),
    ] {
        check(
            &api.compile(&format!("POST /p request {media_type}"))
                .unwrap(),
            valid,
            "1",
        );
    }
    let error = api.compile("POST /p request text/plain").unwrap_err();
    assert_holds(error.to_string(), "no schema for text/plain");
}
