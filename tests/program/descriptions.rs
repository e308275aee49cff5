//! The subcommands on an OpenAPI description of several files.

use crate::{Scratch, assert_holds};

const BOX: &str = "# A box.\ntype: object\nrequired: [id]\nproperties:\n  id: {type: \
    integer, readOnly: true}\n  side: {type: number, minimum: 0, exclusiveMinimum: \
    true}\n  note:\n    type: string # free text\n    nullable: true\n";
const BOXES: &str = "post:\n  requestBody:\n    content:\n      \
    application/json:\n        schema: {$ref: ../box.yaml}\n  responses:\n    \
    '201':\n      description: ok\n      content:\n        application/json:\n          \
    schema: {$ref: ../box.yaml}\n";
const API: &str = "openapi: 3.0.3\ninfo: {title: Depot, version: '1'}\npaths:\n  /boxes: \
    {$ref: paths/boxes.yaml}\n";

pub fn depot() -> Scratch {
    Scratch::with(&[
        ("api.yaml", API),
        ("paths/boxes.yaml", BOXES),
        ("box.yaml", BOX),
        ("new.json", r#"{"side": 1, "note": null}"#),
    ])
}

#[test]
fn a_folder_check_reports_each_problem_of_a_part_once() {
    let scratch = depot();
    assert_eq!(
        scratch.run("check .").exits(0).out,
        "3 files: 0 errors, 0 warnings\nNot checked: 1 instance\n"
    );

    scratch.write(
        "box.yaml",
        BOX.replace("type: string # free text", "type: string\n    enum: [a]"),
    );
    for target in ["api.yaml", "."] {
        let out = scratch.run(&format!("check {target}")).exits(0).out;
        assert_holds(&out, "box.yaml:10:5: warning: null is refused");
        assert_holds(&out, "0 errors, 1 warning");
    }
    scratch.run("check api.yaml --fix").exits(0);
    assert_eq!(scratch.read("api.yaml"), API);
    scratch.run("check . --fix").exits(0);
    assert_holds(&scratch.read("box.yaml"), "enum: [a, null]");

    scratch.write("paths/forgotten.yaml", BOXES);
    assert_holds(
        &scratch.run("check .").err,
        "forgotten.yaml:1:1: warning: this is not checked: it looks like a path item",
    );
}

#[test]
fn an_operation_is_named_by_an_option_a_fragment_or_a_rule() {
    let scratch = depot();
    let run = |arguments: &[&str]| scratch.run_with(arguments.iter().copied(), "");
    run(&[
        "validate",
        "api.yaml",
        "new.json",
        "--operation",
        "POST /boxes request",
    ])
    .exits(0);
    let response = run(&["validate", "api.yaml#POST /boxes 201", "new.json"]).exits(1);
    assert_holds(&response.out, "\"id\" is missing");
    let clash = run(&[
        "validate",
        "api.yaml#POST /boxes 201",
        "new.json",
        "--direction",
        "request",
    ]);
    assert_holds(&clash.exits(2).err, "POST /boxes 201 is a response");

    let rule = r#"{"version": 1, "schemas": [{"schema": "api.yaml#POST /boxes request",
        "files": ["new.json"]}]}"#;
    scratch.write("schemascope.json", rule);
    assert_holds(
        &scratch.run("validate --auto .").exits(0).out,
        "(by api.yaml#POST /boxes request)",
    );
    scratch.run("validate box.yaml new.json").exits(1);
    scratch
        .run("validate box.yaml new.json --direction request")
        .exits(0);
}

#[test]
fn an_upgrade_takes_the_parts_along() {
    let scratch = depot();
    let printed = scratch.run("upgrade api.yaml").exits(0);
    assert_holds(&printed.err, "printed as a bundle");
    assert_holds(&printed.out, "exclusiveMinimum: 0");

    scratch.write("other.yaml", API);
    scratch.write("schemascope.json", r#"{"version": 1}"#);
    assert_holds(
        &scratch.run("upgrade api.yaml --write").exits(2).err,
        "is a part of other.yaml",
    );
    std::fs::remove_file(scratch.path("other.yaml")).unwrap();
    std::fs::remove_file(scratch.path("schemascope.json")).unwrap();

    let written = scratch.run("upgrade api.yaml --write").exits(0);
    assert_eq!(written.err, "");
    assert_holds(&written.out, "3 files: 2 upgraded to openapi-3.1, 1 not");
    assert_eq!(scratch.read("api.yaml"), API.replace("3.0.3", "3.1.0"));
    let upgraded = scratch.read("box.yaml");
    assert!(
        upgraded.starts_with("# A box.\n") && !upgraded.contains("$schema"),
        "{upgraded}"
    );
    assert_holds(&scratch.run("check .").exits(0).out, "0 errors, 0 warnings");
    scratch
        .run_with(
            ["validate", "api.yaml#POST /boxes request", "new.json"].into_iter(),
            "",
        )
        .exits(0);
}
