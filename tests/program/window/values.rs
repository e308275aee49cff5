//! The one current value: a line, a YAML document or a test case.

use super::{INSTANCE, Window};
use crate::{Scratch, assert_holds};

const SCHEMA: (&str, &str) = ("s.json", r#"{"title": "Small", "maximum": 9}"#);

#[test]
fn every_panel_is_about_the_line_at_the_caret_and_names_it() {
    let mut lines = vec!["1"; 2000];
    lines[1699] = "10";
    lines[1800] = "\"cut";
    let scratch = Scratch::with(&[SCHEMA, ("log.jsonl", &lines.join("\n"))]);
    let mut window = Window::open(&scratch, "s.json log.jsonl");
    window
        .is_titled("log.jsonl: error")
        .shows("1 of 2,000 invalid, 1 not judged")
        .shows("line 1,801");
    window.click("line 1,700 (root) 10 is greater");
    window
        .click("Dialects")
        .shows("About line 1,700 of log.jsonl")
        .shows("2020-12: invalid");
    window
        .go(INSTANCE, "2")
        .shows("About line 2 of log.jsonl")
        .shows("2020-12: valid");
    window
        .click("Annotations")
        .shows("About line 2 of log.jsonl")
        .shows("title \"Small\"");
    window
        .go(INSTANCE, "1700")
        .click("Trace")
        .shows("line 1,700 of log.jsonl · Step 1 of");
    window.press("ctrl+K").shows("s.test.json 1 of 1 pass");
    assert_holds(&window.text(INSTANCE), r#""valid": false, "data": 10 }"#);
}

#[test]
fn a_chosen_test_case_brings_its_own_schema() {
    let scratch = Scratch::with(&[
        SCHEMA,
        ("s/one.json", "1"),
        ("word.schema.json", r#"{"type": "string"}"#),
        (
            "w.test.json",
            r#"{"target": "word.schema.json", "tests": [{"description": "a number",
                "valid": false, "data": 1}]}"#,
        ),
        ("schemascope.json", r#"{"version": 1, "entry": "s.json"}"#),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("one.json: valid")
        .click("Tests")
        .click("a number");
    window
        .is_titled("test \"a number\": invalid")
        .shows("Verdict: Invalid · test passes")
        .shows("word.schema.json, entry");
    window
        .click("Dialects")
        .shows("About test \"a number\"")
        .shows("2020-12: invalid");
    window
        .replace_text(super::SCHEMA, "{}")
        .shows("Verdict: Valid · test fails");
    window
        .shows("one.json, valid")
        .click("one.json, valid")
        .is_titled("one.json: valid")
        .shows("s.json, entry");
}

#[test]
fn a_value_is_kept_as_a_test_only_once() {
    let (_scratch, mut window) = super::example();
    window
        .click("bank-order.json")
        .is_titled("bank-order.json: valid");
    window.press("ctrl+K").shows("has this case already");
}

#[test]
fn files_of_one_name_are_told_apart_by_their_folders() {
    let tests = r#"{"target": "../s.json", "tests": [{"valid": true, "data": 1}]}"#;
    let scratch = Scratch::with(&[SCHEMA, ("é 1/s.test.json", tests), ("b/s.test.json", tests)]);
    Window::open(&scratch, ".")
        .click("Tests")
        .click("é 1/s.test.json 1 of 1 pass")
        .lacks("Close s.test.json ·")
        .click("b/s.test.json 1 of 1 pass")
        .shows("Close s.test.json · b")
        .shows("Close s.test.json · é 1");
}
