//! A discriminator guides the explanation, and leaves the verdict alone.

use super::Api;
use crate::{assert_holds, check, yaml};

fn shapes(mapping: &str) -> Api {
    let rest = format!(
        "paths: {{}}
components:
  schemas:
    Shape:
      oneOf: [{{$ref: '#/components/schemas/Square'}}, {{$ref: Line.yaml}}]
      discriminator: {{propertyName: kind, mapping: {{{mapping}}}}}
    Square: {{required: [kind, side]}}
    Other: {{}}"
    );
    Api::new(
        "3.0.3",
        &rest,
        &[("Line.yaml", "required: [kind, from, to]")],
    )
}

fn first_cause(api: &Api, instance: &str) -> String {
    let (schema, instance) = (
        api.compile("/components/schemas/Shape").unwrap(),
        yaml(instance),
    );
    let explanation = schema.evaluation(&instance).explain().unwrap();
    explanation.faults[0].cause.message.clone()
}

#[test]
fn the_named_alternative_is_explained() {
    let api = shapes("a: Square, b: ./Line.yaml, c: '#/components/schemas/Square'");
    api.finds(&[]);
    for (kind, missing) in [
        ("a", "side"),
        ("b", "from"),
        ("c", "side"),
        ("Square", "side"),
        ("Line", "from"),
    ] {
        assert_holds(first_cause(&api, &format!("kind: {kind}")), missing);
    }
    assert_holds(
        first_cause(&shapes(""), "kind: Circle"),
        "\"Circle\" names none: those are \"Square\" and \"Line\"",
    );
}

#[test]
fn the_verdict_is_that_of_one_of() {
    let api = shapes("");
    let both = "{kind: Line, side: 1, from: 0, to: 1}";
    check(
        &api.compile("/components/schemas/Shape").unwrap(),
        "{kind: Line, side: 1}, {kind: none, side: 1}",
        both,
    );
    assert_holds(
        first_cause(&api, both),
        "A discriminator does not decide that",
    );
}

#[test]
fn a_mapping_leads_to_an_alternative() {
    shapes("a: Sqare").finds(&[
        "api.yaml: error: no schema in \"components\" is called…Did you mean \"Square\"?",
    ]);
    shapes("a: lost.yaml").finds(&["api.yaml: error: cannot read"]);
    shapes("a: Other").finds(&["api.yaml: error: \"Other\" is not among the alternatives"]);
    let parent = "paths: {}\ncomponents: {schemas: {Pet: {discriminator: {propertyName: \
        kind, mapping: {cat: cat.yaml}}}}}";
    Api::new("3.0.3", parent, &[("cat.yaml", "type: strng")])
        .finds(&["cat.yaml: error: not valid in openapi-3.0"]);
}

#[test]
fn a_parent_that_lists_its_children_is_told_how_to_end_the_loop() {
    let pets = |parent: &str, extended: &str| {
        let schemas = format!(
            "Pet: {{oneOf: [{{$ref: '#/components/schemas/Cat'}}], discriminator: \
             {{propertyName: kind}}, {parent}}},
             PetBase: {{required: [kind]}},
             Cat: {{allOf: [{{$ref: '#/components/schemas/{extended}'}}, {{required: [lives]}}]}}"
        );
        Api::with_schemas("3.0.3", &schemas)
    };
    let looping = pets("required: [kind]", "Pet");
    let advice = "Cat is an alternative of Pet, and also extends it. Leave only \"oneOf\" \
        and \"discriminator\" in Pet";
    looping.finds(&[&format!("api.yaml: warning: …{advice}")]);
    for entry in ["Pet", "Cat"] {
        let schema = looping
            .compile(&format!("/components/schemas/{entry}"))
            .unwrap();
        assert_holds(
            schema.is_valid(&yaml("{kind: Cat, lives: 9}")).unwrap_err(),
            advice,
        );
    }
    let mended = pets("", "PetBase");
    mended.finds(&[]);
    check(
        &mended.compile("/components/schemas/Pet").unwrap(),
        "{kind: Cat, lives: 9}",
        "{lives: 9}",
    );
}
