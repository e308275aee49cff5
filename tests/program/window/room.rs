//! Where things are in the window, and that they stay there.

use egui::accesskit::Role;
use egui_kittest::kittest::{NodeT, Queryable};

use super::{INSTANCE, SCHEMA, Window, example};
use crate::Scratch;

const PANELS: [&str; 10] = [
    "Output",
    "Annotations",
    "Trace",
    "Dialects",
    "Map",
    "Bundle",
    "Changes",
    "Problems",
    "Tests",
    "Coverage",
];

#[test]
fn no_tab_moves_when_a_count_or_the_panel_changes() {
    let (_scratch, mut window) = example();
    let places =
        |window: &Window| PANELS.map(|name| window.0.get_by_role_and_label(Role::Tab, name).rect());
    let at_first = places(&window);
    window.replace_text(INSTANCE, "{");
    for name in PANELS {
        window.click(name);
        assert_eq!(places(&window), at_first, "{name}");
    }
}

#[test]
fn the_panel_is_maximised_or_put_beside_the_editors() {
    let (_scratch, mut window) = example();
    window
        .click("Maximise the panel")
        .lacks(SCHEMA)
        .press("ctrl+1")
        .shows(SCHEMA);
    window.click("Put the panel beside the editors");
    let [schema, instance, output] =
        [SCHEMA, INSTANCE, "Output tree"].map(|it| window.0.get_by_label(it).rect());
    assert!(schema.bottom() <= instance.top() && instance.right() <= output.left());
    window
        .click("Tests, Coverage")
        .click("Coverage")
        .shows("Coverage list");
}

#[test]
fn presenting_enlarges_the_type_for_now() {
    let (scratch, mut window) = example();
    window.press("F11").lacks("File list");
    assert!(window.0.ctx.zoom_factor() >= 1.25);
    window.0.state_mut().shut_down();
    assert_eq!(
        Window::open(&scratch, "")
            .shows("File list")
            .0
            .ctx
            .zoom_factor(),
        1.0
    );
}

#[test]
fn the_pointer_moves_between_open_menus_whose_idle_items_are_greyed() {
    let (_scratch, mut window) = example();
    window.click("Go").shows("Go back");
    assert!(
        window
            .0
            .get_by_label("Go back")
            .accesskit_node()
            .is_disabled()
    );
    window.0.get_by_label("Help").hover();
    window
        .shows("Manual")
        .lacks("Go back")
        .click("Manual")
        .click("The command line")
        .shows("Exit codes and output")
        .click("repair.md")
        .shows("Suggested tests")
        .lacks("Exit codes and output");
}

#[test]
fn an_error_goes_with_the_next_request() {
    let (_scratch, mut window) = example();
    window
        .press("ctrl+L")
        .answer("missing.json")
        .shows("missing.json")
        .click("bank-order.json")
        .lacks("missing.json");
}

#[test]
fn a_condition_holds_or_does_not_in_the_trace_and_the_dialects() {
    let scratch = Scratch::with(&[
        ("s.json", r#"{"if": {"minimum": 5}, "else": true}"#),
        ("i.json", "1"),
    ]);
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .click("Trace")
        .click("if: the condition did not hold")
        .shows("Step 2 of");
    window.click("Timeline").shows("Step 6 of 6");
    window
        .click("Dialects")
        .click("Merge columns")
        .shows("/if: unknown, did not hold")
        .shows("draft-04, draft-06: valid");
}

#[test]
fn only_later_dialects_are_offered_for_an_upgrade() {
    let scratch = Scratch::with(&[(
        "s.json",
        r#"{"$schema": "http://json-schema.org/draft-07/schema#"}"#,
    )]);
    let mut window = Window::open(&scratch, "s.json");
    window.command("Upgrade").shows("2019-09").lacks("draft-06");
}

#[test]
fn a_low_table_of_dialects_has_its_switches_in_a_menu() {
    let (_scratch, mut window) = example();
    window.click("Dialects").shows("Merge columns");
    window.0.set_size(egui::vec2(1280.0, 560.0));
    window
        .lacks("Merge columns")
        .lacks("draft-06, draft-07")
        .click("Table of")
        .click("Merge columns")
        .shows("draft-06, draft-07");
}
