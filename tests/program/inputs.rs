//! Which files a subcommand takes, in which syntax, and with which headers.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc;

use schemascope::engine::document::Encoding;

use crate::{Scratch, assert_holds};

const PORT: (&str, &str) = (
    "s.schema.json",
    r#"{"properties": {"port": {"type": "integer"}}, "required": ["port"]}"#,
);

#[test]
fn toml_in_a_folder_is_judged_only_when_asked_for() {
    let scratch = Scratch::with(&[
        PORT,
        ("d/a.json", r#"{"port": 1}"#),
        ("d/Cargo.toml", "type = 'object'"),
        ("d/broken.toml", "="),
    ]);
    assert_holds(
        &scratch.run("validate s.schema.json d").exits(0).err,
        "Not judged: 2 files in TOML",
    );
    scratch.run("coverage s.schema.json d --resolve d").exits(0);
    assert_eq!(scratch.run("check .").exits(0).err, "");
    for arguments in [
        "s.schema.json d --syntax toml",
        "s.schema.json d/*.toml",
        "s.schema.json d/*",
    ] {
        let ran = scratch
            .run(&format!("validate {arguments} --exclude broken.*"))
            .exits(1);
        assert_holds(&ran.out, "d/Cargo.toml:1:1: error:");
        assert_holds(&ran.err, "Excluded: 1 file");
    }
    scratch.write("d/Cargo.toml", "#:schema ../s.schema.json\nport = '1'");
    assert_holds(
        &scratch.run("validate --auto d").exits(1).out,
        "d/Cargo.toml:2:8: error:",
    );
    assert_holds(
        &scratch.run("validate d/Cargo.toml d/a.json").exits(2).err,
        "for instances only",
    );
}

#[test]
fn globs_and_exclusions_choose_files() {
    let test = r#"{"target": "../s.schema.json", "tests": [{"valid": true, "data": {}}]}"#;
    let scratch = Scratch::with(&[
        PORT,
        ("d/a.json", r#"{"port": 1}"#),
        ("d/old/b.json", "{}"),
        ("d/node_modules/c.json", "{}"),
        ("d/README.md", "#"),
        ("t/wrong.test.json", test),
        ("t/right.test.json", &test.replace("true", "false")),
    ]);
    let absolute = scratch.path("d/old").display().to_string();
    for pattern in [
        "old",
        "old/",
        "d/old/**",
        "old/*.json",
        "./d/old",
        "b.json",
        "**/b.*",
        "../files/d/old",
        &absolute,
    ] {
        let pattern = pattern.replace(
            "files",
            &scratch.path("").file_name().unwrap().to_string_lossy(),
        );
        scratch
            .run(&format!("validate s.schema.json d --exclude {pattern}"))
            .exits(0);
    }
    assert_holds(
        &scratch.run("validate s.schema.json d/**").exits(1).out,
        "2 instances",
    );
    scratch.run("validate s.schema.json d/*.json").exits(0);
    scratch
        .run("validate s.schema.json d/node_modules/*.json")
        .exits(1);
    let ran = scratch
        .run("validate s.schema.json d/*.yml d/a.json")
        .exits(2);
    assert_holds(&ran.err, "no file matches d/*.yml");
    assert_holds(&ran.out, "d/a.json: valid");
    for nothing in ["d/a.json --exclude *.json", "d --exclude *.json", "*.json"] {
        scratch
            .run(&format!("validate s.schema.json {nothing}"))
            .exits(2);
    }
    scratch.run("test t/*.test.json").exits(1);
    scratch.run("test . --exclude wrong.*").exits(0);
    scratch.run("check **/*.schema.json").exits(0);
}

#[test]
fn the_workspace_file_names_syntaxes_and_tags() {
    let scratch = Scratch::with(&[
        PORT,
        (
            "schemascope.json",
            include_str!("../samples/workspace-1-syntaxes.json"),
        ),
        ("CITATION.cff", "port: !Ref Port"),
        ("logs/a.json", "{\"port\": 1}\n{\"port\": 2}"),
    ]);
    assert_holds(
        &scratch.run("validate --auto .").exits(0).out,
        "3 instances: 3 valid",
    );
    scratch
        .run("validate s.schema.json CITATION.cff logs")
        .exits(0);
    scratch.run("annotate s.schema.json CITATION.cff").exits(0);
    scratch
        .run("validate --auto CITATION.cff --syntax toml")
        .exits(2);
    scratch.write(
        "schemascope.json",
        r#"{"version": 1, "syntaxes": [{"syntax": "xml", "files": []}]}"#,
    );
    assert_holds(
        &scratch.run("check .").exits(2).err,
        "\"xml\" is none of json",
    );
}

#[test]
fn a_syntax_error_names_the_option_that_helps() {
    let scratch = Scratch::with(&[PORT, ("a.conf", "port = 1"), ("b.conf", "?")]);
    assert_holds(
        &scratch.run("validate s.schema.json a.conf").exits(2).err,
        "--syntax toml",
    );
    assert_holds(
        &scratch.run("validate s.schema.json b.conf").exits(2).err,
        "--syntax",
    );
    let piped = |arguments: &str| scratch.run_with(arguments.split(' '), "port: 1\n");
    assert_holds(
        &piped("validate s.schema.json -").exits(2).err,
        "--syntax yaml",
    );
    piped("validate s.schema.json - --syntax yaml").exits(0);
    piped("validate s.schema.json - a.conf --syntax toml --stdin-syntax yaml").exits(0);
}

#[test]
fn a_schema_can_be_piped() {
    let scratch = Scratch::with(&[PORT, ("i.json", "{}")]);
    let piped = |arguments: &str, schema| scratch.run_with(arguments.split(' '), schema);
    for schema in [r#"{"$ref": "s.schema.json"}"#, "$ref: s.schema.json"] {
        assert_holds(&piped("validate - i.json", schema).exits(1).out, "port");
        #[cfg(unix)]
        piped("validate /dev/fd/0 i.json", schema).exits(1);
        assert_holds(&piped("bundle -", schema).exits(0).out, "integer");
    }
    piped(
        "validate /dev/stdin#/$defs/a i.json",
        r#"{"$defs": {"a": false}}"#,
    )
    .exits(1);
    assert_holds(
        &piped("check -", r#"{"type": 1}"#).exits(1).out,
        "<stdin>:1:10: error",
    );
    assert_holds(
        &piped("upgrade -", "type: object").exits(0).out,
        "type: object",
    );
    assert_holds(
        &piped("validate - -", "{}").exits(2).err,
        "both the schema and an instance",
    );
    assert_holds(
        &piped("check - --fix", "").exits(2).err,
        "only a file can be rewritten",
    );
}

#[test]
fn lines_may_end_in_a_bare_cr_in_any_encoding() {
    let mut lines = vec![r#"{"port": 1}"#; 20_000];
    lines[14_999] = "{}";
    lines[16_999] = "{";
    let scratch = Scratch::with(&[PORT]);
    for encoding in ["UTF-8", "UTF-16LE with BOM"] {
        scratch.write(
            "i.jsonl",
            Encoding::named(encoding)
                .unwrap()
                .encode(&lines.join("\r"))
                .unwrap(),
        );
        let ran = scratch.run("validate s.schema.json i.jsonl").exits(2);
        assert_holds(&ran.out, "i.jsonl:15000:1: error");
        assert_holds(&ran.err, "i.jsonl:17000:1: error");
        assert_holds(&ran.out, "19998 valid");
    }
    scratch.write("i.jsonl", "{\"port\":\r1}\r\n");
    scratch.run("validate s.schema.json i.jsonl").exits(0);
}

#[test]
fn test_files_warn_of_idle_fields_and_get_unique_names() {
    let case = r#"{"description": "same", "valid": true, "data": 1, "skip": true}"#;
    let tests = format!(r#"{{"target": "a%20b.json", "tests": [{case}, {case}, {case}]}}"#);
    let scratch = Scratch::with(&[
        ("a%20b.json", "true"),
        ("a b.json", "false"),
        ("a.test.json", &tests),
    ]);
    let ran = scratch.run("test a.test.json --output junit").exits(0);
    assert_eq!(
        ran.err
            .matches("the field \"skip\" of a test has no effect")
            .count(),
        1
    );
    for name in ["same", "same (2)", "same (3)"] {
        assert_eq!(ran.out.matches(&format!(" name=\"{name}\"")).count(), 1);
    }
}

#[test]
fn secrets_reach_their_host_and_no_output() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let host = listener.local_addr().unwrap().to_string();
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            sender.send(head.join("\n")).unwrap();
            let status = if head[0].contains("gone") { 404 } else { 200 };
            _ = write!(
                stream,
                "HTTP/1.1 {status} -\r\nConnection: close\r\n\r\n{}",
                PORT.1
            );
        }
    });
    let address = format!("http://me:hunter2@{host}/s.json");
    let scratch = Scratch::with(&[
        (
            "s.json",
            &format!(r#"{{"anyOf": [{{"$ref": "{address}"}}, false], "minimun": 1}}"#),
        ),
        ("gone.json", &format!(r#"{{"$ref": "{address}?gone"}}"#)),
        ("i.json", "{}"),
        (
            "i.yaml",
            &format!("# yaml-language-server: $schema={address}\na: 1"),
        ),
        (
            "a.test.json",
            &format!(
                r#"{{"target": ["{address}", "s.json"],
                    "tests": [{{"valid": true, "data": {{}}}}]}}"#
            ),
        ),
    ]);
    let run = |arguments: &str| {
        let mut command = scratch.command();
        command.env(
            "SCHEMASCOPE_HEADERS",
            format!("{host}=X-One: hunter2\nexample.com=X-Other: 1"),
        );
        let output = command.args(arguments.split(' ')).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    run(&format!("check s.json --header {host}=X-Two:2"));
    let first = requests.recv().unwrap();
    assert!(
        first.contains("x-one: hunter2")
            && first.contains("x-two: 2")
            && !first.contains("x-other")
    );
    let mut runs = vec![
        "validate --auto i.yaml".to_owned(),
        "test a.test.json --output junit --coverage json".to_owned(),
        "check s.json --header hunter2".to_owned(),
    ];
    for schema in ["s.json", "gone.json", &address] {
        for job in [
            "validate {} i.json",
            "validate {} i.json --output verbose",
            "check {}",
            "check {} --output json",
            "bundle {}",
            "compare {} i.json",
            "coverage {} i.json --output html",
            "coverage {} i.json --output json",
            "suggest {}",
        ] {
            runs.push(job.replace("{}", schema));
        }
    }
    for arguments in runs {
        let said = run(&arguments);
        assert!(
            !said.is_empty() && !said.contains("hunter2"),
            "{arguments}: {said}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_path_through_a_link_names_the_file_that_the_system_finds() {
    let scratch = Scratch::with(&[
        ("s.schema.json", r#"{"enum": ["shipped"]}"#),
        ("a.json", r#""shipped" "#),
        ("real/a.json", r#""shiped""#),
        ("real/sub/x.json", "1"),
        ("data/plain/x.json", r#""shipped""#),
    ]);
    std::os::unix::fs::symlink("real/sub", scratch.path("link")).unwrap();
    std::os::unix::fs::symlink("../real/sub", scratch.path("data/linked")).unwrap();
    scratch
        .run("validate s.schema.json link/../*.json")
        .exits(1);
    scratch
        .run("validate s.schema.json link/../a.json --fix")
        .exits(0);
    assert_eq!(scratch.read("real/a.json"), r#""shipped""#);
    assert_eq!(scratch.read("a.json"), r#""shipped" "#);
    scratch.write("real/s.schema.json", "false");
    scratch.write("m.json", r#"{"$ref": "http://m/s.schema.json"}"#);
    scratch
        .run("validate m.json a.json --map http://m/=link/../")
        .exits(1);
    scratch.run("validate s.schema.json data/*/x.json").exits(1);
    scratch
        .run("validate s.schema.json data/**/x.json")
        .exits(0);
    assert_holds(
        &scratch.run("validate s.schema.json [*.json").exits(2).err,
        "not a usable pattern",
    );
}

#[test]
fn a_paired_file_is_judged_whatever_it_resembles() {
    let config = r#"{"version": 1, "formatAsertion": "on",
        "schemas": [{"schema": "s.schema.json", "files": ["data/*"]}]}"#;
    let scratch = Scratch::with(&[
        ("schemascope.json", config),
        ("s.schema.json", r#"{"required": ["name"]}"#),
        ("data/ok.json", r#"{"name": 1}"#),
        (
            "data/results.json",
            r#"{"results": [{"valid": true, "data": 1}]}"#,
        ),
        (
            "data/coverage.json",
            r#"{"keywords": [], "totals": {"branches": {"covered": 1}}}"#,
        ),
    ]);
    assert_holds(
        &scratch.run("validate --auto .").exits(1).out,
        "1 valid, 2 invalid",
    );
    for command in [
        "validate s.schema.json data/ok.json",
        "validate --auto data/ok.json",
        "check s.schema.json",
    ] {
        let ran = scratch.run(command).exits(0);
        assert_eq!(
            ran.err.matches("does not know the field").count(),
            1,
            "{command}"
        );
    }
}

#[test]
fn a_report_for_ci_holds_the_arguments_that_led_to_nothing() {
    let scratch = Scratch::with(&[
        ("a/s.schema.json", "{}"),
        ("a/s/i.json", "1"),
        (
            "a/s.test.json",
            r#"{"target": "s.schema.json", "tests": [{"valid": true, "data": 1}]}"#,
        ),
        ("empty/README", ""),
    ]);
    for command in ["validate --auto a empty", "check a empty", "check empty"] {
        let log = scratch
            .run(&format!("{command} --output sarif"))
            .exits(2)
            .json();
        assert_eq!(
            log["runs"][0]["invocations"][0]["executionSuccessful"], false,
            "{command}"
        );
        assert_holds(&log.to_string(), "empty holds no");
    }
    for command in ["validate --auto a", "test a", "test"] {
        let ran = scratch
            .run(&format!("{command} empty --output junit"))
            .exits(2);
        assert_holds(&ran.out, r#"errors="1""#);
    }
}
