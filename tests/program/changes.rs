//! `diff` and `mutate`, end to end.

use serde_json::json;

use crate::{Scratch, assert_holds};

#[test]
fn the_required_direction_sets_the_exit_code() {
    let scratch = Scratch::with(&[
        ("old.json", r#"{"maximum": 999}"#),
        ("new.yaml", "maximum: 99"),
    ]);
    let found = scratch
        .run("diff old.json new.yaml --output json")
        .exits(1)
        .json();
    assert_eq!(
        found["forward"],
        json!({"verdict": "compatible", "breaks": []})
    );
    let wanted = json!({
        "witness": 100,
        "instanceLocation": "",
        "message": "the maximum fell from 999 to 99",
        "old": {"file": "old.json", "line": 1, "column": 2},
        "new": {"file": "new.yaml", "line": 1, "column": 1},
        "undeclared": false,
    });
    assert_eq!(found["backward"]["breaks"], json!([wanted]));
    scratch
        .run("diff old.json new.yaml --require forward")
        .exits(0);
    scratch
        .run("diff new.yaml old.json --require both")
        .exits(1);
    scratch.run("diff old.json gone.json").exits(2);
}

#[test]
fn what_is_not_decided_has_a_reason() {
    let scratch = Scratch::with(&[
        ("old.yaml", "format: ipv4"),
        ("new.yaml", "pattern: '^[0-9.]+$'"),
    ]);
    let found = scratch
        .run("diff old.yaml new.yaml --format-assertion on --output json")
        .exits(2)
        .json();
    assert_eq!(found["backward"]["verdict"], "unknown");
    assert_holds(found["backward"]["reason"].as_str().unwrap(), "format");
}

#[test]
fn a_new_optional_property_is_listed_apart_or_left_out() {
    let scratch = Scratch::with(&[
        ("old.yaml", "properties: {a: {}}"),
        ("new.yaml", "properties: {a: {}, b: {type: string}}"),
    ]);
    let found = scratch
        .run("diff old.yaml new.yaml --output json")
        .exits(1)
        .json();
    assert_eq!(found["backward"]["breaks"][0]["undeclared"], true);
    scratch
        .run("diff old.yaml new.yaml --declared-only")
        .exits(0);
}

#[test]
fn the_old_schema_and_all_that_it_refers_to_come_from_git() {
    let scratch = Scratch::with(&[
        ("s.yaml", "items: {$ref: lib/part.yaml}"),
        ("lib/part.yaml", "enum: [a, b]"),
    ]);
    scratch.run("diff s.yaml --git HEAD").exits(2);
    scratch.commit();
    scratch
        .run("diff s.yaml --git HEAD --require both")
        .exits(0);
    scratch.write("lib/part.yaml", "enum: [a]");
    let found = scratch
        .run("diff s.yaml --git HEAD --output json")
        .exits(1)
        .json();
    assert_eq!(found["backward"]["breaks"][0]["witness"], json!(["b"]));
    scratch.run("diff s.yaml --git no-such-branch").exits(2);
    scratch.write("new.yaml", "{}");
    for (path, why) in [
        ("new.yaml", "is not in the revision HEAD"),
        ("lib", "is a folder"),
    ] {
        crate::assert_holds(
            &scratch.run(&format!("diff {path} --git HEAD")).exits(2).err,
            why,
        );
    }
}

#[test]
fn descriptions_are_compared_by_component() {
    let description = |version: &str, schemas: &str| {
        format!(
            "openapi: {version}\ninfo: {{title: T, version: '1'}}\npaths: {{}}\n\
             components: {{schemas: {schemas}}}"
        )
    };
    let scratch = Scratch::with(&[
        (
            "old.yaml",
            &description("3.0.3", "{A: {type: string, nullable: true}, B: {}}"),
        ),
        ("new.yaml", &description("3.1.0", "{A: {type: string}}")),
    ]);
    let found = scratch
        .run("diff old.yaml new.yaml --output json")
        .exits(1)
        .json();
    let first = &found["backward"]["breaks"][0];
    assert_eq!(
        (&first["component"], &first["witness"]),
        (&json!("A"), &json!(null))
    );
    assert_eq!(found["onlyInOld"], json!(["B"]));
}

#[test]
fn the_instances_for_missed_mutants_catch_them() {
    let schema = "{type: object, required: [n], properties: {n: {type: integer, maximum: 9}}}";
    let mut tests = json!({"target": "s.yaml", "tests": [{"valid": true, "data": {"n": 1}}]});
    let scratch = Scratch::with(&[("s.yaml", schema), ("s.test.json", &tests.to_string())]);
    let found = scratch
        .run("mutate . --output json --fail-under 100")
        .exits(1)
        .json();
    assert!(found["missed"].as_u64().unwrap() > 3, "{found:#}");
    for mutant in found["mutants"].as_array().unwrap() {
        if mutant["outcome"] == "missed" {
            let case = json!({"valid": mutant["valid"], "data": mutant["instance"]});
            tests["tests"].as_array_mut().unwrap().push(case);
        }
    }
    scratch.write("s.test.json", tests.to_string());
    scratch.run("mutate . --fail-under 100").exits(0);
}

#[test]
fn resolved_schemas_and_submodules_come_from_git_too() {
    let scratch = Scratch::with(&[
        ("by-id.json", r#"{"$ref": "urn:x:n"}"#),
        ("lib/n.json", r#"{"$id": "urn:x:n", "type": "number"}"#),
        ("by-link.json", r#"{"$ref": "link/n.json"}"#),
        ("by-vendor.json", r#"{"$ref": "urn:x:v"}"#),
        ("by-path.json", r#"{"$ref": "module/m.json"}"#),
        ("module/m.json", r#"{"type": "number"}"#),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("lib", scratch.path("link")).unwrap();
    scratch.commit_in("module");
    scratch.commit();
    scratch.write("vendor/v.json", r#"{"$id": "urn:x:v"}"#);
    scratch
        .run("diff by-vendor.json --resolve vendor --git HEAD")
        .exits(0);
    let mut commands = vec!["diff by-id.json --resolve lib", "diff by-path.json"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(scratch.path("lib"), scratch.path("../link")).unwrap();
        commands.extend(["diff ../link/n.json", "diff by-link.json"]);
    }
    for command in &mut commands {
        scratch.run(&format!("{command} --git HEAD")).exits(0);
    }
    scratch.write("lib/n.json", r#"{"$id": "urn:x:n", "type": "string"}"#);
    scratch.write("module/m.json", r#"{"type": "string"}"#);
    scratch.commit_in("module");
    for command in commands {
        scratch.run(&format!("{command} --git HEAD")).exits(1);
    }
    std::fs::rename(scratch.path("lib/n.json"), scratch.path("lib/moved.json")).unwrap();
    scratch
        .run("diff by-id.json --resolve lib --git HEAD")
        .exits(1);
}

#[test]
fn a_case_that_cannot_be_run_costs_no_other_its_mutants() {
    let tests = "target: s.schema.yaml\ntests: [{valid: true, dataPath: gone.json}, \
        {valid: false, data: 1}]";
    let scratch = Scratch::with(&[("s.schema.yaml", "const: 0"), ("s.test.yaml", tests)]);
    crate::assert_holds(
        &scratch.run("mutate .").exits(2).out,
        "With 1 test: 1 of 1 mutants caught",
    );
}
