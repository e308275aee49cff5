//! Stepping through a trace, and the reasons why a keyword was not evaluated.

use schemascope_engine::record::Step;
use schemascope_engine::trace::{Stride, Trace};
use schemascope_engine::{Cancel, Reach};

use crate::{URI, engine, yaml};

fn trace(dialect: &str, schema: &str, instance: &str) -> Trace {
    let mut engine = engine(dialect);
    engine.options_mut().reach = Reach::Definitions;
    engine
        .compile_document(URI, yaml(schema))
        .unwrap()
        .trace(yaml(instance).into(), &Cancel::new())
        .unwrap()
}

fn pointer(step: Step<'_>) -> String {
    step.keyword()
        .map_or(step.schema().value(), |keyword| keyword.value())
        .pointer()
}

fn step_at<'t>(trace: &'t Trace, wanted: &str) -> Step<'t> {
    (0..)
        .map_while(|index| trace.step(index))
        .find(|&step| pointer(step) == wanted)
        .unwrap()
}

#[test]
fn each_stride_leads_where_a_debugger_would() {
    let trace = trace("2020-12", "{allOf: [{minimum: 1}, {maximum: 0}]}", "5");
    let go = |from: &str, stride| trace.go(step_at(&trace, from), stride).map(pointer);
    assert_eq!(go("/allOf/0", Stride::Forward).unwrap(), "/allOf/0/minimum");
    assert_eq!(go("/allOf/0", Stride::Over).unwrap(), "/allOf/1");
    assert_eq!(go("/allOf/1", Stride::Back).unwrap(), "/allOf/0/minimum");
    assert_eq!(go("/allOf/1", Stride::Out).unwrap(), "/allOf");
    assert_eq!(go("", Stride::NextFailure).unwrap(), "/allOf/1/maximum");
    let minimum = step_at(&trace, "/allOf/0/minimum").keyword().unwrap().id();
    assert_eq!(
        go("/allOf/1", Stride::ToKeyword(minimum)).unwrap(),
        "/allOf/0/minimum"
    );
    assert_eq!(
        [
            go("", Stride::Back),
            go("", Stride::Out),
            go("", Stride::Over)
        ],
        [None, None, None]
    );
}

#[test]
fn a_dynamic_reference_shows_its_scope_and_its_choice() {
    let schema = "{$ref: list, $defs: {own: {$dynamicAnchor: item, type: string},
        list: {$id: list, items: {$dynamicRef: '#item'}, $defs: {any: {$dynamicAnchor: item}}}}}";
    let trace = trace("2020-12", schema, "[1]");
    let step = step_at(&trace, "/$defs/own/type");
    assert_eq!(
        Vec::from_iter(step.dynamic_scope().iter().map(|it| it.base_uri())),
        [URI, "https://example.com/list"]
    );
    assert_eq!(
        Vec::from_iter(
            step.dynamic_choices()
                .iter()
                .map(|it| it.chosen.value().pointer())
        ),
        ["/$defs/own"]
    );
}

#[test]
fn only_subschemas_that_passed_evaluate_children() {
    let schema =
        "{anyOf: [{properties: {a: true}}, {properties: {b: false}}], patternProperties: {c: true},
        unevaluatedProperties: true}";
    let trace = trace("2020-12", schema, "{a: 1, b: 2, c: 3}");
    let by = |step| {
        Vec::from_iter(
            step_at(&trace, step)
                .evaluated_children()
                .iter()
                .map(|it| Some(it.1?.name())),
        )
    };
    assert_eq!(
        by("/unevaluatedProperties"),
        [Some("properties"), None, Some("patternProperties")]
    );
    assert_eq!(
        by(""),
        [
            Some("properties"),
            Some("unevaluatedProperties"),
            Some("patternProperties")
        ]
    );
}

#[test]
fn the_nearest_reason_is_named() {
    let schema =
        "{properties: {a: {items: {minimum: 1}}, b: {$ref: '#/definitions/b', maximum: 1}, c: \
         {items: {const: 1}},
        d: {$ref: '#/definitions/d'}}, if: {required: [z]}, then: {minProperties: 1}, else: \
        {maxProperties: 9},
        definitions: {b: {}, d: {const: 1}, e: {const: 2}, f: {items: {$ref: '#/definitions/f'}}}}";
    let trace = trace("draft-07", schema, "{b: 1, c: 2}");
    let why = |pointer| trace.why_not_evaluated(trace.schema().root().value().at(pointer).unwrap());
    for (pointer, reason) in [
        (
            "/properties/a/items/minimum",
            "the property `a` is absent from the instance",
        ),
        (
            "/properties/b/maximum",
            "`maximum` stands beside a `$ref`, which replaces it in draft-07",
        ),
        ("/properties/c/items/const", "`/c` is not an array"),
        ("/then/minProperties", "the `if` did not hold"),
        (
            "/definitions/d/const",
            "the property `d` is absent from the instance",
        ),
        (
            "/definitions/e/const",
            "nothing refers to `#/definitions/e`",
        ),
        (
            "/definitions/f/items",
            "only definitions that are unused themselves refer to it",
        ),
    ] {
        assert_eq!(why(pointer).as_deref(), Some(reason), "{pointer}");
    }
    assert_eq!(why("/else/maxProperties"), None);
}
