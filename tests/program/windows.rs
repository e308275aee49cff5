//! Paths and files as Windows has them.

use std::os::windows::fs::OpenOptionsExt;

use schemascope::engine::uri;

use crate::{Scratch, assert_holds};

fn project() -> Scratch {
    Scratch::with(&[
        (
            "schemascope.json",
            r#"{"version": 1, "schemas": [{"schema": "Order.schema.json",
                "files": ["data/*.json"]}]}"#,
        ),
        (
            "Order.schema.json",
            r#"{"$ref": "PARTS/n.json", "$defs": {"any": {}}}"#,
        ),
        (
            "parts/n.json",
            r#"{"$ref": "../order.schema.json#/$defs/any", "type": "integer"}"#,
        ),
        ("data/good.json", "1"),
        ("data/bad.json", r#""2""#),
    ])
}

#[test]
fn every_spelling_of_a_path_names_the_same_file() {
    let scratch = project();
    let whole = scratch.path("data").display().to_string();
    let spellings = [
        r"data".to_owned(),
        r".\DATA".to_owned(),
        whole.to_lowercase(),
        whole.to_uppercase().replace('\\', "/"),
        format!(r"\\?\{whole}"),
    ];
    for folder in spellings {
        let file = format!(r"{folder}\bad.json");
        for arguments in [
            ["--auto", &file],
            ["--auto", &folder],
            ["order.SCHEMA.json", &folder],
        ] {
            let ran = scratch
                .run_with(["validate"].into_iter().chain(arguments), "")
                .exits(1);
            assert!(
                ran.out.starts_with("data/bad.json:1:1: "),
                "{arguments:?}: {}",
                ran.out
            );
        }
    }
}

#[test]
fn patterns_may_be_typed_with_backslashes() {
    let scratch = project();
    scratch
        .run(r"validate Order.schema.json data\g*.json")
        .exits(0);
    let absolute = scratch.path(r"data\b*.json").display().to_string();
    for pattern in [r"data\bad.json", r"data\b*", &absolute] {
        let arguments = [
            "validate",
            "Order.schema.json",
            "data",
            "--exclude",
            pattern,
        ];
        assert_holds(
            &scratch.run_with(arguments.into_iter(), "").exits(0).err,
            "Excluded: 1 file",
        );
    }
}

#[test]
fn drives_and_shares_have_one_uri_each() {
    for spelling in [
        "file:///c:/a.json",
        "file:///C:/a.json",
        "file:///c%3A/a.json",
    ] {
        assert_eq!(
            uri::normalize(spelling).unwrap(),
            uri::from_path(r"c:\a.json")
        );
    }
    assert_eq!(
        uri::relative("file:///C:/a/s.json", "file:///D:/a/t.json"),
        None
    );
    for share in [r"\\Server\share\a b.json", r"\\?\UNC\server\share\a b.json"] {
        assert_eq!(uri::from_path(share), "file://server/share/a%20b.json");
    }
    let beside = uri::resolve("file://server/share/a.json", "sub/b.json").unwrap();
    assert_eq!(
        uri::to_path(&beside).unwrap().to_str(),
        Some(r"\\server\share\sub\b.json")
    );
}

#[test]
fn a_file_that_another_program_holds_is_left_whole() {
    const SHARE_READ_AND_WRITE: u32 = 3;
    let scratch = project();
    let mut options = std::fs::File::options();
    let held = options
        .read(true)
        .share_mode(SHARE_READ_AND_WRITE)
        .open(scratch.path("data/bad.json"));
    let ran = scratch
        .run(r"validate Order.schema.json data\bad.json --fix")
        .exits(2);
    assert_holds(&ran.err, "another program has it open");
    assert_eq!(scratch.read("data/bad.json"), r#""2""#);
    assert_eq!(scratch.path("data").read_dir().unwrap().count(), 2);

    drop(held);
    scratch
        .run(r"validate Order.schema.json data\bad.json --fix")
        .exits(0);
    assert_eq!(scratch.read("data/bad.json"), "2");
}
