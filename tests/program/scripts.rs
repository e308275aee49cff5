//! Keywords and formats that a workspace file gives in scripts.

use crate::{Scratch, assert_holds};

fn project() -> Scratch {
    Scratch::with(&[
        (
            "schemascope.json",
            r#"{"version": 1, "keywords": {"begins": "k.rhai"}, "formats": {"loud": "f.rhai"}}"#,
        ),
        (
            "k.rhai",
            include_str!("../../assets/templates/keyword.rhai"),
        ),
        ("f.rhai", include_str!("../../assets/templates/format.rhai")),
        (
            "s.schema.json",
            r#"{"items": {"begins": "A", "format": "loud"}}"#,
        ),
        ("i.json", r#"["Ab", "B"]"#),
    ])
}

#[test]
fn they_judge_like_any_other() {
    let scratch = project();
    let printed = scratch
        .run("validate s.schema.json i.json --format-assertion on")
        .exits(1)
        .out;
    assert_holds(
        &printed,
        r#"i.json:1:8: error: "B" does not start with "A""#,
    );
    assert_holds(&printed, r#"i.json:1:2: error: "Ab" is not in capitals"#);
    assert_holds(&scratch.run("check .").exits(0).out, "0 errors, 0 warnings");
    assert_holds(
        &scratch
            .run("coverage s.schema.json i.json --output json")
            .exits(0)
            .out,
        "/items/begins",
    );
}

#[test]
fn a_script_that_cannot_run_gives_no_verdict() {
    let scratch = project();
    for (text, said) in [
        ("fn validate(value, instance) {\n let = 1;\n}", "k.rhai:2:"),
        ("fn validate(value, instance) {\n\n loop {}\n}", "k.rhai:3:"),
    ] {
        scratch.write("k.rhai", text);
        assert_holds(
            &scratch.run("validate s.schema.json i.json").exits(2).err,
            said,
        );
    }
    std::fs::remove_file(scratch.path("k.rhai")).unwrap();
    assert_holds(
        &scratch.run("validate s.schema.json i.json").exits(2).err,
        "k.rhai",
    );
    scratch.write("s.schema.json", "{}");
    scratch.run("validate s.schema.json i.json").exits(0);
    assert_holds(&scratch.run("check .").exits(1).out, "schemascope.json:1:");
}
