//! An OpenAPI description of several files in the window.

use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;
use crate::assert_holds;
use crate::descriptions::depot;

#[test]
fn an_operation_is_chosen_by_name_and_sets_the_direction() {
    let scratch = depot();
    let mut window = Window::open(&scratch, ".");
    window
        .is_titled("new.json: valid")
        .shows("POST /boxes request");
    window
        .press("ctrl+E")
        .answer("boxes 201")
        .is_titled("new.json: invalid")
        .shows("POST /boxes 201");

    window
        .press("ctrl+E")
        .answer("box.yaml")
        .shows("openapi-3.0")
        .is_titled("new.json: invalid");
    window
        .command("Direction: request")
        .is_titled("new.json: valid");
    window
        .command("Direction: none")
        .is_titled("new.json: invalid");
}

#[test]
fn only_the_schema_that_judges_is_marked_in_use() {
    let scratch = depot();
    let mut window = Window::open(&scratch, ".");
    window.is_titled("new.json: valid");
    window
        .press("ctrl+E")
        .answer("boxes 201")
        .is_titled("new.json: invalid");
    window.press("ctrl+E").shows("box.yaml").write("in use");
    let options = window
        .0
        .query_all_by_role(egui::accesskit::Role::ListBoxOption);
    let labels: Vec<_> = options
        .filter_map(|option| option.accesskit_node().label())
        .collect();
    assert_eq!(labels, ["POST /boxes 201"]);
}

#[test]
fn the_bundle_and_the_upgrade_are_of_the_whole_description() {
    let scratch = depot();
    let mut window = Window::open(&scratch, ".");
    window
        .click("Bundle")
        .shows("#/components/schemas/box")
        .shows("gets the same result");
    window
        .command("Upgrade to a later")
        .shows("keeps its verdict")
        .click("Apply to 2 files");
    window
        .command("Upgrade to a later")
        .shows("3.1 or later already")
        .command("Save all");
    window.wait_until("the save", |_| {
        scratch.read("box.yaml").contains("exclusiveMinimum: 0")
    });
    assert_holds(&scratch.read("api.yaml"), "3.1.0");
}
