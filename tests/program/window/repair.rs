//! Suggested tests, the trace, lint and the upgrade, driven as a user would.

use super::{INSTANCE, SCHEMA, Window};
use crate::{Scratch, assert_holds};

#[test]
fn suggested_tests_are_previewed_and_then_added() {
    let schema = r#"{"properties": {"quantity": {"type": "integer", "minimum": 1}}}"#;
    let scratch = Scratch::with(&[("s.json", schema), ("i.json", r#"{"quantity": 2}"#)]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .click("Coverage")
        .click("Suggest tests")
        .shows("quantity below the minimum")
        .shows("coverage is 100%");
    window
        .click("Add them all")
        .shows("s.test.json")
        .press("ctrl+2 ctrl+S Enter");
    scratch.run("test s.test.json").exits(0);
    window
        .click("Coverage")
        .click("Suggest tests")
        .shows("No new case adds coverage to s.json.");
}

#[test]
fn the_trace_steps_and_both_editors_follow() {
    let schema = r##"{"$dynamicAnchor": "node",
"properties": {"a": {"minimum": 3}, "next": {"$dynamicRef": "#node"}},
"unevaluatedProperties": false}"##;
    let scratch = Scratch::with(&[
        ("s.json", schema),
        ("i.json", r#"{"a": 1, "next": {}, "b": 2}"#),
    ]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .click("Trace")
        .shows("Step 1 of")
        .click("Next failure")
        .shows("minimum: 1 is less than the minimum of 3");
    assert!(
        window.after_caret(SCHEMA).starts_with("\"minimum\"")
            && window.after_caret(INSTANCE).starts_with('1')
    );
    window
        .click("Out")
        .shows("Step 3 of")
        .click("Over")
        .click("Forward")
        .shows("$dynamicRef chose s.json#");
    window
        .click("Back")
        .shows("Step 5 of")
        .go(SCHEMA, "3:3")
        .click("To the caret")
        .shows("Step 9 of")
        .press("F4");
    window
        .shows("/a by properties")
        .shows("/b not evaluated")
        .click("Restart")
        .shows("Step 1 of");
}

#[test]
fn a_dimmed_keyword_says_why_it_was_not_evaluated() {
    let scratch = Scratch::with(&[
        ("s.json", r#"{"properties": {"a": {"minimum": 3}}}"#),
        ("i.json", "{}"),
    ]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .click("Coverage")
        .click("Why not?")
        .shows("because the property a is absent from the instance");
}

#[test]
fn lint_is_listed_fixed_and_turned_off() {
    let schema = r#"{"minimun": 1, "format": "no-such-thing"}"#;
    let scratch = Scratch::with(&[("s.json", schema), ("i.json", "0")]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .click("Problems")
        .click("Rename to \"minimum\"")
        .is_titled("i.json: invalid");
    assert_holds(&window.text(SCHEMA), r#"{"minimum": 1, "#);
    window
        .shows("has no format")
        .click("Rules")
        .click("unknown-format")
        .shows("No problems.");
}

#[test]
fn an_upgrade_is_shown_and_checked_before_it_is_applied() {
    let schema = concat!(
        r#"{"$schema": "http://json-schema.org/draft-04/schema#", "#,
        r#""minimum": 1, "exclusiveMinimum": true}"#
    );
    let scratch = Scratch::with(&[("s.json", schema), ("i.json", "1")]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .command("Upgrade to a later")
        .shows("2020-12/schema\", \"exclusiveMinimum\": 1}")
        .shows("keeps its verdict (1 checked)");
    assert_eq!(window.text(SCHEMA), schema);
    window
        .click("Apply")
        .command("Upgrade to a later")
        .shows("is written in 2020-12 already")
        .is_titled("i.json: invalid");
    window.press("ctrl+1 ctrl+Z").holds(SCHEMA, schema);
}
