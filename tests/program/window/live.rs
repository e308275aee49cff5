//! The main job: edit, and see the result.

use std::sync::{Arc, Condvar, Mutex};

use egui::Event;
use schemascope::engine::{Engine, FormatAssertion};

use super::{INSTANCE, SCHEMA, Window, example};
use crate::Scratch;

#[test]
fn the_first_start_shows_the_example_with_its_result() {
    let (_scratch, mut window) = example();
    window
        .is_titled("order.json: invalid")
        .shows("Verdict: Invalid · 3 errors")
        .shows("Dialect: 2020-12 from $schema");
    window
        .shows("bank-order.json, valid")
        .click("Tree")
        .shows("card the closest, because \"kind\" is \"card\"");
}

#[test]
fn typing_changes_the_result_and_a_syntax_error_leaves_the_last_one() {
    let (_scratch, mut window) = example();
    window
        .go(INSTANCE, "3:17")
        .write("p")
        .shows("Invalid · 2 errors")
        .lacks("shiped");
    window
        .go(INSTANCE, "2:3")
        .write("x")
        .is_titled("order.json: error")
        .shows("needs double quotes")
        .shows("Out of date")
        .shows("minimum of 1");
    window
        .press("Escape ctrl+Z")
        .is_titled("order.json: invalid")
        .lacks("Out of date");
}

#[test]
fn a_row_leads_to_its_keyword_and_its_value() {
    let (_scratch, mut window) = example();
    window.click("0 is less than the minimum of 1");
    assert_eq!(
        [window.after_caret(SCHEMA), window.after_caret(INSTANCE)],
        ["\"minimum\": 1 },", "0 }"]
    );
    assert!(window.text(SCHEMA).contains("Order line"));
    window.press("ArrowUp");
    assert_eq!(window.after_caret(INSTANCE), "\"shiped\",");
}

#[test]
fn the_tree_folds_filters_and_shows_what_passed() {
    let (_scratch, mut window) = example();
    window
        .lacks("\"iban\" is missing")
        .click("Tree")
        .click("Unfold bank")
        .shows("\"iban\" is missing")
        .click("Fold /payment")
        .lacks("\"last4\" is missing");
    window
        .click("Show passing")
        .shows("/id \"ORD-1042\" satisfies pattern");
    window
        .click("Filter")
        .write("last4")
        .shows("\"last4\" is missing")
        .lacks("shiped");
}

#[test]
fn the_caret_narrows_the_tree_to_its_value() {
    let (_scratch, mut window) = example();
    window
        .go(INSTANCE, "6:35")
        .press("ArrowRight")
        .shows("0 satisfies type")
        .shows("minimum of 1")
        .lacks("shiped")
        .shows("At /lines/1/quantity");
    window.click("Show all values").shows("shiped");
}

#[test]
fn each_standard_format_is_shown_and_copied() {
    let (_scratch, mut window) = example();
    assert_eq!(
        window.click("Flag").copied_by("Copy"),
        "{\n  \"valid\": false\n}\n"
    );
    for format in ["Basic", "Detailed", "Verbose"] {
        assert!(window.click(format).copied_by("Copy").contains(
            "\"keywordLocation\": \"/properties/lines/items/$ref/properties/quantity/minimum\""
        ));
    }
}

#[test]
fn the_dialect_and_the_formats_can_be_chosen() {
    let scratch = Scratch::with(&[("s.json", r#"{"format": "date"}"#), ("i.json", "\"x\"")]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .is_titled("i.json: valid")
        .click("Dialect: 2020-12 the default")
        .click("draft-07")
        .is_titled("i.json: invalid");
    window
        .click("Formats")
        .click("Annotate only")
        .is_titled("i.json: valid")
        .shows("Dialect: draft-07 overriding $schema");
}

#[test]
fn a_stale_result_is_dropped_and_a_panic_becomes_a_message() {
    let gate = Arc::new((Mutex::new((false, false)), Condvar::new()));
    let (mut engine, own) = (Engine::new(), gate.clone());
    engine.options_mut().format_assertion = FormatAssertion::On;
    engine.add_format("2020-12", "gated", move |value| {
        assert_ne!(value.to_string(), "13", "an unlucky number");
        let mut state = own.0.lock().unwrap();
        state.0 |= value.to_string() == "10";
        drop(
            own.1
                .wait_while(state, |&mut (_, is_open)| {
                    value.to_string() == "10" && !is_open
                })
                .unwrap(),
        );
        value.to_string() != "10"
    });
    let scratch = Scratch::with(&[("s.json", r#"{"format": "gated"}"#), ("i.json", "1")]);
    let mut window = Window::on(engine, &scratch, "s.json i.json");
    window.press("ctrl+2 End").0.event(Event::Text("0".into()));
    window
        .wait_until("the slow task to start", |_| gate.0.lock().unwrap().0)
        .shows("Cancel");
    window.0.event(Event::Text("0".into()));
    window.wait_until("the newer edit", |window| window.text(INSTANCE) == "100");
    window
        .shows("Verdict: Checking…")
        .is_titled("i.json")
        .shows("Cancel");
    gate.0.lock().unwrap().1 = true;
    gate.1.notify_all();
    window.wait_until("the newer result", |window| {
        assert_ne!(window.0.state().title(), "i.json: invalid - Schemascope");
        window.0.state().is_idle()
    });
    window
        .is_titled("i.json: valid")
        .replace_text(INSTANCE, "13")
        .is_titled("i.json: error")
        .shows("an unlucky number")
        .replace_text(INSTANCE, "14")
        .is_titled("i.json: valid");
}

#[test]
fn only_the_visible_rows_of_a_long_list_are_made() {
    let scratch = Scratch::with(&[
        ("s.json", r#"{"items": {"minimum": 1}}"#),
        ("i.json", &format!("[{}0]", "0,\n".repeat(99_999))),
    ]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .shows("100000 errors")
        .press("ctrl+3 ArrowDown End")
        .shows("/99999 0 is less");
    assert!(window.labels().len() < 100);
}
