//! Retrieval from a loopback server that each test starts.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use schemascope_engine::document::Strictness;
use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Cause, Engine, Origin};

use crate::{assert_holds, check, folder};

fn reply(path: &str, has_etag: bool) -> (&'static str, String, &'static str) {
    let typed = |media_type: &str| format!("Content-Type: {media_type}\r\n");
    match path {
        "/old" => (
            "301 Moved Permanently",
            "Location: /new/list\r\n".to_owned(),
            "",
        ),
        "/new/list" => (
            "200 OK",
            typed("application/schema+json"),
            r#"{"items": {"$ref": "item"}}"#,
        ),
        "/new/item" => (
            "200 OK",
            typed("text/plain; charset=utf-8"),
            r#"{"type": "string"}"#,
        ),
        "/yaml" => ("200 OK", typed("application/yaml"), "type: string"),
        "/schema" | "/profile" => (
            "200 OK",
            typed(&format!(
                "application/schema+json; {}=\"http://json-schema.org/draft-04/schema#\"",
                &path[1..]
            )),
            r#"{"type": "integer"}"#,
        ),
        "/tagged" if has_etag => ("304 Not Modified", String::new(), ""),
        "/tagged" => (
            "200 OK",
            typed("application/json") + "ETag: \"one\"\r\n",
            r#"{"const": 1}"#,
        ),
        "/page" => ("200 OK", typed("text/html"), "<!doctype html>"),
        "/image" => ("200 OK", typed("image/png"), "{}"),
        "/broken" => ("200 OK", typed("application/json"), "{\n]"),
        "/loop" => ("302 Found", "Location: /loop\r\n".to_owned(), ""),
        "/to-file" => (
            "302 Found",
            "Location: file:///schema.json\r\n".to_owned(),
            "",
        ),
        "/huge" => ("200 OK", "Content-Length: 67108865\r\n".to_owned(), ""),
        "/cut" => ("200 OK", "Content-Length: 100\r\n".to_owned(), "{"),
        "/down" => ("503 Service Unavailable", String::new(), ""),
        _ => ("404 Not Found", String::new(), "nothing"),
    }
}

/// The server's address, and the status of each reply so far.
fn serve() -> (String, Arc<Mutex<Vec<String>>>) {
    let (listener, log) = (
        TcpListener::bind("127.0.0.1:0").unwrap(),
        Arc::new(Mutex::new(Vec::new())),
    );
    let (address, own_log) = (
        format!("http://{}", listener.local_addr().unwrap()),
        log.clone(),
    );
    std::thread::spawn(move || {
        let mut unanswered = Vec::new();
        for mut stream in listener.incoming().flatten() {
            let head: Vec<String> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let path = head[0].split(' ').nth(1).unwrap();
            if path == "/slow" {
                unanswered.push(stream);
                continue;
            }
            let (status, headers, body) = reply(
                path,
                head.iter()
                    .any(|line| line.eq_ignore_ascii_case("if-none-match: \"one\"")),
            );
            own_log.lock().unwrap().push(status[..3].to_owned());
            let _ = write!(
                stream,
                "HTTP/1.1 {status}\r\n{headers}Connection: close\r\n\r\n{body}"
            );
        }
    });
    (address, log)
}

fn engine_with(retriever: HttpRetriever) -> Engine {
    let mut engine = Engine::new();
    engine.add_retriever("http", retriever);
    engine
}

#[test]
fn redirects_media_types_and_their_parameters_are_honoured() {
    let ((server, _), mut engine) = (serve(), Engine::new());
    check(
        &engine.compile(&format!("{server}/old")).unwrap(),
        "[a]",
        "[1]",
    );
    check(
        &engine.compile(&format!("{server}/yaml")).unwrap(),
        "a",
        "1",
    );
    for path in ["schema", "profile"] {
        check(
            &engine.compile(&format!("{server}/{path}")).unwrap(),
            "1",
            "1.0",
        );
    }
    engine.options_mut().media_types = Strictness::Strict;
    assert!(engine.compile(&format!("{server}/schema")).is_ok());
    assert_holds(
        engine.compile(&format!("{server}/old")).unwrap_err(),
        "served with text/plain",
    );
}

#[test]
fn each_failure_is_named() {
    let ((server, log), engine) = (serve(), engine_with(HttpRetriever::new()));
    assert_holds(
        engine.compile(&format!("{server}/loop")).unwrap_err(),
        "limit of 10",
    );
    assert_eq!(log.lock().unwrap().len(), 11);
    for (path, cause) in [
        ("absent", "404 Not Found"),
        ("down", "503"),
        ("page", "an HTML page"),
        ("image", "image/png"),
        ("broken", "/broken:2:1"),
        ("to-file", "not a web address"),
        ("huge", "limit of 64 MiB"),
        ("cut", "broke off"),
    ] {
        assert_holds(
            engine.compile(&format!("{server}/{path}")).unwrap_err(),
            cause,
        );
    }
    let impatient = engine_with(HttpRetriever::new().with_timeout(Duration::from_millis(200)));
    assert_holds(
        impatient.compile(&format!("{server}/slow")).unwrap_err(),
        "timed out",
    );
}

#[test]
fn the_cache_is_checked_by_etag_and_works_offline() {
    let ((server, log), cache) = (serve(), folder(&[]));
    let mut engine = engine_with(HttpRetriever::new().with_cache(cache.path()));
    let origin = |engine: &Engine| {
        engine
            .compile(&format!("{server}/tagged"))
            .map(|schema| schema.root().source().origin())
    };
    assert_eq!(
        [origin(&engine), origin(&engine)],
        [Ok(Origin::Fetched), Ok(Origin::Cached)]
    );
    engine.options_mut().offline = true;
    assert_eq!(origin(&engine), Ok(Origin::Cached));
    assert_holds(
        engine.compile(&format!("{server}/yaml")).unwrap_err(),
        "not cached",
    );
    assert_eq!(*log.lock().unwrap(), ["200", "304"]);
}

#[test]
fn a_host_that_is_not_allowed_is_not_contacted() {
    let (server, log) = serve();
    let error = engine_with(HttpRetriever::new().with_host_filter(|_| false))
        .compile(&format!("{server}/yaml"))
        .unwrap_err();
    assert_eq!(
        (error.cause(), log.lock().unwrap().len()),
        (
            &Cause::HostNotAllowed(server["http://".len()..].to_owned()),
            0
        )
    );
}
