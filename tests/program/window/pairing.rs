//! Each instance is judged by its own schema, and that can be changed.

use super::{INSTANCE, SCHEMA, Window};
use crate::{Scratch, assert_holds};

fn two_tools() -> Scratch {
    Scratch::with(&[
        ("a-part.schema.json", r#"{"type": "object"}"#),
        ("tsconfig.schema.json", r#"{"$ref": "a-part.schema.json"}"#),
        ("workflow.schema.json", r#"{"required": ["jobs"]}"#),
        ("base.json", r#"{"$schema": "tsconfig.schema.json"}"#),
        ("ci.yml", "on: push\n"),
    ])
}

#[test]
fn a_file_gets_no_tick_from_anothers_schema_until_it_is_paired() {
    let scratch = two_tools();
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("base.json: valid")
        .shows("base.json, valid by tsconfig.schema.json");
    window
        .click("ci.yml, not judged")
        .is_titled("ci.yml")
        .shows("No schema judges");
    window
        .click("Choose a schema…")
        .answer("workflow")
        .is_titled("ci.yml: invalid");
    window
        .shows("ci.yml, invalid by workflow.schema.json")
        .shows("workflow.schema.json, entry");
    assert_holds(&window.text(SCHEMA), "jobs");
    assert_holds(
        &scratch.run("validate --auto .").exits(1).out,
        "(by workflow.schema.json)",
    );

    window
        .command("Pair this instance")
        .answer("Take back")
        .shows("ci.yml, not judged");
    assert_eq!(scratch.read("schemascope.json"), "{\n  \"version\": 1\n}\n");
}

#[test]
fn the_schema_follows_what_the_instance_says_as_it_is_typed() {
    let scratch = two_tools();
    let mut window = Window::open(&scratch, ".");
    window
        .replace_text(INSTANCE, r#"{"$schema": "workflow.schema.json"}"#)
        .is_titled("base.json: invalid");
    assert_holds(&window.text(SCHEMA), "jobs");
    window
        .command("Pair this instance")
        .answer("tsconfig")
        .is_titled("base.json: valid");
    window.shows("holds in this window only");
    assert!(!scratch.path("schemascope.json").exists());
}

#[test]
fn a_guess_is_called_one_and_can_be_made_the_rule() {
    let scratch = Scratch::with(&[
        ("s.schema.json", r#"{"minimum": 1}"#),
        ("a.json", "1"),
        ("b.json", "0"),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .shows("b.json, tried: invalid")
        .shows("CI does not judge this file");
    window
        .click("Pair all")
        .shows("b.json, invalid by s.schema.json")
        .lacks("CI does not judge");
    scratch.run("validate --auto .").exits(1);
}

#[test]
fn a_folder_opens_on_its_root_remembers_the_choice_and_keeps_it_from_a_new_schema() {
    let scratch = two_tools();
    let mut window = Window::open(&scratch, ".");
    window
        .shows("tsconfig.schema.json, entry")
        .click("workflow.schema.json, schema");
    window
        .shows("workflow.schema.json, entry")
        .is_titled("workflow.schema.json");
    scratch.write("0.schema.json", "{}");
    window
        .shows("0.schema.json, schema")
        .press("ctrl+shift+N")
        .shows("untitled.schema.json, schema");
    window
        .shows("workflow.schema.json, entry")
        .0
        .state_mut()
        .shut_down();
    drop(window);
    Window::open(&scratch, ".").shows("workflow.schema.json, entry");
}

#[test]
fn coverage_of_the_tests_alone_is_the_figure_of_ci() {
    let scratch = two_tools();
    scratch.write(
        "w.test.json",
        r#"{"target": "workflow.schema.json", "tests": [{"valid": false, "data": {}}]}"#,
    );
    let totals =
        scratch.run("test . --coverage json").exits(0).json()["totals"]["branches"].clone();
    let mut window = Window::open(&scratch, ".");
    window
        .click("Coverage")
        .shows("Branches: 3 of 6")
        .shows("workflow.schema.json keywords 100%");
    window.click("Count: ").click("Tests only").shows(&format!(
        "Branches: {} of {}",
        totals["covered"], totals["total"]
    ));
    window.shows("leave out 2 schemas that no test leads to");
}
