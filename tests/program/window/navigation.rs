//! Finding one's way in a schema, and writing one.

use super::{INSTANCE, SCHEMA, Window, example};
use crate::{Scratch, assert_holds};

#[test]
fn names_pointers_and_breadcrumbs_lead_to_their_places() {
    let (_scratch, mut window) = example();
    window
        .press("ctrl+T")
        .answer("quantity")
        .shows("Up to properties");
    assert_holds(&window.after_caret(SCHEMA), "\"quantity\":");
    window.click("Up to properties");
    assert_holds(&window.after_caret(SCHEMA), "\"properties\":");
    window.press("ctrl+alt+O").answer("sk");
    assert_holds(&window.after_caret(SCHEMA), "\"sku\":");

    window
        .press("ctrl+2 ctrl+shift+G")
        .write("/li")
        .press("Tab")
        .write("/0/sk")
        .press("Enter");
    assert_holds(&window.after_caret(INSTANCE), "TEA-01");
}

#[test]
fn the_map_leads_to_the_source_and_follows_the_caret_and_the_value() {
    let (scratch, mut window) = example();
    window
        .click("Map")
        .shows("5 of 5 cards")
        .click("last4 * · string, pattern, missing · failed");
    assert_holds(&window.after_caret(SCHEMA), "\"last4\"");
    window
        .press("ArrowLeft ArrowLeft")
        .shows("3 of 5 cards")
        .lacks("iban");
    window
        .press("Slash")
        .write("iba")
        .shows("1 of 1")
        .shows("iban *")
        .press("Escape Enter");
    assert_holds(&window.after_caret(SCHEMA), "\"iban\"");

    window
        .click("Fold lines")
        .lacks("quantity *")
        .press("ctrl+T")
        .answer("quantity")
        .shows("quantity * · integer, from 1 · failed");
    window
        .click("bank-order.json")
        .shows("iban * · string · passed");
    window
        .click("Save as SVG")
        .press("ctrl+A")
        .answer(&scratch.path("map.svg").to_string_lossy())
        .shows("Saved map.svg");
    assert_holds(&scratch.read("map.svg"), ">iban *</text>");
}

#[test]
fn a_keyword_brings_its_empty_value_and_properties_the_names_of_the_instances() {
    let scratch = Scratch::with(&[
        ("s.schema.json", "{}"),
        ("i.json", r#"{"box": {"width": 1}}"#),
        ("s.schema.yaml", ""),
    ]);
    let mut window = Window::open(&scratch, "s.schema.json i.json");
    window
        .go(SCHEMA, "1:2")
        .write("\"prop")
        .press("Enter")
        .holds(SCHEMA, r#"{"properties": {}}"#);
    window
        .write("\"b")
        .shows("box")
        .press("Enter")
        .write("{\"prop")
        .press("Enter");
    window
        .write("\"w")
        .shows("width")
        .press("Enter")
        .write("{\"ty")
        .press("Enter")
        .write("int")
        .press("Enter");
    window.holds(
        SCHEMA,
        r#"{"properties": {"box": {"properties": {"width": {"type": "integer"}}}}}"#,
    );

    let scratch = Scratch::with(&[("s.schema.yaml", "type: object\n")]);
    let mut window = Window::open(&scratch, "s.schema.yaml");
    window
        .go(SCHEMA, "2")
        .write("req")
        .press("Enter")
        .write("a")
        .holds(SCHEMA, "type: object\nrequired:\n  - a");
}

#[test]
fn the_caret_moves_by_rows_when_lines_wrap_and_over_what_is_folded() {
    let long = "word ".repeat(60);
    let text = format!(
        "{{\n  \"a\": {{\n    \"b\": {{\n      \"c\": 1\n    }}\n  }},\n  \"long\": \
         \"{long}end\",\n  \"last\": 1\n}}"
    );
    let scratch = Scratch::with(&[("s.schema.json", "{}"), ("i.json", &text)]);
    let mut window = Window::open(&scratch, "s.schema.json i.json");
    window
        .press("alt+Z")
        .go(INSTANCE, "7:3")
        .press("ArrowDown")
        .shows("Ln 7,");
    assert!(window.after_caret(INSTANCE).len() < long.len());
    window
        .go(INSTANCE, "1:2")
        .press("Enter")
        .go(INSTANCE, "9:3")
        .press("ArrowUp")
        .shows("Ln 8,");
    assert!(window.after_caret(INSTANCE).len() < long.len() / 2);

    window
        .press("ctrl+alt+1")
        .go(INSTANCE, "3")
        .press("ArrowDown")
        .shows("Ln 7,");
    window
        .press("ctrl+alt+2")
        .go(INSTANCE, "3")
        .press("ArrowDown ArrowDown")
        .shows("Ln 6,");
}
