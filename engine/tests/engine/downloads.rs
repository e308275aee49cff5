//! Caching, compression and secrets, against loopback servers whose answers each test sets.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use flate2::Compression;
use flate2::write::GzEncoder;
use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::retrieve::HttpRetriever;
use schemascope_engine::{Cause, Document, Engine, Error, Origin, OutputFormat, Schema};
use tempfile::TempDir;

use crate::assert_holds;

const INTEGER: &str = r#"{"type": "integer"}"#;
const STRING: &str = r#"{"type": "string"}"#;

#[derive(Default)]
struct Script {
    /// For each path its answers in turn, of which the last is repeated.
    answers: HashMap<String, Vec<Vec<u8>>>,
    /// The head of each request, in lower case.
    requests: Vec<String>,
}

struct Server {
    host: String,
    script: Arc<Mutex<Script>>,
    cache: TempDir,
}

impl Server {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let host = listener.local_addr().unwrap().to_string();
        let script = Arc::<Mutex<Script>>::default();
        let shared = script.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let mut script = shared.lock().unwrap();
                script.requests.push(head.join("\n").to_lowercase());
                let answer = match script.answers.get_mut(head[0].split(' ').nth(1).unwrap()) {
                    Some(answers) if answers.len() > 1 => answers.remove(0),
                    Some(answers) => answers[0].clone(),
                    None => b"HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n".to_vec(),
                };
                drop(script);
                _ = stream.write_all(&answer);
            }
        });
        Self {
            host,
            script,
            cache: TempDir::new().unwrap(),
        }
    }

    /// Adds the next answer for a path.
    fn then(&self, path: &str, status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> &Self {
        let mut head = format!("HTTP/1.1 {status} Status\r\nConnection: close\r\n");
        for header in headers {
            head += &format!("{header}\r\n");
        }
        let answer = [head.as_bytes(), b"\r\n", body.as_ref()].concat();
        let mut script = self.script.lock().unwrap();
        script
            .answers
            .entry(path.to_owned())
            .or_default()
            .push(answer);
        self
    }

    fn requests(&self) -> Vec<String> {
        self.script.lock().unwrap().requests.clone()
    }

    fn uri(&self, path: &str) -> String {
        format!("http://{}{path}", self.host)
    }

    fn retriever(&self) -> HttpRetriever {
        HttpRetriever::new().with_cache(self.cache.path())
    }

    /// As a new run of a program would, with only the cache's folder in common.
    fn compile(&self, path: &str) -> Result<Schema, Error> {
        engine_with(self.retriever()).compile(&self.uri(path))
    }

    fn cached_text(&self) -> String {
        let files = self.cache.path().read_dir().unwrap();
        files
            .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap())
            .collect()
    }
}

fn engine_with(retriever: HttpRetriever) -> Engine {
    let mut engine = Engine::new();
    engine.add_retriever("http", retriever);
    engine
}

fn accepts(schema: &Schema, instance: &str) -> bool {
    schema
        .is_valid(&Document::parse_json(instance).unwrap())
        .unwrap()
}

fn is_the_integer(schema: &Schema) -> bool {
    accepts(schema, "1") && !accepts(schema, "\"a\"")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_last_copy_that_parsed_is_kept() {
    for (path, headers, junk) in [
        (
            "/a.json",
            &["Content-Type: text/html"][..],
            "<html>Sign in</html>",
        ),
        ("/a.json", &[], r#"{"type": "str"#),
        ("/a.json", &[], ""),
        ("/a.yaml", &["Cache-Control: max-age=600"], "Please sign in"),
    ] {
        let server = Server::start();
        server
            .then(path, 200, &[], INTEGER)
            .then(path, 200, headers, junk)
            .then(path, 200, &[], STRING);
        server.compile(path).unwrap();
        let schema = server.compile(path).unwrap();
        assert!(is_the_integer(&schema), "{junk}");
        assert_eq!(schema.warnings()[0].cause, Cause::Stale);
        assert_holds(server.cached_text(), "integer");
        assert!(accepts(&server.compile(path).unwrap(), "\"a\""));
    }
}

#[test]
fn gzip_is_decoded_and_limited_afterwards() {
    let server = Server::start();
    let (zipped, header) = (gzip(INTEGER.as_bytes()), ["Content-Encoding: gzip"]);
    server
        .then("/said", 200, &header, &zipped)
        .then("/unsaid", 200, &[], &zipped)
        .then("/cut", 200, &header, &zipped[..zipped.len() - 9])
        .then("/bomb", 200, &header, gzip(&[b' '; 1 << 20]).repeat(65))
        .then("/brotli", 200, &["Content-Encoding: br"], "?");
    assert!(is_the_integer(&server.compile("/said").unwrap()));
    assert!(is_the_integer(&server.compile("/unsaid").unwrap()));
    assert_holds(&server.requests()[0], "accept-encoding: gzip");
    for (path, cause) in [
        ("/cut", "compressed content is damaged"),
        ("/bomb", "limit of 64 MiB"),
        ("/brotli", "compressed with br"),
    ] {
        assert_holds(server.compile(path).unwrap_err().to_string(), cause);
    }
}

#[test]
fn a_redirects_fragment_is_followed() {
    let server = Server::start();
    let all = r##"{"$defs": {"n": {"$ref": "#/$defs/i"}, "i": {"type": "integer"},
        "s": {"type": "string"}}}"##;
    server
        .then("/n", 302, &["Location: /moved#/$defs/n"], "")
        .then("/moved", 302, &["Location: /all"], "")
        .then("/all", 200, &[], all)
        .then("/user", 200, &[], r#"{"$ref": "n"}"#);
    for path in ["/n", "/n#/$defs/s", "/moved#/$defs/i", "/user"] {
        let schema = server.compile(path).unwrap();
        assert!(is_the_integer(&schema), "{path}");
        assert!(is_the_integer(
            &Engine::new().restore(&schema.save()).unwrap()
        ));
    }
    let mut offline = engine_with(server.retriever());
    offline.options_mut().offline = true;
    let bundle = offline
        .bundle(&server.uri("/user"), &BundleOptions::default())
        .unwrap();
    let mut alone = Engine::new();
    alone.remove_retriever("http");
    let bundled = alone.compile_document("urn:bundle", bundle.schema.to_document().unwrap());
    assert!(is_the_integer(&bundled.unwrap()));
}

#[test]
fn a_busy_server_leaves_the_copy_in_use() {
    for status in [408, 429, 503] {
        let server = Server::start();
        server
            .then("/a", 200, &[], INTEGER)
            .then("/a", status, &[], "");
        server.compile("/a").unwrap();
        let schema = server.compile("/a").unwrap();
        assert!(is_the_integer(&schema));
        assert_holds(&schema.warnings()[0].message, &status.to_string());
    }
    let server = Server::start();
    server
        .then(
            "/a",
            200,
            &["Cache-Control: max-age=0, must-revalidate"],
            INTEGER,
        )
        .then("/a", 429, &[], "");
    server.compile("/a").unwrap();
    assert_holds(
        server.compile("/a").unwrap_err().to_string(),
        "only for working offline",
    );
}

#[test]
fn retry_after_is_waited_for_or_remembered() {
    let server = Server::start();
    let as_date = [
        "Date: Thu, 01 Jan 2026 00:00:00 GMT",
        "Retry-After: Thu, 01 Jan 2026 01:00:00 GMT",
    ];
    server
        .then("/a", 429, &["Retry-After: 0"], "")
        .then("/a", 200, &[], INTEGER)
        .then("/a", 429, &["Retry-After: 3600"], "")
        .then("/never", 503, &as_date, "");
    for _ in 0..4 {
        assert!(is_the_integer(&server.compile("/a").unwrap()));
    }
    assert_eq!(server.requests().len(), 3);
    assert_holds(
        server.compile("/never").unwrap_err().to_string(),
        "a wait of 3600 s",
    );
}

#[test]
fn a_fresh_copy_costs_no_request() {
    let date = "Date: Thu, 01 Jan 2026 00:00:00 GMT";
    for (headers, requests) in [
        (&["Cache-Control: public, MAX-AGE=600"][..], 1),
        (&[date, "Expires: Thu, 01 Jan 2026 01:00:00 GMT"], 1),
        (&["Cache-Control: max-age=600", "Age: 600"], 2),
        (
            &["Cache-Control: max-age=600", "Cache-Control: no-cache"],
            2,
        ),
        (&["Expires: 0"], 2),
        (&[], 2),
    ] {
        let server = Server::start();
        server.then("/a", 200, headers, INTEGER);
        server.compile("/a").unwrap();
        server.compile("/a").unwrap();
        assert_eq!(server.requests().len(), requests, "{headers:?}");
        engine_with(server.retriever().refreshing())
            .compile(&server.uri("/a"))
            .unwrap();
        assert_eq!(server.requests().len(), requests + 1);
    }
}

#[test]
fn no_store_stays_off_the_disk() {
    let server = Server::start();
    server
        .then("/a", 200, &[], STRING)
        .then("/a", 200, &["Cache-Control: no-store"], INTEGER);
    let mut engine = engine_with(server.retriever());
    for _ in 0..2 {
        engine.compile(&server.uri("/a")).unwrap();
    }
    assert_eq!(server.cached_text(), "");
    engine.options_mut().offline = true;
    assert!(is_the_integer(&engine.compile(&server.uri("/a")).unwrap()));
}

#[test]
fn a_copy_is_checked_by_its_date() {
    let server = Server::start();
    server
        .then(
            "/a",
            200,
            &["Last-Modified: Thu, 01 Jan 2026 00:00:00 GMT"],
            INTEGER,
        )
        .then("/a", 304, &["Cache-Control: max-age=600"], "");
    server.compile("/a").unwrap();
    for _ in 0..2 {
        assert_eq!(
            server.compile("/a").unwrap().root().source().origin(),
            Origin::Cached
        );
    }
    let requests = server.requests();
    assert_eq!(requests.len(), 2);
    assert_holds(
        &requests[1],
        "if-modified-since: thu, 01 jan 2026 00:00:00 gmt",
    );
}

#[test]
fn a_password_lets_in_and_is_written_nowhere() {
    let (server, other) = (Server::start(), Server::start());
    let away = format!("Location: {}", other.uri("/c"));
    server
        .then("/a", 200, &[], r#"{"$ref": "b"}"#)
        .then("/b", 302, &[&away], "");
    other.then("/c", 200, &[], INTEGER);
    let engine = engine_with(server.retriever());
    let secret = |path: &str| format!("http://me:hunter2@{}{path}", server.host);
    let referring =
        |path: &str| Document::parse_json(format!(r#"{{"$ref": "{}"}}"#, secret(path))).unwrap();

    let schema = engine
        .compile_document("urn:root", referring("/a"))
        .unwrap();
    assert!(
        server
            .requests()
            .iter()
            .all(|it| it.contains("authorization: basic"))
    );
    assert!(!other.requests()[0].contains("authorization"));

    let mut registered = engine.clone();
    registered.register_at("urn:root", referring("/a")).unwrap();
    let bundle = |uri: &str| {
        registered
            .bundle(uri, &BundleOptions::default())
            .unwrap()
            .schema
            .to_string()
    };
    let text = Document::parse_json("\"a\"").unwrap();
    let written = [
        bundle("urn:root"),
        bundle(&secret("/a")),
        schema.save(),
        engine.compile(&secret("/a")).unwrap().save(),
        schema
            .evaluation(&text)
            .output(OutputFormat::Verbose)
            .unwrap()
            .to_string(),
        format!("{:?}", schema.evaluation(&text).explain().unwrap()),
        format!(
            "{:?}",
            engine
                .compile_document("urn:root", referring("/gone"))
                .unwrap_err()
        ),
        format!("{:?}", engine.compile(&secret("/gone")).unwrap_err()),
        server.cached_text(),
    ];
    for text in written {
        assert!(!text.is_empty() && !text.contains("hunter2"), "{text}");
    }
    assert!(is_the_integer(
        &Engine::new().restore(&schema.save()).unwrap()
    ));
}

#[test]
fn a_header_goes_to_its_host_alone() {
    let (server, other) = (Server::start(), Server::start());
    server.then("/a", 302, &[&format!("Location: {}", other.uri("/b"))], "");
    other.then("/b", 200, &[], INTEGER);
    let retriever = server
        .retriever()
        .with_header(&server.host, "X-Token", "hunter2")
        .unwrap();
    engine_with(retriever).compile(&server.uri("/a")).unwrap();
    assert_holds(&server.requests()[0], "x-token: hunter2");
    assert!(!other.requests()[0].contains("hunter2") && !server.cached_text().contains("hunter2"));
}

#[test]
fn media_type_parameters_do_no_harm() {
    let server = Server::start();
    let latin = ["Content-Type: application/json; charset=iso-8859-1"];
    let profiles = "Content-Type: application/json; \
        profile=\"urn:other http://json-schema.org/draft-04/schema#\"";
    server
        .then("/utf-8", 200, &latin, r#"{"const": "é"}"#)
        .then("/latin", 200, &latin, b"{\"const\": \"\xE9\"}")
        .then(
            "/odd",
            200,
            &["Content-Type: application/json; profile=\"urn:other\""],
            INTEGER,
        )
        .then("/several", 200, &[profiles], INTEGER)
        .then(
            "/api",
            200,
            &["Content-Type: application/vnd.oai.openapi; version=3.1"],
            "type: integer",
        );
    for path in ["/utf-8", "/latin"] {
        assert!(accepts(&server.compile(path).unwrap(), "\"é\""), "{path}");
    }
    assert!(accepts(&server.compile("/odd").unwrap(), "1.0"));
    assert!(!accepts(&server.compile("/several").unwrap(), "1.0"));
    assert!(is_the_integer(&server.compile("/api").unwrap()));
}

#[test]
fn a_missing_document_can_wait_until_it_is_reached() {
    let server = Server::start();
    let schema = r#"{"properties": {"a": {"type": "integer"}, "b": {"not": {"$ref": "gone"}}}}"#;
    server.then("/a", 200, &[], schema);
    let mut engine = engine_with(server.retriever());
    engine.options_mut().defers_missing_documents = true;
    let schema = engine.compile(&server.uri("/a")).unwrap();
    let missing = Cause::Unavailable(server.uri("/gone"));
    assert_eq!(schema.warnings()[0].cause, missing);
    assert!(accepts(&schema, r#"{"a": 1}"#) && !accepts(&schema, r#"{"a": "x"}"#));
    let reaching = Document::parse_json(r#"{"b": 1}"#).unwrap();
    assert_eq!(
        schema.is_valid(&reaching).unwrap_err().diagnostics()[0].cause,
        missing
    );
    assert!(schema.evaluation(&reaching).explain().is_err());
    assert!(
        engine
            .bundle(&server.uri("/a"), &BundleOptions::default())
            .is_err()
    );
}

#[test]
fn cached_downloads_of_format_1_are_read() {
    for sample in [
        include_str!("../samples/download-1"),
        include_str!("../samples/download-1-dates"),
    ] {
        let server = Server::start();
        server.then("/a", 200, &[], STRING);
        server.compile("/a").unwrap();
        let entry = server
            .cache
            .path()
            .read_dir()
            .unwrap()
            .next()
            .unwrap()
            .unwrap();
        std::fs::write(entry.path(), sample).unwrap();
        let mut engine = engine_with(server.retriever());
        engine.options_mut().offline = true;
        assert!(is_the_integer(&engine.compile(&server.uri("/a")).unwrap()));
    }
}
