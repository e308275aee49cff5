//! The window's analysis and the subcommands, run over the same folders, give the same answers.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use clap::Parser;
use schemascope_engine::Engine;
use serde_json::Value;

use super::terminal::{Style, Terminal};
use super::{Arguments, Status, execute};
use crate::analysis::coverage::{self, Extent, Scope};
use crate::analysis::problems::{self, Breadth};
use crate::analysis::{Snapshot, Verdict, survey};
use crate::files::Homes;
use crate::project::{Kind, locked};
use crate::workspace::{Workspace, lessons};

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        locked(&self.0).write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

struct Ran {
    status: Status,
    out: String,
    errors: String,
}

/// One folder, seen from both sides.
struct Sides {
    home: tempfile::TempDir,
    folder: PathBuf,
    snapshot: Snapshot,
}

impl Sides {
    fn of(folder: &Path) -> Self {
        let home = tempfile::tempdir().unwrap();
        let mut workspace = Workspace::for_test(home.path(), Engine::new());
        workspace.open_and_wait(folder);
        let mut snapshot = workspace.snapshot(Default::default());
        // A file in front that does not parse holds the window's figures back.
        snapshot.focus.in_front.clear();
        Self {
            home,
            folder: folder.to_owned(),
            snapshot,
        }
    }

    fn run(&self, words: &str, path: &Path) -> Ran {
        let given = words
            .split(' ')
            .chain(["--offline", path.to_str().unwrap()]);
        let arguments = Arguments::parse_from(["schemascope"].into_iter().chain(given));
        let (out, errors) = (Captured::default(), Captured::default());
        let mut terminal = Terminal::writing_to(Box::new(out.clone()), Box::new(errors.clone()));
        let status = execute(
            Engine::new(),
            arguments,
            &Homes::under(self.home.path()),
            &mut terminal,
        );
        let text = |stream: Captured| String::from_utf8(locked(&stream.0).clone()).unwrap();
        Ran {
            status,
            out: text(out),
            errors: text(errors),
        }
    }

    /// Returns how many verdicts and problems were compared.
    fn assert_agreement(&self) -> (usize, usize) {
        self.compare_tests();
        (self.compare_verdicts(), self.compare_problems())
    }

    fn compare_verdicts(&self) -> usize {
        let verdicts = survey::take(&self.snapshot).verdicts;
        let whole = self.run("validate --auto", &self.folder);
        let mut compared = 0;
        for (file, pairings) in survey::pairings(&self.snapshot) {
            let lead = format!("{}:", Style::plain().name(file.uri()));
            let says = |stream: &str, words: &str| {
                stream
                    .lines()
                    .any(|line| line.starts_with(&lead) && line.contains(words))
            };
            let is_unpaired = says(&whole.errors, "because it has no schema");
            assert_eq!(pairings.in_project.is_none(), is_unpaired, "{file:?}");
            if is_unpaired {
                continue;
            }
            assert_eq!(pairings.in_window, pairings.in_project);
            let printed = if says(&whole.errors, ": error: ") || says(&whole.errors, "not judged") {
                Verdict::Error
            } else if says(&whole.out, ": error: ") {
                Verdict::Invalid
            } else {
                assert!(
                    says(&whole.out, ": valid") || self.snapshot.load(&file).parts.len() > 1,
                    "{file:?}"
                );
                Verdict::Valid
            };
            assert_eq!(verdicts[&file], printed, "{file:?}");
            compared += 1;
        }
        compared
    }

    fn compare_problems(&self) -> usize {
        let checked = self.run("check --output json", &self.folder);
        let mut of_check = BTreeSet::new();
        for it in serde_json::from_str::<Vec<Value>>(&checked.out).unwrap_or_default() {
            let text = |name: &str| it[name].as_str().unwrap().to_owned();
            of_check.insert(format!(
                "{}:{}:{} {} {}",
                text("file"),
                it["line"],
                it["column"],
                text("severity"),
                text("rule")
            ));
        }
        let others = [
            self.run("test", &self.folder),
            self.run("validate --auto", &self.folder),
        ];
        let elsewhere = [&checked.errors, &others[0].errors, &others[1].errors]
            .map(String::as_str)
            .concat();

        let found = problems::find(&self.snapshot, Breadth::All);
        let mut of_window = BTreeSet::new();
        for (file, problem) in &found {
            let diagnostic = &problem.diagnostic;
            let place = Style::plain().place(diagnostic.place.as_ref().unwrap());
            let severity = if diagnostic.is_error() {
                "error"
            } else {
                "warning"
            };
            let entry = format!("{place} {severity} {}", diagnostic.cause.name());
            let is_unpaired = self.snapshot.projects.kind_of(file) == Some(Kind::Instance)
                && self.snapshot.projects.of(file).pairing(file).is_none();
            assert!(
                of_check.contains(&entry)
                    || elsewhere.contains(&place)
                    || is_unpaired && !diagnostic.is_error(),
                "only the window has {entry}: {diagnostic}"
            );
            of_window.insert(entry);
        }
        assert_eq!(
            Vec::from_iter(of_check.difference(&of_window)),
            Vec::<&String>::new()
        );
        found.len()
    }

    fn compare_tests(&self) {
        let runs = survey::take(&self.snapshot).tests;
        let tested = self.run("test --coverage json", &self.folder);
        let Some(worst) = runs.iter().map(survey::of_tests).max() else {
            return assert_eq!(tested.status, Status::Unable);
        };
        assert_eq!(Status::from(worst), tested.status);
        let cases = runs.iter().flat_map(|run| run.cases.iter().flatten());
        let passed = cases.filter(|case| case.has_passed()).count();
        assert!(
            tested.errors.contains(&format!(": {passed} passed,")),
            "{}",
            tested.errors
        );
        let measured = coverage::measure(&self.snapshot, Scope::Tests, Extent::Project).unwrap();
        assert_eq!(format!("{:#}\n", measured.report.to_json()), tested.out);
    }
}

fn written(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn on_the_example_and_the_lessons() {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/example");
    assert_eq!(Sides::of(&example).assert_agreement(), (3, 0));
    let home = tempfile::tempdir().unwrap();
    let mut workspace = Workspace::for_test(home.path(), Engine::new());
    for lesson in lessons::built_in().iter().flat_map(|it| it.siblings()) {
        let name = &lesson.lesson().name;
        workspace.open_lesson(lesson.clone());
        workspace.wait_until(name, |it| it.lesson.as_ref() == Some(&lesson));
        let (verdicts, _) = Sides::of(workspace.folder.as_ref().unwrap()).assert_agreement();
        assert_eq!(verdicts, 1, "{name}");
    }
}

#[test]
fn on_broken_folders() {
    let files = [
        (
            "order.schema.json",
            r#"{"$ref": "urn:x:count", "minimun": 1, "$defs": {"spare": {}}}"#,
        ),
        (
            "count.json",
            r#"{"$id": "urn:x:count", "type": "integer", "maximum": 9}"#,
        ),
        (
            "twin/a.json",
            r#"{"$id": "urn:x:twin", "anyOf": [{"$ref": "urn:x:twin"}]}"#,
        ),
        ("twin/b.json", r#"{"$id": "urn:x:twin", "type": "strng"}"#),
        ("cut.json", r#"{"type": "object", "properties": {"#),
        (
            "dangling.schema.json",
            r#"{"$ref": "https://example.com/gone"}"#,
        ),
        ("swagger.yaml", "swagger: '2.0'\n"),
        ("order/good.json", "1"),
        ("order/bad.yaml", "10"),
        ("order/cut.json", "["),
        ("order/lines.jsonl", "1\n{\n10\n"),
        ("order/many.yaml", "1\n---\n10\n"),
        ("dangling/a.json", "1"),
        ("own.json", r#"{"$schema": "cut.json"}"#),
        ("stray.json", "{"),
        (
            "order.test.json",
            r#"{"target": "order.schema.json", "tests": [
                {"valid": true, "data": 10}, {"valid": true, "data": 1}]}"#,
        ),
        (
            "typo.test.json",
            r#"{"taget": "count.json", "tests": [{"valid": true, "data": 1}]}"#,
        ),
        (
            "inline.json",
            r#"[{"schema": {"minimum": 1}, "tests": [{"valid": false, "data": 0}]}]"#,
        ),
        (
            "inner/schemascope.json",
            r#"{"version": 1, "entry": "s.json", "formatAssertion": "on", "odd": 1}"#,
        ),
        ("inner/s.json", r#"{"format": "email"}"#),
        ("inner/mail.json", r#""x""#),
    ];
    let folder = written(&files);
    let (verdicts, problems) = Sides::of(folder.path()).assert_agreement();
    assert!(verdicts == 8 && problems >= 12, "{verdicts} and {problems}");

    let config = r#"{"version": 1, "entry": "order.schema.json", "exclude": ["twin/b.json"]}"#;
    std::fs::write(folder.path().join("schemascope.json"), config).unwrap();
    assert_eq!(Sides::of(folder.path()).assert_agreement().0, 10);
    assert_eq!(
        Sides::of(&folder.path().join("order")).compare_verdicts(),
        5
    );
}

#[test]
#[ignore = "needs the public test data"]
fn on_schemastore() {
    let data = crate::project::fixtures::public_data();
    let (verdicts, problems) = Sides::of(&data.join("schemastore")).assert_agreement();
    println!("{verdicts} verdicts and {problems} problems agree");
    assert!(verdicts > 700 && problems > 0, "{verdicts} and {problems}");
}
