//! Reaching everything without a mouse, and the quickest of clicks.

use egui::{Event, Modifiers, PointerButton};
use egui_kittest::kittest::Queryable;

use super::folders::sorted_by_schema;
use super::{SCHEMA, Window, example};
use crate::Scratch;

#[test]
fn the_menus_open_and_are_walked_by_keys() {
    let (_scratch, mut window) = example();
    window
        .press("F10")
        .shows("New instance")
        .press("ArrowRight")
        .shows("Undo")
        .lacks("New instance");
    window
        .press("ArrowLeft ArrowDown Enter")
        .is_titled("untitled.json: invalid")
        .lacks("New instance");
}

#[test]
fn the_file_list_and_the_panels_are_walked_by_keys() {
    let scratch = sorted_by_schema();
    let mut window = Window::open(&scratch, ".");
    window
        .press("ctrl+4 End Enter")
        .is_titled("rex.json: valid");
    window
        .press("ctrl+PageUp")
        .shows("Suggest tests")
        .press("ctrl+PageDown")
        .shows("Show passing");
}

#[test]
fn a_long_file_list_is_filtered() {
    let scratch = Scratch::with(&[("s.schema.json", "{}")]);
    for number in 0..30 {
        scratch.write(&format!("i{number}.json"), "1");
    }
    let mut window = Window::open(&scratch, ".");
    window
        .press("ctrl+4")
        .write("i27")
        .lacks("i12.json")
        .press("ArrowDown Enter")
        .is_titled("i27.json: valid");
}

#[test]
fn a_tap_within_one_frame_focuses_the_editor_and_the_other_button_opens_its_menu() {
    let scratch = Scratch::with(&[("s.json", "{}"), ("i.json", "1")]);
    let mut window = Window::open(&scratch, "s.json i.json");
    let pos = window.0.get_by_label(SCHEMA).rect().center();
    let tap = |window: &mut Window, button| {
        let events = [true, false].map(|pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        });
        window
            .send([Event::PointerMoved(pos)])
            .0
            .input_mut()
            .events
            .extend(events);
        window.settle();
    };
    tap(&mut window, PointerButton::Primary);
    window.write(" ").holds(SCHEMA, "{} ");
    tap(&mut window, PointerButton::Secondary);
    window.click("Format JSON").holds(SCHEMA, "{}\n");
}

#[test]
fn tab_leads_from_find_to_replace_which_says_what_it_did() {
    let scratch = Scratch::with(&[("s.json", "{}"), ("i.json", "[1, 1]")]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .press("ctrl+H")
        .write("1")
        .press("Tab")
        .write("2")
        .click("Replace all");
    window.holds(super::INSTANCE, "[2, 2]").shows("Replaced 2");
}

#[test]
fn the_keyboard_follows_the_panel_and_the_next_error_marks_its_keyword() {
    let (_scratch, mut window) = example();
    window.press("F8");
    assert!(window.after_caret(SCHEMA).starts_with(r#""enum""#));
    window.press("ctrl+3 ctrl+PageDown");
    assert!(window.0.get_by_label("Annotation list").is_focused());
}

#[test]
fn saving_after_tests_were_added_saves_the_tests() {
    let scratch = Scratch::with(&[
        ("s.schema.json", r#"{"minimum": 1}"#),
        ("s.test.json", r#"{"target": "s.schema.json", "tests": []}"#),
    ]);
    let mut window = Window::open(&scratch, ".");
    window
        .press("ctrl+1")
        .command("Suggest tests")
        .shows("With 2 new cases")
        .click("Add them all");
    window
        .shows("2 of 2 pass")
        .press("ctrl+S")
        .lacks("(unsaved)");
    assert!(scratch.read("s.test.json").contains("minimum"));
    window
        .command("Show coverage")
        .click("Unfold /minimum")
        .shows("failed on test ")
        .shows("passed on test ");
    window
        .command("Show tests")
        .replace_text(SCHEMA, "{")
        .shows("Out of date");
}
