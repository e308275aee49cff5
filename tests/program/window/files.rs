//! Files, folders and hosts, and that no work is lost.

use std::io::{BufRead, BufReader, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use schemascope::engine::uri;

use super::{INSTANCE, SCHEMA, Window};
use crate::{Scratch, assert_holds};

fn pair() -> Scratch {
    Scratch::with(&[
        ("s.json", r#"{"$ref": "lib/limit.json"}"#),
        ("lib/limit.json", r#"{"minimum": 10}"#),
        ("i.json", "1"),
    ])
}

#[test]
fn open_and_referenced_files_are_reloaded_after_a_rename() {
    let scratch = pair();
    let mut window = Window::open(&scratch, "s.json i.json");
    for (limit, title) in [(0, "i.json: valid"), (2, "i.json: invalid")] {
        scratch.replace_by_rename("lib/limit.json", &format!("{{\"minimum\": {limit}}}"));
        window.is_titled(title);
    }
    scratch.replace_by_rename("i.json", "7");
    window
        .is_titled("i.json: valid")
        .holds(INSTANCE, "7")
        .press("ctrl+2 ctrl+Z")
        .holds(INSTANCE, "1");
    std::fs::remove_dir_all(scratch.path("lib")).unwrap();
    window.shows("no such file");
    scratch.write("lib/limit.json", "true");
    window.is_titled("i.json: valid");
}

#[test]
fn unsaved_edits_are_never_overwritten() {
    let scratch = pair();
    let mut window = Window::open(&scratch, "s.json i.json");
    window.replace_text(INSTANCE, "20");
    scratch.write("i.json", "3");
    window
        .shows("changed on disk")
        .holds(INSTANCE, "20")
        .press("ctrl+S")
        .shows("Not saved");
    assert_eq!(scratch.read("i.json"), "3");
    window
        .click("Load from disk")
        .holds(INSTANCE, "3")
        .press("ctrl+2 ctrl+Z")
        .holds(INSTANCE, "20");
    scratch.write("i.json", "4");
    window.click("Keep mine").press("ctrl+S").lacks("(unsaved)");
    assert_eq!(scratch.read("i.json"), "20");
    std::fs::remove_file(scratch.path("i.json")).unwrap();
    window
        .shows("was deleted")
        .holds(INSTANCE, "20")
        .press("ctrl+W")
        .shows("has unsaved edits")
        .click("Save")
        .lacks(INSTANCE);
    assert_eq!(scratch.read("i.json"), "20");
}

#[cfg(unix)]
#[test]
fn saving_keeps_the_encoding_line_ends_permissions_and_links() {
    use std::os::unix::fs::PermissionsExt;

    use schemascope::engine::document::Encoding;
    let (scratch, utf16) = (pair(), Encoding::named("UTF-16BE with BOM").unwrap());
    scratch.write("real/i.json", utf16.encode("[\r\n  \"é\"\r\n]").unwrap());
    std::fs::set_permissions(
        scratch.path("real/i.json"),
        PermissionsExt::from_mode(0o640),
    )
    .unwrap();
    std::os::unix::fs::symlink("real/i.json", scratch.path("link.json")).unwrap();
    let mut window = Window::open(&scratch, "s.json link.json");
    window
        .go(INSTANCE, "2:99")
        .write(",")
        .press("Enter")
        .write("1")
        .press("ctrl+S")
        .lacks("(unsaved)");
    let saved = utf16.encode("[\r\n  \"é\",\r\n  1\r\n]").unwrap();
    assert_eq!(std::fs::read(scratch.path("real/i.json")).unwrap(), saved);
    assert!(
        scratch.path("link.json").is_symlink()
            && scratch
                .path("real/i.json")
                .metadata()
                .unwrap()
                .permissions()
                .mode()
                & 0o777
                == 0o640
    );

    std::fs::set_permissions(
        scratch.path("real/i.json"),
        PermissionsExt::from_mode(0o440),
    )
    .unwrap();
    window
        .write("2")
        .press("ctrl+S")
        .shows("Not saved: it is read-only")
        .shows("link.json (unsaved)");
    assert_eq!(
        (
            std::fs::read(scratch.path("real/i.json")).unwrap(),
            scratch.path("real").read_dir().unwrap().count()
        ),
        (saved, 1)
    );
}

#[test]
fn a_code_page_is_offered_and_kept() {
    let scratch = pair();
    scratch.write("i.json", b"\"n\xE9\"");
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .shows("not UTF-8")
        .click("Reopen in")
        .click("Western European")
        .holds(INSTANCE, "\"né\"")
        .is_titled("i.json: valid");
    window.replace_text(INSTANCE, "\"ü\"").press("ctrl+S");
    assert_eq!(std::fs::read(scratch.path("i.json")).unwrap(), b"\"\xFC\"");
    window
        .replace_text(INSTANCE, "\"日\"")
        .press("ctrl+S")
        .shows("windows-1252 has no 日")
        .click("Save as UTF-8");
    assert_eq!(scratch.read("i.json"), "\"日\"");
}

#[derive(Debug)]
struct Dropped(std::path::PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn files_are_dropped_typed_made_and_saved_under_a_name() {
    let scratch = pair();
    let mut window = Window::open(&scratch, "s.json");
    window
        .0
        .input_mut()
        .dropped_files
        .push(Arc::new(Dropped(scratch.path("i.json"))));
    window
        .is_titled("i.json: invalid")
        .press("ctrl+N")
        .replace_text(INSTANCE, "11")
        .is_titled("untitled.json: valid");
    window
        .press("ctrl+S")
        .answer("i.json")
        .shows("Replace it?")
        .click("Cancel")
        .press("ctrl+S")
        .answer("new.json")
        .is_titled("new.json: valid");
    assert_eq!(
        (scratch.read("i.json"), scratch.read("new.json")),
        ("1".into(), "11".into())
    );
    window
        .press("ctrl+W ctrl+W ctrl+R")
        .answer("i.json")
        .is_titled("i.json: invalid")
        .press("ctrl+O")
        .answer("absent.json")
        .shows("no such file");
}

#[test]
fn a_folder_finds_schemas_by_identifier_follows_the_disk_and_keeps_its_choices() {
    let scratch = Scratch::with(&[
        (
            "order.schema.json",
            r#"{"$ref": "https://example.com/day", "$defs": {"count": {"type": "integer"}}}"#,
        ),
        (
            "deep/x.yaml",
            "{$id: 'https://example.com/day', type: string, format: date}",
        ),
        ("order.json", "\"soon\""),
    ]);
    let mut window = Window::open(&scratch, ".");
    window.is_titled("order.json: valid");
    scratch.write("more/two.yml", "2");
    window
        .shows("two.yml, tried: invalid")
        .press("ctrl+E")
        .answer("count")
        .shows("two.yml, tried: valid")
        .is_titled("order.json: invalid");
    std::fs::remove_dir_all(scratch.path("more")).unwrap();
    window
        .lacks("two.yml")
        .press("ctrl+E")
        .answer("order.schema.json")
        .command("Formats: assert")
        .is_titled("order.json: invalid");
    assert_eq!(
        scratch.read("schemascope.json"),
        "{\n  \"version\": 1,\n  \"formatAssertion\": \"on\"\n}\n"
    );
    scratch
        .run("validate order.schema.json order.json")
        .exits(1);
}

#[test]
fn a_component_of_an_openapi_document_is_the_entry() {
    let api = "openapi: 3.0.3\ninfo: {title: t, version: v}\npaths: {}\ncomponents:\n  \
        schemas:\n    \
         Name: {type: string, nullable: true}\n    Age: {type: integer}\n";
    let scratch = Scratch::with(&[("api.yaml", api), ("i.json", "null")]);
    let mut window = Window::open(&scratch, "api.yaml i.json");
    window
        .is_titled("i.json: valid")
        .shows("openapi-3.0 from the document")
        .go(SCHEMA, "7:12")
        .command("schema at the caret")
        .is_titled("i.json: invalid");
}

#[test]
fn a_host_is_contacted_only_once_it_is_allowed() {
    let (listener, requests) = (
        std::net::TcpListener::bind("127.0.0.1:0").unwrap(),
        Arc::new(AtomicUsize::new(0)),
    );
    let (host, count) = (listener.local_addr().unwrap().to_string(), requests.clone());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .for_each(drop);
            let _ = write!(
                stream,
                "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{{\"minimum\": {}}}",
                count.fetch_add(1, Ordering::SeqCst) * 5
            );
        }
    });
    let scratch = Scratch::with(&[
        (
            "s.schema.json",
            &format!("{{\"$ref\": \"http://{host}/limit\"}}"),
        ),
        ("i.json", "1"),
    ]);
    let mut window = Window::open(&scratch, ".");
    window.shows(&format!("Allow {host}"));
    assert_eq!(requests.load(Ordering::SeqCst), 0);
    window
        .click(&format!("Allow {host}"))
        .is_titled("i.json: valid")
        .click("limit, cached")
        .write("x")
        .holds(SCHEMA, "{\"minimum\": 0}")
        .shows("Read-only");
    window
        .command("Work offline")
        .command("Refresh remote")
        .is_titled("i.json: valid");
    assert_eq!(requests.load(Ordering::SeqCst), 1);
    window
        .command("Work offline")
        .is_titled("i.json: invalid")
        .command("Formats: assert")
        .holds(SCHEMA, "{\"minimum\": 5}");
    assert!(!scratch.read("schemascope.json").contains(&host));
    assert_holds(
        &std::fs::read_to_string(scratch.home().join("config/settings.json")).unwrap(),
        &host,
    );
}

#[test]
fn unsaved_work_and_the_session_come_back_after_a_quit() {
    let scratch = pair();
    let mut window = Window::open(&scratch, "s.json i.json");
    window
        .replace_text(INSTANCE, "42")
        .0
        .state_mut()
        .shut_down();
    drop(window);
    scratch.write("i.json", "2");
    Window::open(&scratch, "")
        .is_titled("i.json: valid")
        .holds(INSTANCE, "42")
        .shows("changed on disk");
}

fn put_at_home(scratch: &Scratch, name: &str, text: &str) -> std::path::PathBuf {
    let path = scratch.home().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn settings_and_recovery_files_of_format_1_open_whole() {
    let scratch = Scratch::with(&[
        ("s.json", r#"{"$defs": {"small": {"maximum": 9}}}"#),
        ("i.json", "1"),
    ]);
    let settings = include_str!("../../samples/settings-1.json").replace(
        "FILES/",
        &scratch.path("").display().to_string().replace('\\', "\\\\"),
    );
    let stored = put_at_home(&scratch, "config/settings.json", &settings);
    put_at_home(
        &scratch,
        "data/recovery/1-1.json",
        &include_str!("../../samples/recovery-1.json")
            .replace("FILES/i", uri::from_path(scratch.path("i")).as_str())
            .replace("FILES/untitled", &uri::from_path(scratch.path("untitled"))),
    );
    let mut window = Window::open(&scratch, "");
    window
        .is_titled("i.json: invalid")
        .shows("Offline")
        .lacks("changed on disk")
        .press("ctrl+2 ctrl+S");
    assert_eq!(
        std::fs::read(scratch.path("i.json")).unwrap(),
        b"\xFF\xFE1\x002\x00\r\x00\n\x00"
    );
    window
        .click("untitled.json (unsaved)")
        .holds(INSTANCE, "draft: é")
        .shows("YAML")
        .0
        .state_mut()
        .shut_down();
    let [before, after] = [settings, std::fs::read_to_string(stored).unwrap()]
        .map(|text| serde_json::from_str::<serde_json::Value>(&text).unwrap());
    for pointer in [
        "/theme",
        "/recent",
        "/allowedHosts",
        "/offline",
        "/layout/listShare",
        "/layout/schemaShare",
        "/layout/coverageGutter",
        "/lastSession/tabs",
    ] {
        assert_eq!(after.pointer(pointer), before.pointer(pointer), "{pointer}");
    }
}

#[test]
fn damaged_or_newer_files_are_set_aside_or_left_alone() {
    for content in [
        "{\"version\": 1, \"theme\":",
        "{\"version\": 2, \"theme\": \"sepia\"}",
    ] {
        let scratch = pair();
        scratch.write("schemascope.json", content);
        let (settings, recovery) = (
            put_at_home(&scratch, "config/settings.json", content),
            put_at_home(&scratch, "data/recovery/1-1.json", content),
        );
        Window::open(&scratch, ".")
            .shows("The settings could not be read")
            .shows("is left there")
            .command("Formats: assert")
            .0
            .state_mut()
            .shut_down();
        for kept in [
            settings.with_file_name("settings.unreadable-1.json"),
            recovery,
            scratch.path("schemascope.json"),
        ] {
            assert_eq!(std::fs::read_to_string(kept).unwrap(), content);
        }
    }
}

#[test]
fn settings_of_format_1_bring_back_chosen_and_remembered_schemas() {
    let scratch = Scratch::with(&[
        ("any.schema.json", "{}"),
        ("small.schema.json", r#"{"maximum": 9}"#),
        ("i.json", "10"),
        ("j.json", "10"),
    ]);
    let folder = scratch.path("").display().to_string().replace('\\', "\\\\");
    let settings = include_str!("../../samples/settings-1-folders.json")
        .replace("FILES/", &folder)
        .replace("URIS/small", &uri::from_path(scratch.path("small")))
        .replace("URIS/any", &uri::from_path(scratch.path("any")));
    put_at_home(&scratch, "config/settings.json", &settings);
    Window::open(&scratch, "")
        .is_titled("i.json: invalid")
        .shows("i.json, invalid by small.schema.json")
        .shows("only tried: any.schema.json")
        .shows("j.json, tried: valid");
}
